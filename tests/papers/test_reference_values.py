"""Values for the five papers that were computed from the definitions by independent code."""

from itertools import combinations, permutations
from math import comb

import pytest
import sympy as sp
from oracles import R, p, vector

import symsig as ss

t = sp.Symbol("t", positive=True)
ORDERS = ("st", "hr", "rh", "lr")
cuts = ss.System.from_cuts
A, B, C = cuts([{1}, {2, 3}]), cuts([{1}, {2, 3}, {2, 4}]), cuts([{1, 2}, {2, 3}])
D, E = cuts([{1}, {2, 3, 4}]), cuts([{1, 2}])
CROSSES_D = cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3}])
HI_FI = cuts([{1, 2}, {3}, {4, 5}])
SYSTEM_3 = cuts([{1, 2, 3}, {1, 3, 4}, {6, 7, 9}, {7, 8, 9}, {1, 4, 5, 6, 9}, {3, 4, 5, 6, 7}])


def h(system):
    return system.reliability(p)


def holding(a, b, of="lifetime"):
    return " ".join(order for order in ORDERS if ss.prove_order(a, b, order, of))


def near(value, printed):
    return abs(value - R(printed)) <= R(1, 2 * 10 ** len(printed.split(".")[1]))


# Roychowdhury (2012), pseudo-signatures.


def test_five_systems():
    rows = [
        (A, "1/3 2/3 0", 2 * p**2 - p**3),
        (B, "1/4 7/12 1/6 0", p**2 + p**3 - p**4),
        (C, "0 2/3 1/3", p + p**2 - p**3),
        (D, "1/4 1/4 1/2 0", 3 * p**2 - 3 * p**3 + p**4),
        (E, "0 1", 2 * p - p**2),
    ]
    for system, signature, polynomial in rows:
        assert (system.signature(), h(system)) == (vector(signature), polynomial)
    assert A.signature().extend(4) == vector("1/4 5/12 1/3 0")
    assert C.signature().extend(4) == vector("0 1/3 5/12 1/4")


@pytest.mark.parametrize(
    ("low", "high", "gap", "orders"),
    [
        (B, A, p**2 * (1 - p) ** 2, "st hr"),
        (A, D, p**2 * (1 - p) ** 2, "st hr"),
        (D, C, p * (1 - p) * (p**2 - p + 1), "st hr rh lr"),
        (C, E, p * (1 - p) ** 2, "st hr rh lr"),
    ],
)
def test_the_chain(low, high, gap, orders):
    assert h(high) - h(low) == sp.expand(gap) and ss.prove(h(low) < h(high))
    assert holding(low, high) == orders


def test_results_that_are_wrong_as_printed():
    assert ss.prove(h(C) < h(D)).holds is False
    assert (D.reliability({1: 1, 2: 0, 3: 0, 4: 1}), C.reliability({1: 1, 2: 0, 3: 0})) == (1, 0)
    assert h(C) != sp.expand((2 * p - p**2) ** 2) and h(B) != sp.expand(p * (2 * p - p**2) ** 2)
    assert A.signature().pseudo(4) == vector("0 1/3 2/3 0")
    result = ss.rank_by_pseudo_signature([A, D])
    assert (result.best, result.exact_ranking, result.right_for) == (
        (0,),
        ((1,), (0,)),
        sp.EmptySet,
    )
    assert ss.rank_by_pseudo_signature([E, C, A, B]).ranking == ((0,), (1,), (2,), (3,))


def test_how_often_padding_is_wrong():
    found = list(dict.fromkeys(x.signature() for n in (1, 2, 3, 4) for x in ss.coherent_systems(n)))
    result = ss.rank_by_pseudo_signature(found)
    pairs = [(found[i], found[j]) for i, j in result.preferences if len(found[i]) < len(found[j])]
    wrong = [(a, b) for a, b in pairs if not ss.prove_order(b, a)]
    worse = [(a, b) for a, b in wrong if ss.prove_order(a, b)]
    assert (len(pairs), len(pairs) - len(wrong), len(wrong), len(worse)) == (108, 69, 39, 23)
    # One of the 69 is a tie, which a ranking reports as a disagreement with a strict preference.
    flagged = {(found[i], found[j]) for i, j in result.disagreements}
    assert flagged.intersection(pairs) - set(wrong) == {(vector("0 1 0"), vector("0 1/2 1/2 0"))}


# Kochar, Mukerjee and Samaniego (1999).


def test_systems_with_one_signature():
    for system in (
        cuts([{1, 2}, {2, 4}, {3, 4}]),
        cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3, 4}]),
        ss.consecutive(2, 4, "G"),
    ):
        assert system.signature() == vector("0 1/2 1/2 0")


def test_figures_5_and_6():
    assert holding(vector("0 1/2 1/4 1/4"), vector("0 1/6 7/12 1/4")) == "st rh"
    assert holding(vector("1/4 7/12 1/6 0"), vector("1/4 1/4 1/2 0")) == "st hr"


