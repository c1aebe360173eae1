"""A ``Piecewise`` whose limits and series are right."""

from __future__ import annotations

from typing import Any

import sympy as sp


class Piecewise(sp.Piecewise):
    """SymPy's own picks the branch that holds *at* the limit point, or raises at infinity.

    This one picks the branch that holds on the way there. It keeps the name because
    SymPy's printers dispatch on it.
    """

    def _near_zero(self, x: sp.Symbol, at: Any) -> sp.Expr:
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
        return self._near_zero(x, lambda step: -step if cdir == -1 else step)

    def _eval_is_meromorphic(self, x: sp.Symbol, a: sp.Expr) -> None:
        return None  # Otherwise limit may just substitute, at a jump.

    def _eval_as_leading_term(self, x: sp.Symbol, logx: Any = None, cdir: Any = 0) -> sp.Expr:
        return self._approached(x, cdir).as_leading_term(x, logx=logx, cdir=cdir)

    def _eval_nseries(self, x: sp.Symbol, n: int, logx: Any, cdir: Any = 0) -> sp.Expr:
        return self._approached(x, cdir)._eval_nseries(x, n, logx, cdir)

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> Any:
        if limitvar is None:
            return None
        return self.func(*args)._near_zero(limitvar, lambda step: 1 / step)
