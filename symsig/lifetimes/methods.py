"""The reliability and lifetime methods that systems and signatures share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from symsig._document import Displayed
from symsig._exact import exact, probability
from symsig.errors import SymsigError, choose, shown
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.lifetimes.functions import guard_bits, guarded
from symsig.lifetimes.laws import Law, as_law
from symsig.lifetimes.lifetime import Lifetime, by_order_statistics

_P = sp.Dummy("p", positive=True)
_MODEST = sp.Integer(10**6)
"""Coefficients up to about this size cost at most six digits in floats."""


class HasLifetime(Displayed):
    """Anything with a reliability function."""

    __slots__ = ()

    def _h(self, p: sp.Expr) -> sp.Expr:
        """h(p), expanded."""
        raise NotImplementedError

    def _tail(self) -> tuple[sp.Expr, ...]:
        raise NotImplementedError

    def _distortion(self, copula: Copula, p: sp.Expr) -> sp.Expr:
        raise NotImplementedError

    def _by_component(self, mapping: Mapping[Any, Any], what: str) -> dict[sp.Symbol, Any]:
        """A user's mapping by component symbol, in order; irrelevant components may be absent."""
        raise SymsigError(
            f"A signature describes identical components, so it takes one {what}, not a mapping. "
            "Use the System itself, or its survival signature."
        )

    def _unequal(self, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        raise NotImplementedError

    def __lt__(self, other: object) -> bool:
        raise SymsigError("There are several orders of systems: use prove_order(a, b) or compare.")

    __le__ = __gt__ = __ge__ = __lt__

    def _common(self, p: sp.Expr, copula: Any) -> sp.Expr:
        if copula is None:
            return self._h(p)
        # The limit at 0 may be 0/0 as a formula.
        return p if p == 0 else self._distortion(as_copula(copula), p)

    def _lifetime(self, law: Any, t: sp.Expr | None, copula: Any) -> Lifetime:
        if not isinstance(law, Mapping):
            return Lifetime(self._common(_P, copula), {_P: as_law(law, t)})
        _independent(copula)
        symbols: dict[Law, sp.Symbol] = {}
        values = {
            component: symbols.setdefault(as_law(own, t), sp.Dummy("p", positive=True))
            for component, own in self._by_component(law, "law").items()
        }
        return Lifetime(self._unequal(values), {p: own for own, p in symbols.items()})

    def _in_form(self, form: str | None, law: Any, t: sp.Expr, copula: Any) -> Lifetime:
        alike = copula is None and not isinstance(law, Mapping)
        if form is None and alike:
            h = self._h(_P)
            if guard_bits(h) <= guard_bits(_MODEST):
                return Lifetime(h, {_P: as_law(law, t)})
        elif form is None or choose(form, ("expanded", "order_statistics"), "form") == "expanded":
            return self._lifetime(law, t, copula)
        if not alike:
            raise SymsigError("The order-statistic form needs independent components with one law.")
        return by_order_statistics(self._tail(), _P, as_law(law, t))

    def reliability(self, p: Any, *, copula: Copula | None = None) -> sp.Expr:
        """The probability that the system works: h(p) = Σ N_k p^k (1 - p)^(n - k).

        Parameters
        ----------
        p
            The reliability of every component, as a number or an expression; or, for a
            ``System``, a mapping with one for each component. A float is read as the
            decimal that was typed, and the result is exact.
        copula
            The survival copula of identical components. The result is then the system's
            distortion function. Without it, components are independent.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> ss.bridge().reliability(sp.Symbol("p"))
        2*p**5 - 5*p**4 + 2*p**3 + 2*p**2
        >>> ss.System("a & (b | c)").reliability({"a": 0.9, "b": "1/2", "c": 0.8})
        81/100
        """
        if isinstance(p, Mapping):
            _independent(copula)
            given = self._by_component(p, "reliability").items()
            values = {c: probability(x, f"The reliability of {c}") for c, x in given}
            return guarded(self._unequal(values))
        if isinstance(p, Sequence) and not isinstance(p, str):
            raise SymsigError(
                "Give unequal reliabilities as a mapping by component, such as "
                f"dict(zip(system.components, {shown(p)}))."
            )
        return guarded(self._common(probability(p, "A reliability"), copula))

    def survival(
        self, law: Any, t: Any, *, form: str | None = None, copula: Copula | None = None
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
        return guarded(self._in_form(form, law, t, copula).survival(t))

    def density(
        self, law: Any, t: Any, *, form: str | None = None, copula: Copula | None = None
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
        return guarded(self._in_form(form, law, t, copula).density(t))

    def hazard(
        self, law: Any, t: Any, *, form: str | None = None, copula: Copula | None = None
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
        return guarded(self._in_form(form, law, t, copula).hazard(t))

    def mean_lifetime(self, law: Any, t: Any = None, *, copula: Copula | None = None) -> sp.Expr:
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
        lifetime = self._lifetime(law, t, copula)
        closed = lifetime.closed_mean()
        return lifetime.mean_integral() if closed is None else closed


def _time(t: Any) -> sp.Expr:
    value = exact(t, "The time")
    if hasattr(t, "pspace"):
        raise SymsigError("The law comes first and the time second, as in survival(law, t).")
    if value.is_extended_real is False:
        raise SymsigError(f"The time must be real, not {shown(t)}.")
    return value


def _independent(copula: Any) -> None:
    if copula is not None:
        raise SymsigError(
            "A copula joins identically distributed components: give one value or law, "
            "not a mapping."
        )
