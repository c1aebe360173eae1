"""Arrays against exact rationals, in relative error."""

import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import log, prod
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import sympy as sp
from oracles import R
from scipy import stats

import symsig as ss
from symsig.lifetimes.model import Chances

TAILS = np.array([0, 1e-40, 1e-9, 0.01, 0.3, 0.5, 0.9, 1 - 1e-9, 1])


def close(got, expected, error=1e-12):
    np.testing.assert_allclose(got, np.array(expected, dtype=float), rtol=error, atol=1e-305)


def drawn(seed, n=7):
    """A system, and its structure function on tuples of states."""
    draw = Random(seed)
    votes = [(draw.randint(1, 3), draw.sample(range(n), draw.randint(3, 5))) for _ in range(3)]
    k = draw.randint(1, 3)
    system = ss.System(ss.k_out_of_n(k, [ss.k_out_of_n(j, x) for j, x in votes]), range(n))
    return system, lambda up: sum(sum(up[i] for i in x) >= j for j, x in votes) >= k


def enumerated(works, p, f):
    """Reliability, unreliability and density, from every state."""
    up = down = density = 0
    for state in product((0, 1), repeat=len(p)):
        factors = [x if s else 1 - x for x, s in zip(p, state, strict=True)]
        if not works(state):
            down += prod(factors)
            continue
        up += prod(factors)
        for i, s in enumerate(state):
            if s and not works((*state[:i], 0, *state[i + 1 :])):
                density += f[i] * prod(factors[:i] + factors[i + 1 :])
    return up, down, density


def extreme(draw):
    small = Fraction(draw.randint(1, 9), 10 ** draw.choice([1, 1, 12, 30]))
    return draw.choice([small, 1 - small])


def in_floats(p, f, logs=False):
    values = (p, 1 - p, f)
    return Chances(*(np.array([(log(x) if x else -np.inf) if logs else float(x)]) for x in values))


@pytest.mark.parametrize("seed", range(25))
def test_chances_and_density_agree_with_enumerated_states(seed):
    (system, works), draw = drawn(seed), Random(seed)
    p = [extreme(draw) for _ in range(7)]
    f = [draw.choice([0, 1, Fraction(1, 10**25)]) for _ in range(7)]
    for logs in (False, True):
        given = {c: in_floats(*x, logs) for c, *x in zip(system.components, p, f, strict=True)}
        got = np.ravel(system._model_.chances(given, logs))
        close(np.exp(got) if logs else got, enumerated(works, p, f))


@pytest.mark.parametrize("seed", range(10))
def test_signatures_agree_with_enumerated_states(seed):
    (system, works), draw = drawn(seed), Random(seed)
    table = system.survival_signature({"a": range(3), "none": [], "b": range(3, 7)})
    p, q = extreme(draw), extreme(draw)
    for logs in (False, True):
        a, b = in_floats(p, 2, logs), in_floats(q, 3, logs)
        typed = table._model_.chances({"a": a, "none": a, "b": b}, logs)
        alike = system.signature()._model_.chances(a, logs)
        typed, alike = (np.ravel(np.exp(x) if logs else x) for x in (typed, alike))
        close(typed, enumerated(works, [p] * 3 + [q] * 4, [2] * 3 + [3] * 4))
        close(alike, enumerated(works, [p] * 7, [2] * 7))


@pytest.mark.parametrize("k", [1, 2, 5, 9, 10])
@pytest.mark.parametrize("logs", [False, True])
def test_a_vote_of_many_like_components_and_some_others(k, logs):
    system, p = ss.k_out_of_n(k, 10), [Fraction(1, 1000)] * 8 + [Fraction(1, 3), Fraction(1)]
    leaves = [in_floats(p[0], 2, logs)] * 8 + [in_floats(x, 5, logs) for x in p[8:]]
    got = np.ravel(system._model_.chances(dict(zip(system.components, leaves, strict=True)), logs))
    expected = enumerated(lambda up: sum(up) >= k, p, [2] * 8 + [5] * 2)
    close(np.exp(got) if logs else got, expected)


def test_logarithms_do_not_underflow():
    t = np.array([50.0, 800.0])
    each = Chances(-t, np.log1p(-np.exp(-t)), -t)
    for design in (ss.k_out_of_n(500, 1000), ss.k_out_of_n(500, 1000).signature()):
        works, _, density = design._model_.chances(each, logs=True)
        close(np.exp(density - works), [500, 500], 1e-9)


def designs():
    grid = ss.System.from_graph(nx.grid_2d_graph(4, 4), [(0, 0), (3, 3)])
    table = ss.bridge().survival_signature({"outer": [1, 2, 4, 5], "middle": [3]})
    return [ss.series(1), grid, grid.signature(), table, ss.k_out_of_n(20, 40)]


@pytest.mark.parametrize("design", designs(), ids=lambda x: type(x).__name__)
def test_one_array(design):
    close(design.reliability(TAILS), [design.reliability(R(x)) for x in TAILS])
    close(design.unreliability(TAILS), [1 - design.reliability(1 - R(x)) for x in TAILS])
    many = design.reliability(np.tile(TAILS, (500, 1)))
    assert many.shape == (500, len(TAILS)) and many.min() == 0 and many.max() == 1
    close(many[-1], design.reliability(TAILS))
    assert design.reliability(np.array([])).shape == (0,)
    assert design.reliability(np.array(0.5)).shape == ()


