"""The integral of one lifetime's density against another's survival function."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import mpmath
import sympy as sp
from flint import arb, ctx
from mpmath import MPContext, mpf

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.balls import Compiled
from symsig.lifetimes.breaks import corners, jumps
from symsig.lifetimes.powers import derivative
from symsig.lifetimes.quadrature import BRACKETED, context_of, number

_FAR = 2**20
"""Times are searched from exp(-_FAR) to exp(_FAR)."""

_ASIDE = 2.0**-30 / 3
"""The ends of the integral are moved out by this much, so that neither is at a jump."""

_SMALLEST = 300
"""A probability below 2^-_SMALLEST is not evaluated."""


@lasting
class PrecedenceIntegral(sp.Integral):
    """The ``Integral`` of -S_a'(t) S_b(t) over all time, with the derivative left as it is.

    S_a falls to 0. Its jumps are passed over, and S_b may be any survival function.

    SymPy's own quadrature expects a scale near 1, and misses a narrow density altogether.
    This one integrates in log-time between the quantiles of both survival functions.
    """

    precedence = BRACKETED

    def __new__(cls, function: sp.Expr, *limits: Sequence[sp.Expr]) -> PrecedenceIntegral:
        # SymPy's constructor would split the derivative among the branches of a Piecewise.
        self = sp.Expr.__new__(cls, function, *(sp.Tuple(*limit) for limit in limits))
        self.is_commutative = True
        return self

    def doit(self, **hints: bool) -> sp.Expr:
        return self  # Taking the derivative would lose the quantiles of S_a.

    def _eval_expand_basic(self, **hints: bool) -> sp.Expr:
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


def _integral(first: sp.Expr, second: sp.Expr, t: sp.Symbol, bits: int) -> mpf:
    """The integral, to within about 2^-bits."""
    context = context_of(bits + 16)
    tolerance = context.ldexp(1, -bits)

    def in_log_time(expression: sp.Expr) -> Callable[[mpf], mpf]:
        function = Compiled(expression, t)

        def value(u: mpf) -> mpf:
            with ctx.workprec(2 * context.prec):
                time = arb(u).exp().mid()
            return number(function(context.prec, time), context)

        return value

    def value_of(x: sp.Expr) -> mpf:
        return number(Compiled(x)(context.prec), context)

    slope = derivative(first, t).replace(sp.DiracDelta, lambda *_: 0)
    own, other, density = map(in_log_time, (first, second, -t * slope))
    # S_a starts below 1 if it jumps at 0, or if its chance of never failing was taken off.
    top = own(context.mpf(-(2**14)))
    if top - own(context.mpf(-(2**13))) > tolerance / 8:  # It has not come to rest there.
        top = context.one
    tails = [tolerance / 8, *map(context.mpf, (1e-9, 1e-3))]
    levels = [*(1 - x for x in tails), context.mpf(0.5), *reversed(tails)]
    mine = [_quantile(context, own, top * level, top) for level in levels]
    low, high = mine[0][0] - _ASIDE, mine[-1][1] + _ASIDE
    if other(low) < tails[0]:
        return context.zero
    most, least = other(low), other(high)
    theirs = [_quantile(context, other, x, context.one) for x in levels if least < x < most]
    if least < tails[0]:
        high = min(high, theirs[-1][1] + _ASIDE) if theirs else high
    kinks = (context.log(value_of(x)) for x in corners(sp.Tuple(first, second), t) if x > 0)
    inner = (u for u in (*kinks, *(u for u, _ in mine + theirs)) if low < u < high)
    panels = list(pairwise(sorted({low, high, *inner})))
    passed = (x for x in jumps(first, t) if low < context.log(value_of(x.time)) < high)
    mass = own(low) - own(high) - sum(value_of(x.before - x.after) for x in passed)

    def integrand(u: mpf) -> mpmath.mpc:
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
    if panels or abs(total.imag - mass) > 16 * tolerance:
        raise SymsigError(
            "The probability could not be integrated to the precision asked for. A density may "
            "be unbounded; ask for fewer digits."
        )
    return total.real


def _quantile(
    context: MPContext, survival: Callable[[mpf], mpf], level: mpf, top: mpf
) -> tuple[mpf, mpf]:
    """Log-times just before and after a survival function falls from ``top`` through ``level``."""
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
        if survival(low) - survival(high) < min(level, top - level) / 2:
            break
        middle = (low + high) / 2
        low, high = (middle, high) if survival(middle) >= level else (low, middle)
    return low, high
