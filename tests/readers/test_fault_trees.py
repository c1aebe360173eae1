import csv
import math
import pickle
import re
from functools import reduce
from operator import eq, ne

import pytest
import sympy as sp
from environment import DATA, ROOT, needs_data
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Model, R, subsets

import symsig as ss

t = sp.Symbol("t")


def tag(name, *inside, **attributes):
    words = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{words}>{''.join(inside)}</{name}>"


def define(kind, name, *inside, role=None):
    attributes = f'name="{name}"' + f' role="{role}"' * bool(role)
    return f"<define-{kind} {attributes}>{''.join(inside)}</define-{kind}>"


def events(*names):
    return "".join(f'<event name="{name}"/>' for name in names)


def number(value):
    return tag("float", value=value)


TIME = "<system-mission-time/>"
TOP = define("gate", "top", tag("or", events("a", "b")))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("trees") / "model.xml"

    def reader(*definitions, top=None):
        path.write_text(tag("opsa-mef", define("fault-tree", "FT", *definitions)))
        return ss.read_fault_tree(path, top=top)

    return reader


def cuts(tree):
    return sorted(" ".join(sorted(map(str, cut))) for cut in tree.system.min_cuts())


MEANINGS = {
    "and": all,
    "or": any,
    "nand": lambda x: not all(x),
    "nor": lambda x: not any(x),
    "xor": lambda x: reduce(ne, x),
    "iff": lambda x: reduce(eq, x),
    "not": lambda x: not x[0],
    "imply": lambda x: not x[0] or x[1],
    'atleast min="2"': lambda x: sum(x) >= 2,
    'cardinality min="1" max="2"': lambda x: 1 <= sum(x) <= 2,
}


def connective(name, parts):
    parts = parts[: {"not": 1, "imply": 2}.get(name)]
    text = f"<{name}>{''.join(x for x, _ in parts)}</{name.split()[0]}>"
    return text, lambda failed: MEANINGS[name]([value(failed) for _, value in parts])


LEAVES = [(events(x), lambda failed, x=x: x in failed) for x in "abcd"]
LEAVES += [(tag("constant", value="true"), lambda _: True), (events("off"), lambda _: False)]
formulas = st.recursive(
    st.sampled_from(LEAVES),
    lambda parts: st.builds(
        connective, st.sampled_from(list(MEANINGS)), st.lists(parts, min_size=2, max_size=3)
    ),
    max_leaves=7,
)


@settings(max_examples=300)
@given(formulas)
def test_every_connective_agrees_with_its_truth_table(read, formula):
    text, occurs = formula
    model = define("gate", "top", text), define("house-event", "off")
    true = {failed for failed in subsets("abcd") if occurs(failed)}
    if len(true) in (0, 16):
        with pytest.raises(ss.SymsigError, match=f"constant: it {'always' if true else 'never'}"):
            read(*model)
    elif all(failed | {x} in true for failed in true for x in "abcd"):
        system = read(*model).system
        names = {c.name for c in system.components}
        expected = Model(system.components, lambda up: not occurs(names - {c.name for c in up}))
        assert system.min_cuts() == expected.min_cuts()
    else:
        with pytest.raises(ss.SymsigError, match="not monotone") as error:
            read(*model)
        event, failed = re.search(r"event '(.)'.*\{(.*)\}", str(error.value)).groups()
        assert occurs(set(failed)) and not occurs({*failed, event})


def test_a_large_tree_is_refused_with_a_true_witness_or_accepted_if_negation_is_harmless(read):
    pairs = [tag("and", events(f"a{i}", f"b{i}")) for i in range(20)]
    harmful = tag("and", events("c"), tag("not", events("d")))
    with pytest.raises(ss.SymsigError, match="not monotone in the event 'd'") as error:
        read(define("gate", "top", tag("or", *pairs, harmful)))
    failed = set(re.search(r"\{(.*)\}", str(error.value))[1].split(", "))
    assert "c" in failed and not any({f"a{i}", f"b{i}"} <= failed for i in range(20))
    rare = tag("and", events(*(f"a{i}" for i in range(20))), harmful)
    with pytest.raises(ss.SymsigError, match="not monotone in the event 'd'"):
        read(define("gate", "top", tag("or", *pairs, rare)))
    tree = read(define("gate", "top", tag("or", *pairs, harmful, events("d"))))
    assert tree.system.count_min_cuts() == 22


