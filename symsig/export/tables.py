"""Tables in LaTeX: the widths of their columns, and whether they break across pages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from math import ceil, inf
from typing import NamedTuple

from symsig.export.boxes import BASELINE, Box, Group, Line, whole
from symsig.export.breaking import height, narrowest, width
from symsig.export.formulas import Formulas
from symsig.export.layouts import Layout
from symsig.export.names import escaped
from symsig.export.prose import environment, phrase
from symsig.notation.blocks import Items, Math, Name, Table, Text, capitalised, text
from symsig.notation.plain import plain

_GAP = 1.0
"""Between columns, in em."""
_SPACED = "\n\\addlinespace\n"
_SHORT = 12.0
"""A cell no wider than this is best kept on one line."""
_KEPT_TOGETHER = 30.0
"""A table that is taller than this may break across pages."""


class _Needs(NamedTuple):
    """The width of a cell on one line, with good breaks, and with breaks anywhere."""

    whole: float
    good: float
    least: float


def _needs(cell: Text, formulas: Formulas) -> _Needs:
    whole = good = least = 0.0
    for part in cell.parts:
        if isinstance(part, Math):
            tex = formulas(part)
            size, (comfortable, rigid) = width(tex), narrowest(tex)
        else:
            words = escaped(re.sub(r"\s+", " ", part.text if isinstance(part, Name) else part))
            size = width(words, True)
            comfortable = max(width(word, True) for word in words.split(" "))
            rigid = min(comfortable, 6)
        whole, good, least = whole + size, max(good, comfortable), max(least, rigid)
    slack = 0.1 if len(cell.parts) == 1 else 0.9  # For a stop or a bracket beside a formula.
    return _Needs(whole + 0.1, min(whole + 0.1, max(good, least) + slack), least + slack)


def _unwrapped(
    columns: Sequence[Sequence[_Needs]], floors: list[float], room: float
) -> list[float]:
    """Wider floors, wherever a little more room puts most cells of a column on one line."""
    floors = list(floors)
    # A column of long cells needs some of the room too.
    share = 0.6 if any(cell.whole > _SHORT for column in columns for cell in column) else 1
    while True:
        spare, options = (room - sum(floors)) * share, []
        for i, column in enumerate(columns):
            wrapped = sorted(cell.whole for cell in column if cell.whole > floors[i])
            options += [
                (count / (whole - floors[i]), i, whole)
                for count, whole in enumerate(wrapped, 1)
                if whole - floors[i] <= spare and whole <= _SHORT
            ]
        if not options:
            return floors
        _, i, floors[i] = max(options)


def _shared(columns: Sequence[Sequence[_Needs]], room: float, squeeze: bool) -> list[float] | None:
    """Widths that fill the room: what each column needs, and the rest by the amount of text."""
    floors = [max(cell.good for cell in column) for column in columns]
    if squeeze:
        floors = [
            min(floor, max(6, *(cell.least for cell in column)))
            for floor, column in zip(floors, columns, strict=True)
        ]
    if sum(floors) > room:
        return None
    floors = _unwrapped(columns, floors, room)
    tops = [max(cell.whole for cell in column) for column in columns]
    weights = [(sum(cell.whole for cell in column) + top) ** 0.6 for column, top in
               zip(columns, tops, strict=True)]  # fmt: skip
    low, high = 0.0, room / min(weights)
    for _ in range(30):
        level = (low + high) / 2
        widths = [max(a, min(b, level * w)) for a, b, w in zip(floors, tops, weights, strict=True)]
        low, high = (level, high) if sum(widths) < room else (low, level)
    return widths


def as_list(table: Table) -> Items:
    """Each row as a list of its cells under their headings."""
    return Items(
        [
            [
                text("# #", capitalised(table.header[0]), row[0]),
                Items(
                    [
                        [text("#: #", heading, cell)]
                        for heading, cell in zip(table.header[1:], row[1:], strict=True)
                        if cell.parts
                    ]
                ),
            ]
            for row in table.rows
        ]
    )


def _lines(row: Sequence[_Needs], widths: Sequence[float]) -> int:
    return max(
        1 if x.whole <= w else ceil(x.whole / max(w - 2.5, 0.7 * w))
        for x, w in zip(row, widths, strict=True)
    )


class Grid(NamedTuple):
    """A table that is laid out."""

    setup: str
    columns: str
    across: int
    """The number of columns."""
    head: Line
    rows: Sequence[Box]
    between: str
    share: float
    """Its width, as a share of the line."""
    cramped: bool

    @property
    def height(self) -> float:
        return whole(Group(self.rows)).height

    @property
    def is_tall(self) -> bool:
        return self.height > _KEPT_TOGETHER

    def tabular(self) -> Group:
        """Where it breaks, the next part has the heading too."""

        def wrap(body: str, first: bool, last: bool) -> str:
            again = rf"\multicolumn{{{self.across}}}{{@{{}}l}}{{(continued)}} \\" + "\n"
            head = again * (not first) + f"\\toprule\n{self.head.tex}\n\\midrule\n"
            inner = f"{head}{body}\n\\bottomrule"
            return self.setup + environment("tabular", inner, self.columns)

        return Group(self.rows, wrap, self.head.height + 2.2, self.between, inside=5)

    def longtable(self, caption: str) -> Line:
        head = f"\\toprule\n{self.head.tex}\n\\midrule\n"
        first = f"\\caption{{{caption}}} \\\\\n{head}\\endfirsthead\n" * bool(caption)
        body = whole(Group(self.rows, between=self.between)).tex
        inner = f"{first}{head}\\endhead\n\\bottomrule\n\\endfoot\n{body}"
        table = environment("longtable", inner, self.columns)
        return Line(f"\\par\\begingroup{self.setup}{table}\n\\endgroup", inf)


def _fitted(
    columns: Sequence[Sequence[_Needs]], layout: Layout, room: float
) -> tuple[tuple[str, float], list[float], bool] | None:
    """A font, the widths of the columns in it, and whether they had to be squeezed."""
    gaps = _GAP * (len(columns) - 1)
    natural = [max(cell.whole for cell in column) for column in columns]
    for font in layout.sizes:
        if sum(natural) + gaps <= room / font[1]:
            return font, natural, False
    tries = [(font, False) for font in layout.sizes if font[1] < 1] + [(layout.sizes[-1], True)]
    for font, squeeze in tries:
        if (widths := _shared(columns, room / font[1] - gaps, squeeze)) is not None:
            return font, widths, squeeze
    return None


def _wrapping(widths: Sequence[float]) -> str:
    """Columns that share the whole line."""
    total = ceil(sum(widths) * 10) + len(widths) // 2
    rest = rf"(\linewidth-{2 * len(widths) - 2}\tabcolsep)"
    return "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{rest}*{int(w * 10 + 0.5)}/{total + 1}}}"
        + "\n"
        for w in widths
    )


def _height(row: str, lines: int) -> float:
    tall = height(row, r"\displaystyle" in row)
    return min(lines, max(1, row.count("frac"))) * (tall - BASELINE) + lines * BASELINE


def _in_groups(table: Table) -> tuple[Table, dict[int, Text]]:
    """A first column that only repeats a few of the library's words becomes headings, by row."""
    firsts = [row[0] for row in table.rows]
    starts = [i for i, cell in enumerate(firsts) if not i or cell != firsts[i - 1]]
    are_words = all(
        [type(x) for x in cell.parts] == [str] and plain(cell).isalpha() for cell in firsts
    )
    if len(table.header) < 3 or not are_words or 2 * len(starts) > len(firsts):
        return table, {}
    rows = [row[1:] for row in table.rows]
    return Table(table.header[1:], rows), {i: capitalised(firsts[i]) for i in starts}


