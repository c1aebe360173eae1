"""Claims that one system is below another."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from symsig._exact import NotRational
from symsig.errors import SymsigError, choose
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.proofs import lifetime_orders, signature_orders
from symsig.proofs.claims import Claim, Unreduced, subscripts
from symsig.proofs.lifetime_orders import LifetimeClaim
from symsig.proofs.parameters import valid_domain
from symsig.proofs.signature_orders import SignatureClaim
from symsig.proofs.structures import StructureClaim
from symsig.proofs.typed_orders import typed_claim
from symsig.proofs.verdict import Verdict
from symsig.signatures.family import Family
from symsig.signatures.survival import SurvivalSignature
from symsig.systems.mixtures import as_design, as_signature, as_system

ORDERS = {
    "lifetime": tuple(lifetime_orders.ORDERS),
    "signature": signature_orders.ORDERS,
    "structure": ("st",),
}


def prove_order(
    a: Any,
    b: Any,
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
    <Verdict: proved: T_1 <=_hr T_2>
    >>> ss.prove_order(a, b, "lr").witness
    {p: 7/8}
    """
    return Verdict(order_claim(a, b, order, of, copula, where))


def order_claim(
    a: Any,
    b: Any,
    order: str,
    of: str,
    copula: Any = None,
    where: Any = None,
    labels: tuple[str, ...] | None = None,
) -> Claim:
    choose(of, ORDERS, "value of of=")
    choose(order, ORDERS[of], f"order of {of}s")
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
        kind = "polynomials" if order in ("sp", "mrl") else "rational functions"
        reason = f"Under this copula the distortion functions are not {kind}, as a proof needs."
        return Unreduced(claim.headline(), claim.statement(), reason)
    return claim
