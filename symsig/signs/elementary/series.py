"""Taylor's theorem with a remainder in Arb: the sign of a function on a bounded piece.

The checker follows the same recurrences with intervals, which are never wider than Arb's balls.
So the two must stay alike.
"""

from __future__ import annotations

from itertools import zip_longest
from operator import mul
from typing import TypeAlias

from flint import arb, fmpq

from symsig.signs.elementary.enclosures import checkable
from symsig.signs.elementary.functions import Atom, Exp, Function, Log, Radical, Variable

Series: TypeAlias = list[arb]
"""The Taylor coefficients from the 0-th on. Those past the end of the list are 0."""

_MULTIPLIED = 32
"""Up to this, a natural power of the variable is a product, and not exp of a logarithm."""


def _sum(a: Series, b: Series) -> Series:
    return [x + y for x, y in zip_longest(a, b, fillvalue=0)]


class Taylor:
    """The series of functions of one variable, to some order, at every point of a ball."""

    def __init__(self, x: arb, order: int) -> None:
        self._x, self._order = [x, arb(1)][: order + 1], order
        self._logarithms: dict[Atom, Series] = {}

    def of(self, f: Function) -> Series:
        total = [arb(0)]
        for monomial, c in f.terms.items():
            factors, exponent = [], None
            for atom, e in monomial:
                natural = isinstance(atom, Variable) and isinstance(e, int) and 0 < e <= _MULTIPLIED
                if atom.positive and not natural:
                    weight = arb(fmpq(e.numerator, e.denominator))
                    exponent = _sum(exponent or [], [x * weight for x in self._logarithm(atom)])
                else:
                    factors += [(isinstance(atom, Log), self._signed(atom))] * int(e)
            term = [arb(c)]
            # Products of intervals are not associative, so the order is fixed: see the checker.
            for _, factor in sorted(factors, key=lambda pair: (pair[0], pair[1][0].mid())):
                term = self._product(term, factor)
            total = _sum(total, self._product(term, self._exp(exponent)) if exponent else term)
        return total

    def _logarithm(self, atom: Atom) -> Series:
        if atom not in self._logarithms:
            if isinstance(atom, Exp):
                found = list(map(checkable, self.of(atom.inner())))
            elif isinstance(atom, Radical):
                found = [arb(atom.base).log()]
            elif isinstance(atom, Variable | Log):
                found = self._log(self._signed(atom))
            else:
                found = self._log(self.of(atom.inner()))
            self._logarithms[atom] = found
        return self._logarithms[atom]

    def _signed(self, atom: Atom) -> Series:
        return self._logarithm(atom.of) if isinstance(atom, Log) else self._x

    def _product(self, a: Series, b: Series) -> Series:
        result = [arb(0)] * min(len(a) + len(b) - 1, self._order + 1)
        for i, x in enumerate(a):
            for k, y in enumerate(b[: len(result) - i], i):
                result[k] += x * y
        return result

    def _exp(self, a: Series) -> Series:
        result, slope = [a[0].exp()], [x * j for j, x in enumerate(a)][1:]
        for k in range(1, self._order + 1 if slope else 1):
            result.append(sum(map(mul, slope, reversed(result)), arb(0)) / k)
        return result

    def _log(self, a: Series) -> Series:
        slope: Series = []
        for k in range(1, self._order + 1 if a[1:] else 1):
            own = a[k] * k if k < len(a) else 0
            slope.append((own - sum(map(mul, a[1:], reversed(slope)), arb(0))) / a[0])
        return [a[0].log(), *(x / k for k, x in enumerate(slope, 1))]


def positive_by(f: Function, low: fmpq, centre: fmpq, high: fmpq, most: int) -> int | None:
    """The least order, up to ``most``, at which the series about the centre shows that f > 0."""
    padding = [arb(0)] * most
    at_centre = Taylor(arb(centre), most).of(f) + padding
    throughout = Taylor(arb(low).union(arb(high)), most).of(f) + padding

    def lowest(order: int, way: int, reach: arb) -> arb:
        """By Horner's rule, on one side of the centre."""
        value = throughout[order] * way**order
        for k in reversed(range(order)):
            value = at_centre[k] * way**k + (value.lower() * reach).min(0)
        return value

    margin, left, right = at_centre[0] / 1024, arb(centre - low), arb(high - centre)
    for order in range(most + 1):
        usable = throughout[order].is_finite() and at_centre[order].is_finite() and margin > 0
        if not usable:
            break
        if lowest(order, 1, right) > margin and lowest(order, -1, left) > margin:
            return order
    return None
