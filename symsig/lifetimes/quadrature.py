"""The integral of a survival function, evaluated whatever its scale or its tail."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import mpmath
import sympy as sp

from symsig.errors import SymsigError

_FAR = 4096
"""Times are searched from exp(-_FAR) to exp(_FAR)."""


class MeanIntegral(sp.Integral):
    """An ``Integral`` of a function that falls from at most 1.

    SymPy's own quadrature expects a scale near 1 and a light tail, and is silently wrong
    for a mean of 10^6 hours. This one integrates in log-time, between quantiles.
    """

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if self.free_symbols or self.atoms(sp.core.function.AppliedUndef):
            return None
        if len(self.limits) != 1 or len(self.limits[0]) != 3:
            return sp.Integral(*self.args)._eval_evalf(prec)
        t, start, end = self.limits[0]
        context = mpmath.mp.clone()  # Our own, so that other threads keep their precision.
        context.prec = prec + 24
        guard, function = guard_bits(self.function), compiled(self.function, t, context)

        def value(u: Any) -> Any:
            with context.extraprec(guard):
                return function(number(start, context) + context.exp(u))

        last = context.mpf(_FAR) if end == sp.oo else context.log(number(end - start, context))
        inner = (x - start for x in corners(self.function, t) if start < x < end)
        kinks = [context.log(number(x, context)) for x in inner]
        total = _area(context, value, last, kinks, bounded=end != sp.oo)
        return sp.oo if total == context.inf else sp.Float(total._mpf_, precision=prec)


def guard_bits(expression: sp.Expr) -> int:
    """The extra precision that pays for cancellation between large coefficients."""
    return 24 + max((abs(x.p).bit_length() for x in expression.atoms(sp.Rational)), default=0)


def number(x: sp.Expr, context: Any) -> Any:
    return context.make_mpf(x._to_mpmath(context.prec, allow_ints=False)._mpf_)


def corners(expression: sp.Expr, t: sp.Symbol) -> list[sp.Expr]:
    """The times at which a piecewise expression changes branch."""
    return [
        x
        for condition in expression.atoms(sp.core.relational.Relational)
        for x in sp.solveset(condition.lhs - condition.rhs, t, sp.S.Reals).args
        if isinstance(x, sp.Expr) and x.is_number
    ]


def compiled(expression: sp.Expr, t: sp.Symbol, context: Any) -> Callable[[Any], Any]:
    """``expression`` as a function on the numbers of an mpmath context. No code is generated."""
    special = {
        sp.uppergamma: lambda a, x: context.gammainc(a, x),
        sp.lowergamma: lambda a, x: context.gammainc(a, 0, x),
        sp.Add: lambda *xs: context.fsum(xs),
        sp.Mul: lambda *xs: context.fprod(xs),
        sp.Pow: context.power,
        sp.Min: min,
        sp.Max: max,
        sp.Abs: abs,
        sp.Lt: lambda a, b: a < b,
        sp.Le: lambda a, b: a <= b,
        sp.Gt: lambda a, b: a > b,
        sp.Ge: lambda a, b: a >= b,
        sp.And: lambda *xs: all(xs),
        sp.Or: lambda *xs: any(xs),
    }

    def at(x: Any) -> Any:
        known = {t: x, sp.true: True}

        def value(part: sp.Basic) -> Any:
            if part not in known:
                known[part] = compute(part)
            return known[part]

        def compute(part: sp.Basic) -> Any:
            if part.is_Integer:
                return int(part)
            if part.is_Atom:
                return number(part, context)
            if isinstance(part, sp.Piecewise):
                return next(value(piece) for piece, condition in part.args if value(condition))
            function = special.get(part.func) or getattr(context, part.func.__name__, None)
            if function is None:
                inexact = part.subs(t, sp.Float(x._mpf_, precision=context.prec))
                return number(inexact, context)
            return function(*map(value, part.args))

        return context.re(value(expression))

    return at


def _area(
    context: Any, value: Callable[[Any], Any], last: Any, kinks: list[Any], bounded: bool
) -> Any:
    """The integral of ``value(u) exp(u)`` up to ``last``, where ``value`` falls."""

    def quantile(level: Any) -> Any:
        # Steps outward from time 1 grow slowly: exp(-exp(t)) cannot be evaluated far out.
        low, step = min(context.zero, last), context.one / 4
        while value(low) < level and low > -_FAR:
            low, step = low - step, step * 2
        high, step = low, context.one / 4
        while high < last and value(high) >= level:
            low, high, step = high, min(high + step, last), step * 1.25
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if value(middle) >= level else (low, middle)
            if value(low) - value(high) < min(level, top - level) / 4:
                break
        return high

    top = value(context.mpf(-_FAR))
    if top == 0:
        return top
    shares = (1 - 1e-12, 1 - 1e-6, 0.999, 0.9, 0.5, 0.1, 1e-3)
    points = [quantile(top * share) for share in shares]
    centre, width = points[4], max(points[-1] - points[-2], context.mpf(2) ** -40)

    def weight(u: Any) -> Any:
        return value(u) * context.exp(u - centre) / top

    while points[-1] < last and weight(points[-1]) * width > context.eps:
        points.append(min(points[-1] + width, last))
        width *= 1.5
    if points[-1] == last and not bounded and weight(last) * width > context.eps:
        # So far out, the tail is a power of t, and an exponential in u.
        rate, before = (context.log(weight(u - 1) / weight(u)) for u in (last, last / 2))
        if rate <= context.sqrt(context.eps):
            return context.inf
        if abs(rate - before) > context.sqrt(context.eps) * rate:
            raise SymsigError("The tail of this law is too heavy to integrate numerically.")
        tail = weight(last) / rate
    else:
        tail = 0
    step = context.one
    while points[0] > centre - context.prec:
        points.insert(0, points[0] - step)
        step *= 3
    ends = sorted({*points, *(u for u in kinks if points[0] < u < points[-1])})
    panels = (context.quad(weight, [a, b]) for a, b in pairwise(ends))
    return (context.fsum(panels) + tail) * context.exp(centre) * top
