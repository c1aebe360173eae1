"""What only large networks reach: the search for an order, and the sweep and count on arrays."""

import io
import subprocess
import sys
from itertools import combinations
from math import comb
from random import Random

import networkx as nx
import numpy as np
import pytest
from environment import DATA, needs_data
from flint import fmpz_mat, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, p
from test_networks import KINDS, connects, failing, model_of, random_network

import symsig as ss
from symsig.guards import memory, progress
from symsig.kernel import counting, sweep, vertex_order
from symsig.kernel.arrays import partitions, polynomials
from symsig.kernel.weights import WeightedVote

seeds = st.randoms(use_true_random=True)


def force_arrays(patch, cramped=False):
    """If ``cramped``, keys and limbs are so short that a small network fills them."""
    patch.setattr(sweep, "_LOADING", -(10**9))
    patch.setattr(counting, "_LOADING", -(10**9))
    if cramped:
        patch.setattr(partitions, "_KEYS", 16)
        for name, value in {"_LIMB": 5, "_FULL": 1 << 8, "_PIECE": 8}.items():
            patch.setattr(polynomials, name, value)


def grid(n):
    return ss.System.from_graph(nx.grid_2d_graph(n, n), [(0, 0), (n - 1, n - 1)])


def subdivided(graph, random, most):
    """Each link becomes a path, and the nodes are numbered at random."""
    paths = nx.Graph()
    for i, (u, v) in enumerate(graph.edges()):
        nx.add_path(paths, [u, *(("on", i, j) for j in range(random.randint(0, most))), v])
    paths.remove_edges_from(list(nx.selfloop_edges(paths)))
    numbers = random.sample(range(len(paths)), len(paths))
    return nx.relabel_nodes(paths, dict(zip(paths, numbers, strict=True)))


def has_its_spanning_trees(graph):
    """By Kirchhoff's theorem."""
    rest, links = list(graph)[1:], graph.number_of_edges()
    laplacian = [
        [graph.degree(u) if u == v else -graph.number_of_edges(u, v) for v in rest] for u in rest
    ]
    tail = ss.System.from_graph(graph).signature().tail()
    return tail[links - len(rest)] * comb(links, len(rest)) == int(fmpz_mat(laplacian).det())


@settings(max_examples=200)
@given(
    seeds,
    st.sampled_from(KINDS),
    st.sampled_from([("edges", 5, 10), ("edges", 4, 9), ("nodes", 10, 20), ("both", 5, 8)]),
    st.integers(2, 5),
    st.booleans(),
)
def test_arrays_agree_with_enumerated_states(random, kind, shape, count, cramped):
    fails, nodes, links = shape
    graph, terminals = random_network(random, nodes, links, kind, count)
    parts = failing(graph, terminals, fails)
    if not connects(graph, terminals, set()) or connects(graph, terminals, set(parts)):
        return
    with pytest.MonkeyPatch.context() as patch:
        force_arrays(patch, cramped)
        system = ss.System.from_graph(graph, terminals, fails)
        assert system.min_paths() == model_of(system, graph, terminals).min_paths()
        for down, share in enumerate(system.signature().tail()):
            working = sum(connects(graph, terminals, x) for x in combinations(parts, down))
            assert share == R(working, comb(len(parts), down))


@settings(max_examples=60)
@given(seeds, st.sampled_from(["edges", "both"]), st.sampled_from([2, 3, 5, 12]), st.booleans())
def test_arrays_give_the_diagram_of_the_plain_sweep(random, fails, count, cramped):
    graph, terminals = random_network(random, 12, 28, nx.MultiGraph, count)
    terminals = [v for v in terminals if nx.has_path(graph, terminals[0], v)]
    if len(terminals) < 2:
        return

    def facts():
        inside = ss.System.from_graph(graph, terminals, fails)._model_
        tables = [rule.diagram() for rule, _ in inside.tree.gates if not isinstance(rule, int)]
        widths = [[len(lows) for lows, _ in table.layers] for table in tables]
        return inside.polynomial, inside.fingerprint, widths

    plain = facts()
    with pytest.MonkeyPatch.context() as patch:
        force_arrays(patch, cramped)
        assert facts() == plain


