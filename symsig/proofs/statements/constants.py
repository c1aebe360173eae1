"""Fitted Weibull laws, restated with a letter for each awkward number, for a proof that reads."""

from __future__ import annotations

from dataclasses import replace
from itertools import count, pairwise

import sympy as sp
from flint import arb, ctx, fmpq

from symsig.lifetimes.balls import Compiled
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.origins import Origin, with_laws
from symsig.lifetimes.powers import power
from symsig.notation.blocks import series_of, text
from symsig.proofs.domain import Condition, Domain
from symsig.proofs.reductions.composite import Restated
from symsig.proofs.reductions.distributions import DistributionClaim, component_laws
from symsig.proofs.wording.distributions import DistributionWording
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.roots import UNIT, Range


def with_letters(stated: DistributionClaim) -> Restated | None:
    """A wider claim, which keeps only how the rates, and the shapes, compare in size."""
    laws = component_laws(*stated.origins)
    forms = [form for law in laws if law.is_numeric and (form := law.weibull()) is not None]
    if len(forms) < len(laws) or not all(x.is_Rational for form in forms for x in form):
        return None
    values = [form.rate * power(form.scale, -form.shape) for form in forms]
    awkward = [form.shape for form in forms if form.shape.q > 4]
    if not awkward and all(rate.is_Rational for rate in values):
        return None
    rates, shapes = _named(values, "lambda", stated.domain), _named(awkward, "k", stated.domain)
    ranges = dict(zip(stated.domain.symbols, stated.domain.box, strict=True))
    ranges |= dict.fromkeys(rates.values(), POSITIVE)
    ranges |= {k: Range(fmpq(1), None) if shape > 1 else UNIT for shape, k in shapes.items()}
    order: list[Condition] = [
        (letters[b] - letters[a], ">")
        for letters in (rates, shapes)
        for a, b in pairwise(letters)
        if _ball(b) > _ball(a)
    ]
    general: dict[Origin, Origin] = {
        law: ComponentLaw(sp.exp(-rates[rate] * power(TIME, shapes.get(form.shape, form.shape))))
        for law, form, rate in zip(laws, forms, values, strict=True)
    }
    inner = replace(
        stated,
        origins=tuple(with_laws(origin, general) for origin in stated.origins),
        domain=Domain.of(ranges, [*stated.domain.conditions, *order]),
    )
    said = (text("$# = #$", x, value) for value, x in (*rates.items(), *shapes.items()))
    link = text("Write #. The exact values do not matter.", series_of(said))
    words = DistributionWording(stated)
    return Restated(words.headline(), words.whole(), words.scope(), inner, link, False)


def _ball(value: sp.Expr) -> arb:
    """An enclosure, since the order of two values becomes an assumption of the certificate."""
    with ctx.workprec(192):
        return Compiled(value).ball()


def _named(values: list[sp.Expr], stem: str, domain: Domain) -> dict[sp.Expr, sp.Symbol]:
    """A letter for each value, the smallest first."""
    distinct = sorted(dict.fromkeys(values), key=lambda x: _ball(x).mid())
    names = (f"{stem}_{i}" if distinct[1:] else stem for i in count(1))
    return {x: sp.Symbol(domain.unused(next(names)).name, positive=True) for x in distinct}
