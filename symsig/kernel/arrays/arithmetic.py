"""Non-negative floats, plain or as logarithms, and the handling of many points at once."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from symsig.guards.progress import Progress
from symsig.kernel.chances import Chances, Floats

_CACHED = 1 << 15
"""About as many floats as one array may have and still be worked on in the processor's cache."""
_LOG_OF_ZERO = -1e300
"""Unlike minus infinity, this gives 0 when it is multiplied by 0."""


class Arithmetic(NamedTuple):
    zero: float
    one: float
    add: np.ufunc
    times: np.ufunc
    over: np.ufunc
    to_log: np.ufunc
    from_log: np.ufunc


PLAIN = Arithmetic(0.0, 1.0, np.add, np.multiply, np.divide, np.log, np.exp)
LOGS = Arithmetic(-np.inf, 0.0, np.logaddexp, np.add, np.subtract, np.positive, np.positive)


def at_all_points(
    work: Callable[[list[Chances], Arithmetic], Chances], given: Sequence[Chances], logs: bool
) -> Chances:
    """``work`` on arrays of one dimension and one length, in the shape that ``given`` has.

    One object stays one object. If any has a density, then so have all.
    """
    arithmetic = LOGS if logs else PLAIN
    distinct = {id(x): x for x in given}
    shapes = {np.shape(array) for x in distinct.values() for array in x if array is not None}
    shape = np.broadcast_shapes(*shapes)
    has_density = any(x.density is not None for x in given)

    def flat(array: Floats | None) -> Floats:
        values = np.asarray(arithmetic.zero if array is None else array, dtype=float)
        return np.broadcast_to(values, shape).reshape(-1)

    flattened = {
        key: Chances(flat(x.works), flat(x.fails), flat(x.density) if has_density else None)
        for key, x in distinct.items()
    }
    with np.errstate(all="ignore"):
        works, fails, density = work([flattened[id(x)] for x in given], arithmetic)
        total = arithmetic.add(works, fails)  # Rounding must not take either above 1.
        return Chances(
            arithmetic.over(works, total).reshape(shape),
            arithmetic.over(fails, total).reshape(shape),
            None if density is None else np.array(density).reshape(shape),
        )


def in_pieces(
    work: Callable[[list[Chances]], Chances], inputs: Sequence[Chances], width: int
) -> Chances:
    """``work``, which needs ``width`` floats for each point, on a few points at a time."""
    count, step = len(inputs[0].works), max(8, _CACHED // width)
    works, fails = np.empty(count), np.empty(count)
    density = None if inputs[0].density is None else np.empty(count)
    with Progress("Evaluating at each point", count) as progress:
        for first in range(0, count, step):
            some = slice(first, first + step)
            result = work([_piece(x, some) for x in inputs])
            works[some], fails[some] = result.works, result.fails
            if density is not None:
                density[some] = result.density
            progress.advance(len(result.works))
    return Chances(works, fails, density)


def _piece(x: Chances, some: slice) -> Chances:
    return Chances(x.works[some], x.fails[some], None if x.density is None else x.density[some])


def binomial(n: int, each: Chances, arithmetic: Arithmetic) -> Floats:
    """Row j is the chance that just j of ``n`` independent components like ``each`` work."""
    up, down = (np.maximum(arithmetic.to_log(x), _LOG_OF_ZERO) for x in (each.works, each.fails))
    j = np.arange(n + 1.0)[:, None]
    logs = j * up
    logs += (n - j) * down
    logs += _log_binomials(n)[:, None]
    logs[logs < _LOG_OF_ZERO / 2] = -np.inf
    return arithmetic.from_log(logs, out=logs)


def binomial_slope(n: int, each: Chances, arithmetic: Arithmetic) -> Floats:
    """Row j is the rate at which the number that work falls from j + 1 to j."""
    assert each.density is not None
    any_one = arithmetic.times(each.density, n if arithmetic is PLAIN else math.log(n))
    return arithmetic.times(binomial(n - 1, each, arithmetic), any_one)


@lru_cache(maxsize=64)
def _log_binomials(n: int) -> Floats:
    logs, ways = np.empty(n + 1), 1
    for j in range(n + 1):
        logs[j] = math.log(ways)
        ways = ways * (n - j) // (j + 1)
    return logs
