"""The wording of orders between two systems under a copula, for every law."""

from __future__ import annotations

from flint import ctx, fmpq

from symsig.notation.blocks import (
    Block,
    Display,
    Math,
    Text,
    approximately,
    equation,
    math,
    series_of,
    text,
)
from symsig.notation.brevity import common_knowledge, reminder, said_once
from symsig.notation.labels import function
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.copulas import BLOCKS, CopulaClaim, ExchangeableClaim
from symsig.proofs.wording.base import Wording, for_all, labelled
from symsig.proofs.wording.functions import ElementaryWording, Teller
from symsig.proofs.wording.lifetimes import LifetimeWording
from symsig.proofs.wording.signatures import SignatureWording
from symsig.proofs.wording.systems import where
from symsig.signs.elementary.enclosures import midpoint, nearly

_SIGNATURES = "Navarro, Samaniego, Balakrishnan and Bhattacharya, Naval Research Logistics 55, 2008"
_MIXTURES = "Marshall and Olkin, Journal of the American Statistical Association 83, 1988"
_MIXING = {
    "Clayton": "a positive parameter",
    "Gumbel": "a parameter of at least 1",
    "Frank": "a positive parameter",
    "AMH": "a parameter in $[0, 1)$",
}


def _in_general(claim: CopulaClaim | ExchangeableClaim, evidence: Evidence) -> list[Block]:
    """A proof that does not need the copula's formula."""
    blocks: list[Block] = [text("We show st, which implies sp.")] * (claim.order == "sp")
    if evidence["by"] == "mixture":
        kind = claim.copula._model_.kind or ""
        mixture = text(
            f"With {_MIXING[kind]}, the {kind} copula has a completely monotone generator. So, "
            "given one random variable, the components are independent and identically distributed "
            "(#). It is therefore enough to prove st for such components.",
            _MIXTURES,
        )
        return [*blocks, mixture, *LifetimeWording(claim.if_independent).proof(evidence["inner"])]
    margins = ", and the smaller system has a margin of it" * (claim.a.order != claim.b.order)
    mixed = text(
        f"The copula is exchangeable{margins}. So each lifetime is a mixture of the same # ordered "
        "component lifetimes, whose weights are its signature of that order (#).",
        claim.size,
        _SIGNATURES,
    )
    again = text("As before, each lifetime is a mixture whose weights are its signature.")
    mixed = said_once(mixed, again, mixed)
    if evidence["by"] == "equal":
        return [mixed, text("The two signatures are equal, so the lifetimes have one law.")]
    enough = text("It is therefore enough that the signatures are in the order st.")
    return [
        *blocks,
        mixed,
        enough,
        *SignatureWording(claim.of_signatures()).proof(evidence["inner"]),
    ]


class ExchangeableWording(Wording[ExchangeableClaim]):
    def headline(self) -> Math:
        return LifetimeWording(self.claim.plainly).headline()

    def scope(self) -> Text:
        return for_all(self.claim.domain)

    def _setting(self) -> str:
        law = ORDERS[self.claim.order].law
        return f"identically distributed {law} components under every exchangeable survival copula"

    def hypotheses(self) -> list[Text]:
        apart = "in independent systems" * (self.claim.order == "sp")
        return [text(f"for {self._setting()}, the same in both systems"), text(apart), self.scope()]

    def statement(self) -> Text:
        claim, given = self.claim, [phrase for phrase in self.hypotheses() if phrase.parts]
        systems = where((claim.a, claim.b), claim.labels)
        return text("#, " * len(given) + "we have $#$#", *given, self.headline(), systems)

    def proof(self, evidence: Evidence) -> list[Block]:
        return _in_general(self.claim, evidence)

    def refutation(self, evidence: Evidence) -> list[Block]:
        claim = self.claim
        *values, (_, copula) = claim.witness(evidence).items()
        fixed = {x: value for x, value in values if x in claim.domain.symbols}
        blocks: list[Block] = []
        if evidence["by"] == "latin":
            latin = text(
                "Cut the range of the components' law into # slices of equal probability. Give "
                "them to the components in a random order, and let each fail anywhere in its "
                "slice. This is the Latin hypercube copula. It is exchangeable, and a system then "
                "fails in slice $i$ with probability $s_{i}$. So the signatures would be in the "
                f"order {claim.order}.",
                claim.size,
            )
            words = SignatureWording(claim.of_signatures(claim.order))
            blocks += [latin, *words.refutation(evidence["inner"])]
        else:
            blocks += (
                [text("Take #.", series_of(math("# = #", *x) for x in fixed.items()))]
                if fixed
                else []
            )
            blocks.append(
                text(
                    f"Cut the range of the components' law into {BLOCKS} blocks of equal "
                    "probability. Choose one at random, and let all components fail independently "
                    "within it. This copula is exchangeable, and the two survival functions agree "
                    f"at the ends of each block. So the order {claim.order} would make them agree "
                    "throughout."
                )
            )
        if claim.order == "sp":
            return blocks
        p, value = values[0]
        chances = (
            x.reliability(value, copula=copula).subs(fixed) for x in claim.plainly.signatures
        )
        pair = (
            equation(function("h", label, [p]), x)
            for label, x in zip(claim.labels, chances, strict=True)
        )
        said = "Under this copula, when each component works with probability $# = #$, we have #."
        return [*blocks, text(said, p, value, series_of(pair))]


