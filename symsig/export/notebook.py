"""Results in a notebook: Markdown with MathJax formulas, and SVG diagrams. No TeX is needed."""

from __future__ import annotations

import base64
import html
import re
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, TypeVar

from symsig.errors import LimitError, SymsigError
from symsig.export.block_diagrams import system_diagram
from symsig.export.breaking import lines
from symsig.export.description import lifetime_form
from symsig.export.distributions import document_of
from symsig.export.drawing import as_svg
from symsig.export.formulas import Formulas, symbol_names
from symsig.export.graphs import graph_diagram
from symsig.export.names import markdown, visible
from symsig.export.prose import as_formula, rows, with_displays
from symsig.notation.blocks import (
    Block,
    Display,
    Items,
    Math,
    Name,
    Section,
    Table,
    Text,
    math,
    text,
)
from symsig.notation.brevity import in_full
from symsig.notation.displayed import Displayed
from symsig.notation.labels import function
from symsig.notation.plain import plain, render
from symsig.notation.votes import with_indicators
from symsig.signatures import Signature
from symsig.systems import System

if TYPE_CHECKING:
    import networkx as nx

B = TypeVar("B", bound=Block)

_ROOM = 44.0
_ROWS = 200
"""The most rows of a table; a browser takes seconds to typeset more."""
_IN_HTML = {
    "_{": "<sub>", "}": "</sub>", "<{": "{", "}>": "}", ">=": "≥", "phi": "φ", "&": "∧", "|": "∨",
}  # fmt: skip
_HEADINGS = {"proposition": "Proposition", "proof": "Proof", "counterexample": "Counterexample"}


def _phrase(line: Text, formulas: Formulas, room: float = _ROOM) -> str:
    out = []
    for part in line.parts:
        if isinstance(part, Math):  # MathJax breaks no lines, but a browser does between formulas.
            pieces = lines(formulas(part), room, shrink=False)
            pieces = [re.sub(r"\\[bB]ig[lr]", "", x) for x in pieces if x]
            out.append(" ".join(f"${'{}' * bool(i)}{x}$" for i, x in enumerate(pieces)))
        else:
            out.append(markdown(part.text if isinstance(part, Name) else part))
    return "".join(out).replace("$$", "$<span></span>$")


def _displayed(blocks: Sequence[Display], formulas: Formulas) -> str:
    body = rows([formulas(block.formula) for block in blocks], _ROOM, shrink=False)
    if len(body) == 1:
        return f"$${formulas(blocks[0].formula)}$$"
    return r"$$\begin{aligned}" + r" \\ ".join(body) + r"\end{aligned}$$"


def as_markdown(blocks: Sequence[Block], formulas: Formulas, top: bool = True) -> str:
    flat = [
        y for x in blocks for y in (with_displays(x, formulas, 32) if isinstance(x, Text) else [x])
    ]
    out = []
    for _, group in groupby(flat, type):
        run = list(group)
        if texts := _only(Text, run):
            out.append(("\n\n" if top else " ").join(_phrase(x, formulas).strip() for x in texts))
        if displays := _only(Display, run):
            out.append(_displayed(displays, formulas))
        items = (as_markdown(item, formulas, False) for x in _only(Items, run) for item in x.items)
        out += ["- " + re.sub("\n(?=.)", "\n  ", item) for item in items]
        out += [_table(table, formulas) for table in _only(Table, run)]
        out += [_section(section, formulas) for section in _only(Section, run)]
    return "\n\n".join(out)


def _only(kind: type[B], blocks: Sequence[Block]) -> list[B]:
    return [block for block in blocks if isinstance(block, kind)]


def _section(section: Section, formulas: Formulas) -> str:
    body = as_markdown(section.body, formulas, False)
    heading = f"**{_HEADINGS.get(section.kind, 'Undecided')}.**"
    heading += "\n\n" if body.startswith(("- ", "$$", "|")) else " "
    inline = not body.endswith(("$$", "|"))
    end = (" " if inline else "\n\n") + "∎" if section.kind == "proof" else ""
    return heading + body + end


def _table(table: Table, formulas: Formulas) -> str:
    cells = [[_phrase(x, formulas, 18) for x in row] for row in (table.header, *table.rows)]
    cells.insert(1, [":--"] * len(table.header))
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _abridged(blocks: Sequence[Block]) -> list[Block]:
    out: list[Block] = []
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) > _ROWS:
            out.append(Table(block.header, block.rows[:_ROWS]))
            out.append(
                text("These are the first # of # rows; print shows all.", _ROWS, len(block.rows))
            )
        else:
            out.append(block)
    return out


def _with_diagram(system: System) -> dict[str, str]:
    try:
        svg = as_svg(system_diagram(system, _ROOM, web=True))
    except LimitError:
        return {}
    # Front ends prefer LaTeX to SVG, and HTML to both.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    page = f'<img src="{source}" alt="Reliability block diagram" style="max-width: 100%">'
    if (lifetime := lifetime_form(system, 40)) is not None:
        structure = math("#(x) = #", function("phi", system.name), system._model_.formula())
        for formula in (structure, math("# = #", function("T", system.name), lifetime)):
            page += f'<div style="font-family: serif">{_as_html(formula)}</div>'
    return {"text/html": page, "image/svg+xml": svg}


def _as_html(formula: Math) -> str:
    """A formula of names, brackets and subscripts, for front ends that typeset none in HTML."""
    known, out = Formulas(symbol_names(formula)).symbols, []
    for part in with_indicators(formula).parts:
        name = part.text if isinstance(part, Name) else getattr(part, "name", None)
        if isinstance(part, str):
            marked = re.sub(r"_{|<{|}>?|>=|phi|[&|]", lambda m: _IN_HTML[m[0]], part)
            out.append(re.sub(r"\b[xXT]\b", r"<i>\g<0></i>", marked))
        elif name is None:
            out.append(html.escape(plain(math("#", part))))
        elif name in known and not isinstance(part, Name):
            letter, index = known[name]
            out.append(f"<i>{letter}</i>" + f"<sub>{index}</sub>" * bool(index))
        else:
            out.append(markdown(visible(name)))
    return "".join(out)


def graph_bundle(graph: nx.Graph) -> dict[str, str]:
    """A graph's picture; or, if it is empty or too large, the reason that there is none."""
    try:
        return {"text/plain": str(graph), "image/svg+xml": as_svg(graph_diagram(graph, web=True))}
    except SymsigError as reason:
        return {"text/plain": f"{graph}. {reason}"}


def bundle_of(thing: Displayed) -> dict[str, str]:
    """What a notebook shows, by media type."""
    blocks = _abridged(in_full(document_of(thing)))
    formulas = Formulas(symbol_names(blocks), web=True)
    if not isinstance(thing, System | Signature):
        return {"text/plain": render(blocks), "text/markdown": as_markdown(blocks, formulas)}
    (line,) = blocks
    assert isinstance(line, Text)
    tex = as_formula(line, formulas)
    body = rows([tex], _ROOM, shrink=False)
    if len(body) > 1:
        tex = r"\begin{aligned}" + r" \\ ".join(body) + r"\end{aligned}"
    bundle = {"text/plain": repr(thing), "text/latex": rf"$\displaystyle {tex}$"}
    return bundle | _with_diagram(thing) if isinstance(thing, System) else bundle
