"""What a paper claims, in our words.

A claim is a function that yields checks. A check that fails refutes it, and is a witness.
If none fails it is confirmed: in full, up to an order, or on the instances that it names.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from symsig._pickles import lasting
from symsig.notation.blocks import Text, text


@lasting
class Check(NamedTuple):
    """``holds`` is ``None`` if undecided; ``found`` says what was found, whichever it is."""

    holds: bool | None
    found: Text


class UpTo(NamedTuple):
    """The checks cover every system of each order up to this one, as ``covered`` says."""

    order: int
    covered: str
    systems: int | None = None
    """The most systems at once, if the claim is about any number."""


Scope = str | UpTo | None
"""What the checks cover, unless that is all that the claim says. Text names instances."""

Checks = Iterator[Check]
Derivation = Callable[[], Checks]

Fault = Literal["mathematical error", "misprint", "loose wording", "reading"]
"""What a failure is put down to. ``"reading"`` is for words taken in a sense not meant."""


@dataclass
class Claim:
    """A statement in our words, and the function that tests it; its docstring says how."""

    place: str
    statement: str
    derive: Derivation
    instances: Scope = None
    reading: str | None = None
    """How we take the paper, wherever it or our copy leaves a choice."""
    note: str | None = None
    fault: Fault = "mathematical error"
    in_our_copy: bool = False
    """Whether a fault could come from scanning, as it rests on a printed symbol or two."""
    correction: Claim | None = None
    other_readings: list[Claim] = field(default_factory=list)

    @property
    def method(self) -> Text:
        # Python drops docstrings under -OO.
        return text(" ".join((self.derive.__doc__ or "see the source.").split()))

    def corrected(self, statement: str, instances: Scope = None) -> Callable[[Derivation], None]:
        """Attach the statement to offer if this one is refuted. It is tested in the same way."""

        def attach(derive: Derivation) -> None:
            self.correction = Claim(self.place, statement, derive, instances)

        return attach

    def read_otherwise(
        self, statement: str, instances: Scope = None
    ) -> Callable[[Derivation], None]:
        """Attach another thing that the words could mean. It does not change the outcome."""

        def attach(derive: Derivation) -> None:
            other = Claim(self.place, statement, derive, instances, fault="reading")
            self.other_readings.append(other)

        return attach


class Claims(list[Claim]):
    """The claims of a paper, or of a part of one, in the order in which they are added."""

    def add(
        self,
        place: str,
        statement: str,
        instances: Scope = None,
        *,
        reading: str | None = None,
        note: str | None = None,
        fault: Fault = "mathematical error",
        in_our_copy: bool = False,
    ) -> Callable[[Derivation], Claim]:
        """Add a claim. Give ``instances`` unless the checks cover all that it says."""

        def add(derive: Derivation) -> Claim:
            claim = Claim(place, statement, derive, instances, reading, note, fault, in_our_copy)
            self.append(claim)
            return claim

        return add


@dataclass(frozen=True)
class Paper:
    key: str
    citation: str
    claims: Sequence[Claim]
    left_out: Sequence[str]
    """Whatever the paper asserts that no claim covers."""
