"""The inside of a survival signature: its table, and the polynomial that this stands for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import TYPE_CHECKING

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_poly

from symsig._exact import to_expression, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.guards.limits import require
from symsig.kernel.chances import Chances
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.joining import joined
from symsig.lifetimes.model import K, Model, T
from symsig.signatures.entries import tidied
from symsig.signs.bernstein import from_bernstein, padded, to_bernstein
from symsig.signs.polynomials import ring

if TYPE_CHECKING:
    from symsig.kernel.arrays.counts import CountTable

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


@lasting
@dataclass(frozen=True)
class SurvivalTable(Model):
    values: dict[Counts, sp.Rational]
    types: tuple[Hashable, ...]
    sizes: tuple[int, ...]
    name: str | None

    @classmethod
    def of(
        cls, h: fmpq_mpoly, types: Sequence[Hashable], sizes: Sequence[int], name: str | None
    ) -> SurvivalTable:
        """From the reliability polynomial, of which the table is the Bernstein form."""
        keys = grid(sizes)
        powers = {tuple(map(int, key)): c for key, c in h.terms()}
        table = _along_each_axis(powers, sizes, lambda row, m: to_bernstein(fmpq_poly(row), m))
        return cls({key: to_rational(table[key]) for key in keys}, tuple(types), tuple(sizes), name)

    def __hash__(self) -> int:
        return hash(tuple(self.values.items()))

    def polynomial(self) -> fmpq_mpoly:
        table = {key: to_fmpq(value) for key, value in self.values.items()}
        powers = _along_each_axis(table, self.sizes, lambda row, m: padded(from_bernstein(row), m))
        return ring(len(self.sizes)).from_dict({key: c for key, c in powers.items() if c})

    def h(self, p: sp.Expr) -> sp.Expr:
        return to_expression(self.polynomial(), *[p] * len(self.sizes))

    def tail(self) -> tuple[sp.Expr, ...]:
        h = self.polynomial().compose(*[ring(1).gen(0)] * len(self.sizes), ctx=ring(1))
        return tuple(self.of(h, [""], [sum(self.sizes)], None).values.values())[:0:-1]

    def dual(self) -> SurvivalTable:
        opposite = (1 - self.values[key] for key in reversed(list(grid(self.sizes))))
        values = dict(zip(grid(self.sizes), opposite, strict=True))
        return SurvivalTable(values, self.types, self.sizes, None)

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(str(x) for x, m in zip(self.types, self.sizes, strict=True) for _ in range(m))

    @cached_property
    def _counts(self) -> CountTable:
        from symsig.kernel.arrays.counts import CountTable  # Importing NumPy is slow.

        return CountTable([to_fmpq(self.values[key]) for key in grid(self.sizes)], self.sizes)

    def chances(self, given: Chances | Mapping[str, Chances], logs: bool = False) -> Chances:
        by_type = [given if isinstance(given, Chances) else given[str(x)] for x in self.types]
        return self._counts.chances(by_type, logs)

    def distortion(self, copula: CopulaModel, p: sp.Expr) -> sp.Expr:
        return tidied(joined(self, copula, p))

    def by_component(self, mapping: Mapping[K, T], what: str) -> dict[str, T]:
        given = {str(key): value for key, value in mapping.items()}
        names = [str(name) for name in self.types]
        if set(given) != set(names):
            raise SymsigError(
                f"Give one {what} for each of the types {names}; the mapping has {list(given)}."
            )
        return {name: given[name] for name in names}

    def unequal(self, values: Mapping[str, sp.Expr]) -> sp.Expr:
        return to_expression(self.polynomial(), *values.values())
