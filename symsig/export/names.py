"""Users' text in LaTeX and on the web. It stays text, and different names stay different."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import groupby

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = dict(zip(f"{_SMALL} {_CAPITAL}".split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
"""The Greek letters that do not look like Latin ones."""

SIGNS = {letter: "\\" + name for name, letter in GREEK.items()} | {
    "φ": r"\varphi", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "∞": r"\infty",
    "∈": r"\in", "∧": r"\land", "∨": r"\lor", "×": r"\times", "·": r"\cdot", "±": r"\pm",
    "→": r"\to", "↔": r"\leftrightarrow", "⇒": r"\Rightarrow", "−": "-", "∑": r"\sum",
    "∫": r"\int", "⋯": r"\cdots", "⋮": r"\vdots", "′": "{}'",
}  # fmt: skip
_TEXT = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}", "[": "{[}", "]": "{]}", "*": "{*}", "␣": r"\textvisiblespace{}",
}  # fmt: skip
_WEB = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\backslash ", "^": r"\hat{\ }", "~": r"{\sim}", "<": r"{\lt}", ">": r"{\gt}",
    "|": r"\vert ", "`": r"\grave{\ }", "[": r"\lbrack ", "]": r"\rbrack ", "*": r"{\ast}",
    "@": "{@}",
}  # fmt: skip
_LATIN = re.compile(r"(?![÷ĦħĸĿŀŉŦŧ])[ -~À-žȘ-ț¡£§©«°²³µ¹»¿–—‘’“”„…€]")
"""What pdfLaTeX's T1 and TS1 fonts hold."""
BAR = "\u0304"
LAW = re.compile("[FGH](bar)?[0-9]{0,3}")
"""The usual names of survival functions."""
_SYMBOL = re.compile(
    rf"(?P<letter>[FGH]bar|{'|'.join(GREEK)}|[A-Za-z{''.join(GREEK.values())}])"
    r"(?P<number>[0-9]{0,6})(?:_(?P<index>[A-Za-z0-9][A-Za-z0-9_]{0,15}))?"
)


def visible(name: str) -> str:
    """A name with what would not be seen spelt out: control characters and stray spaces."""
    shown = "".join(c if c.isprintable() else f"⟨U+{ord(c):04X}⟩" for c in name)
    return _spaces_marked(shown)


def _spaces_marked(name: str) -> str:
    return re.sub(r"^ +| +$| {2,}", lambda m: "␣" * len(m[0]), name)


def escaped(words: str) -> str:
    """Text-mode LaTeX. A character that pdfLaTeX has no glyph for becomes its code point."""
    out = []
    for known, run in groupby(words, lambda c: c in _TEXT or c in SIGNS or bool(_LATIN.match(c))):
        if known:
            out += [rf"\ensuremath{{{SIGNS[c]}}}" if c in SIGNS else _TEXT.get(c, c) for c in run]
        else:
            codes = " ".join(f"{ord(c):04X}" for c in run)
            out.append(rf"\ensuremath{{\langle}}U+{codes}\ensuremath{{\rangle}}")
    return re.sub(r"([-,'])(?=\1)", r"\1{}", "".join(out))  # TeX would join these pairs.


def upright(name: str, web: bool = False) -> str:
    """A name as text inside a formula; a long one comes in parts, so that a line can break."""
    if web:  # MathJax reads no commands inside \text.
        tex = "".join(
            "".join(map(_WEB.__getitem__, run)) if special else rf"\text{{{''.join(run)}}}"
            for special, run in groupby(visible(name), _WEB.__contains__)
        )
        return re.sub(r"([-'])(?=\1)", r"\1}\\text{", tex)  # KaTeX would join these pairs.
    if re.fullmatch(r"[A-Za-z0-9_%&#]+", name):
        command = "mathrm"
    else:
        command, name = "textnormal", _spaces_marked(name)
    size = 24 if all(ord(c) < 0x400 for c in name) else 6
    parts = (name[i : i + size] for i in range(0, len(name), size))
    return "".join(rf"\{command}{{{escaped(part)}}}" for part in parts)


def markdown(words: str) -> str:
    """Text that neither Markdown, HTML nor MathJax will act on."""

    def safe(match: re.Match[str]) -> str:
        entity = f"&#{ord(match[0])};"
        # MathJax reads the finished page, but finds no formula across two elements.
        return f"<span>{entity}</span>" if match[0] in "$\\" else entity

    shown = "".join(c if c.isprintable() else " " if c.isspace() else visible(c) for c in words)
    return re.sub(r"[\\`*_\[\]<>&$#|~@!]|:(?=/)|^[-+=]|(?<=^\d)[.)]", safe, shown)


def as_mathematics(names: Iterable[str]) -> dict[str, tuple[str, str]]:
    """The letter and subscript of each name that reads as a symbol, such as x1 or lambda_2.

    Where two names would look alike, only the plainer is a symbol. As x1 is the library's own
    name for a component, x_1 is never one. Only a parameter, which is p, q or a Greek letter,
    takes a word as its subscript.
    """
    found: dict[tuple[str, str], str] = {}
    for name in sorted(set(names), key=lambda name: ("_" in name, len(name), name)):
        match = _SYMBOL.fullmatch(name)
        if match is None or re.fullmatch("x_[0-9]+", name):
            continue
        letter, number, index = match.groups("")
        letter = GREEK.get(letter, letter.replace("bar", BAR))
        is_short = len(index) < 2 or index.isdigit() or LAW.fullmatch(index)
        if is_short or letter in ("p", "q", *GREEK.values()):
            found.setdefault((letter, ",".join(filter(None, (number, index)))), name)
    return {name: form for form, name in found.items()}
