"""A certificate about systems holds their gates, and the checker starts from those."""

import json
import pickle
import random
from pathlib import Path

import networkx as nx
import pytest
import sympy as sp
from hypothesis import given
from oracles import Model, fraction, h_of, p, subsets, systems
from random_claims import altered, places

import symsig as ss
from symsig import checker
from symsig.proofs import designs, gates, rehearsal

D, C = ss.System("x1 & (x2 | x3 | x4)"), ss.System("x2 | (x1 & x3)")
SAVED = Path(__file__).parent / "certificates" / "version-2"
t = sp.Symbol("t", positive=True)


def printed(verdict):
    certificate, said = getattr(verdict, "certificate", verdict), []
    assert checker.verify(certificate, said.append) == certificate["verdict"] != "undecided"
    return said[0]


def design_of(system):
    return ss.prove_preserves(system, "IFR").certificate["claim"]["system"]


def assert_states(system, model):
    """The checker reads the model's function in every state, and derives the model's h(p)."""
    structure = checker.Structure.read(design_of(system))
    assert structure.components == checker.distinct([c.name for c in system.components])
    for up in subsets(system.components):
        state = [int(c in up) for c in system.components]
        assert structure.circuit.function(checker.Diagrams(model.n), state) == model.works(up)
    signature = [x.constant() for x in checker.Signature.of(structure, 0).entries]
    alike = dict.fromkeys(model.components, sp.Poly(p, p, domain=sp.QQ))
    assert h_of([sp.Rational(x) for x in signature]) == model.reliability(alike)


def grid(n, **options):
    return ss.System.from_graph(nx.grid_2d_graph(n, n), [(0, 0), (n - 1, n - 1)], **options)


def random_network(seed):
    """Any kind of graph, with loops, parallel links and parts that lead nowhere."""
    rng = random.Random(seed)
    while True:
        graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])()
        fails = rng.choice(["edges", "nodes", "both"])
        nodes, links = {"edges": (5, 8), "nodes": (8, 14), "both": (5, 6)}[fails]
        graph.add_nodes_from(range(nodes))
        graph.add_edges_from(rng.choices(range(nodes), k=2) for _ in range(links))
        terminals = rng.sample(range(nodes), rng.choice([2, 2, 3]))
        try:
            system = ss.System.from_graph(graph, terminals, fails=fails)
        except ss.SymsigError:
            continue
        break

    def works(up):
        left = graph.copy()
        down = [x for c, x in system.graph_elements.items() if c not in up]
        left.remove_edges_from(x for x in down if isinstance(x, tuple))
        left.remove_nodes_from(x for x in down if not isinstance(x, tuple))
        return nx.descendants(left, terminals[0]).issuperset(terminals[1:])

    return system, Model(system.components, works)


def dual_of(model):
    return Model(model.components, lambda up: not model.works(frozenset(model.components) - up))


def test_result_5_is_vouched_for_from_the_boolean_and_is_strict():
    text = printed(ss.prove_order(D, C))
    assert "the structure function [x1 & (x2 | x3 | x4)], from which the checker" in text
    assert "the structure function [x2 | (x1 & x3)], from which the checker" in text
    assert "(1/4, 1/4, 1/2, 0)" in text and "strictly smaller" in text and "not checked" not in text


def test_only_a_strict_order_is_printed_or_accepted_as_strict():
    # h_a = p - p (1 - p) (2p - 1)^2 / 8 touches p at 1/2.
    touching = ss.Signature.from_reliability(p - p * (1 - p) * (2 * p - 1) ** 2 / 8, p)
    for a, b in ((D, D), (touching, ss.series(1))):
        certificate = ss.prove_order(a, b).certificate
        assert certificate["verdict"] == "proved" and "strictly" not in printed(certificate)
        assert not ss.check(altered(certificate, ("claim", "strictly"), True))
    assert not ss.check(
        altered(ss.prove_order(D, C, "hr").certificate, ("claim", "strictly"), True)
    )


@pytest.mark.parametrize("n", [1, 2, 3, 4, pytest.param(5, marks=pytest.mark.slow)])
def test_the_checker_derives_the_signatures_of_the_catalogue(n):
    for system in ss.coherent_systems(n):
        paths = system.min_paths()
        model = Model(system.components, lambda up, paths=paths: any(x <= up for x in paths))
        derived = checker.Signature.of(checker.Structure.read(design_of(system)), 0)
        assert [x.constant() for x in derived.entries] == list(map(fraction, model.signature()))


@given(systems())
def test_the_checker_reads_random_votes_as_brute_force_does(case):
    assert_states(*case)


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(x, marks=pytest.mark.slow) for x in range(3, 40))]
)
def test_a_network_is_stated_as_its_whole_graph(seed):
    system, model = random_network(seed)
    [gate] = design_of(system)["structure"]["gates"]
    inputs = [x[-1] for x in gate["nodes"] + gate["links"] if x[-1] is not None]
    assert sorted(inputs) == list(range(system.order))
    assert_states(system, model)
    assert_states(system.dual(), dual_of(model))


