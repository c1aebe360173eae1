"""The functions of a ``Distribution``, in floats."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

import numpy as np
import sympy as sp

from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Chances, Floats
from symsig.lifetimes.arrays import probabilities
from symsig.lifetimes.exponentials import sum_of
from symsig.lifetimes.formulas import formula_of
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.numerics.areas import log_areas
from symsig.lifetimes.numerics.convolution import Sum
from symsig.lifetimes.numerics.interpolation import Interpolated
from symsig.lifetimes.numerics.inversion import log_times
from symsig.lifetimes.numerics.sources import (
    Formula,
    FromSciPy,
    Independent,
    Joined,
    Later,
    Source,
    density_in,
)
from symsig.lifetimes.origins import Assembled, Fixed, Origin, SciPyLaw, Standby, Used, has_scipy

_TINY = 1e-280
"""Below this, a chance is found again through logarithms."""


def source_of(origin: Origin) -> Source:
    match origin:
        case SciPyLaw(frozen):
            return FromSciPy(frozen)
        case Assembled(copula=None):
            return Independent(origin, _sources(origin))
        case Assembled():
            return Joined(origin, _sources(origin))
        case Used(Assembled() as system, age, True):
            if has_scipy(system):
                return Joined(system, _sources(system), float(age))
        case Used(new, age) if not (isinstance(new, ComponentLaw) and new.weibull()):
            return Later(source_of(new), float(age))
        case Standby(spares):
            if has_scipy(origin) or not all((x := sum_of(y)) and x.is_exponential for y in spares):
                return _summed(spares, {})
    assert isinstance(origin, ComponentLaw | Fixed | Used | Standby)
    return Formula(formula_of(origin))


def _summed(spares: tuple[Origin, ...], known: dict[tuple[Origin, ...], Source]) -> Source:
    """By halves, so that few quadratures are nested and like halves share their work."""
    if spares not in known and len(spares) == 1:
        known[spares] = source_of(spares[0])
    elif spares not in known:
        half = len(spares) // 2
        known[spares] = Sum(_summed(spares[:half], known), _summed(spares[half:], known))
    return known[spares]


def _sources(system: Assembled) -> Source | dict[sp.Symbol, Source]:
    if not isinstance(system.children, tuple):
        return source_of(system.children)
    distinct = {child: source_of(child) for child in {child for _, child in system.children}}
    return {key: distinct[child] for key, child in system.children}


def _times(given: Floats | float) -> Floats:
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        raise SymsigError("The times have masked entries. Fill them, or leave them out.")
    try:
        if np.asarray(given).dtype.kind not in "iufO":
            raise TypeError
        times = np.asarray(given).astype(float)
    except (TypeError, ValueError):
        raise SymsigError(f"The times must be real numbers, not {shown(given)}.") from None
    if not np.isfinite(times).all():
        raise SymsigError(f"The times must be finite, but one is {times[~np.isfinite(times)][0]}.")
    return times


def _from_time_0(given: Floats | float, f: Callable[[Floats], Floats], before: float) -> Floats:
    times = _times(given)
    values, begun = np.full(times.shape, before), times >= 0
    if begun.any():
        values[begun] = f(times[begun])
    return values


class InFloats:
    """Each function takes an array of any shape, or a float, and keeps the shape."""

    def __init__(self, origin: Origin) -> None:
        self._origin, self._source = origin, source_of(origin)
        self._log_times = Interpolated(partial(log_times, self._source), 1, 1e-12)

    def survival(self, t: Floats | float) -> Floats:
        return _from_time_0(t, lambda x: self._checked(x).works, 1.0)

    def cdf(self, t: Floats | float) -> Floats:
        return _from_time_0(t, lambda x: self._checked(x).fails, 0.0)

    def density(self, t: Floats | float) -> Floats:
        return _from_time_0(t, lambda x: density_in(self._checked(x, True)), 0.0)

    def hazard(self, t: Floats | float) -> Floats:
        return _from_time_0(t, lambda x: self._rate(x, lambda chances: chances.works), 0.0)

    def reversed_hazard(self, t: Floats | float) -> Floats:
        return _from_time_0(t, lambda x: self._rate(x, lambda chances: chances.fails), np.nan)

    def _checked(self, t: Floats, density: bool = False) -> Chances:
        chances = self._source.chances(t, density)
        if (wrong := ~((chances.works >= 0) & (chances.fails >= 0))).any():
            raise SymsigError(f"A law or a copula gives no probability at time {t[wrong][0]:g}.")
        return chances

    def _rate(self, t: Floats, divisor: Callable[[Chances], Floats]) -> Floats:
        chances = self._checked(t, True)
        with np.errstate(all="ignore"):
            rates = density_in(chances) / divisor(chances)
            if (tiny := np.minimum(divisor(chances), density_in(chances)) < _TINY).any():
                logs = self._source.logs(t[tiny], True)
                deep = np.exp(density_in(logs) - divisor(logs))
                rates[tiny] = np.where(divisor(logs) == -np.inf, np.nan, deep)
        return rates

    def can_reach(self, age: float) -> bool:
        return bool(self._source.logs(np.array([age])).works[0] > -np.inf)

    def _log_survival(self, t: Floats, deep: bool = False) -> Floats:
        works = self._checked(t).works
        with np.errstate(divide="ignore"):
            logs = np.log(works)
        if deep and (tiny := works < _TINY).any():
            logs[tiny] = self._source.logs(t[tiny]).works
        return logs

    def mean_residual_life(self, t: Floats | float) -> Floats:
        times = _times(t)
        if not times.size:
            return times
        starts, places = np.unique(np.maximum(times, 0).ravel(), return_inverse=True)
        alive = self._log_survival(starts, deep=True)
        deep = bool(((alive < -580) & (alive > -np.inf)).any())
        areas = log_areas(lambda x: self._log_survival(x, deep), starts)[places]
        with np.errstate(invalid="ignore"):
            means = np.exp(areas - np.where(times.ravel() < 0, 0, alive[places]))
        return means.reshape(times.shape) - np.minimum(times, 0)

    def moment(self, order: float) -> float:
        """E(T^r) is the area under P(T^r > v)."""

        def logs(v: Floats) -> Floats:
            with np.errstate(over="ignore"):
                return self._log_survival(np.minimum(v ** (1 / order), 1e300))

        return float(np.exp(log_areas(logs, np.zeros(1))[0]))

    def variance(self) -> float:
        """The area under P((T - mean)² > v), as E(T²) - E(T)² cancels for a narrow law."""
        if (mean := self.moment(1)) in (0, np.inf):
            return mean

        def logs(v: Floats) -> Floats:
            early = mean - np.sqrt(v)
            with np.errstate(divide="ignore"):
                return np.log(self.survival(mean + np.sqrt(v)) + self.cdf(early))

        low, high = self.quantile(np.array([0.25, 0.75]))
        noise = 1e-14 * mean / (high - low) if high > low else 0
        return float(np.exp(log_areas(logs, np.zeros(1), min(noise, 1e-6))[0]))

    def quantile(self, q: Floats | float) -> Floats:
        levels = probabilities(q, "The level of a quantile")
        with np.errstate(divide="ignore"):
            odds = np.log(levels) - np.log1p(-levels)
        times, inner = np.empty(levels.shape), np.isfinite(odds)
        times[inner] = self._at_odds(odds[inner])
        if not inner.all():
            marks = np.array([0, *sorted(self._source.corners)], float)
            logs = self._source.logs(marks)
            times[levels == 0] = marks[logs.fails == -np.inf].max(initial=0)
            times[levels == 1] = marks[logs.works == -np.inf].min(initial=np.inf)
        return times

    def _at_odds(self, odds: Floats) -> Floats:
        return np.exp(self._log_times(odds)[0])

    def sample(self, shape: tuple[int, ...], seed: int | np.random.Generator | None) -> Floats:
        """By inverting the distribution function, which serves any system and any copula."""
        try:
            random = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise SymsigError(
                f"The seed must be a whole number from 0 or a NumPy Generator, not {shown(seed)}."
            ) from None
        if isinstance(self._origin, Standby):
            spares = {x: InFloats(x) for x in self._origin.spares}
            return reduce(np.add, (spares[x].sample(shape, random) for x in self._origin.spares))
        return self._at_odds(random.logistic(size=shape).ravel()).reshape(shape)
