"""SymPy expressions as LaTeX, with what an editor would ask of SymPy's own printer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Context, Decimal, Inexact

import sympy as sp
from flint import fmpz
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from symsig.export.branches import branches
from symsig.export.names import upright
from symsig.lifetimes.powers import Exponent
from symsig.notation.terms import terms_of
from symsig.systems import AtLeast

_LE, _GE = r"\le", r"\ge"
_LONG = 60
"""A numerator with more characters than this does not stand over a short denominator."""
_FAMILIAR = 99
"""Up to this, a fraction's numerator and denominator are not worth replacing by a decimal."""


def digits_of(n: int) -> str:
    return str(fmpz(int(n)))  # Python refuses to print very long integers; FLINT does not.


def _typed(top: int, bottom: int) -> str | None:
    """The decimal that a positive fraction is, such as 2.35, if it could have been typed so."""
    if max(top, bottom) > 10**24:
        return None
    try:
        written = f"{Context(prec=17, traps=[Inexact]).divide(Decimal(top), Decimal(bottom)):f}"
    except Inexact:
        return None
    return written if len(written) - 1 <= len(f"{top}{bottom}") else None


def _plain_divisor(product: sp.Expr) -> sp.Expr:
    """The symbols by which it is divided."""
    factors = (x.as_base_exp() for x in sp.Mul.make_args(product))
    return sp.Mul(
        *(x**-power for x, power in factors if x.is_Symbol and power.is_Integer and power < 0)
    )


def _has_divisor(product: sp.Expr) -> bool:
    return any(x.is_Pow and x.exp.is_negative for x in sp.Mul.make_args(product))


