"""GML, with what Gephi, igraph, networkx and yEd add to it.

networkx's own parser takes 1e-05 for 1, loses links after a quotation mark in a comment, and
ignores the direction of single links.
"""

from __future__ import annotations

import html
import re
from collections.abc import Hashable, Iterator
from html.entities import html5
from pathlib import Path
from typing import NamedTuple

from symsig.errors import SymsigError, shown
from symsig.readers.graphs import Attributes, Link, Listing, Node, Way, as_drawn, truth_of

_TOKEN = re.compile(r'\s+|#.*|("[^"]*"?|[\[\]]|[^\s\[\]"#]+)')
_KEY = re.compile(r"[^\W\d].*")
_INTEGER = re.compile(r"[+-]?[0-9]{1,1000}")
_REAL = re.compile(r"[+-]?(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan)")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6}|(\w+));")
_NAMES = ("id", "label", "source", "target")
"""Gephi writes no quotation marks round ids, so these keys may have a bare word."""
_DEEPEST = 100
_LIST_START = "_networkx_list_start"


class _Entry(NamedTuple):
    key: str
    value: int | float | str | list[_Entry]
    place: str

    def error(self, problem: str) -> SymsigError:
        return SymsigError(f"{self.place}: {problem}")

    @property
    def entries(self) -> list[_Entry]:
        if not isinstance(self.value, list):
            raise self.error(f"{self.key} takes a list in [ ], not {shown(self.value)}.")
        return self.value

    def get(self, key: str) -> _Entry | None:
        """The entry inside with this key, which may not be repeated."""
        found = [entry for entry in self.entries if entry.key == key]
        if len(found) > 1:
            raise found[1].error(f"the {self.key} has {key} twice. Remove one.")
        return found[0] if found else None

    def name(self, key: str) -> Hashable:
        entry = self.get(key)
        if entry is None or isinstance(entry.value, list):
            raise self.error(f"the {self.key} needs a number or a name as its {key}.")
        return entry.value

    def flag(self, key: str) -> bool | None:
        if (entry := self.get(key)) is None:
            return None
        if (truth := truth_of(int(entry.value) if entry.value in (0, 1) else entry.value)) is None:
            raise entry.error(f"{key} is 0 or 1, not {shown(_plain(entry))}.")
        return truth


def gml(text: str, file: Path) -> Listing:
    top = _parsed(text, file)
    graph = top.get("graph")
    if graph is None:
        raise SymsigError(f"{file} is not valid GML: it has no 'graph [ ... ]'.")
    _refuse_strays(top, graph)
    directed = bool(graph.flag("directed"))
    edges = [entry for entry in graph.entries if entry.key == "edge"]
    drawn = any(x.key == "Creator" and x.value == "yFiles" for x in top.entries) or any(
        "targetArrow" in (_graphics(edge) or ()) for edge in edges
    )
    return Listing(
        file,
        [_node(entry) for entry in graph.entries if entry.key == "node"],
        [_link(edge, directed, drawn) for edge in edges],
        _attributes(graph, "node", "edge", "directed", "multigraph"),
        directed,
    )


def _node(node: _Entry) -> Node:
    data = _attributes(node, "id")
    return Node(node.place, node.name("id"), data.get("label"), data, bool(node.flag("isGroup")))


def _link(edge: _Entry, directed: bool, drawn: bool) -> Link:
    own = edge.flag("directed")
    way = Way.FORWARD if (directed if own is None else own) else Way.BOTH
    if own is None and directed and drawn and (graphics := _graphics(edge)) is not None:
        arrow = graphics.get("arrow")
        way = as_drawn(
            graphics.get("sourceArrow", "none") != "none" or arrow in ("first", "both"),
            graphics.get("targetArrow", "none") != "none" or arrow in ("last", "both"),
        )
    data = _attributes(edge, "source", "target", "key")
    key = edge.name("key") if edge.get("key") else None
    return Link(edge.place, edge.name("source"), edge.name("target"), way, data, key)


