"""Section 2: what ordered signatures are, and how they compare."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, combinations, pairwise, product
from math import comb, factorial, prod

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

import symsig as ss
from symsig.papers.checks import (
    every,
    sufficient,
)
from symsig.papers.claims import Checks, Claims, UpTo
from symsig.papers.instances import (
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
from symsig.papers.symbolic import general, orders

CLAIMS = Claims()

_GARBLED = "the formulas are partly garbled in our copy, and we restored them from the text"
MIXED = UpTo(
    5, "every mixed system of orders 1 to 5, with symbolic entries, in tests of 2 to 4 systems", 4
)
SIZES = list(product(orders(MIXED.order), (2, 3, 4)))
"""Each order m, with each number n of systems."""
RANKS = [(i, n) for n in (2, 3) for i in range(1, n + 1)]
Counts = tuple[int, ...]

given = cache(ss.conditional_ordered)
ordered = cache(ss.Signature.ordered)


def _counts(m: int, n: int) -> list[Counts]:
    return [counts for counts in product(range(n + 1), repeat=m) if sum(counts) == n]


def _chance(counts: Counts, s: Sequence[sp.Expr]) -> sp.Expr:
    """The multinomial probability of these counts."""
    ways = factorial(sum(counts)) // prod(map(factorial, counts))
    return ways * prod(x**count for x, count in zip(s, counts, strict=True))


def shares(row: str) -> ss.Signature:
    return ss.Signature(numbers(row, sum(numbers(row))))


def _under_law(s: ss.Signature, law: Law, i: int, n: int) -> list[sp.Rational]:
    """One system stops at its j-th failure, at a time when just i - 1 of the others have."""
    survival = lifetime(s, law).survival
    others = n * comb(n - 1, i - 1) * (1 - survival) ** (i - 1) * survival ** (n - i)
    return [
        chance * area(others * lifetime(order_statistic(j, len(s)), law).density)
        for j, chance in enumerate(s, 1)
    ]


def _entries(m: int) -> Sequence[fmpq_mpoly]:
    return fmpq_mpoly_ctx.get(("s", m), "lex").gens()


def _rational(x: sp.Rational) -> fmpq:
    return fmpq(int(x.p), int(x.q))


@cache
def _forms(m: int, n: int) -> list[list[fmpq_mpoly]]:
    """By rank, the direct integrals for any signature, as forms of degree n in its m entries."""
    s, entries = general("a", m), _entries(m)
    symbols, total = [*s[:-1], sp.Dummy()], sum(entries)

    def form(x: sp.Expr) -> fmpq_mpoly:
        terms = sp.Poly(x, *symbols).terms()
        monomials = ((c, prod(map(pow, entries, powers)), sum(powers)) for powers, c in terms)
        return sum(_rational(c) * x * total ** (n - degree) for c, x, degree in monomials)

    return [list(map(form, ordered(s, i, n))) for i in range(1, n + 1)]


def _tests() -> Iterator[tuple[ss.Signature, int, int]]:
    return ((s, i, n) for s in small_signatures() for i, n in RANKS)


@CLAIMS.add(
    "Proposition 1, equation (1)",
    "the ordered signature is the multinomial mixture of the conditional probabilities, and so "
    "does not depend on the components' law",
    MIXED,
    note="The direct integral is in $p = Fbar(t)$, so it is the same for every continuous law. It "
    "is also done in $t$, for the signature $(1/4, 7/12, 1/6, 0)$ with " + FOUR_LAWS + ".",
    reading=_GARBLED,
)
def proposition_1() -> Checks:
    """compare the mixture with the direct integral, as polynomials in the signature. Then
    integrate under each law."""

    def mixed(m: int, i: int, n: int) -> list[fmpq_mpoly]:
        terms = [(_chance(counts, _entries(m)), given(counts, i)) for counts in _counts(m, n)]
        return [sum(chance * _rational(row[j]) for chance, row in terms) for j in range(m)]

    cases = (((m, n), _forms(m, n) == [mixed(m, i, n) for i in orders(n)], True) for m, n in SIZES)
    yield every("they are equal, by order and number of systems", cases)
    s = shares("3 7 2 0")
    by_law = (
        ((index, rank), _under_law(s, law, *rank), ordered(s, *rank))
        for (index, law), rank in product(enumerate(IFR_LAWS, 1), RANKS)
    )
    yield every("each law gives the same", by_law)


@CLAIMS.add(
    "Lemma 1",
    "the conditional probability of position $j$ is 1 if $l_j = n$ and 0 if $l_j = 0$, sums "
    "over the ranks to $l_j$, and is unchanged when ranks and positions are both reversed",
    UpTo(
        5, "all the counts that any system of orders 1 to 5 can give, in tests of 2 to 4 systems", 4
    ),
    reading=_GARBLED,
)
def lemma_1() -> Checks:
    """compute every conditional probability."""
    tables = {
        counts: [given(counts, i) for i in range(1, n + 1)]
        for m, n in SIZES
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


@CLAIMS.add("Corollary 1", "an ordered signature is zero just where the signature is", MIXED)
def corollary_1() -> Checks:
    """compare the positions of the zeros, for the coherent systems up to order 4. Then write entry
    $j$ as a form in the symbolic entries. It has no negative coefficient, $s_j$ is in every term,
    and one term is a power of $s_j$ alone."""
    cases = (
        ((s, i, n), [x == 0 for x in ordered(s, i, n)] == [x == 0 for x in s], True)
        for s, i, n in _tests()
    )
    yield every("they are the same", cases)

    def vanishes_with(j: int, form: fmpq_mpoly, n: int) -> bool:
        powers = {exponents[j] for exponents in form.monoms()}
        return bool(min(form.coeffs()) > 0 and 0 not in powers and n in powers)

    sizes = (
        ((m, n), all(vanishes_with(*x, n) for row in _forms(m, n) for x in enumerate(row)), True)
        for m, n in SIZES
    )
    yield sufficient(every("the forms are so, by order and number of systems", sizes))


@CLAIMS.add(
    "Equation (6)",
    "entry $j$ is also a binomial mixture over $l_j$ alone",
    MIXED,
    reading=_GARBLED,
)
def equation_6() -> Checks:
    """given $l_j$, spread the other systems by the rest of the signature, and mix. The powers of
    $1 - s_j$ cancel, which leaves a polynomial in the entries to compare with the integral."""

    def entry(j: int, m: int, i: int, n: int) -> fmpq_mpoly:
        s = _entries(m)
        rest, total = [*s[:j], *s[j + 1 :]], 0 * s[j]
        for own in orders(n):
            rows = ((x, given((*x[:j], own, *x[j:]), i)) for x in _counts(m - 1, n - own))
            spread = sum(_chance(x, rest) * _rational(row[j]) for x, row in rows)
            total += comb(n, own) * s[j] ** own * spread
        return total

    cases = (
        ((m, n), _forms(m, n) == [[entry(j, m, i, n) for j in range(m)] for i in orders(n)], True)
        for m, n in SIZES
    )
    yield every("the mixture is the entry, by order and number of systems", cases)


@CLAIMS.add(
    "Proposition 2",
    "the $n$ ordered signatures average to the signature, and the reverse of $s^{(i:n)}$ is "
    "ordered signature $n - i + 1$ of the reversed signature",
    MIXED,
)
def proposition_2() -> Checks:
    """compare both sides as polynomials in the signature."""

    def averages(m: int, n: int) -> bool:
        s, columns = _entries(m), zip(*_forms(m, n), strict=True)
        return [sum(x) for x in columns] == [n * x * sum(s) ** (n - 1) for x in s]

    def reverses(m: int, n: int) -> bool:
        of_reverse = [[x.compose(*_entries(m)[::-1]) for x in row] for row in _forms(m, n)]
        return [row[::-1] for row in _forms(m, n)] == of_reverse[::-1]

    yield every("the average", ((x, averages(*x), True) for x in SIZES))
    yield every("the reversal", ((x, reverses(*x), True) for x in SIZES))


@CLAIMS.add(
    "Corollary 2",
    "for a symmetric signature, the reverse of $s^{(i:n)}$ is $s^{(n-i+1:n)}$",
    MIXED,
)
def corollary_2() -> Checks:
    """compare both sides as polynomials in the signature."""

    def mirrored(m: int, n: int) -> bool:
        symmetric = [_entries(m)[min(j, m - 1 - j)] for j in range(m)]
        rows = [[x.compose(*symmetric) for x in row] for row in _forms(m, n)]
        return [row[::-1] for row in rows] == rows[::-1]

    yield every("they are equal", ((x, mirrored(*x), True) for x in SIZES))


@CLAIMS.add(
    "Proposition 3",
    "ordered signatures increase with the rank in the $st$ order, and two of them are equal only "
    "for a $k$-out-of-$m$ system",
    MIXED,
    reading="the order is that of the signatures, though the statement names the lifetimes. Its "
    "second part assumes the reverse order for some two ranks, which by the first is equality",
)
def proposition_3() -> Checks:
    """decide the order for every two ranks, for the coherent systems up to order 4. Then write
    the growth of each tail, from one rank to the next, as a form in the symbolic entries. None has
    a negative coefficient. Their sum has no term in one entry alone, and a term in each two."""
    pairs = {
        (s, (i, j, n)): (ordered(s, i, n), ordered(s, j, n))
        for s, n in product(small_signatures(), (2, 3))
        for i, j in combinations(range(1, n + 1), 2)
    }
    increasing = (
        (x, ss.prove_order(a, b, "st", "signature").holds, True) for x, (a, b) in pairs.items()
    )
    yield every("they increase", increasing)
    equal = ((x, a == b, 1 in x[0]) for x, (a, b) in pairs.items())
    yield every("they are equal just for $k$-out-of-$m$", equal)

    def grows(low: Sequence[fmpq_mpoly], high: Sequence[fmpq_mpoly]) -> bool:
        gaps = list(accumulate(b - a for a, b in zip(low[::-1], high[::-1], strict=True)))
        terms = {tuple(j for j, e in enumerate(x) if e) for x in sum(gaps[1:], gaps[0]).monoms()}
        is_strict = {x for x in terms if len(x) <= 2} == set(combinations(range(len(low)), 2))
        return is_strict and all(c > 0 for gap in gaps for c in gap.coeffs())

    sizes = ((x, all(grows(*ranks) for ranks in pairwise(_forms(*x))), True) for x in SIZES)
    yield sufficient(every("the forms are so, by order and number of systems", sizes))
