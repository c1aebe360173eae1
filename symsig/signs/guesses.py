"""Points at which a goal may fail. They are guesses, until the goal is evaluated there."""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from flint import fmpq

from symsig.signs.polynomials import axes, constant_value, on_line
from symsig.signs.regions import Goal, Region, Sign
from symsig.signs.roots import Range, Root
from symsig.signs.simplex import Simplex

Point = list[fmpq]

_SMALL = 12
"""A witness whose numerators and denominators are no larger is left as it is."""


class Witness(NamedTuple):
    """A point where a goal fails. With ``root``, the coordinate on ``axis`` is that root."""

    point: Point
    axis: int = 0
    root: Root | None = None


def samples(box: Sequence[Range], number: int) -> Iterator[Point]:
    """Simple points of the box, the same on every run."""
    choices = [[*islice(side.simple_points(), 5), *side.included_ends()] for side in box]
    yield [side.middle() for side in box]
    yield from map(list, islice(product(*(points[:3] for points in choices)), number // 4))
    chance = random.Random(0)
    for _ in range(number):
        yield [points[int(chance.random() * len(points))] for points in choices]


def equal_shares(box: Sequence[Range]) -> Iterator[Point]:
    """Points with all coordinates 1/k, which meet many assumptions about probabilities."""
    for k in range(2, len(box) + 3):
        yield [fmpq(1, k) if side.holds(fmpq(1, k)) else side.middle() for side in box]


def approach(side: Range, end: int) -> Iterator[fmpq]:
    """Points of the range that come ever closer to its low (0) or high (1) end."""
    if side[2 + end]:
        yield side[end]
        return
    for bits in (1, 2, 3, 4, 6, *(2**i for i in range(3, 18))):
        gap = fmpq(1, 2**bits)
        yield side.at(1 - gap if end else gap)


def towards(point: Point, box: Sequence[Range], ends: dict[int, int]) -> Iterator[Point]:
    """The point, with some variables ever closer to the given ends of their ranges."""
    ways = {axis: approach(box[axis], end) for axis, end in ends.items()}
    for _ in range(14):
        point = [next(ways[axis], x) if axis in ways else x for axis, x in enumerate(point)]
        yield point


def on_equations(region: Region, point: Point) -> Point:
    """The point, with one coordinate moved for each equation that has a rational root that way."""
    point, settled = list(point), set[int]()
    for sign in region.assumptions:
        if sign.relation != "=":
            continue
        variables = axes(sign.polynomial)
        for axis in variables[::-1]:
            easy = sign.polynomial.degrees()[axis] <= 20
            if easy and axis not in settled and not sign.holds_at(point):
                roots = (x for x, _ in on_line(sign.polynomial, point, axis).roots())
                point[axis] = next(filter(region.box[axis].holds, roots), point[axis])
        settled.update(variables)
    return point


def on_boundaries(region: Region, number: int) -> Iterator[Point]:
    """Varied points, moved to where the equations and some weak assumptions are just met."""
    chance = random.Random(0)
    choices = [
        [*islice(side.simple_points(), 11), side.at(fmpq(1, 20)), side.at(fmpq(19, 20))]
        + [x for x in (fmpq(3, 5), fmpq(4, 5)) if side.holds(x)]  # A point of the unit circle.
        + side.included_ends()
        for side in region.box
    ]
    for _ in range(number):
        tight = [
            Sign(g, "=")
            for g, relation in sorted(region.assumptions, key=lambda _: chance.random())
            if relation == "=" or (relation == ">=" and chance.random() < 0.5)
        ]
        point = [points[int(chance.random() * len(points))] for points in choices]
        yield on_equations(Region(region.box, tuple(tight)), point)


def solutions(goal: Goal, solver: Simplex, attempts: int) -> Iterator[Point]:
    """Points found by fixing enough variables that what must hold is linear in the others."""
    chance, (box, assumptions) = random.Random(0), goal.region
    choices = [list(islice(side.simple_points(), 11)) for side in box]
    for attempt in range(attempts):
        start = [points[int(chance.random() * len(points))] for points in choices]
        # Leaving the goal out frees the variables that it is not linear in.
        wanted = [*assumptions] if attempt % 3 == 2 else [*assumptions, goal.sign.denial()]
        point = _meeting(wanted, box, on_equations(goal.region, start), chance, solver)
        if point is not None:
            yield point


def _meeting(
    signs: list[Sign], box: Sequence[Range], start: Point, chance: random.Random, solver: Simplex
) -> Point | None:
    if all(sign.holds_at(start) for sign in signs):
        return start
    moving, blocked = list[int](), set[int]()
    present = sorted({axis for g, _ in signs for axis in axes(g)})
    for axis in sorted(present, key=lambda _: chance.random()):
        if axis not in blocked:
            partners = {other for g, _ in signs for other in axes(g.derivative(axis))}
            if axis not in partners:
                moving.append(axis)
                blocked |= partners
    if not moving or solver.work < 0:
        return None
    rest = [sign for sign in signs if set(moving).isdisjoint(axes(sign.polynomial))]
    if (point := _meeting(rest, box, start, chance, solver)) is None:
        return None
    fixed = {axis: x for axis, x in enumerate(point) if axis not in moving}
    linear = [Sign(g.subs(fixed), relation) for g, relation in signs]
    for axis in moving:
        (low, high, has_low, has_high), x = box[axis], signs[0].polynomial.context().gen(axis)
        if low is not None:
            linear.append(Sign(x - low, ">=" if has_low else ">"))
        if high is not None:
            linear.append(Sign(high - x, ">=" if has_high else ">"))
    # A point well inside can be rounded to small numbers, so look for one first.
    inside = [Sign(g, r if r == "=" or g.is_constant() else ">") for g, r in linear]
    values = _solved(inside, moving, chance, solver) or _solved(linear, moving, chance, solver)
    return None if values is None else [values.get(axis, x) for axis, x in enumerate(point)]


def _solved(
    signs: Sequence[Sign], moving: Sequence[int], chance: random.Random, solver: Simplex
) -> dict[int, fmpq] | None:
    """Values at which these linear signs hold.

    With x = (u - v)/(1 + t), the sign a x + b > 0 becomes a (u - v) + b t - slack = margin - b.
    The unknowns u, v, t and slack are not negative, and any positive margin will do.
    """
    slopes: list[dict[Hashable, fmpq]] = [
        {i: constant_value(g.derivative(axis)) for i, (g, _) in enumerate(signs)} for axis in moving
    ]
    origin = dict.fromkeys(moving, 0)
    levels: dict[Hashable, fmpq] = {}
    target: dict[Hashable, fmpq] = {}
    for i, (g, relation) in enumerate(signs):
        levels[i] = constant_value(g.subs(origin))
        size = max(map(abs, g.coeffs()), default=1) * int(1 + 3 * chance.random())
        target[i] = (size if relation == ">" else 0) - levels[i]
    slacks: list[dict[Hashable, fmpq]] = [
        {i: fmpq(-1)} for i, sign in enumerate(signs) if sign.relation != "="
    ]
    negated = [{i: -c for i, c in column.items()} for column in slopes]
    weights = solver.weights([*slopes, *negated, levels, *slacks], target)
    if weights is None:
        return None
    n, zero = len(moving), fmpq(0)
    scale = 1 + weights.get(2 * n, zero)
    return {
        axis: (weights.get(j, zero) - weights.get(n + j, zero)) / scale
        for j, axis in enumerate(moving)
    }


def simplified(goal: Goal, point: Point) -> Point:
    """A point with smaller numbers at which the goal fails too, if there is one nearby."""

    def fails(candidate: Point) -> bool:
        return goal.region.holds(candidate) and not goal.sign.holds_at(candidate)

    def size(numbers: Point) -> int:
        return max((int(max(abs(x.p), x.q)) for x in numbers), default=0)

    def rounded(x: fmpq, side: Range, grid: int) -> fmpq:
        nearest = fmpq((x * grid + fmpq(1, 2)).floor(), grid)
        beside = (nearest + fmpq(step, grid) for step in (0, 1, -1))
        return next(filter(side.holds, beside), x)

    box, largest = goal.region.box, size(point)
    if largest <= _SMALL:
        return point
    grids = [*range(1, 21), 24, 30, 40, 50, 60, 100, 200, 500, *(10**k for k in range(3, 10))]
    for grid in (grid for grid in grids if grid < largest):
        moved = [rounded(x, side, grid) for x, side in zip(point, box, strict=True)]
        if size(moved := on_equations(goal.region, moved)) < largest and fails(moved):
            point = moved
            break
    for axis, side in enumerate(box):
        if size([point[axis]]) > _SMALL:
            for grid in (grid for grid in grids if grid < point[axis].q):
                moved = [*point[:axis], rounded(point[axis], side, grid), *point[axis + 1 :]]
                if moved != point and fails(moved):
                    point = moved
                    break
    return point
