"""Static fault trees in the Galileo format, as Storm and DFTCalc write it.

The gates are rewritten as the elements of an Open-PSA model, so that one reader builds both.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import sympy as sp

from symsig._exact import exact
from symsig.errors import SymsigError, shown
from symsig.readers.expressions import TIME, failed_by
from symsig.readers.markup import Element

_TOKEN = re.compile(
    r'\s+|//.*|#.*|/\*(?s:.*?)\*/|(/\*|"[^"\n]*"?|[;=]|(?:[^\s";=/]|/(?![/*]))+(?:(?<=<)=)?)'
)
_VOTE = re.compile(r"([0-9]{1,9})of([0-9]{1,9})|vot([0-9]{1,9})")
_DYNAMIC = {
    r"pand(?:-\w+|<=?)?": "a priority AND",
    r"por(?:-\w+|<=?)?": "a priority OR",
    r"[wch]sp|spare": "a spare gate",
    r"seq|sand": "a sequence",
    r"mutex": "a mutual exclusion",
    r"[fpr]dep": "a dependency",
    r"\d*insp\d*|ru(?:_\w+)?|rep\w*": "an inspection or a repair unit",
}
_NOT_STATIC = {
    "repair": ("repair", 0),
    "interval": ("inspection", 0),
    "maintain": ("maintenance", 0),
    "res": ("restoration", 0),
    "cov": ("coverage", 1),
    "repl": ("replication", 1),
}
"""The attributes that change the tree, with the value at which each does nothing."""
_OTHER_LAWS = ("phases", "rate", "shape", "mean", "stddev", "aph")


class Tree(NamedTuple):
    root: Element
    top: str | None
    probabilities: dict[str, sp.Expr | str]
    """Each basic event's probability, or the reason that it has none."""


class _Statement(NamedTuple):
    words: list[str]
    """A name keeps its quotation marks, so that it is never taken for a keyword."""
    file: Path
    line: int

    def element(self, tag: str, *children: Element, **attributes: str) -> Element:
        return Element(tag, attributes, self.file, self.line, list(children))

    def error(self, problem: str) -> SymsigError:
        return self.element("").error(problem)

    def name(self, place: int = 0) -> str:
        word = self.words[place]
        if word == "=" or not (name := word.strip('"').strip()):
            raise self.error(f"a name should stand where {shown(word)} is. Is a ; missing?")
        return name


def galileo(text: str, file: Path) -> Tree:
    root = Element("opsa-mef", {}, file, 1)
    top: Element | None = None
    probabilities: dict[str, sp.Expr | str] = {}
    defined: dict[str, _Statement] = {}
    statements = list(_statements(text, file))
    symbolic = any(x.words[0] == "param" for x in statements)
    for statement in statements:
        words = statement.words
        if words[0].lower() == "toplevel":
            if len(words) != 2 or top is not None:
                raise statement.error("a file has one line 'toplevel \"name\";', with one name.")
            top = statement.element("event", name=statement.name(1))
        elif words[0] != "param" or len(words) != 2:
            first = defined.setdefault(name := statement.name(), statement)
            if first.words[1:] != words[1:]:
                raise statement.error(f"{shown(name)} is defined twice, also on line {first.line}.")
            if words[2:3] == ["="] and words[1].lower() != "pdep":
                probabilities[name] = _probability(statement, symbolic)
                root.children.append(statement.element("define-basic-event", name=name))
            else:
                root.children.append(statement.element("define-gate", _gate(statement), name=name))
    for reference in (*root.walk(), *([top] if top else ())):
        if reference.tag == "event" and (name := reference.attributes["name"]) not in defined:
            raise reference.error(
                f"{shown(name)} is not defined. Is it misspelt, or is a ; missing? If it is a "
                "basic event, give it a line with prob= or lambda=."
            )
    return Tree(root, top.attributes["name"] if top else None, probabilities)


def _statements(text: str, file: Path) -> Iterator[_Statement]:
    line, current = 1, _Statement([], file, 1)
    for match in _TOKEN.finditer(text):
        if word := match[1]:
            if not current.words:
                current = _Statement([], file, line)
            if word == "/*" or word.count('"') == 1:
                what = "the comment is never closed" if word == "/*" else 'a " is not closed'
                raise current._replace(line=line).error(f"{what}.")
            if word != ";":
                current.words.append(word)
            elif current.words:
                yield current
                current = _Statement([], file, line)
        line += match[0].count("\n")
    if current.words:
        raise current.error(f"{shown(' '.join(current.words))} does not end with a semicolon.")


