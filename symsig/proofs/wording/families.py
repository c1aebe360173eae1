"""The wording of orders between families."""

from __future__ import annotations

import sympy as sp

from symsig._exact import to_expression
from symsig.notation import algebra
from symsig.notation.algebra import inequality
from symsig.notation.blocks import Block, Display, Math, Text, joined, math, series_of, text
from symsig.notation.labels import heading
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.families import FamilyClaim
from symsig.proofs.reductions.hypergeometric import Term
from symsig.proofs.wording import signs
from symsig.proofs.wording.base import Wording
from symsig.proofs.wording.signatures import SignatureWording
from symsig.signs.prover import decide
from symsig.signs.regions import Goal, Sign


class FamilyWording(Wording[FamilyClaim]):
    def headline(self) -> Math:
        return heading("s", self.claim.order, self.claim.labels)

    def _scope(self) -> Text:
        scope = (
            text("for all integers $#$", joined(", ", self.claim.parameters))
            if self.claim.parameters
            else text("here")
        )
        if self.claim.constraints:
            limits = series_of(
                inequality(sign, self.claim.symbols) for sign in self.claim.region.assumptions
            )
            scope = text("# with #", scope, limits)
        return scope

    def hypotheses(self) -> list[Text]:
        scope = self._scope() if self.claim.parameters else text("")
        return [scope, text("given that both closed forms sum to 1")]

    def statement(self) -> Text:
        return text("# we have $#$", self._scope(), self.headline())

    def preface(self) -> list[Block]:
        definitions = [
            *self.claim.a._model_.definition(self.claim.labels[0]),
            *self.claim.b._model_.definition(self.claim.labels[1]),
        ]
        return [*definitions, text("That these closed forms sum to 1 is a premise.")]

    def refutation(self, evidence: Evidence) -> list[Block]:
        instance = self.claim.at_instance(evidence)
        blocks = SignatureWording(instance).refutation(instance.settle().evidence)
        if not self.claim.parameters:
            return blocks
        place = series_of(math("# = #", *pair) for pair in self.claim.witness(evidence).items())
        return [text("Among instances by increasing order, it first fails at #.", place), *blocks]

    def proof(self, evidence: Evidence) -> list[Block]:
        assert isinstance(self.claim.terms, list)
        ranges = [
            math(
                "# <= # <= #",
                to_expression(t.first, *self.claim.symbols),
                self.claim.a._model_.index,
                to_expression(t.last, *self.claim.symbols),
            )
            for t in self.claim.terms
        ]
        supports = text(
            "The entries of $s_{#}$ are positive just for $#$, and those of $s_{#}$ for $#$: by "
            "the constraints, on these ranges no factorial has a negative argument and every "
            "other factor is positive. The second range neither begins nor ends before the first.",
            self.claim.labels[0],
            ranges[0],
            self.claim.labels[1],
            ranges[1],
        )
        implied = (
            "" if self.claim.order == "lr" else f", which implies the {self.claim.order} order"
        )
        closing = text(
            f"So $s_{{#}} <=_{{lr}} s_{{#}}${implied}. By the preservation theorems of Kochar, "
            f"Mukerjee and Samaniego, $T_{{#}} <=_{{{self.claim.order}}} T_{{#}}$ for every "
            "continuous law of independent, identically distributed components.",
            *self.claim.labels * 2,
        )
        return [supports, *self._ratio(*self.claim.terms), closing]

    def _ratio(self, a: Term, b: Term) -> list[Block]:
        """Why the ratio of the entries does not decrease where both are positive."""
        (top_a, bottom_a), (top_b, bottom_b) = a.step(), b.step()
        top, bottom, common = top_b * bottom_a, top_a * bottom_b, self.claim.goals(a, b)[-1].region
        if isinstance(decide(Goal(Sign(-(top**0), ">="), common)), dict):
            return [text("The ranges share at most one point, so there is no ratio to compare.")]
        shared = top.gcd(bottom)
        shared *= abs((bottom / shared).factor()[0])
        for unit in (shared, -shared):  # Cancel, if the denominator is then seen to be positive.
            if isinstance(decide(Goal(Sign(bottom / unit, ">"), common)), dict):
                top, bottom = top / unit, bottom / unit
                break
        goal, r = Goal(Sign(top - bottom, ">="), common), self.claim.a._model_.index
        fraction = sp.factor(
            to_expression(top, *self.claim.symbols) / to_expression(bottom, *self.claim.symbols)
        )
        blocks: list[Block] = [
            text("Where both are positive, let $q(#)$ be the second entry over the first. Then", r),
            Display(math("q(# + 1) / q(#) = #.", r, r, fraction)),
        ]
        if not isinstance(proof := decide(goal), dict):
            return [*blocks, text("This is at least 1; the certificate gives the proof in full.")]
        below = algebra.polynomial(bottom, self.claim.symbols)
        lead = text(
            "This is at least 1 if $Delta$, its numerator minus its positive denominator#, is not "
            "negative.",
            text(" $#$", below) if algebra.is_short(bottom, 4) else text(""),
        )
        return [*blocks, lead, *signs.explain(math("Delta"), goal, proof, self.claim.symbols)]
