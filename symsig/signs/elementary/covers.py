"""The sign of a function of one variable, piece by piece along its whole range.

An expansion settles a piece at each end, and on each side of an exact zero. The rest is divided
until Taylor's theorem settles each part. ``limits.boxes`` bounds the work.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from flint import arb, ctx, fmpq

from symsig.errors import LimitError
from symsig.guards.limits import limits
from symsig.guards.progress import Progress
from symsig.signs.elementary.enclosures import digits, sign_at, summands
from symsig.signs.elementary.expansions import End, Expander, NoExpansion, Scales, TooFar
from symsig.signs.elementary.functions import UNITY, Exp, Function, Monomial, Undefined, Unknown
from symsig.signs.elementary.goals import FunctionProof, divided
from symsig.signs.elementary.series import Taylor, positive_by
from symsig.signs.roots import Range

_BITS = (64, 128, 256, 512, 1024, 2048)
_ORDERS = (2, 3, 5, 7, 10, 14, 20, 28, 40)
"""The lengths of series that are tried at an end."""
_NEAREST = 1024
"""A piece at an end is no narrower than 2 to minus this."""
_PRODUCTS = 150
"""Work is counted in products of terms, and so many make one of ``limits.boxes``."""


class Piece(NamedTuple):
    """The function has this sign on the side, but perhaps for an end; 0 if that is not known."""

    side: Range
    sign: int = 0
    proof: FunctionProof | None = None


class Value(NamedTuple):
    """The sign at a point."""

    point: fmpq
    sign: int


class Bracket(NamedTuple):
    """The function has just one zero between these points, and opposite signs at them."""

    low: fmpq
    high: fmpq


class _Spent(Exception):
    """The budget is."""


def is_of_one_variable(f: Function) -> bool:
    return len(f.axes()) == 1 and not any(isinstance(x, Unknown) for x in f.all_atoms())


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator, by continued fractions."""
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest_between(-high, -low)
    wholes = []
    while low.ceil() > high:
        wholes.append(whole := low.floor())
        low, high = 1 / (high - whole), 1 / (low - whole)
    value = fmpq(low.ceil())
    for whole in reversed(wholes):
        value = whole + 1 / value
    return value


def _size(x: fmpq) -> int:
    """The logarithm of |x| to base 2, to within 1."""
    return int(x.p.bit_length() - x.q.bit_length())


