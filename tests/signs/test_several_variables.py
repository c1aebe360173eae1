"""Claims that need symmetry, the order of their variables, or their assumptions combined."""

import json
from itertools import combinations
from math import prod

import pytest
import sympy as sp
from random_claims import places

import symsig as ss

R = sp.Rational
m, p, w, x, y, z = sp.symbols("m p w x y z")
slow = pytest.mark.slow


def several(n, letter="p"):
    return sp.symbols(f"{letter}1:{n + 1}")


def positive(symbols):
    return dict.fromkeys(symbols, sp.Interval.open(0, sp.oo))


def proved(relation, where=None, assuming=None):
    """The rules of a proof that checks and prints."""
    verdict = ss.prove(relation, where, assuming=assuming)
    assert verdict.holds and ss.check(verdict) and str(verdict) and sp.latex(verdict)
    return {value for path, value in places(verdict.certificate) if path[-1:] == ("rule",)}


def refuted(relation, where=None, assuming=()):
    """A witness, which SymPy confirms."""
    verdict = ss.prove(relation, where, assuming=assuming)
    assert verdict.holds is False and ss.check(verdict)
    assert not relation.xreplace(verdict.witness)
    assert all(condition.xreplace(verdict.witness) for condition in assuming)
    return verdict.witness


@pytest.mark.parametrize("n", [3, 4])
@pytest.mark.parametrize("ranges", [lambda _: None, positive])
def test_the_arithmetic_mean_is_above_the_geometric(n, ranges):
    ps = several(n)
    assert "symmetry" in proved(sum(q**n for q in ps) >= n * prod(ps), ranges(ps))
    refuted(sum(q**n for q in ps) > n * prod(ps), ranges(ps))


@pytest.mark.sampled
@pytest.mark.parametrize("n", [3, 4])
@pytest.mark.parametrize("mean", [None, m, R(7, 10)])
def test_equal_reliabilities_are_best_in_series_and_worst_in_parallel(n, mean):
    ps = several(n)
    assuming = [] if mean is None else [sp.Eq(sum(ps), n * mean)]
    mean = mean or sum(ps) / n
    for gap in (mean**n - prod(ps), (1 - mean) ** n - prod(1 - q for q in ps)):
        proved(gap >= 0, assuming=assuming)
        refuted(gap <= 0, assuming=assuming)


@pytest.mark.parametrize("ranges", [lambda _: None, positive])
def test_equal_rates_give_a_parallel_system_its_least_mean(ranges):
    rates = several(3)
    mean = sum((-1) ** (k + 1) / sum(some) for k in (1, 2, 3) for some in combinations(rates, k))
    proved(R(11, 2) / sum(rates) <= mean, ranges(rates))
    refuted(R(551, 100) / sum(rates) <= mean, ranges(rates))


def test_equal_rates_give_a_parallel_system_its_least_survival():
    ps = several(3)
    proved((1 - prod(ps)) ** 3 >= prod(1 - q**3 for q in ps))


@pytest.mark.parametrize("n", [20, 40])
def test_a_symmetric_multilinear_claim_has_a_small_certificate(n):
    xs = several(n, "x")
    f = sum(xs) - prod(xs)
    assert proved(f < n - 1) == {"corners", "coefficients"}
    assert len(json.dumps(ss.prove(f <= n - 1).certificate["evidence"])) < 60 * n
    refuted(f <= n - R(101, 100))
    refuted(f < n - 1, dict.fromkeys(xs, sp.Interval.Lopen(0, 1)))


@slow
def test_corners_in_two_sets_of_variables_and_on_half_lines():
    xs, ys = several(12, "x"), several(12, "y")
    proved(sum(xs) - prod(xs) + 2 * (sum(ys) - prod(ys)) <= 33)
    proved(prod(xs) + 11 >= sum(xs), dict.fromkeys(xs[:12], sp.Interval(1, sp.oo)))
    refuted(prod(xs) + 100 >= sum(xs), positive(xs))


@pytest.mark.parametrize(("k", "n"), [(2, 4), pytest.param(3, 6, marks=slow)])
@pytest.mark.parametrize("ranges", [lambda _: None, positive])
def test_hazards_of_k_out_of_n_with_unequal_laws(k, n, ranges):
    ps, rs = several(n), several(n, "r")
    a, b = (
        sp.Poly(ss.k_out_of_n(j, n).reliability(dict(enumerate(ps, 1))), *ps) for j in (k + 1, k)
    )
    gaps = [(b * a.diff(q) - a * b.diff(q)).as_expr() for q in ps]
    terms = [r * q * gap for r, q, gap in zip(rs, ps, gaps, strict=True)]
    proved(gaps[0] >= 0)
    proved(sum(terms) >= 0, ranges(rs))
    refuted(sum(terms[1:]) >= terms[0] / 1000, ranges(rs))


