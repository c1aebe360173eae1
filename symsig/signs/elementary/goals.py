"""The sign of a function that need not be a polynomial, and the steps that prove one."""

from __future__ import annotations

from typing import NamedTuple, Required, TypedDict

from flint import fmpq, fmpq_mpoly

from symsig.signs.elementary.expressions import Expression, composed, expression
from symsig.signs.elementary.functions import Function, variable, variables
from symsig.signs.polynomials import Written
from symsig.signs.regions import Region
from symsig.signs.rules import Proof


class FunctionGoal(NamedTuple):
    """f > 0 (if strict) or f >= 0, wherever in the region all of ``zeros`` vanish."""

    f: Function
    strict: bool
    region: Region
    variables: tuple[Function, ...]
    zeros: tuple[Function, ...] = ()

    @classmethod
    def of(cls, f: Function, region: Region, strict: bool = False) -> FunctionGoal:
        return cls(f, strict, region, variables(region.box))

    def about(self, f: Function, strict: bool) -> FunctionGoal:
        """Another function's sign on the same region."""
        return FunctionGoal(f, strict, self.region, self.variables)

    def changed(self, change: Slack) -> FunctionGoal:
        fresh = list(self.variables)
        fresh[change.axis] = variable(change.axis, change.region.box[change.axis])
        values = {change.axis: composed(change.value, fresh)}
        zeros = tuple(g.put(values) for g in self.zeros)
        return FunctionGoal(self.f.put(values), self.strict, change.region, tuple(fresh), zeros)


class Slack(NamedTuple):
    """An assumption is built into the box: the variable on ``axis`` was ``value``."""

    assumption: int
    axis: int
    value: fmpq_mpoly
    region: Region

    def back(self, point: list[fmpq]) -> list[fmpq]:
        return [*point[: self.axis], self.value(*point), *point[self.axis + 1 :]]


def slacks(region: Region) -> list[Slack]:
    """Changes of variable, in turn, that absorb what they can of the linear assumptions."""

    def left_over(change: Slack) -> tuple[bool, int, int]:
        is_equation = region.assumptions[change.assumption].relation == "="
        return not is_equation, len(change.region.binding()), change.value.total_degree()

    changes: list[Slack] = []
    while len(changes) < 2 * len(region.box):
        linear = [i for i in region.binding() if _is_linear(region.assumptions[i].polynomial)]
        options = [Slack(i, *option) for i in linear for option in region.substitutions(i)]
        if not options:
            break
        changes.append(min(options, key=left_over))
        region = changes[-1].region
    return changes


def _is_linear(polynomial: fmpq_mpoly) -> bool:
    return bool(polynomial.total_degree() == 1)


class NewVariable(TypedDict):
    value: Expression
    low: str | None
    high: str | None
    brackets: str
    proofs: list[FunctionProof | None]
    """That the value keeps to each finite end."""


class Fact(TypedDict):
    polynomial: Written
    relation: str
    proof: FunctionProof | None


class FunctionProof(TypedDict, total=False):
    """One step. Its ``rule`` says which of the other fields it has."""

    rule: Required[str]
    proof: FunctionProof
    assumption: int
    variable: int
    digits: int
    function: Expression
    larger: Expression
    smaller: Expression
    factor: Expression
    multiplier: Expression | None
    values: list[NewVariable]
    facts: list[Fact]
    polynomial: Written
    sign: Proof
    proofs: list[FunctionProof]
    breakpoints: list[str]
    scale: Expression
    power: Expression
    end: str
    centre: str
    order: int


def divided(factor: Function, proof: FunctionProof) -> FunctionProof:
    """From a proof for the function over a positive factor."""
    return {"rule": "divide", "factor": expression(factor), "proof": proof}


class Premise(TypedDict):
    """A function that must be positive for a claim to be defined."""

    function: Expression
    proof: FunctionProof
