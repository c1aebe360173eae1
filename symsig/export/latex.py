"""Results as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp

from symsig._document import Block, Display, Items, Math, Name, Table, Text
from symsig.systems import AtLeast, System

_SIGNS = {
    "<=": r"\le ", ">=": r"\ge ", "&": r"\land ", "|": r"\lor ", "*": r"\cdot ", "...": r"\dots ",
    "<{": r"\{", "}>": r"\}", "phi": r"\varphi ", "psi": r"\psi ", "Fbar": r"\bar{F}",
    "oo": r"\infty ", "in": r"\in ", "Delta": r"\Delta ", "Phi": r"\Phi ",
}  # fmt: skip


def _escaped(name: str) -> str:
    return re.sub(r"[\\{}$&#^_%~]", lambda m: rf"\symbol{{{ord(m[0])}}}", name)


def _math(formula: Math) -> str:
    def notation(match: re.Match[str]) -> str:
        return _SIGNS.get(match[0], rf"\mathrm{{{match[0]}}}")

    def part(x: Any) -> str:
        if isinstance(x, str):
            return re.sub(r"[<>]=|<{|}>|[&|*]|\.\.\.|[A-Za-z]{2,}", notation, x)
        if isinstance(x, Name) or (x.is_Symbol and not re.fullmatch(r"[A-Za-z][0-9]*", x.name)):
            return rf"\text{{{_escaped(x.text if isinstance(x, Name) else x.name)}}}"
        return str(sp.latex(x))

    return "".join(map(part, formula.parts))


def _text(line: Text) -> str:
    return "".join(
        x if isinstance(x, str) else _escaped(x.text) if isinstance(x, Name) else f"${_math(x)}$"
        for x in line.parts
    )


def _environment(name: str, body: str) -> str:
    return f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"


def _blocks(blocks: Sequence[Block]) -> str:
    out = []
    for block in blocks:
        if isinstance(block, Text):
            out.append(_text(block))
        elif isinstance(block, Display):
            out.append(rf"\[ {_math(block.formula)} \]")
        elif isinstance(block, Items):
            out.append(
                _environment("itemize", "\n".join(rf"\item {_blocks(x)}" for x in block.items))
            )
        elif isinstance(block, Table):
            rows = (" & ".join(map(_text, row)) + r" \\" for row in (block.header, *block.rows))
            out.append(
                _environment("tabular", "\n".join(["{" + "l" * len(block.header) + "}", *rows]))
            )
        else:
            out.append(_environment(block.kind, _blocks(block.body)))
    return "\n".join(out)


def latex_of(thing: Any) -> str:
    """What ``sympy.latex`` gives for one of the library's objects."""
    blocks = (System(thing) if isinstance(thing, AtLeast) else thing)._document()
    if len(blocks) == 1 and isinstance(blocks[0], Text) and isinstance(blocks[0].parts[-1], Math):
        return _math(blocks[0].parts[-1])
    return _blocks(blocks)
