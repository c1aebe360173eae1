"""Hollander, McAssey and Samaniego: stochastic precedence, and choosing among several systems."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise, permutations, product
from math import comb, prod

import sympy as sp
from sympy.stats import Uniform

import symsig as ss
from symsig.notation.blocks import text
from symsig.papers.claims import (
    SMALL,
    Checks,
    Paper,
    disproved,
    every,
    fact,
    numbers,
    order_statistic,
    p,
    proved,
    rounds_to,
    same,
    shown,
    small_signatures,
)
from symsig.papers.kochar import PAIRS, preserved

PAPER = Paper(
    "hollander",
    "Hollander, McAssey and Samaniego, A signature-based approach to comparisons among multiple "
    "systems",
    "the definitions that only name a notion, and the advice of Section 3, which select follows",
)
Signatures = Sequence[Sequence[sp.Rational]]

EXAMPLE_1_1 = (
    ss.System.from_cuts([{1}, {2, 3, 4}]),
    ss.System.from_cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3}]),
)
EXAMPLE_2_1 = [numbers(row, 10) for row in ("2 2 2 0 2 2", "2 1 2 2 2 1", "3 1 1 1 2 2")]
EXAMPLE_3_1 = [numbers(row, 10) for row in ("2 0 0 8 0 0", "0 0 7 0 0 3", "0 3 0 0 7 0")]
EXAMPLE_3_2 = [numbers(row, 10) for row in ("3 3 1 0 0 3", "1 2 3 0 3 1", "1 2 2 2 2 1")]
COHERENT_CYCLE = (
    "x1 & (x2 | (x3 & x4 & (x5 | x6)))",
    "(x1 & ((x2 & x3) | (x4 & (x2 | x3) & (x5 | x6)))) | (x2 & x3 & x4 & x5)",
    "x1 & ((x2 & (x3 | x4 | x5 | x6)) | (x3 & x4))",
)


def _statistics(most: int) -> list[tuple[int, int]]:
    return [(j, m) for m in range(1, most + 1) for j in range(1, m + 1)]


def _two_way(i: int, n: int, j: int, m: int) -> sp.Rational:
    """The inner sum of (1.3)."""
    return sum(
        sp.Rational(comb(n, s) * comb(m, j) * j, comb(n + m, s + j) * (s + j))
        for s in range(i, n + 1)
    )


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


@PAPER.claim(
    "After Definition 1.1",
    "the coherent systems of order 3 have the signatures $(1, 0, 0)$, $(1/3, 2/3, 0)$, "
    "$(0, 1, 0)$, $(0, 2/3, 1/3)$ and $(0, 0, 1)$, each more reliable than the one before",
)
def order_three() -> Checks:
    """list the systems, and prove each step for all $p$."""
    printed = [numbers(row, 3) for row in ("3 0 0", "1 2 0", "0 3 0", "0 2 1", "0 0 3")]
    found = sorted((tuple(x.signature()) for x in ss.coherent_systems(3)), reverse=True)
    yield same("signatures", found, printed)
    curves = [ss.Signature(s).reliability(p) for s in printed]
    for i, (a, b) in enumerate(pairwise(curves), 1):
        yield proved(f"$h_{i} < h_{i + 1}$", ss.prove(a < b))


def _representation(s: ss.Signature, outer_index: bool) -> sp.Expr:
    n, terms = len(s), []
    for j in range(n):
        for i in range(j + 1, n + 1):
            failed = j if outer_index else i
            terms.append(s[i - 1] * comb(n, failed) * (1 - p) ** failed * p ** (n - failed))
    return sp.expand(sum(terms))


@PAPER.claim(
    "Theorem 1.1",
    "$P(T > t)$ is the sum of $s_i C(n, i) F^{i} Fbar^{n - i}$ over $0 <= j < i <= n$",
    "two components in series",
    in_our_copy=True,
)
def theorem_1_1() -> Checks:
    """compare the sum with the reliability of two components in series, at $Fbar = p$."""
    s = ss.series(2).signature()
    yield same("$P(T > t)$", s.reliability(p), _representation(s, outer_index=False))


@theorem_1_1.corrected("the binomial term is $C(n, j) F^{j} Fbar^{n - j}$", SMALL)
def _with_j() -> Checks:
    """compare the polynomials."""
    cases = ((s, s.reliability(p), _representation(s, True)) for s in small_signatures())
    yield every("they are equal", cases)


def _ratio_rises_in_time(top: ss.Signature, bottom: ss.Signature) -> ss.Verdict:
    f, g = top.reliability(p), bottom.reliability(p)
    return ss.prove(f.diff(p) * g <= f * g.diff(p))  # p falls as time passes.


@PAPER.claim(
    "Definition 1.2(ii)",
    "$X <=_{hr} Y$ exactly when $Fbar_X / Fbar_Y$ increases in time",
    "two components in series and in parallel",
)
def definition_1_2() -> Checks:
    """take $X$ to be two components in series and $Y$ two in parallel."""
    x, y = ss.series(2).signature(), ss.parallel(2).signature()
    yield proved("$X$ has the larger hazard rate", ss.prove_order(x, y, "hr"))
    yield proved("$Fbar_X / Fbar_Y$ increases", _ratio_rises_in_time(x, y))


@definition_1_2.corrected(
    "the ratio is $Fbar_Y / Fbar_X$", "all pairs of coherent systems of orders 1 to 3"
)
def _other_way_up() -> Checks:
    """decide both conditions."""
    pairs = permutations([s for s in small_signatures() if len(s) < 4], 2)
    cases = (
        ((x, y), ss.prove_order(x, y, "hr").holds, _ratio_rises_in_time(y, x).holds)
        for x, y in pairs
    )
    yield every("they agree", cases)


@PAPER.claim(
    "Theorem 1.2", "signatures in $st$, $hr$ or $lr$ order give lifetimes in that order", PAIRS
)
def theorem_1_2() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials."""
    yield from map(preserved, ("st", "hr", "lr"))


