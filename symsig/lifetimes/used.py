"""The origin of what is left of a lifetime at an age."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symsig.lifetimes.formulas import lifetime_from, require_alive
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.origins import Assembled, Fixed, Origin, Standby, Used, has_scipy, parts, walk


def used(origin: Origin, age: sp.Expr, all_working: bool) -> Origin:
    """An age that is a number, and that cannot be reached, is refused."""
    result = _every_part_used(origin, age) if all_working else Used(origin, age)
    for node in walk(result) if age.is_number else ():
        if isinstance(node, Used):
            _require_reached(node.new, node.age)
    return result


def _every_part_used(origin: Origin, age: sp.Expr) -> Origin:
    match origin:
        case Assembled(copula=None, children=tuple() as pairs):
            return replace(origin, children=tuple((key, Used(x, age)) for key, x in pairs))
        case Assembled(copula=None):
            return replace(origin, children=Used(parts(origin)[0], age))
        case Assembled():
            return Used(origin, age, True)
        case Used(new, before):
            return _every_part_used(new, before + age)
        case Standby((first, *waiting)):
            return Standby((Used(first, age), *waiting))
    return Used(origin, age)


def _require_reached(origin: Origin, age: sp.Expr) -> None:
    if not age.is_number or not any(_may_end(x) for x in walk(origin)):
        return
    if has_scipy(origin):
        from symsig.lifetimes.numerics.functions import InFloats

        require_alive(sp.S(int(InFloats(origin).can_reach(float(age)))), age)
    else:
        require_alive(lifetime_from(origin).survival(age), age)


def _may_end(origin: Origin) -> bool:
    """Whether a leaf may be certain to fail by some time."""
    if isinstance(origin, ComponentLaw):
        return origin.end != sp.oo or (origin.start is None and origin.weibull() is None)
    return origin.probability == 0 if isinstance(origin, Fixed) else not parts(origin)
