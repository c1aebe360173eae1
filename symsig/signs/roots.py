"""Intervals, and the real roots of integer polynomials in them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from symsig._pickles import lasting


@lasting
class Range(NamedTuple):
    """An interval with more than one point; an end that is ``None`` is infinite."""

    low: fmpq | None
    high: fmpq | None
    has_low: bool = False
    has_high: bool = False

    def holds(self, x: fmpq) -> bool:
        above = self.low is None or self.low < x or (self.has_low and self.low == x)
        return above and (self.high is None or x < self.high or (self.has_high and self.high == x))

    def at(self, share: fmpq) -> fmpq:
        """The inner point that corresponds to ``share`` in (0, 1)."""
        if self.low is not None and self.high is not None:
            return self.low + share * (self.high - self.low)
        if self.low is not None:
            return self.low + max(1, abs(self.low)) * share / (1 - share)
        if self.high is not None:
            return self.high - max(1, abs(self.high)) * (1 - share) / share
        return (2 * share - 1) / (2 * min(share, 1 - share))

    def middle(self) -> fmpq:
        return self.at(fmpq(1, 2))

    def halves(self) -> tuple[Range, Range]:
        middle = self.middle()
        return self._replace(high=middle, has_high=True), self._replace(low=middle, has_low=True)

    def included_ends(self) -> list[fmpq]:
        return [end for end, has in ((self.low, self.has_low), (self.high, self.has_high)) if has]

    def simple_points(self) -> Iterator[fmpq]:
        """Inner points without end, the simplest first: 1/2, 1/3, 2/3, 1/4, ..."""
        for below in count(2):
            shares = (fmpq(above, below) for above in range(1, below))
            yield from (self.at(share) for share in shares if share.q == below)


UNIT = Range(fmpq(0), fmpq(1))
LINE = Range(None, None)


class Root(NamedTuple):
    """The only root of ``polynomial`` from ``low`` to ``high``.

    Either the two are equal, or the polynomial has opposite signs at them.
    """

    polynomial: fmpz_poly
    low: fmpq
    high: fmpq

    def halved(self) -> Root:
        middle = (self.low + self.high) / 2
        value = self.polynomial(middle)
        if value == 0:
            return self._replace(low=middle, high=middle)
        if (value > 0) == (self.polynomial(self.low) > 0):
            return self._replace(low=middle)
        return self._replace(high=middle)

    def within(self, width: fmpq) -> Root:
        root = self
        while root.high - root.low > width:
            root = root.halved()
        return root

    def sign_of(self, other: fmpz_poly) -> int:
        """The sign of another polynomial at this root."""
        root = self.minimal()
        if (fmpq_poly(other) % root.polynomial).is_zero():
            return 0
        if root.low == root.high:
            return 1 if other(root.low) > 0 else -1
        while len(pattern := set(sign_pattern(other, Range(root.low, root.high)))) > 1:
            root = root.halved()
        return 1 if pattern.pop() else -1

    def minimal(self) -> Root:
        """The same root, of an irreducible polynomial; a rational root has ``low == high``."""
        if self.low == self.high:
            return self._replace(polynomial=fmpz_poly([-self.low.p, self.low.q]))
        factors = (factor for factor, _ in self.polynomial.factor()[1])
        factor = next(f for f in factors if f(self.low) * f(self.high) < 0)
        if factor.degree() == 1:
            value = fmpq(-factor[0], factor[1])
            return Root(factor, value, value)
        return self._replace(polynomial=factor)


def sign_pattern(polynomial: fmpz_poly, piece: Range) -> list[bool]:
    """Which of the non-zero Bernstein coefficients on ``piece`` are positive, in order.

    On a half-line they are the coefficients in powers of the distance from its end.
    """
    low, high = piece.low, piece.high
    if low is None or high is None:
        line = fmpq_poly([high, -1] if low is None else [low, 1])
        moved = fmpq_poly(polynomial)(line).numer()
    else:
        if (low, high) != (0, 1):
            polynomial = fmpq_poly(polynomial)(fmpq_poly([low, high - low])).numer()
        moved = fmpz_poly(polynomial.coeffs()[::-1])(fmpz_poly([1, 1]))
    return [c > 0 for c in moved.coeffs() if c]


def variations(polynomial: fmpz_poly, piece: Range) -> int:
    """How often those coefficients change sign, which bounds the number of roots inside."""
    return sum(a != b for a, b in pairwise(sign_pattern(polynomial, piece)))


def isolate(polynomial: fmpz_poly, where: Range) -> tuple[list[Root], list[fmpq]]:
    """The roots of a square-free polynomial strictly inside ``where``, and the points split at.

    By Descartes' rule, a piece has no root if its coefficients do not change sign, and
    exactly one if they change sign once.
    """
    roots: list[Root] = []
    breakpoints: list[fmpq] = []
    inside = Range(where.low, where.high)
    stack = [inside]
    while stack:
        piece = stack.pop()
        low, high = piece.low, piece.high
        if low is not None or high is not None:
            changes = variations(polynomial, piece)
            if changes == 0:
                continue
            ends_usable = piece.has_low and piece.has_high
            if changes == 1 and ends_usable and polynomial(low) * polynomial(high) != 0:
                roots.append(Root(polynomial, low, high))
                continue
        middle = piece.middle()
        breakpoints.append(middle)
        if polynomial(middle) == 0:
            roots.append(Root(polynomial, middle, middle))
        stack += piece.halves()
    return sorted(roots, key=lambda root: root.low), sorted(breakpoints)


def square_free(polynomial: fmpz_poly, odd_only: bool = False) -> fmpz_poly:
    """The product of the distinct factors, or of those at whose roots the sign changes."""
    result = fmpz_poly([1])
    for factor, power in polynomial.factor_squarefree()[1]:
        if power % 2 or not odd_only:
            result *= factor
    return result
