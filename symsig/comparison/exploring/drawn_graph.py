"""The graph that ``order_graph`` returns. Importing this imports networkx, which is slow."""

from __future__ import annotations

import networkx as nx

from symsig._pickles import recipe
from symsig.notation.displayed import renderers


class OrderGraph(nx.DiGraph):
    """A ``DiGraph`` that a notebook draws as a Hasse diagram."""

    def __reduce__(self) -> tuple[object, ...]:
        return *recipe(OrderGraph), vars(self)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return renderers()["graph"](self)
