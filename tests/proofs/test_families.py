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


def test_theorem_9_for_all_n_and_k():
    for at in ({n: 4, k: 3}, {n: 5, k: 1}, {n: 6, k: 6}):
        base = ss.k_out_of_n(at[k], at[n])
        assert BY_SYSTEM.subs(at) == base.with_redundancy("system").signature()
        assert BY_COMPONENT.subs(at) == base.with_redundancy("component").signature()
    verdict = decided(BY_SYSTEM, BY_COMPONENT, assuming=(k >= 1) & (k <= n))
    assert (
        verdict.holds
        and "2*(-k + n + r + 2)/(r + 1)" in str(verdict)
        and "is a premise" in str(verdict)
    )
    assert decided(BY_COMPONENT, BY_SYSTEM, "st", assuming=[k >= 1, k <= n]).witness == {n: 2, k: 2}


def test_altered_family_certificates_are_rejected():
    verdict = ss.prove_family(BY_SYSTEM, BY_COMPONENT, assuming=[k >= 1, k <= n])
    claim = verdict.certificate["claim"]
    halved = {**claim["b"], "exponentials": [["1/2", claim["b"]["exponentials"][0][1]]]}
    for change in (
        {"a": claim["b"], "b": claim["a"]},
        {"constraints": claim["constraints"][:1]},
        {"b": halved},
        {"size": "2"},
    ):
        assert not ss.check({**verdict.certificate, "claim": {**claim, **change}})
    for point in ([1, 1], [2, 2], [3, 2]):
        assert not ss.check(
            {**verdict.certificate, "verdict": "refuted", "evidence": {"witness": point}}
        )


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


def test_what_is_not_hypergeometric_is_refuted_or_undecided():
    harmonic = ss.Family(1 / (i * sp.harmonic(n)), (i, 1, n), n)
    assert decided(harmonic, UNIFORM, assuming=n >= 1).holds is None
    assert decided(UNIFORM, harmonic, assuming=n >= 1).witness == {n: 2}


def test_assumptions_on_symbols_are_constraints():
    size = sp.Symbol("n", positive=True, integer=True)
    assert decided(ss.Family(1, (i, 1, 1), size), ss.Family(1 / size, (j, 1, size), size)).holds
    with pytest.raises(ss.SymsigError, match="not a signature|divides by zero"):
        ss.prove_family(UNIFORM, UNIFORM)
    with pytest.raises(ss.SymsigError, match="contradict"):
        ss.prove_family(UNIFORM, UNIFORM, assuming=[n > 3, n < 4])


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


def test_families_that_start_late():
    rising = ss.Family(2 * i / (n * (n + 1)), (i, 1, n), n)
    assert decided(UNIFORM, rising, assuming=n >= 10**6).holds
    assert decided(rising, UNIFORM, assuming=n >= 2001).witness == {n: 2001}
    assert decided(rising, UNIFORM, assuming=n >= 10**6).holds is None
