"""The small systems on which general claims are tested."""

from __future__ import annotations

from functools import cache
from itertools import permutations
from math import factorial

import sympy as sp

import symsig as ss

p = sp.Symbol("p")

SMALL = "all coherent systems of orders 1 to 4"


@cache
def small_systems() -> tuple[ss.System, ...]:
    """The coherent systems of orders 1 to 4."""
    return tuple(system for n in range(1, 5) for system in ss.coherent_systems(n))


def small_signatures() -> list[ss.Signature]:
    """Their distinct signatures."""
    return list(dict.fromkeys(system.signature() for system in small_systems()))


def small_pairs() -> list[tuple[ss.Signature, ss.Signature]]:
    """Two of those signatures with the same order, either way round."""
    return [(a, b) for a, b in permutations(small_signatures(), 2) if len(a) == len(b)]


def order_statistic(j: int, m: int) -> ss.Signature:
    """The signature of the system that fails with the j-th of its m components."""
    return ss.Signature([int(k == j) for k in range(1, m + 1)])


def numbers(row: str, denominator: int = 1) -> tuple[sp.Rational, ...]:
    """A printed row such as ``"1/4 1/4 1/2 0"``."""
    return tuple(sp.Rational(x) / denominator for x in row.split())


@cache
def by_orderings(system: ss.System) -> tuple[sp.Rational, ...]:
    """The signature from its definition, so that it owes nothing to the reliability."""
    ranks = range(1, system.order + 1)
    ends = [
        system.lifetime(dict(zip(system.components, x, strict=True))) for x in permutations(ranks)
    ]
    return tuple(sp.Rational(ends.count(i), factorial(system.order)) for i in ranks)
