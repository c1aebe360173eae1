"""The integer points that meet linear constraints, smallest first."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from flint import fmpq_mpoly

from symsig.signs.polynomials import constant_value

_POINTS = 30_000
_WIDEST = 300


def _row(f: fmpq_mpoly, count: int) -> tuple[list[int], int]:
    slopes = [int(constant_value(f.derivative(axis)).p) for axis in range(count)]
    return slopes, int(f(*[0] * f.context().nvars()).p)


def instances(constraints: Sequence[fmpq_mpoly], count: int) -> list[tuple[int, ...]]:
    """The points, in the first ``count`` variables, of a box at the constraints' lowest corner."""
    rows = [_row(f, count) for f in constraints]
    lows: dict[int, int] = {}
    for _ in range(count + 1):  # x ≥ a + b y + ... with b ≥ 0 passes lower bounds on.
        for slopes, constant in rows:
            rising = [axis for axis, slope in enumerate(slopes) if slope > 0]
            falling = [axis for axis, slope in enumerate(slopes) if slope < 0]
            if len(rising) == 1 and all(axis in lows for axis in falling):
                rest = constant + sum(slopes[axis] * lows[axis] for axis in falling)
                bound = -(rest // slopes[rising[0]])
                lows[rising[0]] = max(bound, lows.get(rising[0], bound))
    width = next(w for w in range(_WIDEST, 0, -1) if w**count <= _POINTS)
    starts = (lows.get(axis, -(width // 2)) for axis in range(count))
    return [
        point
        for point in product(*(range(start, start + width) for start in starts))
        if all(sum(map(int.__mul__, slopes, point)) + constant >= 0 for slopes, constant in rows)
    ]
