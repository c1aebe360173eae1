"""Polynomials in several variables: small helpers, and their form in a certificate."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

Written = str | list[list[str | int]]
"""A polynomial in a certificate: a number as text, or [coefficient, exponent, ...] terms."""


def ring(variables: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", variables), "lex")


def axes(polynomial: fmpq_mpoly) -> list[int]:
    """The variables that occur."""
    return [axis for axis, degree in enumerate(polynomial.degrees()) if degree > 0]


def constant_value(polynomial: fmpq_mpoly) -> fmpq:
    return fmpq(0) if polynomial.is_zero() else polynomial.coeffs()[0]


def value_at(polynomial: fmpq_mpoly, point: Sequence[fmpq]) -> fmpq:
    return polynomial(*point) if point else constant_value(polynomial)


def replaced(polynomial: fmpq_mpoly, axis: int, value: fmpq_mpoly) -> fmpq_mpoly:
    """The polynomial with ``value`` in place of one variable."""
    images = list(polynomial.context().gens())
    images[axis] = value
    return polynomial.compose(*images)


def lowered(polynomial: fmpq_mpoly, axis: int) -> fmpq_poly:
    """A polynomial in which only ``axis`` occurs, as a polynomial in one variable."""
    coefficients = [fmpq(0)] * (int(polynomial.degrees()[axis]) + 1)
    for exponents, coefficient in polynomial.terms():
        coefficients[exponents[axis]] = coefficient
    return fmpq_poly(coefficients)


def lifted(polynomial: fmpq_poly | fmpz_poly, axis: int, context: fmpq_mpoly_ctx) -> fmpq_mpoly:
    """The inverse of ``lowered``."""
    before, after = (0,) * axis, (0,) * (context.nvars() - axis - 1)
    terms = enumerate(polynomial.coeffs())
    return context.from_dict({(*before, power, *after): c for power, c in terms if c})


def on_line(polynomial: fmpq_mpoly, point: Sequence[fmpq], axis: int) -> fmpq_poly:
    """The polynomial along one axis through ``point``."""
    others = {i: x for i, x in enumerate(point) if i != axis}
    return lowered(polynomial.subs(others) if others else polynomial, axis)


def in_factors(f: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    """A constant and powers of factors, which are irreducible unless that would take too long."""

    def hard(g: fmpq_mpoly) -> bool:
        return sum(degree > 40 for degree in g.degrees()) > 1

    if not hard(f):
        return f.factor()
    monomial = f.term_content()
    rest, powers = f / monomial, monomial.factor()[1]
    # A polynomial in x^400 and y^625 may have a low degree in those.
    steps = [gcd(*map(int, exponents)) or 1 for exponents in zip(*rest.monoms(), strict=True)]
    if hard(small := rest.deflate(steps)):
        powers.append((rest, 1))
    else:
        powers += [(g.inflate(steps), power) for g, power in small.factor()[1]]
    leading = prod(g.leading_coefficient() ** power for g, power in powers)
    return f.leading_coefficient() / leading, powers


def written(polynomial: fmpq_mpoly, skip: int = 0) -> Written:
    """The polynomial as JSON.

    The exponents of the first ``skip`` variables, which do not occur, are left out.
    """
    if polynomial.is_constant():
        return str(constant_value(polynomial))
    return [[str(c), *map(int, exponents[skip:])] for exponents, c in polynomial.terms()]


def read(data: Written, context: fmpq_mpoly_ctx) -> fmpq_mpoly:
    """The inverse of ``written``."""
    if isinstance(data, str):
        return context.constant(fmpq(data))
    return context.from_dict({tuple(term[1:]): fmpq(term[0]) for term in data})
