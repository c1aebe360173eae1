"""P(T_a < T_b) when the components of the two systems have different laws."""

from __future__ import annotations

from collections import defaultdict

import sympy as sp

from symsig.comparison.choosing.precedence_integral import PrecedenceIntegral
from symsig.lifetimes.laws import TIME, Law, time_symbol
from symsig.lifetimes.lifetime import Lifetime

_MOST_PAIRS = 400
"""Past this many pairs of terms, a closed form with exponentials is of no use to anyone."""


def precedence_of(a: Lifetime, b: Lifetime) -> sp.Expr:
    """In closed form if one is known, and otherwise as an integral."""
    for method in (_apart, _proportional, _elementary):
        if (value := method(a, b)) is not None:
            return value
    laws = [*a.laws.values(), *b.laws.values()]
    t = time_symbol([a.reliability, b.reliability, *(law.survival for law in laws)])
    return PrecedenceIntegral(-sp.Derivative(a.survival(t), t) * b.survival(t), (t, 0, sp.oo))


def _start(law: Law) -> sp.Expr:
    return sp.S(law.start or 0)


def _apart(a: Lifetime, b: Lifetime) -> sp.Expr | None:
    """0 or 1, when all the components of one system fail before any of the other."""
    for first, second, answer in ((a, b, sp.S.One), (b, a, sp.S.Zero)):
        gaps = (_start(y) - x.end for x in first.laws.values() for y in second.laws.values())
        if all(gap.is_nonnegative for gap in gaps):
            return answer
    return None


def _power(law: Law, base: Law) -> sp.Expr | None:
    """The c for which the survival function of ``law`` is that of ``base`` to the power c."""
    if law == base:
        return sp.S.One
    if (_start(law), law.end) != (_start(base), base.end):
        return None
    if any(x.survival.has(sp.Piecewise, sp.Min, sp.Max, sp.Abs) for x in (law, base)):
        return None
    ratio = sp.factor_terms(sp.powsimp(sp.expand_power_base(law.hazard() / base.hazard())))
    return None if ratio.has(TIME, sp.nan, sp.zoo) else ratio


def _proportional(a: Lifetime, b: Lifetime) -> sp.Expr | None:
    """With S_a = Σ c u^r and S_b = Σ d u^s for one survival function u: Σ c d r / (r + s)."""
    base = next(iter(a.laws.values()))
    sums = []
    for lifetime in (a, b):
        powers = [_power(law, base) for law in lifetime.laws.values()]
        if any(power is None for power in powers):
            return None
        terms: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
        for exponents, c in sp.Poly(lifetime.reliability, *lifetime.laws).terms():
            terms[sp.Add(*(e * x for e, x in zip(exponents, powers, strict=True)))] += c
        sums.append(terms.items())
    return sp.Add(*(c * d * _share(r, s) for r, c in sums[0] for s, d in sums[1]))


def _share(r: sp.Expr, s: sp.Expr) -> sp.Expr:
    share = r / (r + s)
    return share if share.is_Rational else sp.together(share)


def _polynomial_and_rate(law: Law) -> tuple[sp.Poly, sp.Expr] | None:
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
    ((p, first),), ((q, second),) = a.laws.items(), b.laws.items()
    x, y = _polynomial_and_rate(first), _polynomial_and_rate(second)
    ends = [_start(first), _start(second), first.end, second.end]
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
    for (power,), c in sp.Poly(h, p).terms():
        terms[power * rate] += factor**power * c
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
