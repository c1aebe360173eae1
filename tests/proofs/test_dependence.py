"""Orders under copulas: for a given parameter, for all of them, and for every exchangeable one."""

import pickle
import random
from collections import Counter
from itertools import permutations, product

import pytest
import random_copulas
import random_lifetimes
import sympy as sp
from random_claims import altered
from random_lifetimes import mp
from sympy.stats import Gamma, Weibull

import symsig as ss
from symsig import Copula, checker

R = sp.Rational
t = sp.Symbol("t", positive=True)
p, theta, beta, u, v = sp.symbols("p theta beta u v")
E, Fbar, EVERY = sp.exp(-t), sp.Function("Fbar"), Copula.exchangeable()
ONE, SERIES, PARALLEL, VOTE = ss.series(1), ss.series(2), ss.parallel(2), ss.k_out_of_n(2, 4)
EVEN, MIXED = [R(1, 4)] * 4, [R(1, 5), R(7, 20), R(3, 20), R(3, 10)]
"""In st with independent components, though not as signatures."""
slow = pytest.mark.slow


def said(verdict):
    return " ".join(str(verdict).split())


def printed(certificate):
    lines = []
    checker.verify(certificate, lines.append)
    return lines[0]


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 16), marks=slow)])
def test_claims_for_every_law_against_the_definitions(symbolic, seeds):
    tally = Counter(random_copulas.bare_trial(random.Random(seed), symbolic) for seed in seeds)
    assert tally["proved"] + tally["refuted"] >= len(seeds) - symbolic


@slow
@pytest.mark.parametrize("kind", random_copulas.KINDS)
def test_distributions_against_the_definitions(kind):
    tally = Counter(random_lifetimes.trial(random.Random(seed), kind) for seed in range(5))
    assert tally["proved"] + tally["refuted"] == 5


@slow
def test_a_witness_fails_in_the_systems_own_formulas():
    for copula in (Copula.gumbel(2), Copula.frank(2), Copula.clayton("1/2")):
        verdict = ss.prove_order(ONE, VOTE, copula=copula)
        at, [crossing] = verdict.witness[p], verdict.crossings
        assert at.is_Rational and VOTE.reliability(at, copula=copula) < at < crossing
        near = sp.Rational(str(crossing.evalf(40)))
        assert abs((VOTE.reliability(near, copula=copula) - near).evalf(5)) < 1e-38


def test_a_symbolic_parameter_is_refuted_by_a_value():
    for family in (Copula.clayton, Copula.gumbel, Copula.frank, Copula.amh):
        verdict = ss.prove_order(ONE, VOTE, copula=family(theta))
        at = verdict.witness
        assert ss.check(verdict) and VOTE.reliability(at[p], copula=family(at[theta])) < at[p]


@slow
def test_a_failed_sufficient_condition_refutes_nothing():
    """It is false for independent components, and true at 2."""
    near = {theta: sp.Interval(R(19, 10), 2)}
    assert ss.prove_order(ONE, VOTE, copula=Copula.clayton(theta), where=near).holds is not False


def test_the_mixture_argument_needs_a_completely_monotone_generator():
    verdict = ss.prove_order(EVEN, MIXED, copula=Copula.frank(theta))
    certificate = verdict.certificate
    assert certificate["evidence"]["by"] == "mixture" and ss.check(certificate)
    assert "Marshall and Olkin" in said(verdict) and "theta > 0" in printed(certificate)
    for copula in (
        {"name": "Frank", "parameter": "-1/10"},
        {"name": "AMH", "parameter": "-1/20"},
        {"name": "Gumbel", "parameter": ["x", 1]},  # It would range over (0, oo).
        {"name": "FGM", "parameter": "1/2"},
        "exchangeable",
    ):
        assert not ss.check(altered(certificate, ("claim", "copula"), copula))
    assert not ss.check(altered(certificate, ("claim", "order"), "hr"))
    negative = ss.prove_order(EVEN, MIXED, copula=Copula.frank("-1/10")).certificate
    assert negative["evidence"]["by"] == "st" and "not checked" in printed(negative)


