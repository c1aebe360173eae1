"""Running the claims, and showing what was found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from symsig._pickles import lasting
from symsig.errors import choose
from symsig.notation.blocks import Block, Items, Table, Text, series_of, text
from symsig.notation.displayed import Displayed
from symsig.notation.plain import plain
from symsig.papers import balakrishnan, cut_sets, hollander, kochar, pseudo_signatures
from symsig.papers.claims import Check, Claim, Paper

PAPERS = {
    module.PAPER.key: module.PAPER
    for module in (kochar, hollander, balakrishnan, cut_sets, pseudo_signatures)
}
_OUTCOMES = ("confirmed", "confirmed on instances", "refuted", "undecided")
_COPY = "We read a scanned copy, and the fault may be the scan's."


@lasting
@dataclass(frozen=True)
class Finding:
    """What became of one claim."""

    place: str
    statement: Text
    method: Text
    checks: tuple[Check, ...]
    instances: Text | None
    note: Text | None
    in_our_copy: bool
    correction: Finding | None

    @property
    def outcome(self) -> str:
        results = {check.holds for check in self.checks}
        if False in results:
            return "refuted"
        if results != {True}:
            return "undecided"
        return "confirmed" if self.instances is None else "confirmed on instances"

    @property
    def witness(self) -> Text | None:
        return next((check.found for check in self.checks if check.holds is False), None)

    def label(self) -> str:
        return self.outcome + " in our copy" * (self.in_our_copy and self.outcome == "refuted")

    def evidence(self) -> list[Block]:
        blocks: list[Block] = [text("Method: #", self.method)]
        if self.outcome == "confirmed on instances":
            blocks.append(text("Instances: #.", self.instances))
        marks = {True: "#", False: "Witness: #", None: "#"}
        return [*blocks, Items([[text(marks[x.holds], x.found)] for x in self.checks])]

    def blocks(self) -> list[Block]:
        heading = text(f"#: {self.label()}.", self.place)
        blocks = [heading, text("Claim: #.", self.statement), *self.evidence()]
        if self.note:
            blocks.append(self.note)
        if self.in_our_copy and self.outcome == "refuted":
            blocks.append(text(_COPY))
        if self.correction:
            line = text(f"Corrected ({self.correction.outcome}): #.", self.correction.statement)
            blocks += [line, *self.correction.evidence()]
        return blocks

    def data(self) -> dict[str, Any]:
        def words(line: Text | None) -> str | None:
            return None if line is None else plain(line)

        return {
            "place": self.place,
            "statement": plain(self.statement),
            "outcome": self.outcome,
            "instances": words(self.instances),
            "method": plain(self.method),
            "checks": [{"holds": x.holds, "found": plain(x.found)} for x in self.checks],
            "witness": words(self.witness),
            "scan_may_be_at_fault": self.in_our_copy and self.outcome == "refuted",
            "note": words(self.note),
            "correction": self.correction.data() if self.correction else None,
        }


def examined(claim: Claim) -> Finding:
    """Run a claim's checks, and its correction's if it is refuted."""
    checks = tuple(claim.derive())
    refuted = any(check.holds is False for check in checks)
    return Finding(
        claim.place,
        claim.statement,
        text(claim.method),
        checks,
        claim.instances,
        claim.note,
        claim.in_our_copy,
        examined(claim.correction) if refuted and claim.correction else None,
    )


@lasting
@dataclass(frozen=True, repr=False)
class Audit(Displayed):
    """The result of ``audit``."""

    _findings: tuple[tuple[str, tuple[Finding, ...]], ...]
    _detailed: bool

    @property
    def data(self) -> dict[str, Any]:
        return {
            "papers": [
                {
                    "key": key,
                    "citation": PAPERS[key].citation,
                    "not_audited": PAPERS[key].left_out,
                    "claims": [finding.data() for finding in findings],
                }
                for key, findings in self._findings
            ]
        }

    def _document_(self) -> Sequence[Block]:
        findings = [finding for _, own in self._findings for finding in own]
        counts = Counter(finding.outcome for finding in findings)
        parts = (text(f"# {outcome}", counts[outcome]) for outcome in _OUTCOMES if counts[outcome])
        total = text("Of # claims: #.", len(findings), series_of(parts))
        if self._detailed:
            paper = PAPERS[self._findings[0][0]]
            return [
                text("#.", paper.citation),
                total,
                Items([finding.blocks() for finding in findings]),
                text("Not audited: #.", paper.left_out),
            ]
        rows = [
            [text("#", key), text("#", finding.place), text(finding.label())]
            for key, own in self._findings
            for finding in own
        ]
        return [
            Table([text("paper"), text("claim"), text("outcome")], rows),
            total,
            text("Confirmed means proved in full; instances are stated in each paper's details."),
            text("In our copy means that we read a scan, which may be at fault."),
            Items([[text("#: #.", key, PAPERS[key].citation)] for key, _ in self._findings]),
        ]


def audit(paper: str | None = None) -> Audit:
    """Derive the papers' claims afresh, and report what becomes of each.

    A claim is confirmed when it is proved in full generality, and confirmed on instances when
    it holds on those that are stated. A refuted claim has a witness and a corrected statement.

    Parameters
    ----------
    paper
        ``"kochar"``, ``"hollander"``, ``"balakrishnan"``, ``"cut-sets"`` or
        ``"pseudo-signatures"``, for the details of one. The default is a table of all five.

    Returns
    -------
    Audit
        It prints as text and through ``sympy.latex``. ``data`` is a JSON-ready dict with all
        the details.

    Examples
    --------
    >>> from symsig.papers import audit
    >>> claims = audit("cut-sets").data["papers"][0]["claims"]
    >>> [(claim["place"], claim["outcome"]) for claim in claims[:2]]
    [('Lemma 1', 'confirmed on instances'), ('Theorem 1', 'refuted')]
    """
    chosen: list[Paper] = (
        list(PAPERS.values()) if paper is None else [PAPERS[choose(paper, PAPERS, "paper")]]
    )
    findings = tuple((x.key, tuple(map(examined, x.claims))) for x in chosen)
    return Audit(findings, paper is not None)
