"""What the wording of every claim has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from symsig.notation.algebra import inequality, ranges_wording
from symsig.notation.blocks import Block, Math, Text, equation, series_of, text
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import Claim, Evidence, Unreduced
from symsig.proofs.reductions.signs import SignClaim
from symsig.proofs.wording import signs
from symsig.signs.polynomials import axes, value_at

C = TypeVar("C", bound=Claim)
S = TypeVar("S", bound=SignClaim)


class Wording(Generic[C]):
    def __init__(self, claim: C) -> None:
        self.claim = claim

    def headline(self) -> Math | Text:
        """The claim in a few symbols."""
        raise NotImplementedError

    def hypotheses(self) -> list[Text]:
        """All that the headline needs to be true as printed, as short phrases to follow it."""
        raise NotImplementedError

    def scope(self) -> Text:
        """ "for all ...", over the parameters and the arbitrary laws; or nothing."""
        return text("")

    def brief(self) -> Text:
        """The claim on one line."""
        needed = [phrase for phrase in self.hypotheses() if phrase.parts]
        return text("#" + " #" * bool(needed) + ", #" * len(needed[1:]), self.headline(), *needed)

    def statement(self) -> Text:
        """The whole claim, as a clause that begins in lower case."""
        raise NotImplementedError

    def preface(self) -> list[Block]:
        """Definitions that the statement refers to."""
        return []

    def proof(self, evidence: Evidence) -> list[Block]:
        raise NotImplementedError

    def refutation(self, evidence: Evidence) -> list[Block]:
        raise NotImplementedError


class UnreducedWording(Wording[Unreduced]):
    def headline(self) -> Math | Text:
        return self.claim.short

    def statement(self) -> Text:
        return self.claim.whole

    def scope(self) -> Text:
        return self.claim.scope

    def brief(self) -> Text:
        return self.claim.whole


class SignWording(Wording[S]):
    def failure(self, subject: Math, evidence: Evidence) -> list[Block]:
        """The value of the goal's polynomial, called ``subject``, at the witness."""
        (polynomial, _), _ = self.claim.goals[evidence["goal"]]
        found = self.claim.located(evidence)
        place = signs.place(self.claim.symbols, found)
        if found.root is not None:
            return [text("At # we have $# = 0$, so the inequality is not strict.", place, subject)]
        value = value_at(polynomial, found.point)
        ending = text("which is negative" if value else "so the inequality is not strict")
        return [text("At # we find that #, #.", place, equation(subject, value), ending)]

    def changes(self, subject: Math) -> list[Block]:
        """A sentence on the crossing points, if there are any."""
        if not self.claim.sign_changes:
            return []
        symbol = self.claim.symbols[axes(self.claim.goals[0].sign.polynomial)[0]]
        return [signs.crossings(subject, symbol, self.claim.sign_changes)]


def for_all(domain: Domain) -> Text:
    """ "for all p in (0, 1) with ...", or nothing if there is no symbol."""
    if not domain.symbols:
        return text("")
    scope = text("for all #", ranges_wording(domain.symbols, domain.box))
    assumed = [inequality(sign, domain.symbols) for sign in domain.region().assumptions]
    return text("# with #", scope, series_of(assumed)) if assumed else scope


def labelled(template: str, labels: Sequence[str]) -> tuple[str, list[str]]:
    """A template with the subscripts a and b as one about the labels, with its arguments."""
    first, *pieces = template.split("_{")
    arguments = [labels["ab".index(piece[0])] for piece in pieces]
    return "_{#".join([first, *(piece[1:] for piece in pieces)]), arguments
