"""The part of (0, 1) on which some polynomials are all positive."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import prod
from typing import NamedTuple

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz_poly

from symsig._exact import to_algebraic
from symsig.notation.blocks import Math, Text, approximately, math, series_of, text
from symsig.signs.roots import UNIT, Root, isolate, square_free

_ZERO = Root(fmpz_poly([0, 1]), fmpq(0), fmpq(0))
_ONE = Root(fmpz_poly([-1, 1]), fmpq(1), fmpq(1))


class PositiveSet(NamedTuple):
    """Disjoint open intervals, in increasing order."""

    pieces: tuple[tuple[Root, Root], ...]

    @property
    def is_everything(self) -> bool:
        return self.pieces == ((_ZERO, _ONE),)

    def as_set(self) -> sp.Set:
        return sp.Union(*(sp.Interval.open(*map(to_algebraic, piece)) for piece in self.pieces))

    def wording(self) -> Text:
        if self.is_everything or not self.pieces:
            return text("for every $p$" if self.pieces else "for no $p$")
        ends = [[root.minimal() for root in piece] for piece in self.pieces]
        parts = [math("# < p < #", *map(_shown, piece)) for piece in ends]
        rounded = any(root.low != root.high for piece in ends for root in piece)
        return text("for #" + " (rounded)" * rounded, series_of(parts))


def _shown(root: Root) -> Math:
    if root.low == root.high:
        return math("#", root.low)
    # Enough digits to tell the root from 0 and from 1.
    while 10**7 * (root.high - root.low) > min(root.low, 1 - root.high):
        root = root.halved()
    return approximately(root.low, 5 + len(str((1 / (1 - root.high)).floor())))


def positive_set(polynomials: Sequence[fmpq_poly]) -> PositiveSet:
    if any(f.is_zero() for f in polynomials):
        return PositiveSet(())
    product = prod((square_free(f.numer()) for f in polynomials), start=fmpz_poly([1]))
    roots = [_ZERO, *isolate(square_free(product), UNIT)[0], _ONE]
    return PositiveSet(
        tuple(
            (left, right)
            for left, right in pairwise(roots)
            if all(f((left.high + right.low) / 2) > 0 for f in polynomials)
        )
    )
