"""The checks from which outcomes are computed. Each can fail, and says what it found."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import add, mul
from typing import TypeAlias

import sympy as sp
from flint import arb

import symsig as ss
from symsig.notation.blocks import Math, Text, approximately, joined, math, text
from symsig.papers.claims import Check

Value: TypeAlias = "int | sp.Expr | Sequence[Value]"
Case: TypeAlias = "tuple[Value, Value | None, Value | None]"
"""An instance, what is derived for it and what is expected. ``None`` is undecided."""


def shown(value: Value) -> Math:
    """A number, an expression, or nested sequences of those."""
    if isinstance(value, Sequence):
        return math("(#)", joined(", ", map(shown, value)))
    return math("#", value)


def _subject(what: str | Text) -> Text:
    return text(what) if isinstance(what, str) else what


def _alike(a: Value, b: Value) -> bool:
    if isinstance(a, Sequence):
        return isinstance(b, Sequence) and len(a) == len(b) and all(map(_alike, a, b))
    if isinstance(b, Sequence):
        return False
    return bool(a == b or sp.cancel(a - b) == 0)


def same(what: str | Text, derived: Value, printed: Value) -> Check:
    """Two exact values, or two rational functions, are identical."""
    if _alike(derived, printed):
        return Check(True, text("#: $#$", _subject(what), shown(derived)))
    return Check(False, text("#: $#$, not $#$", _subject(what), shown(derived), shown(printed)))


def is_positive(value: sp.Expr) -> bool:
    """For a constant made of rationals, exp and log, by interval arithmetic."""

    def ball(x: sp.Expr) -> arb:
        if x.is_Rational:
            return arb(int(x.p)) / int(x.q)
        if x == sp.E:
            return arb.const_e()
        if x.func in (sp.exp, sp.log):
            return getattr(ball(x.args[0]), x.func.__name__)()
        operations: dict[type, Callable[[arb, arb], arb]] = {sp.Add: add, sp.Mul: mul, sp.Pow: pow}
        return reduce(operations[x.func], map(ball, x.args))

    if value.is_Rational:
        return bool(value > 0)
    enclosure = ball(value)
    if not (enclosure > 0 or enclosure < 0):
        raise ss.UndecidedError(f"The sign of {value} could not be decided.")
    return bool(enclosure > 0)


def rounds_to(what: str | Text, derived: sp.Expr, printed: str) -> Check:
    """An exact value lies within half a unit of the last digit printed."""
    half_unit = sp.Rational(1, 2 * 10 ** len(printed.partition(".")[2]))
    gap = derived - sp.Rational(printed)
    holds = not (is_positive(gap - half_unit) or is_positive(-gap - half_unit))
    about = approximately(sp.Rational(derived.evalf(20)))
    if derived.is_Rational:
        return Check(holds, text("#: $#$, about $#$", _subject(what), derived, about))
    return Check(holds, text("#: about $#$", _subject(what), about))


def fact(what: str | Text, holds: bool | None) -> Check:
    """Something that exact arithmetic has already settled, or failed to."""
    if holds is None:
        return Check(None, text("#: undecided", _subject(what)))
    return Check(bool(holds), text("#: " + ("true" if holds else "false"), _subject(what)))


def checked(verdict: ss.Verdict) -> bool | None:
    """Whether a verdict holds; ``None`` unless the independent checker accepts its certificate."""
    return verdict.holds if verdict.holds is not None and ss.check(verdict.certificate) else None


def proved(what: str | Text, verdict: ss.Verdict, expected: bool = True) -> Check:
    """A verdict is as expected, and checked."""
    if checked(verdict) is None:
        return Check(None, text("#: undecided", _subject(what)))
    if verdict.holds:
        return Check(expected, text("#: proved", _subject(what)))
    values = [math("# = #", *item) for item in (verdict.witness or {}).items()]
    where = text(" at $#$", joined(", ", values)) if values else text("")
    return Check(not expected, text("#: false#", _subject(what), where))


def disproved(what: str | Text, verdict: ss.Verdict) -> Check:
    return proved(what, verdict, expected=False)


def premise(check: Check) -> Check:
    """A condition that our own instance must meet. If it fails, the paper is not to blame."""
    return Check(check.holds or None, check.found)


def sufficient(check: Check) -> Check:
    """Something that implies the claim, but says more. If it fails, that refutes nothing."""
    return premise(check)


def every(what: str, cases: Iterable[Case]) -> Check:
    """Each (instance, derived, expected) agrees. The check reports the first that does not."""
    count = 0
    for instance, derived, expected in cases:
        if derived is None or expected is None:
            return Check(None, text(f"{what}: undecided at $#$", shown(instance)))
        if isinstance(derived, bool):
            if derived != expected:
                return Check(False, text(f"{what}: false at $#$", shown(instance)))
        elif not _alike(derived, expected):
            return same(text(f"{what}, at $#$", shown(instance)), derived, expected)
        count += 1
    # No instance at all confirms nothing.
    return Check(True if count else None, text(f"{what}: true in all # cases", count))
