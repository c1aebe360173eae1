"""A distribution on arrays, with a small relative error in both tails, and its samples."""

import numpy as np
import pytest
import sympy as sp
from scipy import stats as peer
from sympy import stats
from test_named_laws import LAWS, ByDensity, times, variable

import symsig as ss

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning:symsig")
t = sp.Symbol("t", positive=True)
X = stats.Exponential("X", 1)
PAIR, BRIDGE = ss.parallel(2), ss.bridge()


def close(ours, expected, rel=1e-10):
    np.testing.assert_allclose(ours, expected, rtol=rel, atol=0)


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_each_named_law(name):
    T, other = ss.Distribution(variable(name)), LAWS[name][1]
    x = np.array(times(other), float)
    up = np.array([other.sf(y) for y in x])
    close(T.survival(x), up, 1e-8)
    close(T.density(x), [other.pdf(y) for y in x], 1e-8)
    if T.survival(t).has(sp.Integral):
        return
    close(T.quantile(1 - up[:2]), x[:2], 1e-7)
    assert T.density(np.array([-1.0, 0]))[0] == 0 and not np.isnan(T.density(np.zeros(1)))
    if not isinstance(other, ByDensity):
        early = other.ppf(np.array([1e-7]))
        close(T.cdf(early), [float(T.cdf(sp.Rational(early[0])))])


@pytest.mark.slow
def test_both_tails_of_a_thousand_components():
    T, x = ss.k_out_of_n(500, 1000).distribution(X), np.array([0.1, 0.3, 0.69, 1.2, 2.3])
    close(T.survival(x), peer.binom.sf(499, 1000, np.exp(-x)))
    close(T.cdf(x), peer.binom.sf(500, 1000, -np.expm1(-x)))
    close(T.density(x), peer.beta.pdf(np.exp(-x), 500, 501) * np.exp(-x))
    # Here the chances themselves are far below the smallest float.
    close(T.hazard(np.array([50.0, 1e3])), [500, 500], 1e-9)
    close(T.mean_residual_life(np.array([50.0])), [1 / 500], 1e-9)
    close(T.reversed_hazard(np.array([1e-12])), [501e12], 1e-8)
    close(T.quantile(T.cdf(x[:3])), x[:3])


@pytest.mark.sampled
@pytest.mark.parametrize(
    "make",
    [
        lambda: BRIDGE.distribution(1 - (1 - sp.exp(-t)) * sp.exp(-2 * sp.exp(-t))),
        lambda: BRIDGE.distribution(stats.Gamma("X", 2.5, 1)).residual(3),
        lambda: PAIR.distribution(stats.Weibull("X", 1, 1.3)).residual(400, all_working=True),
        lambda: BRIDGE.distribution(X).residual(1e-3),
        lambda: BRIDGE.distribution(X).residual(2000),
        lambda: ss.standby(X, stats.Exponential("Y", 1 + 1e-9), X),
        lambda: PAIR.distribution({1: X, 2: sp.exp(-2 * t)}, copula=ss.Copula.clayton(2)),
        lambda: PAIR.distribution({1: X, 2: sp.exp(-2 * t)}, copula=ss.Copula.gumbel(1.5)),
        lambda: BRIDGE.distribution(X, copula=ss.Copula.frank(30)),
        lambda: PAIR.distribution(X, copula=ss.Copula.amh(-1)).residual(1, all_working=True),
        lambda: ss.series(2).distribution({1: "0.999999999999999999999", 2: PAIR.distribution(X)}),
    ],
)
def test_arrays_agree_with_exact_values_in_both_tails(make):
    T, x = make(), np.array([2.0**-60, 2.0**-12, 0.5, 12])
    for function in (T.survival, T.cdf, T.density):
        close(function(x), [float(function(sp.Rational(y))) for y in x], 1e-9)


def test_a_hazard_under_a_copula_far_out():
    T = ss.series(4).distribution(X, copula=ss.Copula.gumbel(2))
    close(T.hazard(np.array([1e-9, 1, 5000])), [2, 2, 2])
    laws = {1: peer.expon(), 2: X}
    used = PAIR.distribution(laws, copula=ss.Copula.clayton(2)).residual(1, all_working=True)
    exact = PAIR.distribution(X, copula=ss.Copula.clayton(2)).residual(1, all_working=True)
    close(float(used.hazard(2)), float(exact.hazard(2)))


def test_shapes_and_times_off_the_support():
    T = PAIR.distribution(stats.Uniform("X", 1, 3))
    x = np.array([[-1, 0], [2, 4]])
    close(T.survival(x), [[1, 1], [0.75, 0]])
    close(T.hazard(x), [[0, 0], [2 / 3, np.nan]])
    close(T.reversed_hazard(x), [[np.nan, np.nan], [2, 0]])
    close(T.mean_residual_life(x), [[10 / 3, 7 / 3], [5 / 9, np.nan]])
    close(PAIR.survival(stats.Uniform("X", 1, 3), x), T.survival(x))
    for function in (T.cdf, T.hazard, T.mean_residual_life, T.quantile):
        assert function(np.empty((0, 3))).shape == (0, 3) and function(np.array(0.5)).shape == ()
    assert T.sample((2, 3), seed=1).shape == (2, 3) and T.sample(0).shape == (0,)


