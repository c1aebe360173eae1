"""Running a claim, and what became of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypedDict

from symsig._pickles import lasting
from symsig.notation.blocks import Block, Items, Text, text
from symsig.notation.plain import plain
from symsig.papers.claims import Check, Claim, Fault, UpTo

Outcome = Literal[
    "confirmed", "confirmed up to an order", "confirmed on instances", "refuted", "undecided"
]

_FAILURES: dict[Fault | None, str] = {
    "misprint": "misprint",
    "loose wording": "loose wording",
    "reading": "false on this reading",
}
_COPY = "We read a scanned copy, and the fault may be the scan's."


class CheckData(TypedDict):
    holds: bool | None
    found: str


class FindingData(TypedDict):
    place: str
    statement: str
    reading: str | None
    outcome: Outcome
    fault: Fault | None
    label: str
    instances: str | None
    up_to_order: int | None
    up_to_systems: int | None
    method: str
    checks: list[CheckData]
    witness: str | None
    scan_may_be_at_fault: bool
    note: str | None
    correction: FindingData | None
    other_readings: list[FindingData]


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
    # Pickles of release 0.1.0 lack the rest, and fall back on these defaults.
    reading: Text | None = None
    fault: Fault | None = None
    other_readings: tuple[Finding, ...] = ()
    up_to_order: int | None = None
    up_to_systems: int | None = None

    @property
    def outcome(self) -> Outcome:
        results = {check.holds for check in self.checks}
        if False in results:
            return "refuted"
        if results != {True}:
            return "undecided"
        if self.up_to_order is not None:
            return "confirmed up to an order"
        return "confirmed" if self.instances is None else "confirmed on instances"

    @property
    def witness(self) -> Text | None:
        return next((check.found for check in self.checks if check.holds is False), None)

    @property
    def scan_may_be_at_fault(self) -> bool:
        return self.in_our_copy and self.outcome == "refuted"

    @property
    def kind(self) -> str:
        """The outcome, with "refuted" kept for mathematical errors."""
        return _FAILURES.get(self.fault, self.outcome)

    @property
    def label(self) -> str:
        if self.outcome == "confirmed up to an order":
            many = f", {self.up_to_systems} systems" if self.up_to_systems else ""
            return f"confirmed up to order {self.up_to_order}{many}"
        return self.kind + " in our copy" * self.scan_may_be_at_fault

    def evidence(self) -> list[Block]:
        blocks: list[Block] = [text("Method: #", self.method)]
        if self.outcome == "confirmed on instances":
            blocks.append(text("Instances: #.", self.instances))
        if self.outcome == "confirmed up to an order":
            blocks.append(text("Covered: #.", self.instances))
        marks = {True: "#", False: "Witness: #", None: "#"}
        return [*blocks, Items([[text(marks[x.holds], x.found)] for x in self.checks])]

    def blocks(self) -> list[Block]:
        blocks: list[Block] = [
            text(f"#: {self.label}.", self.place),
            text("Claim: #.", self.statement),
        ]
        if self.reading:
            blocks.append(text("Reading: #.", self.reading))
        blocks += self.evidence()
        if self.note:
            blocks.append(self.note)
        if self.scan_may_be_at_fault:
            blocks.append(text(_COPY))
        variants = [("Corrected", self.correction)] if self.correction else []
        variants += [("Read otherwise", other) for other in self.other_readings]
        for heading, variant in variants:
            blocks.append(text(f"{heading} ({variant.label}): #.", variant.statement))
            blocks += variant.evidence()
        return blocks

    def data(self) -> FindingData:
        def words(line: Text | None) -> str | None:
            return None if line is None else plain(line)

        return {
            "place": self.place,
            "statement": plain(self.statement),
            "reading": words(self.reading),
            "outcome": self.outcome,
            "fault": self.fault,
            "label": self.label,
            "instances": words(self.instances),
            "up_to_order": self.up_to_order,
            "up_to_systems": self.up_to_systems,
            "method": plain(self.method),
            "checks": [{"holds": x.holds, "found": plain(x.found)} for x in self.checks],
            "witness": words(self.witness),
            "scan_may_be_at_fault": self.scan_may_be_at_fault,
            "note": words(self.note),
            "correction": self.correction.data() if self.correction else None,
            "other_readings": [other.data() for other in self.other_readings],
        }


def examined(claim: Claim) -> Finding:
    """Run a claim's checks and its other readings', and its correction's if it is refuted."""
    checks = []
    for check in claim.derive():
        checks.append(check)
        if check.holds is None:  # What follows may rest on it, and so must refute nothing.
            break
    refuted = any(check.holds is False for check in checks)
    scope = claim.instances
    bound = scope if isinstance(scope, UpTo) else None
    return Finding(
        place=claim.place,
        statement=text(claim.statement),
        method=claim.method,
        checks=tuple(checks),
        instances=_optional(scope.covered if isinstance(scope, UpTo) else scope),
        note=_optional(claim.note),
        in_our_copy=claim.in_our_copy,
        correction=examined(claim.correction) if refuted and claim.correction else None,
        reading=_optional(claim.reading),
        fault=claim.fault if refuted else None,
        other_readings=tuple(map(examined, claim.other_readings)),
        up_to_order=bound.order if bound else None,
        up_to_systems=bound.systems if bound else None,
    )


def _optional(template: str | None) -> Text | None:
    return None if template is None else text(template)
