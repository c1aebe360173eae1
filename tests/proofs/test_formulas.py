"""``prove`` takes the formulas that symsig returns."""

import pytest
import sympy as sp
from sympy.stats import Exponential, Gamma, LogNormal, Pareto, Uniform, Weibull

import symsig as ss

t, p = sp.symbols("t p")
rate, shape = sp.symbols("rate shape", positive=True)
chain, pair, vote = ss.series(2), ss.parallel(2), ss.k_out_of_n(2, 3)
LAWS = {
    "exponential": Exponential("X", 0.0012345678),
    "symbolic": Exponential("X", rate),
    "fitted": Weibull("W", 1200, 1.8734519283746),
    "any shape": Weibull("W", rate, shape),
    "lognormal": LogNormal("N", 0, 1),
    "gamma": Gamma("G", 2.5, 1),
    "arbitrary": sp.Function("Fbar")(t),
}
BRANCHED = {"uniform": Uniform("U", 0, 2), "pareto": Pareto("P", 1, 2)}


def checked(verdict):
    assert verdict.holds is not None and ss.check(verdict), verdict
    assert str(verdict) and sp.latex(verdict)
    return verdict


@pytest.mark.sampled
@pytest.mark.parametrize("name", LAWS | BRANCHED)
def test_survival_functions_and_densities(name):
    law = (LAWS | BRANCHED)[name]
    low, high = chain.survival(law, t), pair.survival(law, t)
    verdict = checked(ss.prove(low <= high))
    assert verdict.holds and "t in (0, oo)" in repr(verdict)
    witness = checked(ss.prove(low >= high)).witness
    assert (low - high).subs(witness).subs(witness).evalf(30) < 0
    assert checked(ss.prove((vote.density(law, t), ">=", 0))).holds
    assert checked(ss.prove((high.diff(t), "<=", 0))).holds


@pytest.mark.sampled
@pytest.mark.parametrize("name", LAWS)
def test_hazard_rates_and_means(name):
    law = LAWS[name]
    assert checked(ss.prove((chain.hazard(law, t), ">", pair.hazard(law, t)))).holds
    means = chain.mean_lifetime(law), pair.mean_lifetime(law)
    assert checked(ss.prove((means[0], "<", means[1]))).holds
    assert not ss.prove((means[0], ">", means[1])).holds


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("name", "rises"),
    [
        ("exponential", True),
        ("fitted", True),
        ("any shape", False),
        ("lognormal", False),
        ("arbitrary", False),
    ],
)
def test_the_derivative_of_a_hazard_rate(name, rises):
    slope = vote.hazard(LAWS[name], t).diff(t)
    assert checked(ss.prove((slope, ">=", 0))).holds is rises


def test_ranges():
    assert "p in (0, 1) and t in (0, oo)" in repr(checked(ss.prove(p * sp.exp(-t) < 1)))
    assert not checked(ss.prove(sp.exp(-t) < 1, {t: sp.Interval(0, 1)}))
    assert checked(ss.prove(sp.exp(-t) <= 1, {t: sp.Interval(0, 1)})).holds
    assert checked(ss.prove(sp.exp(-t) <= 1, {t: sp.S.Reals})).witness[t] < 0


def test_a_root_of_a_square_keeps_its_sign():
    negative = {p: sp.Interval(-2, -1)}
    assert not checked(ss.prove((sp.sqrt(p**2), "<", 0), negative))
    assert not ss.prove((sp.sqrt(p**2), "==", p), negative).holds


def test_equations_and_denominators():
    e = sp.exp(t)
    assert checked(ss.prove(((e**2 - 1) / (e + 1), "==", e - 1))).holds
    assert not checked(ss.prove((e, "==", 1 + t)))
    assert checked(ss.prove(1 / (1 - e) < 0)).holds


def test_crossings():
    assert ss.prove(vote.survival(sp.exp(-t), t) >= sp.exp(-t)).crossings == (sp.log(2),)


@pytest.mark.parametrize(
    ("relation", "advice"),
    [
        (1 / (sp.exp(t) - 2) > 0, "pole"),
        (sp.log(p - 0.5) < 0, "logarithm"),
        ((pair.hazard(BRANCHED["uniform"], t), ">=", 0), r"undefined for all t in \[2, oo\)"),
        (sp.Function("f")(p, t) > 0, "one argument"),
    ],
)
def test_what_has_no_meaning_is_refused(relation, advice):
    with pytest.raises(ss.SymsigError, match=advice):
        ss.prove(relation)
