"""Networks from files."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from symsig.readers.formats import GRAPHS, Format, Source, opened

if TYPE_CHECKING:
    import networkx as nx


def read_network(path: str | os.PathLike[str], *, directed: bool | None = None) -> nx.Graph:
    """Read a GML file, a GraphML file or a CSV edge list as a networkx multigraph.

    Parallel links are kept. Nodes are named by their labels where they have any; a repeated
    label gets the node's id as well, as in ``"Paris#7"``. If only some links are one-way, the
    graph is directed, and each of the others is one edge with the attribute ``two_way=True``.

    Parameters
    ----------
    path
        The file. Its contents decide how it is read.
    directed
        True makes every link one-way, from its source to its target, and False makes every link
        two-way. The default is what the file says, and otherwise that links are two-way.

    Examples
    --------
    >>> import symsig as ss, pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "links.csv")
    >>> _ = path.write_text("source,target\\ns,a\\ns,a\\na,t\\n")
    >>> ss.System.from_graph(ss.read_network(path), ["s", "t"]).signature()
    Signature((1/3, 2/3, 0))
    >>> folder.cleanup()
    """
    return network_in(opened(path), directed)


def network_in(source: Source, directed: bool | None) -> nx.Graph:
    from symsig.readers import edge_lists, gml, graphml, graphs  # Importing networkx is slow.

    source.expect("a network", *GRAPHS, Format.TABLE)
    directed = None if directed is None else bool(directed)
    if source.format == Format.TABLE:
        return edge_lists.edge_list(source.text, source.file, directed)
    parse = gml.gml if source.format == Format.GML else graphml.graphml
    return graphs.graph_of(parse(source.text, source.file), directed)
