"""What the layers ask of anything that has a reliability function."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from math import comb
from typing import TypeVar

import sympy as sp

from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Chances
from symsig.lifetimes.copulas import CopulaLike, CopulaModel, as_copula
from symsig.lifetimes.laws import is_probability

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


class Model:
    """The inside of a system, a signature or a survival signature, which is its ``_model_``."""

    name: str | None

    def h(self, p: sp.Expr) -> sp.Expr:
        """h(p), expanded."""
        raise NotImplementedError

    def tail(self) -> tuple[sp.Expr, ...]:
        """The probability of outlasting 0, 1, ..., n - 1 failures of identical components."""
        raise NotImplementedError

    def distortion(self, copula: CopulaModel, p: sp.Expr) -> sp.Expr:
        """The reliability of identically distributed components that ``copula`` joins."""
        raise NotImplementedError

    def by_component(self, mapping: Mapping[K, T], what: str) -> dict[sp.Symbol, T]:
        """A user's mapping by component or type, in order; irrelevant ones may be absent."""
        raise SymsigError(
            f"A signature describes identical components, so it takes one {what}, not a mapping. "
            "Use the System itself, or its survival signature."
        )

    def unequal(self, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        """The reliability at values that are keyed as ``by_component`` keys them."""
        raise NotImplementedError

    def dual(self) -> Model:
        """The model whose reliability at q is this one's chance of failure at 1 - q."""
        raise NotImplementedError

    def failure(self, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        """As ``unequal``, from and to probabilities of failure."""
        return self.dual().unequal(values)

    @property
    def members(self) -> tuple[Hashable, ...]:
        """Each component's key in ``by_component``: its symbol, its type's name, or None."""
        raise NotImplementedError

    def chances(self, given: Chances | Mapping[sp.Symbol, Chances], logs: bool = False) -> Chances:
        """The system's chances from those of independent components, with no cancellation.

        ``given`` is for all components, or is keyed as ``by_component`` keys it. Its arrays
        broadcast, and one object for like components is quicker than equal ones. There is a
        density if any component has one. With ``logs``, every array in and out holds natural
        logarithms, which is slower but cannot underflow.
        """
        raise NotImplementedError

    def by_failures(self, p: sp.Expr) -> sp.Expr:
        """h(p) as a sum over the number of failed components, in which nothing cancels."""
        tail = self.tail()
        n = len(tail)
        return sp.Add(
            *(sp.Mul(x * comb(n, j), (1 - p) ** j, p ** (n - j)) for j, x in enumerate(tail))
        )

    def common(self, p: sp.Expr, copula: CopulaLike | None) -> sp.Expr:
        """The reliability when every component has reliability ``p``."""
        if copula is None:
            return self.h(p)
        # The limit at 0 may be 0/0 as a formula.
        return p if p == 0 else joined_probability(self.distortion(as_copula(copula)._model_, p))


def joined_probability(value: sp.Expr) -> sp.Expr:
    """A result under a copula, which shows a fault that the copula's own checks may have missed."""
    if value.is_number and not is_probability(value):
        raise SymsigError(f"This is not a copula: it gives the probability {shown(value)}.")
    return value
