import io
import pickle
import subprocess
import sys
import types
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from random import Random

import networkx as nx
import pytest
import sympy as sp
from oracles import Model, R, symbols

import symsig as ss
from symsig.guards import memory, progress
from symsig.kernel import bdd

DEPTH = 2000
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's view of memory")

# Random cuts have no good variable order, and a complete graph has no narrow frontier.
HOPELESS = """
import random, networkx as nx, symsig as ss
draw = random.Random(1)
cuts = ss.System.from_cuts([draw.sample(range(200), 4) for _ in range(600)])
network = ss.System.from_graph(nx.complete_graph(40))
"""


@pytest.fixture(scope="module")
def hopeless():
    names = {}
    exec(HOPELESS, names)  # noqa: S102
    return names["cuts"], names["network"]


def run(script):
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=300
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def nested_calls(folder):
    system = ss.System("x0")
    for i in range(1, DEPTH + 1):
        system = (ss.series if i % 2 else ss.parallel)(system, i)
    return system


def nested_text(folder):
    opening = "".join(f"x{i} {'|&'[i % 2]} (" for i in range(DEPTH, 0, -1))
    return ss.System(f"{opening}x0{')' * DEPTH}")


def nested_formulas(folder):
    formula = '<event name="x0"/>'
    for i in range(1, DEPTH + 1):
        formula = '<{0}>{1}<event name="x{2}"/></{0}>'.format(("and", "or")[i % 2], formula, i)
    path = folder / "deep.xml"
    path.write_text(f'<opsa-mef><define-gate name="top">{formula}</define-gate></opsa-mef>')
    return pickle.loads(pickle.dumps(ss.read_fault_tree(path))).system


def nested_gates(folder):
    gate = (
        '<define-gate name="g{0}"><{1}><event name="{2}"/><event name="x{0}"/></{1}></define-gate>'
    )
    gates = (
        gate.format(i, ("and", "or")[i % 2], f"g{i - 1}" if i > 1 else "x0")
        for i in range(DEPTH, 0, -1)
    )
    path = folder / "deep.xml"
    path.write_text(f"<opsa-mef>{''.join(gates)}</opsa-mef>")
    return ss.read_fault_tree(path).system


