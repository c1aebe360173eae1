"""The moments of a lifetime: in closed form where one is known, and otherwise as integrals."""

from __future__ import annotations

from itertools import pairwise
from math import comb

import sympy as sp

from symsig.lifetimes.breaks import corners
from symsig.lifetimes.exponentials import sum_of
from symsig.lifetimes.formulas import formula_of, lifetime_from
from symsig.lifetimes.functions import guarded
from symsig.lifetimes.laws import TIME, ComponentLaw, time_symbol
from symsig.lifetimes.origins import Assembled, Origin, Used
from symsig.lifetimes.powers import power, substituted
from symsig.lifetimes.quadrature import MeanIntegral

_LONGEST = 1500
"""SymPy is slow to multiply out a polynomial of more operations than this."""


def moment(origin: Origin, order: sp.Expr) -> sp.Expr:
    """E(T^r), the integral of r t^(r - 1) P(T > t), for a positive r."""
    for method in (_exponential, _uniform):
        if (value := method(origin, order)) is not None:
            return value
    law = formula_of(origin)
    value = _polynomial(law, order)
    return _integral(law, order) if value is None else value


def of_sum(moments: list[list[sp.Expr]]) -> sp.Expr:
    """The highest moment of a sum of independent lifetimes, from theirs of order 0, 1, ..."""
    total, *others = moments
    for other in others:
        total = [
            sp.Add(*(comb(r, j) * total[j] * other[r - j] for j in range(r + 1)))
            for r in range(len(total))
        ]
    return total[-1]


def _exponential(origin: Origin, order: sp.Expr) -> sp.Expr | None:
    if not isinstance(origin, Used) or origin.all_working:
        return None if (terms := sum_of(origin)) is None else terms.moment(order)
    # Divide once, and not in each term.
    if (terms := sum_of(origin.new)) is None:
        return None
    if (area := (later := terms.later(origin.age)).moment(order)) is None:
        return None
    return area if area == sp.oo else guarded(area / later.expression(sp.S.Zero))


def _uniform(origin: Origin, order: sp.Expr) -> sp.Expr | None:
    """With one uniform law, the time is linear in p: integrate t(p)^r h'(p)."""
    if not isinstance(origin, Assembled) or not order.is_Integer:
        return None
    lifetime = lifetime_from(origin, "expanded")
    (p, law), *others = lifetime.laws.items()
    if others or law.end == sp.oo or not lifetime.reliability.is_polynomial(p):
        return None
    if not law.survival.is_polynomial(TIME) or sp.degree(law.survival, TIME) != 1:
        return None
    time = sp.Poly(law.end - (law.end - law.first) * p, p)
    return (time ** int(order) * sp.Poly(lifetime.reliability, p).diff()).integrate().eval(1)


def _polynomial(law: ComponentLaw, order: sp.Expr) -> sp.Expr | None:
    """For a survival function that is a polynomial between its corners."""
    survival = law.survival
    if not order.is_Integer or survival.atoms(sp.Function) - survival.atoms(sp.Piecewise):
        return None
    if survival.has(sp.Integral, sp.Sum, sp.Min, sp.Max) or sp.count_ops(survival) > _LONGEST:
        return None
    inner = corners(survival, TIME)
    if survival.has(sp.Piecewise):
        if not inner or not all(x.is_Rational for x in (*inner, law.first)):
            return None
        if not (law.end.is_Rational or law.end == sp.oo):
            return None
    total = law.first**order
    times = [law.first, *sorted(x for x in inner if law.first < x < law.end), law.end]
    for a, b in pairwise(times):
        inside = {TIME: a + 1 if b == sp.oo else (a + b) / 2}
        piece = survival.xreplace({x: x.subs(inside) for x in survival.atoms(sp.Rel)})
        if not piece.is_polynomial(TIME):
            return None
        if b == sp.oo:
            return total if piece == 0 else None
        area = sp.Poly(order * TIME ** (order - 1) * piece, TIME).integrate()
        total += area.eval(b) - area.eval(a)
    return total if total.is_number else sp.factor(total)


def _integral(law: ComponentLaw, order: sp.Expr) -> sp.Expr:
    t = time_symbol([law.survival, law.first, law.end, order])
    integrand = order * power(t, order - 1) * substituted(law.survival, {TIME: t})
    return power(law.first, order) + MeanIntegral(integrand, (t, law.first, law.end))
