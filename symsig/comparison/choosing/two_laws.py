"""P(T_a < T_b) when the laws matter: they differ, or they jump, or they do not fall to 0."""

from __future__ import annotations

from collections import defaultdict

import sympy as sp

from symsig.comparison.choosing.precedence_integral import PrecedenceIntegral
from symsig.lifetimes.breaks import beside
from symsig.lifetimes.functions import guarded
from symsig.lifetimes.laws import TIME, ComponentLaw, time_symbol
from symsig.lifetimes.lifetime import Lifetime
from symsig.lifetimes.powers import Exponent, power

_MOST_PAIRS = 400
"""Past this many pairs of terms, a closed form with exponentials is of no use to anyone."""


def is_continuous(law: ComponentLaw) -> bool:
    """Whether it falls from 1 to 0 without a jump, so that no two lifetimes tie."""
    return not law.jumps() and law.never_fails() == 0


def precedence_of(a: Lifetime, b: Lifetime) -> sp.Expr:
    """In closed form if one is known, and otherwise with an integral."""
    laws = [*a.laws.values(), *b.laws.values()]
    if len(set(laws)) == 1:
        return guarded(_one_law(a, b, laws[0]))
    for method in (_apart, _proportional, _elementary) if all(map(is_continuous, laws)) else ():
        if (value := method(a, b)) is not None:
            return guarded(value)
    t = time_symbol([a.reliability, b.reliability, *(law.survival for law in laws)])
    times = dict.fromkeys(jump.time for law in a.laws.values() for jump in law.jumps())
    at_jumps = sp.Add(*((_beside(a, x, -1) - _beside(a, x, 1)) * _beside(b, x, 1) for x in times))
    if all(_only_jumps(law) for law in a.laws.values()):
        return at_jumps
    left = a.reliability.xreplace({p: law.never_fails() for p, law in a.laws.items()})
    slope = sp.Derivative(a.survival(t) - left, t)
    return at_jumps + PrecedenceIntegral(-slope * b.survival(t), (t, 0, sp.oo))


def _only_jumps(law: ComponentLaw) -> bool:
    return law.density().replace(sp.DiracDelta, lambda *_: 0) == 0


def _beside(lifetime: Lifetime, time: sp.Expr, way: int) -> sp.Expr:
    """P(T >= time) if ``way`` is -1, and P(T > time) if it is 1."""
    if time == 0 and way < 0:
        return sp.S.One
    return lifetime.reliability.xreplace(
        {
            p: law.at(time) if law.start is not None else beside(law.survival, TIME, time, way)
            for p, law in lifetime.laws.items()
        }
    )


def _one_law(a: Lifetime, b: Lifetime, law: ComponentLaw) -> sp.Expr:
    """The integral of h_a' h_b over the values that the law takes, and a term for each jump."""
    p = sp.Dummy("p")
    h_a, h_b = (sp.Poly(x.reliability.xreplace(dict.fromkeys(x.laws, p)), p) for x in (a, b))
    area = (h_a.diff(p) * h_b).integrate()

    def at(f: sp.Poly, x: sp.Expr) -> sp.Expr:
        return f.as_expr().xreplace({p: x})

    total = at(area, sp.S.One) - at(area, law.never_fails())
    for _, before, after in law.jumps():
        total -= at(area, before) - at(area, after)
        total += (at(h_a, before) - at(h_a, after)) * at(h_b, after)
    return total


def _apart(a: Lifetime, b: Lifetime) -> sp.Expr | None:
    """0 or 1, when all the components of one system fail before any of the other."""
    for first, second, answer in ((a, b, sp.S.One), (b, a, sp.S.Zero)):
        gaps = (y.first - x.end for x in first.laws.values() for y in second.laws.values())
        if all(gap.is_nonnegative for gap in gaps):
            return answer
    return None


def _power(law: ComponentLaw, base: ComponentLaw) -> sp.Expr | None:
    """The c for which the survival function of ``law`` is that of ``base`` to the power c."""
    if law == base:
        return sp.S.One
    if (law.first, law.end) != (base.first, base.end):
        return None
    if any(x.survival.has(sp.Piecewise, sp.Min, sp.Max, sp.Abs) for x in (law, base)):
        return None
    if (mine := law.weibull()) and (theirs := base.weibull()):
        if mine.shape != theirs.shape:
            return None
        return mine.rate / theirs.rate * power(theirs.scale / mine.scale, mine.shape)
    if law.survival.has(sp.Integral) or base.survival.has(sp.Integral):
        return None
    ratio = sp.factor_terms(sp.powsimp(sp.expand_power_base(law.hazard() / base.hazard())))
    return None if ratio.has(TIME, sp.nan, sp.zoo) else ratio


