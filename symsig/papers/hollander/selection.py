"""Sections 2 and 3: choosing among three or more systems."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from math import comb, prod

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    every,
    proved,
    rounds_to,
    same,
)
from symsig.papers.claims import Checks, Claims, UpTo
from symsig.papers.instances import (
    numbers,
    order_statistic,
)
from symsig.papers.symbolic import general, orders

CLAIMS = Claims()

Signatures = Sequence[Sequence[sp.Rational]]

EXAMPLE_2_1 = [numbers(row, 10) for row in ("2 2 2 0 2 2", "2 1 2 2 2 1", "3 1 1 1 2 2")]
EXAMPLE_3_1 = [numbers(row, 10) for row in ("2 0 0 8 0 0", "0 0 7 0 0 3", "0 3 0 0 7 0")]
EXAMPLE_3_2 = [numbers(row, 10) for row in ("3 3 1 0 0 3", "1 2 3 0 3 1", "1 2 2 2 2 1")]


def _three_way(i: int, n: int, j: int, m: int, k: int, q: int) -> sp.Rational:
    """The sum (2.5)."""
    return sum(
        sp.Rational(
            comb(n, s) * comb(m, j) * comb(m + n, t) * comb(q, k) * j * k,
            comb(n + m, j + s) * comb(m + n + q, k + t) * (s + j) * (k + t),
        )
        for s in range(i, n + 1)
        for t in range(j + s, n + m + 1)
    )


@CLAIMS.add(
    "Example 2.1, signatures",
    "as distributions, $s_1 =_{sp} s_2$, $s_3 <_{sp} s_1$ and $s_2 <_{sp} s_3$",
)
def example_2_1_signatures() -> Checks:
    """decide precedence between the signatures in both directions."""
    printed = {(1, 2), (2, 1), (3, 1), (2, 3)}
    for i, j in permutations((1, 2, 3), 2):
        verdict = ss.prove_order(EXAMPLE_2_1[i - 1], EXAMPLE_2_1[j - 1], "sp", "signature")
        yield proved(f"$s_{i} <=_{{sp}} s_{j}$", verdict, expected=(i, j) in printed)


def _example(signatures: Signatures, pairs: str, last: str, choice: tuple[int, int]) -> Checks:
    for (i, j), printed in zip(((1, 2), (2, 3), (1, 3)), pairs.split(), strict=True):
        chance = ss.precedence(signatures[i - 1], signatures[j - 1])
        yield rounds_to(f"$P(T_{i} < T_{j})$", chance, printed)
    chances = ss.last_to_fail(signatures)
    for i, (chance, printed) in enumerate(zip(chances, last.split(), strict=True), 1):
        yield rounds_to(f"system {i} fails last", chance, printed)
    chosen = ss.select(signatures)
    found = [*(i + 1 for i in chosen.best), chosen.level]
    yield same("the system chosen, and the size of comparison that settles it", found, choice)


@CLAIMS.add(
    "Example 2.1, lifetimes",
    "the pairs form a cycle, with the probabilities (2.2), and by (2.11) system 3 is the most "
    "likely to fail last",
)
def example_2_1() -> Checks:
    """compute each probability exactly, and round it as printed."""
    yield from _example(EXAMPLE_2_1, "0.5006 0.5001 0.4975", "0.3369 0.3169 0.3462", (3, 3))


def _last_by_orderings(systems: Sequence[ss.System]) -> Sequence[Fraction]:
    """The chance that each fails last, when every order of all their components is as likely."""
    paths = [
        [frozenset((i, c) for c in path) for path in system.min_paths()]
        for i, system in enumerate(systems)
    ]

    @cache
    def chances(working: frozenset[tuple[int, sp.Symbol]]) -> Sequence[Fraction]:
        alive = [any(path <= working for path in own) for own in paths]
        if sum(alive) == 1:
            return list(map(Fraction, alive))
        after = [chances(working - {failing}) for failing in working]
        return [Fraction(sum(column), len(working)) for column in zip(*after, strict=True)]

    return chances(frozenset((i, c) for i, x in enumerate(systems) for c in x.components))


@cache
def _last_of_statistics(left: tuple[int, ...], needed: tuple[int, ...]) -> Sequence[Fraction]:
    """The same for order statistics: each ends after so many failures among those it has left."""
    if sum(x > 0 for x in needed) == 1:
        return [Fraction(x > 0) for x in needed]
    total, running = [Fraction(0)] * len(left), [i for i, x in enumerate(needed) if x > 0]
    for i in running:
        fewer = (tuple(x - (j == i) for j, x in enumerate(row)) for row in (left, needed))
        share = Fraction(left[i], sum(left[j] for j in running))
        total = [x + share * y for x, y in zip(total, _last_of_statistics(*fewer), strict=True)]
    return total


def _symbolic(sizes: Sequence[int]) -> list[ss.Signature]:
    return [general(letter, n) for letter, n in zip("abc", sizes, strict=False)]


def _mixed(sizes: Sequence[int], chance: Callable[[tuple[int, ...]], sp.Expr]) -> sp.Expr:
    """The mixture, by symbolic signatures, of a chance for each choice of order statistics."""
    signatures = _symbolic(sizes)

    def given(ranks: tuple[int, ...]) -> sp.Expr:
        if len(ranks) == len(sizes):
            return chance(ranks)
        entries = enumerate(signatures[len(ranks)], 1)
        return sp.expand(sp.Add(*(x * given((*ranks, i)) for i, x in entries)))

    return given(())


@CLAIMS.add(
    "Theorem 2.1",
    "the probability of failing last is the mixture, by the signatures, of the same probability "
    "for order statistics",
    UpTo(4, "any two or three mixed systems of orders 1 to 4, with symbolic entries", systems=3),
    reading="the systems are independent, and the law is continuous",
)
def theorem_2_1() -> Checks:
    """for $x_1 & (x_2 | x_3)$, $x_1 | (x_2 & x_3)$ and $(x_1 | x_2) & (x_3 | x_4)$, count the left
    side over all orderings of the ten components, and integrate each term on the right. For
    symbolic signatures, integrate the left side and count each term on the right."""
    structures = "x1 & (x2 | x3)", "x1 | (x2 & x3)", "(x1 | x2) & (x3 | x4)"
    systems = list(map(ss.System, structures))
    signatures = [system.signature() for system in systems]
    total = sp.zeros(3, 1)
    for ranks in product(*(range(len(s)) for s in signatures)):
        chosen = list(zip(ranks, signatures, strict=True))
        chances = ss.last_to_fail([order_statistic(i + 1, len(s)) for i, s in chosen])
        total += prod(s[i] for i, s in chosen) * sp.Matrix(chances)
    counted = list(map(sp.Rational, _last_by_orderings(systems)))
    yield same("each fails last with probability", counted, list(total))

    def sides(sizes: tuple[int, ...]) -> tuple[list[sp.Expr], list[sp.Expr]]:
        def of(i: int) -> sp.Expr:
            return _mixed(sizes, lambda ranks: sp.Rational(_last_of_statistics(sizes, ranks)[i]))

        integrals = ss.last_to_fail(_symbolic(sizes))
        return list(map(sp.expand, integrals)), list(map(of, range(len(sizes))))

    chosen_sizes = (x for count in (2, 3) for x in combinations_with_replacement(orders(4), count))
    yield every("they are equal for these orders", ((x, *sides(x)) for x in chosen_sizes))


@CLAIMS.add(
    "Theorem 2.2",
    "$P(X_{i:n} < Y_{j:m} < Z_{k:p})$ is the double sum (2.5)",
    UpTo(4, "any three mixtures of order statistics of 1 to 4 components, with symbolic weights"),
)
def theorem_2_2() -> Checks:
    """compare the sum with the triple integral, as polynomials in the weights."""

    def sides(n: int, m: int, q: int) -> tuple[sp.Expr, sp.Expr]:
        integral = ss.failure_order_probability(_symbolic((n, m, q)))
        return sp.expand(integral), _mixed(
            (n, m, q), lambda x: _three_way(x[0], n, x[1], m, x[2], q)
        )

    cases = ((sizes, *sides(*sizes)) for sizes in product(orders(4), repeat=3))
    yield every("they are equal", cases)


@CLAIMS.add(
    "Example 3.1",
    "by (3.2) and (3.3), system 3 wins in pairs and is also the most likely to fail last",
)
def example_3_1() -> Checks:
    """compute each probability exactly, and round it as printed."""
    yield from _example(EXAMPLE_3_1, "0.5642 0.5363 0.6217", "0.2272 0.3522 0.4206", (3, 2))


@CLAIMS.add(
    "Example 3.2",
    "by (3.5) and (3.6), system 3 wins in pairs, yet system 2 is the most likely to fail last",
)
def example_3_2() -> Checks:
    """compute each probability exactly, and round it as printed."""
    yield from _example(EXAMPLE_3_2, "0.5770 0.5004 0.5785", "0.2953 0.3538 0.3509", (3, 2))
