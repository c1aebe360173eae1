"""Exact numbers: from what users type, and between SymPy and FLINT."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias, TypeGuard, TypeVar

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly
from sympy.core.function import AppliedUndef

from symsig.errors import SymsigError, shown
from symsig.guards.limits import require
from symsig.kernel.chances import Floats
from symsig.signs.polynomials import ring
from symsig.signs.roots import Range, Root, isolate

Number: TypeAlias = int | float | Fraction | Decimal | str | sp.Expr
"""What ``exact`` reads: a number, text such as ``"1/3"``, or a SymPy expression."""

Where: TypeAlias = Mapping[sp.Symbol, sp.Interval]
"""The range of each of some symbols."""

T = TypeVar("T")

_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?"
NUMBER = re.compile(rf"\s*({_DECIMAL})\s*(?:/\s*({_DECIMAL})\s*)?")


def exact(value: object, what: str) -> sp.Expr:
    """A number or SymPy expression with each float read as the decimal that was typed."""
    if isinstance(value, sp.Rational):
        return value
    if isinstance(value, sp.Poly):
        value = value.as_expr()
    if isinstance(value, sp.Expr):
        if value.has(sp.nan, sp.zoo) or value.is_infinite:
            raise SymsigError(f"{what} must be finite, not {shown(value)}.")
        return value.xreplace({x: _typed(x) for x in value.atoms(sp.Float)})
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return sp.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal | str) and (match := NUMBER.fullmatch(str(value))):
        top, bottom = (Fraction(Decimal(part)) for part in match.groups("1"))
        if bottom:
            return exact(top / bottom, what)
    raise SymsigError(
        f"{what} must be a number, text such as '1/3' or '0.25', or a SymPy expression, "
        f"not {shown(value)}."
    )


def _typed(x: sp.Float) -> sp.Rational:
    short = repr(float(x))
    is_double = x._prec <= 53 and sp.Float(float(x))._mpf_ == x._mpf_
    return sp.Rational(*Decimal(short if is_double else str(x)).as_integer_ratio())


def total_of(terms: Iterable[sp.Expr]) -> sp.Expr:
    """A sum in lowest terms, so that it can be compared with a rational."""
    total = sp.Add(*terms)
    return total if total.is_Rational else plainly(sp.cancel(sp.expand(total)))


def plainly(x: sp.Expr) -> sp.Expr:
    """The rational number that ``x`` equals, however it was written; or else ``x`` itself."""
    if x.is_Atom or _is_costly(x) or _looks_irrational(x):
        return x
    simpler = sp.cancel(sp.expand(x))
    if not simpler.is_Rational and (x.is_number or not simpler.is_rational_function()):
        simpler = sp.simplify(x)
    return simpler if simpler.is_Rational else x


def _is_costly(x: sp.Expr) -> bool:
    """Whether SymPy might work on ``x`` for long: it takes exp(-1000 t) to have degree 1000."""
    exponents = (power.exp for power in x.atoms(sp.Pow, sp.exp))
    constants = (c for exponent in exponents for c in exponent.atoms(sp.Rational))
    return x.has(sp.Integral, sp.Sum) or any(max(abs(c.p), c.q) > 50 for c in constants)


def _looks_irrational(x: sp.Expr) -> bool:
    """A look at one point, which spares nearly every expression a costly simplification.

    A rational whose denominator has over 20 digits is not recognised.
    """
    unknowns = sorted(x.free_symbols | x.atoms(AppliedUndef), key=sp.default_sort_key)
    point = {u: sp.Float(1 / (i + sp.pi).evalf(80), 80) for i, u in enumerate(unknowns)}
    try:
        value = x.xreplace(point).evalf(60, chop=True)
    except (TypeError, ValueError):  # It has no value there.
        return True
    if not value.is_Float:
        return bool(value.is_number and value != 0)
    if abs(value) > 1e20 or abs(value) < 1e-60:
        return bool(abs(value) > 1)
    fraction = Fraction(str(value))
    return abs(fraction - fraction.limit_denominator(10**20)) > Fraction(1, 10**50)


def refuse_rounded(*values: object) -> None:
    """Refuse floats that nobody typed: a proof about a rounded number would mislead."""
    given = (sp.Float(x) if isinstance(x, float) else x for x in values)
    for x in (x for value in given if isinstance(value, sp.Basic) for x in value.atoms(sp.Float)):
        if x._prec > 53 or not math.isfinite(value := float(x)) or float(f"{value:.12g}") == value:
            continue
        # Some rounded quotients, such as 1/51, happen to print in 15 digits.
        is_quotient = float(Fraction(value).limit_denominator(10**4)) == value
        if is_quotient or float(f"{value:.15g}") != value:
            raise SymsigError(
                f"The number {float(x)!r} looks like the rounded result of float arithmetic, "
                "such as 1/3 or 0.1 + 0.2. Write it exactly, as in sympy.Rational(1, 3)."
            )


def is_array(value: object) -> TypeGuard[Floats]:
    """Whether this is a NumPy array or the like, such as a pandas column. NumPy is not loaded."""
    has_items = hasattr(value, "__array__") and hasattr(value, "dtype")
    return has_items and not isinstance(value, numbers.Number | str)


def integer(value: object, what: str, low: int, high: int | None = None) -> int:
    """``value`` as an int from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise SymsigError(f"{what} must be an integer, not {shown(value)}.")
    if value < low or (high is not None and int(value) > high):
        span = f"at least {low}" if high is None else f"from {low} to {high}"
        raise SymsigError(f"{what} must be {span}, not {shown(value)}.")
    return int(value)


