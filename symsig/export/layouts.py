"""The kinds of page, and the preamble that each needs.

Lengths are in em of the text's font.
"""

from __future__ import annotations

from dataclasses import dataclass

from symsig.errors import choose

PREAMBLE = r"""\usepackage[T1]{fontenc}
\usepackage{amsmath, amssymb, amsthm}
\usepackage{array, booktabs, longtable}
\usepackage{graphicx, tikz}
\newtheorem{proposition}{Proposition}
\theoremstyle{definition}
\newtheorem{counterexample}{Counterexample}
\allowdisplaybreaks
\tolerance=9999
\emergencystretch=5em"""
"""What every fragment needs. It leaves the choice of fonts to the class."""


@dataclass(frozen=True)
class Layout:
    name: str
    opening: str
    """A document's class, and what goes with it."""
    line: float
    """The narrowest line among the usual classes of this kind."""
    picture: float
    """The width to which a picture is scaled down. TeX shrinks it further if need be."""
    height: float
    """What is sure to fit on a page."""
    sizes: tuple[tuple[str, float], ...]
    """The fonts to try for a table, each with its relative width."""
    indents: tuple[float, ...] = (2.5, 2.2, 1.9, 1.7)
    """The margin of each level of list that the class has."""
    across: float | None = None
    """The width of both columns together, if there are two."""
    slides: bool = False
    zoom: float = 1
    """How much a picture that has room is enlarged."""
    appendix: str = "\\appendix\n\\section{%s}"


ARTICLE = Layout(
    name="article",
    opening=r"""\documentclass[11pt]{article}
\usepackage[margin=1.1in]{geometry}
\setlength{\parindent}{0pt}
\usepackage{lmodern}""",
    line=32,
    picture=40,
    height=38,
    sizes=(("", 1), (r"\small", 0.93), (r"\footnotesize", 0.87)),
)
TWO_COLUMNS = Layout(
    name="twocolumn",
    opening="\\documentclass[journal]{IEEEtran}\n\\raggedbottom",
    line=22.9,
    picture=24,
    height=56,
    sizes=((r"\footnotesize", 0.85),),
    across=46,
    appendix=r"\appendix[%s]",
)
SLIDES = Layout(
    name="beamer",
    # Latin Modern is beamer's own font, in an encoding that has every letter of a name.
    opening=r"""\documentclass{beamer}
\usepackage{lmodern}
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{theorems}[numbered]
\setbeamertemplate{frametitle continuation}[from second]""",
    line=30.5,
    picture=29,
    height=20.5,
    sizes=((r"\footnotesize", 0.93), (r"\scriptsize", 0.85)),
    indents=(2.2, 2.2, 2.2),
    slides=True,
    zoom=1.3,
)
_LAYOUTS = {layout.name: layout for layout in (ARTICLE, TWO_COLUMNS, SLIDES)}


def layout_named(name: str | None) -> Layout:
    return ARTICLE if name is None else _LAYOUTS[choose(name, _LAYOUTS, "layout")]
