"""Every continuous law of sympy.stats that can be a lifetime, against SciPy or mpmath."""

import math
import pickle

import mpmath
import numpy
import pytest
import sympy as sp
from scipy import integrate
from scipy import stats as peer
from sympy import stats
from sympy.stats import crv_types

import symsig as ss

t = sp.Symbol("t", positive=True)
ONE, PAIR = ss.series(1), ss.parallel(2)


class ByDensity:
    """A law that SciPy lacks, from its density as a textbook gives it."""

    def __init__(self, pdf, start, end=math.inf, times=()):
        self.pdf, self.start, self.end, self.times = pdf, start, end, times

    def sf(self, x):
        return integrate.quad(self.pdf, x, self.end, epsabs=0, epsrel=1e-11)[0]

    def mean(self):
        return integrate.quad(lambda x: x * self.pdf(x), self.start, self.end, epsrel=1e-11)[0]


def davis(x):
    return 2**4 * (x - 1) ** -5 / (math.expm1(min(2 / (x - 1), 700)) * 6 * math.pi**4 / 90)


def noncentral_beta(x):
    return sum(peer.poisson.pmf(k, 0.75) * peer.beta.pdf(x, 2 + k, 3) for k in range(25))


def benini(x):
    return (
        math.exp(-2 * math.log(x / 3) - 1.5 * math.log(x / 3) ** 2) * (2 + 3 * math.log(x / 3)) / x
    )


def logit_normal(x):
    return peer.norm.pdf(math.log(x / (1 - x)), 0.3, 1.2) / (x * (1 - x))


def shifted_gompertz(x):
    return math.exp(-x - 2 * math.exp(-x)) * (1 + 2 * (1 - math.exp(-x)))


def log_cauchy():
    law = ByDensity(lambda x: peer.cauchy.pdf(math.log(x), 1, 2) / x, 0, times=(0.1, 3, 1e9))
    law.sf, law.mean = lambda x: peer.cauchy.sf(math.log(x), 1, 2), lambda: math.inf
    return law


