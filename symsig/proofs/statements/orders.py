"""Claims that one system is below another."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symsig._exact import NotRational
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.notation.labels import subscripts
from symsig.proofs.orders import order_named
from symsig.proofs.reductions.claim import Claim, Unreduced
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.reductions.structures import StructureClaim
from symsig.proofs.reductions.tables import typed_claim
from symsig.proofs.statements.parameters import valid_domain
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.lifetimes import LifetimeWording
from symsig.signatures.family import Family
from symsig.signatures.survival import SurvivalSignature
from symsig.systems.mixtures import SystemLike, as_design, as_signature, as_system


def prove_order(
    a: SystemLike | SurvivalSignature,
    b: SystemLike | SurvivalSignature,
    order: str = "st",
    of: str = "lifetime",
    *,
    copula: Copula | None = None,
    where: Mapping[sp.Symbol, sp.Interval] | None = None,
) -> Verdict:
    """Prove or refute that ``a`` is below ``b``, that is, the less reliable.

    Parameters
    ----------
    a, b
        Systems, signatures or plain sequences, of any sizes. A claim about signatures
        with parameters is about all their valid values. Two survival signatures may be
        compared too, in the order ``"st"``.
    order
        ``"st"`` (usual stochastic), ``"hr"`` (hazard rate), ``"rh"`` (reversed hazard rate),
        ``"lr"`` (likelihood ratio) or ``"sp"`` (stochastic precedence). For lifetimes also
        ``"mrl"`` (mean residual life, with exponential components), and ``"ageing-hr"`` and
        ``"ageing-rh"`` (``a`` ages faster in hazard rate, or in reversed hazard rate).
    of
        ``"lifetime"``: for every continuous law of identical components. ``"signature"``: as
        distributions, at the larger order. ``"structure"``: in every state of the components.
    copula
        The survival copula of each system's components; without it they are independent.
    where
        An ``Interval`` to which a parameter is restricted.

    References
    ----------
    Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), Theorems 3 to 5.

    Examples
    --------
    >>> import symsig as ss
    >>> a, b = ss.System("x1 & (x2 | x3)"), ss.System("x1 & (x2 | x3 | x4)")
    >>> ss.prove_order(a, b, "hr")
    <Verdict: proved: T_1 <=_hr T_2 for i.i.d. continuous components>
    >>> ss.prove_order(a, b, "lr").witness
    symsig/proofs/statements/orders.py ss.prove_order(a, b, "hr") ->
    <Verdict: proved: T_1 <=_hr T_2 for i.i.d. continuous components>
    <BLANKLINE>
    {p: 7/8}
    """
    return Verdict(order_claim(a, b, order, of, copula, where))


def order_claim(
    a: SystemLike | SurvivalSignature,
    b: SystemLike | SurvivalSignature,
    order: str,
    of: str,
    copula: Copula | None = None,
    where: object = None,
    labels: tuple[str, ...] | None = None,
) -> Claim:
    record = order_named(order, of)
    if copula is not None and of != "lifetime":
        raise SymsigError(f"A {of} does not depend on a copula; only lifetimes do.")
    if isinstance(a, Family) or isinstance(b, Family):
        raise SymsigError("To compare families for all their parameters, use prove_family.")
    if isinstance(a, SurvivalSignature) or isinstance(b, SurvivalSignature):
        if copula is not None or where:
            raise SymsigError("Survival signatures are compared without copula= and where=.")
        return typed_claim(
            a, b, order, of, labels or subscripts([getattr(x, "name", None) for x in (a, b)])
        )
    a, b = as_design(a), as_design(b)
    labels = labels or subscripts([a.name, b.name])
    if of == "structure":
        if where:
            raise SymsigError("Structure functions have no parameters for where to restrict.")
        return StructureClaim(as_system(a), as_system(b), labels)
    copula = None if copula is None else as_copula(copula)
    signatures = as_signature(a), as_signature(b)
    domain = valid_domain(signatures, copula, where)
    if of == "signature":
        return SignatureClaim(order, *signatures, labels, domain)
    claim = LifetimeClaim(order, a, b, labels, domain, copula)
    try:
        claim.sides  # noqa: B018 - computed now, to learn whether they are rational
    except NotRational:
        kind = "polynomials" if record.integral else "rational functions"
        reason = f"Under this copula the distortion functions are not {kind}, as a proof needs."
        words = LifetimeWording(claim)
        return Unreduced(words.headline(), words.statement(), reason)
    return claim
