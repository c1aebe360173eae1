"""The reliability of components that differ, and that a copula joins."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

import sympy as sp

from symsig._exact import to_polynomial, to_rational
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.model import Model

_P = sp.Dummy("p", positive=True)


def require_joinable(model: Model, copula: CopulaModel) -> None:
    members = model.members
    copula.require(len(members))
    if not copula.exchangeable and len(set(members)) < len(members):
        raise SymsigError(
            "A signature determines the lifetime only when the components are exchangeable, "
            "and this copula is not seen to be symmetric in its variables. Use the System."
        )


def joined(
    model: Model,
    copula: CopulaModel,
    values: Mapping[sp.Symbol, sp.Expr] | sp.Expr,
    earlier: Mapping[sp.Symbol, sp.Expr] | sp.Expr | None = None,
) -> sp.Expr:
    """The reliability, at one value for all or at values keyed as ``by_component`` keys them.

    Each product of states in the structure function is the event that those components all
    work, and the copula gives its probability. With ``earlier`` reliabilities, it is the
    probability that the system works and that every component worked at that earlier time.
    """
    members = model.members
    require_joinable(model, copula)
    pairs = [(_own(values, key), _own(earlier, key)) for key in members]
    # Under an exchangeable copula it only matters how many of each kind are in a product.
    kinds: Sequence[Hashable] = pairs if copula.exchangeable else list(range(len(members)))
    symbols = {kind: sp.Dummy() for kind in kinds}
    if len(symbols) == 1:
        terms = sp.Poly(model.h(_P), _P).terms()
    else:
        h = model.unequal({key: symbols[kind] for key, kind in zip(members, kinds, strict=True)})
        terms = [(e, to_rational(c)) for e, c in to_polynomial(h, [*symbols.values()]).terms()]
    total = []
    for powers, coefficient in terms:
        wanted, point = dict(zip(symbols, powers, strict=True)), []
        for kind, (now, before) in zip(kinds, pairs, strict=True):
            point.append(now if wanted[kind] > 0 else before)
            wanted[kind] -= 1
        total.append(coefficient * copula.joint(point))
    return sp.Add(*total)


def all_working(
    model: Model, copula: CopulaModel, values: Mapping[sp.Symbol, sp.Expr] | sp.Expr
) -> sp.Expr:
    """The probability that every component works."""
    return copula.joint([_own(values, key) for key in model.members])


def _own(values: Mapping[sp.Symbol, sp.Expr] | sp.Expr | None, key: object) -> sp.Expr:
    """An irrelevant component may have no value, and then never fails."""
    if isinstance(values, Mapping):
        return values.get(key, sp.S.One)
    return sp.S.One if values is None else values
