"""The time by which a lifetime has ended with a given probability."""

from __future__ import annotations

from math import lcm

import sympy as sp
from flint import arb, ctx, fmpq_poly
from sympy.core.function import AppliedUndef
from sympy.printing.printer import Printer

from symsig._exact import to_algebraic, to_fmpq
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.balls import Compiled, to_float
from symsig.lifetimes.binding import Binding
from symsig.lifetimes.breaks import corners
from symsig.lifetimes.exponentials import ExponentialSum, sum_of
from symsig.lifetimes.formulas import formula_of
from symsig.lifetimes.laws import TIME, ComponentLaw, time_symbol
from symsig.lifetimes.origins import Origin
from symsig.lifetimes.powers import power, substituted
from symsig.signs.roots import UNIT, isolate, square_free

_DEGREE = 12
"""Past this degree, SymPy is slow with the root of a polynomial."""

_FAR = 2**16
"""Times are searched from exp(-_FAR) to exp(_FAR)."""


@lasting
class Quantile(Binding, sp.Function):
    """``Quantile(Lambda(t, F), q)`` is the first time at which F reaches q; ``evalf`` finds it."""

    is_extended_nonnegative = True

    @property
    def is_number(self) -> bool:
        return not self.free_symbols and not self.has(AppliedUndef)

    def doit(self, **hints: bool) -> sp.Expr:
        return self

    def _latex(self, printer: Printer, exp: str | None = None) -> str:
        function, level = self.args
        taken = {x.name for x in self.free_symbols}
        t = sp.Symbol(next((x for x in "txyuvw" if x not in taken), "t'"))
        parts = t, function.expr.xreplace({function.variables[0]: t}), level
        tex = r"\inf\{{{} : {} \ge {}\}}".format(*map(printer._print, parts))
        return tex if exp is None else rf"\left({tex}\right)^{{{exp}}}"

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        function, level = self.args
        (t,), gap = function.variables, function.expr - level
        return (-gap.diff(x) / gap.diff(t)).subs(t, self)

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if not self.is_number:
            return None
        function, level = self.args
        if not 0 < level < 1:
            raise SymsigError(f"Ask the distribution itself for the quantile of {level}.")
        gap = Compiled(function.expr - level, *function.variables)

        def reached(u: arb) -> bool:
            with ctx.workprec(prec + 32):
                time = u.exp().mid()
            if (value := gap(4, time)).is_nan():
                raise SymsigError(f"The law could not be evaluated at time {float(time):.3g}.")
            return not value < 0

        with ctx.workprec(prec + 32):
            low = high = arb(0)
            way, step = -1 if reached(low) else 1, arb(0.25)
            while reached(low) if way < 0 else not reached(high):
                if step > _FAR:
                    return sp.S.Zero if way < 0 else sp.oo
                low, high = (low - step, low) if way < 0 else (high, high + step)
                step *= 2
            while high - low > arb((1, -prec - 4)):
                middle = ((low + high) / 2).mid()
                low, high = (low, middle) if reached(middle) else (middle, high)
            return to_float(high.exp(), prec)


def quantile(origin: Origin, level: sp.Expr) -> sp.Expr:
    """The first time at which the chance of having failed reaches ``level``."""
    terms = sum_of(origin)
    if terms is not None and (value := _of_sum(terms, level)) is not None:
        return value
    law = formula_of(origin)
    if level in (0, 1):
        return _end(law, level)
    if (value := _solved(law, level)) is not None:
        return value
    t = time_symbol([law.survival, law.first, law.end, level])
    return Quantile(sp.Lambda(t, 1 - law.at(t)), level)


def _end(law: ComponentLaw, level: sp.Expr) -> sp.Expr:
    """Where failures begin, or where they end."""
    inner = corners(law.survival, TIME)
    if not all(x.is_number for x in inner):
        raise SymsigError("The ends of this lifetime depend on its parameters. Give them values.")
    times = sorted(x for x in inner if x > 0)
    if level == 0:
        return next((x for x in reversed(times) if law.at(x) == 1), law.first)
    return next((x for x in [law.first, *times] if law.at(x) == 0), law.end)


def _of_sum(terms: ExponentialSum, level: sp.Expr) -> sp.Expr | None:
    """When the sum is a polynomial in one exponential."""
    if any(m for m, _, _ in terms.terms) or not (rates := [r for _, r, _ in terms.terms if r != 0]):
        return None
    shape, scale, age = terms.clock
    if len(terms.terms) == 1 and terms.expression(sp.S.Zero).simplify() == 1:
        if level == 1:
            return sp.oo
        reading = terms.clock.at(sp.S.Zero) - sp.log(1 - level) / rates[0]
    else:
        ratios = [rate / rates[0] for _, rate, _ in terms.terms]
        numbers = [level, *ratios, *(c for _, _, c in terms.terms)]
        if age != 0 or not all(x.is_Rational for x in numbers) or level in (0, 1):
            return None
        common = lcm(*(x.q for x in ratios))
        if max(ratios) * common > _DEGREE:
            return None
        gap = fmpq_poly([to_fmpq(level - 1)])
        for ratio, (_, _, c) in zip(ratios, terms.terms, strict=True):
            gap += fmpq_poly([to_fmpq(c)]).left_shift(int(ratio * common))
        if gap(1) <= 0 or gap(0) >= 0:  # That many fail at once, or fewer ever do.
            return sp.S.Zero if gap(1) <= 0 else sp.oo
        root = isolate(square_free(gap.numer()), UNIT)[0][-1]
        reading = -sp.log(to_algebraic(root)) * common / rates[0]
    return sp.S.Zero if level == 0 else scale * power(reading, 1 / shape) - age


def _solved(law: ComponentLaw, level: sp.Expr) -> sp.Expr | None:
    """Undo a survival function in which the time occurs once, inside sums, products and powers."""
    if law.start is None and (law.survival.has(AppliedUndef) or not _is_plain(law)):
        return None
    formula, value = law.survival, 1 - level
    while formula != TIME:
        if sum(x.has(TIME) for x in formula.args) != 1:
            return None
        if formula.is_Add or formula.is_Mul:
            constant, formula = formula.as_independent(TIME, as_Add=(is_sum := formula.is_Add))
            value = value - constant if is_sum else value / constant
        elif formula.is_Pow and not formula.exp.has(TIME) and _is_positive(law, formula.base):
            formula, value = formula.base, power(value, 1 / formula.exp)
        elif isinstance(formula, sp.exp | sp.log):
            undo = sp.log if isinstance(formula, sp.exp) else sp.exp
            formula, value = formula.args[0], undo(value)
        else:
            return None
    return value


def _is_plain(law: ComponentLaw) -> bool:
    try:
        return not law.jumps() and law.never_fails() == 0
    except SymsigError:
        return False


def _is_positive(law: ComponentLaw, base: sp.Expr) -> bool:
    """Throughout the support."""
    x = sp.Dummy(positive=True)
    time = law.first + x if law.end == sp.oo else (law.first + law.end * x) / (1 + x)
    return law.simplified(lambda y: sp.sign(sp.together(y)), substituted(base, {TIME: time})) == 1
