"""SymPy expressions as functions on Arb's balls, which know how many of their digits are right."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import prod
from typing import Protocol, runtime_checkable

import sympy as sp
from flint import arb, ctx
from mpmath.libmp import finf, fninf, prec_to_dps

from symsig._exact import to_fmpq
from symsig.errors import SymsigError, shown


def _beta(a: arb, b: arb, x: arb) -> arb:
    """The regularized incomplete beta function, by a series that converges quickly."""
    if x.is_zero():
        return x
    if x > 0.5:
        return 1 - _beta(b, a, 1 - x)
    series = x.hypgeom([a + b, arb(1)], [a + 1])
    return x**a * (1 - x) ** b * series * (a + b).gamma() / ((a + 1).gamma() * b.gamma())


def _erfc(x: arb) -> arb:
    """Far out, Arb's own has no right digit for a ball. The slope of log erfc is within 2x + 2."""
    return x.mid().erfc() * ((2 * x + 2) * (x - x.mid())).exp() if x > 100 else x.erfc()


FUNCTIONS: dict[str, Callable[..., arb]] = {
    "Add": lambda *xs: sum(xs[1:], xs[0]),
    "Mul": lambda *xs: prod(xs[1:], start=xs[0]),
    "Pow": lambda x, y: x**y,
    "Min": lambda *xs: reduce(arb.min, xs),
    "Max": lambda *xs: reduce(arb.max, xs),
    "Abs": abs,
    "UnevaluatedExpr": lambda x: x,
    "SettledNumber": lambda x: x,
    "Exponent": lambda x: x,
    "uppergamma": lambda a, x: x.gamma_upper(a),
    "lowergamma": lambda a, x: x.gamma_lower(a),
    "beta": lambda a, b: a.gamma() * b.gamma() / (a + b).gamma(),
    "betainc_regularized": lambda a, b, x, y: _beta(a, b, y) - _beta(a, b, x),
    "besseli": lambda order, x: x.bessel_i(order),
    "besselk": lambda order, x: x.bessel_k(order),
    "expint": lambda order, x: x.expint(order),
    "erfc": _erfc,
    "zeta": arb.zeta,
    "Ei": arb.ei,
    "Pi": arb.pi,
    "Exp1": arb.const_e,
    "EulerGamma": arb.const_euler,
    **{
        name: getattr(arb, name)
        for names in (
            ("exp", "expm1", "log", "log1p", "erf", "erfinv", "erfcinv", "gamma"),
            ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "floor"),
        )
        for name in names
    },
}
"""By the name of the SymPy class. Each result is a ball that holds the true value."""

_HUGE = arb(2) ** 64
_NEGLIGIBLE = arb((1, -(2**40)))


class NotReal(SymsigError):
    """An expression has no real value at a point."""


def _exp(x: arb) -> arb:
    # No precision would give a digit of exp(-exp(10^6)).
    return arb(0) if x < -_HUGE else arb.pos_inf() if x > _HUGE else x.exp()


def _power(x: arb, y: arb) -> arb:
    if x < 0 and not y.is_integer():
        raise NotReal
    return x**y if x.is_finite() or not x > 0 else x if y > 0 else arb(0)


def _log(x: arb) -> arb:
    if x < 0:
        raise NotReal
    return x.log()


def _not_real() -> arb:
    raise NotReal


_AT_A_POINT: dict[str, Callable[..., arb | bool]] = {
    **FUNCTIONS,
    "exp": _exp,
    "Pow": _power,
    "log": _log,
    "ImaginaryUnit": _not_real,
    "Infinity": arb.pos_inf,
    "NegativeInfinity": arb.neg_inf,
    "NaN": arb.nan,
    "Tuple": lambda *xs: xs,
    "TupleArg": lambda *xs: xs,
    "hyper": lambda a, b, x: x.hypgeom(list(a), list(b)),
    "Reliability": lambda works, fails: 1 - fails if fails < works else works,
    "gammainc": lambda a, x: x.gamma_lower(a, 1),
    "gammaincc": lambda a, x: x.gamma_upper(a, 1),
    "Heaviside": lambda x, at_zero: at_zero if x.mid() == 0 else arb(int(x.mid() > 0)),
    "StrictLessThan": lambda a, b: (a - b).mid() < 0,
    "LessThan": lambda a, b: (a - b).mid() <= 0,
    "StrictGreaterThan": lambda a, b: (a - b).mid() > 0,
    "GreaterThan": lambda a, b: (a - b).mid() >= 0,
    "Equality": lambda a, b: (a - b).mid() == 0,
    "Unequality": lambda a, b: (a - b).mid() != 0,
    "And": lambda *xs: all(xs),
    "Or": lambda *xs: any(xs),
    "Not": lambda x: not x,
    "BooleanTrue": lambda: True,
}


