from collections import Counter
from itertools import combinations, product

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    R,
    coherent_models,
    h_of,
    lifetime_order,
    never_negative,
    p,
    signature_order,
    signatures,
    subsets,
    symbols,
    systems,
    vector,
)
from sympy import stats

import symsig as ss

x1, x2, x3, x4 = symbols(4)
C, D = ss.System(x2 | (x1 & x3), name="C"), ss.System(x1 & (x2 | x3 | x4), name="D")
ORDERS = ("st", "hr", "rh", "lr")
TINY = R(1, 10**30)


def checked(verdict):
    assert ss.check(verdict.certificate)
    assert str(verdict).startswith("Proved." if verdict.holds else "Refuted.")
    return verdict


def test_result_5_is_proved_as_corrected_and_refuted_as_printed():
    proof = checked(ss.prove(D.reliability(p) < C.reliability(p)))
    assert proof.holds is True and proof.witness is None and proof.crossings == ()
    assert "p(1 - p)(1 - p + p^2)" in str(proof) and "discriminant -3" in str(proof)
    printed = checked(ss.prove(C.reliability(p) < D.reliability(p)))
    assert printed.holds is False and not printed
    assert (C.reliability(p) - D.reliability(p)).subs(printed.witness) > 0
    assert checked(ss.prove_order(D, C, of="structure")).witness == {x1: 1, x2: 0, x3: 0, x4: 1}


@pytest.mark.slow
def test_all_pairs_up_to_order_4_agree_with_root_counting():
    models = [m.signature() for n in (1, 2, 3, 4) for m in coherent_models(n)]
    assert len(models) == 28
    holds = {}
    for a, b, order in product(set(models), set(models), ORDERS):
        verdict = ss.prove_order(a, b, order)
        assert verdict.holds == lifetime_order(a, b, order)
        assert ss.check(verdict.certificate)
        holds[a, b, order] = verdict.holds
    pairs = list(combinations(models[8:], 2))
    comparable = Counter(
        o for (a, b), o in product(pairs, ORDERS) if holds[a, b, o] or holds[b, a, o]
    )
    assert comparable == {"st": 180, "hr": 174, "rh": 174, "lr": 168}


@given(signatures(), signatures(), st.sampled_from(ORDERS))
def test_mixed_systems_of_any_sizes(a, b, order):
    verdict = checked(ss.prove_order(a, b, order))
    assert verdict.holds == lifetime_order(a, b, order)
    n = max(len(a), len(b))
    long_a, long_b = (tuple(ss.Signature(s).extend(n)) for s in (a, b))
    discrete = checked(ss.prove_order(a, b, order, "signature"))
    assert discrete.holds == signature_order(long_a, long_b, order) == verdict.signatures_suffice
    assert verdict.holds or not discrete.holds
    assert checked(ss.prove_order(a, b, "sp", "signature")).holds == signature_order(
        long_a, long_b, "sp"
    )
    chance = (h_of(a).diff(p) * h_of(b)).integrate().eval(1)
    assert checked(ss.prove_order(a, b, "sp")).holds == (chance >= R(1, 2))


def test_zeros_in_both_signatures_do_not_hide_a_reversal():
    verdict = checked(ss.prove_order(vector("1/4 0 3/4"), vector("3/4 0 1/4"), "lr", "signature"))
    assert verdict.witness == {sp.Symbol("i"): 1, sp.Symbol("j"): 3}


@given(systems(), systems())
def test_structure_order_agrees_with_enumerated_states(first, second):
    (a, f), (b, g) = first, second
    verdict = checked(ss.prove_order(a, b, of="structure"))
    assert verdict.holds == all(g.works(up) for up in subsets(symbols(6)) if f.works(up))
    if not verdict:
        up = frozenset(x for x, state in verdict.witness.items() if state)
        assert f.works(up) and not g.works(up)


@given(signatures())
def test_preservation_agrees_with_root_counting(s):
    h = h_of(s)
    for name, top, bottom, way in (
        ("IFR", h.diff(p) * p, h, -1),
        ("hr", h.diff(p) * p, h, -1),
        ("DFR", h.diff(p) * p, h, 1),
        ("rh", h.diff(p) * (1 - p), 1 - h, 1),
    ):
        expected = never_negative(way * (top.diff(p) * bottom - top * bottom.diff(p)))
        assert checked(ss.prove_preserves(s, name)).holds == expected


def test_touching_and_nearly_touching_roots():
    third = p - R(1, 3)
    assert checked(ss.prove(third**2 >= 0)).holds
    assert checked(ss.prove(third**2 > 0)).witness == {p: R(1, 3)}
    assert checked(ss.prove(sp.expand(third**2 + TINY**2) > 0)).holds
    close = checked(ss.prove(sp.expand(third * (third - TINY)) >= 0))
    assert R(1, 3) < close.witness[p] < R(1, 3) + TINY
    assert close.crossings == (R(1, 3), R(1, 3) + TINY)
    assert checked(ss.prove((2 * p**2 - 1) ** 2 > 0)).witness == {p: sp.sqrt(2) / 2}
    cubic = p**3 - 3 * p + 1
    assert checked(ss.prove(cubic**2 > 0)).witness == {p: sp.CRootOf(cubic, 1)}
    assert checked(ss.prove(cubic * third**2 > 0)).crossings == (sp.CRootOf(cubic, 1),)