def grid_of(table: Table, formulas: Formulas, layout: Layout, room: float) -> Grid | None:
    """A booktabs table, unless none of these cells would fit on a page."""
    table, headings = _in_groups(table)
    cells = [list(map(capitalised, table.header)), *table.rows]
    needs = [[_needs(cell, formulas) for cell in row] for row in cells]
    if (fit := _fitted(list(zip(*needs, strict=True)), layout, room)) is None:
        return None
    (size, scale), widths, squeezed = fit
    lines, count = [_lines(row, widths) for row in needs], len(widths)
    gap, share = _GAP, 1.0
    if max(lines) == 1:
        spare = room / scale - sum(widths)
        gap = 2 * _GAP if spare > 2 * _GAP * (count - 1) else _GAP
        share = (sum(widths) + gap * (count - 1)) * scale / room
        columns, widths = "l" * count, [inf] * count
    else:
        columns = _wrapping(widths)
    rows = [
        " & ".join(phrase(x, formulas, w, True) for x, w in zip(row, widths, strict=True)) + r" \\"
        for row in cells
    ]
    setup = size + rf"\setlength{{\tabcolsep}}{{{gap / 2}em}}" + "\n"
    stretch = 1.3 if any("tfrac" in row or "binom" in row for row in rows) else 1.1
    setup += f"\\renewcommand{{\\arraystretch}}{{{stretch}}}\n"
    crowded = sum(n > 1 for n in lines[1:]) > 0.15 * len(lines)
    spaced = crowded or any(r"\displaystyle" in row for row in rows[1:])
    leading = 1.2 * (stretch - 1) + 0.55 * spaced
    head, *body = (
        Line(row, scale * (_height(row, n) + leading)) for row, n in zip(rows, lines, strict=True)
    )
    if head.height + max((row.height for row in body), default=0) > layout.height - 6:
        return None
    between = _SPACED if spaced else "\n"
    cramped = squeezed or sum(lines) > 3.5 * len(lines)
    parts: list[Box] = [*body]
    if headings:
        parts = [
            _under(phrase(headings[i], formulas), body[i:j], count, between, scale)
            for i, j in pairwise([*headings, len(body)])
        ]
    between = _SPACED if headings else between
    return Grid(setup, f"{{@{{}}{columns}@{{}}}}", count, head, parts, between, share, cramped)


def _under(heading: str, rows: Sequence[Line], count: int, between: str, scale: float) -> Group:
    """Rows under a heading, which they keep on every slide."""
    line = rf"\multicolumn{{{count}}}{{@{{}}l}}{{\itshape {heading}}} \\*"
    return Group(rows, lambda body, first, last: f"{line}\n{body}", 1.8 * scale, between, inside=4)
