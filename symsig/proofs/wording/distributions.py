"""The wording of orders and ageing classes of lifetimes under stated laws."""

from __future__ import annotations

import sympy as sp

from symsig.lifetimes.distribution import distribution_from
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.origins import Assembled, Used, parts, walk
from symsig.notation.blocks import (
    Block,
    Display,
    Math,
    Text,
    Topic,
    approximately,
    math,
    series_of,
    text,
)
from symsig.notation.brevity import common_knowledge, reminder
from symsig.notation.labels import function, heading
from symsig.proofs.orders import ORDERS, Order
from symsig.proofs.properties import CLASSES
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.distributions import DistributionClaim, KeptClassClaim, component_laws
from symsig.proofs.reductions.one_law import OneLawClaim
from symsig.proofs.wording.base import for_all, labelled
from symsig.proofs.wording.functions import ElementaryWording, all_of, for_every_law, law_names
from symsig.proofs.wording.lifetimes import LifetimeWording
from symsig.proofs.wording.systems import introduced, lifetime_of
from symsig.signatures.signature import Signature
from symsig.signs.elementary.enclosures import nearly
from symsig.signs.elementary.functions import Radical
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof
from symsig.systems.system import System

_ORDERS_BOOK = "Shaked and Shanthikumar, Stochastic Orders, 2007"
_CLASSES_BOOK = "Barlow and Proschan, Statistical Theory of Reliability and Life Testing, 1981"