@pytest.mark.parametrize("fails", ["edges", "nodes"])
def test_a_network_among_other_gates_is_a_smaller_graph_and_says_so(fails):
    graph = nx.wheel_graph(5) if fails == "edges" else nx.grid_2d_graph(3, 3)
    network = ss.System.from_graph(graph, [list(graph)[1], list(graph)[-2]], fails=fails)
    paths, shared = network.min_paths(), network.components[0]
    system = ss.parallel(network.dual(), ss.series(shared, "y"))
    dual = dual_of(Model(network.components, lambda up: any(x <= up for x in paths)))
    model = Model(system.components, lambda up: dual.works(up) or {shared, sp.Symbol("y")} <= up)
    assert_states(system, model)
    text = printed(ss.prove_preserves(system, "IFR"))
    assert "not (working paths lead" in text and "as the prover has rewritten it" in text


@pytest.mark.parametrize("seed", range(4))
def test_weights_are_stated_as_weights(seed):
    rng = random.Random(seed)
    weights = [rng.randrange(12) for _ in range(5)] + [13, 2]
    needed = rng.randrange(1, sum(weights))
    system = ss.weighted(needed, weights)
    weight = dict(zip(system.components, weights, strict=True))
    model = Model(system.components, lambda up: sum(weight[c] for c in up) >= needed)
    assert_states(system, model)
    assert_states(system.dual(), dual_of(model))
    assert f"weight of at least {needed}, with 13 for x6" in printed(ss.prove_order(system, C))


def test_a_lattice_is_its_blocks_and_negations_are_rewritten():
    text = printed(ss.prove_preserves(ss.lattice(2, 2, 2, 3), "IFR"))
    assert "[(x1 | x2 | x4 | x5) & (x2 | x3 | x5 | x6)]," in text
    a, b, c = sp.symbols("a b c")
    system = ss.System(a | (~a & b & c))
    assert_states(system, Model((a, b, c), lambda up: a in up or {b, c} <= up))
    assert "as the prover has rewritten it" in printed(ss.prove_order(system, C))


def test_a_long_structure_is_printed_gate_by_gate():
    text = printed(ss.prove_preserves(ss.consecutive(2, 40), "IFR"))
    assert "[#a40; #a1 = x1 | x2; #a2 = x2 | x3;" in text


def test_every_verdict_about_systems_starts_from_gates():
    verdicts = [x for pair in ss.compare(D, C).values() for x in pair]
    for of in ("lifetime", "signature"):
        graph = ss.order_graph([D, C, ss.series(2), ss.parallel(5)], "hr", of)
        verdicts += [verdict for *_, verdict in graph.edges(data="verdict")]
    for verdict in verdicts:
        text = printed(verdict)
        assert text.count("structure function [") == 2 or "in every state" in text
    assert any("irrelevant1" in printed(verdict) for verdict in verdicts)
    for verdict in (ss.prove_order(D, C, "icx"), ss.prove_preserves(D, "IFRA")):
        assert "[x1 & (x2 | x3 | x4)]" in printed(verdict)


def test_fixed_signatures_stay_as_they_are_and_verdicts_stay_equal():
    for of in ("lifetime", "signature"):
        bare, whole = (
            ss.prove_order(D.signature(), C.signature(), of=of),
            ss.prove_order(D, C, of=of),
        )
        assert bare.certificate["claim"]["b"] == ["0", "2/3", "1/3"]
        assert "structure" not in printed(bare) and "strictly" not in printed(bare)
        assert bare == whole and hash(bare) == hash(whole)
    assert printed(ss.prove_order(D, C.signature())).count("structure function [") == 1


def test_a_pickle_keeps_the_graph_and_a_certificate_is_a_copy():
    verdict = ss.prove_order(grid(3), ss.parallel(2), "hr", "signature")
    verdict.certificate["claim"]["a"]["structure"]["gates"].clear()
    assert pickle.loads(pickle.dumps(verdict)).certificate == verdict.certificate
    assert 'lead from "(0,0)" to "(2,2)"' in printed(verdict)


def test_past_the_limits_the_claim_says_what_is_assumed():
    large = ss.k_out_of_n(200, 400)
    text = printed(ss.prove_order(ss.series(2), large, "sp"))
    assert "System a has the components (x1, x2)" in text
    assert "system b is past the checker's limits, so it is assumed, and not checked" in text


def test_each_kind_of_claim_falls_back_when_the_rehearsal_runs_out(monkeypatch):
    monkeypatch.setattr(rehearsal, "STEPS", 50)
    network = grid(3)
    types = {c: sp.exp(-(1 + i % 2) * t) for i, c in enumerate(network.components)}
    one = ss.series(1).distribution(sp.exp(-t))
    for verdict in (
        ss.prove_order(network, C),
        ss.prove_order(network, C, of="signature"),
        ss.prove_preserves(network, "IFR"),
        ss.prove_order(network.distribution(sp.exp(-t)), one),
        ss.prove_order(network.distribution(types), one),
    ):
        assert "past the checker's limits" in printed(verdict)
    verdict = ss.prove_order(network, ss.parallel(network.components), of="structure")
    assert "as the prover has rewritten it" in printed(verdict)


