"""What a system may keep of its components: one record for each property."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq_mpoly

from symsig.proofs.curves import PolynomialCurve

_HAZARD = "The system's hazard rate is the components' times $# h'(#) / h(#)$, at $# = Fbar(t)$."
_REVERSED = (
    "The system's reversed hazard rate is the components' times $(1 - #) h'(#) / (1 - h(#))$, "
    "at $# = Fbar(t)$."
)


@dataclass(frozen=True)
class Preserved:
    name: str
    meaning: str
    factor: str
    """The function of p that decides it."""
    moves: str
    formula: str
    decide: Callable[[PolynomialCurve, PolynomialCurve], fmpq_mpoly]
    """From the system and one component, a polynomial that is never negative if it is kept."""


_PRESERVED = (
    Preserved(
        "IFR",
        "is IFR whenever its components are",
        _HAZARD,
        "decreases",
        "# (h')^{2} - h (h' + # h'')",
        lambda system, one: system.increase(system.hazard, one.hazard),
    ),
    Preserved(
        "DFR",
        "is DFR whenever its components are",
        _HAZARD,
        "increases",
        "h (h' + # h'') - # (h')^{2}",
        lambda system, one: system.increase(one.hazard, system.hazard),
    ),
    Preserved(
        "hr",
        "keeps the hazard rate order of two component laws",
        _HAZARD,
        "decreases",
        "# (h')^{2} - h (h' + # h'')",
        lambda system, one: system.increase(system.hazard, one.hazard),
    ),
    Preserved(
        "rh",
        "keeps the reversed hazard rate order of two component laws",
        _REVERSED,
        "increases",
        "((1 - #) h'' - h') (1 - h) + (1 - #) (h')^{2}",
        lambda system, one: system.increase(one.reversed_hazard, system.reversed_hazard),
    ),
)

PRESERVED = {kept.name: kept for kept in _PRESERVED}
