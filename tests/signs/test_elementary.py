"""The sign of an elementary function of one variable: proofs, near misses and crossings."""

import copy
import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest
import random_functions
import sympy as sp
from random_claims import places
from random_functions import mp
from sympy import Interval, exp, log, oo, sqrt

import symsig as ss
from symsig import checker
from symsig.proofs.domain import Domain
from symsig.proofs.translation import Translator
from symsig.signs.roots import Range

R = sp.Rational
t = sp.Symbol("t", positive=True)
p, x = sp.symbols("p x")
LINE, POSITIVE, CLOSED = Interval.open(-oo, oo), Interval.open(0, oo), Interval(0, 1)
TANGENT = 2 * t + 2 - 2 * log(2)  # To exp(t), at log(2).


def series(n):
    return sum(t**k / sp.factorial(k) for k in range(n + 1))


def rules(verdict):
    evidence = verdict.certificate["evidence"]
    return {value for path, value in places(evidence) if path[-1:] == ("rule",)}


TRUE = {
    "order 12 at 0": ((exp(t), ">", series(12)), None),
    "order 12, with a root": (
        (sqrt(exp(2 * t) + t**15), ">", series(12)),
        {t: Interval.open(0, 1)},
    ),
    "order 3 at 1": ((log(p), "<", 2 * (p - 1) / (p + 1)), None),
    "a dip": ((exp(t) + R(1, 10**30), ">", TANGENT), None),
    "touching at 0": ((exp(x), ">=", 1 + x), {x: LINE}),
    "touching at 3/7": ((log(7 * x / 3), "<=", 7 * x / 3 - 1), {x: POSITIVE}),
    "agreeing at infinity": ((t * log(1 + 1 / t), ">", 1 - 1 / (2 * t)), {t: POSITIVE}),
    "a base that vanishes": (((1 - exp(-t)) ** R(5, 2), "<", t ** R(5, 2) * exp(-t) + t**4), None),
    "a power of itself": ((p**p, ">", R(69, 100)), None),
    "irrational powers": ((2 * p ** sqrt(2), "<", p + p ** (2 * sqrt(2) - 1) + (1 - p) ** 3), None),
    "a root at a closed end": ((sqrt(p), ">=", p), {p: CLOSED}),
    "roots at both ends": ((sqrt(p * (1 - p)), "<=", sqrt(p) * (1 - p / 2)), {p: CLOSED}),
    "roots on two faces": ((sqrt(p * x), ">=", p * x), {p: CLOSED, x: CLOSED}),
}
FALSE = {
    "a dip": ((exp(t) - R(1, 10**30), ">", TANGENT), None),
    "order 12 at 0": ((exp(t), ">=", series(13) + t**13 / 10**20), None),
    "only before 1e-8": ((exp(t) - 1, ">=", (1 + R(1, 2 * 10**8)) * t), None),
    "only after 1e4": ((exp(-(t**2) / 10**4), ">=", exp(-t)), None),
    "only after 1e40": ((t ** R(1, 1000), "<=", R(11, 10) + exp(-t)), None),
    "only after 1e30": ((exp(-(t ** R(59, 25)) / 2), ">=", exp(-(t ** R(47, 20)))), None),
    "equal at 0": ((exp(x), ">", 1 + x), {x: LINE}),
    "equal at a closed end": ((sqrt(p), ">", p), {p: Interval.Ropen(0, 1)}),
    "only at a closed end": ((sqrt(p) + 1 - p, ">", 1), {p: Interval.Lopen(0, 1)}),
}


@pytest.mark.sampled
@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=[pytest.mark.slow] * ("with a root" in x)) for x in TRUE]
)
def test_true_claims(name):
    verdict = ss.prove(*TRUE[name])
    assert verdict.holds and ss.check(verdict) and "Proof." in str(verdict)


@pytest.mark.parametrize("name", FALSE)
def test_near_misses(name):
    (left, relation, right), where = FALSE[name]
    verdict = ss.prove((left, relation, right), where)
    assert verdict.holds is False and ss.check(verdict)
    gap = (left - right).subs(verdict.witness) * (1 if ">" in relation else -1)
    assert gap == 0 if "equal" in name or "closed" in name else gap.evalf(20, maxn=2000) < 0


@pytest.mark.slow
def test_the_plainest_proof_comes_first():
    assert "monotone" not in rules(ss.prove(sqrt(p) >= p))
    by_hand = ss.prove(exp(t) >= series(2))
    assert "monotone" in rules(by_hand) and "taylor" not in rules(by_hand)
    assert "Delta'' = exp(t) - 1" in str(by_hand)
    said = " ".join(str(ss.prove(exp(x) >= 1 + x, {x: LINE})).split())
    assert "leading term x^2/2" in said and "By continuity, Delta >= 0 at x = 0" in said


def test_a_logarithm_at_a_closed_end_is_still_refused():
    for side in (p * log(p), exp(-1 / p), 1 / (1 + 1 / sqrt(p))):
        with pytest.raises(ss.SymsigError, match="Narrow the range"):
            ss.prove((side, "<=", 1), {p: CLOSED})


