"""The audit: its outcomes, that they are computed, and that its page is current."""

import ast
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp

import symsig as ss
from symsig import papers
from symsig.papers import audit, pseudo_signatures
from symsig.papers.report import PAPERS

FAULTS = {
    ("kochar", "Closing remark"): "misprint in our copy",
    ("hollander", "Theorem 1.1"): "misprint in our copy",
    ("hollander", "Definition 1.2(ii)"): "misprint in our copy",
    ("hollander", "After Definition 1.3, the cases"): "misprint",
    ("hollander", "After Definition 1.3"): "loose wording",
    ("cut-sets", "Theorem 1"): "refuted",
    ("cut-sets", "Rules (8), (9) and (12)"): "refuted",
    ("cut-sets", "Example 4.1.1, threshold"): "misprint in our copy",
    ("pseudo-signatures", "Equation (6), and h(C)"): "refuted",
    ("pseudo-signatures", "Result 2"): "refuted",
    ("pseudo-signatures", "Result 4"): "misprint",
    ("pseudo-signatures", "Result 5"): "misprint",
    ("pseudo-signatures", "Section 4, the method"): "refuted",
}
OTHER_READINGS = {
    ("kochar", "Equations (25) and (26)"): ["false on this reading"],
    ("cut-sets", "Lemma 1"): ["false on this reading"],
    ("cut-sets", "Theorem 1"): ["confirmed"],
    ("cut-sets", "Approximation (10)"): ["false on this reading"] * 2,
    ("cut-sets", "Example 4.1.1"): ["false on this reading"],
    ("cut-sets", "Example 4.2.1"): ["confirmed"],
}


@pytest.fixture(scope="module")
def whole():
    return audit()


@pytest.fixture(scope="module")
def found(whole):
    data = json.loads(json.dumps(whole.data))
    return {(x["key"], claim["place"]): claim for x in data["papers"] for claim in x["claims"]}


@pytest.fixture(scope="module")
def details():
    return audit("pseudo-signatures")


def words(result):
    return " ".join(str(result).split())


@pytest.mark.slow
def test_just_the_known_faults_are_reported_each_as_its_kind(found):
    failing = {key: x for key, x in found.items() if not x["outcome"].startswith("confirmed")}
    assert {key: x["label"] for key, x in failing.items()} == FAULTS
    for x in failing.values():
        assert x["outcome"] == "refuted" and x["witness"]
        assert x["correction"]["outcome"].startswith("confirmed")
        assert (x["fault"] == "mathematical error") == (x["label"] == "refuted")
        assert x["scan_may_be_at_fault"] == x["label"].endswith("in our copy")
        assert x["note"], "a fault is explained"


@pytest.mark.slow
def test_an_ambiguous_claim_is_reported_on_each_reading(found):
    ambiguous = {key: x for key, x in found.items() if x["other_readings"]}
    labels = {key: [y["label"] for y in x["other_readings"]] for key, x in ambiguous.items()}
    assert labels == OTHER_READINGS
    assert all(x["reading"] for x in ambiguous.values())
    assert "(1/3, 5/12, 5/12)" in found["cut-sets", "Lemma 1"]["other_readings"][0]["witness"]
    assert "for all c" in found["cut-sets", "Approximation (10)"]["reading"]


@pytest.mark.slow
def test_general_theorems_are_not_confirmed_from_instances(found):
    general = ("Theorem", "Lemma", "Proposition", "Corollary")
    proved = [
        key
        for key, x in found.items()
        if key[1].startswith(general) and x["outcome"] == "confirmed"
    ]
    assert proved == [*(("kochar", f"Theorem {i}") for i in (7, 8, 9)), ("cut-sets", "Lemma 1")]
    assert [key for key, x in found.items() if x["outcome"] == "confirmed on instances"] == [
        ("kochar", "Lemma 1"),
        ("balakrishnan", "Tables 1 and 2"),
        ("cut-sets", "Approximation (10)"),
    ]


@pytest.mark.slow
def test_a_bound_is_in_the_label_and_the_data(found):
    for x in found.values():
        assert (x["outcome"] == "confirmed up to an order") == (x["up_to_order"] is not None)
        assert not x["up_to_order"] or f"order {x['up_to_order']}" in x["label"] and x["instances"]
    assert found["balakrishnan", "Corollary 1"]["label"] == "confirmed up to order 5, 4 systems"


