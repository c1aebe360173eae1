"""Sections 2 and 3: all components have one law."""

from __future__ import annotations

from itertools import permutations

import sympy as sp

import symsig as ss
from symsig.notation.blocks import text
from symsig.papers.checks import (
    every,
    fact,
    premise,
    proved,
    same,
    shown,
)
from symsig.papers.claims import Check, Checks, Claims
from symsig.papers.instances import (
    numbers,
    p,
    small_signatures,
    small_systems,
)

CLAIMS = Claims()

_SIZE, _MORE = sp.symbols("m d", integer=True, positive=True)
_SMALLER, _LARGER = ss.parallel(_SIZE), ss.parallel(_SIZE + _MORE)
"""Any two cuts of different sizes."""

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


def lives(bridge: str, hi_fi: str, printed: str) -> Check:
    found = [
        system.lifetime(dict(enumerate(numbers(sample), 1)))
        for system, sample in ((BRIDGE, bridge), (HI_FI, hi_fi))
    ]
    line = text("the samples give the lifetimes # and #", *printed.split())
    return fact(line, tuple(found) == numbers(printed))


@CLAIMS.add(
    "Lemma 1",
    "with identical components, the most likely minimal cut sets are the smallest",
    reading="most likely means most likely to have failed by any given time, which is the "
    "paper's condition (2)",
    note="So read, the lemma says no more than that $q^{k}$ falls as $k$ grows. The paper also "
    "describes such a cut as the one that ends the system's life, which is a different notion.",
)
def lemma_1() -> Checks:
    """for each minimal cut of a coherent system up to order 4, decide whether its failure is
    always as likely as any other's. Then compare two cuts whose sizes are symbols."""

    def just_the_smallest(system: ss.System) -> bool:
        chances = {cut: 1 - ss.parallel(*cut).reliability(p) for cut in system.min_cuts()}
        likeliest = {
            cut
            for cut, own in chances.items()
            if all(ss.prove(own >= other) for other in set(chances.values()) - {own})
        }
        return likeliest == {cut for cut in chances if len(cut) == min(map(len, chances))}

    cases = ((x.signature(), just_the_smallest(x), True) for x in small_systems())
    yield every("just the smallest are", cases)
    verdict = ss.prove(1 - _SMALLER.reliability(p) > 1 - _LARGER.reliability(p))
    yield proved("of any two cuts, the smaller is the more likely to have failed", verdict)


@lemma_1.read_otherwise(
    "each smallest cut is as likely as any other to be one that ends the system's life",
    "one system of order 4",
)
def _ending() -> Checks:
    """for the cuts $<{1, 2}>, <{1, 3}>, <{2, 4}>$, count the orderings in which each is complete
    at the moment that the system fails. Two may be so at once."""
    cuts = [{1, 2}, {1, 3}, {2, 4}]
    system = ss.System.from_cuts(cuts)
    samples = [dict(enumerate(times, 1)) for times in permutations(range(1, 5))]
    ends = [(times, system.lifetime(times)) for times in samples]
    chances = [
        sp.Rational(sum(max(times[c] for c in cut) == end for times, end in ends), len(ends))
        for cut in cuts
    ]
    yield fact(text("their chances $#$ are equal", shown(chances)), len(set(chances)) == 1)


@CLAIMS.add(
    "Theorem 1",
    "with identical components, the system whose smallest cut set is largest is the best",
    "two systems of order 4",
    reading="best means with the stochastically longest life, as Section 3 defines it",
    note="The step that fails is (5), which puts the life of one cut in place of the system's.",
)
def theorem_1() -> Checks:
    """compare two systems of order 4 for all $p$."""
    result = ss.rank_by_cuts(CROSSING)
    yield premise(fact("the theorem prefers " + _CROSSING, result.best == (1,)))
    yield proved("$T_a <=_{st} T_b$", ss.prove_order(*CROSSING))


@theorem_1.read_otherwise(
    "it is the best by criterion (5): its most likely cut has the stochastically longest life",
)
def _by_criterion() -> Checks:
    """compare the lives of two cuts, each a parallel system, whose sizes are symbols."""
    yield proved("the larger cut lives longer", ss.prove_family(_SMALLER, _LARGER, "st"))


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


@CLAIMS.add(
    "Example 3.1",
    "the smallest cuts of the bridge, the hi-fi system and System 3 have orders 2, 1 and 3, and "
    "System 3 is the best and the hi-fi system the worst",
    reading="the systems are those with the printed cut sets, and best means with the "
    "stochastically longest life",
)
def example_3_1() -> Checks:
    """build the three from their cut sets, and prove the order of their lifetimes."""
    yield same("orders", ss.rank_by_cuts([BRIDGE, HI_FI, SYSTEM_3]).scores, (2, 1, 3))
    yield proved("hi-fi $<=_{st}$ bridge", ss.prove_order(HI_FI, BRIDGE))
    yield proved("bridge $<=_{st}$ System 3", ss.prove_order(BRIDGE, SYSTEM_3))
    first = "0.83490839 1.66356002 0.05264756 6.40622553 0.79965116"
    second = "0.386725 0.1166548 0.1266139 4.4228664 2.007046"
    yield lives(first, second, "0.83490839 0.1266139")
    yield lives(second, first, "0.386725 0.05264756")
    yield lives(
        "5.224905 9.508514 33.776723 10.348908 9.983604",
        "2.756115 1.834089 5.762983 23.840486 3.840642",
        "9.508514 2.756115",
    )
