import math
import pickle
from itertools import combinations

import numpy as np
import pytest
from environment import DATA, ROOT, needs_data
from oracles import R

import symsig as ss

TENTH = '<float value="0.1"/>'


def events(names):
    return "".join(f'<basic-event name="{name}"/>' for name in names)


def group(model, members, factors, levels=None, distribution=TENTH, name="G"):
    levels = [f' level="{x}"' for x in levels] if levels else [""] * len(factors)
    pairs = zip(levels, factors, strict=True)
    inside = "".join(f'<factor{level}><float value="{x}"/></factor>' for level, x in pairs)
    return (
        f'<define-CCF-group name="{name}" model="{model}"><members>{events(members)}</members>'
        f"<distribution>{distribution}</distribution><factors>{inside}</factors></define-CCF-group>"
    )


def vote(k, members, *more):
    top = f'<define-gate name="top"><atleast min="{k}">{events(members)}</atleast></define-gate>'
    return f"<opsa-mef>{top}{''.join(more)}</opsa-mef>"


def at_least(k, n, by_size):
    """The chance that k members fail, from the law of the failed set as each cause is added."""
    law = {frozenset(): R(1)}
    for size, q in by_size.items():
        for cause in combinations(range(n), size):
            before, law = law, {}
            for failed, chance in before.items():
                for after, share in ((failed, 1 - q), (failed.union(cause), q)):
                    law[after] = law.get(after, 0) + chance * share
    return sum(chance for failed, chance in law.items() if len(failed) >= k)


@pytest.mark.parametrize(
    ("model", "k", "n", "factors", "shares", "cuts", "scram"),
    [
        # The shares of Q = 0.1 by size are worked by hand. The last two are from SCRAM 0.16.2.
        ("beta-factor", 2, 3, [0.2], "4/5 0 1/5", 4, 0.0378125),
        ("MGL", 2, 3, [0.2, 0.3], "4/5 7/100 3/50", 7, 0.0444184),
        ("MGL", 2, 3, [0.2, 0], "4/5 1/10 0", 7, 0.0473372),
        ("MGL", 3, 4, [0.2, 0.3], "4/5 7/150 1/50", 35, 0.0143209),
        ("MGL", 3, 4, [0.2, 0.3, 0.4], "4/5 7/150 3/250 3/125", 36, 0.0135298),
        ("alpha-factor", 2, 3, [0.7, 0.2, 0.1], "1/2 1/7 3/14", 7, 0.069566),
        ("alpha-factor", 2, 3, [0.7, 0.2, 0.3], "7/20 1/10 9/20", 7, 0.0766904),
        ("alpha-factor", 3, 4, [0.7, 0.2, 0.1], "1/2 2/21 1/14", 35, 0.0351582),
        ("phi-factor", 2, 3, [0.7, 0.2, 0.1], "7/10 1/5 1/10", 7, 0.0812779),
        ("phi-factor", 3, 4, [0.7, 0.2, 0.1], "7/10 1/5 1/10", 35, 0.0600501),
    ],
)
def test_each_model(saved, model, k, n, factors, shares, cuts, scram):
    members = "abcd"[:n]
    tree = ss.read_fault_tree(saved(vote(k, members, group(model, members, factors))))
    by_size = {size: R(share) / 10 for size, share in enumerate(shares.split(), 1)}
    assert tree.probability() == at_least(k, n, by_size)
    assert float(tree.probability()) == pytest.approx(scram, rel=1e-5)
    assert tree.system.count_min_cuts() == cuts


def test_names_labels_and_pickles():
    tree = ss.read_fault_tree(ROOT / "tests/samples/pumps.xml")
    assert tree.system == ss.series("[a b]", ss.parallel("[a]", "[b]"))
    assert tree.labels["[a b]"] == "Common-cause failure of a, b (group pumps)"
    assert pickle.loads(pickle.dumps(tree)) == tree


