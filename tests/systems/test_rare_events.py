import pickle
from itertools import product
from random import Random

import mpmath
import pytest
import sympy as sp
from oracles import R

import symsig as ss

q, t = sp.symbols("q t", positive=True)
SYSTEM = ss.System("a & (b | c) | AtLeast(2, a, d, e)")
TABLE = SYSTEM.survival_signature({"x": ["a", "b"], "y": ["c", "d", "e"]})


@pytest.mark.parametrize("design", [SYSTEM, SYSTEM.signature(), TABLE], ids=type)
@pytest.mark.parametrize("value", [q, R(1, 10**9), 0, 1, 1 / sp.pi])
def test_it_is_the_complement_of_reliability(design, value):
    assert sp.expand(design.unreliability(value) + design.reliability(1 - value)) == 1


def test_mappings_and_copulas():
    own = dict(zip("abcde", [q, t, R(1, 7), q, 1 / sp.pi], strict=True))
    for design, values in ((SYSTEM, own), (TABLE, {"x": q, "y": t})):
        works = design.reliability({key: 1 - x for key, x in values.items()})
        assert sp.expand(design.unreliability(values) + works) == 1
    assert ss.parallel(2).unreliability(q, copula=ss.Copula.fgm(1)) == q**4 - 2 * q**3 + 2 * q**2
    assert ss.parallel(2).unreliability(0.5, copula=ss.Copula.clayton(1)) == R(1, 3)


def test_a_rare_failure_under_a_copula():
    # Near (1, ..., 1), Clayton's density is the product of 1 + j θ.
    theta = R(7, 10)
    expected = 1e-240 * float(sp.prod(1 + j * theta for j in range(12)))
    got = ss.parallel(12).unreliability(1e-20, copula=ss.Copula.clayton(theta))
    assert float(got) == pytest.approx(expected, 1e-14, 0)


def test_a_long_formula_keeps_its_digits_in_floats():
    chances = sp.symbols("q1:41")
    formula = ss.series(40).unreliability(dict(enumerate(chances, 1)))
    assert sp.lambdify(chances, formula, "math")(*[1e-30] * 40) == pytest.approx(4e-29, 1e-14, 0)


def failed(rates):
    return {i: 1 - sp.exp(-rate) for i, rate in enumerate(rates, 1)}


@pytest.mark.parametrize("scale", [R(1, 10**6), R(1, 10**200)], ids=["rare", "rarer"])
def test_three_rare_events(scale):
    rates = [scale, 2 * scale, scale / 2]
    assert (
        abs(ss.parallel(3).unreliability(failed(rates)).evalf(20) / scale**3 - 1)
        < 2 * scale + 1e-18
    )
    assert (
        abs(ss.series(3).unreliability(failed(rates)).evalf(20) / scale - 3.5) < 7 * scale + 1e-18
    )


@pytest.fixture(scope="module")
def vote():
    """Six of 24 events, and the chance of that from the generating function."""
    rates = [R(1000 + 7 * i, 10**5) for i in range(24)]
    with mpmath.workdps(80):
        counts = [mpmath.mpf(1)]
        for rate in rates:
            p = mpmath.exp(-mpmath.mpf(rate.p) / rate.q)
            counts = [a * p + b * (1 - p) for a, b in zip([*counts, 0], [0, *counts], strict=True)]
        return failed(rates), sp.Float(sum(counts[6:]), 80)


def test_a_number_too_long_to_write_has_every_digit(vote):
    chances, expected = vote
    system = ss.k_out_of_n(19, 24)
    number = system.unreliability(chances)
    assert float(number) == pytest.approx(float(expected), 1e-15, 0)
    assert abs(number.evalf(70) / expected - 1) < 1e-68
    works = system.reliability({i: 1 - x for i, x in chances.items()})
    assert abs((1 - works).evalf(40) / expected - 1) < 1e-38


def test_it_is_a_sympy_number(vote):
    chances, expected = vote
    number = ss.k_out_of_n(19, 24).unreliability(chances)
    other = ss.k_out_of_n(18, 24).unreliability(chances)
    assert number == pickle.loads(pickle.dumps(number)) == sp.simplify(number) != other
    assert 0 < other < number < R(1, 1000)
    assert (number * t + other).diff(t) == number
    assert sp.lambdify(t, number * t)(2) == pytest.approx(2 * float(expected))
    digits = f"{expected:.20e}"[:13]
    assert str(number).startswith(digits + "...e-") and digits in sp.latex(number)
    assert f"{number:.3e}" == f"{expected:.3e}"
    assert digits in sp.pretty(number)
    assert float(ss.parallel(2).unreliability(number)) == pytest.approx(
        float(expected) ** 2, 1e-14, 0
    )


def test_a_diagram_agrees_with_enumerated_states():
    draw = Random(1)
    cuts = [draw.sample(range(1, 12), 3) for _ in range(20)]
    system = ss.System.from_cuts(cuts, range(1, 12))
    chances = failed([R(draw.randint(1, 999), 10**9) for _ in range(11)])
    floats, expected = [float(x) for x in chances.values()], 0
    for down in product((0, 1), repeat=11):
        if any(all(down[i - 1] for i in cut) for cut in cuts):
            expected += sp.prod(x if d else 1 - x for x, d in zip(floats, down, strict=True))
    assert float(system.unreliability(chances)) == pytest.approx(expected, 1e-12, 0)


def test_a_certain_outcome_is_a_plain_number(vote):
    system, chances = ss.k_out_of_n(19, 24), vote[0]
    assert system.unreliability(chances | dict.fromkeys(range(1, 7), 1)) == 1
    assert system.unreliability(chances | dict.fromkeys(range(1, 20), 0)) == 0
