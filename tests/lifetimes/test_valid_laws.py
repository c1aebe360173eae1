"""No sign is assumed, nothing that is not a law passes, and fitted shapes are ordinary input."""

import math
import pickle

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats as peer
from sympy import stats

import symsig as ss

t, b = sp.symbols("t b", positive=True)
a, k, u, v, w, theta = sp.symbols("a k u v w theta")
c = sp.Symbol("c", real=True)
ONE, PAIR = ss.series(1), ss.parallel(2)
FITTED = 1.8734519283746


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("law", "values"),
    [
        (sp.exp(a * t**2), {a: -2}),
        (sp.exp(-((c * t) ** 2)), {c: -3}),
        (sp.exp(-((a * t) ** k)), {a: -3, k: 4}),
        (sp.exp(-((t / a) ** k)), {a: -3, k: 2}),
        (sp.exp(a * c * t**3), {a: -1, c: 5}),
        (sp.exp(-a * c * sp.sqrt(t)), {a: -1, c: -5}),
        (a**t, {a: sp.Rational(1, 3)}),
    ],
)
def test_no_sign_is_assumed(law, values):
    survival = law.subs(values)
    expected = sp.Integral(2 * survival - survival**2, (t, 0, sp.oo)).evalf(8)
    assert complex(PAIR.mean_lifetime(law, t).subs(values)) == pytest.approx(float(expected))
    both = PAIR.mean_lifetime({1: law, 2: law**2}, t).subs(values)
    expected = sp.Integral(survival + survival**2 - survival**3, (t, 0, sp.oo)).evalf(8)
    assert complex(both) == pytest.approx(float(expected))


def test_the_signs_that_a_named_law_needs_are_used():
    assert ONE.mean_lifetime(stats.Weibull("X", a, k)) == a * sp.gamma(1 + 1 / k)
    assert ONE.mean_lifetime(stats.Rayleigh("X", a)) == a * sp.sqrt(2 * sp.pi) / 2


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (sp.sqrt(1 - t), "not real"),
        (sp.sqrt(1 - t / b), "at time 2.b it is I"),
        (sp.exp(-1 / t**2), "does not fall"),
        (sp.exp(b * t), "does not fall"),
        (sp.exp(-1 / t) / (1 + t), "starts at 0"),
        ((1 + t) ** b, "rises"),
        (sp.cos(t), "it is -"),
        (sp.exp(-t) * (1 - t / 1000), "it is -"),
        (sp.exp(-t) + t**4 / (10**20 + t**4), "rises"),
        (sp.exp(-t) * (2 + sp.cos(9 * t)) / 3, "rises"),
        (sp.Piecewise((sp.exp(-t), t < 5), (sp.exp(-t) * 1.001, True)), "rises"),
        (stats.Frechet("X", 3, 1, -1), "can be negative"),
        (stats.Levy("X", -1, 1), "can be negative"),
        (stats.RaisedCosine("X", 1, 2), "can be negative"),
        (stats.Gumbel("X", 1, 5), r"truncate it with given\(X, X > 0\)"),
        (stats.Arcsin("X", 3, 1), "give no law"),
        (stats.ContinuousRV(t, t, sp.Interval(0, 1)), "integrates to 0.5"),
        (stats.ContinuousRV(t, 4 * t - 1, sp.Interval(0, 1)), "is negative"),
    ],
)
def test_what_is_no_law_is_refused(law, message):
    for call in (PAIR.mean_lifetime, lambda x: PAIR.survival(x, t)):
        with pytest.raises(ss.SymsigError, match=message):
            call(law)


def test_nothing_fails_before_time_0():
    law = sp.exp(-t)
    for time in (-1, -b, -sp.pi):
        assert PAIR.survival(law, time) == PAIR.survival({1: law, 2: law**2}, time) == 1
        assert PAIR.density(law, time) == PAIR.hazard(law, time) == 0
    assert PAIR.survival(sp.Min(1, 1 / t), 0) == 1 and ONE.density(law, 0) == 1