@pytest.mark.slow
def test_touching_at_an_irrational_point_is_undecided():
    assert ss.prove((exp(t), ">=", TANGENT)).holds is None


def test_long_work_shows_progress_and_stops_on_an_interrupt(monkeypatch):
    stages = []

    def interrupt(job, stage):
        stages.append(stage.what)
        if stages.count("Enclosing a function") == 5:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("symsig.guards.progress._Job.pulse", interrupt)
        ss.prove(*TRUE["a dip"])
    assert ss.prove(*TRUE["touching at 0"]).holds


def test_the_budget(monkeypatch):
    monkeypatch.setattr(ss.limits, "boxes", 20)
    verdict = ss.prove(*TRUE["a dip"])
    assert verdict.holds is None and "limits.boxes" in str(verdict)


def test_crossings_are_exact_numbers():
    verdict = ss.prove(exp(t) >= 3 * t)
    assert len(verdict.crossings) == 2
    for point, branch in zip(verdict.crossings, (0, -1), strict=True):
        expected = -mp.lambertw(-mp.mpf(1) / 3, branch).real
        assert abs(mp.mpf(str(point.evalf(80))) - expected) < mp.mpf(10) ** -78
        assert pickle.loads(pickle.dumps(point)) == point and point.is_positive
    first, second = verdict.crossings
    assert first < second and float(2 * first) == pytest.approx(1.2381225734)
    assert str(first) == "Crossing(-3*t + exp(t), 619/1000, 6191/10000)"
    assert sp.latex(first).startswith(r"\operatorname{Crossing}")


def test_crossings_that_are_rational_far_out_or_close_together():
    assert ss.prove(x - 1 / x >= 2 * log(x), {x: POSITIVE}).crossings == (1,)
    assert ss.prove(*FALSE["only after 1e4"]).crossings == (10**4,)
    [early] = ss.prove(*FALSE["only before 1e-8"]).crossings
    assert float(early) == pytest.approx(1e-8)
    low, high = (x.evalf(40) for x in ss.prove(*FALSE["a dip"]).crossings)
    assert float(high - low) == pytest.approx(2e-15)
    # It touches at 1, and crosses only at 2.
    assert ss.prove((x - 1 - log(x)) * (x - 2) >= 0, {x: POSITIVE}).crossings == (2,)


def test_crossings_keep_to_the_range():
    claim = exp(-2 * t) - exp(-t) * R(5, 6) + R(1, 6) >= 0
    assert ss.prove(claim).crossings == (log(2), log(3))
    assert ss.prove(claim, {t: Interval(1, 5)}).crossings == (log(3),)


def test_a_value_that_is_never_taken_gives_no_crossing():
    rising, falling = log(2 + sqrt(t)), exp(1 / (2 + sqrt(t)))
    [point] = ss.prove((rising - R(1, 2)) * (rising - 3) >= 0, {t: POSITIVE}).crossings
    assert float(point) == pytest.approx(float((mp.exp(3) - 2) ** 2))
    [point] = ss.prove((falling - 3) * (falling - R(3, 2)) >= 0, {t: POSITIVE}).crossings
    assert float(point) == pytest.approx(float((1 / mp.log(1.5) - 2) ** 2))


@pytest.mark.parametrize("f", [exp(x) - 1 + x, x * exp(x) + x**3 * exp(-x)], ids=str)
def test_a_crossing_at_zero(f):
    assert ss.prove(f >= 0, {x: Interval(-1, 5)}).crossings == (0,)


@pytest.mark.parametrize(
    ("branches", "expected"),
    [
        ([(exp(-t), t < 1), (-exp(-t), True)], (1,)),
        ([(1 - exp(t - 1), t <= 1), ((1 - t) * (3 - t), True)], (1, 3)),
        ([(exp(t) - 2, t**2 < 2), (-t, True)], (log(2), sqrt(2))),
        ([(exp(t) - 2, t < 1), (t, True)], (log(2),)),
        ([(exp(t - 1) - 1, t < 1), (1 - t, True)], ()),
    ],
    ids=str,
)
def test_crossings_where_two_branches_meet(branches, expected):
    found = ss.prove(sp.Piecewise(*branches) >= 0).crossings
    assert list(map(float, found)) == pytest.approx(list(map(float, expected)))


@pytest.mark.sampled
@pytest.mark.parametrize("kind", random_functions.KINDS)
@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 14), marks=pytest.mark.slow)])
def test_random_claims_against_mpmath(kind, seeds):
    tally = sum((random_functions.trial(random.Random(seed), kind) for seed in seeds), Counter())
    assert tally["proved"] + tally["refuted"] == len(seeds)


def in_the_checker(f):
    """The checker's form of a function, and mpmath's."""
    tree = Translator(Domain((x,), (Range(0, None),)), ())(f)
    reader = checker.Reader([checker.alone(checker.Variable(0, True))], [])
    return reader.read(tree), lambda at: random_functions.value(tree, at)


