"""The integral of a survival function, evaluated whatever its scale or its tail."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from itertools import count, pairwise, takewhile

import mpmath
import sympy as sp
from flint import arb, ctx
from mpmath import MPContext, mpf
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.balls import Compiled, rounded, to_float
from symsig.lifetimes.breaks import corners
from symsig.lifetimes.gauss import fading, gauss

BRACKETED = PRECEDENCE["Mul"] + 1
"""SymPy's LaTeX brackets the base of a power for an ``Integral``, but not for a subclass."""

_FAR = 4096
"""Times are searched from exp(-_FAR) to exp(_FAR)."""


@lasting
class MeanIntegral(sp.Integral):
    """An ``Integral`` over time, of a survival function, a density, or what algebra makes of them.

    SymPy's own quadrature expects a scale near 1 and a light tail, and is silently wrong
    for a mean of 10^6 hours. This one integrates in log-time, outward from each peak.
    """

    precedence = BRACKETED

    def _latex(self, printer: LatexPrinter) -> str:
        """LaTeX does not mark a dummy, so it must not share a name with a free symbol."""
        taken = {x.name for x in self.free_symbols}
        spare = (sp.Symbol(name) for name in "xyuvwz" if name not in taken)
        names = {x: next(spare, x) for x in self.variables if x.is_Dummy and x.name in taken}
        return printer._print(sp.Integral(*sp.Tuple(*self.args).xreplace(names)))  # noqa: SLF001

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if self.free_symbols or self.atoms(AppliedUndef):
            return None
        with ctx.workprec(prec + 4):
            return to_float(self.on_balls(())(), prec)

    def on_balls(self, variables: Sequence[sp.Symbol]) -> Callable[..., arb]:
        """The integral as a function of the symbols in its limits and its integrand."""
        *inner, limit = self.limits
        if len(limit) != 3 or limit[1].is_infinite:
            return Compiled(sp.Integral(*self.args), *variables).ball
        integrand = MeanIntegral(self.function, *inner) if inner else self.function
        t, start, end = limit
        if self.free_symbols & set(variables):
            return _Quadrature(integrand, t, start, end, variables)
        constant = _Quadrature(integrand, t, start, end, ())
        by_precision = cache(lambda bits: constant())
        return lambda *point: by_precision(ctx.prec)


@cache
def context_of(bits: int) -> MPContext:
    """Our own, so that the user's precision is left alone. It keeps its quadrature nodes."""
    context = mpmath.mp.clone()
    context.prec = bits
    return context


def number(x: arb, context: MPContext) -> mpf:
    """The middle of a ball, as a number of mpmath's."""
    if x.is_finite():
        return context.mpf(tuple(map(int, x.mid().man_exp())))
    if x > 0 or x < 0:
        return context.inf if x > 0 else -context.inf
    raise SymsigError("A law could not be evaluated at a time that the integral needs.")


