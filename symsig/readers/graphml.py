"""GraphML, with yEd's labels, groups and arrowheads.

networkx's own parser refuses or ignores the direction of single links, and applies no defaults.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from pathlib import Path
from typing import NamedTuple

from symsig.errors import shown
from symsig.readers.graphs import Attributes, Link, Listing, Node, Way, as_drawn, truth_of
from symsig.readers.markup import Element, parse_xml

_OWNERS = ("graph", "node", "edge")
_TYPES: dict[str, Callable[[str], object]] = {
    "boolean": truth_of,
    **dict.fromkeys(("int", "integer", "long"), int),
    **dict.fromkeys(("float", "double"), float),
}
"""Any other type is read as text."""
_SHAPES = ("GenericNode", "ShapeNode", "SVGNode", "ImageNode")
_REFUSED = {
    "hyperedge": "hyperedges are not read. Draw each as a node with a link to each of its ends.",
    "locator": "a <locator> points to another file, which is not read. Put the graph in its place.",
}


class _Key(NamedTuple):
    name: str
    type: str
    owner: str

    def value(self, element: Element) -> object:
        if self.type not in _TYPES or not element.text.strip():
            return element.text
        try:
            value = _TYPES[self.type](element.text)
        except ValueError:
            value = None
        if value is None:
            raise element.error(
                f"{shown(self.name)} has the type {self.type}, which {shown(element.text)} is not. "
                "Correct the value, or the attr.type of its <key>."
            )
        return value


class _Keys:
    """The attributes that a file declares."""

    def __init__(self, root: Element) -> None:
        self._by_id: dict[str, list[_Key]] = {}
        self.defaults: dict[str, Attributes] = {owner: {} for owner in _OWNERS}
        for element in _children(root, "key"):
            given, own_id = element.attributes, element.required("id")
            key = _Key(
                given.get("yfiles.type") or given.get("attr.name") or own_id,
                given.get("attr.type", "string").lower(),
                given.get("for", "all"),
            )
            self._by_id.setdefault(own_id, []).append(key)
            for default in _children(element, "default"):
                for owner in _OWNERS:
                    if key.owner in (owner, "all") and default.text.strip():
                        self.defaults[owner][key.name] = key.value(default)

    def stated(self, owner: Element) -> Attributes:
        """The values that a graph, a node or an edge gives itself."""
        values: Attributes = {}
        for data in _children(owner, "data"):
            keys = self._by_id.get(name := data.required("key"))
            if not keys:
                raise data.error(f"no <key> declares {shown(name)}.")
            # Gephi gives one id to a column of the nodes and a column of the edges.
            key = next((key for key in keys if key.owner == owner.tag), keys[-1])
            values |= _drawing(data) if data.children else {key.name: key.value(data)}
        return values


def graphml(text: str, file: Path) -> Listing:
    root = parse_xml(text, file, trim=False)
    graphs = _children(root, "graph")
    if len(graphs) != 1:
        raise root.error(f"there must be one <graph> in the file, but there are {len(graphs)}.")
    keys, nodes, links = _Keys(root), [], []
    for element, directed in _parts(root):
        stated = keys.stated(element)
        data = keys.defaults[element.tag] | stated
        if element.tag == "node":
            is_group = any(_children(inner, "node") for inner in _children(element, "graph"))
            is_group |= "yfiles.foldertype" in element.attributes
            nodes.append(Node(element.place, _id(element), stated.get("label"), data, is_group))
        else:
            source, target = _id(element, "source"), _id(element, "target")
            way, key = _way(element, directed), _link_key(element, stated)
            links.append(Link(element.place, source, target, way, data, key))
    defaults = {f"{owner}_default": keys.defaults[owner] for owner in ("node", "edge")}
    data = {**defaults, **keys.defaults["graph"], **keys.stated(graphs[0])}
    return Listing(file, nodes, links, data, _is_directed(graphs[0], False))


def _children(element: Element, tag: str) -> list[Element]:
    return [child for child in element.children if child.tag == tag]


def _parts(root: Element) -> Iterator[tuple[Element, bool]]:
    """Each node and edge, in nested graphs too, and whether its own graph is directed."""
    stack = [(child, root, False) for child in reversed(root.children)]
    while stack:
        element, parent, directed = stack.pop()
        if element.tag in _REFUSED:
            raise element.error(_REFUSED[element.tag])
        if element.tag == "graph":
            directed = _is_directed(element, directed)
        elif element.tag in _OWNERS and parent.tag == "graph":
            yield element, directed
        elif element.tag in _OWNERS or {"source", "target"} <= element.attributes.keys():
            raise element.error(
                f"<{element.tag}> in <{parent.tag}> would be lost. Only <node> and <edge> "
                "directly in a <graph> are read."
            )
        else:
            continue
        stack += [(child, element, directed) for child in reversed(element.children)]


def _id(element: Element, attribute: str = "id") -> str:
    element.required(attribute)
    return element.attributes[attribute]


def _link_key(edge: Element, stated: Attributes) -> Hashable:
    """networkx writes the key of a parallel link as its id."""
    own = edge.attributes.get("id", "")
    return int(own) if own.isdecimal() and len(own) < 100 else own or stated.get("key")


def _is_directed(graph: Element, otherwise: bool) -> bool:
    if (default := graph.attributes.get("edgedefault")) is None:
        return otherwise
    if (word := default.strip().lower()) not in ("directed", "undirected"):
        raise graph.error(f"edgedefault is 'directed' or 'undirected', not {shown(default)}.")
    return word == "directed"


def _way(edge: Element, directed: bool) -> Way:
    if (own := edge.attributes.get("directed")) is not None:
        if (truth := truth_of(own)) is None:
            raise edge.error(f"directed is 'true' or 'false', not {shown(own)}.")
        return Way.FORWARD if truth else Way.BOTH
    if not directed:
        return Way.BOTH
    for arrows in (x for data in _children(edge, "data") for x in data.walk() if x.tag == "Arrows"):
        heads = (arrows.attributes.get(end, "none") != "none" for end in ("source", "target"))
        return as_drawn(*heads)
    return Way.FORWARD


def _drawing(data: Element) -> Attributes:
    """The label, the position and the shape in yEd's graphics, under networkx's names for them."""
    values: Attributes = {}
    for figure in data.children:
        if figure.tag == "GenericNode":
            values["shape_type"] = figure.attributes.get("configuration")
        for part in reversed(figure.children):  # The first of several labels is the one kept.
            if part.tag == "EdgeLabel" or (part.tag == "NodeLabel" and figure.tag in _SHAPES):
                values["label"] = part.text.strip() or None
            elif part.tag == "Geometry":
                values |= {axis: part.attributes.get(axis) for axis in "xy"}
            elif part.tag == "Shape":
                values["shape_type"] = part.attributes.get("type")
    return values
