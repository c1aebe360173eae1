"""The systems that a user asks to compare, and how their numbers are shown."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import contextmanager

import sympy as sp

from symsig._exact import listed
from symsig.errors import SymsigError, shown
from symsig.notation.blocks import Math, approximately, math
from symsig.signatures.signature import Signature
from symsig.systems.mixtures import SystemLike, as_design, as_signature
from symsig.systems.system import System


@contextmanager
def located(index: int) -> Iterator[None]:
    """Say in an error which of several systems it is about."""
    try:
        yield
    except SymsigError as error:
        raise type(error)(f"System {index + 1} (index {index}): {error}") from None


def designs_of(systems: Iterable[SystemLike], least: int) -> list[System | Signature]:
    """Each item as a system or a signature."""
    if isinstance(systems, System | Signature):
        raise SymsigError("Give a list of systems, such as [a, b], not one system or signature.")
    if isinstance(systems, Set):
        raise SymsigError("The answer refers to the systems by position: give a list, not a set.")
    given = listed(systems, "The systems")
    if len(given) < least:
        needed = "one system" if least == 1 else f"{least} systems"
        raise SymsigError(f"Give at least {needed}; the list has {len(given)}.")
    designs = []
    for index, value in enumerate(given):
        with located(index):
            designs.append(as_design(value))
    return designs


def refuse_parameters(designs: Sequence[System | Signature]) -> None:
    """They would leave a choice open."""
    for index, design in enumerate(designs):
        for entry in design if isinstance(design, Signature) else ():
            if not entry.is_Rational:
                with located(index):
                    raise SymsigError(
                        f"A choice needs rational signatures, but one entry is {shown(entry)}. "
                        "Give the parameters values, or use prove_order or solve_order."
                    )


def rational_signatures(designs: Sequence[System | Signature]) -> tuple[Signature, ...]:
    refuse_parameters(designs)
    return tuple(map(as_signature, designs))


def decimals(values: Sequence[sp.Rational]) -> list[Math]:
    """Numbers for reading, with enough digits that those which differ look different."""
    finest = len({approximately(x, 30) for x in values})
    for digits in (6, 10, 16, 30):
        rounded = [approximately(x, digits) for x in values]
        if len(set(rounded)) == finest:
            break
    return rounded


def fraction(value: sp.Rational, rounded: Math) -> Math:
    """The exact value, unless it is too long to read."""
    return math("#", value) if value.q < 10**12 else math("#", rounded)
