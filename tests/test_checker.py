"""The checker must reject what is wrong, whatever was altered."""

import ast
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp
from oracles import R, lifetime_order, p, signature_order, vector
from random_claims import altered, places

import symsig as ss
from symsig import checker

D, C = vector("1/4 1/4 1/2 0"), vector("0 2/3 1/3")
SAVED = sorted((Path(__file__).parent / "certificates").glob("*/*.json"))


def test_a_copied_checker_runs_alone_and_prints_the_claim(tmp_path):
    shutil.copy(checker.__file__, tmp_path)
    (tmp_path / "proof.json").write_text(json.dumps(ss.prove_order(D, C, "lr").certificate))
    command = [sys.executable, "-I", "-S", "checker.py", "proof.json"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0
    assert "<=_lr" in done.stdout and "(1/4, 1/4, 1/2, 0)" in done.stdout
    (tmp_path / "proof.json").write_text("[" * 100_000)
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 2 and "Traceback" not in done.stderr


def test_the_checker_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text())))
    modules = [x.module for x in nodes if isinstance(x, ast.ImportFrom)]
    modules += [name.name for x in nodes if isinstance(x, ast.Import) for name in x.names]
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names


@pytest.mark.slow
@pytest.mark.parametrize("of", ["lifetime", "signature"])
def test_evidence_is_never_accepted_for_a_wrong_verdict(of):
    pool = [D, vector("0 2/3 1/3 0"), vector("1/4 7/12 1/6 0"), vector("0 1/2 1/4 1/4")]
    oracle = lifetime_order if of == "lifetime" else signature_order
    cases = [(a, b, order) for a in pool for b in pool for order in ("st", "hr", "rh", "lr")]
    certificates = [ss.prove_order(*case, of).certificate for case in cases]
    for case, own in zip(cases, certificates, strict=True):
        wrong = "refuted" if oracle(*case) else "proved"
        for other in certificates:
            assert not ss.check({**own, "verdict": wrong, "evidence": other["evidence"]})


def test_altered_factors_and_breakpoints_are_rejected():
    certificate = ss.prove(p**2 * (1 - p) * (50 * p**2 - 50 * p + 13) > 0).certificate
    assert ss.check(certificate)
    tried = 0
    for path, value in places(certificate["evidence"]["proofs"], ("evidence", "proofs")):
        if path[-1] == "breakpoints":
            changes = [[], ["1/10"], ["2"], ["0"], [*value, *value]]
        elif path[-1] == "factors":
            changes = [value[1:], value[:-1], [*value, value[0]]]
        elif path[-1] == "proof":
            changes = [None]
        elif type(value) is int:
            changes = [value + 1, -1, 10**9, float(value), str(value)]
        elif isinstance(value, str) and value[-1].isdigit() and "breakpoints" not in path:
            changes = [str(Fraction(value) + 1), str(-Fraction(value)), float(Fraction(value))]
        else:
            continue
        for change in changes:
            tried += 1
            assert not ss.check(altered(certificate, path, change)), (path, change)
    assert tried > 60


@pytest.mark.parametrize(
    ("relation", "path", "value"),
    [
        (p**2 < p, ("claim", "relation"), ">"),
        (p**2 < p, ("claim", "relation"), "="),
        (p**2 < p, ("claim", "variables", 0, "brackets"), "[)"),
        (p**2 < p, ("claim", "variables", 0, "brackets"), "(]"),
        (p**2 < p, ("claim", "variables", 0, "high"), "2"),
        (p**2 < p, ("claim", "variables", 0, "low"), None),
        (p**2 < p, ("claim", "left", "denominator"), "-1"),
        (p**2 < p, ("version",), 3),
        (p**2 < p, ("verdict",), "refuted"),
        ((2 * p - 1) ** 2 >= 0, ("claim", "relation"), ">"),
        ((2 * p**2 - 1) ** 2 > 0, ("claim", "relation"), ">="),
        ((2 * p**2 - 1) ** 2 > 0, ("claim", "variables", 0, "high"), "2/3"),
        ((2 * p**2 - 1) ** 2 > 0, ("evidence", "root", "between"), ["1/4", "1/2"]),
        (p > R(1, 4), ("evidence", "witness"), ["1/2"]),
        (p > R(1, 4), ("evidence", "witness"), ["-1"]),
    ],
)
def test_altered_claims_and_witnesses_are_rejected(relation, path, value):
    certificate = ss.prove(relation).certificate
    assert ss.check(certificate) and not ss.check(altered(certificate, path, value))


