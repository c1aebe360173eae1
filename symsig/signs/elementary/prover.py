"""The sign of a function on a region: a proof, a point at which it fails, or neither."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import chain, islice

from flint import arb, ctx, fmpq

from symsig.guards.limits import limits
from symsig.guards.progress import Progress
from symsig.signs.elementary import covers, rescaling, slopes, substitution, witnesses
from symsig.signs.elementary.enclosures import PRECISIONS, midpoint, nearly
from symsig.signs.elementary.functions import Exp, Function, Undefined, constant
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof, slacks
from symsig.signs.elementary.witnesses import Failure, sample_points
from symsig.signs.polynomials import axes, lowered
from symsig.signs.prover import Witness
from symsig.signs.regions import Region
from symsig.signs.roots import Root, isolate, square_free

_DEGREE = 5000
"""The highest degree that a substitution may give a new variable."""
_PLAIN_DEGREE, _PLAIN_TERMS = 300, 40
"""Past these, a function of one variable is sooner enclosed than made a polynomial."""
_LINES = 6
"""With several variables, so many lines along the first are searched through for a failure."""


class Search:
    """One goal, in variables that have absorbed its linear assumptions."""

    def __init__(self, goal: FunctionGoal) -> None:
        self.goal, self._changes = goal, slacks(goal.region)
        try:
            self._inner = reduce(FunctionGoal.changed, self._changes, goal)
        except Undefined:  # An assumption makes a denominator 0.
            self._inner, self._changes = goal, []
        self.decision = covers.Decision()

    @property
    def has_failed(self) -> bool:
        """Whether the search for a proof came upon a point at which the sign is wrong."""
        return self.decision.point is not None

    @cached_property
    def _relaxation(self) -> substitution.Relaxation | None:
        return substitution.relaxed(self._inner, min(_DEGREE, limits.degree))

    @cached_property
    def _relaxed(self) -> FunctionProof | Witness | None:
        return self._relaxation.proof() if self._relaxation else None

    @cached_property
    def _rescaling(self) -> rescaling.Rescaling | None:
        return None if self._inner.zeros else rescaling.to_one_variable(self._inner)

    def proof(self) -> FunctionProof | None:
        return self._proof

    @cached_property
    def _proof(self) -> FunctionProof | None:
        goal = self.goal
        if slopes.is_steep(goal.f) and covers.is_of_one_variable(goal.f) and not goal.zeros:
            self.decision = covers.decide(goal.f, goal.region.box[goal.f.axes()[0]], goal.strict)
            if self.decision.proof or self.has_failed:
                return self.decision.proof
        if proof := substitution.evident(goal):
            return proof
        found = substitution.evident(self._inner) or next(filter(None, self._attempts()), None)
        if found is None:
            return None
        for index, axis, _, _ in reversed(self._changes):
            found = {"rule": "slack", "assumption": index, "variable": axis, "proof": found}
        return found

    def _attempts(self) -> Iterator[FunctionProof | None]:
        """The plainer kinds of proof come first."""
        goal = self._inner
        is_single = covers.is_of_one_variable(goal.f) and not goal.zeros
        if self._is_plain() if is_single else not self._rescaling or self._is_exact():
            yield self._by_substitution()
        if goal.zeros or not goal.f.axes():
            return
        if not is_single and (change := self._rescaling):
            inner = Search(change.goal)
            proof = inner.proof()
            self.decision = inner.decision
            yield proof and change.proof(proof)
            yield None if self.has_failed else self._by_substitution()
            return
        yield slopes.prove(goal)
        if is_single:
            self.decision = covers.decide(goal.f, goal.region.box[goal.f.axes()[0]], goal.strict)
            yield self.decision.proof
            yield None if self.has_failed else self._by_substitution()

    def _is_exact(self) -> bool:
        """Whether a substitution leaves a polynomial in one variable."""
        relaxation = self._relaxation
        return relaxation is not None and len(axes(relaxation.goal.sign.polynomial)) <= 1

    def _is_plain(self) -> bool:
        f = self._inner.f
        if not (len(f.terms) <= _PLAIN_TERMS or slopes.is_polynomial_in_one_atom(f)):
            return False
        if self._relaxation is None:
            return False
        polynomial = self._relaxation.goal.sign.polynomial
        if self._is_exact():
            return polynomial.total_degree() <= _PLAIN_DEGREE or len(polynomial) > _PLAIN_TERMS
        return bool(len(polynomial) <= 4 * _PLAIN_TERMS and polynomial.total_degree() <= 60)

    def _by_substitution(self) -> FunctionProof | None:
        return self._relaxed if isinstance(self._relaxed, dict) else None

    def sampled(self, effort: int) -> Failure | None:
        return first_failure([self.goal.f], self.goal.strict, self.goal.region, effort)

    def hinted(self, negative: Sequence[Function] = ()) -> Failure | None:
        """Near where an enclosure, or the polynomial of a substitution, has the wrong sign."""
        for point in chain(self._enclosed(), self._fitted(), self._on_lines()):
            for change in reversed(self._changes):
                point = change.back(point)
            if self.goal.region.holds(point) and (
                failure := witnesses.failure(
                    [self.goal.f], self.goal.strict, point, PRECISIONS, negative
                )
            ):
                return failure
        return None

    def _enclosed(self) -> Iterator[list[fmpq]]:
        self.proof()
        if (x := self.decision.point) is None:
            return
        point = next(sample_points(self._inner.region, ()), self._inner.region.middle())
        if change := self._rescaling:
            point[change.axis] = x
            point[change.axis] = nearly(change.value, point)
            yield from witnesses.approximations(point)
        else:
            point[self._inner.f.axes()[0]] = x
        yield point

    def _fitted(self) -> Iterator[list[fmpq]]:
        if self._relaxation is None or not isinstance(found := self._relaxed, Witness):
            return
        values = [*self._inner.variables, *(x.value for x in self._relaxation.new)]
        present = axes(self._relaxation.goal.sign.polynomial)
        targets = [_on_a_log_scale(values[axis], found.point[axis]) for axis in present]
        region = self._inner.region
        yield from witnesses.approximations(
            witnesses.fitted(targets, region.box) if targets else region.middle()
        )

    def _on_lines(self) -> Iterator[list[fmpq]]:
        f, region = self._inner.f, self._inner.region
        if len(f.axes()) < 2 or self._rescaling:
            return
        axis, *others = f.axes()
        for point in islice(sample_points(region, others), _LINES):
            try:
                line = f.put({other: constant(point[other]) for other in others})
            except Undefined:
                continue
            if covers.is_of_one_variable(line):
                x = covers.decide(line, region.box[axis], self.goal.strict, share=_LINES).point
                yield from [] if x is None else [[*point[:axis], x, *point[axis + 1 :]]]


def exact_sign_changes(goal: FunctionGoal) -> tuple[Function, list[Root]] | None:
    """If the function is one of a single new variable: that, and its values at the crossings."""
    degree = min(_PLAIN_DEGREE, limits.degree)
    if slopes.is_steep(goal.f) or (relaxation := substitution.relaxed(goal, degree)) is None:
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
