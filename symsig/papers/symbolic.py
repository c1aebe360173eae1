"""Systems with symbols for entries, so that one calculation covers every system of an order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import accumulate, combinations, pairwise, permutations
from math import comb, factorial, prod
from typing import TypeAlias

import sympy as sp
from flint import fmpq_mpoly

import symsig as ss

State: TypeAlias = frozenset[int]
"""The components that work, numbered from 0."""
Entry: TypeAlias = "sp.Expr | fmpq_mpoly"
Structure: TypeAlias = Mapping[State, Entry]
"""The chance that a mixed system works in each state. For a coherent system it is 0 or 1."""

UNIT = sp.Interval(0, 1)


def orders(most: int, least: int = 1) -> range:
    return range(least, most + 1)


@cache
def general(letter: str, n: int) -> ss.Signature:
    """Every signature of order n."""
    free = sp.symbols(f"{letter}1:{n}") if n > 1 else ()
    return ss.Signature([*free, 1 - sum(free)])


def in_order(a: ss.Signature, b: ss.Signature, order: str) -> list[tuple[sp.Expr, str, sp.Expr]]:
    """The inequalities that define an order of signatures."""
    u, v = (list(s) if order == "lr" else list(accumulate(s[::-1]))[::-1] for s in (a, b))
    if order == "st":
        return [(x, "<=", y) for x, y in zip(u[1:], v[1:], strict=True)]
    return [(u[j] * v[i], "<=", u[i] * v[j]) for i, j in combinations(range(len(u)), 2)]


def states(n: int) -> Iterator[State]:
    """From none working to all."""
    return (frozenset(x) for size in range(n + 1) for x in combinations(range(n), size))


def structure(n: int, inner: Sequence[Entry], one: Entry = sp.S.One) -> Structure:
    """It fails with no component and works with all. ``inner`` has the other 2^n - 2 values."""
    return dict(zip(states(n), [0 * one, *inner, one], strict=True))


def any_structure(letter: str, n: int) -> Structure:
    return structure(n, [sp.Symbol(f"{letter}{i}") for i in range(1, 2**n - 1)])


def by_states(phi: Structure, chances: Sequence[Entry]) -> Entry:
    """The reliability, from its definition."""
    return sum(
        value * prod(p if i in state else 1 - p for i, p in enumerate(chances))
        for state, value in phi.items()
    )


@cache
def _steps(n: int) -> list[Counter[State]]:
    """For each failure, how often each state comes just before it, less how often just after."""
    steps = [Counter[State]() for _ in range(n)]
    for ordering in permutations(range(n)):
        passed = (frozenset(ordering[i:]) for i in range(n + 1))
        for step, (before, after) in zip(steps, pairwise(passed), strict=True):
            step[before] += 1
            step[after] -= 1
    return steps


def by_all_orderings(phi: Structure) -> list[Entry]:
    """The signature, from its definition: the share of orderings in which each failure is fatal."""
    n = max(map(len, phi))
    return [sum(times * phi[x] for x, times in step.items()) / factorial(n) for step in _steps(n)]


def outlasting(i: int, n: int, p: Entry) -> Entry:
    """The chance that the i-th of n failures is still to come."""
    return sum(comb(n, j) * (1 - p) ** j * p ** (n - j) for j in range(i))
