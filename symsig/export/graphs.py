"""Diagrams of networks and of order graphs."""

from __future__ import annotations

import numbers
import re
from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from itertools import combinations, count, pairwise
from math import isfinite
from typing import TYPE_CHECKING, TypeGuard

import sympy as sp

from symsig.errors import LimitError, SymsigError
from symsig.export import positions
from symsig.export.drawing import Drawing, Node, Point, Wire, border, wrapped
from symsig.export.formulas import Formulas
from symsig.notation.algebra import vector
from symsig.notation.blocks import Math, Text, math, text
from symsig.proofs.orders import OFFERED, ORDERS
from symsig.systems import System

if TYPE_CHECKING:
    import networkx as nx

_NODES, _EDGES = 250, 1500
_SMALL = 60
"""The most nodes of a system that is drawn as its network."""
_EXTENT = 400.0
"""In em. TeX cannot measure much more than 1,000."""


def is_graph(value: object) -> TypeGuard[nx.Graph]:
    return all(hasattr(value, name) for name in ("nodes", "edges", "is_directed", "graph"))


def graph_diagram(graph: nx.Graph, web: bool = False) -> Drawing:
    if not len(graph):
        raise SymsigError("The graph has no nodes, so there is nothing to draw.")
    if len(graph) > _NODES:
        raise LimitError(
            f"The graph has {len(graph)} nodes, and more than {_NODES} could not be read. "
            "Draw a part of it, as given by graph.subgraph(nodes)."
        )
    order = graph.graph.get("order")
    if graph.is_directed() and isinstance(order, str) and order in OFFERED["lifetime"]:
        return _hasse(graph, order, web)
    return _network(graph, web)


def _require_few(edges: int) -> None:
    if edges > _EDGES:
        raise LimitError(
            f"The diagram would have {edges} edges, and more than {_EDGES} could not be read. "
            "Draw a part of the graph, as given by graph.subgraph(nodes)."
        )


def _joined(a: Node, b: Node, bend: float = 0, arrow: bool = False) -> tuple[Wire, complex]:
    """A wire that bows out by ``bend``, and its middle."""
    start, end = complex(a.x, a.y), complex(b.x, b.y)
    if a is b:
        top = start - 0.5j * a.height
        size = 1.8 + abs(bend)
        loop = [top - 0.2, top + size * (-0.7 - 1j), top + size * (0.7 - 1j), top + 0.2]
        return Wire([(z.real, z.imag) for z in loop], arrow, True), top - 0.75j * size
    middle = (start + end) / 2
    control = middle + 2j * bend * (end - start) / abs(end - start)
    p, q = (complex(*border(node, (control.real, control.imag))) for node in (a, b))
    if not bend:
        p, q = complex(*border(a, (b.x, b.y))), complex(*border(b, (a.x, a.y)))
        return Wire([(p.real, p.imag), (q.real, q.imag)], arrow), (p + q) / 2
    curve = [p, (p + 2 * control) / 3, (q + 2 * control) / 3, q]
    return Wire([(z.real, z.imag) for z in curve], arrow, True), (p + q + 2 * control) / 4


# Networks.


def _name(value: object) -> list[Math]:
    if isinstance(value, sp.Symbol):
        value = value.name
    if isinstance(value, tuple):
        value = ",".join(map(str, value))
    words = str(value)
    return [math("#", sp.Symbol(words))] if 0 < len(words) <= 16 else wrapped(words, 16)


def _as_point(value: object) -> complex | None:
    if isinstance(value, str) or not isinstance(value, Collection) or len(value) != 2:
        return None
    if not all(isinstance(x, numbers.Real) and isfinite(x) for x in value):
        return None
    x, y = value
    return complex(float(x), -float(y))


