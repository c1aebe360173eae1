"""The checker accepts no proof of a false claim about families, whatever was altered."""

import copy
import json
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
import sympy as sp
from claims_for_all_n import k, n
from hypothesis import given
from hypothesis import strategies as st
from random_claims import altered, places
from random_families import in_order, keeps

import symsig as ss
from symsig import checker

SAMPLES = {
    file.stem.removeprefix("families-"): json.loads(file.read_text(encoding="utf-8"))
    for file in sorted((Path(__file__).parents[1] / "certificates").glob("*/families-*.json"))
}
PROVED = [name for name, sample in SAMPLES.items() if sample["verdict"] == "proved"]


def said(certificate):
    lines = []
    checker.verify(certificate, lines.append)
    return lines[0]


def is_true(claim, most=6):
    """At small parameters. The members are the checker's, and the orders the oracle's."""
    goal = checker.families_claim(claim).goal
    for point in product(range(-1, most + 1), repeat=len(claim["variables"]) - 1):
        if all(g.at([*point, 0]) >= 0 for g in goal.points.constraints):
            members = [tuple(map(sp.Rational, x.member(list(point)))) for x in goal.families]
            sums = [(sum(s) == 1, x.sums) for s, x in zip(members, goal.families, strict=True)]
            if (False, "assumed") in sums:
                continue
            if not all(is_one for is_one, _ in sums) or min(map(min, members)) < 0:
                return False
            if goal.name in ("IFRA", "NBU"):
                continue
            pair = len(members) == 2
            if not (in_order(*members, goal.name, goal.of) if pair else keeps(*members, goal.name)):
                return False
    return True


def changes(part, root):
    """Each number moved, each flag turned, each order renamed, and each list cut or reversed."""
    for path, value in places(part, root):
        if isinstance(value, bool):
            yield path, not value
        elif isinstance(value, int):
            yield from ((path, value + step) for step in (-1, 1))
        elif isinstance(value, list) and value:
            yield from ((path, x) for x in (value[1:], value[:-1], value[::-1]) if x != value)
        elif isinstance(value, str) and value.lstrip("-")[:1].isdigit():
            yield from ((path, str(Fraction(value) + step)) for step in (-1, 1))
        elif path[-1] == "property":
            yield from ((path, x) for x in ("st", "hr", "rh", "lr", "IFR", "DFR") if x != value)
        elif path[-1] in ("of", "level", "kind") and isinstance(value, str):
            others = ("signature", "lifetime", "system", "component", "vote")
            yield from ((path, x) for x in others if x != value)


def test_every_rule_has_a_saved_sample():
    used = {
        x for sample in SAMPLES.values() for path, x in places(sample) if path[-1:] == ("rule",)
    }
    assert {*checker.FAMILY_RULES, "cases", "similar", "telescope", "recurrence"} <= used


@pytest.mark.slow
@pytest.mark.parametrize("name", PROVED)
def test_a_proof_is_accepted_only_for_true_claims(name):
    sample, rejected = SAMPLES[name], 0
    options = list(changes(sample["claim"], ("claim",)))
    for path, value in random.Random(0).sample(options, min(len(options), 60)):
        twin = altered(sample, path, value)
        if ss.check(twin):
            assert is_true(twin["claim"], 4), (path, value)
        else:
            rejected += 1
    assert rejected >= 3


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("apart", ("constraints",), []),
        ("induction", ("property",), "hr"),
        ("induction", ("of",), "signature"),
        ("runs", ("property",), "lr"),
        ("gap", ("property",), "hr"),
        ("tails", ("property",), "lr"),
        ("hazards", ("property",), "DFR"),
        ("coherent", ("property",), "IFR"),
        ("doubled", ("families", 0, "k"), [["1", 0, 1, 0]]),
        ("refuted", ("families", 0, "k"), [["1", 0, 1, 0], ["1", 1, 0, 0]]),
    ],
)
def test_altered_claims_are_rejected(name, path, value):
    assert not ss.check(altered(SAMPLES[name], ("claim", *path), value))


