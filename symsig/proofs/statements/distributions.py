"""Claims about lifetimes under stated laws."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symsig._exact import Where
from symsig.errors import SymsigError, shown
from symsig.lifetimes.distribution import Distribution, distribution_from
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.origins import Assembled, Fixed, Origin, SciPyLaw, Standby, Used, parts, walk
from symsig.notation.blocks import text
from symsig.proofs.domain import Domain
from symsig.proofs.lives import NOT_BUILT_FROM_LAWS
from symsig.proofs.names import named
from symsig.proofs.orders import Order
from symsig.proofs.properties import CLASSES
from symsig.proofs.reductions.claim import Claim, Unreduced
from symsig.proofs.reductions.composite import Restated
from symsig.proofs.reductions.copulas import ForOneLaw
from symsig.proofs.reductions.distributions import DistributionClaim, component_laws
from symsig.proofs.reductions.one_law import OneLawClaim
from symsig.proofs.statements.constants import with_letters
from symsig.proofs.statements.copulas import for_every_law, with_exponential_law
from symsig.proofs.statements.formulas import UNDEFINED, relation_claim
from symsig.proofs.statements.parameters import domain_of
from symsig.proofs.statements.relations import Assumptions
from symsig.proofs.translation import NotElementary
from symsig.proofs.validity import is_proper
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.distributions import DistributionWording
from symsig.signatures.signature import Signature
from symsig.systems.system import System

_LARGE = 60
"""From this many identical components, a polynomial in p is much the quicker way."""


def prove_ageing(
    T: Distribution,
    property: str,
    *,
    where: Where | None = None,
    assuming: Assumptions | None = None,
) -> Verdict:
    """Prove or refute that a lifetime is in an ageing class.

    The claim is about all valid values of its symbols, and every law with a smooth, positive
    density in place of an undefined function.

    Parameters
    ----------
    property
        ``"IFR"`` or ``"DFR"`` (increasing or decreasing failure rate), ``"IFRA"`` (increasing
        failure rate average), ``"NBU"`` (new better than used), ``"NBUE"`` (the same, in
        expectation), ``"DMRL"`` (decreasing mean residual life), ``"ILR"`` (a log-concave density)
        or ``"DRHR"`` (decreasing reversed hazard rate).
    where, assuming
        As in ``prove_order``.

    References
    ----------
    Barlow and Proschan, Statistical Theory of Reliability and Life Testing (1981).

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> t = sp.Symbol("t", positive=True)
    >>> ss.prove_ageing(ss.k_out_of_n(2, 4).distribution(sp.exp(-t)), "IFR").holds
    True
    >>> pair = ss.parallel(2).distribution({1: sp.exp(-t), 2: sp.exp(-2*t)})
    >>> ss.prove_ageing(pair, "IFR").witness
    {t: 2}
    """
    name = named(property, CLASSES, "ageing class")
    if not isinstance(T, Distribution):
        raise SymsigError(
            f"prove_ageing takes a Distribution, such as system.distribution(law), not {shown(T)}. "
            "To ask what a system keeps of any components, use prove_preserves."
        )
    return verdict_on(name, [T._origin_], (name_of(T._origin_) or "",), where, assuming)


def name_of(origin: Origin) -> str | None:
    return origin.name if isinstance(origin, Assembled) else None


def verdict_on(
    name: str,
    origins: Sequence[Origin],
    labels: tuple[str, ...],
    where: Where | None,
    assuming: Assumptions | None,
) -> Verdict:
    """The verdict of the first claim that settles the matter; failing that, of the first."""
    domain, doubtful = domain_of(origins, where, assuming)
    stated = DistributionClaim(name, tuple(origins), labels, domain, (), doubtful)
    verdicts = []
    for claim in _claims(stated):
        verdicts.append(Verdict(claim))
        # A proof that needed enclosures has none with letters in place of its numbers.
        steps = verdicts[-1]._answer_.outcome.evidence.get("steps", [])
        is_algebraic = bool(steps) and all(step["rule"] != "split" for step in steps)
        if is_algebraic and claim == stated and (wider := with_letters(stated)):
            return plainer if (plainer := Verdict(wider)).holds else verdicts[-1]
        if verdicts[-1].holds is not None:
            return verdicts[-1]
    first = next(x for x in verdicts if not isinstance(x._answer_.claim, ForOneLaw))
    return first if _is_readable(stated) else Verdict(_unreduced(stated, NOT_BUILT_FROM_LAWS))


def _is_readable(stated: DistributionClaim) -> bool:
    return all(law.is_built_from_laws() for law in component_laws(*stated.origins))


def _claims(stated: DistributionClaim) -> Iterator[Claim]:
    """The claim in the forms that a proof can take, the most specific first."""
    nodes = [node for origin in stated.origins for node in walk(origin)]
    proper = all(map(is_proper, component_laws(*stated.origins)))
    if not proper or any(isinstance(node, Fixed) for node in nodes):
        reason = "A proof needs lifetimes that are seen to fall continuously from 1 to 0."
        yield _in_formulas(stated) if stated.name == "st" else _unreduced(stated, reason)
        return
    units = tuple(dict.fromkeys(unit for origin in stated.origins for unit in _units(origin)))
    opaque = tuple(unit for unit in units if not _is_elementary(stated, unit))
    if one_law := _one_law(stated, bool(opaque)):
        yield one_law
        return
    # What holds for every law is sooner proved so, but a witness is plainer for the law itself.
    yield from for_every_law(stated, refuting=False)
    if opaque:
        yield from for_every_law(stated, refuting=True)
    yield from _as_stated(stated, units, opaque)
    if _is_readable(stated):
        yield from with_exponential_law(stated)
    if not opaque:
        yield from for_every_law(stated, refuting=True)


def _as_stated(
    stated: DistributionClaim, units: tuple[Origin, ...], opaque: tuple[Origin, ...]
) -> Iterator[Claim]:
    specific = tuple(unit for unit in units if not _is_arbitrary(unit))
    for replaced in dict.fromkeys((opaque, specific)):
        claim = replace(stated, replaced=replaced)
        try:
            claim.lives  # noqa: B018 - made now, to learn whether they can be
        except NotElementary as error:
            yield _unreduced(stated, str(error))
            return
        yield claim
    if opaque and stated.name in ("st", "hr", "IFR", "DFR"):
        yield _in_formulas(stated)


def _units(origin: Origin) -> list[Origin]:
    """The parts of a lifetime that an arbitrary law could stand for."""
    if isinstance(origin, Assembled | Used):
        return [unit for part in parts(origin) for unit in _units(part)]
    return [origin]


def _is_arbitrary(unit: Origin) -> bool:
    return isinstance(unit, ComponentLaw) and isinstance(unit.survival, AppliedUndef)


def _is_elementary(stated: DistributionClaim, unit: Origin) -> bool:
    try:
        replace(stated, origins=(unit,) * len(stated.origins)).lives  # noqa: B018
    except NotElementary:
        return False
    return True


def _one_law(stated: DistributionClaim, opaque: bool) -> OneLawClaim | None:
    """Two systems of identical components, if a polynomial in p is the better way for them."""
    record = stated.record
    if not isinstance(record, Order) or record.law == "exponential":
        return None
    if stated.doubtful and stated.domain.symbols:  # Its witness might give no law.
        return None
    a, b = stated.origins
    if not (isinstance(a, Assembled) and isinstance(b, Assembled)) or a.copula or b.copula:
        return None
    laws = {*parts(a), *parts(b)}
    if not (isinstance(a.design, System | Signature) and isinstance(b.design, System | Signature)):
        return None
    (law, *others) = laws
    if others or not isinstance(law, ComponentLaw | SciPyLaw | Standby):
        return None
    arbitrary = any(x.survival.has(AppliedUndef) for x in component_laws(law))
    if not opaque and (arbitrary or a.design.order + b.design.order < _LARGE):
        return None
    return OneLawClaim(stated.name, a.design, b.design, stated.labels, stated.domain, None, law)


def _in_formulas(stated: DistributionClaim) -> Claim:
    """The claim as one inequality between the lifetimes' own formulas, if it is just that."""
    t = sp.Symbol(stated.scope.symbols[0].name, positive=True)
    scope = Domain((t, *stated.domain.symbols), stated.scope.box, stated.domain.conditions)
    lifetimes = list(map(distribution_from, stated.origins))
    exactly = not stated.doubtful
    try:
        if not _is_readable(stated):
            raise NotElementary(NOT_BUILT_FROM_LAWS)
        if stated.name == "st":
            left, right = (x.survival(t) for x in lifetimes)
            link = "The order compares the two survival functions."
        elif stated.name == "hr":
            right, left = (x.hazard(t).xreplace({sp.nan: UNDEFINED}) for x in lifetimes)
            (left, right), is_settled = _from_the_left(sp.Tuple(left, right), t)
            exactly = exactly and is_settled
            link = "The order says that the first has the larger hazard rate."
        else:
            if (hazard := lifetimes[0].hazard(t)).has(sp.Piecewise):
                raise NotElementary("The hazard rate has branches, between which it may jump.")
            left, right = sp.S.Zero, hazard.diff(t) * (1 if stated.name == "IFR" else -1)
            link = "The class is about the sign of the derivative of the hazard rate."
        if sp.Tuple(left, right).has(sp.Integral):
            raise NotElementary("A lifetime here has no closed form.")
        inner = relation_claim(left, "<=", right, scope)
    except SymsigError as error:
        return _unreduced(stated, str(error))
    words = DistributionWording(stated)
    return Restated(words.headline(), words.whole(), words.scope(), inner, text(link), exactly)


def _from_the_left(hazards: sp.Tuple, t: sp.Symbol) -> tuple[sp.Tuple, bool]:
    """Each corner takes its value from before it, and whether that could be done for all.

    One value of a hazard rate means nothing. Now a failure at a corner is one just before it too.
    """
    tests, is_settled = {}, True
    for test in (x for x in hazards.atoms(Relational) if x.has(t)):
        slope = (test.gts - test.lts).diff(t) if hasattr(test, "gts") else sp.S.Zero
        if slope.is_Rational and slope != 0:
            tests[test] = test.strict if slope > 0 else test.weak
        else:
            is_settled = False
    return hazards.xreplace(tests), is_settled


def _unreduced(stated: DistributionClaim, reason: str) -> Unreduced:
    words = DistributionWording(stated)
    return Unreduced(words.headline(), words.whole(), reason, words.scope())
