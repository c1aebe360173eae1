"""The wording of claims that a system keeps a property."""

from __future__ import annotations

from symsig.notation import algebra
from symsig.notation.blocks import Block, Display, Math, Text, math, text
from symsig.notation.labels import function
from symsig.proofs.properties import PRESERVED
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.preservation import PreservationClaim
from symsig.proofs.wording import signs
from symsig.proofs.wording.base import SignWording, for_all
from symsig.proofs.wording.systems import introduced


class PreservationWording(SignWording[PreservationClaim]):
    def headline(self) -> Text:
        return text(f"the system preserves {self.claim.name}")

    def hypotheses(self) -> list[Text]:
        return [text("for i.i.d. continuous components"), for_all(self.claim.domain)]

    def statement(self) -> Text:
        scope = text(", #", for_all(self.claim.domain)) if self.claim.domain.symbols else text("")
        return text(
            f"a system of independent components with one continuous law "
            f"{PRESERVED[self.claim.name].meaning}, "
            "if it has ##",
            introduced(self.claim.design, self.claim.design.name),
            scope,
        )

    def _reduction(self) -> tuple[Math, list[Block]]:
        kept, p = PRESERVED[self.claim.name], self.claim.symbols[0]
        blocks: list[Block] = [text("Write $h$ for the reliability polynomial.")]
        if algebra.is_short(self.claim.h):
            h = math("h(#) = #.", p, algebra.polynomial(self.claim.h, self.claim.symbols))
            blocks = [text("The reliability polynomial is"), Display(h)]
        return function("Delta", None, [p]), [
            *blocks,
            text(
                f"{kept.factor} The claim holds exactly when this factor {kept.moves} in $#$, "
                "that is, when",
                *[p] * 5,
            ),
            Display(math(f"Delta = {kept.formula}", p, p)),
            text("is non-negative on $(0, 1)$."),
        ]

    def proof(self, evidence: Evidence) -> list[Block]:
        name, blocks = self._reduction()
        return blocks + signs.explain(
            name, self.claim.goals[0], evidence["proofs"][0], self.claim.symbols
        )

    def refutation(self, evidence: Evidence) -> list[Block]:
        (name, blocks), (sign, region) = self._reduction(), self.claim.goals[0]
        factors = signs.factored(name, sign.polynomial, self.claim.symbols, region)
        blocks += [text("We have"), *factors] if factors else []
        return [*blocks, *self.failure(name, evidence), *self.changes(name)]
