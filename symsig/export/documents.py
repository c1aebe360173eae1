"""Whole papers and talks."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import sympy as sp

from symsig.errors import SymsigError, shown
from symsig.export import certificates as evidence
from symsig.export import slides
from symsig.export.boxes import Box, Group, whole
from symsig.export.exhibits import (
    Exhibit,
    as_expression,
    checked_brief,
    checked_digits,
    exhibits_of,
    is_assignment,
)
from symsig.export.formulas import Formulas, symbol_names
from symsig.export.fragments import Fragment, tikz
from symsig.export.graphs import is_graph
from symsig.export.layouts import PREAMBLE, Layout, layout_named
from symsig.export.prose import environment, folded, phrase
from symsig.export.typesetting import Typesetter
from symsig.notation.blocks import text
from symsig.notation.brevity import Reader
from symsig.notation.displayed import Displayed

if TYPE_CHECKING:
    import networkx as nx

Content: TypeAlias = (
    "Displayed | sp.Basic | float | str | nx.Graph | Sequence[Content] | Mapping[str, Content]"
)
"""A result, a formula, text, a graph, a list of these, or these by the headings of sections."""

_SECTIONS = (r"\section", r"\subsection", r"\subsubsection")


class _Heading(NamedTuple):
    words: str
    level: int


def _contents(thing: object, level: int = 0) -> Iterator[Exhibit | _Heading]:
    if is_graph(thing):
        thing = tikz(thing)
    if isinstance(thing, Fragment):
        tex = environment("center", thing) if "image/svg+xml" in thing.bundle else str(thing)
        yield from thing.exhibits or [Exhibit(None, verbatim=_in_text_mode(thing, tex))]
    elif isinstance(thing, list | tuple) and as_expression(thing) is None:
        for inner in thing:
            yield from _contents(inner, level)
    elif isinstance(thing, dict) and not isinstance(thing, Displayed) and not is_assignment(thing):
        for heading, inner in thing.items():
            if not isinstance(heading, str):
                raise SymsigError(f"The heading of a section must be text, not {shown(heading)}.")
            yield _Heading(heading, min(level, len(_SECTIONS) - 1))
            yield from _contents(inner, level + 1)
    else:
        yield from exhibits_of(thing)


def _in_text_mode(fragment: Fragment, tex: str) -> str:
    if "text/latex" in fragment.bundle:
        return rf"\[ {fragment} \]"
    return str(fragment) if fragment.startswith(r"\begin{figure") else tex


def _words(words: str) -> str:
    return phrase(text("#", words.strip()), Formulas(()), 12)


def _paper(parts: Sequence[Box | _Heading]) -> str:
    out, follows = [], False
    for part in parts:
        if isinstance(part, _Heading):
            out.append(f"\n{_SECTIONS[part.level]}{{{_words(part.words)}}}")
        else:
            out.append("\n\\medskip\n" * follows + whole(part).tex)
        follows = not isinstance(part, _Heading)
    return "\n".join(out).strip()


def _talk(parts: Sequence[Box | _Heading], exhibits: Sequence[Exhibit | _Heading]) -> str:
    """Small results share a slide. The author's words stay with what follows them."""
    sections: list[tuple[str, list[Box]]] = [("", [])]
    for part, before in zip(parts, [None, *exhibits], strict=False):
        if isinstance(part, _Heading):
            sections.append((_words(part.words), []))
        else:
            led = isinstance(before, Exhibit) and isinstance(before.thing, str)
            sections[-1][1].append(Group([part], extra=0.6, inside=4, cost=2 if led else -7))
    return "\n\n".join(
        frame
        for heading, boxes in sections
        for frame in slides.frames(Group(boxes, between="\n\n\\medskip\n"), heading)
    )


def _opening(title: str | None) -> tuple[list[str], list[str]]:
    """What a title adds to the preamble, and to the body."""
    if title is None:
        return [], []
    if not isinstance(title, str):
        raise SymsigError(f"title must be text, not {shown(title)}.")
    return [rf"\title{{{_words(title)}}}", r"\author{}", r"\date{}"], [r"\maketitle"]


def latex_document(
    *objects: Content,
    layout: str = "article",
    digits: int | None = None,
    brief: bool = False,
    title: str | None = None,
    certificates: str | os.PathLike[str] | None = None,
) -> str:
    r"""A complete document for pdflatex. It introduces each named system once.

    Parameters
    ----------
    objects
        Systems, signatures, distributions, verdicts and other results; SymPy expressions; graphs;
        what ``latex``, ``latex_table`` and ``tikz`` return; and lists of these. Any other string
        is a paragraph of text, and is not read as LaTeX. A dict holds sections by their headings.
    layout
        ``"article"``, ``"twocolumn"`` for the class IEEEtran, or ``"beamer"``.
    digits, brief
        As in ``latex``.
    title
        The title, as text.
    certificates
        A folder. The certificate of each result is written there, with a copy of the checker,
        and an appendix says how to check them.

    Examples
    --------
    >>> import symsig as ss
    >>> verdict = ss.prove_order(ss.series(5), ss.bridge())
    >>> print(ss.latex_document("A & B, 100%.", ss.tikz(ss.bridge()), verdict))
    \documentclass[11pt]{article}
    ...
    A \& B, 100\%.
    ...
    \end{proof}
    \end{document}
    """
    page, digits, brief = layout_named(layout), checked_digits(digits), checked_brief(brief)
    folder = None if certificates is None else evidence.folder_at(certificates)
    setup, body = _opening(title)
    reader = Reader()
    told = [
        x if isinstance(x, _Heading) else x.with_defaults(None, brief).told(reader, digits)
        for thing in objects
        for x in _contents(thing)
    ]
    names = symbol_names([x.blocks for x in told if isinstance(x, Exhibit)])
    setter = Typesetter(Formulas(names), page, floats=True)
    parts = [x if isinstance(x, _Heading) else x.box(replace(setter, brief=x.brief)) for x in told]
    body.append(_talk(parts, told) if page.slides else _paper(parts))
    if folder is not None:
        results = [
            (x.thing, whole(box).tex)
            for x, box in zip(told, parts, strict=True)
            if isinstance(x, Exhibit) and not isinstance(box, _Heading)
        ]
        if entries := list(evidence.entries_of(results)):
            evidence.write(entries, folder)
            body.append(_appendix(evidence.appendix(entries, folder, setter), page))
    content = folded("\n\n".join(filter(None, body))) or r"\null"
    return "\n".join([page.opening, *setup, PREAMBLE, environment("document", content), ""])


def _appendix(box: Box, layout: Layout) -> str:
    heading = "Checking the results"
    if layout.slides:
        return "\n\n".join([r"\appendix", *slides.frames(box, heading)])
    return f"{layout.appendix % heading}\n{whole(box).tex}"
