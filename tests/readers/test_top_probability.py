"""The probability of the top event, against sums over states in many digits."""

import json
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import R, subsets, systems
from test_fault_trees import TIME, define, events, number, t, tag

import symsig as ss
from symsig.cli import main

TREES = Path(__file__).parent / "trees"
COOLING = Path(__file__).parents[1] / "samples" / "cooling.xml"


@pytest.fixture
def read(tmp_path):
    def reader(*definitions):
        path = tmp_path / "tree.xml"
        path.write_text(tag("opsa-mef", define("fault-tree", "FT", *definitions)))
        return ss.read_fault_tree(path)

    return reader


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize(
    ("name", "time", "expected"),
    [("rare", 1.0, 9.99998e-19), ("vote20", 1000, 1.67874e-5), ("vote24", 1000, 4.08572e-4)],
)
def test_rare_events_and_wide_votes(name, time, expected, capsys):
    tree = ss.read_fault_tree(path := TREES / f"{name}.xml")
    value = float(tree.probability(time))
    assert value == close(expected, 3e-6)
    assert tree.probability(np.array([[0, time]])) == close(np.array([[0, value]]))
    assert main(["describe", str(path), "--at", str(time), "--format", "json"]) == 0
    assert float(json.loads(capsys.readouterr().out)["top_probability"]) == close(value)


@given(systems(most=5), st.lists(st.integers(1, 9), min_size=5, max_size=5), st.integers(-40, 1))
def test_any_tree_agrees_with_enumerated_states(pair, rates, power):
    system, model = pair
    rate, time = dict(zip(system.components, rates, strict=False)), R(10) ** power
    tree = ss.FaultTree(system, {c: 1 - sp.exp(-x * t) for c, x in rate.items()}, {})
    with mpmath.workdps(300):
        up = {c: mpmath.exp(-x * mpmath.mpf(10) ** power) for c, x in rate.items()}
        expected = float(
            sum(
                mpmath.fprod(up[c] if c in working else 1 - up[c] for c in up)
                for working in subsets(system.components)
                if not model.works(working)
            )
        )
    assert float(tree.probability(time)) == close(expected)
    assert tree.probability(np.array([float(time)]))[0] == close(expected)
    assert float(tree.probability().subs(t, time).evalf(20, maxn=999)) == close(expected)


SHAPE = 1.8734519283746
LAWS = {
    "Weibull": ((1200, SHAPE, 0), lambda x: -np.expm1(-((x / 1200) ** SHAPE))),
    "Weibull shifted": ((1200, 2.35, 5), lambda x: -np.expm1(-(((x - 5).clip(0) / 1200) ** 2.35))),
    "GLM": ((0, 1e-6, 0.1), lambda x: -1e-6 / 0.100001 * np.expm1(-0.100001 * x)),
    "GLM falling": ((0.5, 0, 0.1), lambda x: 0.5 * np.exp(-0.1 * x)),
    "periodic-test": ((1e-9, 720, 360), lambda x: -np.expm1(-1e-9 * np.where(x > 360, x - 360, x))),
}


@pytest.mark.parametrize("name", LAWS)
def test_each_law_of_the_format_keeps_its_digits(read, name):
    parameters, formula = LAWS[name]
    law = tag(name.split()[0], *map(number, parameters), TIME)
    tree = read(define("gate", "top", events("a")), define("basic-event", "a", law))
    times = np.array([0, 1e-12, 5, 7.25, 361, 1000])
    assert tree.probability(times) == close(formula(times))
    assert [float(tree.probability(x)) for x in times] == close(formula(times))


def test_symbols_and_constants():
    tree, s = ss.read_fault_tree(COOLING), sp.Symbol("s", positive=True)
    up = {event: 1 - q for event, q in tree.probabilities.items()}
    assert sp.expand(tree.probability() - 1 + tree.system.reliability(up)) == 0
    assert sp.expand(tree.probability(2 * s) - tree.probability().subs(t, 2 * s)) == 0
    assert tree.probability(0) == R(1, 1000)
    a, b, c = sp.symbols("a b c")
    fixed = ss.FaultTree(ss.System(a | b, [a, b, c]), {a: 0.1, b: 0.2}, {})
    assert fixed.probability() == fixed.probability(7) == R(1, 50)
    assert fixed.probability(np.arange(3)) == close([0.02] * 3)


@pytest.mark.parametrize(
    "at", [-1, float("inf"), np.array([1, -1]), np.array([np.nan]), "soon", [1, 2]]
)
def test_a_bad_time_is_refused(at):
    with pytest.raises(ss.SymsigError, match="mission time"):
        ss.read_fault_tree(COOLING).probability(at)


def test_an_event_without_a_probability_is_named(read):
    top = define("gate", "top", tag("or", events("a", "b")))
    with pytest.raises(ss.SymsigError, match="no probability for 'b'"):
        read(top, define("basic-event", "a", number(0.1))).probability(1)
    growing = define("basic-event", "a", tag("mul", number(0.1), TIME))
    tree = read(top, growing, define("basic-event", "b", number(0)))
    for at in (11, np.array([11])):
        with pytest.raises(ss.SymsigError, match="of a must lie between 0 and 1"):
            tree.probability(at)


def test_many_events_are_checked_and_folded_too():
    system = ss.parallel(30)
    chances = {c: 1 - sp.exp(-i * t) for i, c in enumerate(system.components, 1)}
    tree = ss.FaultTree(system, chances, {})
    assert tree.probability(0) == 0
    exact = sp.Mul(*chances.values()).subs(t, R(1, 10**30)).evalf(50)
    assert abs(tree.probability(1e-30).evalf(50) / exact - 1) < 1e-45
    chances[system.components[3]] = 1 - sp.exp(t)
    with pytest.raises(ss.SymsigError, match="of x4 must lie between 0 and 1"):
        tree.probability(1e-30)
