"""Claims that a system keeps a property of its components."""

from __future__ import annotations

from symsig.proofs.names import named
from symsig.proofs.properties import KEPT_CLASSES, PRESERVED
from symsig.proofs.reductions.distributions import kept_class_claim
from symsig.proofs.reductions.preservation import PreservationClaim
from symsig.proofs.statements.families import family_verdict
from symsig.proofs.statements.parameters import valid_domain
from symsig.proofs.statements.relations import Assumptions
from symsig.proofs.verdict import Verdict
from symsig.signatures.family import Family
from symsig.systems.mixtures import SystemLike, as_design, as_signature


def prove_preserves(
    system: SystemLike | Family, property: str, *, assuming: Assumptions | None = None
) -> Verdict:
    """Prove or refute that a system of identical, independent components keeps a property.

    Parameters
    ----------
    system
        A system or a signature; or a ``Family``, for all its members.
    property
        ``"IFR"`` or ``"DFR"``: the system's failure rate increases, or decreases, whenever
        its components' does. ``"hr"`` or ``"rh"``: two component laws in that order give
        two system lifetimes in that order. ``"IFRA"`` or ``"NBU"``: the system is in that class
        whenever its components are. Every coherent system is, but not every mixed one.
    assuming
        Relations between the parameters. For a family they are linear, as in ``prove_family``.

    Notes
    -----
    IFR and hr are kept exactly when p h'(p) / h(p) decreases in p, and DFR when it increases.
    The rh order is kept exactly when (1 - p) h'(p) / (1 - h(p)) increases in p.

    References
    ----------
    Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), (25) and Theorem 6.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> ss.prove_preserves(ss.k_out_of_n(2, 3), "IFR").holds
    True
    >>> ss.prove_preserves("a | (b & c)", "IFR").holds
    False
    >>> k, n = sp.symbols("k n", integer=True, positive=True)
    >>> ss.prove_preserves(ss.k_out_of_n(k, n), "IFR").holds
    True
    """
    name = named(property, [*PRESERVED, *KEPT_CLASSES], "property")
    if isinstance(system, Family):
        return family_verdict(name, [system], assuming)
    design = as_design(system)
    domain = valid_domain([as_signature(design)], None, None, assuming)
    if name in PRESERVED:
        return Verdict(PreservationClaim(name, design, domain))
    return Verdict(kept_class_claim(name, design, domain))
