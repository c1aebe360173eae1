import csv
import pickle

import pytest
import sympy as sp
from environment import DATA, ROOT, needs_data
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Model, R, p

import symsig as ss

t = sp.Symbol("t")
DYNAMIC = "pand pand<= pand-excl por wsp csp hsp seq mutex fdep pdep=0.2 2insp4 ru"
LEAVES = '"a" prob=0.1;\n"b" prob=0.2;\n"c" prob=0.3;\n'


@pytest.fixture
def read(saved):
    return lambda text, **options: ss.read_fault_tree(saved(text), **options)


def test_the_same_tree_as_in_open_psa():
    ours, theirs = (ss.read_fault_tree(ROOT / f"tests/samples/cooling.{x}") for x in ("dft", "xml"))
    assert (ours.system, ours.system.name) == (theirs.system, "no-flow")
    assert dict(ours.probabilities) == dict(theirs.probabilities)
    assert pickle.loads(pickle.dumps(ours)) == ours
    pair = ss.read_fault_tree(ROOT / "tests/readers/cases/galileo.dft")
    assert pair.system.reliability(p).expand() == 2 * p - p**2


def test_what_real_files_have(read):
    tree = read(
        '/* "x" pand\n"y"; */ TOPLEVEL 1; // the top; "\n'
        '1 OR "2" "2"\n  "a//b; c";;\n"2" and 3 "or";\n# unused\nspare and 3 3;\n'
        '3 prob= 2E-5 ; "or" lambda = .5 dorm=3 repl=1 res=0 cov=1 repair=0.0 phases=1;\n'
        '"a//b; c" prob=1/3;'
    )
    assert tree.system == ss.System("'a//b; c' & ('3' | 'or')") and tree.system.name == "1"
    expected = {"3": R(1, 50000), "or": 1 - sp.exp(-t / 2), "a//b; c": R(1, 3)}
    assert {c.name: q for c, q in tree.probabilities.items()} == expected


def test_the_top_event(read):
    gates = '"g" or "h" "a";\n"h" and "b" "c";\n' + LEAVES
    assert read('toplevel "h";\n' + gates).system.order == 2
    assert read('toplevel "h";\n' + gates, top="g").system.order == read(gates).system.order == 3
    assert read('toplevel "a";\n' + LEAVES).probability() == R(1, 10)


@settings(max_examples=100)
@given(st.data())
def test_random_trees_agree_with_brute_force(saved, data):
    names, gates, lines = list("abcde"), {}, []
    for i in range(data.draw(st.integers(1, 4))):
        inputs = data.draw(st.lists(st.sampled_from(names[::-1]), min_size=1, max_size=4))
        k, n = data.draw(st.integers(1, len(inputs))), len(inputs)
        kind = data.draw(
            st.sampled_from([f"{k}of{n}", f"vot{k}", *["or"] * (k == 1), *["and"] * (k == n)])
        )
        names.append(f"g{i}")
        gates[f"g{i}"] = k, inputs
        lines.append(f'"g{i}" {kind} {" ".join(inputs)};')
    lines += [f"toplevel {names[-1]};", *(f"{x} prob=0.{i};" for i, x in enumerate("abcde", 1))]
    tree = ss.read_fault_tree(saved("\n".join(data.draw(st.permutations(lines)))))

    def occurs(name, failed):
        k, inputs = gates.get(name, (None, ()))
        return name in failed if k is None else sum(occurs(x, failed) for x in inputs) >= k

    failure = Model("abcde", lambda failed: occurs(names[-1], failed))
    assert tree.probability() == failure.reliability(
        {x: R(i, 10) for i, x in enumerate("abcde", 1)}
    )


@pytest.mark.parametrize("kind", DYNAMIC.split())
def test_a_dynamic_gate_is_refused_even_if_the_top_does_not_use_it(read, kind):
    with pytest.raises(ss.SymsigError, match="line 3: the gate 'odd' is .* dynamic"):
        read(f'toplevel "g";\n"g" or "a" "b";\n"odd" {kind} "a" "b";\n' + LEAVES)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('"g" lambda=1 repair=2;', r"line 2: the basic event 'g' has repair \(repair=2\)"),
        ('"g" lambda=1 repl=3;', "replication"),
        ('"g" lambda=1 cov=0.9;', "coverage"),
        ('"g" lambda=-1;', "lambda=-1. A rate cannot be negative"),
        ('"g" prob=1.5;', "prob=1.5. It must lie between 0 and 1"),
        ('"g" prob=0,5;', "'0,5', which is not a number"),
        ('"g" prob=1/0;', "not a number"),
        ('"g" prob=1 prob=0;', "prob= twice"),
        ('"g" lamda=1;', "unknown attribute 'lamda'"),
        ('"g" lambda=1', "Is a ; missing"),
        ('"g" or "a" "b"', "Is a ; missing"),
        ('"g" or "a" "B";', "line 2: 'B' is not defined"),
        ('"h" or "a" "b";', "line 1: 'g' is not defined"),
        ('"g" 2of3 "a" "b" "c" "a";', "4 inputs, so it cannot be 2of3"),
        ('"g" vot0 "a" "b";', "cannot be vot0"),
        ('"g" xor "a" "b";', "unknown type 'xor'"),
        ('"g" or;', "no inputs"),
        ('"g";', "needs a gate type"),
        ('"g" or "a" "g";', "g -> g"),
        ('"g" or "a";\n"a" prob=0.5;', "'a' is defined twice, also on line 3"),
        ('toplevel "a";', "one line 'toplevel"),
        ('"g" or "a" "b;', 'line 2: a " is not closed'),
        ("/* to be done", "line 2: the comment is never closed"),
    ],
)
def test_refusals(read, lines, message):
    with pytest.raises(ss.SymsigError, match=message):
        read(f'toplevel "g";\n{lines}\n{LEAVES}')


def test_a_file_that_is_cut_short_or_not_alone(read, saved):
    with pytest.raises(ss.SymsigError, match="does not end with a semicolon"):
        read('toplevel "a";\n"a" lambda=0.00')
    with pytest.raises(ss.SymsigError, match="Give it alone"):
        ss.read_fault_tree(*(ROOT / f"tests/samples/cooling.{x}" for x in ("xml", "dft")))


@pytest.mark.parametrize(
    "law", ["rate=5 shape=2", "lambda=1 phases=3", "lambda=1 prob=0.5", "lambda=2*x"]
)
def test_another_law_spoils_only_its_own_probability(read, law):
    tree = read(f'param x;\ntoplevel "g";\n"g" and "a" "d";\n"d" {law};\n{LEAVES}')
    assert tree.system == ss.parallel("a", "d") and tree.probabilities["a"] == R(1, 10)
    with pytest.raises(ss.SymsigError, match="'d' is unknown.*line 4"):
        tree.probability(1)


@needs_data
def test_public_trees():
    with open(DATA / "galileo" / "expected.csv") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 12
    for row in rows:
        path = DATA / "galileo" / f"{row['tree']}.dft"
        if row["static"] == "false":
            with pytest.raises(ss.SymsigError, match=r"line \d+: the gate '\w+' is .* dynamic"):
                ss.read_fault_tree(path)
            continue
        tree, top = ss.read_fault_tree(path), float(row["top_probability_at_1"])
        assert tree.system.count_min_cuts() == int(row["min_cuts"]), row
        assert float(tree.probability(1)) == pytest.approx(top, rel=1e-5, abs=0), row
