"""The sign of a function on a region: a proof, a point at which it fails, or neither."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from flint import arb, ctx, fmpq

from symsig.guards.limits import limits
from symsig.guards.progress import Progress
from symsig.signs import substitution, witnesses
from symsig.signs.enclosures import PRECISIONS, midpoint
from symsig.signs.function_goals import FunctionGoal, FunctionProof, slacks
from symsig.signs.functions import Exp, Function
from symsig.signs.polynomials import axes, lowered
from symsig.signs.prover import Witness
from symsig.signs.regions import Region
from symsig.signs.roots import Root, isolate, square_free
from symsig.signs.witnesses import Failure

_DEGREE = 5000
"""The highest degree that a substitution may give a new variable."""


class Search:
    """One goal, in variables that have absorbed its linear assumptions."""

    def __init__(self, goal: FunctionGoal) -> None:
        self.goal, self._changes = goal, slacks(goal.region)
        self._inner = goal
        for change in self._changes:
            self._inner = self._inner.changed(change)

    @cached_property
    def _relaxation(self) -> substitution.Relaxation | None:
        return substitution.relaxed(self._inner, min(_DEGREE, limits.degree))

    @cached_property
    def _relaxed(self) -> FunctionProof | Witness | None:
        return self._relaxation.proof() if self._relaxation else None

    def proof(self) -> FunctionProof | None:
        if proof := substitution.evident(self.goal):
            return proof
        found = substitution.evident(self._inner) or self._relaxed
        if not isinstance(found, dict):
            return None
        for index, axis, _, _ in reversed(self._changes):
            found = {"rule": "slack", "assumption": index, "variable": axis, "proof": found}
        return found

    def sampled(self, effort: int) -> Failure | None:
        return first_failure([self.goal.f], self.goal.strict, self.goal.region, effort)

    def hinted(self, negative: Sequence[Function] = ()) -> Failure | None:
        """Near where the polynomial of a substitution fails."""
        if self._relaxation is None or not isinstance(found := self._relaxed, Witness):
            return None
        values = [*self._inner.variables, *(x.value for x in self._relaxation.new)]
        present = axes(self._relaxation.goal.sign.polynomial)
        targets = [_on_a_log_scale(values[axis], found.point[axis]) for axis in present]
        near = (
            witnesses.fitted(targets, self._inner.region.box)
            if targets
            else self._inner.region.middle()
        )
        for point in witnesses.approximations(near):
            for change in reversed(self._changes):
                point = change.back(point)
            if self.goal.region.holds(point) and (
                failure := witnesses.failure(
                    [self.goal.f], self.goal.strict, point, PRECISIONS, negative
                )
            ):
                return failure
        return None


def sign_changes(goal: FunctionGoal) -> tuple[Function, list[Root]] | None:
    """If the function is one of a single new variable: that, and its values at the crossings."""
    relaxation = substitution.relaxed(goal, min(_DEGREE, limits.degree))
    if relaxation is None:
        return None
    (polynomial, _), region = relaxation.goal
    if len(present := axes(polynomial)) != 1 or goal.region.assumptions:
        return None if present else (goal.f * 0, [])
    value = [*goal.variables, *(x.value for x in relaxation.new)][present[0]]
    odd = square_free(lowered(polynomial, present[0]).numer(), odd_only=True)
    return value, isolate(odd, region.box[present[0]])[0]


def _on_a_log_scale(value: Function, target: fmpq) -> tuple[Function, fmpq]:
    """The equation value = target, in a form that is nearly linear in the logarithms."""
    for _ in range(2):
        way = 1 if target > 0 else -1
        if not target or len(value.terms) != 1 or not (value * way).is_positive():
            break
        exponential = all(isinstance(atom, Exp) for atom in value.atoms())
        with ctx.workprec(512):
            value, target = (value * way).log(), midpoint(arb(abs(target)).log())
        if not exponential:
            break
    return value, target


def first_failure(
    functions: Sequence[Function],
    strict: bool,
    region: Region,
    effort: int,
    negative: Sequence[Function] = (),
) -> Failure | None:
    """The simplest of some sample points at which all the functions fail.

    ``effort`` bounds the terms that are evaluated in all.
    """
    moving = {axis for f in functions for axis in f.axes()}
    count = max(3, effort // (1 + sum(len(f.terms) for f in functions)))
    with Progress("Searching for a counterexample", count) as progress:
        for point in islice(sample_points(region, moving), count):
            if found := witnesses.failure(functions, strict, point, (256,), negative):
                return found
            progress.advance()
    return None


def sample_points(region: Region, moving: Iterable[int]) -> Iterator[list[fmpq]]:
    """Points of the region that vary along these axes, the simplest first."""
    changes = slacks(region)
    box = changes[-1].region.box if changes else region.box
    bound = (axis for g, _ in region.assumptions for axis in axes(g))
    for point in witnesses.samples(box, sorted({*moving, *bound})):
        for change in reversed(changes):
            point = change.back(point)
        if region.holds(point):
            yield point
