"""The named copulas as elementary functions. The checker rebuilds the same formulas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import prod

from symsig.signs.elementary.functions import UNITY, Function, Variable, alone, total

Arguments = Sequence[tuple[Function, int]]
"""Values between 0 and 1, each with the number of components that have it. The rest have 1."""

NAMED = ("Clayton", "Gumbel", "Frank", "AMH", "FGM")


def _raised(f: Function, power: Function) -> Function:
    shared, rest = f.common()
    return (power * (shared.log() + rest.log())).exp()


class Joiner:
    """A named copula of ``size`` components. For all but AMH and FGM, theta has a plain sign."""

    def __init__(self, name: str, theta: Function, size: int) -> None:
        self.name, self.theta, self.size = name, theta, size
        self.inverse = cache(self._inverse)

    def _over_theta(self) -> Function:
        return self.theta**-1 if self.theta.is_positive() else -((-self.theta) ** -1)

    def _generator(self, s: Function) -> Function:
        if self.name == "Clayton":
            return (-self._over_theta() * (s + 1).log()).exp()
        if self.name == "Gumbel":
            return (-_raised(s, self._over_theta())).exp()
        return -(1 - (1 - (-self.theta).exp()) * (-s).exp()).log() * self._over_theta()

    def _inverse(self, u: Function) -> Function:
        if self.name == "Clayton":
            return (-self.theta * u.log()).exp() - 1
        if self.name == "Gumbel":
            return _raised(-u.log(), self.theta)
        sign = 1 if self.theta.is_positive() else -1
        top, bottom = ((1 - (-self.theta * x).exp()) * sign for x in (u, UNITY))
        ratio = (top / bottom).simplest()
        # A product of reciprocals is not multiplied out, and so is enclosed much more closely.
        return -ratio.log() if len(ratio.terms) == 1 else (bottom / top).log()

    def joint(self, arguments: Arguments) -> Function:
        """The chance that these components all work."""
        count, theta = sum(k for _, k in arguments), self.theta

        def product(f: Callable[[Function], Function]) -> Function:
            return prod((f(u) ** k for u, k in arguments), start=UNITY)

        if count <= 1 or (self.name == "FGM" and count < self.size):
            return product(lambda u: u)
        if self.name == "FGM":
            return product(lambda u: u) * (1 + theta * product(lambda u: 1 - u))
        if self.name == "AMH":
            below = product(lambda u: 1 - theta + theta * u) - theta * product(lambda u: u)
            return (1 - theta) * product(lambda u: u) / below
        return self._generator(total(self.inverse(u) * k for u, k in arguments if k))

    def law(self, t: Function) -> Function:
        """A survival function under which the formulas for like components are simplest."""
        return self._generator(t) if self.name in ("Clayton", "Frank") else (-t).exp()

    def time(self, p: Function) -> Function:
        """The inverse of that."""
        return self.inverse(p) if self.name in ("Clayton", "Frank") else -p.log()


def by_products(
    reliability: Callable[[list[Function]], Function],
    laws: int,
    first_axis: int,
    chance: Callable[[list[int]], Function],
) -> Function:
    """A reliability under dependence, from the polynomial for independent components.

    Each product in that stands for the event that so many given components of each law all work,
    and ``chance`` gives the probability of it. Axes from ``first_axis`` on are free for use.
    """
    marks = [Variable(first_axis + i, True) for i in range(laws)]
    weights: dict[tuple[int, ...], list[Function]] = {}
    for monomial, c in reliability([alone(mark) for mark in marks]).terms.items():
        powers = dict(monomial)
        counts = tuple(int(powers.pop(mark, 0)) for mark in marks)
        weights.setdefault(counts, []).append(Function({frozenset(powers.items()): c}))
    return total(total(parts) * chance(list(counts)) for counts, parts in weights.items())
