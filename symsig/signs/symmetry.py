"""Variables that can be exchanged, and variables whose order matters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from flint import fmpq, fmpq_mpoly

from symsig.signs.polynomials import axes
from symsig.signs.regions import Goal, Region, Sign

Tuples = list[list[int]]
"""Lists of variables, of one length, that may be permuted as wholes."""

_COMMON, _MARKED, _PROBED = fmpq(17), fmpq(-29), fmpq(43)
"""Arbitrary values. Evaluating at them suggests a symmetry, which is then checked exactly."""


def exchangeable(goal: Goal, among: Iterable[int]) -> list[int]:
    """The largest set of these variables that any permutation leaves the goal the same under."""
    blocks: list[list[int]] = []
    for alike in _alike(goal, among):
        start = len(blocks)
        for axis in alike:
            home = next((b for b in blocks[start:] if _swappable(goal, b[:1], [axis])), None)
            if home is None:
                blocks.append([axis])
            else:
                home.append(axis)
    return max(blocks, key=len, default=[])


def symmetric(goal: Goal) -> Tuples:
    """Two or more tuples that can be permuted, if any are found. Single variables come first."""
    f = goal.sign.polynomial
    involved = {a for g, _ in (goal.sign, *goal.region.assumptions) for a in axes(g)}
    present = sorted(involved, key=lambda axis: (-f.degrees()[axis], axis))
    if len(block := exchangeable(goal, present)) > 1:
        return [[axis] for axis in block]
    found = (_led_by(goal, alike, present) for alike in _alike(goal, present))
    return max(found, key=len, default=[])


def _values(goal: Goal, special: dict[int, fmpq]) -> tuple[object, ...]:
    """What the goal and the set of assumptions come to, when other variables share a value."""
    point = [special.get(axis, _COMMON) for axis in range(len(goal.region.box))]
    assumed = sorted({(g(*point), relation) for g, relation in goal.region.assumptions})
    return goal.sign.polynomial(*point), *assumed


def _alike(goal: Goal, among: Iterable[int]) -> list[list[int]]:
    """Classes of two or more variables that a symmetry might take to each other."""
    classes: dict[object, list[int]] = {}
    for axis in among:
        look = goal.region.box[axis], _values(goal, {axis: _PROBED})
        classes.setdefault(look, []).append(axis)
    return [members for members in classes.values() if len(members) > 1]


def _swappable(goal: Goal, first: Sequence[int], second: Sequence[int]) -> bool:
    (f, _), (box, assumptions) = goal
    images = list(f.context().gens())
    for a, b in zip(first, second, strict=True):
        images[a], images[b] = images[b], images[a]
        if box[a] != box[b]:
            return False
    swapped = (Sign(g.compose(*images), relation) for g, relation in assumptions)
    return f.compose(*images) == f and all(sign in assumptions for sign in swapped)


def _swap(goal: Goal, a: int, b: int, present: Sequence[int]) -> dict[int, int]:
    """A symmetry that exchanges a with b, and other variables in pairs; or nothing."""
    others = [axis for axis in present if axis not in (a, b)]
    from_a, from_b = (
        {
            axis: (goal.region.box[axis], _values(goal, {x: _MARKED, axis: _PROBED}))
            for axis in others
        }
        for x in (a, b)
    )
    pairs, waiting = {a: b}, [axis for axis in others if from_a[axis] != from_b[axis]]
    while waiting:
        axis = waiting.pop(0)
        partner = next((other for other in waiting if from_b[other] == from_a[axis]), None)
        if partner is None:
            return {}
        waiting.remove(partner)
        pairs[axis] = partner
    return pairs if _swappable(goal, list(pairs), list(pairs.values())) else {}


def _led_by(goal: Goal, alike: Sequence[int], present: Sequence[int]) -> Tuples:
    """Tuples that can be permuted, whose first variables are among these."""
    swaps = [swap for other in alike[1:] if (swap := _swap(goal, alike[0], other, present))]
    if not swaps:
        return []
    both_ways = [swap | {b: a for a, b in swap.items()} for swap in swaps]
    # The first tuple is what every swap moves.
    own = [axis for axis in both_ways[0] if all(axis in swap for swap in both_ways)]
    tuples = [own, *([swap[axis] for axis in own] for swap in both_ways)]
    separate = len({axis for members in tuples for axis in members}) == len(tuples) * len(own)
    if separate and all(_swappable(goal, *pair) for pair in pairwise(tuples)):
        return tuples
    return [list(swaps[0]), list(swaps[0].values())]


def in_order(region: Region, variables: Sequence[int], f: fmpq_mpoly) -> Region:
    """The part of the region where these variables of f increase."""
    gens = f.context().gens()
    return region.assuming(*(Sign(gens[b] - gens[a], ">=") for a, b in pairwise(variables)))


def diagonal(f: fmpq_mpoly, region: Region) -> list[int]:
    """A smallest set of up to five variables such that f seems to be 0 when they are equal."""
    present = axes(f)
    apart = [fmpq(101 + 37 * axis**2) for axis in range(len(region.box))]
    for size in range(2, 6) if len(present) <= 8 else ():
        for chosen in combinations(present, size):
            if f(*(_COMMON if axis in chosen else x for axis, x in enumerate(apart))) == 0:
                return list(chosen)
    return []


def _steps(assumptions: Iterable[Sign]) -> set[tuple[int, int]]:
    """The pairs (a, b) for which an assumption says that variable a is at most variable b."""
    pairs = set()
    for g, _ in assumptions:
        if len(g) == 2 and g.total_degree() == 1 and len(both := axes(g)) == 2:
            if g.coeffs() == [-1, 1]:
                pairs.add((both[0], both[1]))
            elif g.coeffs() == [1, -1]:
                pairs.add((both[1], both[0]))
    return pairs


def _chains(steps: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """The pairs that are joined by one step or several."""
    while longer := {(a, d) for a, b in steps for c, d in steps if b == c} - steps:
        steps = steps | longer
    return steps


def follows(region: Region, index: int) -> bool:
    """Whether this assumption orders two variables that others order through a third."""
    own = _steps([region.assumptions[index]])
    if not own or region.assumptions[index].relation == "=":
        return False
    return own <= _chains(_steps(region.assumptions) - own)


def unordered(region: Region, variables: Sequence[int], f: fmpq_mpoly) -> fmpq_mpoly | None:
    """The difference of two of these variables of f whose order the assumptions leave open."""
    gens, below = f.context().gens(), _chains(_steps(region.assumptions))
    for i, b in enumerate(variables):
        for a in variables[:i][::-1]:
            if not below & {(a, b), (b, a)}:
                return gens[b] - gens[a]
    return None
