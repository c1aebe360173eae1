"""Failure orders and the stepwise choice, against counting and the published sums."""

import pickle
from itertools import combinations, permutations, product
from math import comb, prod

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, h_of, p, signatures
from sympy.stats import Exponential, Gamma, LogNormal, Pareto, Uniform, Weibull

import symsig as ss

t = sp.Symbol("t", positive=True)
CYCLE = [
    [0.2, 0.2, 0.2, 0, 0.2, 0.2],
    [0.2, 0.1, 0.2, 0.2, 0.2, 0.1],
    [0.3, 0.1, 0.1, 0.1, 0.2, 0.2],
]
A, B = (R(1, 3), R(2, 3), 0), (0, R(1, 2), R(1, 4), R(1, 4))


def sum_1_3(a, b):
    n, m = len(a), len(b)
    return sum(
        a[i - 1] * b[j - 1] * R(comb(n, s) * comb(m, j) * j, comb(n + m, s + j) * (s + j))
        for i, j in product(range(1, n + 1), range(1, m + 1))
        for s in range(i, n + 1)
    )


def sum_2_5(a, b, c):
    n, m, q = len(a), len(b), len(c)
    return sum(
        a[i - 1] * b[j - 1] * c[k - 1]
        * R(comb(n, s) * comb(m, j) * j, comb(n + m, j + s) * (s + j))
        * R(comb(m + n, u) * comb(q, k) * k, comb(m + n + q, k + u) * (k + u))
        for i, j, k in product(range(1, n + 1), range(1, m + 1), range(1, q + 1))
        for s in range(i, n + 1)
        for u in range(j + s, n + m + 1)
    )  # fmt: skip


def order_chances(systems):
    """The probability of each order of system failures, over all interleavings of components."""
    orders = set(permutations([k for k, s in enumerate(systems) for _ in s]))
    found = dict.fromkeys(permutations(range(len(systems))), R(0))
    for fatal in product(*([j for j, x in enumerate(s) if x] for s in systems)):
        weight = prod(s[j] for s, j in zip(systems, fatal, strict=True)) / len(orders)
        for order in orders:
            ends = [[at for at, x in enumerate(order) if x == k][j] for k, j in enumerate(fatal)]
            found[tuple(sorted(range(len(systems)), key=ends.__getitem__))] += weight
    return found


def last_by_integral(systems):
    curves = [h_of(s) for s in systems]
    return [
        (h.diff(p) * prod(1 - g for j, g in enumerate(curves) if j != i)).integrate().eval(1)
        for i, h in enumerate(curves)
    ]


@given(signatures(7), signatures(7))
def test_precedence_is_sum_1_3(a, b):
    chance = sum_1_3(a, b)
    assert ss.precedence(a, b) == chance == 1 - ss.precedence(b, a)
    assert ss.prove_order(a, b, "sp").holds == (2 * chance >= 1)


@settings(max_examples=30)
@given(signatures(4), signatures(4), signatures(4))
def test_three_systems_are_sum_2_5(a, b, c):
    assert ss.failure_order_probability([a, b, c]) == sum_2_5(a, b, c)
    assert ss.last_to_fail([a, b, c])[2] == sum_2_5(a, b, c) + sum_2_5(b, a, c)


@settings(max_examples=25)
@given(st.lists(signatures(3), min_size=1, max_size=5).filter(lambda x: sum(map(len, x)) <= 7))
def test_any_number_of_systems_against_interleavings(systems):
    chances = order_chances(systems)
    assert ss.failure_order_probability(systems) == chances[tuple(range(len(systems)))]
    assert ss.last_to_fail(systems) == tuple(
        sum(x for order, x in chances.items() if order[-1] == k) for k in range(len(systems))
    )


def test_parameters_and_irrational_entries():
    a, b = sp.symbols("a b", positive=True)
    root = sp.sqrt(2) / 2
    x, y, z = (a, 0, 1 - a), (a / (a + b), b / (a + b)), (root, 1 - root)
    assert sp.cancel(ss.precedence(x, y) - sum_1_3(x, y)) == 0
    assert sp.cancel(ss.failure_order_probability([x, y, z]) - sum_2_5(x, y, z)) == 0
    assert sp.cancel(ss.last_to_fail([x, y, z])[0] - sum_2_5(y, z, x) - sum_2_5(z, y, x)) == 0


