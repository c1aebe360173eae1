"""A module's diagram, in whichever variable order turns out to be cheapest.

No one rule orders all fault trees well, and a poor order can cost a thousand times a good one.
So when the first order proves costly, several are built side by side.
"""

from __future__ import annotations

from collections.abc import Sequence

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from symsig.guards.progress import Progress
from symsig.kernel import bdd
from symsig.kernel.circuit import Circuit
from symsig.kernel.diagram import Diagram
from symsig.kernel.ordering import rival_orders, variable_order

_ROUNDS = ((400_000, 3), (3_000_000, 1))
"""The nodes that each entrant may have, and how many go on if none finishes."""
_PAYBACK = 2
"""Between them, the rivals of a finished diagram may build this many nodes for each of its own."""


class _Entrant:
    def __init__(self, circuit: Circuit, order: list[int], nodes: int) -> None:
        self.order, self.steps, self.nodes = order, 0, 0
        self.function: BDDFunction | None = None
        self._work = bdd.work_of(circuit)
        self._manager = bdd.new_manager(BDDManager, circuit.size, nodes, self._work)
        self._building = bdd.building(self._manager, circuit, order)

    def handicap(self) -> int:
        """The nodes so far, times the steps to go. The entrant with the least goes next.

        Nodes alone would keep every loser in step with the winner until the end.
        """
        return (self.nodes + 2_000) * (self._work - self.steps + self._work // 50)

    def step(self) -> bool:
        """Do a little more, unless there is no room."""
        try:
            self.function = next(self._building)
        except DDMemoryError:
            return False
        self.steps += 1
        if self.steps % 16 == 0 or self.nodes > 2_000:
            self.nodes = max(self.nodes, self._manager.approx_num_inner_nodes())
        return True


def diagram_of(circuit: Circuit) -> tuple[Diagram, list[int]]:
    """The diagram of a non-constant circuit, and the variable at each of its levels."""

    def run() -> tuple[Diagram, list[int]]:
        function, order = _raced(circuit)
        if function is None:
            with bdd.manager_for(circuit) as manager:
                function = bdd.build(manager, circuit, order)
        manager = function.manager
        return bdd.extract(function, manager.false(), manager.true(), len(order)), order

    return bdd.on_deep_stack(circuit.size, run)


def good_order(circuit: Circuit) -> list[int]:
    """The order that wins the race, for work that needs a manager with room to spare."""
    return bdd.on_deep_stack(circuit.size, lambda: _raced(circuit)[1])


def _raced(circuit: Circuit) -> tuple[BDDFunction | None, list[int]]:
    """The most promising order, and its diagram if that was finished."""
    function, orders = None, [variable_order(circuit)]
    # A table's own order is better than any that could be guessed from outside it.
    if circuit.size > 16 and all(isinstance(gate.rule, int) for gate in circuit.gates):
        spent = bdd.affordable(10_000 + 30 * bdd.work_of(circuit))
        function, orders = _round(circuit, orders, spent)
        if function is None:
            orders = rival_orders(circuit, orders[0])
        for nodes, survivors in _ROUNDS:
            share = bdd.affordable(nodes * len(orders)) // len(orders)
            if function is None and share > spent:
                function, orders = _round(circuit, orders, share)
                orders = orders[:survivors]
    return function, orders[0]


def _round(
    circuit: Circuit, orders: Sequence[list[int]], nodes: int
) -> tuple[BDDFunction | None, list[list[int]]]:
    """The smallest diagram that was finished, if any, and the orders from best to worst."""
    entrants = [_Entrant(circuit, order, nodes) for order in orders]
    running = list(entrants)
    best: _Entrant | None = None
    size = allowance = 0
    with Progress(bdd.BUILDING, bdd.work_of(circuit)) as progress:
        while running and (best is None or allowance > 0):
            entrant = min(running, key=_Entrant.handicap)
            before = entrant.nodes
            if not entrant.step() or entrant.function is not None:
                running.remove(entrant)
            allowance -= entrant.nodes - before
            if entrant.function is not None:
                own = entrant.function.node_count()
                if best is None or own < size:
                    best, size, allowance = entrant, own, _PAYBACK * own
            progress.advance(max(0, entrant.steps - progress.done))
    if best is not None:
        return best.function, [best.order]
    return None, [x.order for x in sorted(entrants, key=lambda x: -x.steps)]
