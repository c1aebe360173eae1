"""Kochar, Mukerjee and Samaniego (1999): signatures, and what their order says of lifetimes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations
from math import comb, factorial
from typing import Any

import sympy as sp

import symsig as ss
from symsig.papers.claims import (
    SMALL,
    Check,
    Checks,
    Paper,
    disproved,
    every,
    numbers,
    p,
    proved,
    same,
    small_signatures,
    small_systems,
)

PAPER = Paper(
    "kochar",
    "Kochar, Mukerjee and Samaniego, The signature of a coherent system and its application to "
    "comparisons among systems, Naval Research Logistics 46 (1999), 507-523",
    "Lemma 1, which is quoted and concerns arbitrary functions, and Figure 4, which our copy lacks",
)
PAIRS = "all pairs of coherent systems of one order, from 2 to 4"
UP_TO_6 = "$1 <= k <= n <= 6$"

n, k, r, u = sp.symbols("n k r u")
SYSTEM_4, SYSTEM_5 = ss.consecutive(2, 4, "G"), ss.System.from_cuts([{1}, {2, 3, 4}])


def _doubled(own: sp.Expr, name: str) -> ss.Family:
    term = sp.binomial(n - 1, k - 1) * own / sp.binomial(2 * n - 1, 2 * k - 2 - r)
    return ss.Family(term, (r, 0, k - 1), order=2 * n, position=2 * n - 2 * k + 2 + r, name=name)


BY_SYSTEM = _doubled(sp.binomial(n, k - 1 - r), "system")
"""Theorem 7: the signature of two k-out-of-n systems in parallel."""
BY_COMPONENT = _doubled(sp.binomial(k - 1, r) * 2**r, "component")
"""Theorem 8: the signature of a k-out-of-n system with a spare for each component."""


@cache
def _by_orderings(system: ss.System) -> tuple[sp.Rational, ...]:
    """The signature from its definition, so that it owes nothing to the reliability."""
    ranks = range(1, system.order + 1)
    ends = [
        system.lifetime(dict(zip(system.components, x, strict=True))) for x in permutations(ranks)
    ]
    return tuple(sp.Rational(ends.count(i), factorial(system.order)) for i in ranks)


@PAPER.claim(
    "Systems (4) and (5)",
    "their structure functions are not ordered, but with signatures $(0, 1/2, 1/2, 0)$ and "
    "$(1/4, 1/4, 1/2, 0)$ system (4) is the better for identical components",
    note="Our copy lacks the figures. We take (4) to be consecutive-2-out-of-4:G and (5) to be "
    "$x_1 & (x_2 | x_3 | x_4)$, which fit the states and signatures in the text.",
)
def systems_4_and_5() -> Checks:
    """prove the orders of the structures, the signatures and the lifetimes."""
    yield same("signature of (4)", SYSTEM_4.signature(), numbers("0 1/2 1/2 0"))
    yield same("signature of (5)", SYSTEM_5.signature(), numbers("1/4 1/4 1/2 0"))
    yield disproved("$phi_4 <= phi_5$", ss.prove_order(SYSTEM_4, SYSTEM_5, of="structure"))
    yield disproved("$phi_5 <= phi_4$", ss.prove_order(SYSTEM_5, SYSTEM_4, of="structure"))
    yield proved("$s_5 <=_{st} s_4$", ss.prove_order(SYSTEM_5, SYSTEM_4, of="signature"))
    yield proved("$T_5 <=_{st} T_4$", ss.prove_order(SYSTEM_5, SYSTEM_4))


@PAPER.claim(
    "Relations (3) and (6)",
    "structure functions are ordered exactly when reliabilities are, for all unequal components",
    "all pairs of the five coherent systems of order 3",
)
def structures_and_reliabilities() -> Checks:
    """decide both sides, the second on the closed cube."""
    values = {i: sp.Symbol(f"p{i}") for i in (1, 2, 3)}
    cube = dict.fromkeys(values.values(), sp.Interval(0, 1))
    cases = (
        (
            (a.signature(), b.signature()),
            ss.prove_order(a, b, of="structure").holds,
            ss.prove(a.reliability(values) <= b.reliability(values), cube).holds,
        )
        for a, b in permutations(ss.coherent_systems(3), 2)
    )
    yield every("the verdicts agree", cases)


@PAPER.claim(
    "Example, table (13)",
    "$min(X_1, max(X_2, X_3))$ is the first order statistic in two orderings and the second in "
    "four, so its signature is $(1/3, 2/3, 0)$",
)
def example() -> Checks:
    """evaluate the lifetime in each ordering."""
    system = ss.System.from_cuts([{1}, {2, 3}])
    ends = [system.lifetime({c: i for i, c in enumerate(x, 1)}) for x in permutations((1, 2, 3))]
    yield same("fatal failures", ends, (1, 1, 2, 2, 2, 2))
    yield same("signature", system.signature(), numbers("1/3 2/3 0"))


@PAPER.claim(
    "Theorem 1",
    "$P(T > t)$ is the sum of $s_i C(n, j) F^{j} Fbar^{n - j}$ over $0 <= j < i <= n$",
    SMALL + ", for every law",
)
def theorem_1() -> Checks:
    """count the signature over all orderings, and compare the sum with the reliability."""

    def mixture(s: tuple[sp.Rational, ...]) -> sp.Expr:
        m = len(s)
        terms = (
            s[i] * comb(m, j) * (1 - p) ** j * p ** (m - j) for i in range(m) for j in range(i + 1)
        )
        return sp.expand(sum(terms))

    cases = ((x.signature(), x.reliability(p), mixture(_by_orderings(x))) for x in small_systems())
    yield every("the polynomials are equal", cases)


@PAPER.claim(
    "After Theorem 1",
    "the cuts $<{1, 2}>, <{2, 4}>, <{3, 4}>$ give the same signature as the cuts "
    "$<{1, 2}>, <{1, 3}>, <{1, 4}>, <{2, 3, 4}>$",
)
def equal_signatures() -> Checks:
    """compute both."""
    a = ss.System.from_cuts([{1, 2}, {2, 4}, {3, 4}])
    b = ss.System.from_cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3, 4}])
    yield same("both signatures", a.signature(), b.signature())


@PAPER.claim("Theorem 2", "the dual system has the reversed signature", SMALL)
def theorem_2() -> Checks:
    """build each dual structure and compute its signature."""
    cases = ((x.signature(), x.dual().signature(), x.signature()[::-1]) for x in small_systems())
    yield every("the signature is reversed", cases)


@cache
def _below(a: ss.Signature, b: ss.Signature, order: str, of: str) -> bool:
    return bool(ss.prove_order(a, b, order, of))


def preserved(order: str) -> Check:
    """Wherever two small signatures are in this order, the lifetimes are."""
    cases = (
        ((a, b), _below(a, b, order, "lifetime"), True)
        for a, b in permutations(small_signatures(), 2)
        if len(a) == len(b) and _below(a, b, order, "signature")
    )
    return every(f"signatures in ${order}$ order have lifetimes in that order", cases)


@PAPER.claim("Theorem 3", "$s_1 <=_{st} s_2$ implies $T_1 <=_{st} T_2$", PAIRS)
def theorem_3() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials."""
    yield preserved("st")


