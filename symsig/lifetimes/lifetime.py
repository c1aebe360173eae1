"""Survival, density, hazard and mean of a system, from its reliability function."""

from __future__ import annotations

from itertools import pairwise
from math import comb
from typing import NamedTuple

import sympy as sp

from symsig._exact import NotRational, to_expression, to_polynomial, to_rational
from symsig.lifetimes.functions import guarded
from symsig.lifetimes.laws import TIME, ComponentLaw, time_symbol
from symsig.lifetimes.powers import derivative, power, substituted
from symsig.lifetimes.quadrature import MeanIntegral


class Lifetime(NamedTuple):
    """P(T > t) is ``reliability`` with each symbol of ``laws`` replaced by its survival."""

    reliability: sp.Expr
    laws: dict[sp.Symbol, ComponentLaw]
    slope: sp.Expr | None = None
    """With one law, the derivative of ``reliability``, if it has a better form than SymPy's."""

    def _inside(self, function: sp.Expr) -> sp.Expr:
        return _put(function, {p: law.survival for p, law in self.laws.items()})

    def _at(self, function: sp.Expr, t: sp.Expr) -> sp.Expr:
        return _put(function, {p: law.at(t) for p, law in self.laws.items()})

    def survival(self, t: sp.Expr) -> sp.Expr:
        law, *others = self.laws.values()
        if others:
            return self._at(self.reliability, t)
        if t.is_number and law.at(t) == 0:  # Under a copula, the formula may be 0/0 there.
            return sp.S.Zero
        return law.piecewise(self._inside(self.reliability), 1, 0, t)

    def density(self, t: sp.Expr) -> sp.Expr:
        terms = []
        for p, law in self.laws.items():
            slope = derivative(self.reliability, p) if self.slope is None else self.slope
            own = law.density()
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
        if len(forms) < len(weibulls) or len({form.shape for form in forms}) > 1:
            return self._uniform_mean()
        try:
            polynomial = to_polynomial(self.reliability, list(self.laws))
            terms = [(powers, to_rational(c)) for powers, c in polynomial.terms()]
        except NotRational:
            if not self.reliability.is_polynomial(*self.laws):
                return None
            terms = sp.Poly(self.reliability, *self.laws).terms()
        if len(forms) == 1:
            (rate, scale, shape), rates = forms[0], [sp.S.One]
            (law,) = self.laws.values()
            unit = scale * law.simplified(lambda x: power(x, -1 / shape), rate)
        else:
            shape, unit = forms[0].shape, sp.S.One
            rates = [form.rate * power(1 / form.scale, shape) for form in forms]
        total = sp.Add(
            *(
                c
                * power(
                    sp.Add(*(int(e) * r for e, r in zip(powers, rates, strict=True))), -1 / shape
                )
                for powers, c in terms
            )
        )
        return guarded(total) * unit * sp.gamma(1 + 1 / shape)

    def _uniform_mean(self) -> sp.Expr | None:
        laws = self.laws.values()
        if not all(law.end != sp.oo and law.survival.is_polynomial(TIME) for law in laws):
            return None
        if not self.reliability.is_polynomial(*self.laws):
            return None
        (p, law), *others = self.laws.items()
        if not others and sp.degree(law.survival, TIME) == 1:
            area = sp.Poly(self.reliability, p).integrate().eval(1)
            return law.first + (law.end - law.first) * area
        ends = {sp.S.Zero, *(x for law in laws for x in (law.first, law.end))}
        if not all(x.is_number for x in ends):
            return None
        total = sp.S.Zero
        for a, b in pairwise(sorted(ends)):
            values = {
                p: 1 if b <= law.first else 0 if a >= law.end else law.survival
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
        inside = substituted(self._inside(self.reliability), {TIME: t})
        return law.first + MeanIntegral(inside, (t, law.first, law.end))


def _put(function: sp.Expr, values: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    """A function of the components' reliabilities, at these."""
    fractional = any(not part.exp.is_Integer for part in function.atoms(sp.Pow))
    return substituted(function, values) if fractional else function.xreplace(values)


def elasticity(h: sp.Expr, p: sp.Symbol) -> sp.Expr:
    """p h'(p) / h(p), with the common powers of p cancelled so that it is defined at 0."""
    try:
        polynomial = to_polynomial(h, [p])
    except NotRational:
        return p * derivative(h, p) / h
    x = polynomial.context().gen(0)
    lowest = x ** min(power for (power,) in polynomial.monoms())
    return to_expression(x * polynomial.derivative(0) / lowest, p) / to_expression(
        polynomial / lowest, p
    )


def by_order_statistics(tail: tuple[sp.Expr, ...], p: sp.Symbol, law: ComponentLaw) -> Lifetime:
    """With h and h' as sums over the number of failed components, in which nothing cancels."""
    n, h, slope = len(tail), [], []
    for j, (weight, later) in enumerate(pairwise((*tail, 0))):
        ways, failed = comb(n, j), (1 - p) ** j
        h.append(sp.Mul(weight * ways, failed, p ** (n - j)))
        slope.append(sp.Mul((weight - later) * (n - j) * ways, failed, p ** (n - j - 1)))
    return Lifetime(sp.Add(*h), {p: law}, sp.Add(*slope))
