"""Gosper's algorithm, with Zeilberger's unknown weights. Nothing here is trusted: its results
are proved afresh by ``prove_sum``.

Petkovšek, Wilf and Zeilberger, A = B (1996), chapters 5 and 6.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import chain
from typing import NamedTuple

from flint import fmpq_mpoly

from symsig.signs.integers.polyhedra import Polyhedron
from symsig.signs.integers.products import Product, Sum, TooLarge, at_index, similar
from symsig.signs.polynomials import constant_value, replaced

_SHIFTS = 12
"""How far apart two factors of the ratio may be, and still be seen to cancel."""
_DEGREE = 24
"""The highest degree of the polynomial that is sought."""


class Telescoper(NamedTuple):
    """The weighted sums add up to V(r) - V(r + 1), where V is ``partial``."""

    weights: list[fmpq_mpoly]
    partial: Product


def telescoper(sums: Sequence[Sum], region: Polyhedron) -> Telescoper | None:
    """The weights are free of r, the first is not 0, and if there are several they add up to 0."""
    context, r, axis = region.context, region.index, region.axis
    try:
        classes = similar(list(chain(*sums)), context)
        if len(classes) != 1:
            return None
        base, multiples = classes[0]
        (step,) = similar([*at_index([base], r + 1), base], context)
    except (TooLarge, ZeroDivisionError):
        return None
    places = iter(multiples.values())
    tops = [sum((next(places) for _ in terms), 0 * r) for terms in sums]
    a, b, c = _normal_form(step.multiples[0], step.multiples[1], r, axis)
    b, tops = replaced(b, axis, r - 1), [c * top for top in tops]
    degree = _degree_bound(a, b, max(int(top.degrees()[axis]) for top in tops), axis)
    if degree > _DEGREE:
        return None
    # With x the sum of x_d r^d: b x(r) - a x(r + 1) is the weighted sum of the tops.
    columns = [b * r**d - a * (r + 1) ** d for d in range(degree + 1)] + [-x for x in tops[::-1]]
    layers = [_by_powers(column, axis) for column in columns]
    rows = [[layer.get(e, 0 * r) for layer in layers] for e in sorted(set().union(*layers))]
    if len(sums) > 1:
        rows.append([0 * r] * (degree + 1) + [r**0] * len(sums))
    if (solution := _with_last_free(rows, len(columns), r**0)) is None:
        return None
    top = b * sum((x * r**d for d, x in enumerate(solution[: degree + 1])), 0 * r)
    factors = ((top, 1), (c, -1))
    return Telescoper(solution[degree + 1 :][::-1], base * Product(factors=factors))


def _normal_form(
    a: fmpq_mpoly, b: fmpq_mpoly, r: fmpq_mpoly, axis: int
) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    """a / b as (a' / b') c(r + 1) / c(r), where a'(r) has no factor of b'(r + h)."""
    c = r**0
    for h in range(_SHIFTS + 1):
        common = a.gcd(replaced(b, axis, r + h))
        a, b = a / common, b / replaced(common, axis, r - h)
        for i in range(1, h + 1):
            c *= replaced(common, axis, r - i)
    return a, b, c


def _by_powers(f: fmpq_mpoly, axis: int) -> dict[int, fmpq_mpoly]:
    layers: dict[int, dict[tuple[int, ...], object]] = {}
    for exponents, c in f.terms():
        layers.setdefault(int(exponents[axis]), {})[(*exponents[:axis], 0)] = c
    return {e: f.context().from_dict(terms) for e, terms in layers.items()}


def _degree_bound(a: fmpq_mpoly, b: fmpq_mpoly, right: int, axis: int) -> int:
    first, second = _by_powers(a, axis), _by_powers(b, axis)
    top = max(*first, *second)
    if top not in first or top not in second or first[top] != second[top]:
        return max(right - top, 0)
    # The leading terms cancel, and for one degree of x the next ones may too.
    special, rest = divmod(second.get(top - 1, 0 * a) - first.get(top - 1, 0 * a), first[top])
    whole = rest.is_zero() and special.is_constant() and constant_value(special).q == 1
    return max(right - top + 1, int(constant_value(special).p) if whole else 0, 0)


def _primitive(row: list[fmpq_mpoly]) -> list[fmpq_mpoly]:
    common = reduce(fmpq_mpoly.gcd, row)
    return row if common.is_zero() else [x / common for x in row]


def _with_last_free(
    rows: list[list[fmpq_mpoly]], count: int, one: fmpq_mpoly
) -> list[fmpq_mpoly] | None:
    """A solution of linear equations, in polynomials, whose last unknown is not 0."""
    pivots: dict[int, list[fmpq_mpoly]] = {}
    for column in range(count):
        options = [row for row in rows if not row[column].is_zero()]
        if not options:
            continue
        if column == count - 1:
            return None
        pivot = min(options, key=lambda row: sum(map(len, row)))
        rows = [_cleared(row, pivot, column) for row in rows if row is not pivot]
        pivots = {own: _cleared(row, pivot, column) for own, row in pivots.items()}
        pivots[column] = pivot
    last = one
    for column, row in pivots.items():
        last *= row[column] / last.gcd(row[column])
    solution = [
        -pivots[i][-1] * (last / pivots[i][i]) if i in pivots else 0 * one for i in range(count - 1)
    ]
    return _primitive([*solution, last])


def _cleared(row: list[fmpq_mpoly], pivot: list[fmpq_mpoly], column: int) -> list[fmpq_mpoly]:
    if row[column].is_zero():
        return row
    return _primitive(
        [x * pivot[column] - y * row[column] for x, y in zip(row, pivot, strict=True)]
    )
