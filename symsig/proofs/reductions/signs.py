"""Claims that come down to the signs of polynomials."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq

from symsig._exact import to_algebraic, to_rational
from symsig.errors import SymsigError
from symsig.proofs.reductions.claim import Claim, Evidence, Outcome, undecided
from symsig.signs.polynomials import axes, lifted, lowered, on_line, read, ring, written
from symsig.signs.prover import Proof, Witness, decide
from symsig.signs.regions import Goal
from symsig.signs.roots import Root, isolate, square_free

OUT_OF_BUDGET = (
    "The search ended with neither a proof nor a counterexample. A larger symsig.limits.boxes "
    "may help, unless the two sides touch inside the region."
)


class FailedPremise(Exception):
    """A denominator is not positive at the witness, so the claim has no meaning there."""

    def __init__(self, goal: Goal, witness: Witness, symbols: tuple[sp.Symbol, ...]) -> None:
        self.goal, self.witness, self.symbols = goal, witness, symbols


@dataclass(frozen=True)
class SignClaim(Claim):
    """A claim that holds exactly when all its goals do, provided that its premises do.

    The goals and their order are part of the certificate format.
    """

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        raise NotImplementedError

    def build(self) -> tuple[list[Goal], list[Goal]]:
        """The premises and the goals."""
        raise NotImplementedError

    @cached_property
    def problem(self) -> tuple[list[Goal], list[Goal]]:
        return self.build()

    @property
    def goals(self) -> list[Goal]:
        return self.problem[1]

    def settle(self) -> Outcome:
        premises: list[Proof] = []
        for goal in self.problem[0]:
            outcome = decide(goal)
            if isinstance(outcome, Witness):
                raise FailedPremise(goal, outcome, self.symbols)
            if outcome is None:
                return undecided("It could not be shown that a denominator never vanishes.")
            premises.append(outcome)
        proofs: list[Proof] = []
        for index, goal in enumerate(self.goals):
            outcome = decide(goal)
            if isinstance(outcome, Witness):
                return Outcome(
                    False, {"premises": premises, "goal": index, **_written(goal, outcome)}
                )
            proofs += [outcome] if outcome else []
        if len(proofs) < len(self.goals):
            return undecided(OUT_OF_BUDGET)
        return Outcome(True, {"premises": premises, "proofs": proofs})

    def located(self, evidence: Evidence) -> Witness:
        point = [fmpq(x) for x in evidence["witness"]]
        if (root := evidence["root"]) is None:
            return Witness(point)
        factor = lowered(read(root["factor"], ring(len(point))), root["variable"]).numer()
        return Witness(point, root["variable"], Root(factor, *map(fmpq, root["between"])))

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        point, axis, root = self.located(evidence)
        values = list(map(to_rational, point))
        if root is not None:
            values[axis] = to_algebraic(root)
        return dict(zip(self.symbols, values, strict=True))

    @cached_property
    def sign_changes(self) -> list[Root] | None:
        """Where the first goal changes sign; ``None`` unless it is in one variable."""
        (polynomial, _), region = self.goals[0]
        present = axes(polynomial)
        if len(present) != 1:
            return None if present else []
        odd = square_free(lowered(polynomial, present[0]).numer(), odd_only=True)
        roots = isolate(odd, region.box[present[0]])[0]
        for g, relation in region.assumptions:
            if axes(g) not in ([], present):
                return None
            # Keep the roots with the assumption true on both sides of them.
            bound = lowered(g, present[0]).numer()
            roots = [
                x for x in roots if bound.is_zero() or (relation != "=" and x.sign_of(bound) > 0)
            ]
        return roots

    def crossings(self) -> tuple[sp.Expr, ...]:
        if self.sign_changes is None:
            raise SymsigError("Crossing points are defined for claims in one variable only.")
        return tuple(map(to_algebraic, self.sign_changes))


def _written(goal: Goal, witness: Witness) -> Evidence:
    point, axis, root = witness
    coordinates = [str(x) for x in point]
    evidence: Evidence = {"witness": coordinates, "root": None}
    if root is not None:
        context = goal.sign.polynomial.context()
        cofactor = on_line(goal.sign.polynomial, point, axis) / root.polynomial
        coordinates[axis] = str(root.low)
        evidence["root"] = {
            "variable": axis,
            "factor": written(lifted(root.polynomial, axis, context)),
            "cofactor": written(lifted(cofactor, axis, context)),
            "between": [str(root.low), str(root.high)],
        }
    return evidence
