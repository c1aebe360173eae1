"""A proof over the integers as JSON: a tree of the rules in ``docs/certificates.md``."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Required, TypedDict

from flint import fmpq_mpoly

from symsig.signs.integers.polyhedra import Polyhedron
from symsig.signs.polynomials import Written, read, written
from symsig.signs.rules import Proof


class WrittenProduct(TypedDict):
    guards: list[Written]
    factorials: list[tuple[Written, int]]
    exponentials: list[tuple[str, Written]]
    factors: list[tuple[Written, int]]


class Fact(TypedDict):
    polynomial: Written
    strict: bool
    assuming: list[Written]
    between: list[Written] | None
    proof: Proof


class Step(TypedDict, total=False):
    """Its ``rule`` says which of the other fields it has."""

    rule: Required[str]
    proof: Step
    proofs: list[Step]
    polynomial: Written
    # The sign of a sum.
    values: list[tuple[int, Written]]
    facts: list[Fact]
    # A total.
    low: Written
    high: Written
    margin: int
    partial: list[WrittenProduct]
    direction: list[int]
    weights: list[Written]
    bases: list[Step]
    # Claims about families.
    point: list[int]
    members: list[Mapping[str, object]]
    middle: Mapping[str, object]
    width: int
    tails: list[list[WrittenProduct]]
    k: int
    start: int
    shift: int


def by_cases(
    region: Polyhedron, g: fmpq_mpoly, prove: Callable[[Polyhedron], Step | None]
) -> Step | None:
    """One proof where g >= 0, and one where g <= -1."""
    first = prove(region.assuming(g))
    if first is None or (second := prove(region.assuming(-g - 1))) is None:
        return None
    return {"rule": "cases", "polynomial": written(g), "proofs": [first, second]}


def pieces(region: Polyhedron, step: Step) -> Iterator[tuple[Polyhedron, Step]]:
    """The cases of a proof that are not empty."""
    if step["rule"] == "cases":
        g = read(step["polynomial"], region.context)
        for condition, proof in zip((g, -g - 1), step["proofs"], strict=True):
            yield from pieces(region.assuming(condition), proof)
    elif step["rule"] != "empty":
        yield region, step