@pytest.mark.parametrize("name", sorted(set(PROVED) - {"hazards", "coherent", "same"}))
def test_the_reverse_order_is_rejected(name):
    families = SAMPLES[name]["claim"]["families"]
    assert not ss.check(altered(SAMPLES[name], ("claim", "families"), families[::-1]))


def test_a_closed_form_that_is_twice_too_large_passes_only_as_a_stated_premise():
    twice = copy.deepcopy(SAMPLES["recurrence"])
    closed = twice["claim"]["families"][1]
    closed["term"]["exponentials"].append(["2", "1"])
    assert not ss.check(twice) and "assumed" not in said(SAMPLES["recurrence"])
    closed["assumed"], twice["evidence"]["closed"][-1]["total"] = True, None
    twice["evidence"]["proof"] = {"rule": "apart"}
    assert "It is assumed, and a proof does not check, that these entries sum to 1" in said(twice)


def test_a_recurrence_needs_its_base_cases_and_an_end():
    sample = SAMPLES["recurrence"]
    (path,) = [path[:-1] for path, value in places(sample) if value == "recurrence"]
    for field, value in (("bases", []), ("bases", [{"rule": "empty"}]), ("direction", [1])):
        assert not ss.check(altered(sample, (*path, field), value))
    assert not ss.check(altered(sample, (*path, "weights"), ["0", "0"]))


def test_a_case_of_a_claim_may_not_depend_on_the_index():
    apart, sample = {"rule": "apart"}, SAMPLES["apart"]
    for term, valid in ((["1", 1, 0, 0], True), (["1", 0, 0, 1], False)):
        cases = {"rule": "cases", "polynomial": [term], "proofs": [apart, apart]}
        assert ss.check(altered(sample, ("evidence", "proof"), cases)) is valid


def test_the_new_kinds_are_not_of_version_1():
    assert not ss.check({**SAMPLES["apart"], "version": 1})


def test_the_claim_states_its_systems_its_constraints_and_what_is_cited():
    text = said(SAMPLES["doubled"])
    assert text.startswith("For all integers k, n such that k - 1 >= 0 and - k + n >= 0")
    assert "second copy of the whole system" in text and "Theorems 3 to 5" in text
    assert "Barlow and Proschan" in said(SAMPLES["coherent"])


@pytest.mark.slow
@pytest.mark.parametrize("circular", [False, True])
def test_the_checker_derives_the_signatures_of_the_systems(circular):
    families = [ss.consecutive(k, n, kind, circular) for kind in "FG"]
    families += [ss.k_out_of_n(k, n).with_redundancy("component" if circular else "system")]
    for index, family in enumerate(families):
        claim = ss.prove_preserves(family, "NBU").certificate["claim"]
        (read,) = checker.families_claim(claim).goal.families
        for size in range(1, 7):
            for run in range(1, size + 1):
                built = [ss.consecutive(run, size, kind, circular) for kind in "FG"]
                built += [
                    ss.k_out_of_n(run, size).with_redundancy("component" if circular else "system")
                ]
                assert read.member([run, size]) == list(map(str, built[index].signature()))


@given(st.lists(st.tuples(*[st.integers(-3, 3)] * 3, st.integers(-6, 6)), max_size=6))
def test_constraints_contradict_only_if_no_integers_meet_them(forms):
    met = any(
        all(a * x + b * y + c * z + d >= 0 for a, b, c, d in forms)
        for x, y, z in product(range(-5, 6), repeat=3)
    )
    assert not (met and checker.contradict(frozenset(forms), 3))


def test_an_assumed_sum_may_not_reach_past_the_order(monkeypatch):
    monkeypatch.setattr("symsig.proofs.reductions.family_shapes.Shape.overhangs", lambda *_: [])
    i = sp.Symbol("i")
    careless = ss.prove_family(ss.Family(1, (i, 1, 1), 100), ss.Family(1, (i, n, n), 100))
    assert careless.holds
    with pytest.raises(checker.Rejected, match="an entry may have no position"):
        checker.verify(careless.certificate)
