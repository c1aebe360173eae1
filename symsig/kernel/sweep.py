"""The diagram of a network's connectivity, by a sweep that remembers only its frontier.

See Hardy, Lucet and Limnios, IEEE Trans. Reliab. 56 (2007).
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import cast

from symsig._pickles import lasting
from symsig.guards import memory
from symsig.kernel.diagram import Diagram
from symsig.kernel.frontiers import Graph, changes, is_partitioned, plan, plan_of
from symsig.kernel.unfolding import Plan, unfolded
from symsig.kernel.vertex_order import GROWTH

_WORDS = "Sweeping the network", "The sweep over this network"
_LOADING, _EACH_MOVE = 500_000, 500
"""What arrays cost at first and at each move, in estimated states of the plain sweep."""


@lasting
@dataclass(frozen=True)
class Network:
    """The table that is true when a graph's terminals are connected. It is swept on demand."""

    graph: Graph

    def parts(self) -> list[int]:
        """The failing vertices and links, in the order of the table's inputs."""
        graph = self.graph
        moves = changes(graph) if is_partitioned(graph) else plan(graph).moves
        return [move.part for move in moves if move.part is not None]

    def diagram(self) -> Diagram:
        if "_diagram" not in vars(self):
            vars(self)["_diagram"] = _swept(self.graph)
        return vars(self)["_diagram"]


def _swept(graph: Graph) -> Diagram:
    if not is_partitioned(graph):
        return unfolded(cast(Plan[Hashable], plan(graph)), *_WORDS)
    moves = list(changes(graph))
    states = sum(GROWTH ** len(move.frontier) for move in moves)
    if states < _LOADING + _EACH_MOVE * len(moves) or not memory.allows_numpy():
        return unfolded(plan_of(moves), *_WORDS)
    from symsig.kernel.arrays import partitions  # Importing NumPy is slow.

    return partitions.unfolded(moves, *_WORDS)