def test_the_sample():
    tree = ss.read_fault_tree(ROOT / "tests" / "samples" / "cooling.xml")
    assert tree.system == ss.series("valve", ss.k_out_of_n(2, "pump1", "pump2", "pump3"))
    assert tree.labels["no-flow"] == "No water reaches the core"
    assert tree.probabilities[sp.Symbol("valve")] == R(1, 1000)
    assert tree.probabilities["pump1"] == 1 - sp.exp(-tree.mission_time / 5000)
    twin = pickle.loads(pickle.dumps(tree))
    assert (twin.system, twin.probabilities) == (tree.system, tree.probabilities)


def test_a_pickle_keeps_each_probability_or_the_reason_that_there_is_none(read):
    tree = read(
        define("gate", "top", tag("or", events("a", "b", "c"))),
        define("basic-event", "a", tag("label", "A pump"), tag("exponential", number(2), TIME)),
        define("basic-event", "b", tag("histogram")),
    )
    twin = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(tree))))
    assert twin == tree and str(twin) == str(tree)
    assert (twin.probabilities["a"], twin.labels["a"]) == (1 - sp.exp(-2 * t), "A pump")
    with pytest.raises(ss.SymsigError, match="<histogram> is not supported"):
        twin.probabilities["b"]
    with pytest.raises(KeyError, match="no probability for 'c'"):
        twin.probabilities["c"]


def test_house_events_are_false_by_default(read):
    top = define("gate", "top", tag("or", tag("and", events("H", "a")), events("b")))
    assert cuts(read(top, define("house-event", "H"))) == ["b"]
    assert cuts(read(top, define("house-event", "H", tag("constant", value="true")))) == ["a", "b"]


def test_private_names(read):
    def train(name):
        own = define("gate", "out", tag("or", events("pump", "power")))
        return define("component", name, own, define("basic-event", "pump"), role="private")

    top = define("gate", "top", tag("and", events("A.out", "FT.B.out")))
    assert cuts(read(top, train("A"), train("B"))) == ["FT.A.pump FT.B.pump", "power"]
    assert cuts(read(top, train("A"), train("B"), top="FT.A.out")) == ["FT.A.pump", "power"]
    with pytest.raises(ss.SymsigError, match="private. Write 'FT.A.pump'"):
        read(define("gate", "top", events("pump")), train("A"))
    with pytest.raises(ss.SymsigError, match="'A.pmup', which is not defined"):
        read(define("gate", "top", events("A.pmup")), train("A"))


def test_the_choice_of_top_event(read):
    other = define("gate", "other", tag("and", events("a", "c")))
    assert cuts(read(TOP, other, top="other")) == ["a c"]
    with pytest.raises(ss.SymsigError, match="several top events: 'top', 'other'"):
        read(TOP, other)
    with pytest.raises(ss.SymsigError, match="no gate 'a'"):
        read(TOP, top="a")


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        (define("gate", "g", events("h")) + define("gate", "h", events("g")), "g -> h -> g"),
        (TOP + define("gate", "g", events("g")), "g -> g"),
        (define("gate", "g", '<gate name="h"/>'), "gate 'g' uses the gate 'h', which is not"),
        (define("gate", "g", '<event name="h" type="house-event"/>'), "'h', which is not"),
        (TOP + define("gate", "g", '<basic-event name="top"/>'), "makes that the gate 'top'"),
        (TOP + define("basic-event", "top"), "'top' is defined twice"),
        (TOP + define("CCF-group", "pumps"), "common-cause group.*'pumps'"),
        (TOP + define("substitution", "swap"), "substitution.*'swap'"),
        (TOP + define("alignment", "plan", '<set-house-event name="H"/>'), "set-house-event"),
        (TOP + define("spare", "s"), "define-spare"),
        (define("gate", "g", tag("priority-and", events("a", "b"))), "priority-and.*'g'"),
        (define("gate", "g", tag("atleast", events("a", "b"), min=3)), "min cannot be '3'"),
        (define("gate", "g", tag("atleast", events("a", "b"))), "attribute 'min'"),
        (define("gate", "g", tag("not", events("a", "b"))), "has 2 arguments, but takes 1"),
        (define("gate", "g", tag("and")), "has 0 arguments"),
        (define("gate", "g", tag("and", events("a"), "b")), "holds the text 'b'"),
        (define("gate", "g", events("a", "b")), "needs one formula"),
        (TOP + define("house-event", "a", tag("constant", value="on")), "not 'on'"),
        (define("basic-event", "a"), "no gate"),
        ("\n\n<and>", "line 3: this is not well-formed XML"),
    ],
)
def test_bad_models(read, definitions, message):
    with pytest.raises(ss.SymsigError, match=message):
        read(definitions)


