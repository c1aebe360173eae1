"""The order of real constants such as 1 - exp(-1/2), decided by rigorous enclosures."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial

import sympy as sp
from flint import arb, ctx

from symsig._exact import to_fmpq
from symsig.errors import UndecidedError, shown
from symsig.lifetimes.balls import FUNCTIONS

PRECISIONS = (64, 512, 4096, 32768)
Real = Callable[[int], arb]
"""A number, as the ball that holds it at each working precision."""


@lru_cache(maxsize=1 << 14)
def enclosure(x: sp.Expr, bits: int) -> arb:
    """A ball that holds ``x``; an unknown function gives one that decides nothing."""
    with ctx.workprec(bits):
        if x.is_Rational:
            return arb(to_fmpq(x))
        if x.is_Pow and x.exp.is_Integer:
            return enclosure(x.base, bits) ** int(x.exp)
        if type(x).__name__ not in FUNCTIONS:
            return arb("nan")
        return FUNCTIONS[type(x).__name__](*(enclosure(part, bits) for part in x.args))


def real(x: sp.Expr) -> Real:
    return partial(enclosure, x)


def nearly(x: Real) -> sp.Rational:
    """Forty digits or so, for reading only."""
    for bits in PRECISIONS[1:]:
        if (ball := x(bits)).rel_accuracy_bits() > 140:
            break
    if 0 in ball:
        return sp.S.Zero
    mantissa, exponent = map(int, ball.mid().man_exp())
    # Printing a number like exp(-10^9) in full would not end.
    return mantissa * sp.Integer(2) ** exponent if exponent > -(10**5) else sp.S.Zero


def separated(a: Real, b: Real, precisions: tuple[int, ...]) -> int:
    """The sign of a - b, or 0 if the balls overlap at each precision."""
    for bits in precisions:
        x, y = a(bits), b(bits)
        if x < y or x > y:  # True only if it holds for all points of both balls.
            return 1 if x > y else -1
    return 0


def order_of(a: sp.Expr, b: sp.Expr) -> int:
    """The sign of a - b. Equality is shown by algebra, never by closeness."""
    if a == b:
        return 0
    if a.is_Rational and b.is_Rational:
        return 1 if a.p * b.q > b.p * a.q else -1
    if sign := separated(real(a), real(b), PRECISIONS[:2]):
        return sign
    gap = sp.expand(a - b)
    if gap == 0:
        return 0
    if sign := separated(real(gap), real(sp.S.Zero), PRECISIONS[1:]):
        return sign
    if sp.simplify(gap) == 0:
        return 0
    raise UndecidedError(
        f"It could not be decided which of {shown(a)} and {shown(b)} is the larger. "
        "Try another time, or simpler laws."
    )
