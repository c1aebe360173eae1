"""Hypergeometric terms, and sums of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import prod
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from symsig.errors import SymsigError
from symsig.signs.integers.polyhedra import Polyhedron, Row, form_of, row_of
from symsig.signs.integers.steps import WrittenProduct
from symsig.signs.polynomials import constant_value, read, replaced, written

Power: TypeAlias = tuple[fmpq_mpoly, int]

LARGEST = 10_000
"""The largest factorial, and the largest exponent, that a certificate may ask for."""
_NEAR = 30
"""Factorials whose arguments differ by more are compared only through others between them."""
_DEGREE = 200


class TooLarge(SymsigError):
    pass


@dataclass(frozen=True)
class Product:
    """It is 0 wherever a guard, or the argument of a factorial, is negative."""

    guards: tuple[fmpq_mpoly, ...] = ()
    factorials: tuple[Power, ...] = ()
    exponentials: tuple[tuple[fmpq, fmpq_mpoly], ...] = ()
    factors: tuple[Power, ...] = ()

    def __mul__(self, other: Product) -> Product:
        return Product(
            self.guards + other.guards,
            self.factorials + other.factorials,
            self.exponentials + other.exponentials,
            self.factors + other.factors,
        )

    @property
    def conditions(self) -> list[fmpq_mpoly]:
        return [*self.guards, *(f for f, _ in self.factorials)]

    @property
    def polynomials(self) -> list[fmpq_mpoly]:
        exponents = (f for _, f in self.exponentials)
        return [*self.conditions, *exponents, *(f for f, _ in self.factors)]

    def changed(self, change: Callable[[fmpq_mpoly], fmpq_mpoly]) -> Product:
        return Product(
            tuple(map(change, self.guards)),
            tuple((change(f), e) for f, e in self.factorials),
            tuple((base, change(f)) for base, f in self.exponentials),
            tuple((change(f), e) for f, e in self.factors),
        )

    def at(self, point: Sequence[int]) -> fmpq:
        """Raises ``ZeroDivisionError`` at a pole, such as the factorial of a negative number."""
        if any(g(*point) < 0 for g in self.guards):
            return fmpq(0)
        value = fmpq(prod(f(*point) ** e for f, e in self.factors))
        for f, e in self.factorials:
            m = int(f(*point).p)
            if m < 0 < e:
                raise ZeroDivisionError
            value *= _factorial(m) ** e if m >= 0 else 0
        return value * prod(_power(base, int(f(*point).p)) for base, f in self.exponentials)

    def data(self) -> WrittenProduct:
        return {
            "guards": [written(g) for g in self.guards],
            "factorials": [(written(f), e) for f, e in self.factorials],
            "exponentials": [(str(base), written(f)) for base, f in self.exponentials],
            "factors": [(written(f), e) for f, e in self.factors],
        }

    @classmethod
    def read(cls, data: WrittenProduct, context: fmpq_mpoly_ctx) -> Product:
        return cls(
            tuple(read(g, context) for g in data["guards"]),
            tuple((read(f, context), e) for f, e in data["factorials"]),
            tuple((fmpq(base), read(f, context)) for base, f in data["exponentials"]),
            tuple((read(f, context), e) for f, e in data["factors"]),
        )


Sum: TypeAlias = list[Product]


def _factorial(m: int) -> fmpq:
    if m > LARGEST:
        raise TooLarge("A factorial in the family is too large to evaluate.")
    return fmpq(fmpz.fac_ui(m))


def _power(base: fmpq, exponent: int) -> fmpq:
    if abs(exponent) > LARGEST:
        raise TooLarge("A power in the family is too large to evaluate.")
    return base**exponent


def where(*guards: fmpq_mpoly) -> Product:
    return Product(guards)


def plain(f: fmpq_mpoly) -> Product:
    return Product(factors=((f, 1),))


def binomial(m: fmpq_mpoly, j: fmpq_mpoly, power: int = 1) -> Product:
    return Product(factorials=((m, power), (j, -power), (m - j, -power)))


def times(terms: Iterable[Product], *others: Product) -> Sum:
    """The product of two sums."""
    return [x * y for x in terms for y in others]


def at_index(terms: Iterable[Product], value: fmpq_mpoly) -> Sum:
    axis = value.context().nvars() - 1
    return [term.changed(lambda f: replaced(f, axis, value)) for term in terms]


def minus(terms: Iterable[Product], others: Iterable[Product], context: fmpq_mpoly_ctx) -> Sum:
    return [*terms, *times(others, plain(context.constant(-1)))]


def possible(terms: Iterable[Product], region: Polyhedron) -> Sum:
    """Without those that are 0 throughout."""
    return [term for term in terms if not region.assuming(*term.conditions).is_empty()]


class Similar(NamedTuple):
    """Terms that are each a polynomial times one ``base``, which is positive where all are live."""

    base: Product
    multiples: dict[int, fmpq_mpoly]
    """By the term's place in the sum."""

    def total(self) -> fmpq_mpoly:
        first, *rest = self.multiples.values()
        return sum(rest, first)


