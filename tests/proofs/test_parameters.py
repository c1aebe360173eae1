import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracles import R, lifetime_order, signature_order, signatures, vector

import symsig as ss

beta, gamma = sp.symbols("beta gamma")
UNIFORM, TILTED = [R(1, 4)] * 4, [R(1, 5), beta, R(1, 2) - beta, R(3, 10)]


def test_the_region_that_ends_at_11_30():
    assert ss.solve_order(UNIFORM, TILTED, "st", beta) == sp.Interval(0, R(11, 30))
    assert ss.solve_order(UNIFORM, TILTED, "st", beta, of="signature") == sp.Interval(0, R(3, 10))
    for top, holds in ((R(11, 30), True), (R(11, 30) + R(1, 10**30), False), (5, False)):
        verdict = ss.prove_order(UNIFORM, TILTED, where={beta: sp.Interval(-1, top)})
        assert verdict.holds is holds and ss.check(verdict.certificate)
        assert holds or R(11, 30) < verdict.witness[beta] <= R(1, 2)


@settings(max_examples=40)
@given(
    st.lists(signatures(4, 4), min_size=4, max_size=4),
    st.sampled_from(["st", "hr", "rh", "lr"]),
    st.booleans(),
)
def test_regions_agree_with_instances_and_with_prove_order(corners, order, of_lifetimes):
    assume(corners[0] != corners[1] or corners[2] != corners[3])
    a, b = (ss.mixture([(beta, x), (1 - beta, y)]) for x, y in (corners[:2], corners[2:]))
    of, oracle = ("lifetime", lifetime_order) if of_lifetimes else ("signature", signature_order)
    region = ss.solve_order(a, b, order, beta, of)
    pieces = region.args if isinstance(region, sp.Union) else [region] if region else []
    ends = [R(str(x.evalf(25))) for piece in pieces for x in piece.boundary]
    near = [x + way * R(1, 10**12) for x in ends for way in (1, -1)]
    for value in (x for x in (*near, *(R(i, 6) for i in range(7))) if 0 <= x <= 1):
        at = [[x.subs(beta, value) for x in s] for s in (a, b)]
        assert oracle(*at, order) == bool(region.contains(value))
    verdict = ss.prove_order(a, b, order, of)
    assert verdict.holds == (region == sp.Interval(0, 1))
    assert ss.check(verdict.certificate) and str(verdict)


def test_algebraic_ends_isolated_points_and_empty_sets():
    assert ss.solve_order([beta**2, 1 - beta**2], [0.5, 0.5], "st", beta) == sp.Union(
        sp.Interval(-1, -sp.sqrt(2) / 2), sp.Interval(sp.sqrt(2) / 2, 1)
    )
    square = (2 * beta**2 - 1) ** 2
    touching = [R(1, 2) - square, R(1, 2) + square]
    assert ss.solve_order(touching, [1], "hr", beta) == sp.FiniteSet(
        -sp.sqrt(2) / 2, sp.sqrt(2) / 2
    )
    assert ss.solve_order([0, 0, 1], [beta, 1 - beta], "st", beta) == sp.EmptySet
    assert ss.solve_order([beta, 1 - 2 * beta, beta], [0, 1, 0], "st", beta) == sp.FiniteSet(0)


def test_a_weight_keeps_its_range_though_the_entries_would_allow_more():
    mixed = ss.mixture([(beta, vector("1/4 3/4")), (1 - beta, vector("1/2 1/2"))])
    assert ss.solve_order(ss.series(2), mixed, "st", beta) == sp.Interval(0, 1)
    assert ss.prove_order([1], mixed.extend(3)).holds


def test_several_parameters_and_one_called_p():
    simplex = [beta, gamma, 1 - beta - gamma]
    for order in ("st", "hr", "lr"):
        for of in ("lifetime", "signature"):
            verdict = ss.prove_order(ss.series(3), simplex, order, of)
            assert verdict.holds and ss.check(verdict.certificate)
    p = sp.Symbol("p")
    verdict = ss.prove_order([p, 1 - p], [1])
    assert verdict.witness[p] < R(1, 2) and ss.check(verdict.certificate)


def test_a_parameter_called_i_does_not_hide_the_position():
    i = sp.Symbol("i")
    witness = ss.prove_order([i, 1 - i], [0.5, 0.5], "st", "signature").witness
    assert witness[sp.Symbol("i_")] == 2 and witness[i] < R(1, 2)


def test_bad_parameters():
    nonzero = sp.Symbol("b", nonzero=True)
    with pytest.raises(ss.SymsigError, match="restricted"):
        ss.solve_order([nonzero, 1 - nonzero], [0, 1], "st", nonzero)
    with pytest.raises(ss.SymsigError, match="one parameter"):
        ss.solve_order(UNIFORM, TILTED, "st", gamma)
    with pytest.raises(ss.SymsigError, match="No value of beta"):
        ss.prove_order([beta - 1, -beta, 2], [1])
    with pytest.raises(ss.UndecidedError, match="not rational"):
        ss.solve_order(ss.parallel(2), ss.series(2), "st", beta, copula=ss.Copula.clayton(beta))
