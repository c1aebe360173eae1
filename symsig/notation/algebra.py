"""Polynomials, vectors and intervals in the notation of ``blocks``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig.notation.blocks import Math, Term, Text, joined, math, series_of
from symsig.notation.terms import Summand, in_order, is_parameter
from symsig.signs.regions import Sign
from symsig.signs.roots import Range


def vector(values: Iterable[Term], most: int | None = None) -> Math:
    """(a, b, c), with the middle left out if there are more than ``most`` entries."""
    given = list(values)
    if most is not None and len(given) > most:
        given = [*given[: most // 2], math("..."), *given[-(most // 4) :]]
    return math("(#)", joined(", ", given))


def _end(x: fmpq) -> Math | fmpq:
    """The end of an enclosure, such as 1.414213, as the decimal that it is exactly."""
    places = next((n for n in range(20) if 10**n % x.q == 0), None)
    if places is None or x.q < 1000 or x.q % 5:
        return x
    return math(f"{Decimal(f'{(x * 10**places).p}e-{places}'):f}")


def interval(side: Range) -> Math:
    low = math("-oo") if side.low is None else _end(side.low)
    high = math("oo") if side.high is None else _end(side.high)
    return math("(["[side.has_low] + "#, #" + ")]"[side.has_high], low, high)


def signed_sum(terms: Iterable[tuple[fmpq, Sequence[tuple[Math | sp.Symbol, int]]]]) -> Math:
    """The sum of terms, each a coefficient times powers of symbols or bracketed factors."""
    parts: list[Math] = []
    for coefficient, factors in terms:
        powers = [(base, int(power)) for base, power in factors if power]
        size = abs(coefficient)
        words = [math("#^{#}", *pair) if pair[1] > 1 else pair[0] for pair in powers]
        # 2p(1 - p) needs no spaces; 1/2 p and 2 p1 p2 do.
        tight = size.q == 1 and all(
            str(base.parts[0]) == "(" if isinstance(base, Math) else i == 0 and len(base.name) == 1
            for i, (base, _) in enumerate(powers)
        )
        sign = (" - " if parts else "-") if coefficient < 0 else " + " if parts else ""
        body = joined("" if tight else " ", words if size == 1 and words else [size, *words])
        parts.append(math(sign + "#", body))
    return joined("", parts) if parts else math("0")


def polynomial(f: fmpq_mpoly, symbols: Sequence[sp.Symbol]) -> Math:
    """Expanded, in the order of ``terms``."""
    summands = []
    for powers, c in f.terms():
        factors = list(zip(symbols, map(int, powers), strict=True))
        # A parameter goes with the coefficient: 6 beta p^2.
        before = [pair for pair in factors if is_parameter(pair[0])]
        after = [pair for pair in factors if not is_parameter(pair[0])]
        degree = tuple(sum(power for _, power in group) for group in (after, before))
        summands.append(Summand((c, before + after), degree, c < 0))
    present = (x for x, degree in zip(symbols, f.degrees(), strict=True) if degree > 0)
    return signed_sum(in_order(summands, present))


def factor(f: fmpq_mpoly, symbols: Sequence[sp.Symbol]) -> Math | sp.Symbol:
    """A polynomial, in brackets unless it is one symbol."""
    generators = list(f.context().gens())
    return symbols[generators.index(f)] if f in generators else math("(#)", polynomial(f, symbols))


def product(
    constant: fmpq, factors: Sequence[tuple[fmpq_mpoly, int]], symbols: Sequence[sp.Symbol]
) -> Math:
    if constant == 1 and [power for _, power in factors] == [1]:
        return polynomial(factors[0][0], symbols)
    return signed_sum(
        [(constant, [(factor(f, symbols), e) for f, e in factors])] if constant else []
    )


def is_short(f: fmpq_mpoly, terms: int = 14) -> bool:
    """Whether a reader could work with the polynomial by hand."""
    return len(f) <= terms and all(c.height_bits() <= 110 for c in f.coeffs())


def ranges_wording(symbols: Sequence[sp.Symbol], box: Sequence[Range]) -> Text:
    groups: dict[Range, list[sp.Symbol]] = {}
    for symbol, side in zip(symbols, box, strict=True):
        groups.setdefault(side, []).append(symbol)
    phrases = []
    for side, members in groups.items():
        listed: list[sp.Symbol | Math] = (
            members if len(members) < 9 else [*members[:2], math("..."), members[-1]]
        )
        phrases.append(math(", ".join("#" * len(listed)) + " in #", *listed, interval(side)))
    return series_of(phrases)


def inequality(sign: Sign, symbols: Sequence[sp.Symbol]) -> Math:
    """With the negative terms moved to the right."""
    terms, context = sign.polynomial.to_dict(), sign.polynomial.context()
    left, right = (
        context.from_dict({key: way * c for key, c in terms.items() if way * c > 0})
        for way in (1, -1)
    )
    return math(f"# {sign.relation} #", *(polynomial(f, symbols) for f in (left, right)))
