"""Roychowdhury: comparing systems by their most likely minimal cut sets."""

from __future__ import annotations

from itertools import permutations, product
from math import prod

import sympy as sp

import symsig as ss
from symsig.notation.blocks import approximately, joined, text
from symsig.papers.claims import (
    SMALL,
    Check,
    Checks,
    Paper,
    every,
    fact,
    is_positive,
    numbers,
    p,
    proved,
    rounds_to,
    same,
    small_signatures,
    small_systems,
)

PAPER = Paper(
    "cut-sets",
    "Roychowdhury, on comparing systems of different orders by most likely minimal cut sets",
    "the drawing of the random samples, though the system lifetimes that they give are audited",
)

t = sp.Symbol("t", positive=True)
BRIDGE_CUTS = [{1, 2}, {4, 5}, {1, 3, 5}, {2, 3, 4}]
HI_FI_CUTS = [{1, 2}, {3}, {4, 5}]
BRIDGE, HI_FI = ss.System.from_cuts(BRIDGE_CUTS), ss.System.from_cuts(HI_FI_CUTS)
SYSTEM_3 = ss.System.from_cuts(
    [{1, 2, 3}, {1, 3, 4}, {6, 7, 9}, {7, 8, 9}, {1, 4, 5, 6, 9}, {3, 4, 5, 6, 7}]
)
# The smallest cut of the first has one component, and of the second two.
CROSSING = (
    ss.System.from_cuts([{1}, {2, 3, 4}]),
    ss.System.from_cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3}]),
)
_CROSSING = (
    "$b$, with cuts $<{1, 2}>, <{1, 3}>, <{1, 4}>, <{2, 3}>$, to $a$, with cuts "
    "$<{1}>, <{2, 3, 4}>$"
)


def _exponential(rate: sp.Expr | str) -> sp.Expr:
    return sp.exp(-(sp.Rational(rate) if isinstance(rate, str) else rate) * t)


def _by_component(rates: str) -> dict[int, sp.Expr]:
    return {i: _exponential(rate) for i, rate in enumerate(rates.split(), 1)}


def _lives(bridge: str, hi_fi: str, printed: str) -> Check:
    found = [
        system.lifetime(dict(enumerate(numbers(sample), 1)))
        for system, sample in ((BRIDGE, bridge), (HI_FI, hi_fi))
    ]
    line = text("the samples give the lifetimes # and #", *printed.split())
    return fact(line, tuple(found) == numbers(printed))


@PAPER.claim(
    "Lemma 1",
    "with identical components, the minimal cut sets most likely to have failed are the smallest",
    SMALL + ", for every law",
)
def lemma_1() -> Checks:
    """for each minimal cut, decide whether its failure is always as likely as any other's."""

    def likeliest(system: ss.System) -> list[frozenset[sp.Symbol]]:
        chances = {cut: ss.parallel(*cut).dual().reliability(p) for cut in system.min_cuts()}
        return [
            cut
            for cut, own in chances.items()
            if all(ss.prove(own >= other) for other in set(chances.values()) - {own})
        ]

    cases = ((x.signature(), likeliest(x) == ss.most_likely_cuts(x), True) for x in small_systems())
    yield every("just the smallest are", cases)


@PAPER.claim(
    "Theorem 1",
    "with identical components, the system whose smallest cut set is largest has the "
    "stochastically longest life",
    "two systems of order 4",
)
def theorem_1() -> Checks:
    """compare two systems of order 4 for all $p$."""
    result = ss.rank_by_cuts(CROSSING)
    yield fact("the theorem prefers " + _CROSSING, result.best == (1,))
    yield proved("$T_a <=_{st} T_b$", ss.prove_order(*CROSSING))


@theorem_1.corrected(
    "a system whose smallest cut set is strictly larger is the more reliable for all $p$ near "
    "enough to 1; for $a$ and $b$, for $p > 1/2$",
    "all pairs of coherent systems of orders 1 to 4",
)
def _near_one() -> Checks:
    """find the exact set of $p$ on which the preference is right."""
    right_for = ss.rank_by_cuts(CROSSING).right_for
    yield fact("for $a$ and $b$ it is $(1/2, 1)$", right_for == sp.Interval.open(sp.S.Half, 1))
    everyone = ss.rank_by_cuts(small_signatures()).right_for
    line = "for all these systems at once, it reaches up to 1"
    yield fact(line, everyone is not None and not everyone.is_empty and everyone.sup == 1)


