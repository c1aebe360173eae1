"""Actual lifetime laws, with failure rates taken from the definition.

A theorem that states a criterion cannot be tested by a prover that applies that criterion. It is
tested on these laws instead. Each survival function is a polynomial in a clock x that rises from
0 to 1, either t itself or 1 - exp(-t), so every question about them is decided exactly.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import sympy as sp

import symsig as ss
from symsig.papers.checks import checked, every, premise
from symsig.papers.claims import Check

x = sp.Symbol("x")


def polynomial(expression: sp.Expr) -> sp.Poly:
    return sp.Poly(expression, x, domain="QQ")


def area(function: sp.Poly) -> sp.Rational:
    """The integral over the whole run of the clock."""
    return function.integrate().eval(1)


@cache
def never_negative(function: sp.Poly) -> bool | None:
    """On (0, 1); ``None`` if undecided."""
    if function.is_ground:
        return bool(function.LC() >= 0)
    return checked(ss.prove(sp.Ge(function.as_expr(), 0, evaluate=False)))


@dataclass(frozen=True)
class Ratio:
    """A function of the clock, with a positive denominator."""

    top: sp.Poly
    bottom: sp.Poly

    def increases(self) -> bool | None:
        return never_negative(self.top.diff() * self.bottom - self.top * self.bottom.diff())

    def at_most(self, other: Ratio) -> bool | None:
        return never_negative(other.top * self.bottom - self.top * other.bottom)


@dataclass(frozen=True)
class Law:
    survival: sp.Poly
    speed: sp.Poly
    """dx/dt."""

    @property
    def density(self) -> sp.Poly:
        """By the clock, not by time."""
        return -self.survival.diff()

    @property
    def rate(self) -> Ratio:
        """The failure rate, -(d/dt) log survival."""
        return Ratio(self.density * self.speed, self.survival)


@cache
def lifetime(design: ss.System | ss.Signature, component: Law) -> Law:
    """The law of a system whose components are independent and have this law."""
    return Law(polynomial(design.reliability(x)).compose(component.survival), component.speed)


def _unbounded(survival: sp.Expr) -> Law:
    return Law(polynomial(survival), polynomial(1 - x))


def _bounded(survival: sp.Expr) -> Law:
    return Law(polynomial(survival), polynomial(sp.S.One))


EXPONENTIAL, LONGER_OF_TWO = _unbounded(1 - x), _unbounded(1 - x**2)
UNIFORM, SQUARE, CUBE = _bounded(1 - x), _bounded(1 - x**2), _bounded(1 - x**3)

IFR_LAWS = (EXPONENTIAL, LONGER_OF_TWO, UNIFORM, CUBE)
FOUR_LAWS = (
    "four laws: a unit exponential, the longer of two such, and the survival functions $1 - t$ "
    "and $1 - t^{3}$ on $(0, 1)$"
)

RATE_PAIRS = (
    (EXPONENTIAL, _unbounded((1 - x) ** 2)),
    (LONGER_OF_TWO, EXPONENTIAL),
    (CUBE, SQUARE),
    (UNIFORM, _bounded((1 - x) * (1 - x / 2))),
)
"""In each pair the first has the lower failure rate."""
FOUR_PAIRS = (
    "four pairs of laws: exponentials of rates 1 and 2; the longer of two unit exponentials and "
    "one alone; and, on $(0, 1)$, the survival functions $1 - t^{3}$ and $1 - t^{2}$, and $1 - t$ "
    "and $(1 - t)(1 - t/2)$"
)


def rates_are_ordered() -> Check:
    """The premise of any test on those pairs."""
    cases = ((i, low.rate.at_most(high.rate), True) for i, (low, high) in enumerate(RATE_PAIRS, 1))
    return premise(every("the laws' failure rates are ordered", cases))