@pytest.mark.slow
@pytest.mark.parametrize("make", [nested_calls, nested_text, nested_formulas, nested_gates])
def test_deep_nesting_in_a_thread(make, tmp_path):
    def job():
        system = pickle.loads(pickle.dumps(make(tmp_path)))
        return str(system), system.signature().reliability(R(1, 3)), system.count_min_cuts()

    expected = R(1, 3)
    for i in range(1, DEPTH + 1):
        expected = expected / 3 if i % 2 else 1 - (1 - expected) * R(2, 3)
    with ThreadPoolExecutor() as pool:
        printed, value, count = pool.submit(job).result()
    assert printed.startswith("System(<2001 components>")
    assert (value, count) == (expected, DEPTH // 2 + 1)


def test_nested_calls_share_components_and_refuse_at_once():
    inner = ss.parallel(ss.series("a", "b"), "c | d")
    outer = ss.k_out_of_n(2, inner, ss.series(inner, "e"), "a")
    assert outer == ss.System("(a & b | c | d) & (e | a)")
    assert ss.series(inner, "~~a | (a & b)", True) == ss.System("a & (b | c | d)")
    with pytest.raises(ss.SymsigError, match="both called 'a'"):
        ss.series(outer, sp.Symbol("a", real=True))
    with pytest.raises(ss.SymsigError, match="not monotone"):
        ss.series(outer, "z & ~y")
    ss.limits.components = 5
    with pytest.raises(ss.LimitError, match="6 components"):
        ss.series(outer, "f")


def test_a_long_series():
    system = ss.series(5000)
    assert system.signature()[0] == 1
    assert (len(system.min_cuts()), system.min_paths()) == (5000, [set(system.components)])


@pytest.mark.slow
def test_the_deepest_diagrams_fit_on_a_small_stack():
    script = """
import threading, symsig as ss
def job():
    n = ss.limits.components
    system = ss.System.from_paths([range(1, n), range(2, n + 1), [1, *range(3, n + 1)]])
    print(system.count_min_paths(), system.count_min_cuts())
    line = " & ".join(map(str, range(1, n)))
    print(ss.System(f"({line} & ~{n}) | ({line} & {n})") == ss.System(line, range(1, n + 1)))
threading.stack_size(1 << 18)
threading.Thread(target=job).start()
"""
    assert run(script) == ["3", "20000", "True"]


def test_a_poor_first_order_is_overtaken():
    ss.limits.nodes = 200_000
    pairs = [(f"a{i}", f"b{i}") for i in range(30)]
    system = ss.System.from_cuts([[a for a, _ in pairs] + ["c"], *pairs])
    assert system.reliability(R(1, 2)) == R(3, 4) ** 30 - R(1, 4) ** 30 / 2


def test_rival_orders_give_the_same_function():
    draw = Random(5)
    cuts = [set(draw.sample(symbols(34), 3)) for _ in range(70)]
    system = ss.System.from_cuts(cuts, symbols(34))
    assert set(system.min_cuts()) == set(map(frozenset, cuts))
    model = Model(system.components, lambda up: all(cut & up for cut in cuts))
    ordering = draw.sample(model.components, 34)
    assert system.lifetime({c: i for i, c in enumerate(ordering)}) == model.killer(ordering)


@pytest.mark.slow
def test_a_long_list_of_sets():
    cuts = [set(cut) for cut in combinations(symbols(14), 6)]
    system = ss.System.from_cuts([*cuts, symbols(2), symbols(9)])
    assert set(system.min_cuts()) == {
        frozenset(symbols(2)),
        *(frozenset(cut) for cut in cuts if not cut.issuperset(symbols(2))),
    }
    assert ss.System.from_paths(cuts) == ss.k_out_of_n(6, 14)


def test_printing_and_hashing_start_no_work(hopeless):
    ss.limits.nodes = 1
    cuts, network = hopeless
    assert str(network) == "System(<780 components>)"
    assert "780" in sp.latex(network) and "200" in repr(cuts)
    assert len({cuts, cuts.dual(), network, pickle.loads(pickle.dumps(network))}) == 3


def test_listing_too_many_sets_is_refused():
    with pytest.raises(ss.LimitError, match="575,780,564 minimal path sets"):
        ss.System.from_graph(nx.grid_2d_graph(7, 7), [(0, 0), (6, 6)]).min_paths()


def test_listing_very_long_sets_is_refused():
    wide = [ss.parallel([f"{bank}{i}" for i in range(900)]) for bank in "ab"]
    with pytest.raises(ss.LimitError, match="members or more"):
        ss.series(ss.series(3000), *wide).min_paths()


def test_the_limit_on_nodes(hopeless):
    ss.limits.nodes = 50_000
    for system in hopeless:
        with pytest.raises(ss.LimitError, match="symsig.limits.nodes = 50,000"):
            system.signature()
    assert ss.bridge().count_min_cuts() == 4


def test_work_stops_when_memory_is_short(hopeless, monkeypatch):
    monkeypatch.setattr(memory, "room", lambda: memory.LEAST - 1)
    for system in hopeless:
        with pytest.raises(ss.LimitError, match="more memory"):
            system.signature()


@pytest.mark.slow
@on_linux
def test_an_address_space_cap_gives_an_error_and_no_crash():
    script = """
import resource
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (200 << 20),) * 2)
for system in (cuts, network):
    try:
        system.signature()
    except ss.LimitError as error:
        print("memory" in str(error))
print(ss.consecutive(2, 50).count_min_cuts())
"""
    assert run(HOPELESS + script) == ["True", "True", "49"]


@pytest.mark.slow
@on_linux
def test_ctrl_c_leaves_the_library_usable():
    # In a process of its own: Hypothesis's collector callback can swallow an interrupt.
    script = """
import numpy, signal, threading
ss.limits.nodes = 10**8  # A sweep on arrays would soon reach the usual limit.
signal.signal(signal.SIGINT, signal.default_int_handler)
for system in (cuts, network):
    timer = threading.Timer(0.3, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    try:
        timer.start()
        system.signature()
    except KeyboardInterrupt:
        print("interrupted")
    for thread in threading.enumerate():
        if thread.name == "symsig":
            thread.join()
    print(ss.consecutive(2, 50).count_min_cuts())
"""
    assert run(HOPELESS + script) == ["interrupted", "49"] * 2


@pytest.mark.parametrize(
    ("place", "quiet", "shown"),
    [("terminal", 0, True), ("notebook", 0, True), ("file", 0, False), ("terminal", 1e6, False)],
)
def test_progress_is_shown_only_to_someone_who_is_waiting(monkeypatch, place, quiet, shown):
    stream = io.StringIO()
    stream.isatty = lambda: place == "terminal"
    shell = types.SimpleNamespace(kernel=object()) if place == "notebook" else None
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "QUIET", quiet)
    monkeypatch.setattr(progress, "_PULSE", 0)
    ss.System.from_graph(nx.complete_graph(5)).signature()
    assert "%|" in stream.getvalue() if shown else stream.getvalue() == ""


@pytest.mark.slow
def test_importing_loads_no_reader_library():
    names = "{'networkx', 'tqdm', 'defusedxml', 'pyexpat'}"
    assert run(f"import sys; from symsig import *; print({names} & set(sys.modules))") == ["set()"]


@pytest.mark.parametrize(
    "machine",
    ["memory._number = lambda *_: None", "memory._number = lambda *_: None; del os.sysconf"],
    ids=["no /proc", "no sysconf either"],
)
@pytest.mark.slow
def test_a_huge_limit_on_nodes_does_not_abort(machine):
    script = f"""
import os, symsig as ss
from symsig.guards import memory
{machine}
ss.limits.nodes = 10**10
line = ss.consecutive(2, 50)
print(line.count_min_cuts(), line == ss.System.from_cuts(line.min_cuts()[::-1]))
"""
    assert run(script) == ["49", "True"]


def test_no_diagram_asks_for_more_nodes_than_oxidd_can_number(monkeypatch):
    monkeypatch.setattr(memory, "room", lambda: 1 << 50)
    ss.limits.nodes = 10**10
    assert bdd.affordable(10**10) + 2 <= 2**32
