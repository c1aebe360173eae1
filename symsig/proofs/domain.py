"""Where a claim is made: an interval for each symbol, and assumptions between them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import NotRational, in_order, to_polynomial
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.signs.polynomials import lowered, ring, written
from symsig.signs.prover import Proof, Witness, decide
from symsig.signs.regions import Goal, Region, Sign
from symsig.signs.roots import LINE, UNIT, Range

Condition = tuple[sp.Expr, str]
"""A polynomial, and how it compares with zero: ">", ">=" or "="."""


@lasting
@dataclass(frozen=True)
class Domain:
    symbols: tuple[sp.Symbol, ...]
    box: tuple[Range, ...]
    conditions: tuple[Condition, ...] = ()

    @classmethod
    def of(cls, ranges: Mapping[sp.Symbol, Range], conditions: Iterable[Condition] = ()) -> Domain:
        """The domain, with each bound on a single symbol taken into that symbol's range."""
        sides, kept = dict(ranges), []
        for polynomial, relation in dict.fromkeys(conditions):
            narrowed = None
            if len(polynomial.free_symbols) == 1 and relation != "=":
                (symbol,) = polynomial.free_symbols
                line = lowered(to_polynomial(polynomial, [symbol]), 0)
                if line.degree() == 1:
                    bound, weak = -line[0] / line[1], relation == ">="
                    half = (
                        Range(bound, None, weak) if line[1] > 0 else Range(None, bound, False, weak)
                    )
                    narrowed = overlap(sides[symbol], half)
            if narrowed is None:
                kept.append((polynomial, relation))
            else:
                sides[symbol] = narrowed
        symbols = in_order(sides)
        return cls(symbols, tuple(sides[symbol] for symbol in symbols), tuple(kept))

    def unused(self, name: str) -> sp.Symbol:
        """A symbol of this name, with underscores added if a parameter has taken it."""
        while any(symbol.name == name for symbol in self.symbols):
            name += "_"
        return sp.Symbol(name)

    def timed(self) -> Domain:
        """With the component reliability, in (0, 1), as the first symbol."""
        return Domain((self.unused("p"), *self.symbols), (UNIT, *self.box), self.conditions)

    def polynomial(self, expression: sp.Expr) -> fmpq_mpoly:
        return to_polynomial(expression, self.symbols)

    def region(self, more: Iterable[sp.Expr] = ()) -> Region:
        """As plain data; ``more`` are further expressions that are assumed not to be negative."""
        conditions = [*self.conditions, *((x, ">=") for x in more)]
        return Region(self.box, tuple(Sign(self.polynomial(g), r) for g, r in conditions))

    def inner_point(self, complaint: str) -> list[fmpq] | None:
        """A point of the domain if one is found. A domain that is surely empty is refused."""
        if not self.conditions:
            return self.region().middle()
        if self.is_empty():
            raise SymsigError(complaint)
        return self._point.point if isinstance(self._point, Witness) else None

    def is_empty(self) -> bool:
        """Whether it is proved to have no point."""
        return bool(self.conditions) and isinstance(self._point, dict)

    @cached_property
    def _point(self) -> Proof | Witness | None:
        return decide(Goal(Sign(ring(len(self.symbols)).constant(-1), ">="), self.region()))

    def data(self) -> dict[str, object]:
        return {
            "variables": [
                {
                    "name": symbol.name,
                    "low": None if side.low is None else str(side.low),
                    "high": None if side.high is None else str(side.high),
                    "brackets": "(["[side.has_low] + ")]"[side.has_high],
                }
                for symbol, side in zip(self.symbols, self.box, strict=True)
            ],
            "assuming": [
                {"polynomial": written(self.polynomial(g)), "relation": relation}
                for g, relation in self.conditions
            ],
        }


def polynomial_condition(relation: sp.Basic) -> Condition | None:
    """The same condition, if it compares a quotient of polynomials strictly or is polynomial."""
    if not isinstance(relation, sp.Gt | sp.Ge | sp.Lt | sp.Le):
        return None
    top, bottom = sp.together(relation.gts - relation.lts).as_numer_denom()
    strict = isinstance(relation, sp.Gt | sp.Lt)
    if not (strict or bottom.is_number):
        return None
    polynomial = sp.expand(top * bottom)
    try:
        to_polynomial(polynomial, in_order(polynomial.free_symbols))
    except NotRational:
        return None
    return polynomial, ">" if strict else ">="


def overlap(a: Range, b: Range) -> Range | None:
    """The common part, if it is more than a point."""
    lows = [(r.low, not r.has_low) for r in (a, b) if r.low is not None]
    highs = [(r.high, r.has_high) for r in (a, b) if r.high is not None]
    low, open_low = max(lows, default=(None, True))
    high, has_high = min(highs, default=(None, False))
    if low is not None and high is not None and low >= high:
        return None
    return Range(low, high, not open_low, has_high)


def declared_range(symbol: sp.Symbol) -> Range:
    """The values that a symbol's SymPy assumptions leave it."""
    sparse = (symbol.is_algebraic, symbol.is_noninteger, symbol.is_transcendental)
    signed = symbol.is_extended_nonnegative or symbol.is_extended_nonpositive
    if any(sparse) or symbol.is_real is False or (symbol.is_zero is False and not signed):
        raise SymsigError(
            f"Here {symbol} ranges over an interval, but it was declared an integer or otherwise "
            f"restricted. Make it with Symbol({symbol.name!r})."
        )
    if symbol.is_extended_nonnegative:
        return Range(fmpq(0), None, not symbol.is_extended_positive, False)
    if symbol.is_extended_nonpositive:
        return Range(None, fmpq(0), False, not symbol.is_extended_negative)
    return LINE
