import pickle
from collections import Counter
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import R

import symsig as ss


def by_states(n, works):
    states = (x for size in range(n + 1) for x in combinations(range(1, n + 1), size))
    return ss.System.from_paths([x for x in states if works(set(x))], range(1, n + 1))


@given(
    st.lists(st.fractions(0, 9, max_denominator=4), min_size=1, max_size=7).filter(any), st.data()
)
def test_weighted_agrees_with_its_definition(weights, data):
    k = sum(weights) * data.draw(st.fractions(0, 1, max_denominator=12).filter(bool))
    system = ss.weighted(k, weights)
    expected = by_states(len(weights), lambda up: sum(weights[i - 1] for i in up) >= k)
    assert system == expected == pickle.loads(pickle.dumps(system))
    assert system.signature() == expected.signature()
    assert system.min_cuts() == expected.min_cuts()
    assert system.dual() == expected.dual()
    assert ss.System(system.structure, system.components) == expected
    assert str(system).startswith("System(") and sp.latex(system)


def test_weighted_by_name_and_in_decimals():
    system = ss.weighted(0.8, {"b": 0.7, "a": 0.1, "spare": 0})
    assert [c.name for c in system.components] == ["b", "a", "spare"]
    assert system.relevant() == ss.series("a", "b")
    assert ss.weighted(5, np.array([2, 2, 2, 2])) == ss.k_out_of_n(3, 4)


def test_many_weights_agree_with_the_law_of_their_sum():
    weights = Random(1).choices(range(1, 30), k=60)
    sums = Counter({0: 1})
    for weight in weights:
        sums += Counter({total + weight: ways for total, ways in sums.items()})
    expected = R(sum(ways for total, ways in sums.items() if total >= 500), 2**60)
    assert ss.weighted(500, weights).reliability("1/2") == expected


def test_fitted_weights_are_refused_only_at_a_tie():
    weights = np.random.default_rng(1).random(16)
    totals = np.array(list(product((0, 1), repeat=16))) @ weights
    assert ss.weighted(4, weights).reliability("1/2") == R(int((totals >= 4).sum()), 2**16)
    for k, tied in ((1, [1 / 3] * 4), (1, [1 / 3] * 3), (0.1 + 0.2, [0.1, 0.2, 0.4])):
        with pytest.raises(ss.SymsigError, match="to within rounding"):
            ss.weighted(k, tied)


def test_printing_starts_no_work_and_the_limit_holds():
    ss.limits.nodes = 1000
    system = ss.weighted(10**10, [Random(i).randrange(10**9) for i in range(40)])
    assert str(pickle.loads(pickle.dumps(system))) == "System(<40 components>)"
    with pytest.raises(ss.LimitError, match="weighted system needs more states"):
        system.signature()


@pytest.mark.parametrize(
    "shape", [(2, 2, 3, 3), (1, 2, 2, 4), (2, 1, 2, 4), (2, 3, 3, 3), (1, 1, 1, 1)]
)
def test_lattice_agrees_with_its_definition(shape):
    r, s, m, n = shape

    def works(up):
        grid = np.array([i in up for i in range(1, m * n + 1)]).reshape(m, n)
        return np.lib.stride_tricks.sliding_window_view(grid, (r, s)).any(axis=(2, 3)).all()

    system = ss.lattice(*shape)
    assert system == by_states(m * n, works) == pickle.loads(pickle.dumps(system))


def test_lattice_values():
    assert ss.lattice(2, 2, 4, 4).reliability("1/2") == R(659, 1024)
    assert ss.lattice(1, 3, 1, 9) == ss.consecutive(3, 9)
    assert ss.lattice(2, 3, 4, 30).signature() == ss.lattice(3, 2, 30, 4).signature()


@pytest.mark.parametrize(
    ("make", "arguments", "words"),
    [
        (ss.weighted, (0, [1, 2]), "must be positive"),
        (ss.weighted, (4, [1, 2]), "at most the total, 3"),
        (ss.weighted, (1, []), "at most the total, 0"),
        (ss.weighted, (1, [1, -2]), "weight of x2"),
        (ss.weighted, (1, [sp.Symbol("w")]), "weight of x1"),
        (ss.weighted, (1, {1, 2}), "not a set"),
        (ss.weighted, (1, 3), "must be a list"),
        (ss.weighted, (1, {1: 2, "x1": 3}), "more than one weight"),
        (ss.lattice, (3, 1, 2, 5), "height r must be from 1 to 2"),
        (ss.lattice, (1, 0, 2, 5), "width s"),
        (ss.lattice, (1, 1, 2.5, 5), "rows m must be an integer"),
        (ss.lattice, (1, 1, 1000, 1000), "1,000,000 components"),
    ],
)
def test_bad_input(make, arguments, words):
    with pytest.raises(ss.SymsigError, match=words):
        make(*arguments)
