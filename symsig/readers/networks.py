"""Networks from files."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from symsig.errors import SymsigError
from symsig.readers.text import as_path, read_text

if TYPE_CHECKING:
    import networkx as nx


def read_network(path: str | os.PathLike[str], *, directed: bool | None = None) -> nx.Graph:
    """Read a GML file, a GraphML file or a CSV edge list as a networkx multigraph.

    Parallel links are kept. Nodes are named by their labels where they have any; a repeated
    label gets the node's id as well, as in ``"Paris#7"``.

    Parameters
    ----------
    path
        The file. Its contents decide how it is read.
    directed
        Whether the rows of an edge list are one-way links. The default is what the file says,
        and otherwise that they are not.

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
    file = as_path(path)
    return network_in(read_text(file), file, directed)


def is_gml(text: str, file: Path) -> bool:
    return file.suffix.lower() == ".gml" or bool(re.search(r"(?m)^[ \t]*graph\s*\[", text))


def network_in(text: str, file: Path, directed: bool | None) -> nx.Graph:
    from symsig.readers import edge_lists, graph_formats  # Importing networkx is slow.

    if text.lstrip().startswith("<") or file.suffix.lower() == ".graphml":
        graph = graph_formats.graphml(text, file)
    elif is_gml(text, file):
        graph = graph_formats.gml(text, file)
    else:
        return edge_lists.edge_list(text, file, directed)
    if directed not in (None, graph.is_directed()):
        raise SymsigError(f"{file} says that its graph is {'un' * bool(directed)}directed.")
    return graph
