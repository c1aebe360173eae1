"""The order in which a sweep takes a graph's vertices. Its cost is exponential in the frontier."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest
from itertools import accumulate, islice
from typing import NamedTuple, TypeAlias

from symsig.kernel.ordering import bits

Neighbours = Sequence[Sequence[int]]

_GROWTH = 3
"""Roughly the factor by which one more vertex on the frontier multiplies the states."""
_CHOICES = 24
_EFFORT = 12_000
"""The most partial orders that the search extends."""


def narrow_order(neighbours: Neighbours, start: int, anywhere: bool) -> list[int]:
    """An order of a connected graph's vertices from ``start``, or from ``anywhere`` if better."""
    count = len(neighbours)
    orders = [_breadth_first(neighbours, start)]
    if anywhere:
        for _ in range(2):
            orders.append(_breadth_first(neighbours, orders[-1][-1]))
    best = min(orders, key=lambda order: cost(neighbours, order))
    # Search harder only while the sweep would cost far more than the search.
    for width in (1, 16, 128):
        if cost(neighbours, best) < 100 * width * count or (width > 1 and width * count > _EFFORT):
            break
        starts = [order[0] for order in orders]
        if anywhere:
            starts += nsmallest(width - 1, range(count), key=lambda v: len(neighbours[v]))
        found = _beam(neighbours, starts, width)
        best = min(best, found, key=lambda order: cost(neighbours, order))
    return best


def cost(neighbours: Neighbours, order: Sequence[int], growth: int = _GROWTH) -> int:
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
    for _ in range(len(masks) - 1):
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
                total = spent + _GROWTH ** len(kept)
                if rest not in grown or total < grown[rest].spent:
                    score = (len(kept), ((border | masks[v]) & rest).bit_count(), total)
                    grown[rest] = _Partial(score, total, rest, kept, (v, order))
        beam = nsmallest(width, grown.values(), key=lambda entry: entry.score)
    chain, backwards = beam[0].order, []
    while chain is not None:
        v, chain = chain
        backwards.append(v)
    return backwards[::-1]