@pytest.mark.slow
def test_the_table_lists_what_is_left_out(whole):
    for paper in whole.data["papers"]:
        assert paper["left_out"] and all(item in words(whole) for item in paper["left_out"])
    assert "Result 5" in sp.latex(whole)


@pytest.mark.slow
def test_the_page_is_current(whole):
    page = (Path(__file__).parents[2] / "docs" / "audit.md").read_text(encoding="utf-8")
    assert str(whole) in page


@pytest.mark.slow
def test_only_legible_tables_are_claimed(whole):
    (paper,) = (x for x in whole.data["papers"] if x["key"] == "balakrishnan")
    tables = {x["place"]: x for x in paper["claims"] if x["place"].startswith("Table")}
    assert list(tables) == ["Tables 1 and 2", "Table 5"]
    assert [x["found"] for x in tables["Tables 1 and 2"]["checks"]] == [
        "Table 1: true in all 2 cases",
        "Table 2: true in all 20 cases",
    ]
    assert "Tables 3 and 4" in paper["not_audited"]


def test_a_place_names_one_claim():
    for paper in PAPERS.values():
        assert len({claim.place for claim in paper.claims}) == len(paper.claims)


def test_outcomes_follow_the_mathematics(monkeypatch):
    monkeypatch.setitem(pseudo_signatures.SYSTEMS, "D", ss.parallel(4))
    monkeypatch.setitem(pseudo_signatures.SYSTEMS, "A", ss.series(3))
    changed = {
        x["place"]: x["outcome"] for x in audit("pseudo-signatures").data["papers"][0]["claims"]
    }
    assert (changed["Result 1"], changed["Result 2"]) == ("refuted", "confirmed")


def test_details_and_formats(details):
    assert "Of 11 claims: 6 confirmed, 2 misprinted and 3 refuted." in words(details)
    assert "Result 5: misprint." in words(details)
    assert "Witness: h_C(p) < h_D(p): false at p = 1/2" in words(details)
    assert "false at x1 = 1, x2 = 0, x3 = 0, x4 = 1" in words(details)
    assert "Also not audited: - the drawings" in words(details)
    assert "Result 5" in sp.latex(details)
    assert pickle.loads(pickle.dumps(details)) == details
    with pytest.raises(ss.SymsigError, match="Did you mean 'kochar'"):
        audit("kocher")


def test_the_data_keeps_the_keys_and_outcomes_of_the_first_release(details):
    (paper,) = details.data["papers"]
    assert all(isinstance(paper[key], str) for key in ("key", "citation", "not_audited"))
    keys = {"place", "statement", "outcome", "instances", "method", "checks", "witness"}
    keys |= {"scan_may_be_at_fault", "note", "correction"}
    for claim in paper["claims"]:
        assert keys <= set(claim) and keys <= set(claim["correction"] or claim)
        assert all({"holds", "found"} <= set(check) for check in claim["checks"])
    assert {claim["outcome"] for claim in paper["claims"]} == {"confirmed", "refuted"}


def test_an_audit_of_the_first_release_opens_and_says_that_it_is_outdated(details):
    path = Path(__file__).parents[1] / "releases" / "0.1.0" / "pickles" / "audit.pickle"
    saved = pickle.loads(path.read_bytes())
    assert "Result 5: refuted." in words(saved) and "Run it again" in words(saved)
    assert "Run it again" not in words(details)
    assert json.loads(json.dumps(saved.data))["papers"][0]["claims"][8]["fault"] is None


def test_papers_use_only_the_public_interface():
    allowed = ("symsig.papers", "symsig.notation", "symsig.errors", "symsig._pickles")
    for path in Path(papers.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("symsig"):
                assert node.module.startswith(allowed), path
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "ss":
                assert node.attr in ss.__all__, path


@pytest.mark.slow
@pytest.mark.slow
def test_importing_symsig_does_not_import_the_papers():
    code = "import sys; from symsig import *; sys.exit('symsig.papers' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
