"""Signs of sums of hypergeometric terms, against their values at small integers."""

import json
import random
from fractions import Fraction
from math import factorial, prod

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from symsig import checker
from symsig.signs.integers.polyhedra import Polyhedron
from symsig.signs.integers.products import Product, at_index, minus, plain, times
from symsig.signs.integers.summation import tail
from symsig.signs.integers.sums import prove_sum
from symsig.signs.polynomials import ring

CONTEXT = ring(2)
n, r = CONTEXT.gens()
REGION = Polyhedron(CONTEXT).assuming(n - 1).between(0, n + 1)
POINTS = [(a, b) for a in range(1, 9) for b in range(a + 2)]


def value(terms, point):
    def at(f):
        return Fraction(str(f(*point)))

    return sum(
        prod(Fraction(factorial(int(at(f)))) ** e for f, e in term.factorials)
        * prod(Fraction(str(base)) ** at(f) for base, f in term.exponentials)
        * prod(at(f) ** e for f, e in term.factors)
        for term in terms
        if all(at(g) >= 0 for g in term.conditions)
    )


def random_term(rng, shape):
    def near(f):
        return f + rng.randint(-1, 1)

    factors = [(n**0 * rng.choice([1, 1, 2, -1]), 1), (near(rng.choice([r, n, n - r])), 1)]
    return Product(
        tuple(map(near, rng.sample([r - 1, n - r, n - 2 * r], rng.randint(0, 1)))),
        tuple((near(f), e) for f, e in shape),
        ((fmpq(rng.choice([2, 2, 2, 1])), near(r)),),
        (*factors[: rng.randint(1, 2)], *[(r + n, -1)] * rng.randint(0, 1)),
    )


def is_checked(terms, relation, proof):
    terms, proof = json.loads(json.dumps([[term.data() for term in terms], proof]))
    index = checker.Poly(2).variable(1)
    size = index.variable(0)
    points = checker.Points(index).assuming(size - 1).between(0, size + 1)
    try:
        checker.check_sum(checker.read_sum(terms, points), relation, points, proof)
    except checker.Rejected:
        return False
    return True


def compare(seed):
    """How many relations were proved."""
    rng, proved = random.Random(seed), 0
    shape = rng.sample([(r, -1), (n - r, -1), (n, 1), (r, 1), (2 * r, 1)], rng.randint(0, 3))
    terms = [random_term(rng, shape) for _ in range(rng.randint(1, 3))]
    values = [value(terms, point) for point in POINTS]
    truth = {">": min(values) > 0, ">=": min(values) >= 0, "=": not any(values)}
    for relation, holds in truth.items():
        if (proof := prove_sum(terms, relation, REGION)) is not None:
            proved += 1
            assert holds and is_checked(terms, relation, proof)
            opposite = times(terms, plain(-(n**0)))
            assert not any(values) or not is_checked(opposite, relation, proof)
            assert all(ok or not is_checked(terms, other, proof) for other, ok in truth.items())
    return proved


@given(st.integers(0, 10**6))
def test_what_is_proved_is_true_and_is_checked(seed):
    compare(seed)


def test_the_comparison_sees_proofs():
    assert sum(map(compare, range(12))) >= 4


@pytest.mark.parametrize(
    "parts",
    [
        {"factors": ((r**3 + n, 1),)},
        {"factors": ((r, 1),), "factorials": ((r, 1),)},
        {"factors": ((r + 2, 1),), "exponentials": ((fmpq(1, 3), r),)},
        {"factors": ((n - 2 * r, 1),), "factorials": ((r, -1), (n - r, -1))},
        {"factors": ((r + 1, -1), (r + 4, -1))},
    ],
)
def test_a_tail_is_the_sum_from_there_on(parts):
    terms = [Product((r, n - r), **parts)]
    found = tail(terms, Polyhedron(CONTEXT).assuming(n - 1))
    for size, start in POINTS:
        assert value(found, (size, start)) == sum(value(terms, (size, j)) for j in range(start, 12))
    assert prove_sum(minus(found, [*at_index(found, r + 1), *terms], CONTEXT), "=", REGION)


def test_a_sum_with_no_closed_form_has_no_tail():
    terms = [Product((r, n - r), factorials=((r, -1), (n - r, -1)))]
    assert tail(terms, Polyhedron(CONTEXT).assuming(n - 1)) is None
