"""Survival, density and hazard of a system, from its reliability function."""

from __future__ import annotations

from itertools import pairwise
from math import comb
from typing import NamedTuple

import sympy as sp

from symsig._exact import NotRational, to_expression, to_polynomial
from symsig.lifetimes.functions import Piecewise
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.powers import derivative, substituted


class Lifetime(NamedTuple):
    """P(T > t) is ``reliability`` with each symbol of ``laws`` replaced by its survival."""

    reliability: sp.Expr
    laws: dict[sp.Symbol, ComponentLaw]
    slope: sp.Expr | None = None
    """With one law, the derivative of ``reliability``, if it has a better form than SymPy's."""
    by_terms: bool = False
    """Whether each term is 0 when any of its symbols is, though a copula's formula may be 0/0."""

    def _inside(self, function: sp.Expr) -> sp.Expr:
        return _put(function, {p: law.survival for p, law in self.laws.items()})

    def _at(self, function: sp.Expr, t: sp.Expr) -> sp.Expr:
        values = {p: law.at(t) for p, law in self.laws.items()}
        if not self.by_terms:
            return _put(function, values)
        terms = []
        for term in sp.Add.make_args(function):
            present = [p for p in values if term.has(p)]
            if all(values[p] != 0 for p in present):
                ends = [self.laws[p].end for p in present if self.laws[p].end != sp.oo]
                over = sp.Or(*(t >= end for end in ends))
                terms.append(Piecewise((0, over), (_put(term, values), True)))
        return sp.Add(*terms)

    def on_support(self) -> tuple[sp.Expr, sp.Expr]:
        """With one law: the survival function and the density on its support, in ``TIME``."""
        ((p, law),) = self.laws.items()
        slope = derivative(self.reliability, p) if self.slope is None else self.slope
        return self._inside(self.reliability), self._inside(slope) * law.density()

    def survival(self, t: sp.Expr) -> sp.Expr:
        law, *others = self.laws.values()
        if others:
            return self._at(self.reliability, t)
        if t.is_number and law.at(t) == 0:  # Under a copula, the formula may be 0/0 there.
            return sp.S.Zero
        return law.piecewise(self._inside(self.reliability), 1, 0, t)

    def density(self, t: sp.Expr) -> sp.Expr:
        law, *others = self.laws.values()
        if not others:
            return law.piecewise(self.on_support()[1], 0, 0, t)
        terms = []
        for p, law in self.laws.items():
            if (own := law.piecewise(law.density(), 0, 0, t)) != 0:
                terms.append(self._at(derivative(self.reliability, p), t) * own)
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
