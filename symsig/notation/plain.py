"""Blocks as plain text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

import sympy as sp
from flint import fmpq

from symsig.notation.blocks import (
    WORDS,
    Block,
    Display,
    Items,
    Math,
    Name,
    Section,
    Table,
    Text,
    text,
)
from symsig.notation.brevity import in_full

_HEADINGS = {
    "proposition": "Proved. ",
    "proof": "Proof. ",
    "counterexample": "Refuted. ",
    "undecided": "Undecided. ",
}
_WIDTH = 88
_GLUE = "\0"  # A space inside a formula, at which a line should not break.


def quoted(name: str) -> str:
    """A name as the Boolean text parser would read it back."""
    reserved = name.lower() in ("and", "or", "not", "xor", "true", "false", "atleast")
    return name if name.isidentifier() and not reserved else repr(name)


def _notation(source: str, unicode: bool) -> str:
    # Grouping braces become marks, so that they can be told from a set's or a user's.
    source = re.sub("(?<!<){", "\1", re.sub("}(?!>)", "\2", source))
    source = source.replace("<{", "{").replace("}>", "}")
    if unicode:
        signs = {"<=": "≤", ">=": "≥", "&": "∧", "|": "∨", "*": "·", **WORDS}
        source = re.sub(r"[<>]=|[&|*]|[A-Za-z]+", lambda m: signs.get(m[0], m[0]), source)
    return source


def plain(item: Text | Math, unicode: bool = False, space: str = " ") -> str:
    """One line of text."""
    if isinstance(item, Text):
        return "".join(
            part if isinstance(part, str) else _printable(part.text) if isinstance(part, Name)
            else plain(part, unicode, space)
            for part in item.parts
        )  # fmt: skip
    line = "".join(
        _notation(part, unicode) if isinstance(part, str) else _printable(_word(part))
        for part in item.parts
    )
    line = (
        re.sub("\1(\\w+|[a-z]{2,}-[a-z]{2,})\2", r"\1", line).replace("\1", "{").replace("\2", "}")
    )
    return line.replace(" ", space) if len(line) < _WIDTH // 2 else line


def _word(part: Name | sp.Basic) -> str:
    if isinstance(part, Name):
        return part.text
    if part.is_Rational:  # Python refuses to print very long integers; FLINT does not.
        return str(fmpq(part.p, part.q))
    return quoted(part.name) if part.is_Symbol else sp.sstr(part).replace("**", "^")


def _printable(word: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in word)


def render(blocks: Sequence[Block], unicode: bool = False, indent: str = "") -> str:
    """Blocks as plain text."""

    def filled(line: str, first: str, later: str) -> str:
        lines = textwrap.wrap(line, _WIDTH, initial_indent=first, subsequent_indent=later,
                              break_long_words=False, break_on_hyphens=False)  # fmt: skip
        return "\n".join(lines).replace(_GLUE, " ")

    out = []
    for block in in_full(blocks):
        if isinstance(block, Text):
            out.append(filled(plain(block, unicode, _GLUE), indent, indent))
        elif isinstance(block, Display):
            out.append(filled(plain(block.formula, unicode), indent + " " * 4, indent + " " * 8))
        elif isinstance(block, Items):
            for item in block.items:
                inner = render(item, unicode, indent + " " * 4)
                out.append(indent + "  - " + inner.lstrip())
        elif isinstance(block, Table):
            cells = [[plain(cell, unicode) for cell in row] for row in (block.header, *block.rows)]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            cells.insert(1, ["-" * width for width in widths])
            out += [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]
        elif isinstance(block, Section):
            body, heading = list(block.body), text(_HEADINGS[block.kind])
            body[:1] = (
                [text("##", heading, body[0])] if isinstance(body[0], Text) else [heading, body[0]]
            )
            out.append("\n" * bool(out) + render(body, unicode, indent))
    return "\n".join(out)