def test_a_square_cannot_pass_as_positive_by_splitting_at_its_root():
    certificate = ss.prove((2 * p - 1) ** 2 >= 0).certificate
    leaf = {"rule": "coefficients"}
    split = {"rule": "split", "variable": 0, "breakpoints": ["1/2"], "proofs": [leaf, leaf]}
    certificate["evidence"]["proofs"] = [split]
    assert ss.check(certificate)
    assert not ss.check(altered(certificate, ("claim", "relation"), ">"))


def test_altered_structures_and_signatures_are_rejected():
    certificate = ss.prove_order(
        ss.k_out_of_n(3, 5), ss.k_out_of_n(2, 5), of="structure"
    ).certificate
    assert ss.check(certificate)
    assert not ss.check(altered(certificate, ("claim", "b", "gates", 0, 0), 4))
    assert not ss.check(altered(certificate, ("evidence", "order"), [0] * 5))
    same = ss.prove_order(C, C).certificate
    for entries in (["1", "1", "0"], ["2", "-1", "0"]):
        assert not ss.check({**same, "claim": {**same["claim"], "a": entries, "b": entries}})


def test_what_is_no_distortion_or_would_take_for_ever_is_rejected():
    u = sp.symbols("u1:4")
    certificate = ss.prove_order(C, C, "lr", copula=ss.Copula(sp.prod(u), u)).certificate
    assert ss.check(certificate)
    assert not ss.check(altered(certificate, ("claim", "a", "numerator"), "0"))
    certificate = ss.prove(p >= 0, {p: sp.Interval(R(1, 3), R(2, 3))}).certificate
    certificate["evidence"]["proofs"] = [{"rule": "coefficients"}]
    assert ss.check(certificate)
    assert not ss.check(altered(certificate, ("claim", "left", "numerator"), [["1", 30_000]]))


def test_flags_must_be_true_or_false():
    certificate = ss.prove(p >= 0).certificate
    ends = {"rule": "ends", "variable": 0, "proofs": [{"rule": "coefficients"}] * 2}
    for flags, valid in (([False, False], True), (["x", False], False), ([0, 0], False)):
        assert (
            ss.check(altered(certificate, ("evidence", "proofs"), [{**ends, "strict": flags}]))
            is valid
        )


def test_a_certificate_is_a_copy_and_survives_json():
    verdict = ss.prove(sp.expand((p - R(1, 3)) ** 2) + R(1, 10**5000) > p * R(1, 10**5001) - 1)
    verdict.certificate["evidence"].clear()
    assert ss.check(json.dumps(verdict.certificate))


@pytest.mark.parametrize("file", SAVED, ids=lambda file: f"{file.parent.name}-{file.stem}")
def test_saved_certificates_of_every_released_format_still_check(file):
    assert ss.check(file.read_text(encoding="utf-8"))


IID = "independent and identically distributed components"


def sample(name):
    return json.loads(next(file for file in SAVED if file.stem == name).read_text(encoding="utf-8"))


def printed(certificate):
    """The claim of a certificate that the checker accepts."""
    said = []
    assert checker.verify(certificate, said.append) == certificate["verdict"]
    (text,) = said
    return text


def restated(name, **changes):
    """The printed claim of a saved sample, with some fields changed and no verdict."""
    certificate = sample(name)
    claim = {**certificate["claim"], **changes}
    return printed({**certificate, "claim": claim, "verdict": "undecided"})


@pytest.mark.parametrize(
    ("order", "law", "meaning"),
    [
        ("st", "continuous", "survival function of T_a never exceeds that of T_b"),
        ("hr", "continuous", "survival function of T_b to that of T_a never falls"),
        ("rh", "continuous", "distribution function of T_b to that of T_a never falls"),
        ("lr", "absolutely continuous", "density of T_b to that of T_a never falls"),
        ("ageing-hr", "absolutely continuous", "the hazard rate of T_a to that of T_b never falls"),
        ("ageing-rh", "absolutely continuous", "reversed hazard rate of T_b to that of T_a never"),
        ("mrl", "exponential", "mean residual life of T_a never exceeds that of T_b"),
        ("sp", "continuous", "P(T_a < T_b) >= 1/2 when T_a and T_b are independent"),
    ],
)
def test_a_lifetime_claim_states_its_hypotheses_and_its_order(order, law, meaning):
    text = printed(ss.prove_order(D, C, order).certificate)
    assert f"T_a <=_{order} T_b for every {law} component law, the same in both systems" in text
    assert f"system a has {IID} and signature (1/4, 1/4, 1/2, 0)" in text
    assert f"system b has {IID} and signature (0, 2/3, 1/3)" in text
    assert meaning in text and "not checked" not in text


