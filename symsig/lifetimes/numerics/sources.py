"""The chances of working and of having failed, and the density, at arrays of times."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, reduce

import numpy as np
import sympy as sp

from symsig.kernel.chances import Chances, Floats
from symsig.lifetimes.breaks import corners
from symsig.lifetimes.formulas import formula_of
from symsig.lifetimes.functions import betainc_regularized, expm1, log1p, lowergamma
from symsig.lifetimes.joining import all_working, joined
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.numerics.expressions import OnArrays, Reliability
from symsig.lifetimes.origins import Assembled, Frozen, has_scipy
from symsig.lifetimes.powers import derivative, plain, substituted
from symsig.lifetimes.quadrature import MeanIntegral


class Source:
    """A lifetime in floats. Times are one-dimensional, finite and not negative."""

    corners: tuple[float, ...] = ()
    """The times at which its functions may not be smooth."""

    def chances(self, t: Floats, density: bool = False) -> Chances:
        raise NotImplementedError

    def logs(self, t: Floats, density: bool = False) -> Chances:
        """The logarithms of ``chances``; where it can be had, without underflow."""
        return mapped(np.log, self.chances(t, density))


def mapped(f: Callable[[Floats], Floats], chances: Chances) -> Chances:
    with np.errstate(all="ignore"):
        return Chances(
            f(chances.works),
            f(chances.fails),
            None if chances.density is None else f(chances.density),
        )


def density_in(chances: Chances) -> Floats:
    """When it was asked for."""
    assert chances.density is not None
    return chances.density


def complement(law: ComponentLaw) -> sp.Expr:
    """1 - survival, in a form that does not cancel early on, if one is known."""
    survival = law.survival
    constant, rest = survival.as_independent(TIME, as_Add=False)
    if isinstance(rest, sp.exp) and constant == 1:
        return -expm1(rest.exp)
    if rest.is_Pow and constant == 1 and not (rest.base - 1).is_Add:
        return -expm1(plain(rest.exp) * log1p(rest.base - 1))
    if isinstance(rest, expm1) and constant == -1:
        return sp.exp(*rest.args)
    if isinstance(rest, sp.erfc) and 2 * constant == 1:
        return sp.erfc(-rest.args[0], evaluate=False) / 2
    if isinstance(rest, sp.erf) and constant == 1:
        return sp.erfc(*rest.args)
    if isinstance(rest, sp.uppergamma) and constant * sp.gamma(rest.args[0]) == 1:
        return constant * lowergamma(*rest.args)
    if isinstance(rest, betainc_regularized) and constant == 1:
        a, b, _, x = rest.args
        return betainc_regularized(b, a, 0, sp.together(1 - x))
    if type(rest) is MeanIntegral and law.start is not None and rest.limits[0][1] == TIME:
        return constant * MeanIntegral(rest.function, (rest.variables[0], law.start, TIME))
    return 1 - survival


class Formula(Source):
    def __init__(self, law: ComponentLaw) -> None:
        self._law, self._start, self._end = law, float(law.first), float(law.end)
        inner = (float(x) for x in corners(law.survival, TIME) if x.is_number)
        self.corners = tuple(x for x in (self._start, self._end, *inner) if 0 < x < np.inf)

    @cached_property
    def _parts(self) -> list[sp.Expr]:
        slope = self._law.density().replace(sp.DiracDelta, lambda *_: 0)
        return [self._law.survival, complement(self._law), slope]

    @cached_property
    def _plain(self) -> list[OnArrays]:
        return [OnArrays(x, TIME) for x in self._parts]

    @cached_property
    def _logs(self) -> list[OnArrays]:
        return [OnArrays(_logarithm(x), TIME) for x in self._parts]

    def chances(self, t: Floats, density: bool = False) -> Chances:
        inside, over = (t >= self._start) & (t < self._end), t >= self._end
        values: list[Floats] = [
            np.where(over, 0.0, 1.0),
            over.astype(float),
            *[np.zeros(t.shape)] * density,
        ]
        if self._law.start is not None:  # The formula may be undefined at the start itself.
            inside &= (begun := t > self._start) | density
        for i, (value, function) in enumerate(zip(values, self._plain, strict=False)):
            wanted = inside & begun if i < 2 and self._law.start is not None else inside
            value[wanted] = function(t[wanted])
        return Chances(*self._mended(t, values))

    def _mended(self, t: Floats, values: list[Floats]) -> list[Floats]:
        """A formula with no value at the start takes its limit there."""
        for value, function in zip(values, self._plain, strict=False):
            if (undefined := np.isnan(value) & (t == self._start)).any():
                near, nearer = function(
                    self._start
                    + np.array([1e-100, 1e-300])
                    + np.spacing(self._start) * np.array([64, 1])
                )
                value[undefined] = (
                    np.inf if nearer > 1.01 * near else 0 if nearer < 0.99 * near else nearer
                )
        return values

    def logs(self, t: Floats, density: bool = False) -> Chances:
        logs, inside = super().logs(t, density), (t > self._start) & (t < self._end)
        for value, function in zip(logs, self._logs, strict=True):
            if value is not None and (tiny := inside & (value < -650)).any():
                deep = function(t[tiny])
                value[tiny] = np.where(np.isnan(deep), -np.inf, deep)
        return logs


def _logarithm(x: sp.Expr) -> sp.Expr:
    """Of what is not negative. Exponentials come outside, so that floats can do them."""
    factors = sp.Mul.make_args(x)
    rest = sp.Mul(*(y for y in factors if not isinstance(y, sp.exp)))
    if rest == 0:
        return -sp.oo
    return sp.Add(*(y.exp for y in factors if isinstance(y, sp.exp))) + sp.log(
        rest, evaluate=rest == 1
    )


class FromSciPy(Source):
    def __init__(self, frozen: Frozen) -> None:
        self._frozen = frozen
        self.corners = tuple(float(x) for x in frozen.support() if 0 < x < np.inf)

    def chances(self, t: Floats, density: bool = False) -> Chances:
        law = self._frozen
        with np.errstate(all="ignore"):
            return Chances(law.sf(t), law.cdf(t), law.pdf(t) if density else None)

    def logs(self, t: Floats, density: bool = False) -> Chances:
        law = self._frozen
        with np.errstate(all="ignore"):
            return Chances(law.logsf(t), law.logcdf(t), law.logpdf(t) if density else None)


class Independent(Source):
    def __init__(self, system: Assembled, sources: Source | dict[sp.Symbol, Source]) -> None:
        self._model, self._sources = system.model, sources
        self._distinct = (
            [*dict.fromkeys(sources.values())] if isinstance(sources, dict) else [sources]
        )
        self.corners = tuple({x for source in self._distinct for x in source.corners})

    def _folded(self, own: dict[Source, Chances], logs: bool) -> Chances:
        sources = self._sources
        given = (
            {key: own[x] for key, x in sources.items()}
            if isinstance(sources, dict)
            else own[sources]
        )
        with np.errstate(all="ignore"):
            return self._model.chances(given, logs)

    def chances(self, t: Floats, density: bool = False) -> Chances:
        return self._folded({x: x.chances(t, density) for x in self._distinct}, False)

    def logs(self, t: Floats, density: bool = False) -> Chances:
        return self._folded({x: x.logs(t, density) for x in self._distinct}, True)


class Joined(Source):
    """A system under a copula; from ``age`` on if that is given, when every component works."""

    def __init__(
        self, system: Assembled, sources: Source | dict[sp.Symbol, Source], age: float | None = None
    ) -> None:
        assert system.copula is not None
        model, copula, self._age = system.model, system.copula, age or 0.0
        self._system = system
        keyed = sources if isinstance(sources, dict) else {None: sources}
        self._symbols = {x: sp.Dummy("p", positive=True) for x in keyed.values()}
        self.corners = tuple(
            {x - self._age for s in self._symbols for x in s.corners if x > self._age}
        )
        now = {key: self._symbols[x] for key, x in keyed.items()}
        if age is None:
            h = (
                joined(model, copula, now)
                if keyed is sources
                else model.distortion(copula, now[None])
            )
        else:
            at_age = {key: _exactly(x.chances(np.array([age]))) for key, x in keyed.items()}
            values, earlier = (x if keyed is sources else x[None] for x in (now, at_age))
            h = joined(model, copula, values, earlier) / all_working(model, copula, earlier)
        ps = list(self._symbols.values())
        qs = [sp.Dummy("q", positive=True) for _ in ps]
        exact = {p: Reliability(p, q) for p, q in zip(ps, qs, strict=True)}
        self._works, self._fails, *self._slopes = (
            OnArrays(substituted(x, exact), *ps, *qs)
            for x in (h, 1 - h, *(derivative(h, p) for p in ps))
        )

    def chances(self, t: Floats, density: bool = False) -> Chances:
        own = [x.chances(t + self._age, density) for x in self._symbols]
        # A copula's formula may be 0/0 at 0 and at 1, though it is continuous there.
        point = [np.maximum(x, 1e-310) for x in (*(x.works for x in own), *(x.fails for x in own))]
        works, fails = (
            np.where((x := f(*point)) < 1e-305, 0, np.minimum(x, 1))
            for f in (self._works, self._fails)
        )
        if not density:
            return Chances(works, fails)
        terms = (slope(*point) * density_in(x) for slope, x in zip(self._slopes, own, strict=True))
        with np.errstate(all="ignore"):
            total = reduce(np.add, terms)
        return Chances(works, fails, np.where(total < 1e-300, 0, total))

    @cached_property
    def _formula(self) -> Formula:
        return Formula(formula_of(self._system))

    def logs(self, t: Floats, density: bool = False) -> Chances:
        if has_scipy(self._system):
            return super().logs(t, density)
        return self._formula.logs(t, density)


def _exactly(chances: Chances) -> sp.Rational:
    works, fails = float(chances.works[0]), float(chances.fails[0])
    return sp.Rational(works) if works < fails else 1 - sp.Rational(fails)


class Later(Source):
    """From an age on, given survival until then."""

    def __init__(self, new: Source, age: float) -> None:
        self._new, self._age = new, age
        self.corners = tuple(x - age for x in new.corners if x > age)
        self._then = new.logs(np.array([age]))

    def chances(self, t: Floats, density: bool = False) -> Chances:
        return mapped(np.exp, self.logs(t, density))

    def _logs_after(self, t: Floats, density: bool) -> Chances:
        """By the slower way only where floats underflow."""
        logs = mapped(np.log, self._new.chances(self._age + t, density))
        if (tiny := logs.works < -650).any():
            for value, deep in zip(logs, self._new.logs(self._age + t[tiny], density), strict=True):
                if value is not None:
                    value[tiny] = deep
        return logs

    def logs(self, t: Floats, density: bool = False) -> Chances:
        now, then = self._logs_after(t, density), self._then
        with np.errstate(all="ignore"):
            works = np.minimum(now.works - then.works, 0)
            # Take the difference of whichever chances are the smaller.
            is_young = then.fails[0] < then.works[0]
            lost = np.minimum(then.fails - now.fails if is_young else works, 0)
            share = np.where(np.isnan(lost), 0, -np.expm1(lost))
            fails = np.log(share) + (now.fails - then.works if is_young else 0)
            close = (
                (share < 1e-3)
                & (t > 0)
                & (t < min(self.corners, default=np.inf))
                & (t < self._age / 16)
            )
            if close.any():  # The difference cancels, and the density is all but a polynomial.
                nodes, weights = np.polynomial.legendre.leggauss(6)
                times = np.outer(t[close], (1 + nodes) / 2)
                slopes = density_in(self._logs_after(times.ravel(), True)) - then.works
                fails[close] = np.log(np.exp(slopes.reshape(times.shape)) @ weights * t[close] / 2)
        slope = None if now.density is None else now.density - then.works
        return Chances(works, np.minimum(fails, 0), slope)
