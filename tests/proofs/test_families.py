import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import signature_order
from sympy import binomial as C

import symsig as ss

n, k, m, r, i, j = sp.symbols("n k m r i j")
COMMON = C(n - 1, k - 1) / C(2 * n - 1, 2 * k - 2 - r)
BY_SYSTEM, BY_COMPONENT = (
    ss.Family(COMMON * own, (r, 0, k - 1), order=2 * n, position=2 * n - 2 * k + 2 + r)
    for own in (C(n, k - 1 - r), C(k - 1, r) * 2**r)
)
UNIFORM = ss.Family(1 / n, (i, 1, n), n)


def decided(*arguments, **options):
    verdict = ss.prove_family(*arguments, **options)
    assert ss.check(verdict.certificate) == (verdict.holds is not None) and str(verdict)
    return verdict


def vote(needed):
    return ss.Family(1, (i, n - needed + 1, n - needed + 1), n)


@pytest.mark.slow
def test_theorem_9_for_all_n_and_k():
    for at in ({n: 4, k: 3}, {n: 5, k: 1}, {n: 6, k: 6}):
        base = ss.k_out_of_n(at[k], at[n])
        assert BY_SYSTEM.subs(at) == base.with_redundancy("system").signature()
        assert BY_COMPONENT.subs(at) == base.with_redundancy("component").signature()
    verdict = decided(BY_SYSTEM, BY_COMPONENT, assuming=(k >= 1) & (k <= n))
    assert verdict.holds and "2*(i + k - n)/(i + 2*k - 2*n - 1)" in str(verdict)
    assert "Zeilberger" in str(verdict) and "given that" not in repr(verdict)
    assert decided(BY_COMPONENT, BY_SYSTEM, "st", assuming=[k >= 1, k <= n]).witness == {n: 2, k: 2}


def test_more_needed_components_is_worse():
    assert decided(vote(k + 1), vote(k), assuming=[k >= 1, k < n]).holds
    assert decided(vote(k), vote(k + 1), assuming=[k >= 1, k < n]).witness == {n: 2, k: 1}
    assert decided(vote(k), vote(m), assuming=[m >= 1, 2 * m <= k, k <= n]).holds


def test_ordered_signatures_of_the_uniform_signature_increase():
    def ordered(rank):
        return ss.Family(
            C(rank + j - 2, j - 1) * C(m + n - rank - j, m - j) / C(m + n - 1, n), (j, 1, m), m
        )

    assert decided(ordered(i), ordered(i + 1), assuming=[i >= 1, i < n, m >= 1]).holds


def test_edges_of_the_support_and_zero_denominators():
    late = ss.Family(2 * (i - 1) / (n * (n - 1)), (i, 1, n), n)
    assert decided(UNIFORM, late, assuming=n >= 2).holds
    with pytest.raises(ss.SymsigError, match="divides by zero"):
        ss.prove_family(UNIFORM, late, assuming=n >= 1)
    top = ss.Family(C(i - 1, k - 1) / C(n, k), (i, 1, n), n)
    assert decided(UNIFORM, top, assuming=[k >= 1, k <= n]).holds
    # The ratio is constant where both are positive; only the supports show that this is false.
    inner = ss.Family(1 / (n - 2), (i, 2, n - 1), n)
    assert decided(UNIFORM, inner, assuming=n >= 3).witness == {n: 3}
    assert decided(inner, UNIFORM, assuming=n >= 3).witness == {n: 3}


@pytest.mark.slow
def test_a_claim_that_fails_only_late_is_not_proved():
    rising = ss.Family(2 * i / (n * (n + 1)), (i, 1, n), n)
    geometric = ss.Family(sp.Rational(101, 100) ** i, (i, 1, n), n)
    with pytest.raises(ss.SymsigError, match="must sum to 1"):
        ss.prove_family(geometric, rising, assuming=n >= 1)
    for peak, holds in ((60, False), (5000, None)):
        total = peak * 2 * n * (n + 1) / 2 - n * (n + 1) * (2 * n + 1) / 6
        hump = ss.Family(i * (2 * peak - i) / total, (i, 1, n), n)
        verdict = decided(UNIFORM, hump, assuming=[n >= 1, n < 2 * peak])
        assert verdict.holds is holds and verdict.witness == (
            {n: peak + 1} if holds is False else None
        )
    assert decided(UNIFORM, hump, assuming=[n >= 1, n <= 5000]).holds