def _positions(graph: nx.Graph) -> list[complex]:
    """The nodes' own ``pos``, or a grid's coordinates, or else points set by distance."""
    import networkx as nx

    for given in ([pos for _, pos in graph.nodes(data="pos")], list(graph)):
        points = [z for z in map(_as_point, given) if z is not None]
        if len(set(points)) == len(graph):
            return points
    hops = dict(nx.all_pairs_shortest_path_length(graph.to_undirected(as_view=True)))
    far = 1 + max(max(row.values()) for row in hops.values())
    points = positions.by_distance([[hops[a].get(b, far) for b in graph] for a in graph])
    terminals = graph.graph.get("terminals") or ()
    ends = [points[i] for end in terminals for i, node in enumerate(graph) if node == end]
    if len(ends) != 2 or ends[0] == ends[1]:
        return points
    # From the first terminal on the left to the second on the right, and early nodes above.
    points = [(z - ends[0]) * abs(ends[1] - ends[0]) / (ends[1] - ends[0]) for z in points]
    below = next((z.imag > 0 for z in points if abs(z.imag) > 0.1), False)
    return [z.conjugate() for z in points] if below else points


def _spread(
    nodes: list[Node], points: list[complex], links: Sequence[tuple[int, int, Node | None]]
) -> list[Node]:
    """The nodes at the points, enlarged until boxes and the labels of links have room."""

    def needed(i: int, j: int, dx: float, dy: float) -> float:
        apart, a, b = points[i] - points[j], nodes[i], nodes[j]
        return min(
            ((a.width + b.width) / 2 + dx) / max(abs(apart.real), 1e-9),
            ((a.height + b.height) / 2 + dy) / max(abs(apart.imag), 1e-9),
        )

    needs = [needed(i, j, 0.5, 0.5) for i, j in combinations(range(len(nodes)), 2)]
    for i, j, label in links:
        room = (label.width + 2.6, label.height + 2.6) if label else (2.2, 2.2)
        needs += [needed(i, j, *room)] if i != j else []
    extent = max(abs(z - points[0]) for z in points) or 1
    scale = min(max(needs, default=1), _EXTENT / 2 / extent)
    moved = [(z - points[0]) * scale for z in points]
    return [node._replace(x=z.real, y=z.imag) for node, z in zip(nodes, moved, strict=True)]


def network_diagram(system: System, web: bool) -> Drawing | None:
    """The network from which a system was made, if it is small. What fails is labelled."""
    if system._model_.parts.network is None:
        return None
    import networkx as nx

    names, (vertices, links, terminals, directed) = system._model_.parts.network
    if len(names) > _SMALL or len(links) > 2 * _SMALL:
        return None
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    labels = [
        name if part is None else system.components[part].name
        for name, part in zip(names, vertices, strict=True)
    ]
    labels = labels if len(set(labels)) == len(labels) else list(names)
    for label, name in zip(labels, names, strict=True):
        place = re.fullmatch(r"\((-?[0-9]{1,4}),(-?[0-9]{1,4})\)", name)  # A node of a grid.
        graph.add_node(label, pos=place and (int(place[2]), -int(place[1])))
    # In a directed network, a link that goes both ways is listed once for each.
    two_way = {(u, v, part) for u, v, part in links if directed and (v, u, part) in links}
    drawn = [(u, v, part) for u, v, part in links if u <= v or (u, v, part) not in two_way]
    between = Counter(frozenset(link[:2]) for link in drawn)
    for u, v, part in drawn:  # A link is called after its ends, so only one of several needs more.
        own = None if part is None or between[frozenset((u, v))] == 1 else system.components[part]
        graph.add_edge(labels[u], labels[v], label=own, two_way=(u, v, part) in two_way)
    graph.graph["terminals"] = [labels[v] for v in terminals]
    failing = [label for label, part in zip(labels, vertices, strict=True) if part is not None]
    drawing = _network(graph, web, failing)
    what = ["the links"] * any(part is not None for _, _, part in links)
    what += ["the square nodes"] * bool(failing)
    drawing.notes.append(text(f"The components are {' and '.join(what)}."))
    if directed:
        drawing.notes.append(text("The source is #.", *_name(labels[terminals[0]])[:1]))
    drawing.name = system.name
    return drawing


