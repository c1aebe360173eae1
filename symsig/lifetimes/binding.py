"""Expressions that bind a variable, which SymPy's ``Lambda`` does not shield from substitution."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sympy as sp


class Binding(sp.Expr):
    """Its first argument is a ``Lambda`` whose variable may equal one of the user's symbols."""

    def _shielded(self, parts: Iterable[sp.Basic]) -> Binding | None:
        """The same with a fresh variable, if any of these parts has the present one."""
        function, *rest = self.args
        (bound,) = function.variables
        if not any(bound in getattr(part, "free_symbols", ()) for part in parts):
            return None
        fresh = sp.Dummy(bound.name, **bound.assumptions0)
        return self.func(sp.Lambda(fresh, function.expr.xreplace({bound: fresh})), *rest)

    def _eval_subs(self, old: sp.Basic, new: sp.Basic) -> sp.Basic | None:
        if (twin := self._shielded([old, new])) is None:
            return None
        return self if (changed := twin.subs(old, new)) == twin else changed

    def _xreplace(self, rule: Mapping[sp.Basic, sp.Basic]) -> tuple[sp.Basic, bool]:
        parts = [*rule, *rule.values()] if isinstance(rule, Mapping) and self not in rule else []
        if (twin := self._shielded(parts)) is None:
            return super()._xreplace(rule)
        return (self, False) if (changed := twin.xreplace(rule)) == twin else (changed, True)
