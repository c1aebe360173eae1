"""Measures of importance."""

from collections import Counter
from itertools import combinations, permutations
from math import factorial

import pytest
import sympy as sp
from hypothesis import given
from oracles import R, p, subsets, systems

import symsig as ss


@given(systems())
def test_importance_agrees_with_its_definitions(pair):
    system, model = pair
    xs = system.components
    values = {c: R(i + 2, 9) for i, c in enumerate(xs)}

    def h(**fixed):
        return model.reliability({c: fixed.get(c.name, values[c]) for c in xs})

    q, cuts = 1 - h(), model.min_cuts()
    killers = Counter(order[model.killer(order)] for order in permutations(xs))
    expected = {}
    for c in xs:
        up, down = h(**{c.name: 1}), h(**{c.name: 0})
        states = list(subsets(xs))
        failed = (s for s in states if any(c in cut and not cut & s for cut in cuts))
        expected[c] = {
            "birnbaum": up - down,
            "criticality": (up - down) * (1 - values[c]) / q,
            "fussell_vesely": sum(model.chance(s, values) for s in failed) / q,
            "improvement": up - h(),
            "risk_achievement": (1 - down) / q,
            "risk_reduction": q / (1 - up) if up != 1 else sp.oo,
            "structural": R(
                sum(model.works(s | {c}) - model.works(s - {c}) for s in states), len(states)
            ),
            "barlow_proschan": R(killers[c], factorial(len(xs))),
        }
    names = {c: sp.Symbol(f"p_{c}") for c in xs}
    back = {names[c]: values[c] for c in xs}
    for kind in expected[xs[0]]:
        fixed = kind in ("structural", "barlow_proschan")
        assert system.importance(kind, None if fixed else values) == {
            c: expected[c][kind] for c in xs
        }
        if not fixed:
            symbolic = system.importance(kind, names)
            assert all(symbolic[c].xreplace(back) == expected[c][kind] for c in xs)
    assert system.importance("joint", values) == {
        (a, b): sum((-1) ** (i + j) * h(**{a.name: i, b.name: j}) for i in (0, 1) for j in (0, 1))
        for a, b in combinations(xs, 2)
    }


def test_known_importances_and_a_large_diagram():
    bridge = ss.bridge()
    assert [bridge.importance("structural")[i] for i in (1, 3)] == [R(3, 8), R(1, 8)]
    assert [bridge.importance("barlow_proschan")[i] for i in (1, 3)] == [R(7, 30), R(1, 15)]
    assert bridge.importance("joint")[4, 1] == bridge.importance("joint")["x1", "x4"]
    assert ss.System("a | b & c").importance("risk_reduction", 0.5)["a"] == sp.oo
    rival = ss.System("(a | b) & c")
    assert [rival.importance(x, 0.5)["a"] for x in ("fussell_vesely", "criticality")] == [
        R(2, 5),
        R(1, 5),
    ]
    criticality = bridge.importance("criticality")
    assert ss.prove(criticality[1] > criticality[3]).holds
    with pytest.raises(ss.SymsigError, match="undefined"):
        bridge.importance("criticality", 1)
    ring = ss.consecutive(10, 150, circular=True)  # Large enough for several checkpoints.
    slope = sp.Poly(ring.reliability(p), p).diff(p).eval(R(1, 3))
    assert set(ring.importance("birnbaum", "1/3").values()) == {slope / 150}
