"""Where long formulas break.

Widths are in em. They are estimates for Latin Modern that err on the wide side.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise, zip_longest
from math import inf
from typing import NamedTuple

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+|.", re.DOTALL)
_RELATIONS = {
    "=", "<", ">", r"\le", r"\ge", r"\leq", r"\geq", r"\ne", r"\neq", r"\lt", r"\gt", r"\in",
    r"\to", r"\approx", r"\Rightarrow", r"\sim",
}  # fmt: skip
_OPERATORS = {"+", "-", r"\land", r"\lor", r"\wedge", r"\vee", r"\cdot", r"\times", r"\cup"}
_SIGNS = _RELATIONS | _OPERATORS
_OPENING, _CLOSING = ("(", "[", r"\{", r"\bigl", r"\Bigl"), (")", "]", r"\}", r"\bigr", r"\Bigr")
_FRACTIONS = (r"\frac", r"\tfrac", r"\binom")
_TALL = re.compile(r"\\(?:frac|binom|int|sum|prod)(?![a-z])")
_NESTED = re.compile(r"\\frac\{(?:[^{}]|\{[^{}]*\}|\}\{)*\\(?:frac|binom|int)")
_TEXTS = (r"\text", r"\textnormal", r"\mathrm", r"\operatorname")
_WIDTHS = {
    **dict.fromkeys("ijl.,;:'!| ", 0.33), **dict.fromkeys("frst()[]-I", 0.41),
    **dict.fromkeys("aceg/z", 0.51), **dict.fromkeys("m%&@+=<>w#", 0.85),
    **dict.fromkeys("MW—…", 1.08), r"\,": 0.17, r"\ ": 0.34, r"\quad": 1.0, r"\dots": 1.4,
    r"\left": 0.3, r"\right": 0.3, r"\bigl": 0.1, r"\bigr": 0.1, r"\big": 0.1, r"\min": 1.9,
    r"\max": 2.1, r"\exp": 1.8, r"\log": 1.7, r"\sin": 1.6, r"\cos": 1.7, r"\sum": 1.7,
    r"\prod": 1.6, r"\int": 1.3, r"\sqrt": 1.1, r"\infty": 1.0, r"\{": 0.5, r"\}": 0.5,
    r"\langle": 0.4, r"\rangle": 0.4,
    **dict.fromkeys([r"\allowbreak", r"\mathbf", r"\bar", r"\ensuremath", r"\limits"], 0.0),
    r"\inf": 1.4, r"\noindent": 0.0, r"\Bigl": 0.25, r"\Bigr": 0.25,
}  # fmt: skip


@lru_cache(maxsize=1 << 14)
def width(tex: str, prose: bool = False) -> float:
    """The width of math-mode LaTeX, or of text-mode LaTeX if ``prose``."""
    return _measured(iter(_TOKEN.findall(tex)), prose)


def _measured(tokens: Iterator[str], prose: bool, script: bool = False, one: bool = False) -> float:
    """The width up to the end of the group, or of just ``one`` argument."""
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        if token == "{":
            total += _measured(tokens, prose, script)
        elif token == r"\begin":
            _measured(tokens, prose, one=True)
            total += _array(tokens) + 1.5
            _measured(tokens, prose, one=True)
        elif token == "$":
            prose = not prose
        elif token in ("_", "^"):
            total += 0.8 * _measured(tokens, prose, True, one=True) + 0.06
        elif token in _FRACTIONS:
            above, below = (_measured(tokens, prose, script, one=True) for _ in range(2))
            size = 0.8 if token == r"\tfrac" else 1
            total += size * max(above, below) + (1.5 if token == r"\binom" else 0.3)
        elif token in _TEXTS:
            total += _measured(tokens, True, one=True)
        elif token.isdigit():
            total += 0.5 * len(token)
        elif not prose and token in _SIGNS:
            total += 0.8 if script else 1.35 if token in _RELATIONS else 1.23
        elif prose or token != " ":
            usual = 0.56 if token.islower() and len(token) == 1 else 0.8
            total += _WIDTHS.get(token, usual if token < "\u2e80" else 1.05)
            if not prose and token.isalpha():  # Italic letters are wider.
                total += 0.01 if token in "pqx" else 0.19 if token in "fjr" else 0.07
            total += 0.13 * (token == "," and not prose)
        if one:
            break
    return total


def _array(tokens: Iterator[str]) -> float:
    """The width of cases or a matrix, up to its end."""
    rows, depth = [[""]], 0
    for token in tokens:
        depth += (token == r"\begin") - (token == r"\end")
        if depth < 0:
            break
        if not depth and token == "\\\\":
            rows.append([""])
        elif not depth and token == "&":
            rows[-1].append("")
        else:
            rows[-1][-1] += token
    return sum(max(map(width, column)) + 1 for column in zip_longest(*rows, fillvalue=""))


def height(tex: str, displayed: bool = True) -> float:
    """The height of a line that holds a formula."""
    tall = len(_TALL.findall(tex))
    line = 1.2 if not tall else 2.5 if displayed else 1.35
    line += 0.8 * (displayed and bool(_NESTED.search(tex)))
    if r"\begin" in tex:  # Cases or a matrix, in which fractions are small.
        return (1.6 + 0.3 * bool(tall)) * (1 + tex.count(r"\\"))
    return line + 0.1 * (displayed and "^" in tex)


def _units(tex: str) -> list[str]:
    """The formula in parts inside which no line can break, each with its scripts and spaces."""
    units: list[list[str]] = []
    depth, last = 0, ""
    for token in _TOKEN.findall(tex):
        held = last in ("_", "^", r"\right", r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\big")
        argument = token == "{" and (last == "}" or last[1:].isalpha())
        if units and (depth or held or argument or token in ("_", "^", "'", " ", r"\limits")):
            units[-1].append(token)
        else:
            units.append([token])
        depth += (token in ("{", r"\left", r"\begin")) - (token in ("}", r"\right", r"\end"))
        last = token
    return ["".join(unit) for unit in units]


def _head(unit: str) -> str:
    match = _TOKEN.match(unit)
    return match[0] if match else ""


def _group(tex: str) -> tuple[str, str]:
    """What the opening brace encloses, and what follows."""
    depth = 0
    for match in _TOKEN.finditer(tex):
        depth += (match[0] == "{") - (match[0] == "}")
        if not depth:
            return tex[1 : match.start()], tex[match.end() :]
    return tex, ""


def _size(inside: str) -> str:
    """Of brackets that may part at a line's end."""
    return r"\Big" if _TALL.search(inside) else r"\big"


