"""Mathematics in the notation of ``notation.blocks`` as math-mode LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import sympy as sp

from symsig.export.names import BAR, GREEK, LAW, SIGNS, as_mathematics, escaped, upright
from symsig.export.printer import Printer, digits_of
from symsig.notation.blocks import Display, Items, Math, Name, Section, Table, Text
from symsig.notation.votes import with_indicators

_NOTATION = {name: SIGNS[letter] for name, letter in GREEK.items()} | SIGNS | {
    "<=": r"\le", ">=": r"\ge", "!=": r"\ne", "->": r"\to", "=>": r"\Rightarrow", "&": r"\land",
    "|": r"\lor", "*": r"\cdot", "...": r"\dots", "<{": r"\{", "}>": r"\}", "%": r"\%",
    "Fbar": r"\bar{F}", "oo": r"\infty", "in": r"\in", "sum": r"\sum", "prod": r"\prod",
    "min": r"\min", "max": r"\max", "exp": r"\exp", "log": r"\log", "~": r"\sim",
    "1<{": r"\mathbf{1}\{",
}  # fmt: skip
_TOKEN = re.compile(r"[<>!]=|[-=]>|1?<{|}>|\.\.\.|[A-Za-z]{2,}(?:-[A-Za-z]{2,})*|[&|*%~]|[^ -~]")
_OPEN, _CLOSE = "\1", "\2"  # Marks around a word, until its neighbours are known.
_IDLE_SPACE = re.compile(
    rf"(\\[A-Za-z]+) (?=[_^,)}}])|(\\(?:min|max|exp|log|varphi|{'|'.join(GREEK)})) (?=\()"
)
_BINOMIAL = re.compile(r"(?<![\w{])C\(([-+ 0-9i-nr]+), ([-+ 0-9i-nr]+)\)")
_TINY = re.compile(r"(?<![0-9])0\.(0{4,})([1-9])([0-9]*)")
_COMMAND_AT_END = re.compile(r"\\[A-Za-z]+$")


def symbol_names(item: object) -> Iterator[str]:
    """The names of the symbols anywhere in some blocks, or in a container."""
    if isinstance(item, sp.Basic | sp.MatrixBase):
        if not isinstance(item, sp.Rational):
            yield from (x.name for x in item.atoms(sp.Symbol))
    elif isinstance(item, Text | Math):
        yield from symbol_names(item.parts)
    elif isinstance(item, Display | Items | Table | Section):
        yield from symbol_names(list(vars(item).values()))
    elif isinstance(item, list | tuple | set | frozenset | dict):
        for part in item.items() if isinstance(item, dict) else item:
            yield from symbol_names(part)


class Formulas:
    """Writes the formulas of one piece of output, in which the given symbols occur."""

    def __init__(self, names: Iterable[str], web: bool = False) -> None:
        self._names, self.web = set(names), web
        self.symbols = as_mathematics(self._names)
        self._printer = Printer(self._name, web)

    def _name(self, name: str) -> str:
        """A symbol or a function. One that no other could be taken for need not be listed."""
        known = self.symbols if name in self._names else as_mathematics([name])
        return self._spelt(name, known.get(name))

    def _spelt(self, name: str, form: tuple[str, str] | None) -> str:
        if form is None:
            return _OPEN + upright(name, self.web) + _CLOSE
        letter, index = form
        index = ",".join(map(self._subscript, index.split(",")))
        head = rf"\bar{{{letter[0]}}}" if letter.endswith(BAR) else SIGNS.get(letter, letter)
        return head + (f"_{{{index}}}" if index else "")

    def _subscript(self, index: str) -> str:
        if LAW.fullmatch(index):
            return self._name(index)
        return index if len(index) < 2 or index.isdigit() else upright(index)

    def expression(self, thing: object) -> str:
        """Anything that ``sympy.latex`` takes."""
        return self._tidied(self._printer.doprint(thing))

    def __call__(self, formula: Math) -> str:
        parts: list[str | Name | sp.Basic] = []
        for part in with_indicators(formula).parts:
            if isinstance(part, str) and parts and isinstance(parts[-1], str):
                parts[-1] += part
            else:
                parts.append(part)
        out = []
        for before, part, after in zip(["=", *parts], parts, [*parts[1:], "="], strict=False):
            if isinstance(part, str):
                tex = _notation(part, isinstance(after, Name))
            else:
                tex = self._atom(part, *(x if isinstance(x, str) else "x" for x in (before, after)))
            out.append(tex + " " * bool(_COMMAND_AT_END.search(tex[-20:])))
        return self._tidied("".join(out))

    def _tidied(self, tex: str) -> str:
        tex = _spaced(tex)
        if self.web:  # These characters mean something to HTML and to Markdown's tables.
            signs = {"<": r"\lt ", ">": r"\gt ", "|": r"\vert ", r"\|": r"\Vert "}
            tex = re.sub(r"\\\||[<>|]", lambda m: signs[m[0]], tex)
        return _IDLE_SPACE.sub(lambda m: m[1] or m[2], re.sub(" +", " ", tex)).strip()

    def _atom(self, part: Name | sp.Basic, before: str, after: str) -> str:
        if isinstance(part, Name):
            letter = re.fullmatch("[A-Za-z]|[0-9]+", part.text)
            tex = part.text if letter else self._spelt(part.text, None)
        elif part.is_Rational and part.q != 1:
            top, bottom, sign = digits_of(abs(part.p)), digits_of(part.q), "-" * (part.p < 0)
            # 2/3 is clear on its own or in a list, but not as a coefficient.
            if re.search(r"[(\[{,=<>≈] *$", before) and re.match(
                r" *([)\]},.;=<>]|$(?<! ))", after
            ):
                tex = f"{sign}{top}/{bottom}"
            else:
                tex = rf"{sign}\{'t' * (len(top + bottom) < 9)}frac{{{top}}}{{{bottom}}}"
        else:
            tex = self._printer.doprint(part)
        script = after[:1] in ("_", "^", "'") and after[:1].replace("'", "^") in tex
        return f"{{{tex}}}" if script or before[-1:] in ("_", "^") else tex


def _in_powers(match: re.Match[str]) -> str:
    zeros, first, rest = match.groups()
    return f"{first}{'.' * bool(rest)}{rest} * 10^{{-{len(zeros) + 1}}}"


def _notation(source: str, before_name: bool) -> str:
    def token(match: re.Match[str]) -> str:
        word = match[0]
        if word in _NOTATION:
            return _NOTATION[word] + " " * _NOTATION[word][-1].isalpha()
        if not word.isascii():
            return rf"\text{{{escaped(word)}}}"
        return _OPEN + rf"\mathrm{{{word}}}".replace("-", r"\text{-}") + _CLOSE

    source = _TINY.sub(_in_powers, source).replace(" * 10^", " × 10^")
    source = re.sub(r"([_^])([0-9]{2,}|[A-Za-z]{2,})", r"\1{\2}", source)
    # A signature is bold, but not its entry s_j.
    whole = r"(?!\w)|(?=_\{[^{}]*\} = \()" + r"|(?=_\{$)" * before_name
    whole += "|(?=_)" * bool(re.search(r"[<=]_\{", source))  # Orders are between signatures.
    source = re.sub(rf"(?<![\w{{^])s(?:{whole})", "\3", source)
    tex = _TOKEN.sub(lambda m: r"\mathbf{s}" if m[0] == "\3" else token(m), source)
    tex = _BINOMIAL.sub(r"\\binom{\1}{\2}", tex)
    return re.sub(r"(?<! ):(?! )", "{:}", tex)


def _spaced(tex: str) -> str:
    """Keep a space beside a word, which TeX would otherwise run into the next factor."""
    greek = "|".join(SIGNS[letter][1:] for letter in GREEK.values())
    tex = re.sub(
        rf"{_CLOSE}(\^\{{[^{{}}]*\}})? +(?=[A-Za-z0-9{_OPEN}]|\\(?:{greek})\b)", r"\1\\,", tex
    )
    tex = re.sub(
        rf"(\\[A-Za-z]+|\\.|[A-Za-z0-9}}]) +{_OPEN}",
        lambda m: m[1] + (r"\," if m[1][0] != "\\" or m[1][1:] in GREEK else " "),
        tex,
    )
    return tex.replace(_OPEN, "").replace(_CLOSE, "")
