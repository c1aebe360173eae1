"""Claims that one system is below another."""

from __future__ import annotations

from typing import TypeAlias

import sympy as sp

from symsig._exact import Where
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.lifetimes.distribution import Distribution
from symsig.notation.labels import subscripts
from symsig.proofs.orders import order_named
from symsig.proofs.reductions.claim import Claim, Outcome, Unreduced
from symsig.proofs.reductions.copulas import CopulaClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.reductions.structures import StructureClaim
from symsig.proofs.reductions.tables import shared_types, typed_claim
from symsig.proofs.statements.copulas import lifetime_claim
from symsig.proofs.statements.distributions import name_of, verdict_on
from symsig.proofs.statements.parameters import valid_domain
from symsig.proofs.statements.relations import Assumptions
from symsig.proofs.verdict import Verdict
from symsig.signatures.family import Family
from symsig.signatures.signature import Signature
from symsig.signatures.survival import SurvivalSignature
from symsig.systems.mixtures import SystemLike, as_design, as_signature, as_system
from symsig.systems.system import System

Comparable: TypeAlias = SystemLike | SurvivalSignature | Distribution
"""What an order compares."""
Side: TypeAlias = System | Signature | SurvivalSignature | Distribution

_T = sp.Symbol("t", positive=True)


def prove_order(
    a: Comparable,
    b: Comparable,
    order: str = "st",
    of: str = "lifetime",
    *,
    copula: Copula | None = None,
    where: Where | None = None,
    assuming: Assumptions | None = None,
) -> Verdict:
    """Prove or refute that ``a`` is below ``b``, that is, the less reliable.

    Parameters
    ----------
    a, b
        Two systems, signatures or plain sequences, of any sizes: the claim is then about every
        continuous law of identical components. Or two survival signatures: it is about every law
        for each type. Or two distributions: it is about their laws, with every law in place of
        an undefined function. It is always about all valid values of any symbols.
    order
        ``"st"`` (usual stochastic), ``"hr"`` (hazard rate), ``"rh"`` (reversed hazard rate),
        ``"lr"`` (likelihood ratio) or ``"sp"`` (stochastic precedence). For lifetimes also
        ``"ageing-hr"`` and ``"ageing-rh"`` (``a`` ages faster in hazard rate, or in reversed
        hazard rate), ``"mrl"`` (mean residual life), ``"mit"`` (mean inactivity time), ``"icx"``
        (increasing convex) and ``"disp"`` (dispersive). The last four depend on the law, so for
        bare systems they are about exponential components.
    of
        ``"lifetime"``; ``"signature"``, as distributions at the larger order; or ``"structure"``,
        in every state of the components.
    copula
        The survival copula of each system's components; without it they are independent.
        A symbolic parameter stands for all its values, and ``Copula.exchangeable()`` for every
        symmetric copula.
    where
        An ``Interval`` to which a parameter is restricted.
    assuming
        Polynomial relations between the parameters, as in ``prove``.

    References
    ----------
    Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), Theorems 3 to 5.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> a, b = ss.System("x1 & (x2 | x3)"), ss.System("x1 & (x2 | x3 | x4)")
    >>> ss.prove_order(a, b, "hr")
    <Verdict: proved: T_1 <=_hr T_2 for i.i.d. continuous components>
    >>> ss.prove_order(a, b, "lr").witness
    {p: 5/6}
    >>> t = sp.Symbol("t", positive=True)
    >>> alike = ss.parallel(2).distribution(sp.exp(-2*t))
    >>> spread = ss.parallel(2).distribution({1: sp.exp(-t), 2: sp.exp(-3*t)})
    >>> ss.prove_order(alike, spread, "hr").holds
    True
    """
    first, second = as_sides(a, b)
    labels = labels_of(first, second)
    return order_verdict(first, second, order, of, labels, copula, where, assuming)


