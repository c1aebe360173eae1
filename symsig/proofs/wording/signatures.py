"""The wording of orders between signatures."""

from __future__ import annotations

from symsig.notation import algebra
from symsig.notation.blocks import Block, Display, Math, Text, equation, math, text
from symsig.notation.labels import heading
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.wording import signs
from symsig.proofs.wording.base import SignWording, for_all
from symsig.proofs.wording.systems import signature_notation
from symsig.signs.polynomials import constant_value, value_at


class SignatureWording(SignWording[SignatureClaim]):
    def headline(self) -> Math:
        return heading("s", self.claim.order, self.claim.labels)

    def scope(self) -> Text:
        return for_all(self.claim.domain)

    def hypotheses(self) -> list[Text]:
        a, b = len(self.claim.a), len(self.claim.b)
        extended = text("at order #", max(a, b)) if a != b else text("")
        return [extended, for_all(self.claim.domain)]

    def statement(self) -> Text:
        a, b = map(signature_notation, (self.claim.a, self.claim.b), self.claim.labels)
        scope = text(" #", for_all(self.claim.domain)) if self.claim.symbols else text("")
        return text("# and # satisfy $#$#", a, b, self.headline(), scope)

    def _setting(self) -> list[Block]:
        n, blocks = len(self.claim.rows[0]), list[Block]()
        if len(self.claim.a) != len(self.claim.b):
            blocks.append(
                text("Extend the shorter signature to order #, keeping its lifetime law.", n)
            )
        if self.claim.test.how == "precedence":
            return [*blocks, text("Let $I$ and $J$ be independent, with these two distributions.")]
        u, v = (self.claim.test.sequence(row) for row in self.claim.rows)
        blocks.append(
            text(
                f"Let $u$ and $v$ list the {self.claim.test.what} of $s_{{#}}$ and $s_{{#}}$.",
                *self.claim.labels,
            )
        )
        if n <= 16 and all(algebra.is_short(x, 4) for x in u + v):
            for letter, row, stop in (("u", u, ","), ("v", v, ".")):
                shown = algebra.vector(algebra.polynomial(x, self.claim.symbols) for x in row)
                blocks.append(Display(math(f"{letter} = #{stop}", shown)))
        rule = (
            "u_{i} <= v_{i}$ for all $i"
            if self.claim.test.how == "size"
            else "u_{j} v_{i} <= u_{i} v_{j}$ for all $i < j"
        )
        return [*blocks, text(f"The order means that ${rule}$.")]

    def _subject(self, positions: tuple[int, ...]) -> Math:
        if not positions:
            return math("P(I < J) - P(I > J)")
        i, j = positions[0] + 1, positions[-1] + 1
        if self.claim.test.how == "size":
            return math("v_{#} - u_{#}", i, i)
        return math("u_{#} v_{#} - u_{#} v_{#}", i, j, j, i)

    def proof(self, evidence: Evidence) -> list[Block]:
        blocks = self._setting()
        cases = zip(self.claim.slacks, self.claim.goals, evidence["proofs"], strict=True)
        open_cases = [case for case in cases if not case[1].sign.polynomial.is_constant()]
        if self.claim.test.how == "precedence" and not open_cases:
            value = constant_value(self.claim.goals[0].sign.polynomial)
            return [
                *blocks,
                text("Then #, which is not negative.", equation(self._subject(()), value)),
            ]
        if len(self.claim.rows[0]) > 16 or len(open_cases) > 8:
            return [
                *blocks,
                text("Each case holds. They are too many to print; the certificate has them all."),
            ]
        for positions, goal, proof in open_cases:
            blocks += signs.explain(self._subject(positions), goal, proof, self.claim.symbols)
        if open_cases or self.claim.test.how == "size" or not self.claim.goals:
            rest = "The other cases hold" if open_cases else "This holds"
            return [*blocks, text(rest + " by inspection.")]
        slack = algebra.vector(constant_value(f) for f in self.claim.slacks.values())
        lead = "It is enough to check neighbours, skipping any position where both are 0. There "
        lead += "$u_{i} v_{j} - u_{j} v_{i}$ takes the values"
        return [*blocks, text(lead), Display(math("#,", slack)), text("and none is negative.")]

    def refutation(self, evidence: Evidence) -> list[Block]:
        subject = self._subject(list(self.claim.slacks)[evidence["goal"]])
        if self.claim.symbols:
            return self._setting() + self.failure(subject, evidence)
        value = value_at(self.claim.goals[evidence["goal"]].sign.polynomial, [])
        return [*self._setting(), text("But #, which is negative.", equation(subject, value))]
