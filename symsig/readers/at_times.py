"""The probabilities of basic events at an array of times. Importing this imports NumPy."""

from __future__ import annotations

from collections.abc import Mapping
from math import prod

import numpy as np
import sympy as sp
from flint import arb

from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes.balls import Compiled


def at_times(
    probabilities: Mapping[sp.Symbol, sp.Expr], t: sp.Symbol, given: Floats
) -> dict[sp.Symbol, Floats]:
    """Each with a small relative error. Events with one formula share one array."""
    times = _times(given)
    with np.errstate(all="ignore"):
        values = {q: _values(q, t, times) for q in set(probabilities.values())}
    return {event: values[q] for event, q in probabilities.items()}


def _times(given: Floats) -> Floats:
    if np.ma.is_masked(given) or np.asarray(given).dtype.kind not in "iuf":
        raise SymsigError(f"The times must be an array of real numbers, not {shown(given)}.")
    times = np.asarray(given, dtype=float)
    if (wrong := times[~(np.isfinite(times) & (times >= 0))]).size:
        raise SymsigError(f"A mission time must be finite and not negative, unlike {wrong[0]}.")
    return times


def _values(formula: sp.Expr, t: sp.Symbol, times: Floats) -> Floats:
    """In floats where nothing can cancel, and otherwise point by point in balls."""
    if formula == t:
        return times
    if not formula.has(t):
        value = float(formula if formula.is_Rational else Compiled(formula)(60))
        return np.full(times.shape, value)
    if formula.is_Mul:
        return np.asarray(prod(_values(x, t, times) for x in formula.args))
    if formula.is_Pow:
        return np.asarray(_values(formula.base, t, times) ** _values(formula.exp, t, times))
    a, rest = formula.as_coeff_Add()
    b, decay = rest.as_coeff_Mul()
    if isinstance(decay, sp.exp):
        x = _values(decay.exp, t, times)
        if a >= 0 and b > 0:
            return np.asarray(float(a) + float(b) * np.exp(x))
        if a + b >= 0 > b and (x <= 0).all():
            return np.asarray(float(a + b) + float(b) * np.expm1(x))
    compiled = Compiled(formula, t)
    return np.reshape([float(compiled(56, arb(x))) for x in times.ravel().tolist()], times.shape)