def _opened(unit: str, last: bool) -> list[str] | None:
    """A unit rewritten so that it can break inside. ``last`` says that no factor follows it."""
    head = _head(unit)
    if head == r"\left":
        inner, _, end = unit.removeprefix(head).rpartition(r"\right")
        if inner.count("{") != inner.count("}") or r"\begin" in inner:
            return None
        size = _size(inner)
        return _units(rf"{size}l{inner}{size}r{end}")
    if head in (r"\frac", r"\tfrac"):
        top, rest = _group(unit.removeprefix(head))
        bottom, rest = _group(rest)
        top, bottom = (
            x if x.isdigit() or len(_units(x)) == 1 else rf"{_size(x)}l({x}{_size(x)}r)"
            for x in (top, bottom)
        )
        ratio = f"{top}/{bottom}"
        return _units(ratio + rest if last and not rest.strip() else f"({ratio}){rest}")
    if unit.startswith(r"\sqrt{"):
        inner, rest = _group(unit.removeprefix(head))
        root = rf"{_size(inner)}l({inner}{_size(inner)}r)^{{1/2}}"
        return None if "^" in rest else _units(root + rest)
    if head.isdigit() and len(head) > 6:
        return [*re.findall(".{1,6}", head[:-1]), unit[len(head) - 1 :]]
    if (call := re.match(r"(\\[A-Za-z]+(?:\{\w+\})?) ?(?=\{\\left)", unit)) is not None:
        inner, rest = _group(unit[call.end() :])
        return [call[1], *_units(inner + rest)] if call[1] not in (r"\sqrt", r"\overline") else None
    return None


