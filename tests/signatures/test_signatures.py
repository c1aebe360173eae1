from decimal import Decimal
from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import R, h_of, p, signatures, vector

import symsig as ss

beta = sp.Symbol("beta")


def test_entries_are_read_exactly():
    s = ss.Signature([0.1, "1/5", Decimal("0.3"), Fraction(1, 4), sp.Float("0.15")])
    assert s == vector("1/10 1/5 3/10 1/4 3/20")
    assert ss.Signature("(0, 2/3, 1/3)") == vector("0 2/3 1/3")
    assert all(isinstance(x, sp.Rational) for x in s)
    assert ss.Signature([R(9072, 12245), R(3173, 12245)])[0] == R(9072, 12245)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([0.5, 0.6], "sum to 11/10"),
        ([0.33, 0.33, 0.33], "99/100. Write a rounded entry exactly"),
        ([1.5, -0.5], "Entry 2 .* -1/2.* sum to 1"),
        ([beta, 1], "sum to beta \\+ 1"),
        ([1 / 3, 1 - 1 / 3], "float arithmetic"),
        ([], "sum to 0"),
        (["1e9999"], "thousands of digits"),
        ([float("nan")], "Entry 1"),
        (["1/0"], "Entry 1"),
        (["__import__('os')"], "Entry 1"),
        ({0, 1}, "not a set"),
    ],
)
def test_bad_vectors_are_refused(values, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.Signature(values)


@given(signatures(), st.integers(0, 4))
def test_relatives_describe_the_same_lifetime(entries, more):
    s, h = ss.Signature(entries), h_of(entries).as_expr()
    n = len(s) + more
    assert s.reliability(p) == h
    assert s.reliability(0.3) == h.subs(p, R(3, 10))
    assert h_of(s.extend(n)).as_expr() == h
    assert ss.Signature.from_reliability(h, p, n) == s.extend(n)
    assert s.tail() == tuple(sum(entries[i:]) for i in range(len(s)))
    assert sum(x * p**i for i, x in enumerate(s.minimal(), 1)) == h
    assert sp.expand(sum(x * (1 - (1 - p) ** i) for i, x in enumerate(s.maximal(), 1))) == h
    assert s.dual().reliability(p) == sp.expand(1 - h.subs(p, 1 - p))


def test_parameters_pass_through_every_relative():
    s = ss.Signature([0.2, beta, 0.5 - beta, 0.3])
    at = ss.Signature([x.subs(beta, R(1, 7)) for x in s])
    for method in (
        ss.Signature.tail,
        ss.Signature.minimal,
        ss.Signature.maximal,
        lambda x: x.extend(6),
    ):
        assert [x.subs(beta, R(1, 7)) for x in method(s)] == list(method(at))
    assert ss.Signature.from_reliability(s.reliability(p), p, 4) == s


def test_mixture_of_different_orders():
    mixed = ss.mixture([(beta, ss.bridge()), (1 - beta, [0, 1])])
    expected = beta * ss.bridge().reliability(p) + (1 - beta) * (2 * p - p**2)
    assert mixed.reliability(p) == sp.expand(expected)
    with pytest.raises(ss.SymsigError, match="sum to 9/10"):
        ss.mixture([(0.5, [1]), (0.4, [1])])


def test_polynomials_that_are_no_reliability():
    with pytest.raises(ss.SymsigError, match="h\\(1\\) = 1"):
        ss.Signature.from_reliability(2 * p, p, 2)
    with pytest.raises(ss.SymsigError, match="No mixed system of order 2"):
        ss.Signature.from_reliability(3 * p - 2 * p**2, p, 2)
    with pytest.raises(ss.SymsigError, match="at least 3"):
        ss.Signature.from_reliability(p**3, p, 2)
