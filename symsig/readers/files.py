"""A system from files of any kind, with its options given as text."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from symsig.errors import SymsigError
from symsig.readers.fault_trees import FaultTree, read_fault_tree
from symsig.readers.markup import parse_xml
from symsig.readers.networks import is_gml, network_in
from symsig.readers.rows import read_rows
from symsig.readers.sets import sets_in, stated_kinds
from symsig.readers.text import as_path, read_text
from symsig.systems.system import System

if TYPE_CHECKING:
    import networkx as nx

_TREE, _NETWORK, _LIST = "a fault tree", "a network", "a list of sets"
_OPTIONS = {_TREE: {"top"}, _NETWORK: {"terminals", "fails", "directed"}, _LIST: {"kind"}}


def read_system(
    *paths: str | os.PathLike[str],
    terminals: str | Sequence[str] | None = None,
    fails: str | None = None,
    directed: bool | None = None,
    top: str | None = None,
    kind: str | None = None,
    strict: bool = True,
) -> System | FaultTree:
    """The fault tree in some files, or the system in a network's file or a list of sets.

    ``terminals`` are names, in a list or separated by commas, and ``kind`` is "cuts" or "paths".
    If ``strict``, an option that does not apply to the file is refused.
    """
    if not paths:
        raise SymsigError("Give the path of a file.")
    options = {
        "terminals": terminals,
        "fails": fails,
        "directed": directed,
        "top": top,
        "kind": kind,
    }
    given = {name for name, value in options.items() if value is not None}
    file = as_path(paths[0])
    text = read_text(file)
    form = _form(text, file, given)
    if strict and (idle := sorted(given - _OPTIONS[form])):
        what = "Cuts or paths" if idle[0] == "kind" else f"The option {idle[0]!r}"
        raise SymsigError(f"{what} cannot be chosen for {file}, which is {form}.")
    if form == _TREE:
        return read_fault_tree(*paths, top=top)
    if len(paths) > 1:
        raise SymsigError(f"{file} is {form}. Only a fault tree can be split over several files.")
    if form == _LIST:
        return sets_in(text, file, kind)
    graph = network_in(text, file, directed)
    ends = None if terminals is None else _nodes(graph, terminals)
    return System.from_graph(graph, ends, fails or "edges")


def _form(text: str, file: Path, given: set[str]) -> str:
    if text.lstrip().startswith("<") or file.suffix.lower() in (".xml", ".graphml"):
        return _NETWORK if parse_xml(text, file).tag == "graphml" else _TREE
    if is_gml(text, file):
        return _NETWORK
    from symsig.readers.edge_lists import header_of

    sheet = read_rows(text, file)
    if header_of(sheet.rows) is not None:
        return _NETWORK
    if "kind" in given or stated_kinds(sheet):
        return _LIST
    if given & _OPTIONS[_NETWORK]:
        return _NETWORK
    raise SymsigError(
        f"{file} does not say whether its rows are cut sets, path sets or links. Give --cuts, "
        "--paths or --terminals, or begin the file with the line 'cuts', 'paths' or "
        "'source,target'."
    )


def _nodes(graph: nx.Graph, terminals: str | Sequence[str]) -> list[Hashable]:
    """The nodes with these names, or failing that these ids. A name may hold commas."""
    known = {str(number): v for v, number in graph.nodes(data="id") if number is not None}
    known |= {str(v): v for v in graph}
    if not isinstance(terminals, str):
        return [known.get(name.strip(), name) for name in terminals]
    found, rest = [], re.split("(,)", terminals)
    while rest:
        joined = ((n, "".join(rest[:n]).strip()) for n in range(len(rest), 0, -2))
        count, name = next((x for x in joined if x[1] in known), (1, rest[0].strip()))
        found.append(known.get(name, name))
        del rest[: count + 1]
    return found