def test_identical_systems_and_equalities():
    assert all(checked(v).holds for pair in ss.compare(C, C).values() for v in pair)
    h = C.reliability(p)
    with pytest.warns(UserWarning, match="SymPy settled this relation"):
        on_sight = ss.prove(sp.Eq(h, h))
    assert (
        on_sight.holds and ss.check(on_sight) and "only repeats" in " ".join(str(on_sight).split())
    )
    assert checked(ss.prove(sp.Eq(h, h, evaluate=False))).holds
    assert (
        checked(ss.prove(sp.Lt(ss.series(2).reliability(0.9), 0.81, evaluate=False))).holds is False
    )
    assert checked(ss.prove(sp.Eq(h, 1 - (1 - p) * (1 - p**2)))).holds
    assert checked(ss.prove(h < sp.factor(h))).holds is False
    assert checked(ss.prove(sp.Eq(h, h + TINY * p))).holds is False
    assert checked(ss.prove(sp.Eq(h + TINY * p, h))).holds is False


@pytest.mark.parametrize(
    ("relation", "interval", "holds"),
    [
        (p * (1 - p) > 0, sp.Interval.open(0, 1), True),
        (p * (1 - p) > 0, sp.Interval.Lopen(0, 1), False),
        (p * (1 - p) >= 0, sp.Interval(0, 1), True),
        (p**3 + 1 > p, sp.Interval(-1, sp.oo), True),
        (p**3 + 1 > p, sp.Interval(-sp.oo, 0), False),
        (p**4 + 1 > p, sp.S.Reals, True),
        (p**2 < 10**40, sp.Interval(0, sp.oo), False),
        (1 / p + p >= 2, sp.Interval.open(0, sp.oo), True),
        (1 / (p - 2) < -0.5, sp.Interval.open(0, 1), True),
        (1 / (p - 2) < -0.5, sp.Interval(0, 1), False),
    ],
)
def test_intervals_and_rational_functions(relation, interval, holds):
    verdict = checked(ss.prove(relation, where={p: interval}))
    assert verdict.holds is holds
    if not holds:
        assert verdict.witness[p] in interval and not relation.subs(verdict.witness)


@pytest.mark.parametrize(
    ("expression", "place"),
    [
        (1 / (2 * p - 1) ** 2, "p = 1/2"),
        (1 / (7 * p - 2), "p = 2/7"),
        (1 / (2 * p**2 - 1) ** 2, r"sqrt\(2\)/2"),
        ((4 * p**2 - 1) / (2 * p - 1), "p = 1/2"),
        (1 / (1 + 1 / (3 * p - 1) ** 2) + 1, "p = 1/3"),
    ],
)
def test_a_pole_is_reported(expression, place):
    with pytest.raises(ss.SymsigError, match=f"pole.*{place}"):
        ss.prove(expression > 0)


def test_what_sympy_or_python_has_already_changed_is_not_proved():
    positive = sp.Symbol("p", positive=True)
    with pytest.raises(ss.SymsigError, match="contradicts the assumptions"):
        ss.prove(positive**3 > 0, where={positive: sp.Interval(-1, 1)})
    with pytest.raises(ss.SymsigError, match="float arithmetic"):
        ss.prove(0.1 * p + 0.2 * p > 0.3 * p)
    with pytest.raises(ss.SymsigError, match="sympy.Eq"):
        ss.prove(p == p)
    assert checked(ss.prove((p + 0.1) * (p + 0.2) <= p**2 + 0.3 * p + 0.02)).holds


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (lambda: ss.prove(p / 51.0 >= p / 51), "float arithmetic"),
        (lambda: ss.mixture([(1 / 3, C), (1 - 1 / 3, D)]), "float arithmetic"),
        (lambda: ss.Copula.fgm(1 / 3), "float arithmetic"),
        (
            lambda: ss.prove(p < 0.75, assuming=p + sp.Piecewise((0, p < 0.5), (-1, True)) < 0.5),
            "not a polynomial",
        ),
        (lambda: ss.prove((2 * sp.Symbol("z", rational=True) ** 2 - 1) ** 2 > 0), "restricted"),
        (lambda: ss.prove(stats.Uniform("U", 2, 3) < 1), "not a plain Symbol"),
    ],
)
def test_claims_that_would_be_misread_are_refused(claim, message):
    with pytest.raises(ss.SymsigError, match=message):
        claim()


def test_crossings_outside_the_assumptions_are_left_out():
    verdict = ss.prove((4 * p - 1) * (4 * p - 3) >= 0, assuming=p**2 <= 0.25)
    assert checked(verdict).crossings == (R(1, 4),)
    assert ss.prove(p < 0.9756591210233).holds is False  # A long decimal that was typed.


def test_a_long_proof_is_summarised():
    base = ss.k_out_of_n(20, 40)
    verdict = checked(ss.prove_order(*map(base.with_redundancy, ("system", "component")), "lr"))
    assert verdict.holds and len(str(verdict)) < 1500 and "too long to print" in str(verdict)


def test_the_comparison_table():
    table = ss.compare(D, C)
    assert "h_D(p) < h_C(p)" in str(table)
    assert all(table[order][0].holds and not table[order][1].holds for order in ORDERS)
    crossing = ss.compare(D, vector("0 2/3 1/3 0"))
    assert "changes at p = 1/2" in str(crossing) and ("st", "structure") not in crossing