@PAPER.claim("After Theorem 1.2", "none of its three conditions is necessary")
def not_necessary() -> Checks:
    """give, for each order, two signatures of coherent systems that show it."""
    small = numbers("1/4 1/4 1/2 0"), numbers("0 1/2 1/4 1/4")
    large = numbers("0 1/10 1/5 7/10 0"), numbers("0 0 2/5 2/5 1/5")
    coherent = {system.signature() for n in (4, 5) for system in ss.coherent_systems(n)}
    yield fact("all four belong to coherent systems", {*small, *large} <= coherent)
    for order, (a, b) in (("st", large), ("hr", small), ("lr", small)):
        pair = text("$#$ and $#$", shown(a), shown(b))
        yield proved(text(f"#, lifetimes in ${order}$", pair), ss.prove_order(a, b, order))
        yield disproved(f"their signatures in ${order}$", ss.prove_order(a, b, order, "signature"))


@PAPER.claim(
    "After Definition 1.3",
    "stochastic precedence is a total ordering of any collection of coherent systems",
    "three coherent systems of order 6",
    note="The paper's own Example 2.1 is such a cycle among mixed systems, so the phrase is "
    "probably meant in the sense of the correction.",
)
def total_ordering() -> Checks:
    """test transitivity on three coherent systems of order 6."""
    a, b, c = COHERENT_CYCLE
    for name, structure in zip("abc", COHERENT_CYCLE, strict=True):
        formula = structure.replace("x", "x_")
        yield fact(f"${name} = {formula}$ is coherent", ss.System(structure).is_coherent)
    for claim, (x, y) in {"ab": (a, b), "bc": (b, c), "ac": (a, c)}.items():
        chance = ss.precedence(x, y)
        line = text("$T_{#} <=_{sp} T_{#}$, with $P(T_{#} < T_{#}) = #$", *claim, *claim, chance)
        yield proved(line, ss.prove_order(x, y, "sp"))


@total_ordering.corrected(
    "any two systems are comparable, but the relation is not transitive",
    "all pairs of coherent systems of orders 1 to 3, and the three systems above",
)
def _comparable() -> Checks:
    """show that the two probabilities of a pair sum to 1, and find the cycle."""
    pairs = combinations([s for s in small_signatures() if len(s) < 4], 2)
    yield every(
        "they sum to 1", (((a, b), ss.precedence(a, b) + ss.precedence(b, a), 1) for a, b in pairs)
    )
    yield fact("there is a cycle", bool(ss.select(COHERENT_CYCLE).cycles))


@PAPER.claim(
    "Theorem 1.3",
    "with a law for each system, $P(T_1 <= T_2)$ is the sum of "
    "$s_{1i} s_{2j} P(X_{i:n} <= Y_{j:m})$",
    "the systems of Example 1.1, with exponential laws of any two rates and with two uniform laws",
)
def theorem_1_3() -> Checks:
    """compute the left side from the two systems, and each term from two order statistics."""
    t, rate = sp.symbols("t lambda", positive=True)
    uniform = Uniform("X", 0, 2), Uniform("Y", 1, 3)
    a, b = (system.signature() for system in EXAMPLE_1_1)

    def total(laws: Sequence[sp.Expr]) -> sp.Expr:
        return sum(
            x * y * ss.precedence(order_statistic(i, 4), order_statistic(j, 4), laws)
            for (i, x), (j, y) in product(enumerate(a, 1), enumerate(b, 1))
            if x * y
        )

    both = enumerate([(sp.exp(-t), sp.exp(-rate * t)), uniform], 1)
    yield every("they are equal", ((i, ss.precedence(a, b, x), total(x)) for i, x in both))


