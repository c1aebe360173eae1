"""The points at which an elementary function changes sign, as exact SymPy numbers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp
from flint import arb, ctx, fmpq
from sympy.printing.printer import Printer

from symsig._exact import to_algebraic, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError, UndecidedError
from symsig.lifetimes.balls import to_float
from symsig.lifetimes.binding import Binding
from symsig.proofs.domain import Domain
from symsig.proofs.translation import Translator, to_sympy
from symsig.signs.elementary.covers import Bracket, sign_changes
from symsig.signs.elementary.enclosures import PRECISIONS, sign_at
from symsig.signs.elementary.expressions import Reader, composed
from symsig.signs.elementary.functions import Function, variables
from symsig.signs.elementary.goals import FunctionGoal
from symsig.signs.elementary.prover import exact_sign_changes
from symsig.signs.roots import Range

_SHOWN = 70
"""A longer formula is left out when a crossing is printed. It is still in ``args``."""


@lasting
class Crossing(Binding):
    """``Crossing(Lambda(x, f), low, high)`` is the one zero of f between two rationals.

    Its signs at those are opposite. ``evalf`` gives any number of digits, all of them right.
    """

    is_commutative = is_real = is_number = True

    def __new__(cls, function: sp.Lambda, low: sp.Rational, high: sp.Rational) -> Crossing:
        return super().__new__(cls, function, low, high)

    def _eval_is_extended_positive(self) -> bool:
        return bool(self.args[1] >= 0)

    def _eval_is_extended_negative(self) -> bool:
        return bool(self.args[2] <= 0)

    def doit(self, **hints: bool) -> sp.Expr:
        return self

    def _eval_evalf(self, prec: int) -> sp.Expr:
        function, *ends = self.args
        low, high = map(to_fmpq, ends)
        domain = Domain(function.variables, (Range(low, high),))
        f = Reader(variables(domain.box))(Translator(domain, ())(function.expr))
        bracket = _narrowed(f, Bracket(low, high), prec + 4)
        with ctx.workprec(prec + 32):
            return to_float(arb((bracket.low + bracket.high) / 2), prec)

    def _sympystr(self, printer: Printer) -> str:
        function, low, high = self.args
        formula = printer.doprint(function.expr)
        return f"Crossing({formula if len(formula) <= _SHOWN else '...'}, {low}, {high})"

    def _latex(self, printer: Printer) -> str:
        function, *ends = self.args
        formula = printer.doprint(function.expr) if len(str(function.expr)) <= _SHOWN else r"\dots"
        arguments = ", ".join([formula, *map(printer.doprint, ends)])
        return rf"\operatorname{{Crossing}}\left({arguments}\right)"


def _narrowed(f: Function, bracket: Bracket, bits: int) -> Bracket:
    """By bisection, until it has this many bits in common and is clear of 0."""
    (axis,), (low, high) = f.axes(), bracket

    def sign(x: fmpq) -> int:
        found = sign_at(f, [x] * (axis + 1), [bits + more for more in PRECISIONS], exactly=False)
        return found[0] if found else 0

    first = sign(low)
    while (high - low) * 2**bits > min(abs(low), abs(high)):
        # A point whose sign cannot be seen may be the zero itself, so step aside from it.
        for middle in ((low + high) / 2, (2 * low + high) / 3):
            if found := sign(middle):
                low, high = (middle, high) if found == first else (low, middle)
                break
        else:
            raise UndecidedError("A crossing point could not be located to so many digits.")
    return Bracket(low, high)


def _rounded(f: Function, bracket: Bracket) -> Bracket:
    """Inside the same bracket, with short decimal ends that show where the zero is."""
    low, high = _narrowed(f, bracket, 24)
    unit = fmpq(10) ** ((low.p.bit_length() - low.q.bit_length()) * 3 // 10 - 3)
    outer = unit * (low / unit).floor(), unit * (high / unit).ceil()
    return Bracket(max(outer[0], bracket.low), min(outer[1], bracket.high))


def _point(f: Function, function: sp.Lambda, bracket: Bracket) -> sp.Expr:
    """The zero in a bracket. Bisection would never find a digit of 0, so that is tried first."""
    if bracket.low == bracket.high:
        return to_rational(bracket.low)
    origin = [fmpq(0)] * (f.axes()[0] + 1)
    if bracket.low < 0 < bracket.high and (found := sign_at(f, origin)) and found[0] == 0:
        return sp.S.Zero
    return Crossing(function, *map(to_rational, _rounded(f, bracket)))


def crossings_of(goal: FunctionGoal, symbols: Sequence[sp.Symbol]) -> tuple[sp.Expr, ...]:
    """For a function of one variable: in closed form if a substitution gives one."""
    if not goal.f.axes():
        return ()
    (axis,) = goal.f.axes()
    if (points := _in_closed_form(goal)) is not None:
        return points
    assumed = [composed(g, goal.variables) for g, _ in goal.region.assumptions]
    if any(g.axes() not in ([], [axis]) for g in assumed):
        raise SymsigError("Crossing points are defined for claims in one variable only.")
    brackets = sign_changes(goal.f, goal.region.box[axis])
    if brackets is None:
        raise UndecidedError(
            "The crossing points could not all be isolated. A larger symsig.limits.boxes may help, "
            "unless the two sides touch at an irrational point."
        )
    x = sp.Symbol(symbols[axis].name)
    function = sp.Lambda(x, to_sympy(goal.f, [x] * (axis + 1)))
    found = [_point(goal.f, function, bracket) for bracket in brackets]
    inside = [to_sympy(g, [x] * (axis + 1)) for g in assumed]
    is_cut = any(relation == "=" for _, relation in goal.region.assumptions)
    return tuple(y for y in found if not is_cut and all(g.subs(x, y) > 0 for g in inside))


def _in_closed_form(goal: FunctionGoal) -> tuple[sp.Expr, ...] | None:
    if (found := exact_sign_changes(goal)) is None:
        return None
    value, roots = found
    (axis,) = goal.f.axes()
    x = sp.Dummy(positive=True) if goal.variables[axis].is_positive() else sp.Dummy(real=True)
    formula, side = to_sympy(value, [x] * (axis + 1)), goal.region.box[axis]
    if roots and formula.count(x) != 1:
        return None
    if not roots:
        return ()
    y = sp.Dummy(real=True)
    inverses = sp.solve(sp.Eq(formula, y), x, check=False)
    if len(inverses) != 1:
        return None
    # The new variable is monotone, and its range may be wider than the values that it takes. An
    # inverse gives a point for the others too, as (y - 2)^2 does for 2 + sqrt(x) = 1.
    first = sp.limit(formula, x, -sp.oo if side.low is None else to_rational(side.low), "+")
    last = sp.limit(formula, x, sp.oo if side.high is None else to_rational(side.high), "-")
    try:
        rises = bool(first < last)
        low, high = (first, last) if rises else (last, first)
        taken = [root for root in map(to_algebraic, roots) if low < root and root < high]
    except TypeError:  # SymPy cannot tell a root from an end.
        return None
    return tuple(inverses[0].xreplace({y: root}) for root in taken[:: 1 if rises else -1])


def at_joints(gaps: Sequence[tuple[sp.Expr, Domain]], inside: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Where a function of one variable changes sign as it passes from one formula to the next.

    Each formula comes with its domain, and ``inside`` has the crossings within those.
    """
    ends = {to_rational(end) for _, own in gaps for end in own.box[0][:2] if end is not None}
    conditions = (sp.Poly(g, *own.symbols) for _, own in gaps for g, _ in own.conditions)
    joints = ends.union(*(g.real_roots() for g in conditions))
    if not joints:
        return []
    points = sorted(joints.union(inside))

    def sign(low: sp.Expr, high: sp.Expr) -> int:
        """Between two neighbours. One point is not enough, as the function may touch 0 there."""
        start, stop = (to_fmpq(sp.Rational(x.evalf(100))) for x in (low, high))
        for x in (start + (stop - start) * fmpq(k, 101) for k in (37, 61, 83)):
            for gap, own in gaps:
                if own.region().holds([x]):
                    f = Reader(variables(own.box))(Translator(own, ())(gap))
                    if found := sign_at(f, [x], exactly=False):
                        return found[0]
        return 0

    signs = [sign(*pair) for pair in pairwise([points[0] - 1, *points, points[-1] + 1])]
    sides = zip(points, pairwise(signs), strict=True)
    return [x for x, (before, after) in sides if x in joints and before * after < 0]
