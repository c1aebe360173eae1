"""The two published shortcuts, and the exact comparison beside them."""

import pickle
from itertools import permutations
from math import prod

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, h_of, p, signatures, systems
from sympy.stats import Exponential, Gamma, LogNormal, Uniform, Weibull

import symsig as ss

t = sp.Symbol("t", positive=True)
CROSSING = [ss.System("a & (b | c | d)", name="P"), ss.Signature([0, "2/3", "1/3", 0], name="Q")]
chances = st.sampled_from([R(0), R(1, 4), R(1, 2), R(1, 2), R(2, 3), R(1)])


def failing_by_time_1(q):
    return Uniform("X", 0, 1 / q) if q else Uniform("X", 2, 3)


def words(result):
    return " ".join(str(result).split())


@given(systems())
def test_identical_components_give_the_smallest_cuts(pair):
    system, model = pair
    order = min(map(len, model.min_cuts()))
    found, q = ss.most_likely_cuts(system), sp.Symbol("q")
    assert found == [cut for cut in system.min_cuts() if len(cut) == order]
    assert set(found) <= set(model.min_cuts()) and found.probability == q**order
    working = dict.fromkeys(model.components, R(2, 3))
    assert found.failure_probability.subs(q, R(1, 3)) == 1 - model.reliability(working)


@settings(max_examples=120)
@given(systems(), st.data())
def test_unequal_components_against_all_cuts(pair, data):
    system, model = pair
    q = {c: data.draw(chances) for c in model.components}
    found = ss.most_likely_cuts(system, {c: failing_by_time_1(x) for c, x in q.items()}, 1)
    products = {cut: prod(q[c] for c in cut) for cut in model.min_cuts()}
    expected = [cut for cut, x in products.items() if x == max(products.values())]
    assert (set(found), len(found)) == (set(expected), len(expected))
    assert found.probability == max(products.values())
    assert found.failure_probability == 1 - model.reliability({c: 1 - x for c, x in q.items()})


def test_cuts_are_not_listed_to_find_the_likeliest():
    vote = ss.k_out_of_n(20, 40)
    laws = {i: sp.exp(-i * t) for i in range(1, 41)}
    assert ss.most_likely_cuts(vote, laws, 0.1) == [set(vote.components[19:])]
    assert ss.rank_by_cuts([vote, ss.bridge()], sp.exp(-t), 1).best == (0,)
    # Too long to write out, yet compared exactly: one component is slightly worse.
    result = ss.rank_by_cuts([vote, vote], [{**laws, 1: sp.exp(-1.001 * t)}, laws], 0.1)
    assert (result.ranking, result.exact_ranking) == (((0, 1),), ((1,), (0,)))
    assert "2 is the more reliable at time 1/10" in words(result)
    with pytest.raises(ss.LimitError, match="131,282,408,400"):
        ss.most_likely_cuts(vote, sp.exp(-t), 1)


def test_transcendental_ties_and_near_ties_are_exact():
    a, b, c = sp.symbols("a b c")
    both = 1 - (1 - sp.exp(-t)) * (1 - sp.exp(-2 * t))
    laws = {a: sp.expand(both), b: sp.exp(-t), c: sp.exp(-2 * t)}
    assert ss.most_likely_cuts(a & (b | c), laws, 1) == [{a}, {b, c}]
    close = {a: sp.exp(-t), b: sp.exp(-t * (1 + R(1, 10**300)))}
    assert ss.most_likely_cuts(a & b, close, 1) == [{b}]


def test_special_functions_in_laws():
    laws = {"a": Gamma("X", 2.5, 1), "b": LogNormal("Y", 1, 1), "c": Weibull("Z", 3, 1.5)}
    for time in (0.5, 1, 4):
        failed = {k: 1 - ss.series(1).survival(law, time).evalf(30) for k, law in laws.items()}
        assert ss.most_likely_cuts("a & b & c", laws, time) == [
            {sp.Symbol(max(failed, key=failed.get))}
        ]


def check_against_polynomials(result, given_signatures, prefers):
    pairs = list(permutations(range(len(given_signatures)), 2))
    curves = [h_of(s) for s in given_signatures]
    assert result.preferences == {(i, j) for i, j in pairs if prefers(i, j)}

    def always_ahead(i, j):
        gap = curves[i] - curves[j]
        return gap.eval(R(1, 2)) > 0 and gap.count_roots(0, 1) == 2

    assert set(result.disagreements) == {x for x in result.preferences if not always_ahead(*x)}
    assert result.agrees == (result.right_for == sp.Interval.open(0, 1))
    assert ("disagree" in str(result)) != result.agrees
    for x in (R(k, 12) for k in range(1, 12)):
        right = all(curves[i].eval(x) > curves[j].eval(x) for i, j in result.preferences)
        assert result.right_for.contains(x) == right
    everyone = range(len(curves))
    assert result.best == tuple(j for j in everyone if not any(prefers(i, j) for i in everyone))
    unbeaten = [j for j in everyone if not any(always_ahead(i, j) for i in everyone)]
    assert list(result.exact_ranking[0]) == unbeaten