RATE = '<parameter name="rate"/>'


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (number(" 1.5E-2 "), lambda t: 0.015),
        (tag("div", tag("int", value=1), number(3), number(2)), lambda t: 1 / 6),
        (
            tag("sub", number(1), tag("exp", tag("neg", tag("mul", RATE, TIME)))),
            lambda t: 1 - math.exp(-t / 50),
        ),
        (tag("exponential", RATE, TIME), lambda t: 1 - math.exp(-t / 50)),
        (
            tag("Weibull", number(90), number(1.5), number(10), TIME),
            lambda t: 1 - math.exp(-((max(t - 10, 0) / 90) ** 1.5)),
        ),
        (
            tag("GLM", number(0.1), RATE, number(0.03), TIME),
            lambda t: 0.4 - 0.3 * math.exp(-t / 20),
        ),
        (
            tag("periodic-test", RATE, number(30), number(7), TIME),
            lambda t: 1 - math.exp(-(t if t < 7 else (t - 7) % 30) / 50),
        ),
        (
            tag("ite", tag("lt", TIME, number(20)), RATE, tag("pow", RATE, number(2))),
            lambda t: 0.02 if t < 20 else 0.0004,
        ),
        (tag("switch", tag("case", tag("bool", value="false"), RATE), number(0.5)), lambda t: 0.5),
        (tag("mean", tag("min", RATE, number(1)), tag("sqrt", number(0.25))), lambda t: 0.26),
        (tag("beta-deviate", number(1), number(3)), lambda t: 0.25),
    ],
)
def test_probabilities_are_exact(read, expression, value):
    rate = define("parameter", "rate", number(0.02))
    q = read(TOP, define("basic-event", "a", expression), rate).probabilities["a"]
    assert not q.has(sp.Float)
    for time in (5, 100):
        assert float(q.subs(t, time)) == pytest.approx(value(time), rel=1e-12)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (tag("histogram", number(0)), "<histogram> is not supported"),
        (tag("exponential", number(1)), "with 1 arguments is not supported"),
        (number(1.2), "between 0 and 1"),
        (number("0,5"), "'0,5' is not a number"),
        (tag("div", number(1), number(0)), "division by zero"),
        (tag("pow", number(0.3), number("1e9")), "too large"),
        (tag("exp", tag("exp", tag("exp", number(99)))), "too large"),
        (tag("case", number(1), number(1)), "switch"),
        ('<parameter name="nothing"/>', "'nothing' is not defined"),
        (RATE, "rate -> rate"),
    ],
)
def test_a_bad_expression_spoils_only_its_own_probability(read, expression, message):
    values = define("basic-event", "a", expression), define("basic-event", "b", number(0.1))
    tree = read(TOP, *values, define("parameter", "rate", RATE))
    assert cuts(tree) == ["a", "b"]
    assert repr(tree.probabilities) == "{a: <unknown>, b: 1/10}"
    with pytest.raises(ss.SymsigError, match=message):
        tree.probabilities["a"]


def test_an_undeclared_event_has_no_probability(read):
    tree = read(TOP)
    assert tree.probabilities.get("a") is None
    with pytest.raises(ss.SymsigError, match="no probability for 'a'"):
        tree.probabilities["a"]


