"""The diagram of a vote whose inputs have weights."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate

from symsig._pickles import lasting
from symsig.guards.limits import limits
from symsig.kernel.diagram import Diagram
from symsig.kernel.unfolding import Move, Plan, unfolded

_SUMS = 1 << 20
"""The most sums of the last weights that are listed, over all the moves."""

_Need = tuple[int]
"""The weight that is still wanted. A bare 1 would be taken for the final state True."""


@lasting
@dataclass(frozen=True)
class WeightedVote:
    """The table that is true when the true inputs weigh ``need`` or more. Heaviest first is best.

    The weights are positive, and ``need`` is positive and at most their sum.
    """

    need: int
    weights: tuple[int, ...]

    def diagram(self) -> Diagram:
        return self._diagram

    @cached_property
    def _diagram(self) -> Diagram:
        return unfolded(
            Plan((self.need,), self._moves()), "Adding up weights", "This weighted system"
        )

    def _moves(self) -> Iterator[Move[_Need]]:
        count = len(self.weights)
        totals = list(accumulate(reversed(self.weights), initial=0))
        # What the last few inputs can weigh. Up to half way these are fewer than the states.
        sums, listed = [[0]], 0
        for weight in reversed(self.weights[count // 2 :]):
            if (listed := listed + len(sums[-1])) > min(_SUMS, limits.nodes):
                break
            sums.append(sorted({*sums[-1], *(x + weight for x in sums[-1])}))
        for i, weight in enumerate(self.weights):
            left = count - 1 - i
            yield Move(
                i, partial(_step, weight, totals[left], sums[left] if left < len(sums) else ())
            )


def _step(
    weight: int, most: int, sums: Sequence[int], state: _Need
) -> tuple[_Need | bool, _Need | bool]:
    return _wanting(state[0], most, sums), _wanting(state[0] - weight, most, sums)


def _wanting(need: int, most: int, sums: Sequence[int]) -> _Need | bool:
    if not 0 < need <= most:
        return need <= 0
    return (sums[bisect_left(sums, need)] if sums else need,)
