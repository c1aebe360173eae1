"""The polynomial of a long, narrow diagram, as a balanced product of transfer matrices.

A fold from the bottom handles a long polynomial at every node, so its cost grows as the cube of
the length. By halves, only a few products are long, and FLINT does those in nearly linear time.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from flint import fmpz_poly

from symsig.guards import memory
from symsig.guards.progress import Progress
from symsig.kernel.diagram import Diagram

_Matrix: TypeAlias = dict[int, dict[int, fmpz_poly]]
"""For each node at which a stretch of layers is entered, the chance of leaving it at each."""

_MULTIPLYING = "Multiplying along a decision diagram"
_PRODUCT_COST = 24
"""What the product costs for a layer of width w is about this many times w^3, where the fold
costs w times the number of layers."""
_SCRATCH = 12
"""FLINT's working memory for a product, as a multiple of the result."""


def is_narrow(diagram: Diagram) -> bool:
    """Whether the product of matrices should be quicker than a fold."""
    budget = diagram.size * len(diagram.layers) // _PRODUCT_COST
    for entered in _entrances(diagram):
        budget -= len(entered) ** 3
        if budget < 0:
            return False
    return True


def _entrances(diagram: Diagram) -> Iterator[set[int]]:
    """From the top, the nodes other than 0 at which a path can stand on coming to each layer."""
    end = diagram.size + 2
    entered = {end - 1}
    for lows, highs in diagram.layers:
        yield entered
        end -= len(lows)
        entered = {node for node in (*entered, *lows, *highs) if 0 < node < end}


def product(diagram: Diagram, inputs: Sequence[fmpz_poly]) -> fmpz_poly:
    """P(true), where input ``i`` is true with probability ``inputs[i]``."""
    layers = _matrices(diagram, inputs)

    def stretch(length: int) -> _Matrix:
        """The product of the next ``length`` layers."""
        if length == 1:
            progress.advance()
            return next(layers)
        return _times(stretch(length // 2), stretch(length - length // 2), progress)

    with Progress(_MULTIPLYING, len(inputs)) as progress:
        return stretch(len(inputs))[diagram.size + 1][1]


def _matrices(diagram: Diagram, inputs: Sequence[fmpz_poly]) -> Iterator[_Matrix]:
    one, first = fmpz_poly([1]), diagram.size + 2
    for (lows, highs), entered, true in zip(
        diagram.layers, _entrances(diagram), inputs, strict=True
    ):
        first, false = first - len(lows), one - true
        matrix = {node: {node: one} for node in entered if node < first}
        for node, (low, high) in enumerate(zip(lows, highs, strict=True), first):
            matrix[node] = {child: x for child, x in ((low, false), (high, true)) if child}
        yield matrix


def _times(upper: _Matrix, lower: _Matrix, progress: Progress) -> _Matrix:
    result: _Matrix = {}
    for start, row in upper.items():
        sums = result[start] = {}
        for middle, a in row.items():
            is_long = len(a) > 500
            for end, b in lower[middle].items():
                if is_long:
                    progress.advance(0)
                    _make_room(a, b)
                sums[end] = sums[end] + a * b if end in sums else a * b
    return result


def _make_room(a: fmpz_poly, b: fmpz_poly) -> None:
    """FLINT aborts when it is denied memory, and one product can take more than the reserve."""
    bits = (len(a) + len(b)) * (a.height_bits() + b.height_bits())
    memory.require(_SCRATCH * bits // 8, _MULTIPLYING)
