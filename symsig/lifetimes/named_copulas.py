"""The named families of copulas: their formulas, and the parameters that each dimension allows."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import sympy as sp
from flint import arb_poly, ctx, fmpq, fmpz_poly

from symsig._exact import to_fmpq
from symsig.errors import SymsigError
from symsig.lifetimes.balls import Compiled
from symsig.lifetimes.powers import power
from symsig.signs.roots import Range

Counts = Mapping[sp.Expr, int]
"""How many of the arguments of a copula have each value."""


class Kind(NamedTuple):
    formula: Callable[[sp.Expr, Counts], sp.Expr]
    allowed: sp.Set
    """The parameters in two dimensions."""
    words: str
    always: Range
    """The parameters in every dimension, over which a symbol ranges."""
    fits: Callable[[sp.Expr, int], bool] = lambda theta, n: True
    """Whether an allowed number gives a copula in n dimensions."""


def _product(counts: Counts, f: Callable[[sp.Expr], sp.Expr] = lambda u: u) -> sp.Expr:
    return sp.Mul(*(f(u) ** k for u, k in counts.items()))


def _fgm(theta: sp.Expr, counts: Counts) -> sp.Expr:
    return _product(counts) * (1 + theta * _product(counts, lambda u: 1 - u))


def _clayton(theta: sp.Expr, counts: Counts) -> sp.Expr:
    return power(1 + sp.Add(*(k * (power(u, -theta) - 1) for u, k in counts.items())), -1 / theta)


def _gumbel(theta: sp.Expr, counts: Counts) -> sp.Expr:
    total = sp.Add(*(k * power(-sp.log(u), theta) for u, k in counts.items()))
    return sp.exp(-power(total, 1 / theta))


def _frank(theta: sp.Expr, counts: Counts) -> sp.Expr:
    whole = 1 - sp.exp(-theta)
    inner = {u: k for u, k in counts.items() if u != 1}
    top = _product(inner, lambda u: 1 - sp.exp(-theta * u))
    return -sp.log(1 - top / whole ** (sum(inner.values()) - 1)) / theta


def _amh(theta: sp.Expr, counts: Counts) -> sp.Expr:
    below = _product(counts, lambda u: 1 - theta * (1 - u)) - theta * _product(counts)
    if below.is_polynomial() and sum(counts.values()) <= 20:
        return _product(counts) / sp.expand(sp.cancel(below / (1 - theta)))
    return (1 - theta) * _product(counts) / below


def _no_formula(theta: sp.Expr, counts: Counts) -> sp.Expr:
    raise SymsigError(
        "Copula.exchangeable() stands for every exchangeable copula, so it has no formula. Use it "
        "to prove an order, or name a copula."
    )


def _share(u: sp.Expr, parts: sp.Expr, index: int) -> sp.Expr:
    """How much of one of so many equal parts of (0, 1) lies below u."""
    return sp.Max(0, sp.Min(1, parts * u - index))


def _blocks(parts: sp.Expr, counts: Counts) -> sp.Expr:
    """One part is chosen at random, and within it the variables are independent."""
    inside = (_product(counts, partial(_share, parts=parts, index=i)) for i in range(parts))
    return sp.Add(*inside) / parts


def _latin(parts: sp.Expr, counts: Counts) -> sp.Expr:
    """The variables take different parts at random, and are uniform within them."""
    values = [u for u in counts if u != 1]
    ways = {tuple(counts[u] for u in values): sp.S.One}  # By how many have no part yet.
    for index in range(parts):
        for left, weight in list(ways.items()):
            for i, u in enumerate(values):
                if left[i]:
                    fewer = (*left[:i], left[i] - 1, *left[i + 1 :])
                    ways[fewer] = ways.get(fewer, 0) + weight * left[i] * _share(u, parts, index)
    return ways[(0,) * len(values)] / sp.ff(parts, sum(counts[u] for u in values))


def _above_eulerian_roots(z: sp.Expr, degree: int) -> bool:
    """Whether the Eulerian polynomial A_degree is not negative anywhere from z to 0.

    The derivatives of the Frank and AMH generators are polylogarithms of negative order, which
    have the sign of these. Their roots interlace, so it is enough to look at z in each.
    """
    x, eulerian = fmpz_poly([0, 1]), fmpz_poly([1])
    for n in range(1, degree):
        eulerian = (1 + n * x) * eulerian + x * (1 - x) * eulerian.derivative()
        if z.is_Rational:
            negative = eulerian(to_fmpq(z)) < 0
        else:
            with ctx.workprec(256):
                negative = arb_poly(eulerian.coeffs())(Compiled(z)(256)) < 0
        if negative:
            return False
    return True


KINDS = {
    "FGM": Kind(_fgm, sp.Interval(-1, 1), "from -1 to 1", Range(fmpq(-1), fmpq(1), True, True)),
    "Clayton": Kind(_clayton, sp.Interval.open(0, sp.oo), "positive", Range(fmpq(0), None)),
    "Gumbel": Kind(_gumbel, sp.Interval(1, sp.oo), "at least 1", Range(fmpq(1), None, True)),
    "Frank": Kind(
        _frank,
        sp.Union(sp.Interval.open(-sp.oo, 0), sp.Interval.open(0, sp.oo), evaluate=False),
        "a real number other than 0, or a symbol that can be positive",
        Range(fmpq(0), None),
        lambda theta, n: theta > 0 or _above_eulerian_roots(1 - sp.exp(-theta), n - 1),
    ),
    "AMH": Kind(
        _amh,
        sp.Interval.Ropen(-1, 1),
        "at least -1 and below 1, or a symbol that can be from 0 to 1",
        Range(fmpq(0), fmpq(1), True),
        lambda theta, n: theta >= 0 or _above_eulerian_roots(theta, n),
    ),
}

UNNAMED: dict[str, tuple[Callable[[sp.Expr, Counts], sp.Expr], str]] = {
    "exchangeable": (_no_formula, "any exchangeable survival copula"),
    "Latin hypercube": (_latin, "the Latin hypercube survival copula of # components"),
    "block": (_blocks, "the survival copula of # blocks, with independence within each"),
}
"""Every exchangeable copula, and two that refute claims about all: formulas and descriptions."""
