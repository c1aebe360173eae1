"""Section 4: a spare for the system, against a spare for each component."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    Case,
    every,
    proved,
)
from symsig.papers.claims import Checks, Claims
from symsig.papers.instances import (
    SMALL,
    small_systems,
)

CLAIMS = Claims()

UP_TO_6 = "$1 <= k <= n <= 6$"

n, k, r = sp.symbols("n k r")


def _doubled(own: sp.Expr, name: str) -> ss.Family:
    term = sp.binomial(n - 1, k - 1) * own / sp.binomial(2 * n - 1, 2 * k - 2 - r)
    return ss.Family(term, (r, 0, k - 1), order=2 * n, position=2 * n - 2 * k + 2 + r, name=name)


BY_SYSTEM = _doubled(sp.binomial(n, k - 1 - r), "system")
"""Theorem 7: the signature of two k-out-of-n systems in parallel."""
BY_COMPONENT = _doubled(sp.binomial(k - 1, r) * 2**r, "component")
"""Theorem 8: the signature of a k-out-of-n system with a spare for each component."""


@CLAIMS.add(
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


def _doubled_votes(level: str, formula: ss.Family) -> Iterator[Case]:
    for size in range(1, 7):
        for votes in range(1, size + 1):
            built = ss.k_out_of_n(votes, size).with_redundancy(level).signature()
            yield (votes, size), built, formula.subs({k: votes, n: size})


@CLAIMS.add(
    "Theorem 7",
    "a $k$-out-of-$n$ system doubled as a whole has "
    "$s_{2n-2k+2+r} = C(n-1, k-1) C(n, k-1-r) / C(2n-1, 2k-2-r)$ for $0 <= r < k$, and zeros "
    "elsewhere",
    UP_TO_6,
)
def theorem_7() -> Checks:
    """build each doubled system and compute its signature."""
    yield every("it equals (27)", _doubled_votes("system", BY_SYSTEM))


@CLAIMS.add(
    "Theorem 8",
    "a $k$-out-of-$n$ system with each component doubled has "
    "$s_{2n-2k+2+r} = C(n-1, k-1) C(k-1, r) 2^{r} / C(2n-1, 2k-2-r)$ for $0 <= r < k$, and "
    "zeros elsewhere",
    UP_TO_6,
)
def theorem_8() -> Checks:
    """build each doubled system and compute its signature."""
    yield every("it equals (28)", _doubled_votes("component", BY_COMPONENT))


@CLAIMS.add(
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


@CLAIMS.add(
    "Closing remark",
    "the duals of the two systems of Theorem 9 have $T_1^{D} <=_{lr} T_2^{D}$",
    "2-out-of-3",
    note="In words the remark says that the order is reversed, which is right. Only the two "
    "inequality signs are at fault.",
    fault="misprint",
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
