"""Relations between expressions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import TypeAlias, TypeGuard

import sympy as sp

from symsig._exact import Number, exact, in_order, listed, refuse_rounded, to_ranges
from symsig.errors import SymsigError, choose, shown
from symsig.notation import algebra
from symsig.notation.plain import plain
from symsig.proofs.domain import Condition, Domain, declared_range, overlap
from symsig.proofs.reductions.relations import SettledOnSight
from symsig.proofs.statements.formulas import UNDEFINED, relation_claim, timelike
from symsig.proofs.statements.integers import integer_claim, is_count, whole_domain
from symsig.proofs.translation import NotElementary
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.relations import ON_SIGHT
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.roots import UNIT

_RELATIONS = {"<": "<", "<=": "<=", "==": "=", ">=": ">=", ">": ">"}

Triple: TypeAlias = tuple[Number, str, Number]
Relation: TypeAlias = sp.Basic | Triple
"""A SymPy relation, or a triple such as ``(a, "<=", b)``, which SymPy cannot settle on sight."""
Assumptions: TypeAlias = Relation | Iterable[Relation]
"""One relation, a list of them, or several joined by ``&``."""


def prove(
    relation: Relation,
    where: Mapping[sp.Symbol, sp.Interval] | None = None,
    *,
    assuming: Assumptions | None = None,
) -> Verdict:
    """Prove or refute a relation between two expressions, everywhere.

    They may be rational functions, or be built with exp, log and powers, as what ``survival``,
    ``density``, ``hazard`` and ``mean_lifetime`` return is. An undefined function stands for
    every survival function with a smooth, positive density.

    A rational claim in one variable, and a multilinear claim on a box, is always decided. Any
    other may be undecided.

    Parameters
    ----------
    relation
        ``a < b``, ``a <= b``, ``a > b``, ``a >= b`` or ``sympy.Eq(a, b)``. The triple
        ``(a, "<", b)`` says the same, and is always exact: SymPy cannot settle it on the way in,
        as it does ``a < b`` for two numbers.
    where
        A ``sympy.Interval`` for a symbol. Without one, a symbol inside ``exp``, a law or the
        condition of a ``Piecewise`` ranges over (0, oo), and any other over (0, 1). One that is
        declared a positive or a non-negative integer ranges over those integers.
    assuming
        Polynomial relations that restrict the claim: one, a list, or several joined by ``&``.

    Raises
    ------
    SymsigError
        If a side has a pole in the region, or the assumptions contradict each other.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> p, q = sp.symbols("p q")
    >>> ss.prove(p**2 < p).holds
    True
    >>> ss.prove(p**2 < p, where={p: sp.Interval(0, 1)}).witness
    {p: 0}
    >>> ss.prove(p * (2 - q) >= q * (2 - p), assuming=p >= q).holds
    True
    """
    given = to_ranges(where)
    left, sign, right = _sides(relation, "prove")
    conditions = conditions_of(assuming)
    used = in_order(
        set().union(*(x.free_symbols for x in (left, right, *(g for g, _ in conditions))))
    )
    # A symbol may have cancelled; one with the name of another is a slip.
    in_order([*used, *given])
    if used and not set(given) <= set(used) and not set(used) <= set(given):
        stray = in_order(set(given) - set(used))[0]
        raise SymsigError(f"where gives a range for {stray}, which does not occur in the claim.")
    times = timelike(left, right)
    ranges = {x: given.get(x, POSITIVE if x in times else UNIT) for x in used}
    integers = [x for x in used if is_count(x)]
    for symbol, side in {**given, **ranges}.items():
        if not is_count(symbol) and overlap(side, declared_range(symbol)) != side:
            raise SymsigError(
                f"The range {plain(algebra.interval(side))} contradicts the assumptions that "
                f"{symbol} was declared with, and SymPy may already have simplified the claim by "
                f"them. Make it with Symbol({symbol.name!r})."
            )
    if integers:
        domain = whole_domain(ranges, given, conditions, integers)
    else:
        domain = Domain.of(ranges, conditions)
    if relation is sp.true or relation is sp.false:
        warnings.warn(ON_SIGHT, stacklevel=2)
        return Verdict(SettledOnSight(left, sign, right, domain))
    domain.inner_point("No point of the range meets all the assumptions.")
    try:
        if integers:
            return Verdict(integer_claim(left, sign, right, domain, integers))
        return Verdict(relation_claim(left, sign, right, domain))
    except NotElementary as error:
        raise SymsigError(
            f"{error} To compare two lifetimes under any laws, give their distributions to "
            "prove_order."
        ) from None


def _exact_side(side: Number) -> sp.Expr:
    if isinstance(side, sp.Expr) and side.has(sp.Piecewise):
        side = side.xreplace({sp.nan: UNDEFINED})
    return exact(side, "A side of the relation")


def _is_triple(relation: object) -> TypeGuard[Triple]:
    return isinstance(relation, tuple | list) and len(relation) == 3 and type(relation[1]) is str


def _unevaluated(left: Number, sign: str, right: Number) -> sp.Basic:
    refuse_rounded(left, right)
    operator = "==" if sign == "=" else choose(sign, _RELATIONS, "relation")
    sides = map(_exact_side, (left, right))
    return sp.Rel(*sides, operator, evaluate=False)


def _sides(relation: object, user: str) -> tuple[sp.Expr, str, sp.Expr]:
    if relation is sp.true or relation is sp.false:  # SymPy has settled it on sight.
        return sp.S.Zero, "=" if relation else "<", sp.S.Zero
    if isinstance(relation, bool):
        raise SymsigError(
            f"{user} was given Python's {relation}, not a relation. == compares the form of two "
            "expressions at once; write sympy.Eq(a, b) to claim that they are equal."
        )
    if _is_triple(relation):
        relation = _unevaluated(*relation)
    if not isinstance(relation, sp.core.relational.Relational) or relation.rel_op not in _RELATIONS:
        raise SymsigError(
            f"{user} takes one relation, such as a < b, sympy.Eq(a, b) or (a, '<=', b), not "
            f"{shown(relation)}. To compare two systems, use prove_order(a, b)."
        )
    refuse_rounded(relation)
    left, right = map(_exact_side, relation.args)
    return left, _RELATIONS[relation.rel_op], right


def conditions_of(assuming: Assumptions | None) -> list[Condition]:
    if assuming is None:
        return []
    single = isinstance(assuming, sp.Basic | bool) or _is_triple(assuming)
    given = [assuming] if single else listed(assuming, "assuming")
    conditions = []
    for relation in (
        x for item in given for x in (item.args if isinstance(item, sp.And) else [item])
    ):
        if relation is not sp.true:
            left, sign, right = _sides(relation, "assuming")
            gap = right - left if "<" in sign else left - right
            conditions.append((sp.expand(gap), sign.replace("<", ">")))
    return conditions
