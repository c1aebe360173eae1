"""The reliability methods that systems and signatures share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias, overload

import sympy as sp

from symsig._exact import Number, is_array, probability
from symsig.errors import SymsigError, choose, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes.copulas import CopulaLike
from symsig.lifetimes.functions import UnevaluatedExpr, guarded
from symsig.lifetimes.model import K, Model
from symsig.notation.displayed import Displayed

Probabilities: TypeAlias = "Number | Floats"
"""One probability, or a NumPy array of them."""

_X = sp.Dummy("x", positive=True)
_LOST = 1e-60
"""Below about this, a difference from 1 needs more digits than ``evalf`` allows itself."""


class HasReliability(Displayed):
    """Anything with a reliability function."""

    __slots__ = ()
    _model_: Model

    def __lt__(self, other: object) -> bool:
        raise SymsigError("There are several orders of systems: use prove_order(a, b) or compare.")

    __le__ = __gt__ = __ge__ = __lt__

    @overload
    def reliability(
        self,
        p: Number | Mapping[K, Number],
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr: ...
    @overload
    def reliability(
        self,
        p: Floats | Mapping[K, Probabilities],
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> Floats: ...
    def reliability(
        self,
        p: Probabilities | Mapping[K, Probabilities],
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr | Floats:
        """The probability that the system works: h(p) = Σ N_k p^k (1 - p)^(n - k).

        Parameters
        ----------
        p
            The reliability of every component, as a number or an expression; or, for a
            ``System``, a mapping with one for each component. A float is read as the
            decimal that was typed, and the result is exact. A NumPy array, alone or in the
            mapping, holds many cases, and gives an array with a small relative error.
        form
            ``"expanded"`` in powers of p, the default, or ``"order_statistics"``: the sum
            above, which stays accurate when it is evaluated in floats.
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
        if _has_arrays(p, "reliability", form, copula):
            return _at_arrays(self._model_, p, copula, failing=False)
        if isinstance(p, Mapping):
            return guarded(self._model_.unequal(_exact_values(self._model_, p, "reliability")))
        value = probability(p, "A reliability")
        if form == "order_statistics":
            return guarded(self._model_.by_failures(value))
        return guarded(self._model_.common(value, copula))

    @overload
    def unreliability(
        self,
        q: Number | Mapping[K, Number],
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr: ...
    @overload
    def unreliability(
        self,
        q: Floats | Mapping[K, Probabilities],
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> Floats: ...
    def unreliability(
        self,
        q: Probabilities | Mapping[K, Probabilities],
        *,
        form: str | None = None,
        copula: CopulaLike | None = None,
    ) -> sp.Expr | Floats:
        """The probability that the system has failed, from the components' chances of failure.

        It equals 1 - h(1 - q), but keeps its digits however rare failure is. The arguments
        are as in ``reliability``; ``copula`` is still the survival copula.

        Examples
        --------
        >>> import symsig as ss, sympy as sp, numpy as np
        >>> ss.bridge().unreliability(sp.Symbol("q"))
        2*q**5 - 5*q**4 + 2*q**3 + 2*q**2
        >>> ss.System("a & (b | c)").unreliability({"a": 1e-9, "b": 1e-3, "c": 1e-4})
        1009999999/10000000000000000
        >>> ss.parallel(3).unreliability(np.array([1e-3, 1e-30]))
        array([1.e-09, 1.e-90])
        """
        model, noun = self._model_, "failure probability"
        if _has_arrays(q, noun, form, copula):
            return _at_arrays(model, q, copula, failing=True)
        if isinstance(q, Mapping):
            return guarded(model.failure(_exact_values(model, q, noun)))
        value = probability(q, f"A {noun}")
        if copula is not None:
            return _complement(model.common(1 - value, copula))
        dual = model.dual()
        return guarded(dual.by_failures(value) if form == "order_statistics" else dual.h(value))


def _complement(works: sp.Expr) -> sp.Expr:
    """1 - ``works``, in a form that ``float`` and ``evalf`` get right however small it is."""
    fails = 1 - works
    if not fails.is_number:
        return sp.expand(fails) if fails.is_polynomial() else fails
    is_lost = not fails.is_Rational and abs(fails.evalf(5)) < _LOST
    return UnevaluatedExpr(fails) if is_lost else guarded(fails)


def _has_arrays(given: object, noun: str, form: str | None, copula: CopulaLike | None) -> bool:
    """Whether the result is to be an array. Arguments that do not go together are refused."""
    if isinstance(given, Sequence) and not isinstance(given, str):
        raise SymsigError(
            f"Give one {noun} for each component as a mapping, such as "
            f"dict(zip(system.components, {shown(given)})), or many cases as a NumPy array."
        )
    if form is not None:
        choose(form, ("expanded", "order_statistics"), "form")
    if form == "order_statistics" and (copula is not None or isinstance(given, Mapping)):
        raise SymsigError(f"The order-statistic form needs independent components with one {noun}.")
    if not isinstance(given, Mapping):
        return is_array(given)
    refuse_copula(copula)
    return any(map(is_array, given.values()))


def _exact_values(model: Model, given: Mapping[K, Number], noun: str) -> dict[sp.Symbol, sp.Expr]:
    values = model.by_component(given, noun)
    return {c: probability(x, f"The {noun} of {c}") for c, x in values.items()}


def _at_arrays(
    model: Model,
    given: Probabilities | Mapping[K, Probabilities],
    copula: CopulaLike | None,
    failing: bool,
) -> Floats:
    from symsig.lifetimes import arrays  # Importing NumPy is slow.

    noun = "failure probability" if failing else "reliability"
    if isinstance(given, Mapping):
        system = model.chances(arrays.by_component(model.by_component(given, noun), noun, failing))
    elif copula is None:
        system = model.chances(arrays.chances(given, f"A {noun}", failing))
    else:
        function = 1 - model.common(1 - _X, copula) if failing else model.common(_X, copula)
        return arrays.mapped(function, _X, arrays.probabilities(given, f"A {noun}"))
    return system.fails if failing else system.works


def refuse_copula(copula: CopulaLike | None) -> None:
    if copula is not None:
        raise SymsigError(
            "A copula joins identically distributed components: give one value or law, "
            "not a mapping."
        )
