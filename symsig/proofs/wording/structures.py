"""The wording of the order between structure functions."""

from __future__ import annotations

import sympy as sp

from symsig.notation.blocks import Block, Math, Text, joined, math, series_of, text
from symsig.notation.brevity import recap
from symsig.notation.labels import function
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.structures import StructureClaim
from symsig.proofs.wording.base import Wording
from symsig.proofs.wording.systems import introduction, topic_of


class StructureWording(Wording[StructureClaim]):
    def headline(self) -> Math:
        return math("phi_{#}(x) <= phi_{#}(x)", *self.claim.labels)

    def hypotheses(self) -> list[Text]:
        return [text("in every state $x$")]

    def statement(self) -> Text:
        claim = text("in every state $x$ of the components we have $#$", self.headline())
        formulas = [system._model_.formula(40) for system in (self.claim.a, self.claim.b)]
        if None in formulas:
            return text("#, for the structure functions given in the certificate", claim)
        a, b = (
            math("#(x) = #", function("phi", x), f)
            for x, f in zip(self.claim.labels, formulas, strict=True)
        )
        systems = zip((self.claim.a, self.claim.b), self.claim.labels, strict=True)
        topics = [
            topic_of(x, label)._replace(introduction=introduction(x, label)) for x, label in systems
        ]
        above = text(", for the systems above" if any(x.fleeting for x in topics) else "")
        return text("##", claim, recap(text(", where $#$ and $#$", a, b), above, *topics))

    def proof(self, evidence: Evidence) -> list[Block]:
        ending = text(
            "So system # is at least as reliable whatever the reliabilities of the components.",
            self.claim.labels[1],
        )
        if max(self.claim.a.order, self.claim.b.order) > 12 or self.claim.a.count_min_paths() > 12:
            reason = text(
                "The decision diagram of the states in which system # works and system # does not "
                "is empty. It is too long to print; the checker rebuilds it from the certificate.",
                *self.claim.labels,
            )
            return [reason, ending]
        paths = series_of(self._set(path) for path in self.claim.a.min_paths())
        reason = text(
            "The minimal paths of system # are #. System # works when just the components of any "
            "one of these work, and both systems are monotone.",
            self.claim.labels[0], paths, self.claim.labels[1],
        )  # fmt: skip
        return [reason, ending]

    def _set(self, members: set[sp.Symbol] | frozenset[sp.Symbol]) -> Math:
        return math("<{#}>", joined(", ", (c for c in self.claim.joint[0] if c in members)))

    def refutation(self, evidence: Evidence) -> list[Block]:
        up = {c for c, state in self.claim.witness(evidence).items() if state}
        state = text("just $#$ work", self._set(up)) if len(up) <= 40 else text(
            "just the # components of the witness work", len(up))  # fmt: skip
        return [text("When #, system # works and system # does not.", state, *self.claim.labels)]
