"""A decision diagram as plain data, and the fold over it."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import TypeVar

from symsig._pickles import lasting
from symsig.guards.progress import BATCH, Progress

T = TypeVar("T")
Layer = tuple[Sequence[int], Sequence[int]]


@lasting
@dataclass(frozen=True, eq=False)
class Diagram:
    """A reduced, ordered, non-constant decision diagram.

    ``layers[i]`` holds the low and the high children of the nodes that test input ``i``;
    input 0 is at the top, and an irrelevant input has an empty layer. Nodes 0 and 1 are
    the terminals. The others are numbered from 2, bottom layer first, so the root is last.
    """

    layers: tuple[Layer, ...]

    def diagram(self) -> Diagram:
        return self

    @property
    def size(self) -> int:
        return sum(len(lows) for lows, _ in self.layers)

    def upwards(self) -> Iterator[tuple[int, Sequence[int], Sequence[int]]]:
        """Each layer as (input, lows, highs), in the order of the node numbers."""
        for level in reversed(range(len(self.layers))):
            yield level, *self.layers[level]

    def nodes(self) -> list[tuple[int, int, int]]:
        """(input, low, high) by node number; the terminals test an input past the last."""
        bottom = len(self.layers)
        table = [(bottom, 0, 0), (bottom, 1, 1)]
        for level, lows, highs in self.upwards():
            table.extend((level, low, high) for low, high in zip(lows, highs, strict=True))
        return table

    def dual(self) -> Diagram:
        """The diagram of ``not f(not x)``."""

        def flipped(children: Sequence[int]) -> list[int]:
            return [child if child > 1 else 1 - child for child in children]

        return Diagram(tuple((flipped(highs), flipped(lows)) for lows, highs in self.layers))

    def restricted(self, fixed: Mapping[int, bool]) -> Diagram | bool:
        """The function once some inputs are constants. Their layers are left empty."""
        nodes = self.nodes()
        reached = bytearray(len(nodes))
        reached[-1] = True
        for node in reversed(range(2, len(nodes))):
            if reached[node]:
                level, low, high = nodes[node]
                reached[low] |= not fixed.get(level, False)
                reached[high] |= fixed.get(level, True)
        layers: list[Layer] = []
        image, count = [0, 1], 2
        for level, lows, highs in self.upwards():
            unique: dict[tuple[int, int], int] = {}
            for old_low, old_high in zip(lows, highs, strict=True):
                low, high = image[old_low], image[old_high]
                if level in fixed or low == high or not reached[len(image)]:
                    image.append(high if fixed.get(level) else low)
                else:
                    image.append(unique.setdefault((low, high), count + len(unique)))
            count += len(unique)
            layers.append(([low for low, _ in unique], [high for _, high in unique]))
        return Diagram(tuple(reversed(layers))) if image[-1] > 1 else image[-1] == 1

    def fold(self, zero: T, one: T, step: Callable[[int, T, T], T]) -> T:
        """The root's value, where a node's value is ``step(input, low value, high value)``."""
        return self.fold_layers(zero, one, lambda i, lows, highs: map(step, repeat(i), lows, highs))

    def fold_layers(
        self, zero: T, one: T, step: Callable[[int, Iterator[T], Iterator[T]], Iterable[T]]
    ) -> T:
        """As ``fold``, where ``step`` takes and gives the values of several nodes of a layer."""
        with Progress("Summing over a decision diagram", self.size) as progress:
            # A value is dropped after its last use: one polynomial per node would take gigabytes.
            seen = bytearray(progress.total + 2)
            batches = []
            for level, (lows, highs) in enumerate(self.layers):
                for first in reversed(range(0, len(lows), BATCH)):
                    some = lows[first : first + BATCH], highs[first : first + BATCH]
                    spent = array("I", [node for node in {*some[0], *some[1]} if not seen[node]])
                    for node in spent:
                        seen[node] = True
                    batches.append((level, *some, spent))
            values = [zero, one]
            value = values.__getitem__
            while batches:
                level, lows, highs, spent = batches.pop()
                values += list(step(level, map(value, lows), map(value, highs)))
                for node in spent:
                    values[node] = zero
                progress.advance(len(lows))
        return values[-1]
