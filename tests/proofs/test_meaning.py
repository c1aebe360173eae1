"""A verdict is about laws, and about points at which both sides have a meaning."""

import pytest
import sympy as sp
from sympy import Piecewise, Rational, exp, log, sqrt, stats

import symsig as ss

t, a, b, y = sp.symbols("t a b y", positive=True)
w, x = sp.symbols("w x")
F, G, H = map(sp.Function, "FGH")


def one(law):
    return ss.series(1).distribution(law)


def pair(law):
    """A series and a parallel pair, which are in every usual order whatever the law."""
    return ss.series(2).distribution(law), ss.parallel(2).distribution(law)


@pytest.mark.parametrize("law", [1 - F(t), exp(-H(t)), 1 / (1 + H(t)), 1 - F(t) ** 2], ids=str)
@pytest.mark.parametrize("order", ["st", "hr", "lr"])
def test_a_distribution_function_is_not_read_as_a_survival_function(law, order):
    low, high = pair(law)
    assert ss.prove_order(low, high, order).holds is not False
    assert ss.prove_order(high, low, order).holds is not True


def test_the_advice_names_the_form_that_a_proof_needs():
    verdict = ss.prove_order(one(1 - F(t)), one(1 - F(2 * t)), "st")
    assert verdict.holds is None and "Fbar(t) for 1 - F(t)" in str(verdict)
    assert ss.prove_order(one(F(t + 1) / F(1)), one(F(t + 1)), "hr").holds is None
    assert ss.prove_order(*pair(1 - F(t)), "hr").holds


def test_a_density_with_a_zero_is_not_log_concave():
    humps = one((1 + t**2) * exp(-t))
    assert ss.prove_ageing(humps, "ILR").holds is not True
    e = Rational(1, 10**20)
    early = one(((t - e) ** 2 + 2 * (t - e) + 2) / (e * e - 2 * e + 2) * exp(-t))
    assert ss.prove_ageing(early, "IFR").holds is not True


def test_the_checker_wants_a_positive_density_for_ilr():
    verdict = ss.prove_ageing(one((1 + t) * exp(-t)), "ILR")
    certificate = verdict.certificate
    assert verdict.holds and ss.check(certificate) and "positive" in str(verdict)
    certificate["evidence"]["steps"].pop()
    assert not ss.check(certificate)


