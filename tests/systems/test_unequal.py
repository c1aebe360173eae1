"""Survival signatures, importance, and systems that share components."""

import csv
import io
from collections import Counter
from itertools import combinations, permutations
from math import factorial

import networkx as nx
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Model, R, h_of, never_negative, p, signatures, subsets, systems
from sympy import stats

import symsig as ss

t = sp.Symbol("t", positive=True)
p1, p2, p3 = sp.symbols("p1:4")


@given(systems(most=7), st.lists(st.sampled_from("ABC"), min_size=7, max_size=7))
def test_survival_signature_agrees_with_enumerated_states(pair, letters):
    system, model = pair
    kind = dict(zip(system.components, letters, strict=False))
    types = {name: [c for c in kind if kind[c] == name] for name in "CAB"}
    states, working = Counter(), Counter()
    for up in subsets(system.components):
        key = tuple(len(up.intersection(members)) for members in types.values())
        states[key] += 1
        working[key] += model.works(up)
    table = system.survival_signature(types)
    assert dict(table) == {key: R(working[key], states[key]) for key in states}
    values = {"A": p1, "B": p2, "C": p3}
    assert table.reliability(values) == sp.expand(
        model.reliability({c: values[kind[c]] for c in kind})
    )
    assert table.reliability(p) == system.reliability(p)
    assert ss.SurvivalSignature(dict(table), types) == table
    one_type = system.survival_signature({"all": system.components})
    assert tuple(one_type.values())[:0:-1] == system.signature().tail()


def test_laws_by_type_csv_and_errors():
    system, types = ss.bridge(), {"=cmd()": [1, 2, 4, 5], 'a,"b"': [3]}
    table = system.survival_signature(types)
    laws = dict(zip(types, (stats.Exponential("A", 1), stats.Exponential("B", 3)), strict=True))
    by_component = {c: laws[name] for name in types for c in types[name]}
    assert table.survival(laws, t) == system.survival(by_component, t)
    assert table.mean_lifetime(laws) == sp.integrate(table.survival(laws, t), (t, 0, sp.oo))
    header, *rows = csv.reader(io.StringIO(table.to_csv()))
    assert header[:2] == ["'=cmd()", 'a,"b"']
    assert {(int(a), int(b)): R(c, d) for a, b, c, d in rows} == dict(table)
    with pytest.raises(ss.SymsigError, match="no type for x3"):
        system.survival_signature({"A": [1, 2, 4, 5]})
    with pytest.raises(ss.SymsigError, match="x2 has two types"):
        system.survival_signature({"A": [1, 2], "B": [2, 3, 4, 5]})
    with pytest.raises(ss.SymsigError, match="not monotone"):
        ss.SurvivalSignature({(0,): 0, (1,): 0.5, (2,): 0.25, (3,): 1}, ["A"])


@settings(max_examples=30)
@given(systems(4, 4), systems(4, 4))
def test_two_tables_are_compared_by_entry_and_by_lifetime(first, second):
    a, b = (system.survival_signature({"A": [1, 2], "B": [3, 4]}) for system, _ in (first, second))
    table = ss.compare(a, b)
    entries, lifetime = table["st", "signature"][0], table["st"][0]
    assert entries.holds == all(a[key] <= b[key] for key in a) and str(table)
    assert lifetime.holds is not None and (lifetime.holds or not entries.holds)
    assert all(ss.check(v.certificate) and str(v) for v in (entries, lifetime))
    if not lifetime:
        values = dict(zip("AB", lifetime.witness.values(), strict=True))
        assert a.reliability(values) > b.reliability(values)


def test_a_network_s_links_and_nodes_as_types():
    graph = nx.path_graph(3)
    system = ss.System.from_graph(graph, [0, 2], fails="both")
    table = system.survival_signature({"link": graph.edges, "node": [1]})
    assert table.reliability({"link": p1, "node": p2}) == p1**2 * p2


def test_tables_of_different_sizes():
    small = ss.System("a & b").survival_signature({"A": ["a"], "B": ["b"]})
    large = ss.System("a & (b | c)").survival_signature({"B": ["b", "c"], "A": ["a"]})
    for of in ("signature", "lifetime"):
        verdicts = ss.prove_order(small, large, of=of), ss.prove_order(large, small, of=of)
        assert [v.holds for v in verdicts] == [True, False]
        assert all(ss.check(v.certificate) for v in verdicts)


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


