"""Rigorous enclosures of functions, by Arb."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import arb, ctx, fmpq

from symsig.signs.elementary.functions import (
    Atom,
    Base,
    Exp,
    Exponent,
    Function,
    Log,
    Radical,
    Undefined,
    Variable,
    constant,
)
from symsig.signs.roots import Range

PRECISIONS = (64, 256, 1024, 4096)
_LARGEST = arb(2) ** 10**6


def checkable(exponent: arb) -> arb:
    """nan for an exponent so large that the checker's decimals might overflow."""
    return exponent if abs(exponent) < _LARGEST else arb("nan")


def summands(f: Function, point: Sequence[arb]) -> list[arb]:
    """A ball for each term, at the working precision. An unknown function gives nan."""
    known: dict[Atom, arb] = {}

    def of_atom(atom: Atom) -> arb:
        match atom:
            case Variable(axis):
                return point[axis]
            case Radical(base):
                return arb(base)
            case Base(value):
                return sum(of_terms(value), arb(0))
            case Exp():  # Its logarithm, which keeps its digits under a large exponent.
                return checkable(of_terms(atom.inner())[0])
            case Log(of):
                return of_atom(of).log()
        return arb("nan")

    def power(atom: Atom, e: Exponent) -> arb:
        if atom not in known:
            known[atom] = of_atom(atom)
        if isinstance(atom, Exp):
            return (known[atom] * fmpq(e.numerator, e.denominator)).exp()
        return known[atom] ** (e if isinstance(e, int) else arb(fmpq(e.numerator, e.denominator)))

    def of_terms(g: Function) -> list[arb]:
        return [prod((power(*x) for x in m), start=arb(c)) for m, c in g.terms.items()]

    return of_terms(f)


def enclosure(f: Function, point: Sequence[fmpq], bits: int) -> arb:
    with ctx.workprec(bits):
        return sum(summands(f, [arb(x) for x in point]), arb(0))


def sign_at(
    f: Function, point: Sequence[fmpq], precisions: Sequence[int] = PRECISIONS, exactly: bool = True
) -> tuple[int, int] | None:
    """The sign, and the bits that showed it; ``None`` if none did. Only ``exactly`` can show 0."""
    for bits in precisions:
        ball = enclosure(f, point, bits)
        if ball > 0 or ball < 0:
            return (1 if ball > 0 else -1), bits
    if not exactly:
        return None
    try:
        value = f.put({axis: constant(x) for axis, x in enumerate(point)})
    except Undefined:
        return None
    return (0, precisions[0]) if value.is_zero() else None


def midpoint(ball: arb) -> fmpq:
    """A guess at the value: 0 if the ball is not finite, or too far from 1 to write down."""
    if not ball.is_finite():
        return fmpq(0)
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa * fmpq(2) ** exponent if abs(exponent) < 10**6 else fmpq(0)


def around(ball: arb) -> Range | None:
    """An open interval with short ends that holds the ball, if that is narrow."""
    middle = midpoint(ball)
    unit = fmpq(10) ** ((middle.p.bit_length() - middle.q.bit_length()) * 3 // 10 - 6)
    low = unit * (middle / unit).floor()
    return Range(low, low + unit) if low < ball < low + unit else None


def nearly(f: Function, point: Sequence[fmpq]) -> fmpq:
    """Thirty digits or so, for reading only; 0 if the value cannot be told from that."""
    balls = (enclosure(f, point, bits) for bits in PRECISIONS[1:])
    return next((midpoint(ball) for ball in balls if ball.rel_accuracy_bits() > 110), fmpq(0))


def digits(bits: int) -> int:
    """The decimal digits with which the checker is sure to see what Arb saw with these bits."""
    return 30 + bits // 2