def test_a_distortion_function_is_a_stated_premise_and_claims_no_independence():
    text = printed(sample("copula"))
    assert "independent" not in text and "taken to be one" not in text
    for letter in "ab":
        assert f"system {letter} has survival function h_{letter}(p) = (" in text
        assert f"assumed, and not checked, that h_{letter} is a distortion function" in text
    mixed = restated("copula", a=["1"])
    assert f"system a has {IID}" in mixed and mixed.count("not checked") == 1


def test_the_premise_on_a_distortion_covers_every_value_of_a_parameter():
    # 3p - 2p^2 passes 1 on its way from 0 to 1. The parameter has taken the name p.
    humped = {"numerator": [["3", 1, 0], ["-2", 2, 0]], "denominator": "1"}
    variables = [{"name": "p", "low": "0", "high": "2", "brackets": "[)"}]
    text = restated("copula", a=humped, b=humped, variables=variables)
    assert "h_a(p_) = - 2*p_^2 + 3*p_ when each component has survival function p_" in text
    assert "for all p in [0, 2)." in text
    assert "for all these values of the parameters: that it is non-decreasing" in text


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("IFR", "continuous and IFR, then the system's lifetime is IFR"),
        ("DFR", "continuous and DFR, then the system's lifetime is DFR"),
        ("hr", "continuous component laws are in the hazard rate order"),
        ("rh", "continuous component laws are in the reversed hazard rate order"),
    ],
)
def test_a_preservation_claim_states_its_hypotheses(name, meaning):
    text = printed(ss.prove_preserves(D, name).certificate)
    assert f"{IID} and signature (1/4, 1/4, 1/2, 0) preserves {name}" in text and meaning in text


def test_claims_with_parameters_cover_only_valid_signatures():
    scope = "for all beta in [0, 11/30] such that no entry of a signature is negative"
    claim = sample("parameter")["claim"]
    assert scope in printed(sample("parameter"))
    assert scope in restated("signature", variables=claim["variables"], a=claim["a"], b=claim["b"])
    assert scope in restated("preserves", variables=claim["variables"], system=claim["b"])


def test_a_signature_claim_says_how_lengths_are_matched_and_what_precedence_is():
    assert "extended by adding irrelevant components" in printed(sample("signature"))
    text = restated("signature", order="sp", a=["1", "0"], b=["0", "1"])
    assert "extended" not in text
    assert "as likely to be below an independent draw from the second as above it" in text


def test_a_family_claim_is_conditional_on_sums_that_a_proof_does_not_check():
    certificate = sample("family")
    powers = certificate["claim"]["a"]["exponentials"]
    doubled = altered(certificate, ("claim", "a", "exponentials"), [*powers, ["2", "1"]])
    for text in (printed(certificate), printed(doubled)):
        assert "for all integers k, n such that k - 1 >= 0 and - k + n >= 0." in text
        assert "conditional on both closed forms summing to 1" in text
    renamed = restated("family", variables=["a", "b", "r"], constraints=[])
    assert renamed.startswith("a_ <=_lr b_ as signatures of order 2*b for all integers a, b.")


def test_a_table_claim_is_about_its_numbers_only():
    text = printed(sample("table"))
    assert "(0 to 2 of type A, 0 to 1 of type B), the last changing fastest" in text
    assert "not checked that these tables are survival signatures" in text


def test_a_structure_claim_tells_systems_from_components_of_the_same_name():
    text = printed(ss.prove_order("a & b", "a | b", of="structure").certificate)
    assert "system b works in every state of the components (a, b) in which system a works" in text
    assert "system a has the structure function [a & b], and system b has [a | b]" in text


def test_a_relation_states_its_ranges_and_assumptions():
    assert printed(sample("assumption")) == (
        "p*r >= q*r, for all p in (0, 1), q in (0, 1), r in (0, 1) such that p - q >= 0"
    )
    one = {"numerator": "1", "denominator": "1"}
    never = [{"polynomial": "-1", "relation": ">"}]
    text = restated("relation", variables=[], assuming=never, left=one, right=one)
    assert text == "1 < 1, provided that - 1 > 0"
