"""A diagram from a list of moves, each of which reads one input and remembers a state.

A move takes a state to its successors when its input is false and when it is true; the states
False and True are final. Equal states become one node.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Iterator
from typing import Generic, NamedTuple, TypeVar, cast

from symsig.guards.limits import exceeded, limits
from symsig.guards.progress import BATCH, Progress
from symsig.kernel.diagram import Diagram, Layer

State = TypeVar("State", bound=Hashable)

_STATE = 20
"""A state of the latest move takes about as much memory as this many nodes."""


class Move(NamedTuple, Generic[State]):
    """``step(state)`` is the next state if ``part`` has failed, and the next if it works."""

    part: int | None
    step: Callable[[State], tuple[State | bool, State | bool]]


class Plan(NamedTuple, Generic[State]):
    start: State
    moves: Iterator[Move[State]]


def require_states(earlier: int, latest: int, subject: str) -> None:
    if earlier + _STATE * latest > limits.nodes:
        raise exceeded("nodes", f"{subject} needs more states")


def unfolded(plan: Plan[State], doing: str, subject: str) -> Diagram:
    """The diagram of a plan whose outcome is not constant. The words are for messages."""
    moves = list(plan.moves)
    with Progress(doing, 2 * len(moves)) as progress:
        states, total = [plan.start], 0
        successors = []  # For each move, the low and the high successor of each state in turn.
        for part, step in moves:
            index: dict[State | bool, int] = {False: 0, True: 1}
            number, found = index.setdefault, array("I")
            for first in range(0, len(states), BATCH):
                pairs: Iterator[tuple[State | bool, State | bool]] = map(
                    step, states[first : first + BATCH]
                )
                if part is None:
                    pairs = ((high, high) for _, high in pairs)
                found.extend([number(state, len(index)) for pair in pairs for state in pair])
                require_states(total, len(index) - 2, subject)
                progress.advance(0)
            states = cast(list[State], list(index)[2:])
            total += len(states)
            successors.append(found)
            progress.advance()
        # Upwards, merge the states that have the same future.
        layers: list[Layer] = []
        nodes, count = [0, 1] + [0] * len(states), 2
        for part, _ in reversed(moves):
            children = map(nodes.__getitem__, successors.pop())
            unique: dict[tuple[int, int], int] = {}
            nodes = [0, 1] + [
                low if low == high else unique.setdefault((low, high), count + len(unique))
                for low, high in zip(children, children, strict=True)
            ]
            count += len(unique)
            if part is not None:
                lows, highs = zip(*unique, strict=True) if unique else ((), ())
                layers.append((array("I", lows), array("I", highs)))
            progress.advance()
    return Diagram(tuple(reversed(layers)))
