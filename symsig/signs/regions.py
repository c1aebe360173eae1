"""The set on which a sign is claimed: a box, cut down by polynomial assumptions."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from symsig.signs.polynomials import axes, replaced, value_at
from symsig.signs.roots import Range

_DENSE = 20_000
"""The most Bernstein coefficients that are worth computing for one box."""


class Sign(NamedTuple):
    """The statement ``polynomial relation 0``, where the relation is ">", ">=" or "="."""

    polynomial: fmpq_mpoly
    relation: str

    @property
    def strict(self) -> bool:
        return self.relation == ">"

    def holds_at(self, point: Sequence[fmpq]) -> bool:
        value = value_at(self.polynomial, point)
        return not self.strict if value == 0 else value > 0 and self.relation != "="

    def denial(self) -> Sign:
        """A statement that contradicts this one."""
        return Sign(-self.polynomial, ">=" if self.strict else ">")


def above(polynomial: fmpq_mpoly, strict: bool) -> Sign:
    return Sign(polynomial, ">" if strict else ">=")


class Region(NamedTuple):
    box: tuple[Range, ...]
    assumptions: tuple[Sign, ...] = ()

    def holds(self, point: Sequence[fmpq]) -> bool:
        inside = all(side.holds(x) for side, x in zip(self.box, point, strict=True))
        return inside and all(assumption.holds_at(point) for assumption in self.assumptions)

    def middle(self) -> list[fmpq]:
        return [side.middle() for side in self.box]

    def with_side(self, axis: int, side: Range) -> Region:
        return self._replace(box=(*self.box[:axis], side, *self.box[axis + 1 :]))

    def assuming(self, *more: Sign) -> Region:
        return Region(self.box, (*self.assumptions, *more))

    def forgetting(self, variables: Iterable[int]) -> Region:
        """With 1 > 0 for each assumption on these variables, so that the rest keep their places."""
        dropped = set(variables)
        kept = (
            Sign(g, relation) if dropped.isdisjoint(axes(g)) else Sign(g**0, ">")
            for g, relation in self.assumptions
        )
        return Region(self.box, tuple(kept))

    def binding(self) -> list[int]:
        """The assumptions that do not evidently hold on the whole box."""
        return [i for i, sign in enumerate(self.assumptions) if not evident(sign, self.box)]

    def substitutions(self, index: int) -> Iterator[tuple[int, fmpq_mpoly, Region]]:
        """Ways to absorb an assumption that bounds a variable: (axis, its old value, region)."""
        polynomial, relation = self.assumptions[index]
        for axis in axes(polynomial):
            slope = polynomial.derivative(axis)
            if slope.is_constant():
                x = polynomial.context().gen(axis)
                rising = slope.coeffs()[0] > 0
                yield axis, *self._absorbed(index, axis, x - polynomial / slope, rising, relation)

    def _absorbed(
        self, index: int, axis: int, bound: fmpq_mpoly, rising: bool, relation: str
    ) -> tuple[fmpq_mpoly, Region]:
        """Write x, which lies between ``bound`` and an end of its range, by a slack variable."""
        context, old = bound.context(), self.box[axis]
        x, direction, weak = context.gen(axis), 1 if rising else -1, relation != ">"
        ends = [(old.low, old.has_low), (old.high, old.has_high)]
        (near, has_near), (far, has_far) = ends if rising else ends[::-1]
        if relation == "=":
            value, side = bound, old
        elif far is None:
            value, side = bound + direction * x, Range(fmpq(0), None, weak, False)
        else:
            value, side = far + (bound - far) * x, Range(fmpq(0), fmpq(1), has_far, weak)
        assumptions = [Sign(replaced(g, axis, value), r) for g, r in self.assumptions]
        assumptions[index] = Sign(context.constant(1), ">")
        if far is not None:
            assumptions[index] = above(direction * (far - bound), not (weak and has_far))
        if near is not None:
            assumptions.append(above(direction * (value - near), not has_near))
        return value, Region(self.with_side(axis, side).box, tuple(assumptions))


class Goal(NamedTuple):
    """A sign claimed on a region."""

    sign: Sign
    region: Region


def at_end(f: fmpq_mpoly, axis: int, side: Range, end: int) -> fmpq_mpoly:
    """A linear f at the low (0) or high (1) end, or its slope towards an end that is infinite."""
    if side[end] is None:
        return f.derivative(axis) if end else -f.derivative(axis)
    return f.subs({axis: side[end]})


def table_size(polynomial: fmpq_mpoly, box: Sequence[Range]) -> int:
    """How many coefficients the change to Bernstein's basis may fill in for each term."""
    degrees = polynomial.degrees()
    return prod(int(degrees[a]) + 1 for a in axes(polynomial) if box[a][:2] != (0, None))


def coefficients(
    polynomial: fmpq_mpoly, box: Sequence[Range]
) -> dict[tuple[int, ...], fmpq] | None:
    """Positive multiples of the non-zero Bernstein coefficients, if they can be had.

    Index 0 on an axis belongs to its low end. On a half-line the basis is the powers of
    the distance from its end.
    """
    context, degrees = polynomial.context(), polynomial.degrees()
    present = axes(polynomial)
    if any(box[axis][:2] == (None, None) for axis in present):
        return None
    if table_size(polynomial, box) > _DENSE:
        return None

    def reverse(f: fmpq_mpoly, chosen: set[int]) -> dict[tuple[int, ...], fmpq]:
        return {
            tuple([degrees[a] - e if a in chosen else e for a, e in enumerate(exponents)]): c
            for exponents, c in f.terms()
        }

    if not present:
        return reverse(polynomial, set())
    moved, shifted = list(context.gens()), list(context.gens())
    finite = set()
    for axis in present:
        low, high, x = box[axis].low, box[axis].high, context.gen(axis)
        if low is None or high is None:
            moved[axis] = high - x if low is None else low + x
        else:
            moved[axis], shifted[axis] = low + (high - low) * x, x + 1
            finite.add(axis)
    result = context.from_dict(reverse(polynomial.compose(*moved), finite)).compose(*shifted)
    return reverse(result, {axis for axis in present if box[axis].high is not None})


def shows(sign: Sign, box: Sequence[Range], table: dict[tuple[int, ...], fmpq] | None) -> bool:
    """Whether these Bernstein coefficients establish the sign on the box."""
    if table is None or sign.relation == "=" or any(c < 0 for c in table.values()):
        return False
    if not sign.strict:
        return True
    # A strict sign needs a positive coefficient on each face that the box includes.
    degrees = sign.polynomial.degrees()
    closed = [a for a in axes(sign.polynomial) if box[a].has_low or box[a].has_high]
    faces = product(*([0] * box[a].has_low + [degrees[a]] * box[a].has_high for a in closed))
    reached = {tuple(index[a] for a in closed) for index in table}
    return all(face in reached for face in faces)


def evident(sign: Sign, box: Sequence[Range]) -> bool:
    """Whether the sign follows from the coefficients on the whole box."""
    # A large table is slow to fill, and a negative value at some corner shows it to be useless.
    if 64 <= (size := table_size(sign.polynomial, box)) <= _DENSE:
        chance = random.Random(0)
        ends = [[side.middle() if x is None else x for x in side[:2]] for side in box]
        for _ in range(min(size // 16, 64)):
            if sign.polynomial(*(pair[chance.random() < 0.5] for pair in ends)) < 0:
                return False
    return shows(sign, box, coefficients(sign.polynomial, box))
