"""A costly function that is asked at very many points, as Chebyshev series on panels."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebval, chebvander

from symsig.kernel.chances import Floats

_ORDER = 14
_NODES = np.cos(np.pi * np.arange(_ORDER + 1) / _ORDER)
_FIT = np.linalg.inv(chebvander(_NODES, _ORDER))
_WIDEST, _NARROWEST = 8.0, 2.0**-30

Panel = tuple[float, float]


class Interpolated:
    """``f`` gives ``rows`` values at each point; this gives them to about ``tolerance``.

    That is relative, for a value above 1. Panels are halved until their series settle, and are
    kept. The points of a panel that has few, as one that closes in on a jump, are left to ``f``.
    """

    def __init__(self, f: Callable[[Floats], Floats], rows: int, tolerance: float) -> None:
        self._f, self._rows, self._tolerance = f, rows, tolerance
        self._series: dict[Panel, Floats | None] = {}

    def __call__(self, x: Floats) -> Floats:
        order = np.argsort(x)
        points, values = x[order], np.empty((self._rows, len(x)))
        direct = np.ones(len(x), bool)
        panels = [(a, a + _WIDEST) for a in (_WIDEST * np.unique(points // _WIDEST)).tolist()]
        while panels:
            spans = {panel: slice(*np.searchsorted(points, panel)) for panel in panels}
            crowded = (x for x, span in spans.items() if span.stop - span.start > 3 * _ORDER)
            self._fit([x for x in crowded if x not in self._series and x[1] - x[0] > _NARROWEST])
            panels = []
            for (a, b), span in spans.items():
                if span.start == span.stop or (a, b) not in self._series:
                    continue
                if (series := self._series[a, b]) is None:
                    panels += [(a, (a + b) / 2), ((a + b) / 2, b)]
                    continue
                inside = (2 * points[span] - a - b) / (b - a)
                values[:, span] = series[:, :1] + chebval(
                    inside, np.c_[np.zeros(self._rows), series[:, 1:]].T
                )
                direct[span] = False
        if direct.any():
            distinct, places = np.unique(points[direct], return_inverse=True)
            values[:, direct] = self._f(distinct).reshape(self._rows, -1)[:, places]
        unsorted = np.empty_like(values)
        unsorted[:, order] = values
        return unsorted

    def _fit(self, panels: list[Panel]) -> None:
        if not panels:
            return
        nodes = np.array(panels) @ np.array([1 - _NODES, 1 + _NODES]) / 2
        values = self._f(nodes.ravel()).reshape(self._rows, *nodes.shape)
        for k, panel in enumerate(panels):
            self._series[panel] = self._settled(values[:, k])

    def _settled(self, values: Floats) -> Floats | None:
        """The series of each row, if all have settled."""
        level = (values == values[:, :1]).all(axis=1)  # Such as all infinite.
        if not np.isfinite(values[~level]).all():
            return None
        series = np.where(level[:, None], 0, values) @ _FIT.T
        series[level, 0] = values[level, 0]
        scale = np.maximum(1, np.abs(values).min(axis=1))
        return (
            None if (np.abs(series[:, -3:]).max(axis=1) > self._tolerance * scale).any() else series
        )