@given(st.lists(signatures(5), min_size=2, max_size=4))
def test_rank_by_cuts(given_signatures):
    zeros = [[bool(x) for x in s].index(True) for s in given_signatures]
    result = ss.rank_by_cuts(given_signatures)
    check_against_polynomials(result, given_signatures, lambda i, j: zeros[i] > zeros[j])


@given(st.lists(signatures(5), min_size=2, max_size=4))
def test_rank_by_pseudo_signature(given_signatures):
    def prefers(i, j):  # Padding aligns the signatures at their ends.
        gaps = [sum(given_signatures[i][-k:]) - sum(given_signatures[j][-k:]) for k in range(1, 6)]
        return min(gaps) >= 0 and max(gaps) > 0

    check_against_polynomials(
        ss.rank_by_pseudo_signature(given_signatures), given_signatures, prefers
    )


def test_the_interval_has_exact_ends():
    result = ss.rank_by_cuts([ss.bridge(), CROSSING[0]])
    assert result.right_for == sp.Interval.open(1 - sp.sqrt(2) / 2, 1)
    touching = ss.rank_by_pseudo_signature(
        [[R(1, 4)] * 4, [R(1, 5), R(11, 30), R(2, 15), R(3, 10)]]
    )
    assert "1 is the more" not in words(touching)
    assert "2 is the more reliable for 0 < p < 1/2 and 1/2 < p < 1" in words(touching)


def test_disagreement_is_said_plainly():
    result = ss.rank_by_cuts(CROSSING)
    assert (
        "It prefers system Q to P, but Q is the more reliable for 1/2 < p < 1, and P is the more "
        "reliable for 0 < p < 1/2."
    ) in words(result)
    early, late = (ss.rank_by_cuts(CROSSING, Exponential("X", 1), at) for at in (0.69, 0.7))
    assert early.agrees and early.right_for is None and "confirms" in words(early)
    assert late.disagreements == ((1, 0),) and "P is the more reliable at time 7/10" in words(late)
    even = ss.rank_by_cuts(CROSSING, Exponential("X", 1), sp.log(2))
    assert even.exact_ranking == ((0, 1),) and "equally reliable" in words(even)


def test_approximation_10():
    pair, laws = [ss.parallel(3), ss.parallel(2)], [sp.exp(-2 * t), sp.exp(-t)]
    assert ss.rank_by_cuts(pair, laws, 1).scores == ((1 - sp.exp(-2)) ** 3, (1 - sp.exp(-1)) ** 2)
    rough = ss.rank_by_cuts(pair, laws, 1, approximate=True)
    assert rough.scores == (sp.exp(-3 * sp.exp(-2)), sp.exp(-2 * sp.exp(-1)))


@pytest.mark.parametrize(
    "make",
    [
        lambda: ss.rank_by_cuts(CROSSING),
        lambda: ss.rank_by_cuts(CROSSING, sp.exp(-t), 1),
        lambda: ss.rank_by_pseudo_signature(CROSSING),
        lambda: ss.most_likely_cuts(CROSSING[0]),
    ],
)
def test_results_are_values(make):
    result = make()
    assert "P" in str(result) and "P" in sp.latex(result)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result == make() and hash(copy) == hash(result) and str(copy) == str(result)
    with pytest.raises(AttributeError):
        result.scores = ()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.most_likely_cuts([0, 1]), "does not determine a structure"),
        (lambda: ss.most_likely_cuts("a & b", {"a": sp.exp(-t)}), "give at="),
        (lambda: ss.most_likely_cuts("a & b", {"a": sp.exp(-t)}, 1), "no law for b"),
        (lambda: ss.most_likely_cuts("a & b", {"a": sp.exp(-t), "b": 0.5}, 1), "law of b"),
        (lambda: ss.most_likely_cuts("a & b", at=1), "needs the components' laws"),
        (lambda: ss.most_likely_cuts("a & b", sp.exp(-t), -1), "positive number"),
        (lambda: ss.most_likely_cuts("a & b", sp.exp(-p * t), 1), "parameters values"),
        (lambda: ss.rank_by_cuts(CROSSING, [sp.exp(-t)], 1), "each of the 2 systems"),
        (lambda: ss.rank_by_cuts(CROSSING, approximate=True), "target time"),
        (lambda: ss.rank_by_cuts(CROSSING, [sp.exp(-t), {1: sp.exp(-t)}], 1), "System 2.*one law"),
        (lambda: ss.rank_by_cuts(["a", "a"], {"a": sp.exp(-t)}, 1, approximate=True), "mapping"),
        (lambda: ss.rank_by_pseudo_signature([[1], [p, 1 - p]]), "rational signatures"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()