class Printer(LatexPrinter):
    """No name is read as LaTeX, sums have one order, and an exponent stays on one level."""

    def __init__(self, spelt: Callable[[str], str], web: bool) -> None:
        super().__init__()
        self._spelt, self._web, self._is_flat = spelt, web, False
        self._exponent: sp.Expr | None = None
        """That of the power which is being printed."""

    @contextmanager
    def _flat(self) -> Iterator[None]:
        """Fractions are written with a stroke."""
        before, self._is_flat = self._is_flat, True
        try:
            yield
        finally:
            self._is_flat = before

    def _print(self, expr: object, **options: object) -> str:
        if expr is self._exponent and not self._is_flat:
            with self._flat():
                return self._print(expr, **options)
        if isinstance(expr, AtLeast):
            k, *inputs = expr.args
            terms = (self._enclosed(x, isinstance(x, sp.And | sp.Or)) for x in inputs)
            return rf"\mathbf{{1}}\{{{' + '.join(terms)} \ge {k}\}}"
        if isinstance(expr, AppliedUndef):
            power = f"^{{{options['exp']}}}" if options.get("exp") else ""
            arguments = ", ".join(map(self._print, expr.args))
            return f"{self._spelt(expr.func.__name__)}({arguments}){power}"
        if isinstance(expr, Exponent):
            value = expr.args[0]
            return _typed(value.p, value.q) or self._print(value)
        if isinstance(expr, str):
            return upright(expr, self._web)
        return str(super()._print(expr, **options))

    def doprint(self, expr: object) -> str:
        if isinstance(expr, sp.Expr) and not expr.is_Matrix and expr.has(sp.Piecewise):
            found = branches(expr)
            if found is not None:
                x, parts = found
                # Where a hazard has no value, it is simply not listed.
                rows = ((y, self._range(x, where)) for y, where in parts if y is not sp.nan)
                return self._cases(rows)
        return str(super().doprint(expr))

    def _range(self, x: sp.Symbol, where: sp.Interval | sp.FiniteSet) -> str:
        with self._flat():
            name, low, high = map(self._print, (x, where.inf, where.sup))
        if isinstance(where, sp.FiniteSet):
            return f"{name} = {low}"
        below = f"{name} {'<' if where.right_open else _LE} {high}"
        if where.inf.is_infinite:
            return below
        if where.sup.is_infinite:
            return f"{name} {'>' if where.left_open else _GE} {low}"
        return f"{low} {'<' if where.left_open else _LE} {below}"

    def _cases(self, rows: Iterable[tuple[sp.Expr, str]]) -> str:
        body = r" \\ ".join(f"{self._print(value)}, & {when}" for value, when in rows)
        return rf"\begin{{cases}} {body} \end{{cases}}"

    def _print_Piecewise(self, expr: sp.Piecewise) -> str:
        return self._cases(
            (value, r"\mathrm{otherwise}" if when == sp.true else self._print(when))
            for value, when in expr.args
        )

    def _print_factorial(self, expr: sp.factorial, exp: str | None = None) -> str:
        tex = str(super()._print_factorial(expr))
        return tex if exp is None else rf"\left({tex}\right)^{{{exp}}}"

    def _print_log(self, expr: sp.log, exp: str | None = None) -> str:
        tex = str(super()._print_log(expr))
        return tex if exp is None else rf"\left({tex}\right)^{{{exp}}}"

    def _print_Derivative(self, expr: sp.Derivative) -> str:
        f, order = expr.expr, expr.derivative_count
        if not (
            isinstance(f, AppliedUndef)
            and order in (1, 2)
            and f.args * int(order) == expr.variables
        ):
            return str(super()._print_Derivative(expr))
        primes = "'" * int(order)
        return f"{self._spelt(f.func.__name__)}{primes}({self._print(f.args[0])})"

    def _print_Tuple(self, expr: sp.Tuple) -> str:
        """A vector of one entry has no comma."""
        return self._enclosed(expr[0], True) if len(expr) == 1 else str(self._print_tuple(expr))

    def _print_Integral(self, expr: sp.Integral) -> str:
        return str(super()._print_Integral(expr)).replace(r"\int\limits", r"\int")

    def _enclosed(self, expr: sp.Basic, needed: bool) -> str:
        return rf"\left({self._print(expr)}\right)" if needed else self._print(expr)

    def _as_ordered_terms(self, expr: sp.Add, order: str | None = None) -> list[sp.Expr]:
        return terms_of(expr)

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        return self._spelt(expr.name)

    _print_RandomSymbol = _print_Str = _print_MatrixSymbol = _print_Symbol

    def _print_Rational(self, expr: sp.Rational) -> str:
        if expr.q == 1:
            return digits_of(expr.p)
        top, bottom = digits_of(abs(expr.p)), digits_of(expr.q)
        ratio = f"{top}/{bottom}" if self._is_flat else rf"\frac{{{top}}}{{{bottom}}}"
        return "- " * (expr.p < 0) + ratio

    def _print_Mul(self, expr: sp.Mul) -> str:
        number, rest = expr.as_coeff_Mul(rational=True)
        sign, top, bottom = "- " * bool(number < 0), abs(number.p), number.q
        if min(top, bottom) > 1 and max(top, bottom) > _FAMILIAR and not rest.is_number:
            # A fitted rate or scale, such as 0.0023 t or t/1234.5.
            factor, leads = self._enclosed(rest, rest.is_Add), _typed(top, bottom)
            if leads and not factor[0].isdigit():
                return rf"{sign}{leads}\,{factor}"
            if (scale := _typed(bottom, top)) and sp.denom(rest) == 1:
                return sign + (
                    f"{factor}/{scale}" if self._is_flat else rf"\frac{{{factor}}}{{{scale}}}"
                )
        if self._is_flat and (pair := sp.fraction(-expr if sign else expr, exact=True))[1] != 1:
            above, below = pair
            divisor = self._enclosed(below, below.is_Add or below.is_Mul)
            return f"{sign}{self._enclosed(above, above.is_Add)}/{divisor}"
        counts = [x for x in sp.Mul.make_args(expr) if isinstance(x, sp.binomial)]
        if counts and number == 1 and not _has_divisor(expr):  # They come first.
            others = sp.Mul(*(x for x in expr.args if x not in counts))
            last = [self._enclosed(others, others.is_Add)] * (others != 1)
            return " ".join([*map(self._print, counts), *last])
        if expr.is_Mul and (below := bottom * _plain_divisor(rest)) != 1:
            above = rest * _plain_divisor(rest)
            factor = self._enclosed(above, above.is_Add)
            if above.has(sp.exp) and top < 100 and below in range(100) and not _has_divisor(above):
                return rf"{sign}\tfrac{{{top}}}{{{below}}} {factor}"
            if len(factor) > _LONG and not _has_divisor(above):
                return rf"{sign}\frac{{{digits_of(top)}}}{{{self._print(below)}}} {factor}"
        return str(super()._print_Mul(expr))

    def _print_ExpBase(self, expr: sp.exp, exp: str | None = None) -> str:
        with self._flat():
            return str(super()._print_ExpBase(expr, exp))

    def _print_Pow(self, expr: sp.Pow) -> str:
        before, self._exponent = self._exponent, expr.exp
        try:
            return str(super()._print_Pow(expr))
        finally:
            self._exponent = before

    def _print_ComplexRootOf(self, expr: sp.CRootOf) -> str:
        polynomial = self._print(expr.poly.as_expr(sp.Symbol("x")))
        return rf"\operatorname{{root}}_{{{expr.index + 1}}}\left({polynomial}\right)"
