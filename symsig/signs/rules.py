"""The proof of a sign as JSON: a tree of the rules in ``docs/certificates.md``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Required, TypedDict

from flint import fmpq

from symsig.signs.polynomials import Written


class Proof(TypedDict, total=False):
    """One step. Its ``rule`` says which of the other fields it has."""

    rule: Required[str]
    proof: Proof
    proofs: list[Proof]
    variable: int
    variables: list[int]
    breakpoints: list[str]
    constant: str
    factors: list[ProvedFactor]
    strict: list[bool]
    assumption: int
    multiple: str
    multipliers: list[Written]
    critical: list[list[Written | int]]
    polynomial: Written
    tuples: list[list[int]]
    terms: list[ProvedTerm]


class ProvedFactor(TypedDict):
    """A factor, with no proof if its even power is enough."""

    polynomial: Written
    power: int
    proof: Proof | None


class ProvedTerm(TypedDict):
    """A multiplier times some assumptions, with no proof if one of them is an equation."""

    multiplier: Written
    assumptions: list[int]
    strict: bool
    proof: Proof | None


def leaf() -> Proof:
    return {"rule": "coefficients"}


def split(axis: int, points: Sequence[fmpq], pieces: list[Proof] | None = None) -> Proof:
    """The range of a variable cut at ``points``; without ``pieces``, coefficients settle each."""
    if not points:
        return leaf()
    return {
        "rule": "split",
        "variable": axis,
        "breakpoints": [str(x) for x in points],
        "proofs": pieces or [leaf() for _ in range(len(points) + 1)],
    }