def _gate(statement: _Statement) -> Element:
    gate = f"the gate {shown(statement.name())}"
    if len(statement.words) == 1:
        raise statement.error(f"{shown(statement.name())} needs a gate type, prob= or lambda=.")
    kind = statement.words[1].lower()
    for pattern, what in _DYNAMIC.items():
        if re.fullmatch(pattern, kind):
            raise statement.error(
                f"{gate} is {what} ({kind}), so the tree is dynamic: it has no structure "
                "function. Only and, or and votes such as 2of3 are read."
            )
    vote = _VOTE.fullmatch(kind)
    if not vote and kind not in ("and", "or"):
        raise statement.error(
            f"{gate} has the unknown type {shown(statement.words[1])}. Write and, or, or a vote "
            "such as 2of3, and put a name that has spaces in quotes."
        )
    places = range(2, len(statement.words))
    inputs = [statement.element("event", name=statement.name(i)) for i in places]
    if not inputs:
        raise statement.error(f"{gate} has no inputs.")
    if not vote:
        return statement.element(kind, *inputs)
    least, count = int(vote[1] or vote[3]), int(vote[2] or len(inputs))
    if count != len(inputs) or not 1 <= least <= count:
        raise statement.error(f"{gate} has {len(inputs)} inputs, so it cannot be {kind}.")
    return statement.element("atleast", *inputs, min=str(least))


def _probability(statement: _Statement, symbolic: bool) -> sp.Expr | str:
    event, given = f"the basic event {shown(statement.name())}", _attributes(statement)
    numbers = {key: x for key, value in given.items() if (x := _number(value)) is not None}
    for key, value in given.items():
        what, idle = _NOT_STATIC.get(key, (None, None))
        if what and numbers.get(key) != idle:
            raise statement.error(
                f"{event} has {what} ({key}={value}), which a static tree cannot hold. Remove it "
                "to read the tree without."
            )
        if not what and key not in ("prob", "lambda", "dorm", *_OTHER_LAWS):
            raise statement.error(f"{event} has the unknown attribute {shown(key)}.")
        if key not in numbers and not symbolic and key != "aph":
            raise statement.error(
                f"{event} has {key}={shown(value)}, which is not a number such as 0.25 or 1e-3."
            )
    if not 0 <= numbers.get("prob", 0) <= 1:
        raise statement.error(f"{event} has prob={given['prob']}. It must lie between 0 and 1.")
    if numbers.get("lambda", 0) < 0:
        raise statement.error(f"{event} has lambda={given['lambda']}. A rate cannot be negative.")
    law = [key for key in given if key in ("prob", "lambda", *_OTHER_LAWS)]
    if numbers.get("phases") == 1:
        law.remove("phases")
    if law == ["prob"] and "prob" in numbers:
        return numbers["prob"]
    if law == ["lambda"] and "lambda" in numbers:
        return failed_by(numbers["lambda"] * TIME)
    written = " ".join(f"{key}={given[key]}" for key in law) or "no law"
    reason = statement.error(f"it has {written}, and only a number as prob= or as lambda= is read.")
    return f"The probability of {statement.name()!r} is unknown. {reason}"


def _number(word: str) -> sp.Expr | None:
    try:
        return exact(word, "A value") if len(word) < 1000 else None
    except SymsigError:
        return None


def _attributes(statement: _Statement) -> dict[str, str]:
    given: dict[str, str] = {}
    for start in range(1, len(statement.words), 3):
        key, *rest = statement.words[start : start + 3]
        if len(rest) < 2 or rest[0] != "=" or rest[1] == "=":
            raise statement.error(
                f"the basic event {shown(statement.name())} has {shown(key)} where an attribute "
                "such as lambda=0.001 should be. Is a ; missing?"
            )
        if key.lower() in given:
            raise statement.error(f"the basic event {shown(statement.name())} has {key}= twice.")
        given[key.lower()] = rest[1].strip('"')
    return given
