import csv
import pickle
from itertools import combinations
from math import comb

import networkx as nx
import pytest
import sympy as sp
from environment import DATA, needs_data
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Model, R, p, subsets, vector

import symsig as ss

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def connects(graph, terminals, down):
    """By a search that avoids the failed nodes and links."""
    reached, grown = {terminals[0]}, True
    while grown:
        grown = False
        for link in graph.edges:
            for u, v in (link[:2], link[1::-1])[: 2 - graph.is_directed()]:
                if u in reached and v not in reached and v not in down and link not in down:
                    reached.add(v)
                    grown = True
    return reached.issuperset(terminals)


def failing(graph, terminals, fails):
    nodes = [v for v in graph if v not in terminals and fails != "edges"]
    return nodes + [link for link in graph.edges if fails != "nodes"]


def model_of(system, graph, terminals):
    elements = system.graph_elements
    return Model(
        system.components,
        lambda up: connects(graph, terminals, {x for c, x in elements.items() if c not in up}),
    )


def random_network(random, nodes, links, kind, terminals):
    graph = kind()
    graph.add_nodes_from(random.sample(range(nodes), nodes))
    graph.add_edges_from((random.randrange(nodes), random.randrange(nodes)) for _ in range(links))
    return graph, random.sample(range(nodes), min(terminals, nodes))


@settings(max_examples=300)
@given(
    st.randoms(use_true_random=True),
    st.sampled_from(KINDS),
    st.sampled_from([("edges", 5, 9), ("edges", 4, 9), ("nodes", 10, 18), ("both", 5, 8)]),
    st.integers(2, 5),
)
def test_any_small_network_agrees_with_enumerated_states(random, kind, shape, count):
    fails, nodes, links = shape
    graph, terminals = random_network(random, nodes, links, kind, count)
    parts = failing(graph, terminals, fails)
    if not connects(graph, terminals, set()) or connects(graph, terminals, set(parts)):
        with pytest.raises(ss.SymsigError, match="never connect|always works|Nothing can fail"):
            ss.System.from_graph(graph, terminals, fails)
        return
    system = ss.System.from_graph(graph, terminals, fails)
    assert sorted(system.graph_elements.values(), key=str) == sorted(parts, key=str)
    assert system.min_paths() == model_of(system, graph, terminals).min_paths()


@settings(max_examples=150)
@given(
    st.randoms(use_true_random=True),
    st.sampled_from(KINDS),
    st.sampled_from([("edges", 9, 24), ("nodes", 22, 48), ("both", 9, 22)]),
    st.sampled_from([2, 2, 3, 4, 9]),
)
def test_larger_networks_fail_when_a_search_says_so(random, kind, shape, count):
    fails, nodes, links = shape
    graph, terminals = random_network(random, nodes, links, kind, count)
    terminals = [v for v in terminals if nx.has_path(graph, terminals[0], v)]
    parts = failing(graph, terminals, fails)
    if connects(graph, terminals, set(parts)):
        return
    system = ss.System.from_graph(graph, terminals, fails)
    for _ in range(8):
        random.shuffle(parts)
        fatal = next(i for i in range(len(parts)) if not connects(graph, terminals, parts[: i + 1]))
        assert system.lifetime({part: i for i, part in enumerate(parts)}) == fatal
    # Only in a reduced diagram are the relevant components just those in some minimal cut.
    if system.count_min_cuts() < 5000:
        assert set(system.relevant().components) == set().union(*system.min_cuts())


def test_known_signatures():
    grid = ss.System.from_graph(nx.grid_2d_graph(3, 3), [(0, 0), (2, 2)])
    assert grid.signature() == vector("0 1/33 16/165 98/495 139/495 3/14 5/42 8/165 2/165 0 0 0")
    assert ss.System.from_graph(nx.complete_graph(4)).signature() == vector("0 0 1/5 4/5 0 0")
    ring = nx.cycle_graph(4)
    assert ss.System.from_graph(ring, ring.nodes).signature() == vector("0 1 0 0")
    doubled = nx.MultiGraph(["sa", "sa", "at"])
    assert ss.System.from_graph(doubled, ["s", "t"]).signature() == vector("1/3 2/3 0")
    large = ss.System.from_graph(nx.grid_2d_graph(7, 7), [(0, 0), (6, 6)])
    assert abs(large.reliability(0.9) - R("0.9756591210233")) < R(1, 10**13)
    assert large.count_min_paths() == 575_780_564  # Self-avoiding rook paths, OEIS A007764.


def test_a_grid_with_failing_nodes_has_its_shortest_paths():
    system = ss.System.from_graph(nx.grid_2d_graph(7, 7), [(0, 0), (6, 6)], "nodes")
    assert system.order == 47
    assert sp.Poly(system.reliability(p), p).terms()[-1] == ((11,), comb(12, 6))


