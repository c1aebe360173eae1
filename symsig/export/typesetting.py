"""Blocks as LaTeX for one kind of page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from symsig.export.boxes import BASELINE, Box, Group, Line, pages
from symsig.export.breaking import height, width
from symsig.export.formulas import Formulas
from symsig.export.layouts import ARTICLE, Layout
from symsig.export.prose import displayed, environment, phrase, stretches, with_displays
from symsig.export.tables import Grid, as_list, grid_of
from symsig.notation.blocks import Block, Display, Items, Math, Section, Table, Text, text
from symsig.notation.plain import plain

_QED = r" \qedhere"


def _within(name: str, body: str, first: bool, last: bool) -> str:
    return environment(name, body)


def _item(mark: str, body: str, first: bool, last: bool) -> str:
    opening = mark if first else r"\item[]" if mark == r"\item" else r"\par"
    return f"{opening} {body}"


def _section(kind: str, slides: bool, body: str, first: bool, last: bool) -> str:
    heading = kind.capitalize() + " (continued)" * (not first)
    if kind == "undecided":  # No number and no theorem's italics.
        return f"\\par\\medskip\\noindent\\textbf{{{heading}.}}\n{body}\\par\\medskip"
    body = "\\leavevmode\n" * (body.startswith(r"\begin{item") and not slides) + body
    if last if kind == "proof" else first:  # Only there is the box of a proof, or a number.
        return environment(kind, body, f"[{heading}]" * (not first))
    return environment("block", body, f"{{{heading}{'.' * (kind == 'proof')}}}")


def _float(name: str, caption: str, body: str, first: bool, last: bool) -> str:
    """A table has its caption above, and a figure below."""
    said = f"\\caption{{{caption}}}" * bool(caption and first)
    parts = [said, r"\smallskip" * bool(said), body] if name.startswith("table") else [body, said]
    place = "[tp]" if name.endswith("*") else "[htbp]"
    return environment(name, "\n".join(filter(None, [r"\centering", *parts])), place)


def _run_in(blocks: Sequence[Block]) -> list[Block]:
    """A list of one item is no list."""
    out: list[Block] = []
    for block in blocks:
        if not (isinstance(block, Items) and len(block.items) == 1):
            out.append(block)
            continue
        first, *rest = block.items[0]
        if isinstance(first, Text) and isinstance(first.parts[0], Math):
            first = text("Here #", first)
        out += _run_in([first, *rest])
    return out


@dataclass(frozen=True)
class Typesetter:
    formulas: Formulas
    layout: Layout
    brief: bool = False
    """Whether short formulas run on in their sentences."""
    floats: bool = False
    """Whether a table may float although it has no caption. In a fragment it may not, as the
    author may put that in a float."""

    def result(self, blocks: Sequence[Block]) -> Box:
        """Text-mode LaTeX, in which each ``Text`` is a paragraph."""
        return self._blocks(blocks, 0, top=True)

    def _room(self, depth: int) -> float:
        return self.layout.line - sum(self.layout.indents[:depth])

    def _runs(self, blocks: Sequence[Block], room: float) -> list[Block | list[Display]]:
        """With long formulas displayed, and displays that follow one another together."""
        flat = [
            y
            for x in blocks
            for y in (with_displays(x, self.formulas, room) if isinstance(x, Text) else [x])
        ]
        runs: list[Block | list[Display]] = []
        for is_display, run in groupby(flat, lambda block: isinstance(block, Display)):
            members = list(run)
            runs += [[x for x in members if isinstance(x, Display)]] if is_display else members
        return runs

    def _is_slight(self, displays: Sequence[Display], room: float) -> bool:
        tex = self.formulas(displays[0].formula)
        most = 0.5 * room if self.brief else 4.5
        return not displays[1:] and width(tex) < most and height(tex) < 2

    def _blocks(
        self, blocks: Sequence[Block], depth: int, end: str = "", top: bool = False
    ) -> Group:
        """``end`` closes a proof."""
        room = self._room(depth)
        runs = self._runs(blocks if top else _run_in(blocks), room)
        if not top:
            runs = [
                Text((x[0].formula,)) if isinstance(x, list) and self._is_slight(x, room) else x
                for x in runs
            ]
        out: list[Box] = []
        for i, block in enumerate(runs):
            last, before = end * (i == len(runs) - 1), runs[i - 1] if i else None
            if isinstance(block, list):
                formulas = [self.formulas(x.formula) for x in block]
                # Without this, a display at the start of a paragraph has an empty line above it.
                out += [Line(r"\noindent", 0)] * (top and not i)
                out.append(displayed(formulas, room - 2 * bool(last), last))
            elif isinstance(block, Text):
                goes_on = isinstance(before, list) or _leads_on(before, top)
                lead = ("\n" * bool(i) + r"\noindent ") * (top and not goes_on and len(runs) > 1)
                tex = lead + self._words(block, room) + last * bool(depth)
                fresh = not _leads_on(before, top)
                out.append(self._paragraph(tex, room, fresh, _continues(block, before)))
            elif isinstance(block, Items):
                out.append(self._list(block, depth, last))
            elif isinstance(block, Table):
                out.append(self.table(block, depth=depth))
            elif isinstance(block, Section):
                said = _concluded(block.body) if block.kind == "proposition" else block.body
                body = self._blocks(said, depth, _QED * (block.kind == "proof"))
                wrap = partial(_section, block.kind, self.layout.slides)
                out.append(Group([body], wrap, 2.2, inside=3 if block.kind == "proof" else 6))
        return Group(out)

    def _words(self, line: Text, room: float) -> str:
        narrow = self.layout is not ARTICLE
        return phrase(line, self.formulas, min(16, room * 0.6), narrow=narrow)

    def _paragraph(self, tex: str, room: float, fresh: bool, continues: bool) -> Group:
        """``fresh`` says that it begins a line, and so wastes part of one."""
        pieces = stretches(tex, room) if self.layout.slides else [tex]
        lines = [
            Line(
                piece,
                0.97 * width(piece, True) / room * height(piece, False),
                0 if not i else 2 if pieces[i - 1].endswith(".") else 8,
            )
            for i, piece in enumerate(pieces)
        ]
        return Group(lines, extra=0.6 * BASELINE * fresh, between=" ", cost=8 * continues)

    def _list(self, block: Items, depth: int, end: str) -> Group:
        beyond = depth - len(self.layout.indents) + 1
        mark = r"\item" if beyond <= 0 else r"\par " + "--\\," * beyond
        items = [
            Group(
                [self._blocks(item, depth + 1, end * (i == len(block.items)))],
                partial(_item, mark),
                0.4,
                inside=2,
            )
            for i, item in enumerate(block.items, 1)
        ]
        if beyond <= 0:
            return Group(items, partial(_within, "itemize"), 0.6, inside=1, cost=3)
        return Group(items, lambda body, first, last: body + r"\par")

    def table(
        self, table: Table, caption: str = "", notes: Sequence[Text] = (), depth: int = 0
    ) -> Box:
        layout, name = self.layout, "table"
        may_float = bool(caption) or (self.floats and layout.across is not None and not depth)
        grid = grid_of(table, self.formulas, layout, room := self._room(depth))
        if layout.slides and grid is not None and grid.height > layout.height - 7:
            grid = grid_of(table, self.formulas, replace(layout, sizes=layout.sizes[-1:]), room)
        if (
            may_float
            and layout.across
            and (grid is None or grid.cramped or grid.height > layout.height - 5)
        ):
            grid = grid_of(table, self.formulas, layout, room := layout.across)
            name = "table*"
        if grid is None:
            lead = [Line(caption, 2 * BASELINE)] * bool(caption)
            return Group([*lead, self._list(as_list(table), depth, ""), self.result(notes)])
        if grid.is_tall and not (layout.across or layout.slides):
            return Group([grid.longtable(caption), self.result(notes)])
        body = Group(
            [grid.tabular(), *(self._note(note, grid, room, len(notes) == 1) for note in notes)]
        )
        floats = caption or (may_float and (grid.is_tall or name != "table"))
        wrap = partial(_float, name, caption) if floats else partial(_within, "center")
        if layout.slides:
            return Group([body], wrap, 2 + 1.5 * bool(caption), cost=2)
        parts = pages(body, layout.height)
        return Group([x._replace(tex=wrap(x.tex, not i, True)) for i, x in enumerate(parts)])

    def _note(self, note: Text, grid: Grid, room: float, alone: bool) -> Line:
        share = min(1, max(grid.share, 0.8))
        tex = phrase(note, self.formulas, 0.6 * share * room)
        lines = 0.9 * width(tex, True) / (share * room)
        style = r"\footnotesize" + (r"\centering " if lines < 1 and alone else r"\raggedright ")
        box = rf"\par\smallskip\parbox{{{share:.2f}\linewidth}}{{{style}{tex}}}"
        return Line(box, (int(lines) + 1) * height(tex, False) + 0.3, 8)

    def figure(self, picture: Line, caption: str = "", across: bool = False) -> Box:
        if not caption:
            return Group([picture], partial(_within, "center"), 2)
        lines = 1 + width(caption, True) // self.layout.line
        wrap = partial(_float, "figure" + "*" * across, caption)
        return Group([picture], wrap, 2.8 + BASELINE * lines)


def _leads_on(block: object, top: bool) -> bool:
    """Whether more prose goes in the same paragraph. At the top, it does after a short sentence."""
    if not isinstance(block, Text):
        return False
    return not top or (len(said := plain(block)) < 200 and said.endswith("."))


def _concluded(statement: Sequence[Block]) -> Sequence[Block]:
    """A claim that follows its definitions does not begin with a symbol."""
    last = statement[-1]
    if statement[1:] and isinstance(last, Text) and isinstance(last.parts[0], Math):
        return [*statement[:-1], text("Then #", last)]
    return statement


def _continues(line: Text, before: object) -> bool:
    """Whether a phrase goes on with a sentence that has begun."""
    first = line.parts[0] if line.parts else None
    return before is not None and isinstance(first, str) and first[0].islower()
