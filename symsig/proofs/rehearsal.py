"""Whether the checker can afford a system's diagram, found by going through its steps in OxiDD.

The checker builds a diagram by choices, "if f then g else h", and takes one step for each triple
of functions that f, g and h come to as their variables are fixed in order. So we make the same
choices, and beside each we build the function "if y then f, else if z then g else h", with y and
z below all other variables. That has a node of its own for each of those triples. If all these
nodes fit into a manager, the checker takes no more steps than the manager has room for.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias, cast

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from symsig.kernel import bdd
from symsig.proofs.gates import CircuitData, GateData, NetworkData, WeightsData

STEPS = 1_000_000
"""A tenth of what the checker allows, and some seconds of its time."""
_CHOICES = 100_000
_NODES = 5000
"""In a network. The checker looks through them all for the neighbours of each."""

_Inputs: TypeAlias = Callable[[int], BDDFunction]


class _TooCostly(Exception):
    pass


def diagram_size(
    circuits: Sequence[CircuitData], levels: Sequence[int], state: Sequence[int] | None = None
) -> int | None:
    """The nodes of one circuit's diagram, or of "the first implies the second".

    It is ``None`` if the checker might need more than ``STEPS``. A ``state`` fixes the variables.
    """

    def run() -> int | None:
        try:
            rehearsal = Rehearsal(len(levels), bdd.affordable(STEPS))
            return rehearsal.function(circuits, levels, state).node_count()
        except (_TooCostly, DDMemoryError):
            return None

    return bdd.on_deep_stack(len(levels), run)


class Rehearsal:
    """Each method makes the choices of its namesake in part 5 of the checker."""

    def __init__(self, variables: int, room: int) -> None:
        self.manager = bdd.new_manager(BDDManager, variables + 2, room, 4 * variables)
        self._false, self._true = self.manager.false(), self.manager.true()
        self._y, self._z = self.manager.var(variables), self.manager.var(variables + 1)
        self._bottom = variables
        self._choices = 0
        self._kept: list[BDDFunction] = []  # So that no node is ever collected.

    def function(
        self, circuits: Sequence[CircuitData], levels: Sequence[int], state: Sequence[int] | None
    ) -> BDDFunction:
        if state is None:
            leaves = [self.manager.var(level) for level in levels]
        else:
            leaves = [self._true if up else self._false for up in state]
        roots = []
        for circuit in circuits:
            functions = list(leaves)
            for gate in circuit["gates"]:
                functions.append(self._gate(gate, functions.__getitem__))
            roots.append(functions[circuit["root"]])
        return roots[0] if len(roots) == 1 else self._choose(roots[0], roots[1], self._true)

    def _choose(self, f: BDDFunction, g: BDDFunction, h: BDDFunction) -> BDDFunction:
        self._choices += 1
        if self._choices > _CHOICES:
            raise _TooCostly
        result, branches = f.ite(g, h), self._z.ite(g, h)
        self._kept += (result, branches, self._y.ite(f, branches))
        return result

    def _both(self, f: BDDFunction, g: BDDFunction) -> BDDFunction:
        return self._choose(f, g, self._false)

    def _negation(self, f: BDDFunction) -> BDDFunction:
        return self._choose(f, self._false, self._true)

    def _level(self, f: BDDFunction) -> int:
        level = f.node_level()
        return self._bottom if level is None else level

    def _gate(self, gate: GateData, of: _Inputs) -> BDDFunction:
        if isinstance(gate, tuple):
            return self._vote(gate[0], [of(i) for i in gate[1]])
        if "weights" in gate:
            return self._weighted_vote(cast(WeightsData, gate), of)
        if "links" in gate:
            return self._network(cast(NetworkData, gate), of)
        return self._negation(self._gate(gate["dual"], lambda i: self._negation(of(i))))

    def _vote(self, k: int, inputs: list[BDDFunction]) -> BDDFunction:
        reached = [self._true] + [self._false] * k
        for done, f in enumerate(sorted(inputs, key=self._level, reverse=True), 1):
            for j in range(min(k, done), max(0, k - 1 - len(inputs) + done), -1):
                reached[j] = self._choose(f, reached[j - 1], reached[j])
        return reached[k]

    def _weighted_vote(self, gate: WeightsData, of: _Inputs) -> BDDFunction:
        needed, weights = int(gate["needed"]), [int(weight) for weight in gate["weights"]]
        lacking, rest, count = [{needed}], sum(weights), 0
        for weight in weights:
            rest -= weight
            lacking.append({y for x in lacking[-1] for y in (x, x - weight) if 0 < y <= rest})
            if (count := count + len(lacking[-1])) > _CHOICES:
                raise _TooCostly
        makes: dict[int, BDDFunction] = {}
        for i, weight in reversed(list(enumerate(weights))):
            f, later, makes = of(gate["inputs"][i]), makes, {}
            for x in lacking[i]:
                with_it = self._true if x <= weight else later.get(x - weight, self._false)
                makes[x] = self._choose(f, with_it, later.get(x, self._false))
        return makes[needed]

    def _network(self, gate: NetworkData, of: _Inputs) -> BDDFunction:
        if len(gate["nodes"]) > _NODES:
            raise _TooCostly
        source, *targets = gate["terminals"]
        way: dict[int, dict[int, BDDFunction]] = {u: {} for u in range(len(gate["nodes"]))}

        def works(i: int | None) -> BDDFunction:
            return self._true if i is None else of(i)

        def add_way(u: int, w: int, f: BDDFunction) -> None:
            if w not in (u, source):
                way[u][w] = self._choose(f, self._true, way[u].get(w, self._false))

        for u, w, i in gate["links"]:
            add_way(u, w, works(i))
            if not gate["directed"]:
                add_way(w, u, works(i))
        for v in [v for v in way if v != source]:
            onward = way.pop(v)
            for u in [u for u in way if v in way[u]]:
                into = way[u][v] if v in targets else way[u].pop(v)
                through = self._both(into, works(gate["nodes"][v][1]))
                for w, f in onward.items():
                    if w != u:
                        add_way(u, w, self._both(through, f))
        reaches_all = self._true
        for w in targets:
            reaches_all = self._both(reaches_all, way[source].get(w, self._false))
        return reaches_all