def test_structures_are_compared_as_graphs():
    both = grid(3), ss.System.from_graph(nx.grid_2d_graph(3, 3))
    for a, b in (both, both[::-1]):
        verdict = ss.prove_order(a, b, of="structure")
        assert verdict.holds == (a is both[1]) and printed(verdict).count("working paths") == 2


@pytest.mark.parametrize(
    "make",
    [
        lambda: grid(4),
        lambda: grid(3, fails="both").dual(),
        lambda: ss.System.from_graph(nx.grid_2d_graph(3, 3).to_directed()),
        lambda: ss.weighted(70, range(1, 17)).dual(),
        lambda: ss.lattice(2, 2, 5, 5),
        lambda: ss.k_out_of_n(7, 15).with_redundancy("system"),
    ],
)
def test_a_rehearsal_bounds_the_steps_of_the_checker(make):
    model = make()._model_
    levels = gates.levels_for(model.tree)
    stage = rehearsal.Rehearsal(len(levels), rehearsal.STEPS)
    root = stage.function([gates.circuit_data(model.parts, model.components, levels)], levels, None)
    structure = checker.Structure.read(json.loads(json.dumps(designs.by_gates(model, model.tree))))
    diagrams = checker.Diagrams(len(levels))
    structure.circuit.function(diagrams, [diagrams.node(level, 0, 1) for level in levels])
    assert root.node_count() <= len(diagrams.nodes)
    assert len(diagrams.memory) <= stage.manager.num_inner_nodes() <= 10 * len(diagrams.memory)
    assert rehearsal.STEPS < checker.MAX_NODES


@pytest.mark.parametrize("name", ["gates", "gates-network", "gates-weights"])
def test_a_changed_gate_is_rejected_or_changes_the_printed_claim(name):
    certificate = json.loads((SAVED / f"{name}.json").read_text(encoding="utf-8"))
    before, rejected = printed(certificate), 0
    side = "a" if "a" in certificate["claim"] else "system"
    for path, value in places(
        certificate["claim"][side]["structure"], ("claim", side, "structure")
    ):
        if isinstance(value, bool):
            changes = [not value, 1]
        elif isinstance(value, int):
            changes = [value + 1, value - 1, None, 10**6]
        elif isinstance(value, list):
            # One more gate, which nothing uses, would change nothing.
            changes = [value[1:]] if path[-1] == "gates" else [value[1:], [*value, *value[:1]]]
        else:
            changes = [0, "7"] if value != "7" else []
        for change in changes:
            twin = altered(certificate, path, change)
            rejected += not ss.check(twin)
            assert not ss.check(twin) or printed(twin) != before, (path, change)
    assert rejected > 20


def test_what_is_no_system_is_rejected():
    certificate = {**ss.prove_preserves(grid(2), "IFR").certificate, "verdict": "undecided"}
    gate = "claim", "system", "structure", "gates", 0
    nodes = certificate["claim"]["system"]["structure"]["gates"][0]["nodes"]
    for path, value, reason in (
        ((*gate, "links"), [], "constant"),
        ((*gate, "nodes"), [[name, 0] for name, _ in nodes], "a terminal may fail"),
        ((*gate, "terminals"), [0, 0], "bad terminals"),
        (gate, {"needed": "1", "weights": ["2", "-1"], "inputs": [0, 1]}, "bad weights"),
        (("claim", "system", "levels"), [0, 0, 1, 2], "repeats a level"),
        (("version",), 1, "version 1 has no such field"),
    ):
        with pytest.raises(checker.Rejected, match=reason):
            checker.verify(altered(certificate, path, value))


def test_the_manual_shows_what_the_checker_prints():
    manual = (Path(__file__).parents[1] / "docs" / "certificates.md").read_text(encoding="utf-8")
    assert f"Claim: {printed(ss.prove_order(D, C))}" in " ".join(manual.split())


@pytest.mark.parametrize("gate", [{"dual": [2, [3, 2]]}, {"dual": {"dual": [1, [3, 2]]}}])
def test_the_dual_of_a_gate_is_printed_as_the_function_that_is_checked(gate):
    certificate = ss.prove_order("a | b | c", "a | b | c", of="structure").certificate
    certificate["claim"]["b"] = {"gates": [[1, [0, 1]], gate], "root": 4}
    lines = []
    assert checker.verify(certificate, lines.append) == "proved"
    printed = lines[0].partition("system b has [")[2].partition("]")[0]
    assert ss.System(printed.replace("not ", "~")).min_paths() == ss.System("a | b | c").min_paths()
