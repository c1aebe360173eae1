"""Claims about standard systems of every size."""

import json
import pickle
import random

import pytest
import random_families
import sympy as sp
from claims_for_all_n import PART_C, k, m, n
from hypothesis import given, settings
from hypothesis import strategies as st

import symsig as ss
from symsig import consecutive, k_out_of_n, parallel, series

i = sp.Symbol("i")
HALF = sp.Rational(1, 2)
RISING = ss.Family(2 * i / (n * (n + 1)), (i, 1, n), n)


def decided(verdict):
    assert ss.check(verdict.certificate) == (verdict.holds is not None)
    assert str(verdict) and sp.latex(verdict)
    return verdict.witness if verdict.holds is False else verdict.holds


def circle(run, size, kind="F"):
    return consecutive(run, size, kind, circular=True)


@pytest.mark.sampled
@pytest.mark.parametrize("row", PART_C)
def test_part_c(row):
    expected, claim = PART_C[row]
    verdict = claim()
    assert verdict.holds is expected and verdict.witness == (None if expected else {k: 1, n: 2})
    certificate = verdict.certificate
    assert ss.check(json.dumps(certificate)) and "given that" not in repr(verdict)
    assert not ss.check({**certificate, "verdict": "refuted" if expected else "proved"})
    assert ("proposition" if expected else "counterexample") in sp.latex(verdict)
    twin = pickle.loads(pickle.dumps(verdict))
    assert str(twin) == str(verdict) and twin == verdict and ss.check(twin)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("a", "b", "order", "assuming", "expected"),
    [
        (k_out_of_n(k + m, n + 1), k_out_of_n(k, n), "rh", None, True),
        (k_out_of_n(k, n + 1), k_out_of_n(k, n), "st", None, {k: 1, n: 1}),
        (k_out_of_n(k, n).dual(), k_out_of_n(k, n), "hr", 2 * k <= n + 1, True),
        (series(100), series(n), "lr", None, {n: 101}),
        (k_out_of_n(k, n), k_out_of_n(k, n + 1), "lr", n >= 10**6, True),
        (consecutive(k, n, "G"), consecutive(k, n + m, "G"), "st", None, True),
        (consecutive(k, n), consecutive(k + 1, n + 1), "st", None, True),
        (consecutive(k, n), consecutive(k, n + 1), "st", None, {k: 1, n: 1}),
        (consecutive(k, n, "G"), k_out_of_n(k, n), "lr", None, True),
        (consecutive(k, n), parallel(k), "st", None, True),
        (consecutive(k, n), consecutive(k, n), "lr", None, True),
        (circle(k, n), consecutive(k, n), "st", None, True),
        (circle(5, n, "G"), circle(5, n + m, "G"), "st", None, True),
        (circle(k, n + 1), circle(k, n), "st", k <= 4, True),
        (circle(2, n + 1), circle(3, n), "st", None, True),
        (consecutive(3, n + 2), circle(3, n), "st", None, True),
        (ss.bridge(), parallel(n), "st", n >= 2, True),
        (series(n), ss.bridge(), "st", None, {n: 1}),
        (consecutive(2, n), ss.bridge(), "st", n >= 6, True),
        (series(n), [HALF, 0, HALF], "lr", n >= 3, True),
        (RISING, parallel(2), "st", None, True),
        ("a", RISING, "lr", None, True),
        (k_out_of_n(k, n), k_out_of_n(k, n).with_redundancy("system"), "lr", None, True),
        # No certificate can state these families, so it is that of the member.
        (parallel(n * n), series(n), "st", None, {n: 2}),
        (parallel(n).with_redundancy("system", 3), parallel(n), "st", None, {n: 1}),
        (series(n * n), parallel(n), "st", None, None),
    ],
)
def test_orders(a, b, order, assuming, expected):
    assert decided(ss.prove_family(a, b, order, assuming=assuming)) == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "name", "assuming", "expected"),
    [
        *((k_out_of_n(k, n), name, None, True) for name in ("hr", "rh", "IFRA", "NBU")),
        (k_out_of_n(k, n), "DFR", None, {k: 1, n: 2}),
        (k_out_of_n(k, n), "DFR", sp.Eq(k, n), True),
        (consecutive(2, n), "IFR", None, {n: 3}),
        (consecutive(k, n), "IFRA", None, True),
        (RISING, "IFR", None, True),
        (RISING, "NBU", None, True),
        (RISING.dual(), "DFR", None, True),
        (RISING.dual(), "IFRA", None, {n: 2}),
    ],
)
def test_preservation(family, name, assuming, expected):
    assert decided(ss.prove_preserves(family, name, assuming=assuming)) == expected


def test_a_signature_with_parameters_takes_assumptions_too():
    w = sp.Symbol("w")
    assert ss.prove_preserves([w, 1 - w], "IFR").holds is False
    assert ss.prove_preserves([w, 1 - w], "IFR", assuming=w <= HALF).holds


@pytest.mark.slow
def test_a_sufficient_condition_that_fails_refutes_nothing():
    verdict = ss.prove_family(consecutive(2, n + 1), consecutive(2, n), "hr")
    assert verdict.holds is None and "one for the order st" in " ".join(str(verdict).split())


def test_a_fixed_system_is_checked_from_its_gates():
    verdict = ss.prove_family(ss.bridge(), parallel(n), assuming=n >= 4)
    assert "structure" in verdict.certificate["claim"]["families"][0]["system"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.prove_family(series(2), parallel(2)), "needs a Family"),
        (lambda: ss.prove_family(series(n), [i, 1 - i]), "rational entries"),
        (lambda: ss.prove_family(k_out_of_n(k * k, n), parallel(n)), "must be linear"),
        (lambda: ss.prove_family(k_out_of_n(k, n), parallel(n), assuming=k > n), "contradict"),
        (lambda: ss.prove_family(series(n), parallel(n), "mrl"), "not offered"),
        (lambda: ss.prove_order(series(n), parallel(n)), "use prove_family"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()


@pytest.mark.slow
@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_verdicts_agree_with_the_members(seed):
    random_families.tried(random.Random(seed), most=4)
