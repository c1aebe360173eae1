"""What a paper shows of each kind of object, before it is set for a page."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import TypeGuard

import sympy as sp

from symsig._exact import integer, is_array
from symsig.errors import SymsigError, shown
from symsig.export.boxes import Box, Line
from symsig.export.description import Formulae
from symsig.export.distributions import document_of
from symsig.export.drawing import Drawing, as_tikz
from symsig.export.evaluations import HasTopEvent
from symsig.export.layouts import Layout
from symsig.export.prose import phrase
from symsig.export.typesetting import Typesetter
from symsig.notation.algebra import vector
from symsig.notation.blocks import (
    Block,
    Display,
    Math,
    Table,
    Text,
    Topic,
    capitalised,
    math,
    series_of,
    text,
)
from symsig.notation.brevity import Reader
from symsig.notation.displayed import Displayed
from symsig.notation.labels import function
from symsig.notation.rounding import in_decimals, rounded
from symsig.proofs.wording.systems import topic_of
from symsig.signatures import Signature
from symsig.systems import System

_MOST_DIGITS = 1000


@dataclass(frozen=True)
class Exhibit:
    """A result, a formula or a paragraph; or, with a ``caption``, tables or a picture."""

    thing: object
    blocks: Sequence[Block] = ()
    draw: Callable[[float, bool], Drawing] | None = None
    """The picture, for a line of a given width, and for the web or not."""
    caption: str | bool | None = None
    """The author's, or whether the built-in notes are wanted."""
    topics: Sequence[Topic] = ()
    """What it introduces, other than in its words."""
    digits: int | None = None
    brief: bool = False
    verbatim: str | None = None
    """LaTeX that can only be used as it stands."""

    def with_defaults(self, digits: int | None, brief: bool) -> Exhibit:
        return replace(self, digits=self.digits or digits, brief=self.brief or brief)

    def told(self, reader: Reader, digits: int | None = None, alone: bool = False) -> Exhibit:
        """With its blocks as this reader needs them. Unless it stands ``alone``, it introduces
        any system that it takes for granted. A document's ``digits`` spare short fractions."""
        if isinstance(self.thing, str):  # The author's words do not part a result from the last.
            return self
        blocks = reader.read(self._numbers(self.digits or digits), self.brief)
        reader.learn(self.topics)
        owed = [x.introduction for x in reader.strangers if x.introduction and not alone]
        if owed:
            blocks.insert(0, Text(text(" ".join("#" * len(owed)), *owed).parts))
        return replace(self, blocks=rounded(blocks, self.digits or digits, self.digits is None))

    def _numbers(self, digits: int | None) -> Sequence[Block]:
        if digits is None or not isinstance(self.thing, sp.Basic):
            return self.blocks
        return [Display(in_decimals(self.thing, digits))]

    def box(self, setter: Typesetter) -> Box:
        if self.verbatim is not None:
            return Line(self.verbatim, setter.layout.height)
        if self.caption is None:
            return setter.result(self.blocks)
        if self.draw is not None:
            return self._figure(self.draw(setter.layout.picture, False), setter)
        (table,) = self.blocks
        assert isinstance(table, Table)
        return setter.table(table, self._caption(setter, []), table.notes)

    def _caption(self, setter: Typesetter, notes: Sequence[Text]) -> str:
        if not isinstance(self.caption, str):
            return ""
        stop = "." * bool(notes and not self.caption.rstrip().endswith((".", "?", "!")))
        said = [text(f"#{stop}", self.caption.strip()), *notes]
        return " ".join(phrase(x, setter.formulas, 12) for x in said)

    def picture(self, layout: Layout) -> Line:
        assert self.draw is not None
        drawing = self.draw(layout.picture, False)
        spare = 6 if isinstance(self.caption, str) else 2
        return as_tikz(drawing, layout, layout.height - spare, self.caption is True)

    def _figure(self, drawing: Drawing, setter: Typesetter) -> Box:
        layout, caption = setter.layout, self._caption(setter, drawing.notes)
        left, _, right, _ = drawing.bounds()
        across = layout.across if caption and right - left > 1.6 * layout.picture else None
        picture = self.picture(replace(layout, picture=across or layout.picture))
        return setter.figure(picture, caption, across is not None)


