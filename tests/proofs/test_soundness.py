"""A quick, seeded part of ``benchmarks/soundness.py``."""

import random
from collections import Counter

import pytest
from random_claims import STRUCTURED, in_one_variable, in_several_variables, trial

import symsig as ss


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:SymPy settled")
@pytest.mark.parametrize(
    ("make", "count"),
    [
        (in_one_variable, 20),
        (in_several_variables, 20),
        pytest.param(in_one_variable, 300, marks=pytest.mark.slow),
        pytest.param(in_several_variables, 200, marks=pytest.mark.slow),
    ],
)
def test_random_claims_agree_with_z3(make, count):
    ss.limits.boxes = 300
    tally = sum((trial(random.Random(seed), make) for seed in range(count)), Counter())
    assert min(tally["proved"], tally["refuted"]) > count // 10
    assert tally["undecided"] + tally["Z3 gave up"] < count // 10


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:SymPy settled")
@pytest.mark.parametrize("make", STRUCTURED)
def test_random_claims_with_symmetry_or_assumptions_agree_with_z3(make):
    ss.limits.boxes = 300
    tally = sum((trial(random.Random(seed), make) for seed in range(30)), Counter())
    assert min(tally["proved"], tally["refuted"]) >= 3
    assert tally["undecided"] <= 4
