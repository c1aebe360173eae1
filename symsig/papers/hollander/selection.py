"""Sections 2 and 3: choosing among three or more systems."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import comb, prod

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    every,
    proved,
    rounds_to,
    same,
)
from symsig.papers.claims import Checks, Claims
from symsig.papers.hollander.precedence import statistics
from symsig.papers.instances import (
    numbers,
    order_statistic,
)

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


@CLAIMS.add(
    "Theorem 2.1",
    "the probability of failing last is the mixture, by the signatures, of the same probability "
    "for order statistics",
    "$x_1 & (x_2 | x_3)$, $x_1 | (x_2 & x_3)$ and $(x_1 | x_2) & (x_3 | x_4)$, taken together",
    reading="the systems are independent, and the law is continuous",
)
def theorem_2_1() -> Checks:
    """count the left side over all orderings of the ten components, and integrate each term on
    the right."""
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


@CLAIMS.add(
    "Theorem 2.2",
    "$P(X_{i:n} < Y_{j:m} < Z_{k:p})$ is the double sum (2.5)",
    "all triples of order statistics of up to 3 components",
)
def theorem_2_2() -> Checks:
    """compare the sum with the triple integral."""
    cases = (
        (
            (x, y, z),
            ss.failure_order_probability([order_statistic(*v) for v in (x, y, z)]),
            _three_way(*x, *y, *z),
        )
        for x, y, z in product(statistics(3), repeat=3)
    )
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
