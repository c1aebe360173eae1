"""The probabilities of basic events at an array of times. Importing this imports NumPy."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import sympy as sp
from sympy.codegen.cfunctions import expm1

from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes.numerics.expressions import OnArrays


def at_times(
    probabilities: Mapping[sp.Symbol, sp.Expr], t: sp.Symbol, given: Floats
) -> dict[sp.Symbol, Floats]:
    """Each with a small relative error. Events with one formula share one array."""
    times = _times(given)
    values = {q: OnArrays(_without_cancelling(q), t)(times) for q in set(probabilities.values())}
    return {event: values[q] for event, q in probabilities.items()}


def _times(given: Floats) -> Floats:
    if np.ma.is_masked(given) or np.asarray(given).dtype.kind not in "iuf":
        raise SymsigError(f"The times must be an array of real numbers, not {shown(given)}.")
    times = np.asarray(given, dtype=float)
    if (wrong := times[~(np.isfinite(times) & (times >= 0))]).size:
        raise SymsigError(f"A mission time must be finite and not negative, unlike {wrong[0]}.")
    return times


def _without_cancelling(formula: sp.Expr) -> sp.Expr:
    """a - b exp(x) through expm1, which spares early times the slow evaluation in balls."""
    a, rest = formula.as_coeff_Add()
    b, decay = rest.as_coeff_Mul()
    if isinstance(decay, sp.exp) and b < 0:
        return a + b + b * expm1(decay.exp, evaluate=False)
    return formula