@pytest.mark.slow
def test_what_is_not_hypergeometric_is_refuted_or_undecided():
    harmonic = ss.Family(1 / (i * sp.harmonic(n)), (i, 1, n), n)
    assert decided(harmonic, UNIFORM, assuming=n >= 1).holds is None
    refuted = decided(UNIFORM, harmonic, assuming=n >= 1)
    assert refuted.witness == {n: 2} and "given that" not in repr(refuted)


def test_assumptions_on_symbols_are_constraints():
    size = sp.Symbol("n", positive=True, integer=True)
    assert decided(ss.Family(1, (i, 1, 1), size), ss.Family(1 / size, (j, 1, size), size)).holds
    with pytest.raises(ss.SymsigError, match="not a signature|divides by zero"):
        ss.prove_family(UNIFORM, UNIFORM)
    with pytest.raises(ss.SymsigError, match="contradict"):
        ss.prove_family(UNIFORM, UNIFORM, assuming=[n > 3, n < 4])


@pytest.mark.slow
@settings(max_examples=25)
@given(st.lists(st.integers(0, 3), min_size=4, max_size=4))
def test_verdicts_agree_with_instances(shapes):
    def beta_binomial(a, b):
        return ss.Family(C(i - 1 + a, a) * C(n - i + b, b) / C(n + a + b, a + b + 1), (i, 1, n), n)

    first, second = beta_binomial(*shapes[:2]), beta_binomial(*shapes[2:])
    verdict = decided(first, second, assuming=n >= 1)
    failing = [
        x
        for x in range(1, 10)
        if not signature_order(first.subs({n: x}), second.subs({n: x}), "lr")
    ]
    assert verdict.holds is not None and verdict.witness == ({n: failing[0]} if failing else None)


def test_odd_inputs():
    even = sp.Symbol("m", even=True, positive=True)
    with pytest.raises(ss.SymsigError, match="write 2\\*m"):
        ss.prove_family(ss.Family(1, (i, 2, 2), even + 1), ss.Family(1, (i, even, even), even + 1))
    with pytest.raises(ss.SymsigError, match="first index"):
        ss.prove_family(ss.Family(1, (i, sp.I, 1), n), UNIFORM, assuming=n >= 1)
    assert decided(ss.Family(1, (i, 2, 2), 2), ss.Family(1, (i, 1, 1), 2)).witness == {}
    squares = ss.Family(sp.Sum(j, (i, 1, j)) * 6 / (n * (n + 1) * (2 * n + 1)), (j, 1, n), n)
    assert decided(ss.Family(1, (i, n, n), n), squares, assuming=n >= 1).witness == {n: 2}


@pytest.mark.slow
def test_families_that_start_late():
    rising = ss.Family(2 * i / (n * (n + 1)), (i, 1, n), n)
    assert decided(UNIFORM, rising, assuming=n >= 10**6).holds
    assert decided(rising, UNIFORM, assuming=n >= 2001).witness == {n: 2001}
    assert decided(rising, UNIFORM, assuming=n >= 10**6).holds is None


def normalised(term, size=n):
    return ss.Family(term / sp.factor(sp.summation(term, (i, 1, size))), (i, 1, size), size)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("term", "holding"),
    [
        ((4 * i - n - 1) ** 2 + n**2, "st hr"),
        ((4 * i - n) ** 2, "st hr"),
        (i * (3 * n + 2 - 2 * i), "st rh"),
        (i * (48 * i**2 - 60 * i * n + 23 * n**2), "st hr"),
    ],
)
def test_weaker_orders_are_shown_where_lr_fails(term, holding):
    other = normalised(term)
    for order in ("st", "hr", "rh", "lr"):
        verdict = decided(UNIFORM, other, order, assuming=n >= 1)
        failing = (
            x
            for x in range(1, 30)
            if not signature_order(UNIFORM.subs({n: x}), other.subs({n: x}), order)
        )
        assert verdict.holds is (order in holding)
        assert verdict.holds or verdict.witness == {n: next(failing)}


