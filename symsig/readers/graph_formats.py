"""GML and GraphML, through networkx, made to keep every node and every link."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import networkx as nx

from symsig.errors import SymsigError, shown
from symsig.readers.markup import parse_xml, undeclared


def _parsed(parse: Callable[[], nx.Graph], file: Path, form: str) -> nx.Graph:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They concern attributes, not the graph.
            return parse()
    except RecursionError:
        raise SymsigError(f"{file} is nested too deeply to be {form}.") from None
    # networkx lets errors of many kinds through when a file is malformed.
    except (nx.NetworkXError, ValueError, LookupError, TypeError, AttributeError, SyntaxError) as e:
        place = re.sub(r" at \((\d+), (\d+)\)", r" at line \1", str(e).split("\n")[0][-200:])
        raise SymsigError(f"{file} is not valid {form}: {place}.") from None


def gml(text: str, file: Path) -> nx.Graph:
    # Files often have parallel links without saying that they are multigraphs.
    for match in re.finditer(r'"[^"]*"|#.*|\b(graph\s*\[)', text):
        if match[1]:
            text = f"{text[: match.end()]} multigraph 1 {text[match.end() :]}"
            break
    return _labelled(_parsed(lambda: nx.parse_gml(text, label=None), file, "GML"))


def graphml(text: str, file: Path) -> nx.Graph:
    root = parse_xml(text, file)  # Refuses entities before networkx sees them.
    if root.tag != "graphml":
        raise root.error(f"a GraphML file begins with <graphml>, not <{root.tag}>.")
    elements = list(root.walk())
    graphs = [x for x in elements if x.tag == "graph"]
    if len(graphs) != 1:
        raise root.error(
            f"there must be one <graph>, with none nested, but there are {len(graphs)}."
        )
    nodes = set()
    for node in (x for x in graphs[0].children if x.tag == "node"):
        if node.required("id") and node.attributes["id"] in nodes:
            raise node.error(f"the node {shown(node.attributes['id'])} is defined twice.")
        nodes.add(node.attributes["id"])
    links = [x for x in graphs[0].children if x.tag == "edge"]
    for link in links:
        for end in ("source", "target"):
            if link.required(end) and link.attributes[end] not in nodes:
                raise link.error(f"the link's {end} {shown(link.attributes[end])} is not a node.")
    source = undeclared(text)
    graph = _parsed(lambda: nx.parse_graphml(source, force_multigraph=True), file, "GraphML")
    if graph.number_of_edges() != len(links):
        raise SymsigError(f"{file} has parallel links with the same id or key. Make those differ.")
    return _labelled(graph)


def _labelled(graph: nx.Graph) -> nx.Graph:
    """The graph with its nodes named by their labels, and its parallel links numbered from 0."""
    labels = {}
    for node, label in graph.nodes(data="label"):
        usable = isinstance(label, str | int) and str(label).strip()
        labels[node] = (label.strip() if isinstance(label, str) else label) if usable else node
    counts = Counter(labels.values())
    names = {v: label if counts[label] == 1 else f"{label}#{v}" for v, label in labels.items()}
    if len(set(names.values())) < len(names):
        names = {v: v for v in graph}
    result = type(graph)()
    result.graph.update(graph.graph)
    result.add_nodes_from((names[v], {"id": v, **data}) for v, data in graph.nodes(data=True))
    result.add_edges_from(
        (names[u], names[v], None, {"id": key, **data} if isinstance(key, str) else data)
        for u, v, key, data in graph.edges(keys=True, data=True)
    )
    return result