def signatures_in_order(n, assumed, claimed):
    """That lifetimes are in one order, for all signatures of order n that are in another."""
    free = several(n - 1, "a"), several(n - 1, "b")
    a, b = ([*entries, 1 - sum(entries)] for entries in free)
    tails = [[sum(s[i:]) for i in range(n)] for s in (a, b)]
    u, v = (a, b) if assumed == "lr" else tails
    gaps = [u[i] * v[j] - u[j] * v[i] for i, j in combinations(range(n), 2)]
    if assumed == "st":
        gaps = [v[i] - u[i] for i in range(1, n)]
    basis = [sp.binomial(n, j) * (1 - p) ** j * p ** (n - j) for j in range(n)]
    f, g = (sp.Poly(sum(map(sp.Mul, s, basis)), p, *free[0], *free[1]) for s in tails)
    if claimed == "lr":
        f, g = f.diff(p), g.diff(p)
    delta = g - f if claimed == "st" else f.diff(p) * g - f * g.diff(p)
    where = dict.fromkeys(free[0] + free[1], sp.Interval(0, 1))
    return delta.as_expr() >= 0, where, [gap >= 0 for gap in (a[-1], b[-1], *gaps)]


@pytest.mark.sampled
@pytest.mark.parametrize("n", [4, pytest.param(8, marks=slow)])
@pytest.mark.parametrize("assumed", range(3))
@pytest.mark.parametrize("claimed", range(3))
def test_ordered_signatures_order_lifetimes_only_as_strongly(n, assumed, claimed):
    orders = ("st", "hr", "lr")
    claim = signatures_in_order(n, orders[assumed], orders[claimed])
    if claimed <= assumed:
        assert "combination" in proved(*claim)
    else:
        assert all(value.q <= 100 for value in refuted(*claim).values())


def test_tuples_are_permuted_together():
    ps, rs = several(3), several(3, "r")
    first, third = (sum(r * q**k for r, q in zip(rs, ps, strict=True)) for k in (1, 3))
    verdict = ss.prove(sum(rs) ** 2 * third >= first**3, positive(rs))
    assert ss.check(verdict) and verdict.holds
    assert "By symmetry in (p1, r1), (p2, r2), (p3, r3) we may assume p1 <= p2" in str(verdict)


def test_a_claim_without_symmetry_is_split_on_the_order_of_its_variables():
    assert "cases" in proved(x**3 + y**3 + z**3 >= x**2 * y + y**2 * z + z**2 * x)
    assert "cases" in proved(x**6 + 2 * y**6 + 3 * z**6 >= 6 * x * y**2 * z**3)
    refuted(x**2 * y + y**2 * z + z**2 * x >= x * y**2 + y * z**2 + z * x**2)


def test_products_of_assumptions_and_multiples_of_equations():
    assert "combination" in proved(x * y <= R(1, 2), assuming=x**2 + y**2 <= 1)
    assert "combination" in proved(x * y < R(1, 2), assuming=x**2 + y**2 < 1)
    assert "combination" in proved(x**2 + y**2 + z**2 >= R(1, 3), assuming=x + y + z >= 1)
    assert "combination" in proved(x * y <= R(1, 2), assuming=sp.Eq(x**2 + y**2, 1))
    refuted(x**2 + y**2 + z**2 > R(1, 3), assuming=[x + y + z >= 1])


def test_a_multiplier_may_be_a_square():
    claim = (3 * p - 1) ** 2 * (x * y - z * w) + (1 - p) * (x - y**2) >= 0
    assert "combination" in proved(claim, assuming=[x * y >= z * w, x >= y**2])


@pytest.mark.slow
def test_sides_that_nearly_touch_on_a_diagonal():
    proved(x**3 + y**3 + z**3 + x * y * z / 10**9 >= x**2 * y + y**2 * z + z**2 * x)


def test_witnesses_meet_equations_with_small_numbers():
    on_circle = refuted(x + y <= R(13, 10), assuming=[sp.Eq(x**2 + y**2, 1)])
    assert set(on_circle.values()) == {R(3, 5), R(4, 5)}
    both = [sp.Eq(x + y + z + w, R(17, 7)), sp.Eq(x * y, z * w)]
    assert all(value.q < 1000 for value in refuted(x + y <= z + w, assuming=both).values())


@slow
def test_a_high_degree_is_no_error():
    claim = 2 * x**400 - x**800 >= 2 * y**625 - y**1250
    verdict = ss.prove(claim, assuming=[y**23 >= x**25, x >= y])
    assert verdict.holds is None or ss.check(verdict)


def test_high_powers_are_factored_as_variables():
    claim = x * (1 - y**75) ** 2 >= x * (1 - x**50) ** 2
    assert "factors" in proved(claim, assuming=x**50 >= y**75)


def test_contradictory_assumptions_are_refused():
    with pytest.raises(ss.SymsigError, match="No point"):
        ss.prove(x >= w, assuming=[x * y > z * w, z * w > p * m, p * m > x * y + R(1, 10**6)])


def test_the_printed_proof_reads_as_in_a_paper():
    said = " ".join(str(ss.prove(x * y <= R(1, 2), assuming=x**2 + y**2 <= 1)).split())
    assert "By symmetry we may assume x <= y." in said
    assert "Delta = 1/2 (1 - x^2 - y^2) + 1/2 (y - x)^2." in said
    xs = several(5, "x")
    assert "we get 4, 3, 2, 1, 0 and 0" in str(ss.prove(sum(xs) - prod(xs) <= 4))
    assert "> 0 for" not in str(ss.prove(p**2 < p))
