"""Common-cause groups of the Open-PSA format.

A group stands for independent causes, one for each subset of its members that may fail together.
A member has failed when a cause that holds it has occurred.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import comb

import sympy as sp

from symsig.errors import shown
from symsig.guards.limits import require
from symsig.readers.markup import Element

_PARTS = ("label", "attributes", "members", "distribution", "factors", "factor")


def _beta(n: int, k: int, factors: Sequence[sp.Expr]) -> sp.Expr:
    return factors[0] if k == n else 1 - factors[0]


def _greek(n: int, k: int, factors: Sequence[sp.Expr]) -> sp.Expr:
    """rho_2 ... rho_k (1 - rho_(k+1)) / C(n - 1, k - 1)."""
    following = factors[k - 1] if k <= len(factors) else sp.S.Zero
    return sp.Mul(*factors[: k - 1]) * (1 - following) / comb(n - 1, k - 1)


def _alpha(n: int, k: int, factors: Sequence[sp.Expr]) -> sp.Expr:
    """k alpha_k / (C(n - 1, k - 1) sum of i alpha_i), which is for tests that are not staggered."""
    total = sp.Add(*(i * alpha for i, alpha in enumerate(factors, 1)))
    return k * factors[k - 1] / (comb(n - 1, k - 1) * total)


def _phi(n: int, k: int, factors: Sequence[sp.Expr]) -> sp.Expr:
    return factors[k - 1]


SHARES: dict[str, Callable[[int, int, Sequence[sp.Expr]], sp.Expr]] = {
    "beta-factor": _beta,
    "MGL": _greek,
    "alpha-factor": _alpha,
    "phi-factor": _phi,
}
"""By model, the probability of one cause that fails k of n members, over that of a member."""


class Group:
    """A ``define-CCF-group``, with its layout checked."""

    def __init__(self, element: Element) -> None:
        self.element, self.name = element, element.required("name")
        self.model = element.attributes.get("model", "").strip()
        if self.model not in SHARES:
            known = ", ".join(SHARES)
            raise element.error(
                f"the {self} has the model {shown(self.model)}, not one of {known}."
            )
        for child in element.children:
            if child.tag not in _PARTS:
                raise child.error(f"<{child.tag}> does not belong in the {self}.")
        self.members = self._only("members").children
        if len(self.members) < 2 or any(x.tag != "basic-event" for x in self.members):
            raise element.error(
                f"the {self} needs two <basic-event> members or more, and no other."
            )
        self.distribution = self._expression(self._only("distribution"))
        self._factors = self._in_order()

    def __str__(self) -> str:
        return f"common-cause group {shown(self.name)}"

    def _only(self, tag: str) -> Element:
        found = [child for child in self.element.children if child.tag == tag]
        if len(found) != 1:
            raise self.element.error(f"the {self} needs one <{tag}>, but has {len(found)}.")
        return found[0]

    def _expression(self, holder: Element) -> Element:
        if len(holder.children) != 1 or holder.text:
            raise holder.error(f"<{holder.tag}> in the {self} needs one element, such as <float>.")
        return holder.children[0]

    def _in_order(self) -> list[Element]:
        """The factors' expressions by level. A factor with no level follows the one before it."""
        factors = [x for x in self.element.children if x.tag == "factor"]
        factors += [y for x in self.element.children if x.tag == "factors" for y in x.children]
        n = len(self.members)
        first = {"beta-factor": n, "MGL": 2}.get(self.model, 1)
        levels: list[int] = []
        for factor in factors:
            level = factor.attributes.get("level", str(levels[-1] + 1 if levels else first)).strip()
            if factor.tag != "factor" or not (level.isdecimal() and len(level) < 10):
                raise factor.error(f'the {self} needs each factor as <factor level="2">.')
            levels.append(int(level))
        if self.model == "beta-factor" and levels == [2]:  # Beta is the Greek letter of level 2.
            levels = [n]
        if not levels or sorted(levels) != list(range(first, n + 1))[: len(levels)]:
            wanted = f"from {first} up, with no gap and none past {n}" if first < n else f"{n} only"
            raise self.element.error(
                f"the {self} has {n} members and the model {self.model}, so it needs factors of "
                f"level {wanted}. It has {', '.join(map(str, levels)) or 'none'}."
            )
        return [self._expression(factors[levels.index(level)]) for level in sorted(levels)]

    def causes(self) -> Iterator[tuple[tuple[int, ...], Element]]:
        """The places of the members that each cause fails, and the expression of its probability.

        The expression's tag is the model and the word "group". It takes n, k, a member's
        probability and the factors.
        """
        n = len(self.members)
        most = len(self._factors) + (self.model == "MGL")
        sizes = (1, n) if self.model == "beta-factor" else range(1, most + 1)
        count = sum(comb(n, k) for k in sizes)
        require(
            "components", count, f"{self.element.place}: this common-cause group has {{}} causes"
        )
        for k in sizes:
            counts = [self.made("int", value=str(x)) for x in (n, k)]
            chance = self.made(f"{self.model} group", *counts, self.distribution, *self._factors)
            yield from ((places, chance) for places in combinations(range(n), k))

    def made(self, tag: str, *children: Element, **attributes: str) -> Element:
        """A new element at the group's place in the file."""
        return Element(tag, attributes, self.element.file, self.element.line, list(children))