@pytest.mark.parametrize("seed", range(6))
def test_the_checkers_series_hold_the_true_coefficients(seed):
    rng = random.Random(seed)
    f, oracle = in_the_checker(random_functions.positive(rng, 2) * log(x + 2) * x**3)
    arithmetic = checker.Enclosures(30)
    piece = checker.Interval(arithmetic.number(1).low, arithmetic.number(Fraction(9, 8)).high)
    found = checker.Taylor(arithmetic, {0: [piece, arithmetic.number(1)]}, 4).of(f)
    for at in (mp.mpf(1), mp.mpf(17) / 16, mp.mpf(9) / 8):
        for bounds, true in zip(found, mp.taylor(oracle, at, 4), strict=True):
            assert mp.mpf(str(bounds.low)) <= true <= mp.mpf(str(bounds.high))


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 40), marks=pytest.mark.slow)])
def test_the_checkers_expansions_bound_their_errors(seeds):
    arithmetic, y, tested = checker.Enclosures(120), checker.alone(checker.Variable(0, True)), 0

    def value(g, at):
        return mp.mpf(str(arithmetic.of(g, [arithmetic.number(at)]).low))

    for rng in map(random.Random, seeds):
        f, oracle = in_the_checker(random_functions.positive(rng, 2) * log(x + 2))
        way, start = rng.choice([1, -1]), rng.choice([2, 3])
        expansions = checker.Expansions(arithmetic, 0, arithmetic.number(start), rng.randint(1, 4))
        try:
            terms, [(scale, radius)] = expansions.of(f.put({0: (y * way).exp()}))
        except checker.Rejected:  # The series need not converge so early.
            continue
        tested += 1
        for at in (start, start + 1):
            error = oracle(mp.exp(way * at)) - sum(value(m * c, at) for m, c in terms)
            assert abs(error) <= mp.mpf(str(radius)) * value(scale, at) + mp.mpf(10) ** -100
    assert tested >= len(seeds) // 2


def restated(true, false, **more):
    """The proof of one claim, attached to another."""
    certificate = ss.prove(*true, **more).certificate
    assert ss.check(certificate) and certificate["verdict"] == "proved"
    return {**certificate, "claim": ss.prove(*false).certificate["claim"]}


@pytest.mark.slow
def test_a_proof_does_not_pass_for_a_near_miss():
    assert not ss.check(restated(TRUE["a dip"], FALSE["a dip"]))
    assert not ss.check(restated(TRUE["touching at 0"], FALSE["equal at 0"]))
    weak, strict = (((exp(x), relation, 1 + x), {x: CLOSED}) for relation in (">=", ">"))
    assert not ss.check(restated(weak, strict))


def forged(relation, where, proof, **more):
    certificate = ss.prove(relation, where, **more).certificate
    assert certificate["verdict"] == "refuted"
    return {**certificate, "verdict": "proved", "evidence": {"defined": [], "steps": [proof]}}


def test_each_condition_of_a_rule_is_needed():
    terms, enclosure = {"rule": "terms"}, {"rule": "enclosure", "digits": 30}
    monotone = {"rule": "monotone", "variable": 0, "end": "low", "proofs": [terms, terms]}
    taylor = {"rule": "taylor", "variable": 0, "centre": "5", "order": 1, "digits": 30}
    expansion = {"rule": "expansion", "variable": 0, "end": "high", "order": 3, "digits": 30}
    rescale = {"rule": "rescale", "variable": 0, "scale": "1", "power": "1", "proof": terms}
    unit = {x: Interval.open(0, 1)}
    for certificate in (
        forged((-exp(-x) + R(1, 2), ">=", 0), unit, monotone),  # It starts below 0.
        forged((-1 / sqrt(x), ">=", 0), unit, monotone),  # It has no value at the end.
        forged((log(x), ">=", 0), unit, monotone),
        forged((exp(x) - 1, ">=", 0), {x: Interval(-1, 0)}, {**monotone, "end": "high"}),
        forged((log(x), ">=", 0), {x: Interval(R(1, 2), 1)}, taylor),  # The centre is outside.
        forged((exp(x), ">=", x**3), {x: Interval(2, oo)}, expansion),  # Only later.
        forged((exp(x) / 20, ">=", x), {x: Interval(2, oo)}, expansion),
        forged((exp(x), ">=", x**3), {x: Interval(-2, oo)}, expansion),
        forged((exp(-x), ">=", 1), {x: POSITIVE}, {**rescale, "scale": "0"}),
        forged((exp(1 - x), ">=", 1), {x: POSITIVE}, {**rescale, "power": "0"}),
        forged((-exp(x), ">=", 0), unit, {"rule": "divide", "factor": "-1", "proof": terms}),
        forged((exp(x) - 2, ">=", 0), unit, enclosure),
    ):
        assert not ss.check(certificate), certificate


def test_no_piece_can_be_left_out():
    certificate = ss.prove(*TRUE["touching at 0"]).certificate
    for index in range(len(certificate["evidence"]["steps"][0]["breakpoints"])):
        twin = copy.deepcopy(certificate)
        [step] = twin["evidence"]["steps"]
        del step["proofs"][index]
        assert not ss.check(twin)
