"""What systems, their functions and the orders between them are called."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symsig.notation.blocks import Math, math


def subscripts(names: Sequence[str | None]) -> tuple[str, ...]:
    """What to call systems: their names, or numbers where names are missing or repeated."""
    labels = tuple(name or str(i) for i, name in enumerate(names, 1))
    return labels if len(set(labels)) == len(labels) else subscripts([None] * len(names))


def heading(letter: str, order: str, labels: Sequence[str]) -> Math:
    """Such as T_A <=_st T_B."""
    return math(f"{letter}_{{#}} <=_{{{order}}} {letter}_{{#}}", *labels)


def function(letter: str, label: str | None, symbols: Sequence[sp.Symbol] = ()) -> Math:
    """Such as h_A(p)."""
    name = math(letter) if label is None else math(letter + "_{#}", label)
    return math("#(" + ", ".join("#" * len(symbols)) + ")", name, *symbols) if symbols else name
