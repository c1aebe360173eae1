"""The integer points that meet linear constraints, smallest first."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from symsig.signs.integers.polyhedra import Polyhedron, Row

_POINTS = 30_000
_WIDEST = 300


def value(row: Row, point: Sequence[int]) -> int:
    """A linear form that is free of the index, at these parameters."""
    return sum(map(mul, row, point)) + row[-1]


def instances(region: Polyhedron) -> list[tuple[int, ...]]:
    """The parameters of the points in a box, at the region's lowest corner."""
    count, points = region.axis, list[tuple[int, ...]]([()])
    if region.is_empty():
        return []
    width = next(w for w in range(_WIDEST, 0, -1) if w**count <= _POINTS)
    for axis, x in enumerate(region.context.gens()[:count]):
        low, negated = region.least(x), region.least(-x)
        start = -(width // 2) if low is None else low
        if low is None and negated is not None:
            start = min(start, -negated - width + 1)
        rows = [row for row in region.rows if row[axis] and not any(row[axis + 1 : -1])]
        points = [(*point, y) for point in points for y in _within(rows, point, start, width)]
    return points


def _within(rows: Sequence[Row], point: Sequence[int], start: int, width: int) -> range:
    """The values of the next coordinate that these constraints allow."""
    low, high = start, start + width - 1
    for row in rows:
        slope, rest = row[len(point)], value(row, point)
        if slope > 0:
            low = max(low, -(rest // slope))
        else:
            high = min(high, rest // -slope)
    return range(low, high + 1)