@slow
def test_a_parameter_near_independence():
    verdict = ss.prove_order(ss.series(3), ss.k_out_of_n(2, 3), "rh", copula=Copula.clayton(0.001))
    assert verdict.holds and ss.check(verdict)


def test_signatures_do_not_settle_fgm_in_two_dimensions_at_once():
    padded = SERIES.signature().extend(3)
    certificate = ss.prove_order(SERIES, padded, copula=EVERY).certificate
    assert ss.prove_order(SERIES, padded, copula=Copula.fgm(1)).holds is False
    assert not ss.check(
        altered(certificate, ("claim", "copula"), {"name": "FGM", "parameter": "1"})
    )


def test_the_checker_rebuilds_the_formula_from_the_name():
    for copula, other in ((Copula.clayton(2), "1/2"), (Copula.clayton(1), "1/2")):
        certificate = ss.prove_order(ONE, VOTE, copula=copula).certificate
        assert ss.check(certificate) and "(1 + sum (u_i^-theta - 1))" in printed(certificate)
        assert not ss.check(altered(certificate, ("claim", "copula", "parameter"), other))
        assert not ss.check(altered(certificate, ("claim", "copula", "name"), "Gumbel"))
        assert not ss.check(altered(certificate, ("claim", "copula"), "exchangeable"))
    refuted = ss.prove_order(ONE, VOTE, copula=Copula.gumbel(2)).certificate
    for name, parameter in (("Clayton", "2"), ("Gumbel", "1/2"), ("Clayton", "-1/4")):
        copula = {"name": name, "parameter": parameter}
        assert not ss.check(altered(refuted, ("claim", "copula"), copula))


SMALL = [x for n in (1, 2, 3) for x in ss.coherent_systems(n)]


@slow
def test_every_exchangeable_copula_decides_st_by_the_signatures():
    for a, b in permutations(SMALL, 2):
        verdict = ss.prove_order(a, b, copula=EVERY)
        assert verdict.holds is ss.prove_order(a, b, of="signature").holds and ss.check(verdict)
        if not verdict.holds:
            at, copula = verdict.witness[p], verdict.witness["K"]
            assert a.reliability(at, copula=copula) > b.reliability(at, copula=copula)


@pytest.mark.parametrize("order", ["hr", "rh", "lr", "ageing-hr", "ageing-rh"])
def test_no_ratio_order_holds_under_every_exchangeable_copula(order):
    verdict = ss.prove_order(SERIES, PARALLEL, order, copula=EVERY)
    assert verdict.holds is False and ss.check(verdict)
    assert str(pickle.loads(pickle.dumps(verdict))) == str(verdict)
    at, copula = verdict.witness[p], verdict.witness["K"]
    ratios = [
        PARALLEL.reliability(x, copula=copula) / SERIES.reliability(x, copula=copula)
        for x in (R(1, 3), at, R(2, 3))
    ]
    assert ratios[0] == ratios[2] == 1 != ratios[1]
    assert not ss.check(altered(verdict.certificate, ("claim", "order"), "st"))
    assert not ss.check(altered(verdict.certificate, ("claim", "b"), ["1", "0"]))
    assert ss.prove_order(ONE, [R(1, 2)] * 2, order, copula=EVERY).holds


@pytest.mark.parametrize("order", ["st", "hr"])
def test_the_examples_are_copulas(order):
    copula = ss.prove_order(ss.parallel(3), ONE, order, copula=EVERY).witness["K"]
    grid, three = [R(0), R(1, 4), R(3, 5), R(1)], ss.series(3)
    K = {
        x: three.reliability(dict(enumerate(x, 1)), copula=copula) for x in product(grid, repeat=3)
    }
    assert all(K[x, 1, 1] == x and K[x, 0, 1] == 0 for x in grid)
    assert all(K[x] == K[tuple(sorted(x))] for x in K)
    for corner in product(range(3), repeat=3):
        steps = product((0, 1), repeat=3)
        terms = (
            (-1) ** (3 - sum(s)) * K[tuple(grid[i + j] for i, j in zip(corner, s, strict=True))]
            for s in steps
        )
        assert sum(terms) >= 0


