"""A system that is known by its chance of working, given how many of each type work."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from symsig.kernel.arrays.arithmetic import (
    PLAIN,
    Arithmetic,
    at_all_points,
    binomial,
    binomial_slope,
    in_pieces,
)
from symsig.kernel.chances import Chances, Floats


class _Weights:
    """Exact non-negative numbers, rounded."""

    def __init__(self, exact: NDArray[np.object_]) -> None:
        self._ratios = [(int(x.p), int(x.q)) for x in exact.ravel().tolist()]
        self.plain = np.reshape([p / q for p, q in self._ratios], exact.shape)

    @cached_property
    def logs(self) -> Floats:
        logs = [math.log(p) - math.log(q) if p else -np.inf for p, q in self._ratios]
        return np.reshape(logs, self.plain.shape)

    def mean(self, rows: Sequence[Floats], arithmetic: Arithmetic) -> Floats:
        """The sum of the weights, each times its row of ``rows[k]`` for every axis k."""
        total = (self.plain if arithmetic is PLAIN else self.logs)[..., None]
        for row in reversed(rows):
            total = arithmetic.add.reduce(arithmetic.times(total, row), axis=-2)
        return total


class CountTable:
    """``values`` run over all counts from 0 to ``sizes``, the last fastest, and never fall."""

    def __init__(self, values: Sequence[fmpq], sizes: Sequence[int]) -> None:
        self._sizes = sizes
        self._exact = np.array(values, dtype=object).reshape([m + 1 for m in sizes])
        self._works, self._fails = _Weights(self._exact), _Weights(1 - self._exact)

    @cached_property
    def _steps(self) -> list[_Weights]:
        return [_Weights(np.diff(self._exact, axis=k)) for k in range(len(self._sizes))]

    def chances(self, by_type: Sequence[Chances], logs: bool) -> Chances:
        def everywhere(inputs: list[Chances], arithmetic: Arithmetic) -> Chances:
            return in_pieces(lambda x: self._at(x, arithmetic), inputs, self._exact.size)

        return at_all_points(everywhere, by_type, logs)

    def _at(self, by_type: Sequence[Chances], arithmetic: Arithmetic) -> Chances:
        types = list(zip(self._sizes, by_type, strict=True))
        rows = [binomial(m, each, arithmetic) for m, each in types]
        works, fails = self._works.mean(rows, arithmetic), self._fails.mean(rows, arithmetic)
        if by_type[0].density is None:
            return Chances(works, fails)
        density = np.full_like(works, arithmetic.zero)
        for k, (m, each) in enumerate(types):
            if m:
                falling = [*rows[:k], binomial_slope(m, each, arithmetic), *rows[k + 1 :]]
                density = arithmetic.add(density, self._steps[k].mean(falling, arithmetic))
        return Chances(works, fails, density)
