"""The values of their parameters for which signatures, copulas and laws are valid."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from symsig._exact import NotRational, Where, in_order, to_polynomial, to_ranges
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.origins import Assembled, Fixed, Origin, Used, unknowns, walk
from symsig.proofs.domain import Condition, Domain, declared_range, overlap, polynomial_condition
from symsig.proofs.statements.relations import Assumptions, conditions_of
from symsig.signatures.entries import Entries
from symsig.signatures.signature import Signature
from symsig.signs.roots import LINE, Range


def valid_domain(
    signatures: Sequence[Signature],
    copula: Copula | None,
    where: Where | None,
    assuming: Assumptions | None = None,
) -> Domain:
    """Where no entry or weight is negative, within the copula's range and the user's."""
    own = {} if copula is None else dict(copula._model_.ranges)
    symbols = set(own).union(*(x.free_symbols for s in signatures for x in s))
    conditions = [x for s in signatures for x in _of_entries(s._model_)]
    return _domain(symbols, own, conditions, where, assuming)


def domain_of(
    origins: Sequence[Origin], where: Where | None, assuming: Assumptions | None
) -> tuple[Domain, bool]:
    """Where the lifetimes are valid, and whether that may take in values that give no law."""
    own: dict[sp.Symbol, Range] = {}
    conditions: list[Condition] = []
    doubtful = False
    for node in (node for origin in origins for node in walk(origin)):
        needed: Iterable[sp.Basic] | None = ()
        match node:
            case ComponentLaw():
                needed = node.validity()
            case Fixed(probability):
                needed = [probability >= 0, probability <= 1]
            case Used(age=age) if age.free_symbols:
                needed = [age > 0]
            case Assembled(model=model, copula=copula):
                for symbol, side in copula.ranges if copula else ():
                    own[symbol] = _common(symbol, own.get(symbol, LINE), side)
                conditions += _of_entries(model) if isinstance(model, Entries) else []
        found = [polynomial_condition(x) for x in needed or () if x is not sp.true]
        doubtful |= needed is None or None in found
        conditions += filter(None, found)
    symbols = {x for origin in origins for x in unknowns(origin) if isinstance(x, sp.Symbol)}
    domain = _domain(symbols, own, conditions, where, assuming)
    binding = tuple(domain.conditions[i] for i in domain.region().binding())
    return Domain(domain.symbols, domain.box, binding), doubtful


def _of_entries(entries: Entries) -> list[Condition]:
    conditions = [sp.expand(x) for x in entries.conditions]
    try:
        for x in (*conditions, *(x for x in entries.values if not x.is_Rational)):
            to_polynomial(x, in_order(x.free_symbols))
    except NotRational as error:
        raise SymsigError(
            f"For a proof, the entries of a signature must be rationals, or polynomials in "
            f"parameters. {error}"
        ) from None
    return [(x, ">=") for x in conditions]


def _common(symbol: sp.Symbol, side: Range, *others: Range) -> Range:
    for other in others:
        if (narrower := overlap(side, other)) is None:
            raise SymsigError(f"No interval of values of {symbol} is both valid and asked for.")
        side = narrower
    return side


def _domain(
    parameters: set[sp.Symbol],
    own: Mapping[sp.Symbol, Range],
    conditions: list[Condition],
    where: Where | None,
    assuming: Assumptions | None,
) -> Domain:
    given, assumed = to_ranges(where), conditions_of(assuming)
    parameters = parameters.union(*(g.free_symbols for g, _ in conditions))
    if stray := set(given) - parameters:
        raise SymsigError(
            f"where gives a range for {in_order(stray)[0]}, which is not a parameter of these "
            "systems. To restrict the time or the component reliability, use prove on their "
            "survival functions or polynomials."
        )
    if stray := set().union(*(g.free_symbols for g, _ in assumed)) - parameters:
        raise SymsigError(f"assuming names {in_order(stray)[0]}, which is not a parameter here.")
    symbols = in_order(parameters)
    ranges = {
        x: _common(x, declared_range(x), own.get(x, LINE), given.get(x, LINE)) for x in symbols
    }
    domain = Domain.of(ranges, [*conditions, *assumed])
    both = " and meets the assumptions" * bool(assumed)
    names = ", ".join(map(str, symbols))
    domain.inner_point(f"No value of {names} makes these signatures and laws valid{both}.")
    return domain
