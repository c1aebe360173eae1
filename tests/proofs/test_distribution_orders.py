"""Orders and ageing classes of lifetimes under stated laws."""

import random
from collections import Counter

import pytest
import sympy as sp
from published_claims import F, Fbar, P, a, age, b, exponentials, lam, t
from random_lifetimes import KINDS, altered_trial, cold_standby, tally
from sympy.stats import Exponential, Gamma, LogNormal, Pareto, Uniform, Weibull

import symsig as ss

one, chain, pair, vote = ss.series(1), ss.series(2), ss.parallel(2), ss.k_out_of_n(2, 3)
unit = Exponential("X", 1)


def checked(verdict):
    assert verdict.holds is not None and ss.check(verdict), verdict
    assert str(verdict) and sp.latex(verdict)
    return verdict


def said(verdict):
    return " ".join(str(verdict).split())


@pytest.mark.sampled
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("count", [3, pytest.param(40, marks=pytest.mark.slow)])
def test_random_claims_agree_with_the_definitions(kind, count):
    outcomes = tally(random.Random(count), kind, count)
    assert outcomes["proved"] + outcomes["refuted"] >= count * 2 // 3


@pytest.mark.sampled
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind is not cold_standby])
@pytest.mark.parametrize("count", [2, pytest.param(20, marks=pytest.mark.slow)])
def test_evidence_is_never_accepted_for_a_wrong_claim(kind, count):
    outcomes = sum((altered_trial(random.Random(seed), kind) for seed in range(count)), Counter())
    assert outcomes["rejected"]


def test_a_witness_is_in_the_users_terms():
    T1, T2 = one.distribution(F[0]), pair.distribution({1: F[0], 2: F[1]})
    witness = checked(ss.prove_order(T1, T2, "hr")).witness
    laws = {F[i].func: witness[F[i].func] for i in (0, 1)}
    gap = (T1.hazard(t) - T2.hazard(t)).subs(laws).doit()
    assert gap.subs(t, witness[t]) < 0 and witness[t] == witness[sp.Symbol("t")] == witness["t"]


def test_a_failure_in_the_relaxation_alone_refutes_nothing():
    # True, but only because each rate is tied to its own exponential.
    verdict = ss.prove_order(P(a, a), P(b, b), "lr", assuming=a >= b)
    assert verdict.holds is not False


def test_a_narrow_failure_is_found():
    def claim(beta):
        first, second = [0.25] * 4, ["1/5", beta, sp.S.Half - beta, "3/10"]
        return ss.prove_order(*(ss.Signature(s).distribution(unit) for s in (first, second)))

    edge = sp.Rational(11, 30)
    assert checked(claim(edge)).holds
    witness = checked(claim(edge + sp.Rational(1, 10**30))).witness
    assert abs(witness["t"] - sp.log(2)) < 1e-12


def test_symbols_range_over_their_valid_values():
    x, y = sp.symbols("x y")
    T1, T2 = (chain.distribution(sp.exp(-rate * t)) for rate in (x, y))
    assert "x, y in (0, oo) with x >= y" in repr(
        checked(ss.prove_order(T1, T2, "lr", assuming=x >= y))
    )
    witness = checked(ss.prove_order(T1, T2, "lr")).witness
    assert 0 < witness[x] < witness[y]
    faster, base = (pair.distribution(Fbar(t) ** power) for power in (lam, 1))
    assert checked(ss.prove_order(faster, base, where={lam: sp.Interval(1, sp.oo)})).holds
    assert checked(ss.prove_order(faster, base)).witness[lam] < 1


def test_majorized_rates():
    c, d = sp.symbols("c d", positive=True)
    majorized = [sp.Eq(a + b, c + d), c <= a, a <= b]
    assert checked(ss.prove_order(P(a, b), P(c, d), assuming=majorized)).holds
    witness = checked(ss.prove_order(P(c, d), P(a, b), assuming=majorized)).witness
    assert all(relation.subs(witness) for relation in majorized)


@pytest.mark.sampled
@pytest.mark.parametrize("shape", [2, 2.35, 1.8734519283746, lam])
def test_weibull_laws_of_one_shape(shape):
    short, long = (Weibull("W", scale, shape) for scale in (1200, 1500))
    assert checked(ss.prove_order(chain.distribution(short), vote.distribution(short), "lr")).holds
    assert not checked(ss.prove_order(vote.distribution(short), one.distribution(short)))
    if shape != lam:
        assert checked(ss.prove_order(pair.distribution(short), pair.distribution(long))).holds


@pytest.mark.parametrize(
    "law", [LogNormal("N", 0, 1), Gamma("G", 2.5, 1), Uniform("U", 0, 2), Pareto("P", 1, 2)]
)
def test_one_law_with_no_elementary_formula(law):
    T1, T2 = vote.distribution(law), one.distribution(law)
    assert checked(ss.prove_order(chain.distribution(law), T1, "lr")).holds
    assert checked(ss.prove_order(chain.distribution(law), T1, "mrl")).holds
    time = checked(ss.prove_order(T1, T2)).witness[t].evalf(30)
    assert T1.survival(sp.Rational(time)).evalf() > T2.survival(sp.Rational(time)).evalf()


