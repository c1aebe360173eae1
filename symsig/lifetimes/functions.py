"""SymPy expressions, mended where they would give a lifetime wrong values.

Each class keeps the name of SymPy's own, because the printers dispatch on it.
"""

from __future__ import annotations

from typing import Any

import sympy as sp
from mpmath.libmp import prec_to_dps

from symsig._pickles import lasting


@lasting
class Piecewise(sp.Piecewise):
    """SymPy's own picks the branch that holds *at* the limit point, or raises at infinity.

    This one picks the branch that holds on the way there.
    """

    def near_zero(self, x: sp.Symbol, at: Any) -> sp.Expr:
        """The branch that holds at ``x = at(step)`` for every small enough positive step."""
        step = sp.Dummy("step", positive=True)

        def settled(relation: sp.Rel) -> sp.Basic:
            gap = (relation.lhs - relation.rhs).subs(x, at(step))
            return relation.func(gap.as_leading_term(step), 0)

        for value, condition in self.args:
            holds = condition.replace(lambda part: part.is_Relational, settled)
            if holds == sp.true:
                return value
            if holds != sp.false:
                raise NotImplementedError(f"Cannot tell whether {condition} holds in the limit.")
        return sp.nan

    def _approached(self, x: sp.Symbol, cdir: Any) -> sp.Expr:
        return self.near_zero(x, lambda step: -step if cdir == -1 else step)

    def _eval_is_meromorphic(self, x: sp.Symbol, a: sp.Expr) -> None:
        return None  # Otherwise limit may just substitute, at a jump.

    def _eval_as_leading_term(self, x: sp.Symbol, logx: Any = None, cdir: Any = 0) -> sp.Expr:
        return self._approached(x, cdir).as_leading_term(x, logx=logx, cdir=cdir)

    def _eval_nseries(self, x: sp.Symbol, n: int, logx: Any, cdir: Any = 0) -> sp.Expr:
        return self._approached(x, cdir)._eval_nseries(x, n, logx, cdir)

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> Any:
        if limitvar is None:
            return None
        return self.func(*args).near_zero(limitvar, lambda step: 1 / step)


@lasting
class uppergamma(sp.uppergamma):
    """SymPy's own unrolls a whole or half-whole shape into that many terms. This one only does
    so for a small whole shape."""

    @classmethod
    def eval(cls, a: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        if z == sp.oo or (a.is_Integer and 0 < a <= 8):
            return sp.uppergamma(a, z)
        return sp.gamma(a) if z == 0 else None

    def _numpycode(self, printer: Any) -> str:
        # SymPy writes a product for SciPy, and forgets the brackets under a power.
        return f"({printer._print(sp.uppergamma(*self.args, evaluate=False))})"


@lasting
class UnevaluatedExpr(sp.UnevaluatedExpr):
    """A number whose terms cancel by more than the 100 digits that ``evalf`` allows for."""

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return self.args[0].evalf(prec_to_dps(prec) + 3, maxn=prec + 20 * guard_bits(self))


def guard_bits(expression: sp.Expr) -> int:
    """The extra precision that pays for cancellation between large coefficients."""
    return 24 + max((abs(x.p).bit_length() for x in expression.atoms(sp.Rational)), default=0)


def guarded(value: sp.Expr) -> sp.Expr:
    """The same value, in a form that ``float`` and ``evalf`` get right."""
    risky = not value.is_Atom and value.is_number and guard_bits(value) > 150
    return UnevaluatedExpr(value) if risky else value
