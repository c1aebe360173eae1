"""The ageing classes, and what a system may keep of its components: one record for each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq_mpoly

from symsig.proofs.curves import PolynomialCurve, TimedCurve
from symsig.signs.elementary.functions import Function


@dataclass(frozen=True)
class AgeingClass:
    name: str
    meaning: str
    decide: Callable[[TimedCurve], Function]
    """A function that is never negative exactly when the lifetime is in the class."""
    general: str
    """That function, in the survival function S and what is made from it."""
    follows_from: tuple[str, ...] = ()
    """Sufficient conditions, which are tried too."""
    times: int = 1
    """How many times a witness has."""


_CLOSED = ("IFR components", "IFR")

_CLASSES = (
    AgeingClass(
        "IFR", "the hazard rate never falls", lambda x: x.growth(x.hazard), "f' S + f^{2}", ("ILR",)
    ),
    AgeingClass(
        "DFR", "the hazard rate never rises", lambda x: -x.growth(x.hazard), "-f' S - f^{2}"
    ),
    AgeingClass(
        "IFRA",
        "the average hazard rate, $-log(S(t)) / t$, never falls",
        lambda x: x.times[0] * x.density[0] + x.survival[0] * x.survival[0].log(),
        "t f + S log(S)",
        _CLOSED,
    ),
    AgeingClass(
        "NBU",
        "a used unit is never more likely than a new one to last a further time",
        lambda x: x.survival[0] * x.at(x.times[1]) - x.at(x.times[0] + x.times[1]),
        "S(t) S(s) - S(t + s)",
        _CLOSED,
        times=2,
    ),
    AgeingClass(
        "NBUE",
        "the mean residual life never exceeds the mean",
        lambda x: x.mean() * x.survival[0] - x.remaining()[0],
        "G(0) S - G",
        _CLOSED,
    ),
    AgeingClass(
        "DMRL",
        "the mean residual life never rises",
        lambda x: x.survival[0] * x.survival[0] - x.density[0] * x.remaining()[0],
        "S^{2} - f G",
        ("IFR",),
    ),
    AgeingClass(
        "ILR",
        "the logarithm of the density is concave",
        lambda x: -x.growth((x.slope(x.density[0]), x.density[0])),
        "(f')^{2} - f f''",
    ),
    AgeingClass(
        "DRHR",
        "the reversed hazard rate never rises",
        lambda x: -x.growth(x.reversed_hazard),
        "f^{2} - f' F",
        ("ILR",),
    ),
)

CLASSES = {ageing.name: ageing for ageing in _CLASSES}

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

KEPT_CLASSES = ("IFRA", "NBU")
"""A system keeps each of these exactly when it is in it with exponential components."""
