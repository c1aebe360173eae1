"""Changes of basis between powers of p and the Bernstein polynomials."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz


def binomials(n: int) -> list[fmpz]:
    """Row ``n`` of Pascal's triangle."""
    row = [fmpz(1)]
    for k in range(n):
        row.append(row[-1] * (n - k) // (k + 1))
    return row


def padded(polynomial: fmpq_poly, degree: int) -> list[fmpq]:
    """The coefficients of powers 0 to ``degree``."""
    coefficients = polynomial.coeffs()
    return coefficients + [fmpq(0)] * (degree + 1 - len(coefficients))


def _shifted(coefficients: Sequence[fmpq], by: int) -> list[fmpq]:
    reverse = fmpq_poly(list(reversed(coefficients)))
    return padded(reverse(fmpq_poly([by, 1])), len(coefficients) - 1)[::-1]


def to_bernstein(polynomial: fmpq_poly, n: int) -> list[fmpq]:
    """The a_k with ``polynomial`` = sum of a_k C(n, k) p^k (1 - p)^(n - k)."""
    counts = _shifted(padded(polynomial, n), 1)
    return [count / ways for count, ways in zip(counts, binomials(n), strict=True)]


def from_bernstein(coefficients: Sequence[fmpq]) -> fmpq_poly:
    """The inverse of ``to_bernstein``."""
    ways = binomials(len(coefficients) - 1)
    return fmpq_poly(_shifted([a * c for a, c in zip(coefficients, ways, strict=True)], -1))
