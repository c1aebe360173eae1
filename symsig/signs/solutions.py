"""The values of y for which polynomials f(x, y) are non-negative for all x in (0, 1)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz_poly

from symsig.guards.progress import Progress
from symsig.signs import cylinders, one_variable
from symsig.signs.meetings import Meeting, critical_values
from symsig.signs.polynomials import lowered
from symsig.signs.roots import UNIT, Range, Root, sign_pattern, square_free

_BITS = [int(32 * 1.25**k) for k in range(23)]
_NEAR_THE_ENDS = [x for k in (4, 16) for x in (fmpq(1, 2**k), 1 - fmpq(1, 2**k))]


End = Root | Meeting | None
"""``None`` is infinite."""


class Piece(NamedTuple):
    low: End
    high: End
    has_low: bool
    has_high: bool


def solve(required: Sequence[fmpq_mpoly], side: Range) -> list[Piece]:
    """The values in ``side``, as intervals and points."""
    required = list({str(f): f for f in required if not f.is_zero()}.values())
    critical, meetings = fmpz_poly([1]), list[Meeting]()
    for found in (found for f in required for found in critical_values(f)):
        if isinstance(found, Meeting):
            meetings.append(found)
        elif not found.is_zero():
            critical = square_free(critical * found)
    with Progress("Solving for the parameter", len(meetings)) as progress:
        while True:
            gaps: list[tuple[Range, Meeting | None]] = []
            for meeting in meetings:
                if (around := _set_apart(meeting, meetings, critical, required, side)) is None:
                    break
                gaps += around
                progress.advance()
            else:
                break
            meetings.remove(meeting)
            critical = square_free(critical * meeting.polynomial())
    # A piece that stops at the gap around a meeting goes on to that meeting.
    beyond = {end: meeting for gap, meeting in gaps if meeting for end in gap[:2]}

    def extended(end: End) -> End:
        return beyond.get(end.low, end) if isinstance(end, Root) and end.low == end.high else end

    return [
        piece._replace(low=extended(piece.low), high=extended(piece.high))
        for part in _without([gap for gap, _ in gaps], side)
        for piece in _by_cells(required, critical, part)
    ]


def _set_apart(
    meeting: Meeting,
    others: Sequence[Meeting],
    critical: fmpz_poly,
    required: Sequence[fmpq_mpoly],
    side: Range,
) -> list[tuple[Range, Meeting | None]] | None:
    """What to cut out around a meeting, with the meeting if the set ends at it.

    ``None`` if enclosures cannot tell, as when two meetings have one value.
    """
    # The places where roots meet are also where a polynomial is likeliest to be negative.
    likely = [(f, x) for f in required for x in (*(m.near for m in others), *_NEAR_THE_ENDS)]
    for bits in _BITS:
        around = meeting.enclosure(bits)
        if not _overlap(around, side):
            return []
        if any(_fails_throughout(f, x, around) for f, x in likely):
            return [(around, None)]
        is_alone = (
            all(map(side.holds, around[:2]))
            and critical(around.low) * critical(around.high) != 0
            and len(set(sign_pattern(critical, around))) == 1
            and not any(_overlap(around, x.enclosure(bits)) for x in others if x is not meeting)
        )
        if is_alone:
            failures = [_failure(required, y) for y in around[:2]]
            if not all(failures):
                return [(around, meeting)] if any(failures) else []
            if any(found and _fails_throughout(*found, around) for found in failures):
                return [(around, None)]
            if bits > 8 * _BITS[0]:
                break
    return None


def _failure(required: Sequence[fmpq_mpoly], y: fmpq) -> tuple[fmpq_mpoly, fmpq] | None:
    """A polynomial and an x at which it is negative."""
    for f in required:
        if isinstance(x := one_variable.decide(lowered(f.subs({1: y}), 0), UNIT, False), fmpq):
            return f, x
    return None


def _fails_throughout(f: fmpq_mpoly, x: fmpq, around: Range) -> bool:
    at = lowered(f.subs({0: x}), 1).numer()
    return all(at(y) < 0 for y in around[:2]) and not any(sign_pattern(at, around))


def _overlap(a: Range, b: Range) -> bool:
    return all(x.low is None or y.high is None or x.low <= y.high for x, y in ((a, b), (b, a)))


def _without(gaps: Sequence[Range], side: Range) -> Iterator[Range]:
    """What is left between the gaps, with their ends."""
    rest = side
    for gap in sorted(gaps, key=lambda gap: gap[:2]):
        if rest.low is None or rest.low < gap.low:
            yield rest._replace(high=gap.low, has_high=True)
        if rest.high is not None and rest.high <= gap.high:
            return
        if rest.low is None or rest.low < gap.high:
            rest = rest._replace(low=gap.high, has_low=True)
    yield rest


def _by_cells(required: Sequence[fmpq_mpoly], critical: fmpz_poly, side: Range) -> Iterator[Piece]:
    """In a range where the answer changes only at the roots of ``critical``."""

    def holds(at: Root) -> bool:
        return all(cylinders.never_negative(f, 0, 1, UNIT, at.minimal()) for f in required)

    def rational(y: fmpq) -> Root:
        return Root(critical, y, y)

    roots, samples = cylinders.cells(critical, side)
    cells = [holds(rational(y)) for y in samples]
    low, high = (None if end is None else rational(end) for end in side[:2])
    borders, included = [low, *roots, high], [side.has_low, *[True] * len(roots), side.has_high]
    # The set is closed in the range, so only a border with no true cell beside it needs a test.
    start = 0
    for i, (before, after) in enumerate(pairwise([False, *cells, False])):
        if after and not before:
            start = i
        elif before and not after:
            yield Piece(borders[start], borders[i], included[start], included[i])
        elif not before and included[i] and (border := borders[i]) and holds(border):
            yield Piece(border, border, True, True)