@PAPER.claim(
    "Example 3.1",
    "the smallest cuts of the bridge, the hi-fi system and System 3 have orders 2, 1 and 3, and "
    "System 3 is the best and the hi-fi system the worst",
)
def example_3_1() -> Checks:
    """build the three from their cut sets, and prove the order of their lifetimes."""
    yield same("orders", ss.rank_by_cuts([BRIDGE, HI_FI, SYSTEM_3]).scores, (2, 1, 3))
    yield proved("hi-fi $<=_{st}$ bridge", ss.prove_order(HI_FI, BRIDGE))
    yield proved("bridge $<=_{st}$ System 3", ss.prove_order(BRIDGE, SYSTEM_3))
    first = "0.83490839 1.66356002 0.05264756 6.40622553 0.79965116"
    second = "0.386725 0.1166548 0.1266139 4.4228664 2.007046"
    yield _lives(first, second, "0.83490839 0.1266139")
    yield _lives(second, first, "0.386725 0.05264756")
    yield _lives(
        "5.224905 9.508514 33.776723 10.348908 9.983604",
        "2.756115 1.834089 5.762983 23.840486 3.840642",
        "9.508514 2.756115",
    )


@PAPER.claim(
    "Rules (8), (9) and (12)",
    "with a law for each system or component, the system whose most likely cut is at all times "
    "the less likely to have failed is the best",
    "two systems of order 4",
)
def rules() -> Checks:
    """give the systems of the witness to Theorem 1 exponential components of rate 1."""
    a, b = (ss.most_likely_cuts(system).probability for system in CROSSING)
    yield proved("the cut of $b$ is always the less likely to have failed", ss.prove(b < a))
    result = ss.rank_by_cuts(CROSSING, _exponential("1"), at=1)
    values = [
        approximately(sp.Rational(x.survival(_exponential("1"), 1).evalf(20))) for x in CROSSING
    ]
    line = text("$b$ is the more reliable at time 1, where $a$ has $#$ and $b$ has $#$", *values)
    yield fact(line, result.agrees and result.best == (1,))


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


@PAPER.claim(
    "Approximation (10)",
    "for large cut sets, rule (8) reduces to comparing $exp(-N Fbar(c))$",
    "cuts of 200 and 100 components",
    note="Both $F^{N}$ and $exp(-N Fbar)$ tend to 0, but their ratio tends to 1 only if "
    "$N Fbar^{2}$ tends to 0.",
)
def approximation() -> Checks:
    """apply both forms to cuts of 200 and 100 components with reliabilities 0.3 and 0.55."""
    systems = [ss.parallel(200), ss.parallel(100)]
    laws = [sp.Rational(3, 10) ** t, sp.Rational(11, 20) ** t]
    rough, fine = (ss.rank_by_cuts(systems, laws, 1, approximate=x).best for x in (True, False))
    yield same("the system that (10) prefers, against (8)", rough[0] + 1, fine[0] + 1)


@approximation.corrected(
    "(10) is an approximation for small $Fbar(c)$, and may reverse (8); for exponential laws it "
    "prefers system $p$ when $N_p / N_q >= exp((l_p - l_q) c)$, with rates $l$, as printed",
    "cuts of 1 to 3 components and rates 1/2, 1 and 2, at time 1",
)
def _exponential_form() -> Checks:
    """compare the ranking by (10) with that inequality."""

    def agree(n: int, m: int, a: sp.Rational, b: sp.Rational) -> bool:
        systems, laws = [ss.parallel(n), ss.parallel(m)], [_exponential(a), _exponential(b)]
        chosen = 0 in ss.rank_by_cuts(systems, laws, 1, approximate=True).best
        return chosen == is_positive(sp.Rational(n, m) - sp.exp(a - b))

    cases = product(permutations((1, 2, 3), 2), permutations(numbers("1/2 1 2"), 2))
    yield every("they agree", ((x, agree(*x[0], *x[1]), True) for x in cases))


