"""Plain lists of cut sets or path sets, one set on a line."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from symsig.errors import SymsigError, choose, shown
from symsig.readers.rows import SEPARATORS, Row, Sheet, heading, read_rows, refuse_lookalikes
from symsig.readers.text import as_path, read_text
from symsig.systems.labels import component
from symsig.systems.system import System

_WORDS = {
    "cuts": re.compile(r"\b(?:min[ _-]?)?cut(?:s|[ _-]?sets?)\b|^(?:min\w* )?cut\W*$", re.I),
    "paths": re.compile(r"\b(?:min[ _-]?)?path(?:s|[ _-]?sets?)\b|^(?:min\w* )?path\W*$", re.I),
}
_MEMBER = re.compile(r"((?:basic)?event|component|member|element|item|column|col)s?#?\d*")
_REMARK = re.compile(
    r"|#|no|nr|number|id|index|rank|set|order|size|prob(?:ability)?|freq(?:uency)?|%|notes?|remarks?"
    r"|comments?|description|contribution|(?:min(?:imal)?)?(?:cut|path)(?:set)?(?:#|no|number|id)"
)
_SECOND_LIST = "this is a heading, but what is above it looks like sets. Keep one list in a file."
_TOP = 5
"""Titles and headers are looked for in this many rows."""


def read_sets(path: str | os.PathLike[str], kind: str | None = None) -> System:
    """Read a system from a list of cut sets or path sets, one set on each line.

    Members are separated by commas, semicolons, tabs or spaces, and the number 3 means x3.

    Parameters
    ----------
    path
        A text or CSV file.
    kind
        ``"cuts"`` or ``"paths"``. It may be left out only if a heading in the file says which.

    Examples
    --------
    >>> import symsig as ss, pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "plant.csv")
    >>> _ = path.write_text("valve\\npump1;pump2\\n")
    >>> ss.read_sets(path, "cuts")
    System(valve & (pump1 | pump2))
    >>> folder.cleanup()
    """
    file = as_path(path)
    return sets_in(read_text(file), file, kind)


def stated_kinds(sheet: Sheet) -> set[str]:
    """What the headings and the comments above the sets call them."""
    top = sheet.rows[: _heading_rows(sheet)]
    start = sheet.rows[len(top)].line if len(sheet.rows) > len(top) else 0
    top += [
        row._replace(cells=[row.text.strip('#" ')]) for row in sheet.comments if row.line < start
    ]
    return {kind for row in top for kind in _kinds(row, sheet.separator)}


def sets_in(text: str, file: Path, kind: str | None) -> System:
    if kind is not None:
        choose(kind, _WORDS, "kind of set")
    if text.lstrip().startswith("<"):
        raise SymsigError(f"{file} is XML, not a list of sets. Use read_fault_tree.")
    sheet = read_rows(text, file)
    stated = stated_kinds(sheet)
    if kind is None and len(stated) != 1:
        raise SymsigError(
            f"{file} does not say whether it lists cut sets or path sets. Say which, or begin "
            "the file with the line 'cuts' or 'paths'."
        )
    if kind is not None and stated and kind not in stated:
        raise SymsigError(f"{file} is headed as {stated.pop()}, so it cannot be read as {kind}.")
    rows = _members(sheet)
    if not rows:
        raise SymsigError(f"{file} lists no sets.")
    _refuse_other_notations(rows)
    first = {cell: row for row in reversed(rows) for cell in row.cells}
    names = sorted(((row, cell) for cell, row in first.items()), key=lambda pair: pair[0].line)
    refuse_lookalikes(names)
    whole = not any(re.fullmatch(r"\d+\.\d*[1-9]\d*", cell) for cell in first)
    symbols = {cell: component(_label(cell, row, whole)) for row, cell in names}
    sets = [[symbols[cell] for cell in row.cells] for row in rows]
    return System.from_cuts(sets) if (kind or stated.pop()) == "cuts" else System.from_paths(sets)


def _refuse_other_notations(rows: Sequence[Row]) -> None:
    """Products and incidence matrices would otherwise be read as lists of odd names."""
    if all(len(row.cells) == 1 for row in rows):
        for row in rows:
            if re.search(r"\w\s*[*·]\s*\w|\w\s+[&+]\s+\w", row.bare):
                raise row.error(
                    f"{shown(row.cells[0])} looks like a formula. Separate members by commas."
                )
    if all({*row.cells} <= {"0", "1"} for row in rows):
        for row in rows:
            if len({*row.cells}) < len(row.cells):
                raise row.error("this looks like a matrix of 0 and 1. List each set's members.")


def _kinds(row: Row, separator: str) -> list[str]:
    cells = [" ".join(row.cells)] if separator == " " else row.cells
    return [kind for kind, words in _WORDS.items() if any(map(words.search, cells))]


def _is_header(row: Row, below: Sequence[Row], separator: str) -> bool:
    """Whether ``row`` names columns, as 'No., Event 1, Event 2' does."""
    names = [heading(cell) for cell in (["".join(row.cells)] if separator == " " else row.cells)]
    stems = {match[1] for name in names if (match := _MEMBER.fullmatch(name))}
    if not stems or not all(_MEMBER.fullmatch(name) or _REMARK.fullmatch(name) for name in names):
        return False
    if len(set(names)) == 1 and names[0][-1].isdigit():
        return False
    # Components may themselves be called 'event 1' and 'event 2'.
    later = (_MEMBER.fullmatch(heading(cell)) for other in below for cell in other.cells)
    return not any(match and match[1] in stems for match in later)


def _heading_rows(sheet: Sheet) -> int:
    """How many rows come before the sets: those down to the last that is surely a heading."""
    rows = sheet.rows
    for count in range(min(_TOP, len(rows)), 0, -1):
        row = rows[count - 1]
        if _kinds(row, sheet.separator) or _is_header(row, rows[count:], sheet.separator):
            names = {cell for other in rows[count:] for cell in other.filled}
            for above in rows[: count - 1]:
                if names.issuperset(above.filled) or _shapes([above]) <= _shapes(rows[count:]):
                    raise row.error(_SECOND_LIST)
            return count
    return 0


def _shapes(rows: Sequence[Row]) -> set[tuple[bool, ...]]:
    """The styles of name in use: all digits, with a digit, with a space, capitalised, long."""
    return {
        (
            bool(re.fullmatch(r"[\d.]+", cell)),
            any(map(str.isdigit, cell)),
            " " in cell,
            cell[0].isupper(),
            len(cell) > 24,
        )
        for cell in {cell for row in rows for cell in row.filled}
    }


def _members(sheet: Sheet) -> list[Row]:
    """The rows that are sets, with just their members as cells."""
    count = _heading_rows(sheet)
    rows, skipped = sheet.rows[count:], set[int]()
    if count and sheet.separator != " " and len((header := sheet.rows[count - 1]).filled) > 1:
        skipped = _remark_columns(header)
    for row in rows:
        if re.search("cut|path", row.text.lower()) and _kinds(row, sheet.separator):
            raise row.error(_SECOND_LIST)
    members = [
        row._replace(cells=[x for i, x in enumerate(row.cells) if x and i not in skipped])
        for row in rows
    ]
    for row in members:
        if not row.cells:
            raise row.error("this set has no members.")
        if re.fullmatch(r"(total|sum|count)\b[\W\d]*", row.cells[0], re.I):
            raise row.error(f"{shown(row.cells[0])} looks like a total, not a set. Remove the row.")
        for mark in SEPARATORS.replace(sheet.separator, ""):
            if (
                mark in row.text
                and any(mark in cell for cell in row.cells)
                and (mark in row.bare or len(row.cells) == 1)
            ):
                raise row.error(
                    f"{shown(row.text.strip())} has {mark!r} inside a name. Give each member a "
                    "cell of its own, with one kind of separator throughout the file."
                )
    if not (count and sheet.rows[count - 1].filled in (["cuts"], ["paths"])):
        for place, row in enumerate(members[:-1][:3]):
            _refuse_title(row, members[:place], members[place + 1 :])
    if sheet.separator == " ":
        _refuse_spaced_names(members)
    return members


def _remark_columns(header: Row) -> set[int]:
    names = [heading(cell) for cell in header.cells]
    skipped = {i for i, name in enumerate(names) if name and _REMARK.fullmatch(name)}
    if any(_MEMBER.fullmatch(name) for name in names):
        # Beside columns of members, one headed 'cut set' or not at all numbers the rows.
        skipped |= {
            i for i, cell in enumerate(header.cells) if _kinds(header._replace(cells=[cell]), ",")
        }
        skipped |= set() if names[0] else {0}
    for i, name in enumerate(names):
        known = _MEMBER.fullmatch(name) or _kinds(header._replace(cells=[header.cells[i]]), ",")
        if name and i not in skipped and not known and (skipped or i):
            raise header.error(
                f"the column {shown(header.cells[i])} may or may not hold members. Head it "
                "'component' if it does, and 'notes' if it does not."
            )
    return skipped


def _refuse_title(row: Row, above: Sequence[Row], below: Sequence[Row]) -> None:
    """A title in other words cannot be told from a set for sure, so it is not guessed at."""
    names = {cell for other in below for cell in other.cells}
    if row.text.lstrip().startswith("{") or any(names & {*x.cells} for x in (*above, row)):
        return
    own, usual = _shapes([row]), _shapes(below)
    some = [any(shape[i] for shape in own) for i in range(5)]
    numbered = all(shape[0] for shape in usual) and not some[0]
    no_digits = all(shape[1] for shape in usual) and not some[1] and len(row.cells) > 1
    wordier = any(some[i] and not any(shape[i] for shape in usual) for i in (2, 3, 4))
    apart = below[0].line > row.line + 1 and below[-1].line - below[0].line == len(below) - 1 > 0
    if numbered or no_digits or wordier or (apart and len(row.cells) == 1 and not some[0]):
        raise row.error(
            f"{shown(row.text.strip())} may be a title or a set. Put # before a title, or braces "
            "{ } round a set."
        )


def _refuse_spaced_names(rows: Sequence[Row]) -> None:
    """Spaces separate members only when all are of one simple form."""
    spaced = [row for row in rows if len(row.cells) > 1 and row.bare.strip()]
    words = [cell for row in spaced for cell in row.bare.strip("{}[]() ").split()]
    forms = (r"\d+", r"[^\W\d]", r"[^\W\d]\S*[\d_]\S*")
    if not any(all(re.fullmatch(form, word) for word in words) for form in forms):
        raise spaced[0].error(
            f"{shown(spaced[0].text.strip())} may be one name or several. Separate members with "
            "commas, or put each name in double quotes."
        )


def _label(cell: str, row: Row, whole: bool) -> int | str:
    """``whole`` says that 3.0 is a spreadsheet's way to write 3, and not a name like 3.1."""
    if match := re.fullmatch(r"(\d{1,18})(?:\.0+)?" if whole else r"(\d{1,18})", cell):
        return int(match[1])
    if re.fullmatch(r"0?[.,]\d+|[\d.,]+(?:[eE][+-]\d+|\s?%)|-[\d.]+|(?i:nan|n/a|inf)", cell):
        raise row.error(
            f"{shown(cell)} is not a component's name. Remove it, or head the columns, as in "
            "'probability, component 1, component 2'."
        )
    if re.fullmatch("notes?|remarks?|comments?|description|probability", cell, re.I):
        raise row.error(
            f"{shown(cell)} heads a column, but the others are not headed as components. "
            "Remove the column, or head them 'component 1', 'component 2' and so on."
        )
    if re.search(r"[{}`]|\s#|^#|^\w+:\s|\s[&*+]\s", cell):
        raise row.error(
            f"{shown(cell)} is not one name. A line holds the members of one set and nothing else."
        )
    return cell
