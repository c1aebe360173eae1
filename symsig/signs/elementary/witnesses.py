"""The search for a rational point at which functions are negative.

It may guess freely. A point counts only once an enclosure shows the sign there.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from flint import arb, arb_mat, ctx, fmpq

from symsig.signs.elementary.enclosures import midpoint, sign_at, summands
from symsig.signs.elementary.functions import Function
from symsig.signs.elementary.goals import slacks
from symsig.signs.polynomials import axes as axes_of
from symsig.signs.regions import Region
from symsig.signs.roots import Range

_BITS = 400
"""The precision of a fit, which bounds how narrow a failure it can find."""


class Failure(NamedTuple):
    """A point, and the precision that showed the signs there."""

    point: list[fmpq]
    bits: int


def failure(
    functions: Sequence[Function],
    strict: bool,
    point: list[fmpq],
    precisions: Sequence[int],
    negative: Sequence[Function],
) -> Failure | None:
    """If at the point each of ``functions`` is negative, or is 0 where it should be positive, and
    each of ``negative`` is so."""
    bits = 0
    for f, may_vanish in [*((f, strict) for f in functions), *((f, False) for f in negative)]:
        sign, needed = sign_at(f, point, precisions, exactly=may_vanish) or (1, 0)
        if sign > 0:
            return None
        bits = max(bits, needed)
    return Failure(point, bits)


def _choices(side: Range) -> list[fmpq]:
    """Points of a range: simple ones, and then ones ever nearer its ends."""
    simple = list(islice(side.simple_points(), 9))
    if side.low is not None and side.high is None:  # Whole numbers read best.
        simple = [side.low + x for x in (1, 2, fmpq(1, 2), 3, 5, fmpq(1, 3), 4, fmpq(3, 2))]
    odds = [fmpq(10) ** e * k for e in range(1, 7) for k in (1, 3)]
    odds += [fmpq(10) ** e for e in (8, 10, 12, 16)]
    far = [side.at(share) for x in odds for share in (1 / (1 + x), x / (1 + x))]
    return [*simple, *side.included_ends(), *far]


def samples(box: Sequence[Range], axes: Sequence[int]) -> Iterator[list[fmpq]]:
    """Points that vary along ``axes``, the simplest first, and the same on every run."""
    choices = [_choices(side) if axis in axes else [side.middle()] for axis, side in enumerate(box)]
    start, chance = [points[0] for points in choices], random.Random(0)
    yield start
    for rank in range(1, 4 if len(axes) > 1 else 50):
        for axis in axes:
            if rank < len(choices[axis]):
                yield [*start[:axis], choices[axis][rank], *start[axis + 1 :]]
    for count in range(3000 if len(axes) > 1 else 0):
        reach = 3 + count // 25
        # Most coordinates stay simple, since one extreme value hides the effect of the others.
        yield [
            chance.choice(points[: reach if chance.random() < 0.5 else min(reach, 8)])
            for points in choices
        ]


def sample_points(region: Region, moving: Iterable[int]) -> Iterator[list[fmpq]]:
    """Points of the region that vary along these axes, the simplest first."""
    changes = slacks(region)
    box = changes[-1].region.box if changes else region.box
    bound = (axis for g, _ in region.assumptions for axis in axes_of(g))
    for point in samples(box, sorted({*moving, *bound})):
        for change in reversed(changes):
            point = change.back(point)
        if region.holds(point):
            yield point


def fitted(targets: Sequence[tuple[Function, fmpq]], box: Sequence[Range]) -> list[fmpq]:
    """A point of the box at which the functions are near their targets, by Gauss and Newton.

    Each coordinate moves on a logistic scale, which keeps it inside its range.
    """

    def point(z: Sequence[arb]) -> list[fmpq]:
        odds = [midpoint(x.exp()) for x in z]
        return [side.at(x / (1 + x)) for side, x in zip(box, odds, strict=True)]

    def misses(z: Sequence[arb]) -> list[arb]:
        at = [arb(x) for x in point(z)]
        return [(sum(summands(f, at), arb(0)) - goal).mid() for f, goal in targets]

    with ctx.workprec(_BITS):
        z, small = [arb(0)] * len(box), arb(2) ** (-_BITS // 3)
        for _ in range(30):
            now = misses(z)
            moved = [misses([*z[:i], z[i] + small, *z[i + 1 :]]) for i in range(len(z))]
            slopes = arb_mat(
                [[(b - a) / small for a, b in zip(now, row, strict=True)] for row in moved]
            )
            normal = slopes * slopes.transpose()
            for i in range(len(z)):
                normal[i, i] += small
            wanted = slopes * arb_mat([[x] for x in now])
            steps = normal.solve(wanted, nonstop=True, algorithm="approx").entries()
            if not all(x.is_finite() for x in steps):
                break
            longest = max(abs(x).mid() for x in steps)
            z = [
                (x - step * min(1, 8 / longest.max(small))).mid()
                for x, step in zip(z, steps, strict=True)
            ]
            if longest < small:
                break
        return point(z)


def approximations(point: Iterable[fmpq], least: int = 1) -> Iterator[list[fmpq]]:
    """The point in ever less simple fractions."""
    exact = [Fraction(int(x.p), int(x.q)) for x in point]

    def rounded(x: Fraction, most: int) -> fmpq:
        close = 1 / (1 / x).limit_denominator(most) if 0 < abs(x) < 1 else x.limit_denominator(most)
        return fmpq(close.numerator, close.denominator)

    for most in (1, 2, 4, 10, 100, 1000, 10**5, 10**8, 10**12, 10**20, 10**40):
        if most >= least:
            yield [rounded(x, most) for x in exact]
