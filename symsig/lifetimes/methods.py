"""The lifetime methods that systems and signatures share."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symsig._exact import Number, exact
from symsig.errors import SymsigError, choose, shown
from symsig.lifetimes.copulas import CopulaLike
from symsig.lifetimes.functions import guard_bits, guarded
from symsig.lifetimes.inputs import Law, as_law
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.lifetime import Lifetime, by_order_statistics
from symsig.lifetimes.model import Model, joined_probability
from symsig.lifetimes.reliability import HasReliability, refuse_copula

_P = sp.Dummy("p", positive=True)
_MODEST = sp.Integer(10**6)
"""Coefficients up to about this size cost at most six digits in floats."""


class HasLifetime(HasReliability):
    """Anything whose components can be given laws."""

    __slots__ = ()

    def survival(
        self, law: Law, t: Number, *, form: str | None = None, copula: CopulaLike | None = None
    ) -> sp.Expr:
        """P(T > t) = h(Fbar(t)).

        Parameters
        ----------
        law
            The components' law: a continuous ``sympy.stats`` variable, a survival expression
            in ``t``, or an undefined function of ``t``; or, for a ``System``, a mapping of
            those by component.
        t
            A symbol or a time. Declare the symbol positive to avoid a ``Piecewise``.
        form
            ``"expanded"`` in powers of Fbar, or ``"order_statistics"``: the sum over j of
            (s_(j+1) + ... + s_n) C(n, j) F^j Fbar^(n-j), which stays accurate in floats.
            The default is the first, unless h has coefficients of over a million or so.
        copula
            As in ``reliability``.

        References
        ----------
        Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), Theorem 1.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t, Fbar = sp.Symbol("t", positive=True), sp.Function("Fbar")
        >>> ss.parallel(2).survival(sp.exp(-t), t)
        2*exp(-t) - exp(-2*t)
        >>> ss.parallel(2).survival(Fbar(t), t, form="order_statistics")
        2*(1 - Fbar(t))*Fbar(t) + Fbar(t)**2
        """
        t = _time(t)
        value = guarded(_in_form(self._model_, form, law, t, copula).survival(t))
        return value if copula is None else joined_probability(value)

    def density(
        self, law: Law, t: Number, *, form: str | None = None, copula: CopulaLike | None = None
    ) -> sp.Expr:
        """The density of the lifetime, h'(Fbar(t)) f(t). The arguments are as in ``survival``.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(3).density(sp.exp(-t), t)
        3*exp(-3*t)
        """
        t = _time(t)
        return guarded(_in_form(self._model_, form, law, t, copula).density(t))

    def hazard(
        self, law: Law, t: Number, *, form: str | None = None, copula: CopulaLike | None = None
    ) -> sp.Expr:
        """The failure rate, density over survival; ``nan`` once failure is certain.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(3).hazard(sp.exp(-t**2), t)
        6*t
        """
        t = _time(t)
        return guarded(_in_form(self._model_, form, law, t, copula).hazard(t))

    def mean_lifetime(
        self, law: Law, t: sp.Symbol | None = None, *, copula: CopulaLike | None = None
    ) -> sp.Expr:
        """E(T), the integral of the survival function.

        It is in closed form for exponential, Weibull, Rayleigh and uniform laws. Otherwise
        it holds an ``Integral``, which ``evalf`` evaluates. ``t`` names the time in a
        survival expression that has several symbols, none of them called t.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Exponential
        >>> ss.bridge().mean_lifetime(Exponential("X", sp.Symbol("lambda", positive=True)))
        49/(60*lambda)
        """
        lifetime = lifetime_of(self._model_, law, t, copula)
        closed = lifetime.closed_mean()
        return lifetime.mean_integral() if closed is None else closed


def lifetime_of(model: Model, law: Law, t: sp.Expr | None, copula: CopulaLike | None) -> Lifetime:
    if not isinstance(law, Mapping):
        return Lifetime(model.common(_P, copula), {_P: as_law(law, t)})
    refuse_copula(copula)
    symbols: dict[ComponentLaw, sp.Symbol] = {}
    values = {
        component: symbols.setdefault(as_law(own, t), sp.Dummy("p", positive=True))
        for component, own in model.by_component(law, "law").items()
    }
    return Lifetime(model.unequal(values), {p: own for own, p in symbols.items()})


def _in_form(
    model: Model, form: str | None, law: Law, t: sp.Expr, copula: CopulaLike | None
) -> Lifetime:
    alike = copula is None and not isinstance(law, Mapping)
    if form is None and alike:
        h = model.h(_P)
        if guard_bits(h) <= guard_bits(_MODEST):
            return Lifetime(h, {_P: as_law(law, t)})
    elif form is None or choose(form, ("expanded", "order_statistics"), "form") == "expanded":
        return lifetime_of(model, law, t, copula)
    if not alike:
        raise SymsigError("The order-statistic form needs independent components with one law.")
    return by_order_statistics(model.tail(), _P, as_law(law, t))


def _time(t: Number) -> sp.Expr:
    value = exact(t, "The time")
    if hasattr(t, "pspace"):
        raise SymsigError("The law comes first and the time second, as in survival(law, t).")
    if value.is_extended_real is False:
        raise SymsigError(f"The time must be real, not {shown(t)}.")
    return value
