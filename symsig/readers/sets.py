"""Plain lists of cut sets or path sets, one set on a line."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Sequence

from symsig.errors import SymsigError, choose, shown
from symsig.readers.formats import Format, Source, opened, refuse_by_suffix
from symsig.readers.rows import SEPARATORS, Row, Sheet, heading, read_rows, refuse_lookalikes
from symsig.readers.whole_sets import are_plain_names, split, split_by_size
from symsig.systems.labels import component
from symsig.systems.system import System

_WORDS = {
    "cuts": re.compile(r"\b(?:min[ _-]?)?cut(?:s|[ _-]?sets?)\b|^(?:min\w* )?cut\W*$", re.I),
    "paths": re.compile(r"\b(?:min[ _-]?)?path(?:s|[ _-]?sets?)\b|^(?:min\w* )?path\W*$", re.I),
}
_MEMBER = re.compile(r"((?:basic)?event|component|member|element|item|column|col)s?#?\d*")
_SET = r"(?:min(?:imal)?)?(?:cut|path)(?:set)?"
_NUMBERING = re.compile(rf"(?:{_SET})?(?:#|no|nr|number|id|index)|set")
_SIZE = re.compile(rf"(?:{_SET})?(?:order|size|length|cardinality)")
_REMARK = re.compile(
    rf"|{_NUMBERING.pattern}|{_SIZE.pattern}|(?:{_SET})?(?:rank|prob(?:ability)?|freq(?:uency)?|%"
    r"|unavailability|importance|contribution|notes?|remarks?|comments?|description)"
)
_SECOND_LIST = "this is a heading, but what is above it looks like sets. Keep one list in a file."
_TOP = 5
"""Titles and headers are looked for in this many rows."""


def read_sets(path: str | os.PathLike[str], kind: str | None = None) -> System:
    """Read a system from a list of cut sets or path sets, one set on each line.

    Members are separated by commas, semicolons, tabs or spaces, and the number 3 means x3. A table
    may instead have a whole set in each cell of a column headed "cut set" or "path set".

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
    return sets_in(opened(path), kind)


def stated_kinds(sheet: Sheet) -> set[str]:
    """What the headings and the comments above the sets call them."""
    top = sheet.rows[: _heading_rows(sheet)]
    start = sheet.rows[len(top)].line if len(sheet.rows) > len(top) else 0
    top += [
        row._replace(cells=[row.text.strip('#" ')]) for row in sheet.comments if row.line < start
    ]
    return {kind for row in top for kind in _kinds(row, sheet.separator)}


def sets_in(source: Source, kind: str | None) -> System:
    if kind is not None:
        choose(kind, _WORDS, "kind of set")
    source.expect("a list of sets", Format.TABLE)
    file = source.file
    sheet = read_rows(source.text, file)
    stated = stated_kinds(sheet)
    if kind is None and len(stated) != 1:
        refuse_by_suffix(file)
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
    rows, header = sheet.rows[count:], sheet.rows[count - 1] if count else None
    skipped = set[int]()
    if header and sheet.separator != " " and len(header.cells) > 1:
        skipped = _remark_columns(header, rows)
    for row in rows:
        if re.search("cut|path", row.text.lower()) and _kinds(row, sheet.separator):
            raise row.error(_SECOND_LIST)
    members = [
        row._replace(cells=[x for i, x in enumerate(row.cells) if x and i not in skipped])
        for row in rows
    ]
    for row in members:
        if not row.cells:
            raise row.error(
                f"{shown(row.text.strip())} has no members. If it is no set, remove it."
            )
        if re.fullmatch(r"(total|sum|count)\b[\W\d]*", row.cells[0], re.I):
            raise row.error(f"{shown(row.cells[0])} looks like a total, not a set. Remove the row.")
    sets = None
    if members and all(len(row.cells) == 1 for row in members):
        if header and skipped:
            _refuse_sets_over_rows(header, rows, skipped)
        sets = _from_single_cells(sheet, header, skipped, members)
    if sets is None:
        _refuse_other_separators(members, sheet.separator)
    if not (skipped or (header and header.filled in (["cuts"], ["paths"]))):
        listed = sets or members
        for place, row in enumerate(listed[:-1][:3]):
            _refuse_title(row, listed[:place], listed[place + 1 :])
    if not skipped:
        _refuse_row_numbers(members)
    if sheet.separator == " " and sets is None:
        _refuse_spaced_names(members)
    return sets or members