@PAPER.claim(
    "Example 4.1.1",
    "with rates 0.5 and 0.16, at time 1 the cuts of the bridge and the hi-fi system have "
    "probabilities 0.154818 and 0.147856211, and the hi-fi system is the better",
)
def example_4_1_1() -> Checks:
    """compute the cuts' probabilities and the systems' exact reliabilities."""
    result = ss.rank_by_cuts([BRIDGE, HI_FI], [_exponential("0.5"), _exponential("0.16")], at=1)
    yield rounds_to("bridge", result.scores[0], "0.154818")
    yield rounds_to("hi-fi", result.scores[1], "0.147856211")
    yield fact(
        "the hi-fi system is the more reliable at time 1", result.best == (1,) and result.agrees
    )
    yield _lives(
        "3.8263308 2.3208434 0.4905767 2.8401476 0.3338295",
        "1.128532 9.458008 7.025433 3.113249 8.428159",
        "2.8401476 7.025433",
    )


def _choice(hi_fi_rate: sp.Expr) -> tuple[int, ...]:
    laws = [_exponential("0.5"), _exponential(hi_fi_rate)]
    return ss.rank_by_cuts([BRIDGE, HI_FI], laws, at=1).best


@PAPER.claim(
    "Example 4.1.1, threshold",
    "with rates $l_1$ and $l_2$, rule (9) prefers the hi-fi system at time 1 when "
    "$l_2 < -log (1 - (1 - exp(-l_1)))^{2}$",
    "$l_1 = 1/2$",
    note="We square the argument of the logarithm. Squaring the logarithm instead gives a "
    "negative bound, which excludes the example itself.",
    in_our_copy=True,
)
def threshold() -> Checks:
    """apply the rule at a rate below the printed bound, with $l_1 = 1/2$."""
    bound = -sp.log((1 - (1 - sp.exp(-sp.S.Half))) ** 2)
    line = text(
        "the bound is $#$, and at $l_2 = #$ the rule prefers the hi-fi system", bound, bound / 2
    )
    yield fact(line, _choice(bound / 2) == (1,))


@threshold.corrected("the bound is $-log(1 - (1 - exp(-l_1))^{2})$", "$l_1 = 1/2$")
def _bracket_moved() -> Checks:
    """apply the rule at the bound and on either side of it."""
    bound = -sp.log(1 - (1 - sp.exp(-sp.S.Half)) ** 2)
    yield rounds_to("the bound", bound, "0.16820")
    choices = [_choice(rate) for rate in (sp.Rational("0.168"), bound, sp.Rational("0.169"))]
    yield fact("the rule ties there and changes its choice", choices == [(1,), (0, 1), (0,)])


@PAPER.claim(
    "Example 4.2.1",
    "with a rate for each component, the most likely cuts at time 1 are $<{1, 2}>$ for the "
    "bridge and $<{3}>$ for the hi-fi system, and the bridge is the better",
)
def example_4_2_1() -> Checks:
    """compute the seven cuts' probabilities and the systems' exact reliabilities."""
    laws = [_by_component("0.5 0.3 0.4 0.1 0.3"), _by_component("0.2 0.4 0.5 0.2 0.2")]
    printed = [
        ("bridge", BRIDGE, BRIDGE_CUTS, "0.10198 0.024664 0.033621 0.008131", [1, 2]),
        ("hi-fi", HI_FI, HI_FI_CUTS, "0.059761 0.393469 0.032859", [3]),
    ]
    for own, (name, system, cuts, values, likeliest) in zip(laws, printed, strict=True):
        for cut, value in zip(cuts, values.split(), strict=True):
            chance = 1 - ss.parallel(*map(_symbol, cut)).survival({i: own[i] for i in cut}, 1)
            yield rounds_to(
                text(f"{name}, cut $<{{#}}>$", joined(", ", sorted(cut))), chance, value
            )
        found = ss.most_likely_cuts(system, own, at=1)
        yield fact(
            f"{name}: the most likely cut is as printed", found == [set(map(_symbol, likeliest))]
        )
    result = ss.rank_by_cuts([BRIDGE, HI_FI], laws, at=1)
    yield fact("the bridge is the more reliable at time 1", result.best == (0,) and result.agrees)
    yield _lives(
        "0.2228708 0.3790935 0.8697001 2.161026 0.4887504",
        "1.496667 0.006879814 0.0873931 0.1214046 0.9813434",
        "0.3790935 0.0873931",
    )


def _symbol(label: int) -> sp.Symbol:
    return sp.Symbol(f"x{label}")
