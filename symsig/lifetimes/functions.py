"""SymPy expressions, mended where they would give a lifetime wrong values.

Each class keeps the name of SymPy's own, because the printers dispatch on it.
"""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from flint import ctx
from mpmath.libmp import prec_to_dps
from sympy.printing.printer import Printer

from symsig._pickles import lasting
from symsig.lifetimes.balls import FUNCTIONS, Compiled, to_float
from symsig.lifetimes.powers import power


@lasting
class Piecewise(sp.Piecewise):
    """SymPy's own picks the branch that holds *at* the limit point, or raises at infinity.

    This one picks the branch that holds on the way there.
    """

    def branch_near(self, x: sp.Symbol, at: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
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

    def _approached(self, x: sp.Symbol, cdir: int) -> sp.Expr:
        return self.branch_near(x, lambda step: -step if cdir == -1 else step)

    def _eval_is_meromorphic(self, x: sp.Symbol, a: sp.Expr) -> None:
        return None  # Otherwise limit may just substitute, at a jump.

    def _eval_as_leading_term(
        self, x: sp.Symbol, logx: sp.Expr | None = None, cdir: int = 0
    ) -> sp.Expr:
        return self._approached(x, cdir).as_leading_term(x, logx=logx, cdir=cdir)

    def _eval_nseries(self, x: sp.Symbol, n: int, logx: sp.Expr | None, cdir: int = 0) -> sp.Expr:
        return self._approached(x, cdir)._eval_nseries(x, n, logx, cdir)

    def _eval_rewrite_as_tractable(
        self, *args: sp.Basic, limitvar: sp.Symbol | None = None, **hints: object
    ) -> sp.Expr | None:
        if limitvar is None:
            return None
        return self.func(*args).branch_near(limitvar, lambda step: 1 / step)


@lasting
class uppergamma(sp.uppergamma):
    """SymPy's own unrolls a whole or half-whole shape into that many terms. This one only does
    so for a small whole shape."""

    @classmethod
    def eval(cls, a: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        if z == sp.oo or (a.is_Integer and 0 < a <= 8):
            return sp.uppergamma(a, z)
        return sp.gamma(a) if z == 0 else None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        a, z = self.args
        return -sp.exp(-z) * power(z, a - 1) if argindex == 2 else super().fdiff(argindex)

    def _numpycode(self, printer: Printer) -> str:
        # SymPy writes a product for SciPy, and forgets the brackets under a power.
        return f"({printer.doprint(sp.uppergamma(*self.args, evaluate=False))})"


@lasting
class lowergamma(sp.lowergamma):
    """SymPy's own unrolls into 1 - exp(-z) (1 + z + ...), which cancels for a small z."""

    @classmethod
    def eval(cls, a: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        return sp.gamma(a) if z == sp.oo else sp.S.Zero if z == 0 else None

    def fdiff(self, argindex: int = 2) -> sp.Expr:
        a, z = self.args
        return sp.exp(-z) * power(z, a - 1) if argindex == 2 else super().fdiff(argindex)

    def _numpycode(self, printer: Printer) -> str:
        return f"({printer.doprint(sp.lowergamma(*self.args, evaluate=False))})"


@lasting
class betainc_regularized(sp.betainc_regularized):
    """SymPy's own stays as it is at 0 and 1, and loses its divisor on the way to mpmath."""

    @classmethod
    def eval(cls, a: sp.Expr, b: sp.Expr, low: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        if low != 0:
            return None
        if z in (0, 1):
            return z
        if not (a.is_Integer and b.is_Integer and (n := a + b - 1) <= 12):
            return None
        return sp.Add(*(sp.binomial(n, j) * z**j * (1 - z) ** (n - j) for j in range(a, n + 1)))

    def __new__(cls, *args: sp.Expr, **options: bool) -> sp.Expr:
        return sp.Function.__new__(cls, *args, **options)

    def fdiff(self, argindex: int = 4) -> sp.Expr:
        a, b, _, z = self.args
        if argindex != 4:
            return super().fdiff(argindex)
        return power(z, a - 1) * power(1 - z, b - 1) * sp.gamma(a + b) / sp.gamma(a) / sp.gamma(b)

    def _mpmathcode(self, printer: Printer) -> str:
        whole = sp.betainc(*self.args) / sp.beta(*self.args[:2], evaluate=False)
        return f"({printer.doprint(whole)})"

    def _numpycode(self, printer: Printer) -> str:
        return f"({printer.doprint(sp.betainc_regularized(*self.args))})"


class _Accurate(sp.Function):
    """A function that is only a more accurate way to compute ``plainly``, and reads as that."""

    @staticmethod
    def plainly(x: sp.Expr) -> sp.Expr:
        raise NotImplementedError

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        return cls.plainly(x) if x == 0 or x.is_infinite else None

    def doit(self, **hints: bool) -> sp.Expr:
        return self.plainly(self.args[0].doit(**hints))

    def _eval_expand_func(self, **hints: bool) -> sp.Expr:
        return self.plainly(self.args[0])

    def _eval_rewrite(self, rule: object, args: tuple[sp.Expr], **hints: object) -> sp.Expr | None:
        return self.plainly(*args) if rule in ("tractable", sp.exp, sp.log) else None

    def _eval_nseries(self, x: sp.Symbol, n: int, logx: sp.Expr | None, cdir: int = 0) -> sp.Expr:
        return self.plainly(self.args[0]).nseries(x, n=n, logx=logx, cdir=cdir)

    def _eval_as_leading_term(self, x: sp.Symbol, logx: sp.Expr | None, cdir: int) -> sp.Expr:
        return self.plainly(self.args[0]).as_leading_term(x, logx=logx, cdir=cdir)

    def _latex(self, printer: Printer, exp: str | None = None) -> str:
        body = rf"\left({printer._print(self.plainly(self.args[0]))}\right)"  # noqa: SLF001
        return body if exp is None else f"{body}^{{{exp}}}"


@lasting
class expm1(_Accurate):
    """exp(x) - 1."""

    @staticmethod
    def plainly(x: sp.Expr) -> sp.Expr:
        return sp.exp(x) - 1

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.exp(self.args[0])


@lasting
class log1p(_Accurate):
    """log(1 + x)."""

    @staticmethod
    def plainly(x: sp.Expr) -> sp.Expr:
        return sp.log(1 + x)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return 1 / (1 + self.args[0])


@lasting
class UnevaluatedExpr(sp.UnevaluatedExpr):
    """A number whose terms cancel by more than the 100 digits that ``evalf`` allows for."""

    def _eval_evalf(self, prec: int) -> sp.Expr:
        if _on_balls(self) and not (value := Compiled(self)(prec)).is_zero():
            return to_float(value, prec)
        return self.args[0].evalf(prec_to_dps(prec) + 3, maxn=prec + 20 * guard_bits(self))


def _on_balls(number: sp.Expr) -> bool:
    parts = number.atoms(sp.Function, sp.Integral, sp.Sum, sp.Symbol, type(sp.I))
    return all(type(part).__name__ in FUNCTIONS for part in parts)


def guard_bits(expression: sp.Expr) -> int:
    """The extra precision that pays for cancellation between large coefficients."""
    return 24 + max((abs(x.p).bit_length() for x in expression.atoms(sp.Rational)), default=0)


def guarded(value: sp.Expr) -> sp.Expr:
    """The same value, in a form that ``float`` and ``evalf`` get right."""
    if value.is_Atom or isinstance(value, UnevaluatedExpr) or not value.is_number:
        return value
    if guard_bits(value) > 150:
        return UnevaluatedExpr(value)
    if not _on_balls(value):
        return value
    with ctx.workprec(256):
        ball = Compiled(value).ball()
    return UnevaluatedExpr(value) if ball.rel_accuracy_bits() < 64 else value