def probability(value: object, what: str) -> sp.Expr:
    """An exact value that is not known to lie outside [0, 1]."""
    x = exact(value, what)
    if any(hasattr(symbol, "pspace") for symbol in x.free_symbols):
        raise SymsigError(f"{what} must be a probability. For a law, use survival(law, t).")
    x = plainly(x)
    if not x.is_Atom and x.is_number and _is_well_inside(x):
        return x
    if x.is_negative or (1 - x).is_negative or x.is_extended_real is False:
        hint = " For a percentage, divide by 100." if x.is_Rational and 2 < x <= 100 else ""
        raise SymsigError(f"{what} must lie between 0 and 1, not {shown(value)}.{hint}")
    return x


def _is_well_inside(number: sp.Expr) -> bool:
    """One evaluation, which is far quicker than asking SymPy for signs."""
    value = number.evalf(15)
    return bool(value.is_Float and value._prec >= 50 and 0 < float(value) < 0.999)


def listed(values: Iterable[T], what: str) -> list[T]:
    """The items of a collection that is not text or a mapping."""
    if isinstance(values, sp.MatrixBase) and 1 in values.shape:
        return list(values)
    # A graph's views of its links and nodes are mappings, but also sets.
    keyed = isinstance(values, Mapping) and not isinstance(values, Set)
    if keyed or isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise SymsigError(f"{what} must be a list or another collection, not {shown(values)}.")
    return list(values)


@lru_cache(maxsize=1 << 16)
def natural_key(name: str) -> tuple[tuple[str | tuple[int, str], ...], str]:
    """Sorts x2 before x10."""
    parts = re.split(r"0*([0-9]+)", name)
    return tuple((len(x), x) if i % 2 else x for i, x in enumerate(parts)), name


def in_order(symbols: Iterable[sp.Symbol]) -> tuple[sp.Symbol, ...]:
    """Distinct symbols in natural order. Two that would print alike are refused."""
    by_name: dict[str, sp.Symbol] = {}
    for symbol in symbols:
        if not isinstance(symbol, sp.Symbol):
            raise SymsigError(f"{shown(symbol)} is not a plain Symbol. Put one in its place.")
        if by_name.setdefault(symbol.name, symbol) != symbol:
            raise SymsigError(
                f"Two different symbols are both called {symbol.name!r}, probably because they "
                "were made with different assumptions. Use one symbol throughout."
            )
    return tuple(by_name[name] for name in sorted(by_name, key=natural_key))


# The boundary with FLINT is crossed as Python ints, whatever SymPy's ground types are.


def to_fmpq(x: sp.Rational) -> fmpq:
    return fmpq(int(x.p), int(x.q))


def to_rational(x: int | Fraction | fmpz | fmpq) -> sp.Rational:
    """From a FLINT or Python integer or rational."""
    return sp.Rational(int(x.numerator), int(x.denominator))


def to_expression(polynomial: fmpq_poly | fmpz_poly | fmpq_mpoly, *values: sp.Expr) -> sp.Expr:
    """A FLINT polynomial at SymPy values, term by term."""
    if isinstance(polynomial, fmpq_mpoly):
        terms = list(polynomial.terms())
    else:
        terms = [((power,), c) for power, c in enumerate(polynomial.coeffs()) if c]
    return sp.Add(
        *(
            sp.Mul(to_rational(c), *(x ** int(e) for x, e in zip(values, powers, strict=True) if e))
            for powers, c in terms
        )
    )