def test_every_exchangeable_copula_has_no_formula():
    assert repr(EVERY) == "Copula.exchangeable()" and pickle.loads(pickle.dumps(EVERY)) == EVERY
    for call in (
        lambda: SERIES.reliability(p, copula=EVERY),
        lambda: SERIES.distribution(E, copula=EVERY).mean(),
    ):
        with pytest.raises(ss.SymsigError, match="has no formula"):
            call()


def test_every_form_shows_the_copula():
    for copula, words in ((EVERY, "exchangeable"), (Copula.frank(theta), "Frank")):
        joined = [x.distribution(E, copula=copula) for x in (SERIES, PARALLEL)]
        for verdict in (ss.prove_order(SERIES, PARALLEL, copula=copula), ss.prove_order(*joined)):
            assert all(words in form for form in (repr(verdict), str(verdict), sp.latex(verdict)))
    assert "theta in (0, oo)" in repr(verdict)
    assert "exchangeable" in str(ss.compare(SERIES, PARALLEL, copula=EVERY))


def test_a_users_own_copula():
    marshall_olkin = Copula(sp.Min(sp.sqrt(u) * v, u * v ** R(1, 3)), [u, v])
    verdict = ss.prove_order(SERIES, PARALLEL, "lr", copula=marshall_olkin)
    assert verdict.holds and "S_1(t) = exp(-3*t/2)" in str(verdict)
    assert "assumed, and not checked" in printed(verdict.certificate)
    refuted = ss.prove_order(PARALLEL, SERIES, "lr", copula=marshall_olkin)
    assert refuted.holds is False and ss.check(refuted)
    lower = Copula(sp.Max(u + v - 1, 0), [u, v])
    assert ss.prove_order(SERIES, PARALLEL, copula=lower).holds is None


@pytest.mark.parametrize(
    "copula",
    [
        Copula.clayton(2),
        *(pytest.param(x, marks=slow) for x in (Copula.gumbel(1.5), Copula.frank(2))),
    ],
)
def test_unlike_laws_and_used_systems(copula):
    laws = {1: E, 2: sp.exp(-(t**2))}
    low, high = (x.distribution(laws, copula=copula) for x in (SERIES, PARALLEL))
    pair = PARALLEL.distribution(E, copula=copula)
    for a, b in ((low, high), (pair.residual(1), pair.residual(1, all_working=True))):
        true, false = ss.prove_order(a, b), ss.prove_order(b, a)
        assert true.holds and ss.check(true) and false.holds is False and ss.check(false)
        at = false.witness["t"]
        assert f"S_1(t) is about {float(b.survival(at)):.4g}"[:-1] in said(false)


def test_a_copula_is_not_taken_for_independence():
    """The theorem on IFR components is about independent ones."""
    system = PARALLEL.distribution({1: E, 2: E**2})
    certificate = ss.prove_ageing(system, "IFRA").certificate
    joined = ss.prove_ageing(SERIES.distribution(E, copula=Copula.clayton(2)), "IFRA")
    assert joined.holds is False
    assert not ss.check({**certificate, "claim": joined.certificate["claim"]})


def test_arbitrary_and_special_laws():
    stronger = [SERIES.distribution(Fbar(t), copula=Copula.clayton(x)) for x in (2, 3)]
    assert ss.prove_order(*stronger).holds and ss.prove_order(*stronger[::-1]).holds is False
    a, b = (x.distribution(Gamma("X", 2.5, 2), copula=Copula.gumbel(2)) for x in (ONE, VOTE))
    verdict = ss.prove_order(a, b)
    assert verdict.holds is False and ss.check(verdict)
    late = float(verdict.witness["t"])
    assert float(a.survival(late)) > float(b.survival(late))


