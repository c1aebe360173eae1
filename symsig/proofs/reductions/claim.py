"""What all claims have in common."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypedDict

import sympy as sp

from symsig._pickles import lasting
from symsig.notation.blocks import Math, Text
from symsig.signs.polynomials import Written
from symsig.signs.prover import Proof

Data: TypeAlias = dict[str, object]
"""A claim as a certificate states it."""


class RootEvidence(TypedDict):
    variable: int
    factor: Written
    cofactor: Written
    between: list[str]


class Evidence(TypedDict, total=False):
    """The evidence of a certificate. docs/certificates.md says which fields go together."""

    premises: list[Proof]
    proofs: list[Proof]
    goal: int
    witness: list[str] | list[int]
    root: RootEvidence | None
    order: list[int]
    reason: str


@lasting
class Outcome(NamedTuple):
    holds: bool | None
    evidence: Evidence


def undecided(reason: str) -> Outcome:
    return Outcome(None, {"reason": reason})


@dataclass(frozen=True)
class Claim:
    def settle(self) -> Outcome:
        raise NotImplementedError

    def data(self) -> Data | None:
        """``None`` if the format cannot state the claim."""
        raise NotImplementedError

    def certified(self, outcome: Outcome) -> tuple[Data | None, Evidence]:
        """The claim and the evidence of the certificate."""
        return self.data(), outcome.evidence

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        raise NotImplementedError

    def crossings(self) -> tuple[sp.Expr, ...]:
        return ()

    def signatures_suffice(self) -> bool | None:
        return None


@lasting
@dataclass(frozen=True)
class Unreduced(Claim):
    """A claim that no reduction reaches, and so stays undecided."""

    short: Math | Text
    whole: Text
    reason: str

    def data(self) -> None:
        return None

    def settle(self) -> Outcome:
        return undecided(self.reason)


class Answer(NamedTuple):
    """The inside of a verdict."""

    claim: Claim
    outcome: Outcome