@pytest.mark.slow
def test_closed_forms_of_different_orders_are_compared_at_the_larger():
    verdict = decided(normalised(i), normalised(i, n + 1), assuming=n >= 1)
    assert verdict.holds and "at the larger order" in repr(verdict)
    assert decided(normalised(i, n + 2), normalised(i), "st", assuming=n >= 1).witness == {n: 1}
    hump = normalised(i * (3 * n + 5 - 2 * i), n + 1)
    assert decided(UNIFORM, hump, "st", assuming=n >= 1).holds
    longest = ss.Family(1, (i, m, m), m)
    assert decided(vote(n), longest, assuming=[n >= 1, m >= 1]).holds


@pytest.mark.slow
@pytest.mark.parametrize(
    ("term", "last", "method"),
    [
        (C(n, r) * 2**r / 3**n, n, "Zeilberger"),
        (C(n, r) ** 2 / C(2 * n, n), n, "Zeilberger"),
        (C(2 * n, 2 * r) / 2 ** (2 * n - 1), n, "Zeilberger"),
        (C(2 * r, r) * C(2 * n - 2 * r, n - r) / 4**n, n, "Zeilberger"),
        (C(n + r, r) / 2 ** (n + r), n, "Zeilberger"),
        (C(m, r) * C(n, k - r) / C(n + m, k), k, "Zeilberger"),
        ((n + 2) / ((n + 1) * (r + 1) * (r + 2)), n, "Gosper"),
        (C(r + m, m) / C(n + m + 1, m + 1), n, "Gosper"),
        (C(r + 70, 70) / C(n + 71, 71), n, "Gosper"),
    ],
)
def test_a_closed_form_is_proved_to_sum_to_one(term, last, method):
    family, first = (
        ss.Family(term, (r, 0, last), last + 1, r + 1),
        ss.Family(1, (i, 1, 1), last + 1),
    )
    limits = [x >= 1 for x in term.free_symbols - {r}] + [k <= n + m] * (last == k)
    verdict = decided(first, family, assuming=limits)
    assert verdict.holds and "given that" not in repr(verdict)
    assert f"s_2 sum to 1 by {method}" in (said := " ".join(str(verdict).split())) or (
        f"is shown by {method}" in said
    )


@pytest.mark.slow
def test_a_claim_that_holds_only_at_integers():
    # The ratio of neighbours, less 1, has the sign of (n - 2)(n - 3).
    tilted = normalised(1 + i * (n - 2) * (n - 3))
    assert decided(UNIFORM, tilted, assuming=n >= 1).holds
    # At n = 2, the formula for the tails' difference is negative between the two positions.
    a, b = normalised(i * (4 * n + 1 - i)), normalised((i + 2) ** 2)
    assert decided(a, b, "st", assuming=n >= 1).holds


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("family", "inside"),
    [
        (ss.Family(1, (i, n, n), 100), n <= 100),
        (ss.Family(1, (i, 101 - n, 101 - n), 100), n <= 100),
        (ss.Family(1 / (2 * n), (i, 1, 2 * n), n + 50), n <= 50),
    ],
)
def test_a_formula_that_sums_to_one_only_past_the_order_is_no_premise(family, inside):
    first = ss.Family(1, (i, 1, 1), 200 + n)
    with pytest.raises(ss.SymsigError, match="not a signature"):
        ss.prove_family(first, family, assuming=n >= 1)
    assert decided(first, family, assuming=[n >= 1, inside]).holds


def test_a_support_that_leaves_the_order_beyond_the_search_is_undecided():
    first, moving = ss.Family(1, (i, 1, 1), 2000), ss.Family(1, (i, n, n), 2000)
    verdict = decided(first, moving, assuming=n >= 1)
    assert verdict.holds is None and "reaches outside" in " ".join(str(verdict).split())


def test_a_refutation_is_called_the_first_only_if_every_lower_order_was_tried():
    size = sp.Symbol("n", integer=True, positive=True)
    rising = decided(ss.series(size), ss.series(size + 1), "st")
    assert "first fails at n = 1" in " ".join(str(rising).split())
    falling = decided(ss.series(310 - size), ss.series(311 - size), "st")
    assert falling.holds is False
    assert ("first fails" in str(falling)) == (falling.witness == {size: 309})
