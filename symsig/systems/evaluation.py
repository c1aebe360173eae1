"""A system's reliability and lifetime at values that differ between components."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import to_expression, to_fmpq, to_rational
from symsig.errors import LimitError
from symsig.guards.limits import limits, require
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.counting import probability
from symsig.signs.polynomials import ring

_EXPANDED = 2_000
"""A result with more terms than this keeps the nested form of the system's modules."""


class _TooLong(Exception):
    pass


def expanded(tree: Circuit, values: Sequence[fmpq_mpoly], most: int) -> fmpq_mpoly | None:
    """The reliability at polynomial values, unless it passes ``most`` terms on the way."""

    def watch(value: fmpq_mpoly) -> fmpq_mpoly:
        if len(value) > most:
            raise _TooLong
        return value

    try:
        return probability(tree, values, values[0].context().constant(1), watch)
    except _TooLong:
        return None


def as_polynomials(values: Sequence[sp.Expr]) -> tuple[list[fmpq_mpoly], list[sp.Expr]]:
    """Each value as a constant or a variable, and what the variables stand for."""
    unknowns = list(dict.fromkeys(value for value in values if not value.is_Rational))
    context = ring(len(unknowns))
    variable = dict(zip(unknowns, context.gens(), strict=True))
    return [
        context.constant(to_fmpq(x)) if x.is_Rational else variable[x] for x in values
    ], unknowns


def reliability(tree: Circuit, values: Sequence[sp.Expr]) -> sp.Expr:
    """h(p_1, ..., p_n), exactly."""
    if all(value.is_Rational for value in values):
        return to_rational(probability(tree, [to_fmpq(value) for value in values], fmpq(1)))
    polynomials, unknowns = as_polynomials(values)
    polynomial = expanded(tree, polynomials, limits.terms if len(unknowns) < 4 else _EXPANDED)
    if polynomial is not None:
        return to_expression(polynomial, *unknowns)
    return _nested(tree, values)


class _Sized(NamedTuple):
    """An expression, with its number of terms as a tree and its depth."""

    value: sp.Expr
    size: int = 0
    depth: int = 0


def _nested(tree: Circuit, values: Sequence[sp.Expr]) -> sp.Expr:
    """Products for series and parallel modules, and Shannon's expansion for the others."""
    zero, one = _Sized(sp.S.Zero), _Sized(sp.S.One)
    advice = "Give rational values, or one symbol for components that are alike"

    def made(value: sp.Expr, *parts: _Sized) -> _Sized:
        size, depth = sum(part.size for part in parts), 1 + max(part.depth for part in parts)
        require("terms", size, "The reliability would be an expression of {} terms or more", advice)
        if depth > 60:
            raise LimitError(f"The reliability would be nested too deeply for SymPy. {advice}.")
        return _Sized(value, size, depth)

    def pivot(x: _Sized, low: _Sized, high: _Sized) -> _Sized:
        return made(x.value * high.value + (1 - x.value) * low.value, x, x, low, high)

    def step(gate: Gate, inputs: list[_Sized]) -> _Sized:
        if gate.is_and:
            return made(sp.Mul(*(x.value for x in inputs)), *inputs)
        if gate.is_or:
            return made(1 - sp.Mul(*(1 - x.value for x in inputs)), *inputs)
        return gate.fold(zero, one, lambda i, low, high: pivot(inputs[i], low, high))

    return tree.fold([_Sized(value, 1) for value in values], step).value


def failure_time(circuit: Circuit, times: Sequence[sp.Expr]) -> sp.Expr:
    """The system's lifetime when the components' lifetimes are these numbers."""
    ranked = sorted(set(times))
    rank = {time: i for i, time in enumerate(ranked)}

    def step(gate: Gate, inputs: list[int]) -> int:
        if isinstance(gate.rule, int):
            return sorted(inputs)[-gate.rule]
        return gate.rule.diagram().fold(
            -1, len(ranked), lambda i, low, high: max(low, min(inputs[i], high))
        )

    return ranked[circuit.fold([rank[time] for time in times], step)]
