"""Claims that a system keeps a property of its components."""

from __future__ import annotations

import sympy as sp

from symsig.proofs.names import named
from symsig.proofs.properties import KEPT_CLASSES, PRESERVED
from symsig.proofs.reductions.distributions import KeptClassClaim
from symsig.proofs.reductions.preservation import PreservationClaim
from symsig.proofs.statements.parameters import valid_domain
from symsig.proofs.verdict import Verdict
from symsig.systems.mixtures import SystemLike, as_design, as_signature


def prove_preserves(system: SystemLike, property: str) -> Verdict:
    """Prove or refute that a system of identical, independent components keeps a property.

    Parameters
    ----------
    property
        ``"IFR"`` or ``"DFR"``: the system's failure rate increases, or decreases, whenever
        its components' does. ``"hr"`` or ``"rh"``: two component laws in that order give
        two system lifetimes in that order. ``"IFRA"`` or ``"NBU"``: the system is in that class
        whenever its components are. Every coherent system is, but not every mixed one.

    Notes
    -----
    IFR and hr are kept exactly when p h'(p) / h(p) decreases in p, and DFR when it increases.
    The rh order is kept exactly when (1 - p) h'(p) / (1 - h(p)) increases in p.

    References
    ----------
    Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), (25) and Theorem 6.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.prove_preserves(ss.k_out_of_n(2, 3), "IFR").holds
    True
    >>> ss.prove_preserves("a | (b & c)", "IFR").holds
    False
    """
    design, name = as_design(system), named(property, [*PRESERVED, *KEPT_CLASSES], "property")
    domain = valid_domain([as_signature(design)], None, None)
    if name in PRESERVED:
        return Verdict(PreservationClaim(name, design, domain))
    origin = design.distribution(sp.exp(-sp.Symbol("t", positive=True)))._origin_
    return Verdict(KeptClassClaim(name, (origin,), (design.name or "",), domain))