@pytest.mark.slow
def test_sparse_and_dense_networks_that_a_plain_sweep_would_find_hard():
    tree = nx.balanced_tree(3, 6)
    assert ss.System.from_graph(tree).reliability(p) == p ** (len(tree) - 1)
    layers = [["s"], *([(i, j) for j in range(25)] for i in range(3)), ["t"]]
    links = [(u, v) for a, b in zip(layers, layers[1:], strict=False) for u in a for v in b]
    for kind in (nx.Graph, nx.DiGraph):
        system = ss.System.from_graph(kind(links), ["s", "t"], "nodes")
        assert system.reliability(R(1, 9)) == (1 - R(8, 9) ** 25) ** 3


def test_a_network_is_a_system_like_any_other():
    graph = nx.Graph(["sa", "sb", "ab", "at", "bt", "tt"])
    system = ss.System.from_graph(graph, ["s", "t"])
    model = model_of(system, graph, ["s", "t"])
    plain = ss.System.from_cuts(model.min_cuts(), system.components)
    assert system == plain == pickle.loads(pickle.dumps(system))
    assert hash(system) == hash(plain)
    assert system.dual().min_paths() == model.min_cuts()
    assert system.importance("birnbaum")["b", "a"] == plain.importance("birnbaum")["a-b"]
    rest = [link for link in graph.edges if link != ("a", "b")]
    assert system.survival_signature({"middle": [("b", "a")], "rest": rest})[1, 2] == R(2, 5)
    for pair in combinations(system.components, 2):
        for up in subsets(pair):
            constants = {c: c in up for c in pair}
            try:
                expected = plain.subs(constants)
            except ss.SymsigError:
                with pytest.raises(ss.SymsigError, match="constant"):
                    system.subs(constants)
            else:
                assert system.subs(constants).min_cuts() == expected.min_cuts()
    shared = {"a-s": "duct", "b-t": "duct"}
    assert system.subs(shared).signature() == plain.subs(shared).signature()
    assert ss.series(system, "power").graph_elements == system.graph_elements


def test_links_and_nodes_are_keys():
    graph = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    system = ss.System.from_graph(graph, [0, 2], "both")
    assert [c.name for c in system.components] == ["0-1#0", "0-1#1", "1-2", "x1"]
    values = {(1, 0, 0): R(1, 2), (0, 1, 1): R(1, 3), (2, 1): R(1, 5), 1: R(1, 7)}
    assert system.reliability(values) == R(2, 3) / 35
    for bad in ((0, 1), (0, [1]), 0):
        with pytest.raises(ss.SymsigError, match="not a component"):
            system.survival_signature({"all": [bad]})
    both_ways = ss.System.from_graph(nx.DiGraph([(0, 1), (1, 0)]))
    assert both_ways.reliability({(0, 1): R(1, 3), (1, 0): 1}) == R(1, 3)


def test_any_hashable_is_a_node():
    labels = ["s", 1, "1", "x1", -1, 2.5, (), frozenset("ab"), "", "a-b", sp.Symbol("q"), int, "t"]
    system = ss.System.from_graph(nx.path_graph(labels), ["s", "t"], "both")
    assert system.reliability(p) == p**23
    assert system.reliability(dict.fromkeys(system.graph_elements.values(), p)) == p**23


@pytest.mark.parametrize(
    ("graph", "terminals", "fails", "message"),
    [
        ([(0, 1)], None, "edges", "networkx graph"),
        (nx.path_graph(3), [0, "2"], "edges", "terminal '2' is not a node.*Did you mean 2"),
        (nx.path_graph(3), [0, [2]], "edges", "not a node"),
        (nx.path_graph(3), [1, 1], "edges", "two different terminals"),
        (nx.Graph(), None, "edges", "two different terminals"),
        (nx.path_graph(3), 2, "edges", "must be a list"),
        (nx.path_graph(3), None, "edge", "Did you mean 'edges'"),
        (nx.path_graph(3), None, "nodes", "Nothing can fail"),
        (nx.path_graph(3), [0, 1], "nodes", "always works"),
        (nx.Graph([(0, 1), (2, 3)]), [0, 3], "edges", "never connect.* from 0 to 3"),
        (nx.DiGraph([(0, 1)]), [1, 0], "edges", "along the directions"),
        (nx.DiGraph([(0, 1)]), {0, 1}, "edges", "not a set"),
        (nx.Graph([(0, 1), (1, (0, 1))]), [0, 1], "both", "both a node and a link"),
    ],
)
def test_bad_networks(graph, terminals, fails, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.System.from_graph(graph, terminals, fails)


@needs_data
def test_public_networks_have_their_spanning_trees():
    folder = DATA / "networks"
    with open(folder / "expected.csv") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        nodes, links = int(row["nodes"]), int(row["links"])
        graphs = [ss.read_network(path) for path in folder.glob(f"{row['network']}.g*ml")]
        assert {(len(graph), graph.number_of_edges()) for graph in graphs} == {(nodes, links)}
        assert len({frozenset(graph) for graph in graphs}) == 1
        for graph in graphs:
            tail = ss.System.from_graph(graph).signature().tail()
            assert tail[links - nodes + 1] * comb(links, nodes - 1) == int(row["spanning_trees"])
