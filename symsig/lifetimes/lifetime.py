"""Survival, density, hazard and mean of a system, from its reliability function."""

from __future__ import annotations

from itertools import pairwise
from math import comb
from typing import NamedTuple

import sympy as sp

from symsig._exact import NotRational, to_expression, to_polynomial, to_rational
from symsig.lifetimes.functions import guarded
from symsig.lifetimes.laws import TIME, Law, time_symbol
from symsig.lifetimes.quadrature import MeanIntegral


class Lifetime(NamedTuple):
    """P(T > t) is ``reliability`` with each symbol of ``laws`` replaced by its survival."""

    reliability: sp.Expr
    laws: dict[sp.Symbol, Law]
    slope: sp.Expr | None = None
    """With one law, the derivative of ``reliability``, if it has a better form than SymPy's."""

    def _inside(self, function: sp.Expr) -> sp.Expr:
        return function.xreplace({p: law.survival for p, law in self.laws.items()})

    def _at(self, function: sp.Expr, t: sp.Expr) -> sp.Expr:
        return function.xreplace(
            {p: law.piecewise(law.survival, 1, 0, t) for p, law in self.laws.items()}
        )

    def survival(self, t: sp.Expr) -> sp.Expr:
        law, *others = self.laws.values()
        if others:
            return self._at(self.reliability, t)
        return law.piecewise(self._inside(self.reliability), 1, 0, t)

    def density(self, t: sp.Expr) -> sp.Expr:
        terms = []
        for p, law in self.laws.items():
            slope = self.reliability.diff(p) if self.slope is None else self.slope
            own = -law.survival.diff(TIME)
            if len(self.laws) == 1:
                return law.piecewise(self._inside(slope) * own, 0, 0, t)
            terms.append(self._at(slope, t) * law.piecewise(own, 0, 0, t))
        return sp.Add(*terms)

    def hazard(self, t: sp.Expr) -> sp.Expr:
        (p, law), *others = self.laws.items()
        if others:
            return self.density(t) / self.survival(t)
        if self.slope is None:
            ratio = elasticity(self.reliability, p)
        else:
            ratio = p * self.slope / self.reliability
        return law.piecewise(self._inside(ratio) * law.hazard(), 0, sp.nan, t)

    def closed_mean(self) -> sp.Expr | None:
        """The mean for Weibull laws of one shape, or for uniform laws."""
        weibulls = [law.weibull() for law in self.laws.values()]
        forms = [form for form in weibulls if form is not None]
        if len(forms) < len(weibulls) or len({shape for _, shape in forms}) > 1:
            return self._uniform_mean()
        try:
            polynomial = to_polynomial(self.reliability, list(self.laws))
            terms = [(powers, to_rational(c)) for powers, c in polynomial.terms()]
        except NotRational:
            if not self.reliability.is_polynomial(*self.laws):
                return None
            terms = sp.Poly(self.reliability, *self.laws).terms()
        shape, rates = forms[0][1], [rate for rate, _ in forms]
        common = rates[0] if len(rates) == 1 else sp.S.One
        total = sp.Add(
            *(
                c
                * sp.Add(*(int(e) * r / common for e, r in zip(powers, rates, strict=True)))
                ** (-1 / shape)
                for powers, c in terms
            )
        )
        return (
            guarded(total)
            * sp.powdenest(common ** (-1 / shape), force=True)
            * sp.gamma(1 + 1 / shape)
        )

    def _uniform_mean(self) -> sp.Expr | None:
        laws = self.laws.values()
        if not all(law.end != sp.oo and law.survival.is_polynomial(TIME) for law in laws):
            return None
        if not self.reliability.is_polynomial(*self.laws):
            return None
        (p, law), *others = self.laws.items()
        if not others and sp.degree(law.survival, TIME) == 1:
            area = sp.Poly(self.reliability, p).integrate().eval(1)
            return law.start + (law.end - law.start) * area
        ends = {sp.S.Zero, *(x for law in laws for x in (law.start, law.end))}
        if not all(x.is_number for x in ends):
            return None
        total = sp.S.Zero
        for a, b in pairwise(sorted(ends)):
            values = {
                p: 1 if b <= law.start else 0 if a >= law.end else law.survival
                for p, law in self.laws.items()
            }
            area = sp.Poly(self.reliability.xreplace(values), TIME).integrate()
            total += area.eval(b) - area.eval(a)
        return total

    def mean_integral(self) -> sp.Expr:
        t = time_symbol(law.survival for law in self.laws.values())
        law, *others = self.laws.values()
        if others:
            return MeanIntegral(self.survival(t), (t, 0, sp.oo))
        start = law.start or 0
        return start + MeanIntegral(
            self._inside(self.reliability).subs(TIME, t), (t, start, law.end)
        )


def elasticity(h: sp.Expr, p: sp.Symbol) -> sp.Expr:
    """p h'(p) / h(p), with the common powers of p cancelled so that it is defined at 0."""
    try:
        polynomial = to_polynomial(h, [p])
    except NotRational:
        return p * h.diff(p) / h
    x = polynomial.context().gen(0)
    lowest = x ** min(power for (power,) in polynomial.monoms())
    return to_expression(x * polynomial.derivative(0) / lowest, p) / to_expression(
        polynomial / lowest, p
    )


def by_order_statistics(tail: tuple[sp.Expr, ...], p: sp.Symbol, law: Law) -> Lifetime:
    """With h and h' as sums over the number of failed components, in which nothing cancels."""
    n, h, slope = len(tail), [], []
    for j, (weight, later) in enumerate(pairwise((*tail, 0))):
        ways, failed = comb(n, j), (1 - p) ** j
        h.append(sp.Mul(weight * ways, failed, p ** (n - j)))
        slope.append(sp.Mul((weight - later) * (n - j) * ways, failed, p ** (n - j - 1)))
    return Lifetime(sp.Add(*h), {p: law}, sp.Add(*slope))
