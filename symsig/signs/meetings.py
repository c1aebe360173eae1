"""The values of y at which a root of f(x, y) in x reaches 0 or 1, or meets another between them.

At a high degree in x, the polynomial in y for the meetings is too large to form. So y is eliminated
instead, which is cheap, and each meeting is held as a rational function of the x where it happens.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count

from flint import arb, arb_poly, ctx, fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly

from symsig.signs import cylinders
from symsig.signs.polynomials import lifted, lowered, ring
from symsig.signs.roots import UNIT, Range, Root, isolate, square_free, variations

_SMALL = 32
"""Up to this product of its degrees, x is eliminated from a polynomial."""


class Meeting:
    """The irrational number top(x) / bottom(x), at the root x of an irreducible polynomial."""

    def __init__(self, top: fmpz_poly, bottom: fmpz_poly, x: Root) -> None:
        self.top, self.bottom, self.x = top, bottom, x
        self._narrow, self._ball = x.within(fmpq(1, 2**24)), arb("nan")
        self.near = self._narrow.high if self._narrow.low == 0 else self._narrow.low
        """A short rational near x."""

    def ball(self, bits: int) -> arb:
        """With at least this relative accuracy."""
        size = max(f.height_bits() + f.degree() for f in (self.top, self.bottom, self.x.polynomial))
        while not (self._ball.is_finite() and self._ball.rel_accuracy_bits() >= bits):
            width = self._narrow.high - self._narrow.low
            with ctx.workprec(4 * width.q.bit_length() + 2 * size + bits):
                x = self._narrow = _newton(self._narrow)
                top, bottom = (_values(f, x) for f in (self.top, self.bottom))
                self._ball = top / bottom
        return self._ball

    def enclosure(self, bits: int) -> Range:
        mantissa, exponent = self.ball(bits + 4).mid().man_exp()
        spare = max(0, mantissa.bit_length() - bits - 1)
        middle = fmpq(mantissa >> spare) * fmpq(2) ** (exponent + spare)
        margin = fmpq(2) ** (mantissa.bit_length() + exponent + 1 - bits)
        return Range(middle - margin, middle + margin, True, True)

    def polynomial(self) -> fmpz_poly:
        """One in y, of which it is a root."""
        plane = ring(2)
        own, top, bottom = (lifted(f, 0, plane) for f in (self.x.polynomial, self.top, self.bottom))
        return lowered(own.resultant(bottom * plane.gen(1) - top, 0), 1).numer()

    def as_root(self) -> Root:
        own = square_free(self.polynomial())
        for bits in count(40, 40):
            around = self.enclosure(bits)
            if variations(own, around) == 1:
                break
        return Root(own, around.low, around.high)


def _values(f: fmpz_poly, x: Root) -> arb:
    """A ball for f on the root's interval, by the mean value theorem, as terms cancel heavily."""
    whole = arb(x.low).union(arb(x.high))
    return arb_poly(f)(arb(x.low)) + arb_poly(f.derivative())(whole) * (whole - arb(x.low))


def _newton(x: Root) -> Root:
    """The same root in a narrower interval: by Newton's step if signs confirm it, or else half."""
    f, width = arb_poly(x.polynomial), x.high - x.low
    middle = arb((x.low + x.high) / 2)
    guess = middle - f(middle) / f.derivative()(middle)
    if guess.is_finite() and width > 0:
        unit = fmpq(1, 2 ** (3 * (1 / width).floor().bit_length() // 2))
        steps = (guess / unit).mid().floor().unique_fmpz()
        low, high = unit * (steps - 1), unit * (steps + 2)
        if x.low < low and high < x.high and f(arb(low)) * f(arb(high)) < 0:
            return Root(x.polynomial, low, high)
    return x.halved()


def critical_values(f: fmpq_mpoly) -> Iterator[fmpz_poly | Meeting]:
    """Polynomials in y and single values, between which the sign on (0, 1) keeps its pattern."""
    if f.degrees()[0] * f.degrees()[1] <= _SMALL or f.degrees()[1] > 4:
        yield cylinders.critical(f, 0, 1, UNIT)
        return
    moving = []
    for factor, power in f.factor()[1]:
        if factor.degrees()[0] == 0:
            yield lowered(factor, 1).numer()
        elif power % 2:
            moving.append(factor)
            yield from (lowered(factor.subs({0: end}), 1).numer() for end in UNIT[:2])
            yield from _meetings(factor, factor.derivative(0))
    for pair in combinations(moving, 2):
        yield from _meetings(*pair)


def _meetings(f: fmpq_mpoly, g: fmpq_mpoly) -> Iterator[fmpz_poly | Meeting]:
    """The y at which two coprime polynomials have a common root x in (0, 1), and maybe others."""
    if f.degrees()[1] == g.degrees()[1] == 0:
        return
    line = _linear_combination(f, g)
    top, bottom = -lowered(line.subs({1: 0}), 0), lowered(line.derivative(1), 0)
    scale = top.denom() * bottom.denom()
    top, bottom = (top * scale).numer(), (bottom * scale).numer()
    for factor, _ in lowered(f.resultant(g, 1), 0).numer().factor()[1]:
        roots = isolate(factor, UNIT)[0]
        if not roots:
            continue
        no_top, no_bottom = (h.gcd(factor).degree() > 0 for h in (top, bottom))
        if no_top and no_bottom:  # The line says nothing here.
            own = lifted(factor, 0, ring(2))
            yield from (lowered(own.resultant(h, 0), 1).numer() for h in (f, g))
        elif not no_bottom:
            if (value := _rational(top, bottom, factor)) is not None:
                yield fmpz_poly([-value.p, value.q])
            else:
                kept = len(roots) // 2 if _is_mirrored(top, bottom, factor) else len(roots)
                yield from (Meeting(top, bottom, root) for root in roots[:kept])


def _rational(top: fmpz_poly, bottom: fmpz_poly, modulus: fmpz_poly) -> fmpq | None:
    """top / bottom at the roots of an irreducible polynomial, if that is rational."""
    a, b = (fmpq_poly(f) % modulus for f in (top, bottom))
    value = a.leading_coefficient() / b.leading_coefficient()
    return value if a == value * b else None


def _is_mirrored(top: fmpz_poly, bottom: fmpz_poly, modulus: fmpz_poly) -> bool:
    """Whether the roots pair off as x and 1 - x with one value, as for a system and its dual."""
    mirror = fmpz_poly([1, -1])
    gap = fmpq_poly(top(mirror) * bottom - top * bottom(mirror))
    return bool(modulus(mirror) == modulus and (gap % modulus).is_zero())


def _linear_combination(f: fmpq_mpoly, g: fmpq_mpoly) -> fmpq_mpoly:
    """One of degree 1 in y, by Euclid's algorithm; or 0, if that skips the degree."""
    y = f.context().gen(1)

    def leading(h: fmpq_mpoly) -> fmpq_mpoly:
        return h // y ** h.degrees()[1]

    while True:
        f, g = sorted((f, g), key=lambda h: h.degrees()[1], reverse=True)
        high, low = f.degrees()[1], g.degrees()[1]
        if 1 in (high, low):
            return g if low == 1 else f
        if low < 1:
            return 0 * f
        f = f * leading(g) - g * leading(f) * y ** (high - low)
