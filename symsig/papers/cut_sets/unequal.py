"""Section 4: a law for each system, or for each component."""

from __future__ import annotations

from itertools import product
from math import gcd, prod

import sympy as sp

import symsig as ss
from symsig.notation.blocks import approximately, joined, text
from symsig.papers.checks import (
    every,
    fact,
    is_positive,
    premise,
    proved,
    rounds_to,
    same,
)
from symsig.papers.claims import Checks, Claims
from symsig.papers.cut_sets.identical import BRIDGE, BRIDGE_CUTS, CROSSING, HI_FI, HI_FI_CUTS, lives
from symsig.papers.instances import (
    SMALL,
    numbers,
    p,
    small_systems,
)
from symsig.papers.laws import (
    never_negative,
)

CLAIMS = Claims()

t = sp.Symbol("t", positive=True)
BRIDGE_RATES, HI_FI_RATES = "0.5 0.3 0.4 0.1 0.3", "0.2 0.4 0.5 0.2 0.2"
_AT_TIME_1 = "better means more reliable at time 1, the only time that the example considers"


def _cut(*labels: int) -> frozenset[sp.Symbol]:
    return frozenset(sp.Symbol(f"x{label}") for label in labels)


def _exponential(rate: sp.Expr | str) -> sp.Expr:
    return sp.exp(-(sp.Rational(rate) if isinstance(rate, str) else rate) * t)


def _by_component(rates: str) -> dict[int, sp.Expr]:
    return {i: _exponential(rate) for i, rate in enumerate(rates.split(), 1)}


def _against_the_rule(rates_a: str, rates_b: str) -> Checks:
    """Rates are multiples of 1/20, so each reliability is a power of p = exp(-t/20)."""
    designs = list(zip(CROSSING, map(numbers, (rates_a, rates_b)), strict=True))
    a, b = (
        {
            cut: prod(1 - p ** (20 * rates[system.components.index(c)]) for c in cut)
            for cut in system.min_cuts()
        }
        for system, rates in designs
    )
    own_a, own_b = a[_cut(1)], b[_cut(1, 2)]
    gaps = [own_a - own_b, *(own_a - x for x in a.values()), *(own_b - x for x in b.values())]
    line = text(
        "with rates # in $a$ and # in $b$, the most likely cuts are always $<{1}>$ and "
        "$<{1, 2}>$, and the rule always prefers $b$",
        *(", ".join(rates.split()) for rates in (rates_a, rates_b)),
    )
    yield premise(fact(line, all(never_negative(sp.Poly(gap, p)) for gap in gaps)))
    h_a, h_b = (
        system.reliability({i: sp.exp(-2 * rate) for i, rate in enumerate(rates, 1)})
        for system, rates in designs
    )
    values = (approximately(sp.Rational(h.evalf(20))) for h in (h_a, h_b))
    line = text("$b$ is the more reliable at time 2, where $a$ has $#$ and $b$ has $#$", *values)
    yield fact(line, is_positive(h_b - h_a))


@CLAIMS.add(
    "Rules (8), (9) and (12)",
    "with a law for each system or component, the system whose most likely cut is at all times "
    "the less likely to have failed is the best",
    "two systems of order 4",
    reading="best means the most likely to last to any given time, as Section 4.2 defines it",
    note="This is the step that fails in Theorem 1. Taken only as the definition of a criterion, "
    "the rules assert nothing to test.",
)
def rules() -> Checks:
    """give the systems $a$ and $b$ of the witness to Theorem 1 exponential components, first
    with a rate for each system and then with rates that differ within each."""
    yield from _against_the_rule("1 1 1 1", "0.95 0.95 0.95 0.95")
    yield from _against_the_rule("1 1 0.95 0.95", "1 1 0.95 0.95")


@rules.corrected(
    "the most likely cut gives only a lower bound on a system's failure probability, so the "
    "rules are a guide that needs checking",
    SMALL + ", with any unequal components",
)
def _lower_bound() -> Checks:
    """prove that each minimal cut is at most as likely to have failed as the system."""

    def bounded(system: ss.System, cut: frozenset[sp.Symbol]) -> bool | None:
        values = {c: sp.Symbol(f"p{i}") for i, c in enumerate(system.components, 1)}
        return ss.prove(prod(1 - values[c] for c in cut) <= 1 - system.reliability(values)).holds

    cases = (
        (x.signature(), bounded(x, cut), True) for x in small_systems() for cut in x.min_cuts()
    )
    yield every("the bound holds", cases)


