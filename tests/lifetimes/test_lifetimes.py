import math
import pickle

import numpy
import pytest
import sympy as sp
from oracles import R
from scipy import integrate
from scipy import stats as peer
from sympy import stats

import symsig as ss

t = sp.Symbol("t")
positive = sp.Symbol("t", positive=True)
rate, shape = sp.symbols("lambda k", positive=True)
BRIDGE = ss.bridge()
LAWS = {
    "exponential": (stats.Exponential("X", 0.5), peer.expon(scale=2)),
    "weibull": (stats.Weibull("X", 2, 1.5), peer.weibull_min(1.5, scale=2)),
    "gamma": (stats.Gamma("X", 2.5, 3), peer.gamma(2.5, scale=3)),
    "lognormal": (stats.LogNormal("X", 1, 0.5), peer.lognorm(0.5, scale=math.e)),
    "uniform": (stats.Uniform("X", 1, 3), peer.uniform(1, 2)),
    "pareto": (stats.Pareto("X", 1.5, 3), peer.pareto(3, scale=1.5)),
    "rayleigh": (stats.Rayleigh("X", 2), peer.rayleigh(scale=2)),
    "gompertz": (stats.Gompertz("X", 0.5, 0.25), peer.gompertz(0.25, scale=2)),
    "nakagami": (stats.Nakagami("X", 2.4, 3), peer.nakagami(2.4, scale=3**0.5)),
    "another": (stats.LogLogistic("X", 2, 3), peer.fisk(3, scale=2)),
}


def h(p):
    return 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5


def slope(p):
    return 4 * p + 6 * p**2 - 20 * p**3 + 10 * p**4


@pytest.mark.sampled
@pytest.mark.parametrize("name", LAWS)
def test_laws_agree_with_scipy_on_and_off_their_support(name):
    law, other = LAWS[name]
    for method, expected in (
        (BRIDGE.survival, lambda x: h(other.sf(x))),
        (BRIDGE.signature().density, lambda x: slope(other.sf(x)) * other.pdf(x)),
        (BRIDGE.hazard, lambda x: slope(other.sf(x)) * other.pdf(x) / h(other.sf(x))),
    ):
        formula = method(law, t)
        assert not formula.atoms(sp.Float)
        function, fast = (sp.lambdify(t, formula, module) for module in ("mpmath", "scipy"))
        for x in (-1, 0.5, 1.75, 2.5, 4):
            if other.sf(x) > 0 or method != BRIDGE.hazard:
                value = pytest.approx(expected(x), rel=1e-10, abs=1e-12)
                assert float(method(law, x)) == value
                assert float(formula.subs(t, x)) == value
                assert float(function(x)) == value
                with numpy.errstate(all="ignore"):  # NumPy evaluates every branch.
                    assert fast(numpy.array([x], float))[0] == value
    mean = BRIDGE.mean_lifetime(law)
    assert mean.has(sp.Integral) == (name not in ("exponential", "weibull", "uniform", "rayleigh"))
    expected = integrate.quad(lambda p: other.isf(p) * slope(p), 0, 1)[0]
    assert float(mean.evalf()) == pytest.approx(expected, rel=1e-8)
    assert BRIDGE.survival(law, 0) == 1


def test_closed_forms():
    assert BRIDGE.mean_lifetime(stats.Exponential("X", rate)) == R(49, 60) / rate
    assert BRIDGE.mean_lifetime(sp.exp(-rate * t)) == R(49, 60) / rate
    mean = ss.series(3).mean_lifetime(stats.Weibull("X", rate, shape))
    assert sp.simplify(mean - rate * 3 ** (-1 / shape) * sp.gamma(1 + 1 / shape)) == 0
    assert ss.k_out_of_n(2, 5).mean_lifetime(stats.Uniform("X", 0, rate)) == 4 * rate / 6
    hazard = ss.series(3).hazard(stats.Weibull("X", 1, shape), positive)
    assert sp.simplify(hazard - 3 * shape * positive ** (shape - 1)) == 0


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (stats.Gamma("X", 3, 10**7), 3 * 10**7),
        (stats.Gamma("X", 0.25, R(1, 10**9)), R(1, 4 * 10**9)),
        (stats.LogNormal("X", 12, 0.001), sp.exp(12 + R(1, 2 * 10**6))),
        (stats.LogNormal("X", 0, 5), sp.exp(R(25, 2))),
        (stats.Pareto("X", 2, 1.001), 2002),
        (stats.Gompertz("X", 10**6, 50), sp.exp(50) * sp.expint(1, 50) / 10**6),
        (1 / (1 + t) ** 2, 1),
        (sp.Piecewise((1 - t**2 / 9, t < 3), (0, True)), 2),
    ],
)
def test_the_integral_is_right_at_any_scale_and_tail(law, mean):
    assert float(ss.series(1).mean_lifetime(law).evalf() / mean) == pytest.approx(1, rel=1e-12)


