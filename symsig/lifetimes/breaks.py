"""Where a survival function bends or jumps, and what is left of it in the end."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symsig.errors import SymsigError, shown
from symsig.lifetimes.functions import Piecewise
from symsig.lifetimes.powers import Exponent, substituted


class Jump(NamedTuple):
    """A survival function drops from ``before`` to ``after`` at ``time``."""

    time: sp.Expr
    before: sp.Expr
    after: sp.Expr


def corners(expression: sp.Expr, t: sp.Symbol) -> list[sp.Expr]:
    """The times at which an expression changes branch, as far as they can be solved for."""
    return list(dict.fromkeys(x for gap in _gaps(expression, t) for x in _zeros(gap, t) or ()))


def _gaps(expression: sp.Expr, t: sp.Symbol) -> list[sp.Expr]:
    """Functions that are 0 at the corners."""
    gaps = [x.lhs - x.rhs for x in expression.atoms(Relational)]
    gaps += [x.args[0] for x in expression.atoms(sp.Abs, sp.Heaviside, sp.sign)]
    for x in expression.atoms(sp.Min, sp.Max):
        gaps += [a - b for i, a in enumerate(x.args) for b in x.args[:i]]
    bound = {x for integral in expression.atoms(sp.Integral) for x in integral.variables} - {t}
    return sorted((x for x in gaps if x.has(t) and not x.has(*bound)), key=sp.default_sort_key)


def _zeros(gap: sp.Expr, t: sp.Symbol) -> list[sp.Expr] | None:
    if not (slope := gap.diff(t)).has(t):
        return [-gap.subs(t, 0) / slope] if slope != 0 else []
    if gap.has(Exponent):
        return None
    zeros = sp.solveset(gap, t, sp.S.Reals)
    return list(zeros) if zeros.is_FiniteSet else None


def beside(survival: sp.Expr, t: sp.Symbol, time: sp.Expr, way: int) -> sp.Expr:
    """The limit at ``time``: from the left if ``way`` is -1, and from the right if it is 1."""
    formula = survival.replace(
        lambda part: isinstance(part, sp.Heaviside | sp.sign), lambda x: x.rewrite(sp.Piecewise)
    )
    try:
        formula = formula.replace(
            lambda part: isinstance(part, sp.Piecewise),
            lambda part: Piecewise(*part.args).branch_near(t, lambda step: time + way * step),
        )
    except (NotImplementedError, AttributeError):
        raise _may_jump(survival) from None
    try:
        value = substituted(formula, {t: time})
    except (ValueError, TypeError):  # Min(1, 1/t) has only a limit at 0.
        value = sp.nan
    if value.has(sp.nan, sp.zoo, sp.AccumBounds):
        return _limit(formula, t, time, "+" if way > 0 else "-")
    return value


def jumps(survival: sp.Expr, t: sp.Symbol) -> list[Jump]:
    """The jumps after time 0. One whose size has parameters is listed, though it may be 0."""
    if any(x.has(t) for x in survival.atoms(sp.floor, sp.ceiling, sp.frac, sp.Mod)):
        raise _may_jump(survival)
    switches = sp.Tuple(*survival.atoms(Relational, sp.Heaviside, sp.sign))
    zeros = [_zeros(gap, t) for gap in _gaps(switches, t)]
    if None in zeros:
        raise _may_jump(survival)
    found = []
    for time in dict.fromkeys(x for some in zeros for x in some or () if not x.is_nonpositive):
        before, after = (beside(survival, t, time, way) for way in (-1, 1))
        if not (gap := sp.expand(before - after)).is_zero and not (gap.is_number and gap.equals(0)):
            found.append(Jump(time, before, after))
    return found


def _may_jump(survival: sp.Expr) -> SymsigError:
    return SymsigError(
        f"The survival function {shown(survival)} may jump, and it is not clear where. Write it "
        "as a Piecewise whose times are numbers."
    )


def in_the_end(survival: sp.Expr, t: sp.Symbol) -> sp.Expr:
    """The probability of never failing.

    An undefined function stands for a law that fails in the end. Where it cannot be a survival
    function, as in 1 - F(t) or exp(-H(t)), the whole expression does.
    """
    unknown = [f for f in survival.atoms(AppliedUndef) if f.has(t)]
    formula = survival.xreplace(dict.fromkeys(unknown, 1 / (1 + t)))
    if unknown and substituted(formula, {t: 0}) != 1:
        return sp.S.Zero
    unsigned = [x for x in formula.free_symbols - {t} if not (x.is_nonnegative or x.is_nonpositive)]
    found = set()
    # Try every sign that a parameter may have, and pass over those that give no law.
    for signs in product((1, -1), repeat=len(unsigned)) if len(unsigned) <= 4 else ():
        sizes = [sp.Dummy(positive=True) for _ in unsigned]
        signed = {x: sign * size for x, sign, size in zip(unsigned, signs, sizes, strict=True)}
        value = _limit(formula.xreplace(signed), t, sp.oo, "-")
        if value.has(sp.oo, -sp.oo, sp.zoo) or value.is_negative or (value - 1).is_nonnegative:
            continue
        back = {size: sign * x for x, sign, size in zip(unsigned, signs, sizes, strict=True)}
        found.add(value.xreplace(back))
    if formula == 1:
        return sp.S.One
    if len(found) != 1 or (value := found.pop()).has(sp.Limit, sp.nan, sp.AccumBounds):
        raise SymsigError(
            f"It is not clear whether the survival function {shown(survival)} falls to 0. "
            "Declare the sign of each parameter, as in Symbol('a', positive=True), or give it a "
            "value."
        )
    return value


def _limit(formula: sp.Expr, t: sp.Symbol, time: sp.Expr, side: str) -> sp.Expr:
    branches = formula.rewrite([sp.Min, sp.Max, sp.Heaviside], sp.Piecewise)
    try:
        return sp.limit(branches.replace(sp.Piecewise, Piecewise), t, time, side)
    except (NotImplementedError, ValueError, TypeError, RecursionError, sp.PoleError):
        return sp.nan