def test_psi():
    u = sp.Symbol("u")
    assert A.signature().psi(u) == (4 * u + 1) / (2 * u + 1)
    assert sp.cancel(A.signature().psi(u) - (p * h(A).diff(p) / h(A)).subs(p, 1 / (1 + u))) == 0


@pytest.mark.parametrize(
    ("k", "n", "by_system", "by_component"),
    [
        (2, 3, "0 0 0 3/5 2/5 0", "0 0 0 1/5 4/5 0"),
        (3, 4, "0 0 0 18/35 12/35 1/7 0 0", "0 0 0 3/35 12/35 4/7 0 0"),
    ],
)
def test_redundancy(k, n, by_system, by_component):
    from symsig.papers import kochar

    first, second = (ss.k_out_of_n(k, n).with_redundancy(x) for x in ("system", "component"))
    at = {kochar.k: k, kochar.n: n}
    assert first.signature() == kochar.BY_SYSTEM.subs(at) == vector(by_system)
    assert second.signature() == kochar.BY_COMPONENT.subs(at) == vector(by_component)
    assert ss.prove_order(first, second, "lr").signatures_suffice
    assert holding(second.dual(), first.dual()) == "st hr rh lr"
    assert holding(first.dual(), second.dual()) == ""


@pytest.mark.parametrize(
    ("of", "counts"),
    [
        ("signature", {"st": 180, "hr": 173, "lr": 167}),
        ("lifetime", {"st": 180, "hr": 174, "rh": 174, "lr": 168}),
    ],
)
def test_comparable_pairs_of_order_4(of, counts):
    pairs = list(combinations(ss.coherent_systems(4), 2))
    assert len(pairs) == 190
    for order, count in counts.items():
        ordered = [
            ss.prove_order(a, b, order, of) or ss.prove_order(b, a, order, of) for a, b in pairs
        ]
        assert sum(map(bool, ordered)) == count


def test_ordered_signatures_are_not_necessary():
    for order in ("hr", "lr"):
        verdict = ss.prove_order(vector("1/4 1/4 1/2 0"), vector("0 1/2 1/4 1/4"), order)
        assert (verdict.holds, verdict.signatures_suffice) == (True, False)
    verdict = ss.prove_order(vector("0 1/10 1/5 7/10 0"), vector("0 0 2/5 2/5 1/5"))
    assert (verdict.holds, verdict.signatures_suffice) == (True, False)
    for n in (2, 3, 4):
        verdicts = (ss.prove_order(a, b) for a, b in permutations(ss.coherent_systems(n), 2))
        assert all(v.signatures_suffice for v in verdicts if v.holds)


def test_fifteen_systems_of_order_4_keep_ifr():
    assert sum(ss.prove_preserves(x, "IFR").holds for x in ss.coherent_systems(4)) == 15


# Hollander, McAssey and Samaniego.

EXAMPLES = {
    "2.1": ".2 .2 .2 0 .2 .2, .2 .1 .2 .2 .2 .1, .3 .1 .1 .1 .2 .2",
    "3.1": ".2 0 0 .8 0 0, 0 0 .7 0 0 .3, 0 .3 0 0 .7 0",
    "3.2": ".3 .3 .1 0 0 .3, .1 .2 .3 0 .3 .1, .1 .2 .2 .2 .2 .1",
}


def example(name):
    return [vector(row) for row in EXAMPLES[name].split(",")]


def test_example_1_1():
    assert ss.precedence(D, CROSSES_D) == R(109, 210)
    assert h(CROSSES_D) - h(D) == sp.expand(p**2 * (1 - p) * (2 * p - 1))
    assert ss.prove_order(D, CROSSES_D).crossings == (R(1, 2),)


@pytest.mark.parametrize(
    ("name", "pairs", "last", "level"),
    [
        ("2.1", "413/825 7701/15400 2873/5775", "716622/2127125 1348293/4254250 133883/386750", 3),
        (
            "3.1",
            "5213/9240 7079/13200 373/600",
            "15466827/68068000 23973903/68068000 408961/972400",
            2,
        ),
        (
            "3.2",
            "10663/18480 1321/2640 10691/18480",
            "40200539/136136000 9632219/27227200 23887183/68068000",
            2,
        ),
    ],
)
def test_three_systems(name, pairs, last, level):
    a, b, c = systems = example(name)
    assert (ss.precedence(a, b), ss.precedence(b, c), ss.precedence(a, c)) == vector(pairs)
    assert ss.last_to_fail(systems) == vector(last)
    assert (ss.select(systems).best, ss.select(systems).level) == ((2,), level)


def test_example_2_1_is_a_cycle():
    assert ss.failure_order_probability(example("2.1")) == R(2344231, 12762750)
    assert ss.select(example("2.1")).cycles == ((0, 1, 2),)