@slow
def test_integrals_with_no_closed_form():
    a, b = (ONE.distribution(Weibull("X", *x)) for x in ((1200, 1.8734519283746), (900, 2.35)))
    for order in ("sp", "mrl", "mit", "icx"):
        verdict = ss.prove_order(a, b, order)
        assert verdict.holds is False and ss.check(verdict) and "Taylor" in str(verdict)
    certificate = verdict.certificate
    swapped = altered(certificate, ("claim", "lifetimes"), certificate["claim"]["lifetimes"][::-1])
    assert not ss.check(swapped)
    assert not ss.check(altered(certificate, ("evidence", "sums", "tails", 1, "bound"), "0"))
    assert "(t/900)^(47/20)" in said(verdict).split("survival functions are")[1]


@slow
def test_precedence_by_an_enclosure():
    verdict = ss.prove_order(ONE, VOTE, "sp", copula=Copula.frank(2))
    functions = [random_copulas.mixed(x.signature(), "frank", mp.mpf(2)) for x in (ONE, VOTE)]
    assert verdict.holds and ss.check(verdict)
    about = float(said(verdict).split("Delta is about ")[1].split(",")[0])
    assert about == pytest.approx(float(random_lifetimes.precedence(*functions)), abs=3e-3)
    claim = verdict.certificate["claim"]
    assert not ss.check(
        {**verdict.certificate, "claim": {**claim, "a": claim["b"], "b": claim["a"]}}
    )
    assert not ss.check(altered(verdict.certificate, ("claim", "order"), "st"))


def test_solving_under_a_copula():
    family = [R(1, 5), beta, R(1, 2) - beta, R(3, 10)]
    positive = sp.Interval.open(0, sp.oo)
    assert ss.solve_order(SERIES, PARALLEL, "st", theta, copula=Copula.clayton(theta)) == positive
    assert ss.solve_order(EVEN, family, "st", beta, copula=EVERY) == sp.Interval(0, R(3, 10))
    assert ss.solve_order(PARALLEL, SERIES, "lr", theta, copula=Copula.frank(theta)) == sp.EmptySet
    copula = Copula.clayton("1/2")
    end = R(str(ss.solve_order(EVEN, family, "st", beta, copula=copula).sup.evalf(8)))
    for step, holds in ((-1, True), (1, False)):
        member = [sp.S(x).subs(beta, end + R(step, 10**6)) for x in family]
        assert ss.prove_order(EVEN, member, copula=copula).holds is holds
    with pytest.raises(ss.UndecidedError, match="not rational"):
        ss.solve_order(ONE, VOTE, "st", theta, copula=Copula.clayton(theta))


@slow
def test_order_graphs():
    systems = [ONE, VOTE, [R(1, 2)] * 2, SERIES]
    graphs = [ss.order_graph(systems, copula=x(2)) for x in (Copula.clayton, Copula.gumbel)]
    assert [list(graph.edges) for graph in graphs] == [[(0, 1), (3, 0)], [(3, 0), (3, 1)]]
    assert graphs[0].nodes[0]["label"] == "1, 3" and ss.check(graphs[0].edges[0, 1]["verdict"])
    assert "Clayton" in ss.tikz(graphs[0]) and "independent" not in ss.tikz(graphs[0])
    lifetimes = [ss.standby(E, E), PARALLEL.distribution(E), ONE.distribution(E)]
    graph = pickle.loads(pickle.dumps(ss.order_graph(lifetimes, "lr")))
    assert list(graph.edges) == [(1, 0), (2, 1)] and "stated laws" in ss.tikz(graph)
    with pytest.raises(ss.SymsigError, match="only with another"):
        ss.order_graph([*lifetimes, ONE])
    with pytest.raises(ss.SymsigError, match="does not depend on a copula"):
        ss.order_graph(systems, of="signature", copula=EVERY)
