"""Section 1, up to Theorem 1.2: signatures and the usual stochastic orders."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise, permutations
from math import comb

import sympy as sp

import symsig as ss
from symsig.notation.blocks import text
from symsig.papers.checks import (
    disproved,
    every,
    fact,
    premise,
    proved,
    same,
    shown,
)
from symsig.papers.claims import Checks, Claims
from symsig.papers.instances import (
    by_orderings,
    numbers,
    p,
    small_signatures,
    small_systems,
)
from symsig.papers.kochar.orders import LIFETIMES, RATIOS, preserved
from symsig.papers.kochar.signatures import STRUCTURES, represented
from symsig.papers.laws import (
    EXPONENTIAL,
    Ratio,
    lifetime,
)

CLAIMS = Claims()


@CLAIMS.add(
    "After Definition 1.1",
    "the coherent systems of order 3 have the signatures $(1, 0, 0)$, $(1/3, 2/3, 0)$, "
    "$(0, 1, 0)$, $(0, 2/3, 1/3)$ and $(0, 0, 1)$, each more reliable than the one before",
)
def order_three() -> Checks:
    """list the systems, and prove each step for all $p$."""
    printed = [numbers(row, 3) for row in ("3 0 0", "1 2 0", "0 3 0", "0 2 1", "0 0 3")]
    found = sorted((tuple(x.signature()) for x in ss.coherent_systems(3)), reverse=True)
    yield same("signatures", found, printed)
    curves = [ss.Signature(s).reliability(p) for s in printed]
    for i, (a, b) in enumerate(pairwise(curves), 1):
        yield proved(f"$h_{i} < h_{i + 1}$", ss.prove(a < b))


def _representation(s: Sequence[sp.Rational], outer_index: bool) -> sp.Expr:
    n, terms = len(s), []
    for j in range(n):
        for i in range(j + 1, n + 1):
            failed = j if outer_index else i
            terms.append(s[i - 1] * comb(n, failed) * (1 - p) ** failed * p ** (n - failed))
    return sp.expand(sum(terms))


@CLAIMS.add(
    "Theorem 1.1",
    "$P(T > t)$ is the sum of $s_i C(n, i) F^{i} Fbar^{n - i}$ over $0 <= j < i <= n$",
    "two components in series",
    note="The binomial term has the inner index for the outer one.",
    fault="misprint",
    in_our_copy=True,
)
def theorem_1_1() -> Checks:
    """compare the sum with the reliability of two components in series, at $Fbar = p$."""
    s = ss.series(2).signature()
    yield same("$P(T > t)$", s.reliability(p), _representation(s, outer_index=False))


@theorem_1_1.corrected("the binomial term is $C(n, j) F^{j} Fbar^{n - j}$", STRUCTURES)
def _with_j() -> Checks:
    """count the signature over all orderings, and compare the sum with the reliability: for each
    coherent system up to order 4, and then for a symbolic structure."""
    cases = (
        (x.signature(), x.reliability(p), _representation(by_orderings(x), outer_index=True))
        for x in small_systems()
    )
    yield every("they are equal", cases)
    yield represented()


@CLAIMS.add(
    "Definition 1.2(ii)",
    "$X <=_{hr} Y$ exactly when $Fbar_X / Fbar_Y$ increases in time",
    "two components in series and in parallel",
    reading="the usual hazard rate order is meant, in which the smaller lifetime has the larger "
    "failure rate",
    note="The two subscripts are exchanged. Part (iii) has them the usual way round, and the rest "
    "of the paper uses the usual order.",
    fault="misprint",
    in_our_copy=True,
)
def definition_1_2() -> Checks:
    """take $X$ to be two unit exponentials in series and $Y$ two in parallel."""
    x, y = lifetime(ss.series(2), EXPONENTIAL), lifetime(ss.parallel(2), EXPONENTIAL)
    yield premise(fact("$X$ has the larger failure rate", y.rate.at_most(x.rate)))
    yield fact("$Fbar_X / Fbar_Y$ increases", Ratio(x.survival, y.survival).increases())


@definition_1_2.corrected(
    "the ratio is $Fbar_Y / Fbar_X$",
    "all pairs of coherent systems of orders 1 to 3, with exponential components",
)
def _other_way_up() -> Checks:
    """decide whether the failure rates are ordered, and whether the ratio increases."""
    laws = {s: lifetime(s, EXPONENTIAL) for s in small_signatures() if len(s) < 4}
    cases = (
        ((a, b), y.rate.at_most(x.rate), Ratio(y.survival, x.survival).increases())
        for (a, x), (b, y) in permutations(laws.items(), 2)
    )
    yield every("they agree", cases)


@CLAIMS.add(
    "Theorem 1.2",
    "signatures in $st$, $hr$ or $lr$ order give lifetimes in that order",
    LIFETIMES,
    reading="$hr$ is the usual order, as in the corrected Definition 1.2(ii), and " + RATIOS,
)
def theorem_1_2() -> Checks:
    """decide the order of the lifetimes, for every law, from their polynomials: for the coherent
    systems up to order 4, and then for symbolic signatures under the assumed inequalities."""
    for order in ("st", "hr", "lr"):
        yield from preserved(order)


@CLAIMS.add("After Theorem 1.2", "none of its three conditions is necessary")
def not_necessary() -> Checks:
    """give, for each order, two signatures of coherent systems that show it."""
    small = numbers("1/4 1/4 1/2 0"), numbers("0 1/2 1/4 1/4")
    large = numbers("0 1/10 1/5 7/10 0"), numbers("0 0 2/5 2/5 1/5")
    coherent = {system.signature() for n in (4, 5) for system in ss.coherent_systems(n)}
    yield premise(fact("all four belong to coherent systems", {*small, *large} <= coherent))
    for order, (a, b) in (("st", large), ("hr", small), ("lr", small)):
        pair = text("$#$ and $#$", shown(a), shown(b))
        yield proved(text(f"#, lifetimes in ${order}$", pair), ss.prove_order(a, b, order))
        yield disproved(f"their signatures in ${order}$", ss.prove_order(a, b, order, "signature"))
