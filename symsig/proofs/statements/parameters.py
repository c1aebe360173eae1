"""The values of their parameters for which signatures and copulas are valid."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symsig._exact import NotRational, in_order, to_polynomial, to_ranges
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import Copula
from symsig.proofs.domain import Domain, declared_range, overlap
from symsig.signatures.signature import Signature
from symsig.signs.roots import LINE


def valid_domain(signatures: Sequence[Signature], copula: Copula | None, where: object) -> Domain:
    """Where no entry or weight is negative, within the copula's range and the user's."""
    given, own = to_ranges(where), {} if copula is None else dict(copula._model_.ranges)
    conditions = [sp.expand(x) for s in signatures for x in s._model_.conditions]
    irrational = [x for s in signatures for x in s if not x.is_Rational]
    symbols = in_order(set(own).union(*(x.free_symbols for x in conditions + irrational)))
    if stray := set(given) - set(symbols):
        raise SymsigError(
            f"where gives a range for {in_order(stray)[0]}, which is not a parameter of these "
            "systems. To restrict the component reliability, use prove on their polynomials."
        )
    try:
        for x in conditions + irrational:
            to_polynomial(x, symbols)
    except NotRational as error:
        raise SymsigError(
            f"For a proof, the entries of a signature must be rationals, or polynomials in "
            f"parameters. {error}"
        ) from None
    ranges = {}
    for symbol in symbols:
        side = overlap(declared_range(symbol), own.get(symbol, LINE))
        if (side := side and overlap(side, given.get(symbol, LINE))) is None:
            raise SymsigError(f"No interval of values of {symbol} is both valid and asked for.")
        ranges[symbol] = side
    domain = Domain.of(ranges, [(x, ">=") for x in conditions])
    domain.inner_point(f"No value of {', '.join(map(str, symbols))} makes these signatures valid.")
    return domain
