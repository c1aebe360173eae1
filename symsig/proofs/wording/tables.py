"""The wording of orders between survival signatures."""

from __future__ import annotations

from symsig.notation.blocks import Block, Math, Text, equation, joined, math, series_of, text
from symsig.notation.labels import heading
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.tables import TableClaim, TypedLifetimeClaim
from symsig.proofs.wording.base import Wording
from symsig.proofs.wording.relations import RelationWording


class TypedLifetimeWording(RelationWording):
    claim: TypedLifetimeClaim

    def headline(self) -> Math:
        return heading("T", "st", self.claim.labels)

    def hypotheses(self) -> list[Text]:
        return [text("for independent components with any law for each type")]

    def statement(self) -> Text:
        return text(
            "for independent components with any law for each type we have $#$; that is, in the "
            "types' reliabilities, #",
            self.headline(),
            RelationWording(self.claim).statement(),
        )


class TableWording(Wording[TableClaim]):
    def headline(self) -> Math:
        return math("Phi_{#} <= Phi_{#}", *self.claim.labels)

    def hypotheses(self) -> list[Text]:
        return [text("entry by entry")]

    def statement(self) -> Text:
        sizes = series_of(
            text("# of type #", m, name) for name, m in self.claim.tables[0].types.items()
        )
        return text(
            "the survival signatures, for components of which there are #, satisfy $#$",
            sizes,
            self.headline(),
        )

    def proof(self, evidence: Evidence) -> list[Block]:
        return [
            text(
                "All # entries were compared exactly; the certificate lists both tables. Each "
                "reliability is the same average of its table, so $#$ for independent "
                "components with any law for each type.",
                len(self.claim.tables[0]),
                heading("T", "st", self.claim.labels),
            )
        ]

    def refutation(self, evidence: Evidence) -> list[Block]:
        key = list(self.claim.tables[0])[evidence["goal"]]
        a, b = (
            equation(math("Phi_{#}(#)", label, joined(", ", key)), table[key])
            for label, table in zip(self.claim.labels, self.claim.tables, strict=True)
        )
        return [text("We have #, but #.", a, b)]
