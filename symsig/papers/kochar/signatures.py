"""Sections 1 and 2: structure functions, and the signature."""

from __future__ import annotations

from functools import cache
from itertools import permutations
from math import comb

import sympy as sp

import symsig as ss
from symsig.notation.blocks import text
from symsig.papers.checks import (
    checked,
    disproved,
    every,
    premise,
    proved,
    same,
    shown,
    sufficient,
)
from symsig.papers.claims import Check, Checks, Claims, UpTo
from symsig.papers.instances import (
    by_orderings,
    numbers,
    p,
    small_systems,
)
from symsig.papers.symbolic import (
    UNIT,
    any_structure,
    by_all_orderings,
    by_states,
    orders,
    outlasting,
)

CLAIMS = Claims()

STRUCTURES = UpTo(
    6,
    "every coherent or mixed system of orders 1 to 6, by a symbol for its value in each state, and "
    "every continuous law",
)

SYSTEM_4, SYSTEM_5 = ss.consecutive(2, 4, "G"), ss.System.from_cuts([{1}, {2, 3, 4}])


@CLAIMS.add(
    "Systems (4) and (5)",
    "their structure functions are not ordered, but with signatures $(0, 1/2, 1/2, 0)$ and "
    "$(1/4, 1/4, 1/2, 0)$ system (4) is the better for identical components",
    reading="our copy lacks the figures, so we take (4) to be consecutive-2-out-of-4:G and (5) to "
    "be $x_1 & (x_2 | x_3 | x_4)$, which fit their captions and the two states in the text",
)
def systems_4_and_5() -> Checks:
    """prove the orders of the structures, the signatures and the lifetimes."""
    for state, printed in (((0, 0, 1, 1), (1, 0)), ((1, 0, 0, 1), (0, 1))):
        values = [system.reliability(dict(enumerate(state, 1))) for system in (SYSTEM_4, SYSTEM_5)]
        yield premise(same(text("$phi_4$ and $phi_5$ at $#$", shown(state)), values, printed))
    yield same("signature of (4)", SYSTEM_4.signature(), numbers("0 1/2 1/2 0"))
    yield same("signature of (5)", SYSTEM_5.signature(), numbers("1/4 1/4 1/2 0"))
    yield disproved("$phi_4 <= phi_5$", ss.prove_order(SYSTEM_4, SYSTEM_5, of="structure"))
    yield disproved("$phi_5 <= phi_4$", ss.prove_order(SYSTEM_5, SYSTEM_4, of="structure"))
    yield proved("$s_5 <=_{st} s_4$", ss.prove_order(SYSTEM_5, SYSTEM_4, of="signature"))
    yield proved("$T_5 <=_{st} T_4$", ss.prove_order(SYSTEM_5, SYSTEM_4))


@CLAIMS.add(
    "Relations (3) and (6)",
    "structure functions are ordered exactly when reliabilities are, for all unequal components",
    UpTo(5, "every pair of coherent or mixed systems of one order up to 5, in every labelling"),
)
def structures_and_reliabilities() -> Checks:
    """decide both sides for the coherent systems of order 3, the second on the closed cube. Then
    give the difference of two structures a symbol in each state. Prove that the reliabilities are
    ordered if no symbol is negative, and find each symbol as their difference at a corner."""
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

    def both_ways(n: int) -> bool | None:
        gaps, chances = {**any_structure("d", n), frozenset(range(n)): 0}, sp.symbols(f"p1:{n + 1}")
        difference = sp.expand(by_states(gaps, chances))
        corners = ({p: int(i in state) for i, p in enumerate(chances)} for state in gaps)
        verdict = ss.prove((difference, ">=", 0), dict.fromkeys(difference.free_symbols, UNIT))
        return checked(verdict) and [difference.xreplace(x) for x in corners] == [*gaps.values()]

    cases_of_order = ((n, both_ways(n), True) for n in orders(5, 2))
    yield sufficient(every("each implies the other, order by order", cases_of_order))


@CLAIMS.add(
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


@cache
def represented() -> Check:
    """Theorem 1, for every system of each order."""

    def sides(n: int) -> tuple[sp.Expr, sp.Expr]:
        phi = any_structure("f", n)
        mixture = sum(x * outlasting(i, n, p) for i, x in enumerate(by_all_orderings(phi), 1))
        return sp.expand(by_states(phi, [p] * n)), sp.expand(mixture)

    cases = ((n, *sides(n)) for n in orders(STRUCTURES.order))
    return sufficient(every("they are equal for a symbolic structure of each order", cases))


@CLAIMS.add(
    "Theorem 1",
    "$P(T > t)$ is the sum of $s_i C(n, j) F^{j} Fbar^{n - j}$ over $0 <= j < i <= n$",
    STRUCTURES,
)
def theorem_1() -> Checks:
    """count the signature over all orderings, and compare the sum with the reliability: for each
    coherent system up to order 4, and then for a symbolic structure."""

    def mixture(s: tuple[sp.Rational, ...]) -> sp.Expr:
        m = len(s)
        terms = (
            s[i] * comb(m, j) * (1 - p) ** j * p ** (m - j) for i in range(m) for j in range(i + 1)
        )
        return sp.expand(sum(terms))

    cases = ((x.signature(), x.reliability(p), mixture(by_orderings(x))) for x in small_systems())
    yield every("the polynomials are equal", cases)
    yield represented()


@CLAIMS.add(
    "After Theorem 1",
    "the cuts $<{1, 2}>, <{2, 4}>, <{3, 4}>$ give the same signature as the cuts "
    "$<{1, 2}>, <{1, 3}>, <{1, 4}>, <{2, 3, 4}>$",
)
def equal_signatures() -> Checks:
    """compute both."""
    a = ss.System.from_cuts([{1, 2}, {2, 4}, {3, 4}])
    b = ss.System.from_cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3, 4}])
    yield same("both signatures", a.signature(), b.signature())


@CLAIMS.add("Theorem 2", "the dual system has the reversed signature", STRUCTURES)
def theorem_2() -> Checks:
    """build each dual structure, and count its signature over all orderings: for each coherent
    system up to order 4, and then for a symbolic structure."""
    cases = ((x.signature(), by_orderings(x.dual()), x.signature()[::-1]) for x in small_systems())
    yield every("the signature is reversed", cases)

    def sides(n: int) -> tuple[list[sp.Expr], list[sp.Expr]]:
        phi = any_structure("f", n)
        dual = {state: 1 - phi[frozenset(range(n)) - state] for state in phi}
        return by_all_orderings(dual), by_all_orderings(phi)[::-1]

    symbolic = ((n, *sides(n)) for n in orders(STRUCTURES.order))
    yield sufficient(every("so it is for a symbolic structure of each order", symbolic))
