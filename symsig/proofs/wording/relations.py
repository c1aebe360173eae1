"""The wording of relations."""

from __future__ import annotations

import sympy as sp
from flint import fmpq_mpoly

from symsig.errors import SymsigError
from symsig.notation import algebra
from symsig.notation.blocks import Block, Math, Text, equation, math, text
from symsig.notation.plain import plain
from symsig.proofs.curves import Ratio
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.relations import RelationClaim, SettledOnSight
from symsig.proofs.wording import signs
from symsig.proofs.wording.base import SignWording, Wording, for_all
from symsig.proofs.wording.steps import is_obvious
from symsig.signs.polynomials import axes, lowered, value_at
from symsig.signs.prover import Witness
from symsig.signs.regions import Goal
from symsig.signs.roots import isolate, square_free

ON_SIGHT = (
    "SymPy settled this relation before symsig saw it, so the verdict only repeats SymPy's. "
    "That is sound for identical sides, but SymPy compares floats by their binary values. To have "
    "the relation itself checked, write it as a triple, such as prove((a, '<', b))."
)


def quotient_notation(quotient: Ratio[fmpq_mpoly], symbols: tuple[sp.Symbol, ...]) -> Math | None:
    """The quotient written out, if it is short."""
    if not all(algebra.is_short(f) for f in quotient):
        return None
    if quotient[1].is_one():
        return algebra.polynomial(quotient[0], symbols)
    top, bottom = quotient
    above_bar = (
        algebra.polynomial(top, symbols) if top.is_constant() else algebra.factor(top, symbols)
    )
    return math("#/#", above_bar, algebra.factor(bottom, symbols))


def pole(goal: Goal, witness: Witness, symbols: tuple[sp.Symbol, ...]) -> SymsigError:
    """The error for a denominator that is not positive throughout."""
    f, present = goal.sign.polynomial, axes(goal.sign.polynomial)
    if (
        len(present) == 1
        and not goal.region.assumptions
        and witness.root is None
        and value_at(f, witness.point)
    ):
        root = isolate(square_free(lowered(f, present[0]).numer()), goal.region.box[present[0]])[0][
            0
        ]
        witness = Witness(witness.point, present[0], root)
    place = plain(signs.place(symbols, witness))
    if witness.root is not None or not value_at(f, witness.point):
        problem = f"a denominator is zero at {place}"
    else:
        problem = f"a denominator changes sign inside the region; see {place}"
    return SymsigError(
        f"The claim has a pole: {problem}. Leave it out of the range with where=, or cancel "
        "a common factor with sympy.cancel."
    )


class RelationWording(SignWording[RelationClaim]):
    def headline(self) -> Math:
        left, right = (quotient_notation(side, self.claim.symbols) for side in self.claim.sides)
        return math(f"# {self.claim.relation} #", left or math("L"), right or math("R"))

    def hypotheses(self) -> list[Text]:
        return [for_all(self.claim.domain)]

    def statement(self) -> Text:
        if not self.claim.symbols:
            return text("we have $#$", self.headline())
        long = any(quotient_notation(side, self.claim.symbols) is None for side in self.claim.sides)
        note = text(", with the two sides as the certificate gives them" if long else "")
        return text("# we have $#$#", for_all(self.claim.domain), self.headline(), note)

    def _subject(self, goal: int) -> tuple[Math, Text]:
        """A name for a goal's polynomial, and its definition."""
        name = (
            math("Delta(#)", self.claim.symbols[0])
            if len(self.claim.symbols) == 1
            else math("Delta")
        )
        larger, smaller = (
            ("right", "left") if goal or "<" in self.claim.relation else ("left", "right")
        )
        plain_sides = all(below.is_one() for _, below in self.claim.sides)
        scaled = "" if plain_sides else ", times both denominators"
        return name, text(f"Let $#$ be the {larger} side minus the {smaller}{scaled}.", name)

    def _denominators(self, evidence: Evidence) -> list[Block]:
        blocks: list[Block] = []
        for side, goal, proof in zip(
            ("left", "right"), self.claim.problem[0], evidence["premises"], strict=True
        ):
            f = goal.sign.polynomial
            if f.is_one():
                continue
            if algebra.is_short(f, 6) and is_obvious(f, proof, goal.region.box):
                shown = algebra.polynomial(f, self.claim.symbols)
                blocks.append(text(f"The denominator $#$ on the {side} is positive.", shown))
            else:
                blocks.append(text(f"The denominator $Q$ on the {side} is positive."))
                blocks += signs.explain(math("Q"), goal, proof, self.claim.symbols)
        return blocks

    def proof(self, evidence: Evidence) -> list[Block]:
        blocks = self._denominators(evidence)
        if self.claim.goals[0].sign.polynomial.is_zero():
            return [*blocks, text("The two sides are identical once they are multiplied out.")]
        for index, (goal, proof) in enumerate(
            zip(self.claim.goals, evidence["proofs"], strict=True)
        ):
            name, definition = self._subject(index)
            blocks += [definition, *signs.explain(name, goal, proof, self.claim.symbols)]
        return blocks

    def refutation(self, evidence: Evidence) -> list[Block]:
        if not self.claim.symbols:
            return []
        goal, found = self.claim.goals[evidence["goal"]], self.claim.located(evidence)
        name, definition = self._subject(evidence["goal"])
        factors = signs.factored(name, goal.sign.polynomial, self.claim.symbols, goal.region)
        blocks = [
            definition,
            *([text("Then"), *factors] if factors else []),
            *self.failure(name, evidence),
        ]
        if found.root is None:
            values = [
                value_at(top, found.point) / value_at(below, found.point)
                for top, below in self.claim.sides
            ]
            left, right = (
                equation(math(letter), x) for letter, x in zip("LR", values, strict=True)
            )
            blocks.append(text("There the left and right sides are # and #.", left, right))
        return blocks + self.changes(name)


class SettledOnSightWording(Wording[SettledOnSight]):
    def headline(self) -> Text:
        truth = "true" if self.claim.relation == "=" else "false"
        return text(f"SymPy settled the relation as {truth}, and symsig checked nothing")

    brief = statement = headline