MIXED = a * exp(-y) + 2 * (1 - a) * exp(-2 * y)
SOMETIMES_LAWS = {
    "base": lambda: b**t,
    "rate": lambda: stats.Exponential("X", log(a)),
    "power": lambda: F(t) ** log(a),
    "mixture": lambda: a * F(t) + (1 - a) * G(t),
    "odds": lambda: w * F(t) / (1 - (1 - w) * F(t)),
    "reversed": lambda: 1 - (1 - F(t)) ** w,
    "density": lambda: stats.ContinuousRV(y, MIXED, sp.Interval(0, sp.oo)),
    "quotient": lambda: F(t) / G(t),
    "pareto": lambda: (1 + w * t) ** (-1 / w),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", SOMETIMES_LAWS)
def test_values_that_give_no_law_refute_nothing(kind):
    verdict = ss.prove_order(*pair(SOMETIMES_LAWS[kind]()), "st")
    assert verdict.holds is not False and "valid" in str(verdict)


@pytest.mark.slow
def test_values_that_give_a_law_do_refute():
    verdict = ss.prove_order(*pair(a * F(t) + (1 - a) * G(t))[::-1], "st")
    assert verdict.holds is False and ss.check(verdict)
    law = (a * F(t) + (1 - a) * G(t)).subs(a, verdict.witness[a])
    law = law.replace(F, verdict.witness[F]).replace(G, verdict.witness[G])
    assert all(law.diff(t).subs(t, time) <= 0 for time in (0, 1, 5, 50))


def test_a_corner_does_not_refute_the_hazard_rate_order():
    left, right = (one(Piecewise((exp(-t), c), (exp(1 - 2 * t), True))) for c in (t <= 1, t < 1))
    assert ss.prove_order(left, right, "hr").holds and ss.prove_order(right, left, "hr").holds
    assert ss.prove_order(one(exp(-t)), right, "hr").witness[t] > 1


def test_copulas_that_share_a_parameter_both_bound_it():
    laws = {1: exp(-t), 2: Rational(1, 2)}
    sides = [ss.series(2).distribution(laws, copula=c(w)) for c in (ss.Copula.amh, ss.Copula.fgm)]
    assert all("w in [0, 1)" in str(ss.prove_order(*both)) for both in (sides, sides[::-1]))


@pytest.mark.parametrize("order", ["mrl", "icx"])
def test_finite_means_are_a_hypothesis_unless_they_are_known(order):
    assert "means are finite" in str(ss.prove_order(*pair(1 / (1 + sqrt(t))), order))
    assert "means are finite" in repr(ss.prove_order(*pair(F), order))
    assert "finite" not in str(ss.prove_order(*pair(exp(-t)), order))


@pytest.mark.parametrize(
    ("relation", "assuming", "cause"),
    [
        ((sp.Subs(F(2 * x), x, t), "==", F(t)), None, "not worked out"),
        ((sp.Subs(F(t), x, 1), "==", F(1)), None, "not worked out"),
        ((sp.erfc(sqrt(t - 2)), "<", 2), None, "defined and real"),
        ((sp.erf(1 / (t - 1)), "<", 1), None, "defined and real"),
        ((sp.Derivative(Piecewise((t, t < a), (t - 5, True)), t), ">", 0), None, "no derivative"),
        ((exp(t), "<", 1), [t <= 1, t >= 2], "No point"),
        (((-2) ** x, ">", 0), None, "positive"),
    ],
    ids=str,
)
def test_a_claim_without_a_meaning_is_refused(relation, assuming, cause):
    with pytest.raises(ss.SymsigError, match=cause):
        ss.prove(relation, assuming=assuming)


def test_equal_rates_in_standby_are_not_divided_by():
    spares = ss.standby(exp(-a * t), exp(-b * t)), ss.standby(exp(-a * t), exp(-a * t))
    assert ss.prove_order(*spares, assuming=sp.Eq(a, b)).holds is not False


def test_a_proof_about_fitted_laws_names_their_numbers():
    weak, strong = (stats.Weibull("W", scale, 2.35) for scale in (900.5, 1200))
    low, high = (ss.parallel(2).distribution(law) for law in (weak, strong))
    verdict = ss.prove_order(low, high, "hr")
    assert verdict.holds and ss.check(verdict)
    assert "lambda_1 = 1200^(-47/20)" in str(verdict) and "lambda_2 > lambda_1" in str(verdict)
    refuted = ss.prove_order(high, low, "hr")
    assert refuted.holds is False and "S_1(t) = 2*exp(-(t/1200)^(47/20))" in str(refuted)


def test_a_root_that_vanishes_at_an_end_hides_no_pole():
    square = dict.fromkeys((x, w), sp.Interval(0, 1))
    for side in (sqrt(x) / (x + w), -sqrt(x) * log((x + w) / 2)):
        with pytest.raises(ss.SymsigError, match="pole"):
            ss.prove(side >= 0, square)
    for side in (sqrt(x) / (1 + x + w), sqrt(x) * sqrt(w), sqrt(x) / (1 + sqrt(w))):
        assert ss.prove(side >= 0, square).holds


@pytest.mark.parametrize("copula", [ss.Copula.frank(-2), ss.Copula.amh(-1 / sqrt(2))], ids=repr)
@pytest.mark.parametrize("order", ["st", "hr"])
def test_a_negative_parameter_must_suit_both_systems(copula, order):
    small, large = ss.series(2), ss.parallel(5)
    for systems in ((small, large), (large, small)):
        with pytest.raises(ss.SymsigError, match="no copula of 5 components"):
            ss.prove_order(*systems, order, copula=copula)


@pytest.mark.parametrize(
    ("order", "copula"),
    [("sp", ss.Copula.gumbel(2)), ("sp", ss.Copula.fgm(1)), ("sp", None), ("lr", None)],
    ids=repr,
)
def test_a_crossing_in_a_parameter_is_not_taken_for_a_time(order, copula):
    """With a third of the weight on the first failure, the two are one system."""
    mixtures = ss.Signature([w, 1 - w]), ss.Signature([Rational(1, 3), Rational(2, 3)])
    lifetimes = (s.distribution(stats.LogNormal("L", 0, 1), copula=copula) for s in mixtures)
    for verdict in (
        ss.prove_order(*mixtures, order, copula=copula),
        ss.prove_order(*lifetimes, order),
    ):
        assert list(map(float, verdict.crossings)) == [pytest.approx(1 / 3)]


@pytest.mark.parametrize("order", ["sp", pytest.param("mrl", marks=pytest.mark.slow)])
def test_an_integral_refutes_nothing_at_a_negative_age(order):
    new = one(exp(-(t**2)))
    assert ss.prove_order(new.residual(log(a)), new, order).holds is not False
    backwards = ss.prove_order(new, new.residual(log(a)), order)
    assert backwards.holds is False and backwards.witness[a] > 1 and ss.check(backwards)


def test_a_crossing_is_a_number_under_substitution():
    crossing = ss.prove(exp(x) >= 3 * x).crossings[0]
    for value in ((x + crossing).subs(x, 1), (x + crossing).xreplace({x: 1})):
        assert float(value) == pytest.approx(1.619061286735945)
    assert (x + crossing).subs(crossing, 2) == (x + crossing).xreplace({crossing: 2}) == x + 2


def test_a_quantile_keeps_its_own_variable_under_substitution():
    def median(shape):
        return ss.parallel(2).distribution(stats.Gamma("G", shape, 1)).quantile(0.5)

    expected = float(median(Rational(5, 2)))
    assert float((t + median(Rational(5, 2))).subs(t, 1)) == pytest.approx(1 + expected)
    for renamed in (median(a).subs(a, t), median(a).xreplace({a: t})):
        assert renamed.free_symbols == {t}
        assert float(renamed.subs(t, Rational(5, 2))) == pytest.approx(expected)