def test_a_fault_that_the_samples_miss_is_caught_at_its_time():
    with pytest.raises(ss.SymsigError, match="not between 0 and 1"):
        PAIR.survival(sp.exp(-t) * (1 - t / 10**15), 10**16)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ss.Copula(sp.Max(u + v + w - 2, 0), [u, v, w]),
        lambda: ss.Copula(2 * sp.Min(u, v) - u * v, [u, v]),
        lambda: ss.Copula(u * v * sp.exp(-3 * sp.log(u) * sp.log(v)), [u, v]),
        lambda: ss.Copula(
            u * v * sp.exp(-theta * sp.log(u) * sp.log(v)), [u, v], {theta: sp.Interval(0, 3)}
        ),
        lambda: ss.Copula(sp.Max(sum(x := sp.symbols("u:9")) - 8, 0), x),
    ],
)
def test_a_negative_probability_is_no_copula(make):
    with pytest.raises(ss.SymsigError, match="negative"):
        make()


def test_copulas_without_a_density_pass():
    assert PAIR.reliability(0.25, copula=ss.Copula(sp.Max(u + v - 1, 0), [u, v])) * 2 == 1
    gumbel = sp.exp(-(((-sp.log(u)) ** theta + (-sp.log(v)) ** theta) ** (1 / theta)))
    for where in (None, {theta: sp.Interval(1, sp.oo)}):
        both = ss.series(2).reliability(0.5, copula=ss.Copula(gumbel, [u, v], where))
        assert float(both.subs(theta, 2)) == pytest.approx(0.5**2**0.5)


def test_a_fitted_shape_prints_as_it_was_written():
    survival = ONE.survival(stats.Weibull("W", 1200, 2.35), t)
    assert str(survival) == "exp(-(t/1200)**(47/20))"
    assert sp.latex(survival) == r"e^{- \left(\frac{t}{1200}\right)^{\frac{47}{20}}}"
    assert sp.simplify(survival - sp.exp(-((t / 1200) ** sp.Rational(47, 20)))) == 0
    assert sp.limit(survival, t, sp.oo) == 0 and pickle.loads(pickle.dumps(survival)) == survival
    assert ONE.density(stats.Weibull("W", 1200, 2.35), t).subs(t, 0) == 0


@settings(max_examples=8)
@given(st.floats(0.3, 9), st.floats(0.01, 1e6))
def test_any_fitted_weibull_law(shape, scale):
    law, other = stats.Weibull("W", scale, shape), peer.weibull_min(shape, scale=scale)
    mean = other.mean() * (2 - 2 ** (-1 / shape))
    assert float(PAIR.mean_lifetime(law)) == pytest.approx(mean, rel=1e-12)
    time = scale * 0.9
    assert float(PAIR.survival(law, time)) == pytest.approx(1 - other.cdf(time) ** 2, rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [FITTED, 4 / 3, 2.35])
def test_fitted_shapes_everywhere(shape):
    law, other = stats.Weibull("W", 1200, shape), peer.weibull_min(shape, scale=1200)
    for same in (law, sp.exp(-((t / 1200) ** shape))):
        hazard = ss.series(12).hazard(same, t)
        expected = pytest.approx(12 * other.pdf(700) / other.sf(700))
        assert float(hazard.subs(t, 700)) == float(sp.simplify(hazard).subs(t, 700)) == expected
        assert sp.lambdify(t, hazard)(700.0) == expected
        mean = ss.series(12).mean_lifetime(same)
        assert float(sp.simplify(mean)) == pytest.approx(other.mean() / 12 ** (1 / shape))
    laws = {1: law, 2: stats.Weibull("V", 900, shape)}
    rate = 1200**-shape + 900**-shape
    expected = math.gamma(1 + 1 / shape) / rate ** (1 / shape)
    assert float(ss.series(2).mean_lifetime(laws)) == pytest.approx(expected)
    assert float(ss.precedence(ONE, ONE, laws.values())) == pytest.approx(1200**-shape / rate)
    assert [set(map(str, x)) for x in ss.most_likely_cuts(ss.series(2), laws, at=700)] == [{"x2"}]


def test_a_fitted_parameter_of_a_copula():
    both = ss.series(12).reliability(0.12, copula=ss.Copula.clayton(FITTED))
    assert float(both) == pytest.approx((12 * 0.12**-FITTED - 11) ** (-1 / FITTED))
    both = ss.series(12).survival(1 / (1 + t), 11, copula=ss.Copula.gumbel(FITTED))
    assert float(both) == pytest.approx(12 ** -(12 ** (1 / FITTED)))
