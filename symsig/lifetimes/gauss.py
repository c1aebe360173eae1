"""Gauss-Legendre quadrature of a smooth function on balls, over a short stretch."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from flint import arb, ctx

Function = Callable[[arb], arb]


@cache
def _nodes(order: int, bits: int) -> list[tuple[arb, arb]]:
    with ctx.workprec(bits):
        return [arb.legendre_p_root(order, k, weight=True) for k in range(order)]


def _rule(f: Function, a: arb, b: arb, order: int) -> arb:
    middle, half = (a + b) / 2, (b - a) / 2
    terms = (weight * f((middle + half * x).mid()) for x, weight in _nodes(order, ctx.prec))
    return (half * sum(terms, arb(0))).mid()


def gauss(f: Function, a: arb, b: arb, beside: arb) -> arb:
    """The integral of a positive function, to be added to ``beside``; nan if it will not settle."""
    total, panels = arb(0), [(a, b)]
    for _ in range(200):
        a, b = panels.pop()
        before = _rule(f, a, b, 3)
        for order in (6, 12, 24):
            part = _rule(f, a, b, order)
            error, before = abs(part - before), part
            # Doubling the order about squares the relative error.
            settled = error < part * arb((1, -ctx.prec * 5 // 8))
            if settled or _is_slight(f, a, b, part, total + beside) or error.is_zero():
                total += part
                break
        else:
            middle = ((a + b) / 2).mid()
            panels += sorted(
                [(a, middle), (middle, b)], key=lambda ends: max(f(x).mid() for x in ends)
            )
        if not panels:
            return total
    return arb.nan()


def _is_slight(f: Function, a: arb, b: arb, part: arb, total: arb) -> bool:
    """Whether a panel adds nothing, and shows no sign of hiding a peak."""
    if not part < (least := total * arb((1, -ctx.prec))):
        return False
    highest = max(f(a).mid(), f(b).mid()) * (b - a)
    return bool(part <= highest < least)


def fading(f: Function, start: arb) -> arb:
    """The integral from ``start`` on of a positive function that falls; nan if it is too slow."""
    total, step = arb(0), arb(0.25)
    for _ in range(14):
        end = (start + step).mid()
        total += gauss(f, start, end, total)
        if not f(end) * step > total * arb((1, -ctx.prec)):
            return total
        start, step = end, 2 * step
    return arb.nan()