def _fitted(units: list[str], room: float) -> list[str]:
    out = []
    for unit, following in zip(units, [*map(_head, units[1:]), ","], strict=False):
        last = following in _SIGNS | {",", ".", *_CLOSING}
        parts = _opened(unit, last) if width(unit) > room else None
        out += [unit] if parts is None else _fitted(parts, room)
    return out


class _Piece(NamedTuple):
    tex: str
    width: float
    cost: int
    """How bad a break before it is."""


_DISPLAY = r"\displaystyle {}"
_NEVER, _FORCED, _PRODUCT = 10_000, 500, 12


def _pieces(tex: str, room: float) -> list[_Piece]:
    pieces, depth, last = [], 0, "("
    for unit in _fitted(_units(tex), room):
        head = _head(unit)
        if last in _OPENING or last in _SIGNS or head in (*_CLOSING, ",", ".", ";", "/", "!"):
            cost = _NEVER
        elif head in _SIGNS or last == ",":
            cost = 15 * depth + 3 * (head not in _RELATIONS)
        elif last == "/":
            cost = 15 * depth + (6 if head in _OPENING else 40)
        else:
            cost = 15 * depth + _PRODUCT if last in _CLOSING and head in _OPENING else _FORCED
        pieces.append(_Piece(unit, width(unit), cost))
        depth += (head in _OPENING) - (head in _CLOSING)
        last = head
    return pieces


def _shrunk(piece: _Piece, room: float, style: str = "") -> str:
    if piece.width <= room:
        return piece.tex
    most = rf"\ifdim\width>{room:.1f}em {room:.1f}em\else\width\fi"
    return rf"\resizebox{{{most}}}{{!}}{{\ensuremath{{{style}{piece.tex}}}}}"


def _glued(pieces: list[_Piece], room: float) -> list[_Piece]:
    """A wide piece keeps the sign before it and the stop after it, even if all must then shrink."""
    out: list[_Piece] = []
    for piece in pieces:
        is_wide = bool(out) and max(piece.width, out[-1].width) > room - 2.5
        if is_wide and piece.cost >= _NEVER and piece.width + out[-1].width < 1.45 * room:
            last = out.pop()
            piece = _Piece(last.tex + piece.tex, last.width + piece.width, last.cost)
        out.append(piece)
    return out


def _is_product(before: str, after: str) -> bool:
    """Whether two parts of a formula that follow one another are factors."""
    a, b = _head(before), _head(after)
    if a.isdigit() and b.isdigit():  # One long number.
        return False
    marks = {*_SIGNS, ",", ".", ";", "/", r"\,", r"\ ", r"\cdots", r"\dots", r"\colon", ":"}
    is_word = a in _TEXTS or a in (
        r"\min",
        r"\max",
        r"\log",
        r"\exp",
        r"\int",
        r"\sum",
        r"\inf",
        r"\mathbf",
    )
    return not ({a, b} & marks or a in _OPENING or b in _CLOSING or is_word)


def widest_part(tex: str) -> float:
    """The room that a formula needs, if no fraction or array is to be shrunk or taken apart."""
    return max((width(x) for x in _units(tex) if _head(x) in (r"\frac", r"\begin")), default=0)


def is_tall(tex: str) -> bool:
    """Whether a formula would disturb the lines of a paragraph."""
    fractions = (unit for unit in _units(tex) if _head(unit) == r"\frac")
    return r"\begin" in tex or r"\int" in tex or any(width(x) > 7 for x in fractions)


def stacked(tex: str) -> str:
    """With a right side (a)/(b) as a built-up fraction."""
    match = re.fullmatch(r"([^=]*= )\(([^()]+)\)/\(([^()]+)\)([,.]?)", tex)
    return tex if match is None else r"{}\frac{{{}}}{{{}}}{}".format(*match.groups())