def _anchors(terms: Sequence[Product]) -> dict[Row, Row]:
    """For the argument of each factorial, the least in a chain of near ones with its slopes."""
    rows = sorted({row_of(f) for term in terms for f, _ in term.factorials})
    anchors = {row: row for row in rows}
    for previous, row in pairwise(rows):
        if previous[:-1] == row[:-1] and row[-1] - previous[-1] <= _NEAR:
            anchors[row] = anchors[previous]
    return anchors


def similar(terms: Sequence[Product], context: fmpq_mpoly_ctx) -> list[Similar]:
    """The terms in classes, within each of which their ratios are rational functions."""
    classes: dict[tuple[tuple[fmpq, ...], frozenset[tuple[Row, int]]], dict[int, Product]] = {}
    anchors = _anchors(terms)
    for place, term in enumerate(terms):
        rows = [(base, row_of(f)) for base, f in term.exponentials]
        growth = tuple(
            prod((_power(base, row[axis]) for base, row in rows), start=fmpq(1))
            for axis in range(context.nvars())
        )
        totals = Counter[Row]()
        for f, e in term.factorials:
            totals[anchors[row_of(f)]] += e
        kept = frozenset((row, e) for row, e in totals.items() if e and any(row[:-1]))
        classes.setdefault((growth, kept), {})[place] = term
    return [_over_one_base(*key, members, anchors, context) for key, members in classes.items()]


def _over_one_base(
    growth: tuple[fmpq, ...],
    totals: frozenset[tuple[Row, int]],
    terms: dict[int, Product],
    anchors: dict[Row, Row],
    context: fmpq_mpoly_ctx,
) -> Similar:
    known: dict[str, fmpq_mpoly] = {}
    positive: dict[str, None] = {}
    scales, powers = {}, {}
    for place, term in terms.items():
        scale = prod((_power(b, row_of(f)[-1]) for b, f in term.exponentials), start=fmpq(1))
        parts = [(f, e, e < 0) for f, e in term.factors]
        for f, e in term.factorials:
            row = row_of(f)
            if not any(row[:-1]):
                scale *= _factorial(row[-1]) ** e
            elif (steps := row[-1] - anchors[row][-1]) > _DEGREE:
                raise TooLarge("Two factorials are too far apart.")
            else:
                parts += [(f - i, e, True) for i in range(steps)]
        own = Counter[str]()
        for f, e, is_positive in parts:
            if f.is_constant():
                scale *= constant_value(f) ** e
                continue
            known[name := str(f)] = f
            own[name] += e
            if is_positive:
                positive[name] = None
        scales[place], powers[place] = scale, own
    shared = {name: min(own[name] for own in powers.values()) for name in positive}
    if any(own.total() - sum(shared.values()) > _DEGREE for own in powers.values()):
        raise TooLarge("A polynomial has too high a degree.")
    multiples = {
        place: prod(
            (f ** (own[name] - shared.get(name, 0)) for name, f in known.items()),
            start=context.constant(scales[place]),
        )
        for place, own in powers.items()
    }
    base = Product(
        factorials=tuple((form_of(row, context), e) for row, e in sorted(totals)),
        exponentials=tuple((b, x) for b, x in zip(growth, context.gens(), strict=True) if b != 1),
        factors=tuple((known[name], e) for name, e in shared.items() if e),
    )
    return Similar(base, multiples)
