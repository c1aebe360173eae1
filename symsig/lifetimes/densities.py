"""The law of a variable that has only a density: a truncated law, or a ``ContinuousRV``."""

from __future__ import annotations

import sympy as sp

from symsig.lifetimes.breaks import beside
from symsig.lifetimes.functions import uppergamma
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.named_laws import by_density
from symsig.lifetimes.powers import Exponent, substituted

_X = sp.Dummy("x", positive=True)


def from_density(density: sp.Expr, start: sp.Expr, end: sp.Expr) -> tuple[ComponentLaw, sp.Expr]:
    """The law whose density is proportional to this one in ``TIME``, and the area under this."""
    tail = _normal_tail(density, end)
    if tail is None:
        tail = _elementary_tail(density, end)
    if tail is None:
        tail = by_density(density, start, end).survival
        mass = substituted(tail, {TIME: start})
    else:
        mass = beside(tail, TIME, start, 1)
    return ComponentLaw(tail / mass, start, end, known_density=density / mass, unlisted=True), mass


def _normal_tail(density: sp.Expr, end: sp.Expr) -> sp.Expr | None:
    """For c exp(-a t^2 + b t + d), by erfc: SymPy's 1 - erf would cancel."""
    factor, bell = sp.powsimp(density).as_independent(TIME, as_Add=False)
    if not isinstance(bell, sp.exp) or not bell.exp.is_polynomial(TIME):
        return None
    if (exponent := sp.Poly(bell.exp, TIME)).degree() != 2 or exponent.LC().is_positive:
        return None
    a, middle = -exponent.LC(), -exponent.nth(1) / (2 * exponent.LC())
    height = factor * sp.exp(exponent.eval(middle)) * sp.sqrt(sp.pi) / (2 * sp.sqrt(a))
    rest = 0 if end == sp.oo else sp.erfc(sp.sqrt(a) * (end - middle))
    return height * (sp.erfc(sp.sqrt(a) * (TIME - middle)) - rest)


def _elementary_tail(density: sp.Expr, end: sp.Expr) -> sp.Expr | None:
    """By the rules of a first course in calculus, as SymPy's other methods may never end."""
    if density.has(Exponent, sp.Sum, sp.Integral) or sp.count_ops(density) > 40:
        return None
    if any(power.exp.is_Rational and power.exp.q > 2 for power in density.atoms(sp.Pow)):
        return None
    tail = sp.integrate(density.xreplace({TIME: _X}), (_X, TIME, end), manual=True, conds="none")
    if tail.has(sp.Integral, sp.I, sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds, sp.erf):
        return None
    return tail.replace(sp.uppergamma, uppergamma)
