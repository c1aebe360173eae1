"""The solutions of an order in one parameter, as a SymPy set."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp
from flint import ctx, fmpz_poly
from sympy.printing.printer import Printer

from symsig._exact import to_algebraic, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.lifetimes.balls import to_float
from symsig.signs.meetings import Meeting
from symsig.signs.roots import Root
from symsig.signs.solutions import End, Piece

_SMALL = 48
"""Up to this degree, SymPy's ``CRootOf`` is quick enough."""


@lasting
class Threshold(sp.Expr):
    """An algebraic number whose own polynomial is too large to form.

    ``Threshold(top, bottom, f, low, high)`` is top(x) / bottom(x) at the root x of f between two
    rationals; each polynomial is a tuple of coefficients, the constant first. It prints as its
    first digits, and ``evalf`` gives any number of them.
    """

    is_commutative = is_real = is_number = is_algebraic = is_irrational = True

    @classmethod
    def of(cls, meeting: Meeting) -> Threshold:
        polynomials = (meeting.top, meeting.bottom, meeting.x.polynomial)
        coefficients = (sp.Tuple(*map(int, f.coeffs())) for f in polynomials)
        return cls(*coefficients, *map(to_rational, meeting.x[1:]))

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return _evaluated(self, prec)

    def _eval_is_extended_positive(self) -> bool:
        return bool(self.evalf(5) > 0)

    def _eval_is_extended_negative(self) -> bool:
        return bool(self.evalf(5) < 0)

    def _digits(self) -> sp.Expr:
        """Its first digits; or if those make a round number, that and the small rest."""
        digits = self.evalf(12)
        if (near := sp.Rational(str(digits))).q > 10**6:
            return digits
        return sp.Add(near, (self - near).evalf(4, maxn=5000), evaluate=False)

    def _sympystr(self, printer: Printer) -> str:
        return f"Threshold({printer.doprint(self._digits())})"

    def _latex(self, printer: Printer) -> str:
        return rf"\operatorname{{Threshold}}\left({printer.doprint(self._digits())}\right)"


@lru_cache(maxsize=64)
def _evaluated(number: Threshold, bits: int) -> sp.Expr:
    top, bottom, own = (fmpz_poly(list(map(int, x))) for x in number.args[:3])
    ball = Meeting(top, bottom, Root(own, *map(to_fmpq, number.args[3:]))).ball(bits + 8)
    with ctx.workprec(bits + 32):
        return to_float(ball, bits)


def to_set(pieces: Iterable[Piece]) -> sp.Set:
    def value(end: End, infinite: sp.Expr) -> sp.Expr:
        if end is None:
            return infinite
        if isinstance(end, Root):
            return to_algebraic(end)
        is_small = end.x.polynomial.degree() <= _SMALL
        return to_algebraic(end.as_root()) if is_small else Threshold.of(end)

    return sp.Union(
        *(
            sp.Interval(value(low, -sp.oo), value(high, sp.oo), not has_low, not has_high)
            for low, high, has_low, has_high in pieces
        )
    )
