"""A distribution's exact results, against integrals of the definition."""

import math
import os
import pickle
import subprocess
import sys

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, subsets, systems
from scipy import integrate
from scipy import stats as peer
from sympy import stats

import symsig as ss
from symsig.lifetimes.origins import Assembled, Used, validity

t, rate, k = sp.symbols("t lambda k", positive=True)
a, b = sp.symbols("a b")
Fbar = sp.Function("Fbar")
X = stats.Exponential("X", 1)
PAIR, SERIES, BRIDGE = ss.parallel(2), ss.series(2), ss.bridge()
LAWS = {
    "exponential": (stats.Exponential("X", 0.5), peer.expon(scale=2)),
    "weibull": (stats.Weibull("X", 2, 1.8734519283746), peer.weibull_min(1.8734519283746, scale=2)),
    "erlang": (stats.Erlang("X", 12, 5), peer.erlang(12, scale=0.2)),
    "gamma": (stats.Gamma("X", 2.5, 1), peer.gamma(2.5)),
    "uniform": (stats.Uniform("X", 1, 4), peer.uniform(1, 3)),
    "lomax": (stats.Lomax("X", 3.5, 5), peer.lomax(3.5, scale=5)),
}


def area(f, start=0.0):
    ends = [start, *(x for x in (1, 4, 20) if x > start), math.inf]
    return sum(integrate.quad(f, *pair, epsrel=1e-11)[0] for pair in zip(ends, ends[1:]))  # noqa: B905


def test_known_values():
    T = BRIDGE.distribution(X)
    assert (T.mean(), T.variance(), T.moment(0)) == (R(49, 60), R(5, 16), 1)
    assert sp.expand(T.quantile(0.5)) == sp.log(2)  # The bridge is its own dual.
    assert SERIES.distribution({1: 0.99, 2: X}).mean() == R(99, 100)
    laws = {1: X, 2: stats.Exponential("Y", 2)}
    assert PAIR.distribution(laws, copula=ss.Copula.fgm(0.5)).mean() == R(137, 120)
    assert PAIR.distribution(stats.Uniform("X", a, b)).variance().equals((b - a) ** 2 / 18)
    assert BRIDGE.signature().distribution(X).variance() == R(5, 16)
    table = PAIR.survival_signature({"new": [1], "old": [2]})
    assert table.distribution({"new": laws[1], "old": laws[2]}).mean() == R(7, 6)


@pytest.mark.sampled
@pytest.mark.parametrize(
    "names",
    [
        ("exponential", "exponential"),
        ("weibull", "weibull"),
        ("uniform", "uniform"),
        *(
            pytest.param(pair, marks=pytest.mark.slow)
            for pair in (("exponential", "erlang"), ("gamma", "lomax"), ("uniform", "weibull"))
        ),
    ],
)
def test_every_function_follows_its_definition(names):
    (first, f), (second, g) = (LAWS[name] for name in names)
    T = ss.System("x1 & (x2 | x3)").distribution({1: first, 2: second, 3: second})

    def up(x):
        return f.sf(x) * g.sf(x) * (1 + g.cdf(x))

    density = f.pdf(1.5) * (1 - g.cdf(1.5) ** 2) + 2 * f.sf(1.5) * g.cdf(1.5) * g.pdf(1.5)
    for function, expected in (
        (T.survival, up(1.5)),
        (T.cdf, 1 - up(1.5)),
        (T.density, density),
        (T.hazard, density / up(1.5)),
        (T.reversed_hazard, density / (1 - up(1.5))),
        (T.mean_residual_life, area(up, 1.5) / up(1.5)),
        (T.residual(1.25).survival, up(2.75) / up(1.25)),
    ):
        value = pytest.approx(expected, rel=1e-9)
        assert not function(1.5).atoms(sp.Float) and float(function(1.5)) == value
        assert float(function(a).subs(a, R(3, 2))) == value == function(np.array([1.5]))[0]
    mean, second_moment = area(up), area(lambda x: 2 * x * up(x))
    assert float(T.variance()) == pytest.approx(second_moment - mean**2, rel=1e-9)
    assert float(T.moment(1.5)) == pytest.approx(area(lambda x: 1.5 * x**0.5 * up(x)), rel=1e-8)
    assert float(T.mean_residual_life(-2)) == pytest.approx(mean + 2)
    assert up(float(T.quantile(0.1))) == pytest.approx(0.9, rel=1e-12)
    later = area(lambda x: 2 * (x - 1.25) * up(x), 1.25) / up(1.25)
    assert float(T.residual(1.25).moment(2)) == pytest.approx(later, rel=1e-9)
    closed = names[0] == names[1] or "erlang" in names
    assert T.variance().has(sp.Integral) != closed == (not T.mean_residual_life(2).has(sp.Integral))


