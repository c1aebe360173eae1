"""Section 3: orders of signatures, and of the lifetimes that they give."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product
from math import factorial
from operator import le, mul

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    checked,
    every,
    fact,
    proved,
    same,
    sufficient,
)
from symsig.papers.claims import Checks, Claims, UpTo
from symsig.papers.instances import (
    numbers,
    small_pairs,
    small_signatures,
    small_systems,
)
from symsig.papers.laws import (
    FOUR_PAIRS,
    RATE_PAIRS,
    Law,
    area,
    polynomial,
    rates_are_ordered,
    x,
)
from symsig.papers.symbolic import UNIT, any_structure, by_all_orderings, general, in_order, orders

CLAIMS = Claims()

RATIOS = "ratios are compared by cross-multiplying, so that zeros are allowed"
LIFETIMES = UpTo(
    8, "every pair of mixed systems of one order up to 8, with symbolic entries, and every law"
)
_CAPTION = "our copy has the caption and the two signatures, but not the drawings"


@cache
def _below(a: ss.Signature, b: ss.Signature, order: str, of: str) -> bool:
    return bool(ss.prove_order(a, b, order, of))


@cache
def _follows(n: int, assumed: str, order: str, of: str) -> bool | None:
    """Whether any two signatures of order n that are in one order give another."""
    a, b = general("s", n), general("r", n)
    return checked(ss.prove_order(a, b, order, of, assuming=in_order(a, b, assumed)))


def preserved(order: str) -> Checks:
    """Wherever two signatures are in this order, the lifetimes are."""
    cases = (
        ((a, b), _below(a, b, order, "lifetime"), True)
        for a, b in small_pairs()
        if _below(a, b, order, "signature")
    )
    yield every(f"small coherent systems in ${order}$ order have lifetimes in that order", cases)
    sizes = ((n, _follows(n, order, order, "lifetime"), True) for n in orders(LIFETIMES.order, 2))
    yield sufficient(every("so have symbolic signatures, order by order", sizes))


@CLAIMS.add(
    "Before Theorem 3",
    "ordered structure functions have signatures in $st$ order",
    UpTo(6, "every pair of coherent or mixed systems of one order up to 6, in every labelling"),
)
def structures_and_signatures() -> Checks:
    """compare the signatures wherever one structure is below the other in every state,
    for the coherent systems up to order 4. Then add a non-negative symbol in each state to a
    symbolic structure, count both signatures over all orderings, and compare their tails."""
    pairs = [
        (a.signature(), b.signature())
        for a, b in permutations(small_systems(), 2)
        if a.order == b.order and ss.prove_order(a, b, of="structure")
    ]
    yield every("they are ordered", ((x, _below(*x, "st", "signature"), True) for x in pairs))

    def tails_grow(n: int) -> bool | None:
        lower, gaps = any_structure("f", n), any_structure("d", n)
        upper = {x: lower[x] + gaps[x] * int(len(x) < n) for x in lower}
        a, b = by_all_orderings(lower), by_all_orderings(upper)
        growths = (sp.expand(sum(b[i:]) - sum(a[i:])) for i in range(1, n))
        verdicts = (ss.prove((x, ">=", 0), dict.fromkeys(x.free_symbols, UNIT)) for x in growths)
        return all(map(checked, verdicts))

    sizes = ((n, tails_grow(n), True) for n in orders(6, 2))
    yield sufficient(every("no tail falls, order by order", sizes))


@CLAIMS.add("Theorem 3", "$s_1 <=_{st} s_2$ implies $T_1 <=_{st} T_2$", LIFETIMES)
def theorem_3() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials: for the coherent
    systems up to order 4, and then for symbolic signatures under the assumed inequalities."""
    yield from preserved("st")


@CLAIMS.add(
    "After Theorem 3",
    "the theorem orders all five systems of order 3, and 180 of the 190 pairs among the twenty "
    "of order 4",
)
def comparable_pairs() -> Checks:
    """list the coherent systems, and compare every pair of signatures."""
    for order, printed in ((3, (5, 10, 10)), (4, (20, 190, 180))):
        signatures = [system.signature() for system in ss.coherent_systems(order)]
        ordered = [
            _below(a, b, "st", "signature") or _below(b, a, "st", "signature")
            for a, b in combinations(signatures, 2)
        ]
        counts = len(signatures), len(ordered), sum(ordered)
        yield same(f"systems, pairs and ordered pairs of order {order}", counts, printed)


