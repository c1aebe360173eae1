"""The wording of claims about families."""

from __future__ import annotations

from symsig.notation.blocks import Block, Math, Text, math, series_of, text
from symsig.notation.labels import heading
from symsig.proofs.orders import ORDERS
from symsig.proofs.properties import PRESERVED
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.distributions import KeptClassClaim
from symsig.proofs.reductions.families import FamilyClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.preservation import PreservationClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.wording.base import Wording
from symsig.proofs.wording.distributions import KeptClassWording
from symsig.proofs.wording.family_steps import FamilyTeller
from symsig.proofs.wording.lifetimes import LifetimeWording
from symsig.proofs.wording.preservation import PreservationWording
from symsig.proofs.wording.signatures import SignatureWording
from symsig.proofs.wording.sums import SumTeller
from symsig.proofs.wording.systems import introduced
from symsig.signatures.family import Family
from symsig.signatures.family_models import ClosedForm, fresh
from symsig.signs.polynomials import axes

_MEMBERS: dict[type, type] = {
    KeptClassClaim: KeptClassWording,
    LifetimeClaim: LifetimeWording,
    PreservationClaim: PreservationWording,
    SignatureClaim: SignatureWording,
}


class FamilyWording(Wording[FamilyClaim]):
    def headline(self) -> Math | Text:
        claim = self.claim
        if claim.of == "preserves":
            return text(f"system # preserves {claim.order}", claim.labels[0])
        return heading("s" if claim.of == "signature" else "T", claim.order, claim.labels)

    def _sums(self) -> SumTeller:
        """The last symbol is a position, so it is the index only if that is one too."""
        claim, position = self.claim, self.claim.symbols[-1]
        closed = [x for x in claim.models if isinstance(x, ClosedForm)]
        if any(x.offset != 0 for x in closed):
            position = fresh("ijl", *claim.parameters, *(x.index for x in closed))
        return SumTeller((*claim.parameters, position))

    def _scope(self) -> Text:
        parameters, forms = self.claim.parameters, self.claim.region.forms
        if not parameters:
            return text("")
        scope = text("for all integers $" + ", ".join("#" * len(parameters)) + "$", *parameters)
        limits = [self._sums().inequality(g) for g in forms if axes(g)]
        return text("# with #", scope, series_of(limits)) if limits else scope

    def _law(self) -> str:
        return ORDERS[self.claim.order].law if self.claim.of == "lifetime" else "continuous"

    def _premise(self) -> Text:
        names = [math("s_{#}", self.claim.labels[i]) for i in self.claim.assumed]
        if not names:
            return text("")
        return text("given that the entries of # sum to 1", series_of(names, "and of"))

    def hypotheses(self) -> list[Text]:
        claim = self.claim
        setting = text(f"for i.i.d. {self._law()} components")
        if claim.of == "signature":
            a, b = (x.order for x in claim.models)
            setting = text("" if (a - b) == 0 else "at the larger order")
        return [setting, self._scope(), self._premise()]

    def statement(self) -> Text:
        claim, name = self.claim, self.claim.order
        setting, scope, premise = self.hypotheses()
        if claim.of == "preserves":
            kept = PRESERVED[name].meaning if name in PRESERVED else f"is {name} whenever they are"
            law = "of independent components with one continuous law"
            said, joint = text(f"system #, {law}, {kept}", claim.labels[0]), "#, #"
        elif claim.of == "lifetime":
            law = f"every {self._law()} law of independent, identically distributed components"
            said, joint = text(f"for {law}, we have $#$", self.headline()), "#, and #"
        else:
            said, joint = text("we have $#$", self.headline()), "# #"
            said = text("# #", said, setting) if setting.parts else said
        said = text(joint, scope, said) if scope.parts else said
        return text("#, #", said, premise) if premise.parts else said

    def preface(self) -> list[Block]:
        blocks: list[Block] = []
        for subject, label in zip(self.claim.subjects, self.claim.labels, strict=True):
            if not isinstance(subject, Family):
                blocks.append(text("Let system # have #.", label, introduced(subject, label)))
                continue
            blocks += subject._model_.definition(label)
            if isinstance(subject._model_, ClosedForm) and self.claim.of != "signature":
                blocks.append(text("Let system # have this signature.", label))
        return blocks

    def refutation(self, evidence: Evidence) -> list[Block]:
        point = [int(x) for x in evidence["witness"]]
        instance = self.claim.at_instance(point)
        blocks = _MEMBERS[type(instance)](instance).refutation(evidence["member"])
        if not self.claim.parameters:
            return blocks
        place = series_of(math("# = #", *pair) for pair in self.claim.witness(evidence).items())
        first = "Among instances by increasing order, it first fails at #."
        return [text(first if self.claim.is_smallest(point) else "It fails at #.", place), *blocks]

    def proof(self, evidence: Evidence) -> list[Block]:
        claim, sums, blocks = self.claim, self._sums(), list[Block]()
        assert not isinstance(claim.goal, str)
        if evidence["closed"]:
            blocks.append(text("By the constraints, every entry is defined and none is negative."))
        for place, valid in zip(claim.closed, evidence["closed"], strict=True):
            if valid["total"] is not None:
                name = math("s_{#}", claim.labels[place])
                blocks += sums.total(name, claim.region, valid["total"])
        teller = FamilyTeller(sums, claim.labels)
        blocks += teller.tell(claim.goal, evidence["proof"])
        if claim.of == "signature":
            law = ORDERS[claim.order].law
            closing = text(
                "By the preservation theorems of Kochar, Mukerjee and Samaniego, also $#$ for "
                f"every {law} law of independent, identically distributed components.",
                heading("T", claim.order, claim.labels),
            )
            blocks.append(closing)
        return blocks
