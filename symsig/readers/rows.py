"""Delimited text, as spreadsheets and editors save it, in rows of trimmed cells."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from symsig.errors import SymsigError, shown

SEPARATORS = "\t;,|"

_QUOTED = r'"[^"]*"'
_FAULT = r"#(?:N/A|[A-Z/0]+[!?])"
# A lone # heads a column of row numbers, and #1 is one of them.
_COMMENT = re.compile(rf'\s*"?(?!{_FAULT})#(?!"?\s*[\t;,|]|\d)')
_PLAIN = str.maketrans({"\u201c": '"', "\u201d": '"', "\u200b": None, "\xa0": " ", "\u202f": " "})


class Row(NamedTuple):
    file: Path
    line: int
    cells: list[str]
    """Up to the last that is not blank."""
    text: str

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def bare(self) -> str:
        """The text outside quotation marks."""
        return re.sub(_QUOTED, "", self.text)

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def error(self, problem: str) -> SymsigError:
        return SymsigError(f"{self.place}: {problem}")


class Sheet(NamedTuple):
    rows: list[Row]
    comments: list[Row]
    separator: str
    """A space if the file has no other."""


def read_rows(text: str, file: Path) -> Sheet:
    """The rows that are not blank. A comment is a line that begins with #."""
    text = unicodedata.normalize("NFC", text).translate(_PLAIN)
    lines = [Row(file, i, [], line) for i, line in enumerate(text.split("\n"), 1) if line.strip()]
    comments = [row for row in lines if _COMMENT.match(row.text)]
    lines = [row for row in lines if not _COMMENT.match(row.text)]
    if lines and (stated := re.fullmatch(r'"?sep=([^"])"?', lines[0].text.strip(" "))):
        separator, lines = stated[1], lines[1:]
    else:
        bare = [re.sub(_QUOTED, '""', row.text).strip() for row in lines]
        separator = max(SEPARATORS, key=lambda mark: sum(mark in line for line in bare))
        if not any(separator in line for line in bare):
            separator = " "
    rows = [row._replace(cells=_cells(row, separator)) for row in lines]
    return Sheet([row for row in rows if row.cells], comments, separator)


def _cells(row: Row, separator: str) -> list[str]:
    line = row.text.strip(" \t".replace(separator, "") + " ")
    if listed := re.fullmatch(r"(?:\{([^{}]*)\}|\[([^\[\]]*)\]|\(([^()]*)\))[,;]?", line):
        line = "".join(listed.groups(""))
        if not line.strip():
            raise row.error("the brackets hold nothing.")
    if "\x1b" in line:
        raise row.error("this line has a terminal's colour codes. Save the text without colours.")
    if line.count('"') % 2:
        raise row.error("a quotation mark is not closed on its line.")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise row.error(f"this is not delimited text ({error}).") from None
    cells = [re.sub(r"^'(.+)'$", r"\1", " ".join(cell.split())) for cell in cells]
    if fault := next((cell for cell in cells if re.fullmatch(_FAULT, cell)), None):
        raise row.error(f"the spreadsheet left the error {fault} in a cell.")
    while cells and not cells[-1]:
        cells.pop()
    return cells


def refuse_lookalikes(names: Iterable[tuple[Row, str]]) -> None:
    """Two names that differ only in case, width or a final stop are more often a slip than two."""
    first: dict[str, tuple[Row, str]] = {}
    for row, name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().removesuffix(".")
        other, twin = first.setdefault(plain, (row, name))
        if twin != name and len(name) > 2:
            raise row.error(
                f"{shown(name)} is nearly {shown(twin)} on line {other.line}. Spell them alike if "
                "they are one thing, and less alike if they are two."
            )


def heading(cell: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\s_.:()-]", "", cell).lower()
