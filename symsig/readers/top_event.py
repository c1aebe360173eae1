"""The probability of a fault tree's top event."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symsig._exact import Number, exact, is_array, probability
from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes.balls import Compiled, NotReal
from symsig.lifetimes.powers import substituted
from symsig.systems.folded import FoldedProbability
from symsig.systems.labels import few
from symsig.systems.system import System

_WRITTEN = 8
"""With more events of irrational probability than this, no formula is tried for a number, unless
all are equal. It would nest deeply, and SymPy takes twice as long to evaluate each level."""


def top_probability(
    system: System, given: Mapping[sp.Symbol, sp.Expr], t: sp.Symbol, at: Number | Floats | None
) -> sp.Expr | Floats:
    """``given`` holds the probabilities of failure, as functions of ``t``."""
    chances = _of_relevant_events(system, given)
    if at is None:
        return system.unreliability(chances)
    if is_array(at):
        from symsig.readers.at_times import at_times  # Importing NumPy is slow.

        return system.unreliability(at_times(chances, t, at))
    if isinstance(at, list | tuple | range):
        raise SymsigError(f"Give many mission times as numpy.array({shown(at)}).")
    time = exact(at, "The mission time")
    if time.is_nonnegative is False:
        raise SymsigError(f"A mission time must be finite and not negative, unlike {shown(at)}.")
    values = {q: substituted(q, {t: time}) for q in set(chances.values())}
    chances = {event: values[q] for event, q in chances.items()}
    irrational = sum(not q.is_Rational for q in chances.values())
    if len(values) == 1 or irrational <= _WRITTEN or not all(q.is_number for q in values.values()):
        return system.unreliability(chances)
    for event, q in chances.items():
        if not _is_plainly_a_probability(q):
            probability(q, f"The failure probability of {event}")
    in_order = [chances.get(event, sp.S.Zero) for event in system.components]
    return FoldedProbability(system._model_.tree.dual(), in_order)


def _of_relevant_events(
    system: System, given: Mapping[sp.Symbol, sp.Expr]
) -> dict[sp.Symbol, sp.Expr]:
    events = [system.components[i] for i in sorted(system._model_.tree.used())]
    if missing := [repr(event.name) for event in events if event not in given]:
        raise SymsigError(f"The fault tree gives no probability for {few(missing)}.")
    values = {event: given[event] for event in events}
    return {
        event: q if isinstance(q, sp.Expr) and not q.has(sp.Float) else exact(q, "A probability")
        for event, q in values.items()
    }


def _is_plainly_a_probability(q: sp.Expr) -> bool:
    """A ball shows it far sooner than SymPy does."""
    try:
        return bool(0 <= Compiled(q)(16) <= 1)
    except NotReal:
        return False
