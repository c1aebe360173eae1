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

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import NamedTuple, TypeAlias

import sympy as sp
from flint import fmpq, fmpz

from symsig._exact import to_rational
from symsig._pickles import Recipe, lasting, recipe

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


class Topic(NamedTuple):
    """Something that a reader need be told only once; see ``brevity``."""

    key: Hashable
    """What it is called. Other facts under the same key replace these."""
    facts: frozenset[Hashable]
    assumed: bool = False
    """Whether a brief result takes it as known."""
    fleeting: bool = False
    """Whether only the very next result may refer to it."""
    introduction: Text | None = None
    """The sentence that a document owes, if it takes this as known."""


class Recap(NamedTuple):
    """The parts of a phrase from ``start`` to ``stop`` may be shortened."""

    start: int
    stop: int
    short: Text
    topics: Sequence[Topic]


@dataclass(frozen=True)
class Text:
    """A paragraph or a phrase: prose (``str``), users' names and mathematics."""

    parts: tuple[str | Name | Math, ...]
    recaps: tuple[Recap, ...] = field(default=(), compare=False, repr=False)

    def __reduce__(self) -> Recipe:
        return recipe(Text, self.parts)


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
    notes: Sequence[Text] = ()
    """What it assumes, for when it stands without the prose about it."""


@dataclass(frozen=True)
class Section:
    """A "proposition" that is proved, its "proof", a "counterexample" or an "undecided" claim."""

    kind: str
    body: Sequence[Block]


@dataclass(frozen=True)
class Reminder:
    """Blocks that may be shortened for a reader who knows the topics."""

    full: Sequence[Block]
    short: Sequence[Block]
    topics: Sequence[Topic]


Block = Text | Display | Items | Table | Section | Reminder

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
    recaps: list[Recap] = []
    for i, piece in enumerate(template.split("$")):
        if i % 2:
            parts.append(math(piece, *(next(waiting) for _ in range(piece.count("#")))))
            continue
        first, *rest = piece.split("#")
        parts.append(first)
        for following in rest:
            value = next(waiting)
            if isinstance(value, Text):
                at = sum(part != "" for part in parts) if value.recaps else 0
                recaps += [x._replace(start=x.start + at, stop=x.stop + at) for x in value.recaps]
                parts += value.parts
            elif isinstance(value, str | int):
                parts.append(Name(value) if isinstance(value, str) else str(value))
            else:
                parts.append(math("#", value))
            parts.append(following)
    return Text(tuple(part for part in parts if part != ""), tuple(recaps))


def joined(separator: str, items: Iterable[Term]) -> Math:
    """Mathematics with notation between the items."""
    given = list(items)
    return math(separator.join("#" * len(given)), *given)


def series_of(items: Iterable[Phrase], last: str = "and") -> Text:
    """Prose: a, b and c."""
    given = list(items)
    return text(", ".join("#" * (len(given) - 1)) + (f" {last} #" if given[1:] else "#"), *given)


def capitalised(phrase: Text) -> Text:
    if not phrase.parts or not isinstance(first := phrase.parts[0], str):
        return phrase
    recaps = (x if x.start else x._replace(short=capitalised(x.short)) for x in phrase.recaps)
    return replace(
        phrase, parts=(first[0].upper() + first[1:], *phrase.parts[1:]), recaps=tuple(recaps)
    )


class Decimals(str):
    """The notation of a rounded number, which can be rounded afresh."""

    value: sp.Expr
    exact: bool
    """Whether ``value`` is the number itself, and so good for more digits than these."""
    digits: int

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def approximately(x: Ratio | sp.Expr, digits: int = 6, exact: bool = False) -> Math:
    """A number in decimal notation. It is for reading only."""
    value = x if isinstance(x, sp.Expr) else to_rational(x)
    near = value if value.is_Rational else sp.Rational(value.evalf(digits + 3, maxn=10_000))
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    mantissa, _, power = f"{context.divide(Decimal(near.p), Decimal(near.q)):g}".partition("e")
    written = Decimals(f"{mantissa} * 10^{{{int(power)}}}" if power else mantissa)
    written.value, written.exact, written.digits = value, exact, digits
    return Math((written,))


def equation(left: Math, value: Ratio) -> Text:
    """ "left = value", or its size when the exact rational is too long to read."""
    if max(abs(int(value.numerator)), int(value.denominator)) < 10**36:
        return text("$# = #$", left, value)
    return text("$#$ is about $#$", left, approximately(value, exact=True))
