"""What the layers ask of anything that has a reliability function."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TypeVar

import sympy as sp

from symsig.errors import SymsigError, shown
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
