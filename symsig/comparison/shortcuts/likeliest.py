"""The minimal cut sets with the largest product of failure probabilities, without a full list."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import sympy as sp

from symsig.comparison.shortcuts.reals import order_of
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.minimal_sets import set_diagram

_Sets: TypeAlias = "int | tuple[str, tuple[_Sets, ...]]"
"""A component; or "all", to join a set from each part; or "any", for a set from either."""


class Likeliest(NamedTuple):
    """``number`` sets, each with this ``chance``."""

    chance: sp.Expr
    number: int
    parts: _Sets

    def sets(self) -> Iterator[tuple[int, ...]]:
        stack: list[tuple[tuple[_Sets, ...], tuple[int, ...]]] = [((self.parts,), ())]
        while stack:
            waiting, taken = stack.pop()
            if not waiting:
                yield tuple(sorted(taken))
            elif isinstance(first := waiting[0], int):
                stack.append((waiting[1:], (*taken, first)))
            elif first[0] == "all":
                stack.append((first[1] + waiting[1:], taken))
            else:
                stack += [((part, *waiting[1:]), taken) for part in first[1]]


_NONE = Likeliest(sp.S.Zero, 0, ("any", ()))
_EMPTY = Likeliest(sp.S.One, 1, ("all", ()))


def _both(a: Likeliest, b: Likeliest) -> Likeliest:
    return Likeliest(a.chance * b.chance, a.number * b.number, ("all", (a.parts, b.parts)))


def _either(a: Likeliest, b: Likeliest) -> Likeliest:
    if not a.number or not b.number:
        return a if a.number else b
    if sign := order_of(a.chance, b.chance):
        return a if sign > 0 else b
    return Likeliest(a.chance, a.number + b.number, ("any", (a.parts, b.parts)))


def likeliest(failure: Circuit, chances: Sequence[sp.Expr]) -> Likeliest:
    """For a decomposed circuit of failures. If the chance is 0, some tied sets may be missing."""

    def step(gate: Gate, inputs: list[Likeliest]) -> Likeliest:
        if not isinstance(gate.rule, int):
            gate = gate._replace(rule=set_diagram(gate.rule.diagram()))
        return gate.fold(_NONE, _EMPTY, lambda i, low, high: _either(low, _both(inputs[i], high)))

    return failure.fold([Likeliest(q, 1, i) for i, q in enumerate(chances)], step)