def lines(tex: str, room: float, shrink: bool = True) -> list[str]:
    """A displayed formula in lines, broken before operators and outside brackets if possible."""
    if width(tex) <= room:
        return [tex]
    room -= 1.3  # Later lines are indented.
    # A fraction that is a little too wide is better shrunk than taken apart.
    pieces = _glued(_pieces(tex, (room - 1.3) * (1.25 if shrink else 1)), room)
    # For each place, the least cost of setting what comes before it, and the last break in that.
    best: list[tuple[float, int]] = [(0, 0)]
    for end in range(1, len(pieces) + 1):
        used, options = 0.0, list[tuple[float, int]]()
        for start in reversed(range(end)):
            used += pieces[start].width
            if used > room and options:
                break
            slack = max(0, 1 - used / room) ** 2 * (4 if end == len(pieces) else 10)
            cost = (pieces[start].cost or -9) * bool(start)  # A relation is worth a new line.
            options.append((best[start][0] + cost + slack + 4, start))
        best.append(min(options))
    out, end = [], len(pieces)
    while end:
        start = best[end][1]
        times = start and _is_product(_units(pieces[start - 1].tex)[-1], pieces[start].tex)
        parts = (_shrunk(x, room, _DISPLAY) if shrink else x.tex for x in pieces[start:end])
        out.append(r"\times " * bool(times) + "".join(parts).strip())
        end = start
    return out[::-1]


def inline(tex: str, room: float, cell: bool = False) -> str:
    """A formula in which TeX can break after commas too, and at least once in every ``room``.

    In a table's ``cell``, whose lines are ragged, nothing breaks inside short brackets.
    """
    if room == inf or width(tex) <= min(room, 9):
        return tex
    fits = width(tex) <= room
    pieces = _pieces(tex, room if fits else room - 1.5)
    # The commas of a short list, such as one cut set, stay unbreakable.
    tight: set[int] = set()
    openings = []
    for i, piece in enumerate(pieces):
        if _head(piece.tex) in _OPENING:
            openings.append(i)
        elif _head(piece.tex) in _CLOSING and openings:
            start = openings.pop()
            if i - start < 30 and sum(x.width for x in pieces[start : i + 1]) < min(room - 3, 9):
                tight.update(range(start + 1, i + 1))
    # TeX itself breaks after a sign that stands between two things.
    heads = [_head(piece.tex) for piece in pieces]
    binary = [
        b in _SIGNS and a not in (*_OPENING, *_SIGNS, ",") for a, b in pairwise(["(", *heads])
    ]
    held = {i for i in tight if binary[i] and cell}
    tight.update(i for i, piece in enumerate(pieces) if piece.cost >= _NEVER or binary[i])
    binary = [x and i not in held for i, x in enumerate(binary)]
    # From each piece to the next place where a line could break.
    ahead = [piece.width for piece in pieces]
    for i in reversed(range(1, len(pieces))):
        ahead[i - 1] += ahead[i] * (i in tight and not binary[i - 1])
    out, run, last = [], 0.0, ""
    for i, piece in enumerate(pieces):
        head = heads[i]
        if i and binary[i - 1]:
            run = 0
        elif i not in tight:
            natural = last == "," or (last in (*_CLOSING, "/") and head in _OPENING)
            if natural or (run + ahead[i] > room and not fits):
                out.append(r"\allowbreak ")
                run = 0
        out.append(_shrunk(piece, room if fits else room - 1.5) + r"\nobreak " * (i in held))
        run, last = run + piece.width, head
    return "".join(out)


def narrowest(tex: str) -> tuple[float, float]:
    """The least room in which a formula looks right, and the least in which it fits at all."""
    run = widest = 0.0
    for piece in _pieces(tex, 9):
        operator = _head(piece.tex) in _SIGNS
        run = piece.width + (run if operator or piece.cost >= _FORCED else 0)
        widest = max(widest, run)
        run *= not operator
    rigid = max((x.width for x in _pieces(tex, 4)), default=0) + 2
    return min(widest + 0.5, width(tex)), min(rigid, width(tex))


def sides(tex: str) -> tuple[str, str] | None:
    """What comes before the first equals sign outside brackets, and the rest."""
    pieces = _pieces(tex, inf)
    for i, piece in enumerate(pieces):
        if piece.cost == 0 and _head(piece.tex) == "=":
            return "".join(x.tex for x in pieces[:i]), "".join(x.tex for x in pieces[i:])
    return None
