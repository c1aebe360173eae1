"""Survival functions that are sums of terms c t^m exp(-r x^k), with x linear in t.

Exponential, Erlang and Weibull laws of one shape are such sums, and so is what systems and
ageing make of them, and for k = 1 cold spares too. Their moments are in closed form.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from math import comb, factorial
from typing import NamedTuple

import sympy as sp

from symsig.lifetimes.functions import Piecewise, guarded, uppergamma
from symsig.lifetimes.joining import joined
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.origins import Assembled, Fixed, Origin, Standby, Used
from symsig.lifetimes.powers import plain, power

_MOST_TERMS = 20_000
_ZERO, _ONE = sp.S.Zero, sp.S.One


class _NoSum(Exception):
    """An expression is no such sum, or too long a one."""


class Clock(NamedTuple):
    """x^k = ((t + age)/scale)^shape."""

    shape: sp.Expr = _ONE
    scale: sp.Expr = _ONE
    age: sp.Expr = _ZERO

    def at(self, t: sp.Expr) -> sp.Expr:
        return power((t + self.age) / self.scale, self.shape)


Term = tuple[int, sp.Expr, sp.Expr]
"""m, r and c."""


@dataclass(frozen=True)
class ExponentialSum:
    terms: tuple[Term, ...]
    clock: Clock = Clock()

    @classmethod
    def of(cls, terms: Iterable[Term], clock: Clock) -> ExponentialSum:
        like: dict[tuple[int, sp.Expr], list[sp.Expr]] = defaultdict(list)
        for m, rate, c in terms:
            like[m, rate].append(c)
        if len(like) > _MOST_TERMS:
            raise _NoSum
        merged = ((m, rate, sp.Add(*cs)) for (m, rate), cs in like.items())
        return cls(tuple(term for term in merged if term[2] != 0), clock)

    @property
    def is_exponential(self) -> bool:
        return self.clock == Clock()

    def on(self, clock: Clock) -> tuple[Term, ...]:
        """The terms by another clock."""
        if clock == self.clock or all(rate == 0 for _, rate, _ in self.terms):
            return self.terms
        if (clock.shape, clock.age) != (self.clock.shape, self.clock.age):
            raise _NoSum
        ratio = power(clock.scale / self.clock.scale, clock.shape)
        return tuple((m, rate * ratio, c) for m, rate, c in self.terms)

    def __mul__(self, other: ExponentialSum) -> ExponentialSum:
        if len(self.terms) * len(other.terms) > 4 * _MOST_TERMS:
            raise _NoSum
        clock = _common_clock([self, other])
        mine, theirs = self.on(clock), other.on(clock)
        return self.of(((m + n, r + s, c * d) for m, r, c in mine for n, s, d in theirs), clock)

    def scaled(self, factor: sp.Expr) -> ExponentialSum:
        return replace(self, terms=tuple((m, rate, c * factor) for m, rate, c in self.terms))

    def expression(self, t: sp.Expr = TIME) -> sp.Expr:
        """With one exponential for each rate."""
        by_rate: dict[sp.Expr, list[sp.Expr]] = defaultdict(list)
        for m, rate, c in self.terms:
            by_rate[rate].append(c * t**m)
        return sp.Add(*(sp.Add(*xs) * sp.exp(-r * self.clock.at(t)) for r, xs in by_rate.items()))

    def density(self) -> ExponentialSum:
        """Minus the derivative, of an exponential sum."""
        falls = [(m, rate, c * rate) for m, rate, c in self.terms]
        return self.of(falls + [(m - 1, r, -c * m) for m, r, c in self.terms if m], self.clock)

    def later(self, age: sp.Expr) -> ExponentialSum:
        """As a function of the time since ``age``."""
        terms = [
            (j, rate, c * comb(m, j) * age ** (m - j))
            for m, rate, c in self.terms
            for j in range(m + 1)
        ]
        if self.is_exponential:
            return self.of(((m, r, c * sp.exp(-r * age)) for m, r, c in terms), self.clock)
        return self.of(terms, self.clock._replace(age=self.clock.age + age))

    def moment(self, order: sp.Expr) -> sp.Expr | None:
        """The integral of r t^(r - 1) times this, for r = ``order``."""
        if self.clock.age != 0 and not order.is_Integer:
            return None
        lasting = sp.Add(*(c for _, rate, c in self.terms if rate == 0))
        if lasting.is_number and lasting != 0:
            return sp.oo
        terms = [(order + m, rate, c) for m, rate, c in self.terms if rate != 0]
        total = order * (self._from_new(terms) if self.clock.age == 0 else self._from_age(terms))
        return total if lasting == 0 else Piecewise((sp.oo, lasting > 0), (total, True))

    def _from_new(self, terms: list[tuple[sp.Expr, sp.Expr, sp.Expr]]) -> sp.Expr:
        """The integral of t^(n - 1) exp(-r (t/s)^k) is s^n r^(-n/k) Γ(1 + n/k) / n."""
        shape, scale, _ = self.clock
        alike: dict[tuple[sp.Expr, sp.Expr], list[sp.Expr]] = defaultdict(list)
        for n, rate, c in terms:
            multiple, unit = rate.as_coeff_Mul(rational=True)
            sign = -1 if multiple < 0 else 1
            alike[n, sign * unit].append(c * power(sign * multiple, -n / shape))
        return sp.Add(
            *(
                guarded(sp.Add(*xs))
                * (power(scale, n) * power(unit, -n / shape) * sp.gamma(1 + n / shape) / n)
                for (n, unit), xs in alike.items()
            )
        )

    def _from_age(self, terms: list[tuple[sp.Expr, sp.Expr, sp.Expr]]) -> sp.Expr:
        """The same from an age a on, with t^(n - 1) written in powers of t + a."""
        shape, scale, age = self.clock
        return sp.Add(
            *(
                (c * comb(n - 1, j - 1) * (-age) ** (n - j) * scale**j / shape)
                * power(rate, -j / shape)
                * uppergamma(j / shape, rate * self.clock.at(_ZERO))
                for n, rate, c in terms
                for j in range(1, n + 1)
            )
        )


def _common_clock(sums: Iterable[ExponentialSum]) -> Clock:
    return next((x.clock for x in sums if any(rate != 0 for _, rate, _ in x.terms)), Clock())


def _constant(value: sp.Expr) -> ExponentialSum:
    return ExponentialSum.of([(0, _ZERO, value)], Clock())


def convolved(first: ExponentialSum, second: ExponentialSum) -> ExponentialSum:
    """The survival function of the sum of two lifetimes whose sums are exponential."""
    dead = 1 - first.expression(_ZERO)
    terms = [*first.terms, *second.scaled(dead).terms]
    for m, a, c in first.density().terms:
        for n, b, d in second.terms:
            weight = c * d * factorial(m) * factorial(n)
            if sp.expand(a - b) == 0:
                terms.append((m + n + 1, a, weight / factorial(m + n + 1)))
                continue
            # The Laplace transform is weight / ((s + a)^(m + 1) (s + b)^(n + 1)).
            for own, other, rate, gap in ((m, n, a, b - a), (n, m, b, a - b)):
                for j in range(own + 1):
                    share = (-1) ** j * comb(other + j, j) / gap ** (other + j + 1)
                    terms.append((own - j, rate, weight * share / factorial(own - j)))
    total = ExponentialSum.of(terms, Clock())
    tidied = (
        (m, r, c if c.is_number or sp.count_ops(c) > 60 else sp.factor(c))
        for m, r, c in total.terms
    )
    return ExponentialSum.of(tidied, Clock())


def sum_of(origin: Origin) -> ExponentialSum | None:
    """The survival function as such a sum, if it is one of moderate length."""
    try:
        return _sum_of(origin)
    except _NoSum:
        return None


def _sum_of(origin: Origin) -> ExponentialSum:
    match origin:
        case ComponentLaw():
            return _of_law(origin)
        case Fixed(probability):
            return _constant(probability)
        case Assembled():
            return _of_system(origin)
        case Used(new, age, False):
            later = _sum_of(new).later(age)
            return later.scaled(1 / later.expression(_ZERO))
        case Standby(spares):
            sums = [_sum_of(spare) for spare in spares]
            if len(sums) == 1 or all(x.is_exponential for x in sums):
                return reduce(convolved, sums)
    raise _NoSum


def _of_law(law: ComponentLaw) -> ExponentialSum:
    if law.first != 0 or law.end != sp.oo:
        raise _NoSum
    if (form := law.weibull()) is None:
        # An Erlang law of a large shape has not been written out.
        formula = law.survival.replace(
            lambda x: isinstance(x, uppergamma) and x.args[0].is_Integer and x.args[0] <= 100,
            lambda x: sp.uppergamma(*x.args),
        )
        return _evaluated(formula, {TIME: ExponentialSum(((1, _ZERO, _ONE),))}, leaf=True)
    rate, scale, shape = form
    if shape == 1:
        rate, scale = rate / scale, _ONE
    elif law.start is not None:  # A named law was given by its scale.
        rate, scale = _ONE, scale * law.simplified(lambda x: power(x, -1 / shape), rate)
    return ExponentialSum(((0, rate, _ONE),), Clock(shape, scale))


def _of_system(system: Assembled) -> ExponentialSum:
    model, copula, children = system.model, system.copula, system.children
    pairs = children if isinstance(children, tuple) else [(None, children)]
    symbols = {child: sp.Dummy("p", positive=True) for _, child in pairs}
    sums = {p: _sum_of(child) for child, p in symbols.items()}
    clock = _common_clock(sums.values())
    sums = {p: ExponentialSum(x.on(clock), clock) for p, x in sums.items()}
    if isinstance(children, tuple):
        values = {key: symbols[child] for key, child in children}
        h = model.unequal(values) if copula is None else joined(model, copula, values)
    else:
        h = model.h(*sums) if copula is None else model.distortion(copula, *sums)
    return _evaluated(h, sums)


def _evaluated(
    expression: sp.Expr, values: Mapping[sp.Symbol, ExponentialSum], leaf: bool = False
) -> ExponentialSum:
    known = dict(values)

    def value(part: sp.Expr) -> ExponentialSum:
        if part not in known:
            known[part] = compute(part)
        return known[part]

    def compute(part: sp.Expr) -> ExponentialSum:
        if part.is_Add or part.is_Mul:
            sums = [value(x) for x in part.args]
            if part.is_Mul:
                return reduce(ExponentialSum.__mul__, sums)
            clock = _common_clock(sums)
            return ExponentialSum.of((term for x in sums for term in x.on(clock)), clock)
        if not part.free_symbols & values.keys():
            return _constant(part)
        if leaf and (law := ComponentLaw(part, None)).weibull():
            return _of_law(law)
        if not part.is_Pow or part.exp.free_symbols & values.keys():
            raise _NoSum
        base, exponent = value(part.base), plain(part.exp)
        if len(base.terms) == 1 and base.terms[0][0] == 0 and not exponent.is_negative:
            ((_, rate, c),) = base.terms
            return replace(base, terms=((0, rate * exponent, power(c, exponent)),))
        if not (exponent.is_Integer and 0 < exponent <= 200):
            raise _NoSum
        return base * value(part.base ** (exponent - 1))

    return value(expression)