@settings(max_examples=20)
@given(systems(4, 2), st.lists(st.integers(1, 4), min_size=4, max_size=4))
def test_moments_agree_with_a_markov_chain(pair, rates):
    system, model = pair
    rate_of = dict(zip(model.components, rates, strict=False))
    moments = {}
    for up in sorted(subsets(model.components), key=len):
        moments[frozenset(up)] = (0, 0)
        if model.works(up):  # Wait for the first failure, and go on from there.
            total = sum(rate_of[c] for c in up)
            m1, m2 = (
                sum(R(rate_of[c], total) * moments[frozenset(up) - {c}][i] for c in up)
                for i in (0, 1)
            )
            moments[frozenset(up)] = (R(1, total) + m1, R(2, total**2) + 2 * m1 / total + m2)
    T = system.distribution({c: sp.exp(-r * t) for c, r in rate_of.items()})
    assert (T.mean(), T.moment(2)) == moments[frozenset(model.components)]


def test_closed_forms_in_symbols():
    T = ss.series(3).distribution(stats.Weibull("X", rate, k))
    values = {rate: 7, k: R(5, 2), t: 3}
    other = peer.weibull_min(2.5, scale=7 / 3**0.4)
    assert float(T.variance().subs(values)) == pytest.approx(other.var())
    assert float(T.quantile(a).subs({**values, a: R(1, 10)})) == pytest.approx(other.ppf(0.1))
    left = area(other.sf, 3) / other.sf(3)
    assert float(T.mean_residual_life(t).subs(values)) == pytest.approx(left)
    assert not T.mean_residual_life(t).has(sp.Integral)


def test_any_precision():
    T = PAIR.distribution(stats.Gamma("X", 2.5, 1))
    with mpmath.workdps(50):

        def failed(x):
            return mpmath.gammainc(2.5, 0, x, regularized=True) ** 2

        assert abs(failed(mpmath.mpf(T.quantile("1e-30").evalf(45))) * 10**30 - 1) < 1e-40
    T = ss.Distribution(stats.LogNormal("X", 0, 1))
    assert abs(T.variance().evalf(30) - sp.E * (sp.E - 1)) < 1e-28


def test_quantiles_at_the_ends_and_the_jumps():
    bounded = PAIR.distribution({1: stats.Uniform("X", 1, 2), 2: stats.Uniform("Y", 3, 5)})
    start, lasting = SERIES.distribution({1: 0.9, 2: X}), PAIR.distribution({1: 0.25, 2: X})
    cut = ss.Distribution(sp.Piecewise((sp.exp(-t), t < 1), (0, True)))
    for T, level, time in (
        (bounded, 0, 3),
        (bounded, 1, 5),
        (bounded, 0.5, 4),
        (start, 0.05, 0),
        (start, 0.55, math.log(2)),
        (lasting, 0.8, math.inf),
        (lasting, 0.375, math.log(2)),
        (cut, 0.9, 1),
        (BRIDGE.distribution(X), 0, 0),
        (BRIDGE.distribution(X), 1, math.inf),
        (ss.Distribution(stats.Pareto("X", 2, 3)), 0.875, 4),
    ):
        assert float(T.quantile(level)) == pytest.approx(time) == T.quantile(np.array([level]))[0]
    assert lasting.mean() == lasting.variance() == sp.oo
    assert ss.Distribution(stats.Pareto("X", 1, 1)).variance() == sp.oo
    assert (
        bounded.hazard(6) is bounded.mean_residual_life(5) is bounded.reversed_hazard(2) is sp.nan
    )


def test_standby_in_closed_form():
    erlang = ss.Distribution(stats.Erlang("X", 3, rate))
    assert sp.expand(ss.standby(*[sp.exp(-rate * t)] * 3).survival(t) - erlang.survival(t)) == 0
    T = ss.standby(sp.exp(-a * t), sp.exp(-b * t))
    assert T.survival(t).equals((b * sp.exp(-a * t) - a * sp.exp(-b * t)) / (b - a))
    assert (T.mean(), T.variance()) == (1 / a + 1 / b, 1 / a**2 + 1 / b**2)
    # The longer of two unit exponentials is a wait at rate 2 and then one at rate 1.
    waits = ss.standby(sp.exp(-2 * t), X)
    assert sp.expand(waits.survival(t) - PAIR.survival(X, t)) == 0
    assert PAIR.distribution(ss.standby(X, X)).mean() == R(11, 4)


