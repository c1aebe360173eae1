"""Claims about unequal components, and the orders of ageing."""

import pytest
import sympy as sp
from hypothesis import given, settings
from oracles import R, h_of, never_negative, p, signatures

import symsig as ss

t = sp.Symbol("t", positive=True)
p1, p2, p3 = sp.symbols("p1:4")


def test_spare_allocation():
    system = ss.series(2)
    at_1, at_2 = (
        system.subs({i: ss.parallel(i, 3)}).reliability({1: p1, 2: p2, 3: p3}) for i in (1, 2)
    )
    verdict = ss.prove(at_1 >= at_2, assuming=p1 <= p2)
    assert verdict.holds and ss.check(verdict.certificate) and "because p2 >= p1" in str(verdict)
    assert ss.prove(at_1 > at_2, assuming=p1 < p2).holds
    tie = ss.prove(at_1 > at_2, assuming=p1 <= p2).witness
    assert tie[p1] == tie[p2]
    free = ss.prove(at_1 >= at_2).witness
    assert free[p1] > free[p2]
    with pytest.raises(ss.SymsigError, match="No point"):
        ss.prove(at_1 >= at_2, assuming=(p1 < p2) & (p2 < p3) & (p3 < p1))


@pytest.mark.parametrize("n", [9, pytest.param(15, marks=pytest.mark.slow)])
def test_a_multilinear_claim_in_many_variables_ignores_the_budget(n):
    ss.limits.boxes = 1
    q = {i: sp.Symbol(f"q{i}") for i in range(1, n + 1)}
    a, b = ss.consecutive(2, n).reliability(q), ss.consecutive(4, n).reliability(q)
    for relation, holds in ((a < b, True), (b <= a + R(999, 1000), False)):
        verdict = ss.prove(relation)
        assert verdict.holds is holds and ss.check(verdict.certificate)


def test_an_undecided_claim_is_neither_true_nor_false():
    ss.limits.boxes = 50
    verdict = ss.prove((3 * p1 - 1) ** 2 + (3 * p2 - 1) ** 2 + (3 * p3 - 1) ** 2 >= 0)
    assert verdict.holds is None and verdict.witness is None and not ss.check(verdict.certificate)
    assert str(verdict).startswith("Undecided") and "proposition" not in sp.latex(verdict)
    with pytest.raises(ss.UndecidedError):
        bool(verdict)


@pytest.mark.slow
@settings(max_examples=30)
@given(signatures(4), signatures(4))
def test_mean_residual_life_and_ageing_from_their_definitions(a, b):
    f, g = h_of(a).as_expr(), h_of(b).as_expr()  # With unit rate, p = exp(-t) and d/dt = -p d/dp.
    residual = [sp.integrate(sp.expand(h / p), p) / h for h in (f, g)]
    hazard, reversed_hazard = (
        [p * h.diff(p) / x(h) for h in (f, g)] for x in (lambda h: h, lambda h: 1 - h)
    )
    for order, function in (
        ("mrl", residual[1] - residual[0]),
        ("ageing-hr", -(hazard[0] / hazard[1]).diff(p)),
        ("ageing-rh", -(reversed_hazard[1] / reversed_hazard[0]).diff(p)),
    ):
        verdict = ss.prove_order(a, b, order)
        assert verdict.holds == never_negative(
            sp.Poly(sp.Mul(*sp.fraction(sp.cancel(function))), p)
        )
        assert ss.check(verdict.certificate) and str(verdict)