def test_a_group_in_time_with_levels_in_any_order_and_a_member_outside_the_tree(saved):
    law = '<exponential><parameter name="rate"/><system-mission-time/></exponential>'
    rate = '<define-parameter name="rate"><float value="1e-3"/></define-parameter>'
    label = '<define-basic-event name="a"><label>Pump A</label></define-basic-event>'
    causes = group("MGL", "abc", [0.3, 0.2], [3, 2], law)
    tree = ss.read_fault_tree(saved(vote(1, "a", causes, rate, label, causes)))
    q = -math.expm1(-0.5)
    expected = 1 - (1 - 0.8 * q) * (1 - 0.07 * q) ** 2 * (1 - 0.06 * q)
    assert float(tree.probability(500)) == pytest.approx(expected, rel=1e-12)
    assert tree.probability(np.array([0, 500])) == pytest.approx([0, expected], rel=1e-12)
    assert tree.labels["a"] == "Pump A"


def test_many_causes_with_few_irrational_values_give_a_number_that_evaluates(saved):
    law = '<exponential><float value="1e-3"/><system-mission-time/></exponential>'
    causes = group("phi-factor", "abcde", [0.6, 0.2, 0.1, 0.1], distribution=law)
    top = ss.read_fault_tree(saved(vote(3, "abcde", causes))).probability(100)
    q = -math.expm1(-0.1)
    expected = at_least(3, 5, {1: 0.6 * q, 2: 0.2 * q, 3: 0.1 * q, 4: 0.1 * q})
    assert top.is_Atom and float(top) == pytest.approx(float(expected), rel=1e-12)


def test_private_groups_stay_apart(saved):
    def train(name):
        inside = group("beta-factor", "ab", [0.5])
        return f'<define-component name="{name}" role="private">{inside}</define-component>'

    tree = ss.read_fault_tree(saved(vote(2, ["A.a", "B.a"], train("A"), train("B"))))
    assert [c.name for c in tree.system.components] == ["[A.a A.b]", "[A.a]", "[B.a B.b]", "[B.a]"]


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        (group("beta", "ab", [0.1]), "'G' has the model 'beta'"),
        (group("MGL", "a", [0.1]), "two <basic-event> members"),
        (group("MGL", "aba", [0.1]), "'a' is a member twice"),
        (group("MGL", "ab", [0.1]) + group("MGL", "bc", [0.1], name="H"), "'b' is a member twice"),
        (group("MGL", "ab", [0.1]) + group("MGL", "ab", [0.2]), "'G' is defined twice"),
        (group("MGL", "ab", []), "It has none"),
        (group("MGL", "ab", [0.1, 0.2]), "It has 2, 3"),
        (group("MGL", "abc", [0.1, 0.2], [1, 2]), "from 2 up"),
        (group("alpha-factor", "abc", [0.9, 0.1], [1, 3]), "no gap"),
        (group("beta-factor", "abc", [0.1, 0.2]), "level 3 only"),
        (group("MGL", "ab", [0.1], ["two"]), "<factor level"),
        (group("MGL", "ab", [0.1], distribution="0.1"), "needs one element"),
        (group("MGL", ["a", "top"], [0.1]), "defines the gate 'top' otherwise"),
        (
            group("MGL", "ab", [0.1]) + '<define-basic-event name="a"><pi/></define-basic-event>',
            "defines the basic event 'a' otherwise",
        ),
        (group("MGL", "abcdefghijklmnopqrst", [0.1] * 19), "1,048,575 causes"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_group_is_refused(saved, definitions, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.read_fault_tree(saved(vote(2, "ab", definitions)))


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        (group("beta-factor", "ab", [10]), "factor number 1 .* between 0 and 1, but is 10"),
        (group("phi-factor", "ab", [0.7, 0.2]), "add up to 1, not 0.9"),
        (group("alpha-factor", "ab", [0, 0]), "division by zero"),
        (group("MGL", "ab", [0.5], distribution='<float value="1.5"/>'), "distribution .* is 1.5"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_numbers_give_no_probability(saved, definitions, message):
    tree = ss.read_fault_tree(saved(vote(2, "ab", definitions)))
    with pytest.raises(ss.SymsigError, match=message):
        tree.probability()


@needs_data
def test_two_trains_as_in_scram():
    tree = ss.read_fault_tree(DATA / "openpsa" / "TwoTrain" / "common_cause.xml")
    assert tree.system.count_min_cuts() == 6
    assert float(tree.probability()) == pytest.approx(0.0622587, rel=1e-5)
