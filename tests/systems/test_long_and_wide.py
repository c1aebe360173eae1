"""The methods for large diagrams, forced on systems that are small enough for brute force."""

from math import comb
from random import Random
from unittest.mock import patch

import pytest
import sympy as sp
from environment import DATA, needs_data
from hypothesis import given
from oracles import Model, R, subsets, symbols, systems

import symsig as ss
from symsig.guards import memory, progress
from symsig.kernel import counting, sifting, transfer
from symsig.kernel.circuit import Gate

p = sp.Symbol("p")


def from_random_cuts(seed, n=8):
    draw, xs = Random(seed), symbols(n)
    cuts = [set(draw.sample(xs, draw.randint(2, 4))) for _ in range(draw.randint(4, n + 2))]
    return ss.System.from_cuts(cuts, xs), Model(xs, lambda up: all(cut & up for cut in cuts))


def forcing(method):
    if method == "matrices":
        return patch.object(transfer, "is_narrow", lambda _: True)
    return patch.object(counting, "_PACKED", 0)


@pytest.mark.parametrize("method", ["matrices", "one integer"])
@given(pair=systems())
def test_each_method_gives_the_signature(method, pair):
    system, model = pair
    with forcing(method):
        assert tuple(system.signature()) == tuple(model.signature())


@pytest.mark.parametrize("method", ["matrices", "one integer"])
@pytest.mark.parametrize("seed", range(6))
def test_each_method_takes_modules_as_inputs(method, seed):
    draw, xs = Random(seed), symbols(6)
    cuts = [draw.sample(xs, 3) for _ in range(6)]
    module = {x: ss.k_out_of_n(i % 3 + 1, [f"{x}{c}" for c in "abc"]) for i, x in enumerate(xs)}
    system = ss.series(*(ss.parallel(*(module[x] for x in cut)) for cut in cuts))
    model = Model(xs, lambda up: all(up.intersection(cut) for cut in cuts))
    chances = {x: module[x].reliability(R(2, 7)) for x in xs}
    with forcing(method):
        assert system.signature().reliability(R(2, 7)) == model.reliability(chances)


@pytest.mark.parametrize(("k", "n", "is_narrow"), [(3, 400, True), (8, 300, False)])
def test_a_long_line_has_the_known_counts(k, n, is_narrow):
    system = ss.consecutive(k, n)
    assert transfer.is_narrow(system._model_.tree.gates[-1].rule) == is_narrow

    def working(failed):
        """The ways to put so many failures in the gaps, with fewer than k in each."""
        gaps, terms = n - failed + 1, range(failed // k + 1)
        return sum((-1) ** j * comb(gaps, j) * comb(n - k * j, gaps - 1) for j in terms)

    tail = [R(working(failed), comb(n, failed)) for failed in range(n + 1)]
    assert list(system.signature()) == [tail[i] - tail[i + 1] for i in range(n)]


@pytest.mark.slow
def test_a_long_product_asks_for_its_memory_first(monkeypatch):
    system = ss.consecutive(2, 4000)
    assert system._model_.tree
    monkeypatch.setattr(memory, "room", lambda: 2 * memory.LEAST)
    with pytest.raises(ss.LimitError, match="Multiplying along .* more memory"):
        system.signature()


@pytest.fixture
def always_sifting(monkeypatch):
    for module, name in ((sifting, "_LARGE"), (sifting, "_WIDE"), (counting, "_SMALL")):
        monkeypatch.setattr(module, name, 0)


@pytest.mark.parametrize("seed", range(8))
def test_fussell_vesely_after_sifting(seed, always_sifting):
    system, model = from_random_cuts(seed, 7)
    xs, cuts = system.components, model.min_cuts()

    def expected(values):
        chances = [(up, model.chance(up, values)) for up in subsets(xs) if not model.works(up)]
        return {
            c: sum(x for up, x in chances if any(c in cut and not cut & up for cut in cuts))
            / sum(x for _, x in chances)
            for c in xs
        }

    unequal = {c: R(i + 2, 11) for i, c in enumerate(xs)}
    alike = dict.fromkeys(xs, p)
    for values in (unequal, alike, alike | {xs[0]: sp.S.Zero}, alike | {xs[1]: R(1, 3)}):
        found = system.importance("fussell_vesely", values)
        at = {c: x.subs(p, R(2, 5)) for c, x in values.items()}
        assert {c: x.subs(p, R(2, 5)) for c, x in found.items()} == expected(at)


def wide_diagram():
    tree = from_random_cuts(0, 30)[0]._model_.tree
    return max((x for x, _ in tree.gates if not isinstance(x, int)), key=lambda x: x.size)


def test_sifting_shrinks_a_diagram_and_keeps_its_function(always_sifting):
    before = wide_diagram()
    after, order = sifting.sifted(before)
    assert after.size < before.size
    values = [R(1, i + 2) for i in range(len(order))]

    def chance(diagram, inputs):
        return counting.probability(Gate(diagram, tuple(order)).alone(), inputs, sp.S.One)

    assert chance(after, [values[i] for i in order]) == chance(before, values)


def test_sifting_is_left_out_when_the_limit_has_no_room_for_it(always_sifting):
    diagram = wide_diagram()
    ss.limits.nodes = 2 * diagram.size
    assert sifting.sifted(diagram)[0] is diagram


@pytest.mark.parametrize("stage", ["Multiplying along", "Improving the order", "Following cut"])
def test_each_stage_reports_and_can_be_interrupted(stage, always_sifting):
    def job():
        importances = from_random_cuts(0, 12)[0].importance("fussell_vesely", 0.9)
        return ss.consecutive(2, 200).signature(), importances

    def interrupt(_, running):
        if running.what.startswith(stage) and 0 < running.done < running.total:
            raise KeyboardInterrupt

    expected = job()
    with patch.object(progress._Job, "pulse", interrupt), pytest.raises(KeyboardInterrupt):
        job()
    assert job() == expected


@needs_data
@pytest.mark.slow
def test_fussell_vesely_of_a_real_tree_is_the_same_in_either_order(monkeypatch):
    system = ss.read_fault_tree(DATA / "aralia" / "baobab1.xml").system
    values = {c: R(900 + i, 1000) for i, c in enumerate(system.components)}
    found = []
    for least in (0, 10**9):
        monkeypatch.setattr(sifting, "_LARGE", least)
        found.append(system.importance("fussell_vesely", values))
    assert found[0] == found[1]
