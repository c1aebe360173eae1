"""The reliability methods that systems and signatures share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from symsig._exact import Number, probability
from symsig.errors import SymsigError, shown
from symsig.lifetimes.copulas import CopulaLike
from symsig.lifetimes.functions import guarded
from symsig.lifetimes.model import K, Model
from symsig.notation.displayed import Displayed


class HasReliability(Displayed):
    """Anything with a reliability function."""

    __slots__ = ()
    _model_: Model

    def __lt__(self, other: object) -> bool:
        raise SymsigError("There are several orders of systems: use prove_order(a, b) or compare.")

    __le__ = __gt__ = __ge__ = __lt__

    def reliability(
        self, p: Number | Mapping[K, Number], *, copula: CopulaLike | None = None
    ) -> sp.Expr:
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
            refuse_copula(copula)
            given = self._model_.by_component(p, "reliability").items()
            values = {c: probability(x, f"The reliability of {c}") for c, x in given}
            return guarded(self._model_.unequal(values))
        if isinstance(p, Sequence) and not isinstance(p, str):
            raise SymsigError(
                "Give unequal reliabilities as a mapping by component, such as "
                f"dict(zip(system.components, {shown(p)}))."
            )
        return guarded(self._model_.common(probability(p, "A reliability"), copula))


def refuse_copula(copula: CopulaLike | None) -> None:
    if copula is not None:
        raise SymsigError(
            "A copula joins identically distributed components: give one value or law, "
            "not a mapping."
        )
