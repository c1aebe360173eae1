"""Minimal solutions of a decomposed circuit: its minimal paths, or the cuts of its dual."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, product, starmap
from math import comb
from operator import add
from typing import TypeVar

from flint import fmpz_poly
from oxidd.zbdd import ZBDDManager

from symsig.guards.limits import limits, require
from symsig.guards.progress import Progress
from symsig.kernel import bdd
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.diagram import Diagram
from symsig.kernel.rings import R

T = TypeVar("T")

_MEMBERS = 40
"""Long sets count against the limit as several of this size."""


def set_diagram(diagram: Diagram) -> Diagram:
    """The minimal solutions of a monotone diagram, as a zero-suppressed diagram."""
    return bdd.on_deep_stack(len(diagram.layers), lambda: _solutions(diagram))


def _solutions(diagram: Diagram) -> Diagram:
    levels = len(diagram.layers)
    with bdd.workspace(ZBDDManager, levels, diagram.size) as manager:
        singles = [manager.singleton(level) for level in range(levels)]
        # As low implies high, a minimal solution of high that solves low is minimal for low.
        root = diagram.fold(
            manager.empty(),
            manager.base(),
            lambda i, low, high: singles[i].make_node(high - low, low),
        )
        return bdd.extract(root, manager.empty(), manager.base(), levels)


class MinimalSets:
    """Counts and lists the minimal solutions of a decomposed circuit."""

    def __init__(self, tree: Circuit) -> None:
        gates = tuple(
            gate
            if isinstance(gate.rule, int)
            else Gate(set_diagram(gate.rule.diagram()), gate.inputs)
            for gate in tree.gates
        )
        self._sets = tree._replace(gates=gates)

    def count(self, max_order: int | None = None) -> int:
        """How many there are, with at most ``max_order`` members."""
        if max_order is None or max_order >= self._sets.size:
            return self._weigh(1, 1, lambda value: value)
        orders = self._weigh(fmpz_poly([0, 1]), fmpz_poly([1]), lambda f: f.truncate(max_order + 1))
        return int(orders.truncate(max_order + 1)(1))

    def _weigh(self, weight: R, one: R, cut: Callable[[R], R]) -> R:
        def step(gate: Gate, inputs: list[R]) -> R:
            if isinstance(gate.rule, int) and all(value == inputs[0] for value in inputs):
                return cut(comb(len(inputs), gate.rule) * inputs[0] ** gate.rule)
            return gate.fold(0 * one, one, lambda i, low, high: low + cut(inputs[i] * high))

        return self._sets.fold([weight] * self._sets.size, step)

    def smallest(self) -> int:
        """The fewest members of any."""
        return self._least()[self._sets.root]

    def _least(self) -> list[int]:
        least = [1] * self._sets.size
        for gate in self._sets.gates:
            costs = [least[i] for i in gate.inputs]
            if isinstance(gate.rule, int):
                least.append(sum(sorted(costs)[: gate.rule]))
            else:
                least.append(_cheapest(gate.rule.diagram().nodes(), costs)[-1])
        return least

    def named(self, names: Sequence[T], kind: str, max_order: int | None) -> list[frozenset[T]]:
        """``listed`` for a user, with ``names[i]`` for variable ``i``. Too many are refused."""
        count = self.count(max_order)
        advice = f"Pass a smaller max_order, use count_min_{kind}s()"
        require("sets", count, f"There are {{}} minimal {kind} sets to list", advice)
        if count * self._sets.size > _MEMBERS * limits.sets:
            members = count * self.smallest()
            what = f"The minimal {kind} sets have {members:,} members or more, as many as {{}} sets"
            require("sets", members // _MEMBERS, what, advice)
        found = []
        with Progress(f"Listing minimal {kind} sets", count) as progress:
            for chosen in self.listed(max_order):
                found.append(frozenset([names[i] for i in chosen]))
                progress.advance()
        return found

    def listed(self, max_order: int | None = None) -> list[tuple[int, ...]]:
        """All with at most ``max_order`` members, shortest first. Count them before asking."""
        size, gates, root = self._sets
        least = self._least()
        room = {root: size if max_order is None else max_order}
        # Downwards, find the choices of inputs at each gate that can stay within the bound.
        choices: dict[int, list[tuple[int, ...]]] = {}
        for node in reversed(range(size, size + len(gates))):
            if node in room:
                rule, inputs = gates[node - size]
                costs = [least[i] for i in inputs]
                if isinstance(rule, int):
                    picks = _combinations(rule, costs, room[node])
                else:
                    picks = _members(rule.diagram(), costs, room[node])
                choices[node] = [tuple(inputs[j] for j in pick) for pick in picks]
                for choice in choices[node]:
                    slack = room[node] - sum(least[i] for i in choice)
                    for i in choice:
                        room[i] = max(room.get(i, 0), least[i] + slack)
        # Upwards, put each chosen input's own solutions in its place.
        found: dict[int, dict[int, list[tuple[int, ...]]]] = {i: {1: [(i,)]} for i in range(size)}
        for node in sorted(choices):
            by_order: dict[int, list[tuple[int, ...]]] = {}
            for choice in choices.pop(node):
                shapes: list[tuple[int, list[list[tuple[int, ...]]]]] = [
                    (sum(least[i] for i in choice), [])
                ]
                for i in choice:
                    if len(found[i]) == 1:
                        for _, parts in shapes:
                            parts.append(found[i][least[i]])
                        continue
                    shapes = [
                        (order + own - least[i], [*parts, sets])
                        for order, parts in shapes
                        for own, sets in found[i].items()
                        if order + own - least[i] <= room[node]
                    ]
                for order, parts in shapes:
                    by_order.setdefault(order, []).extend(_unions(parts))
            found[node] = by_order
            for i in gates[node - size].inputs:
                found.pop(i, None)
        return [
            members
            for order, sets in sorted(found[root].items())
            if order <= room[root]
            for members in sorted(tuple(sorted(members)) for members in sets)
        ]


def _unions(parts: Sequence[Sequence[tuple[int, ...]]]) -> Iterable[tuple[int, ...]]:
    """Every way to join one set from each part."""
    if len(parts) <= 2:  # Deep nesting meets these at every level.
        return parts[0] if len(parts) == 1 else starmap(add, product(*parts))
    return map(tuple, map(chain.from_iterable, product(*parts)))


def fewest(gate: Gate) -> tuple[MinimalSets, bool]:
    """A gate's minimal paths or cuts, whichever are fewer, and whether they are the paths."""
    paths = MinimalSets(gate.alone())
    sets = min(paths, MinimalSets(gate.alone().dual()), key=MinimalSets.count)
    return sets, sets is paths


