"""Integrals of reliability polynomials over (0, 1), with or without parameters."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import comb
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_poly

from symsig._exact import to_expression, to_fmpq, to_rational
from symsig.guards.limits import require
from symsig.signs.bernstein import from_bernstein
from symsig.signs.polynomials import lifted, ring

Curve: TypeAlias = fmpq_poly | fmpq_mpoly
"""A polynomial in p, and in the parameters if there are any."""


class Curves:
    """The reliability polynomials ``h`` of some signatures, in one FLINT ring with ``p``.

    Curvething in an entry that is not rational, be it a symbol or a square root, is one more
    variable of the ring.
    """

    def __init__(self, signatures: Sequence[Sequence[sp.Expr]]) -> None:
        others = list(dict.fromkeys(x for s in signatures for x in s if not x.is_Rational))
        self._unknowns: tuple[sp.Expr, ...] = ()
        self.h: list[Curve]
        self.p: Curve
        others = [x for x in others if not sp.expand(x).is_Rational]
        if not others:
            self.p = fmpq_poly([0, 1])
            self.h = [polynomial_of([to_fmpq(sp.expand(x)) for x in s]) for s in signatures]
            return
        polynomials, options = sp.parallel_poly_from_expr(others, domain=sp.QQ)
        self._unknowns = tuple(options.gens)
        context = ring(1 + len(self._unknowns))
        known = {
            x: context.from_dict({(0, *powers): to_fmpq(c) for powers, c in f.terms()})
            for x, f in zip(others, polynomials, strict=True)
        }
        self.p = context.gen(0)
        self.h = [
            sum(
                (known[x] if x in known else to_fmpq(sp.expand(x)))
                * lifted(order_statistic(j, len(s)), 0, context)
                for j, x in enumerate(s, 1)
            )
            for s in signatures
        ]

    def times(self, f: Curve, g: Curve) -> Curve:
        """The product, within the limit on terms."""
        if self._unknowns:
            advice = "Give values to some of the parameters"
            require("terms", max(len(f), len(g)), "A polynomial has {} terms", advice)
        return f * g

    def derivative(self, f: Curve) -> Curve:
        return f.derivative(0) if self._unknowns else f.derivative()

    def integral(self, f: Curve) -> Curve:
        """From 0 to p."""
        return f.integral(0) if self._unknowns else f.integral()

    def area(self, f: Curve) -> fmpq | fmpq_mpoly:
        """The integral from 0 to 1, still in FLINT."""
        whole = self.integral(f)
        return whole.subs({0: 1}) if self._unknowns else whole(1)

    def expression(self, area: fmpq | fmpq_mpoly) -> sp.Expr:
        if not self._unknowns:
            return to_rational(area)
        return tidy(to_expression(area, sp.S.One, *self._unknowns))


def tidy(value: sp.Expr) -> sp.Expr:
    """A polynomial expanded, and a rational function in lowest terms."""
    return sp.expand(value) if value.is_polynomial() else sp.cancel(value)


def polynomial_of(entries: Sequence[fmpq]) -> fmpq_poly:
    """h(p) for these entries: their tail is its Bernstein form."""
    return from_bernstein([fmpq(0), *accumulate(reversed(entries))])


def order_statistic(j: int, m: int) -> fmpq_poly:
    """P(the j-th of m components to fail still works), as a polynomial in p."""
    return polynomial_of([fmpq(int(k == j)) for k in range(1, m + 1)])


def ordered_entries(entries: Sequence[sp.Expr], i: int, n: int) -> list[sp.Expr]:
    """The signature of the i-th of n such systems to fail."""
    m, curves = len(entries), Curves([entries])
    require("degree", m * n, "The integrand has degree {}")
    (h,) = curves.h
    if all(x.is_Rational for x in entries):
        weight = (1 - h) ** (i - 1) * h ** (n - i)
    else:
        weight = curves.p**0
        for factor in [1 - h] * (i - 1) + [h] * (n - i):
            weight = curves.times(weight, factor)
    # The integrals against p^(m-j) (1 - p)^(j-1) are repeated differences of the moments.
    row = [curves.area(weight * curves.p**k) for k in range(m)]
    found = []
    for j, entry in enumerate(entries):
        ways = n * comb(n - 1, i - 1) * m * comb(m - 1, j)
        found.append(tidy(entry * curves.expression(row[-1] * ways)))
        row = [a - b for a, b in pairwise(row)]
    return found
