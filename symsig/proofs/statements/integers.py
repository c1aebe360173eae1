"""Symbols of a relation that are declared to be integers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp
from flint import fmpq

from symsig.errors import SymsigError, shown
from symsig.proofs.domain import Condition, Domain
from symsig.proofs.reductions.integers import IntegerClaim
from symsig.proofs.translation import laws_in
from symsig.signs.roots import Range


def is_count(x: sp.Symbol) -> bool:
    """Whether it was declared a positive or a non-negative integer, and no more."""
    special = x.is_even, x.is_odd, x.is_prime, x.is_composite
    return bool(x.is_integer and x.is_nonnegative) and all(flag is None for flag in special)


def _whole(x: sp.Symbol, side: Range) -> Range:
    """The same integers, between ends that are among them."""
    low, high = int(bool(x.is_positive)), None
    if side.low is not None:
        low = max(low, int(side.low.ceil() if side.has_low else side.low.floor() + 1))
    if side.high is not None:
        high = int(side.high.floor() if side.has_high else side.high.ceil() - 1)
        if high <= low:
            raise SymsigError(
                f"The integer {x} is left with one value or none. Put a value in its place."
            )
    return Range(fmpq(low), None if high is None else fmpq(high), True, high is not None)


def whole_domain(
    ranges: Mapping[sp.Symbol, Range],
    given: Mapping[sp.Symbol, Range],
    conditions: Iterable[Condition],
    integers: Sequence[sp.Symbol],
) -> Domain:
    """A strict assumption on integers alone becomes a weak one: m < n is m + 1 <= n."""
    weak = [
        (g - 1, ">=") if relation == ">" and g.is_integer else (g, relation)
        for g, relation in conditions
    ]
    own = {x: _whole(x, given.get(x, Range(None, None))) for x in integers}
    domain = Domain.of({**ranges, **own}, weak)
    pairs = zip(domain.symbols, domain.box, strict=True)
    box = tuple(_whole(x, side) if x in own else side for x, side in pairs)
    return Domain(domain.symbols, box, domain.conditions)


def integer_claim(
    left: sp.Expr, relation: str, right: sp.Expr, domain: Domain, integers: Sequence[sp.Symbol]
) -> IntegerClaim:
    """Raises ``NotElementary`` for a function that no proof can use."""
    if sp.Tuple(left, right).has(sp.Sum):
        raise SymsigError("A sum cannot be in a relation. To compare families, use prove_family.")
    for power in sp.Tuple(left, right).atoms(sp.Pow):
        if power.base.is_nonpositive and not power.exp.is_Integer:
            raise SymsigError(f"A power such as {shown(power)} needs a positive base.")
    domain.inner_point("No point of the range meets all the assumptions.")
    claim = IntegerClaim(left, relation, right, domain, laws_in(left, right), tuple(integers))
    claim.sides  # noqa: B018 - written now, to learn whether they can be
    return claim
