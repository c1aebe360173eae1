"""Paragraphs and displayed formulas in LaTeX."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence

from symsig.export.boxes import Group, Line
from symsig.export.breaking import (
    height,
    inline,
    is_tall,
    lines,
    sides,
    stacked,
    widest_part,
    width,
)
from symsig.export.formulas import Formulas
from symsig.export.names import escaped, upright
from symsig.notation.blocks import Display, Math, Name, Text

_LONG = 0.78
"""A formula that takes more of a line than this is displayed, not run into its sentence."""
_UNBROKEN = 8.0
_BREAKS = re.compile(r"[=<>]|\\(?:le|ge|in|approx|times)(?![a-z])")


def environment(name: str, body: str, arguments: str = "") -> str:
    return f"\\begin{{{name}}}{arguments}\n{body}\n\\end{{{name}}}"


def folded(source: str) -> str:
    """Source without a line too long for TeX's input buffer."""
    return "\n".join(
        line
        if len(line) < 2000
        else textwrap.fill(line, 100, break_long_words=False, break_on_hyphens=False)
        for line in source.split("\n")
    )


def _word(word: str, room: float) -> str:
    """One word, which may break anywhere if it is wider than the room."""
    tex = escaped(word)
    if width(tex, True) <= room:
        return tex
    parts = re.findall(r"[^-_./]{1,4}[-_./]?|.", word)
    return r"\allowbreak{}".join(map(escaped, parts))


def phrase(
    line: Text, formulas: Formulas, room: float = 16, cell: bool = False, narrow: bool = False
) -> str:
    """Text-mode LaTeX that can break at least once in every ``room``.

    In a table's ``cell``, fractions have their full size. On a ``narrow`` page, where TeX is
    quick to break a formula, a short one is held together.
    """
    out = []
    for part in line.parts:
        if isinstance(part, Math):
            tex = inline(formulas(part), room - 0.4 * (len(line.parts) > 1), cell)  # For a stop.
            style = r"\displaystyle " * (cell and r"\frac" in tex)
            if narrow and width(tex) < _UNBROKEN and _BREAKS.search(tex):
                tex = f"{{{tex}}}"
            out.append(f"${style}{tex}$" if tex else "")
        elif isinstance(part, Name) and re.fullmatch("[A-Za-z]", part.text):
            out.append(f"${part.text}$")  # As it is in T_A.
        else:
            words = part.text if isinstance(part, Name) else part
            if isinstance(part, str):
                words = re.sub(r'"([^"]*)"', r"“\1”", words)
            out.append(" ".join(_word(x, room) for x in re.split(r"[ \n\t]+", words)))
    return "".join(out).replace("$$", r"${}$")


def as_formula(line: Text, formulas: Formulas) -> str:
    """A phrase in math mode."""
    out = []
    for part in line.parts:
        if isinstance(part, Math):
            out.append(formulas(part))
            continue
        words = part.text if isinstance(part, Name) else part
        inner = " ".join(words.split())
        out.append(r"\ " * words.startswith(" ") + upright(inner, formulas.web) * bool(inner))
        out.append(r"\ " * (words.endswith(" ") and bool(inner)))
    return "".join(out)


def stretches(tex: str, room: float) -> list[str]:
    """A paragraph cut at spaces between words: after each sentence, and about once a line."""
    out, start, depth, in_math = [], 0, 0, False
    for match in re.finditer(r"\\[A-Za-z]+ ?|\\.|[{}$ ]", tex):
        depth += (match[0] == "{") - (match[0] == "}")
        in_math ^= match[0] == "$"
        if match[0] == " " and not depth and not in_math:
            piece = tex[start : match.start()]
            if piece.endswith(".") or len(piece) > 2.2 * room:
                out.append(piece)
                start = match.end()
    return [*out, tex[start:]]


def _runs_in(tex: str, room: float) -> bool:
    return width(tex) <= _LONG * room and not is_tall(tex)


def with_displays(line: Text, formulas: Formulas, room: float) -> list[Text | Display]:
    """A paragraph with its long formulas displayed, each with the stop that follows it."""
    blocks: list[Text | Display] = []
    waiting: list[str | Name | Math] = []
    parts = list(line.parts)
    for i, part in enumerate(parts):
        if not isinstance(part, Math) or _runs_in(formulas(part), room):
            waiting += [part] if part != "" else []
            continue
        stop, following = "", parts[i + 1] if i + 1 < len(parts) else None
        if isinstance(following, str):
            stop = following[:1] * (following[:1] in ".,;")
            parts[i + 1] = following[len(stop) :].lstrip()
        blocks += [Text(tuple(waiting))] * bool(waiting) + [Display(Math((*part.parts, stop)))]
        waiting = []
    return blocks + [Text(tuple(waiting))] * bool(waiting)


def rows(formulas: Sequence[str], room: float, shrink: bool = True) -> list[str]:
    """Formulas that follow one another, as the rows of an alignment."""
    pairs = [pair for pair in map(sides, formulas) if pair is not None]
    lead = max((width(left) for left, _ in pairs), default=0)
    crowds = any(room - lead < widest_part(right) + 2.6 for _, right in pairs)
    if len(pairs) < len(formulas) or lead > room / 4 or crowds:
        pairs, lead = [("", tex) for tex in formulas], 0
    return [
        (r"&\quad " if i else left + "&") + line
        for left, right in pairs
        for i, line in enumerate(lines(right, room - lead, shrink))
    ]


def displayed(formulas: Iterable[str], room: float, end: str = "") -> Group:
    """Displayed formulas; ``end`` goes on the last line."""
    given = [stacked(tex) if width(stacked(tex)) <= room else tex for tex in formulas if tex]
    given = [re.sub(r" ?(\\end\{cases\})([.,])$", r"\2 \1", tex) for tex in given]
    if len(given) == 1 and width(given[0]) <= room:
        return Group([Line(rf"\[ {given[0]}{end} \]", height(given[0]))], extra=0.8, cost=20)
    body = rows(given, room)
    body[-1:] = [row + end for row in body[-1:]]
    set_rows = [Line(row, height(row) + 0.3, 6 * row.startswith(r"&\quad")) for row in body]

    def wrap(inner: str, first: bool, last: bool) -> str:
        return environment("align*", inner)

    # TeX holds a whole alignment in memory.
    batches = (set_rows[i : i + 200] for i in range(0, len(set_rows), 200))
    between = " \\\\" + "*" * (len(body) <= 6) + "\n"  # A short one stays on one page.
    return Group([Group(batch, wrap, 0.9, between, 4) for batch in batches], cost=20)
