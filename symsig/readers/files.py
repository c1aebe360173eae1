"""A system from files of any kind, with its options given as text."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from symsig.errors import SymsigError, shown
from symsig.readers.fault_trees import FaultTree, tree_in
from symsig.readers.formats import TREES, Format, Source, opened, refuse_by_suffix
from symsig.readers.networks import network_in
from symsig.readers.rows import read_rows
from symsig.readers.sets import sets_in, stated_kinds
from symsig.systems.labels import few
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
    source = opened(paths[0])
    file, form = source.file, _form(source, given, terminals)
    if strict and (idle := sorted(given - _OPTIONS[form])):
        what = "Cuts or paths" if idle[0] == "kind" else f"The option {idle[0]!r}"
        called = form if source.format == Format.TABLE else source.format.value
        raise SymsigError(f"{what} cannot be chosen for {file}, which is {called}.")
    if form == _TREE:
        return tree_in([source, *map(opened, paths[1:])], top)
    if len(paths) > 1:
        raise SymsigError(f"{file} is {form}. Only a fault tree can be split over several files.")
    if form == _LIST:
        return sets_in(source, kind)
    graph = network_in(source, directed)
    ends = None if terminals is None else _nodes(graph, terminals)
    return System.from_graph(graph, ends, fails or "edges")


def _form(source: Source, given: set[str], terminals: str | Sequence[str] | None) -> str:
    if source.format != Format.TABLE:
        return _TREE if source.format in TREES else _NETWORK
    from symsig.readers.edge_lists import header_of

    file = source.file
    sheet = read_rows(source.text, file)
    if header_of(sheet.rows) is not None:
        return _NETWORK
    if stated_kinds(sheet):
        return _LIST
    if "kind" in given:
        ends = terminals.split(",") if isinstance(terminals, str) else terminals
        cells = {cell for row in sheet.rows for cell in row.cells}
        if (
            ends
            and {x.strip() for x in ends} <= cells
            and all(len(x.cells) == 2 for x in sheet.rows)
        ):
            raise SymsigError(
                f"{file} could be the list of sets or the network that the options are for. Begin "
                "it with the line 'cuts', 'paths' or 'source,target'."
            )
        return _LIST
    if given & _OPTIONS[_NETWORK]:
        return _NETWORK
    refuse_by_suffix(file)
    raise SymsigError(
        f"{file} is not Open-PSA, Galileo, GML or GraphML, and does not say that its rows are cut "
        "sets, path sets or links. If each row is just one of those, give --cuts, --paths or "
        "--terminals, or begin the file with the line 'cuts', 'paths' or 'source,target'."
    )


def _nodes(graph: nx.Graph, terminals: str | Sequence[str]) -> list[Hashable]:
    """The nodes with these labels, or failing that igraph's names or ids. One may hold commas."""
    known: dict[str, list[Hashable]] = {}
    for attribute in ("name", "id"):
        for v, value in graph.nodes(data=attribute):
            for word in (str(value), f"{attribute}={value}") if value is not None else ():
                known[word] = list(dict.fromkeys([*known.get(word, ()), v]))
    known |= {str(v): [v] for v, own in graph.nodes(data="id") if own != v}

    def node(name: str) -> Hashable:
        if len(found := known.get(name, [name])) > 1:
            raise SymsigError(
                f"The terminal {shown(name)} could be any of the nodes {few(found)}, by their ids "
                "and names. Write it as id=... or name=..., whichever is meant."
            )
        return found[0]

    if not isinstance(terminals, str):
        return [node(name.strip()) for name in terminals]
    ends, rest = [], re.split("(,)", terminals)
    while rest:
        joined = ((n, "".join(rest[:n]).strip()) for n in range(len(rest), 0, -2))
        count, name = next((x for x in joined if x[1] in known), (1, rest[0].strip()))
        ends.append(node(name))
        del rest[: count + 1]
    return ends
