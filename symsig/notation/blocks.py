"""What a result says, written once and then set as plain text, LaTeX or a notebook cell.

Templates are the library's own words. In them ``#`` stands for the next argument, and
``$...$`` encloses mathematics in an ASCII notation: ``<=``, ``>=``, ``_{...}``, ``^{...}``,
``<{...}>`` for a set,
``&`` and ``|`` for and and or, ``*`` for a visible product, ``...``, and the words in ``WORDS``.
Any other run of two or
more letters is an upright name, such as ``st`` or ``min``. An argument that is a ``str`` is a
user's text, and stays text.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpz

from symsig._exact import to_rational
from symsig._pickles import lasting

WORDS = {"phi": "φ", "Phi": "Φ", "psi": "ψ", "Delta": "Δ", "Fbar": "F̄", "oo": "∞", "in": "∈"}


@lasting
@dataclass(frozen=True)
class Name:
    """A user's text."""

    text: str


@lasting
@dataclass(frozen=True)
class Math:
    """Notation (``str``), users' names and SymPy objects, in reading order."""

    parts: tuple[str | Name | sp.Basic, ...]


@lasting
@dataclass(frozen=True)
class Text:
    """A paragraph or a phrase: prose (``str``), users' names and mathematics."""

    parts: tuple[str | Name | Math, ...]


@dataclass(frozen=True)
class Display:
    """A formula on a line of its own."""

    formula: Math


@dataclass(frozen=True)
class Items:
    """A list; each item is one or more blocks."""

    items: Sequence[Sequence[Block]]


@dataclass(frozen=True)
class Table:
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]


@dataclass(frozen=True)
class Section:
    """A "proposition" that is proved, its "proof", a "counterexample" or an "undecided" claim."""

    kind: str
    body: Sequence[Block]


Block = Text | Display | Items | Table | Section

Term: TypeAlias = Math | Name | sp.Basic | str | int | fmpq | fmpz
"""What may stand for a ``#`` in mathematics."""

Phrase: TypeAlias = Text | Term
"""What may stand for a ``#`` in prose."""

Ratio: TypeAlias = sp.Rational | fmpq | int


def _atom(value: Term) -> tuple[str | Name | sp.Basic, ...]:
    if isinstance(value, Math):
        return value.parts
    if isinstance(value, str):
        return (Name(value),)
    if isinstance(value, int | fmpq | fmpz):
        return (to_rational(value),)
    return (value,)


def math(template: str, *arguments: Term) -> Math:
    first, *rest = template.split("#")
    parts: list[str | Name | sp.Basic] = [first]
    for argument, following in zip(arguments, rest, strict=True):
        parts += [*_atom(argument), following]
    return Math(tuple(part for part in parts if not isinstance(part, str) or part))


def text(template: str, *arguments: Phrase) -> Text:
    waiting = iter(arguments)
    parts: list[str | Name | Math] = []
    for i, piece in enumerate(template.split("$")):
        if i % 2:
            parts.append(math(piece, *(next(waiting) for _ in range(piece.count("#")))))
            continue
        first, *rest = piece.split("#")
        parts.append(first)
        for following in rest:
            value = next(waiting)
            if isinstance(value, Text):
                parts += value.parts
            elif isinstance(value, str | int):
                parts.append(Name(value) if isinstance(value, str) else str(value))
            else:
                parts.append(math("#", value))
            parts.append(following)
    return Text(tuple(part for part in parts if part != ""))


def joined(separator: str, items: Iterable[Term]) -> Math:
    """Mathematics with notation between the items."""
    given = list(items)
    return math(separator.join("#" * len(given)), *given)


def series_of(items: Iterable[Phrase], last: str = "and") -> Text:
    """Prose: a, b and c."""
    given = list(items)
    return text(", ".join("#" * (len(given) - 1)) + (f" {last} #" if given[1:] else "#"), *given)


def capitalised(phrase: Text) -> Text:
    first, *rest = phrase.parts
    return Text((first[0].upper() + first[1:], *rest)) if isinstance(first, str) else phrase


def approximately(x: Ratio, digits: int = 6) -> Math:
    """A rational in decimal notation. It is for reading only."""
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    value = context.divide(Decimal(int(x.numerator)), Decimal(int(x.denominator)))
    mantissa, _, power = f"{value:g}".partition("e")
    return math(f"{mantissa} * 10^{{{int(power)}}}" if power else mantissa)


def equation(left: Math, value: Ratio) -> Text:
    """ "left = value", or its size when the exact rational is too long to read."""
    if max(abs(int(value.numerator)), int(value.denominator)) < 10**36:
        return text("$# = #$", left, value)
    return text("$#$ is about $#$", left, approximately(value))
