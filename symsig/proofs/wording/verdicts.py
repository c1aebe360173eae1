"""A verdict in words, whatever its kind of claim."""

from __future__ import annotations

from symsig.notation.blocks import Block, Items, Math, Section, Text, capitalised, series_of, text
from symsig.proofs.reductions.claim import Answer, Claim, Evidence, Unreduced
from symsig.proofs.reductions.composite import Pieces, Restated
from symsig.proofs.reductions.copulas import CopulaClaim, ExchangeableClaim, ForOneLaw
from symsig.proofs.reductions.distributions import DistributionClaim, KeptClassClaim
from symsig.proofs.reductions.families import FamilyClaim
from symsig.proofs.reductions.functions import FunctionClaim
from symsig.proofs.reductions.integers import IntegerClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.one_law import OneLawClaim
from symsig.proofs.reductions.preservation import PreservationClaim
from symsig.proofs.reductions.relations import RelationClaim, SettledOnSight
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.reductions.special import SpecialClaim
from symsig.proofs.reductions.structures import StructureClaim
from symsig.proofs.reductions.tables import TableClaim, TypedLifetimeClaim
from symsig.proofs.wording.base import C, UnreducedWording, Wording, for_all
from symsig.proofs.wording.copulas import CopulaWording, ExchangeableWording
from symsig.proofs.wording.distributions import DistributionWording, KeptClassWording, OneLawWording
from symsig.proofs.wording.families import FamilyWording
from symsig.proofs.wording.functions import FunctionWording, SpecialWording
from symsig.proofs.wording.integers import IntegerWording
from symsig.proofs.wording.lifetimes import LifetimeWording
from symsig.proofs.wording.preservation import PreservationWording
from symsig.proofs.wording.relations import ON_SIGHT, RelationWording, SettledOnSightWording
from symsig.proofs.wording.signatures import SignatureWording
from symsig.proofs.wording.structures import StructureWording
from symsig.proofs.wording.tables import TableWording, TypedLifetimeWording

OUTCOMES = {True: "proved", False: "refuted", None: "undecided"}


class PiecesWording(Wording[Pieces]):
    def statement(self) -> Text:
        said = [wording_of(claim).statement() for claim in self.claim.claims]
        return text("; and ".join("#" * len(said)), *said)

    def proof(self, evidence: Evidence) -> list[Block]:
        same, items = [], list[list[Block]]()
        for claim, own in zip(self.claim.claims, evidence["pieces"], strict=True):
            if (
                isinstance(claim, RelationClaim)
                and claim.symbols
                and claim.sides[0] == claim.sides[1]
            ):
                same.append(for_all(claim.domain))
                continue
            words = wording_of(claim)
            items.append([text("#.", capitalised(words.statement())), *words.proof(own)])
        opening = [text("The two sides are the same #.", series_of(same))] if same else []
        return [*opening, Items(items)] if items else [*opening]

    def refutation(self, evidence: Evidence) -> list[Block]:
        words = wording_of(self.claim.claims[evidence["piece"]])
        return [
            text("It is false that #.", words.statement()),
            *words.refutation(evidence["pieces"][0]),
        ]


class RestatedWording(Wording[Restated]):
    def headline(self) -> Math | Text:
        return self.claim.short

    def scope(self) -> Text:
        return self.claim.scope

    def statement(self) -> Text:
        return self.claim.whole

    brief = statement

    def proof(self, evidence: Evidence) -> list[Block]:
        inner = wording_of(self.claim.inner)
        said = (
            [] if isinstance(inner, PiecesWording) else [text("We show that #.", inner.statement())]
        )
        return [self.claim.link, *said, *inner.proof(evidence)]

    def refutation(self, evidence: Evidence) -> list[Block]:
        inner = wording_of(self.claim.inner)
        said = (
            []
            if isinstance(inner, PiecesWording)
            else [text("It is false that #.", inner.statement())]
        )
        return [self.claim.link, *said, *inner.refutation(evidence)]


_WORDINGS: dict[type[Claim], type] = {
    ForOneLaw: RestatedWording,
    CopulaClaim: CopulaWording,
    ExchangeableClaim: ExchangeableWording,
    DistributionClaim: DistributionWording,
    FamilyClaim: FamilyWording,
    FunctionClaim: FunctionWording,
    IntegerClaim: IntegerWording,
    KeptClassClaim: KeptClassWording,
    OneLawClaim: OneLawWording,
    LifetimeClaim: LifetimeWording,
    Pieces: PiecesWording,
    Restated: RestatedWording,
    PreservationClaim: PreservationWording,
    RelationClaim: RelationWording,
    SettledOnSight: SettledOnSightWording,
    SignatureClaim: SignatureWording,
    SpecialClaim: SpecialWording,
    StructureClaim: StructureWording,
    TableClaim: TableWording,
    TypedLifetimeClaim: TypedLifetimeWording,
    Unreduced: UnreducedWording,
}


def wording_of(claim: C) -> Wording[C]:
    return _WORDINGS[type(claim)](claim)


def hypotheses_of(answer: Answer) -> list[Text]:
    """What the claim's headline needs; or the whole claim, if it has no list of its own."""
    words = wording_of(answer.claim)
    is_whole = isinstance(words, UnreducedWording | RestatedWording)
    return [words.statement()] if is_whole else words.hypotheses()


def in_brief(answer: Answer) -> Text:
    """One line, for a ``repr`` or a formula."""
    said = wording_of(answer.claim).brief()
    if isinstance(answer.claim, SettledOnSight):
        return said
    return text(f"{OUTCOMES[answer.outcome.holds]}: #", said)


def in_full(answer: Answer) -> list[Block]:
    words, (holds, evidence) = wording_of(answer.claim), answer.outcome
    if isinstance(answer.claim, SettledOnSight):
        return [text("#.", words.headline()), text("#", ON_SIGHT)]
    if holds:
        statement = [*words.preface(), text("#.", capitalised(words.statement()))]
        return [Section("proposition", statement), Section("proof", words.proof(evidence))]
    if holds is False:
        denial = text("It is false that #.", words.statement())
        return [Section("counterexample", [*words.preface(), denial, *words.refutation(evidence)])]
    doubt = text("It is neither proved nor refuted that #.", words.statement())
    return [Section("undecided", [*words.preface(), doubt, text("#", evidence["reason"])])]
