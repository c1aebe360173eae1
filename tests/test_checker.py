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
        (p**2 < p, ("version",), 2),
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
    certificate = ss.prove_order(C, C, "lr", copula=ss.Copula.fgm(1)).certificate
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
