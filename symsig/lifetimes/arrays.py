"""Reliabilities that a user gives as NumPy arrays. Importing this imports NumPy."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import sympy as sp
from flint import arb

from symsig._exact import Number, is_array, probability
from symsig.errors import SymsigError, shown
from symsig.guards.progress import Progress
from symsig.kernel.chances import Chances, Floats
from symsig.lifetimes.balls import Compiled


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
    shapes = sorted({x.works.shape for x in known.values()} - {()})
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise SymsigError(f"Arrays of the shapes {shown(shapes)} do not fit together.") from None
    return {c: known[id(value)] for c, value in values.items()}


def mapped(function: sp.Expr, x: sp.Symbol, points: Floats) -> Floats:
    """A function that fixes 0 and 1, at as many digits as its terms cancel by."""
    if others := function.free_symbols - {x}:
        names = ", ".join(sorted(map(str, others)))
        raise SymsigError(f"An array needs a number for each parameter. Give a value to {names}.")
    compiled = Compiled(function, x)
    distinct, places = np.unique(points.ravel(), return_inverse=True)
    values = distinct.copy()
    with Progress("Evaluating at each point", len(distinct)) as progress:
        for i, point in enumerate(distinct.tolist()):
            if 0 < point < 1:
                values[i] = float(compiled(56, arb(point)))
            progress.advance()
    return probabilities(values, "Under a true copula, the result")[places].reshape(points.shape)