@pytest.mark.parametrize(
    "law",
    [
        peer.lognorm(0.001, scale=1e6),
        peer.lognorm(3, scale=1e-6),
        peer.weibull_min(0.4, loc=2, scale=3),
        peer.pareto(2.2),
        peer.truncnorm(-9, 9, 1e6, 1),
        peer.beta(0.5, 0.5),
    ],
)
def test_scipy_laws_at_any_scale(law):
    T = ss.series(1).distribution(law)
    close([float(T.mean()), float(T.variance())], [law.mean(), law.var()], 1e-7)
    close(float(T.quantile(0.1)), law.ppf(0.1))
    assert isinstance(T.survival(1), sp.Float | sp.Integer)


def test_scipy_laws_with_no_mean_and_beside_others():
    assert ss.Distribution(peer.pareto(1)).mean() == ss.Distribution(peer.pareto(2)).variance()
    assert ss.Distribution(peer.levy()).mean() == sp.oo
    laws = {1: peer.expon(), 2: sp.exp(-2 * t)}
    close(float(PAIR.mean_lifetime(laws, copula=ss.Copula.fgm(0.5))), 137 / 120)


@pytest.mark.parametrize("shapes", [(0.3, 0.4), (2.5, 300.5), (0.7, 1.5, 2.2), (1.5,) * 8])
@pytest.mark.slow
def test_gamma_spares_add_their_shapes(shapes):
    T, other = ss.standby(*map(peer.gamma, shapes)), peer.gamma(sum(shapes))
    x = np.r_[other.ppf([1e-30, 0.01, 0.5]), other.isf([0.01, 1e-30])]
    close(T.survival(x), other.sf(x), 1e-8)
    close(T.cdf(x), other.cdf(x), 1e-8)
    close(T.density(x), other.pdf(x), 1e-8)


def bridge_of(x):
    paths = ([0, 3], [1, 4], [0, 2, 4], [1, 2, 3])
    return np.max([x[path].min(axis=0) for path in paths], axis=0)


def frailty(random, size, kind, theta):
    """Marshall and Olkin's method: reliabilities that are independent given one variable."""
    e = random.exponential(size=(5, size))
    if kind == "clayton":
        return (1 + e / random.gamma(1 / theta, size=size)) ** (-1 / theta)
    if kind == "gumbel":  # For θ = 2 the frailty is a Lévy variable.
        return np.exp(-np.sqrt(e * 2 * random.normal(size=size) ** 2))
    if kind == "frank":
        s = e / random.logseries(-np.expm1(-theta), size)
        return -np.log1p(np.expm1(-theta) * np.exp(-s)) / theta
    return (1 - theta) / (np.exp(e / random.geometric(1 - theta, size)) - theta)


@pytest.mark.slow
@pytest.mark.parametrize("member", [("clayton", 2), ("gumbel", 2), ("frank", 4), ("amh", 0.8)])
def test_samples_under_a_copula_agree_with_simulated_components(member):
    rates, random = np.array([1, 2, 1, 1, 2]), np.random.default_rng(5)
    laws = {i + 1: sp.exp(-int(r) * t) for i, r in enumerate(rates)}
    T = BRIDGE.distribution(laws, copula=getattr(ss.Copula, member[0])(member[1]))
    lives = -np.log(frailty(random, 100_000, *member)) / rates[:, None]
    assert peer.ks_2samp(T.sample(100_000, seed=1), bridge_of(lives)).pvalue > 0.001
    assert (
        peer.ks_2samp(BRIDGE.distribution(laws).sample(100_000, 1), bridge_of(lives)).pvalue < 1e-9
    )
    survivors = lives[:, lives.min(axis=0) > 0.2] - 0.2
    used = T.residual(0.2, all_working=True)
    assert peer.ks_2samp(used.sample(50_000, seed=2), bridge_of(survivors)).pvalue > 0.001
    close(float(used.survival(0.5)), used.survival(np.array([0.5]))[0])


def test_samples_follow_the_exact_law():
    T, random = BRIDGE.distribution(stats.Weibull("X", 3, 2.35)), np.random.default_rng(3)
    lives = T.sample(50_000, seed=1)
    assert peer.kstest(lives, sp.lambdify(t, T.cdf(t))).pvalue > 0.001
    assert peer.ks_2samp(lives, bridge_of(3 * random.weibull(2.35, (5, 50_000)))).pvalue > 0.001
    assert (T.sample(50_000, seed=1) == lives).all() and (T.sample(50_000, seed=2) != lives).all()
    spares = ss.standby(X, peer.gamma(2.5)).sample(50_000, seed=1)
    assert peer.kstest(spares, peer.gamma(3.5).cdf).pvalue > 0.001


def test_samples_of_units_that_fail_at_once_or_never():
    lives = ss.System("a & (b | c)").distribution({"a": 0.8, "b": 0.25, "c": X}).sample(10**5, 1)
    assert np.mean(lives == 0) == pytest.approx(0.2, abs=0.005)
    assert np.mean(np.isinf(lives)) == pytest.approx(0.2, abs=0.005)
    assert peer.kstest(lives[(lives > 0) & np.isfinite(lives)], "expon").pvalue > 0.001
