"""A certificate's proof of a sign, in words. What is printed is read from what is checked."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import to_algebraic
from symsig.notation import algebra
from symsig.notation.blocks import (
    Block,
    Display,
    Math,
    Text,
    approximately,
    math,
    series_of,
    text,
)
from symsig.proofs.wording.arguments import Arguer
from symsig.signs.polynomials import lifted, ring
from symsig.signs.prover import Proof, Witness
from symsig.signs.regions import Goal, Region
from symsig.signs.roots import Range, Root


def explain(subject: Math, goal: Goal, proof: Proof, symbols: Sequence[sp.Symbol]) -> list[Block]:
    """Why the goal's polynomial, called ``subject``, has its sign."""
    return Arguer(tuple(symbols)).explain(subject, goal, proof)


def factored(
    subject: Math, f: fmpq_mpoly, symbols: Sequence[sp.Symbol], region: Region
) -> list[Block]:
    """The polynomial in factors, if that is short."""
    if f.total_degree() > 60 or len(f) > 500:
        return []
    constant, factors = f.factor()
    point = [side.at(fmpq(618, 1009)) for side in region.box]
    ways = [-1 if g(*point) < 0 else 1 for g, _ in factors]
    for way, (_, power) in zip(ways, factors, strict=True):
        constant *= way ** int(power)
    factors = [(g * way, power) for way, (g, power) in zip(ways, factors, strict=True)]
    factors.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), str(pair[0])))
    if len(factors) > 8 or not all(algebra.is_short(g) for g, _ in factors):
        return []
    return [Display(math("# = #.", subject, algebra.product(constant, factors, symbols)))]


def _root(symbol: sp.Symbol, root: Root) -> Text:
    """ "p = 1/2", a square root, or a root with an interval that isolates it."""
    if root.polynomial.degree() <= 60:
        root = root.minimal()
    if root.low == root.high:
        return text("$# = #$", symbol, root.low)
    close = root.within(fmpq(1, 2**24))
    while close.high - close.low > abs(close.low) / 2**24 and close.low != close.high:
        close = close.halved()
    about = approximately(close.low)
    f = lifted(root.polynomial, 0, ring(1))
    if not algebra.is_short(f, 8):
        return text("$#$ near $#$", symbol, about)
    if f.total_degree() == 2:
        return text("$# = #$ (about $#$)", symbol, to_algebraic(root), about)
    between = algebra.interval(Range(root.low, root.high))
    return text(
        "the root of $#$ in $#$ (about $#$)", algebra.polynomial(f, [symbol]), between, about
    )


def place(symbols: Sequence[sp.Symbol], witness: Witness) -> Text:
    """ "p = 1/2 and q = 1/3"."""
    return series_of(
        _root(symbol, witness.root)
        if witness.root and axis == witness.axis
        else math("# = #", symbol, x)
        for axis, (symbol, x) in enumerate(zip(symbols, witness.point, strict=True))
    )


def crossings(subject: Math, symbol: sp.Symbol, roots: Sequence[Root]) -> Text:
    if len(roots) > 6:
        return text("The sign of $#$ changes # times.", subject, len(roots))
    return text(
        "The sign of $#$ changes at #.", subject, series_of(_root(symbol, x) for x in roots)
    )