@pytest.mark.parametrize(
    "names",
    [
        ("exponential", "erlang"),
        ("weibull", "gamma"),
        ("uniform", "uniform"),
        ("lomax", "uniform"),
    ],
)
@pytest.mark.slow
def test_standby_is_a_convolution(names):
    (first, f), (second, g) = (LAWS[name] for name in names)
    # The second spare starts with probability 0.9.
    T = ss.standby(first, SERIES.distribution({1: 0.9, 2: second}))

    def convolved(function, x):
        points = [y for y in (1, 4, x - 1, x - 4) if 0 < y < x]
        return integrate.quad(lambda y: f.pdf(y) * function(x - y), 0, x, points=points)[0]

    for x in (2.5, 6.0):
        up = pytest.approx(f.sf(x) + 0.9 * convolved(g.sf, x), rel=1e-8)
        assert float(T.survival(x)) == up == T.survival(np.array([x]))[0]
        density = pytest.approx(0.1 * f.pdf(x) + 0.9 * convolved(g.pdf, x), rel=1e-8)
        assert float(T.density(x)) == density == T.density(np.array([x]))[0]
    assert float(T.mean()) == pytest.approx(f.mean() + 0.9 * g.mean())
    assert float(ss.series(1).mean_lifetime(T)) == pytest.approx(
        f.mean() + 0.9 * g.mean(), rel=1e-8
    )


def test_a_distribution_as_a_law_is_a_module():
    inner = PAIR.distribution({1: LAWS["uniform"][0], 2: X})
    nested = SERIES.distribution(inner)
    laws = {"a": LAWS["uniform"][0], "b": X, "c": LAWS["uniform"][0], "d": X}
    flat = ss.System("(a | b) & (c | d)").distribution(laws)
    for x in (0.5, 2, 5):
        assert float(nested.hazard(x)) == pytest.approx(float(flat.hazard(x)))
    assert SERIES.survival(inner, 2) == nested.survival(2)
    assert ss.precedence([1], [1], [PAIR.distribution(X), X]).evalf() == pytest.approx(1 / 3)


def test_used_systems_for_any_law_and_age():
    def h(p):
        return 2 * p - p**2

    T = PAIR.distribution(Fbar(t) ** b)
    now, then = Fbar(t + a) ** b, Fbar(a) ** b
    assert sp.simplify(T.residual(a).survival(t) - h(now) / h(then)) == 0
    assert sp.simplify(T.residual(a, all_working=True).survival(t) - h(now / then)) == 0
    assert isinstance(T.residual(a)._origin_, Used)
    every = T.residual(a, all_working=True)._origin_
    assert isinstance(every, Assembled) and isinstance(every.children, Used)
    assert set(validity(every)) == {a >= 0, b > 0}
    again = T.residual(1).residual(2, all_working=True)
    assert again == T.residual(3, all_working=True) != T.residual(3)


def test_latex_says_what_the_expression_does():
    assert r"\, dt\right)^{2}" in sp.latex(ss.Distribution(Fbar).variance())
    ahead = ss.precedence([1], [1], [X, LAWS["weibull"][0]])
    assert sp.latex(ahead**2).endswith(r"\right)^{2}")
    x = sp.Symbol("x", positive=True)
    assert r"\bar{F}{\left(x - y \right)}" in sp.latex(ss.standby(Fbar, Fbar).survival(x))
    mean = SERIES.mean_lifetime(stats.Weibull("W", 1200, 2.35))
    assert sp.latex(mean) == r"\frac{1200 \Gamma\left(\frac{67}{47}\right)}{2^{\frac{20}{47}}}"


def test_equality_pickles_and_words():
    def make():
        spare = ss.standby(X, stats.Weibull("W", 3, 2.35))
        laws = {1: 0.9, 2: spare, 3: peer.gamma(2, scale=3)}
        return ss.series(3).named("50% & up").distribution(laws).residual(1)

    T = make()
    assert T == make() == pickle.loads(pickle.dumps(T)) and hash(T) == hash(make())
    assert "gamma(2, scale=3)" in " ".join(str(T).split()) and r"50\% \& up" in sp.latex(T)


@pytest.mark.slow
def test_a_pickle_opens_in_another_process():
    T = BRIDGE.distribution(stats.Weibull("X", 2, 2.35))
    code = "import pickle, sys; T, X = pickle.load(sys.stdin.buffer); print(float(T.survival(1)))"
    data = pickle.dumps((T, T.random_variable("T")))
    output = subprocess.check_output([sys.executable, "-c", code], input=data, env=os.environ)
    assert float(output) == float(T.survival(1))


