"""A distribution's formulas, as a notebook, a document or a table shows them."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symsig.export.evaluations import decimal
from symsig.lifetimes import Distribution
from symsig.lifetimes.descriptions import described
from symsig.lifetimes.laws import time_symbol
from symsig.lifetimes.origins import Assembled, Origin, Standby, has_scipy, parts, unknowns
from symsig.notation.blocks import Block, Display, Math, approximately, math, text
from symsig.notation.displayed import Displayed
from symsig.notation.labels import function

_UNITS, _OPERATIONS = 12, 120
"""Past these sizes no formula is built, or printed."""


def name_of(lifetime: Distribution) -> str | None:
    origin = lifetime._origin_
    return origin.name if isinstance(origin, Assembled) else None


def _units(origin: Origin) -> int:
    """How many components and spares there are in all."""
    match origin:
        case Assembled(children=tuple() as pairs):
            return max(len(origin.model.members), sum(_units(child) for _, child in pairs))
        case Assembled():
            return len(origin.model.members) * _units(parts(origin)[0])
        case Standby(spares):
            return sum(map(_units, spares))
    return sum(map(_units, parts(origin))) or 1


def _has_formulas(lifetime: Distribution) -> bool:
    return _units(lifetime._origin_) <= _UNITS and not has_scipy(lifetime._origin_)


def _is_short(value: sp.Expr) -> bool:
    return sp.count_ops(value) <= _OPERATIONS


def _is_neat(number: sp.Expr) -> bool:
    """Whether the exact form tells a reader more than a decimal would."""
    if number.has(sp.Integral, sp.Float) or sp.count_ops(number) > 8:
        return False
    return all(max(abs(x.p), x.q) < 10**8 for x in number.atoms(sp.Rational))


def time_in(lifetimes: Sequence[Distribution]) -> sp.Symbol:
    """A positive symbol for the time, whose name no parameter has."""
    taken = [x for T in lifetimes for x in unknowns(T._origin_) if isinstance(x, sp.Symbol)]
    return sp.Symbol(time_symbol(taken).name, positive=True)


def survival_form(lifetime: Distribution, t: sp.Symbol) -> Math | None:
    """P(T > t) for t > 0, if it is short enough to read."""
    if _has_formulas(lifetime) and _is_short(value := lifetime.survival(t)):
        return math("#", value)
    return None


def number_form(value: sp.Expr) -> Math | None:
    """A closed form if it is short; and otherwise a decimal, or a short integral in symbols."""
    if value.is_number and not _is_neat(value):
        if not (rounded := decimal(value, 9)).is_finite:
            return math("#", rounded)
        return math("≈ #", approximately(value, exact=not value.has(sp.Float)))
    return math("#", value) if _is_short(value) else None


def document_of(thing: Displayed) -> Sequence[Block]:
    """What is typeset for a result. For a distribution, that adds the formulas that are at hand."""
    blocks = list(thing._document_())
    if not isinstance(thing, Distribution):
        return blocks
    t, name = time_in([thing]), function("T", name_of(thing))
    if (survival := survival_form(thing, t)) is None:
        return blocks
    blocks = [
        text("Let $#$ be the lifetime of #. For $# > 0$,", name, described(thing._origin_), t),
        Display(math("P(# > #) = #.", name, t, survival)),
    ]
    # Quadrature could keep a notebook waiting.
    if not (mean := thing.mean()).has(sp.Integral) and (form := number_form(mean)):
        relation = "" if mean.is_number and not _is_neat(mean) else "= "
        blocks.append(text(f"Its mean is $E(#) {relation}#$.", name, form))
    return blocks
