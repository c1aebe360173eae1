"""Non-negative solutions of linear equations, by the simplex method in exact arithmetic."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

from flint import fmpq, fmpq_poly

Vector = Mapping[Hashable, fmpq]
"""Entries by the name of their equation. Those that are missing are 0."""


class Simplex:
    """A solver that gives up for good after ``work`` updates of short entries in its tables."""

    def __init__(self, work: int) -> None:
        self.work = work

    def weights(self, columns: Sequence[Vector], target: Vector) -> dict[int, fmpq] | None:
        """Positive weights for some of the columns, by index, that add them up to ``target``."""
        entries: dict[Hashable, list[fmpq | int]] = {}
        for j, column in enumerate(columns):
            for name, c in column.items():
                if name not in entries:
                    entries[name] = [0] * len(columns)
                entries[name][j] = c
        self.work -= len(entries) * len(columns)
        if any(c and name not in entries for name, c in target.items()):
            return None
        # A row is kept as a polynomial, so that FLINT does each row operation in one call.
        rows, sides = [], []
        for name, row in entries.items():
            side = target.get(name, fmpq(0))
            rows.append(-fmpq_poly(row) if side < 0 else fmpq_poly(row))
            sides.append(abs(side))
        # Each equation starts with a shortfall (-1) in place of a column. Minimise their sum.
        basis = [-1] * len(rows)
        gains, shortfall = sum(rows, fmpq_poly()), sum(sides, fmpq(0))
        # Many sides are 0. An infinitely small amount is added to each, to break the ties.
        nudges = [fmpq(1000 + i * i * 7919 % 1009) for i in range(len(rows))]
        while shortfall:
            rates = gains.numer().coeffs()
            best = max(rates, default=0)
            if best <= 0 or self.work < 0:
                return None
            j = rates.index(best)
            entering = [row[j] for row in rows]
            step, nudge, i = min(
                (sides[i] / c, nudges[i] / c, i) for i, c in enumerate(entering) if c > 0
            )
            pivot = rows[i] / entering[i]
            for k, c in enumerate(entering):
                if c and k != i:
                    rows[k] -= c * pivot
                    sides[k] -= c * step
                    nudges[k] -= c * nudge
            shortfall -= gains[j] * step
            gains -= gains[j] * pivot
            rows[i], sides[i], nudges[i], basis[i] = pivot, step, nudge, j
            words = 1 + pivot.numer().height_bits() // 16
            self.work -= len(columns) * words * sum(map(bool, entering))
        return {j: side for j, side in zip(basis, sides, strict=True) if side}
