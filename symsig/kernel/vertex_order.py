"""The order in which a sweep takes a graph's vertices. Its cost is exponential in the frontier."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import nsmallest
from itertools import accumulate, islice, product
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from symsig.guards.progress import Progress
from symsig.kernel.ordering import bits

Neighbours = Sequence[Sequence[int]]

GROWTH = 3
"""Roughly the factor by which one more vertex on the frontier multiplies the states."""
_CHOICES = 24
_WIDTHS = (1, 4, 16, 128)
"""How many partial orders each search keeps."""
_EFFORT = 30_000
"""The most partial orders that a search extends."""


def narrow_order(neighbours: Neighbours, start: int, anywhere: bool) -> list[int]:
    """An order of a connected graph's vertices from ``start``, or from ``anywhere`` if better."""
    orders = [_breadth_first(neighbours, start)]
    if anywhere:
        for _ in range(2):
            orders.append(_breadth_first(neighbours, orders[-1][-1]))
    least, best = min(((cost(neighbours, order), order) for order in orders), key=itemgetter(0))
    starts = [order[0] for order in orders]
    junctions = [v for v, near in enumerate(neighbours) if len(near) != 2 or v in starts]
    everything = list(range(len(neighbours)))
    choices = [junctions, everything] if 5 * len(junctions) < 4 * len(everything) else [everything]
    for width, kept in product(_WIDTHS, choices):
        # Search harder only while the sweep would cost far more than the search.
        if least < 100 * width * len(kept) or (width > 1 and width * len(kept) > _EFFORT):
            continue
        others = nsmallest((width - 1) * anywhere, kept, key=lambda v: len(neighbours[v]))
        found = _Skeleton(neighbours, kept).order(starts + others, width)
        if (estimate := cost(neighbours, found)) < least:
            least, best = estimate, found
    return best


class _Skeleton:
    """The graph on the ``kept`` vertices. Each other has two neighbours, and is part of a path.

    A path hardly widens the frontier, but it would lengthen a search, and can lead it astray.
    """

    def __init__(self, neighbours: Neighbours, kept: Sequence[int]) -> None:
        self._vertices = kept
        self._number = number = {v: i for i, v in enumerate(kept)}
        self._paths: list[list[tuple[int, list[int]]]] = [[] for _ in number]
        """For each vertex, the far end of each of its paths, and the way back from there."""
        for v, i in number.items():
            for w in neighbours[v]:
                path = [v, w]
                while path[-1] not in number:
                    path.append(sum(neighbours[path[-1]]) - path[-2])
                self._paths[number[path[-1]]].append((i, path[1:-1]))

    def order(self, starts: Sequence[int], width: int) -> list[int]:
        """An order of the whole graph, in which each path comes with the later of its ends."""
        neighbours = [sorted({end for end, _ in own} - {i}) for i, own in enumerate(self._paths)]
        whole: list[int] = []
        unused, done = [len(paths) for paths in self._paths], set()
        for v in _beam(neighbours, [self._number[v] for v in starts], width):
            done.add(v)
            before: list[int] = []
            after: list[int] = []
            for end, path in self._paths[v]:
                if end in done:
                    unused[end] -= 1
                    unused[v] -= end != v
                    # A vertex's last path takes its place on the frontier, at no cost.
                    (after if unused[end] or end == v else before).extend(path)
            whole += [*before, self._vertices[v], *after]
        return list(dict.fromkeys(whole))  # A path from a vertex to itself was met both ways.


def cost(neighbours: Neighbours, order: Sequence[int], growth: int = GROWTH) -> int:
    """An estimate of the states that a sweep in this order meets."""
    place = {v: i for i, v in enumerate(order)}
    change = [0] * len(order)
    for v, i in place.items():
        change[i] += 1
        change[max(i, *(place[w] for w in neighbours[v]))] -= 1
    return sum(growth**width for width in accumulate(change))


def _breadth_first(neighbours: Neighbours, start: int) -> list[int]:
    order, seen = [start], {start}
    for v in order:
        new = sorted(set(neighbours[v]) - seen, key=lambda w: (len(neighbours[w]), w))
        order += new
        seen.update(new)
    return order


_Chain: TypeAlias = "tuple[int, _Chain] | None"
"""Some vertices, latest first, as a linked list."""


class _Partial(NamedTuple):
    """The beginning of an order."""

    score: tuple[int, ...]
    spent: int
    left: int
    """The vertices still to come, as bits."""
    frontier: list[int]
    order: _Chain


def _beam(neighbours: Neighbours, starts: Sequence[int], width: int) -> list[int]:
    """Grow orders a vertex at a time, keeping the ``width`` with the smallest frontiers."""
    masks = [sum(1 << w for w in adjacent) for adjacent in neighbours]
    everything = (1 << len(masks)) - 1
    beam = [_Partial((), 0, everything ^ 1 << v, [v], (v, None)) for v in dict.fromkeys(starts)]
    with Progress("Ordering the network", len(masks) - 1) as progress:
        for _ in range(progress.total):
            beam = nsmallest(width, _grown(beam, masks), key=lambda entry: entry.score)
            progress.advance()
    chain, backwards = beam[0].order, []
    while chain is not None:
        v, chain = chain
        backwards.append(v)
    return backwards[::-1]


def _grown(beam: list[_Partial], masks: list[int]) -> Iterable[_Partial]:
    """Orders that are one vertex longer: the cheapest for each set of vertices."""
    grown: dict[int, _Partial] = {}
    for _, spent, left, frontier, order in beam:
        ahead = [masks[u] & left for u in frontier]
        border = 0
        for mask in ahead:
            border |= mask
        nearly_done = (v for mask in sorted(ahead, key=int.bit_count) for v in bits(mask))
        for v in dict.fromkeys(islice(nearly_done, _CHOICES)):
            bit = 1 << v
            rest = left ^ bit
            kept = [u for u, mask in zip(frontier, ahead, strict=True) if mask != bit]
            kept += [v] * bool(masks[v] & rest)
            total = spent + GROWTH ** len(kept)
            if rest not in grown or total < grown[rest].spent:
                score = (len(kept), ((border | masks[v]) & rest).bit_count(), total)
                grown[rest] = _Partial(score, total, rest, kept, (v, order))
    return grown.values()