def test_laws_that_jump_or_never_end_get_no_wrong_verdict():
    low, high = (chain.distribution({1: p, 2: unit}) for p in (0.9, 0.99))
    assert checked(ss.prove_order(low, high)).holds and not checked(ss.prove_order(high, low))
    # The ratio of the survival functions is constant after 0, and falls at 0.
    assert not ss.prove_order(high, low, "hr").holds
    assert not ss.prove_order(
        one.distribution(unit), one.distribution((1 + sp.exp(-t)) / 2), "disp"
    ).holds


def test_a_used_unit_is_not_always_the_worse():
    new = one.distribution(Fbar(t))
    assert not checked(ss.prove_order(new.residual(age), new))
    wearing = one.distribution(sp.exp(-(t**2)))
    assert checked(ss.prove_order(wearing.residual(age), wearing, "hr")).holds


def test_survival_signatures_in_hr_and_rh():
    types = {"pump": [1], "valve & pipe": [2, 3]}
    low, high = (system.survival_signature(types) for system in (ss.series(3), vote))
    table = ss.compare(low, high)
    for order in ("hr", "rh"):
        assert [checked(verdict).holds for verdict in table[order]] == [True, False]
    assert "valve & pipe" in said(table["hr"][0])


@pytest.mark.sampled
@pytest.mark.parametrize("order", ["mit", "icx", "disp"])
def test_the_orders_that_depend_on_the_law_are_about_exponential_components(order):
    verdict = checked(ss.prove_order(chain, pair, order))
    assert verdict.holds and "exponential" in repr(verdict)
    assert not checked(ss.prove_order(pair, chain, order))
    assert checked(ss.prove_order(vote, vote, order)).holds
    assert list(ss.order_graph([pair, chain, one], order).edges) == [(1, 2), (2, 0)]


def test_a_witness_against_the_dispersive_order():
    T1, T2 = P(1, 1), exponentials(one, sp.Rational(3, 4))
    assert not checked(ss.prove_order(T1, T2)) and not checked(ss.prove_order(T2, T1, "disp"))
    witness = checked(ss.prove_order(T1, T2, "disp")).witness
    x, y, gap = (witness[name] for name in "tsd")
    assert T1.survival(x) < T2.survival(y) and T1.survival(x + gap) > T2.survival(y + gap)


@pytest.mark.parametrize("name", ["IFRA", "NBU"])
def test_every_coherent_system_keeps_these_classes_but_not_every_mixture(name):
    assert all(checked(ss.prove_preserves(s, name)).holds for s in ss.coherent_systems(3))
    assert "Barlow and Proschan" in said(ss.prove_preserves(ss.consecutive(3, 300), name))
    mixed = ss.mixture([(0.5, ss.series(4)), (0.5, ss.parallel(4))])
    assert not checked(ss.prove_preserves(mixed, name))
    # The closure theorem needs components that age.
    assert not checked(ss.prove_ageing(chain.distribution(sp.exp(-sp.sqrt(t))), name))


@pytest.mark.slow
def test_compare_takes_distributions():
    table = ss.compare(P(2, 2), P(1, 6))
    assert [verdict.holds for verdict in table["mrl"]] == [True, False]
    assert [verdict.holds for verdict in table["st"]] == [False, False]
    assert {"mit", "icx", "disp"} <= {order for order, _ in table}
    assert "exp(-6*t)" in str(table) and "exponential only" not in str(table)
    assert "for all a, b in (0, oo)" in " ".join(str(ss.compare(P(a), P(a + b))).split())


def test_the_rates_for_which_an_order_holds():
    alike, spread = exponentials(vote, lam, lam, lam), exponentials(vote, 1, 1, 13)
    assert ss.solve_order(alike, spread, "hr", lam) == sp.Interval(3, sp.oo)
    assert ss.solve_order(P(lam, lam), P(1, 4), "st", lam) == sp.Interval(2, sp.oo)
    assert ss.solve_order(P(1, 4), P(lam, lam), "st", lam) == sp.Interval.Lopen(0, 1)
    with pytest.raises(ss.UndecidedError, match="sqrt"):
        ss.solve_order(P(lam, lam), P(1, 2), "st", lam)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: ss.prove_order(P(1), pair), "only with another"),
        (lambda: ss.prove_ageing(pair, "IFR"), "prove_preserves"),
        (lambda: ss.prove_ageing(P(1), "NWU"), "is not offered"),
        (lambda: ss.prove_order(P(1), P(2), of="signature"), "as they are"),
        (lambda: ss.prove_order(P(a), P(2), where={t: sp.Interval(0, 1)}), "not a parameter"),
        (lambda: ss.prove_order(P(a), P(b), assuming=[a < b, b < a]), "No value"),
    ],
)
def test_mistakes(call, advice):
    with pytest.raises(ss.SymsigError, match=advice):
        call()
