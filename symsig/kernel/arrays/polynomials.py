"""The exact polynomial of a wide diagram, a layer at a time in machine integers.

A coefficient is a sum of signed limbs, each worth ``2**_LIMB`` of the one before. The limbs have
bits to spare, so carries wait until a bound says that the next layer could overflow.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from symsig.guards import memory
from symsig.guards.progress import Progress
from symsig.kernel.diagram import Diagram

_Indices: TypeAlias = NDArray[np.intp]
_Limbs: TypeAlias = NDArray[np.int64]
"""By node, then by power of p, then by limb."""

_DOING = "Summing over a decision diagram"
_LIMB = 48
_FULL = 1 << 62
"""No limb passes this in size, which leaves room to add a carry."""
_PIECE = 1 << 15
"""So many limbs are worked on at once, to stay in the processor's cache."""
_IDLE = 4
"""The most nodes, for each that a layer makes, that may be copied past it."""


def polynomial(diagram: Diagram, inputs: Sequence[fmpz_poly]) -> fmpz_poly | None:
    """P(true), given that of each input, or None if arrays do not suit them or the diagram."""
    growths = [_growth(value) for value in inputs]
    if max(growths) << _LIMB > _FULL or (steps := _steps(diagram)) is None:
        return None
    values, lowest, bound = np.array([0, 1], np.int64).reshape(2, 1, 1), 0, 1
    with Progress(_DOING, sum(len(lows) for _, lows, _ in steps)) as progress:
        for value, growth in zip(reversed(inputs), reversed(growths), strict=True):
            if bound * growth > _FULL:
                values, bound = _carried(values, progress), 1 << _LIMB
            values, bound = _layer(values, *steps.pop(), value, progress), bound * growth
            start, stop = _powers_in_use(values)
            values, lowest = values[:, start:stop], lowest + start
    limbs = values[-1].tolist()
    coefficients = [sum(x << _LIMB * i for i, x in enumerate(each)) for each in limbs]
    return fmpz_poly([0] * lowest + coefficients)


def _growth(value: fmpz_poly) -> int:
    """A bound on the factor by which any step of ``low + value * (high - low)`` enlarges a limb."""
    return 1 + 2 * sum(abs(int(c)) for c in value.coeffs())


def _steps(diagram: Diagram) -> list[tuple[_Indices, _Indices, _Indices]] | None:
    """For each layer, the nodes that pass it by, and its own low and high children.

    All are given as places among the nodes needed below the layer, which are kept in order.
    """
    end, idle = diagram.size + 2, _IDLE * diagram.size
    needed, steps = np.array([end - 1], np.intp), []
    place = np.zeros(end, np.intp)
    with Progress("Preparing a decision diagram", len(diagram.layers)) as progress:
        for layer in diagram.layers:
            lows, highs = np.array(layer, np.intp)
            end -= len(lows)
            passing = needed[needed < end]
            if (idle := idle - len(passing)) < 0:
                return None
            needed = np.sort(np.concatenate([passing, lows, highs]))
            needed = needed[np.diff(needed, prepend=-1) > 0]
            place[needed] = np.arange(len(needed))
            steps.append((place[passing], place[lows], place[highs]))
            progress.advance()
    return steps


def _zeros(nodes: int, powers: int, limbs: int) -> _Limbs:
    memory.require(8 * nodes * powers * limbs, _DOING)
    return np.zeros((nodes, powers, limbs), np.int64)


def _pieces(count: int, values: _Limbs) -> list[slice]:
    step = max(1, _PIECE // values[0].size)
    return [slice(first, min(first + step, count)) for first in range(0, count, step)]


def _layer(
    below: _Limbs,
    passing: _Indices,
    lows: _Indices,
    highs: _Indices,
    value: fmpz_poly,
    progress: Progress,
) -> _Limbs:
    _, powers, limbs = below.shape
    terms = [(k, int(c)) for k, c in enumerate(value.coeffs()) if c]
    above = _zeros(len(passing) + len(lows), powers + value.degree(), limbs)
    for some in _pieces(len(passing), below):
        above[some, :powers] = below[passing[some]]
    made = above[len(passing) :]
    for some in _pieces(len(lows), below):
        made[some, :powers] = low = below[lows[some]]
        gap = below[highs[some]]
        gap -= low
        for k, c in terms:
            made[some, k : k + powers] += gap if c == 1 else c * gap
        progress.advance(len(gap))
    return above


def _powers_in_use(values: _Limbs) -> tuple[int, int]:
    """Where many links must work, as in a sparse network, most low powers are absent."""
    powers = range(values.shape[1])
    start = next(k for k in powers if values[:, k].any())
    return start, 1 + next(k for k in reversed(powers) if values[:, k].any())


def _carried(values: _Limbs, progress: Progress) -> _Limbs:
    """The same numbers in limbs of at most ``2**_LIMB``, with one more if that takes it."""
    nodes, powers, limbs = values.shape
    top = values[..., -1]
    if max(-int(top.min()), int(top.max())) >= 1 << _LIMB - 1:
        narrow, values = values, _zeros(nodes, powers, limbs + 1)
        values[..., :limbs] = narrow
    for some in _pieces(nodes, values):
        for i in range(values.shape[2] - 1):
            limb = values[some, :, i]
            carry = (limb + (1 << _LIMB - 1)) >> _LIMB  # To the nearest, so zero stays all zeros.
            limb -= carry << _LIMB
            values[some, :, i + 1] += carry
        progress.advance(0)
    return values