@CLAIMS.add(
    "Lemma 1",
    "if $X_1 <=_{hr} X_2$, and $b >= 0$ and $a/b$ both increase, then $E a(X)/E b(X)$ is no "
    "larger for $X_1$ than for $X_2$",
    "all pairs of signatures in $hr$ order of coherent systems of one order, from 2 to 4, with "
    "every increasing $b$ that has values in $<{1, 2, 5}>$ and $a/b$ in $<{-1, 0, 3}>$; and, with "
    "$b$ and $a/b$ powers up to 3 of $t$ or of $1 - exp(-t)$, " + FOUR_PAIRS,
    reading="the means exist and $b$ is positive, so that the ratios are defined",
)
def lemma_1() -> Checks:
    """compute both ratios exactly, as sums or as integrals."""

    @cache
    def discrete(s: ss.Signature) -> list[Fraction]:
        counts = [int(chance * factorial(len(s))) for chance in s]
        ratios = []
        for b in combinations_with_replacement((1, 2, 5), len(s)):
            weights = list(map(mul, counts, b))
            for quotient in combinations_with_replacement((-1, 0, 3), len(s)):
                ratios.append(Fraction(sum(map(mul, weights, quotient)), sum(weights)))
        return ratios

    def continuous(law: Law) -> list[sp.Rational]:
        moments = [area(law.density * polynomial(x**power)) for power in range(7)]
        return [moments[i + j] / moments[i] for i, j in product(range(4), repeat=2)]

    ordered = [(a, b) for a, b in small_pairs() if _below(a, b, "hr", "signature")]
    sums = (((a, b), all(map(le, discrete(a), discrete(b))), True) for a, b in ordered)
    yield every("it holds for the signatures", sums)
    yield rates_are_ordered()
    integrals = (
        (i, all(map(le, continuous(shorter), continuous(longer))), True)
        for i, (longer, shorter) in enumerate(RATE_PAIRS, 1)
    )
    yield every("it holds for the laws", integrals)


@CLAIMS.add("Theorem 4", "$s_1 <=_{hr} s_2$ implies $T_1 <=_{hr} T_2$", LIFETIMES, reading=RATIOS)
def theorem_4() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials: for the coherent
    systems up to order 4, and then for symbolic signatures under the assumed inequalities."""
    yield from preserved("hr")


@CLAIMS.add(
    "Theorem 5",
    "$s_1 <=_{lr} s_2$ implies $T_1 <=_{lr} T_2$",
    LIFETIMES,
    reading="the components have a density, and " + RATIOS,
)
def theorem_5() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials: for the coherent
    systems up to order 4, and then for symbolic signatures under the assumed inequalities."""
    yield from preserved("lr")


@CLAIMS.add(
    "After Theorem 5",
    "for signatures, $lr$ order implies $hr$ order, which implies $st$ order",
    UpTo(6, "every pair of signatures of one order up to 6, with symbolic entries"),
    reading=RATIOS,
)
def chain() -> Checks:
    """decide each of the three orders on its own, for the coherent systems up to order 4. Then
    prove each for symbolic signatures, assuming the inequalities that define the one before."""
    for stronger, weaker in pairwise(("lr", "hr", "st")):
        cases = (
            (pair, _below(*pair, weaker, "signature"), True)
            for pair in small_pairs()
            if _below(*pair, stronger, "signature")
        )
        yield every(f"${stronger}$ implies ${weaker}$", cases)
        sizes = ((n, _follows(n, stronger, weaker, "signature"), True) for n in orders(6, 2))
        yield sufficient(every("so it does for symbolic signatures, order by order", sizes))


def _figure(first: str, second: str, holding: tuple[str, ...]) -> Checks:
    coherent = set(map(tuple, small_signatures()))
    yield fact("both belong to coherent systems", {numbers(first), numbers(second)} <= coherent)
    for order in ("st", "hr", "lr"):
        verdict = ss.prove_order(numbers(first), numbers(second), order, "signature")
        yield proved(f"$s_1 <=_{{{order}}} s_2$", verdict, expected=order in holding)


@CLAIMS.add(
    "Figure 5",
    "$(0, 1/2, 1/4, 1/4)$ is below $(0, 1/6, 7/12, 1/4)$ in $st$, not in $hr$ or $lr$",
    reading=_CAPTION,
)
def figure_5() -> Checks:
    """decide each order of the signatures."""
    yield from _figure("0 1/2 1/4 1/4", "0 1/6 7/12 1/4", ("st",))


@CLAIMS.add(
    "Figure 6",
    "$(1/4, 7/12, 1/6, 0)$ is below $(1/4, 1/4, 1/2, 0)$ in $st$ and $hr$, not in $lr$",
    reading=_CAPTION,
)
def figure_6() -> Checks:
    """decide each order of the signatures."""
    yield from _figure("1/4 7/12 1/6 0", "1/4 1/4 1/2 0", ("st", "hr"))