UNIT = (0.1, 0.5, 0.99)
LAWS = {
    "Arcsin": ((1, 3), peer.arcsine(1, 2)),
    "Benini": ((2, 1.5, 3), ByDensity(benini, 3, times=(3.1, 5, 40))),
    "Beta": ((0.7, 2.35), peer.beta(0.7, 2.35)),
    "BetaNoncentral": ((2, 3, 1.5), ByDensity(noncentral_beta, 0, 1, UNIT)),
    "BetaPrime": ((2.2, 3.1), peer.betaprime(2.2, 3.1)),
    "BoundedPareto": ((1.7, 2, 10), peer.truncpareto(1.7, 5, scale=2)),
    "Chi": ((3,), peer.chi(3)),
    "ChiNoncentral": ((2, 1.5), peer.rice(1.5)),
    "ChiSquared": ((5,), peer.chi2(5)),
    "Dagum": ((1.3, 2.7, 4), peer.burr(2.7, 1.3, scale=4)),
    "Davis": ((2, 4, 1), ByDensity(davis, 1, times=(1.2, 2, 30))),
    "Erlang": ((3, 2), peer.erlang(3, scale=0.5)),
    "Exponential": ((0.3,), peer.expon(scale=1 / 0.3)),
    "FDistribution": ((3, 7), peer.f(3, 7)),
    "Frechet": ((3, 2, 1), peer.invweibull(3, 1, 2)),
    "Gamma": ((1.8734519283746, 1200), peer.gamma(1.8734519283746, scale=1200)),
    "GammaInverse": ((3, 2), peer.invgamma(3, scale=2)),
    "GaussianInverse": ((2, 3), peer.invgauss(2 / 3, scale=3)),
    "Gompertz": ((0.5, 0.25), peer.gompertz(0.25, scale=2)),
    "Kumaraswamy": ((2.5, 3), ByDensity(lambda x: 7.5 * x**1.5 * (1 - x**2.5) ** 2, 0, 1, UNIT)),
    "Levy": ((1, 2), peer.levy(1, 2)),
    "LogCauchy": ((1, 2), log_cauchy()),
    "LogLogistic": ((1, 1.5), peer.fisk(1.5)),
    "LogNormal": ((1, 0.5), peer.lognorm(0.5, scale=math.e)),
    "LogitNormal": ((0.3, 1.2), ByDensity(logit_normal, 0, 1, UNIT)),
    "Lomax": ((2.6, 7), peer.lomax(2.6, scale=7)),
    "Maxwell": ((2,), peer.maxwell(scale=2)),
    "Nakagami": ((2.4, 3), peer.nakagami(2.4, scale=3**0.5)),
    "Pareto": ((12, 4 / 3), peer.pareto(4 / 3, scale=12)),
    "PowerFunction": ((2.35, 1, 4), peer.powerlaw(2.35, 1, 3)),
    "QuadraticU": ((1, 3), ByDensity(lambda x: 1.5 * (x - 2) ** 2, 1, 3, (1.1, 2.2, 2.9))),
    "RaisedCosine": ((5, 2), peer.cosine(5, 2 / math.pi)),
    "Rayleigh": ((2,), peer.rayleigh(scale=2)),
    "Reciprocal": ((2, 9), peer.loguniform(2, 9)),
    "ShiftedGompertz": ((1, 2), ByDensity(shifted_gompertz, 0, times=(0.01, 2, 40))),
    "Trapezoidal": ((1, 2, 4, 5), peer.trapezoid(0.25, 0.75, 1, 4)),
    "Triangular": ((1, 5, 2), peer.triang(0.25, 1, 4)),
    "Uniform": ((1, 3), peer.uniform(1, 2)),
    "UniformSum": ((4,), peer.irwinhall(4)),
    "VonMises": (
        (2, 1.5),
        ByDensity(lambda x: peer.vonmises.pdf(x - 2, 1.5), 0, 2 * math.pi, (0.1, 2, 6)),
    ),
    "Wald": ((2, 3), peer.invgauss(2 / 3, scale=3)),
    "Weibull": ((1200, 1.8734519283746), peer.weibull_min(1.8734519283746, scale=1200)),
}
SIGNED = {
    *("Cauchy", "ExGaussian", "ExponentialPower", "FisherZ", "Gumbel", "Laplace", "Logistic"),
    *("Moyal", "Normal", "StudentT", "WignerSemicircle"),
}


def variable(name):
    return getattr(stats, name)("X", *LAWS[name][0])


def times(other):
    return other.times if isinstance(other, ByDensity) else other.isf([0.99, 0.4, 1e-4]).tolist()


