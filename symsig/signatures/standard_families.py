"""Standard systems whose sizes are symbols: their members, and their formulas."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from math import comb
from typing import NamedTuple

import sympy as sp
from flint import fmpq, fmpq_poly, fmpz_poly

from symsig._exact import in_order, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.notation.blocks import Block, Math, Text, capitalised, joined, math, series_of, text
from symsig.signatures.entries import entries_of
from symsig.signatures.family_models import FamilyModel, Values, declared_sign, fresh, whole
from symsig.signatures.integrals import polynomial_of
from symsig.signatures.signature import Signature, signature_from


class Standard(FamilyModel):
    """A family of coherent systems."""

    name = None

    def description(self) -> Text:
        """A noun phrase."""
        raise NotImplementedError

    def definition(self, label: str | None) -> list[Block]:
        if label is not None:
            return [text("Let system # be #.", label, self.description())]
        needed = [x for x in self.conditions() if not x.is_nonnegative]
        scope = text("for all positive integers $#$", joined(", ", self.parameters()))
        if not all(x.is_positive for x in self.parameters()):
            scope = text("for all integers $#$", joined(", ", self.parameters()))
            needed += [g for x in self.parameters() for g in declared_sign(x)]
        if needed:
            scope = text("# with #", scope, series_of(map(_at_least_zero, needed)))
        return [text("#, #.", capitalised(self.description()), scope)]


def _at_least_zero(x: sp.Expr) -> Math:
    terms = sp.Add.make_args(sp.expand(x))
    smaller = -sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return math("# >= #", sp.expand(x + smaller), smaller)


@dataclass(frozen=True)
class Sized(Standard):
    k: sp.Expr
    order: sp.Expr

    def parameters(self) -> tuple[sp.Symbol, ...]:
        return in_order(self.k.free_symbols | self.order.free_symbols)

    def conditions(self) -> tuple[sp.Expr, ...]:
        return self.k - 1, self.order - self.k

    def sizes(self, at: Values) -> tuple[int, int]:
        n = whole(self.order, at, "The order", 1)
        return whole(self.k, at, f"With {n} components, k", 1, n), n


@lasting
@dataclass(frozen=True)
class Vote(Sized):
    """It works when at least k components do."""

    def signature(self, at: Values) -> Signature:
        k, n = self.sizes(at)
        return signature_from(sp.Integer(int(i == n - k)) for i in range(n))

    def dual(self) -> Vote:
        return Vote(self.order - self.k + 1, self.order)

    def h(self, p: sp.Expr) -> sp.Expr:
        k, n = self.k, self.order
        if k == 1:
            return 1 - (1 - p) ** n
        j = fresh("jil", p, k, n)
        term = sp.binomial(n, j) * p**j * (1 - p) ** (n - j)
        return p**n if k == n else sp.Sum(term, (j, k, n))

    def slope(self, p: sp.Expr) -> sp.Expr:
        k, n = self.k, self.order
        ways = n if k in (1, n) else k * sp.binomial(n, k)
        return ways * p ** (k - 1) * (1 - p) ** (n - k)

    def mean(self) -> sp.Expr:
        k, n = self.k, self.order
        j = fresh("jil", k, n)
        return 1 / n if k == n else sp.Sum(1 / j, (j, k, n))

    def description(self) -> Text:
        if self.k == self.order:
            return text("the series system of $#$ components", self.order)
        if self.k == 1:
            return text("the parallel system of $#$ components", self.order)
        rule = "the system that works when at least $#$ of its $#$ components do"
        return text(rule, self.k, self.order)


def run_entries(k: int, n: int, circular: bool) -> list[fmpq]:
    """The signature of the line or circle of n components that fails with k neighbours.

    The working states are counted by a polynomial, in which x marks a failure. Beyond k
    components, each comes from a shorter one by putting in j < k failed ones and a working one.
    """
    x, counts = fmpz_poly([0, 1]), [fmpz_poly([1])]
    for m in range(1, k + 1):
        counts.append((1 + x) ** m - (x**m if circular or m == k else 0))
    latest = sum((counts[k - j].left_shift(j) for j in range(k)), fmpz_poly())
    for m in range(k + 1, n + 1):
        counts.append(latest)
        latest = latest + latest.left_shift(1) - counts[m - k].left_shift(k)
    tails = [fmpq(counts[n][j], comb(n, j)) for j in range(n + 1)]
    return [a - b for a, b in pairwise(tails)]


class _Series(NamedTuple):
    """The sum over j, up to ``last``, of ``coefficient`` (-x)^j y^``power``."""

    coefficient: sp.Expr
    power: sp.Expr
    last: sp.Expr


@lasting
@dataclass(frozen=True)
class Run(Sized):
    """Of kind F, it fails when k neighbours have. Of kind G, it works when k neighbours do.

    The formulas are for the chance that there is no run, where a component is in one with chance
    y and x = 1 - y. They expand a generating function whose denominator is 1 - z + x y^k z^(k+1).
    """

    kind: str
    circular: bool

    def signature(self, at: Values) -> Signature:
        entries = run_entries(*self.sizes(at), self.circular)
        return signature_from(map(to_rational, entries if self.kind == "F" else entries[::-1]))

    def dual(self) -> Run:
        return replace(self, kind="G" if self.kind == "F" else "F")

    def _sums(self, j: sp.Symbol) -> list[_Series]:
        k, n = self.k, self.order
        main = _Series(sp.binomial(n - j * k, j), j * k, sp.floor(n / (k + 1)))
        if self.circular:
            return [main._replace(coefficient=main.coefficient * n / (n - j * k))]
        last = sp.floor((n - k) / (k + 1))
        return [main, _Series(-sp.binomial(n - j * k - k, j), j * k + k, last)]

    @property
    def _lead(self) -> sp.Expr:
        """Apart from the terms with j > 0, the chance of no run is 1 - y to this power."""
        return self.order if self.circular else self.k

    def h(self, p: sp.Expr) -> sp.Expr:
        x, y = (p, 1 - p) if self.kind == "F" else (1 - p, p)
        j = fresh("jil", p, self.k, self.order)
        sums = (_sum(c * (-1) ** j * x**j * y**e, j, 0, last) for c, e, last in self._sums(j))
        no_run = sp.Add(*sums) - (y**self.order if self.circular else 0)
        return no_run if self.kind == "F" else 1 - no_run

    def slope(self, p: sp.Expr) -> sp.Expr:
        x, y = (p, 1 - p) if self.kind == "F" else (1 - p, p)
        j = fresh("jil", p, self.k, self.order)
        sums = (
            _sum(c * (-1) ** j * x ** (j - 1) * y ** (e - 1) * (j * y - e * x), j, 1, last)
            for c, e, last in self._sums(j)
        )
        return self._lead * y ** (self._lead - 1) + sp.Add(*sums)

    def mean(self) -> sp.Expr:
        """The integral of h(p) / p, term by term, by Euler's beta integral."""
        j, fails = fresh("jil", self.k, self.order), self.kind == "F"
        sums = (
            _sum(c * (-1) ** j / ((j if fails else e) * sp.binomial(j + e, j)), j, 1, last)
            for c, e, last in self._sums(j)
        )
        return sp.harmonic(self._lead) + sp.Add(*sums) if fails else 1 / self._lead - sp.Add(*sums)

    def description(self) -> Text:
        shape = "circle" if self.circular else "line"
        rule = "fails when $#$ neighbours have all failed"
        rule = rule if self.kind == "F" else "works when $#$ neighbours all work"
        return text(f"the {shape} of $#$ components that {rule}", self.order, self.k)


