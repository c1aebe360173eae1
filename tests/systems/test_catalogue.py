from itertools import combinations, permutations

import networkx as nx
import pytest
from oracles import coherent_models, lifetime_order, signature_order, symbols, vector

import symsig as ss


def shape(paths, n):
    """The same for two systems exactly when one is the other relabelled."""
    moves = (dict(zip(symbols(n), image, strict=True)) for image in permutations(range(n)))
    return min(sorted(sorted(move[x] for x in path) for path in paths) for move in moves)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_catalogue_agrees_with_enumerated_antichains(n):
    ours = [(shape(s.min_paths(), n), tuple(s.signature())) for s in ss.coherent_systems(n)]
    assert sorted(ours) == sorted(
        (shape(m.min_paths(), n), m.signature()) for m in coherent_models(n)
    )


@pytest.mark.parametrize(
    ("n", "count", "distinct"),
    [(4, 20, 17), (5, 180, 79), pytest.param(6, 16143, 520, marks=pytest.mark.slow)],
)
def test_counts(n, count, distinct):
    catalogue = ss.coherent_systems(n)
    assert (len(catalogue), len({s.signature() for s in catalogue})) == (count, distinct)
    for system in catalogue[:: 1 + count // 200]:
        assert system.is_coherent and ss.System(system).signature() == system.signature()


def test_order_7_is_refused_and_the_inverse_question():
    with pytest.raises(ss.SymsigError, match="490 million"):
        ss.coherent_systems(7)
    found = [shape(s.min_cuts(), 4) for s in ss.systems_with_signature(vector("0 1/2 1/2 0"))]
    for cuts in ([{1, 2}, {2, 4}, {3, 4}], [{1, 2}, {1, 3}, {1, 4}, {2, 3, 4}]):
        assert shape(ss.System.from_cuts(cuts).min_cuts(), 4) in found


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("of", "order", "count"),
    [("signature", *row) for row in (("st", 180), ("hr", 173), ("lr", 167))]
    + [("lifetime", *row) for row in (("st", 180), ("hr", 174), ("rh", 174), ("lr", 168))],
)
def test_comparable_pairs_of_order_4(of, order, count):
    catalogue = ss.coherent_systems(4)
    graph = ss.order_graph(catalogue, order, of)
    node = {id(s): u for u, members in graph.nodes(data="systems") for s in members}
    below = {
        (a, b): nx.has_path(graph, node[id(a)], node[id(b)]) for a, b in permutations(catalogue, 2)
    }
    assert sum(below[a, b] or below[b, a] for a, b in combinations(catalogue, 2)) == count
    assert len(graph) == 17 and set(nx.transitive_reduction(graph).edges) == set(graph.edges)
    oracle = lifetime_order if of == "lifetime" else signature_order
    for u, v, verdict in graph.edges(data="verdict"):
        assert verdict.holds and ss.check(verdict.certificate)
        assert oracle(graph.nodes[u]["signature"], graph.nodes[v]["signature"], order)


@pytest.mark.parametrize("order", ["mrl", "ageing-hr", "ageing-rh"])
def test_paths_are_the_order_across_sizes(order):
    pool = [s for n in (1, 2, 3) for s in ss.coherent_systems(n)] + [ss.bridge(), ss.series(4)]
    graph = ss.order_graph(pool, order)
    node = {id(s): u for u, members in graph.nodes(data="systems") for s in members}
    for a, b in permutations(pool, 2):
        assert nx.has_path(graph, node[id(a)], node[id(b)]) == ss.prove_order(a, b, order).holds
    assert nx.is_directed_acyclic_graph(graph)


def test_stochastic_precedence_keeps_its_cycle_and_ties():
    rows = (".2 .2 .2 0 .2 .2", ".2 .1 .2 .2 .2 .1", ".3 .1 .1 .1 .2 .2")
    assert set(ss.order_graph(map(vector, rows), "sp").edges) == {(0, 1), (1, 2), (2, 0)}
    assert set(ss.order_graph([[1], [0, 1, 0], [0.5, 0.5]], "sp").edges) == {(0, 1), (1, 0)}


@pytest.mark.slow
def test_the_smallest_counterexamples():
    def lifetimes_order_signatures(a, b):
        return not ss.prove_order(a, b) or ss.prove_order(a, b, of="signature")

    found = ss.find_counterexample(lifetimes_order_signatures, 5)
    a, b = (tuple(s.signature().extend(5)) for s in found.systems)
    assert lifetime_order(a, b, "st") and not signature_order(a, b, "st")
    assert max(s.order for s in found.systems) == 5 and found.verdict.holds is False
    assert "fails" in str(found)


def test_a_search_that_finds_nothing_says_what_it_searched():
    doubt = ss.prove_order(ss.series(2), ss.parallel(2), "mrl", copula=ss.Copula.exchangeable())
    result = ss.find_counterexample(lambda s: s.order < 3 or bool(doubt), 3)
    assert not result and result.systems is None
    assert (result.passed, len(result.undecided)) == (1 + 2, 5)
    assert "8 coherent systems of orders 1 to 3" in str(result) and "undecided in 5" in str(result)
    with pytest.raises(ss.SymsigError, match="not True, False or a Verdict"):
        ss.find_counterexample(lambda s: s.order, 2)
    with pytest.raises(ss.SymsigError, match="one system or of two"):
        ss.find_counterexample(lambda a, b, c: True, 2)