@PAPER.claim(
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


@PAPER.claim("Theorem 4", "$s_1 <=_{hr} s_2$ implies $T_1 <=_{hr} T_2$", PAIRS)
def theorem_4() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials."""
    yield preserved("hr")


@PAPER.claim("Theorem 5", "$s_1 <=_{lr} s_2$ implies $T_1 <=_{lr} T_2$", PAIRS)
def theorem_5() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials."""
    yield preserved("lr")


def _figure(first: str, second: str, holding: tuple[str, ...]) -> Checks:
    for order in ("st", "hr", "lr"):
        verdict = ss.prove_order(numbers(first), numbers(second), order, "signature")
        yield proved(f"$s_1 <=_{{{order}}} s_2$", verdict, expected=order in holding)


@PAPER.claim(
    "Figure 5", "$(0, 1/2, 1/4, 1/4)$ is below $(0, 1/6, 7/12, 1/4)$ in $st$, not in $hr$ or $lr$"
)
def figure_5() -> Checks:
    """decide each order of the signatures."""
    yield from _figure("0 1/2 1/4 1/4", "0 1/6 7/12 1/4", ("st",))


@PAPER.claim(
    "Figure 6", "$(1/4, 7/12, 1/6, 0)$ is below $(1/4, 1/4, 1/2, 0)$ in $st$ and $hr$, not in $lr$"
)
def figure_6() -> Checks:
    """decide each order of the signatures."""
    yield from _figure("1/4 7/12 1/6 0", "1/4 1/4 1/2 0", ("st", "hr"))


@cache
def _psi(s: ss.Signature) -> sp.Expr:
    return s.psi(u)


@cache
def _psi_increases(s: ss.Signature) -> bool:
    return bool(
        ss.prove(sp.Ge(_psi(s).diff(u), 0, evaluate=False), {u: sp.Interval.open(0, sp.oo)})
    )


@PAPER.claim(
    "Equations (25) and (26)",
    "the system's failure rate is $psi(F/Fbar)$ times a component's, and the system keeps IFR "
    "exactly when $psi$ increases",
    SMALL,
    note="The bar over the second $F$ in (26) is not visible in our copy; we read it as there.",
)
def failure_rate() -> Checks:
    """compare (25) with the ratio of failure rates $p h'(p)/h(p)$, and decide both criteria."""
    curves = {s: s.reliability(p) for s in small_signatures()}
    sides = {s: (_psi(s).subs(u, (1 - p) / p), p * h.diff(p) / h) for s, h in curves.items()}
    ratios = ((s, ss.prove(sp.Eq(*x, evaluate=False)).holds, True) for s, x in sides.items())
    yield every("the two are equal", ratios)
    verdicts = ((s, _psi_increases(s), ss.prove_preserves(s, "IFR").holds) for s in curves)
    yield every("the criteria agree", verdicts)


@PAPER.claim(
    "Theorem 6",
    "if $psi$ increases, the system keeps the hazard rate order of two component laws",
    SMALL,
)
def theorem_6() -> Checks:
    """prove that the order is kept wherever $psi$ is proved to increase."""
    rising = filter(_psi_increases, small_signatures())
    yield every("it is kept", ((s, ss.prove_preserves(s, "hr").holds, True) for s in rising))


@PAPER.claim(
    "Section 4, opening",
    "a spare for each component is, in every state, at least as good as a spare system",
    SMALL,
)
def redundancy() -> Checks:
    """compare the two structure functions."""

    def holds(x: ss.System) -> bool | None:
        designs = x.with_redundancy("system"), x.with_redundancy("component")
        return ss.prove_order(*designs, of="structure").holds

    yield every("they are ordered", ((x.signature(), holds(x), True) for x in small_systems()))


def _doubled_votes(level: str, formula: ss.Family) -> Iterator[tuple[Any, Any, Any]]:
    for size in range(1, 7):
        for votes in range(1, size + 1):
            built = ss.k_out_of_n(votes, size).with_redundancy(level).signature()
            yield (votes, size), built, formula.subs({k: votes, n: size})


@PAPER.claim(
    "Theorem 7",
    "a $k$-out-of-$n$ system doubled as a whole has "
    "$s_{2n-2k+2+r} = C(n-1, k-1) C(n, k-1-r) / C(2n-1, 2k-2-r)$ for $0 <= r < k$, and zeros "
    "elsewhere",
    UP_TO_6,
)
def theorem_7() -> Checks:
    """build each doubled system and compute its signature."""
    yield every("it equals (27)", _doubled_votes("system", BY_SYSTEM))


@PAPER.claim(
    "Theorem 8",
    "a $k$-out-of-$n$ system with each component doubled has "
    "$s_{2n-2k+2+r} = C(n-1, k-1) C(k-1, r) 2^{r} / C(2n-1, 2k-2-r)$ for $0 <= r < k$, and "
    "zeros elsewhere",
    UP_TO_6,
)
def theorem_8() -> Checks:
    """build each doubled system and compute its signature."""
    yield every("it equals (28)", _doubled_votes("component", BY_COMPONENT))


@PAPER.claim(
    "Theorem 9, given Theorems 5, 7, 8",
    "for all $1 <= k <= n$, doubling a $k$-out-of-$n$ system as a whole is below doubling each "
    "component, in the likelihood ratio order",
    note="The premises are the closed forms of Theorems 7 and 8, and Theorem 5 for the step from "
    "signatures to lifetimes. Those three are confirmed here on instances only.",
)
def theorem_9() -> Checks:
    """prove the order of the two closed forms, with $k$ and $n$ as symbols."""
    verdict = ss.prove_family(BY_SYSTEM, BY_COMPONENT, "lr", assuming=[k >= 1, k <= n])
    yield proved("(27) is below (28) in $lr$ for all $1 <= k <= n$", verdict)


def _duals(votes: int, size: int) -> list[ss.System]:
    system = ss.k_out_of_n(votes, size)
    return [system.with_redundancy(level).dual() for level in ("system", "component")]


@PAPER.claim(
    "Closing remark",
    "the duals of the two systems of Theorem 9 have $T_1^{D} <=_{lr} T_2^{D}$",
    "2-out-of-3",
    note="The words of the remark call this the opposite inequality, which is right.",
    in_our_copy=True,
)
def closing_remark() -> Checks:
    """decide the order for the duals of a doubled 2-out-of-3 system."""
    first, second = _duals(2, 3)
    yield proved("$T_1^{D} <=_{lr} T_2^{D}$", ss.prove_order(first, second, "lr"))


@closing_remark.corrected("$T_2^{D} <=_{lr} T_1^{D}$", UP_TO_6)
def _reversed() -> Checks:
    """decide the reversed order."""
    sizes = [(votes, size) for size in range(1, 7) for votes in range(1, size + 1)]
    duals = {x: _duals(*x) for x in sizes}
    yield every(
        "it holds", ((x, ss.prove_order(b, a, "lr").holds, True) for x, (a, b) in duals.items())
    )
