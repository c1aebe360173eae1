"""Each kind of claim that the field publishes is one call, with a certificate that checks."""

import json
import pickle

import pytest
import sympy as sp
from published_claims import PART_A, PART_B

import symsig as ss

SLOW = ("A6 k=3 n=6", "A17 hr n=8", "A17 lr n=8", "B5 Clayton")
CLAIMS = PART_A | PART_B
ROWS = [pytest.param(row, marks=[pytest.mark.slow] * (row in SLOW)) for row in CLAIMS]


@pytest.mark.sampled
@pytest.mark.parametrize("row", ROWS)
def test_a_published_claim(row):
    expected, claim = CLAIMS[row]
    verdict = claim()
    assert verdict.holds is expected and (verdict.witness is None) == expected
    certificate = verdict.certificate
    assert ss.check(json.dumps(certificate))
    assert not ss.check({**certificate, "verdict": "refuted" if expected else "proved"})
    assert str(verdict).startswith("Proved." if expected else "Refuted.")
    assert ("proposition" if expected else "counterexample") in sp.latex(verdict)
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict)
