"""What all claims have in common, and claims that come down to the signs of polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpq

from symsig._exact import to_algebraic, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.notation.blocks import Block, Math, Text, equation, math, text
from symsig.notation.plain import plain
from symsig.proofs import explanation
from symsig.signs.polynomials import axes, lifted, lowered, on_line, read, ring, value_at, written
from symsig.signs.prover import Witness, decide
from symsig.signs.regions import Goal
from symsig.signs.roots import Root, isolate, square_free

Evidence = dict[str, Any]


@lasting
class Outcome(NamedTuple):
    holds: bool | None
    evidence: Evidence
    """The certificate's evidence; for an undecided claim, the ``reason`` in words."""


def undecided(reason: str) -> Outcome:
    return Outcome(None, {"reason": reason})


OUT_OF_BUDGET = (
    "The search ended with neither a proof nor a counterexample. A larger symsig.limits.boxes "
    "may help, unless the two sides touch inside the region."
)


@dataclass(frozen=True)
class Claim:
    def data(self) -> dict[str, Any]:
        """The claim as a certificate states it."""
        raise NotImplementedError

    def certified(self, outcome: Outcome) -> tuple[dict[str, Any], Evidence]:
        """The claim and the evidence of the certificate."""
        return self.data(), outcome.evidence

    def headline(self) -> Math | Text:
        """The claim in a few symbols."""
        raise NotImplementedError

    def statement(self) -> Text:
        """The whole claim, as a clause that begins in lower case."""
        raise NotImplementedError

    def preface(self) -> list[Block]:
        """Definitions that the statement refers to."""
        return []

    def settle(self) -> Outcome:
        raise NotImplementedError

    def proof(self, evidence: Evidence) -> list[Block]:
        raise NotImplementedError

    def refutation(self, evidence: Evidence) -> list[Block]:
        raise NotImplementedError

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        raise NotImplementedError

    def crossings(self) -> tuple[sp.Expr, ...]:
        return ()

    def signatures_suffice(self) -> bool | None:
        return None


@lasting
@dataclass(frozen=True)
class Unreduced(Claim):
    """A claim that is not about polynomials, and so stays undecided."""

    short: Math
    whole: Text
    reason: str

    def data(self) -> dict[str, Any]:
        return {"kind": "unreduced", "text": plain(self.whole)}

    def headline(self) -> Math:
        return self.short

    def statement(self) -> Text:
        return self.whole

    def settle(self) -> Outcome:
        return undecided(self.reason)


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

    def failed_premise(self, goal: Goal, witness: Witness) -> SymsigError:
        raise NotImplementedError

    @cached_property
    def problem(self) -> tuple[list[Goal], list[Goal]]:
        return self.build()

    @property
    def goals(self) -> list[Goal]:
        return self.problem[1]

    def search(self, goal: Goal) -> dict[str, Any] | Witness | None:
        return decide(goal)

    def settle(self) -> Outcome:
        premises = []
        for goal in self.problem[0]:
            outcome = decide(goal)
            if isinstance(outcome, Witness):
                raise self.failed_premise(goal, outcome)
            if outcome is None:
                return undecided("It could not be shown that a denominator never vanishes.")
            premises.append(outcome)
        proofs = []
        for index, goal in enumerate(self.goals):
            outcome = self.search(goal)
            if isinstance(outcome, Witness):
                return Outcome(
                    False, {"premises": premises, "goal": index, **_written(goal, outcome)}
                )
            proofs.append(outcome)
        if None in proofs:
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

    def failure(self, subject: Math, evidence: Evidence) -> list[Block]:
        """The value of the goal's polynomial, called ``subject``, at the witness."""
        (polynomial, _), _ = self.goals[evidence["goal"]]
        found = self.located(evidence)
        place = explanation.place(self.symbols, found)
        if found.root is not None:
            return [text("At # we have $# = 0$, so the inequality is not strict.", place, subject)]
        value = value_at(polynomial, found.point)
        ending = text("which is negative" if value else "so the inequality is not strict")
        return [text("At # we find that #, #.", place, equation(subject, value), ending)]

    def changes(self, subject: Math) -> list[Block]:
        """A sentence on the crossing points, if there are any."""
        if not self.sign_changes:
            return []
        symbol = self.symbols[axes(self.goals[0].sign.polynomial)[0]]
        return [explanation.crossings(subject, symbol, self.sign_changes)]


def _written(goal: Goal, witness: Witness) -> Evidence:
    point, axis, root = witness
    evidence: Evidence = {"witness": [str(x) for x in point], "root": None}
    if root is not None:
        context = goal.sign.polynomial.context()
        cofactor = on_line(goal.sign.polynomial, point, axis) / root.polynomial
        evidence["witness"][axis] = str(root.low)
        evidence["root"] = {
            "variable": axis,
            "factor": written(lifted(root.polynomial, axis, context)),
            "cofactor": written(lifted(cofactor, axis, context)),
            "between": [str(root.low), str(root.high)],
        }
    return evidence


def subscripts(names: Sequence[str | None]) -> tuple[str, ...]:
    """What to call systems: their names, or numbers where names are missing or repeated."""
    labels = tuple(name or str(i) for i, name in enumerate(names, 1))
    return labels if len(set(labels)) == len(labels) else subscripts([None] * len(names))


def heading(letter: str, order: str, labels: Sequence[str]) -> Math:
    """Such as T_A <=_st T_B."""
    return math(f"{letter}_{{#}} <=_{{{order}}} {letter}_{{#}}", *labels)


def function(letter: str, label: str | None, symbols: Sequence[sp.Symbol] = ()) -> Math:
    """Such as h_A(p)."""
    name = math(letter) if label is None else math(letter + "_{#}", label)
    return math("#(" + ", ".join("#" * len(symbols)) + ")", name, *symbols) if symbols else name