def test_precedence_compares_independent_copies():
    a, b = ss.System("x & y"), ss.System("x | y")
    assert ss.precedence(a, b) == ss.precedence(a, "u | v") == R(5, 6)
    assert ss.shared_precedence(a, b) != ss.precedence(a, b)


def by_quadrature(first, second, points):
    """-∫ h_A'(S_1) S_1' h_B(S_2), from survival functions written out in mpmath."""
    slope, h = (sp.lambdify(p, f.as_expr(), "mpmath") for f in (h_of(A).diff(p), h_of(B)))
    with mpmath.workdps(25):
        return mpmath.quad(
            lambda x: -slope(first(x)) * mpmath.diff(first, x) * h(second(x)), points
        )


def decay(x):
    return mpmath.exp(-x)


def ramp(low, high):
    return lambda x: min(1, max(0, (high - x) / (high - low)))


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("laws", "first", "second", "points", "closed"),
    [
        (
            (Exponential("X", 1), Exponential("Y", 3)),
            decay,
            lambda x: decay(3 * x),
            [0, 1, 40],
            True,
        ),
        (
            (Weibull("X", 1, 2), Weibull("Y", 2, 2)),
            lambda x: decay(x**2),
            lambda x: decay(x**2 / 4),
            [0, 1, 9],
            True,
        ),
        ((Uniform("X", 0, 2), Uniform("Y", 1, 3)), ramp(0, 2), ramp(1, 3), [0, 1, 2], True),
        ((Uniform("X", 1, 4), Uniform("Y", 0, 2)), ramp(1, 4), ramp(0, 2), [1, 2], True),
        ((Exponential("X", 1), Uniform("Y", 1, 3)), decay, ramp(1, 3), [0, 1, 3], True),
        ((Gamma("X", 2, 1), sp.exp(-t)), lambda x: (1 + x) * decay(x), decay, [0, 2, 40], True),
        (
            (Pareto("X", 1, 2), Pareto("Y", 1, 3)),
            lambda x: x**-2,
            lambda x: x**-3,
            [1, 9, mpmath.inf],
            True,
        ),
        (
            (Pareto("X", 1, 2), Pareto("Y", 2, 3)),
            lambda x: x**-2,
            lambda x: min(1, 8 / x**3),
            [1, 2, 9, mpmath.inf],
            False,
        ),
        (
            (Weibull("X", 1, 2), Weibull("Y", 1, 3)),
            lambda x: decay(x**2),
            lambda x: decay(x**3),
            [0, 1, 5],
            False,
        ),
        (
            (Uniform("X", 1, 2), Weibull("Y", 1, 2)),
            ramp(1, 2),
            lambda x: decay(x**2),
            [1, 2],
            False,
        ),
    ],
)
def test_a_law_for_each_system(laws, first, second, points, closed):
    value = ss.precedence(A, B, laws)
    assert value.has(sp.Integral) != closed
    assert abs(value.evalf() / by_quadrature(first, second, points) - 1) < 1e-13


def test_symbolic_laws():
    a, b, k = sp.symbols("a b k", positive=True)
    survival = sp.Function("Fbar")(t)
    rates = ss.precedence(ss.series(2), ss.series(3), [Exponential("X", a), Exponential("Y", b)])
    assert sp.cancel(rates - 2 * a / (2 * a + 3 * b)) == 0
    assert ss.precedence(A, B, [survival, survival]) == sum_1_3(A, B)
    assert ss.precedence(A, [1], [survival, survival**3]) == sum_1_3(A, (1, 0, 0))
    integral = ss.precedence([1], [1], [Weibull("X", 1, k), Exponential("Y", 1)])
    assert abs(pickle.loads(pickle.dumps(integral)).subs(k, 1).evalf() - 0.5) < 1e-14


