"""A system's reliability and lifetime at values that differ between components."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import to_expression, to_fmpq, to_rational
from symsig.errors import LimitError
from symsig.guards.limits import limits, require
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.counting import both_ways, probability
from symsig.signs.polynomials import ring
from symsig.systems.folded import FoldedProbability

_EXPANDED = 2_000
"""A result with more terms than this keeps the nested form of the system's modules."""
_READABLE = 300
"""A number with more terms than this is not written out."""
_DEPTH = 60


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
    return _evaluated(tree, values, _nested)


def rare(tree: Circuit, values: Sequence[sp.Expr]) -> sp.Expr:
    """The same, in a form that keeps its digits when the values are small."""
    return _evaluated(tree, values, _positive)


def _evaluated(
    tree: Circuit,
    values: Sequence[sp.Expr],
    nested: Callable[[Circuit, Sequence[sp.Expr]], sp.Expr],
) -> sp.Expr:
    if all(value.is_Rational for value in values):
        return to_rational(probability(tree, [to_fmpq(value) for value in values], fmpq(1)))
    polynomials, unknowns = as_polynomials(values)
    most = limits.terms if len(unknowns) < 4 else _EXPANDED
    if all(value.is_number for value in unknowns):
        if _formula_size(tree) > _READABLE:
            return _folded(tree, values)
        most, nested = _READABLE, _positive
    polynomial = expanded(tree, polynomials, most)
    return nested(tree, values) if polynomial is None else to_expression(polynomial, *unknowns)


def _formula_size(tree: Circuit) -> int:
    """About how many terms the nested form has; past ``_READABLE``, any larger number."""

    def step(gate: Gate, sizes: list[int]) -> int:
        if gate.is_and or gate.is_or:
            return sum(sizes) * len(sizes).bit_length()
        if len(sizes) > _READABLE or (
            not isinstance(gate.rule, int) and gate.rule.diagram().size > _READABLE
        ):
            return _READABLE + 1
        return gate.fold(0, 0, lambda i, low, high: 2 * sizes[i] + low + high)

    return tree.fold([1] * tree.size, lambda gate, sizes: min(step(gate, sizes), _READABLE + 1))


def _folded(tree: Circuit, values: Sequence[sp.Expr]) -> sp.Expr:
    if 0 in values or 1 in values:  # These alone may settle the outcome.
        outcome = failure_time(tree, [x if x in (0, 1) else sp.S.Half for x in values])
        if outcome != sp.S.Half:
            return outcome
    return FoldedProbability(tree, values)


@dataclass(frozen=True)
class _Sized:
    """An expression that knows its number of terms as a tree, and refuses to pass the limit."""

    value: sp.Expr
    size: int = 0
    depth: int = 0

    def __post_init__(self) -> None:
        advice = "Give numbers, or one symbol for components that are alike"
        require("terms", self.size, "The probability would have {} terms or more", advice)
        if self.depth > _DEPTH:
            raise LimitError(f"The probability would be nested too deeply for SymPy. {advice}.")

    @classmethod
    def made(cls, value: sp.Expr, *parts: _Sized) -> _Sized:
        size, depth = sum(x.size for x in parts), 1 + max(x.depth for x in parts)
        return cls(value, size, depth)

    def __add__(self, other: _Sized) -> _Sized:
        return self.made(self.value + other.value, self, other)

    def __mul__(self, other: _Sized) -> _Sized:
        if other.value == 0:
            return other
        product = self.made(self.value * other.value, self, other)
        return replace(product, depth=product.depth - 1)  # A sum of products is one level.


def _nested(tree: Circuit, values: Sequence[sp.Expr]) -> sp.Expr:
    """Products for series and parallel modules, and Shannon's expansion for the others."""
    zero, one = _Sized(sp.S.Zero), _Sized(sp.S.One)

    def pivot(x: _Sized, low: _Sized, high: _Sized) -> _Sized:
        return _Sized.made(x.value * high.value + (1 - x.value) * low.value, x, x, low, high)

    def step(gate: Gate, inputs: list[_Sized]) -> _Sized:
        if gate.is_and:
            return _Sized.made(sp.Mul(*(x.value for x in inputs)), *inputs)
        if gate.is_or:
            return _Sized.made(1 - sp.Mul(*(1 - x.value for x in inputs)), *inputs)
        return gate.fold(zero, one, lambda i, low, high: pivot(inputs[i], low, high))

    return tree.fold([_Sized(value, 1) for value in values], step).value


def _positive(tree: Circuit, values: Sequence[sp.Expr]) -> sp.Expr:
    """Sums of products of the values and their complements."""
    pairs = [(_Sized(x, 1), _Sized(1 - x, 1)) for x in values]
    return both_ways(tree, pairs, _Sized(sp.S.Zero), _Sized(sp.S.One))[0].value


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