def _always(left: sp.Expr, right: sp.Expr) -> bool | None:
    """Whether left <= right for all 0 < p < 1."""
    return never_negative(sp.Poly(right, p) - sp.Poly(left, p))


def _exact_rule(n: int, own: sp.Expr, m: int, other: sp.Expr) -> bool | None:
    """Whether (8) prefers a cut of n components with reliability ``own``, at every time."""
    root = gcd(n, m)
    return _always((1 - own) ** (n // root), (1 - other) ** (m // root))


def _rough_rule(n: int, own: sp.Expr, m: int, other: sp.Expr) -> bool | None:
    """Whether (10) does."""
    return _always(m * other, n * own)


@CLAIMS.add(
    "Approximation (10)",
    "for large cut sets, rule (8) reduces to comparing $exp(-N Fbar(c))$; with exponential rates "
    "$l$, to $N_p / N_q >= exp((l_p - l_q) c)$",
    "cuts of 100, 200 and 300 components, with exponential rates 1, 2 and 3",
    reading="as printed, each rule prefers a system only if its inequality holds for all $c > 0$. "
    "The laws are exponential, which is the case that the paper works out",
    note="The paper offers (10) as an approximation. The ratio of $F^{N}$ to $exp(-N Fbar)$ is "
    "near 1 only where $N Fbar^{2}$ is small, so the two can differ on the other readings.",
)
def approximation() -> Checks:
    """decide (8) and (10) for all $c$, as inequalities in $exp(-c)$. Compare (10) with its
    exponential form at $c = 1$."""
    settings = list(product((100, 200, 300), (1, 2, 3), repeat=2))
    cases = (
        ((n, a, m, b), _exact_rule(n, p**a, m, p**b), _rough_rule(n, p**a, m, p**b))
        for n, a, m, b in settings
    )
    yield every("(8) holds for all $c$ just when (10) does", cases)
    forms = (
        (
            (n, a, m, b),
            is_positive(sp.exp(-n * sp.exp(-a)) - sp.exp(-m * sp.exp(-b))),
            is_positive(sp.exp(a - b) - sp.Rational(n, m)),
        )
        for n, a, m, b in settings
    )
    yield every("the exponential form is the same as (10)", forms)


@approximation.read_otherwise(
    "the two rules agree at a single time $c$, which is how the paper's examples use (8)",
    "cuts of 200 and 100 components",
)
def _at_one_time() -> Checks:
    """apply both at a time when cuts of 200 and 100 components have component reliabilities
    0.3 and 0.55."""
    systems = [ss.parallel(200), ss.parallel(100)]
    laws = [sp.Rational(3, 10) ** t, sp.Rational(11, 20) ** t]
    rough, fine = (ss.rank_by_cuts(systems, laws, 1, approximate=x).best for x in (True, False))
    yield same("the system that (10) prefers, against (8)", rough[0] + 1, fine[0] + 1)


@approximation.read_otherwise(
    "for any laws, (10) holds for all $c$ whenever (8) does", "cuts of 100 and 200 components"
)
def _any_laws() -> Checks:
    """take cuts of 100 and 200 components, with $F_p = F_q^{3}$."""
    cuts = 100, 1 - (1 - p) ** 3, 200, p
    yield premise(fact("(8) holds for all $c$", _exact_rule(*cuts)))
    yield fact("(10) holds for all $c$", _rough_rule(*cuts))


@CLAIMS.add(
    "Example 4.1.1",
    "with rates 0.5 and 0.16, at time 1 the cuts of the bridge and the hi-fi system have "
    "probabilities 0.154818 and 0.147856211, and the hi-fi system is the better",
    reading=_AT_TIME_1,
)
def example_4_1_1() -> Checks:
    """compute the cuts' probabilities and the systems' exact reliabilities."""
    result = ss.rank_by_cuts([BRIDGE, HI_FI], [_exponential("0.5"), _exponential("0.16")], at=1)
    yield rounds_to("bridge", result.scores[0], "0.154818")
    yield rounds_to("hi-fi", result.scores[1], "0.147856211")
    yield fact(
        "the hi-fi system is the more reliable at time 1", result.best == (1,) and result.agrees
    )
    yield lives(
        "3.8263308 2.3208434 0.4905767 2.8401476 0.3338295",
        "1.128532 9.458008 7.025433 3.113249 8.428159",
        "2.8401476 7.025433",
    )


@example_4_1_1.read_otherwise("the hi-fi system is the more reliable at all times")
def _hi_fi_always() -> Checks:
    """compare the two reliabilities as polynomials in $p = exp(-t/50)$."""
    verdict = ss.prove(BRIDGE.reliability(p**25) <= HI_FI.reliability(p**8))
    yield proved("the bridge is never the more reliable", verdict)


def _choice(hi_fi_rate: sp.Expr) -> tuple[int, ...]:
    laws = [_exponential("0.5"), _exponential(hi_fi_rate)]
    return ss.rank_by_cuts([BRIDGE, HI_FI], laws, at=1).best


@CLAIMS.add(
    "Example 4.1.1, threshold",
    "with rates $l_1$ and $l_2$, rule (9) prefers the hi-fi system at time 1 when "
    "$l_2 < -log (1 - (1 - exp(-l_1)))^{2}$",
    "$l_1 = 1/2$",
    reading="the square is of the logarithm's argument, or else of the logarithm. We try both",
    note="A closing bracket stands before the square instead of after it.",
    fault="misprint",
    in_our_copy=True,
)
def threshold() -> Checks:
    """compare the printed bound with the choices of the rule, at $l_1 = 1/2$."""
    bound = -sp.log((1 - (1 - sp.exp(-sp.S.Half))) ** 2)
    line = text(
        "the bound is $#$, and at $l_2 = #$ the rule prefers the hi-fi system", bound, bound / 2
    )
    yield fact(line, _choice(bound / 2) == (1,))
    bound = -(sp.log(1 - (1 - sp.exp(-sp.S.Half))) ** 2)
    line = text("with the logarithm squared it is $#$, and admits the example's own 0.16", bound)
    yield fact(line, is_positive(bound - sp.Rational("0.16")))


@threshold.corrected("the bound is $-log(1 - (1 - exp(-l_1))^{2})$", "$l_1 = 1/2$")
def _bracket_moved() -> Checks:
    """apply the rule at the bound and on either side of it."""
    bound = -sp.log(1 - (1 - sp.exp(-sp.S.Half)) ** 2)
    yield rounds_to("the bound", bound, "0.16820")
    choices = [_choice(rate) for rate in (sp.Rational("0.168"), bound, sp.Rational("0.169"))]
    yield fact("the rule ties there and changes its choice", choices == [(1,), (0, 1), (0,)])


@CLAIMS.add(
    "Example 4.2.1",
    "with a rate for each component, the most likely cuts at time 1 are $<{1, 2}>$ for the "
    "bridge and $<{3}>$ for the hi-fi system, and the bridge is the better",
    reading=_AT_TIME_1,
)
def example_4_2_1() -> Checks:
    """compute the seven cuts' probabilities and the systems' exact reliabilities."""
    laws = [_by_component(BRIDGE_RATES), _by_component(HI_FI_RATES)]
    printed = [
        ("bridge", BRIDGE, BRIDGE_CUTS, "0.10198 0.024664 0.033621 0.008131", [1, 2]),
        ("hi-fi", HI_FI, HI_FI_CUTS, "0.059761 0.393469 0.032859", [3]),
    ]
    for own, (name, system, cuts, values, likeliest) in zip(laws, printed, strict=True):
        for cut, value in zip(cuts, values.split(), strict=True):
            chance = 1 - ss.parallel(*_cut(*cut)).survival({i: own[i] for i in cut}, 1)
            yield rounds_to(
                text(f"{name}, cut $<{{#}}>$", joined(", ", sorted(cut))), chance, value
            )
        found = ss.most_likely_cuts(system, own, at=1)
        yield fact(f"{name}: the most likely cut is as printed", found == [_cut(*likeliest)])
    result = ss.rank_by_cuts([BRIDGE, HI_FI], laws, at=1)
    yield fact("the bridge is the more reliable at time 1", result.best == (0,) and result.agrees)
    yield lives(
        "0.2228708 0.3790935 0.8697001 2.161026 0.4887504",
        "1.496667 0.006879814 0.0873931 0.1214046 0.9813434",
        "0.3790935 0.0873931",
    )


@example_4_2_1.read_otherwise("the bridge is the more reliable at all times")
def _bridge_always() -> Checks:
    """compare the two reliabilities as polynomials in $p = exp(-t/10)$."""
    bridge, hi_fi = (
        system.reliability({i: p ** (10 * rate) for i, rate in enumerate(numbers(rates), 1)})
        for system, rates in ((BRIDGE, BRIDGE_RATES), (HI_FI, HI_FI_RATES))
    )
    yield proved("the hi-fi system is always the less reliable", ss.prove(hi_fi < bridge))