def _graphics(edge: _Entry) -> Attributes | None:
    lists = (x for x in edge.entries if x.key == "graphics" and isinstance(x.value, list))
    return next(map(_attributes, lists), None)


def _refuse_strays(top: _Entry, graph: _Entry) -> None:
    """A node or a link that would pass for an attribute."""
    for entry in graph.entries:
        if entry.key != entry.key.lower() and entry.key.lower() in ("node", "edge", "directed"):
            raise entry.error(f"GML has no key {entry.key!r}. Write {entry.key.lower()!r}.")
    for holder in (top, *graph.entries):
        for entry in holder.value if isinstance(holder.value, list) else ():
            inner = entry.value if isinstance(entry.value, list) else []
            is_part = entry.key in ("node", "edge") and any(x.key in _NAMES for x in inner)
            if is_part or (inner and entry.key == "graph" and entry is not graph):
                raise entry.error(
                    f"this {entry.key} lies directly in the {holder.key}, where it would be lost. "
                    "Is a bracket misplaced?"
                )


def _attributes(holder: _Entry, *others: str) -> Attributes:
    """A repeated key gives a list, as in networkx."""
    lists: dict[str, list[object]] = {}
    for entry in holder.entries:
        if entry.key not in others:
            lists.setdefault(entry.key, []).append(_plain(entry))
    return {
        key: values[0] if len(values) == 1 else values[values[0] == _LIST_START :]
        for key, values in lists.items()
    }


def _plain(entry: _Entry) -> object:
    if isinstance(entry.value, list):
        return _attributes(entry)
    return {"()": (), "[]": []}.get(str(entry.value), entry.value)


def _parsed(text: str, file: Path) -> _Entry:
    opened = [_Entry("file", [], str(file))]
    tokens = _tokens(text, file)
    for key, place in tokens:
        if key == "]" and len(opened) > 1:
            opened.pop()
            continue
        if not _KEY.fullmatch(key):
            raise _invalid(place, f"a key should come next, not {shown(key)}")
        word, _ = next(tokens, ("]", place))
        entry = _Entry(key, [] if word == "[" else _scalar(key, word, place), place)
        opened[-1].entries.append(entry)
        if word == "[":
            opened.append(entry)
        if len(opened) > _DEEPEST:
            raise _invalid(place, "its lists are nested too deeply")
    if len(opened) > 1:
        raise _invalid(opened[-1].place, f"the [ after {shown(opened[-1].key)} is never closed")
    return opened[0]


def _tokens(text: str, file: Path) -> Iterator[tuple[str, str]]:
    line, name = 1, str(file)
    for match in _TOKEN.finditer(text):
        if token := match[1]:
            if token.count('"') == 1:
                raise _invalid(f"{name}, line {line}", "a quotation mark is never closed")
            yield token, f"{name}, line {line}"
        line += match[0].count("\n")


def _scalar(key: str, word: str, place: str) -> int | float | str:
    if word.startswith('"'):
        if re.search(r"\n[ \t]*(?:node|edge)\s*\[", word):
            raise _invalid(place, f"the text of {key} runs on over a node or an edge. Close it")
        pieces = re.split(r"\n\s*", word[1:-1])
        return _unescaped(" ".join([*map(str.rstrip, pieces[:-1]), pieces[-1]]))
    if _INTEGER.fullmatch(word):
        return int(word)
    if _REAL.fullmatch(word.lower()) and not (key in _NAMES and word.isalpha()):
        return float(word)
    if word == "]":
        raise _invalid(place, f"{shown(key)} has no value")
    if key in _NAMES or word.lower() in ("true", "false"):
        return _unescaped(word)
    raise _invalid(
        place, f"{shown(key)} is followed by {shown(word)}, which is neither a number nor in quotes"
    )


def _unescaped(text: str) -> str:
    return _ENTITY.sub(
        lambda match: html5.get(f"{match[1]};", match[0]) if match[1] else html.unescape(match[0]),
        text,
    )


def _invalid(place: str, problem: str) -> SymsigError:
    return SymsigError(f"{place}: this is not valid GML: {problem}.")