def _from_single_cells(
    sheet: Sheet, header: Row | None, skipped: set[int], members: Sequence[Row]
) -> list[Row] | None:
    """The sets, if the one cell of each row is a whole set."""
    names = [heading(cell) for cell in header.cells] if header else []
    own = [name for i, name in enumerate(names) if i not in skipped]
    if any(_MEMBER.fullmatch(name) and not name.endswith("s") for name in own):
        return None
    rows = sheet.rows[-len(members) :]
    for i in (i for i in skipped if _SIZE.fullmatch(names[i])):
        sizes = [re.sub(r"\.0+$", "", cell) for cell in _column(rows, i)]
        # A column that counts 1, 2, 3 gives the order of the rows, not of the sets.
        if all(re.fullmatch(r"\d{1,9}", size) for size in sizes) and not _counts_up(sizes):
            return split_by_size(members, list(map(int, sizes)))
    # In a bare list quotes mark one name, unless the heading shows that every cell has them.
    all_quoted = header is not None and not header.bare.strip()
    in_doubt = [
        row
        for row in members
        if skipped or (sheet.separator == " " and (all_quoted or row.bare.strip()))
    ]
    return split(members, header is not None or bool(stated_kinds(sheet)), in_doubt)


def _column(rows: Sequence[Row], i: int) -> list[str]:
    return [row.cells[i] if i < len(row.cells) else "" for row in rows]


def _counts_up(cells: Sequence[str]) -> bool:
    counts = ([str(start + i) for i in range(len(cells))] for start in (0, 1))
    return len(cells) > 1 and list(cells) in counts


def _refuse_sets_over_rows(header: Row, rows: Sequence[Row], skipped: set[int]) -> None:
    """Reports often give each member a row, under a set's number that is repeated or left blank."""
    advice = "as if a set ran over several rows. Put all its members in one row."
    for i in sorted(skipped):
        name, cells = heading(header.cells[i]), _column(rows, i)
        if _NUMBERING.fullmatch(name) or re.fullmatch(_SET + "s?", name):
            for row, above, cell in zip(rows[1:], cells, cells[1:], strict=False):
                if above and cell in ("", above):
                    found = f"repeats {shown(cell)}" if cell else "is blank"
                    raise row.error(f"the column {shown(header.cells[i])} {found}, {advice}")
        elif re.search("prob|freq|unavail", name) and cells[0] and "" in cells:
            row = rows[cells.index("")]
            raise row.error(f"the column {shown(header.cells[i])} is blank, {advice}")


def _refuse_row_numbers(rows: Sequence[Row]) -> None:
    others = [cell for row in rows for cell in row.cells[1:]]
    is_table = all(len(row.cells) > 1 for row in rows) and not any(map(str.isdigit, others))
    if is_table and _counts_up(_column(rows, 0)):
        raise rows[0].error(
            f"{shown(rows[0].cells[0])} may be a component or the number of the row. Head the "
            "columns, as in 'no., component 1, component 2'."
        )


def _refuse_other_separators(rows: Sequence[Row], separator: str) -> None:
    for row in rows:
        for mark in SEPARATORS.replace(separator, ""):
            if any(mark in cell for cell in row.cells) and (
                mark in row.bare or len(row.cells) == 1
            ):
                raise row.error(
                    f"{shown(row.text.strip())} has {mark!r} inside a name. Give each member a "
                    "cell of its own, with one kind of separator throughout the file."
                )


def _remark_columns(header: Row, rows: Sequence[Row]) -> set[int]:
    names = [heading(cell) for cell in header.cells]
    firsts = _column(rows, 0)
    if len(header.filled) == 1:  # pandas and R leave the column of row numbers with no heading.
        return {0} if not names[0] and all(map(str.isdigit, firsts)) else set()
    # One unknown cell before 'cut sets' is part of a title, unless its column names the rows.
    uses = Counter(cell for row in rows for cell in row.cells)
    is_table = all(len(row.cells) == len(names) and uses[row.cells[0]] == 1 for row in rows)
    skipped = {i for i, name in enumerate(names) if name and _REMARK.fullmatch(name)}
    if any(_MEMBER.fullmatch(name) for name in names):
        # Beside columns of members, one headed 'cut set' or not at all numbers the rows.
        skipped |= {
            i for i, cell in enumerate(header.cells) if _kinds(header._replace(cells=[cell]), ",")
        }
        skipped |= set() if names[0] else {0}
    for i, name in enumerate(names):
        known = _MEMBER.fullmatch(name) or _kinds(header._replace(cells=[header.cells[i]]), ",")
        if name and i not in skipped and not known and (skipped or i or is_table):
            raise header.error(
                f"the column {shown(header.cells[i])} may or may not hold members. Head it "
                "'component' if it does, and 'notes' if it does not. Put # before a title."
            )
    return skipped


def _refuse_title(row: Row, above: Sequence[Row], below: Sequence[Row]) -> None:
    """A title in other words cannot be told from a set for sure, so it is not guessed at."""
    names = {cell for other in below for cell in other.cells}
    if row.text.lstrip().startswith("{") or any(names & {*x.cells} for x in (*above, row)):
        return
    if any(_REMARK.fullmatch(name) or name in ("mcs", "mps") for name in map(heading, row.cells)):
        raise row.error(
            f"{shown(row.text.strip())} may be a header or a set. Head the members' columns 'cut "
            "set', 'path set' or 'component', or put braces { } round a set."
        )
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
    if not are_plain_names(words):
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
