"""Objects survive pickling, copying, threads and processes; importing disturbs nothing."""

import copy
import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import pytest
import sympy as sp
from environment import ROOT

import symsig as ss

p, q, n, i = sp.symbols("p q n i")


def everything():
    bridge, vote = ss.bridge().named("bridge"), ss.k_out_of_n(2, 3)
    network = ss.System.from_graph(nx.complete_graph(4))
    table = bridge.survival_signature({"A": [1, 2], "B": [3, 4, 5]})
    family = ss.Family(1 / n, (i, 1, n), n)
    return [
        bridge,
        ss.read_fault_tree(ROOT / "tests" / "samples" / "cooling.xml"),
        network,
        network.dual(),
        ss.System("~(~a & ~b) & (c | ~c | a)"),
        ss.AtLeast(2, p, q, n),
        ss.mixture([(q, bridge), (1 - q, vote)]),
        table,
        family,
        ss.Copula.fgm(q),
        ss.Copula(p * q, [p, q]),
        ss.prove(p * q <= p, assuming=p >= q),
        ss.prove((2 * p**2 - 1) ** 2 > 0),
        ss.prove_order(bridge, vote),
        ss.prove_order(bridge, vote, "hr", "signature"),
        ss.prove_order(bridge, vote, of="structure"),
        ss.prove_order(bridge, vote, copula=ss.Copula.gumbel(2)),
        ss.prove_order(table, table),
        ss.prove_preserves(bridge, "IFR"),
        ss.prove_family(family, family, assuming=n >= 1),
        ss.compare(bridge, vote),
        ss.select([bridge, vote]),
        ss.rank_by_cuts([bridge, vote]),
        ss.rank_by_pseudo_signature([bridge, vote]),
        ss.find_counterexample(lambda system: system.order < 3, 3),
    ]


def test_pickle_and_copy():
    for thing in everything():
        printed = str(thing)
        for twin in (pickle.loads(pickle.dumps(thing)), copy.copy(thing), copy.deepcopy(thing)):
            assert twin == thing and hash(twin) == hash(thing) and str(twin) == printed
    importance = pickle.loads(pickle.dumps(ss.bridge().importance("structural")))
    assert importance[3] == sp.Rational(1, 8)
    with pytest.raises(ss.SymsigError) as error:
        ss.System("a & ~b")
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)


def work(system):
    verdict = ss.prove_order(system, ss.consecutive(3, 12), "hr")
    return verdict, system.count_min_cuts(), system.importance("birnbaum", 0.5)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize(
    "kind",
    [
        "threads",
        *(pytest.param(x, marks=pytest.mark.slow) for x in multiprocessing.get_all_start_methods()),
    ],
)
def test_threads_and_processes(kind):
    def systems():
        return [ss.consecutive(k, 14, circular=True) for k in range(2, 6)] * 3

    expected = list(map(work, systems()))
    context = None if kind == "threads" else multiprocessing.get_context(kind)
    with ProcessPoolExecutor(2, context) if context else ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, systems(), timeout=300)) == expected


def run(code, **environment):
    command = [sys.executable, "-c", code]
    done = subprocess.run(
        command, capture_output=True, text=True, env={**os.environ, **environment}
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.slow
def test_importing_loads_nothing_heavy_and_changes_nothing_in_sympy():
    code = """
import inspect, sys, mpmath, sympy
def snapshot():
    owners = [m for name, m in list(sys.modules.items()) if name.split(".")[0] == "sympy"]
    owners += {id(x): x for m in owners for x in vars(m).values() if inspect.isclass(x)}.values()
    return {id(o): (o, {k: id(v) for k, v in vars(o).items() if callable(v)}) for o in owners}
before, precision = snapshot(), mpmath.mp.prec
from symsig import *
after = snapshot()
changed = [o for key, (o, names) in before.items() if after[key][1] != names]
print(changed, mpmath.mp.prec - precision)
print([m for m in ("matplotlib", "networkx", "numpy", "tqdm", "sympy.stats") if m in sys.modules])
"""
    assert run(code).splitlines() == ["[] 0", "[]"]


@pytest.mark.slow
def test_a_layer_is_loaded_when_it_is_first_used():
    code = """
import sys, symsig as ss
def loaded():
    print(*[x for x in ("systems", "proofs", "checker", "export") if f"symsig.{x}" in sys.modules])
print(set(ss.__all__) <= set(dir(ss)), hasattr(ss, "prove_all"))
ss.bridge().signature(); loaded()
verdict = ss.prove_order(ss.series(2), ss.bridge(), "st"); loaded()
ss.checker.check(verdict.certificate); loaded()
"""
    expected = ["True False", "systems", "systems proofs", "systems proofs checker"]
    assert run(code).splitlines() == expected


@pytest.mark.slow
@pytest.mark.parametrize("ground", ["python", "flint"])
def test_results_are_exact_under_both_ground_types(ground):
    code = """
import symsig as ss, sympy as sp
p = sp.Symbol("p")
verdict = ss.prove(ss.bridge().reliability(p) > p / 7 + sp.Rational(1, 3))
print(sp.external.gmpy.GROUND_TYPES, ss.bridge().signature(), ss.bridge().reliability("3/7"))
print(verdict.witness, len(verdict.crossings), ss.check(verdict.certificate))
"""
    expected = f"{ground} (0, 1/5, 3/5, 1/5, 0) 6471/16807\n{{p: 1/3}} 1 True"
    assert run(code, SYMPY_GROUND_TYPES=ground) == expected
