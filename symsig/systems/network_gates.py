"""A network's connectivity as gates: series and parallel parts, and tables for the rest.

Each graph here is simple. Its vertices are integers, and each vertex and link has the attribute
``works``: a node of the builder, which is TRUE for one that cannot fail.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import networkx as nx

from symsig.kernel import vertex_order
from symsig.kernel.circuit import Builder
from symsig.kernel.frontiers import Graph
from symsig.kernel.sweep import Network


def add_link(builder: Builder, graph: nx.Graph, u: int, v: int, works: int) -> None:
    """Put a link between two vertices, in parallel with any that is there."""
    if graph.has_edge(u, v):
        works = builder.any_of([graph[u][v]["works"], works])
    graph.add_edge(u, v, works=works)


def connected(builder: Builder, graph: nx.Graph, terminals: Sequence[int]) -> int:
    """The node that is true when the first terminal reaches the others, as it can."""
    if graph.is_directed():
        source, *targets = terminals
        graph.remove_edges_from(list(graph.in_edges(source)))
        if len(targets) == 1:
            graph.remove_edges_from(list(graph.out_edges(targets[0])))
        useful = {v for layer in nx.bfs_layers(graph.reverse(copy=False), targets) for v in layer}
        _keep(graph, useful & {source, *nx.descendants(graph, source)})
        return _reduced(builder, graph, terminals)
    _keep(graph, nx.node_connected_component(graph, terminals[0]))
    needed, joints = [], set()
    for links, ends in _blocks(graph, set(terminals)):
        block = nx.Graph((u, v, graph[u][v]) for u, v in links)
        for v in block:
            block.nodes[v]["works"] = Builder.TRUE if v in ends else graph.nodes[v]["works"]
        needed.append(_reduced(builder, block, sorted(ends)))
        joints |= ends
    return builder.all_of([*needed, *(graph.nodes[v]["works"] for v in sorted(joints))])


def _keep(graph: nx.Graph, vertices: set[int]) -> None:
    graph.remove_nodes_from([v for v in graph if v not in vertices])


def _blocks(
    graph: nx.Graph, terminals: set[int]
) -> Iterator[tuple[list[tuple[int, int]], set[int]]]:
    """The biconnected parts that lie between terminals, with the vertices that each must join."""
    blocks = list(nx.biconnected_component_edges(graph))
    members = [{v for link in links for v in link} for links in blocks]
    holders: dict[int, set[int]] = {}
    for i, vertices in enumerate(members):
        for v in vertices:
            holders.setdefault(v, set()).add(i)
    ends = [{v for v in block if v in terminals or len(holders[v]) > 1} for block in members]
    dead_ends = [i for i, own in enumerate(ends) if len(own) == 1]
    for i in dead_ends:
        for v in ends[i]:
            holders[v].discard(i)
            if len(holders[v]) == 1 and v not in terminals:
                (other,) = holders[v]
                ends[other].discard(v)
                dead_ends += [other] * (len(ends[other]) == 1)
    return ((links, own) for links, own in zip(blocks, ends, strict=True) if len(own) > 1)


def _reduced(builder: Builder, graph: nx.Graph, terminals: Sequence[int]) -> int:
    sure = nx.DiGraph() if graph.is_directed() else nx.Graph()
    sure.add_nodes_from(terminals)
    sure.add_edges_from(
        (u, v)
        for u, v, works in graph.edges(data="works")
        if works == graph.nodes[u]["works"] == graph.nodes[v]["works"] == Builder.TRUE
    )
    if nx.descendants(sure, terminals[0]).issuperset(terminals[1:]):
        return Builder.TRUE
    shortened = graph.copy()
    _shorten(builder, shortened, set(terminals))
    if shortened.number_of_edges() == 1:
        return next(works for _, _, works in shortened.edges(data="works"))
    # Where only vertices fail, links that can fail would bring in the costlier kind of sweep.
    return _table(builder, graph if _links_are_sure(graph) else shortened, terminals)


def _links_are_sure(graph: nx.Graph) -> bool:
    return all(works == Builder.TRUE for _, _, works in graph.edges(data="works"))


def _shorten(builder: Builder, graph: nx.Graph, terminals: set[int]) -> None:
    """Replace each vertex that merely joins two links by one link."""
    queue = list(graph)
    for v in queue:
        if v in terminals or v not in graph or len(graph[v]) > 2 or graph.degree(v) != 2:
            continue
        if not graph.is_directed():
            u, w = graph[v]
        elif len(graph[v]) == 1:
            (u,), (w,) = graph.pred[v], graph[v]
        else:
            continue
        if u != w:
            chain = (graph[u][v], graph.nodes[v], graph[v][w])
            add_link(builder, graph, u, w, builder.all_of(part["works"] for part in chain))
        graph.remove_node(v)
        queue += [u, w]


def _order(graph: nx.Graph, terminals: Sequence[int]) -> list[int]:
    vertices = sorted(graph)
    number = {v: i for i, v in enumerate(vertices)}
    neighbours = [sorted({number[w] for w in nx.all_neighbors(graph, v)}) for v in vertices]
    # Without failing links the frontier lies ahead of the sweep, so the order is turned round.
    way = -1 if _links_are_sure(graph) else 1
    start = number[terminals[0] if way > 0 else terminals[-1]]
    order = vertex_order.narrow_order(neighbours, start, anywhere=not graph.is_directed())
    if graph.is_directed() and nx.is_directed_acyclic_graph(graph):
        # Along the links, a vertex is just reached or not, which repays a wider frontier.
        place = {vertices[i]: rank for rank, i in enumerate(order[::way])}
        along = [number[v] for v in nx.lexicographical_topological_sort(graph, place.get)][::way]
        if vertex_order.cost(neighbours, along, 2) <= vertex_order.cost(neighbours, order):
            order = along
    return [vertices[i] for i in order[::way]]


def _table(builder: Builder, graph: nx.Graph, terminals: Sequence[int]) -> int:
    def part(works: int) -> int | None:
        return None if works == Builder.TRUE else inputs.setdefault(works, len(inputs))

    inputs: dict[int, int] = {}
    place = {v: i for i, v in enumerate(_order(graph, terminals))}
    ends = [place[v] for v in terminals]
    network = Network(
        Graph(
            tuple(part(graph.nodes[v]["works"]) for v in place),
            tuple((place[u], place[v], part(works)) for u, v, works in graph.edges(data="works")),
            tuple(ends if graph.is_directed() else sorted(ends)),
            graph.is_directed(),
        )
    )
    nodes = list(inputs)
    return builder.gate(network, [nodes[i] for i in network.parts()])
