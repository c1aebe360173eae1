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

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any

import sympy as sp
from flint import fmpq, fmpz
from sympy.printing.pretty.pretty_symbology import line_width
from sympy.printing.pretty.stringpict import prettyForm

from symsig._exact import to_rational

WORDS = {"phi": "φ", "Phi": "Φ", "psi": "ψ", "Delta": "Δ", "Fbar": "F̄", "oo": "∞", "in": "∈"}


@dataclass(frozen=True)
class Name:
    """A user's text."""

    text: str


@dataclass(frozen=True)
class Math:
    """Notation (``str``), users' names and SymPy objects, in reading order."""

    parts: tuple[str | Name | sp.Basic, ...]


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


def _atom(value: Any) -> tuple[Any, ...]:
    if isinstance(value, Math):
        return value.parts
    if isinstance(value, str):
        return (Name(value),)
    if isinstance(value, int | fmpq | fmpz):
        return (to_rational(value),)
    return (value,)


def math(template: str, *arguments: Any) -> Math:
    first, *rest = template.split("#")
    parts = [first]
    for argument, following in zip(arguments, rest, strict=True):
        parts += [*_atom(argument), following]
    return Math(tuple(part for part in parts if not isinstance(part, str) or part))


def text(template: str, *arguments: Any) -> Text:
    waiting = iter(arguments)
    parts: list[Any] = []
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


def joined(separator: str, items: Iterable[Any]) -> Math:
    """Mathematics with notation between the items."""
    given = list(items)
    return math(separator.join("#" * len(given)), *given)


def series_of(items: Iterable[Any], last: str = "and") -> Text:
    """Prose: a, b and c."""
    given = list(items)
    return text(", ".join("#" * (len(given) - 1)) + (f" {last} #" if given[1:] else "#"), *given)


def capitalised(phrase: Text) -> Text:
    first, *rest = phrase.parts
    return Text((first[0].upper() + first[1:], *rest)) if isinstance(first, str) else phrase


def approximately(x: Any, digits: int = 6) -> Math:
    """A rational in decimal notation. It is for reading only."""
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    value = context.divide(Decimal(int(x.numerator)), Decimal(int(x.denominator)))
    mantissa, _, power = f"{value:g}".partition("e")
    return math(f"{mantissa} * 10^{{{int(power)}}}" if power else mantissa)


def equation(left: Math, value: Any) -> Text:
    """ "left = value", or its size when the exact rational is too long to read."""
    if max(abs(int(value.numerator)), int(value.denominator)) < 10**36:
        return text("$# = #$", left, value)
    return text("$#$ is about $#$", left, approximately(value))


# Plain text.

_HEADINGS = {
    "proposition": "Proved. ",
    "proof": "Proof. ",
    "counterexample": "Refuted. ",
    "undecided": "Undecided. ",
}
_WIDTH = 88
_GLUE = "\0"  # A space inside a formula, at which a line should not break.


def quoted(name: str) -> str:
    """A name as the Boolean text parser would read it back."""
    reserved = name.lower() in ("and", "or", "not", "xor", "true", "false", "atleast")
    return name if name.isidentifier() and not reserved else repr(name)


def _notation(source: str, unicode: bool) -> str:
    # Grouping braces become marks, so that they can be told from a set's or a user's.
    source = re.sub("(?<!<){", "\1", re.sub("}(?!>)", "\2", source))
    source = source.replace("<{", "{").replace("}>", "}")
    if unicode:
        signs = {"<=": "≤", ">=": "≥", "&": "∧", "|": "∨", "*": "·", **WORDS}
        source = re.sub(r"[<>]=|[&|*]|[A-Za-z]+", lambda m: signs.get(m[0], m[0]), source)
    return source


def plain(item: Text | Math, unicode: bool = False, space: str = " ") -> str:
    """One line of text."""
    if isinstance(item, Text):
        return "".join(
            part if isinstance(part, str) else _printable(part.text) if isinstance(part, Name)
            else plain(part, unicode, space)
            for part in item.parts
        )  # fmt: skip
    line = "".join(
        _notation(part, unicode) if isinstance(part, str) else _printable(_word(part))
        for part in item.parts
    )
    line = (
        re.sub("\1(\\w+|[a-z]{2,}-[a-z]{2,})\2", r"\1", line).replace("\1", "{").replace("\2", "}")
    )
    return line.replace(" ", space) if len(line) < _WIDTH // 2 else line


def _word(part: Name | sp.Basic) -> str:
    if isinstance(part, Name):
        return part.text
    if part.is_Rational:  # Python refuses to print very long integers; FLINT does not.
        return str(fmpq(part.p, part.q))
    return quoted(part.name) if part.is_Symbol else sp.sstr(part).replace("**", "^")


def _printable(word: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in word)


def render(blocks: Sequence[Block], unicode: bool = False, indent: str = "") -> str:
    """Blocks as plain text."""

    def filled(line: str, first: str, later: str) -> str:
        lines = textwrap.wrap(line, _WIDTH, initial_indent=first, subsequent_indent=later,
                              break_long_words=False, break_on_hyphens=False)  # fmt: skip
        return "\n".join(lines).replace(_GLUE, " ")

    out = []
    for block in blocks:
        if isinstance(block, Text):
            out.append(filled(plain(block, unicode, _GLUE), indent, indent))
        elif isinstance(block, Display):
            out.append(filled(plain(block.formula, unicode), indent + " " * 4, indent + " " * 8))
        elif isinstance(block, Items):
            for item in block.items:
                inner = render(item, unicode, indent + " " * 4)
                out.append(indent + "  - " + inner.lstrip())
        elif isinstance(block, Table):
            cells = [[plain(cell, unicode) for cell in row] for row in (block.header, *block.rows)]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            cells.insert(1, ["-" * width for width in widths])
            out += [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]
        else:
            body, heading = list(block.body), text(_HEADINGS[block.kind])
            body[:1] = (
                [text("##", heading, body[0])] if isinstance(body[0], Text) else [heading, body[0]]
            )
            out.append("\n" * bool(out) + render(body, unicode, indent))
    return "\n".join(out)


RENDERERS: dict[str, Callable[..., Any]] = {}
"""Filled by ``symsig.export``, which the objects that it draws may not import."""


class _Filled(prettyForm):
    """Text whose lines are already broken, which SymPy would cut again at the terminal's edge."""

    def render(self, *args: Any, **settings: Any) -> str:
        return "\n".join(line.rstrip() for line in self.picture)


def _publish(thing: Displayed) -> None:
    from IPython.display import display

    display(thing._repr_mimebundle_(), raw=True)


class Displayed:
    """Gives an object its hooks for SymPy's printers and for notebooks."""

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # After init_printing, IPython would set any built-in container as one formula.
        if issubclass(cls, dict | list | tuple):
            cls._ipython_display_ = _publish  # type: ignore[union-attr]

    def _document(self) -> Sequence[Block]:
        raise NotImplementedError

    def __str__(self) -> str:
        return render(self._document())

    def __repr__(self) -> str:
        return str(self)

    def _sympystr(self, printer: Any) -> str:
        return str(self)

    def _pretty(self, printer: Any) -> prettyForm:
        lines = render(self._document(), printer._use_unicode).split("\n")
        widest = max(map(line_width, lines))  # SymPy would centre the shorter lines.
        return _Filled("\n".join(line + " " * (widest - line_width(line)) for line in lines))

    def _latex(self, printer: Any) -> str:
        in_formula = printer._print_level > 1 or printer._settings["mode"] != "plain"
        return str(RENDERERS["latex"](self, in_formula))

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, Any]:
        return dict(RENDERERS["notebook"](self))