@PAPER.claim(
    "Theorems 1.4 and 1.5",
    "with one law, $P(T_1 <= T_2)$ is the sum $W$ of (1.3), which therefore decides precedence",
    "all pairs of order statistics of up to 5 components, and so, by linearity, all pairs of "
    "mixed systems of those orders",
)
def theorem_1_4() -> Checks:
    """compare the sum with the integral of $h_1' h_2$."""
    cases = (
        ((x, y), ss.precedence(order_statistic(*x), order_statistic(*y)), _two_way(*x, *y))
        for x, y in product(_statistics(5), repeat=2)
    )
    yield every("they are equal", cases)


@PAPER.claim(
    "Example 1.1",
    "two systems with signatures $(1/4, 1/4, 1/2, 0)$ and $(0, 2/3, 1/3, 0)$ are not ordered in "
    "$st$, and $P(T_1 <= T_2) = 109/210$",
)
def example_1_1() -> Checks:
    """build both from their cut sets; compute the six terms and their sum."""
    a, b = EXAMPLE_1_1
    yield same("$s_1$", a.signature(), numbers("1/4 1/4 1/2 0"))
    yield same("$s_2$", b.signature(), numbers("0 2/3 1/3 0"))
    yield disproved("$T_1 <=_{st} T_2$", ss.prove_order(a, b))
    yield disproved("$T_2 <=_{st} T_1$", ss.prove_order(b, a))
    pairs = product((1, 2, 3), (2, 3))
    terms = [ss.precedence(order_statistic(i, 4), order_statistic(j, 4)) for i, j in pairs]
    yield same("$P(X_{i:4} <= Y_{j:4})$", terms, numbers("11/14 13/14 1/2 53/70 17/70 1/2"))
    yield same("$P(T_1 <= T_2)$", ss.precedence(a, b), sp.Rational(109, 210))


@PAPER.claim(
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


@PAPER.claim(
    "Example 2.1, lifetimes",
    "the pairs form a cycle, with the probabilities (2.2), and by (2.11) system 3 is the most "
    "likely to fail last",
)
def example_2_1() -> Checks:
    """compute each probability exactly, and round it as printed."""
    yield from _example(EXAMPLE_2_1, "0.5006 0.5001 0.4975", "0.3369 0.3169 0.3462", (3, 3))


@PAPER.claim(
    "Theorem 2.1",
    "the probability of failing last is the mixture, by the signatures, of the same probability "
    "for order statistics",
    "all mixed systems of orders 2, 3 and 2, taken together",
)
def theorem_2_1() -> Checks:
    """compare both sides as polynomials in the entries of the signatures."""
    a, b, c, d = sp.symbols("a b c d")
    signatures = [(a, 1 - a), (b, c, 1 - b - c), (d, 1 - d)]
    total = sp.zeros(3, 1)
    for ranks in product(*(range(len(s)) for s in signatures)):
        chosen = list(zip(ranks, signatures, strict=True))
        chances = ss.last_to_fail([order_statistic(i + 1, len(s)) for i, s in chosen])
        total += prod(s[i] for i, s in chosen) * sp.Matrix(chances)
    cases = zip((1, 2, 3), ss.last_to_fail(signatures), total, strict=True)
    yield every("they are equal", cases)


@PAPER.claim(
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
        for x, y, z in product(_statistics(3), repeat=3)
    )
    yield every("they are equal", cases)


@PAPER.claim(
    "Example 3.1",
    "by (3.2) and (3.3), system 3 wins in pairs and is also the most likely to fail last",
)
def example_3_1() -> Checks:
    """compute each probability exactly, and round it as printed."""
    yield from _example(EXAMPLE_3_1, "0.5642 0.5363 0.6217", "0.2272 0.3522 0.4206", (3, 2))


@PAPER.claim(
    "Example 3.2",
    "by (3.5) and (3.6), system 3 wins in pairs, yet system 2 is the most likely to fail last",
)
def example_3_2() -> Checks:
    """compute each probability exactly, and round it as printed."""
    yield from _example(EXAMPLE_3_2, "0.5770 0.5004 0.5785", "0.2953 0.3538 0.3509", (3, 2))