class NotRational(SymsigError):
    """An expression is not a quotient of polynomials with rational coefficients."""


def to_quotient(expression: sp.Expr, symbols: Sequence[sp.Symbol]) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Numerator and denominator. The denominator is zero just where the expression is undefined."""
    context = ring(len(symbols))
    one = context.constant(1)
    known = {symbol: (x, one) for symbol, x in zip(symbols, context.gens(), strict=True)}

    def convert(part: sp.Expr) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if part.is_Rational:
            return one * to_fmpq(part), one
        if part.is_Add:
            top, bottom = 0 * one, one
            for above, below in map(value, part.args):
                common = one if below.is_one() else bottom.gcd(below)
                top = top * (below / common) + above * (bottom / common)
                bottom *= below / common
            return top, bottom
        if part.is_Mul:
            top, bottom = one, one
            for above, below in map(value, part.args):
                top, bottom = _product(top, above), _product(bottom, below)
            return top, bottom
        if part.is_Pow and part.exp.is_Integer:
            above, below = value(part.base)
            top, bottom = (_power(f, abs(int(part.exp))) for f in (above, below))
            return (top, bottom) if part.exp >= 0 else (bottom * below, top * below)
        raise NotRational(
            f"{shown(part)} is not a polynomial or a rational function with rational coefficients."
        )

    def value(part: sp.Expr) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if part not in known:
            known[part] = convert(part)
        return known[part]

    try:
        top, bottom = value(expression)
    except RecursionError:
        raise SymsigError("The expression is nested too deeply for SymPy. Expand it.") from None
    if bottom.is_zero():
        raise SymsigError(f"{shown(expression)} divides by zero.")
    return (top / bottom, one) if bottom.is_constant() else (top, bottom)


def _product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    dense = 1
    for i, j in zip(a.degrees(), b.degrees(), strict=True):
        require("degree", int(i + j), "A polynomial has degree {}")
        dense *= max(int(i + j), 0) + 1
    require("terms", min(dense, len(a) * len(b)), "A polynomial may have {} terms")
    return a * b


def _power(base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    require("degree", max(1, int(base.total_degree())) * exponent, "A polynomial has degree {}")
    if len(base) <= 1 or exponent < 2:
        return base**exponent
    half = _power(base, exponent // 2)
    return _product(_product(half, half), base ** (exponent % 2))


def to_polynomial(expression: sp.Expr, symbols: Sequence[sp.Symbol]) -> fmpq_mpoly:
    top, bottom = to_quotient(expression, symbols)
    if not bottom.is_one():
        raise NotRational(f"{shown(expression)} must be a polynomial here.")
    return top


def to_algebraic(root: Root) -> sp.Expr:
    """A root as a rational, a square root or a ``CRootOf``."""
    polynomial, low, high = root.minimal()
    if low == high:
        return to_rational(low)
    index = len(isolate(polynomial, Range(None, low))[0])
    coefficients = [int(c) for c in reversed(polynomial.coeffs())]
    small = len(coefficients) == 3 and polynomial.height_bits() < 128
    return sp.CRootOf(sp.Poly(coefficients, sp.Symbol("x")), index, radicals=small)


def to_range(interval: sp.Interval, symbol: sp.Symbol) -> Range:
    """The range that a user gave for a symbol."""
    if interval == sp.S.Reals:
        return Range(None, None)
    if not isinstance(interval, sp.Interval):
        raise SymsigError(
            f"The range of {symbol} must be a sympy.Interval with more than one point, such as "
            f"Interval(0, 1) or Interval.open(0, oo), not {shown(interval)}."
        )
    refuse_rounded(interval)
    ends = [None if x.is_infinite else exact(x, "An end") for x in (interval.start, interval.end)]
    if not all(end is None or end.is_Rational for end in ends):
        raise SymsigError(f"The ends of the range of {symbol} must be rational or infinite.")
    low, high = (None if end is None else to_fmpq(end) for end in ends)
    return Range(low, high, not interval.left_open, not interval.right_open)


def to_ranges(where: object) -> dict[sp.Symbol, Range]:
    """A ``where`` argument."""
    if where is None:
        return {}
    if not isinstance(where, Mapping) or not all(isinstance(key, sp.Symbol) for key in where):
        raise SymsigError(
            f"where must map symbols to intervals, as in {{p: Interval(0, 1)}}, not {shown(where)}."
            + " A relation goes in assuming=." * isinstance(where, sp.logic.boolalg.Boolean)
        )
    return {symbol: to_range(interval, symbol) for symbol, interval in where.items()}
