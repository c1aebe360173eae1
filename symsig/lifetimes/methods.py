"""The lifetime methods that systems and signatures share."""

from __future__ import annotations

import sympy as sp

from symsig._exact import Number, is_array
from symsig.kernel.chances import Floats
from symsig.lifetimes.copulas import CopulaLike, CopulaModel, as_copula
from symsig.lifetimes.distribution import Distribution, distribution_from
from symsig.lifetimes.formulas import assembled
from symsig.lifetimes.functions import guarded
from symsig.lifetimes.inputs import Law, as_children, as_time
from symsig.lifetimes.joining import require_joinable
from symsig.lifetimes.lifetime import Lifetime
from symsig.lifetimes.model import Model, joined_probability
from symsig.lifetimes.origins import Assembled
from symsig.lifetimes.reliability import HasReliability


class HasLifetime(HasReliability):
    """Anything whose components can be given laws."""

    __slots__ = ()

    def distribution(self, law: Law, *, copula: CopulaLike | None = None) -> Distribution:
        """The ``Distribution`` of the lifetime. The arguments are as in ``survival``.

        Examples
        --------
        >>> import symsig as ss
        >>> from sympy.stats import Exponential
        >>> laws = {"a": Exponential("A", 1), "b": Exponential("B", 2)}
        >>> ss.System("a | b").distribution(laws, copula=ss.Copula.fgm("1/2")).mean()
        137/120
        """
        return self._distribution(law, None, copula)

    def survival(
        self,
        law: Law,
        t: Number | Floats,
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr:
        """P(T > t) = h(Fbar(t)).

        Parameters
        ----------
        law
            The components' law: a continuous ``sympy.stats`` variable, a survival expression
            in ``t``, an undefined function of ``t``, a ``Distribution`` or a frozen SciPy law.
            Or a mapping, by component or type, of those and of fixed probabilities.
        t
            A symbol, a time, or a NumPy array of times, which gives an array. Declare the
            symbol positive to avoid a ``Piecewise``.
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
        return self._at("survival", law, t, form, copula)

    def density(
        self,
        law: Law,
        t: Number | Floats,
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr:
        """The density of the lifetime, h'(Fbar(t)) f(t). The arguments are as in ``survival``.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(3).density(sp.exp(-t), t)
        3*exp(-3*t)
        """
        return self._at("density", law, t, form, copula)

    def hazard(
        self,
        law: Law,
        t: Number | Floats,
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr:
        """The failure rate, density over survival; ``nan`` once failure is certain.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.series(3).hazard(sp.exp(-t**2), t)
        6*t
        """
        return self._at("hazard", law, t, form, copula)

    def mean_lifetime(
        self, law: Law, t: sp.Symbol | None = None, *, copula: CopulaLike | None = None
    ) -> sp.Expr:
        """E(T), the integral of the survival function.

        It is in closed form for exponential, Erlang, Weibull and uniform laws. Otherwise
        it holds an ``Integral``, which ``evalf`` evaluates. ``t`` names the time in a
        survival expression that has several symbols, none of them called t.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Exponential
        >>> ss.bridge().mean_lifetime(Exponential("X", sp.Symbol("lambda", positive=True)))
        49/(60*lambda)
        """
        return self._distribution(law, t, copula).mean()

    def _distribution(self, law: Law, t: sp.Expr | None, copula: CopulaLike | None) -> Distribution:
        model, joining = self._model_, _inside(copula)
        children = as_children(model, law, t)
        if joining is not None:
            require_joinable(model, joining)
        return distribution_from(Assembled(self, children, joining))

    def _at(
        self, name: str, law: Law, t: Number | Floats, form: str | None, copula: CopulaLike | None
    ) -> sp.Expr:
        time = None if is_array(t) else as_time(t)
        if form is None or time is None:
            return getattr(self._distribution(law, time, copula), name)(t if time is None else time)
        children = as_children(self._model_, law, time)
        value = guarded(
            getattr(assembled(self._model_, children, _inside(copula), form), name)(time)
        )
        return joined_probability(value) if copula is not None and name == "survival" else value


def lifetime_of(model: Model, law: Law, t: sp.Expr | None, copula: CopulaLike | None) -> Lifetime:
    return assembled(model, as_children(model, law, t), _inside(copula))


def _inside(copula: CopulaLike | None) -> CopulaModel | None:
    return None if copula is None else as_copula(copula)._model_
