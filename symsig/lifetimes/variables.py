"""A ``Distribution`` as a variable of ``sympy.stats``. Importing this imports that."""

from __future__ import annotations

import hashlib
import pickle
from typing import TYPE_CHECKING

import sympy as sp
from sympy.stats.crv import (
    SingleContinuousDistribution,
    SingleContinuousPSpace,
)
from sympy.stats.rv import RandomSymbol, random_symbols

from symsig._pickles import Recipe, lasting, recipe
from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes.breaks import beside
from symsig.lifetimes.formulas import formula_of
from symsig.lifetimes.functions import UnevaluatedExpr, guarded
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.origins import Origin, has_scipy
from symsig.lifetimes.quadrature import MeanIntegral

if TYPE_CHECKING:
    from numpy.random import Generator

    from symsig.lifetimes.distribution import Distribution

_EVERY_TIME = sp.Interval(0, sp.oo)


class Held(sp.Atom):
    """A ``Distribution`` as a leaf of a SymPy expression."""

    __slots__ = ("_digest", "distribution")

    def __new__(cls, distribution: Distribution, digest: str | None = None) -> Held:
        self = super().__new__(cls)
        self.distribution = distribution
        # SymPy sorts by content, and distributions have no order.
        self._digest = digest or hashlib.sha256(pickle.dumps(distribution)).hexdigest()
        return self

    def _hashable_content(self) -> tuple[str]:
        return (self._digest,)

    def __reduce_ex__(self, protocol: object) -> Recipe:
        return recipe(Held, self.distribution, self._digest)

    def _sympystr(self, printer: object) -> str:
        return "Distribution"


@lasting
class SettledIntegral(MeanIntegral):
    """``sympy.stats`` calls ``doit`` on each result, and might never find a closed form."""

    def doit(self, **hints: bool) -> sp.Expr:
        return self


@lasting
class SettledNumber(UnevaluatedExpr):
    """Keeps its guard against cancellation through that ``doit``."""

    def doit(self, **hints: bool) -> sp.Expr:
        return self


@lasting
class LifetimeDistribution(SingleContinuousDistribution):
    """Of a lifetime that is known to lie in ``set``."""

    @property
    def whole(self) -> Distribution:
        return self.args[0].distribution

    @property
    def set(self) -> sp.Set:
        return self.args[1]

    def _beyond(self, time: sp.Expr, inclusive: bool) -> sp.Expr:
        """P(T > time), or P(T ≥ time)."""
        if time == sp.oo or (inclusive and time == 0):
            return sp.S.Zero if time == sp.oo else sp.S.One
        origin = self.whole._origin_
        if inclusive and not has_scipy(origin) and (law := formula_of(origin)).start is None:
            return beside(law.survival, TIME, time, -1)
        return self.whole.survival(time)

    def mass(self, times: sp.Set) -> sp.Expr:
        """Before any condition."""
        return sp.Add(
            *(
                self._beyond(x.inf, x.contains(x.inf) != sp.false)
                - self._beyond(x.sup, x.contains(x.sup) == sp.false)
                for x in _pieces(times)
            )
        )

    def within(self, times: sp.Set) -> sp.Set:
        return times if self.set == _EVERY_TIME else times & self.set

    def probability_of(self, times: sp.Set) -> sp.Expr:
        return _settled(self.mass(self.within(times)) / self.mass(self.set))

    def pdf(self, x: sp.Expr) -> sp.Expr:
        density = self.whole.density(x) / self.mass(self.set)
        if self.set == _EVERY_TIME:
            return _settled(density)
        return sp.Piecewise((_settled(density), self.set.contains(x)), (0, True))

    def _cdf(self, x: sp.Expr) -> sp.Expr:
        if self.set == _EVERY_TIME:
            return _settled(self.whole.cdf(x))
        before = (self.whole.survival(sp.Min(sp.Max(x, y.inf), y.sup)) for y in _pieces(self.set))
        starts = (self._beyond(y.inf, y.contains(y.inf) != sp.false) for y in _pieces(self.set))
        return _settled((sp.Add(*starts) - sp.Add(*before)) / self.mass(self.set))

    def _quantile(self, q: sp.Expr) -> sp.Expr | None:
        return self.whole.quantile(q) if self.set == _EVERY_TIME else None

    def expectation(self, expr: sp.Expr, var: sp.Symbol, **hints: bool) -> sp.Expr:
        area = sp.Add(*(self._over(expr, var, x) for x in _pieces(self.set)))
        return _settled(area / self.mass(self.set))

    def _over(self, f: sp.Expr, x: sp.Symbol, times: sp.Set) -> sp.Expr:
        """E(f(T); T in ``times``), for one interval."""
        if f.is_polynomial(x):
            if times == _EVERY_TIME:
                return _mean_of(f, x, self.whole)
            low, high = sp.FiniteSet(times.inf), sp.FiniteSet(times.sup)
            total = self._after(f, x, times.inf) + f.subs(x, times.inf) * self.mass(low & times)
            if times.sup == sp.oo:
                return total
            left_out = f.subs(x, times.sup) * self.mass(high - times)
            return total - self._after(f, x, times.sup) - left_out
        base, order = f.as_base_exp()
        if times == _EVERY_TIME and base == x and order.is_positive and not order.has(x):
            return self.whole.moment(order)
        law, t = formula_of(self.whole._origin_), sp.Dummy("t", positive=True)
        if law.never_fails() != 0:
            raise SymsigError("This unit may never fail, so only its moments can be found.")
        jumps = (y for y in law.jumps() if times.contains(y.time) == sp.true)
        # SymPy asks about several variables through deltas, which no quadrature would see.
        integral = sp.Integral if f.has(sp.DiracDelta) else SettledIntegral
        area = integral(f.subs(x, t) * self.whole.density(t), (t, times.inf, times.sup))
        return area + sp.Add(*(f.subs(x, y.time) * (y.before - y.after) for y in jumps))

    def _after(self, f: sp.Expr, x: sp.Symbol, time: sp.Expr) -> sp.Expr:
        """E(f(T); T > time)."""
        if time == sp.oo or (alive := self.whole.survival(time)) == 0:
            return sp.S.Zero
        return alive * _mean_of(f.subs(x, x + time), x, self.whole.residual(time))

    def sample(
        self, size: tuple[int, ...] = (), library: str = "", seed: int | Generator | None = None
    ) -> Floats:
        if self.set != _EVERY_TIME:
            raise SymsigError("Pass the condition to sample itself, or use Distribution.residual.")
        return self.whole.sample(size, seed)


