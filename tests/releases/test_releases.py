"""Programs written for a release keep working, and what it saved keeps opening."""

import copy
import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pinning
import pytest
import sympy as sp

import symsig as ss

HERE = Path(__file__).parent
INTERFACES = sorted(HERE.glob("*/interface.json"))
PICKLES = sorted(HERE.glob("*/pickles/*.pickle"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")

pytestmark = pytest.mark.filterwarnings("ignore:SymPy settled")


def case(value, name):
    slow = name in ("audit", "mean-integral", "precedence-integral", "survival-guarded")
    return pytest.param(value, marks=[pytest.mark.slow] if slow else [])


def label(path):
    return "/".join(path.relative_to(HERE).parts)


def accepts_every_old_call(old, new):
    positions = [row for row in old if row[1] in POSITIONAL]
    kept = new[: len(positions)] == positions and all(row in new for row in old)
    return kept and all(len(row) == 3 or row[1].startswith("VAR") for row in new if row not in old)


def test_a_change_of_parameters_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD"], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert accepts_every_old_call([a], [a, b])
    for changed in ([b, a], [a], [a, [*b[:2], "2"]], [a, b, ["c", "KEYWORD_ONLY"]]):
        assert not accepts_every_old_call([a, b], changed)


@pytest.mark.parametrize("path", INTERFACES, ids=label)
def test_every_name_parameter_and_flag_remains(path):
    old, new = json.loads(path.read_text()), pinning.interface()
    for name, members in old["attributes"].items():
        assert set(members) <= set(new["attributes"][name]), name
    for name, parameters in old["calls"].items():
        assert accepts_every_old_call(parameters, new["calls"][name]), name
    for command, flags in old["commands"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(new["commands"][command][flag]), (command, flag)


def observed(thing):
    """What a user can see of an object."""
    if isinstance(thing, nx.Graph):
        return list(thing.nodes(data=True)), [observed(x) for *_, x in thing.edges(data="verdict")]
    if isinstance(thing, ss.Verdict):
        return str(thing), thing.holds, thing.witness, ss.check(thing)
    if isinstance(thing, ss.System):
        return str(thing), thing.signature(), thing.graph_elements, thing.min_cuts()
    if isinstance(thing, sp.Expr):  # A later release may write the same value in another way.
        return sp.N(thing.subs(pinning.t, 1), 12)
    if isinstance(thing, Exception):
        return type(thing), str(thing), vars(thing)
    return type(thing), str(thing), sp.latex(thing)


@pytest.mark.parametrize("path", [case(path, path.stem) for path in PICKLES], ids=label)
def test_saved_pickles_open_whole(path):
    saved = pickle.loads(path.read_bytes())
    is_first = path.parts[-3] == "0.1.0"
    if path.stem == "audit":  # A record of findings, which a later release may revise.
        assert len(saved.data["papers"][0]["claims"]) == 11 and "Result 5" in str(saved)
    elif path.stem == "comparison":  # A later release may add rows.
        fresh = pinning.OBJECTS[path.stem]()
        assert len(saved) == 14 and "refuted at" in str(saved)
        assert all(saved[row] == fresh[row] for row in saved)
    elif path.stem == "verdict-undecided" and is_first:  # It holds its own words.
        assert saved.holds is None and "Gumbel survival copula" in " ".join(str(saved).split())
    elif path.stem == "verdict-preserves" and is_first:  # Its witness is no longer the simplest.
        assert saved == pinning.OBJECTS[path.stem]() and ss.check(saved)
        assert "At p = 1/16" in " ".join(str(saved).split())
    elif path.stem == "latex-fragment":
        assert saved.startswith(r"\begin{tikzpicture}") and saved in ss.latex_document(saved)
    else:
        assert observed(saved) == observed(pinning.OBJECTS[path.stem]())
    for twin in (pickle.loads(pickle.dumps(saved)), copy.deepcopy(saved)):
        assert observed(twin) == observed(saved)


@pytest.mark.parametrize("name", [case(x, x) for x in sorted(pinning.OBJECTS)])
def test_new_pickles_name_only_what_is_meant_to_last(name):
    class Watcher(pickle.Unpickler):
        def find_class(self, module, attribute):
            ours = module.startswith("symsig") and module != "symsig.errors"
            assert not ours or (module, attribute) == ("symsig._pickles", "restore")
            return super().find_class(module, attribute)

    thing = pinning.OBJECTS[name]()
    assert observed(Watcher(io.BytesIO(pickle.dumps(thing))).load()) == observed(thing)


@pytest.mark.slow
def test_a_saved_pickle_opens_before_symsig_is_imported():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    saved = (HERE / "0.1.0" / "pickles" / "selection.pickle").read_bytes()
    done = subprocess.run([sys.executable, "-c", code], input=saved, capture_output=True)
    assert done.stdout.startswith(b"Choose system"), done.stderr