def checked_digits(digits: int | None) -> int | None:
    return None if digits is None else integer(digits, "digits", 1, _MOST_DIGITS)


def checked_brief(brief: bool) -> bool:
    if not isinstance(brief, bool):
        raise SymsigError(f"brief must be True or False, not {shown(brief)}.")
    return brief


def checked_caption(caption: str | bool | None) -> str | bool:
    if not isinstance(caption, str | bool | None):
        raise SymsigError(f"caption must be text, True or False, not {shown(caption)}.")
    return False if caption is None or not str(caption).strip() else caption


def topics_of(*designs: object) -> list[Topic]:
    """Showing a system under its name introduces it."""
    return [topic_of(x, x.name) for x in designs if isinstance(x, System | Signature) and x.name]


def as_expression(thing: object) -> sp.Basic | None:
    """A number, a matrix or a list of expressions as one SymPy object."""
    if isinstance(thing, sp.Basic):
        return thing
    if isinstance(thing, sp.MatrixBase):
        return sp.ImmutableMatrix(thing)
    if isinstance(thing, Real) and not isinstance(thing, bool):
        return sp.sympify(thing, strict=True)
    if is_array(thing) and hasattr(thing, "tolist"):
        return as_expression(thing.tolist())
    if isinstance(thing, list | tuple) and thing:
        entries = list(map(as_expression, thing))
        return None if None in entries else sp.Tuple(*entries)
    return None


def is_assignment(thing: object) -> TypeGuard[Mapping[sp.Basic | str, object]]:
    """Whether it gives values to symbols, as a witness does."""
    if not isinstance(thing, dict) or not all(isinstance(x, sp.Basic | str | type) for x in thing):
        return False
    return bool(thing) and None not in map(as_expression, thing.values())


def exhibits_of(thing: object) -> Iterator[Exhibit]:
    """For anything but a picture or a fragment."""
    if isinstance(thing, str):
        for words in filter(None, re.split(r"\n\s*\n", thing.strip())):
            yield Exhibit(thing, [text("#", words)])
    elif isinstance(thing, System):
        yield Exhibit(thing, Formulae(thing)._document_(), topics=topics_of(thing))
    elif isinstance(thing, Signature):
        lead = [text("System # has the signature", thing.name)] if thing.name else []
        formula = math("# = #" + "." * bool(lead), function("s", thing.name), vector(thing))
        yield Exhibit(thing, [*lead, Display(formula)], topics=topics_of(thing))
    elif isinstance(thing, HasTopEvent) and isinstance(thing, Displayed):
        structure, *events = document_of(thing)
        said = text("The fault tree has the structure # and these basic events.", structure)
        yield Exhibit(thing, [said, *events], topics=topics_of(thing.system))
    elif isinstance(thing, Displayed):
        yield Exhibit(thing, _as_sentence(document_of(thing)))
    elif (expression := as_expression(thing)) is not None:
        yield Exhibit(expression, [Display(math("#", expression))])
    elif is_assignment(thing):
        pairs = (_assigned(key, as_expression(value)) for key, value in thing.items())
        yield Exhibit(thing, [text("#.", series_of(pairs))])
    else:
        raise SymsigError(
            f"A document cannot hold {shown(thing)}. Give systems, signatures, verdicts and other "
            "results, SymPy expressions, graphs, text, or what latex, latex_table and tikz return."
        )


def _assigned(key: sp.Basic | str | type, value: sp.Basic) -> Math:
    if isinstance(key, type) and isinstance(value, sp.Lambda):  # A law in a witness.
        x = sp.Symbol("x")
        return math("# = #", key(x), value(x))
    return math("# = #", key.__name__ if isinstance(key, type) else key, value)


def _as_sentence(blocks: Sequence[Block]) -> Sequence[Block]:
    """A result that is only a noun phrase, such as a copula, gets a capital and a stop."""
    line = blocks[0] if len(blocks) == 1 else None
    if isinstance(line, Text) and capitalised(line) != line:
        return [text("#.", capitalised(line))]
    return blocks
