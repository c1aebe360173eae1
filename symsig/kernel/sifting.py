"""A better variable order for a finished diagram, by sifting (Rudell, ICCAD 1993).

It costs far more than one fold, so it is for work that derives many diagrams from this one.
"""

from __future__ import annotations

from oxidd.bdd import BDDManager

from symsig.guards.progress import Progress
from symsig.kernel import bdd
from symsig.kernel.diagram import Diagram

_LARGE, _WIDE = 5_000, 32
"""A diagram with fewer nodes than this, in all or in an average layer, is left as it is."""
_GROWTH, _REACH = 1.2, 40
"""A variable goes no further once the diagram is this many times its best size, or after this
many levels with no gain."""
_WORTHWHILE = 0.9
"""Another pass follows one that leaves at most this share of the nodes."""
_ROOM = 8
"""OxiDD cannot recover if it runs out of nodes in a move, and no move grows by this factor."""


def sifted(diagram: Diagram) -> tuple[Diagram, list[int]]:
    """An equal diagram that is no larger, and the input that each of its layers tests."""
    levels, room = len(diagram.layers), _ROOM * diagram.size
    order = list(range(levels))
    if diagram.size < max(_LARGE, _WIDE * levels) or bdd.affordable(room) < room:
        return diagram, order

    def run() -> Diagram:
        # Each move clears the cache, so the smallest is the quickest.
        manager = bdd.new_manager(BDDManager, levels, room, work=0)
        false, true = manager.false(), manager.true()
        function = diagram.fold(false, true, lambda i, low, high: manager.var(i).ite(high, low))
        manager.gc()
        widest_first = sorted(order, key=lambda i: -len(diagram.layers[i][0]))
        while True:
            before = manager.num_inner_nodes()
            with Progress("Improving the order of the variables", levels) as progress:
                for variable in widest_first:
                    _sift(manager, order, variable, progress)
            if manager.num_inner_nodes() > _WORTHWHILE * before:
                return bdd.extract(function, false, true, levels)

    return bdd.on_deep_stack(levels, run), order


def _sift(manager: BDDManager, order: list[int], variable: int, progress: Progress) -> None:
    """Move one variable to the place where the diagram is smallest."""

    def move(place: int) -> None:
        order.remove(variable)
        order.insert(place, variable)
        manager.set_var_order(order)
        progress.advance(0)

    start = best = order.index(variable)
    least = manager.num_inner_nodes()
    for places in (range(start + 1, len(order)), reversed(range(start))):
        idle = 0
        for place in places:
            move(place)
            size, idle = manager.num_inner_nodes(), idle + 1
            if size < least:
                best, least, idle = place, size, 0
            elif size > _GROWTH * least or idle == _REACH:
                break
    move(best)
    progress.advance()