def test_a_law_for_each_component():
    laws = {"a": sp.exp(-t), "b": sp.exp(-2 * t)}
    assert ss.precedence("a & b", [1], [laws, sp.exp(-4 * t)]) == R(3, 7)
    assert ss.precedence("a | b", [1], [laws, sp.exp(-4 * t)]) == R(1, 5) + R(1, 3) - R(3, 7)


def test_laws_that_do_not_overlap():
    laws = [Uniform("X", 0, 1), Pareto("Y", 1, 2)]
    assert (ss.precedence(A, B, laws), ss.precedence(A, B, laws[::-1])) == (1, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("means", "spreads"), [((30, 30.001), (0.001, 0.002)), ((-9, -24), (1, 1))]
)
def test_far_narrow_and_unlikely_laws(means, spreads):
    laws = [LogNormal(name, *x) for name, *x in zip("XY", means, spreads, strict=True)]
    gap, variance = R(str(means[0])) - R(str(means[1])), sum(R(str(x)) ** 2 for x in spreads)
    expected = sp.erfc(gap / sp.sqrt(2 * variance)) / 2
    assert abs(ss.precedence([1], [1], laws).evalf(20) / expected.evalf(30) - 1) < 1e-18


@settings(max_examples=40)
@given(st.lists(st.one_of(signatures(4), st.sampled_from(CYCLE)), min_size=2, max_size=4))
def test_select_follows_its_definition(given_systems):
    systems = [tuple(ss.Signature(s)) for s in given_systems]
    everyone = range(len(systems))
    for size in range(2, len(systems) + 1):
        unbeaten = set(everyone)
        for group in combinations(everyone, size):
            chances = last_by_integral([systems[i] for i in group])
            unbeaten -= {i for i, x in zip(group, chances, strict=True) if x < max(chances)}
        if len({h_of(systems[i]) for i in unbeaten}) == 1:
            break
    choice = ss.select(systems)
    assert (choice.best, choice.level) == (tuple(sorted(unbeaten)), size)
    assert choice.precedence == tuple(tuple(sum_1_3(a, b) for b in systems) for a in systems)
    assert str(choice).startswith("Choose")


def test_select_reports_cycles_and_reasons():
    named = [ss.Signature(s, name=name) for s, name in zip(CYCLE, "XYZ", strict=True)]
    choice = ss.select(named)
    assert (choice.cycles, choice.ties) == (((0, 1, 2),), ())
    words = " ".join(str(choice).split())
    assert "T_X <_sp T_Y <_sp T_Z <_sp T_X" in words and "Choose system Z." in words
    assert "133883/386750" in words and "In a pair with X, however" in words
    assert pickle.loads(pickle.dumps(choice)) == choice and "tabular" in sp.latex(choice)
    with pytest.raises(AttributeError):
        choice.best = (0,)
    between = ss.select([*CYCLE, ss.series(2)])
    assert (between.best, between.level) == ((2,), 3)


def test_select_reports_ties():
    same_law = ss.select([ss.k_out_of_n(2, 3), ss.series(2), [0, 0.5, 0.5, 0]])
    assert (same_law.best, same_law.level, same_law.ties) == ((0, 2), 2, ((0, 2),))
    parted = ss.select([ss.bridge(), ss.series(2), [1]])
    assert (parted.best, parted.level, parted.ties) == ((2,), 3, ((0, 2),))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.select([A]), "at least 2 systems"),
        (lambda: ss.last_to_fail([]), "at least one system"),
        (lambda: ss.last_to_fail(ss.bridge()), "list of systems"),
        (lambda: ss.failure_order_probability({A, B}), "not a set"),
        (lambda: ss.select([A, [0.5, 0.4]]), r"System 2 \(index 1\).*sum to 9/10"),
        (lambda: ss.select([A, [p, 1 - p]]), "System 2.*one entry is p"),
        (lambda: ss.precedence(A, B, [sp.exp(-t)]), "two laws"),
        (lambda: ss.precedence(A, B, sp.exp(-t)), "pair of laws"),
        (lambda: ss.precedence(A, B, [sp.exp(-t), "exp(-t)"]), "System 2.*not a lifetime law"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()
