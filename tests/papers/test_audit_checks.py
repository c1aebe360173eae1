"""The audit's checks can fail, and blame a paper only for its own claim."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, p

import symsig as ss
from symsig.papers import checks, laws, symbolic
from symsig.papers.balakrishnan import special, theorems
from symsig.papers.claims import Claims, UpTo
from symsig.papers.cut_sets import unequal
from symsig.papers.findings import examined
from symsig.papers.hollander import precedence, selection
from symsig.papers.instances import small_systems
from symsig.papers.kochar import failure_rates, orders, redundancy, signatures

GOOD, BAD = checks.fact("x", True), checks.fact("x", False)
t = sp.Symbol("t")


def claim_of(*found, instances=None, **options):
    return Claims().add("1", "x", instances, **options)(lambda: iter(found))


def outcome(*found, instances=None):
    return examined(claim_of(*found, instances=instances)).outcome


def test_each_kind_of_check_can_fail():
    assert outcome(GOOD) == "confirmed" and outcome(GOOD, instances="x") == "confirmed on instances"
    assert outcome(GOOD, instances=UpTo(3, "x")) == "confirmed up to an order"
    assert outcome(GOOD, checks.sufficient(BAD), instances=UpTo(3, "x")) == "undecided"
    assert outcome() == outcome(GOOD, checks.every("x", [])) == "undecided"
    assert outcome(checks.every("x", [(1, None, True)])) == "undecided"
    assert outcome(checks.fact("x", None)) == "undecided"
    for failing in (
        BAD,
        checks.fact("x", R(1, 2) < 0),
        checks.same("x", (1, p), (1, p**2)),
        checks.same("x", (1, 2), (1, 2, 0)),
        checks.same("x", 1, (1,)),
        checks.rounds_to("x", R(12346, 10**5), "0.1234"),
        checks.rounds_to("x", sp.exp(-1), "0.3678"),
        checks.rounds_to("x", sp.log(2), "0.6932"),
        checks.proved("x", ss.prove(p < p**2)),
        checks.disproved("x", ss.prove(p > p**2)),
        checks.every("x", [(1, p, p), (2, p, 1)]),
        checks.every("x", [(1, True, True), (2, False, True)]),
    ):
        assert outcome(GOOD, failing) == "refuted"


def test_a_proof_that_the_checker_rejects_confirms_nothing(monkeypatch):
    monkeypatch.setattr(ss, "check", lambda certificate: False)
    assert outcome(checks.proved("x", ss.prove(p > p**2))) == "undecided"


def test_a_witness_that_misses_its_premise_refutes_nothing():
    assert outcome(checks.premise(BAD), BAD) == "undecided"
    assert outcome(checks.premise(GOOD), BAD) == "refuted"


def test_a_fault_is_named_only_when_a_check_fails():
    assert examined(claim_of(BAD, fault="misprint")).label == "misprint"
    sound = examined(claim_of(GOOD, fault="misprint", in_our_copy=True))
    assert (sound.label, sound.fault) == ("confirmed", None)


def test_another_reading_does_not_change_the_outcome():
    claim = claim_of(GOOD)
    claim.read_otherwise("y")(lambda: iter([BAD]))
    found = examined(claim)
    assert (found.label, found.other_readings[0].label) == ("confirmed", "false on this reading")


NAMED_LAWS = [
    (laws.EXPONENTIAL, sp.exp(-t), 1 - sp.exp(-t)),
    (laws.LONGER_OF_TWO, 2 * sp.exp(-t) - sp.exp(-2 * t), 1 - sp.exp(-t)),
    (laws.UNIFORM, 1 - t, t),
    (laws.CUBE, 1 - t**3, t),
]


@settings(max_examples=10)
@given(st.integers(0, 27), st.sampled_from(NAMED_LAWS), st.integers(1, 9))
def test_a_failure_rate_is_the_slope_of_the_log_survival(index, named, tenths):
    system, (law, survival, clock) = small_systems()[index], named
    expected = -sp.log(system.reliability(p).subs(p, survival)).diff(t)
    rate = laws.lifetime(system, law).rate
    found = (rate.top.as_expr() / rate.bottom.as_expr()).subs(laws.x, clock)
    at = {t: R(tenths, 10)}
    assert found.evalf(30, subs=at) == pytest.approx(float(expected.evalf(30, subs=at)))


def test_psi_is_the_librarys():
    s, u = ss.bridge().signature(), laws.x / (1 - laws.x)
    own = failure_rates.psi(s)
    assert sp.cancel(own.top.as_expr() / own.bottom.as_expr() - s.psi(p).subs(p, u)) == 0


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("claim", "module", "name", "change"),
    [
        # Without the condition on psi, the laws themselves show the conclusions to be false.
        pytest.param(
            failure_rates.theorem_6, failure_rates, "_psi_increases", lambda _: lambda s: True,
            marks=pytest.mark.slow,
        ),
        pytest.param(
            failure_rates.failure_rate, failure_rates, "_psi_increases", lambda _: lambda s: True,
            marks=pytest.mark.slow,
        ),
        # Lemma 1 needs the hazard rate order, and the chain does not run backwards.
        pytest.param(
            orders.lemma_1, orders, "_below", lambda f: lambda a, b, _, of: f(a, b, "st", of),
            marks=pytest.mark.slow,
        ),
        pytest.param(
            orders.chain, orders, "pairwise", lambda f: lambda names: f(names[::-1]),
            marks=pytest.mark.slow,
        ),
        # A mixture by the wrong signature is noticed.
        (precedence.theorem_1_3, precedence, "by_orderings", lambda f: lambda x: f(x)[::-1]),
        pytest.param(
            selection.theorem_2_1, selection, "order_statistic", lambda f: lambda j, m: f(1, m),
            marks=pytest.mark.slow,
        ),
        (precedence.theorem_1_4, precedence, "_two_way", lambda f: lambda *x: f(*x[2:], *x[:2])),
        (selection.theorem_2_2, selection, "_three_way", lambda f: lambda *x: f(*x[2:], *x[:2])),
        (redundancy.theorem_7, redundancy, "BY_SYSTEM", lambda _: redundancy.BY_COMPONENT),
        (special.tables_1_and_2, special, "TABLE_2", lambda _: {(2, 1, 0): "11 2 0"}),
        (unequal.approximation, unequal, "_rough_rule", lambda _: lambda n, a, m, b: n >= m),
    ],
)  # fmt: skip
def test_a_false_variant_of_a_claim_is_refuted(monkeypatch, claim, module, name, change):
    monkeypatch.setattr(module, name, change(getattr(module, name)))
    assert examined(claim).outcome == "refuted"


def _uncached(monkeypatch):
    for module, name in (
        (signatures, "represented"),
        (orders, "_follows"),
        (failure_rates, "_factorises"),
    ):
        monkeypatch.setattr(module, name, getattr(module, name).__wrapped__)


def backwards(f):
    return lambda *given: f(*given)[::-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "module", "name", "change"),
    [
        (signatures.theorem_1, signatures, "by_all_orderings", backwards),
        (signatures.theorem_2, signatures, "by_all_orderings", lambda f: lambda x: f(x)[:1]),
        (
            signatures.structures_and_reliabilities, signatures, "by_states",
            lambda f: lambda phi, chances: f(phi, chances[::-1]),
        ),
        (orders.structures_and_signatures, orders, "by_all_orderings", backwards),
        (orders.theorem_5, orders, "in_order", lambda f: lambda a, b, _: f(a, b, "hr")),
        (failure_rates.theorem_6, failure_rates, "general", lambda f: lambda x, n: f(x, n + 1)),
        (precedence.theorem_1_3, precedence, "by_all_orderings", backwards),
        (theorems.corollary_1, theorems, "_forms", lambda f: lambda *x: [y[::-1] for y in f(*x)]),
        (theorems.proposition_3, theorems, "_forms", backwards),
        (theorems.equation_6, theorems, "_forms", backwards),
        (special.equation_8, special, "_beta", lambda f: lambda a, b: f(a + 1, b)),
        (special.k_out_of_m, special, "_beta", lambda f: lambda a, b: f(a + 1, b)),
        (redundancy.theorem_9, redundancy, "BUILT", lambda x: dict(reversed(x.items()))),
    ],
)  # fmt: skip
def test_each_calculation_with_symbols_can_fail(monkeypatch, claim, module, name, change):
    _uncached(monkeypatch)
    monkeypatch.setattr(module, name, change(getattr(module, name)))
    assert not examined(claim).outcome.startswith("confirmed")


def test_a_closed_form_with_a_premise_confirms_nothing(monkeypatch):
    monkeypatch.setattr("symsig.signs.integers.summation._ATTEMPTS", 0)
    assert examined(redundancy.theorem_8).outcome == "undecided"


@settings(max_examples=10)
@given(st.integers(0, 27))
def test_a_symbolic_structure_covers_each_coherent_system(index):
    system = small_systems()[index]
    n = system.order
    values = {
        state: system.reliability({i + 1: int(i in state) for i in range(n)})
        for state in symbolic.states(n)
    }
    assert symbolic.by_all_orderings(values) == list(system.signature())
    assert sp.expand(symbolic.by_states(values, [p] * n)) == system.reliability(p)
