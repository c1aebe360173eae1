"""Claims, and the checks from which their outcomes are computed.

A claim is a function that yields checks. A check that fails refutes it, and is a witness.
If none fails it is confirmed, or confirmed on instances if it names any.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, reduce
from operator import add, mul
from typing import Any, NamedTuple

import sympy as sp
from flint import arb

import symsig as ss
from symsig._pickles import lasting
from symsig.notation.blocks import Math, Text, approximately, joined, math, text

p = sp.Symbol("p")


@lasting
class Check(NamedTuple):
    """``holds`` is ``None`` if undecided; ``found`` says what was found, whichever it is."""

    holds: bool | None
    found: Text


Checks = Iterator[Check]
Derivation = Callable[[], Checks]


@dataclass
class Claim:
    """A statement in our words, and the function that tests it; its docstring says how."""

    place: str
    statement: Text
    derive: Derivation
    instances: Text | None = None
    note: Text | None = None
    in_our_copy: bool = False
    """Whether a fault could come from scanning, as it rests on a single printed symbol."""
    correction: Claim | None = None

    @property
    def method(self) -> str:
        # Python drops docstrings under -OO.
        return " ".join((self.derive.__doc__ or "see the source.").split())

    def corrected(
        self, statement: str, instances: str | None = None
    ) -> Callable[[Derivation], None]:
        """Attach the statement to offer if this one is refuted. It is tested in the same way."""

        def attach(derive: Derivation) -> None:
            self.correction = Claim(self.place, text(statement), derive, _optional(instances))

        return attach


@dataclass
class Paper:
    key: str
    citation: str
    left_out: str
    """What in the paper is not a computable claim."""
    claims: list[Claim] = field(default_factory=list)

    def claim(
        self,
        place: str,
        statement: str,
        instances: str | None = None,
        note: str | None = None,
        in_our_copy: bool = False,
    ) -> Callable[[Derivation], Claim]:
        """Add a claim. Give ``instances`` unless the checks cover all that it says."""

        def add(derive: Derivation) -> Claim:
            extras = _optional(instances), _optional(note), in_our_copy
            self.claims.append(Claim(place, text(statement), derive, *extras))
            return self.claims[-1]

        return add


def _optional(template: str | None) -> Text | None:
    return None if template is None else text(template)


def shown(value: Any) -> Math:
    """A number, an expression, or nested sequences of those."""
    if isinstance(value, tuple | list | ss.Signature):
        return math("(#)", joined(", ", map(shown, value)))
    return math("#", value)


def numbers(row: str, denominator: int = 1) -> tuple[sp.Rational, ...]:
    """A printed row such as ``"1/4 1/4 1/2 0"``."""
    return tuple(sp.Rational(x) / denominator for x in row.split())


def _subject(what: str | Text) -> Text:
    return text(what) if isinstance(what, str) else what


def _alike(a: Any, b: Any) -> bool:
    if isinstance(a, tuple | list | ss.Signature):
        return len(a) == len(b) and all(map(_alike, a, b))
    return bool(a == b or sp.cancel(a - b) == 0)


def same(what: str | Text, derived: Any, printed: Any) -> Check:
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
        operations: dict[type, Any] = {sp.Add: add, sp.Mul: mul, sp.Pow: pow}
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


def fact(what: str | Text, holds: bool) -> Check:
    """Something that exact arithmetic has already settled."""
    return Check(holds, text("#: " + ("true" if holds else "false"), _subject(what)))


def proved(what: str | Text, verdict: ss.Verdict, expected: bool = True) -> Check:
    """A verdict is as expected, and the independent checker accepts its certificate."""
    if verdict.holds is None or not ss.check(verdict.certificate):
        return Check(None, text("#: undecided", _subject(what)))
    if verdict.holds:
        return Check(expected, text("#: proved", _subject(what)))
    values = [math("# = #", *item) for item in (verdict.witness or {}).items()]
    where = text(" at $#$", joined(", ", values)) if values else text("")
    return Check(not expected, text("#: false#", _subject(what), where))


def disproved(what: str | Text, verdict: ss.Verdict) -> Check:
    return proved(what, verdict, expected=False)


def every(what: str, cases: Iterable[tuple[Any, Any, Any]]) -> Check:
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


@cache
def small_systems() -> tuple[ss.System, ...]:
    """The coherent systems of orders 1 to 4."""
    return tuple(system for n in range(1, 5) for system in ss.coherent_systems(n))


def small_signatures() -> list[ss.Signature]:
    """Their distinct signatures."""
    return list(dict.fromkeys(system.signature() for system in small_systems()))


def order_statistic(j: int, m: int) -> ss.Signature:
    """The signature of the system that fails with the j-th of its m components."""
    return ss.Signature([int(k == j) for k in range(1, m + 1)])


SMALL = "all coherent systems of orders 1 to 4"
