"""The times at which a lifetime's log-odds of having failed reach given levels."""

from __future__ import annotations

import numpy as np

from symsig.errors import SymsigError
from symsig.kernel.chances import Floats
from symsig.lifetimes.numerics.sources import Source

_FARTHEST = 700.0


def log_times(source: Source, levels: Floats) -> Floats:
    """For finite levels of log(F/(1 - F)), in which both tails keep their digits."""

    def odds(u: Floats) -> Floats:
        chances = source.chances(np.exp(u))
        with np.errstate(divide="ignore"):
            values = np.log(chances.fails) - np.log(chances.works)
        if np.isnan(values).any():
            raise SymsigError("A law could not be evaluated at a time that a quantile needs.")
        return values

    if not levels.size:
        return levels.copy()
    grid, values = np.zeros(1), odds(np.zeros(1))
    steps = 0.5 * np.arange(1, 9)
    while values[0] >= levels.min() and grid[0] > -_FARTHEST:
        more = np.maximum(grid[0] - steps[::-1] * (1 - grid[0] / 4), -_FARTHEST)
        grid, values = np.r_[more, grid], np.r_[odds(more), values]
    while values[-1] < levels.max() and grid[-1] < _FARTHEST:
        more = np.minimum(grid[-1] + steps * (1 + grid[-1] / 4), _FARTHEST)
        grid, values = np.r_[grid, more], np.r_[values, odds(more)]
    above = np.searchsorted(np.maximum.accumulate(values), levels)
    found = np.where(above == 0, -np.inf, np.inf)
    places = np.flatnonzero((above > 0) & (above < len(grid)))
    low, high, levels = grid[above[places] - 1], grid[above[places]], levels[places]
    short, over = values[above[places] - 1] - levels, values[above[places]] - levels
    side = np.zeros(len(places))
    for step in range(250):  # The Illinois method, with a bisection now and then.
        with np.errstate(all="ignore"):
            u = low - short * (high - low) / (over - short)
        u = np.where((low < u) & (u < high) & (step % 4 != 3), u, (low + high) / 2)
        gap = odds(u) - levels if places.size else u
        reached = gap >= 0
        short = np.where(reached, np.where(side > 0, short / 2, short), gap)
        over = np.where(reached, gap, np.where(side < 0, over / 2, over))
        low, high, side = np.where(reached, low, u), np.where(reached, u, high), 2.0 * reached - 1
        hit = np.abs(gap) < 2e-15 * np.maximum(1, np.abs(levels))
        found[places] = np.where(hit, u, high)
        going = ~hit & (high - low > 1e-15 * np.maximum(1, np.abs(u)))
        if not going.any():
            break
        places, levels, side = places[going], levels[going], side[going]
        low, high, short, over = low[going], high[going], short[going], over[going]
    return found
