"""The integer points at which some linear forms are not negative."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import gcd, lcm
from typing import TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symsig.signs.polynomials import replaced
from symsig.signs.regions import Region, Sign
from symsig.signs.roots import LINE

Row: TypeAlias = tuple[int, ...]
"""A linear form: a slope for each variable, and then the constant."""

_FAR = 1 << 40
"""No bound beyond this is looked for."""


def row_of(f: fmpq_mpoly) -> Row:
    """A polynomial of degree at most one, times the least number that makes it whole."""
    row = [0] * (f.context().nvars() + 1)
    terms = list(f.terms())
    scale = lcm(*(int(c.q) for _, c in terms))
    for exponents, c in terms:
        row[exponents.index(1) if any(exponents) else -1] = int((c * scale).p)
    return tuple(row)


def form_of(row: Row, context: fmpq_mpoly_ctx) -> fmpq_mpoly:
    terms = (slope * x for slope, x in zip(row, context.gens(), strict=False))
    return sum(terms, context.constant(row[-1]))


def primitive(f: fmpq_mpoly) -> fmpq_mpoly:
    """The positive multiple of a linear form whose coefficients are coprime integers."""
    row = row_of(f)
    return form_of(row, f.context()) / (gcd(*row) or 1)


def _tight(row: Row) -> Row:
    """The same condition on integers, with coprime slopes."""
    divisor = gcd(*row[:-1]) or 1
    return tuple(x // divisor for x in row)


def _strongest(rows: Iterable[Row]) -> list[Row]:
    least: dict[Row, int] = {}
    for row in map(_tight, rows):
        least[row[:-1]] = min(row[-1], least.get(row[:-1], row[-1]))
    return [(*slopes, constant) for slopes, constant in least.items()]


def _eliminated(rows: list[Row], axis: int) -> list[Row] | None:
    """What they imply of the other variables, unless that is too much."""
    lower, upper = ([row for row in rows if way * row[axis] > 0] for way in (1, -1))
    if len(lower) * len(upper) > 10_000:
        return None
    sums = (
        tuple(x * -b[axis] + y * a[axis] for x, y in zip(a, b, strict=True))
        for a in lower
        for b in upper
    )
    return _strongest([*(row for row in rows if not row[axis]), *sums])


@lru_cache(maxsize=1 << 14)
def _contradict(rows: frozenset[Row]) -> bool:
    """Fourier and Motzkin's elimination, with rounding. The checker repeats it step for step."""
    left = _strongest(rows)
    for axis in reversed(range(len(left[0]) - 1 if left else 0)):
        if (fewer := _eliminated(left, axis)) is None:
            return False
        left = fewer
    return any(row[-1] < 0 for row in left)


@dataclass(frozen=True)
class Polyhedron:
    """Each answer errs only towards knowing less: a set may be empty and not be seen to be."""

    context: fmpq_mpoly_ctx
    rows: tuple[Row, ...] = ()

    @property
    def axis(self) -> int:
        """That of the index."""
        return int(self.context.nvars()) - 1

    @property
    def index(self) -> fmpq_mpoly:
        return self.context.gen(self.axis)

    @property
    def forms(self) -> list[fmpq_mpoly]:
        return [form_of(row, self.context) for row in self.rows]

    def assuming(self, *forms: fmpq_mpoly) -> Polyhedron:
        return Polyhedron(self.context, (*self.rows, *map(row_of, forms)))

    def between(self, low: fmpq_mpoly | int, high: fmpq_mpoly) -> Polyhedron:
        return self.assuming(self.index - low, high - self.index)

    def is_empty(self) -> bool:
        return _contradict(frozenset(self.rows))

    def implies(self, *forms: fmpq_mpoly, strict: bool = False) -> bool:
        """Whether each of these is never negative, or is always positive."""
        for *slopes, constant in map(row_of, forms):
            denial = (*(-x for x in slopes), -constant - (not strict))
            if not _contradict(frozenset((*self.rows, denial))):
                return False
        return True

    def least(self, f: fmpq_mpoly) -> int | None:
        """A lower bound on a whole linear form, if it has one."""
        low, high = -_FAR, _FAR
        if not self.implies(f - low):
            return None
        while high - low > 1:
            middle = 0 if low < 0 < high else (low + high) // 2
            middle = min(middle, 2 * low + 1) if low >= 0 else middle  # Most bounds are small.
            low, high = (middle, high) if self.implies(f - middle) else (low, middle)
        return low

    def most(self, f: fmpq_mpoly, limit: int) -> int | None:
        """The least upper bound from 0 to ``limit``, if it has one."""
        if not self.implies(limit - f):
            return None
        return next(bound for bound in range(limit + 1) if self.implies(bound - f))

    def value(self, f: fmpq_mpoly) -> int | None:
        """Its value, if it has only one."""
        least = self.least(f)
        return least if least is not None and self.implies(least - f) else None

    def point(self) -> list[int] | None:
        """One of the points, low in each coordinate in turn."""
        rest, point = self, []
        for x in self.context.gens():
            low, high = rest.least(x), rest.least(-x)
            start, way = (low, 1) if low is not None else (-(high or 0), -1)
            for value in range(start, start + 12 * way, way):
                if not (narrowed := rest.assuming(x - value, value - x)).is_empty():
                    break
            else:
                return None
            rest = narrowed
            point.append(value)
        return point

    @cached_property
    def values(self) -> list[tuple[int, fmpq_mpoly]]:
        """Variables that the others determine, with their values, to be put in one by one."""
        found: list[tuple[int, fmpq_mpoly]] = []
        for f in self.forms:
            for axis, value in found:
                f = replaced(f, axis, value)
            row = _tight(row_of(f))
            units = [axis for axis, slope in enumerate(row[:-1]) if abs(slope) == 1]
            f = form_of(row, self.context)
            if units and self.implies(-f) and self.implies(f):
                found.append((units[-1], self.context.gen(units[-1]) - f * row[units[-1]]))
        return found

    def reduced(self, f: fmpq_mpoly) -> fmpq_mpoly:
        for axis, value in self.values:
            f = replaced(f, axis, value)
        return f

    def essential(self, without: Iterable[int] = ()) -> list[fmpq_mpoly]:
        """Its constraints on the variables that have no ``values``, and are not to be left out.

        None of them follows from the rest.
        """
        kept = _strongest(row_of(self.reduced(f)) for f in self.forms)
        for axis in without:
            kept = _eliminated(kept, axis) or []
        for row in kept[::-1]:
            others = [x for x in kept if x != row]
            if Polyhedron(self.context, tuple(others)).implies(form_of(row, self.context)):
                kept = others
        return [f for f in (form_of(row, self.context) for row in kept) if self.implies(f)]

    def layer(self, thickness: int) -> fmpq_mpoly | None:
        """A condition that leaves out one face, if there are only a few layers behind that."""
        thin = ((self.most(f, thickness), f) for f in self.essential())
        found = [(width, f) for width, f in thin if width]
        return min(found, key=lambda pair: pair[0])[1] - 1 if found else None


def real_region(forms: Iterable[fmpq_mpoly], variables: int) -> Region:
    return Region((LINE,) * variables, tuple(Sign(f, ">=") for f in forms))
