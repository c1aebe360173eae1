"""Proofs that a reader can follow by hand: divide, differentiate, and look at one end.

A function is not negative if it starts so at an end of its range, and moves away from 0 from
there. Each division is chosen so that the derivative has fewer kinds of terms, as in the proof
of Descartes' rule from Rolle's theorem. The other variables are carried along as parameters.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice

from flint import fmpq

from symsig.guards.limits import limits
from symsig.signs.elementary import substitution
from symsig.signs.elementary.enclosures import enclosure, sign_at
from symsig.signs.elementary.functions import (
    UNITY,
    Atom,
    Base,
    Exponent,
    Function,
    Log,
    Monomial,
    Undefined,
    Unknown,
    Variable,
    constant,
)
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof, divided
from symsig.signs.elementary.witnesses import sample_points
from symsig.signs.polynomials import axes, ring, written
from symsig.signs.regions import Sign

_WEIGHT = 18
"""A function with more kinds of terms than this would need too long a proof to read."""
_STEPS = 40
_POWER = 40
"""A higher power is not taken apart, one derivative or one factor at a time."""


def is_steep(f: Function) -> bool:
    """Whether clearing its denominators would multiply out a high power."""
    return any(isinstance(atom, Base) and e < -_POWER for m in f.terms for atom, e in m)


def is_polynomial_in_one_atom(f: Function) -> bool:
    """Whether a substitution loses nothing."""
    return (
        sum(isinstance(x, Variable) or bool(x.inner().axes()) for x in f.cleared()[1].atoms()) < 2
    )


def prove(goal: FunctionGoal) -> FunctionProof | None:
    if is_steep(goal.f) or any(isinstance(atom, Unknown) for atom in goal.f.all_atoms()):
        return None
    bound = {axis for g, _ in goal.region.assumptions for axis in axes(g)}
    for axis in [x for x in goal.f.axes() if x not in bound][:2]:
        others = [x for x in goal.f.axes() if x != axis]
        pairs = list(combinations(others, 2)) if len(others) <= 3 else []
        if _weight(goal.f, axis) <= _WEIGHT and (proof := _Search(axis).by_cases(goal, pairs)):
            return proof
    return None


def _kinds(f: Function, axis: int) -> dict[Monomial, int]:
    """What is left of each term without constants and a natural power, and the highest power."""
    kinds: dict[Monomial, int] = {}
    for monomial in f.terms:
        rest: list[tuple[Atom, Exponent]] = []
        degree = 0
        for atom, e in monomial:
            if not isinstance(atom, Variable):
                rest += [(atom, e)] * (axis in atom.inner().axes())
            elif atom.axis == axis and isinstance(e, int) and 0 < e <= _POWER:
                degree = e
            elif atom.axis == axis:
                rest.append((atom, e))
        kind = frozenset(rest)
        kinds[kind] = max(degree, kinds.get(kind, 0))
    return kinds


def _weight(f: Function, axis: int) -> int:
    """About how many derivatives would leave nothing."""
    return sum(
        1 + degree + 2 * sum(int(e) for atom, e in kind if isinstance(atom, Log))
        for kind, degree in _kinds(f, axis).items()
    )


def value_at_end(f: Function, axis: int, end: fmpq) -> Function | None:
    """If the function is seen to be continuous there."""
    change = {axis: constant(end)}
    parts = (x.inner() for x in f.all_atoms() if isinstance(x, Base | Log))
    try:
        for value in (part.put(change) for part in parts if axis in part.axes()):
            if not (value.is_positive() or (not value.axes() and enclosure(value, [], 64) > 0)):
                return None
        return f.put(change)
    except Undefined:
        return None


class _Search:
    def __init__(self, axis: int) -> None:
        self.axis, self._steps = axis, min(_STEPS, limits.boxes // 10)

    def by_cases(self, goal: FunctionGoal, pairs: list[tuple[int, int]]) -> FunctionProof | None:
        """Directly, or for each order of these pairs of parameters."""
        points = list(islice(sample_points(goal.region, goal.f.axes()), 24 + 40 * len(pairs)))
        if points and (proof := _Search(self.axis).by_slope(goal, points)):
            return proof
        if not pairs or self._steps <= 0:
            return None
        self._steps -= 5
        x, y = (ring(len(goal.variables)).gen(axis) for axis in pairs[0])
        proofs = []
        for case in (Sign(x - y, ">="), Sign(y - x, ">")):
            inner = goal._replace(region=goal.region.assuming(case))
            if not (proof := self.by_cases(inner, pairs[1:])):
                return None
            proofs.append(proof)
        return {"rule": "cases", "polynomial": written(x - y), "proofs": proofs}

    def by_slope(self, goal: FunctionGoal, points: list[list[fmpq]]) -> FunctionProof | None:
        axis, side = self.axis, goal.region.box[self.axis]
        for name, way, end in (("low", 1, side.low), ("high", -1, side.high)):
            for factor in self._factors(goal.f, way, points) if end is not None else ():
                g = goal.f / factor
                slope = g.derivative(axis) * way
                simpler = _weight(slope, axis) < _weight(goal.f, axis)
                if self._steps <= 0 or not (simpler or is_polynomial_in_one_atom(slope)):
                    continue
                if (value := value_at_end(g, axis, end)) is None or not _may_hold(slope, points):
                    continue
                self._steps -= 1
                first = substitution.prove(goal.about(value, goal.strict and side.holds(end)))
                if first and (second := self._rest(goal.about(slope, goal.strict), points)):
                    step: FunctionProof = {
                        "rule": "monotone",
                        "variable": axis,
                        "end": name,
                        "proofs": [first, second],
                    }
                    return step if factor == UNITY else divided(factor, step)
        return None

    def _rest(self, goal: FunctionGoal, points: list[list[fmpq]]) -> FunctionProof | None:
        if _weight(goal.f, self.axis) <= 1 or is_polynomial_in_one_atom(goal.f):
            return substitution.prove(goal, min(5000, limits.degree))
        return substitution.evident(goal) or self.by_slope(goal, points)

    def _factors(self, f: Function, way: int, points: list[list[fmpq]]) -> Iterator[Function]:
        """What multiplies a logarithm; the kind of term that grows the least; and 1."""

        def positive_part(monomial: Monomial) -> Function:
            kept = (x for x in monomial if x[0].positive)
            return Function({frozenset(kept): fmpq(1)})

        def growth(kind: Function) -> float:
            slope = kind.log().derivative(self.axis) * way
            return sum(float(enclosure(slope, x, 64).mid()) for x in points[:6])

        logarithmic = [m for m in f.terms if any(not x.positive and x.inner().axes() for x, _ in m)]
        slowest = min(map(positive_part, _kinds(f, self.axis)), key=growth, default=UNITY)
        beside = [positive_part(m) for m in logarithmic if len(logarithmic) == 1]
        return iter(dict.fromkeys([*beside, slowest, UNITY]))


def _may_hold(f: Function, points: list[list[fmpq]]) -> bool:
    signs = (sign_at(f, point, (128,), exactly=False) for point in points)
    return not any(found and found[0] < 0 for found in signs)
