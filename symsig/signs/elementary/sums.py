"""Integrals with no closed form, enclosed piece by piece by Taylor's theorem."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from flint import arb, fmpq

from symsig.guards.limits import limits
from symsig.guards.progress import Progress
from symsig.signs.elementary.covers import simplest_between
from symsig.signs.elementary.functions import Function
from symsig.signs.elementary.series import Taylor

ORDER = 6
"""It is even, so that the remainder keeps its sign."""


def over_piece(f: Function, low: fmpq, high: fmpq) -> arb:
    radius, padding = arb((high - low) / 2), [arb(0)] * ORDER
    coefficients = (Taylor(arb((low + high) / 2), ORDER).of(f) + padding)[:ORDER]
    coefficients.append((Taylor(arb(low).union(arb(high)), ORDER).of(f) + padding)[ORDER])
    terms = (2 * coefficients[k] * radius ** (k + 1) / (k + 1) for k in range(0, ORDER + 1, 2))
    return sum(terms, arb(0))


def mesh(
    functions: Sequence[Function], points: Sequence[fmpq], tolerance: fmpq, negligible: fmpq
) -> tuple[list[fmpq], list[list[arb]]] | None:
    """More points, and each function's integrals between them. ``None`` if the budget is spent.

    Each integral has this relative ``tolerance``, or is right to within what is ``negligible``.
    """
    waiting, finer = list(pairwise(points))[::-1], [points[0]]
    columns: list[list[arb]] = [[] for _ in functions]
    with Progress("Enclosing an integral", limits.boxes // 2) as progress:
        while waiting:
            progress.advance()
            if progress.done > progress.total:
                return None
            low, high = waiting.pop()
            balls = [over_piece(f, low, high) for f in functions]
            if all(x.rad() < abs(x.mid()) * tolerance + negligible for x in balls):
                finer.append(high)
                for column, ball in zip(columns, balls, strict=True):
                    column.append(ball)
            else:
                cut = simplest_between((3 * low + 2 * high) / 5, (2 * low + 3 * high) / 5)
                waiting += [(cut, high), (low, cut)]
    return finer, columns