def test_no_law_of_sympy_is_left_out():
    assert set(crv_types.__all__) - {"ContinuousRV"} <= set(LAWS) | SIGNED


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_survival_density_and_hazard(name):
    law, other = variable(name), LAWS[name][1]
    formula = ONE.survival(law, t)
    assert not formula.atoms(sp.Float) and pickle.loads(pickle.dumps(formula)) == formula
    assert ONE.survival(law, 0) == ONE.survival(law, -1) == 1 and sp.latex(formula)
    for x in times(other)[-1 if formula.has(sp.Integral) else 0 :]:
        up, density = other.sf(x), other.pdf(x)
        assert float(ONE.survival(law, x)) == pytest.approx(up, rel=1e-8)
        assert float(formula.subs(t, x)) == pytest.approx(up, rel=1e-8)
        assert float(ONE.density(law, x)) == pytest.approx(density, rel=1e-8)
        assert float(PAIR.hazard(law, x)) == pytest.approx(
            2 * (1 - up) * density / (up * (2 - up)), rel=1e-7
        )
    if not formula.has(sp.Integral):
        assert float(sp.lambdify(t, formula**2, "mpmath")(x)) == pytest.approx(up**2, rel=1e-8)
        with numpy.errstate(all="ignore"):  # NumPy evaluates every branch.
            fast = sp.lambdify(t, formula**2, "scipy")(numpy.array([x]))
        assert fast[0] == pytest.approx(up**2, rel=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_means(name):
    assert float(ONE.mean_lifetime(variable(name))) == pytest.approx(LAWS[name][1].mean(), rel=1e-9)


@pytest.mark.parametrize(
    ("law", "time", "hazard"),
    [
        (stats.ShiftedGompertz("X", 1, 2), 400, 1),
        (1 - (1 - sp.exp(-t)) * sp.exp(-2 * sp.exp(-t)), 400, 1),
        (stats.Frechet("X", 3, 2, 1), 10**60, 3e-60),
        (stats.Dagum("X", 2, 3, 1), 10**60, 3e-60),
        (stats.LogLogistic("X", 1, 1.5), 10**200, 1.5e-200),
        (stats.GammaInverse("X", 3, 2), 10**60, 3e-60),
        (stats.BetaPrime("X", 2.2, 3.1), 10**60, 3.1e-60),
        (stats.Levy("X", 0, 1), 10**300, 0.5e-300),
        (stats.Maxwell("X", 1), 10**8, 1e8),
        (stats.GaussianInverse("X", 1, 2), 10**14, 1),
    ],
)
def test_far_tails(law, time, hazard):
    assert float(ONE.hazard(law, time)) / hazard == pytest.approx(1, rel=1e-12)


def test_a_tail_survives_substitution():
    hazard = ONE.hazard(stats.ShiftedGompertz("X", 1, 2), t)
    assert float(hazard.subs(t, 400)) == pytest.approx(1) == sp.lambdify(t, hazard)(400.0)
    assert sp.limit(hazard, t, sp.oo) == 1


@pytest.mark.slow
def test_heavy_tails_have_a_mean_in_a_long_enough_series():
    levy = stats.Levy("X", 0, 1)
    assert ss.series(2).mean_lifetime(levy).evalf() == sp.oo
    expected = mpmath.quad(lambda u: mpmath.erf(u) ** 4 / u**3, [0, 1, 4, mpmath.inf])
    assert float(ss.series(4).mean_lifetime(levy)) == pytest.approx(float(expected), rel=1e-12)
    mean = ONE.mean_lifetime(stats.LogLogistic("X", 1, sp.Rational(3, 2)))
    assert abs(mean.evalf(30) - 4 * sp.pi / sp.sqrt(27)) < 1e-28


def given(law, low, high=sp.oo):
    return stats.given(law, (law > low) if high == sp.oo else (law > low) & (law < high))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "other"),
    [
        (lambda: given(stats.Normal("X", 5, 2), 0), peer.truncnorm(-2.5, math.inf, 5, 2)),
        (lambda: given(stats.Normal("X", 5, 2.5), 1, 7), peer.truncnorm(-1.6, 0.8, 5, 2.5)),
        (lambda: given(stats.Exponential("X", 1), 0, 3), peer.truncexpon(3)),
        (lambda: given(stats.Logistic("X", 0, 1), 0), peer.halflogistic()),
        (lambda: given(stats.Cauchy("X", 0, 1), 0), peer.halfcauchy()),
        (lambda: given(stats.Weibull("X", 1, 2.35), 1, 2), peer.truncweibull_min(2.35, 1, 2)),
        (lambda: stats.ContinuousRV(t, 2 * t, sp.Interval(0, 1)), peer.powerlaw(2)),
        (lambda: stats.ContinuousRV(t, t * sp.exp(-t), sp.Interval(0, sp.oo)), peer.gamma(2)),
        (lambda: stats.Triangular("X", 0, 2, 0), peer.triang(0, 0, 2)),
        (lambda: stats.Triangular("X", 0, 2, 2), peer.triang(1, 0, 2)),
        (lambda: stats.Beta("X", 2, 3), peer.beta(2, 3)),
    ],
)
def test_truncated_handmade_and_degenerate_laws(make, other):
    law = make()
    for x in times(other):
        assert float(ONE.survival(law, x)) == pytest.approx(other.sf(x), rel=1e-8)
        assert float(ONE.density(law, x)) == pytest.approx(other.pdf(x), rel=1e-8)
    assert float(ONE.mean_lifetime(law)) == pytest.approx(other.mean(), rel=1e-8)
