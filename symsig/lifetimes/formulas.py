"""The survival function and density of any origin, as expressions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import sympy as sp
from sympy.logic.boolalg import Boolean

from symsig._pickles import lasting
from symsig.errors import SymsigError, choose, shown
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.exponentials import convolved, sum_of
from symsig.lifetimes.functions import guard_bits
from symsig.lifetimes.joining import all_working, joined
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.lifetime import Lifetime, by_order_statistics
from symsig.lifetimes.model import Model
from symsig.lifetimes.origins import (
    Assembled,
    Children,
    Fixed,
    Origin,
    SciPyLaw,
    Standby,
    Used,
    parts,
)
from symsig.lifetimes.powers import substituted
from symsig.lifetimes.quadrature import MeanIntegral

_P = sp.Dummy("p", positive=True)
_MODEST = sp.Integer(10**6)
"""Coefficients up to about this size cost at most six digits in floats."""

_FEW = 8
"""With up to this many laws, a system's formula is short."""


@lasting
class Convolution(MeanIntegral):
    """The ``Integral`` over the time at which a spare takes over."""


def assembled(
    model: Model, children: Children, copula: CopulaModel | None, form: str | None = "expanded"
) -> Lifetime:
    """With no ``form``, the expanded one unless its coefficients are large."""
    alike = copula is None and not isinstance(children, tuple)
    if form is not None:
        choose(form, ("expanded", "order_statistics"), "form")
    if form == "order_statistics" and not alike:
        raise SymsigError("The order-statistic form needs independent components with one law.")
    if not isinstance(children, tuple):
        law = formula_of(children)
        if copula is not None:
            return Lifetime(model.distortion(copula, _P), {_P: law})
        if form != "order_statistics":
            h = model.h(_P)
            if form or guard_bits(h) <= guard_bits(_MODEST):
                return Lifetime(h, {_P: law})
        return by_order_statistics(model.tail(), _P, law)
    laws = {child: formula_of(child) for _, child in children}
    symbols = {law: sp.Dummy("p", positive=True) for law in laws.values()}
    values = {key: symbols[laws[child]] for key, child in children}
    h = model.unequal(values) if copula is None else joined(model, copula, values)
    return Lifetime(h, {p: law for law, p in symbols.items()}, by_terms=copula is not None)


def lifetime_from(origin: Origin, form: str | None = None) -> Lifetime:
    if isinstance(origin, Assembled):
        return assembled(origin.model, origin.children, origin.copula, form)
    return Lifetime(_P, {_P: formula_of(origin)})


def at_a_number(origin: Origin, t: sp.Expr, failing: bool) -> sp.Expr | None:
    """The chance of working or of ``failing``, for a system of too many laws for a formula."""
    if not (isinstance(origin, Assembled) and origin.copula is None and t.is_number):
        return None
    if not isinstance(origin.children, tuple) or len(parts(origin)) <= _FEW:
        return None
    working = {child: formula_of(child).at(t) for child in parts(origin)}
    if any(not x.is_number or x.has(sp.Integral) for x in working.values()):
        return None
    if failing:
        return origin.model.failure({key: 1 - working[x] for key, x in origin.children})
    return origin.model.unequal({key: working[x] for key, x in origin.children})


def formula_of(origin: Origin) -> ComponentLaw:
    """Any lifetime as the law of one component."""
    match origin:
        case ComponentLaw():
            return origin
        case Fixed(probability):
            return ComponentLaw(probability, None)
        case Assembled():
            return _as_one(lifetime_from(origin))
        case Used(Assembled() as system, age, True):
            return _used_together(system, age)
        case Used(new, age):
            return _used(formula_of(new), age)
        case Standby(spares):
            return _standby(spares)
    assert isinstance(origin, SciPyLaw)
    raise SymsigError(
        f"The SciPy law {origin.description} gives numbers and no formula. Ask its distribution "
        "at a number or an array, or use a sympy.stats variable."
    )


def _conditions(laws: Iterable[ComponentLaw]) -> tuple[Boolean, ...]:
    return tuple(dict.fromkeys(x for law in laws for x in law.conditions))


def _start(laws: Iterable[ComponentLaw]) -> sp.Expr | None:
    """What is made of laws that fall continuously to 0 does so too."""
    return None if any(law.start is None for law in laws) else sp.S.Zero


def _plus(end: sp.Expr, time: sp.Expr) -> sp.Expr:
    """SymPy leaves oo - a as it is, as a plain symbol may be infinite."""
    return sp.oo if sp.oo in (end, time) else end + time


def _as_one(lifetime: Lifetime) -> ComponentLaw:
    laws = list(lifetime.laws.values())
    if len(laws) > 1:
        survival, density = lifetime.survival(TIME), lifetime.density(TIME)
        return ComponentLaw(survival, _start(laws), sp.oo, _conditions(laws), density)
    survival, density = lifetime.on_support()
    return replace(laws[0], survival=survival, known_density=density)


