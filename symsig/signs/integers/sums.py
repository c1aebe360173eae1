"""The sign of a sum of hypergeometric terms: by cases, and then by collecting similar terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_mpoly

from symsig.signs.integers.polyhedra import Polyhedron, real_region, row_of
from symsig.signs.integers.products import Sum, TooLarge, possible, similar
from symsig.signs.integers.steps import Fact, Step, by_cases
from symsig.signs.polynomials import axes, replaced, written
from symsig.signs.prover import Witness, decide
from symsig.signs.regions import Goal, above
from symsig.signs.roots import Range

_BRANCHES = 4
"""How often a case is split again, because it fails only between the integers."""
_DEGREE = 60


def prove_sum(
    terms: Sum, relation: str, region: Polyhedron, branches: int = _BRANCHES
) -> Step | None:
    """A proof that the sum is ">", ">=" or "=" 0 at every point."""
    if region.is_empty():
        return {"rule": "empty"}
    live = possible(terms, region)
    for g in (g for term in live for g in term.conditions):
        if not region.implies(g):
            return by_cases(region, g, lambda part: prove_sum(live, relation, part, branches))
    case = _Case(region)
    if (proof := case.collected(live, relation)) is not None or not branches:
        return proof
    if (cut := region.layer(3) if case.cut is None else case.cut) is None:
        return None
    return by_cases(region, cut, lambda part: prove_sum(live, relation, part, branches - 1))


def totals(terms: Sum, region: Polyhedron) -> list[fmpq_mpoly]:
    """For each class of similar terms, a positive multiple of their sum. None may be cut off."""
    reduced = [term.changed(region.reduced) for term in terms]
    return [group.total() for group in similar(reduced, region.context)]


def fact_goal(
    f: fmpq_mpoly, strict: bool, assuming: Sequence[fmpq_mpoly], between: Sequence[fmpq_mpoly]
) -> Goal:
    """With two bounds on r, the last variable says how far it is from one to the other."""
    axis = f.context().nvars() - 1
    region = real_region(assuming, axis + 1)
    if between:
        low, high = between
        f = replaced(f, axis, low + (high - low) * f.context().gen(axis))
        region = region.with_side(axis, Range(fmpq(0), fmpq(1), True, True))
    return Goal(above(f, strict), region)


class _Case:
    """A region on which no term is cut off."""

    def __init__(self, region: Polyhedron) -> None:
        self.region = region
        self.facts: list[Fact] = []
        self.cut: fmpq_mpoly | None = None
        """After a failure, perhaps a condition that would leave out a fractional witness."""

    def collected(self, terms: Sum, relation: str) -> Step | None:
        divisors = (self.region.reduced(f) for term in terms for f, e in term.factors if e < 0)
        if not all(self._has_sign(f, True) for f in {str(f): f for f in divisors}.values()):
            return None
        try:
            found = totals(terms, self.region)
        except TooLarge:
            return None
        if relation == "=":
            holds = all(f.is_zero() for f in found)
        else:
            strict = relation == ">"
            holds = bool(found or not strict) and all(self._has_sign(f, strict) for f in found)
        values = [(axis, written(value)) for axis, value in self.region.values]
        return {"rule": "similar", "values": values, "facts": self.facts} if holds else None

    def _has_sign(self, f: fmpq_mpoly, strict: bool) -> bool:
        if f.total_degree() <= 1:
            return self.region.implies(f, strict=strict)
        for assuming, between in self._settings(f) if f.total_degree() <= _DEGREE else ():
            outcome = decide(fact_goal(f, strict, assuming, between))
            if isinstance(outcome, Witness):
                *parameters, r = outcome.point
                if between:
                    low, high = (end(*outcome.point) for end in between)
                    r = low + (high - low) * r
                self.cut = self._cut([*parameters, r])
                return False
            if outcome is not None:
                fact: Fact = {
                    "polynomial": written(f),
                    "strict": strict,
                    "assuming": [written(g) for g in assuming],
                    "between": [written(end) for end in between] or None,
                    "proof": outcome,
                }
                self.facts.append(fact)
                return True
        return False

    def _settings(self, f: fmpq_mpoly) -> Iterator[tuple[list[fmpq_mpoly], list[fmpq_mpoly]]]:
        """Assumptions, and perhaps two bounds on r. The polynomial prover is far stronger on a
        bounded range, but unless the factors need it, the proof reads better without."""
        region = self.region
        bounds = (g for g in region.essential() if region.axis in {*axes(g)} & {*axes(f)})
        used = {axis for g in (f, *bounds) for axis in axes(g)}
        unused = [axis for axis in range(region.axis + 1) if axis not in used]
        essential = region.essential(unused)
        slopes = [row_of(g)[region.axis] for g in essential]
        if region.axis not in axes(f) or sorted(filter(None, slopes)) != [-1, 1]:
            yield essential, []
            return
        low, high = (region.index - way * essential[slopes.index(way)] for way in (1, -1))
        settings = [(essential, []), (region.essential([*unused, region.axis]), [low, high])]
        curved = any(g.total_degree() > 1 and region.axis in axes(g) for g, _ in f.factor()[1])
        yield from settings[::-1] if curved else settings

    def _cut(self, point: Sequence[fmpq]) -> fmpq_mpoly | None:
        for x, value in zip(self.region.context.gens(), point, strict=True):
            g = x - value.ceil()
            if value.q != 1 and not (self.region.implies(g) or self.region.implies(-g - 1)):
                return g
        return None
