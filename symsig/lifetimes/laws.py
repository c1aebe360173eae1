"""The lifetime law of one component."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symsig._pickles import lasting
from symsig.errors import SymsigError, shown
from symsig.lifetimes import breaks
from symsig.lifetimes.balls import Compiled, NotReal
from symsig.lifetimes.functions import Piecewise
from symsig.lifetimes.powers import derivative, plain, power, substituted

TIME = sp.Dummy("t", dummy_index=-1, positive=True)
"""Its index is fixed, so that a law that is pickled is a law in the next process too."""


class WeibullForm(NamedTuple):
    """The survival function exp(-rate (t/scale)^shape), with a scale known to be positive."""

    rate: sp.Expr
    scale: sp.Expr
    shape: sp.Expr


@lasting
@dataclass(frozen=True)
class ComponentLaw:
    """``survival``, in ``TIME``, holds from ``start`` to ``end``; it is 1 before and 0 after.

    With a ``start``, the law is known to fall continuously to 0. A ``start`` of ``None`` marks
    an expression that is taken as it stands, and that may jump or stay above 0.
    """

    survival: sp.Expr
    start: sp.Expr | None = sp.S.Zero
    end: sp.Expr = sp.oo
    conditions: tuple[Boolean, ...] = field(default=(), compare=False)
    """What a named law asks of its symbols. ``validity`` covers expressions too."""
    known_density: sp.Expr | None = field(default=None, compare=False)
    """The density, if it has a better form than the derivative of ``survival``."""
    unlisted: bool = field(default=False, compare=False)
    """Whether it came from a density, and so may ask more of its symbols than ``conditions``."""

    @property
    def first(self) -> sp.Expr:
        """The time before which there is no failure."""
        return sp.S.Zero if self.start is None else self.start

    @property
    def parameters(self) -> set[sp.Symbol]:
        return sp.Tuple(self.survival, self.first, self.end).free_symbols - {TIME}

    @property
    def is_numeric(self) -> bool:
        """Whether it has no parameter and no undefined function."""
        return not self.parameters and not self.survival.has(AppliedUndef)

    def piecewise(self, inside: sp.Expr, before: sp.Expr, after: sp.Expr, t: sp.Expr) -> sp.Expr:
        """``inside`` at time ``t`` on the support, and the other two values off it."""
        pieces = []
        if self.start is not None or t.is_nonpositive:
            # A formula in log(t) is undefined at the start itself.
            pieces.append((before, t < self.first if self._has_start() else t <= self.first))
        if self.end != sp.oo:
            pieces.append((after, t >= self.end))
        # Look before substituting: off the support the formula may be undefined.
        for value, condition in pieces:
            if condition == sp.true:
                return sp.S(value)
        return Piecewise(*pieces, (substituted(inside, {TIME: t}), True))

    def _has_start(self) -> bool:
        try:
            value = substituted(self.survival, {TIME: self.first})
        except (ValueError, TypeError):  # Min(1, 1/t) has only a limit at 0.
            return False
        return value == 1 if self.start is not None else not value.has(sp.nan, sp.zoo)

    def at(self, t: sp.Expr) -> sp.Expr:
        """The probability of working at time ``t``."""
        value = self.piecewise(self.survival, 1, 0, t)
        if self.start is None and value.is_number and not is_probability(value):
            raise SymsigError(
                f"The law is not a survival function: at time {t} it is {shown(value)}, which is "
                "not between 0 and 1."
            )
        return value

    def density(self) -> sp.Expr:
        """On the support, in ``TIME``."""
        known = self.known_density
        return -derivative(self.survival, TIME) if known is None else known

    def hazard(self) -> sp.Expr:
        if self.survival.is_Pow and not self.survival.exp.has(TIME):
            base, exponent = self.survival.args
            return -plain(exponent) * derivative(base, TIME) / base
        return sp.powsimp(self.density() / self.survival)

    def jumps(self) -> list[breaks.Jump]:
        """The times at which failure has a positive probability, 0 included."""
        if self.start is not None:
            return []
        found = breaks.jumps(self.survival, TIME)
        if self.weibull():
            return found
        # An undefined function is 1 at first, or else the whole expression is.
        unknown = dict.fromkeys(
            (f for f in self.survival.atoms(AppliedUndef) if f.has(TIME)), sp.S.One
        )
        first = breaks.beside(self.survival.xreplace(unknown), TIME, sp.S.Zero, 1)
        if unknown and not (first.is_Rational and 0 < first < 1):
            return found
        lost = not first.has(sp.nan, sp.Limit) and not sp.expand(first - 1).is_zero
        return [breaks.Jump(sp.S.Zero, sp.S.One, first), *found] if lost else found

    def never_fails(self) -> sp.Expr:
        """The probability of working for ever."""
        if self.start is not None or self.weibull() or self._power_of_unknown() is not None:
            return sp.S.Zero
        return breaks.in_the_end(self.survival, TIME)

    def _power_of_unknown(self) -> sp.Expr | None:
        """The c in Fbar(t)^c."""
        base, exponent = self.survival.as_base_exp()
        unknown = isinstance(base, AppliedUndef) and base.args == (TIME,)
        return plain(exponent) if unknown and not exponent.has(TIME) else None

    def is_built_from_laws(self) -> bool:
        """Whether its undefined functions can be survival functions, unlike the F in 1 - F(t)."""
        calls = self.survival.atoms(AppliedUndef)
        if not calls:
            return True
        at_first = substituted(self.survival, {TIME: sp.S.Zero})
        ones = {call: sp.S.One for call in at_first.atoms(AppliedUndef) if call.args == (0,)}
        value = at_first.xreplace(ones).replace(lambda x: x.is_Pow and x.base == 0, lambda x: 0)
        return bool(sp.cancel(value - 1).is_zero)

    def validity(self) -> tuple[Boolean, ...] | None:
        """Just when the parameters give a law, beyond their assumptions; ``None`` if not known."""
        if self.unlisted and self.parameters:
            return None
        if self.start is not None or self.is_numeric:
            return self.conditions
        if (form := self.weibull()) is not None:
            positive = [form.rate, form.shape]
        elif (exponent := self._power_of_unknown()) is not None:
            positive = [exponent]
        else:
            return None
        return tuple(x > 0 for x in positive if not x.is_positive)

    def simplified(self, function: Callable[[sp.Expr], sp.Expr], x: sp.Expr) -> sp.Expr:
        """``function(x)``, with SymPy told which parameters a named law needs to be positive."""
        sizes = [c.gts for c in self.conditions if isinstance(c, sp.Gt | sp.Lt) and c.lts == 0]
        signed = {size: sp.Dummy(positive=True) for size in sizes if size.is_Symbol}
        return function(x.xreplace(signed)).xreplace({new: old for old, new in signed.items()})

    def weibull(self) -> WeibullForm | None:
        """The parameters, if it is a Weibull law; exponential and Rayleigh laws are."""
        if self.first != 0 or self.end != sp.oo:
            return None
        base, exponent = sp.powsimp(self.survival).as_base_exp()
        if base.has(TIME):
            return None
        rate, rest = sp.factor_terms(-exponent * sp.log(base)).as_independent(TIME, as_Add=False)
        scaled, shape = rest.as_base_exp()
        factor, time = scaled.as_independent(TIME, as_Add=False)
        if time != TIME or shape.has(TIME):
            return None
        if self.simplified(sp.sign, factor) == 1:
            return WeibullForm(rate, 1 / factor, plain(shape))
        return WeibullForm(rate * power(factor, shape), sp.S.One, plain(shape))


def is_probability(value: sp.Expr) -> bool:
    """False only if a number certainly lies outside [0, 1]."""
    if value.is_Rational:
        return bool(0 <= value <= 1)
    if value.has(sp.Integral):
        return True
    try:
        ball = Compiled(value)(30)
    except NotReal:
        return False
    return not (ball < 0 or ball > 1)


def time_symbol(expressions: Iterable[sp.Expr]) -> sp.Symbol:
    """A variable of integration: t, unless one of these has a parameter of that name."""
    taken = {x.name for expression in expressions for x in expression.free_symbols - {TIME}}
    name = next((x for x in "txus" if x not in taken), None)
    return sp.Dummy("t", positive=True) if name is None else sp.Symbol(name, positive=True)
