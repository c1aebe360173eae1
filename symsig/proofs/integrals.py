"""Orders and classes that need an integral with no closed form, for given values of all symbols.

An enclosure of the integral refutes one at a point. It can prove only sp, which is one number.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple, Self

from flint import arb, ctx, fmpq

from symsig.proofs.curves import Ratio, TimedCurve
from symsig.proofs.orders import ORDERS
from symsig.proofs.properties import CLASSES
from symsig.proofs.reductions.claim import Sums, Tail
from symsig.signs.elementary import covers, sums
from symsig.signs.elementary.enclosures import digits, midpoint, nearly, summands
from symsig.signs.elementary.functions import UNITY, Function, Variable, alone
from symsig.signs.roots import Range

SUMMED = ("sp", "mrl", "icx", "mit", "DMRL", "NBUE")
_T = alone(Variable(0, True))


class _Effort(NamedTuple):
    bits: int
    tolerance: fmpq
    """Of each piece. The pieces start at about this chance of failure."""
    late: fmpq
    """They end at about this chance of survival."""


_EFFORTS = (
    _Effort(64, fmpq(1, 300), fmpq(1, 10**4)),
    _Effort(192, fmpq(1, 10**7), fmpq(1, 10**12)),
)


class Enclosed(NamedTuple):
    """The deciding function has a sign at a time, as ``sums`` shows. ``value`` is for reading."""

    time: fmpq
    value: fmpq
    sums: Sums
    digits: int


class _Curve(TimedCurve):
    """Its integrals from now on, from 0 on and up to now are the variables from ``first`` on."""

    def __init__(self, survival: Function, first: int) -> None:
        super().__init__((survival, UNITY))
        self._beyond, self._whole, self._so_far = (
            alone(Variable(first + i, False)) for i in range(3)
        )

    def remaining(self) -> Ratio[Function]:
        return self._beyond, UNITY

    def mean(self) -> Function:
        return self._whole

    def inactivity(self) -> Ratio[Function]:
        return self._so_far, self.failure[0]

    def precedes(self, other: Self) -> Function:
        raise NotImplementedError


def _value(f: Function, *point: arb | fmpq) -> arb:
    return sum(summands(f, [arb(x) for x in point]), arb(0))


def _span(survivals: Sequence[Function], early: fmpq, late: fmpq) -> list[fmpq] | None:
    """Powers of 2, from before the first failures to after the last."""

    def first(way: int, is_past: Callable[[arb], bool]) -> int | None:
        powers = (way * k for k in range(1, 200))
        past = (k for k in powers if all(is_past(_value(f, fmpq(2) ** k)) for f in survivals))
        return next(past, None)

    low, high = first(-1, lambda x: x > 1 - early), first(1, lambda x: x < late)
    return None if low is None or high is None else [fmpq(2) ** k for k in range(low, high + 1)]


def _widened(x: arb) -> arb:
    """So that the checker is sure to see what is seen with it."""
    return x + (x - x.mid())


def enclosed(name: str, survivals: Sequence[Function]) -> Enclosed | None:
    """A point at which the property fails, or for sp the sign either way."""
    for effort in _EFFORTS:
        with ctx.workprec(effort.bits):
            found = (
                _precedence(survivals, effort)
                if name == "sp"
                else _failure(name, survivals, effort)
            )
        if found:
            return found
    return None


def _precedence(survivals: Sequence[Function], effort: _Effort) -> Enclosed | None:
    (a, b), small = survivals, effort.tolerance
    points = _span([a], small, small)
    found = points and sums.mesh([-a.derivative(0) * b], points, small, small / 100)
    if not found:
        return None
    points, (column,) = found
    rest = 1 - _value(a, points[0]) + _value(a, points[-1])
    gap = _widened(sum(column, arb(0)) + rest.union(arb(0)) - fmpq(1, 2))
    if not (gap > 0 or gap < 0):
        return None
    return Enclosed(fmpq(1, 2), midpoint(gap), _written(points, []), digits(effort.bits))


def _failure(name: str, survivals: Sequence[Function], effort: _Effort) -> Enclosed | None:
    is_early = name == "mit"
    if (span := _span(survivals, effort.tolerance, effort.late)) is None:
        return None
    integrands = [1 - f if is_early else f for f in survivals]
    if (found := sums.mesh(integrands, span, effort.tolerance, span[0] * effort.late)) is None:
        return None
    points, columns = found
    tails = [] if is_early else [_tail(f, points[-1]) for f in survivals]
    if None in tails:
        return None
    kept = [tail for tail in tails if tail is not None]
    bounds = [arb(fmpq(x["bound"]) / points[-1]) for x in kept] or [arb(0)] * len(survivals)

    integrals = []  # For each lifetime, as in _Curve, at each point.
    for f, column, bound in zip(integrands, columns, bounds, strict=True):
        head = _value(f, points[0]).union(arb(not is_early)) * points[0]
        beyond = list(accumulate(reversed(column), initial=bound.union(arb(0))))[::-1]
        so_far = accumulate(column, initial=head)
        integrals.append([(x, head + beyond[0], y) for x, y in zip(beyond, so_far, strict=True)])

    curves = [_Curve(f, 1 + 3 * i) for i, f in enumerate(survivals)]
    deciding = ORDERS[name].function(*curves) if name in ORDERS else CLASSES[name].decide(*curves)
    for index in sorted(range(len(points)), key=lambda i: points[i].height_bits()):
        known = (_widened(x) for own in integrals for x in own[index])
        if (gap := _value(deciding, points[index], *known)) < 0:
            used = points[: index + 1] if is_early else points[index * (name != "NBUE") :]
            return Enclosed(points[index], midpoint(gap), _written(used, kept), digits(effort.bits))
    return None


def _tail(survival: Function, start: fmpq) -> Tail | None:
    """A bound on t^2 S(t) from the start on."""
    f = _T**2 * survival
    size = nearly(f, [start]) + fmpq(2) ** -62
    bound = fmpq(2) ** (size.p.bit_length() - size.q.bit_length() + 2)
    proof = covers.decide(bound - f, Range(start, None, True), strict=False).proof
    return proof and {"bound": str(bound), "proof": proof}


def _written(points: Sequence[fmpq], tails: list[Tail]) -> Sums:
    return {"points": [str(x) for x in points], "order": sums.ORDER, "tails": tails}
