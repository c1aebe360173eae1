"""The wording of orders between the lifetimes of two systems."""

from __future__ import annotations

from math import lcm

from flint import fmpq, fmpq_mpoly

from symsig.notation.blocks import Block, Display, Math, Text, Topic, equation, math, text
from symsig.notation.brevity import common_knowledge, reminder
from symsig.notation.labels import function, heading
from symsig.proofs.curves import Ratio
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.wording import signs
from symsig.proofs.wording.base import SignWording, for_all, labelled
from symsig.proofs.wording.relations import quotient_notation
from symsig.proofs.wording.systems import dependence, where
from symsig.signs.polynomials import constant_value


def _cleared(quotient: Ratio[fmpq_mpoly]) -> Ratio[fmpq_mpoly]:
    """Without fractions inside the fraction."""
    top, bottom = quotient
    if bottom.is_one():
        return quotient
    scale = lcm(*(int(c.q) for f in quotient for c in f.coeffs()))
    return top * scale, bottom * scale


class LifetimeWording(SignWording[LifetimeClaim]):
    def headline(self) -> Math:
        return heading("T", self.claim.order, self.claim.labels)

    def scope(self) -> Text:
        return for_all(self.claim.domain)

    def hypotheses(self) -> list[Text]:
        claim, law = self.claim, ORDERS[self.claim.order].law
        if claim.copula is None:
            setting = text(f"for i.i.d. {law} components")
        else:
            a, b = (dependence(x, claim.copula) for x in (claim.a, claim.b))
            joint = a if a == b else text("# in the first system and # in the second", a, b)
            setting = text(f"for identically distributed {law} components with #", joint)
        apart = "in independent systems" if claim.order == "sp" else ""
        return [setting, text(apart), for_all(claim.domain)]

    def statement(self) -> Text:
        claim = self.claim
        alike = "identically distributed components"
        setting = alike if claim.copula else f"independent, {alike}"
        apart = ", in independent systems," if claim.order == "sp" else ""
        scope = text(", and #,", for_all(claim.domain)) if claim.domain.symbols else text("")
        return text(
            f"for every {ORDERS[claim.order].law} law of {setting}"
            f"{apart.rstrip(',') if scope.parts else apart}# we have $#$#",
            scope,
            self.headline(),
            where((claim.a, claim.b), claim.labels, claim.copula),
        )

    def _polynomials(self) -> list[Block]:
        claim = self.claim
        kind = "distortion functions" if claim.copula else "reliability polynomials"
        shown = [quotient_notation(_cleared(side), claim.symbols) for side in claim.sides]
        if None in shown:
            return [text(f"Write $h_{{#}}$ and $h_{{#}}$ for the {kind}.", *claim.labels)]
        displays = [
            Display(math(f"# = #{stop}", function("h", label, claim.symbols[:1]), h))
            for label, h, stop in zip(claim.labels, shown, ",.", strict=True)
        ]
        topics = (
            Topic(("h", label), frozenset([h]), fleeting=design.name != label)
            for label, h, design in zip(claim.labels, shown, (claim.a, claim.b), strict=True)
        )
        again = text("Let $h_{#}$ and $h_{#}$ be as above.", *claim.labels)
        return reminder([text(f"The {kind} are"), *displays], [again], *topics)

    def _reduction(self) -> tuple[Math, list[Block]]:
        """The name of the deciding polynomial, and how the claim comes down to its sign."""
        p, order, blocks = self.claim.symbols[0], ORDERS[self.claim.order], self._polynomials()
        meaning, about = labelled(order.meaning, self.claim.labels)
        formula, labels = labelled(order.formula or "", self.claim.labels)
        means = text(f"The order means that {meaning}.", *about)
        if self.claim.order == "sp":
            note = (
                "That probability is the integral of $h_{#}' h_{#}$ over $(0, 1)$, for every law."
            )
            return math(formula, *labels), [*blocks, means, text(note, *self.claim.labels)]
        if order.law == "exponential":
            link = text(
                "With unit rate and $# = exp(-t)$, the mean residual life is "
                "$G(#) / h(#)$, where $G(#)$ is the integral of $h(u) / u$ over $(0, #)$. "
                "So it holds exactly when",
                *[p] * 5,
            )
            blocks += [means, link]
        else:
            link = text(
                "As $P(T > t) = h(#)$, where $# = Fbar(t)$ falls from 1 to 0, it holds "
                "for every law exactly when",
                p,
                p,
            )
            short = text("With $# = Fbar(t)$, the claim holds exactly when", p)
            blocks += reminder([means, link], [short], common_knowledge(self.claim.order))
        name = function("Delta", None, [p])
        if all(below.is_one() for _, below in self.claim.sides):
            return name, [
                *blocks,
                Display(math(f"Delta = {formula}", *labels)),
                text("is non-negative on $(0, 1)$."),
            ]
        constant = "a positive constant and " * any(_cleared(x) != x for x in self.claim.sides)
        ending = (
            f"is non-negative on $(0, 1)$. Let $Delta$ be this times {constant}the powers of the "
            "denominators that clear it; they are positive there."
        )
        return name, [*blocks, Display(math(formula, *labels)), text(ending)]

    def _remark(self) -> list[Block]:
        enough = self.claim.signatures_suffice()
        if enough is None:
            return []
        same = heading("s", self.claim.order, self.claim.labels)
        remark = text(
            "The signatures alone are enough here: $#$, which implies the claim."
            if enough
            else "The signatures alone are not enough here: $#$ fails.",
            same,
        )
        return reminder([remark], [], common_knowledge(remark))

    def _precedence(self, words: str) -> Text:
        chance = constant_value(self.claim.goals[0].sign.polynomial) + fmpq(1, 2)
        return text(
            f"Here #, which is {words} $1/2$.",
            equation(math("P(T_{#} < T_{#})", *self.claim.labels), chance),
        )

    def proof(self, evidence: Evidence) -> list[Block]:
        name, blocks = self._reduction()
        if self.claim.order == "sp" and self.claim.goals[0].sign.polynomial.is_constant():
            return [*blocks, self._precedence("at least")]
        told = signs.explain(name, self.claim.goals[0], evidence["proofs"][0], self.claim.symbols)
        return blocks + told + self._remark()

    def refutation(self, evidence: Evidence) -> list[Block]:
        (name, blocks), goal = self._reduction(), self.claim.goals[0]
        if self.claim.order == "sp" and goal.sign.polynomial.is_constant():
            return [*blocks, self._precedence("less than")]
        factors = signs.factored(name, goal.sign.polynomial, self.claim.symbols, goal.region)
        blocks += [*([text("We have"), *factors] if factors else []), *self.failure(name, evidence)]
        if self.claim.order == "st":
            point = self.claim.located(evidence).point
            a, b = (
                equation(function("h", label, self.claim.symbols[:1]), top(*point) / below(*point))
                for label, (top, below) in zip(self.claim.labels, self.claim.sides, strict=True)
            )
            blocks.append(text("There # and #.", a, b))
        return blocks + self.changes(name)
