"""A damaged file gives a result or a clean refusal. Set SYMSIG_FUZZ to multiply the cases."""

import os
import random
import re

import networkx as nx
import pytest
from environment import ROOT

import symsig as ss
from symsig.readers.files import read_system

SCALE = int(os.environ.get("SYMSIG_FUZZ", "1"))
FILES = sorted([*(ROOT / "tests/samples").iterdir(), *(ROOT / "tests/readers/cases").iterdir()])
ODD = [*"'{}[]()\"#;=,\n\t\\²٣", "", "/*", "//", "-1", "0", "1e999", "1e-99999", "nan", "9" * 5000]
ODD += ["&#0;", "[ ]", "a [ b 1 ]", "directed", "key", "id", "isGroup 1", "graphics", "toplevel"]


def damaged(text, rng):
    pieces = re.findall(r"<[^<>]*>|\w+|." if rng.random() < 0.5 else r"[\w.]+|.", text, re.DOTALL)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(pieces))
        pieces[at : at + rng.randint(0, 2)] = [rng.choice(rng.choice([pieces, ODD]))]
    return "".join(pieces)


@pytest.mark.sampled
@pytest.mark.parametrize("sample", FILES, ids=lambda path: path.name)
def test_a_result_or_a_clean_refusal(saved, sample):
    text, rng = sample.read_text("utf-8"), random.Random(sample.name)
    for _ in range(25 * SCALE):
        file = saved(damaged(text, rng), sample.name)
        try:
            result = read_system(file, kind="cuts", strict=False)
            assert sum(getattr(result, "system", result).signature()) == 1
            if isinstance(result, ss.FaultTree):
                assert 0 <= result.probability(2).evalf() <= 1
        except ss.SymsigError as error:
            assert str(error).endswith((".", "?"))


def test_where_networkx_reads_damaged_gml_too_the_links_agree(saved):
    text, rng, both = (ROOT / "tests/samples/ring.gml").read_text("utf-8"), random.Random(0), 0
    text = text.replace("graph [", "graph [ multigraph 1")
    for _ in range(300 * SCALE):
        changed = damaged(text, rng)
        try:
            theirs = nx.parse_gml(changed, label=None)
            ours = ss.read_network(saved(changed, "ring.gml"))
        except (nx.NetworkXError, ValueError, LookupError, TypeError, AttributeError):
            continue
        if not re.search(r'#.*"|\de-?\d', changed):  # networkx misreads those two.
            ours, both = nx.relabel_nodes(ours, dict(ours.nodes(data="id"))), both + 1
            assert list(ours.edges()) == list(theirs.edges()), changed
    assert both >= 10