@pytest.mark.parametrize("value", [[0, 1], [0, 2, -1], [0, 0, 3, -2], [0, 4096, -4095]])
def test_coefficients_far_longer_than_a_machine_word(value):
    each = fmpz_poly(value)
    found = polynomials.polynomial(WeightedVote(50, (1,) * 100).diagram(), [each] * 100)
    assert found == sum(comb(100, k) * each**k * (1 - each) ** (100 - k) for k in range(50, 101))


def test_an_input_that_could_overflow_a_limb_is_left_to_the_plain_fold(monkeypatch):
    force_arrays(monkeypatch)
    bridge = nx.MultiGraph(["sa", "sb", "at", "bt", *["ab"] * 70])
    half, middle = R(1, 2), 1 - R(1, 2**70)
    expected = middle * R(9, 16) + (1 - middle) * R(7, 16)
    assert ss.System.from_graph(bridge, ["s", "t"]).reliability(half) == expected


def test_states_too_long_for_one_key_stay_apart():
    frontier = range(2, 82, 2)
    alone = np.array(frontier, np.uint8)
    states = np.tile(alone[:, None], 41) | np.eye(40, 41, dtype=np.uint8)
    keys = partitions._keys(np.tile(states, 2), frontier).tolist()
    assert keys[:41] == keys[41:] and len(set(keys)) == 41 and min(keys) >= 0


@settings(max_examples=60)
@given(seeds, st.booleans())
def test_an_order_has_each_vertex_once(random, anywhere):
    multigraph, _ = random_network(random, 25, random.randint(30, 70), nx.MultiGraph, 2)
    graph = subdivided(multigraph, random, 3)
    graph = nx.convert_node_labels_to_integers(
        graph.subgraph(max(nx.connected_components(graph), key=len))
    )
    start = random.randrange(len(graph))
    order = vertex_order.narrow_order([sorted(graph[v]) for v in graph], start, anywhere)
    assert sorted(order) == list(graph) and (anywhere or order[0] == start)


@pytest.mark.slow
def test_long_paths_do_not_widen_the_sweep():
    ss.limits.nodes = 500_000
    assert has_its_spanning_trees(subdivided(nx.grid_2d_graph(6, 14), Random(1), 8))


@pytest.mark.slow
@needs_data
def test_a_network_of_754_nodes():
    ss.limits.nodes = 1_000_000
    assert has_its_spanning_trees(ss.read_network(DATA / "large" / "Kdl.gml"))


@pytest.mark.slow
def test_a_wide_grid():
    system = grid(9)
    assert system.reliability(p).as_poly().terms()[-1] == ((16,), comb(16, 8))
    assert system.count_min_paths() == 3_266_598_486_981_642  # OEIS A007764.
    assert has_its_spanning_trees(nx.grid_2d_graph(9, 9))


def test_arrays_are_refused_before_they_fill_memory(monkeypatch):
    force_arrays(monkeypatch)
    swept = grid(6)
    swept.relevant()
    monkeypatch.setattr(progress, "_PULSE", 1e6)
    monkeypatch.setattr(memory, "LEAST", 1000)
    monkeypatch.setattr(memory, "room", lambda: 10_000)
    for system, stage in ((grid(6), "Sweeping"), (swept, "Summing")):
        with pytest.raises(ss.LimitError, match=f"{stage}.*more memory"):
            system.signature()


@pytest.mark.parametrize("stage", ["Ordering", "Sweeping", "Summing"])
def test_each_stage_shows_progress_and_can_be_interrupted(monkeypatch, stage):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    def show(job, show=progress._Job.show):
        show(job)
        if job.stage.what.startswith(stage) and 0 < job.stage.done < job.stage.total:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        force_arrays(patch)
        patch.setattr(sys, "stderr", stream := Terminal())
        patch.setattr(progress, "QUIET", 0)
        patch.setattr(progress, "_PULSE", 0)
        patch.setattr(progress._Job, "show", show)
        with pytest.raises(KeyboardInterrupt):
            grid(6).signature()
    assert "%|" in stream.getvalue()
    assert grid(3).signature()[1] == R(1, 33)


@pytest.mark.slow
def test_only_a_large_network_loads_numpy():
    script = """
import sys, networkx as nx, symsig as ss
for n in (7, 9):
    ss.System.from_graph(nx.grid_2d_graph(n, n), [(0, 0), (n - 1, n - 1)]).signature()
    print("numpy" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "True"]
