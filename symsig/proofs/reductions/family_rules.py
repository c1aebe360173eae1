"""The search for a proof of a claim about families, by the rules in ``docs/certificates.md``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from symsig._exact import to_rational
from symsig.proofs.domain import Domain
from symsig.proofs.properties import KEPT_CLASSES
from symsig.proofs.reductions.family_shapes import Neighbours, Shape, run
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.preservation import PreservationClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.signatures.signature import signature_from
from symsig.signatures.standard_families import run_entries
from symsig.signs.integers.polyhedra import Polyhedron
from symsig.signs.integers.products import Sum, at_index, minus, plain, times, where
from symsig.signs.integers.steps import Step, by_cases
from symsig.signs.integers.summation import tail
from symsig.signs.integers.sums import prove_sum

MemberClaim = SignatureClaim | LifetimeClaim | PreservationClaim

_GOALS = 200
"""How many cases a search may look at."""
_WIDTH = 12
"""The most terms in an entry of an extended signature."""
_LAYERS = 40
"""A parameter with at most this many values may be taken value by value."""
_FEW = 6
"""With at most this many members, no general rule is tried."""
_LARGEST = 400
"""The largest order of a member that a proof treats on its own."""
_DUAL = {"hr": "rh", "rh": "hr"}


class FamilyGoal(NamedTuple):
    """Two families are in the order ``name``, or one preserves the property of that name."""

    of: str
    """"signature", "lifetime" or "preserves"."""
    name: str
    shapes: tuple[Shape, ...]
    region: Polyhedron

    def dual(self) -> FamilyGoal:
        shapes = tuple(shape.dual() for shape in self.shapes[::-1])
        return self._replace(name=_DUAL.get(self.name, self.name), shapes=shapes)

    def apart(self) -> list[fmpq_mpoly]:
        """Conditions under which each order statistic of a is below each of b."""
        a, b = self.shapes
        return [b.first - a.last, (a.size - a.last) - (b.size - b.first)]

    def as_runs(self) -> tuple[Neighbours, Neighbours] | None:
        """Both as systems that fail with a run, as series and parallel systems do too."""

        def as_run(shape: Shape) -> Neighbours | None:
            if shape.neighbours is not None and shape.neighbours.failing:
                return shape.neighbours
            if self.region.implies(1 - shape.last):
                return Neighbours(shape.size**0, False, True)
            parallel = self.region.implies(shape.first - shape.size)
            return Neighbours(shape.size, False, True) if parallel else None

        a, b = map(as_run, self.shapes)
        return (a, b) if a and b else None

    def contained(self) -> list[fmpq_mpoly] | None:
        """Conditions under which every run that fails b has within it one that fails a."""
        if self.name != "st" or (runs := self.as_runs()) is None:
            return None
        (a, b), (m, n) = runs, (shape.size for shape in self.shapes)
        if not b.circular:
            return [b.k - a.k, (m - a.k) - (n - b.k)]
        return [b.k - a.k, m - n, n - m] if a.circular else None

    def at_one_order(self, width: int) -> tuple[Shape, Shape]:
        a, b = self.shapes
        size = b.size if self.region.implies(b.size - a.size) else a.size
        return a.extended(size, width, self.region), b.extended(size, width, self.region)

    def width(self) -> int | None:
        """What ``at_one_order`` needs, if both have entries and one is always the longer."""
        if any(shape.entries is None for shape in self.shapes):
            return None
        for short, long in (self.shapes, self.shapes[::-1]):
            if self.region.implies(long.size - short.size):
                spans = long.size - short.size, short.last - short.first
                widths = [self.region.most(span, _WIDTH) for span in spans]
                return min((x for x in widths if x is not None), default=None)
        return None

    def deciding(self, sequences: Sequence[Sum], size: fmpq_mpoly) -> Sum:
        """The ratio of the second sequence to the first does not fall where this is positive."""
        r, (u, v) = self.region.index, sequences
        if self.of == "preserves":  # The tail, and the entries times the components left.
            v = times(v, plain(size - r + 1))
            u, v = (v, u) if self.name == "DFR" else (u, v)
        rising, falling = times(u, *at_index(v, r + 1)), times(at_index(u, r + 1), *v)
        return minus(rising, falling, self.region.context)


def member_claim(
    of: str, name: str, rows: Sequence[Sequence[fmpq]], labels: tuple[str, ...] = ("1", "2")
) -> MemberClaim:
    """The claim for members with these signatures."""
    members, domain = [signature_from(map(to_rational, row)) for row in rows], Domain((), ())
    if of == "preserves":
        return PreservationClaim(name, members[0], domain)
    kind = SignatureClaim if of == "signature" else LifetimeClaim
    return kind(name, members[0], members[1], labels, domain)


class Search:
    def __init__(self) -> None:
        self.goals = _GOALS

    def prove(self, goal: FamilyGoal, through: bool = True) -> Step | None:
        self.goals -= 1
        if goal.region.is_empty():
            return {"rule": "empty"}
        if self.goals < 0:
            return None
        for attempt in _plain(goal):
            if attempt is not None:
                return attempt
        if goal.name not in KEPT_CLASSES and (point := _only_point(goal)) is not None:
            return _by_members(goal, point)
        for attempt in () if _are_few(goal) else _by_entries(goal):
            if attempt is not None:
                return attempt
        for g in _cuts(goal):
            proof = by_cases(goal.region, g, lambda x: self.prove(goal._replace(region=x), through))
            if proof is not None:
                return proof
        for middle in _middles(goal) if through else ():
            a, b = goal.shapes
            first = self.prove(goal._replace(shapes=(a, middle)), False)
            if first and (second := self.prove(goal._replace(shapes=(middle, b)), False)):
                return {"rule": "through", "middle": middle.data, "proofs": [first, second]}
        return None


def _dually(proof: Step | None) -> Step | None:
    return None if proof is None else {"rule": "dual", "proof": proof}


def _plain(goal: FamilyGoal) -> Iterator[Step | None]:
    """The rules that need only the sizes."""
    if goal.of == "preserves":
        if goal.name in KEPT_CLASSES and goal.shapes[0].coherent:
            yield {"rule": "coherent"}
        return
    a, b = goal.shapes
    if goal.region.implies(*goal.apart()):
        yield {"rule": "apart"}
    if (a.size, a.entries, a.neighbours) == (b.size, b.entries, b.neighbours):
        yield {"rule": "same"}
    yield _by_runs(goal)
    yield _dually(_by_runs(goal.dual()))


def _by_runs(goal: FamilyGoal) -> Step | None:
    conditions, region = goal.contained(), goal.region
    if conditions is not None and region.implies(*conditions):
        return {"rule": "runs"}
    a, b = (shape.neighbours for shape in goal.shapes)
    if (goal.of, goal.name) != ("lifetime", "st") or not (a and b and a.failing and b.failing):
        return None
    m, n = (shape.size for shape in goal.shapes)
    k, start = region.value(a.k), region.least(n)
    shift = 1 if a.circular == b.circular and region.implies(m - n) else region.value(m - n)
    if k is None or start is None or shift is None or region.value(b.k) != k:
        return None
    start = k if (shift, a.circular) == (1, b.circular) else max(start, k, k - shift)
    if not region.implies(n - start) or k > _LAYERS or start + k + abs(shift) > _LARGEST:
        return None
    members = []
    for size in range(start, start + k):
        rows = run_entries(k, size + shift, a.circular), run_entries(k, size, b.circular)
        holds, evidence = member_claim("lifetime", "st", rows).settle()
        if not holds:
            return None
        members.append(evidence)
    return {"rule": "induction", "k": k, "start": start, "shift": shift, "members": list(members)}


def _only_point(goal: FamilyGoal) -> list[int] | None:
    """The parameters, if those that matter have only one value. The rest are given as 0."""
    used, point = set().union(*(shape.parameters() for shape in goal.shapes)), []
    for axis in range(goal.region.axis):
        value = goal.region.value(goal.region.context.gen(axis)) if axis in used else 0
        if value is None:
            return None
        point.append(value)
    return point if all(shape.size(*point, 0) <= _LARGEST for shape in goal.shapes) else None


def _are_few(goal: FamilyGoal) -> bool:
    """Whether the members are so few and small that they are best taken one by one."""
    region, count = goal.region, 1
    if goal.name in KEPT_CLASSES or any(region.most(x.size, _LAYERS) is None for x in goal.shapes):
        return False
    for x in region.context.gens()[:-1]:
        low = region.least(x)
        if low is None or (width := region.most(x - low, _FEW)) is None:
            return False
        count *= width + 1
    return count <= _FEW and region.layer(_LAYERS) is not None


def _by_members(goal: FamilyGoal, point: list[int]) -> Step | None:
    rows = [shape.member(point) for shape in goal.shapes]
    if any(sum(row) != 1 or min(row) < 0 for row in rows):
        return None
    holds, evidence = member_claim(goal.of, goal.name, rows).settle()
    return {"rule": "member", "point": point, "members": [evidence]} if holds else None


def _by_entries(goal: FamilyGoal) -> Iterator[Step | None]:
    if goal.of == "preserves":
        yield _dually(_by_hazards(goal.dual())) if goal.name == "rh" else _by_hazards(goal)
    elif (width := goal.width()) is not None:
        yield _by_ratio(goal, width)
        if goal.name == "st":
            yield _by_gap(goal, width)
        if goal.name == "hr":
            yield _by_tails(goal, width)
        if goal.name == "rh":
            yield _dually(_by_tails(goal.dual(), width))


def _all(goals: Sequence[tuple[Sum, str, Polyhedron]]) -> list[Step] | None:
    proofs = []
    for goal in goals:
        if (proof := prove_sum(*goal)) is None:
            return None
        proofs.append(proof)
    return proofs


def _by_ratio(goal: FamilyGoal, width: int) -> Step | None:
    (a, b), region = goal.at_one_order(width), goal.region
    if not region.implies(b.first - a.first, b.last - a.last):
        return None
    u, v = a.entries or [], b.entries or []
    proofs = _all(
        [
            (u, ">", region.between(a.first, a.last)),
            (v, ">", region.between(b.first, b.last)),
            (goal.deciding([u, v], a.size), ">=", region.between(b.first, a.last - 1)),
        ]
    )
    return None if proofs is None else {"rule": "ratio", "width": width, "proofs": proofs}


def _is_tail(
    found: Sum, terms: Sum, size: fmpq_mpoly, region: Polyhedron
) -> tuple[Sum, str, Polyhedron]:
    later = at_index(cut(found, size), region.index + 1)
    return minus(cut(found, size), [*later, *terms], region.context), "=", region.between(1, size)


def cut(terms: Sum, size: fmpq_mpoly) -> Sum:
    """With 0 beyond the last position, as the checker reads a tail."""
    return times(terms, where(size - size.context().gens()[-1]))


def _with_tails(rule: str, tails: Sequence[Sum], proofs: list[Step] | None) -> Step | None:
    written = [[term.data() for term in own] for own in tails]
    return None if proofs is None else {"rule": rule, "tails": written, "proofs": proofs}


def _by_gap(goal: FamilyGoal, width: int) -> Step | None:
    (a, b), region = goal.at_one_order(width), goal.region
    u, v = a.entries or [], b.entries or []
    difference, first, second = minus(v, u, region.context), tail(u, region), tail(v, region)
    gap = minus(second, first, region.context) if first and second else tail(difference, region)
    if gap is None:
        return None
    positive = cut(gap, a.size), ">=", region.between(1, a.size)
    step = _with_tails("gap", [gap], _all([_is_tail(gap, difference, a.size, region), positive]))
    return step and {**step, "width": width}


def _by_tails(goal: FamilyGoal, width: int) -> Step | None:
    (a, b), region = goal.at_one_order(width), goal.region
    u, v = a.entries or [], b.entries or []
    if (first := tail(u, region)) is None or (second := tail(v, region)) is None:
        return None
    rising = goal.deciding([cut(first, a.size), cut(second, a.size)], a.size)
    goals = [_is_tail(first, u, a.size, region), _is_tail(second, v, a.size, region)]
    goals.append((rising, ">=", region.between(1, a.size - 1)))
    step = _with_tails("tails", [first, second], _all(goals))
    return step and {**step, "width": width}


def _by_hazards(goal: FamilyGoal) -> Step | None:
    (shape,), region = goal.shapes, goal.region
    if shape.entries is None or (found := tail(shape.entries, region)) is None:
        return None
    rising = goal.deciding([cut(found, shape.size), shape.entries], shape.size)
    goals = [
        _is_tail(found, shape.entries, shape.size, region),
        (rising, ">=", region.between(1, shape.size - 1)),
    ]
    return _with_tails("hazards", [found], _all(goals))


def _cuts(goal: FamilyGoal) -> Iterator[fmpq_mpoly]:
    """Conditions on which to split: first those of a plain rule, where it can apply."""
    region, options = goal.region, list[list[fmpq_mpoly] | None]()
    if goal.of != "preserves":
        a, b = goal.shapes
        options += [goal.apart(), goal.contained(), goal.dual().contained()]
    found = [
        next(g for g in conditions if not region.implies(g))
        for conditions in options
        if conditions and not region.assuming(*conditions).is_empty()
    ]
    if (layer := region.layer(_LAYERS)) is not None:
        found.append(layer)
    if goal.of != "preserves" and a.entries and b.entries:
        longer = b.size - a.size
        found += [] if region.implies(longer) or region.implies(-longer) else [longer]
    yield from {str(g): g for g in found}.values()


def _middles(goal: FamilyGoal) -> Iterator[Shape]:
    """Runs that may lie between the two: the shortest of one, or one with the other's length."""
    if goal.of != "lifetime":
        return
    region = goal.region
    for own, other in (goal.shapes, goal.shapes[::-1]):
        if own.neighbours is None:
            continue
        k, shortest = region.value(own.neighbours.k), region.least(own.size)
        if k is not None and shortest is not None and not other.parameters():
            constant = region.context.constant
            yield run(constant(shortest), own.neighbours._replace(k=constant(k)))
        if other.neighbours is not None and region.implies(other.size - own.neighbours.k):
            yield run(other.size, own.neighbours)
