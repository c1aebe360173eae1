"""Every coherent system of a small order, up to relabelling.

A function of n variables is an integer here: bit s is its value in the state whose working
components are the bits of s.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import comb, factorial

import sympy as sp

from symsig._exact import integer
from symsig.errors import SymsigError
from symsig.kernel.circuit import Builder
from symsig.signatures.signature import Signature, signature_from
from symsig.systems.assembly import Parts
from symsig.systems.labels import component
from symsig.systems.mixtures import SystemLike, as_signature
from symsig.systems.system import System, system_from

LARGEST = 6
_WORD = 64


def checked_order(n: int) -> int:
    if integer(n, "The order", 1) > LARGEST:
        raise SymsigError(
            f"The catalogue stops at order {LARGEST}. Order 7 has about 490 million coherent "
            "systems, which would not fit in memory."
        )
    return int(n)


@cache
def _monotone(n: int) -> list[int]:
    """All monotone functions: a pair of them in one variable fewer, the first below the second."""
    if n == 0:
        return [0, 1]
    smaller = _monotone(n - 1)
    return [low | high << (1 << n - 1) for high in smaller for low in smaller if not low & ~high]


@cache
def _up(variable: int, n: int) -> int:
    """The states in which a variable is true."""
    return sum(1 << state for state in range(1 << n) if state >> variable & 1)


@cache
def _swappable(i: int, n: int) -> int:
    """The states with variable i true and i + 1 false, repeated in n! words."""
    word = _up(i, n) & ~_up(i + 1, n)
    return sum(word << _WORD * lane for lane in range(factorial(n)))


def _orbit(function: int, n: int) -> Sequence[int]:
    """The function under all n! relabellings, computed side by side in the words of one integer."""
    images, count = function, 1
    for last in range(1, n):
        moved = images
        for step, i in enumerate(reversed(range(last)), 1):  # Swap variables i and i + 1.
            differ = (moved ^ moved >> (1 << i)) & _swappable(i, n)
            moved ^= differ | differ << (1 << i)
            images |= moved << _WORD * count * step
        count *= last + 1
    return memoryview(images.to_bytes(count * _WORD // 8, sys.byteorder)).cast("Q")


@cache
def _classes(n: int) -> list[int]:
    """The least function of each class of monotone functions under relabelling."""
    if n == 0:
        return [0, 1]
    # Relabelling can always make the upper half the least of its own class.
    waiting = {
        low | high << (1 << n - 1)
        for high in _classes(n - 1)
        for low in _monotone(n - 1)
        if not low & ~high
    }
    found = []
    while waiting:
        orbit = _orbit(waiting.pop(), n)
        waiting.difference_update(orbit)
        found.append(min(orbit))
    return found


def _minimal(function: int, n: int) -> list[list[int]]:
    """The minimal true states, as lists of variables, shortest first."""
    least = function
    for i in range(n):
        least &= ~((function & ~_up(i, n)) << (1 << i))
    states = (state for state in range(1 << n) if least >> state & 1)
    return sorted(([i for i in range(n) if s >> i & 1] for s in states), key=lambda x: (len(x), x))


def _system(function: int, components: tuple[sp.Symbol, ...]) -> System:
    n, builder = len(components), Builder()
    dual = int(f"{function:0{1 << n}b}"[::-1], 2) ^ (1 << (1 << n)) - 1
    paths, cuts = _minimal(function, n), _minimal(dual, n)
    nodes = [builder.variable(c) for c in components]
    if sum(map(len, paths)) <= sum(map(len, cuts)):
        root = builder.any_of([builder.all_of(nodes[i] for i in path) for path in paths])
    else:
        root = builder.all_of([builder.any_of(nodes[i] for i in cut) for cut in cuts])
    return system_from(Parts(components, builder.finish(root, components)))


@cache
def _catalogue(n: int) -> tuple[System, ...]:
    components = tuple(component(i + 1) for i in range(n))
    layers = [sum(1 << s for s in range(1 << n) if s.bit_count() == k) for k in range(n + 1)]
    rows = sorted(
        (tuple((f & layer).bit_count() for layer in reversed(layers)), f)
        for f in _classes(n)
        if all(f & _up(i, n) != (f & ~_up(i, n)) << (1 << i) for i in range(n))
    )

    @cache
    def signature(counts: tuple[int, ...]) -> Signature:
        tail = (sp.Rational(count, comb(n, j)) for j, count in enumerate(counts))
        return signature_from(a - b for a, b in pairwise(tail))

    systems = tuple(_system(f, components) for _, f in rows)
    for system, (counts, _) in zip(systems, rows, strict=True):
        system._model_.signature = signature(counts)  # The truth table has given it already.
    return systems


def coherent_systems(n: int) -> tuple[System, ...]:
    """Every coherent system of order ``n`` ≤ 6, up to relabelling its components.

    They come in the lexicographic order of their signatures' tails, from series to parallel.

    Examples
    --------
    >>> import symsig as ss
    >>> [len(ss.coherent_systems(n)) for n in range(1, 6)]
    [1, 2, 5, 20, 180]
    >>> ss.coherent_systems(2)
    (System(x1 & x2), System(x1 | x2))
    """
    return _catalogue(checked_order(n))


def systems_with_signature(s: SystemLike) -> tuple[System, ...]:
    """The coherent systems with this signature, up to relabelling; often there are none.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.systems_with_signature(["1/3", "2/3", 0])
    (System(x1 & (x2 | x3)),)
    >>> ss.systems_with_signature([0.5, 0.5])
    ()
    """
    signature = as_signature(s)
    if not all(x.is_number for x in signature):
        raise SymsigError("Give the signature's parameters values first.")
    return tuple(x for x in coherent_systems(len(signature)) if x.signature() == signature)
