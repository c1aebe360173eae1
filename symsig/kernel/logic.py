"""Logical questions about circuits: is one monotone, and does one imply another?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from oxidd.bdd import BDDFunction

from symsig.kernel import bdd
from symsig.kernel.circuit import NOT, Builder, Circuit, Gate
from symsig.kernel.ordering import variable_order


class Harm(NamedTuple):
    """The function is true with just ``up`` true, and false once ``variable`` is true too."""

    variable: int
    up: frozenset[int]


def without_negations(circuit: Circuit) -> Circuit | Harm | bool:
    """An equal circuit without NOT; or why there is none; or the function's constant value."""
    if all(gate.rule != NOT for gate in circuit.gates):
        return circuit
    order = variable_order(circuit)
    with bdd.manager_for(circuit) as manager:
        root = bdd.build(manager, circuit, order)
        if root.valid() or not root.satisfiable():
            return root.valid()
        # The function is monotone when no node's low branch is true where its high one is false.
        reached: dict[BDDFunction, tuple[BDDFunction, bool] | None] = {root: None}
        queue = [root]
        for node in queue:
            if (branches := node.cofactors()) is None:
                continue
            high, low = branches
            if not low.imp(high).valid():
                variable, up = order[node.node_level() or 0], _solution(low & ~high, order)
                while (step := reached[node]) is not None:
                    node, taken = step
                    if taken:
                        up.add(order[node.node_level() or 0])
                return Harm(variable, frozenset(up))
            for child, taken in ((low, False), (high, True)):
                if child not in reached:
                    reached[child] = (node, taken)
                    queue.append(child)
        diagram = bdd.extract(root, manager.false(), manager.true(), len(order))
    return Circuit(circuit.size, (Gate(diagram, tuple(order)),), circuit.size)


def _solution(function: BDDFunction, order: Sequence[int]) -> set[int]:
    """The true variables of one solution, each false where it can be."""
    up = set()
    while (branches := function.cofactors()) is not None:
        high, low = branches
        if not low.satisfiable():
            up.add(order[function.node_level() or 0])
        function = low if low.satisfiable() else high
    return up


def exception(a: Circuit, b: Circuit) -> tuple[set[int] | None, list[int]]:
    """A state in which ``a`` is true and ``b`` is not, if any, and the variable order used.

    The circuits have the same variables.
    """
    builder = Builder()
    variables = [builder.variable(i) for i in range(a.size)]
    roots = [builder.include(circuit, variables) for circuit in (a, b)]
    both = builder.finish(builder.all_of(roots), range(a.size))
    order = variable_order(both)
    with bdd.manager_for(both) as manager:
        gap = bdd.build(manager, a, order) & ~bdd.build(manager, b, order)
        return (_solution(gap, order) if gap.satisfiable() else None), order


def thresholds_only(circuit: Circuit) -> Circuit:
    """An equal circuit in which each table is spelt out as AND and OR gates."""
    builder = Builder()

    def step(gate: Gate, inputs: list[int]) -> int:
        if isinstance(gate.rule, int):
            return builder.at_least(gate.rule, inputs)
        return builder.spell(gate.rule.diagram(), inputs)

    root = circuit.fold([builder.variable(i) for i in range(circuit.size)], step)
    return builder.finish(root, range(circuit.size))
