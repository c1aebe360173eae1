"""A networkx graph as a system: its terminals, its components and their names."""

from __future__ import annotations

import difflib
import numbers
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeAlias

import networkx as nx
import sympy as sp

from symsig._exact import listed, natural_key
from symsig.errors import SymsigError, choose, shown
from symsig.guards.limits import require
from symsig.kernel.circuit import Builder
from symsig.kernel.frontiers import Graph
from symsig.systems.assembly import Parts, assemble
from symsig.systems.labels import few
from symsig.systems.network_gates import add_link, connected

Link: TypeAlias = tuple[Hashable, ...]
"""Two nodes, and in a multigraph a key."""

TWO_WAY = "two_way"
"""The attribute of a link in a directed graph that is one component, usable both ways."""


def from_graph(graph: nx.Graph, terminals: Iterable[Hashable] | None, fails: str) -> Parts:
    """The parts of the system that works when the terminals are connected."""
    if not isinstance(graph, nx.Graph):
        raise SymsigError(
            f"Expected a networkx graph, not {shown(graph)}. Make one with networkx.Graph(links), "
            "or with read_network for a file."
        )
    choose(fails, ("edges", "nodes", "both"), "value of fails")
    ends = _terminals(graph, terminals)
    nodes = [] if fails == "edges" else [v for v in graph if v not in ends]
    every_link = list(graph.edges)
    links = [] if fails == "nodes" else every_link
    if not nodes and not links:
        raise SymsigError(
            "Nothing can fail: every node is a terminal, and terminals never fail. Name the "
            "terminals, or let edges fail."
        )
    require("components", len(nodes) + len(links), "The network has {} components")
    symbols = _symbols(graph, nodes, links)
    builder = Builder()
    variables = [builder.variable(symbol) for symbol in symbols]
    of_node = dict(zip(nodes, variables, strict=False))
    of_link = dict(zip(links, variables[len(nodes) :], strict=True))
    number = {v: i for i, v in enumerate(graph)}
    simple = nx.DiGraph() if graph.is_directed() else nx.Graph()
    simple.add_nodes_from((i, {"works": of_node.get(v, Builder.TRUE)}) for v, i in number.items())
    ways = [(number[link[0]], number[link[1]], link) for link in every_link]
    ways += [(v, u, link) for u, v, link in ways if _is_two_way(graph, link)]
    for u, v, link in ways:
        if u != v:
            add_link(builder, simple, u, v, of_link.get(link, Builder.TRUE))
    root = connected(builder, simple, [number[v] for v in ends])
    if root == Builder.TRUE:
        raise SymsigError(
            f"The terminals {few(list(map(shown, ends)))} are linked directly, and neither they "
            "nor links fail, so the system is constant: it always works. Use fails='both'."
        )
    parts = assemble(builder, root, keys=_keys(graph, nodes, links, symbols))
    place = {symbol: i for i, symbol in enumerate(parts.components)}
    part = {node: place[symbol] for node, symbol in zip(variables, symbols, strict=True)}
    whole = Graph(
        tuple(part[of_node[v]] if v in of_node else None for v in graph),
        tuple((u, v, part[of_link[link]] if links else None) for u, v, link in ways),
        tuple(number[v] for v in ends),
        graph.is_directed(),
    )
    return parts._replace(network=(tuple(_different(map(_name, graph))), whole))


def _is_two_way(graph: nx.Graph, link: Link) -> bool:
    """Whether the graph is directed, but this link is not."""
    return graph.is_directed() and bool(graph.edges[link].get(TWO_WAY))


def _terminals(graph: nx.Graph, terminals: Iterable[Hashable] | None) -> dict[Hashable, None]:
    if terminals is None or isinstance(terminals, nx.classes.reportviews.NodeView):
        terminals = list(graph if terminals is None else terminals)
    given = listed(terminals, "terminals")
    for v in given:
        if v not in graph:
            names = {str(node): node for node in graph}
            close = difflib.get_close_matches(str(v), names, 1)
            hint = f"Did you mean {shown(names[close[0]])}? " if close else ""
            raise SymsigError(
                f"The terminal {shown(v)} is not a node of the graph. {hint}"
                f"The nodes are {few([shown(node) for node in graph]) or 'none'}."
            )
    if isinstance(terminals, set | frozenset):
        if graph.is_directed():
            raise SymsigError(
                "In a directed graph the first terminal is the source, so give a list, not a set."
            )
        given = [v for v in graph if v in terminals]
    ends = dict.fromkeys(given)
    if len(ends) < 2:
        raise SymsigError(f"A network needs two different terminals or more, not {shown(given)}.")
    usable = graph
    if back := [(link[1], link[0]) for link in graph.edges if _is_two_way(graph, link)]:
        usable = nx.DiGraph(graph)
        usable.add_edges_from(back)
    reached = {given[0], *nx.descendants(usable, given[0])}
    if apart := [shown(v) for v in ends if v not in reached]:
        raise SymsigError(
            f"The terminals can never connect: even when everything works, no path leads from "
            f"{shown(given[0])} to {few(apart)}"
            + (" along the directions of the links." if graph.is_directed() else ".")
        )
    return ends


def _name(node: Hashable) -> str:
    if isinstance(node, tuple):
        return f"({','.join(map(_name, node))})"
    if isinstance(node, frozenset):  # Its own order changes from run to run.
        return f"{{{','.join(sorted(map(_name, node), key=natural_key))}}}"
    return str(node) if str(node).strip() else repr(node)


def _symbols(graph: nx.Graph, nodes: Sequence[Hashable], links: Sequence[Link]) -> list[sp.Symbol]:
    """A different symbol for each node and then each link, named after it."""
    names = [
        f"x{v}" if isinstance(v, numbers.Integral) and int(v) >= 0 else _name(v) for v in nodes
    ]
    for link in links:
        ends = [_name(v) for v in link[:2]]
        is_one_way = graph.is_directed() and not _is_two_way(graph, link)
        name = "->".join(ends) if is_one_way else "-".join(sorted(ends, key=natural_key))
        names.append(f"{name}#{link[2]}" if graph.number_of_edges(*link[:2]) > 1 else name)
    return [sp.Symbol(name) for name in _different(names)]


def _different(given: Iterable[str]) -> list[str]:
    names = list(given)
    taken, seen = set(names), Counter[str]()
    for i, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:  # Different labels, such as 1 and "1", may print alike.
            while (unique := f"{name}~{seen[name]}") in taken:
                seen[name] += 1
            taken.add(unique)
            names[i] = unique
    return names


def _keys(
    graph: nx.Graph, nodes: Sequence[Hashable], links: Sequence[Link], symbols: Sequence[sp.Symbol]
) -> dict[Hashable, sp.Symbol]:
    """Every way to name each component that means only it, the graph's own way first."""
    spellings = list(zip([*nodes, *links], symbols, strict=True))
    for link, symbol in zip(links, symbols[len(nodes) :], strict=True):
        forms = [link]
        if not graph.is_directed() or (_is_two_way(graph, link) and link[0] not in graph[link[1]]):
            forms.append((link[1], link[0], *link[2:]))
        if graph.is_multigraph() and graph.number_of_edges(*link[:2]) == 1:
            forms += [form[:2] for form in forms]
        spellings += [(form, symbol) for form in forms]
    keys: dict[Hashable, sp.Symbol] = {}
    for key, symbol in spellings:
        if keys.setdefault(key, symbol) != symbol:
            raise SymsigError(
                f"{shown(key)} is both a node and a link of this graph, and both can fail. "
                "Relabel the nodes, so that a mapping can tell them apart."
            )
    return keys
