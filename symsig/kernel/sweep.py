"""The diagram of a network's connectivity, by a sweep that remembers only its frontier.

See Hardy, Lucet and Limnios, IEEE Trans. Reliab. 56 (2007).
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import cast

from symsig._pickles import lasting
from symsig.kernel.diagram import Diagram
from symsig.kernel.frontiers import Graph, plan
from symsig.kernel.unfolding import Plan, unfolded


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
            sweep = cast(Plan[Hashable], plan(self.graph))
            vars(self)["_diagram"] = unfolded(
                sweep, "Sweeping the network", "The sweep over this network"
            )
        return vars(self)["_diagram"]
