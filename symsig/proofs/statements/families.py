"""Claims about families, for all values of their integer parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from symsig._exact import NotRational, in_order
from symsig.errors import SymsigError
from symsig.notation.labels import subscripts
from symsig.proofs.names import named
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.families import FamilyClaim, Subject
from symsig.proofs.reductions.hypergeometric import linear
from symsig.proofs.statements.relations import Assumptions, conditions_of
from symsig.proofs.verdict import Verdict
from symsig.signatures.family import Family
from symsig.signatures.family_models import ClosedForm, FamilyModel, declared_sign
from symsig.signs.integers.polyhedra import Polyhedron
from symsig.signs.polynomials import ring
from symsig.systems.mixtures import SystemLike, as_design, as_signature


def prove_family(
    a: Family | SystemLike,
    b: Family | SystemLike,
    order: str = "lr",
    *,
    assuming: Assumptions | None = None,
) -> Verdict:
    """Prove or refute that ``a`` is below ``b``, for all integer parameters.

    Two closed forms are compared as signatures, at the larger order, and their lifetimes are then
    in the same order. Any other claim is about the lifetimes, for every continuous law of
    independent, identical components. One side may be a fixed system or signature.

    A false claim is refuted at its smallest instance. If no rule gives a proof and no instance
    that is tried fails, the claim is undecided. That a closed form sums to 1 is proved where
    Gosper's or Zeilberger's method can, and is otherwise a premise that every printed form shows.

    Parameters
    ----------
    order
        ``"st"``, ``"hr"``, ``"rh"`` or ``"lr"``.
    assuming
        Linear constraints on the parameters: one, a list, or several joined by ``&``. Those that
        a standard family needs, such as 1 <= k <= n, come with it.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> k, n = sp.symbols("k n", integer=True, positive=True)
    >>> ss.prove_family(ss.k_out_of_n(k, n), ss.k_out_of_n(k, n + 1), "lr").holds
    True
    >>> ss.prove_family(ss.k_out_of_n(2*k, 2*n), ss.k_out_of_n(k, n), "st").witness
    {k: 1, n: 2}

    Theorem 9 of Kochar, Mukerjee and Samaniego (1999):

    >>> vote = ss.k_out_of_n(k, n)
    >>> ss.prove_family(vote.with_redundancy("system"), vote.with_redundancy("component")).holds
    True
    """
    named(order, [x.name for x in ORDERS.values() if x.passes_to_lifetimes], "order of families")
    if not (isinstance(a, Family) or isinstance(b, Family)):
        raise SymsigError(
            "prove_family needs a Family, such as series(n) for a symbol n that is declared "
            "integer=True, positive=True. To compare two systems, use prove_order."
        )
    return family_verdict(order, [_subject(a), _subject(b)], assuming)


def _subject(value: Family | SystemLike) -> Subject:
    if isinstance(value, Family):
        return value
    design = as_design(value)
    if not all(x.is_Rational for x in as_signature(design)):
        raise SymsigError("A signature that is compared with a family must have rational entries.")
    return design


def family_verdict(name: str, subjects: Sequence[Subject], assuming: Assumptions | None) -> Verdict:
    """That two subjects are in an order, or that one preserves a property."""
    models = [x._model_ for x in subjects if isinstance(x, Family)]
    conditions = conditions_of(assuming)
    own = {x for model in models for x in model.parameters()}
    parameters = in_order(own.union(*(g.free_symbols for g, _ in conditions)))
    indices = {x.index.name for x in models if isinstance(x, ClosedForm)}
    if indices & {x.name for x in parameters}:
        raise SymsigError("The index of a family may be neither constrained nor a parameter.")
    stated = []
    for g, relation in conditions:
        whole = sp.expand(g * sp.denom(sp.together(g))) if g.is_polynomial() else g
        stated += {">=": [whole], ">": [whole - 1], "=": [whole, -whole]}[relation]
    try:
        constraints = _with_needed(stated, _needed(models, parameters), parameters)
    except NotRational as error:
        raise SymsigError(f"A constraint on a family must be linear. {error}") from None
    labels = subscripts([x._model_.name if isinstance(x, Family) else x.name for x in subjects])
    second = subjects[1] if len(subjects) > 1 else None
    claim = FamilyClaim(name, subjects[0], second, labels, parameters, constraints)
    outcome = claim.settle()
    return Verdict(replace(claim, conditional=False) if outcome.holds is False else claim, outcome)


def _needed(models: Sequence[FamilyModel], parameters: Sequence[sp.Symbol]) -> list[sp.Expr]:
    """The constraints that come with the symbols and the families."""
    needed = []
    for x in parameters:  # SymPy has already turned k >= 1 into True for a positive integer k.
        special = (x.is_even, x.is_odd, x.is_prime, x.is_composite, x.is_integer is False)
        if any(special) or (x.is_zero is False and not declared_sign(x)):
            raise SymsigError(
                f"The parameter {x} may be declared an integer, and of one sign, but no more. "
                "For an even order, write 2*m."
            )
        needed += declared_sign(x)
    # Where the declared signs are enough, a condition need not even be linear.
    conditions = (sp.expand(g) for model in models for g in model.conditions())
    return needed + [g for g in conditions if not g.is_nonnegative]


def _with_needed(
    stated: Sequence[sp.Expr], needed: Sequence[sp.Expr], parameters: Sequence[sp.Symbol]
) -> tuple[sp.Expr, ...]:
    """All the stated constraints, and those that are needed and do not follow from the rest."""
    symbols = (*parameters, sp.Dummy())
    forms = {g: linear(g, symbols) for g in (*needed, *stated)}
    everywhere = Polyhedron(ring(len(symbols)))
    kept = list(dict.fromkeys([*(g for g in needed if g not in stated), *stated]))
    for g in dict.fromkeys(needed):
        rest = [other for other in kept if other != g]
        if g not in stated and everywhere.assuming(*map(forms.get, rest)).implies(*forms.values()):
            kept = rest
    return tuple(kept)
