"""Tables of systems, diagrams and whole documents, ready for a paper."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

import sympy as sp

from symsig._pickles import recipe
from symsig.errors import SymsigError, shown
from symsig.export.block_diagrams import block_diagram
from symsig.export.description import Formulae
from symsig.export.distributions import document_of
from symsig.export.drawing import as_svg, as_tikz
from symsig.export.formulas import Formulas, symbol_names
from symsig.export.graphs import graph_diagram, is_graph
from symsig.export.latex import typeset
from symsig.export.notebook import as_markdown
from symsig.export.prose import environment
from symsig.export.system_tables import STRUCTURAL, table_of
from symsig.lifetimes import Distribution
from symsig.notation.algebra import vector
from symsig.notation.blocks import Block, Display, math, text
from symsig.notation.displayed import Displayed
from symsig.notation.labels import function
from symsig.signatures import Signature
from symsig.systems import System
from symsig.systems.mixtures import SystemLike, as_system

if TYPE_CHECKING:
    import networkx as nx

Content: TypeAlias = "Displayed | sp.Basic | int | str | nx.Graph | Sequence[Content]"
"""A result, a formula, text, a graph, or a list of these."""

PREAMBLE = r"""\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage{amsmath, amssymb, amsthm}
\usepackage{array, booktabs, longtable}
\usepackage{graphicx, tikz}
\newtheorem{proposition}{Proposition}
\theoremstyle{definition}
\newtheorem{counterexample}{Counterexample}
\allowdisplaybreaks
\tolerance=9999
\emergencystretch=5em"""


class Fragment(str):
    """LaTeX that the library wrote, which ``latex_document`` therefore does not escape."""

    bundle: dict[str, str]
    """What a notebook shows in place of the source."""

    def __reduce__(self) -> tuple[object, ...]:
        return *recipe(Fragment, str(self)), vars(self)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return {"text/plain": str(self), **self.bundle}


def _fragment(source: str, bundle: dict[str, str]) -> Fragment:
    fragment = Fragment(source)
    fragment.bundle = bundle
    return fragment


def latex_table(
    systems: Iterable[SystemLike | Distribution], columns: Sequence[str] = STRUCTURAL
) -> str:
    r"""A booktabs table with a row for each system, under its name or its number.

    Long cells break across lines, and a long table across pages. If even so the rows would not
    fit on a page, they are set as a list.

    Parameters
    ----------
    systems
        Systems, signatures or distributions. A row has a dash where a column needs a structure
        that it lacks. Each distribution is described below the table.
    columns
        Any of ``"structure"``, ``"lifetime"``, ``"order"``, ``"cuts"``, ``"paths"``,
        ``"signature"``, ``"reliability"`` (or ``"h(p)"``), ``"minimal_signature"``,
        ``"maximal_signature"``, ``"survival"``, ``"mean"`` and ``"variance"``. The last three are
        the default if there is a distribution; for a bare system, they are for exponential
        components of mean 1.

    Examples
    --------
    >>> import symsig as ss
    >>> print(ss.latex_table([ss.System("x1 & (x2 | x3)")], ["lifetime", "mean"]))
    \begin{center}
    ...
    1 & $\min(X_{1}, \max(X_{2}, X_{3}))$ & $2/3$ \\
    ...
    """
    blocks = table_of(systems, columns)
    names = set(symbol_names(blocks))
    on_the_web = {"text/markdown": as_markdown(blocks, Formulas(names, web=True))}
    return _fragment(typeset(blocks, Formulas(names), top=True), on_the_web)


def tikz(obj: SystemLike | nx.Graph) -> str:
    r"""A TikZ picture of a system, a network or an order graph. A notebook shows the picture.

    A system is drawn as a reliability block diagram of series, parallel and voting blocks. A
    part that is none of these is drawn through its minimal paths or cuts, with a note that
    blocks repeat. The result of ``order_graph`` is drawn as a Hasse diagram. Any other networkx
    graph is a network, whose nodes are at their ``pos`` attributes if all have one.

    Examples
    --------
    >>> import symsig as ss
    >>> print(ss.tikz(ss.System("pump & (x1 | x2)")))
    \begin{tikzpicture}[...
    \node[box node, ...] at (...) {$\mathrm{pump}$};
    ...
    \end{tikzpicture}
    """
    if is_graph(obj):
        on_paper, on_screen = (graph_diagram(obj, web) for web in (False, True))
    else:
        system = as_system(obj)
        on_paper, on_screen = (block_diagram(system, web) for web in (False, True))
    return _fragment(as_tikz(on_paper), {"image/svg+xml": as_svg(on_screen)})


def _contents(thing: object) -> list[str | Sequence[Block]]:
    """What a document holds for one object: LaTeX as it stands, or blocks to typeset."""
    if is_graph(thing):
        thing = tikz(thing)
    if isinstance(thing, Fragment):
        return [environment("center", thing) if "image/svg+xml" in thing.bundle else thing]
    if isinstance(thing, str):
        return [[text("#", words)] for words in re.split(r"\n\s*\n", thing.strip()) if words]
    if isinstance(thing, System):
        thing = Formulae(thing)
    if isinstance(thing, Signature):
        return [[Display(math("# = #", function("s", thing.name), vector(thing)))]]
    if isinstance(thing, Displayed):
        return [document_of(thing)]
    if isinstance(thing, sp.Basic | int) and not isinstance(thing, bool):
        return [[Display(math("#", thing))]]
    if isinstance(thing, list | tuple):
        if thing and all(isinstance(x, sp.Basic | int) for x in thing):
            return [[Display(vector(thing))]]
        return [part for inner in thing for part in _contents(inner)]
    raise SymsigError(
        f"A document cannot hold {shown(thing)}. Give systems, signatures, verdicts and other "
        "results, SymPy expressions, graphs, text, or what latex_table and tikz return."
    )


def latex_document(*objects: Content) -> str:
    r"""A complete document for pdflatex. Its preamble is the one that every fragment needs.

    Parameters
    ----------
    objects
        Systems, signatures, distributions, verdicts and other results; SymPy expressions; graphs;
        what ``latex_table`` and ``tikz`` return; and lists of these. Any other string is a
        paragraph of text, and is not read as LaTeX.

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
    parts = [part for thing in objects for part in _contents(thing)]
    formulas = Formulas(symbol_names(parts))
    body = [x if isinstance(x, str) else typeset(x, formulas, top=True) for x in parts]
    page = "\\usepackage[margin=1.1in]{geometry}\n\\setlength{\\parindent}{0pt}"
    content = "\n\n\\medskip\n".join(body) or r"\null"
    return "\n".join(
        [r"\documentclass[11pt]{article}", page, PREAMBLE, environment("document", content), ""]
    )
