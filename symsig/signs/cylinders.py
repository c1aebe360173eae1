"""The sign of a polynomial on an interval of x, as a second variable y moves.

Between the roots of a critical polynomial in y, no root in x appears, vanishes or leaves
the interval, so one sample speaks for the whole cell.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, count, pairwise

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly

from symsig.signs import one_variable
from symsig.signs.bernstein import padded
from symsig.signs.polynomials import lifted, lowered
from symsig.signs.roots import Range, Root, square_free, variations


def critical(f: fmpq_mpoly, x: int, y: int, side: Range) -> fmpz_poly:
    """A square-free polynomial in y, off whose roots "f ≥ 0 for x in side" is locally constant."""
    parts, moving = [], []
    for factor, power in f.factor()[1]:
        if factor.degrees()[x] == 0:
            parts.append(factor)
        elif power % 2:
            moving.append(factor)
            parts.append(factor.resultant(factor.derivative(x), x))
            parts += [factor.subs({x: end}) for end in (side.low, side.high)]
    parts += [a.resultant(b, x) for a, b in combinations(moving, 2)]
    total = fmpz_poly([1])
    for part in parts:
        if not part.is_zero():
            total *= lowered(part, y).numer()
    return square_free(total)


def separators(polynomial: fmpz_poly, side: Range) -> list[fmpq]:
    """Points that are not roots, with at most one root between neighbours and none outside."""
    points, stack = list[fmpq](), [Range(side.low, side.high)]
    while stack:
        piece = stack.pop()
        if points and piece[:2] != (None, None):
            changes = variations(polynomial, piece)
            if changes <= (piece.has_low and piece.has_high):
                continue
        point = next(x for x in piece.simple_points() if polynomial(x) != 0)
        points.append(point)
        stack += [
            piece._replace(high=point, has_high=True),
            piece._replace(low=point, has_low=True),
        ]
    return sorted(points)


def cells(critical: fmpz_poly, side: Range) -> tuple[list[Root], list[fmpq]]:
    """The roots inside ``side``, and a point of each stretch before, between and after them."""
    samples = separators(critical, side)
    roots = [Root(critical, a, b) for a, b in pairwise(samples) if critical(a) * critical(b) < 0]
    return roots, [samples[0], *(root.high for root in roots)]


def never_negative(f: fmpq_mpoly, x: int, y: int, side: Range, at: Root) -> bool:
    """Whether f ≥ 0 for all x in ``side``, when y is a root of an irreducible polynomial."""
    if at.low == at.high:
        return isinstance(
            one_variable.decide(lowered(f.subs({y: at.low}), x), side, False), one_variable.Product
        )
    # The roots in x, for this y and its conjugates, are among those of the resultant.
    norm = lowered(f.resultant(lifted(at.polynomial, y, f.context()), y), x).numer()
    if norm.is_zero():
        return True
    samples = separators(square_free(norm), side)
    return all(at.sign_of(lowered(f.subs({x: sample}), y).numer()) > 0 for sample in samples)


def bezout(f: fmpq_mpoly, g: fmpq_mpoly, x: int, y: int) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """u and v such that u f + v g is their resultant in x, which is not 0; by interpolation."""
    context, degree = f.context(), int(max(f.degrees()[x], g.degrees()[x]))
    resultant = lowered(f.resultant(g, x), y)
    needed = int(f.degrees()[x] * g.degrees()[y] + g.degrees()[x] * f.degrees()[y]) + 1
    nodes, rows = [], []
    for k in count():
        node = fmpq((k + 1) // 2 * (-1) ** k)
        if (value := resultant(node)) != 0:
            _, u, v = lowered(f.subs({y: node}), x).xgcd(lowered(g.subs({y: node}), x))
            nodes.append(node)
            rows.append(padded(u * value, degree) + padded(v * value, degree))
            if len(nodes) == needed:
                break
    columns = [lifted(h, y, context) for h in _interpolated(nodes, rows)]
    u, v = (
        sum((column * context.gen(x) ** i for i, column in enumerate(half)), 0 * f)
        for half in (columns[: degree + 1], columns[degree + 1 :])
    )
    return u, v


def _interpolated(nodes: Sequence[fmpq], rows: Sequence[Sequence[fmpq]]) -> list[fmpq_poly]:
    """For each column, the polynomial that takes its values at the nodes."""
    whole = fmpq_poly([1])
    for node in nodes:
        whole *= fmpq_poly([-node, 1])
    results = [fmpq_poly() for _ in rows[0]]
    for node, row in zip(nodes, rows, strict=True):
        basis = whole / fmpq_poly([-node, 1])
        basis /= basis(node)
        results = [total + basis * value for total, value in zip(results, row, strict=True)]
    return results