class _Quadrature:
    """An integral, as a function on balls of its other symbols."""

    def __init__(
        self,
        integrand: sp.Expr,
        t: sp.Symbol,
        start: sp.Expr,
        end: sp.Expr,
        variables: Sequence[sp.Symbol],
    ) -> None:
        own = sp.Dummy("t", positive=True)
        integrand = integrand.xreplace({t: own})
        self._function = Compiled(integrand, own, *variables)
        self._ends = [Compiled(x, *variables) for x in (start, end)]
        self._corners = [Compiled(x, *variables) for x in corners(integrand, own)]
        is_plain = not integrand.has(*variables) and not self._corners
        moving = [name for name, x in (("start", start), ("end", end)) if x.has(*variables)]
        self._moving = moving[0] if is_plain and len(moving) == 1 else None
        self._known: dict[int, list[tuple[arb, arb]]] = {}

    def __call__(self, *point: arb) -> arb:
        bits = ctx.prec
        context = context_of(16 * (bits // 16) + 32)
        start, end = (x(4 * context.prec, *point).mid() for x in self._ends)
        if start == end:
            return arb(0)
        if end < start:
            return -rounded(self._whole(context, end, start, point), bits)
        if self._moving == "start" and start > 0:
            return self._onward(context, start, end, point, 1)
        if self._moving == "end" and end.is_finite():
            return self._onward(context, start, end, point, -1)
        return rounded(self._whole(context, start, end, point), bits)

    def _onward(
        self, context: MPContext, start: arb, end: arb, point: Sequence[arb], way: int
    ) -> arb:
        """When only one limit moves, go on from the nearest known place towards the other.

        ``way`` is 1 if the start moves and -1 if the end does, so that the other is at u = ∞.
        """
        bits, known = ctx.prec, self._known.setdefault(context.prec, [])
        low, high = (arb(0), end) if way > 0 else (start, arb.pos_inf())
        forward = self._weight(low, high, point, context.prec)

        def weight(u: arb) -> arb:
            return forward(way * u)

        with ctx.workprec(4 * context.prec):
            u = way * _position(start if way > 0 else end, low, high)
        place = bisect_left(known, u, key=lambda pair: pair[0])
        with ctx.workprec(context.prec):
            if place < len(known):
                later, total = known[place]
                total += gauss(weight, u, later, total)
            elif known and weight(u + 1) < weight(u):
                total = fading(weight, u)
            else:
                total = arb.nan()
            if not total.is_finite():
                total = rounded(self._whole(context, start, end, point), context.prec)
        known.insert(place, (u, total))
        return total.mid() * arb(1, (1, -bits))

    def _weight(
        self, start: arb, end: arb, point: Sequence[arb], bits: int
    ) -> Callable[[arb], arb]:
        """The integrand in u, for t = start + e^u, or its logistic function if there is an end."""

        def weight(u: arb) -> arb:
            # Enough bits to tell t from an end, at which the integrand may be undefined.
            with ctx.workprec(bits + 2 * min(int(abs(float(u))), _FAR) + 64):
                step = slope = u.exp()
                if end.is_finite():
                    share = (end - start) / (1 + step)
                    step, slope = share * step, share * step / (1 + step)
                t = (start + step).mid()
            with ctx.workprec(bits):
                return self._function(bits, t, *point) * slope

        return weight

    def _whole(self, context: MPContext, start: arb, end: arb, point: Sequence[arb]) -> mpf:
        bits = context.prec
        weight = self._weight(start, end, point, bits)
        with ctx.workprec(bits + 16):
            inner = [x for f in self._corners if start < (x := f(bits + 16, *point)) < end]
            kinks = [number(_position(x, start, end), context) for x in inner]
        return _area(context, lambda u: number(weight(arb(u)), context), kinks)


def _position(t: arb, start: arb, end: arb) -> arb:
    """The u of a time."""
    return ((t - start) / (end - t if end.is_finite() else 1)).log().mid()


def _area(context: MPContext, weight: Callable[[mpf], mpf], kinks: list[mpf]) -> mpf:
    """The integral of ``weight`` over the real line."""
    sizes: dict[mpf, mpf] = {}

    def size(u: mpf) -> mpf:
        if u not in sizes:
            sizes[u] = abs(weight(u))
        return sizes[u]

    def faded(u: mpf, before: mpf) -> bool:
        return bool(size(u) <= size(before) and size(u) * _FAR < context.eps * max(sizes.values()))

    # Walk outward until nothing is left, in steps that grow slowly: exp(-exp(t)) cannot be
    # evaluated far out. In mpmath nothing underflows, so even a distant peak shows as a slope.
    origin, ends = context.zero, []
    for u in kinks:
        size(u - context.eps**0.5), size(u + context.eps**0.5)
    for way, stop in ((-1, context.mpf(-_FAR)), (1, context.mpf(_FAR))):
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
    if context.isinf(scale):
        return context.inf
    tail = context.zero
    for last in ends:
        if abs(last) == _FAR and size(last) * _FAR > context.eps * scale:
            tail += _beyond(context, weight, last)
    if context.isinf(tail):
        return tail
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
    raise SymsigError(
        "The integral could not be evaluated to this precision. Ask for fewer digits."
    )


def _beyond(context: MPContext, weight: Callable[[mpf], mpf], last: mpf) -> mpf:
    """The area past ``last``. So far out, the tail is a power of t, and an exponential in u."""
    way = context.sign(last)
    rate, before = (context.log(abs(weight(u - way) / weight(u))) for u in (last, last / 2))
    if rate <= context.sqrt(context.eps):
        return context.inf * context.sign(weight(last))
    if abs(rate - before) > context.sqrt(context.eps) * rate:
        raise SymsigError("The tail of this law is too heavy to integrate numerically.")
    return weight(last) / rate


def _around_peak(
    context: MPContext, size: Callable[[mpf], mpf], left: mpf, peak: mpf, right: mpf
) -> set[mpf]:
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
