"""Survival signatures, and comparisons of them."""

import csv
import io
from collections import Counter

import networkx as nx
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, p, subsets, systems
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


@pytest.mark.slow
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
