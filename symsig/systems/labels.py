"""Components and the labels that stand for them."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias, TypeVar

import sympy as sp

from symsig._exact import is_array
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown

Label: TypeAlias = sp.Symbol | str | int | Hashable
"""A component: its symbol, its name, 3 for x3, or a link or node of a network."""

L = TypeVar("L", bound=Label)
T = TypeVar("T")


def component(label: Label) -> sp.Symbol:
    """The label 3 means x3, and the label "pump" means Symbol("pump")."""
    if isinstance(label, sp.Symbol):
        if label.is_zero is not None:
            raise SymsigError(
                f"The symbol {label} cannot be a component: its assumptions (such as positive) fix "
                f"its truth, and SymPy simplifies with them. Make it with Symbol({label.name!r})."
            )
        return label
    if (
        isinstance(label, numbers.Integral)
        and not isinstance(label, bool)
        and 0 <= int(label) < 10**30
    ):
        return sp.Symbol(f"x{int(label)}")
    if isinstance(label, str) and label.strip():
        return sp.Symbol(label)
    raise SymsigError(
        f"{shown(label)} is not a component. Use a Symbol, a name, or a number such as 3 for x3."
    )


def few(symbols: Sequence[object], most: int = 8) -> str:
    """Some names, for a message."""
    more = f" and {len(symbols) - most} more" if len(symbols) > most else ""
    return ", ".join(map(str, symbols[:most])) + more


class Labels:
    """Finds a system's components by symbol, by label, or by a network's own links and nodes."""

    def __init__(self, components: Sequence[sp.Symbol], keys: Mapping[Hashable, sp.Symbol]) -> None:
        self._by_name = {symbol.name: symbol for symbol in components}
        self._keys = keys

    def __reduce__(self) -> Recipe:
        return recipe(Labels, tuple(self._by_name.values()), self._keys)

    def find(self, label: Label) -> sp.Symbol:
        with suppress(KeyError, TypeError):
            return self._keys[label]
        if isinstance(label, sp.Symbol | str | numbers.Integral):
            name = label.name if isinstance(label, sp.Symbol) else component(label).name
            if name in self._by_name:
                return self._by_name[name]
        raise SymsigError(
            f"{shown(label)} is not a component of this system, whose components are "
            f"{few(list(self._by_name))}."
        )

    def keyed(self, mapping: Mapping[L, T], what: str) -> dict[sp.Symbol, T]:
        """``mapping`` with components as its keys."""
        if not isinstance(mapping, Mapping):
            raise SymsigError(f"Expected a mapping from component to {what}, not {shown(mapping)}.")
        found: dict[sp.Symbol, T] = {}
        for label, value in mapping.items():
            symbol = self.find(label)
            earlier = found.setdefault(symbol, value)
            if earlier is not value and (is_array(earlier) or is_array(value) or earlier != value):
                raise SymsigError(f"The component {symbol} is given more than one {what}.")
        return found
