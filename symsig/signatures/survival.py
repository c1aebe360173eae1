"""The survival signature, for components of several types."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_poly

from symsig._csv import csv_text
from symsig._document import Block, Table, text
from symsig._exact import integer, listed, probability, to_expression, to_fmpq, to_rational
from symsig.errors import SymsigError, shown
from symsig.kernel.bernstein import from_bernstein, padded, to_bernstein
from symsig.kernel.limits import require
from symsig.kernel.polynomials import ring
from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.methods import HasLifetime
from symsig.signatures.signature import checked_name

Counts = tuple[int, ...]


def grid(sizes: Sequence[int]) -> Iterator[Counts]:
    """Every tuple of counts, in the order of the table."""
    require(
        "terms",
        prod(m + 1 for m in sizes),
        "The survival signature has {} entries",
        "Use fewer types",
    )
    return product(*(range(m + 1) for m in sizes))


def _along_each_axis(
    table: Mapping[Counts, fmpq],
    sizes: Sequence[int],
    change: Callable[[list[fmpq], int], list[fmpq]],
) -> dict[Counts, fmpq]:
    for axis, size in enumerate(sizes):
        rows: dict[Counts, list[fmpq]] = {}
        for key, value in table.items():
            rows.setdefault(key[:axis] + key[axis + 1 :], [fmpq(0)] * (size + 1))[key[axis]] = value
        table = {
            (*rest[:axis], i, *rest[axis:]): value
            for rest, row in rows.items()
            for i, value in enumerate(change(row, size))
        }
    return dict(table)


class SurvivalSignature(HasLifetime, Mapping[Counts, sp.Rational]):
    """Φ(l_1, ..., l_K): the probability that the system works with l_k of type k working.

    It maps tuples of counts to rationals. ``System.survival_signature`` computes one. Its
    ``reliability``, ``survival``, ``density``, ``hazard`` and ``mean_lifetime`` take a mapping
    by type, and ``prove_order`` and ``compare`` take two of them.

    Parameters
    ----------
    table
        A value for every tuple of counts.
    types
        The names of the types, in the order of the counts.
    name
        What proofs and tables call it.

    References
    ----------
    Coolen and Coolen-Maturi, Generalizing the signature to systems with multiple types of
    components, in Complex Systems and Dependability (2012).

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> table = ss.System("a & (b | c)").survival_signature({"new": ["a", "b"], "old": ["c"]})
    >>> table[1, 1]
    1/2
    >>> table.reliability({"new": sp.Symbol("p"), "old": sp.Symbol("q")})
    -p**2*q + p**2 + p*q
    """

    __slots__ = ("_name", "_sizes", "_table", "_types")

    def __init__(
        self, table: Mapping[Counts, Any], types: Iterable[Hashable], *, name: str | None = None
    ) -> None:
        self._types, self._name = (
            tuple(types if isinstance(types, Mapping) else listed(types, "types")),
            checked_name(name),
        )
        count = len(self._types)
        if not count or len({str(x) for x in self._types}) < count:
            raise SymsigError("The types need distinct names, and there must be at least one.")
        if not (
            isinstance(table, Mapping)
            and table
            and all(isinstance(key, tuple) and len(key) == count for key in table)
        ):
            raise SymsigError(f"The table must map tuples of {count} counts to probabilities.")
        self._sizes = tuple(
            max(integer(x, "A count", 0) for x in axis) for axis in zip(*table, strict=True)
        )
        self._table: dict[Counts, sp.Rational] = {}
        for key in grid(self._sizes):
            if key not in table:
                raise SymsigError(f"The table has no entry for {key}.")
            value = self._table[key] = probability(table[key], f"The entry for {key}")
            if not value.is_Rational:
                raise SymsigError(f"The entry for {key} must be rational, not {shown(value)}.")
            for axis in range(count):
                fewer = (*key[:axis], key[axis] - 1, *key[axis + 1 :])
                if key[axis] and self._table[fewer] > value:
                    raise SymsigError(f"The table is not monotone: it falls from {fewer} to {key}.")
        if (self._table[(0,) * count], self._table[self._sizes]) != (0, 1):
            raise SymsigError("The table must be 0 when nothing works, and 1 when everything does.")

    @classmethod
    def _of(
        cls, h: fmpq_mpoly, types: Sequence[Hashable], sizes: Sequence[int], name: str | None
    ) -> SurvivalSignature:
        """From the reliability polynomial, of which the table is the Bernstein form."""
        self, keys = object.__new__(cls), grid(sizes)
        powers = {tuple(map(int, key)): c for key, c in h.terms()}
        table = _along_each_axis(powers, sizes, lambda row, m: to_bernstein(fmpq_poly(row), m))
        self._table = {key: to_rational(table[key]) for key in keys}
        self._types, self._sizes, self._name = tuple(types), tuple(sizes), name
        return self

    @property
    def types(self) -> dict[Hashable, int]:
        """The number of components of each type, in the order of the counts."""
        return dict(zip(self._types, self._sizes, strict=True))

    @property
    def name(self) -> str | None:
        """What proofs and tables call it."""
        return self._name

    def to_csv(self) -> str:
        """The table as CSV text: the counts, then each probability as numerator and denominator.

        Examples
        --------
        >>> import symsig as ss
        >>> print(ss.series(2).survival_signature({"pump": [1, 2]}).to_csv())
        pump,numerator,denominator
        0,0,1
        1,0,1
        2,1,1
        """
        rows = ((*key, value.p, value.q) for key, value in self.items())
        return csv_text([(*map(str, self._types), "numerator", "denominator"), *rows])

    def _polynomial(self) -> fmpq_mpoly:
        table = {key: to_fmpq(value) for key, value in self.items()}
        powers = _along_each_axis(table, self._sizes, lambda row, m: padded(from_bernstein(row), m))
        return ring(len(self._sizes)).from_dict({key: c for key, c in powers.items() if c})

    def _h(self, p: sp.Expr) -> sp.Expr:
        return to_expression(self._polynomial(), *[p] * len(self._sizes))

    def _tail(self) -> tuple[sp.Expr, ...]:
        h, p = self._polynomial(), ring(1).gen(0)
        common = self._of(
            h.compose(*[p] * len(self._sizes), ctx=ring(1)), [""], [sum(self._sizes)], None
        )
        return tuple(common.values())[:0:-1]

    def _distortion(self, copula: Copula, p: sp.Expr) -> sp.Expr:
        raise SymsigError("A copula joins identically distributed components. Use the System.")

    def _by_component(self, mapping: Mapping[Any, Any], what: str) -> dict[Any, Any]:
        given = {str(key): value for key, value in mapping.items()}
        names = [str(name) for name in self._types]
        if set(given) != set(names):
            raise SymsigError(
                f"Give one {what} for each of the types {names}; the mapping has {list(given)}."
            )
        return {name: given[name] for name in names}

    def _unequal(self, values: Mapping[Any, sp.Expr]) -> sp.Expr:
        return to_expression(self._polynomial(), *values.values())

    def __getitem__(self, counts: Counts | int) -> sp.Rational:
        return self._table[(counts,) if isinstance(counts, int) else counts]

    def __iter__(self) -> Iterator[Counts]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SurvivalSignature) and self._types != other._types:
            return False
        return self._table == dict(other) if isinstance(other, Mapping) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._table.items()))

    def _document(self) -> Sequence[Block]:
        header = [*(text("#", str(name)) for name in self._types), text("$Phi$")]
        return [
            Table(header, [[text("$#$", x) for x in (*key, value)] for key, value in self.items()])
        ]

    def __repr__(self) -> str:
        return str(self) if len(self) <= 60 else f"<SurvivalSignature for the types {self.types}>"