# Balakrishnan and Volterman (2014).

TABLE_5 = """
3: 1 2 0 | 15: 7 8 0, 3 12 0 | 210: 115 95 0, 64 146 0, 31 179 0
2: 1 1 0 0 | 14: 9 5 0 0, 5 9 0 0 | 770: 553 217 0 0, 379 391 0 0, 223 547 0 0
4: 1 3 0 0 | 14: 5 9 0 0, 2 12 0 0 | 1540: 658 882 0 0, 334 1206 0 0, 163 1377 0 0
12: 3 7 2 0 | 420: 155 231 34 0, 55 259 106 0 | 9240: 4123 4641 476 0, 1984 5964 1292 0, 823 5565 2852 0
4: 1 1 2 0 | 140: 55 39 46 0, 15 31 94 0 | 3080: 1505 843 732 0, 620 888 1572 0, 185 579 2316 0
6: 0 5 1 0 | 21: 0 19 2 0, 0 16 5 0 | 924: 0 859 65 0, 0 790 134 0, 0 661 263 0
3: 0 2 1 0 | 105: 0 82 23 0, 0 58 47 0 | 1155: 0 958 197 0, 0 790 365 0, 0 562 593 0
2: 0 1 1 0 | 35: 0 22 13 0, 0 13 22 0 | 140: 0 97 43 0, 0 70 70 0, 0 43 97 0
"""  # noqa: E501


@pytest.mark.parametrize("line", TABLE_5.strip().splitlines())
def test_table_5(line):
    cells = [
        [[x / R(below) for x in vector(row)] for row in rows.split(",")]
        for below, rows in (cell.split(":") for cell in line.split("|"))
    ]
    s = ss.Signature(cells[0][0])
    assert [[s.ordered(i, n) for i in range(1, n + 1)] for n in (2, 3)] == cells[1:]


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ((1, 1, 0), "4/5 1/5 0"),
        ((1, 0, 1), "19/20 0 1/20"),
        ((2, 1, 0), "11/12 1/12 0"),
        ((1, 1, 1), "131/168 32/168 5/168"),
        ((1, 0, 0, 1), "69/70 0 0 1/70"),
    ],
)
def test_tables_1_to_4(counts, expected):
    assert ss.conditional_ordered(counts, 1) == vector(expected)


def test_equation_8_past_the_sizes_in_the_paper():
    m, n, i = 20, 30, 11
    ways = [comb(i + j - 2, j - 1) * comb(m + n - i - j, m - j) for j in range(1, m + 1)]
    assert ss.Signature([R(1, m)] * m).ordered(i, n) == [R(x, comb(m + n - 1, n)) for x in ways]


# Roychowdhury, most likely minimal cut sets.


def exponential(rate):
    return sp.exp(-rate * t)


def test_three_systems_by_cuts():
    assert ss.bridge().signature() == vector("0 1/5 3/5 1/5 0")
    assert HI_FI.signature() == vector("1/5 2/5 2/5 0 0")
    assert SYSTEM_3.signature() == vector("0 0 1/21 8/63 5/21 19/63 29/126 1/18 0")
    result = ss.rank_by_cuts([ss.bridge(), HI_FI, SYSTEM_3])
    assert result.scores == (2, 1, 3) and result.ranking == result.exact_ranking == (
        (2,),
        (0,),
        (1,),
    )
    assert ss.prove_order(HI_FI, ss.bridge()) and ss.prove_order(ss.bridge(), SYSTEM_3)


def test_exact_reliabilities_at_time_1():
    pair = [ss.bridge(), HI_FI]
    first = ss.rank_by_cuts(pair, [exponential(0.5), exponential(0.16)], 1).reliabilities
    rates = (0.5, 0.3, 0.4, 0.1, 0.3), (0.2, 0.4, 0.5, 0.2, 0.2)
    laws = [{i: exponential(rate) for i, rate in enumerate(own, 1)} for own in rates]
    second = ss.rank_by_cuts(pair, laws, 1).reliabilities
    for value, printed in zip(
        first + second, ("0.6695", "0.8153", "0.84968", "0.55155"), strict=True
    ):
        assert near(value, printed)


def test_theorem_1_holds_only_near_1():
    result = ss.rank_by_cuts([D, CROSSES_D])
    assert (result.scores, result.right_for) == ((1, 2), sp.Interval.open(R(1, 2), 1))
    assert ss.prove(h(D) > h(CROSSES_D), {p: sp.Interval.open(0, R(1, 2))})


def test_threshold_of_example_4_1_1():
    bound = -sp.log(1 - (1 - sp.exp(-R(1, 2))) ** 2)
    assert near(bound, "0.16820")
    for rate, best in ((0.16820, (1,)), (bound, (0, 1)), (0.16821, (0,))):
        laws = [exponential(0.5), exponential(rate)]
        assert ss.rank_by_cuts([ss.bridge(), HI_FI], laws, 1).best == best