def _network(graph: nx.Graph, web: bool, failing: Collection[Hashable] = ()) -> Drawing:
    _require_few(graph.number_of_edges())
    number = {node: i for i, node in enumerate(graph)}
    names = [_name(node) for node in graph]
    if len(set(map(tuple, names))) < len(names):  # Such as the nodes 1 and "1".
        names = [_name(repr(node)) for node in graph]
    edges = [(number[u], number[v], data.get("label")) for u, v, data in graph.edges(data=True)]
    words = [*map(str, graph), *(str(name) for _, _, name in edges)]
    drawing = Drawing(Formulas(words, web))
    terminals = graph.graph.get("terminals") or ()
    nodes = [
        drawing.sized(
            name, "terminal" if node in terminals else "box" if node in failing else "round"
        )
        for node, name in zip(graph, names, strict=True)
    ]
    links = [(i, j, None if x is None else drawing.sized(_name(x), "label")) for i, j, x in edges]
    nodes = _spread(nodes, _positions(graph), links)
    between = Counter(frozenset(link[:2]) for link in links)
    seen: Counter[frozenset[int]] = Counter()
    arrows = (graph.is_directed() and not both for *_, both in graph.edges(data="two_way"))
    for (i, j, label), arrow in zip(links, arrows, strict=True):
        pair = frozenset((i, j))
        bend = seen[pair] - (between[pair] - 1) / 2 * (i != j)
        seen[pair] += 1
        bend *= (1.8 if label else 1.0) * (1 if i <= j else -1)
        if not bend and i != j and _passes_through(nodes, i, j):
            bend = 1.7
        wire, middle = _joined(nodes[i], nodes[j], bend, arrow)
        drawing.wires.append(wire)
        drawing.nodes += [label._replace(x=middle.real, y=middle.imag)] if label else []
    drawing.nodes += nodes
    if any(node.shape == "terminal" for node in nodes):
        drawing.notes.append(text("The terminals are shaded."))
    return drawing


def _passes_through(nodes: Sequence[Node], i: int, j: int) -> bool:
    """Whether a straight link would seem to end at some other node."""
    start, end = (complex(nodes[k].x, nodes[k].y) for k in (i, j))
    for k, node in enumerate(nodes):
        share = ((complex(node.x, node.y) - start) / (end - start)).real
        off = start + share * (end - start) - complex(node.x, node.y)
        close = abs(off.real) < node.width / 2 and abs(off.imag) < node.height / 2
        if close and 0 < share < 1 and k not in (i, j):
            return True
    return False


# Order graphs.


def _caption(graph: nx.Graph, node: Hashable, with_signature: bool) -> list[Math]:
    data = graph.nodes[node]
    lines = wrapped(str(data.get("label", node)))
    return [*lines, vector(data["signature"])] if with_signature else lines


def _taut(points: Sequence[Point], boxes: Sequence[Node]) -> list[Point]:
    """A rising route without the corners that no box calls for."""

    def is_clear(start: Point, end: Point) -> bool:
        slope = (end[0] - start[0]) / (end[1] - start[1])
        return all(
            abs(start[0] + slope * (box.y - start[1]) - box.x)
            > (box.width + abs(slope) * box.height) / 2 + 0.5
            for box in boxes
            if end[1] < box.y < start[1]
        )

    kept = [points[0]]
    for here, following in pairwise(points[1:]):
        if not is_clear(kept[-1], following):
            kept.append(here)
    return [*kept, points[-1]]


def _legend(graph: nx.Graph, order: str, web: bool) -> Text:
    signatures = graph.graph.get("of") == "signature"
    letter = "s" if signatures else "T"
    relation = text(f"${letter}_{{#}} <=_{{{order}}} {letter}_{{#}}$", "a", "b")
    if web:  # A note there has no subscripts.
        relation = text(
            f"$a <= b$ in the {order} order of {'signatures' if signatures else 'lifetimes'}"
        )
    if order != "sp":
        return text("A path upwards from $a$ to $b$ means #.", relation)
    complete = all(graph.has_edge(a, b) or graph.has_edge(b, a) for a, b in combinations(graph, 2))
    also = ", which also holds whenever $b$ is drawn higher" * complete
    return text(f"An arrow from $a$ to $b$ means #{also}.", relation)