def test_several_files_and_includes(tmp_path):
    folder = tmp_path / "model"
    (folder / "data").mkdir(parents=True)
    data = tag("opsa-mef", tag("model-data", define("basic-event", "a", number(0.5))))
    for path in (folder / "data" / "a b.xml", tmp_path / "outside.xml"):
        path.write_text(data)
    (folder / "link.xml").symlink_to(tmp_path / "outside.xml")
    main = folder / "main.xml"

    def including(include, *more):
        space = 'xmlns:xi="http://www.w3.org/2001/XInclude"'
        main.write_text(f"<opsa-mef {space}>{define('fault-tree', 'FT', TOP)}{include}</opsa-mef>")
        return ss.read_fault_tree(main, *more)

    for tree in (
        including("", tmp_path / "outside.xml"),
        including('<include file="data/a b.xml"/>', folder / "data" / "a b.xml"),
        including('<xi:include href="data/a%20b.xml" xpointer="xpointer(/opsa-mef/*)"/>'),
    ):
        assert dict(tree.probabilities) == {sp.Symbol("a"): R(1, 2)}
    outside = tmp_path / "outside.xml"
    for name in ("../outside.xml", "link.xml", outside, outside.as_uri()):
        with pytest.raises(ss.SymsigError, match="outside the model's own folder"):
            including(f'<xi:include href="{name}"/>')
    for name, message in (("main.xml", "cycle"), ("none.xml", "does not exist")):
        with pytest.raises(ss.SymsigError, match=message):
            including(f'<include file="{name}"/>')


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE opsa-mef [<!ENTITY e "x">]>',
        '<!DOCTYPE opsa-mef [<!ENTITY e SYSTEM "other.xml">]>',
        '<!DOCTYPE opsa-mef SYSTEM "other.xml">',
    ],
)
def test_entities_are_refused(tmp_path, doctype):
    (tmp_path / "other.xml").write_text('<!ENTITY e "x">')
    path = tmp_path / "model.xml"
    path.write_text(doctype + tag("opsa-mef", define("gate", "top", events("a&e;"))))
    for reader in (ss.read_fault_tree, ss.read_network):
        with pytest.raises(ss.SymsigError, match="entities are refused"):
            reader(path)


def expected(folder):
    with open(DATA / folder / "expected.csv") as file:
        return list(csv.DictReader(file))


@needs_data
def test_models_with_results_from_scram():
    rows = expected("openpsa")
    assert rows
    for row in rows:
        first, *others = row["files"].split("+")
        paths = [DATA / "openpsa" / first, *((DATA / "openpsa" / first).parent / x for x in others)]
        if "substitutions" in first:
            with pytest.raises(ss.SymsigError, match="substitution"):
                ss.read_fault_tree(*paths)
            continue
        tree = ss.read_fault_tree(*paths)
        assert tree.system.count_min_cuts() == int(row["mcs"])
        if row["p_top_exact_mode"]:
            up = {c: 1 - q.subs(t, 8760).evalf(20) for c, q in tree.probabilities.items()}
            top = 1 - tree.system.reliability(up)
            assert float(top) == pytest.approx(float(row["p_top_exact_mode"]), rel=2e-4)
    assert cuts(ss.read_fault_tree(DATA / "openpsa" / "TransTest" / "trans_one.xml")) == ["A B C"]


@pytest.mark.slow
@needs_data
def test_aralia():
    rows = [row for row in expected("aralia") if row["top_probability"]]
    assert len(rows) == 42
    for row in rows:
        path = DATA / "aralia" / f"{row['tree']}.xml"
        if row["monotone"] == "false":
            with pytest.raises(ss.SymsigError, match="not monotone in the event 'e"):
                ss.read_fault_tree(path)
            continue
        system = ss.read_fault_tree(path).system
        top = 1 - system.signature().reliability(0.99)
        assert float(top) == pytest.approx(float(row["top_probability"]), rel=1e-5, abs=0), row
        if row["minimal_cuts"]:
            assert system.count_min_cuts() == int(row["minimal_cuts"]), row


def test_a_tree_prints_its_events():
    tree = ss.read_fault_tree(ROOT / "tests" / "samples" / "cooling.xml")
    assert "1 - exp(-t/5000)" in str(tree) and "1/1000" in sp.pretty(tree)
    assert r"\toprule" in sp.latex(tree) and "valve" in tree._repr_mimebundle_()["text/plain"]
