"""The sign of a function near an end of its range, by an expansion with a bounded remainder.

The variable is changed to one, y, that grows without bound towards that end. A *scale* is a
positive monomial in y, such as y exp(-2y). An expansion is a sum of scales with exact constant
coefficients, and an error that is at most a number times one more scale. The checker does the
same arithmetic with intervals, and the two must stay alike.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from math import factorial, prod
from typing import NamedTuple, TypeAlias

from flint import arb, fmpq

from symsig.signs.elementary.enclosures import summands
from symsig.signs.elementary.functions import (
    UNITY,
    Atom,
    Base,
    Exp,
    Exponent,
    Function,
    Log,
    Monomial,
    Variable,
    alone,
    constant,
    total,
)
from symsig.signs.elementary.series import Taylor

Terms: TypeAlias = tuple[tuple[Function, Function], ...]
"""Scales, each with its coefficient."""
Errors: TypeAlias = list[tuple[Function, arb]]
"""Scales, each with a bound on the size of what multiplies it."""

_MARGIN = fmpq(63, 64)
"""Keeps a bound clear of what the checker needs of it, whatever the rounding."""


class Expansion(NamedTuple):
    terms: Terms
    errors: Errors


class TooFar(ArithmeticError):
    """The bounds fail this far from the end, or at this order."""


class NoExpansion(ArithmeticError):
    """The function has none in these scales, or the sign of a constant is not seen."""


class End(NamedTuple):
    """The low end (``way`` is -1) or the high end (1) of a range. An infinite one is at None."""

    at: fmpq | None
    way: int

    def point(self, nearness: int) -> fmpq:
        """The greater the nearness, the nearer this end."""
        power = fmpq(2) ** nearness
        return power * self.way if self.at is None else self.at - self.way / power

    def change(self, axis: int, inner: fmpq) -> tuple[Function, fmpq]:
        """The old variable in terms of y, and exp(y) at the inner end of the piece."""
        y = alone(Variable(axis, True))
        if self.at is None:
            return y.exp() * self.way, abs(inner)
        unit = self._unit(inner)
        return self.at - (-y).exp() * (unit * self.way), unit / abs(self.at - inner)

    def inverse(self, x: Function, inner: fmpq) -> Function:
        """y in terms of the old variable."""
        if self.at is None:
            return (x * self.way).log()
        return constant(self._unit(inner)).log() - ((self.at - x) * self.way).log()

    def _unit(self, inner: fmpq) -> fmpq:
        return max(fmpq(1), 2 * abs(self.at - inner))


class Scales:
    """The exact part of the work, which is the same however far the piece reaches."""

    def __init__(self, axis: int, spend: Callable[[int], None]) -> None:
        self.axis, self._spend = axis, spend
        self.varies = cache(self._varies)
        self.times = cache(Function.__mul__)
        self.over = cache(Function.__truediv__)
        self.slope = cache(self._slope)
        self.rises = cache(self._rises)
        self.value = cache(self._value)
        self.product = cache(self._product)
        self.merged = cache(self._merged)

    def _varies(self, atom: Atom) -> bool:
        return isinstance(atom, Variable) or bool(atom.inner().axes())

    def exact(self, f: Function) -> Terms:
        """A function whose monomials are scales times constants."""
        terms = []
        for monomial, c in f.terms.items():
            scale = frozenset(power for power in monomial if self.varies(power[0]))
            if not all(atom.positive for atom, _ in scale):
                raise NoExpansion
            terms.append((Function({scale: fmpq(1)}), Function({monomial - scale: c})))
        return self.merged(tuple(terms))

    def _merged(self, terms: Terms) -> Terms:
        by_scale: dict[Function, list[Function]] = {}
        for scale, c in terms:
            by_scale.setdefault(scale, []).append(c)
        sums = ((scale, total(parts)) for scale, parts in by_scale.items())
        return tuple((scale, c) for scale, c in sums if not c.is_zero())

    def _product(self, a: Terms, b: Terms) -> Terms:
        self._spend(prod(sum(len(c.terms) for _, c in terms) for terms in (a, b)))
        return self._merged(tuple((self.times(m, n), c * d) for m, c in a for n, d in b))

    def _value(self, c: Function) -> arb:
        return sum(summands(c, []), arb(0))

    def _slope(self, scale: Function) -> Terms:
        """The derivative of its logarithm."""
        return self.exact(scale.log().derivative(self.axis))

    def _rises(self, scale: Function) -> bool:
        """Whether it does so in the end."""
        return scale != UNITY and self.sign(self.slope(scale)) > 0

    def largest(self, scales: Iterable[Function]) -> Function:
        return reduce(lambda m, n: n if self.rises(self.over(n, m)) else m, scales)

    def leading(self, terms: Terms) -> tuple[Function, Function]:
        scale = self.largest(scale for scale, _ in terms)
        return scale, dict(terms)[scale]

    def sign(self, terms: Terms) -> int:
        """That of the leading coefficient."""
        value = self.value(self.leading(terms)[1]) if terms else arb(0)
        if not (value > 0 or value < 0):
            raise NoExpansion
        return 1 if value > 0 else -1


class Expander:
    """Takes ``order`` terms of each series, for y from ``start`` on.

    Without a start the errors have their scales but no bounds, which is enough for a first look.
    """

    def __init__(self, scales: Scales, order: int, start: arb | None) -> None:
        self._scales, self._order, self._start = scales, order, start
        self.of = cache(self._of)
        self._bound = cache(self._bound_of)
        self._raised = cache(self._raised_atom)

    def shows(self, a: Expansion, sign: int) -> bool:
        """Whether the leading term outweighs all the rest, with room to spare."""
        scale, c = self._scales.leading(a.terms)
        low, high = self._range(Expansion(a.terms, [(m, 2 * r) for m, r in a.errors]), scale)
        return bool((low if sign > 0 else -high) > abs(self._scales.value(c)) * (1 - _MARGIN))

    def _bound_of(self, scale: Function) -> arb:
        """The greatest value of a scale that falls, which is its first."""
        if scale == UNITY or self._start is None:
            return arb(int(scale == UNITY))
        slope = self._scales.slope(scale)
        if self._scales.rises(scale) or not self.shows(Expansion(slope, []), -1):
            raise TooFar
        if not (value := Taylor(self._start, 0).of(scale)[0]).is_finite():
            raise TooFar
        return value.abs_upper()

    def _range(self, a: Expansion, scale: Function) -> tuple[arb, arb]:
        """Bounds on the function over a scale."""
        over, low, high = self._scales.over, arb(0), arb(0)
        for own, c in a.terms:
            extreme = self._scales.value(c) * self._bound(over(own, scale))
            low += extreme if own == scale else extreme.min(0)
            high += extreme if own == scale else extreme.max(0)
        radius = sum((r * self._bound(over(own, scale)) for own, r in a.errors), arb(0))
        return (low - radius).lower(), (high + radius).upper()

    def _size(self, c: Function) -> arb:
        return self._scales.value(c).abs_upper()

    def _tidied(self, terms: Terms, errors: Errors) -> Expansion:
        """With one error, which takes in every term that does not exceed it."""
        if not errors:
            return Expansion(terms, [])
        scales = self._scales
        scale = scales.largest(own for own, _ in errors)
        kept = tuple(term for term in terms if scales.rises(scales.over(term[0], scale)))
        above = dict(kept)
        small = [*errors, *((own, self._size(c)) for own, c in terms if own not in above)]
        radius = sum((r * self._bound(scales.over(own, scale)) for own, r in small), arb(0))
        return Expansion(kept, [(scale, radius.upper())])

    def _sum(self, parts: Sequence[Expansion]) -> Expansion:
        terms = self._scales.merged(tuple(term for part in parts for term in part.terms))
        return self._tidied(terms, [error for part in parts for error in part.errors])

    def _product(self, a: Expansion, b: Expansion) -> Expansion:
        times = self._scales.times
        errors = [(times(m, n), r * s) for m, r in a.errors for n, s in b.errors]
        for x, y in ((a, b), (b, a)):
            errors += [(times(m, n), r * self._size(c)) for m, r in x.errors for n, c in y.terms]
        return self._tidied(self._scales.product(a.terms, b.terms), errors)

    def _exact(self, f: Function) -> Expansion:
        return Expansion(self._scales.exact(f), [])

    def _series(self, z: Expansion, coefficients: Sequence[fmpq], growth: fmpq) -> Expansion:
        """From the last coefficient on, none is more than ``growth`` times the one before."""
        if any(self._scales.rises(scale) for scale, _ in z.errors):
            raise TooFar
        low, high = self._range(z, UNITY)
        ratio = high.max(-low) * growth
        if self._start is not None and not ratio < _MARGIN**8:
            raise TooFar
        result = Expansion((), [(UNITY, (abs(coefficients[-1]) / (1 - ratio)).abs_upper())])
        for c in reversed(coefficients[:-1]):
            result = self._sum([self._product(result, z), self._exact(constant(c))])
        return result

    def _exp(self, a: Expansion) -> Expansion:
        small = tuple(x for x in a.terms if self._scales.rises(self._scales.over(UNITY, x[0])))
        large = total(scale * c for scale, c in a.terms if (scale, c) not in small)
        coefficients = [fmpq(1, factorial(k)) for k in range(self._order + 1)]
        series = self._series(Expansion(small, a.errors), coefficients, fmpq(1))
        return self._product(self._exact(large.exp()), series)

    def _factored(self, f: Function) -> tuple[Function, Function, Expansion]:
        """A scale m, a constant c and a small z, for f = c m (1 + z)."""
        a = self.of(f)
        if not a.terms:
            raise TooFar
        if self._scales.sign(a.terms) < 0:
            raise NoExpansion
        scale, c = self._scales.leading(a.terms)
        rest, c = tuple(term for term in a.terms if term[0] != scale), c.simplest()
        return scale, c, self._product(Expansion(rest, a.errors), self._exact(c**-1 / scale))

    def _raised_atom(self, atom: Atom, e: Exponent) -> Expansion:
        """A power of a base, or a logarithm itself."""
        scale, c, z = self._factored(atom.inner())
        if isinstance(atom, Log):
            coefficients = [fmpq(0), *(fmpq(-((-1) ** k), k) for k in range(1, self._order + 1))]
            series = self._series(z, coefficients, fmpq(1))
            return self._sum([self._exact(c.log() + scale.log()), series])
        power, coefficients = fmpq(e.numerator, e.denominator), [fmpq(1)]
        for k in range(self._order):
            coefficients.append(coefficients[-1] * (power - k) / (k + 1))
        series = self._series(z, coefficients, 1 + abs(power) / (self._order + 1))
        return self._product(self._exact(c**e * scale**e), series)

    def _term(self, monomial: Monomial, c: fmpq) -> Expansion:
        kept, factors, exponent = [], [], constant(0)
        for atom, e in monomial:
            if isinstance(atom, Variable) or not self._scales.varies(atom):
                kept.append((atom, e))
            elif isinstance(atom, Exp):
                exponent += atom.inner() * e
            elif isinstance(atom, Base):
                factors.append(self._raised(atom, e))
            else:
                factors += [self._raised(atom, 1)] * int(e)
        if exponent.terms:
            factors.append(self._exp(self.of(exponent)))
        # The bounds depend on the order of the products, so that is fixed: see the checker.
        factors.sort(key=lambda factor: sum((r for _, r in factor.errors), arb(0)))
        whole = reduce(self._product, factors) if factors else self._exact(UNITY)
        return self._product(whole, self._exact(Function({frozenset(kept): c})))

    def _of(self, f: Function) -> Expansion:
        return self._sum([self._term(monomial, c) for monomial, c in f.terms.items()])