@pytest.mark.slow
def test_infinite_means_high_precision_and_large_systems():
    assert ss.parallel(2).mean_lifetime(stats.Pareto("X", 1, 1)).evalf() == sp.oo
    assert ss.parallel(2).mean_lifetime(stats.Pareto("X", 1, 0.5)).evalf() == sp.oo
    mean = ss.series(2).mean_lifetime(stats.Gamma("X", 2, rate))
    assert abs(mean.subs(rate, 4).evalf(40) - 5) < 1e-38
    large = ss.k_out_of_n(100, 200).mean_lifetime(stats.Pareto("X", 1, 1))
    assert float(large.evalf()) == pytest.approx(200 / 99, rel=1e-12)


@pytest.mark.slow
def test_results_are_ordinary_expressions():
    law = stats.Exponential("X", rate)
    for time in (t, positive):
        survival = BRIDGE.survival(law, time)
        assert sp.limit(survival, time, sp.oo) == 0
        assert sp.simplify((survival.diff(time) + BRIDGE.density(law, time)).subs(time, 1)) == 0
        assert sp.limit(BRIDGE.hazard(law, time), time, sp.oo) == 2 * rate
        assert sp.limit(ss.series(2).density(law, time), time, 0) == 2 * rate
        assert survival.series(time, 0, 3).removeO() == 1 - 2 * (rate * time) ** 2
        assert sp.limit(BRIDGE.survival(LAWS["pareto"][0], time), time, sp.oo) == 0
        assert sp.limit(ss.series(2).density(LAWS["uniform"][0], time), time, 1, "+") == 1
        assert pickle.loads(pickle.dumps(survival)) == survival
    assert sp.limit(ss.series(2).density(law, t), t, 0, "-") == 0
    assert sp.limit(ss.series(2).density(LAWS["uniform"][0], t), t, 1, "-") == 0
    assert sp.limit(BRIDGE.survival(law, t), t, -sp.oo) == 1
    assert "cases" in sp.latex(BRIDGE.survival(law, t))


def test_an_undefined_function_and_the_order_statistic_form():
    Fbar = sp.Function("Fbar")
    assert BRIDGE.survival(Fbar(t), t) == BRIDGE.survival(Fbar, t) == h(Fbar(t))
    assert sp.expand(BRIDGE.density(Fbar(t), t) + slope(Fbar(t)) * Fbar(t).diff(t)) == 0
    assert sp.expand(BRIDGE.survival(Fbar(t), t, form="order_statistics")) == h(Fbar(t))
    assert BRIDGE.mean_lifetime(Fbar(t)).has(sp.Integral)
    stable = ss.k_out_of_n(150, 300).survival(sp.exp(-t), t, form="order_statistics")
    assert sp.lambdify(t, stable)(0.7) == pytest.approx(peer.binom.sf(149, 300, math.exp(-0.7)))