class DistributionWording(ElementaryWording[DistributionClaim]):
    @property
    def t(self) -> sp.Symbol:
        return self.claim.scope.symbols[0]

    def headline(self) -> Math | Text:
        claim = self.claim
        if len(claim.origins) == 2:
            return heading("T", claim.name, claim.labels)
        return text(f"$#$ is {claim.name}", self._lifetime(0))

    def _lifetime(self, index: int) -> Math:
        return function("T", self.claim.labels[index] or None)

    def _scope(self) -> list[Text]:
        claim, record = self.claim, self.claim.record
        in_the_limit = isinstance(record, Order) and record.passes_to_lifetimes
        nodes = [node for origin in claim.origins for node in walk(origin)]
        fading = claim.replaced or (claim.own_laws and in_the_limit)
        aged = fading and any(isinstance(node, Used) for node in nodes)
        values = [for_all(claim.domain), for_every_law(claim.own_laws, smooth=not in_the_limit)]
        if claim.doubtful:
            given = all_of(values)
            valid = text("# for which the laws are valid", given)
            values = [valid if given.parts else text("provided that the laws are valid")]
        light = all(
            isinstance(node, ComponentLaw) and node.weibull() for node in nodes if not parts(node)
        )
        heavy = claim.name in ("mrl", "icx") and not (light and not claim.laws)
        return [
            *values,
            text("wherever each age can be reached" if aged else ""),
            text("provided that the means are finite" if heavy else ""),
        ]

    def scope(self) -> Text:
        return all_of(self._scope())

    def hypotheses(self) -> list[Text]:
        nodes = [node for origin in self.claim.origins for node in walk(origin)]
        forms = [law.weibull() for law in component_laws(*self.claim.origins)]
        kind = "exponential " * all(
            form is not None and form.shape == 1 for form in forms or [None]
        )
        if any(isinstance(node, Assembled) and node.copula for node in nodes):
            setting = f"for the stated {kind}laws and copulas"
        else:
            setting = f"for independent components with the stated {kind}laws"
        apart = "in independent systems" if self.claim.name == "sp" else ""
        return [text(setting), text(apart), *self._scope()]

    def preface(self) -> list[Block]:
        definitions = self._definitions()
        return reminder(
            [text("Let $#$ be the lifetime of #.", *pair) for pair in definitions],
            [text("Let # be as above.", series_of(name for name, _ in definitions))],
            *(Topic(name, frozenset([said]), fleeting=True) for name, said in definitions),
        )

    def _definitions(self) -> list[tuple[Math, Text]]:
        pairs = enumerate(zip(self.claim.origins, self.claim.labels, strict=True))
        return [
            (self._lifetime(i), lifetime_of(x, self.t, label or None)) for i, (x, label) in pairs
        ]

    def statement(self) -> Text:
        said, scope = text("#", self.headline()), self.scope()
        if self.claim.name == "sp":
            said = text("# for independent lifetimes", said)
        return text("#, #", scope, said) if scope.parts else said

    def whole(self) -> Text:
        """The statement with its definitions."""
        defined = (text("$#$ is the lifetime of #", *pair) for pair in self._definitions())
        return text("#, where #", self.statement(), series_of(defined, "while"))

    def _survivals(self) -> list[Block]:
        curves = self.claim.curves(self.claim.reader())
        shown = [self.teller.short(curve.survival[0]) for curve in curves]
        if None in shown:
            return []
        atoms = (atom for curve in curves for atom in curve.survival[0].all_atoms())
        if any(isinstance(atom, Radical) for atom in atoms) and not self.claim.replaced:
            t = sp.Symbol(self.t.name, positive=True)  # (t/scale)^shape, as it was written
            shown = [distribution_from(origin).survival(t) for origin in self.claim.origins]
        stops = ",."[-len(shown) :]
        names = [function("S", label or None, [self.t]) for label in self.claim.labels]
        lead = "The survival functions are" if shown[1:] else "The survival function is"
        lines = zip(names, shown, stops, strict=True)
        return reminder(
            [text(lead), *(Display(math(f"# = #{stop}", *pair)) for *pair, stop in lines)],
            [text("We keep # from above.", series_of(names))],
            *(Topic(x, frozenset([y]), fleeting=True) for x, y in zip(names, shown, strict=True)),
        )

    def _criterion(self, name: str, of: int | None = None) -> list[Block]:
        """What the order or class means, and the function that decides it."""
        known = not self.claim.has_shortcut and bool(self._survivals())
        record, labels = ORDERS.get(name) or CLASSES[name], self.claim.labels
        if isinstance(record, Order):
            meaning, about = labelled(record.meaning, labels)
            formula, subscripts = labelled(record.general, labels)
            opening = text(f"The order {name} means that {meaning}.", *about)
            subject = text(f"The order {name}")
        else:
            owner = text("") if of is None else text(" of $#$", self._lifetime(of))
            formula, subscripts = record.general, []
            opening = text(f"The class {name} means that {record.meaning}#.", owner)
            subject = text(f"The property {name}#", owner)
        letters = [
            said
            for letter, said in (
                ("S", "$S$ for a survival function" * (not known)),
                ("F", "$F = 1 - S$"),
                ("f", "$f = -S'$ for the density"),
                ("G", "$G(t)$ for the integral of $S$ from $t$ on"),
                ("K", "$K(t)$ for the integral of $F$ up to $t$"),
            )
            if said and letter in formula + "S"
        ]
        lead = text("Write #. ", series_of(map(text, letters))) if letters else text("")
        return [
            *reminder(
                [opening, text("#It holds exactly when", lead)],
                [text("## holds exactly when", lead, subject)],
                common_knowledge(name),
            ),
            Display(math(f"Delta = {formula}", *subscripts)),
            text("is not negative at any $t$ and $s$ with $S_{#}(t) = S_{#}(s)$.", *labels)
            if name == "disp"
            else text("is never negative."),
        ]

    def _general_laws(self) -> list[Block]:
        claim = self.claim
        if not claim.replaced:
            return []
        pairs = [
            text("# for #", law_names([function]), lifetime_of(law, self.t))
            for law, function in claim.stand_ins.items()
        ]
        lead = "The claim holds whatever the continuous laws are, so write #."
        return [text(lead, series_of(pairs))]

    def proof(self, evidence: Evidence) -> list[Block]:
        claim, by = self.claim, evidence["by"]
        if by == "sums":
            return [*self._survivals(), *self._criterion(claim.name), *self.summed(evidence)]
        cases = list(zip(claim.argument(by).goals, evidence["steps"], strict=True))
        if by == "IFR components":
            return self._by_closure(cases)
        blocks = [*self._general_laws(), *self._survivals()]
        if by == "equal":
            return [*blocks, text("The two survival functions are the same.")]
        steps: list[tuple[str, int | None]] = [(by, None)]
        if by.startswith("hr, DFR"):
            side = int(by[-1] == "b")
            steps = [("hr", None), ("DFR", side)]
            enough = "It is enough that the order hr holds and that $#$ is DFR (#)."
            blocks.append(text(enough, self._lifetime(side), _ORDERS_BOOK))
        elif by != claim.name:
            book = _ORDERS_BOOK if by in ORDERS else _CLASSES_BOOK
            blocks.append(text(f"We show {by}, which implies {claim.name} (#).", book))
        blocks += self.premises(evidence)
        if by == "ILR":
            blocks.append(text("The density $f$ is positive, so that it has a logarithm."))
            blocks += self.teller.tell(math("f"), *cases.pop())
        for (name, of), (goal, proof) in zip(steps, cases, strict=True):
            blocks += [*self._criterion(name, of), *self.teller.tell(math("Delta"), goal, proof)]
        return blocks + self._limits(by)

    def _limits(self, by: str) -> list[Block]:
        if not (self.claim.laws and by in ORDERS and ORDERS[by].passes_to_lifetimes):
            return []
        return [text(f"This covers smooth laws, and the order {by} passes to their limits.")]

    def _by_closure(self, cases: list[tuple[FunctionGoal, FunctionProof]]) -> list[Block]:
        name = self.claim.name
        implied = "" if name == "IFRA" else f", and so {name}"
        blocks: list[Block] = [
            text(
                f"A coherent system of independent IFR components is IFRA{implied} (#).",
                _CLASSES_BOOK,
            )
        ]
        hard = [case for case in cases if not case[0].f.is_zero()]
        if not hard:
            return [*blocks, text("Here every component has a constant hazard rate.")]
        blocks += [text("So it is enough that each component is IFR."), *self._criterion("IFR")]
        for number, (goal, proof) in enumerate(cases, 1):
            blocks += self.teller.tell(
                math("Delta_{#}", number) if cases[1:] else math("Delta"), goal, proof
            )
        return blocks

    def refutation(self, evidence: Evidence) -> list[Block]:
        claim, record = self.claim, self.claim.record
        if "sums" in evidence:
            return [*self._survivals(), *self._criterion(claim.name), *self.summed(evidence)]
        read, point = claim.at_witness(evidence)
        (failing,), place = claim.failures(read), self.place(evidence)
        if claim.name == "disp":
            a, b = claim.labels
            t, s, d = claim.scope.symbols[:3]
            return [
                *self._survivals(),
                place,
                text(
                    "Interval arithmetic shows that $S_{#}(#) < S_{#}(#)$, and yet that "
                    "$S_{#}(# + #) > S_{#}(# + #)$. So two quantiles of $T_{#}$ are less than $#$ "
                    "apart, and those of $T_{#}$ are more.",
                    a, t, b, s, a, t, d, b, s, d, b, d, a,
                ),
            ]  # fmt: skip
        value = text("$Delta$ is about $#$", approximately(nearly(failing[0], point)))
        blocks = [*self._survivals(), *self._criterion(claim.name), place]
        blocks.append(text("Then #, and interval arithmetic shows that it is negative.", value))
        if isinstance(record, Order) and record.compares:
            what, letter, quantity = record.compares
            ratios = map(quantity, claim.curves(read))
            names = [function(letter, label, [self.t]) for label in claim.labels]
            pair = self.contrasted(names, [top / bottom for top, bottom in ratios], point)
            blocks.append(text(f"For the {what}, #.", pair))
        return [block for block in blocks if block != text("")]


