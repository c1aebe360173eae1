"""Closed forms that are products of factorials, exponentials and polynomials."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import prod

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import NotRational, to_fmpq, to_polynomial
from symsig.errors import shown
from symsig.signs.integers.products import Product
from symsig.signs.polynomials import constant_value, replaced, written
from symsig.signs.prover import decide
from symsig.signs.regions import Goal, Region, Sign

_MOST = 20
"""The largest exponent, and the largest step in a factorial, that a certificate may hold."""

# Each function as factorials: (argument, exponent) pairs.
_AS_FACTORIALS: dict[type, Callable[..., list[tuple[sp.Expr, int]]]] = {
    sp.factorial: lambda m: [(m, 1)],
    sp.gamma: lambda m: [(m - 1, 1)],
    sp.binomial: lambda m, j: [(m, 1), (j, -1), (m - j, -1)],
    sp.RisingFactorial: lambda m, j: [(m + j - 1, 1), (m - 1, -1)],
    sp.FallingFactorial: lambda m, j: [(m, 1), (m - j, -1)],
}


def linear(expression: sp.Expr, symbols: Sequence[sp.Symbol]) -> fmpq_mpoly:
    f = to_polynomial(expression, symbols)
    if f.total_degree() > 1 or any(c.q != 1 for c in f.coeffs()):
        raise NotRational(f"{shown(expression)} is not linear with integer coefficients.")
    return f


def within(region: Region, *nonnegative: fmpq_mpoly) -> Region:
    return region._replace(assumptions=(*region.assumptions, *(Sign(f, ">=") for f in nonnegative)))


@dataclass(frozen=True)
class Term:
    """The product, for ``first`` ≤ r ≤ ``last``, where the index r is the last variable."""

    first: fmpq_mpoly
    last: fmpq_mpoly
    factorials: list[tuple[fmpq_mpoly, int]]
    exponentials: list[tuple[fmpq, fmpq_mpoly]]
    factors: list[tuple[fmpq_mpoly, int]]

    @classmethod
    def of(
        cls, formula: sp.Expr, first: sp.Expr, last: sp.Expr, symbols: Sequence[sp.Symbol]
    ) -> Term:
        """Raises ``NotRational`` for a formula of any other form."""
        term = cls(linear(first, symbols), linear(last, symbols), [], [], [])
        pieces = (x if x.is_polynomial() else sp.factor(x) for x in sp.Mul.make_args(formula))
        for part in (x for piece in pieces for x in sp.Mul.make_args(piece)):
            base, power = part.args if part.is_Pow else (part, sp.S.One)
            if base.is_Rational and base > 0 and not power.is_Integer:
                term.exponentials.append((to_fmpq(base), linear(power, symbols)))
            elif not power.is_Integer:
                raise NotRational(f"{shown(part)} is not a hypergeometric term.")
            elif base.func in _AS_FACTORIALS:
                parts = _AS_FACTORIALS[base.func](*base.args)
                term.factorials.extend((linear(m, symbols), e * int(power)) for m, e in parts)
            else:
                term.factors.append((to_polynomial(base, symbols), int(power)))
        steps = [f for f, _ in term.factorials] + [f for _, f in term.exponentials]
        sizes = [e for _, e in term.factorials + term.factors] + [term.jump(f) for f in steps]
        degree = sum(abs(e * term.jump(f)) for f, e in term.factorials)
        degree += sum(2 * abs(e) * int(f.degrees()[-1]) for f, e in term.factors)
        if max(map(abs, sizes), default=0) > _MOST or degree > 60:
            raise NotRational("The ratio of consecutive terms has too high a degree.")
        return term

    @property
    def axis(self) -> int:
        return int(self.first.context().nvars()) - 1

    @property
    def index(self) -> fmpq_mpoly:
        return self.first.context().gen(self.axis)

    def jump(self, f: fmpq_mpoly) -> int:
        return int(constant_value(f.derivative(self.axis)).p)

    def support(self, region: Region) -> Region:
        return within(region, self.index - self.first, self.last - self.index)

    def product(self) -> Product:
        guards = self.index - self.first, self.last - self.index
        return Product(
            guards, tuple(self.factorials), tuple(self.exponentials), tuple(self.factors)
        )

    def tightened(self, region: Region) -> Term:
        """The same entries, on a support without the edges at which they are plainly 0."""

        def sure(f: fmpq_mpoly, where: Region, relation: str = ">=") -> bool:
            return isinstance(decide(Goal(Sign(f, relation), where)), dict)

        whole = self.support(region)
        defined = all(sure(f, whole) for f, e in self.factorials if e > 0) and all(
            sure(f, whole, ">") or sure(-f, whole, ">") for f, e in self.factors if e < 0
        )
        if not defined:
            return self
        first, last = self.first, self.last
        for f, e in self.factorials:  # 1/f! vanishes where f < 0.
            if e < 0 and self.jump(f) == 1 and sure(self.index - f - first, region):
                first = self.index - f
            if e < 0 and self.jump(f) == -1 and sure(last - f - self.index, region):
                last = f + self.index
        zeros = [f for f, e in self.factors if e > 0 and not f.is_zero()]
        while any(replaced(f, self.axis, first).is_zero() for f in zeros):
            first += 1
        while any(replaced(f, self.axis, last).is_zero() for f in zeros):
            last -= 1
        return replace(self, first=first, last=last)

    def oriented(self, point: Sequence[int]) -> Term:
        """The same product, with its polynomial factors positive at ``point``."""
        ways = [-1 if f(*point) < 0 else 1 for f, _ in self.factors]
        if prod(way ** abs(e) for way, (_, e) in zip(ways, self.factors, strict=True)) < 0:
            return self
        return replace(
            self, factors=[(way * f, e) for way, (f, e) in zip(ways, self.factors, strict=True)]
        )

    def data(self) -> dict[str, object]:
        return {
            "first": written(self.first),
            "last": written(self.last),
            "factorials": [[written(f), e] for f, e in self.factorials],
            "exponentials": [[str(base), written(f)] for base, f in self.exponentials],
            "factors": [[written(f), e] for f, e in self.factors],
        }
