"""What a fold over a circuit asks of the values that it works with."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, Self, TypeAlias, TypeVar


class Semiring(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...


class Ring(Semiring, Protocol):
    """An exact number, an enclosure or a polynomial."""

    def __sub__(self, other: Self, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


S = TypeVar("S", bound=Semiring)
R = TypeVar("R", bound=Ring)

Watch: TypeAlias = Callable[[R], R]
"""Sees each intermediate result and returns it, or raises to stop the fold."""


def unwatched(value: R) -> R:
    return value
