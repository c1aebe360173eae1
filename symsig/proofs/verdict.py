"""The answer to a claim."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypedDict

import sympy as sp

from symsig._pickles import Recipe, recipe
from symsig.errors import UndecidedError
from symsig.notation.blocks import Block
from symsig.notation.displayed import Displayed
from symsig.notation.plain import plain, render
from symsig.proofs.reductions.claim import Answer, Claim, Data, Evidence, Outcome
from symsig.proofs.reductions.functions import Undefined
from symsig.proofs.reductions.signs import FailedPremise
from symsig.proofs.wording.functions import undefined
from symsig.proofs.wording.relations import pole
from symsig.proofs.wording.verdicts import OUTCOMES, in_brief, in_full, wording_of


class Certificate(TypedDict):
    """The format is in docs/certificates.md."""

    format: str
    version: int
    claim: Data
    verdict: str
    evidence: Evidence


class Verdict(Displayed):
    """A claim that is proved, refuted with a witness, or undecided.

    ``print`` gives the proof or the counterexample, and ``sympy.latex`` the same for a paper.
    ``bool`` gives ``holds``, and raises ``UndecidedError`` for an undecided claim.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> p = sp.Symbol("p")
    >>> verdict = ss.prove(ss.k_out_of_n(2, 3).reliability(p) >= p)
    >>> verdict.holds, verdict.witness, verdict.crossings
    (False, {p: 1/3}, (1/2,))
    """

    def __init__(self, claim: Claim, outcome: Outcome | None = None) -> None:
        self._claim = claim
        try:
            self._outcome = outcome or claim.settle()
        except FailedPremise as failed:
            raise pole(failed.goal, failed.witness, failed.symbols) from None
        except Undefined as failed:
            raise undefined(failed.base, failed.point, failed.claim) from None

    @property
    def holds(self) -> bool | None:
        """``True`` if proved, ``False`` if refuted, ``None`` if undecided."""
        return self._outcome.holds

    @property
    def witness(self) -> dict[sp.Symbol, sp.Expr] | None:
        """Exact values at which a refuted claim fails; otherwise ``None``.

        For bare systems this is the component reliability ``p``. For distributions it is the time
        ``t``, the parameters, and a ``Lambda`` for each undefined function. For structures it is
        each component's state, and for signatures the positions ``i`` and ``j``, counted from 1.
        """
        return self._claim.witness(self._outcome.evidence) if self.holds is False else None

    @cached_property
    def crossings(self) -> tuple[sp.Expr, ...]:
        """The exact points at which the deciding function changes sign, in increasing order."""
        return () if self.holds else self._claim.crossings()

    @cached_property
    def signatures_suffice(self) -> bool | None:
        """For an order of lifetimes, whether the signatures are in that order too.

        ``None`` for other claims, and where no such theorem applies.
        """
        return self._claim.signatures_suffice()

    @property
    def certificate(self) -> Certificate:
        """A JSON-ready dict that ``check``, or a copy of ``checker.py``, can verify."""
        claim, evidence = self._stated()
        claim, evidence = self._claim.from_gates(claim, Outcome(self.holds, evidence))
        return {
            "format": "symsig-certificate",
            "version": 2,
            "claim": json.loads(json.dumps(claim)),
            "verdict": OUTCOMES[self.holds],
            "evidence": json.loads(json.dumps(evidence)),
        }

    def _stated(self) -> tuple[Data, Evidence]:
        claim, evidence = self._claim.certified(self._outcome)
        if claim is None:
            words = wording_of(self._claim)
            said = render([*words.preface(), words.statement()])
            claim = {"kind": "unreduced", "text": " ".join(said.split())}
        return claim, evidence

    def __bool__(self) -> bool:
        if self.holds is None:
            raise UndecidedError(
                f"The claim {plain(wording_of(self._claim).brief())} is undecided, so it is "
                "neither true nor false. Test verdict.holds, which is None."
            )
        return self.holds

    def _document_(self) -> Sequence[Block]:
        return in_full(self._answer_)

    @property
    def _answer_(self) -> Answer:
        return Answer(self._claim, self._outcome)

    def __repr__(self) -> str:
        return f"<Verdict: {plain(in_brief(self._answer_))}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Verdict):
            return NotImplemented
        return self.holds == other.holds and self._stated()[0] == other._stated()[0]

    def __reduce__(self) -> Recipe:
        return recipe(Verdict, self._claim, self._outcome)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Opens a pickle of 0.1.0."""
        self._claim, self._outcome = state["_claim"], state["_claim"].reopened(state["_outcome"])

    def __hash__(self) -> int:
        return hash((self.holds, json.dumps(self._stated()[0])))