def test_a_law_for_each_component():
    pair = ss.parallel("a", "b")
    laws = {"a": stats.Exponential("A", rate), "b": stats.Exponential("B", shape)}
    assert pair.mean_lifetime(laws) == 1 / rate + 1 / shape - 1 / (rate + shape)
    uniforms = {"a": stats.Uniform("A", 0, 2), "b": stats.Uniform("B", 1, 3)}
    assert pair.mean_lifetime(uniforms) == R(49, 24)
    laws, (f, g) = (
        {"a": LAWS["uniform"][0], "b": LAWS["pareto"][0]},
        (LAWS[x][1] for x in ("uniform", "pareto")),
    )
    for x in (-1, 1.25, 2, 5):
        assert float(pair.survival(laws, t).subs(t, x)) == pytest.approx(1 - f.cdf(x) * g.cdf(x))
        density = f.pdf(x) * g.cdf(x) + f.cdf(x) * g.pdf(x)
        assert float(pair.hazard(laws, x)) == pytest.approx(density / (1 - f.cdf(x) * g.cdf(x)))
    pieces = ((0, 1), (1, 1.5), (1.5, 3), (3, math.inf))
    mean = sum(integrate.quad(lambda x: 1 - f.cdf(x) * g.cdf(x), *ends)[0] for ends in pieces)
    assert float(pair.mean_lifetime(laws).evalf()) == pytest.approx(mean)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (stats.Gamma("X", 2, rate), 2 * rate),
        (stats.LogNormal("X", 0, rate), sp.exp(rate**2 / 2)),
        (stats.LogNormal("X", 6 * rate, 0.001), sp.exp(6 * rate + R(1, 2 * 10**6))),
        (stats.Pareto("X", 1, rate), rate / (rate - 1)),
        (stats.Pareto("X", rate, 3), 3 * rate / 2),
    ],
)
def test_the_integral_survives_algebra(law, mean):
    ours = ss.series(1).mean_lifetime(law)
    assert float((ours.diff(rate) / mean.diff(rate)).subs(rate, 2)) == pytest.approx(1, rel=1e-12)
    pair = ss.parallel(2).mean_lifetime(law).subs(rate, 2)
    assert float(sp.expand(pair)) == pytest.approx(float(pair), rel=1e-12)


def test_laws_with_min_and_max():
    assert abs(ss.parallel(2).mean_lifetime(sp.Max(1 - t, 0)).evalf(30) - R(2, 3)) < 1e-28
    assert abs(ss.series(1).mean_lifetime(stats.Triangular("X", 0, 2, 1)).evalf(30) - 1) < 1e-28
    assert float(ss.series(3).mean_lifetime(sp.Min(1, 1 / t))) == pytest.approx(1.5, rel=1e-13)


@pytest.mark.parametrize("k", [20, 150, 200.5])
def test_gamma_laws_with_large_shapes(k):
    law, one = stats.Gamma("X", k, 1), ss.series(1)
    assert float(one.survival(law, k)) == pytest.approx(peer.gamma.sf(k, k))
    assert float(one.mean_lifetime(law)) == pytest.approx(k) and one.density(law, 0) == 0


@pytest.mark.slow
def test_large_systems_keep_their_digits():
    vote, law = ss.k_out_of_n(250, 500), stats.Exponential("X", 1)
    up, density = math.exp(-0.7), peer.beta.pdf(math.exp(-0.7), 250, 251) * math.exp(-0.7)
    survival = peer.binom.sf(249, 500, up)
    for method, expected in (
        (vote.survival, survival),
        (vote.density, density),
        (vote.hazard, density / survival),
    ):
        assert sp.lambdify(positive, method(law, positive))(0.7) == pytest.approx(expected)
        assert float(method(law, 0.7, form="expanded")) == pytest.approx(expected)
    assert float(vote.reliability(sp.exp(-R(7, 10)))) == pytest.approx(survival)
    mean = integrate.quad(lambda p: (-math.log(p)) ** 0.5 * peer.beta.pdf(p, 250, 251), 0.3, 0.7)[0]
    assert float(vote.mean_lifetime(stats.Weibull("X", 1, 2))) == pytest.approx(mean)

    # Clayton components are independent given a gamma frailty.
    def given(w):
        return peer.binom.sf(249, 500, math.exp(-w * (0.6**-2 - 1))) * peer.gamma.pdf(w, 0.5)

    expected = integrate.quad(given, 0, 2, points=[0.3, 0.5])[0]
    assert float(vote.reliability(0.6, copula=ss.Copula.clayton(2))) == pytest.approx(expected)
