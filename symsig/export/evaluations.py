"""The numbers that ``symsig describe`` adds: a top probability, and h at one value of p."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol, runtime_checkable

import sympy as sp

from symsig.errors import SymsigError
from symsig.notation.blocks import Text, approximately, math, text
from symsig.systems import System

_FEW = 4
"""The most basic events for which a formula in the mission time is printed."""


@runtime_checkable
class HasTopEvent(Protocol):
    """A fault tree."""

    @property
    def system(self) -> System: ...

    @property
    def probabilities(self) -> Mapping[sp.Symbol, sp.Expr]: ...

    @property
    def mission_time(self) -> sp.Symbol: ...

    def probability(self, at: sp.Expr | None = None) -> sp.Expr: ...


def decimal(value: sp.Expr, digits: int) -> sp.Float:
    return value.evalf(digits, maxn=10_000)


def number(value: sp.Expr) -> Text:
    """Exactly if that is short, and in decimals."""
    if value.is_Integer:
        return text("$#$", value)
    rounded = approximately(sp.Rational(decimal(value, 20)))
    if value.is_Rational and value.q < 10**12:
        return text("$#$, about $#$", value, rounded)
    return text("about $#$", rounded)


class TopProbability:
    """That of a tree at a time, or with no time given. A time that gives none is an error."""

    def __init__(self, tree: HasTopEvent, at: sp.Expr | None) -> None:
        self.value: sp.Expr | None = None
        self.line = text("Top probability: #", self._found(tree, at))

    def _found(self, tree: HasTopEvent, at: sp.Expr | None) -> Text:
        t = tree.mission_time
        if at is not None:
            self.value = tree.probability(at)
            return text("# at $# = #$, #", number(self.value), t, at, _INDEPENDENT)
        events = [tree.system.components[i] for i in tree.system._model_.tree.used()]
        try:
            chances = [tree.probabilities[event] for event in events]
        except SymsigError as reason:
            return text("unknown. #", str(reason))
        if not any(q.has(t) for q in chances):
            self.value = tree.probability()
            return text("#, #", number(self.value), _INDEPENDENT)
        if len(events) > _FEW:
            return text("it depends on the mission time; give one with #", "--at")
        return text("$#$, #", math("#", tree.probability()), _INDEPENDENT)


_INDEPENDENT = text("for independent basic events")
