"""Networks as tables with one link in each row."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

import networkx as nx

from symsig.errors import SymsigError, shown
from symsig.readers.graphs import Link, Way, multigraph
from symsig.readers.rows import SEPARATORS, Row, heading, read_rows, refuse_lookalikes

_PAIRS = (
    "source target, source destination, source dest, source sink, src dst, src dest, from to, "
    "start end, tail head, origin destination, u v, node1 node2, nodea nodeb, vertex1 vertex2, "
    "end1 end2, fromnode tonode, sourcenode targetnode, sourceid targetid, fromnodeid tonodeid"
)
_WAYS = {
    ("type", "directed"): Way.FORWARD,
    ("type", "undirected"): Way.BOTH,
    ("type", "mutual"): Way.BOTH,
    **{("directed", word): Way.FORWARD for word in ("true", "yes", "1")},
    **{("directed", word): Way.BOTH for word in ("false", "no", "0")},
}
_ADVICE = "Begin the table with a header that names two columns 'source' and 'target'."


def header_of(rows: Sequence[Row]) -> tuple[int, int, int] | None:
    """The row that names the columns, and the columns of the two ends."""
    for place, row in enumerate(rows[:5]):
        names = [heading(cell) for cell in row.cells]
        for tail, head in map(str.split, _PAIRS.split(",")):
            if tail in names and head in names:
                columns = names.index(tail), names.index(head)
                others = {x for other in rows if other.cells != row.cells for x in other.cells}
                # Nodes may themselves be called u and v, or source and sink.
                if not any(row.cells[i] in others for i in columns):
                    return place, *columns
    return None


def edge_list(text: str, file: Path, directed: bool | None) -> nx.Graph:
    rows, _, separator = read_rows(text, file)
    names: list[str] = []
    if (found := header_of(rows)) is not None:
        place, tail, head = found
        names = rows[place].cells
        rows = [row for row in rows[place + 1 :] if row.cells != names]
    else:
        rows = _without_title(rows)
        tail = min((row.cells.index(row.filled[0]) for row in rows), default=0)
        head = tail + 1
    if not rows:
        raise SymsigError(f"{file} lists no links. Each row needs the two ends of one.")
    links, others = [], SEPARATORS.replace(separator, "")
    for row in rows:
        cells = row.cells + [""] * (max(tail, head) + 1 - len(row.cells))
        if not (cells[tail] and cells[head]):
            raise row.error(f"a link needs two ends, but this row is {shown(row.text.strip())}.")
        if any(mark in row.bare and mark in cells[tail] + cells[head] for mark in others):
            raise row.error(f"{shown(row.text.strip())} mixes separators. Use one throughout.")
        if separator == " " and len(cells) > len(names) > 0:
            raise row.error("the row is longer than the header. Quote names that have spaces.")
        columns = [*names, *[""] * (len(cells) - len(names))]
        extra = {
            columns[i] or f"column {i + 1}": cell
            for i, cell in enumerate(cells)
            if cell and i not in (tail, head)
        }
        links.append((cells[tail], cells[head], extra))
    refuse_lookalikes((row, row.cells[i]) for row in rows for i in (tail, head))
    if found is None:
        _refuse_unclear(rows, links)
    ways = _ways(rows, [data for *_, data in links]) if directed is None else [Way.BOTH] * len(rows)
    listed = zip(rows, links, ways, strict=True)
    return multigraph(
        [], [Link(row.place, u, v, way, {**data}) for row, (u, v, data), way in listed], directed
    )


def _ways(rows: Sequence[Row], attributes: Sequence[dict[str, str]]) -> list[Way]:
    """From Gephi's column 'Type', or a column 'Directed'. A blank follows the others."""
    stated = [
        next((_WAYS[key] for x in data.items() if (key := _entry(*x)) in _WAYS), None)
        for data in attributes
    ]
    kinds = set(stated) - {None}
    columns = {
        column for data in attributes for column in data if _entry(column, data[column]) in _WAYS
    }
    for row, data, way in zip(rows, attributes, stated, strict=True):
        if way is None and Way.FORWARD in kinds and (len(kinds) > 1 or columns & data.keys()):
            raise row.error(
                f"{shown(row.text.strip())} does not say whether it is directed, as others do. "
                "Fill in its cell like theirs."
            )
    return [way or (Way.FORWARD if Way.FORWARD in kinds else Way.BOTH) for way in stated]


def _entry(column: str, cell: str) -> tuple[str, str]:
    return heading(column), cell.lower()


def _without_title(rows: list[Row]) -> list[Row]:
    """A lone cell above the links is a title, unless it is also a node."""
    first = next((i for i, row in enumerate(rows) if len(row.filled) > 1), 0)
    nodes = {cell for row in rows[first:] for cell in row.cells}
    titles = (row.filled[0] for row in rows[:first])
    return (
        rows
        if any(x in nodes or set(re.split(r"[\s;,|]+", x)) <= nodes for x in titles)
        else rows[first:]
    )


def _refuse_unclear(rows: Sequence[Row], links: Sequence[tuple[str, str, dict[str, str]]]) -> None:
    """Without a header, refuse what could be read in two ways."""
    later = {end for u, v, _ in links[1:] for end in (u, v)}
    if later and not later & {*links[0][:2]}:
        raise rows[0].error(
            f"{shown(rows[0].text.strip())} may be a title, a header or a link that touches no "
            f"other. {_ADVICE}"
        )
    further = [cell for *_, data in links for cell in data.values()]
    numbers = all(re.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?", cell) for cell in further)
    numbered = any(end.isdigit() for link in links for end in link[:2])
    if further and (not numbers or (numbered and all(map(str.isdigit, further)))):
        row = next(row for row, link in zip(rows, links, strict=True) if link[2])
        raise row.error(f"it is not clear which two of the cells are the link's ends. {_ADVICE}")
