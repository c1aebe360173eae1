"""The area under a falling function from each of many points on, through its logarithm."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from symsig.errors import SymsigError
from symsig.kernel.chances import Floats

Logs = Callable[[Floats], Floats]

_FARTHEST = 1e300


def _clenshaw_curtis(order: int) -> tuple[Floats, Floats]:
    """On [0, 1]. Both ends are nodes, so a falling function can hide no drop from it."""
    nodes = -np.cos(np.pi * np.arange(order + 1) / order)
    areas = [0 if k % 2 else 1 / (1 - k * k) for k in range(order + 1)]
    basis = np.polynomial.chebyshev.chebvander(nodes, order)
    return (1 + nodes) / 2, np.linalg.solve(basis.T, areas).astype(float)


_NODES, _FINE = _clenshaw_curtis(16)
_COARSE = _clenshaw_curtis(8)[1]


def log_areas(logs: Logs, starts: Floats, noise: float = 0) -> Floats:
    """For distinct starts in rising order, none negative. ``noise`` is the function's own error."""
    ladder, tail = _ladder(logs, float(starts[-1]))
    knots = np.r_[starts, ladder]
    parts = np.r_[_between(logs, knots, noise), tail]
    return np.logaddexp.accumulate(parts[::-1])[::-1][: len(starts)]


def _ladder(logs: Logs, start: float) -> tuple[Floats, float]:
    """Ever later points until nothing is left, and the logarithm of the area past the last."""
    points, area, step = np.array([start]), -np.inf, 0.25
    while True:
        more = np.minimum((points[-1] or 1.0) * np.exp(step * np.arange(1, 9)), _FARTHEST)
        values = logs(more)
        points, step = np.r_[points, more], min(2 * step, 2)
        with np.errstate(divide="ignore"):
            weights = values + np.log(more)
            area = max(area, (values + np.log(more - start)).max())
        if values[-1] == -np.inf or (weights[-1] < area - 45 and weights[-1] < weights[-2]):
            return np.unique(points[1:]), -np.inf
        if more[-1] == _FARTHEST:
            break
    # So far out, the tail is a power.
    near, far = logs(np.array([_FARTHEST / 1e10, _FARTHEST]))
    rate = (near - far) / np.log(1e10) - 1
    return np.unique(points[1:]), far + np.log(_FARTHEST / rate) if rate > 1e-9 else np.inf


def _between(logs: Logs, knots: Floats, noise: float) -> Floats:
    """The logarithm of the area between each knot and the next."""
    totals = np.full(len(knots) - 1, -np.inf)
    least = totals.copy()  # A bound from below on each.
    gaps, low, high = np.arange(len(totals)), knots[:-1], knots[1:]
    for _ in range(400):
        times = np.outer(low, 1 - _NODES) + np.outer(high, _NODES)
        values = logs(times.ravel()).reshape(times.shape)
        if np.isnan(values).any():
            raise SymsigError("A law could not be evaluated at a time that the integral needs.")
        with np.errstate(all="ignore"):
            top = values[:, 0] + np.log(high - low)
            shares = np.nan_to_num(np.exp(values - values[:, :1]), posinf=1)
            fine, coarse = shares @ _FINE, shares[:, ::2] @ _COARSE
            rectangles = values + np.log(np.maximum(times - knots[gaps, None], 0))
            np.maximum.at(least, gaps, rectangles.max(axis=1))
            # A gap's area only counts beside the areas after it.
            beside = np.maximum.accumulate(least[::-1])[::-1][gaps]
            floor = noise + 1e-15 * np.abs(values[:, 0])
            settled = (np.abs(fine - coarse) < floor) | (
                top + np.log(np.abs(fine - coarse)) < beside - 25
            )
            settled |= (top == -np.inf) | (high - low < 1e-15 * high) | (high < 1e-300)
            np.logaddexp.at(totals, gaps[settled], (top + np.log(fine))[settled])
        gaps, low, high = gaps[~settled], low[~settled], high[~settled]
        if not gaps.size:
            return totals
        if gaps.size > 100 * len(knots) + 10_000:
            break
        middle = np.where(
            high > 8 * low, np.sqrt(np.maximum(low, high / 2**12)) * np.sqrt(high), (low + high) / 2
        )
        gaps, low, high = np.r_[gaps, gaps], np.r_[low, middle], np.r_[middle, high]
    raise SymsigError("The survival function is too rough to integrate in floats.")
