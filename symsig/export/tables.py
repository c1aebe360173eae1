"""Tables in LaTeX: the widths of their columns, and whether they break across pages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from math import ceil, inf
from typing import NamedTuple

from symsig.export.breaking import narrowest, width
from symsig.export.formulas import Formulas
from symsig.export.names import escaped
from symsig.export.prose import environment, phrase
from symsig.notation.blocks import Items, Math, Name, Table, Text, text

_GAP = 1.0
"""Between columns, in em."""
_SIZES = {"": 1.0, r"\small": 0.93, r"\footnotesize": 0.87}
_KEPT_TOGETHER = 22
"""A table with more lines than this may break across pages."""
_TALLEST = 32
"""The most lines in a row, which has to fit on one page."""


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
    tops = [max(cell.whole for cell in column) for column in columns]
    weights = [(sum(cell.whole for cell in column) + top) ** 0.6 for column, top in
               zip(columns, tops, strict=True)]  # fmt: skip
    low, high = 0.0, room / min(weights)
    for _ in range(30):
        level = (low + high) / 2
        widths = [max(a, min(b, level * w)) for a, b, w in zip(floors, tops, weights, strict=True)]
        low, high = (level, high) if sum(widths) < room else (low, level)
    return widths


def _as_list(table: Table) -> Items:
    """Each row as a list of its cells under their headings."""
    return Items(
        [
            [
                text("# #", table.header[0], row[0]),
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


def tabular(table: Table, formulas: Formulas, room: float) -> str | Items:
    """A booktabs table; or a list, if no table of these cells would fit on a page."""
    cells = [table.header, *table.rows]
    needs = [[_needs(cell, formulas) for cell in row] for row in cells]
    columns = list(zip(*needs, strict=True))
    gaps = _GAP * (len(columns) - 1)
    widths: list[float] | None = [max(cell.whole for cell in column) for column in columns]
    size, natural = "", sum(widths or ()) + gaps <= room
    if not natural:
        tries = [(size, False) for size in list(_SIZES)[1:]] + [(r"\footnotesize", True)]
        for size, squeeze in tries:
            widths = _shared(columns, (room - gaps) / _SIZES[size], squeeze)
            if widths is not None:
                break
    if widths is None:
        return _as_list(table)
    heights = [
        max(
            1 if x.whole <= w else ceil(1.25 * x.whole / w)
            for x, w in zip(row, widths, strict=True)
        )
        for row in needs
    ]
    if natural:
        specification, widths = "l" * len(widths), [inf] * len(widths)
    else:
        total = ceil(sum(widths) * 10) + len(widths) // 2
        rest = rf"(\linewidth-{2 * len(widths) - 2}\tabcolsep)"
        specification = "".join(
            rf">{{\raggedright\arraybackslash}}p{{\dimexpr{rest}*{int(w * 10 + 0.5)}/{total + 1}}}"
            + "\n"
            for w in widths
        )
    head, *body = (
        " & ".join(phrase(x, formulas, w, True) for x, w in zip(row, widths, strict=True)) + r" \\"
        for row in cells
    )
    heights[1:] = [
        lines * (2 if r"\displaystyle" in row else 1)
        for lines, row in zip(heights[1:], body, strict=True)
    ]
    if max(heights) > _TALLEST:
        return _as_list(table)
    between = "\n\\addlinespace\n" if max(heights[1:], default=1) > 1 else "\n"
    top = f"\\toprule\n{head}\n\\midrule\n"
    setup = size + rf"\setlength{{\tabcolsep}}{{{_GAP / 2}em}}" + "\n"
    if any("tfrac" in row or "binom" in row for row in body):
        setup += "\\renewcommand{\\arraystretch}{1.3}\n"
    specification = f"{{@{{}}{specification}@{{}}}}"
    if sum(heights) <= _KEPT_TOGETHER:
        inner = top + between.join(body) + "\n\\bottomrule"
        return environment("center", setup + environment("tabular", inner, specification))
    inner = top + "\\endhead\n\\bottomrule\n\\endfoot\n" + between.join(body)
    return f"\\par\\begingroup{setup}{environment('longtable', inner, specification)}\n\\endgroup"
