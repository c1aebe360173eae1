"""The audit: its outcomes, that they are computed, and that its page is current."""

import ast
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp
from oracles import R, p

import symsig as ss
from symsig import papers
from symsig.papers import audit, claims, pseudo_signatures, report

REFUTED = {
    ("kochar", "Closing remark"),
    ("hollander", "Theorem 1.1"),
    ("hollander", "Definition 1.2(ii)"),
    ("hollander", "After Definition 1.3"),
    ("cut-sets", "Theorem 1"),
    ("cut-sets", "Rules (8), (9) and (12)"),
    ("cut-sets", "Approximation (10)"),
    ("cut-sets", "Example 4.1.1, threshold"),
    ("pseudo-signatures", "Equation (6), and h(C)"),
    ("pseudo-signatures", "Result 2"),
    ("pseudo-signatures", "Result 4"),
    ("pseudo-signatures", "Result 5"),
    ("pseudo-signatures", "Section 4, the method"),
}


@pytest.fixture(scope="module")
def whole():
    return audit()


@pytest.fixture(scope="module")
def found(whole):
    data = json.loads(json.dumps(whole.data))
    return {(x["key"], claim["place"]): claim for x in data["papers"] for claim in x["claims"]}


def outcome(*checks, instances=None):
    paper = claims.Paper("test", "", "")
    return report.examined(paper.claim("1", "x", instances)(lambda: iter(checks))).outcome


def test_just_the_known_faults_are_refuted(found):
    assert {key for key, x in found.items() if not x["outcome"].startswith("confirmed")} == REFUTED
    for key in REFUTED:
        assert found[key]["outcome"] == "refuted" and found[key]["witness"]
        assert found[key]["correction"]["outcome"].startswith("confirmed")


def test_general_theorems_are_not_confirmed_from_instances(found):
    general = ("Theorem", "Lemma", "Proposition", "Corollary")
    proved = [
        x for (_, at), x in found.items() if at.startswith(general) and x["outcome"] == "confirmed"
    ]
    assert [x["place"][:9] for x in proved] == ["Theorem 9"]
    assert "premises are the closed forms of Theorems 7 and 8" in proved[0]["note"]


def test_single_symbols_are_not_blamed_on_the_authors(found):
    doubted = {place for (_, place), x in found.items() if x["scan_may_be_at_fault"]}
    assert doubted == {"Closing remark", "Theorem 1.1", "Example 4.1.1, threshold"}


def test_outcomes_follow_the_mathematics(monkeypatch):
    monkeypatch.setitem(pseudo_signatures.SYSTEMS, "D", ss.parallel(4))
    monkeypatch.setitem(pseudo_signatures.SYSTEMS, "A", ss.series(3))
    changed = {
        x["place"]: x["outcome"] for x in audit("pseudo-signatures").data["papers"][0]["claims"]
    }
    assert (changed["Result 1"], changed["Result 2"]) == ("refuted", "confirmed")


def test_each_kind_of_check_can_fail():
    good, bad = claims.fact("x", True), claims.fact("x", False)
    assert outcome(good) == "confirmed" and outcome(good, instances="x") == "confirmed on instances"
    assert outcome() == outcome(good, claims.every("x", [])) == "undecided"
    assert outcome(claims.every("x", [(1, None, True)])) == "undecided"
    for failing in (
        bad,
        claims.same("x", (1, p), (1, p**2)),
        claims.same("x", (1, 2), (1, 2, 0)),
        claims.rounds_to("x", R(12346, 10**5), "0.1234"),
        claims.rounds_to("x", sp.exp(-1), "0.3678"),
        claims.rounds_to("x", sp.log(2), "0.6932"),
        claims.proved("x", ss.prove(p < p**2)),
        claims.disproved("x", ss.prove(p > p**2)),
        claims.every("x", [(1, p, p), (2, p, 1)]),
        claims.every("x", [(1, True, True), (2, False, True)]),
    ):
        assert outcome(good, failing) == "refuted"


def test_a_proof_that_the_checker_rejects_confirms_nothing(monkeypatch):
    monkeypatch.setattr(ss, "check", lambda certificate: False)
    assert outcome(claims.proved("x", ss.prove(p > p**2))) == "undecided"


def test_details_and_formats(whole):
    details = audit("pseudo-signatures")
    words = " ".join(str(details).split())
    assert "Witness: h_C(p) < h_D(p): false at p = 1/2" in words
    assert "false at x1 = 1, x2 = 0, x3 = 0, x4 = 1" in words
    assert "Result 5" in sp.latex(details) and "Result 5" in sp.latex(whole)
    assert pickle.loads(pickle.dumps(whole)) == whole
    with pytest.raises(ss.SymsigError, match="Did you mean 'kochar'"):
        audit("kocher")


def test_the_page_is_current(whole):
    page = (Path(__file__).parents[2] / "docs" / "audit.md").read_text(encoding="utf-8")
    assert str(whole) in page


def test_papers_use_only_the_public_interface():
    allowed = ("symsig.papers", "symsig.notation", "symsig.errors", "symsig._pickles")
    for path in Path(papers.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("symsig"):
                assert node.module.startswith(allowed), path
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "ss":
                assert node.attr in ss.__all__, path


def test_importing_symsig_does_not_import_the_papers():
    code = "import sys, symsig; sys.exit('symsig.papers' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