def _cheapest(nodes: Sequence[tuple[int, int, int]], costs: Sequence[int]) -> list[int]:
    cheapest = [sum(costs) + 1, 0]
    for level, low, high in nodes[2:]:
        cheapest.append(min(cheapest[low], costs[level] + cheapest[high]))
    return cheapest


def _members(sets: Diagram, costs: Sequence[int], room: int) -> list[tuple[int, ...]]:
    """The members of a zero-suppressed diagram whose costs add up to at most ``room``."""
    nodes = sets.nodes()
    cheapest = _cheapest(nodes, costs)
    found = []
    stack: list[tuple[int, int, tuple[int, ...]]] = [(len(nodes) - 1, room, ())]
    while stack:
        node, left, taken = stack.pop()
        if node == 0 or cheapest[node] > left:
            continue
        if node == 1:
            found.append(taken)
            continue
        level, low, high = nodes[node]
        stack += [(low, left, taken), (high, left - costs[level], (*taken, level))]
    return found


def _combinations(k: int, costs: Sequence[int], room: int) -> list[tuple[int, ...]]:
    """The choices of ``k`` positions whose costs add up to at most ``room``."""
    order = sorted(range(len(costs)), key=costs.__getitem__)
    before = [0]
    for position in order:
        before.append(before[-1] + costs[position])
    found = []
    stack: list[tuple[int, int, tuple[int, ...]]] = [(0, room, ())]
    while stack:
        start, left, taken = stack.pop()
        need = k - len(taken)
        if start + need > len(order) or before[start + need] - before[start] > left:
            continue
        if need == 0 or start + need == len(order):
            found.append((*taken, *order[start : start + need]))
            continue
        position = order[start]
        stack += [(start + 1, left, taken), (start + 1, left - costs[position], (*taken, position))]
    return found
