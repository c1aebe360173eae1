"""The integral of one lifetime's density against another's survival function."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import mpmath
import sympy as sp

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.functions import guard_bits
from symsig.lifetimes.quadrature import compiled, corners, number

_FAR = 2**20
"""Times are searched from exp(-_FAR) to exp(_FAR)."""

_SMALLEST = 300
"""A probability below 2^-_SMALLEST is not evaluated."""


@lasting
class PrecedenceIntegral(sp.Integral):
    """The ``Integral`` of -S_a'(t) S_b(t) over all time, with the derivative left as it is.

    SymPy's own quadrature expects a scale near 1, and misses a narrow density altogether.
    This one integrates in log-time between the quantiles of both survival functions.
    """

    def __new__(cls, function: sp.Expr, *limits: Any) -> PrecedenceIntegral:
        # SymPy's constructor would split the derivative among the branches of a Piecewise.
        self = sp.Expr.__new__(cls, function, *(sp.Tuple(*limit) for limit in limits))
        self.is_commutative = True
        return self

    def doit(self, **hints: Any) -> sp.Expr:
        return self  # Taking the derivative would lose the quantiles of S_a.

    def _eval_expand_basic(self, **hints: Any) -> sp.Expr:
        return self  # A term of S_b is not a survival function.

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        slopes = self.function.atoms(sp.Derivative)
        if self.free_symbols or self.atoms(sp.core.function.AppliedUndef) or len(slopes) != 1:
            return None
        (slope,), t = slopes, self.variables[0]
        if self.limits != ((t, 0, sp.oo),):
            return None
        second = self.function.xreplace({slope: sp.S.NegativeOne})
        # The error is absolute, so a small probability is found again with more bits.
        lost = 8
        while lost <= _SMALLEST:
            value = _integral(slope.expr, second, t, prec + lost)
            if value > mpmath.ldexp(1, -lost):
                return sp.Float(value._mpf_, precision=prec)
            visible = value > mpmath.ldexp(1, 4 - prec - lost)
            lost = 4 - int(mpmath.log(value, 2)) if visible else 2 * lost + prec
        raise SymsigError("This probability is below 10^-75, too small to integrate numerically.")


def _integral(first: sp.Expr, second: sp.Expr, t: sp.Symbol, bits: int) -> Any:
    """The integral, to within about 2^-bits."""
    guard = guard_bits(first * second)
    context = mpmath.mp.clone()
    context.prec = bits + 16
    tolerance = context.ldexp(1, -bits)

    def in_log_time(expression: sp.Expr) -> Callable[[Any], Any]:
        function = compiled(expression, t, context)

        def value(u: Any) -> Any:
            with context.extraprec(guard):
                return function(context.exp(u))

        return value

    own, other, density = map(in_log_time, (first, second, -t * first.diff(t)))
    tails = [tolerance / 8, *map(context.mpf, (1e-9, 1e-3))]
    levels = [*(1 - x for x in tails), context.mpf(0.5), *reversed(tails)]
    mine, theirs = ([_quantile(context, f, level) for level in levels] for f in (own, other))
    low, high = mine[0][0], min(mine[-1][1], theirs[-1][1])
    if low >= high:
        return context.zero
    kinks = (context.log(number(x, context)) for x in corners(first * second, t) if x > 0)
    inner = (u for u in (*kinks, *(u for u, _ in mine + theirs)) if low < u < high)
    panels = list(pairwise(sorted({low, high, *inner})))

    def integrand(u: Any) -> Any:
        # The imaginary part integrates the density alone, whose integral is known.
        return density(u) * context.mpc(other(u), 1)

    total = context.mpc(0)
    for _ in range(400):
        a, b = panels.pop()
        part, error = context.quad(integrand, [a, b], error=True)
        if error > tolerance / 16:
            panels += [(a, (a + b) / 2), ((a + b) / 2, b)]
            continue
        total += part
        if not panels:
            break
    if panels or abs(total.imag - (own(low) - own(high))) > 16 * tolerance:
        raise SymsigError(
            "The probability could not be integrated to the precision asked for. A survival "
            "function may jump, or have an unbounded density; ask for fewer digits."
        )
    return total.real


def _quantile(context: Any, survival: Callable[[Any], Any], level: Any) -> tuple[Any, Any]:
    """Log-times just before and after a survival function falls through ``level``."""
    # Steps outward from time 1 grow slowly: exp(-exp(t)) cannot be evaluated far out.
    low = high = context.zero
    step = context.one / 4
    while survival(low) < level and low > -_FAR:
        low, high, step = low - step, low, step * 2
    while survival(high) >= level and high < _FAR:
        low, high, step = high, high + step, step * 1.25
    if not survival(low) >= level > survival(high):
        raise SymsigError("A survival function does not fall from 1 to 0 fast enough to integrate.")
    for _ in range(40):
        if survival(low) - survival(high) < min(level, 1 - level) / 2:
            break
        middle = (low + high) / 2
        low, high = (middle, high) if survival(middle) >= level else (low, middle)
    return low, high
