"""Relations in which a symbol is declared an integer."""

import json
import pickle
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from random_claims import altered

import symsig as ss
from symsig import checker

n, m = sp.symbols("n m", integer=True, positive=True)
z = sp.Symbol("z", integer=True, nonnegative=True)
p, q = sp.symbols("p q")
t, Fbar = sp.Symbol("t", positive=True), sp.Function("Fbar")
HALF = sp.Rational(1, 2)
SAMPLE = Path(__file__).parents[1] / "certificates" / "version-2" / "integers.json"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("relation", "assuming", "expected"),
    [
        (1 - (1 - p) ** m >= p**n, None, True),
        (1 - (1 - p) ** n > p**n, None, {n: 1, p: HALF}),
        (1 - (1 - p) ** n > p**n, n > 1, True),
        ((1 - p) ** z >= 1 - z * p, None, True),
        (p**z < 1, None, {p: HALF, z: 0}),
        (p**n < p**m, m < n, True),
        (2**n >= n**2, None, {n: 3}),
        (2**n >= n**2, n >= 4, True),
        (n**2 + 2 >= 3 * n, None, True),
        (n <= 1000, None, {n: 1001}),
        (2**n <= 1000 * n, n <= 13, True),
        (2**n <= 1000 * n, n <= 14, {n: 14}),
        ((p**n + q**n) / 2 >= ((p + q) / 2) ** n, None, True),
        (1 - (1 - p**n) ** 2 <= (1 - (1 - p) ** 2) ** n, None, True),
        (
            ss.series(n).survival(sp.exp(-t), t) <= ss.parallel(n).survival(sp.exp(-t), t),
            None,
            True,
        ),
        (ss.series(n).survival(Fbar(t), t) <= ss.parallel(n).survival(Fbar(t), t), None, True),
    ],
)
def test_verdicts(relation, assuming, expected):
    verdict = ss.prove(relation, assuming=assuming)
    assert (verdict.witness if verdict.holds is False else verdict.holds) == expected
    assert ss.check(verdict) and "integer" in repr(verdict) and "integer" in sp.latex(verdict)
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.prove(((-1) ** n, "<=", 1)), "positive base"),
        (lambda: ss.prove(p**n <= p, {n: sp.Interval(HALF, 3 * HALF)}), "one value or none"),
        (lambda: ss.prove(ss.k_out_of_n(m, n).reliability(p) <= 1), "use prove_family"),
        (lambda: ss.prove(p ** sp.Symbol("e", even=True, positive=True) <= p), "restricted"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()


def test_induction_is_only_for_integers_and_a_witness_must_be_whole():
    sample, said = json.loads(SAMPLE.read_text(encoding="utf-8")), []
    assert checker.verify(sample, said.append) == "proved" and "Only integer values of n" in said[0]
    for path, value in (
        (("claim", "integers"), []),
        (("claim", "variables", 0, "low"), "0"),
        (("claim", "variables", 0, "low"), "1/2"),
        (("claim", "relation"), ">"),
        (("evidence", "steps", 0, "multiplier"), "-1"),
    ):
        assert not ss.check(altered(sample, path, value))
    refuted = ss.prove(2**n >= n**2).certificate
    assert not ss.check(altered(refuted, ("evidence", "witness"), ["5/2"]))


@settings(max_examples=25)
@given(st.lists(st.integers(-3, 3), min_size=4, max_size=4), st.booleans())
def test_verdicts_agree_with_the_first_values(c, strict):
    gap = c[0] * 2**n + c[1] * n**2 + 4 * c[2] * n + 5 * c[3] + HALF**n
    verdict = ss.prove((gap, ">" if strict else ">=", 0))
    failing = [x for x in range(1, 40) if gap.subs(n, x) < 0]
    assert ss.check(verdict) == (verdict.holds is not None)
    assert not (verdict.holds and failing)
    assert verdict.holds is not False or gap.subs(verdict.witness) < 0
    assert not failing or failing[0] > 20 or verdict.witness == {n: failing[0]}


def test_a_single_step_of_an_induction_is_printed_as_being_at_one_value():
    verdict = ss.prove(sp.Eq(n**2, 3 * n - 2), where={n: sp.Interval(1, 2)})
    assert "less Delta itself, at n = 1." in " ".join(str(verdict).split())