class KeptClassWording(DistributionWording):
    claim: KeptClassClaim

    def headline(self) -> Text:
        return text(f"the system preserves {self.claim.name}")

    def hypotheses(self) -> list[Text]:
        return [text("for i.i.d. components"), for_all(self.claim.domain)]

    def preface(self) -> list[Block]:
        return []

    def statement(self) -> Text:
        (origin,) = self.claim.origins
        assert isinstance(origin, Assembled) and isinstance(origin.design, System | Signature)
        scope = text(", #", for_all(self.claim.domain)) if self.claim.domain.symbols else text("")
        return text(
            f"a system of independent components with one law is {self.claim.name} whenever its "
            "components are, if it has ##",
            introduced(origin.design, origin.name, by_signature=False),
            scope,
        )

    def _special(self) -> Text:
        return text(
            f"A system keeps {self.claim.name} exactly when it has it with exponential components, "
            "so let $#$ be its lifetime with those, of rate 1.",
            self._lifetime(0),
        )

    def proof(self, evidence: Evidence) -> list[Block]:
        return [self._special(), *super().proof(evidence)]

    def refutation(self, evidence: Evidence) -> list[Block]:
        return [self._special(), *super().refutation(evidence)]


class OneLawWording(LifetimeWording):
    claim: OneLawClaim

    def _law(self) -> Text:
        assert self.claim.law is not None
        return lifetime_of(self.claim.law, self.claim.domain.unused("t"))

    def hypotheses(self) -> list[Text]:
        return [*super().hypotheses(), text("and so when each is #", self._law())]

    def statement(self) -> Text:
        return text(
            "#; and in particular when each component is #", super().statement(), self._law()
        )

    def refutation(self, evidence: Evidence) -> list[Block]:
        blocks, witness = super().refutation(evidence), self.claim.witness(evidence)
        if (t := self.claim.domain.unused("t")) not in witness:
            return blocks
        ending = "Under the stated law, a component works with that probability at $# = #$."
        return [*blocks, text(ending, t, witness[t])]
