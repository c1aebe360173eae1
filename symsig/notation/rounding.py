"""Values to a chosen number of significant digits.

Only values are rounded: a table's numbers, the right side of "h(p) = number", and decimals. A
witness, a coefficient and the end of a range stay exact, so a proof stays a proof. What has been
rounded says so, and never looks like 1/2, like 1, or like another value in its sentence.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import TypeAlias

import sympy as sp

from symsig.notation.blocks import (
    Block,
    Decimals,
    Display,
    Items,
    Math,
    Name,
    Section,
    Table,
    Text,
    approximately,
    text,
)

_Part: TypeAlias = str | Name | sp.Basic

_SPARE = 30
"""The most digits that are added to keep numbers apart."""
_LANDMARKS = (sp.S.Half, sp.S.One)
_VARIABLE = re.compile(r"[a-rt-z]( = )?")
"""The letter s is a signature."""


def _is_value(part: object) -> bool:
    """Whether it is a real number that decimals can stand for."""
    if not (isinstance(part, sp.Expr) and part.is_number) or part.is_Integer:
        return False
    return bool(part.is_Rational or part.evalf(5, maxn=10_000).is_Float)


def _read(written: Decimals) -> sp.Rational:
    return sp.Rational(written.replace(" * 10^{", "e").rstrip("}"))


def _written(value: sp.Expr | Decimals, digits: int) -> Decimals:
    if isinstance(value, Decimals):
        digits = digits if value.exact else min(digits, value.digits)
        value = value.value
    (written,) = approximately(value, digits).parts
    assert isinstance(written, Decimals)
    return written


def _apart(values: Sequence[sp.Expr | Decimals], digits: int) -> list[Decimals]:
    """The values in the fewest digits, from ``digits`` up, that keep different ones apart."""

    @cache
    def written(more: int) -> list[Decimals]:
        return [_written(x, digits + more) for x in values]

    def distinct(more: int) -> int:
        return len({*_LANDMARKS, *map(_read, written(more))})

    if distinct(0) == len(_LANDMARKS) + len(values):  # More digits of an integral are costly.
        return written(0)
    return written(next(more for more in range(_SPARE + 1) if distinct(more) >= distinct(_SPARE)))


def _is_exact(written: Decimals) -> bool:
    return _read(written) == written.value


def in_decimals(value: sp.Basic, digits: int) -> Math:
    """A number or an expression that stands by itself."""
    return Math(
        tuple(_apart([value], digits)) if _is_value(value) else (with_floats(value, digits),)
    )


def _coefficient(number: sp.Expr, digits: int) -> sp.Expr:
    """A scale stays a divisor, as in t/1200 and t/1234.5."""
    if not number.is_Rational:
        return with_floats(number, digits)
    if min(abs(number.p), number.q) < 100:
        return number
    if 10**_SPARE % number.p == 0 and 10**_SPARE % number.q:
        return 1 / _read(_written(1 / number, digits))
    return with_floats(number, digits)


def with_floats(value: sp.Basic, digits: int) -> sp.Basic:
    """An expression with its numbers rounded, except for integers and roots."""
    if _is_value(value):
        (written,) = _apart([value], digits)
        return sp.Float(_read(written), max(15, written.digits + 3))
    if value.is_Relational:  # It could turn false.
        return value
    if value.is_Pow:
        # A fitted exponent stays held, or SymPy would take the power apart.
        held = (x for x in value.exp.atoms(sp.UnevaluatedExpr) if _is_value(x.args[0]))
        shorter = {x: x.func(_read(*_apart([x.args[0]], digits))) for x in held}
        return with_floats(value.base, digits) ** value.exp.xreplace(shorter)
    parts = value.args
    if (value.is_Add or value.is_Mul) and not value.is_number:
        numbers = value.func(*(x for x in parts if x.is_number))
        parts = tuple(x for x in parts if not x.is_number)
        if value.is_Mul and numbers != 1 and [x.is_Add for x in parts] == [True]:
            # SymPy would multiply this out after the rounding.
            return with_floats(sp.Add(*(numbers * x for x in parts[0].args)), digits)
        return value.func(_coefficient(numbers, digits), *(with_floats(x, digits) for x in parts))
    rounded_parts = tuple(with_floats(x, digits) for x in parts)
    return value if rounded_parts == parts else value.func(*rounded_parts)


def _numbers(parts: Sequence[_Part]) -> list[int]:
    """Where the values are, if these parts are just a number or a vector of numbers."""
    for part in parts:
        if isinstance(part, Decimals) or (isinstance(part, sp.Expr) and part.is_number):
            continue
        if not (isinstance(part, str) and re.fullmatch(r"[(), .≈]*", part)):
            return []
    return [i for i, x in enumerate(parts) if isinstance(x, Decimals) or _is_value(x)]


def _is_short(value: object, digits: int) -> bool:
    """Whether it is a fraction that is about as short as its decimals would be."""
    return isinstance(value, sp.Rational) and max(abs(value.p), value.q) < 10 ** (digits // 2 + 1)


def _right_side(formula: Math, digits: int, alone: bool, sparing: bool) -> tuple[int, list[int]]:
    """Where the equals sign is, and the values after it that are to be rounded.

    A formula that stands ``alone`` is a result itself. Any other is part of an argument, in which
    a vector or a short fraction stays as it is.
    """
    parts = formula.parts
    signs = [i for i, x in enumerate(parts) if isinstance(x, str) and x.endswith(" = ")]
    if len(signs) != 1:
        return 0, []
    (sign,), first = signs, parts[0]
    places = [sign + 1 + i for i in _numbers(parts[sign + 1 :])]
    if sign <= 1 and (isinstance(first, sp.Basic) or _VARIABLE.fullmatch(str(first))):
        return 0, []  # A witness.
    short = all(_is_short(parts[i], digits) for i in places)
    if alone:
        return sign, [] if short and sparing else places
    return sign, [] if short or places != [sign + 1] else places


def _sentence(formulas: Sequence[Math], digits: int, alone: bool, sparing: bool) -> list[Math]:
    signs, places = [], list[tuple[int, int]]()
    for n, formula in enumerate(formulas):
        sign, right = _right_side(formula, digits, alone, sparing)
        decimals = [i for i, x in enumerate(formula.parts) if isinstance(x, Decimals)]
        places += [(n, i) for i in sorted({*right, *decimals})]
        signs.append((sign, right))
    out = [list(formula.parts) for formula in formulas]
    values = [_value(out[n][i]) for n, i in places]
    for (n, i), written in zip(places, _apart(values, digits), strict=True):
        out[n][i] = written
        sign, right = signs[n]
        if i in right and not _is_exact(written):
            out[n][sign] = re.sub("= $", "≈ ", str(out[n][sign]))
    return [Math(tuple(parts)) for parts in out]


def _value(part: _Part) -> sp.Expr | Decimals:
    assert isinstance(part, sp.Expr | Decimals)
    return part


def _phrase(line: Text, digits: int, alone: bool = False, sparing: bool = True) -> Text:
    formulas = iter(
        _sentence([x for x in line.parts if isinstance(x, Math)], digits, alone, sparing)
    )
    return Text(tuple(next(formulas) if isinstance(x, Math) else x for x in line.parts))


def _formula_in(cell: Text) -> list[_Part]:
    alone = len(cell.parts) == 1
    return list(cell.parts[0].parts) if alone and isinstance(cell.parts[0], Math) else []


def _column(column: Sequence[Text], digits: int, sparing: bool) -> list[Text]:
    heading, *cells = column
    formulas = list(map(_formula_in, cells))
    places = [(n, i) for n, parts in enumerate(formulas) for i in _numbers(parts)]
    values = [_value(formulas[n][i]) for n, i in places]
    if sparing and all(_is_short(x, digits) for x in values):
        places, values = [], []
    if all(isinstance(x, Decimals) for x in values):  # They were set apart for a reason.
        written = _apart(values, digits)
    else:
        written = [_apart([x], digits)[0] for x in values]
    for (n, i), number in zip(places, written, strict=True):
        formulas[n][i] = number
    changed = {n for n, _ in places}
    cells = [
        Text((Math(tuple(x for x in formulas[n] if x != "≈ ")),))
        if n in changed
        else _phrase(cell, digits)
        for n, cell in enumerate(cells)
    ]
    marked = heading.parts == ("about",) or all(map(_is_exact, written))
    return [heading if marked else text("# (rounded)", heading), *cells]


def _table(table: Table, digits: int, sparing: bool) -> Table:
    columns = list(zip(table.header, *table.rows, strict=True))
    # Exact values that have their decimals beside them already are left alone.
    exact = [following[0].parts == ("about",) for _, following in pairwise(columns)]
    header, *rows = zip(
        *(
            x if kept else _column(x, digits, sparing)
            for x, kept in zip(columns, [*exact, False], strict=True)
        ),
        strict=True,
    )
    return replace(table, header=header, rows=rows)


def rounded(
    blocks: Iterable[Block], digits: int | None, sparing: bool = False, top: bool = True
) -> list[Block]:
    """For blocks that a ``Reader`` has been through. If ``sparing``, a vector or a column of
    short fractions stays exact."""
    if digits is None:
        return list(blocks)
    out: list[Block] = []
    for block in blocks:
        match block:
            case Text():
                out.append(_phrase(block, digits, top and len(block.parts) == 1, sparing))
            case Display(formula):
                out.append(Display(*_sentence([formula], digits, top, sparing)))
            case Items(items):
                out.append(Items([rounded(item, digits, sparing, False) for item in items]))
            case Section():
                out.append(replace(block, body=rounded(block.body, digits, sparing, False)))
            case Table():
                out.append(_table(block, digits, sparing))
            case _:
                out.append(block)
    return out