def _least(works: Callable[[int], bool], first: int, lowest: int) -> int | None:
    """Nearly the least number from ``lowest`` on that works, looking outwards from ``first``."""
    good, bad, step = first, lowest - 1, 1
    while not works(good):
        if good >= _NEAREST:
            return None
        good, bad, step = good + step, good, 2 * step
    while good - bad > 1 + good // 8 * (good > 0):
        middle = max((good + bad) // 2, good - 16)
        good, bad = (middle, bad) if works(middle) else (good, middle)
    return good


class Cover:
    """With ``isolating``, a sign change ends in a ``Bracket``. The budget is over ``share``."""

    def __init__(self, f: Function, side: Range, isolating: bool = False, share: int = 1) -> None:
        self.f, self.side, self._isolating = f, side, isolating
        (self.axis,) = f.axes()
        self._anchors = [x for x in (side.low, side.high, fmpq(0)) if x is not None]
        self._terms = len(f.terms) + sum(len(atom.inner().terms) for atom in f.all_atoms())
        self._over = cache(lambda factor: f / factor)
        self._slope = cache(lambda factor: self._over(factor).derivative(self.axis))
        self._sign = cache(self._sign_at)
        self._progress = Progress("Enclosing a function", limits.boxes * _PRODUCTS // share)

    @property
    def is_spent(self) -> bool:
        return self._progress.done > self._progress.total

    def _spend(self, products: int) -> None:
        self._progress.advance(products)
        if self.is_spent:
            raise _Spent

    def survey(self, until: Callable[[Value], bool]) -> list[Piece | Value | Bracket]:
        """What is found, up to the first value that is sought, or the end of the budget."""
        found: list[Piece | Value | Bracket] = []
        with self._progress:
            try:
                for finding in self._findings():
                    found.append(finding)
                    if isinstance(finding, Value) and until(finding):
                        break
            except _Spent:
                found.append(Piece(self.side))
        return found

    def _findings(self) -> Iterator[Piece | Value | Bracket]:
        for end in self.side.included_ends():
            if (sign := self._sign(end)) is not None:
                yield Value(end, sign)
        waiting = deque(
            [(self.side, self._is_delicate(self.side.low), self._is_delicate(self.side.high))]
        )
        while waiting:
            side, at_low, at_high = waiting.popleft()
            if at_low or at_high:
                piece, inner = self._at_end(side, 1 if at_high else -1, alone=at_low != at_high)
                if piece.sign:
                    yield Value(inner, piece.sign)
                yield piece
                rest = side._replace(high=inner) if at_high else side._replace(low=inner)
                if rest.low != rest.high:
                    waiting.appendleft((rest, at_low and at_high, False))
                continue
            self._spend(_PRODUCTS // 2 + self._terms)
            points = ((x, self._sign(x)) for x in self._cuts(side))
            cut, sign = next((pair for pair in points if pair[1] is not None), (None, None))
            if cut is None or sign is None:
                yield Piece(side)
                continue
            yield Value(cut, sign)
            if sign and (settled := self._inside(side, cut, sign)):
                yield settled
                continue
            self._anchors += [cut] * (not sign)
            waiting.append((side._replace(high=cut), False, not sign))
            waiting.append((side._replace(low=cut), not sign, False))

    def _point(self, x: fmpq) -> list[fmpq]:
        return [x] * (self.axis + 1)

    def _sign_at(self, x: fmpq) -> int | None:
        try:
            found = sign_at(self.f, self._point(x), _BITS[::2], exactly=x.height_bits() < 200)
        except LimitError:
            return None
        return found and found[0]

    def _is_delicate(self, end: fmpq | None) -> bool:
        """Whether the end is infinite, or the function is 0 or not smooth there."""
        if end is None:
            return True
        with ctx.workprec(_BITS[-2]):
            value, *slope = Taylor(arb(end), 1).of(self.f)
        return not ((value > 0 or value < 0) and all(x.is_finite() for x in slope))

    def _cuts(self, side: Range) -> Iterator[fmpq]:
        """Simple points near the middle. Towards an anchor, that is on a logarithmic scale."""
        low, high = fmpq(side.low), fmpq(side.high)
        for anchor in self._anchors:
            near, far = sorted((abs(low - anchor), abs(high - anchor)))
            if not low <= anchor <= high and far >= 16 * near:
                distance = fmpq(2) ** ((_size(near) + _size(far)) // 2)
                yield anchor + distance if anchor < low else anchor - distance
        for start, stop in ((fmpq(2, 5), fmpq(3, 5)), (fmpq(1, 4), fmpq(1, 3))):
            yield simplest_between(side.at(start), side.at(stop))

    def _inside(self, side: Range, cut: fmpq, sign: int) -> Piece | Bracket | None:
        low, high = fmpq(side.low), fmpq(side.high)
        least = 48 + _size(max(abs(low), abs(high)) / (high - low))
        for bits in (x for x in _BITS if x >= least):
            with ctx.workprec(bits):
                terms = summands(self.f, [arb(x) for x in self._point(cut)])
                if (value := sum(terms, arb(0))).rel_accuracy_bits() < 32:
                    continue
                sizes = [x.abs_upper() for x in terms]
                largest, monomial = max(zip(sizes, self.f.terms, strict=True), key=lambda x: x[0])
                lost = int(float((largest / abs(value)).log().mid()))
                most, factor = min(5 + max(lost, 0) // 2, 32), _exponential_part(monomial)
                self._spend(self._terms * most)
                ends = self._sign(low), self._sign(high)
                if self._isolating and set(ends) == {-1, 1}:
                    slope = self._slope(factor) * (ends[1] or 0)
                    is_monotone = positive_by(slope, low, cut, high, most) is not None
                    return Bracket(low, high) if is_monotone else None
                if set(ends) != {sign}:
                    return None
                return self._by_taylor(side, cut, sign, factor, most, bits)
        return Piece(side)

    def _by_taylor(
        self, side: Range, cut: fmpq, sign: int, factor: Function, most: int, bits: int
    ) -> Piece | None:
        """About the cut, or else about the end at which the function is the smaller."""
        g = self._over(factor) * sign
        at_low, at_high = (Taylor(arb(x), 0).of(g)[0] for x in side[:2])
        for centre in (cut, side.low if at_low < at_high else side.high):
            if (order := positive_by(g, side.low, centre, side.high, most)) is not None:
                step: FunctionProof = {
                    "rule": "taylor",
                    "variable": self.axis,
                    "centre": str(centre),
                    "order": order,
                    "digits": digits(bits),
                }
                return Piece(side, sign, step if factor == UNITY else divided(factor, step))
        return None

    def _at_end(self, side: Range, way: int, alone: bool) -> tuple[Piece, fmpq]:
        """A piece at one end, and its inner end. If the other end needs one too, it leaves room."""
        at, other = (side.high, side.low) if way > 0 else (side.low, side.high)
        end, limit = End(at, way), fmpq(other) if alone else side.middle()
        if at is None:
            lowest = 1 if limit * way <= 2 else _size(limit) - 1
        else:
            lowest = -_size(at - limit) - 1
        while (end.point(lowest) - limit) * way < 0:
            lowest += 1
        found = None
        for bits in _BITS[1::3]:
            with ctx.workprec(bits):
                try:
                    found = self._expanded(end, lowest, bits)
                    break
                except NoExpansion:
                    continue
                except (Undefined, LimitError):
                    break
        nearness, sign, proof = found or (max(lowest, 0) + 64, 0, None)
        inner = end.point(nearness)
        piece = side._replace(low=inner) if way > 0 else side._replace(high=inner)
        return Piece(piece, sign, proof), inner

    def _expanded(self, end: End, lowest: int, bits: int) -> tuple[int, int, FunctionProof] | None:
        """The nearness from which an expansion shows a sign; that sign; and the proof."""
        scales, first = Scales(self.axis, self._spend), max(lowest, 1)
        moved = cache(lambda x: self.f.put({self.axis: x}))
        if (look := _first_look(moved(end.change(self.axis, end.point(first))[0]), scales)) is None:
            return None
        order, sign = look

        def works(nearness: int) -> bool:
            x, start = end.change(self.axis, end.point(nearness))
            expander = Expander(scales, order, arb(start).log())
            self._spend(_PRODUCTS + self._terms * order * order // 2)
            try:
                expansion = expander.of(moved(x))
                return bool(expansion.terms) and expander.shows(expansion, sign)
            except TooFar:
                return False

        if (nearness := _least(works, first, lowest)) is None:
            return None
        step: FunctionProof = {
            "rule": "expansion",
            "variable": self.axis,
            "end": "high" if end.way > 0 else "low",
            "order": order,
            "digits": digits(bits),
        }
        return nearness, sign, step


def _first_look(f: Function, scales: Scales) -> tuple[int, int] | None:
    """An order at which the expansion has a leading term, and the sign of that."""
    for order in _ORDERS:
        try:
            if terms := Expander(scales, order, None).of(f).terms:
                return order, scales.sign(terms)
        except TooFar:
            continue
    return None


def _exponential_part(monomial: Monomial) -> Function:
    powers = (x for x in monomial if isinstance(x[0], Exp) and x[0].inner().axes())
    return Function({frozenset(powers): fmpq(1)})


class Decision(NamedTuple):
    """A proof, or a point at which the sign is wrong, or neither."""

    proof: FunctionProof | None = None
    point: fmpq | None = None
    is_spent: bool = False


def decide(f: Function, side: Range, strict: bool, share: int = 1) -> Decision:
    """Whether a function of one variable is positive, or not negative, on a range."""

    def is_wrong(value: Value) -> bool:
        return value.sign < strict and side.holds(value.point)

    cover = Cover(f, side, share=share)
    found = cover.survey(is_wrong)
    if isinstance(found[-1], Value) and is_wrong(found[-1]):
        return Decision(point=found[-1].point)
    pieces = [x for x in found if isinstance(x, Piece)]
    proofs = [x.proof for x in sorted(pieces, key=_place) if x.proof and x.sign > 0]
    # An expansion says nothing of the end itself, and only a weak sign passes to the limit.
    positive = {x.point for x in found if isinstance(x, Value) and x.sign > 0}
    if len(proofs) < len(pieces) or (strict and not positive.issuperset(side.included_ends())):
        return Decision(is_spent=cover.is_spent)
    breakpoints = [str(x.side.high) for x in sorted(pieces, key=_place)[:-1]]
    return Decision(
        {"rule": "split", "variable": cover.axis, "breakpoints": breakpoints, "proofs": proofs}
    )


def _place(piece: Piece) -> tuple[bool, fmpq]:
    return piece.side.low is not None, piece.side.low or fmpq(0)


def sign_changes(f: Function, side: Range) -> list[Bracket] | None:
    """All of them, in order, or ``None`` if some part of the range was not settled.

    A rational one has a bracket of no width.
    """
    found = Cover(f, side, isolating=True).survey(lambda value: False)
    pieces = [x for x in found if isinstance(x, Piece)]
    if not all(x.sign for x in pieces):
        return None
    before = {x.side.high: x.sign for x in pieces}
    exact = [x.side.low for x in pieces if before.get(x.side.low) == -x.sign]
    brackets = [x for x in found if isinstance(x, Bracket)]
    return sorted([*brackets, *(Bracket(x, x) for x in exact if x is not None)])


def leading_term(f: Function, x: Function, side: Range, step: FunctionProof) -> Function:
    """What an "expansion" step finds the function to be like, in the variable x."""
    axis, way = step["variable"], 1 if step["end"] == "high" else -1
    at, inner = (side.high, side.low) if way > 0 else (side.low, side.high)
    end, scales = End(at, way), Scales(axis, lambda products: None)
    with ctx.workprec(2 * step["digits"]):
        expansion = Expander(scales, step["order"], None).of(
            f.put({axis: end.change(axis, inner)[0]})
        )
        scale, c = scales.leading(expansion.terms)
    return c * scale.put({axis: end.inverse(x, inner)})
