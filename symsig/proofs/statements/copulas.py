"""The form that a claim about systems of like components takes under each kind of copula."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from symsig._exact import NotRational
from symsig.lifetimes.copulas import copula_from
from symsig.lifetimes.inputs import as_law
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.origins import Assembled, Origin, parts, with_laws
from symsig.lifetimes.powers import substituted
from symsig.notation.blocks import text
from symsig.proofs.orders import ORDERS, Order
from symsig.proofs.reductions.claim import Claim, Unreduced
from symsig.proofs.reductions.composite import Restated
from symsig.proofs.reductions.copulas import CopulaClaim, ExchangeableClaim, ForOneLaw
from symsig.proofs.reductions.distributions import DistributionClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.translation import NotElementary
from symsig.proofs.wording.distributions import DistributionWording
from symsig.proofs.wording.lifetimes import LifetimeWording
from symsig.signatures.signature import Signature
from symsig.systems.system import System

_T = sp.Symbol("t", positive=True)


def lifetime_claim(claim: LifetimeClaim) -> Claim:
    """The claim as it is if its distortion functions are rational, and otherwise another form."""
    if claim.copula is None:
        return claim
    model = claim.copula._model_
    for design in (claim.a, claim.b):
        model.require(design.order)
    fields = claim.order, claim.a, claim.b, claim.labels, claim.domain, claim.copula
    try:
        if model.kind != "exchangeable":
            claim.sides  # noqa: B018 - computed now, to learn whether they are rational
            return claim
    except NotRational:
        pass
    try:
        if ORDERS[claim.order].law == "exponential":
            raise NotElementary("Under this copula the distortion functions are not polynomials.")
        if model.kind == "exchangeable":
            return ExchangeableClaim(*fields)
        joined = CopulaClaim(*fields)
        joined.lives  # noqa: B018 - made now, to learn whether they can be
    except NotElementary as error:
        words = LifetimeWording(claim)
        return Unreduced(words.headline(), words.statement(), str(error), words.scope())
    return joined


def for_every_law(stated: DistributionClaim, refuting: bool) -> Iterator[Claim]:
    """Claims about bare systems that imply this one, if it has one law and one copula.

    With ``refuting``, only one that is equivalent to it.
    """
    record, a, b = stated.record, stated.origins[0], stated.origins[-1]
    if not (isinstance(record, Order) and isinstance(a, Assembled) and isinstance(b, Assembled)):
        return
    law, *others = {*parts(a), *parts(b)}
    if others or a.copula is None or a.copula != b.copula or stated.doubtful:
        return
    if not (isinstance(a.design, System | Signature) and isinstance(b.design, System | Signature)):
        return
    words, is_free = DistributionWording(stated), record.law != "exponential"
    said = words.headline(), words.whole(), words.scope()
    implying = [x for x in record.follows_from if x in ORDERS and not refuting]
    for order in [record.name] if is_free else implying[:1]:
        copula = copula_from(a.copula)
        bare = LifetimeClaim(order, a.design, b.design, stated.labels, stated.domain, copula)
        link = text(
            "All components have one law, and which it is does not affect this order."
            if is_free
            else f"The order {order} implies {record.name}, and does not depend on the one law."
        )
        if not isinstance(inner := lifetime_claim(bare), Unreduced):
            yield ForOneLaw(*said, inner, link, refuting, law)


def with_exponential_law(stated: DistributionClaim) -> Iterator[Claim]:
    """If all the laws are functions of one, and the order does not depend on which that is."""
    record = stated.record
    nodes = [node for origin in stated.origins for node in _assembled(origin)]
    units = list(dict.fromkeys(node for node in nodes if not isinstance(node, Assembled)))
    if not isinstance(record, Order) or record.law == "exponential" or stated.doubtful:
        return
    formulas = [x.survival for x in units if isinstance(x, ComponentLaw)]
    calls = sp.Tuple(*formulas).atoms(AppliedUndef)
    if len(units) == 1 and any(isinstance(x, Assembled) and x.copula for x in nodes):
        laws = [sp.exp(-_T)]
    elif len(formulas) == len(units) and len(calls) == 1 and (call := calls.pop()).args == (TIME,):
        laws = [substituted(formula, {call: sp.exp(-_T)}) for formula in formulas]
    else:
        return
    if sp.Tuple(*laws).has(TIME) or laws == [substituted(x, {TIME: _T}) for x in formulas]:
        return
    new: dict[Origin, Origin] = {
        unit: as_law(law, _T) for unit, law in zip(units, laws, strict=True)
    }
    inner = replace(stated, origins=tuple(with_laws(origin, new) for origin in stated.origins))
    try:
        inner.lives  # noqa: B018 - made now, to learn whether they can be
    except NotElementary:
        return
    words = DistributionWording(stated)
    link = text(
        "No change of the time scale affects this order, so the one law on which all depends may "
        "be taken as exponential."
    )
    yield Restated(words.headline(), words.whole(), words.scope(), inner, link, False)


def _assembled(origin: Origin) -> Iterator[Origin]:
    """The systems in a lifetime, and what they are made of."""
    yield origin
    for part in parts(origin) if isinstance(origin, Assembled) else ():
        yield from _assembled(part)
