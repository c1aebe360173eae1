"""Section 4: a spare for the system, against a spare for each component."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    Case,
    checked,
    every,
    fact,
    proved,
    sufficient,
)
from symsig.papers.claims import Check, Checks, Claims, UpTo
from symsig.papers.symbolic import orders

CLAIMS = Claims()

n, k = sp.symbols("n k", integer=True, positive=True)
r = sp.Symbol("r")
_VOTE = ss.k_out_of_n(k, n)
BUILT = {level: _VOTE.with_redundancy(level) for level in ("system", "component")}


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
    UpTo(5, "each of the 208 coherent systems of orders 1 to 5, and so any mixture of them"),
)
def redundancy() -> Checks:
    """compare the two structure functions."""

    def holds(x: ss.System) -> bool | None:
        designs = x.with_redundancy("system"), x.with_redundancy("component")
        return checked(ss.prove_order(*designs, of="structure"))

    systems = (x for size in orders(5) for x in ss.coherent_systems(size))
    yield every("they are ordered", ((x.signature(), holds(x), True) for x in systems))


def _doubled_votes(level: str, formula: ss.Family) -> Iterator[Case]:
    for size in range(1, 7):
        for votes in range(1, size + 1):
            built = ss.k_out_of_n(votes, size).with_redundancy(level).signature()
            yield (votes, size), built, formula.subs({k: votes, n: size})


def _in_full(what: str, a: ss.Family, b: ss.Family) -> Check:
    """The lr order for all k and n. A proof with a premise leaves it undecided."""
    verdict = ss.prove_family(a, b, "lr", assuming=k <= n)
    families = verdict.certificate["claim"].get("families")
    if not isinstance(families, list) or any(x.get("assumed") for x in families):
        return fact(what, None)
    return proved(what, verdict)


def _is_the_signature(level: str, formula: ss.Family, name: str) -> Checks:
    yield every(f"it equals {name} for $n <= 6$", _doubled_votes(level, formula))
    built = BUILT[level]
    yield _in_full(f"for all $k$ and $n$, {name} is a signature, and is below it", formula, built)
    yield _in_full(f"for all $k$ and $n$, {name} is above it", built, formula)


@CLAIMS.add(
    "Theorem 7",
    "a $k$-out-of-$n$ system doubled as a whole has "
    "$s_{2n-2k+2+r} = C(n-1, k-1) C(n, k-1-r) / C(2n-1, 2k-2-r)$ for $0 <= r < k$, and zeros "
    "elsewhere",
)
def theorem_7() -> Checks:
    """build each small doubled system and compute its signature. Then derive the signature from
    the structure with $k$ and $n$ as symbols, and prove the $lr$ order both ways, which makes the
    two equal."""
    yield from _is_the_signature("system", BY_SYSTEM, "(27)")


@CLAIMS.add(
    "Theorem 8",
    "a $k$-out-of-$n$ system with each component doubled has "
    "$s_{2n-2k+2+r} = C(n-1, k-1) C(k-1, r) 2^{r} / C(2n-1, 2k-2-r)$ for $0 <= r < k$, and "
    "zeros elsewhere",
)
def theorem_8() -> Checks:
    """build each small doubled system and compute its signature. Then derive the signature from
    the structure with $k$ and $n$ as symbols, and prove the $lr$ order both ways, which makes the
    two equal."""
    yield from _is_the_signature("component", BY_COMPONENT, "(28)")


@CLAIMS.add(
    "Theorem 9",
    "for all $1 <= k <= n$, doubling a $k$-out-of-$n$ system as a whole is below doubling each "
    "component, in the likelihood ratio order",
    note="No closed form is assumed. The step from signatures to lifetimes is a rule of the "
    "checker, which gives a proof of it for every order. That proof rests on the last two checks.",
)
def theorem_9() -> Checks:
    """prove the order of the two systems from their structures, with $k$ and $n$ as symbols; and
    that of the two closed forms, as the paper does."""
    yield _in_full("the lifetimes are in $lr$ order for all $k$ and $n$", *BUILT.values())
    yield sufficient(_in_full("(27) is below (28) in $lr$", BY_SYSTEM, BY_COMPONENT))
    stricter = ss.k_out_of_n(k + sp.Symbol("d", integer=True, positive=True), n)
    yield sufficient(_in_full("any two order statistics are in $lr$ order", stricter, _VOTE))
    a, b, early, late = (sp.symbols(f"{letter}1:3") for letter in "abfg")
    terms = (
        a[i] * b[j] * (early[i] * late[j] - late[i] * early[j]) for i in (0, 1) for j in (0, 1)
    )
    minors = (a[0] * b[1] - a[1] * b[0]) * (early[0] * late[1] - late[0] * early[1])
    line = "in the cross-difference of two mixtures, each two positions give a product of minors"
    yield sufficient(fact(line, sp.expand(sum(terms) - minors) == 0))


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


@closing_remark.corrected("$T_2^{D} <=_{lr} T_1^{D}$")
def _reversed() -> Checks:
    """prove the reversed order, with $k$ and $n$ as symbols."""
    first, second = (family.dual() for family in BUILT.values())
    yield _in_full("it holds for all $k$ and $n$", second, first)
