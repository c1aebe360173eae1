"""The sign of a polynomial in one variable on an interval. This always decides."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from symsig.signs.roots import Range, Root, isolate, sign_pattern

_FACTOR_FULLY = 40
"""Up to this degree a proof uses irreducible factors, which read best."""
_SIMPLE = 45
"""So many simple points are tried as a witness: in (0, 1), all with a denominator up to 12."""


class Factor(NamedTuple):
    """A factor that is positive inside the interval, as its coefficients between the
    breakpoints show; or, with no ``breakpoints``, a factor with an even power."""

    polynomial: fmpz_poly
    power: int
    breakpoints: list[fmpq] | None


class Product(NamedTuple):
    """A polynomial as a non-negative constant times factors that are not negative."""

    constant: fmpq
    factors: list[Factor]


def decide(polynomial: fmpq_poly, where: Range, strict: bool) -> Product | fmpq | Root:
    """A proof that the polynomial is positive (or not negative), or a point where it is not."""
    whole = polynomial.numer()
    if whole.is_zero():
        return where.middle() if strict else Product(fmpq(0), [])

    def negative(x: fmpq) -> bool:
        return where.holds(x) and whole(x) < 0

    quick = [*islice(where.simple_points(), 3), *where.included_ends()]
    typical = next(x for x in where.simple_points() if whole(x) != 0)
    for x in [*quick, typical]:
        if negative(x):
            return x
    factors, touching = [], []
    constant = polynomial.leading_coefficient()
    for factor, power, settled in _factors(whole, where):
        if factor(typical) < 0:
            factor = -factor
        constant /= factor.leading_coefficient() ** power
        roots, breakpoints = ([], []) if settled else isolate(factor, where)
        if roots and power % 2:
            simple = filter(negative, islice(where.simple_points(), _SIMPLE))
            found = [*islice(simple, 1), _simplest(_beside(roots[0], negative), negative)]
            return min(found, key=lambda x: x.height_bits())
        touching += roots
        factors.append(Factor(factor, power, None if roots else breakpoints))
    if strict:
        zeros = [x for x in quick if whole(x) == 0]
        if zeros:
            return zeros[0]
        if touching:
            exact = [root.minimal() for root in touching]
            return next((root.low for root in exact if root.low == root.high), exact[0])
    return Product(constant, factors)


def _factors(polynomial: fmpz_poly, where: Range) -> list[tuple[fmpz_poly, int, bool]]:
    """(factor, power, whether its coefficients already have one sign), the ends' first."""
    found = []
    for end in (where.low, where.high):
        if end is not None and polynomial(end) == 0:
            line = fmpz_poly([-end.p, end.q])
            moved = fmpq_poly(polynomial)(fmpq_poly([end, 1])) if end else polynomial
            power = next(i for i in range(moved.length()) if moved[i])
            polynomial = polynomial // line**power
            found.append((line, power, True))
    if polynomial.degree() <= _FACTOR_FULLY:
        rest = sorted(polynomial.factor()[1], key=lambda f: (f[0].degree(), f[0].coeffs()))
    elif where[:2] != (None, None) and len(set(sign_pattern(polynomial, where))) == 1:
        return [*found, (polynomial // polynomial.content(), 1, True)]
    else:
        rest = polynomial.factor_squarefree()[1]
    return found + [(factor, power, False) for factor, power in rest]


def _beside(root: Root, negative: Callable[[fmpq], bool]) -> fmpq:
    """A negative point next to a root at which the sign changes."""
    step = fmpq(1)
    while True:
        gap = step if root.low == root.high else 0
        for x in (root.low - gap, root.high + gap):
            if negative(x):
                return x
        root, step = root.halved(), step / 2


def _simplest(x: fmpq, negative: Callable[[fmpq], bool]) -> fmpq:
    """The simplest fraction in the negative stretch about ``x``, by its continued fraction."""
    (p0, q0), (p1, q1), rest = (0, 1), (1, 0), x
    while True:
        whole = rest.floor()
        if negative(fmpq(whole * p1 + p0, whole * q1 + q0)):
            # The fractions on the way to this convergent approach it from one side.
            low, high = 0, whole
            while high - low > 1:
                middle = (low + high) // 2
                inside = negative(fmpq(middle * p1 + p0, middle * q1 + q0))
                low, high = (low, middle) if inside else (middle, high)
            return fmpq(high * p1 + p0, high * q1 + q0)
        (p0, q0), (p1, q1) = (p1, q1), (whole * p1 + p0, whole * q1 + q0)
        rest = 1 / (rest - whole)
