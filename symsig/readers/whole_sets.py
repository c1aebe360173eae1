"""A column that has a whole set in each cell, as spreadsheets export it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from symsig.errors import shown
from symsig.readers.rows import Row

_LISTS = (",", ";", r"\|")
_PRODUCTS = (r"[*·∧∩]", r"\s&\s", r"\sAND\s")
_DOUBTFUL = (r"(?<=\w)\s*\.\s*(?=\w)", r"(?<=\w)\s*\+\s*(?=\w)", r"(?<=\w)&(?=\w)", r"\s")
"""Names have these too."""
_NOTHING = r"(?!)"

_BRACKETED = re.compile(r"(?:frozenset\()?\{([^{}]*)\}\)?|\[([^\[\]]*)\]|\(([^()]*)\)")
_NUMBERED = re.compile(r"[^\W\d][\w-]+[ .](?:\d+|[^\W\d])|\d+\.0+")
"""Such as 'pump 1', 'train A' and 'K1.2', or a number that a spreadsheet wrote as 3.0."""


def are_plain_names(words: Iterable[str]) -> bool:
    """Whether they are all of one form that no word within a longer name would keep to."""
    given, forms = list(words), (r"\d+", r"[^\W\d]", r"[^\W\d]\S*[\d_]\S*")
    return any(all(re.fullmatch(form, word) for word in given) for form in forms)


def split_by_size(rows: Sequence[Row], sizes: Sequence[int]) -> list[Row]:
    """The sets, where another column gives the number of members of each."""

    def misfits(mark: str) -> list[tuple[Row, int]]:
        return [(x, n) for x, n in zip(rows, sizes, strict=True) if len(_parts(x, mark)) != n]

    mark = min((_NOTHING, *_LISTS, *_PRODUCTS, *_DOUBTFUL), key=lambda mark: len(misfits(mark)))
    for row, size in misfits(mark):
        raise row.error(
            f"the set {shown(row.cells[0])} does not have the {size} members that its row says. "
            "Separate them with commas, or correct the number."
        )
    return _split(rows, mark)


def split(rows: Sequence[Row], headed: bool, in_doubt: Sequence[Row]) -> list[Row] | None:
    """The sets, or None if each cell is one name.

    ``headed`` says that a heading calls the cells sets. ``in_doubt`` are the rows in which the file
    has not marked the cell as one name.
    """
    marks = [x for x in (*_LISTS, *_PRODUCTS * headed) if any(_has(row, x) for row in rows)]
    if len(marks) > 1:
        row = next(row for row in rows if _has(row, marks[1]))
        raise row.error(
            f"{shown(row.cells[0])} has another separator than the other sets, or two. Use one "
            "kind of separator throughout the file."
        )
    if marks:
        sets = _split(rows, marks[0])
        uses = Counter(name for row in sets for name in row.cells)
        if headed or max(uses.values()) > 1 or are_plain_names(uses):
            return sets
        row = next(row for row in rows if _has(row, marks[0]))
        raise row.error(
            f"{shown(row.cells[0])} may be one name or several. If each cell is a whole set, begin "
            "the file with the line 'cuts' or 'paths'."
        )
    unclear = [
        row
        for row in in_doubt
        if any(_has(row, mark) for mark in _DOUBTFUL) and not _NUMBERED.fullmatch(_inside(row))
    ]
    spaced = [_parts(row, r"\s") for row in unclear]
    if unclear and all(len(words) > 1 for words in spaced):
        words = [word for row in rows if _has(row, r"\s") for word in _parts(row, r"\s")]
        if are_plain_names(words) and not any(word.endswith(".") for word in words):
            return _split(rows, r"\s")
    for row in unclear:
        raise row.error(
            f"{shown(row.cells[0])} may be one name or several. If several, separate them with "
            "commas, or add a column 'order' with the number of members. If each cell is one name, "
            "head the column 'component'."
        )
    is_bracketed = headed and all(_inside(row) != row.cells[0] for row in rows)
    return _split(rows, _NOTHING) if is_bracketed else None


def _inside(row: Row) -> str:
    """The cell without the brackets of a set, a list or a tuple."""
    match = _BRACKETED.fullmatch(row.cells[0])
    return "".join(match.groups("")).strip().removesuffix(",") if match else row.cells[0]


def _has(row: Row, mark: str) -> bool:
    return bool(re.search(mark, _inside(row)))


def _parts(row: Row, mark: str) -> list[str]:
    return [part.strip(" '\"") for part in re.split(mark, _inside(row))]


def _split(rows: Sequence[Row], mark: str) -> list[Row]:
    sets = [row._replace(cells=_parts(row, mark)) for row in rows]
    for row, members in zip(rows, sets, strict=True):
        if not all(members.cells):
            raise row.error(f"the set {shown(row.cells[0])} has a member with no name.")
        if any(re.search(r"[{}]|\sOR\s", name) or _is_open(name) for name in members.cells):
            raise row.error(f"{shown(row.cells[0])} is not one set. Give each set its own row.")
        if mark in _PRODUCTS and "+" in row.cells[0]:
            raise row.error(
                f"{shown(row.cells[0])} looks like a formula. Give each set its own row."
            )
    return sets


def _is_open(name: str) -> bool:
    return name.count("(") != name.count(")") or name.count("[") != name.count("]")
