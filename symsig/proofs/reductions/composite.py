"""Claims that are settled through others: piece by piece, or in other words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from symsig._pickles import lasting
from symsig.notation.blocks import Math, Text
from symsig.proofs.crossings import at_joints
from symsig.proofs.reductions.claim import Claim, Data, Evidence, Outcome, undecided
from symsig.proofs.reductions.functions import FunctionClaim
from symsig.proofs.reductions.relations import RelationClaim


@lasting
@dataclass(frozen=True)
class Pieces(Claim):
    """Each of these claims holds."""

    claims: tuple[Claim, ...]

    def settle(self) -> Outcome:
        outcomes = []
        for index, claim in enumerate(self.claims):
            outcomes.append(outcome := claim.settle())
            if outcome.holds is False:
                return Outcome(False, {"piece": index, "pieces": [outcome.evidence]})
        doubts = [outcome for outcome in outcomes if outcome.holds is None]
        return doubts[0] if doubts else Outcome(True, {"pieces": [x.evidence for x in outcomes]})

    def data(self) -> Data:
        return {"kind": "pieces", "claims": [claim.data() for claim in self.claims]}

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return self.claims[evidence["piece"]].witness(evidence["pieces"][0])

    def crossings(self) -> tuple[sp.Expr, ...]:
        relations = list(_relations(self))
        found = [x for claim in relations for x in claim.crossings()]
        if all(len(claim.domain.symbols) == 1 for claim in relations):
            found += at_joints([(x.left - x.right, x.domain) for x in relations], found)
        return tuple(sorted(set(found)))


@lasting
@dataclass(frozen=True)
class Restated(Claim):
    """A claim in words, and another that implies it. The certificate is about that other."""

    short: Math | Text
    whole: Text
    scope: Text
    inner: Claim
    link: Text
    """The sentence that leads from the one to the other."""
    equivalent: bool

    def settle(self) -> Outcome:
        outcome = self.inner.settle()
        if outcome.holds is False and not self.equivalent:
            return undecided("A sufficient condition fails, and no other way is known.")
        return outcome

    def data(self) -> Data | None:
        return self.inner.data()

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return self.inner.witness(evidence)

    def crossings(self) -> tuple[sp.Expr, ...]:
        return self.inner.crossings() if self.equivalent else ()


def _relations(claim: Claim) -> Iterator[RelationClaim | FunctionClaim]:
    """The pieces of a relation, which may have pieces in their turn."""
    if isinstance(claim, Pieces):
        for piece in claim.claims:
            yield from _relations(piece)
    elif isinstance(claim, Restated):
        yield from _relations(claim.inner)
    else:
        assert isinstance(claim, RelationClaim | FunctionClaim)
        yield claim