def test_a_number_is_exact_however_many_laws_there_are():
    vote = ss.k_out_of_n(15, 30)
    T = vote.distribution({c: sp.exp(-t / (i + 1)) for i, c in enumerate(vote.components)})
    counts = np.ones(1)
    for i in range(30):
        counts = np.convolve(counts, [-math.expm1(-2 / (i + 1)), math.exp(-2 / (i + 1))])
    assert not T.cdf(2).has(sp.Float) and not T.survival(2).has(sp.Float)
    assert float(T.cdf(2)) / counts[:15].sum() == pytest.approx(1, rel=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda T: T.quantile(10), "divide by 100"),
        (lambda T: T.moment(-1), "at least 0"),
        (lambda T: T.residual(-1), "at least 0"),
        (lambda T: T.survival([1, 2]), "NumPy array"),
        (lambda T: T.survival(np.array([1, np.nan])), "finite"),
        (lambda T: T.survival(np.array(["a"])), "real numbers"),
        (lambda T: T.quantile(np.array([2.0])), "between 0 and 1"),
        (lambda T: T.sample(-1), "at least 0"),
        (lambda T: T.sample(2.5), "integer"),
        (lambda T: T.sample(3, seed="a"), "seed"),
        (lambda T: T.random_variable(3), "name"),
        (lambda T: ss.standby(), "each spare"),
        (lambda T: ss.standby([X, X]), "each spare"),
        (lambda T: ss.standby(X, sp.exp(-t) * sp.Heaviside(1 - t)), "may not jump"),
        (lambda T: PAIR.distribution(0.5), "not a lifetime law"),
        (lambda T: PAIR.distribution({1: 1.5, 2: X}), "between 0 and 1"),
        (lambda T: PAIR.distribution(sp.exp(-rate * t)).sample(3), "value to lambda"),
        (lambda T: PAIR.distribution(Fbar(t)).cdf(np.ones(2)), "value to Fbar"),
        (lambda T: PAIR.distribution(stats.Uniform("X", 0, 1)).residual(1), "Nothing is left"),
        (lambda T: PAIR.distribution(peer.uniform()).residual(2), "Nothing is left"),
        (lambda T: PAIR.distribution(peer.norm(5)), "can be negative"),
        (lambda T: PAIR.distribution(peer.poisson(5)), "continuous"),
        (lambda T: PAIR.distribution(peer.expon), "frozen"),
        (lambda T: PAIR.distribution(peer.gamma(-1)), "do not give one law"),
        (lambda T: PAIR.distribution(peer.expon()).survival(t), "no formula"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call(PAIR.distribution(X))


def test_native_in_sympy():
    T = BRIDGE.distribution(X)
    Y = T.random_variable("T")
    assert (stats.P(Y > 1), stats.E(Y), stats.variance(Y)) == (T.survival(1), R(49, 60), R(5, 16))
    assert stats.P(t >= Y) == T.cdf(t) and stats.P(Y > -1) == 1 and stats.E(2 * Y + X) == R(79, 30)
    assert stats.P(Y > 2, Y > 1) == T.survival(2) / T.survival(1)
    assert stats.P((Y < 1) | (Y**2 > 4)) == T.cdf(1) + T.survival(2)
    assert float(stats.E(Y, Y > 1)) == pytest.approx(1 + float(T.mean_residual_life(1)))
    assert float(stats.E(sp.exp(-Y))) == pytest.approx(1 - (2 / 3 + 2 / 4 - 5 / 5 + 2 / 6))
    assert PAIR.mean_lifetime(Y) == PAIR.mean_lifetime(T)
    assert float(ss.series(1).mean_lifetime(stats.given(Y, Y > 1))) == pytest.approx(
        float(stats.E(Y, Y > 1))
    )
    Y = SERIES.distribution({1: 0.9, 2: X}).random_variable("T")
    assert (stats.P(sp.Eq(Y, 0)), stats.P(Y > 0), stats.P(Y >= 0)) == (R(1, 10), R(9, 10), 1)
    assert stats.variance(Y) == R(99, 100)


@pytest.mark.slow
def test_a_variable_keeps_the_digits_of_a_large_system():
    Y = ss.k_out_of_n(200, 400).distribution(stats.Weibull("X", 1, 2)).random_variable("T")
    mean, second = (
        integrate.quad(lambda p, r=r: (-math.log(p)) ** r * peer.beta.pdf(p, 200, 201), 0.2, 0.8)[0]
        for r in (0.5, 1)
    )
    assert float(stats.E(Y)) == pytest.approx(mean)
    assert float(stats.variance(Y)) == pytest.approx(second - mean**2)


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("which", [0, 1], ids=["sympy", "scipy"])
def test_a_variable_of_any_law(name, which):
    other = LAWS[name][1]
    Y = PAIR.distribution(LAWS[name][which]).random_variable("T")
    mean, second = (area(lambda x, r=r: r * x ** (r - 1) * (1 - other.cdf(x) ** 2)) for r in (1, 2))
    assert float(stats.P(Y > 2)) == pytest.approx(1 - other.cdf(2) ** 2)
    assert float(stats.E(Y)) == pytest.approx(mean)
    assert float(stats.variance(Y)) == pytest.approx(second - mean**2)
