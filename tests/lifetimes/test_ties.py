"""Precedence for laws that jump, or that do not fall to 0."""

import numpy
import pytest
import sympy as sp
from sympy.stats import Exponential, Weibull

import symsig as ss

t, rate = sp.symbols("t lambda", positive=True)
ONE = ss.series(1)
DEFECTIVE = (1 + sp.exp(-t)) / 2
CUT = sp.Piecewise((sp.exp(-t), t < 1), (0, True))
HALVED = sp.Piecewise((sp.exp(-t), t < 1), (sp.exp(-t) / 2, True))
STEPS = sp.Piecewise((1, t < 1), (sp.Rational(1, 3), t < 2), (0, True))


def test_one_law_in_closed_form():
    assert ss.precedence(ONE, ONE, [DEFECTIVE] * 2) == sp.Rational(3, 8)
    for cut in (CUT, sp.exp(-t) * sp.Heaviside(1 - t)):
        assert sp.expand(ss.precedence(ONE, ONE, [cut] * 2)) == (1 - sp.exp(-2)) / 2
    assert ss.precedence(ONE, ONE, [STEPS] * 2) == sp.Rational(2, 9)
    cured, Fbar = sp.Symbol("c"), sp.Function("Fbar")
    for law in (sp.exp(-rate * t), Fbar(t)):
        value = ss.precedence(ONE, ONE, [cured + (1 - cured) * law] * 2)
        assert sp.expand(value) == (1 - cured**2) / 2


def test_a_parameter_whose_sign_matters_is_refused():
    b = sp.Symbol("b")
    with pytest.raises(ss.SymsigError, match="Declare the sign"):
        ss.precedence(ONE, ONE, [sp.exp((1 - sp.exp(b * t)) / b)] * 2)
    assert ss.precedence(ONE, ONE, [sp.exp(-t - b * t**2)] * 2) == sp.Rational(1, 2)
    with pytest.raises(ss.SymsigError, match="may jump"):
        ss.precedence(ONE, ONE, [2 ** -sp.floor(t)] * 2)


def by_sums(first, second):
    """The Stieltjes sum from the definition, on a grid that has the jumps among its points."""
    grid = numpy.arange(0, 30 * 2**13) / 2**13
    a, b = (sp.lambdify(t, x)(grid) + 0 * grid for x in (first, second))
    return numpy.sum((a[:-1] - a[1:]) * b[1:])


@pytest.mark.slow
@pytest.mark.parametrize(
    "laws",
    [
        (DEFECTIVE, DEFECTIVE),
        (HALVED, HALVED),
        (DEFECTIVE, DEFECTIVE**2),
        (DEFECTIVE, Exponential("Y", 1)),
        (Exponential("X", 1), DEFECTIVE),
        (CUT, HALVED),
        (HALVED, CUT),
        (HALVED, Weibull("Y", 2, 2)),
        (STEPS, HALVED),
        (DEFECTIVE, STEPS),
        ({1: CUT, 2: DEFECTIVE}, HALVED),
    ],
)
def test_against_the_definition(laws):
    a, b = ss.parallel(2), ss.k_out_of_n(2, 3)
    expected = by_sums(a.survival(laws[0], t), b.survival(laws[1], t))
    assert float(ss.precedence(a, b, laws)) == pytest.approx(expected, abs=1e-4)
