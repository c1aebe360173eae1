"""Section 3: two closed forms, and the tables."""

from __future__ import annotations

from itertools import product
from math import comb

import sympy as sp

import symsig as ss
from symsig.papers.balakrishnan.theorems import RANKS, given, ordered, shares
from symsig.papers.checks import (
    every,
    fact,
    proved,
    sufficient,
)
from symsig.papers.claims import Checks, Claims
from symsig.papers.instances import (
    order_statistic,
    small_signatures,
)

CLAIMS = Claims()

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

_i, _j, _m, _n = sp.symbols("i j m n", integer=True, positive=True)


def _beta(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """Euler's integral of p^a (1 - p)^b over (0, 1)."""
    return sp.factorial(a) * sp.factorial(b) / sp.factorial(a + b + 1)


def _is_one(x: sp.Expr) -> bool:
    return bool(sp.gammasimp(x.rewrite(sp.gamma)) == 1)


@CLAIMS.add(
    "Section 3, k-out-of-m",
    "every ordered signature of a $k$-out-of-$m$ system is its signature",
)
def k_out_of_m() -> Checks:
    """compute them up to 5 components, in tests of 2 and 3 systems. In general, entry $j$ is $s_j$
    times the integral of $n C(n-1, i-1) g_j' (1 - h)^{i-1} h^{n-i}$, where $g_j$ is the reliability
    of the $j$-th order statistic. Here $g_j = h$ for the one $s_j$ that is not 0, so evaluate
    Euler's integral in $h$, with $i$ and $n$ as symbols."""
    votes = [order_statistic(j, m) for m in range(1, 6) for j in range(1, m + 1)]
    yield every("they are equal", (((s, x), ordered(s, *x), s) for s, x in product(votes, RANKS)))
    entry = _n * sp.binomial(_n - 1, _i - 1) * _beta(_n - _i, _i - 1)
    yield sufficient(fact("that entry is 1 for all $i$ and $n$", _is_one(entry)))


@CLAIMS.add(
    "Equation (8)",
    "the uniform signature has $s_j^{(i:n)} = C(i+j-2, j-1) C(m+n-i-j, m-j) / C(m+n-1, n)$",
    reading="little of the formula is legible in our copy. We restored it from the fragments, so "
    "it is our formula that is confirmed, and the printed one only if it is the same",
)
def equation_8() -> Checks:
    """compare the formula with the integral, up to 6 components and 6 systems. Then prove that the
    uniform signature of any order has $h(p) = p$. That makes the integral Euler's, so compare the
    two with $i$, $j$, $m$ and $n$ as symbols."""

    def formula(m: int, i: int, n: int) -> list[sp.Rational]:
        ways = [comb(i + j - 2, j - 1) * comb(m + n - i - j, m - j) for j in range(1, m + 1)]
        return [sp.Rational(x, comb(m + n - 1, n)) for x in ways]

    cases = (
        ((m, i, n), shares("1 " * m).ordered(i, n), formula(m, i, n))
        for m, i, n in product(range(1, 7), repeat=3)
        if i <= n
    )
    yield every("they are equal", cases)
    uniform, one = ss.Family(1 / _m, (_j, 1, _m), _m), ss.series(1)
    yield sufficient(proved("$h(p) <= p$ for all $m$", ss.prove_family(uniform, one, "st")))
    yield sufficient(proved("$h(p) >= p$ for all $m$", ss.prove_family(one, uniform, "st")))
    choose = sp.binomial
    constant = _n * choose(_n - 1, _i - 1) * _j * choose(_m, _j) / _m
    integral = constant * _beta(_m - _j + _n - _i, _i + _j - 2)
    ways = choose(_i + _j - 2, _j - 1) * choose(_m + _n - _i - _j, _m - _j)
    yield sufficient(fact("they are identical", _is_one(integral * choose(_m + _n - 1, _n) / ways)))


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
    first = ((counts, given(counts, 1)[0].p, printed) for counts, printed in TABLE_1.items())
    yield every("Table 1", first)
    second = (
        ((counts, i), given(counts, i), shares(row))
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
    table = {shares(s): rows.split(",") for s, rows in TABLE_5.items()}
    cases = (
        ((s, rank), ordered(s, *rank), shares(row))
        for s, rows in table.items()
        for rank, row in zip(RANKS, rows, strict=True)
    )
    yield every("the numerators are as printed", cases)
    wanted = {s for s in small_signatures() if len(s) > 2 and 1 not in s}
    yield fact("the list is complete", wanted == {*table, *(s.dual() for s in table)})
