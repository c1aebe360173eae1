"""A value is the same value however it is written."""

import pytest
import sympy as sp
from oracles import R

import symsig as ss

a, p, t = sp.symbols("a p t")
F = sp.Function("F")
ZEROS = [
    (a + 1) ** 2 - a**2 - 2 * a - 1,
    a / (a + 1) + 1 / (a + 1) - 1,
    sp.sin(a) ** 2 + sp.cos(a) ** 2 - 1,
    1 / (1 + sp.sqrt(2)) + 1 - sp.sqrt(2),
    F(t) * (1 + F(t)) - F(t) - F(t) ** 2,
]


def test_h_at_one_is_simplified():
    h = (2 * a * p - a**2 * p**2) / (2 * a - a**2)
    for form in (h, sp.cancel(h), sp.expand(h)):
        s = ss.Signature.from_reliability(form, p, 2)
        assert sp.cancel(s.reliability(p) - h) == 0
        assert s.subs({a: R(1, 2)}) == (R(1, 3), R(2, 3))


def test_a_polynomial_written_as_a_quotient():
    assert ss.Signature.from_reliability((p**2 - p**4) / (1 - p**2), p) == (1, 0)


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_a_hidden_rational_is_that_rational(zero):
    assert ss.Signature.from_reliability(zero + p**2 + zero * p**3, p) == (1, 0)
    assert ss.systems_with_signature([1 + zero, 0]) == (ss.series(2),)
    assert ss.mixture([(R(1, 2) + zero, "x & y"), (R(1, 2), "x | y")]) == (R(1, 2), R(1, 2))
    assert ss.Signature([p + zero, 1 - p]).order == 2
    assert ss.SurvivalSignature({(0,): zero, (1,): 1 + zero}, ["x"])[1] == 1
    assert ss.series(2).reliability(zero, copula=ss.Copula.clayton(2)) == 0
    assert ss.series(2).lifetime({1: 2 + zero, 2: 3}) == 2


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_a_hidden_fault_is_refused(zero):
    with pytest.raises(ss.SymsigError, match="never survives"):
        ss.Signature([1, zero]).dynamic(1)
    with pytest.raises(ss.SymsigError, match="negative"):
        ss.Signature([zero - 1, 2])
    with pytest.raises(ss.SymsigError, match="between 0 and 1"):
        ss.series(2).reliability(2 + zero)
    with pytest.raises(ss.SymsigError, match="undefined here"):
        ss.series(2).importance("criticality", 1 + zero)


@pytest.mark.parametrize(
    "x",
    [
        sp.exp(-R(1, 10**70)),
        1 - (1 - sp.exp(-(10**9) * t)) ** 2,
        1 - a**200,
        a / 10**70,
        -F(t).diff(t),
        sp.Max(sp.sqrt(t - 2), a),
    ],
)
def test_a_value_near_a_rational_is_left_alone(x):
    assert ss.series(1).reliability(x) == x
