"""Reliabilities that a user gives as NumPy arrays. Importing this imports NumPy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
import sympy as sp

from symsig._exact import Number, is_array, probability
from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Chances, Floats
from symsig.lifetimes.numerics.expressions import OnArrays

_ROUNDING = 1e-10


def probabilities(values: object, what: str) -> Floats:
    """An array of floats from 0 to 1."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise SymsigError(f"{what} has masked entries. Fill them, or leave them out.")
    given = np.asarray(values)
    try:
        if given.dtype.kind not in "biufO":
            raise TypeError
        floats = given.astype(float)
    except (TypeError, ValueError):
        raise SymsigError(
            f"{what} must be an array of real numbers, not {shown(values)}."
        ) from None
    if (outside := floats[~((floats >= 0) & (floats <= 1))]).size:
        raise SymsigError(f"{what} must lie between 0 and 1, but the array holds {outside[0]}.")
    return floats


def chances(value: Number | Floats, what: str, failing: bool) -> Chances:
    """From a probability of working, or of ``failing``."""
    pair = _with_complement(value, what)
    return pair.dual() if failing else pair


def _with_complement(value: Number | Floats, what: str) -> Chances:
    if is_array(value):
        floats = probabilities(value, what)
        return Chances(floats, 1 - floats)  # Exact from 1/2 up, so no digit is lost.
    x = probability(value, what)
    if not x.is_number:
        raise SymsigError(f"{what} must be a number beside arrays, not {shown(value)}.")
    return Chances(np.array(float(x)), np.array(float(1 - x)))


def by_component(
    values: Mapping[sp.Symbol, Number | Floats], noun: str, failing: bool
) -> dict[sp.Symbol, Chances]:
    """``chances`` of each value, once for each object."""
    known: dict[int, Chances] = {}
    for c, value in values.items():
        if id(value) not in known:
            known[id(value)] = chances(value, f"The {noun} of {c}", failing)
    _common_shape(x.works for x in known.values())
    return {c: known[id(value)] for c, value in values.items()}


def mapped(formula: Callable[[Sequence[sp.Expr]], sp.Expr], given: Sequence[Floats]) -> Floats:
    """A probability at each point of some arrays, at as many digits as its terms cancel by.

    ``formula`` gets a symbol for each array, or else 0 or 1, where it may have only a limit.
    """
    shape = _common_shape(given)
    points = np.array([np.broadcast_to(x, shape).ravel() for x in given])
    inside = 2
    cases = np.where((points == 0) | (points == 1), points, inside).astype(int)
    patterns, which = np.unique(cases, axis=1, return_inverse=True)
    symbols = [sp.Dummy(positive=True) for _ in given]
    values = np.empty(points.shape[1])
    for i, pattern in enumerate(patterns.T.tolist()):
        own = zip(symbols, pattern, strict=True)
        function = formula([x if case == inside else sp.Integer(case) for x, case in own])
        refuse_parameters(function.free_symbols - set(symbols))
        chosen = which.ravel() == i
        values[chosen] = OnArrays(function, *symbols)(*points[:, chosen])
    if (values < 0).any() or (values > 1 + _ROUNDING).any():
        raise SymsigError("This is not a copula: it gives a probability outside [0, 1].")
    return np.minimum(values, 1).reshape(shape)


def _common_shape(arrays: Iterable[Floats]) -> tuple[int, ...]:
    shapes = sorted({x.shape for x in arrays} - {()})
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise SymsigError(f"Arrays of the shapes {shown(shapes)} do not fit together.") from None


def refuse_parameters(symbols: Iterable[sp.Symbol]) -> None:
    if names := ", ".join(sorted(map(str, symbols))):
        raise SymsigError(f"An array needs a number for each parameter. Give a value to {names}.")