def as_sides(a: Comparable, b: Comparable) -> tuple[Side, Side]:
    if isinstance(a, Family) or isinstance(b, Family):
        raise SymsigError("To compare families for all their parameters, use prove_family.")
    if isinstance(a, Distribution) and isinstance(b, Distribution):
        return a, b
    if isinstance(a, Distribution) or isinstance(b, Distribution):
        raise SymsigError(
            "A distribution can be compared only with another. Give a system its law with "
            "system.distribution(law); for one component, use series(1).distribution(law)."
        )
    if isinstance(a, SurvivalSignature) and isinstance(b, SurvivalSignature):
        return a, b
    if isinstance(a, SurvivalSignature) or isinstance(b, SurvivalSignature):
        raise SymsigError("A survival signature can be compared only with another.")
    return as_design(a), as_design(b)


def labels_of(*sides: Side) -> tuple[str, ...]:
    names = [name_of(x._origin_) if isinstance(x, Distribution) else x.name for x in sides]
    return subscripts(names)


def order_verdict(
    a: Side,
    b: Side,
    order: str,
    of: str,
    labels: tuple[str, ...],
    copula: Copula | None = None,
    where: Where | None = None,
    assuming: Assumptions | None = None,
) -> Verdict:
    """For two sides of one kind."""
    record = order_named(order, of)
    if copula is not None and of != "lifetime":
        raise SymsigError(f"A {of} does not depend on a copula; only lifetimes do.")
    if isinstance(a, System | Signature) and isinstance(b, System | Signature):
        if record.formula is not None:
            claim = system_claim(a, b, order, of, labels, copula, where, assuming)
            if record.law != "exponential" or not isinstance(claim, Unreduced):
                return _settled(claim)
        a, b = (x.distribution(sp.exp(-_T), copula=copula) for x in (a, b))
    elif isinstance(a, SurvivalSignature) and isinstance(b, SurvivalSignature):
        if copula is not None or where or assuming is not None:
            raise SymsigError(
                "Survival signatures are compared without copula=, where= and assuming=."
            )
        if order == "st" or of != "lifetime":
            return Verdict(typed_claim(a, b, order, of, labels))
        laws = {name: sp.Function(f"Fbar{i}")(_T) for i, name in enumerate(shared_types(a, b), 1)}
        a, b = (x.distribution({name: laws[str(name)] for name in x.types}) for x in (a, b))
    elif copula is not None or of != "lifetime":
        raise SymsigError(
            "Two distributions are compared as they are, without copula= and of=. A copula goes in "
            "system.distribution(law, copula=...)."
        )
    assert isinstance(a, Distribution) and isinstance(b, Distribution)
    return verdict_on(order, [a._origin_, b._origin_], labels, where, assuming)


def system_claim(
    a: System | Signature,
    b: System | Signature,
    order: str,
    of: str,
    labels: tuple[str, ...],
    copula: Copula | None = None,
    where: Where | None = None,
    assuming: Assumptions | None = None,
) -> Claim:
    """For an order that comes to a polynomial in p."""
    if of == "structure":
        if where or assuming is not None:
            raise SymsigError("Structure functions have no parameters for where to restrict.")
        return StructureClaim(as_system(a), as_system(b), labels)
    copula = None if copula is None else as_copula(copula)
    signatures = as_signature(a), as_signature(b)
    domain = valid_domain(signatures, copula, where, assuming)
    if of == "signature":
        return SignatureClaim(order, *signatures, labels, domain, (a, b))
    return lifetime_claim(LifetimeClaim(order, a, b, labels, domain, copula))


def _settled(claim: Claim) -> Verdict:
    """Where the polynomial for a symbolic parameter is too hard, a general theorem may do."""
    verdict = Verdict(claim)
    if verdict.holds is None and isinstance(claim, LifetimeClaim) and claim.copula is not None:
        other = CopulaClaim(claim.order, claim.a, claim.b, claim.labels, claim.domain, claim.copula)
        if claim.order != "mrl" and (evidence := other.in_general()):
            return Verdict(other, Outcome(True, evidence))
    return verdict