def as_age(age: sp.Expr) -> tuple[sp.Expr, dict[sp.Symbol, sp.Expr]]:
    """An age that SymPy knows not to be negative, and the way back to the user's."""
    if age.is_nonnegative:
        return age, {}
    stand_in = sp.Dummy("age", nonnegative=True)
    return stand_in, {stand_in: age}


def require_alive(chance: sp.Expr, age: sp.Expr) -> None:
    if chance.is_zero:
        raise SymsigError(f"Nothing is left at the age {shown(age)}: failure is certain by then.")


def _used(law: ComponentLaw, given: sp.Expr) -> ComponentLaw:
    if (form := law.weibull()) is not None and form.shape == 1:
        return law
    age, back = as_age(given)
    require_alive(law.at(age), given)
    if (law.first - age).is_positive:
        return _delayed(law, -given)
    endless = replace(law, end=sp.oo)
    alive, later = endless.at(age), TIME + age
    survival, density = endless.at(later), endless.piecewise(law.density(), 0, 0, later)
    if form is not None:
        survival, density = (sp.powsimp(x / alive) for x in (survival, density))
    else:
        survival, density = survival / alive, density / alive
    survival, density = (substituted(x, back) for x in (survival, density))
    return ComponentLaw(survival, _start([law]), _plus(law.end, -given), law.conditions, density)


def _delayed(law: ComponentLaw, delay: sp.Expr) -> ComponentLaw:
    survival, density = (
        substituted(x, {TIME: TIME - delay}) for x in (law.survival, law.density())
    )
    return ComponentLaw(survival, law.first + delay, _plus(law.end, delay), law.conditions, density)


def _used_together(system: Assembled, given: sp.Expr) -> ComponentLaw:
    """Given that every component works, under a copula."""
    assert system.copula is not None
    (age, back), children = as_age(given), system.children
    pairs = children if isinstance(children, tuple) else [(None, children)]
    laws = {key: formula_of(child) for key, child in pairs}
    symbols = {law: sp.Dummy("p", positive=True) for law in laws.values()}
    now = {key: symbols[law] for key, law in laws.items()}
    before = {key: replace(law, end=sp.oo).at(age) for key, law in laws.items()}
    for law in symbols:
        require_alive(law.at(age), given)
    values, earlier = (x if isinstance(children, tuple) else x[None] for x in (now, before))
    alive = all_working(system.model, system.copula, earlier)
    require_alive(alive, given)
    h = joined(system.model, system.copula, values, earlier)
    lifetime = Lifetime(h, {p: law for law, p in symbols.items()}, by_terms=True)
    survival, density = (
        substituted(function(TIME + age) / alive, back)
        for function in (lifetime.survival, lifetime.density)
    )
    return ComponentLaw(survival, _start(symbols), sp.oo, _conditions(symbols), density)


def _standby(spares: Iterable[Origin]) -> ComponentLaw:
    """Exponential and Erlang spares are summed in closed form, and the rest by integrals."""
    closed, closed_laws, others = None, [], []
    for spare in spares:
        own, law = sum_of(spare), formula_of(spare)
        if own is None or not own.is_exponential:
            others.append(law)
        else:
            closed = own if closed is None else convolved(closed, own)
            closed_laws.append(law)
    if closed is not None:
        start, conditions = _start(closed_laws), _conditions(closed_laws)
        density = closed.density().expression()
        others.append(ComponentLaw(closed.expression(), start, sp.oo, conditions, density))
    return reduce(_convolved, others)


def _convolved(first: ComponentLaw, second: ComponentLaw) -> ComponentLaw:
    """P(X + Y > t) = P(X > t) + the integral of P(Y > t - x) over the law of X up to t."""
    x = sp.Dummy("x", positive=True)
    rest = sp.Dummy("rest", positive=True)

    def later(function: sp.Expr) -> sp.Expr:
        return substituted(function, {rest: TIME - x})

    def density(law: ComponentLaw, t: sp.Expr) -> sp.Expr:
        return law.piecewise(law.density(), 0, 0, t)

    # A spare may have failed at time 0; ``standby`` refuses any other jump.
    dead, dead_too = (
        sum(jump.before - jump.after for jump in law.jumps()) for law in (first, second)
    )
    survival = Convolution(density(first, x) * later(second.at(rest)), (x, 0, TIME))
    slope = Convolution(density(first, x) * later(density(second, rest)), (x, 0, TIME))
    return ComponentLaw(
        first.at(TIME) + dead * second.at(TIME) + survival,
        _start([first, second]),
        _plus(first.end, second.end),
        _conditions([first, second]),
        slope + dead * density(second, TIME) + dead_too * density(first, TIME),
    )
