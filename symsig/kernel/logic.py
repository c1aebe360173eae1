"""Logical questions about circuits: is one monotone, and does one imply another?"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from oxidd.bdd import BDDFunction

from symsig.guards.progress import Progress
from symsig.kernel import bdd
from symsig.kernel.circuit import NOT, Builder, Circuit, Gate
from symsig.kernel.race import good_order

_SMALL = 16
"""With no more variables than this, a diagram is the quickest way to any answer."""


class Harm(NamedTuple):
    """The function is true with just ``up`` true, and false once ``variable`` is true too."""

    variable: int
    up: frozenset[int]


def without_negations(circuit: Circuit) -> Circuit | Harm | bool:
    """An equal circuit without NOT; or why there is none; or the function's constant value."""
    if all(gate.rule != NOT for gate in circuit.gates):
        return circuit
    if circuit.size > _SMALL and (harm := _sampled_harm(circuit)) is not None:
        return harm
    order = good_order(circuit)
    return bdd.on_deep_stack(len(order), lambda: _decided(circuit, order))


def _chains(circuit: Circuit, orders: Sequence[Sequence[int]]) -> int | None:
    """The values, as bits, while the variables turn true one by one in each order in turn.

    There are none if the circuit has a table, whose diagram may be costly.
    """
    if not all(isinstance(gate.rule, int) for gate in circuit.gates):
        return None
    span = circuit.size + 1
    always = (1 << span * len(orders)) - 1
    leaves = [0] * circuit.size
    for order in reversed(orders):
        for place, variable in enumerate(order, 1):
            leaves[variable] = leaves[variable] << span | (1 << span) - (1 << place)

    def step(gate: Gate, inputs: list[int]) -> int:
        assert isinstance(gate.rule, int)
        if gate.rule == NOT:
            return always ^ inputs[0]
        reached = [always] + [0] * gate.rule
        for done, bits in enumerate(inputs, 1):
            for j in range(min(done, gate.rule), max(0, gate.rule - 1 - len(inputs) + done), -1):
                reached[j] |= reached[j - 1] & bits
        return reached[-1]

    return circuit.fold(leaves, step)


def _shuffles(size: int, seed: int) -> list[list[int]]:
    random = Random(seed)
    return [random.sample(range(size), size) for _ in range(1 + min(63, 10_000 // size))]


def _sampled_harm(circuit: Circuit) -> Harm | None:
    """A quick search that spares most circuits that are not monotone their diagram."""
    span = circuit.size + 1
    for seed in range(4):
        orders = _shuffles(circuit.size, seed)
        if (values := _chains(circuit, orders)) is None:
            break
        found = []
        for i, order in enumerate(orders):
            own = values >> i * span
            if drops := own & ~(own >> 1) & (1 << circuit.size) - 1:
                found.append(order[: (drops & -drops).bit_length()])
        if found:
            *up, variable = min(found, key=len)
            return Harm(variable, frozenset(up))
    return None


def _decided(circuit: Circuit, order: Sequence[int]) -> Circuit | Harm | bool:
    with bdd.manager_for(circuit) as manager, Progress("Checking monotonicity", 1) as progress:
        root = bdd.build(manager, circuit, order)
        if root.valid() or not root.satisfiable():
            return root.valid()
        # The function is monotone when no node's low branch is true where its high one is false.
        reached: dict[BDDFunction, tuple[BDDFunction, bool] | None] = {root: None}
        queue = [root]
        for node in queue:
            progress.total = len(queue)
            progress.advance()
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
    order = good_order(both)

    def search() -> set[int] | None:
        with bdd.manager_for(both) as manager:
            gap = bdd.build(manager, a, order) & ~bdd.build(manager, b, order)
            return _solution(gap, order) if gap.satisfiable() else None

    return bdd.on_deep_stack(len(order), search), order


def equal(a: Circuit, b: Circuit) -> bool:
    """Whether two circuits over the same variables are the same function."""
    if a == b:
        return True
    if a.size > _SMALL:
        first, second = (_chains(circuit, _shuffles(a.size, 0)) for circuit in (a, b))
        if first is not None and second is not None and first != second:
            return False
    return exception(a, b)[0] is None and exception(b, a)[0] is None


def thresholds_only(circuit: Circuit) -> Circuit:
    """An equal circuit in which each table is spelt out as AND and OR gates."""
    builder = Builder()

    def step(gate: Gate, inputs: list[int]) -> int:
        if isinstance(gate.rule, int):
            return builder.at_least(gate.rule, inputs)
        return builder.spell(gate.rule.diagram(), inputs)

    root = circuit.fold([builder.variable(i) for i in range(circuit.size)], step)
    return builder.finish(root, range(circuit.size))