def _hypothesis(graph: nx.Graph, order: str) -> Text:
    if isinstance(setting := graph.graph.get("setting"), Text):
        return setting
    if graph.graph.get("of") == "signature":
        return text("Signatures are compared at the largest order among the systems.")
    return text(f"Components are independent, with any one {ORDERS[order].law} law.")


def _hasse(graph: nx.Graph, order: str, web: bool) -> Drawing:
    """Layers from the least up. Nodes on a cycle, which only "sp" can have, share a layer."""
    import networkx as nx

    drawing = Drawing(Formulas((), web))
    lengths = [len(s) if s is not None else 0 for _, s in graph.nodes(data="signature")]
    with_signature = len(graph) <= 12 and min(lengths) > 0 and max(lengths) <= 6
    number = {node: i for i, node in enumerate(graph)}
    boxes = {number[node]: drawing.sized(_caption(graph, node, with_signature)) for node in graph}
    condensed = nx.condensation(graph)
    cycle = {number[node]: part for node, part in condensed.graph["mapping"].items()}
    covers = nx.transitive_reduction(condensed)
    rank = {part: i for i, parts in enumerate(nx.topological_generations(covers)) for part in parts}
    edges = [(number[u], number[v]) for u, v in graph.edges() if u != v]
    sideways = [(u, v) for u, v in edges if cycle[u] == cycle[v]]
    upward = [(u, v) for u, v in edges if covers.has_edge(cycle[u], cycle[v])]
    _require_few(len(sideways) + len(upward))

    layers: list[list[int]] = [[] for _ in range(max(rank.values()) + 1)]
    for node in boxes:
        layers[rank[cycle[node]]].append(node)
    routes, waypoints = [], count(len(boxes))
    for u, v in upward:
        route = [u]
        for layer in layers[rank[cycle[u]] + 1 : rank[cycle[v]]]:
            layer.append(next(waypoints))
            route.append(layer[-1])
        routes.append([*route, v])
    links = [link for route in routes for link in pairwise(route)]
    layers = positions.untangled(layers, links)
    gap = 3.0 if sideways else 1.0
    widths = {x: boxes[x].width + gap if x in boxes else 0.9 for layer in layers for x in layer}
    xs = positions.across(layers, links, widths)
    tall = max(box.height for box in boxes.values())
    reach = max((abs(xs[a] - xs[b]) for a, b in links), default=0)
    step = tall + min(max(1.2, reach / 6), 5) + 1.0 * bool(sideways)
    step = max(tall + 0.5, min(step, 2 * _EXTENT / len(layers)))
    ys = {node: -step * i for i, layer in enumerate(layers) for node in layer}
    boxes = {i: box._replace(x=xs[i], y=ys[i]) for i, box in boxes.items()}

    def port(node: int, towards: int, way: int) -> Point:
        """Wires leave a box side by side, in the order of where they go."""
        ends = sorted((xs[x[1]], x[1]) for x in (link[::-way] for link in links) if x[0] == node)
        share = (ends.index((xs[towards], towards)) + 0.5) / len(ends) - 0.5
        return xs[node] + 0.8 * share * boxes[node].width, ys[node] + way * boxes[node].height / 2

    for route in routes:
        u, *middle, v = route
        # A wire keeps upright while it passes a layer, and so misses the boxes in it.
        points = [(xs[x], ys[x] + way * tall / 2) for x in middle for way in (1, -1)]
        ends = port(u, route[1], -1), port(v, route[-2], 1)
        others = [box for i, box in boxes.items() if i not in (u, v)]
        drawing.wires.append(Wire(_taut([ends[0], *points, ends[1]], others), order == "sp"))
    for u, v in sideways:
        blocked = _passes_through(list(boxes.values()), u, v)
        bend = tall / 2 + 0.7 if blocked else 0.45 * ((v, u) in sideways)
        drawing.wires.append(_joined(boxes[u], boxes[v], bend, True)[0])
    drawing.nodes += boxes.values()
    drawing.notes += [_legend(graph, order, web), _hypothesis(graph, order)]
    return drawing
