"""Mathematics in the notation of ``notation.blocks`` as math-mode LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import sympy as sp
from flint import fmpz
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from symsig.export.names import GREEK, SIGNS, as_mathematics, escaped, upright
from symsig.notation.blocks import Display, Items, Math, Name, Section, Table, Text
from symsig.notation.terms import terms_of
from symsig.systems import AtLeast

_NOTATION = {name: SIGNS[letter] for name, letter in GREEK.items()} | SIGNS | {
    "<=": r"\le", ">=": r"\ge", "!=": r"\ne", "->": r"\to", "=>": r"\Rightarrow", "&": r"\land",
    "|": r"\lor", "*": r"\cdot", "...": r"\dots", "<{": r"\{", "}>": r"\}", "%": r"\%",
    "Fbar": r"\bar{F}", "oo": r"\infty", "in": r"\in", "sum": r"\sum", "prod": r"\prod",
    "min": r"\min", "max": r"\max", "exp": r"\exp", "log": r"\log", "~": r"\sim",
}  # fmt: skip
_TOKEN = re.compile(r"[<>!]=|[-=]>|<{|}>|\.\.\.|[A-Za-z]{2,}(?:-[A-Za-z]{2,})*|[&|*%~]|[^ -~]")
_OPEN, _CLOSE = "\1", "\2"  # Marks around a word, until its neighbours are known.
_IDLE_SPACE = re.compile(
    rf"(\\[A-Za-z]+) (?=[_^,)}}])|(\\(?:min|max|exp|log|varphi|{'|'.join(GREEK)})) (?=\()"
)
_BINOMIAL = re.compile(r"(?<![\w{])C\(([-+ 0-9i-nr]+), ([-+ 0-9i-nr]+)\)")
_COMMAND_AT_END = re.compile(r"\\[A-Za-z]+$")


def symbol_names(item: object) -> Iterator[str]:
    """The names of the symbols anywhere in some blocks."""
    if isinstance(item, sp.Basic):
        if not item.is_Rational:
            yield from (x.name for x in item.atoms(sp.Symbol))
    elif isinstance(item, Text | Math | Display | Items | Table | Section):
        yield from symbol_names(list(vars(item).values()))
    elif isinstance(item, list | tuple):
        for part in item:
            yield from symbol_names(part)


def _digits(n: int) -> str:
    return str(fmpz(int(n)))  # Python refuses to print very long integers; FLINT does not.


class _Printer(LatexPrinter):
    """SymPy's printer, except that no name is read as LaTeX."""

    def __init__(self, owner: Formulas) -> None:
        super().__init__()
        self._owner = owner

    def _print(self, expr: object, **options: object) -> str:
        if isinstance(expr, AtLeast):
            return rf"\mathrm{{AtLeast}}({', '.join(map(self._print, expr.args))})"
        if isinstance(expr, AppliedUndef):
            name = expr.func.__name__
            known = as_mathematics([name]).get(name)
            head = r"\bar{F}" if name == "Fbar" else self._owner.spelt(name, known)
            power = f"^{{{options['exp']}}}" if options.get("exp") else ""
            return f"{head}({', '.join(map(self._print, expr.args))}){power}"
        return str(super()._print(expr, **options))

    def _as_ordered_terms(self, expr: sp.Add, order: str | None = None) -> list[sp.Expr]:
        return terms_of(expr)

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        return self._owner.spelt(expr.name, self._owner.symbols.get(expr.name))

    _print_RandomSymbol = _print_Str = _print_MatrixSymbol = _print_Symbol

    def _print_Rational(self, expr: sp.Rational) -> str:
        if expr.q == 1:
            return _digits(expr.p)
        return "- " * (expr.p < 0) + rf"\frac{{{_digits(abs(expr.p))}}}{{{_digits(expr.q)}}}"

    def _print_ComplexRootOf(self, expr: sp.CRootOf) -> str:
        polynomial = LatexPrinter().doprint(expr.poly.as_expr(sp.Symbol("x")))
        return rf"\operatorname{{root}}_{{{expr.index + 1}}}\left({polynomial}\right)"


class Formulas:
    """Writes the formulas of one piece of output, in which the given symbols occur."""

    def __init__(self, names: Iterable[str], web: bool = False) -> None:
        self.symbols, self.web = as_mathematics(names), web
        self._printer = _Printer(self)

    def spelt(self, name: str, form: tuple[str, str] | None) -> str:
        if form is None:
            return _OPEN + upright(name, self.web) + _CLOSE
        letter, index = form
        index = ",".join(x if len(x) < 2 or x.isdigit() else upright(x) for x in index.split(","))
        return SIGNS.get(letter, letter) + (f"_{{{index}}}" if index else "")

    def __call__(self, formula: Math) -> str:
        parts: list[str | Name | sp.Basic] = []
        for part in formula.parts:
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
        tex = _spaced("".join(out))
        if self.web:  # These characters mean something to HTML and to Markdown's tables.
            signs = {"<": r"\lt ", ">": r"\gt ", "|": r"\vert ", r"\|": r"\Vert "}
            tex = re.sub(r"\\\||[<>|]", lambda m: signs[m[0]], tex)
        return _IDLE_SPACE.sub(lambda m: m[1] or m[2], re.sub(" +", " ", tex)).strip()

    def _atom(self, part: Name | sp.Basic, before: str, after: str) -> str:
        if isinstance(part, Name):
            letter = re.fullmatch("[A-Za-z]|[0-9]+", part.text)
            tex = part.text if letter else self.spelt(part.text, None)
        elif part.is_Rational and part.q != 1:
            top, bottom, sign = _digits(abs(part.p)), _digits(part.q), "-" * (part.p < 0)
            # 2/3 is clear on its own or in a list, but not as a coefficient.
            if re.search(r"[(\[{,=<>] *$", before) and re.match(r" *([)\]},.;=<>]|$(?<! ))", after):
                tex = f"{sign}{top}/{bottom}"
            else:
                tex = rf"{sign}\{'t' * (len(top + bottom) < 9)}frac{{{top}}}{{{bottom}}}"
        else:
            tex = self._printer.doprint(part)
        script = after[:1] in ("_", "^", "'") and after[:1].replace("'", "^") in tex
        return f"{{{tex}}}" if script or before[-1:] in ("_", "^") else tex


def _notation(source: str, before_name: bool) -> str:
    def token(match: re.Match[str]) -> str:
        word = match[0]
        if word in _NOTATION:
            return _NOTATION[word] + " " * _NOTATION[word][-1].isalpha()
        if not word.isascii():
            return rf"\text{{{escaped(word)}}}"
        return _OPEN + rf"\mathrm{{{word}}}".replace("-", r"\text{-}") + _CLOSE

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
