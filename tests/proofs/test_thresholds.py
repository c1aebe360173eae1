"""solve_order at high degree, where y is eliminated in place of x."""

import pickle
import random

import pytest
import sympy as sp
from flint import fmpq

import symsig as ss
from symsig.proofs.thresholds import to_set
from symsig.signs import meetings
from symsig.signs.polynomials import ring
from symsig.signs.roots import LINE, Range
from symsig.signs.solutions import solve

w = sp.Symbol("w")


def drawn(rng, n):
    counts = [rng.randint(1, 9) for _ in range(n)]
    return ss.Signature([sp.Rational(x, sum(counts)) for x in counts])


def random_polynomial(rng):
    x, y = ring(2).gens()

    def factor(degree):
        terms = (rng.randint(-4, 4) * x**i * y**j for i in range(4) for j in range(degree + 1))
        return sum(terms, rng.randint(0, 9) + y * y * rng.randint(0, 1))

    f = factor(rng.randint(1, 2))
    twists = [f, f, f * factor(1), f * factor(1) ** 2, f.compose(4 * x * (1 - x), y), f * f - y]
    return rng.choice(twists)


@pytest.mark.parametrize("seed", [0, *(pytest.param(i, marks=pytest.mark.slow) for i in (1, 2, 3))])
def test_the_two_eliminations_agree(seed, monkeypatch):
    rng = random.Random(seed)
    for _ in range(25 if seed else 6):
        required = [random_polynomial(rng) for _ in range(rng.choice([1, 1, 2]))]
        side = rng.choice([LINE, Range(fmpq(-1), fmpq(2), True, False)])
        found = []
        for small in (0, 10**6):
            monkeypatch.setattr(meetings, "_SMALL", small)
            found.append(to_set(solve(required, side)))
        assert found[0] == found[1]


@pytest.mark.slow
def test_the_end_at_order_100_parts_proved_from_refuted():
    rng = random.Random(1)
    a, b = ss.mixture([(w, ss.series(100)), (1 - w, drawn(rng, 100))]), drawn(rng, 100)
    region = ss.solve_order(a, b, "st", w)
    assert str(region).startswith("Interval(Threshold(0.") and region.sup == 1
    assert pickle.loads(pickle.dumps(region)) == region and "Threshold" in sp.latex(region)
    end = sp.Rational(str(region.inf.evalf(40)))
    for step, holds in ((-1, False), (1, True)):
        value = end + sp.Rational(step, 10**35)
        assert ss.prove_order([x.subs(w, value) for x in a], b).holds is holds
        assert region.contains(value) == holds


@pytest.mark.slow
def test_a_system_against_its_dual_meets_twice_at_one_value():
    rng = random.Random(4)
    a = ss.mixture([(w, ss.k_out_of_n(45, 60)), (1 - w, drawn(rng, 60))])
    b = ss.Signature(list(a)[::-1])
    region = ss.solve_order(a, b, "st", w)
    for value in (sp.Rational(i, 8) for i in range(9)):
        at = [[x.subs(w, value) for x in s] for s in (a, b)]
        assert ss.prove_order(*at).holds == bool(region.contains(value))
