"""A decision diagram as plain data, and the fold over it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")
Layer = tuple[Sequence[int], Sequence[int]]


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

    def fold(self, zero: T, one: T, step: Callable[[int, T, T], T]) -> T:
        """The root's value, where a node's value is ``step(input, low value, high value)``."""
        # A value is dropped after its last use: one polynomial per node would take gigabytes.
        seen: set[int] = set()
        last_used = []
        for lows, highs in self.layers:
            children = {*lows, *highs} - seen
            seen |= children
            last_used.append(list(children))
        del seen
        values: list[Any] = [zero, one]
        for level, lows, highs in self.upwards():
            values += [
                step(level, values[low], values[high])
                for low, high in zip(lows, highs, strict=True)
            ]
            for node in last_used[level]:
                values[node] = None
        return values[-1]
