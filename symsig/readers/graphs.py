"""From the nodes and links that a file lists to a networkx multigraph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple, TypeAlias

import networkx as nx

from symsig.errors import SymsigError, shown
from symsig.systems.networks import TWO_WAY

Attributes: TypeAlias = dict[str, object]

_TRUTHS = {"1": True, "true": True, "0": False, "false": False}


class Way(Enum):
    """Which way a link may be used."""

    FORWARD = auto()
    BOTH = auto()
    UNCLEAR = auto()
    """Its one arrowhead is drawn at its source."""


class Node(NamedTuple):
    place: str
    id: Hashable
    label: object
    data: Attributes
    is_group: bool = False
    """Whether it is only a box that is drawn round other nodes."""


class Link(NamedTuple):
    place: str
    source: Hashable
    target: Hashable
    way: Way
    data: Attributes
    key: Hashable = None


class Listing(NamedTuple):
    """What a GML or GraphML file says. ``directed`` is its default for links."""

    file: Path
    nodes: list[Node]
    links: list[Link]
    data: Attributes
    directed: bool


def truth_of(value: object) -> bool | None:
    return _TRUTHS.get(str(value).strip().lower())


def as_drawn(head_at_source: bool, head_at_target: bool) -> Way:
    """yEd calls every graph directed, so only the arrowheads tell what its author meant."""
    if head_at_source == head_at_target:
        return Way.BOTH
    return Way.FORWARD if head_at_target else Way.UNCLEAR


def graph_of(listing: Listing, directed: bool | None) -> nx.Graph:
    """The graph with its nodes named by their labels, and its parallel links numbered from 0."""
    nodes = _without_groups(listing)
    names = _names(nodes)
    _refuse_repeated_keys(listing.links)
    links = [x._replace(source=names[x.source], target=names[x.target]) for x in listing.links]
    one_way = [link for link in links if link.way != Way.BOTH]
    if directed and not (listing.directed or one_way):
        raise SymsigError(
            f"{listing.file} says that its graph is undirected, so the order of a link's ends may "
            "mean nothing. If the links are one-way, say so in the file."
        )
    if directed is False:
        _refuse_opposites(one_way)
    if directed is None and not links:
        directed = listing.directed
    graph = multigraph(
        [(names[x.id], {"id": x.id, **x.data}) for x in nodes],
        [x._replace(data={"id": x.key, **x.data}) if isinstance(x.key, str) else x for x in links],
        directed,
    )
    graph.graph.update(listing.data)
    return graph


def multigraph(
    nodes: Sequence[tuple[Hashable, Attributes]], links: Sequence[Link], directed: bool | None
) -> nx.Graph:
    """It is directed if any link is one-way. ``directed`` overrides the way of every link."""
    if directed is not None:
        links = [link._replace(way=Way.FORWARD if directed else Way.BOTH) for link in links]
    graph = nx.MultiGraph()
    if directed or any(link.way != Way.BOTH for link in links):
        graph = nx.MultiDiGraph()
    graph.add_nodes_from(nodes)
    for link in links:
        if link.way == Way.UNCLEAR:
            raise SymsigError(
                f"{link.place}: the link from {shown(link.source)} to {shown(link.target)} is "
                "drawn with its arrowhead at the source. Reverse the link itself in the editor, "
                "or ignore all arrowheads with --directed or --undirected (directed=True or False)."
            )
        marks = {TWO_WAY: True} if graph.is_directed() and link.way == Way.BOTH else {}
        graph.add_edges_from([(link.source, link.target, None, link.data | marks)])
    return graph


def _without_groups(listing: Listing) -> list[Node]:
    nodes: dict[Hashable, Node] = {}
    for node in listing.nodes:
        if nodes.setdefault(node.id, node) is not node:
            raise SymsigError(f"{node.place}: the node {shown(node.id)} is defined twice.")
    for link in listing.links:
        for end, name in (("source", link.source), ("target", link.target)):
            if name not in nodes:
                raise SymsigError(f"{link.place}: the link's {end} {shown(name)} is not a node.")
            if nodes[name].is_group:
                raise SymsigError(
                    f"{link.place}: the link's {end} {shown(name)} is a group of nodes. Join the "
                    "link to one of the nodes inside."
                )
    return [node for node in listing.nodes if not node.is_group]


def _refuse_repeated_keys(links: Sequence[Link]) -> None:
    """Such a link may be a second one, or the first written twice."""
    seen = set()
    for link in links:
        ends = (link.source, link.target)
        identity = frozenset(ends) if link.way == Way.BOTH else ends, link.key
        if link.key is not None and identity in seen:
            raise SymsigError(
                f"{link.place}: a parallel link has the same id or key, {shown(link.key)}. Make "
                "those differ, or remove one link."
            )
        seen.add(identity)


def _refuse_opposites(one_way: Sequence[Link]) -> None:
    seen = set()
    for link in one_way:
        if (link.target, link.source) in seen and link.source != link.target:
            raise SymsigError(
                f"{link.place}: the file says that its graph is directed, with a link each way "
                f"between {shown(link.source)} and {shown(link.target)}. Undirected, those may be "
                "one link or two. Remove one, or mark both as undirected in the file."
            )
        seen.add((link.source, link.target))


def _names(nodes: Sequence[Node]) -> dict[Hashable, Hashable]:
    labels: dict[Hashable, Hashable] = {}
    for node in nodes:
        label = node.label.strip() if isinstance(node.label, str) else node.label
        labels[node.id] = label if isinstance(label, str | int) and label != "" else node.id
    counts = Counter(labels.values())
    names = {v: label if counts[label] == 1 else f"{label}#{v}" for v, label in labels.items()}
    return names if len(set(names.values())) == len(names) else {v: v for v in labels}
