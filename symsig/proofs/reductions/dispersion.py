"""The search for two quantiles that are farther apart for the first lifetime than the second."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from flint import fmpq

from symsig.signs.elementary.enclosures import enclosure
from symsig.signs.elementary.functions import Function

_ODDS = [fmpq(x) for x in (10**12, 10**6, 10**4, 1000, 100, 30, 10, 5, 3, 2, fmpq(3, 2))]
_LEVELS = [x / (1 + x) for x in (*_ODDS, fmpq(1), *(1 / x for x in reversed(_ODDS)))]
"""Probabilities of survival, from the highest down."""


def _time(survival: Function, level: fmpq, rest: Sequence[fmpq], start: fmpq) -> fmpq:
    """About when the survival function, of the first variable, falls to the level."""

    def early(t: fmpq) -> bool:
        return bool(enclosure(survival, [t, *rest], 160) > level)

    low = high = start
    for _ in range(200):
        if early(low) and not early(high):
            break
        low, high = (high, 4 * high) if early(high) else (low / 4, low)
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if early(middle) else (low, middle)
    return low


def suspects(a: Function, b: Function, point: Sequence[fmpq]) -> Iterator[list[fmpq]]:
    """Guesses at t, s and d with a(t) < b(s) and a(t + d) > b(s + d), for the point's parameters.

    The widest stretches come first, as they take the simplest numbers.
    """
    quantiles, t, s = [], fmpq(1), fmpq(1)
    for level in _LEVELS:
        t, s = _time(a, level, point[1:], t), _time(b, level, point[1:], s)
        quantiles.append((t, s))
    found = []
    for (t, s), (later_t, later_s) in pairwise(quantiles):
        room = min((later_t - t - later_s + s) / 4, s / 2)
        if room > 0:
            found.append((room / later_t, [t + room, s - room, later_s - s + 2 * room]))
    return (times for _, times in sorted(found, key=lambda pair: -pair[0])[:3])
