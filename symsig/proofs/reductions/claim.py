"""What all claims have in common."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypedDict

import sympy as sp

from symsig._pickles import lasting
from symsig.notation.blocks import Math, Text
from symsig.signs.elementary.goals import FunctionProof, Premise
from symsig.signs.integers.steps import Step
from symsig.signs.polynomials import Written
from symsig.signs.prover import Proof

Data: TypeAlias = dict[str, object]
"""A claim as a certificate states it."""


class RootEvidence(TypedDict):
    variable: int
    factor: Written
    cofactor: Written
    between: list[str]


class Validity(TypedDict):
    """That a closed form is a signature. Without a ``total``, its sum is a premise."""

    defined: Step
    signs: Step
    total: Step | None


class Tail(TypedDict):
    """A bound on t^2 times a survival function, from the last point on."""

    bound: str
    proof: FunctionProof


class Sums(TypedDict):
    """The pieces on which an integral is enclosed."""

    points: list[str]
    order: int
    tails: list[Tail]


class Evidence(TypedDict, total=False):
    """The evidence of a certificate. docs/certificates.md says which fields go together."""

    by: str
    inner: Evidence
    sums: Sums
    quotients: list[object]
    premises: list[Proof]
    proofs: list[Proof]
    defined: list[Premise]
    steps: list[FunctionProof]
    laws: list[list[str]]
    digits: int
    piece: int
    pieces: list[Evidence]
    goal: int
    witness: list[str] | list[int]
    root: RootEvidence | None
    order: list[int]
    closed: list[Validity]
    proof: Step
    member: Evidence
    reason: str


class ByName(dict[sp.Symbol, sp.Expr]):
    """A witness in which a name finds its symbol, whatever the assumptions on that."""

    def __missing__(self, key: object) -> sp.Expr:
        name = getattr(key, "name", key)
        for own, value in self.items():
            if own.name == name:
                return value
        raise KeyError(key)

    def __reduce__(self) -> tuple[type, tuple[dict[sp.Symbol, sp.Expr]]]:
        return dict, (dict(self),)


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

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        """What is ``certified``, restated so that the checker starts from the systems.

        Verdicts are equal when their claims are before this, however their systems were written.
        """
        return data, outcome.evidence

    def reopened(self, outcome: Outcome) -> Outcome:
        """An outcome that release 0.1.0 pickled, as this release would have it."""
        return outcome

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
    scope: Text = Text(())

    def data(self) -> None:
        return None

    def settle(self) -> Outcome:
        return undecided(self.reason)


class Answer(NamedTuple):
    """The inside of a verdict."""

    claim: Claim
    outcome: Outcome