def _sum(term: sp.Expr, j: sp.Symbol, first: int, last: sp.Expr) -> sp.Expr:
    sign, rest = term.as_coeff_Mul()
    return sign * sp.Sum(rest, (j, first, last))


@dataclass(frozen=True)
class Derived(Standard):
    of: Standard

    def parameters(self) -> tuple[sp.Symbol, ...]:
        return self.of.parameters()

    def conditions(self) -> tuple[sp.Expr, ...]:
        return self.of.conditions()


@lasting
@dataclass(frozen=True)
class Spared(Derived):
    """``copies`` in parallel of each component, or of the whole system."""

    level: str
    copies: int

    @property
    def order(self) -> sp.Expr:  # type: ignore[override]
        return self.copies * self.of.order

    def signature(self, at: Values) -> Signature:
        own = self.of.signature(at)
        h, parallel = polynomial_of(list(map(to_fmpq, own))), 1 - fmpq_poly([1, -1]) ** self.copies
        composed = parallel(h) if self.level == "system" else h(parallel)
        return signature_from(map(to_rational, entries_of(composed, self.copies * len(own))))

    def dual(self) -> Dual:
        return Dual(self)

    def h(self, p: sp.Expr) -> sp.Expr:
        if self.level == "system":
            return 1 - (1 - self.of.h(p)) ** self.copies
        return self.of.h(1 - (1 - p) ** self.copies)

    def slope(self, p: sp.Expr) -> sp.Expr:
        c = self.copies
        if self.level == "system":
            return c * (1 - self.of.h(p)) ** (c - 1) * self.of.slope(p)
        return c * (1 - p) ** (c - 1) * self.of.slope(1 - (1 - p) ** c)

    def description(self) -> Text:
        what = "the whole" if self.level == "system" else "each component"
        return text(f"#, with # copies of {what} in parallel", self.of.description(), self.copies)


@lasting
@dataclass(frozen=True)
class Dual(Derived):
    @property
    def order(self) -> sp.Expr:  # type: ignore[override]
        return self.of.order

    def signature(self, at: Values) -> Signature:
        return self.of.signature(at).dual()

    def dual(self) -> Standard:
        return self.of

    def h(self, p: sp.Expr) -> sp.Expr:
        return 1 - self.of.h(1 - p)

    def slope(self, p: sp.Expr) -> sp.Expr:
        return self.of.slope(1 - p)

    def description(self) -> Text:
        return text("the dual of (#)", self.of.description())
