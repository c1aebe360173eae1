"""The reliability methods that systems and signatures share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias, overload

import sympy as sp

from symsig._exact import Number, is_array, probability
from symsig.errors import SymsigError, choose, shown
from symsig.kernel.chances import Floats
from symsig.lifetimes.copulas import CopulaLike, as_copula
from symsig.lifetimes.functions import UnevaluatedExpr, guarded
from symsig.lifetimes.joining import joined
from symsig.lifetimes.model import K, Model, joined_probability
from symsig.notation.displayed import Displayed

Probabilities: TypeAlias = "Number | Floats"
"""One probability, or a NumPy array of them."""

_NOUNS = {False: "reliability", True: "failure probability"}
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
            The survival copula. With one ``p``, the result is then the system's distortion
            function. Without it, components are independent.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> ss.bridge().reliability(sp.Symbol("p"))
        2*p**5 - 5*p**4 + 2*p**3 + 2*p**2
        >>> ss.System("a & (b | c)").reliability({"a": 0.9, "b": "1/2", "c": 0.8})
        81/100
        """
        return _probability(self._model_, p, form, copula, failing=False)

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
        return _probability(self._model_, q, form, copula, failing=True)


def _probability(
    model: Model,
    given: Probabilities | Mapping[K, Probabilities],
    form: str | None,
    copula: CopulaLike | None,
    failing: bool,
) -> sp.Expr | Floats:
    """From and to probabilities of working, or of ``failing``."""
    noun = _NOUNS[failing]
    if _has_arrays(given, noun, form, copula):
        return _at_arrays(model, given, copula, failing)
    exact = (
        _exact_values(model, given, noun)
        if isinstance(given, Mapping)
        else probability(given, f"A {noun}")
    )
    if copula is not None:
        return _tidied(_joined(model, exact, copula, failing))
    if isinstance(exact, Mapping):
        return guarded(model.failure(exact) if failing else model.unequal(exact))
    side = model.dual() if failing else model
    return guarded(side.by_failures(exact) if form == "order_statistics" else side.h(exact))


def _joined(
    model: Model, given: sp.Expr | Mapping[sp.Symbol, sp.Expr], copula: CopulaLike, failing: bool
) -> sp.Expr:
    def turned(x: sp.Expr) -> sp.Expr:
        return 1 - x if failing else x

    if not isinstance(given, Mapping):
        return turned(model.common(turned(given), copula))
    works = {c: turned(x) for c, x in given.items()}
    return turned(joined_probability(joined(model, as_copula(copula)._model_, works)))


def _tidied(value: sp.Expr) -> sp.Expr:
    """A polynomial expanded, and a number in a form that ``evalf`` gets right however small."""
    if not value.is_number:
        return sp.expand(value) if value.is_polynomial() else value
    is_lost = value.is_Add and abs(value.evalf(5)) < _LOST
    return UnevaluatedExpr(value) if is_lost else guarded(value)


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

    if copula is not None:
        return _joined_at_arrays(model, given, copula, failing)
    noun = _NOUNS[failing]
    if isinstance(given, Mapping):
        system = model.chances(arrays.by_component(model.by_component(given, noun), noun, failing))
    else:
        system = model.chances(arrays.chances(given, f"A {noun}", failing))
    return system.fails if failing else system.works


def _joined_at_arrays(
    model: Model,
    given: Probabilities | Mapping[K, Probabilities],
    copula: CopulaLike,
    failing: bool,
) -> Floats:
    from symsig.lifetimes import arrays  # Importing NumPy is slow.

    noun, copula = _NOUNS[failing], as_copula(copula)
    own = model.by_component(given, noun) if isinstance(given, Mapping) else {"a component": given}
    fixed = {c: probability(x, f"The {noun} of {c}") for c, x in own.items() if not is_array(x)}
    varying = {
        id(x): arrays.probabilities(x, f"The {noun} of {c}") for c, x in own.items() if is_array(x)
    }

    def formula(point: Sequence[sp.Expr]) -> sp.Expr:
        at = dict(zip(varying, point, strict=True))
        values = {c: fixed[c] if c in fixed else at[id(x)] for c, x in own.items()}
        return _joined(model, values if isinstance(given, Mapping) else point[0], copula, failing)

    return arrays.mapped(formula, list(varying.values()))
