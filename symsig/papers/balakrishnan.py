"""Balakrishnan and Volterman (2014): the signature of the i-th of n systems to fail."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product
from math import comb, factorial, prod

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    every,
    fact,
)
from symsig.papers.claims import Checks, Claims, Paper
from symsig.papers.instances import (
    SMALL,
    numbers,
    order_statistic,
    small_signatures,
)
from symsig.papers.laws import (
    FOUR_LAWS,
    IFR_LAWS,
    Law,
    area,
    lifetime,
)

CLAIMS = Claims()

PAPER = Paper(
    "balakrishnan",
    "Balakrishnan and Volterman, on ordered system signatures, Journal of Applied Probability "
    "(2014)",
    CLAIMS,
    left_out=[
        "Tables 3 and 4, the rest of Table 1, the last distribution of Table 2 and the printed "
        "denominators of Tables 2 and 5, which are garbled in our copy",
        "the standard facts that Section 1 recalls, and the second form of the definition",
        "Remark 1, and the remark after it on dependent or unlike modules",
        "the remarks on the uniform signature around (8), on how many probabilities had to be "
        "computed, and on counts that a coherent system cannot give",
    ],
)
_GARBLED = "the formulas are partly garbled in our copy, and we restored them from the text"
FEW = SMALL + ", in tests of 2 and 3 systems"
MIXED = "all mixed systems of order 3, in tests of 2 and 3 systems"
RANKS = [(i, n) for n in (2, 3) for i in range(1, n + 1)]
Counts = tuple[int, ...]

_a, _b = sp.symbols("a b")
GENERAL = ss.Signature([_a, _b, 1 - _a - _b])

# For each column of counts, the numerator of the first entry.
TABLE_1 = {(1, 1, 0): 4, (1, 0, 1): 19}
# For each column, the numerators for ranks 1, 2 and 3. A digit is missing from the very last.
TABLE_2 = {
    (2, 1, 0): "11 1 0, 23 7 0, 133 287 0",
    (2, 0, 1): "83 0 1, 97 0 8, 37 0 383",
    (1, 2, 0): "29 13 0, 23 82 0, 19 191 0",
    (0, 2, 1): "0 191 19, 0 82 23, 0 13 29",
    (1, 0, 2): "383 0 37, 8 0 97, 1 0 83",
    (0, 1, 2): "0 287 133, 0 7 23, 0 1 11",
    (1, 1, 1): "131 32 5, 32 104 32",
}
# For each signature, the numerators of the ordered signatures in the order of RANKS. The
# denominator of a row is its sum.
TABLE_5 = {
    "1 2 0": "7 8 0, 3 12 0, 115 95 0, 64 146 0, 31 179 0",
    "1 1 0 0": "9 5 0 0, 5 9 0 0, 553 217 0 0, 379 391 0 0, 223 547 0 0",
    "1 3 0 0": "5 9 0 0, 2 12 0 0, 658 882 0 0, 334 1206 0 0, 163 1377 0 0",
    "3 7 2 0": "155 231 34 0, 55 259 106 0, 4123 4641 476 0, 1984 5964 1292 0, 823 5565 2852 0",
    "1 1 2 0": "55 39 46 0, 15 31 94 0, 1505 843 732 0, 620 888 1572 0, 185 579 2316 0",
    "0 5 1 0": "0 19 2 0, 0 16 5 0, 0 859 65 0, 0 790 134 0, 0 661 263 0",
    "0 2 1 0": "0 82 23 0, 0 58 47 0, 0 958 197 0, 0 790 365 0, 0 562 593 0",
    "0 1 1 0": "0 22 13 0, 0 13 22 0, 0 97 43 0, 0 70 70 0, 0 43 97 0",
}

_given = cache(ss.conditional_ordered)
_ordered = cache(ss.Signature.ordered)


def _counts(m: int, n: int) -> list[Counts]:
    return [counts for counts in product(range(n + 1), repeat=m) if sum(counts) == n]


def _chance(counts: Counts, s: ss.Signature) -> sp.Expr:
    """The multinomial probability of these counts."""
    ways = factorial(sum(counts)) // prod(map(factorial, counts))
    return ways * prod(x**count for x, count in zip(s, counts, strict=True))


def _shares(row: str) -> ss.Signature:
    return ss.Signature(numbers(row, sum(numbers(row))))


def _under_law(s: ss.Signature, law: Law, i: int, n: int) -> list[sp.Rational]:
    """One system stops at its j-th failure, at a time when just i - 1 of the others have."""
    survival = lifetime(s, law).survival
    others = n * comb(n - 1, i - 1) * (1 - survival) ** (i - 1) * survival ** (n - i)
    return [
        chance * area(others * lifetime(order_statistic(j, len(s)), law).density)
        for j, chance in enumerate(s, 1)
    ]


def _tests() -> Iterator[tuple[ss.Signature, int, int]]:
    return ((s, i, n) for s in small_signatures() for i, n in RANKS)


@CLAIMS.add(
    "Proposition 1, equation (1)",
    "the ordered signature is the multinomial mixture of the conditional probabilities, and so "
    "does not depend on the components' law",
    MIXED + "; and the signature $(1/4, 7/12, 1/6, 0)$ with " + FOUR_LAWS,
    reading=_GARBLED,
)
def proposition_1() -> Checks:
    """compare the mixture with the direct integral, as polynomials in the signature. Then
    integrate under each law."""

    def mixed(i: int, n: int) -> list[sp.Expr]:
        terms = [(_chance(counts, GENERAL), _given(counts, i)) for counts in _counts(3, n)]
        return [sp.expand(sum(chance * row[j] for chance, row in terms)) for j in range(3)]

    yield every("they are equal", ((x, _ordered(GENERAL, *x), mixed(*x)) for x in RANKS))
    s = _shares("3 7 2 0")
    by_law = (
        ((index, rank), _under_law(s, law, *rank), _ordered(s, *rank))
        for (index, law), rank in product(enumerate(IFR_LAWS, 1), RANKS)
    )
    yield every("each law gives the same", by_law)


@CLAIMS.add(
    "Lemma 1",
    "the conditional probability of position $j$ is 1 if $l_j = n$ and 0 if $l_j = 0$, sums "
    "over the ranks to $l_j$, and is unchanged when ranks and positions are both reversed",
    "all counts of 2 and 3 systems with 3 and 4 components",
    reading=_GARBLED,
)
def lemma_1() -> Checks:
    """compute every conditional probability."""
    tables = {
        counts: [_given(counts, i) for i in range(1, n + 1)]
        for m, n in product((3, 4), (2, 3))
        for counts in _counts(m, n)
    }
    extremes = (
        ((counts, j + 1), row[j], count // len(rows))
        for counts, rows in tables.items()
        for row, (j, count) in product(rows, enumerate(counts))
        if count in (0, len(rows))
    )
    yield every("(2) and (3)", extremes)
    sums = ((x, list(map(sum, zip(*rows, strict=True))), x) for x, rows in tables.items())
    yield every("(4)", sums)
    mirrored = ((x, rows, [s[::-1] for s in tables[x[::-1]]][::-1]) for x, rows in tables.items())
    yield every("(5)", mirrored)


@CLAIMS.add("Corollary 1", "an ordered signature is zero just where the signature is", FEW)
def corollary_1() -> Checks:
    """compare the positions of the zeros."""
    cases = (
        ((s, i, n), [x == 0 for x in _ordered(s, i, n)] == [x == 0 for x in s], True)
        for s, i, n in _tests()
    )
    yield every("they are the same", cases)


@CLAIMS.add(
    "Equation (6)",
    "entry $j$ is also a binomial mixture over $l_j$ alone",
    "the signature $(1/4, 7/12, 1/6, 0)$, in tests of 2 and 3 systems",
    reading=_GARBLED,
)
def equation_6() -> Checks:
    """given $l_j$, spread the other systems by the rest of the signature, and mix."""
    s = _shares("3 7 2 0")

    def entry(j: int, i: int, n: int) -> sp.Expr:
        total = sp.S.Zero
        for own in range(1, n + 1):
            rest = ss.Signature([x / (1 - s[j]) for x in s[:j] + s[j + 1 :]])
            given = sum(
                _chance(x, rest) * _given((*x[:j], own, *x[j:]), i)[j] for x in _counts(3, n - own)
            )
            total += comb(n, own) * s[j] ** own * (1 - s[j]) ** (n - own) * given
        return total

    yield every(
        "the mixture is the entry",
        ((x, _ordered(s, *x), [entry(j, *x) for j in range(4)]) for x in RANKS),
    )


@CLAIMS.add(
    "Proposition 2",
    "the $n$ ordered signatures average to the signature, and the reverse of $s^{(i:n)}$ is "
    "ordered signature $n - i + 1$ of the reversed signature",
    MIXED,
)
def proposition_2() -> Checks:
    """compare both sides as polynomials in the signature."""
    rows = {n: [_ordered(GENERAL, i, n) for i in range(1, n + 1)] for n in (2, 3)}
    means = ((n, [sum(x) / n for x in zip(*rows[n], strict=True)], GENERAL) for n in rows)
    yield every("the average", means)
    dual = GENERAL.dual()
    reverses = (((i, n), rows[n][i - 1].dual(), dual.ordered(n - i + 1, n)) for i, n in RANKS)
    yield every("the reversal", reverses)


@CLAIMS.add(
    "Corollary 2",
    "for a symmetric signature, the reverse of $s^{(i:n)}$ is $s^{(n-i+1:n)}$",
    "all symmetric signatures of order 4, in tests of 2 and 3 systems",
)
def corollary_2() -> Checks:
    """compare both sides as polynomials in the signature."""
    s = ss.Signature([_a, sp.S.Half - _a, sp.S.Half - _a, _a])
    cases = (((i, n), _ordered(s, i, n).dual(), _ordered(s, n - i + 1, n)) for i, n in RANKS)
    yield every("they are equal", cases)


@CLAIMS.add(
    "Proposition 3",
    "ordered signatures increase with the rank in the $st$ order, and two of them are equal only "
    "for a $k$-out-of-$m$ system",
    FEW,
    reading="the order is that of the signatures, though the statement names the lifetimes. Its "
    "second part assumes the reverse order for some two ranks, which by the first is equality",
)
def proposition_3() -> Checks:
    """decide the order for every two ranks."""
    pairs = {
        (s, (i, j, n)): (_ordered(s, i, n), _ordered(s, j, n))
        for s, n in product(small_signatures(), (2, 3))
        for i, j in combinations(range(1, n + 1), 2)
    }
    orders = (
        (x, ss.prove_order(a, b, "st", "signature").holds, True) for x, (a, b) in pairs.items()
    )
    yield every("they increase", orders)
    equal = ((x, a == b, 1 in x[0]) for x, (a, b) in pairs.items())
    yield every("they are equal just for $k$-out-of-$m$", equal)


@CLAIMS.add(
    "Section 3, k-out-of-m",
    "every ordered signature of a $k$-out-of-$m$ system is its signature",
    "up to 5 components, in tests of 2 and 3 systems",
)
def k_out_of_m() -> Checks:
    """compute them."""
    votes = [order_statistic(j, m) for m in range(1, 6) for j in range(1, m + 1)]
    yield every("they are equal", (((s, x), _ordered(s, *x), s) for s, x in product(votes, RANKS)))


@CLAIMS.add(
    "Equation (8)",
    "the uniform signature has $s_j^{(i:n)} = C(i+j-2, j-1) C(m+n-i-j, m-j) / C(m+n-1, n)$",
    "up to 6 components and 6 systems",
    reading="little of the formula is legible in our copy. We restored it from the fragments, so "
    "it is our formula that is confirmed, and the printed one only if it is the same",
)
def equation_8() -> Checks:
    """compare the formula with the integral."""

    def formula(m: int, i: int, n: int) -> list[sp.Rational]:
        ways = [comb(i + j - 2, j - 1) * comb(m + n - i - j, m - j) for j in range(1, m + 1)]
        return [sp.Rational(x, comb(m + n - 1, n)) for x in ways]

    cases = (
        ((m, i, n), _shares("1 " * m).ordered(i, n), formula(m, i, n))
        for m, i, n in product(range(1, 7), repeat=3)
        if i <= n
    )
    yield every("they are equal", cases)


@CLAIMS.add(
    "Tables 1 and 2",
    "the conditional probabilities for 3 components, in tests of 2 and 3 systems",
    "the two numerators in the first row of Table 1, and the numerators of 20 of the 21 "
    "distributions in Table 2",
    reading="most denominators are garbled in our copy. We take those of Table 1 to be in lowest "
    "terms, and each of Table 2 to be the sum of its numerators, with zeros where a count is zero",
)
def tables_1_and_2() -> Checks:
    """compute each distribution."""
    first = ((counts, _given(counts, 1)[0].p, printed) for counts, printed in TABLE_1.items())
    yield every("Table 1", first)
    second = (
        ((counts, i), _given(counts, i), _shares(row))
        for counts, rows in TABLE_2.items()
        for i, row in enumerate(rows.split(","), 1)
    )
    yield every("Table 2", second)


@CLAIMS.add(
    "Table 5",
    "the numerators of forty ordered signatures, for 2 and 3 systems, of all coherent systems of "
    "orders 3 and 4 apart from $k$-out-of-$m$ systems and reversals",
    reading="most denominators and a few zeros are garbled in our copy. We take each denominator "
    "to be the sum of its row, and each zero to be where the signature has one",
)
def table_5() -> Checks:
    """compute every row, and compare the list of signatures with all coherent systems."""
    table = {_shares(s): rows.split(",") for s, rows in TABLE_5.items()}
    cases = (
        ((s, rank), _ordered(s, *rank), _shares(row))
        for s, rows in table.items()
        for rank, row in zip(RANKS, rows, strict=True)
    )
    yield every("the numerators are as printed", cases)
    wanted = {s for s in small_signatures() if len(s) > 2 and 1 not in s}
    yield fact("the list is complete", wanted == {*table, *(s.dual() for s in table)})
