"""The table of every order between two systems."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.distribution import Distribution
from symsig.lifetimes.origins import unknowns
from symsig.notation.blocks import Block, Table, Text, Topic, math, text
from symsig.notation.brevity import recap, reminder
from symsig.notation.labels import function
from symsig.notation.plain import plain
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.claim import Answer
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.wording import signs
from symsig.proofs.wording.base import SignWording, for_all
from symsig.proofs.wording.systems import introduction, lifetime_of
from symsig.proofs.wording.verdicts import wording_of
from symsig.signatures.signature import Signature
from symsig.signatures.survival import SurvivalSignature
from symsig.signs.prover import decide
from symsig.signs.regions import Goal, Sign
from symsig.systems.system import System


@dataclass(frozen=True)
class ComparisonWording:
    designs: tuple[System | Signature | SurvivalSignature | Distribution, ...]
    labels: tuple[str, ...]
    rows: Mapping[tuple[str, str], tuple[Answer, Answer]]
    copula: Copula | None

    def blocks(self) -> list[Block]:
        a, b = self.labels
        header = [
            text("compared"),
            text("order"),
            *(text("system # $<=$ #", *x) for x in ((a, b), (b, a))),
        ]
        rows = [
            [text(of), self._order(order, of), *(_cell(v, of) for v in pair)]
            for (order, of), pair in self.rows.items()
        ]
        introductions, setting = self._introductions(), self._setting()
        hypotheses = [setting] if setting.parts else []
        if self.copula or isinstance(self.designs[0], Distribution):
            # A name says nothing of laws or of a copula, so a table that stands alone must.
            table = Table(header, rows, [*introductions, *hypotheses])
            return [*introductions, *hypotheses, table, *self._conclusion()]
        topics = [said.recaps[0].topics[0] for said in introductions]
        above = " above" * any(topic.fleeting for topic in topics)
        lead = text(f"We compare systems # and #{above}.", a, b)
        opening = reminder(introductions, [lead] * bool(introductions), *topics)
        return [*opening, *hypotheses, Table(header, rows, hypotheses), *self._conclusion()]

    def _introductions(self) -> list[Text]:
        blocks = []
        for design, label in zip(self.designs, self.labels, strict=True):
            if isinstance(design, Distribution):
                taken = {x.name for x in unknowns(design._origin_)}
                t = sp.Symbol(next(name for name in ("t", "t_", "t__") if name not in taken))
                name, said = function("T", label), lifetime_of(design._origin_, t, label)
                blocks.append(
                    recap(
                        text("$#$ is the lifetime of #.", name, said),
                        text("$#$ is as above.", name),
                        Topic(name, frozenset([said]), fleeting=True),
                    )
                )
            elif not isinstance(design, SurvivalSignature):
                blocks.append(introduction(design, label, self.copula))
        return blocks

    def _order(self, order: str, of: str) -> Text:
        special = ORDERS[order].law == "exponential" and not isinstance(
            self.designs[0], Distribution
        )
        return text("" if of == "structure" else order + " (exponential only)" * special)

    def _setting(self) -> Text:
        """The hypotheses that the rows share."""
        claims = [answer.claim for pair in self.rows.values() for answer in pair]
        scopes = [wording_of(claim).scope() for claim in claims]
        narrowest = max(scopes, key=lambda scope: len(plain(scope)))
        scope = text("Each claim is #.", narrowest) if narrowest.parts else narrowest
        orders = [order for order, of in self.rows if of == "lifetime"]
        if isinstance(self.designs[0], Distribution):
            apart = "In sp the two lifetimes are independent." * ("sp" in orders)
            return _sentences([scope, text(apart)])
        if not orders:
            return scope
        apart = "In sp the two systems are independent." * ("sp" in orders)
        if isinstance(self.designs[0], SurvivalSignature):
            any_law = "Lifetimes are compared for independent components, with any law by type."
            return _sentences([text(any_law), text(apart)])
        alike = "identically distributed components"
        setting = (
            "Lifetimes are compared for every continuous law of "
            + (alike if self.copula else f"independent, {alike}")
            + ", with a density where the order needs one" * (not {*orders} <= {"st", "sp"})
            + ", unless a row names the law" * any(ORDERS[x].law == "exponential" for x in orders)
        )
        return _sentences([text(setting + "."), text(apart), scope])

    def _conclusion(self) -> list[Block]:
        if ("st", "lifetime") not in self.rows:
            return []
        forward, backward = self.rows["st", "lifetime"]
        if forward.outcome.holds and backward.outcome.holds:
            return [text("The two lifetimes have the same law.")]
        best = backward if backward.outcome.holds else forward
        claim = best.claim
        if None in (forward.outcome.holds, backward.outcome.holds) or not isinstance(
            claim, LifetimeClaim
        ):
            return []
        (f, _), region = claim.goals[0]
        lower, upper = (function("h", label, claim.symbols[:1]) for label in claim.labels)
        gap = math("# - #", upper, lower)
        polynomial = all(below.is_one() for _, below in claim.sides)
        factors = signs.factored(gap, f, claim.symbols, region) if polynomial else []
        if not best.outcome.holds:
            return [
                text("Neither system is always the more reliable."),
                *factors,
                *SignWording(claim).changes(gap),
            ]
        strict = isinstance(decide(Goal(Sign(f, ">"), region)), dict)
        return [
            text(
                f"System # is the more reliable: $# {'<' if strict else '<='} #$ is proved #.",
                claim.labels[1], lower, upper, for_all(claim.timed),
            ),
            *factors,
        ]  # fmt: skip


def _sentences(phrases: Sequence[Text]) -> Text:
    given = [phrase for phrase in phrases if phrase.parts]
    return text(" ".join("#" * len(given)), *given)


def _cell(verdict: Answer, of: str) -> Text:
    if verdict.outcome.holds is not False:
        return text("proved" if verdict.outcome.holds else "undecided")
    witness = verdict.claim.witness(verdict.outcome.evidence) if of == "lifetime" else None
    if (
        witness
        and len(witness) == 1
        and all(isinstance(x, sp.Rational) and x.q < 10**6 for x in witness.values())
    ):
        return text("refuted at $# = #$", *next(iter(witness.items())))
    return text("refuted")
