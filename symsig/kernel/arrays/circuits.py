"""A circuit's chances at many points."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from symsig.kernel.arrays import diagrams
from symsig.kernel.arrays.arithmetic import (
    Arithmetic,
    at_all_points,
    binomial,
    binomial_slope,
    in_pieces,
)
from symsig.kernel.chances import Chances, Floats
from symsig.kernel.circuit import Circuit, Gate

_CROWD = 8
"""From this many like inputs on, a vote counts them by the binomial law."""


class _Module(NamedTuple):
    chances: Chances
    kind: int
    """Modules of one kind are known to have equal chances."""


def chances(tree: Circuit, given: Sequence[Chances], logs: bool) -> Chances:
    """The chances of a decomposed circuit, from those of its independent variables."""
    kinds: dict[object, int] = {}

    def kind(description: object) -> int:
        return kinds.setdefault(description, len(kinds))

    def fold(leaves: list[Chances], arithmetic: Arithmetic) -> Chances:
        def step(gate: Gate, inputs: list[_Module]) -> _Module:
            if isinstance(gate.rule, int):
                result = _vote(gate.rule, inputs, arithmetic)
            else:
                own = [x.chances for x in inputs]
                result = diagrams.chances(gate.rule.diagram(), own, arithmetic)
            return _Module(result, kind((gate.rule, *(x.kind for x in inputs))))

        return tree.fold([_Module(x, kind(id(x))) for x in leaves], step).chances

    return at_all_points(fold, given, logs)


def _vote(k: int, inputs: list[_Module], arithmetic: Arithmetic) -> Chances:
    if 2 * k > len(inputs) + 1:  # There are fewer failures to count.
        duals = [_Module(x.chances.dual(), x.kind) for x in inputs]
        return _vote(len(inputs) - k + 1, duals, arithmetic).dual()
    ((commonest, crowd),) = Counter(x.kind for x in inputs).most_common(1)
    if crowd < _CROWD:
        crowd = 0
    like = next(x.chances for x in inputs if x.kind == commonest)
    others = [x.chances for x in inputs if not crowd or x.kind != commonest]
    return in_pieces(
        lambda some: _counted(k, crowd, some[0], some[1:], arithmetic),
        [like, *others],
        k + 1 if others else crowd,
    )


def _counted(
    k: int, crowd: int, like: Chances, others: list[Chances], arithmetic: Arithmetic
) -> Chances:
    """At least ``k`` work, among ``crowd`` components that are ``like`` and the others."""
    add, times = arithmetic.add, arithmetic.times
    # Row j < k of ``counts`` is P(just j work so far), and row k is P(k or more do).
    # Row j of ``falls`` is the rate at which that number falls from j + 1 to j.
    counts, falls = np.full((2, k + 1, len(like.works)), arithmetic.zero)
    rows = min(crowd + 1, k)
    if crowd:
        start = binomial(crowd, like, arithmetic)
        counts[:rows], counts[k] = start[:k], add.reduce(start[k:])
        if like.density is not None:
            falls[: min(crowd, k)] = binomial_slope(crowd, like, arithmetic)[:k]
    else:
        counts[0] = arithmetic.one

    def include(table: Floats, x: Chances) -> None:
        moved = times(table[:rows], x.works)
        times(table[:rows], x.fails, out=table[:rows])
        add(table[1 : rows + 1], moved, out=table[1 : rows + 1])

    for x in others:
        if x.density is not None:
            include(falls, x)
            add(falls[:rows], times(counts[:rows], x.density), out=falls[:rows])
        include(counts, x)
        rows = min(rows + 1, k)
    return Chances(
        counts[k], add.reduce(counts[:k]), None if like.density is None else falls[k - 1]
    )
