"""The distribution of a lifetime."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, overload

import sympy as sp

from symsig._exact import Number, exact, integer, is_array, probability
from symsig._pickles import Recipe, recipe
from symsig.errors import LimitError, SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes import moments
from symsig.lifetimes.descriptions import described
from symsig.lifetimes.formulas import Convolution, as_age, at_a_number, lifetime_from
from symsig.lifetimes.functions import Piecewise, guarded
from symsig.lifetimes.inputs import OneLaw, as_origin, as_time
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.lifetime import Lifetime
from symsig.lifetimes.model import joined_probability
from symsig.lifetimes.origins import (
    Assembled,
    Origin,
    Standby,
    Used,
    has_scipy,
    unknowns,
    walk,
)
from symsig.lifetimes.powers import substituted
from symsig.lifetimes.quantiles import quantile
from symsig.lifetimes.used import used
from symsig.notation.blocks import Block, text
from symsig.notation.displayed import Displayed

if TYPE_CHECKING:
    from numpy.random import Generator

    from symsig.lifetimes.numerics.functions import InFloats


class Distribution(Displayed):
    """The distribution of a lifetime, from the method ``distribution`` or from ``standby``.

    Each function of time gives an expression for a symbol, an exact value for a number, and a
    float array for a NumPy array. With a SciPy law, or where an expression would be too large, a
    number gives a ``Float``. ``Distribution(law)`` is that of one component, and any
    ``Distribution`` can be a component's law.

    Examples
    --------
    >>> import symsig as ss, numpy as np
    >>> from sympy.stats import Exponential
    >>> T = ss.bridge().distribution(Exponential("X", 1))
    >>> T.mean(), T.variance()
    (49/60, 5/16)
    >>> T.cdf(np.array([1e-9, 1]))
    array([2.00000000e-18, 7.07857597e-01])
    """

    _origin_: Origin

    def __init__(self, law: OneLaw) -> None:
        self._origin_ = as_origin(law, None)

    @overload
    def survival(self, t: Number) -> sp.Expr: ...
    @overload
    def survival(self, t: Floats) -> Floats: ...
    def survival(self, t: Number | Floats) -> sp.Expr | Floats:
        """P(T > t).

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.parallel(2).distribution(sp.exp(-t)).survival(t)
        2*exp(-t) - exp(-2*t)
        """
        return self._at(t, "survival", self._survival)

    @overload
    def cdf(self, t: Number) -> sp.Expr: ...
    @overload
    def cdf(self, t: Floats) -> Floats: ...
    def cdf(self, t: Number | Floats) -> sp.Expr | Floats:
        """P(T ≤ t).

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(2).distribution(sp.exp(-t)).cdf(1)
        1 - exp(-2)
        """
        return self._at(t, "cdf", self._cdf)

    @overload
    def density(self, t: Number) -> sp.Expr: ...
    @overload
    def density(self, t: Floats) -> Floats: ...
    def density(self, t: Number | Floats) -> sp.Expr | Floats:
        """The derivative of ``cdf``. A jump, as of a fixed probability at time 0, is not in it.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(2).distribution(sp.exp(-t)).density(t)
        2*exp(-2*t)
        """
        return self._at(t, "density", lambda x: self._lifetime.density(x))

    @overload
    def hazard(self, t: Number) -> sp.Expr: ...
    @overload
    def hazard(self, t: Floats) -> Floats: ...
    def hazard(self, t: Number | Floats) -> sp.Expr | Floats:
        """``density`` over ``survival``; ``nan`` once failure is certain.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(2).distribution(sp.exp(-t**2)).hazard(t)
        4*t
        """
        return self._at(t, "hazard", lambda x: self._lifetime.hazard(x))

    @overload
    def reversed_hazard(self, t: Number) -> sp.Expr: ...
    @overload
    def reversed_hazard(self, t: Floats) -> Floats: ...
    def reversed_hazard(self, t: Number | Floats) -> sp.Expr | Floats:
        """``density`` over ``cdf``; ``nan`` until failure is possible.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Uniform
        >>> ss.parallel(3).distribution(Uniform("X", 0, 1)).reversed_hazard(0.5)
        6
        """
        return self._at(t, "reversed_hazard", self._reversed_hazard)

    @overload
    def mean_residual_life(self, t: Number) -> sp.Expr: ...
    @overload
    def mean_residual_life(self, t: Floats) -> Floats: ...
    def mean_residual_life(self, t: Number | Floats) -> sp.Expr | Floats:
        """E(T - t | T > t); ``nan`` once failure is certain. It is closed where ``moment`` is.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.parallel(2).distribution(sp.exp(-t)).mean_residual_life(sp.log(2))
        7/6
        """
        return self._at(t, "mean_residual_life", self._mean_residual_life)

    def mean(self) -> sp.Expr:
        """E(T), as in ``moment``.

        Examples
        --------
        >>> import symsig as ss
        >>> from sympy.stats import Exponential
        >>> laws = {"start": 0.99, "run": Exponential("X", 1)}
        >>> ss.System("start & run").distribution(laws).mean()
        99/100
        """
        return self.moment(1)

    def variance(self) -> sp.Expr:
        """E(T²) - E(T)², or ``oo`` if the mean is.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Exponential
        >>> ss.parallel(2).distribution(Exponential("X", sp.Symbol("lambda"))).variance()
        5/(4*lambda**2)
        """
        if isinstance(self._origin_, Standby):
            return sp.Add(*(distribution_from(x).variance() for x in self._origin_.spares))
        mean = self.mean()
        if mean == sp.oo or (mean.is_number and mean.has(sp.Integral) and mean.evalf(3) == sp.oo):
            return sp.oo
        if mean.is_Float:
            return sp.Float(self._floats.variance())
        if isinstance(mean, sp.Piecewise) and mean.has(sp.oo):  # It may never fail.
            finite = self.moment(2).args[-1].expr - mean.args[-1].expr ** 2
            return Piecewise(mean.args[0], (finite, True))
        return guarded(self.moment(2) - mean**2)

    def moment(self, r: Number) -> sp.Expr:
        """E(T^r), for r ≥ 0.

        It is in closed form for exponential, Erlang and uniform components, and for Weibull
        components of one shape. Otherwise it holds an ``Integral``, which ``evalf`` evaluates.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Weibull
        >>> ss.series(4).distribution(Weibull("X", 10, 2)).moment(2)
        25
        """
        order, origin = exact(r, "The order of a moment"), self._origin_
        if order.is_negative or order.is_extended_real is False:
            raise SymsigError(f"The order of a moment must be at least 0, not {shown(r)}.")
        if order == 0:
            return sp.S.One
        if isinstance(origin, Standby) and order.is_Integer:
            spares = {x: distribution_from(x) for x in origin.spares}
            own = {x: [T.moment(j) for j in range(order + 1)] for x, T in spares.items()}
            return moments.of_sum([own[x] for x in origin.spares])
        return self._or_floats(
            lambda: moments.moment(origin, order), lambda x: self._floats.moment(x), order
        )

    @overload
    def quantile(self, q: Number) -> sp.Expr: ...
    @overload
    def quantile(self, q: Floats) -> Floats: ...
    def quantile(self, q: Number | Floats) -> sp.Expr | Floats:
        """The first t at which ``cdf(t)`` reaches q. The B10 life is ``quantile(0.1)``.

        It is exact, or a ``Quantile``, which ``evalf`` solves.

        Examples
        --------
        >>> import symsig as ss
        >>> from sympy.stats import Exponential, Gamma
        >>> ss.parallel(2).distribution(Exponential("X", 1)).quantile(0.01)
        -log(9/10)
        >>> ss.parallel(2).distribution(Gamma("X", 2.5, 100)).quantile(0.1).evalf(6)
        155.260
        """
        if is_array(q):
            return self._floats.quantile(q)
        level = probability(q, "The level of a quantile")
        return self._or_floats(
            lambda: quantile(self._origin_, level), lambda x: self._floats.quantile(x), level
        )

    def residual(self, age: Number, *, all_working: bool = False) -> Distribution:
        """What is left at that age, given that the system works, or that every component does.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Exponential
        >>> T = ss.parallel(2).distribution(Exponential("X", 1))
        >>> T.residual(sp.log(2)).mean(), T.residual(sp.log(2), all_working=True).mean()
        (7/6, 3/2)
        """
        value = exact(age, "The age")
        if value.is_negative or value.is_extended_real is False:
            raise SymsigError(f"The age must be at least 0, not {shown(age)}.")
        return distribution_from(used(self._origin_, value, all_working))

    def random_variable(self, name: str | sp.Symbol) -> sp.Expr:
        """A ``sympy.stats`` variable, for which ``P``, ``E`` and ``variance`` use these methods.

        Examples
        --------
        >>> import symsig as ss
        >>> from sympy.stats import E, Exponential, P
        >>> X = ss.parallel(2).distribution(Exponential("X", 1)).random_variable("T")
        >>> P(X > 1), E(X)
        (-exp(-2) + 2*exp(-1), 3/2)
        """
        from symsig.lifetimes.variables import variable  # Importing sympy.stats is slow.

        if not isinstance(name, str | sp.Symbol):
            raise SymsigError(f"A variable's name must be text or a Symbol, not {shown(name)}.")
        return variable(name, self)

    def sample(self, size: int | Sequence[int], seed: int | Generator | None = None) -> Floats:
        """Random lifetimes, as a NumPy array; ``inf`` for a unit that never fails.

        Examples
        --------
        >>> import symsig as ss
        >>> from sympy.stats import Exponential
        >>> lives = ss.bridge().distribution(Exponential("X", 1)).sample(10_000, seed=1)
        >>> print(f"{lives.mean():.1f}")
        0.8
        """
        sides = size if isinstance(size, tuple | list) else [size]
        return self._floats.sample(tuple(integer(x, "The size", 0) for x in sides), seed)

    @cached_property
    def _lifetime(self) -> Lifetime:
        return lifetime_from(self._origin_)

    @cached_property
    def _floats(self) -> InFloats:
        from symsig.lifetimes.numerics.functions import InFloats  # Importing NumPy is slow.

        if symbols := unknowns(self._origin_):
            names = ", ".join(sorted(map(str, symbols)))
            raise SymsigError(f"Floats need a law with no unknowns. Give a value to {names}.")
        return InFloats(self._origin_)

    def _at(
        self, t: Number | Floats, name: str, formula: Callable[[sp.Expr], sp.Expr]
    ) -> sp.Expr | Floats:
        if is_array(t):
            return getattr(self._floats, name)(t)
        time = as_time(t)
        return self._or_floats(
            lambda: guarded(formula(time)), lambda x: getattr(self._floats, name)(x), time
        )

    def _or_floats(
        self, exactly: Callable[[], sp.Expr], roughly: Callable[[float], Floats | float], x: sp.Expr
    ) -> sp.Expr:
        """The exact value, unless there is none that could be evaluated."""
        if not x.is_number or unknowns(self._origin_):
            return exactly()
        if not has_scipy(self._origin_):
            try:
                if not _is_slow(value := exactly()):
                    return value
            except LimitError:
                pass
        return sp.Float(float(roughly(float(x))))

    def _survival(self, t: sp.Expr) -> sp.Expr:
        if (chance := at_a_number(self._origin_, t, failing=False)) is not None:
            return chance
        value = self._lifetime.survival(t)
        is_joined = isinstance(self._origin_, Assembled) and self._origin_.copula is not None
        return joined_probability(value) if is_joined else value

    def _cdf(self, t: sp.Expr) -> sp.Expr:
        chance = at_a_number(self._origin_, t, failing=True)
        return 1 - self._survival(t) if chance is None else chance

    def _reversed_hazard(self, t: sp.Expr) -> sp.Expr:
        failed = self._cdf(t)
        return sp.nan if failed == 0 else self._lifetime.density(t) / failed

    def _mean_residual_life(self, t: sp.Expr) -> sp.Expr:
        if t.is_negative:
            return self.mean() - t
        if self._survival(t) == 0:
            return sp.nan
        age, back = as_age(t)
        value = substituted(moments.moment(Used(self._origin_, age), sp.S.One), back)
        laws = self._lifetime.laws.values()
        pieces = [] if t.is_nonnegative else [(self.mean() - t, t < 0)]
        if all(law.end != sp.oo for law in laws) and not t.is_number:
            pieces.append((sp.nan, sp.And(*(t >= law.end for law in laws))))
        return Piecewise(*pieces, (value, True))

    def _document_(self) -> Sequence[Block]:
        return [text("The lifetime of #.", described(self._origin_))]

    def __eq__(self, other: object) -> bool:
        return (
            self._origin_ == other._origin_ if isinstance(other, Distribution) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self._origin_)

    def __reduce__(self) -> Recipe:
        return recipe(distribution_from, self._origin_)


def distribution_from(origin: Origin) -> Distribution:
    distribution = object.__new__(Distribution)
    distribution._origin_ = origin
    return distribution


def standby(*laws: OneLaw) -> Distribution:
    """The lifetime of cold spares that are used one after another: the sum of theirs.

    A spare does not age while it waits, and the switch never fails. The survival function is in
    closed form for exponential and Erlang spares and for systems of them, and otherwise holds an
    ``Integral``. Rates that are different symbols are taken to differ.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> t = sp.Symbol("t", positive=True)
    >>> ss.standby(sp.exp(-t), sp.exp(-t)).survival(t)
    (t + 1)*exp(-t)
    """
    if not laws or isinstance(laws[0], list | tuple):
        raise SymsigError("Give the law of each spare as an argument, as in standby(X, Y).")
    origin = Standby(tuple(as_origin(law, None) for law in laws))
    for law in walk(origin):
        if isinstance(law, ComponentLaw) and any(jump.time != 0 for jump in law.jumps()):
            raise SymsigError("The survival function of a spare may not jump after time 0.")
    return distribution_from(origin)


def _is_slow(value: sp.Expr) -> bool:
    """Whether ``evalf`` would repeat the quadrature of a convolution at every step of another."""
    repeating = (*value.atoms(sp.Integral), *value.atoms(sp.Lambda))
    inner = (x.function if isinstance(x, sp.Integral) else x.expr for x in repeating)
    return any(x.has(Convolution) for x in inner) or any(
        x.function.has(sp.Integral) for x in value.atoms(Convolution)
    )