@runtime_checkable
class Numerical(Protocol):
    """An expression, such as an integral, that has its own way to a number."""

    def on_balls(self, variables: Sequence[sp.Symbol]) -> Callable[..., arb]:
        """A function of these variables, right to about the working precision."""


_Step = Callable[[dict[int, arb]], arb]


class Compiled:
    """``expression`` as a function of ``variables``. No code is generated.

    Quadrature and functions that Arb lacks are accurate but not rigorous, so a ball from here
    may refuse a law or give a decimal, and never decides a claim.
    """

    def __init__(self, expression: sp.Expr, *variables: sp.Symbol) -> None:
        self._expression, self._variables = expression, variables
        self._steps: dict[sp.Basic, _Step] = {
            x: (lambda known, i=i: known[i])  # type: ignore[misc]
            for i, x in enumerate(variables)
        }
        self.is_native = True
        """Whether Arb has every function in it."""
        self._spare, self._count = 16, len(variables)
        self._root = self._step(expression)

    def _step(self, part: sp.Basic) -> _Step:
        if part not in self._steps:
            compute, index = self._rule(part), self._count
            self._count += 1

            def remembered(known: dict[int, arb]) -> arb:
                if index not in known:
                    known[index] = compute(known)
                return known[index]

            self._steps[part] = remembered if part.args else compute
        return self._steps[part]

    def _rule(self, part: sp.Basic) -> _Step:
        if part.is_Rational or part.is_Float:
            number = to_fmpq(sp.Rational(part))
            return lambda known: arb(number)
        if isinstance(part, sp.Piecewise):
            pieces = [(self._step(value), self._step(holds)) for value, holds in part.args]
            return lambda known: next((f(known) for f, holds in pieces if holds(known)), arb.nan())
        if (function := _AT_A_POINT.get(type(part).__name__)) is not None:
            steps = [self._step(x) for x in part.args]
            return lambda known: function(*[step(known) for step in steps])
        self.is_native, count = False, len(self._variables)
        own = part.on_balls(self._variables) if isinstance(part, Numerical) else None
        if own is not None:
            return lambda known: own(*[known[i] for i in range(count)])
        return lambda known: self._by_sympy(part, [known[i] for i in range(count)])

    def _by_sympy(self, part: sp.Expr, point: Sequence[arb]) -> arb:
        values = {x: to_float(y, ctx.prec) for x, y in zip(self._variables, point, strict=True)}
        value = part.subs(values).evalf(prec_to_dps(ctx.prec) + 2, chop=part.has(sp.I))
        if not (value.is_Number and value.is_extended_real):
            where = "".join(f" at {x.name} = {y.evalf(6)}" for x, y in values.items())
            raise NotReal(f"{shown(part)} has no real value{where}.")
        if value.is_infinite:
            return arb.pos_inf() if value > 0 else arb.neg_inf()
        return rounded(sp.Float(value, precision=ctx.prec), ctx.prec)

    def ball(self, *point: arb) -> arb:
        """The value at the working precision."""
        try:
            return self._root(dict(enumerate(point)))
        except NotReal:  # It may be real all the same, by way of complex numbers.
            return self._by_sympy(self._expression, point)

    def __call__(self, bits: int, *point: arb) -> arb:
        """The value to ``bits`` bits, with the precision raised to pay for what cancels.

        What still cannot be told from 0 after thousands of bits is 0.
        """
        spare, most = self._spare, 2**14 if self.is_native else 2**8
        while True:
            with ctx.workprec(bits + spare):
                value = self.ball(*point)
            if value.rel_accuracy_bits() >= bits:
                self._spare = max(16, min(spare * 7 // 8, most))  # The next point is near.
                return value
            if spare > most or abs(value) < _NEGLIGIBLE:
                return arb(0) if value.is_finite() and 0 in value else value
            spare = 2 * spare + 32


class _Mpf(Protocol):
    _mpf_: tuple[int, int, int, int]


def rounded(x: _Mpf, bits: int) -> arb:
    """A number of mpmath's that is right to ``bits`` bits."""
    if x._mpf_ in (finf, fninf):
        return arb.pos_inf() if x._mpf_ == finf else arb.neg_inf()
    return arb(x) * arb(1, (1, -bits))


def to_float(x: arb, bits: int) -> sp.Expr:
    """The middle of a ball, as a SymPy number."""
    if not x.is_finite():
        return sp.oo if x > 0 else -sp.oo if x < 0 else sp.nan
    mantissa, exponent = map(int, x.mid().man_exp())
    return sp.Float((int(mantissa < 0), abs(mantissa), exponent), precision=bits)
