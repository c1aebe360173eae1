"""Orders between two families of signatures, for all values of their integer parameters."""

from __future__ import annotations

import sympy as sp

from symsig._exact import NotRational, in_order
from symsig.errors import SymsigError, shown
from symsig.notation.labels import subscripts
from symsig.proofs.names import named
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.families import FamilyClaim
from symsig.proofs.reductions.hypergeometric import linear
from symsig.proofs.statements.relations import Assumptions, conditions_of
from symsig.proofs.verdict import Verdict
from symsig.signatures.family import Family, family_from


def prove_family(
    a: Family, b: Family, order: str = "lr", *, assuming: Assumptions | None = None
) -> Verdict:
    """Prove or refute that ``a`` is below ``b``, as signatures, for all integer parameters.

    The lifetimes are then in the same order. A proof needs hypergeometric terms (products of
    binomials, factorials, powers and polynomials) and one order of system, and always goes
    through the likelihood ratio order, which implies the others. Failing that, instances are
    tried by increasing order of system; if none fails, the claim is undecided.

    That the closed forms sum to 1 is a premise, checked only on the smallest instances.

    Parameters
    ----------
    order
        ``"st"``, ``"hr"``, ``"rh"`` or ``"lr"``.
    assuming
        Linear constraints on the parameters: one, a list, or several joined by ``&``.

    Examples
    --------
    Theorem 9 of Kochar, Mukerjee and Samaniego (1999), from their Theorems 7 and 8:

    >>> import symsig as ss
    >>> from sympy import binomial as C, symbols
    >>> n, k, r = symbols("n k r")
    >>> common = C(n - 1, k - 1) / C(2*n - 1, 2*k - 2 - r)
    >>> a, b = (ss.Family(common * own, (r, 0, k - 1), order=2*n, position=2*n - 2*k + 2 + r)
    ...         for own in (C(n, k - 1 - r), C(k - 1, r) * 2**r))
    >>> ss.prove_family(a, b, "lr", assuming=[k >= 1, k <= n]).holds
    True
    >>> ss.prove_family(b, a, "lr", assuming=[k >= 1, k <= n]).witness
    {k: 2, n: 2}
    """
    named(order, [x.name for x in ORDERS.values() if x.passes_to_lifetimes], "order of families")
    for family in (a, b):
        if not isinstance(family, Family):
            raise SymsigError(f"prove_family takes two Family objects, not {shown(family)}.")
    conditions = conditions_of(assuming)
    own = {*a._model_.parameters(), *b._model_.parameters()}
    parameters = in_order(own.union(*(g.free_symbols for g, _ in conditions)))
    if {x.name for x in parameters} & {a._model_.index.name, b._model_.index.name}:
        raise SymsigError("The index of a family may be neither constrained nor a parameter.")
    constraints = []
    for g, relation in conditions:
        whole = sp.expand(g * sp.denom(sp.together(g))) if g.is_polynomial() else g
        constraints += {">=": [whole], ">": [whole - 1], "=": [whole, -whole]}[relation]
    for x in parameters:  # SymPy has already turned k >= 1 into True for a positive integer k.
        signed = x.is_nonnegative or x.is_nonpositive
        special = (x.is_even, x.is_odd, x.is_prime, x.is_composite, x.is_integer is False)
        if any(special) or (x.is_zero is False and not signed):
            raise SymsigError(
                f"The parameter {x} may be declared an integer, and of one sign, but no more. "
                "For an even order, write 2*m."
            )
        if signed:
            constraints.append((x if x.is_nonnegative else -x) - int(x.is_zero is False))
    try:
        for g in constraints:
            linear(g, parameters)
    except NotRational as error:
        raise SymsigError(f"A constraint on a family must be linear. {error}") from None
    labels = subscripts([a._model_.name, b._model_.name])
    unique = tuple(dict.fromkeys(constraints))
    return Verdict(
        FamilyClaim(
            order, a, family_from(b._model_.indexed_as(a._model_)), labels, parameters, unique
        )
    )
