"""Powers with fitted exponents, such as (t/1200)^2.35, kept as they were written.

SymPy takes a rational power of a rational number apart, prime by prime. For 2.35 that gives a
product of surds, and for 1.8734519283746 an integer with trillions of digits.
"""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp
from mpmath.libmp import from_rational

from symsig._pickles import lasting

_FAMILIAR = 6
"""Up to this denominator, a plain root, or a power of a number, is left to SymPy."""

_SAFE = 100
"""Up to this denominator, SymPy's work on a root is slight."""


@lasting
class Exponent(sp.UnevaluatedExpr):
    """A positive rational exponent, which SymPy treats as it would a symbol."""

    is_positive = True

    def _eval_evalf(self, prec: int) -> sp.Float:
        value = self.args[0]
        return sp.Float(from_rational(value.p, value.q, prec, "n"), precision=prec)

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        return sp.S.Zero

    def doit(self, **hints: object) -> sp.Expr:
        return self.args[0] if self.args[0].q <= _SAFE else self


def plain(exponent: sp.Expr) -> sp.Expr:
    """An exponent as an ordinary expression."""
    if isinstance(exponent, Exponent):
        return exponent.args[0]
    if (exponent.is_Add or exponent.is_Mul) and exponent.has(Exponent):
        return exponent.func(*map(plain, exponent.args))
    return exponent


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """``base**exponent``, with the exponent held if SymPy would make surds of it."""
    base, exponent = sp.S(base), sp.S(exponent)
    if not (value := plain(exponent)).is_Rational:
        return base**exponent
    if value.is_Integer or base in (0, 1) or isinstance(base, sp.exp):
        return base**value
    if value.q <= _SAFE:
        coefficient = abs(base.as_coeff_Mul(rational=True)[0])
        familiar = value.q <= _FAMILIAR and (base.is_number or abs(value.p) == 1)
        if familiar or (coefficient**value).is_Rational:
            return base**value
    return base ** (sp.sign(value) * Exponent(abs(value)))


def substituted(expression: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """As ``xreplace``, with every power made by ``power``."""
    known = {old: sp.S(new) for old, new in values.items()}

    def rebuilt(part: sp.Basic) -> sp.Basic:
        if part not in known:
            known[part] = part if not part.args or part.is_number else joined(part)
        return known[part]

    def joined(part: sp.Basic) -> sp.Basic:
        if isinstance(part, sp.Derivative | sp.Subs):  # These bind the symbol that they show.
            return part.subs(values)
        args = tuple(map(rebuilt, part.args))
        if part.is_Pow:
            return power(*args)
        return part if args == part.args else part.func(*args)

    return rebuilt(sp.S(expression))


class _Power(sp.Function):
    """Stands for a power while it is differentiated."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        base, exponent = self.args
        return plain(exponent) * _Power(base, exponent - 1)


def derivative(expression: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """As ``diff``, but x^k gives k x^(k-1), which unlike SymPy's k x^k / x has a value at 0."""

    def is_general(part: sp.Basic) -> bool:
        return part.is_Pow and part.base.has(x) and not (part.exp.is_Rational or part.exp.has(x))

    hidden = expression.replace(is_general, lambda part: _Power(*part.args))
    return hidden.diff(x).replace(_Power, power)
