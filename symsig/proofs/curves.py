"""A lifetime as the orders see it: a few functions of time, each a quotient in some ring."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Generic, Protocol, Self, TypeAlias, TypeVar

from flint import fmpq, fmpq_mpoly

from symsig.signs.elementary.functions import Function, constant


class Ring(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...


F = TypeVar("F", bound=Ring)
Ratio: TypeAlias = tuple[F, F]
"""A numerator, and a denominator that is positive."""


class Curve(Generic[F]):
    """Nothing is cancelled here: the products are those that the checker forms."""

    def __init__(self, survival: Ratio[F]) -> None:
        self.survival = survival

    def slope(self, f: F) -> F:
        """The derivative in time."""
        raise NotImplementedError

    def remaining(self) -> Ratio[F]:
        """The integral of the survival function from now on."""
        raise NotImplementedError

    def precedes(self, other: Self) -> F:
        """P(this lifetime is the shorter) - 1/2, for independent lifetimes."""
        raise NotImplementedError

    def inactivity(self) -> Ratio[F]:
        """The mean time since failure, given that it has come."""
        raise NotImplementedError

    def growth(self, ratio: Ratio[F]) -> F:
        """A function with the sign of the derivative of the ratio."""
        top, bottom = ratio
        return self.slope(top) * bottom - top * self.slope(bottom)

    def increase(self, top: Ratio[F], bottom: Ratio[F]) -> F:
        """A function that is non-negative exactly where top / bottom does not decrease."""
        return self.growth((top[0] * bottom[1], bottom[0] * top[1]))

    @property
    def failure(self) -> Ratio[F]:
        top, bottom = self.survival
        return bottom - top, bottom

    @cached_property
    def _fall(self) -> F:
        top, bottom = self.survival
        return self.growth((bottom, top))

    @property
    def density(self) -> Ratio[F]:
        return self._fall, self.survival[1] * self.survival[1]

    @property
    def hazard(self) -> Ratio[F]:
        return self._fall, self.survival[0] * self.survival[1]

    @property
    def reversed_hazard(self) -> Ratio[F]:
        return self._fall, self.failure[0] * self.failure[1]

    def residual_life(self) -> Ratio[F]:
        top, bottom = self.remaining()
        return top * self.survival[1], bottom * self.survival[0]


class TimedCurve(Curve[Function]):
    """In time itself, which the ageing classes need. The denominators are 1."""

    times: Sequence[Function]
    """The time, and then any others that a claim is about."""

    def at(self, time: Function) -> Function:
        """The survival function at another time."""
        return self.survival[0].put({0: time})

    def slope(self, f: Function) -> Function:
        return f.derivative(0)

    def mean(self) -> Function:
        return self.remaining()[0].put({0: constant(0)})


def excess(large: Ratio[F], small: Ratio[F]) -> F:
    """A function with the sign of large - small."""
    return large[0] * small[1] - small[0] * large[1]


class PolynomialCurve(Curve[fmpq_mpoly]):
    """In the component reliability p, the first variable, which falls as time goes on.

    An order that no change of the time scale affects may take 1 - p for the time. The integrals
    need a polynomial.
    """

    def slope(self, f: fmpq_mpoly) -> fmpq_mpoly:
        return -f.derivative(0)

    def remaining(self) -> Ratio[fmpq_mpoly]:
        """For exponential components of rate 1."""
        h, one = self.survival
        return (h / h.context().gen(0)).integral(0), one

    def precedes(self, other: PolynomialCurve) -> fmpq_mpoly:
        integrand = self.density[0] * other.survival[0]
        return integrand.integral(0).subs({0: 1}) - fmpq(1, 2)
