"""The exact linear programmes, beside Z3."""

import random

import z3
from flint import fmpq

from symsig.signs.simplex import Simplex


def test_weights_are_found_just_when_there_are_any():
    found = 0
    for seed in range(100):
        rng = random.Random(seed)
        rows = range(rng.randint(1, 5))
        target, *columns = (
            {i: fmpq(rng.choice([0, 0, 1, 1, -1, 2, -3])) for i in rows} for _ in range(7)
        )
        weights = Simplex(10**6).weights(columns, target)
        unknowns, solver = z3.RealVector("w", len(columns)), z3.SimpleSolver()
        solver.add([w >= 0 for w in unknowns])
        for i in rows:
            terms = [int(c[i]) * w for c, w in zip(columns, unknowns, strict=True)]
            solver.add(z3.Sum(terms) == int(target[i]))
        assert (weights is not None) == (solver.check() == z3.sat)
        if weights is not None:
            found += 1
            assert all(w > 0 for w in weights.values())
            assert all(
                sum(w * columns[j][i] for j, w in weights.items()) == target[i] for i in rows
            )
    assert 20 < found < 80


def test_a_solver_with_no_work_left_gives_up():
    problem = [{0: fmpq(2)}], {0: fmpq(1)}
    assert Simplex(100).weights(*problem) == {0: fmpq(1, 2)}
    assert Simplex(0).weights(*problem) is None