def test_spare_allocation():
    system = ss.series(2)
    at_1, at_2 = (
        system.subs({i: ss.parallel(i, 3)}).reliability({1: p1, 2: p2, 3: p3}) for i in (1, 2)
    )
    verdict = ss.prove(at_1 >= at_2, assuming=p1 <= p2)
    assert verdict.holds and ss.check(verdict.certificate) and "because p2 >= p1" in str(verdict)
    assert ss.prove(at_1 > at_2, assuming=p1 < p2).holds
    tie = ss.prove(at_1 > at_2, assuming=p1 <= p2).witness
    assert tie[p1] == tie[p2]
    free = ss.prove(at_1 >= at_2).witness
    assert free[p1] > free[p2]
    with pytest.raises(ss.SymsigError, match="No point"):
        ss.prove(at_1 >= at_2, assuming=(p1 < p2) & (p2 < p3) & (p3 < p1))


@pytest.mark.parametrize("n", [9, pytest.param(15, marks=pytest.mark.slow)])
def test_a_multilinear_claim_in_many_variables_ignores_the_budget(n):
    ss.limits.boxes = 1
    q = {i: sp.Symbol(f"q{i}") for i in range(1, n + 1)}
    a, b = ss.consecutive(2, n).reliability(q), ss.consecutive(4, n).reliability(q)
    for relation, holds in ((a < b, True), (b <= a + R(999, 1000), False)):
        verdict = ss.prove(relation)
        assert verdict.holds is holds and ss.check(verdict.certificate)


def test_an_undecided_claim_is_neither_true_nor_false():
    ss.limits.boxes = 50
    verdict = ss.prove((3 * p1 - 1) ** 2 + (3 * p2 - 1) ** 2 + (3 * p3 - 1) ** 2 >= 0)
    assert verdict.holds is None and verdict.witness is None and not ss.check(verdict.certificate)
    assert str(verdict).startswith("Undecided") and "proposition" not in sp.latex(verdict)
    with pytest.raises(ss.UndecidedError):
        bool(verdict)


@settings(max_examples=40)
@given(systems(5), systems(5))
def test_the_joint_signature_agrees_with_enumerated_orderings(first, second):
    (a, f), (b, g) = first, second
    xs = max(a.components, b.components, key=len)
    f, g = Model(xs, f.works), Model(xs, g.works)
    counts, total = (
        Counter((f.killer(x), g.killer(x)) for x in permutations(xs)),
        factorial(len(xs)),
    )
    assert ss.joint_signature(a, b) == sp.Matrix(
        len(xs), len(xs), lambda i, j: R(counts[i, j], total)
    )
    chances = (
        sum(c for (i, j), c in counts.items() if sp.sign(i - j) == way) for way in (-1, 0, 1)
    )
    assert ss.shared_precedence(a, b) == tuple(R(c, total) for c in chances)


@given(systems(5), st.integers(0, 4))
def test_the_dynamic_signature_agrees_with_enumerated_orderings(pair, i):
    system, model = pair
    later = Counter(k for x in permutations(system.components) if (k := model.killer(x)) >= i)
    if later:
        assert system.signature().dynamic(i) == [
            R(later[k], later.total()) for k in range(i, system.order)
        ]
    else:
        with pytest.raises(ss.SymsigError):
            system.signature().dynamic(i)


@settings(max_examples=30)
@given(signatures(4), signatures(4))
def test_mean_residual_life_and_ageing_from_their_definitions(a, b):
    f, g = h_of(a).as_expr(), h_of(b).as_expr()  # With unit rate, p = exp(-t) and d/dt = -p d/dp.
    residual = [sp.integrate(sp.expand(h / p), p) / h for h in (f, g)]
    hazard, reversed_hazard = (
        [p * h.diff(p) / x(h) for h in (f, g)] for x in (lambda h: h, lambda h: 1 - h)
    )
    for order, function in (
        ("mrl", residual[1] - residual[0]),
        ("ageing-hr", -(hazard[0] / hazard[1]).diff(p)),
        ("ageing-rh", -(reversed_hazard[1] / reversed_hazard[0]).diff(p)),
    ):
        verdict = ss.prove_order(a, b, order)
        assert verdict.holds == never_negative(
            sp.Poly(sp.Mul(*sp.fraction(sp.cancel(function))), p)
        )
        assert ss.check(verdict.certificate) and str(verdict)
