"""Formulas, proofs, tables and diagrams to put in a paper of one's own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

import sympy as sp

from symsig._exact import is_array
from symsig._pickles import recipe
from symsig.errors import SymsigError
from symsig.export import slides
from symsig.export.block_diagrams import system_diagram
from symsig.export.boxes import Box, whole
from symsig.export.breaking import inline, width
from symsig.export.distributions import document_of
from symsig.export.drawing import as_svg
from symsig.export.exhibits import (
    Exhibit,
    as_expression,
    checked_brief,
    checked_caption,
    checked_digits,
    exhibits_of,
    topics_of,
)
from symsig.export.formulas import Formulas, symbol_names
from symsig.export.graphs import graph_diagram, is_graph
from symsig.export.layouts import ARTICLE, Layout, layout_named
from symsig.export.notebook import as_markdown
from symsig.export.prose import as_formula, environment, folded, phrase, rows
from symsig.export.system_tables import STRUCTURAL, table_of
from symsig.export.typesetting import Typesetter
from symsig.lifetimes import Distribution
from symsig.notation.blocks import Table, Text, math, text
from symsig.notation.brevity import Reader, in_full
from symsig.notation.displayed import Displayed
from symsig.notation.rounding import in_decimals, rounded, with_floats
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.verdicts import in_brief
from symsig.signatures import Signature
from symsig.systems import System
from symsig.systems.mixtures import SystemLike, as_system

if TYPE_CHECKING:
    import networkx as nx


class Fragment(str):
    """LaTeX that the library wrote, which ``latex_document`` therefore does not escape."""

    bundle: dict[str, str]
    """What a notebook shows in place of the source."""
    exhibits: Sequence[Exhibit] = ()
    """From these a document sets it afresh for its own page. A pickle does not keep them."""

    def __reduce__(self) -> tuple[object, ...]:
        return *recipe(Fragment, str(self)), {"bundle": self.bundle}

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return {"text/plain": str(self), **self.bundle}


def _fragment(source: str, bundle: dict[str, str], exhibits: Sequence[Exhibit] = ()) -> Fragment:
    fragment = Fragment(folded(source))
    fragment.bundle, fragment.exhibits = bundle, exhibits
    return fragment


def _placed(box: Box, layout: Layout) -> str:
    return slides.in_a_frame(box) if layout.slides else whole(box).tex


def _typeset(exhibit: Exhibit, layout: Layout) -> Fragment:
    told = exhibit.told(Reader(), alone=True)
    names = set(symbol_names(told.blocks))
    box = told.box(Typesetter(Formulas(names), layout, exhibit.brief))
    blocks = list(told.blocks)
    if exhibit.caption and isinstance(table := blocks[0], Table):
        lead = [text("#", exhibit.caption)] if isinstance(exhibit.caption, str) else []
        blocks = [*lead, table, *table.notes]
    on_the_web = {"text/markdown": as_markdown(blocks, Formulas(names, web=True))}
    return _fragment(_placed(box, layout), on_the_web, [exhibit])


def _on_one_line(thing: Displayed) -> Text:
    blocks = in_full(thing._document_())
    if len(blocks) == 1 and isinstance(blocks[0], Text):
        return blocks[0]
    if isinstance(thing, Verdict):
        return in_brief(thing._answer_)
    return text("#", repr(thing) if len(repr(thing)) < 100 else type(thing).__name__)


def _breakable(tex: str) -> str:
    return inline(tex, ARTICLE.line - 4) if width(tex) > ARTICLE.line / 2 else tex


def latex_of(thing: Displayed | sp.Basic, in_formula: bool = False) -> str:
    """What ``sympy.latex`` gives. Inside a formula, such as a list, a long result is named only."""
    if isinstance(thing, sp.Basic):
        return Formulas(symbol_names(thing))(math("#", thing))
    if in_formula or isinstance(thing, System | Signature):
        line = _on_one_line(thing)
        return folded(_breakable(as_formula(line, Formulas(symbol_names(line)))))
    blocks = Reader().read(document_of(thing), brief=False)
    return folded(whole(Typesetter(Formulas(symbol_names(blocks)), ARTICLE).result(blocks)).tex)


def _formula(obj: object, digits: int | None, web: bool) -> str:
    if isinstance(obj, System | Signature):
        (line,) = rounded([_on_one_line(obj)], digits)
        assert isinstance(line, Text)
        return as_formula(line, Formulas(symbol_names(line), web))
    formulas, expression = Formulas(symbol_names(obj), web), as_expression(obj)
    obj = expression if is_array(obj) and expression is not None else obj
    if expression is None or digits is None:
        return formulas.expression(obj if digits is None else _each_rounded(obj, digits))
    (part,) = (formula := in_decimals(expression, digits)).parts
    return formulas(formula) if isinstance(part, str) else formulas.expression(part)


def _each_rounded(obj: object, digits: int) -> object:
    if isinstance(obj, dict) and not isinstance(obj, Displayed):
        return {key: _each_rounded(value, digits) for key, value in obj.items()}
    if isinstance(obj, list | tuple | Signature):
        entries = [_each_rounded(x, digits) for x in obj]
        return entries if isinstance(obj, list) else tuple(entries)
    expression = as_expression(obj)
    return obj if expression is None else with_floats(expression, digits)


def latex(
    obj: object, *, layout: str | None = None, digits: int | None = None, brief: bool = False
) -> str:
    r"""As ``sympy.latex``, with options.

    A system, a signature or a SymPy expression gives a formula, to be put in math mode. Any other
    result gives paragraphs. Names and strings are text, and are never read as LaTeX.

    Parameters
    ----------
    layout
        ``"article"``, ``"twocolumn"`` or ``"beamer"``: the page for which formulas are broken and
        tables laid out. By default results are set for an article, and a formula is one line.
    digits
        Values are rounded to so many significant digits, and marked as rounded. Witnesses and
        the polynomials of a proof stay exact.
    brief
        A system that has a name is referred to by it, and is not defined again. Remarks and the
        meaning of the order are left out. Hypotheses never are.

    Examples
    --------
    >>> import symsig as ss
    >>> print(ss.latex(ss.bridge().reliability(0.95), digits=4))
    0.9948
    >>> A, B = ss.series(2).named("A"), ss.k_out_of_n(2, 3).named("B")
    >>> print(ss.latex(ss.prove_order(A, B), brief=True))
    \begin{proposition}
    For every continuous law of ... components we have $T_{A} \le_{\mathrm{st}} T_{B}$.
    \end{proposition}
    ...
    """
    page, digits, brief = layout_named(layout), checked_digits(digits), checked_brief(brief)
    if is_graph(obj):
        return tikz(obj, layout=page.name)
    if isinstance(obj, Fragment):
        if len(obj.exhibits) != 1:
            return obj
        return _set(obj.exhibits[0].with_defaults(digits, brief), page)
    if isinstance(obj, str):
        return _fragment(phrase(text("#", obj), Formulas(())), {}, list(exhibits_of(obj)))
    if isinstance(obj, Displayed) and not isinstance(obj, System | Signature):
        return _typeset(Exhibit(obj, document_of(obj), digits=digits, brief=brief), page)
    tex = _formula(obj, digits, web=False)
    room = page.line * (0.91 if page.slides else 1)  # A formula has the frame's own font size.
    if layout is not None and len(lines := rows([tex], room)) > 1:
        tex = environment("aligned", " \\\\\n".join(lines))
    elif isinstance(obj, System | Signature):
        tex = _breakable(tex)
    try:
        exhibits = [x.with_defaults(digits, brief) for x in exhibits_of(obj)]
    except SymsigError:
        exhibits = [Exhibit(obj, verbatim=rf"\[ {tex} \]")]
    bundle = {"text/latex": rf"$\displaystyle {_formula(obj, digits, web=True)}$"}
    return _fragment(tex, bundle, exhibits)


def _set(exhibit: Exhibit, layout: Layout) -> Fragment:
    if exhibit.draw is None:
        return _typeset(exhibit, layout)
    if isinstance(exhibit.caption, str):
        tex = whole(exhibit.box(Typesetter(Formulas(()), layout))).tex
    else:
        tex = exhibit.picture(layout).tex
    svg = as_svg(exhibit.draw(ARTICLE.picture, True), exhibit.caption is not False)
    return _fragment(tex, {"image/svg+xml": svg}, [exhibit])


def latex_table(
    systems: Iterable[SystemLike | Distribution] | Displayed,
    columns: Sequence[str] = STRUCTURAL,
    *,
    layout: str = "article",
    digits: int | None = None,
    brief: bool = False,
    caption: str | bool = True,
) -> str:
    r"""A booktabs table with a row for each system, or the table of a result without its prose.

    Long cells break across lines, and a long table across pages, columns or slides. If even so
    the rows would not fit, they are set as a list.

    Parameters
    ----------
    systems
        Systems, signatures or distributions. A row has a dash where a column needs a structure
        that it lacks. Or else one comparison, survival signature or other result with a table.
    columns
        Any of ``"structure"``, ``"lifetime"``, ``"order"``, ``"cuts"``, ``"paths"``,
        ``"signature"``, ``"reliability"`` (or ``"h(p)"``), ``"minimal_signature"``,
        ``"maximal_signature"``, ``"survival"``, ``"mean"`` and ``"variance"``. The last three are
        the default if there is a distribution; for a bare system, they are for exponential
        components of mean 1.
    layout, digits, brief
        As in ``latex``.
    caption
        Notes under the table say what it assumes; ``False`` leaves them out. With text, the table
        is a float that has that caption.

    Examples
    --------
    >>> import symsig as ss
    >>> print(ss.latex_table([ss.System("x1 & (x2 | x3)")], ["lifetime", "mean"]))
    \begin{center}
    ...
    1 & $\min(X_{1}, \max(X_{2}, X_{3}))$ & $2/3$ \\
    ...
    """
    page, caption = layout_named(layout), checked_caption(caption)
    table, shown = table_of(systems, columns)
    table = table if caption else replace(table, notes=())
    exhibit = Exhibit(systems, [table], caption=caption, topics=topics_of(*shown))
    return _typeset(exhibit.with_defaults(checked_digits(digits), checked_brief(brief)), page)


def tikz(obj: SystemLike | nx.Graph, *, layout: str = "article", caption: str | bool = True) -> str:
    r"""A TikZ picture of a system, a network or an order graph. A notebook shows the picture.

    A system is drawn as a reliability block diagram of series, parallel, voting and bridge parts,
    or as the network from which it was made. Any other part is drawn through its minimal paths or
    cuts, with a note that blocks repeat. The result of ``order_graph`` is drawn as a Hasse
    diagram. Any other networkx graph is a network, whose nodes are at their ``pos`` attributes if
    all have one.

    Parameters
    ----------
    layout
        As in ``latex``.
    caption
        The name and any notes stand under the picture; ``False`` leaves them out. With text, the
        picture is a float that has that caption, followed by the notes.

    Examples
    --------
    >>> import symsig as ss
    >>> print(ss.tikz(ss.System("pump & (x1 | x2)")))
    \begin{tikzpicture}[...
    \node[box node, ...] at (...) {$\mathrm{pump}$};
    ...
    \end{tikzpicture}
    """
    page, caption = layout_named(layout), checked_caption(caption)
    if is_graph(obj):
        graph = obj.copy()  # The author may go on changing it.
        drawn = cache(partial(graph_diagram, graph))
        return _set(Exhibit(graph, draw=lambda room, web: drawn(web), caption=caption), page)
    system = as_system(obj)
    topics = topics_of(system) if caption is True else []
    draw = cache(partial(system_diagram, system))
    return _set(Exhibit(system, draw=draw, caption=caption, topics=topics), page)
