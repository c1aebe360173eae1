"""Results as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import sympy as sp

from symsig.export.breaking import LINE, inline, width
from symsig.export.distributions import document_of
from symsig.export.formulas import Formulas, symbol_names
from symsig.export.names import upright
from symsig.export.prose import displayed, environment, folded, phrase, with_displays
from symsig.export.tables import tabular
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
from symsig.notation.displayed import Displayed
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.verdicts import in_brief
from symsig.signatures import Signature
from symsig.systems import System

_INDENTS = (2.5, 2.2, 1.9, 1.7)
"""The margins of LaTeX's four levels of list, in em."""
_QED = r" \qedhere"


def typeset(
    blocks: Sequence[Block], formulas: Formulas, depth: int = 0, end: str = "", top: bool = False
) -> str:
    """Text-mode LaTeX. At the ``top`` each ``Text`` is a paragraph; elsewhere they run on."""
    room = LINE - sum(_INDENTS[:depth])
    flat = [y for x in blocks for y in (with_displays(x, formulas) if isinstance(x, Text) else [x])]
    groups: list[Block | list[Display] | str] = []
    for is_display, run in groupby(flat, lambda block: isinstance(block, Display)):
        members = list(run)
        groups += [[x for x in members if isinstance(x, Display)]] if is_display else members
    out = []
    for i, block in enumerate(groups):
        last = end if i == len(groups) - 1 else ""
        if isinstance(block, Table):
            block = tabular(block, formulas, room)
        if isinstance(block, str):
            out.append(block)
        elif isinstance(block, list):
            out.append(displayed((formulas(x.formula) for x in block), room - 2 * bool(last), last))
        elif isinstance(block, Text):
            opens = top and not (i and isinstance(groups[i - 1], list))
            lead = ("\n" * bool(i) + r"\noindent ") * (opens and len(groups) > 1)
            out.append(lead + phrase(block, formulas) + last * bool(depth))
        elif isinstance(block, Items):
            out += [_list(block, formulas, depth, last)] if block.items else []
        elif isinstance(block, Section):
            out.append(_section(block, formulas, depth))
    return folded("\n".join(out))


def _list(block: Items, formulas: Formulas, depth: int, end: str) -> str:
    count = len(block.items)
    items = [
        typeset(item, formulas, depth + 1, end * (i == count))
        for i, item in enumerate(block.items, 1)
    ]
    if depth < len(_INDENTS):
        return environment("itemize", "\n".join(rf"\item {item}" for item in items))
    dashes = "--\\," * (depth - len(_INDENTS) + 1)
    return "\n".join(rf"\par {dashes} {item}" for item in items) + r"\par"


def _section(block: Section, formulas: Formulas, depth: int) -> str:
    body = typeset(block.body, formulas, depth, _QED * (block.kind == "proof"))
    if block.kind == "undecided":  # No number and no theorem's italics.
        return f"\\par\\medskip\\noindent\\textbf{{Undecided.}}\n{body}\\par\\medskip"
    return environment(block.kind, "\\leavevmode\n" * body.startswith(r"\begin{item") + body)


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


def _in_brief(thing: Displayed) -> Text:
    if not isinstance(thing, Verdict):
        return text("#", repr(thing) if len(repr(thing)) < 100 else type(thing).__name__)
    return in_brief(thing._answer_)


def latex_of(thing: Displayed | sp.Basic, in_formula: bool = False) -> str:
    """What ``sympy.latex`` gives. Inside a formula, such as a list, a long result is named only."""
    if isinstance(thing, sp.Basic):
        return Formulas(symbol_names(thing))(math("#", thing))
    blocks = thing._document_() if in_formula else document_of(thing)
    if in_formula or isinstance(thing, System | Signature):
        line = blocks[0] if len(blocks) == 1 and isinstance(blocks[0], Text) else _in_brief(thing)
        tex = as_formula(line, Formulas(symbol_names(line)))
        return folded(inline(tex, LINE - 4) if width(tex) > LINE / 2 else tex)
    return typeset(blocks, Formulas(symbol_names(blocks)), top=True)
