"""The integral of a survival function, evaluated whatever its scale or its tail."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count, pairwise, takewhile
from typing import Any

import mpmath
import sympy as sp

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.functions import guard_bits, uppergamma

_FAR = 4096
"""Times are searched from exp(-_FAR) to exp(_FAR)."""


@lasting
class MeanIntegral(sp.Integral):
    """An ``Integral`` over time, of a survival function or of what algebra makes of one.

    SymPy's own quadrature expects a scale near 1 and a light tail, and is silently wrong
    for a mean of 10^6 hours. This one integrates in log-time, outward from each peak.
    """

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if self.free_symbols or self.atoms(sp.core.function.AppliedUndef):
            return None
        if len(self.limits) != 1 or len(self.limits[0]) != 3 or not self.limits[0][1].is_finite:
            return sp.Integral(*self.args)._eval_evalf(prec)
        t, start, end = self.limits[0]
        context = mpmath.mp.clone()  # Our own, so that other threads keep their precision.
        context.prec = prec + 24
        guard, function = guard_bits(self.function), compiled(self.function, t, context)

        def value(u: Any) -> Any:
            with context.extraprec(guard):
                return function(number(start, context) + context.exp(u)) * context.exp(u)

        last = context.mpf(_FAR) if end == sp.oo else context.log(number(end - start, context))
        inner = (x - start for x in corners(self.function, t) if start < x < end)
        kinks = [context.log(number(x, context)) for x in inner]
        total = _area(context, value, last, kinks, bounded=end != sp.oo)
        if context.isinf(total):
            return sp.oo if total > 0 else -sp.oo
        return sp.Float(total._mpf_, precision=prec)


def number(x: sp.Expr, context: Any) -> Any:
    return context.make_mpf(x._to_mpmath(context.prec, allow_ints=False)._mpf_)


def corners(expression: sp.Expr, t: sp.Symbol) -> list[sp.Expr]:
    """The times at which a piecewise expression changes branch."""
    return [
        x
        for condition in expression.rewrite([sp.Min, sp.Max, sp.Abs], sp.Piecewise).atoms(
            sp.core.relational.Relational
        )
        for x in sp.solveset(condition.lhs - condition.rhs, t, sp.S.Reals).args
        if isinstance(x, sp.Expr) and x.is_number
    ]


def compiled(expression: sp.Expr, t: sp.Symbol, context: Any) -> Callable[[Any], Any]:
    """``expression`` as a function on the numbers of an mpmath context. No code is generated."""
    special = {
        **dict.fromkeys((uppergamma, sp.uppergamma), context.gammainc),
        sp.lowergamma: lambda a, x: context.gammainc(a, 0, x),
        sp.Add: lambda *xs: context.fsum(xs),
        sp.Mul: lambda *xs: context.fprod(xs),
        sp.Pow: context.power,
        # mpmath would spend minutes on the exponent of exp(-exp(10^6)).
        sp.exp: lambda x: context.exp(x if abs(x) < 2**100 else x * context.inf),
        sp.Heaviside: lambda x, at_zero: at_zero if x == 0 else int(x > 0),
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
    context: Any, weight: Callable[[Any], Any], last: Any, kinks: list[Any], bounded: bool
) -> Any:
    """The integral of ``weight`` from minus infinity to ``last``."""
    sizes: dict[Any, Any] = {}

    def size(u: Any) -> Any:
        if u not in sizes:
            sizes[u] = abs(weight(u))
        return sizes[u]

    def faded(u: Any, before: Any) -> bool:
        return bool(size(u) <= size(before) and size(u) * _FAR < context.eps * max(sizes.values()))

    # Walk outward until nothing is left, in steps that grow slowly: exp(-exp(t)) cannot be
    # evaluated far out. In mpmath nothing underflows, so even a distant peak shows as a slope.
    origin, ends = min(context.zero, last), []
    for u in kinks:
        size(u - context.eps**0.5), size(u + context.eps**0.5)
    for way, stop in ((-1, context.mpf(-_FAR)), (1, last)):
        u, step, beyond = origin, context.one / 4, max([0, *(way * x for x in kinks)])
        while u != stop:
            before, u, step = u, way * min(way * u + step, way * stop), step * 1.25
            if faded(u, before) and way * u > beyond:
                break
        ends.append(u)
    size(origin)
    grid = sorted(sizes)
    points = {*ends, *kinks}
    for left, middle, right in zip([grid[0], *grid], grid, [*grid[1:], grid[-1]], strict=False):
        if size(middle) >= max(size(left), size(right)) and size(middle):
            points |= _around_peak(context, size, left, middle, right)
    scale = max(sizes.values())
    if not scale:
        return context.zero
    tail = context.zero
    if ends[1] == last and not bounded and size(last) * _FAR > context.eps * scale:
        # So far out, the tail is a power of t, and an exponential in u.
        rate, before = (context.log(size(u - 1) / size(u)) for u in (last, last / 2))
        if rate <= context.sqrt(context.eps):
            return context.inf * context.sign(weight(last))
        if abs(rate - before) > context.sqrt(context.eps) * rate:
            raise SymsigError("The tail of this law is too heavy to integrate numerically.")
        tail = weight(last) / rate
    panels = list(pairwise(sorted(u for u in points if ends[0] <= u <= ends[1])))
    total = context.zero
    for _ in range(1000):
        a, b = panels.pop()
        part, error = context.quad(lambda u: weight(u) / scale, [a, b], error=True)
        if error > 2**12 * context.eps:
            panels += [(a, (a + b) / 2), ((a + b) / 2, b)]
            continue
        total += part
        if not panels:
            return total * scale + tail
    raise SymsigError("The mean could not be integrated to this precision. Ask for fewer digits.")


def _around_peak(
    context: Any, size: Callable[[Any], Any], left: Any, peak: Any, right: Any
) -> set[Any]:
    """Panel ends at a local maximum, and ever farther from it, starting at its own width."""
    for _ in range(100):
        if min(size(left), size(right)) > size(peak) / 2:
            break
        lower, upper = (left + peak) / 2, (peak + right) / 2
        brackets = ((lower, peak, upper), (left, lower, peak), (peak, upper, right))
        left, peak, right = max(brackets, key=lambda three: size(three[1]))
        if right - left < 2**-30:
            break
    steps = takewhile(lambda step: step < _FAR, ((right - left) * 8**k for k in count()))
    return {peak, *(peak + way * step for step in steps for way in (1, -1))}
