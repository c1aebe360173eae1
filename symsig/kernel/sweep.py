"""The diagram of a network's connectivity, by a sweep that remembers only its frontier.

A sweep is a list of moves. Each takes a state to its successors when an input is false and
when it is true; the states False and True are final. Equal states become one node.
See Hardy, Lucet and Limnios, IEEE Trans. Reliab. 56 (2007).
"""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import cast

from symsig._pickles import lasting
from symsig.guards.limits import exceeded, limits
from symsig.guards.progress import BATCH, Progress
from symsig.kernel.diagram import Diagram, Layer
from symsig.kernel.frontiers import Graph, Plan, plan

_STATE = 20
"""A state on the frontier takes about as much memory as this many nodes."""


@lasting
@dataclass(frozen=True)
class Network:
    """The table that is true when a graph's terminals are connected. It is swept on demand."""

    graph: Graph

    def parts(self) -> list[int]:
        """The failing vertices and links, in the order of the table's inputs."""
        return [move.part for move in plan(self.graph).moves if move.part is not None]

    def diagram(self) -> Diagram:
        if "_diagram" not in vars(self):
            vars(self)["_diagram"] = _swept(cast(Plan[Hashable], plan(self.graph)))
        return vars(self)["_diagram"]


def _swept(sweep: Plan[Hashable]) -> Diagram:
    moves = list(sweep.moves)
    with Progress("Sweeping the network", 2 * len(moves)) as progress:
        states, total = [sweep.start], 0
        successors = []  # For each move, the low and the high successor of each state in turn.
        for part, step in moves:
            index: dict[Hashable, int] = {False: 0, True: 1}
            number, found = index.setdefault, array("I")
            for first in range(0, len(states), BATCH):
                pairs: Iterator[tuple[Hashable, Hashable]] = map(
                    step, states[first : first + BATCH]
                )
                if part is None:
                    pairs = ((high, high) for _, high in pairs)
                found.extend([number(state, len(index)) for pair in pairs for state in pair])
                if total + _STATE * (len(index) - 2) > limits.nodes:
                    raise exceeded("nodes", "The sweep over this network needs more states")
                progress.advance(0)
            states = list(index)[2:]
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
