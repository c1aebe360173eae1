"""The points of curves.

Each is computed exactly from a rounded component reliability and only then rounded itself, as
an expanded polynomial of high degree loses every digit in floats.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from flint import fmpq, fmpq_poly
from sympy.core.function import AppliedUndef

from symsig._exact import NotRational, to_fmpq, to_polynomial
from symsig.errors import SymsigError
from symsig.lifetimes.inputs import Law
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.methods import HasLifetime, lifetime_of
from symsig.signs.polynomials import lowered
from symsig.signs.roots import UNIT, Root, isolate, square_free

_NEGLIGIBLE = sp.Float("1e-1000")
"""A smaller reliability counts as 0, so that exact values keep to a workable length."""


def no_parameters(what: str) -> SymsigError:
    return SymsigError(f"A plot needs numbers, but {what} has parameters. Give them values first.")


def as_float(x: fmpq) -> float:
    try:
        return int(x.p) / int(x.q)
    except OverflowError:
        return float("inf")


def _as_fmpq(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())


def polynomial(design: HasLifetime) -> fmpq_poly:
    p = sp.Dummy("p")
    try:
        return lowered(to_polynomial(design._model_.h(p), [p]), 0)
    except NotRational:
        raise no_parameters("a signature") from None


def sampled(f: Callable[[float], float], start: float, end: float) -> list[tuple[float, float]]:
    """Points of a curve: evenly spaced, and closer where it is steep."""
    points = [(x, f(x)) for x in (start + (end - start) * i / 128 for i in range(129))]
    finite = [y for _, y in points if abs(y) < float("inf")]
    step = (max(finite, default=0) - min(finite, default=0)) / 64
    for _ in range(8):
        middles = [
            (a + b) / 2
            for (a, y), (b, z) in zip(points, points[1:], strict=False)
            if abs(z - y) > step > 1e-12
        ]
        points = sorted(points + [(x, f(x)) for x in middles[:200]])
    return points


def reliability_curve(h: fmpq_poly) -> list[tuple[float, float]]:
    return sampled(lambda p: as_float(h(_as_fmpq(p))), 0, 1)


def crossings(a: fmpq_poly, b: fmpq_poly) -> list[Root]:
    """Where the two change places in (0, 1), each to well within a float's precision."""
    if a == b:
        return []
    roots = isolate(square_free((a - b).numer(), odd_only=True), UNIT)[0]
    roots = [root.minimal() if root.polynomial.degree() <= 60 else root for root in roots]
    return [root.within(fmpq(1, 2**56)) for root in roots]


class Ageing:
    """The survival and hazard functions of a system under given laws."""

    def __init__(self, design: HasLifetime, law: Law) -> None:
        reliability, laws, *_ = lifetime_of(design._model_, law, None, None)
        self._laws = list(laws.values())
        for own in self._laws:
            parts = sp.Tuple(own.survival, own.start or 0, own.end)
            if parts.free_symbols - {TIME} or parts.has(AppliedUndef):
                raise no_parameters("the law")
        try:
            self._h = to_polynomial(reliability, list(laws))
        except NotRational:
            raise no_parameters("a signature") from None
        self._slopes = [self._h.derivative(i) for i in range(len(laws))]
        self._densities = [-own.survival.diff(TIME) for own in self._laws]
        if len(laws) == 1:  # Far faster in one variable.
            self._h, self._slopes = lowered(self._h, 0), [lowered(self._slopes[0], 0)]

    def reliabilities(self, t: float) -> list[fmpq]:
        values = [_value(law, law.survival, t, 1) for law in self._laws]
        if not all(0 <= p <= 1 for p in values):
            raise SymsigError(
                f"The law is not a survival function: at time {t:g} it is outside [0, 1]."
            )
        return values

    def survival(self, t: float) -> float:
        return as_float(self._h(*self.reliabilities(t)))

    def time_of(self, p: fmpq) -> float:
        """When the components' one law falls to ``p``."""
        return time_at(lambda t: as_float(self.reliabilities(t)[0]), as_float(p))

    def hazard(self, t: float) -> float:
        values = self.reliabilities(t)
        if not (alive := self._h(*values)):
            return float("nan")
        terms = zip(self._slopes, self._laws, self._densities, strict=True)
        return as_float(sum(s(*values) * _value(law, f, t, 0) for s, law, f in terms) / alive)


def _value(law: ComponentLaw, formula: sp.Expr, t: float, before: int) -> fmpq:
    """A formula of the law at time ``t``, which may lie outside its support."""
    if t <= (law.start or 0):
        return fmpq(before)
    if t >= law.end:
        return fmpq(0)
    value = formula.xreplace({TIME: sp.Float(t, 30)}).evalf(25)
    if not (value.is_Number and value.is_finite):
        raise SymsigError(f"The law has no real value at time {t:g}.")
    return fmpq(0) if abs(value) < _NEGLIGIBLE else to_fmpq(sp.Rational(value))


def time_at(falling: Callable[[float], float], level: float) -> float:
    """When a function that falls from 1 reaches ``level``."""
    high = 1.0
    while falling(high) > level:
        high *= 4
        if high > 1e100:
            raise SymsigError("The survival function does not fall to 0. Pass until=.")
    while high > 1e-100 and falling(high / 4) <= level:
        high /= 4
    low = high / 4
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > level else (low, middle)
    return high


def horizon(lifetimes: Sequence[Ageing]) -> float:
    """A time by which all have almost surely failed, short of the far end of a heavy tail."""
    return max(min(time_at(x.survival, 0.01), 10 * time_at(x.survival, 0.5)) for x in lifetimes)
