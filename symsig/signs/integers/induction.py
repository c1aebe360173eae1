"""The sign of a function at the integer values of some variables, by induction.

If f(n + 1) - m f(n) >= 0 for a positive m, then f keeps the sign that it starts with. Taking for m
the base of a power in f removes that power, as differentiating does in Rolle's theorem.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from symsig.signs.elementary import witnesses
from symsig.signs.elementary.expressions import expression
from symsig.signs.elementary.functions import UNITY, Exp, Function, constant
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof
from symsig.signs.elementary.prover import Search
from symsig.signs.polynomials import axes

_DEPTH = 4
_GOALS = 40
_SAMPLES = 12


def parts(goal: FunctionGoal, axis: int, multiplier: Function | None) -> list[FunctionGoal]:
    """The base case and the step. Without a multiplier, the step is the claim itself for n + 1."""
    f, side = goal.f, goal.region.box[axis]
    start = {axis: constant(side.low)}
    step = f.put({axis: goal.variables[axis] + 1})
    step = step if multiplier is None else step - multiplier * f
    region = goal.region
    if side.high is not None and side.high - 1 > side.low:
        region = region.with_side(axis, side._replace(high=side.high - 1))
    elif side.high is not None:
        step = step.put(start)
    later = goal.about(step, goal.strict and multiplier is None)._replace(region=region)
    return [goal.about(f.put(start), goal.strict), later]


class Induction:
    def __init__(self, integers: Sequence[int]) -> None:
        """The variables on these axes have ranges that include a whole low end."""
        self.integers, self.goals = integers, _GOALS

    def prove(self, goal: FunctionGoal, depth: int = _DEPTH) -> FunctionProof | None:
        if self.goals <= 0 or self._fails(goal):
            return None
        self.goals -= 1
        if (proof := Search(goal).proof()) is not None or not depth:
            return proof
        tied = {axis for g, _ in goal.region.assumptions for axis in axes(g)}
        for axis in sorted({*self.integers} & {*goal.f.axes()} - tied):
            for multiplier in self._multipliers(goal, axis):
                if (proof := self._by(goal, axis, multiplier, depth)) is not None:
                    return proof
        return None

    def _by(
        self, goal: FunctionGoal, axis: int, multiplier: Function | None, depth: int
    ) -> FunctionProof | None:
        needed = parts(goal, axis, multiplier)
        needed += [] if multiplier is None else [goal.about(multiplier, True)]
        if any(map(self._fails, needed)):
            return None
        proofs = []
        for part in needed:
            if (proof := self.prove(part, depth - 1)) is None:
                return None
            proofs.append(proof)
        factor = None if multiplier is None else expression(multiplier)
        return {"rule": "induction", "variable": axis, "multiplier": factor, "proofs": proofs}

    def _multipliers(self, goal: FunctionGoal, axis: int) -> Iterator[Function | None]:
        following, found = {axis: goal.variables[axis] + 1}, list[Function]()
        for monomial in goal.f.terms:
            ratio = UNITY
            for atom, power in monomial:
                if isinstance(atom, Exp):
                    exponent = atom.inner()
                    ratio *= ((exponent.put(following) - exponent) * power).exp()
            found.append(ratio)
        yield from sorted(set(found), key=lambda x: (x != UNITY, str(expression(x))))
        yield None

    def _fails(self, goal: FunctionGoal) -> bool:
        """Whether it is seen to be false at one of a few points, with whole values where due."""
        points = witnesses.samples(goal.region.box, goal.f.axes())
        for point, _ in zip(points, range(_SAMPLES), strict=False):
            whole = [fmpq(x.floor()) if i in self.integers else x for i, x in enumerate(point)]
            if goal.region.holds(whole) and witnesses.failure([goal.f], False, whole, (128,), ()):
                return True
        return False