def test_thousands_of_components():
    p, system = np.linspace(0.3, 0.7, 9), ss.k_out_of_n(2000, 4000)
    close(system.reliability(p), stats.binom.sf(1999, 4000, p), 1e-10)
    close(system.unreliability(p), stats.binom.sf(2000, 4000, p), 1e-10)
    q = np.array([1e-300, 1e-18, 1e-4])
    apart = {i: q * i / 3000 for i in range(1, 3001)}
    close(
        ss.series(3000).unreliability(apart), -np.expm1(sum(np.log1p(-x) for x in apart.values()))
    )


def test_a_mapping_broadcasts_and_takes_numbers():
    a, b = np.array([[0.5], [0.9]]), pd.Series([0.1, 0.2, 0.3])
    got = ss.System("a & (b | c) | (a & b & idle)").reliability({"a": a, "b": b, "c": "1/2"})
    close(got, a * (1 - (1 - b.to_numpy()) / 2))
    table = ss.series(2).survival_signature({"x": [1], "y": [2]})
    close(table.unreliability({"x": np.array([1e-30]), "y": 1e-30}), [2e-30])


def test_the_result_is_not_the_argument():
    p = np.array([0.5])
    assert not np.shares_memory(ss.series(1).reliability(p), p)


@pytest.mark.parametrize(
    "copula", [ss.Copula.fgm(0.5), ss.Copula.clayton(2), ss.Copula.gumbel(1.5)]
)
def test_copulas(copula):
    system, points = ss.k_out_of_n(6, 12), TAILS[[0, 2, 4, 7, 8]]

    def exactly(value):
        return value.evalf(20, maxn=2000)

    expected = [exactly(system.reliability(R(x), copula=copula)) for x in points]
    close(system.reliability(points, copula=copula), expected, 1e-11)
    expected = [exactly(1 - system.reliability(1 - R(x), copula=copula)) for x in points]
    close(system.unreliability(points, copula=copula), expected, 1e-11)


@pytest.mark.sampled
@pytest.mark.parametrize("copula", [ss.Copula.fgm(0.5), ss.Copula.clayton(2), ss.Copula.frank(3)])
def test_a_copula_over_a_mapping_of_arrays(copula):
    system, a, b = (
        ss.System("a & (b | c)"),
        np.array([[0], [1e-9], [0.4], [1]]),
        np.array([0, 0.3, 1]),
    )
    for method in (system.reliability, system.unreliability):
        expected = [
            [method({"a": R(x), "b": R(y), "c": 0.2}, copula=copula) for y in b] for (x,) in a
        ]
        close(method({"a": a, "b": b, "c": 0.2}, copula=copula), expected, 1e-11)
        assert method(np.array([]), copula=copula).shape == (0,)


def test_a_copula_over_a_mapping_by_its_definition():
    u, v, w = sp.symbols("u v w")
    copula, system = ss.Copula.fgm(1), ss.System("a & (b | c)")
    expected = u * v + u * w - u * v * w * (1 + (1 - u) * (1 - v) * (1 - w))
    assert system.reliability({"a": u, "b": v, "c": w}, copula=copula) == sp.expand(expected)
    failed = system.unreliability({"a": 1 - u, "b": 1 - v, "c": 1 - w}, copula=copula)
    assert failed == sp.expand(1 - expected)
    table = system.survival_signature({"x": ["a"], "y": ["b", "c"]})
    assert table.reliability({"x": u, "y": v}, copula=copula) == sp.expand(expected.subs(w, v))
    assert table.reliability(u, copula=copula) == system.reliability(u, copula=copula)


def test_the_order_statistic_form_survives_floats():
    p, system = sp.Symbol("p"), ss.k_out_of_n(20, 40)
    for method, k in ((system.reliability, 20), (system.unreliability, 21)):
        stable = method(p, form="order_statistics")
        assert sp.expand(stable) == method(p) == method(p, form="expanded")
        close(sp.lambdify(p, stable)(TAILS[2:]), stats.binom.sf(k - 1, 40, TAILS[2:]), 1e-10)


@pytest.mark.parametrize(
    ("p", "options", "words"),
    [
        (np.array([0.5, 1.5]), {}, "holds 1.5"),
        (np.array([np.nan]), {}, "holds nan"),
        (np.array([0.5j]), {}, "real numbers"),
        (np.array([sp.Symbol("p")]), {}, "real numbers"),
        (np.ma.array([0.5, 0.2], mask=[0, 1]), {}, "masked"),
        ({1: np.ones(2), 2: np.ones(3)}, {}, "do not fit"),
        ({1: np.ones(2), 2: sp.Symbol("p")}, {}, "x2 must be a number"),
        ({1: np.ones(2)}, {}, "for x2"),
        (TAILS, {"copula": ss.Copula.fgm(sp.Symbol("theta"))}, "value to theta"),
        (np.ones(2), {"form": "bernstein"}, "Unknown form"),
        ({1: 0.5, 2: 0.4}, {"form": "order_statistics"}, "independent components with one"),
        ([0.5, 0.4], {}, "NumPy array"),
    ],
)
def test_bad_input(p, options, words):
    for method in (ss.series(2).reliability, ss.series(2).unreliability):
        with pytest.raises(ss.SymsigError, match=words):
            method(p, **options)


def test_signatures_with_parameters_or_surds():
    w = sp.Symbol("w")
    with pytest.raises(ss.SymsigError, match="value to w"):
        ss.Signature([w, 1 - w]).reliability(TAILS)
    s = ss.Signature([w, 1 - w]).subs({w: 1 / sp.sqrt(2)})
    close(s.reliability(TAILS), [s.reliability(R(x)) for x in TAILS])


@pytest.mark.slow
def test_exact_work_does_not_load_numpy():
    script = "import sys, symsig; symsig.bridge().unreliability(0.1); print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
