"""A formula with branches as one list of ranges, from left to right."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy.core.relational import Relational


class Branch(NamedTuple):
    value: sp.Expr
    where: sp.Interval | sp.FiniteSet


def branches(expression: sp.Expr) -> tuple[sp.Symbol, list[Branch]] | None:
    """Unless some condition does more than compare one symbol with numbers."""
    pieces = expression.atoms(sp.Piecewise)
    tests = {x for piece in pieces for _, when in piece.args for x in when.atoms(Relational)}
    sides = {side for test in tests for side in test.args}
    variables = [side for side in sides if not side.is_comparable]
    if len(variables) != 1 or not variables[0].is_Symbol:
        return None
    (x,) = variables
    if any(part.has(sp.Piecewise) for part in expression.atoms(sp.Integral, sp.Sum, sp.Lambda)):
        return None
    if any(when.free_symbols - {x} for piece in pieces for _, when in piece.args):
        return None
    ends = [-sp.oo, *sorted(side for side in sides - {x} if side.is_finite), sp.oo]
    found: list[Branch] = []
    for low, high in pairwise(ends):
        inside = high - 1 if low == -sp.oo else low + 1 if high == sp.oo else (low + high) / 2
        spans = [(sp.Interval.open(low, high), inside if inside.is_finite else sp.S.Zero)]
        for where, point in [(sp.FiniteSet(low), low)] * bool(low.is_finite) + spans:
            if (value := _at(expression, x, point)) is None:
                return None
            if found and found[-1].value == value:
                where = found.pop().where | where
            found.append(Branch(value, where))
    return x, found


def _at(expression: sp.Basic, x: sp.Symbol, point: sp.Expr) -> sp.Basic | None:
    """With each branch chosen as at the point."""
    if isinstance(expression, sp.Piecewise):
        chosen = (value for value, when in expression.args if when.xreplace({x: point}) == sp.true)
        return None if (value := next(chosen, None)) is None else _at(value, x, point)
    if not expression.has(sp.Piecewise):
        return expression
    parts = [_at(part, x, point) for part in expression.args]
    return None if None in parts else expression.func(*parts)