def _proportional(a: Lifetime, b: Lifetime) -> sp.Expr | None:
    """With S_a = Σ c u^r and S_b = Σ d u^s for one survival function u: Σ c d r / (r + s)."""
    base = next(iter(a.laws.values()))
    sums = []
    for lifetime in (a, b):
        powers = [_power(law, base) for law in lifetime.laws.values()]
        if any(x is None for x in powers):
            return None
        terms: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
        for exponents, c in sp.Poly(lifetime.reliability, *lifetime.laws).terms():
            terms[sp.Add(*(e * x for e, x in zip(exponents, powers, strict=True)))] += c
        sums.append(terms.items())
    return sp.Add(*(c * d * _share(r, s) for r, c in sums[0] for s, d in sums[1]))


def _share(r: sp.Expr, s: sp.Expr) -> sp.Expr:
    share = r / (r + s)
    return (
        share
        if share.is_number and (share.is_Rational or share.has(Exponent))
        else sp.together(share)
    )


def _polynomial_and_rate(law: ComponentLaw) -> tuple[sp.Poly, sp.Expr] | None:
    """(P, r) if the survival function is P(t) exp(-r t)."""
    exponentials = [x for x in law.survival.atoms(sp.exp) if x.has(TIME)]
    if len(exponentials) > 1:
        return None
    rate = -exponentials[0].exp / TIME if exponentials else sp.S.Zero
    if rate.has(TIME) or not (rate.is_positive or (rate == 0 and law.end != sp.oo)):
        return None
    rest = sp.expand(law.survival * sp.exp(rate * TIME))
    return (sp.Poly(rest, TIME), rate) if rest.is_polynomial(TIME) else None


def _elementary(a: Lifetime, b: Lifetime) -> sp.Expr | None:
    """For a polynomial times an exponential on each side: uniform, exponential, Erlang."""
    if len(a.laws) > 1 or len(b.laws) > 1:
        return None
    ((p, mine),), ((q, theirs),) = a.laws.items(), b.laws.items()
    x, y = _polynomial_and_rate(mine), _polynomial_and_rate(theirs)
    ends = [mine.first, theirs.first, mine.end, theirs.end]
    if x is None or y is None or not all(end.is_Rational or end == sp.oo for end in ends):
        return None
    low, high = max(ends[:2]), min(ends[2:])
    left, right = _by_rate(a.reliability, p, *x), _by_rate(b.reliability, q, *y)
    if len(left) * len(right) > _MOST_PAIRS:
        return None
    # Until the time low, either a cannot fail or b cannot.
    parts = [1 - a.survival(low)]
    for r, f in left.items():
        density = f * r - f.diff(TIME)
        parts += [_integral(density * g, r + s, low, high) for s, g in right.items()]
    total = sp.Add(*parts)
    return sp.expand(total) if total.is_number else total


def _by_rate(h: sp.Expr, p: sp.Symbol, factor: sp.Poly, rate: sp.Expr) -> dict[sp.Expr, sp.Poly]:
    """h(P(t) exp(-r t)) as a sum of polynomials times exponentials."""
    terms: dict[sp.Expr, sp.Poly] = defaultdict(lambda: sp.Poly(0, TIME))
    for (k,), c in sp.Poly(h, p).terms():
        terms[k * rate] += factor**k * c
    return terms


def _integral(f: sp.Poly, rate: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """Of f(t) exp(-rate t), by parts."""
    if rate == 0:
        area = f.integrate()
        return area.eval(high) - area.eval(low)
    terms, scale = [], 1 / rate
    while not f.is_zero:
        terms.append(scale * f.eval(low) * sp.exp(-rate * low))
        if high != sp.oo:
            terms.append(-scale * f.eval(high) * sp.exp(-rate * high))
        f, scale = f.diff(TIME), scale / rate
    return sp.Add(*terms)