def _mean_of(polynomial: sp.Expr, x: sp.Symbol, distribution: Distribution) -> sp.Expr:
    terms: list[sp.Expr] = []
    while polynomial != 0:  # By Taylor's formula, as expanding would take a long mean apart.
        order = len(terms)
        coefficient = polynomial.xreplace({x: sp.S.Zero})
        terms.append(coefficient * distribution.moment(order) if coefficient != 0 else sp.S.Zero)
        polynomial = polynomial.diff(x) / (order + 1)
    return sp.Add(*terms)


def _pieces(times: sp.Set) -> tuple[sp.Set, ...]:
    parts = times.args if isinstance(times, sp.Union) else (times,)
    pieces = [y for x in parts for y in (map(sp.FiniteSet, x) if x.is_FiniteSet else [x])]
    if not all(x.is_Interval or x.is_FiniteSet or x.is_empty for x in pieces):
        raise SymsigError(f"The event {shown(times)} is not seen to be made of intervals.")
    return tuple(x for x in pieces if x != sp.S.EmptySet)


def _settled(value: sp.Expr) -> sp.Expr:
    value = guarded(value).replace(
        lambda x: type(x) is UnevaluatedExpr, lambda x: SettledNumber(*x.args)
    )
    return value.replace(lambda x: isinstance(x, MeanIntegral), lambda x: SettledIntegral(*x.args))


@lasting
class LifetimeSpace(SingleContinuousPSpace):
    """SymPy's own would integrate the density."""

    @property
    def _origin_(self) -> Origin | None:
        law = self.distribution
        if law.set == _EVERY_TIME:
            return law.whole._origin_
        if not law.set.is_Interval:
            return None
        whole, mass = formula_of(law.whole._origin_), law.mass(law.set)
        start, end = sp.Max(law.set.inf, whole.first), sp.Min(law.set.sup, whole.end)
        survival = (whole.survival - (0 if end == sp.oo else whole.at(end))) / mass
        density = whole.density() / mass
        given = ComponentLaw(survival, start, end, whole.conditions, density, whole.unlisted)
        if whole.start is not None or (not whole.jumps() and whole.never_fails() == 0):
            return given
        return ComponentLaw(given.at(TIME), None)

    def _times(self, condition: sp.Basic) -> sp.Set:
        if isinstance(condition, sp.And | sp.Or):
            join = sp.Intersection if isinstance(condition, sp.And) else sp.Union
            return join(*map(self._times, condition.args))
        if isinstance(condition, sp.Not | sp.Ne):
            return _EVERY_TIME - self._times(~condition)
        (variable,) = random_symbols(condition)
        if condition.rhs == variable:
            condition = condition.reversed
        if condition.lhs != variable or condition.rhs.has(variable):
            x = sp.Dummy("x", real=True)
            return sp.solveset(condition.xreplace({variable: x}), x, _EVERY_TIME)
        if (time := condition.rhs).is_negative:
            return _EVERY_TIME if condition.rel_op[0] == ">" else sp.S.EmptySet
        if condition.rel_op == "==":
            return sp.FiniteSet(time)
        if condition.rel_op[0] == ">":
            return sp.Interval(time, sp.oo, left_open=condition.rel_op == ">")
        return sp.Interval(0, time, right_open=condition.rel_op == "<")

    def probability(self, condition: sp.Basic, **hints: bool) -> sp.Expr:
        law = self.distribution
        if isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge) and law.set == _EVERY_TIME:
            relation = condition if condition.lhs == self.value else condition.reversed
            # A symbol of unknown sign is no end of an interval, but it is a time.
            time = relation.rhs
            if relation.lhs == self.value and not (
                random_symbols(time) or time.is_number or time.is_positive
            ):
                alive = _settled(law.whole.survival(time))
                return alive if relation.rel_op[0] == ">" else 1 - alive
        return law.probability_of(self._times(condition))

    def conditional_space(self, condition: sp.Basic, **hints: bool) -> LifetimeSpace:
        law = self.distribution
        law = LifetimeDistribution(law.args[0], law.within(self._times(condition)))
        if law.mass(law.set) == 0:
            raise SymsigError(f"The condition {shown(condition)} has probability 0.")
        return LifetimeSpace(self.symbol, law)


def variable(name: str | sp.Symbol, distribution: Distribution) -> RandomSymbol:
    return LifetimeSpace(name, LifetimeDistribution(Held(distribution), _EVERY_TIME)).value
