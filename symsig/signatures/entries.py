"""The inside of a signature: its entries, and the linear maps of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

import sympy as sp
from flint import fmpq, fmpq_poly

from symsig._exact import to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.kernel.chances import Chances
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.model import Model
from symsig.signatures.integrals import polynomial_of
from symsig.signs.bernstein import padded, to_bernstein

if TYPE_CHECKING:
    from symsig.kernel.arrays.counts import CountTable


def linearly(
    change: Callable[[list[fmpq]], Sequence[fmpq]], values: Sequence[sp.Expr]
) -> tuple[sp.Expr, ...]:
    """Apply a linear map of rational vectors to a vector that may hold parameters."""
    if all(value.is_Rational for value in values):
        return tuple(map(to_rational, change([to_fmpq(value) for value in values])))
    parts: dict[sp.Expr, list[fmpq]] = {}
    for i, value in enumerate(values):
        for term, c in sp.expand(value).as_coefficients_dict().items():
            parts.setdefault(term, [fmpq(0)] * len(values))[i] = to_fmpq(c)
    images = [[term * to_rational(c) for c in change(row)] for term, row in parts.items()]
    return tuple(sp.Add(*column) for column in zip(*images, strict=True))


def entries_of(h: fmpq_poly, n: int) -> list[fmpq]:
    """The inverse of ``polynomial_of``, at any order from the degree up."""
    return [b - a for a, b in pairwise(to_bernstein(h, n))][::-1]


@lasting
@dataclass(frozen=True)
class Entries(Model):
    """``values`` are a signature wherever no one of ``conditions`` is negative.

    The conditions keep the valid range of a parameter, such as a mixing weight, from growing
    when the entries are averaged.
    """

    values: tuple[sp.Expr, ...]
    conditions: tuple[sp.Expr, ...]
    name: str | None

    @classmethod
    def of(
        cls, values: Iterable[sp.Expr], name: str | None, conditions: Iterable[sp.Expr] | None
    ) -> Entries:
        """The conditions default to the entries."""
        own = tuple(values)
        parametric = (x for x in (own if conditions is None else conditions) if not x.is_number)
        return cls(own, tuple(dict.fromkeys(parametric)), name)

    def minimal(self) -> tuple[sp.Expr, ...]:
        return linearly(lambda row: padded(polynomial_of(row), len(row))[1:], self.values)

    def h(self, p: sp.Expr) -> sp.Expr:
        if p.is_Rational:
            return linearly(lambda row: [polynomial_of(row)(to_fmpq(p))], self.values)[0]
        terms = (
            term * p**i for i, a in enumerate(self.minimal(), 1) for term in sp.Add.make_args(a)
        )
        return sp.Add(*terms)

    def tail(self) -> tuple[sp.Expr, ...]:
        return linearly(lambda row: list(accumulate(reversed(row)))[::-1], self.values)

    def dual(self) -> Entries:
        return Entries(self.values[::-1], self.conditions, None)

    @property
    def members(self) -> tuple[None, ...]:
        return (None,) * len(self.values)

    @cached_property
    def _counts(self) -> CountTable:
        from symsig.kernel.arrays.counts import CountTable  # Importing NumPy is slow.
        from symsig.lifetimes.arrays import refuse_parameters

        refuse_parameters(set().union(*(x.free_symbols for x in self.values)))
        entries = [to_fmpq(x if x.is_Rational else sp.Rational(x.evalf(30))) for x in self.values]
        tail = [fmpq(0), *accumulate(reversed(entries))]
        return CountTable([x / tail[-1] for x in tail], [len(entries)])

    def chances(self, given: Chances | Mapping[sp.Symbol, Chances], logs: bool = False) -> Chances:
        assert isinstance(given, Chances), "by_component refuses every mapping"
        return self._counts.chances([given], logs)

    def distortion(self, copula: CopulaModel, p: sp.Expr) -> sp.Expr:
        n = len(self.values)
        copula.require(n)
        if not copula.exchangeable:
            raise SymsigError(
                "A signature determines the lifetime only when the components are exchangeable, "
                "and this copula is not seen to be symmetric in its variables. Use the System."
            )
        weights = enumerate(self.minimal(), 1)
        return tidied(sp.Add(*(a * copula.series(k, n, p) for k, a in weights if a != 0)))


def tidied(distortion: sp.Expr) -> sp.Expr:
    """A polynomial expanded; anything else as it is."""
    return (
        sp.expand(distortion)
        if distortion.free_symbols and distortion.is_polynomial()
        else distortion
    )