class CopulaWording(ElementaryWording[CopulaClaim]):
    @property
    def teller(self) -> Teller:
        teller = super().teller
        teller.reserved = self.claim.plainly.symbols[:1]
        return teller

    def headline(self) -> Math:
        return LifetimeWording(self.claim.plainly).headline()

    def scope(self) -> Text:
        return for_all(self.claim.domain)

    def hypotheses(self) -> list[Text]:
        return LifetimeWording(self.claim.plainly).hypotheses()

    def statement(self) -> Text:
        return LifetimeWording(self.claim.plainly).statement()

    def _reduction(self, name: str) -> list[Block]:
        claim, order, t = self.claim, ORDERS[name], self.claim.scope.symbols[0]
        reader = claim.reader()
        meaning, about = labelled(order.meaning, claim.labels)
        law = self.teller.written(claim.joiner.law(reader.variables[0]))
        chance = text(
            "each component work with probability $# = #$.", claim.plainly.symbols[0], law
        )
        blocks = reminder(
            [
                text(f"The order {name} means that {meaning}.", *about),
                text("No change of the time scale affects that, so let #", chance),
            ],
            [text("No change of the time scale affects the order, so let #", chance)],
            common_knowledge(name),
        )
        shown = [self.teller.short(curve.survival[0]) for curve in claim.curves(reader)]
        letters = ["$F = 1 - S$"] * ("F" in order.general) + ["$f = -S'$"] * ("f" in order.general)
        if None in shown:
            letters.insert(0, "$S$ for a system's survival function")
        else:
            names = (function("S", label, [t]) for label in claim.labels)
            lines = zip(names, shown, ",.", strict=True)
            blocks.append(text("The systems' survival functions are then"))
            blocks += [Display(math(f"# = #{stop}", *pair)) for *pair, stop in lines]
        lead = text("Write #. ", series_of(map(text, letters))) if letters else text("")
        formula, labels = labelled(order.general, claim.labels)
        return [
            *blocks,
            text("#The order holds exactly when", lead),
            Display(math(f"Delta = {formula}", *labels)),
            text("is not negative." if name == "sp" else "is never negative."),
        ]

    def proof(self, evidence: Evidence) -> list[Block]:
        claim, by = self.claim, evidence["by"]
        if by == "sums":
            return [*self._reduction(claim.order), *self.summed(evidence)]
        if by not in ORDERS:
            return _in_general(claim, evidence)
        blocks: list[Block] = [text(f"We show {by}, which implies {claim.order}.")] * (
            by != claim.order
        )
        (goal,), (step,) = claim.argument(by).goals, evidence["steps"]
        told = self.teller.tell(math("Delta"), goal, step)
        return [*blocks, *self._reduction(by), *self.premises(evidence), *told]

    def refutation(self, evidence: Evidence) -> list[Block]:
        claim, point = self.claim, [fmpq(x) for x in evidence["witness"]]
        if "sums" in evidence:
            return [*self._reduction(claim.order), *self.summed(evidence)]
        with ctx.workprec(4 * evidence["digits"]):
            point[0] = midpoint(claim.time_at(point))
        reader = claim.reader()
        ((f,),) = claim.failures(reader)
        time = (
            text("")
            if claim.order == "sp"
            else text("$#$ is about $#$ and ", claim.scope.symbols[0], approximately(point[0]))
        )
        value = approximately(nearly(f, point))
        blocks = [
            *self._reduction(claim.order),
            self.place(evidence),
            text(
                "Then #$Delta$ is about $#$. Interval arithmetic shows that it is negative.",
                time,
                value,
            ),
        ]
        if claim.order == "st":
            names = [function("S", label) for label in claim.labels]
            pair = [curve.survival[0] for curve in claim.curves(reader)]
            blocks.append(text("There #.", self.contrasted(names, pair, point)))
        return [block for block in blocks if block != text("")]
