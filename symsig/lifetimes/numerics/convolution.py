"""The sum of two independent lifetimes, by quadrature."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from symsig.kernel.chances import Chances, Floats
from symsig.lifetimes.numerics.interpolation import Interpolated
from symsig.lifetimes.numerics.inversion import log_times
from symsig.lifetimes.numerics.sources import Source

# The tanh-sinh rule, which allows a density that is infinite at either end of a panel.
_STEPS = np.arange(-36, 29) / 8
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_STEPS)))
_WEIGHTS = np.pi / 8 * np.cosh(_STEPS) / (2 + 2 * np.cosh(np.pi * np.sinh(_STEPS)))

_LEVELS = np.array([-30.0, -12, -3, 3, 12, 30])
"""Panels end where a spare's log-odds of having failed are these, so that none hides a peak."""

_BATCH = 2_000


def _nodes(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Spread in log-time, unless a panel starts at 0; and the length that each stands for."""
    with np.errstate(all="ignore"):
        span = np.log1p((high - low) / low)
        x = np.where(low > 0, low * np.exp(span * _NODES), high * _NODES)
        return x, np.where(low > 0, x * span, high)


class Sum(Source):
    def __init__(self, first: Source, second: Source) -> None:
        self._spares = first, second
        sums = {x + y for x in (0, *first.corners) for y in (0, *second.corners)}
        self.corners = tuple(sums - {0})
        # Inside another sum, this one is asked at a thousand times for each of that one's.
        self._in_logs = Interpolated(self._logs_at, 3, 1e-11)

    @cached_property
    def _marks(self) -> list[Floats]:
        times = (np.r_[np.exp(log_times(x, _LEVELS)), x.corners] for x in self._spares)
        return [x[np.isfinite(x)] for x in times]

    def chances(self, t: Floats, density: bool = False) -> Chances:
        values, begun = np.empty((3, len(t))), t > 0
        values[:, begun] = np.exp(self._in_logs(np.log(t[begun])))
        if not begun.all():
            values[:, ~begun] = self._integrated(np.zeros(1))
        works, fails, slope = values
        return Chances(np.minimum(works, 1), np.minimum(fails, 1), slope if density else None)

    def _logs_at(self, u: Floats) -> Floats:
        batches = np.array_split(np.exp(u), len(u) // _BATCH + 1)
        values = np.concatenate([self._integrated(x) for x in batches], axis=1)
        with np.errstate(divide="ignore"):  # Near underflow, the terms have lost their digits.
            return np.log(np.where(values < 1e-280, 0, values))

    def _integrated(self, t: Floats) -> Floats:
        """P(X + Y > t) = P(X > t) + the integral of P(Y > t - x) over the law of X up to t."""
        first, second = self._spares
        dead, dead_too = (x.chances(np.zeros(1)).fails[0] for x in self._spares)
        own, other = first.chances(t, True), second.chances(t, True)
        assert own.density is not None
        totals = dead * np.array(other) if dead else np.zeros((3, len(t)))
        totals[0] += own.works
        totals[2] += dead_too * own.density if dead_too else 0
        # Each half is measured from its own end, near which floats are dense.
        for is_early, (near, far) in ((True, self._marks), (False, self._marks[::-1])):
            column = t[:, None]
            ends = np.hstack([0 * column, column, near + 0 * column, column - far])
            ends = np.sort(np.clip(ends, 0, column / 2))
            rows, panels = np.nonzero(np.diff(ends))
            x, steps = _nodes(ends[rows, panels, None], ends[rows, panels + 1, None])
            x, y = (x, t[rows, None] - x) if is_early else (t[rows, None] - x, x)
            weights = first.chances(x.ravel(), True).density
            with np.errstate(invalid="ignore"):
                terms = np.array(second.chances(y.ravel(), True)) * weights
            terms = np.where(np.isfinite(terms), terms, 0).reshape(3, *x.shape)
            for total, term in zip(totals, terms, strict=True):
                total += np.bincount(rows, term * steps @ _WEIGHTS, len(t))
        return totals
