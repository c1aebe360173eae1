"""Ordered signatures, pseudo-signatures and psi, against their definitions."""

from itertools import pairwise, permutations, product
from math import comb, factorial, prod

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, h_of, p, signature_order, signatures

import symsig as ss


def interleavings(sizes):
    """Every order of failures, as the number of the system that each belongs to."""
    return set(permutations([i for i, size in enumerate(sizes) for _ in range(size)]))


def by_interleaving(fatal, m, i):
    """System k stops at its failure number fatal[k] + 1; all interleavings are equally likely."""
    orders, counts = interleavings([m] * len(fatal)), [0] * m
    for order in orders:
        ends = sorted(
            ([at for at, owner in enumerate(order) if owner == k][j], j)
            for k, j in enumerate(fatal)
        )
        counts[ends[i - 1][1]] += 1
    return tuple(R(c, len(orders)) for c in counts)


@pytest.mark.parametrize(("m", "n"), [(1, 3), (2, 3), (3, 2), (2, 4)])
def test_conditional_against_all_interleavings(m, n):
    for fatal in {tuple(sorted(x)) for x in product(range(m), repeat=n)}:
        counts = [fatal.count(j) for j in range(m)]
        for i in range(1, n + 1):
            assert ss.conditional_ordered(counts, i) == by_interleaving(fatal, m, i)


@settings(max_examples=25)
@given(signatures(4), st.integers(1, 3), st.data())
def test_ordered_is_the_multinomial_mixture(s, n, data):
    i, total = data.draw(st.integers(1, n)), sp.zeros(len(s), 1)
    for counts in product(range(n + 1), repeat=len(s)):
        if sum(counts) == n:
            chance = prod(x**c / factorial(c) for x, c in zip(s, counts, strict=True))
            total += factorial(n) * chance * sp.Matrix(list(ss.conditional_ordered(counts, i)))
    assert ss.Signature(s).ordered(i, n) == tuple(total)


@given(signatures(7), st.integers(1, 6))
def test_propositions_2_and_3(entries, n):
    s = ss.Signature(entries)
    rows = [s.ordered(i, n) for i in range(1, n + 1)]
    assert tuple(sum(column) / n for column in zip(*rows, strict=True)) == entries
    assert [row.dual() for row in rows] == [s.dual().ordered(i, n) for i in range(n, 0, -1)]
    for earlier, later in pairwise(rows):
        assert sum(earlier) == 1 and signature_order(earlier, later, "st")
        assert (earlier == later) == (1 in entries)


@given(st.integers(1, 12), st.integers(1, 12), st.data())
def test_equation_8(m, n, data):
    i = data.draw(st.integers(1, n))
    assert ss.Signature([R(1, m)] * m).ordered(i, n) == [
        R(comb(i + j - 2, j - 1) * comb(m + n - i - j, m - j), comb(m + n - 1, n))
        for j in range(1, m + 1)
    ]


def test_parameters_commute_with_ordering():
    a, b = sp.symbols("a b", positive=True)
    values = {a: R(1, 5), b: R(1, 3)}
    for entries in ([a, b, 0, 1 - a - b], [a / (a + b), 0, b / (a + b)], [a**2, 1 - a**2]):
        general, special = ss.Signature(entries), ss.Signature(sp.Tuple(*entries).subs(values))
        assert special.ordered(2, 3) == [x.subs(values) for x in general.ordered(2, 3)]
        assert special.psi(2) == general.psi(p).subs({**values, p: 2})


def test_an_ordered_signature_keeps_the_range_of_its_parameter():
    w = sp.Symbol("w")
    s = ss.mixture([(w, ss.series(2)), (1 - w, ss.parallel(2))])
    assert ss.prove_order(s.ordered(1, 2), s.ordered(2, 2), of="signature").holds


@given(signatures(6))
def test_psi_is_the_ratio_of_failure_rates(s):
    u, h = sp.Symbol("u"), h_of(s)
    psi = ss.Signature(s).psi(u)
    for x in (R(1, 7), R(1, 2), R(1)):
        expected = x * h.diff(p).eval(x) / h.eval(x)
        assert psi.subs(u, 1 / x - 1) == ss.Signature(s).psi(1 / x - 1) == expected


def test_pseudo_counts_dummies_that_have_already_failed():
    s = ss.bridge().signature()
    augmented = ss.bridge().subs({3: ss.parallel(3, "d", "e")})
    ends = [
        augmented.lifetime({"d": 1, "e": 2, **dict(enumerate(times, 1))})
        for times in permutations(range(3, 8))
    ]
    assert s.pseudo(7) == [R(ends.count(i), 120) for i in range(1, 8)]
    assert s.pseudo(5) == s


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.ordered(0, 2), "rank i among 2 systems must be from 1 to 2"),
        (lambda s: s.ordered(3, 2), "from 1 to 2, not 3"),
        (lambda s: s.ordered(1, 2.0), "number of systems n must be an integer"),
        (lambda s: s.ordered(1, 10**9), "limits.degree"),
        (lambda s: s.pseudo(1), "at least 2"),
        (lambda s: s.psi(-1), "cannot be -1"),
        (lambda s: s.psi("u"), "must be a number"),
        (lambda s: ss.conditional_ordered([0, 0], 1), "no system"),
        (lambda s: ss.conditional_ordered([1, -1], 1), "Count 2"),
        (lambda s: ss.conditional_ordered({1, 2}, 1), "not a set"),
        (lambda s: ss.conditional_ordered([1, 1], 3), "from 1 to 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call(ss.Signature([0.5, 0.5]))
