"""A family of signatures, in integer parameters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from symsig._exact import Number, exact, in_order, integer, is_array, probability
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, choose, shown
from symsig.lifetimes.inputs import Law
from symsig.lifetimes.methods import lifetime_of
from symsig.notation.blocks import Block
from symsig.notation.displayed import Displayed
from symsig.signatures.family_models import ClosedForm, FamilyModel, fresh
from symsig.signatures.signature import Signature, checked_name
from symsig.signatures.standard_families import Spared, Standard


class Family(Displayed):
    """The signatures whose entry at ``position`` is ``term``, and whose other entries are 0.

    ``series``, ``parallel``, ``k_out_of_n`` and ``consecutive`` also give a family, when a size
    holds symbols that are declared ``integer=True, positive=True``. The formulas of a family are
    for independent, identical components. Evaluate their sums by ``subs`` and then ``doit``.

    Parameters
    ----------
    term
        A formula in the index and in integer parameters, such as n and k.
    support
        ``(index, first, last)``, as for ``sympy.Sum``.
    order
        The number of components.
    position
        Which entry the term is, counted from 1: the index plus a shift. The default is the index.
    name
        What proofs call it.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> n, i = sp.symbols("n i")
    >>> rising = ss.Family(2*i / (n*(n + 1)), (i, 1, n), order=n)
    >>> rising.subs({n: 3})
    Signature((1/6, 1/3, 1/2))
    """

    __slots__ = ("_model_",)
    _model_: FamilyModel

    def __init__(
        self,
        term: Number,
        support: tuple[sp.Symbol, Number, Number],
        order: Number,
        position: Number | None = None,
        *,
        name: str | None = None,
    ) -> None:
        if not (
            isinstance(support, tuple | list | sp.Tuple)
            and len(support) == 3
            and isinstance(support[0], sp.Symbol)
        ):
            raise SymsigError(f"The support must be (index, first, last), not {shown(support)}.")
        index, formula = support[0], exact(term, "The term")
        first, last = (exact(x, "An end of the support") for x in support[1:])
        size = exact(order, "The order")
        offset = sp.expand(exact(index if position is None else position, "The position") - index)
        offset = sp.cancel(offset) if offset.has(index) else offset
        if any(x.has(index) for x in (first, last, size, offset)):
            raise SymsigError(
                f"The position must be {index} plus a shift, and neither that shift, the "
                f"order nor the ends of the support may depend on {index}."
            )
        self._model_ = ClosedForm(formula, first, last, size, offset, index, checked_name(name))

    def subs(self, values: Mapping[sp.Symbol, int]) -> Signature:
        """The signature of the member at these values of the parameters.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n, k, i = sp.symbols("n k i")
        >>> ss.Family(1, (i, n - k + 1, n - k + 1), order=n).subs({n: 4, k: 3})
        Signature((0, 1, 0, 0))
        """
        return self._model_.member(values)

    def dual(self) -> Family:
        """The family of the dual systems, whose signatures are these in reverse.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n = sp.Symbol("n", integer=True, positive=True)
        >>> ss.series(n).dual()
        The parallel system of n components, for all positive integers n.
        """
        return family_from(self._model_.dual())

    def with_redundancy(self, level: str, copies: int = 2) -> Family:
        """``copies`` in parallel of each ``"component"``, or of the whole ``"system"``.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n = sp.Symbol("n", integer=True, positive=True)
        >>> ss.series(n).with_redundancy("system").reliability(sp.Symbol("p"))
        1 - (1 - p**n)**2
        """
        choose(level, ("component", "system"), "level of redundancy")
        if not isinstance(self._model_, Standard):
            raise SymsigError(
                "Redundancy is added to a family of systems, such as k_out_of_n(k, n), and not to "
                "a closed form for signatures."
            )
        count = integer(copies, "copies", 1)
        return self if count == 1 else family_from(Spared(self._model_, level, count))

    def reliability(self, p: Number) -> sp.Expr:
        """h(p), the chance that a member works if each component does so with chance ``p``.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> k, n = sp.symbols("k n", integer=True, positive=True)
        >>> h = ss.k_out_of_n(k, n).reliability(sp.Symbol("p"))
        >>> h
        Sum(p**j*(1 - p)**(-j + n)*binomial(n, j), (j, k, n))
        >>> h.subs({k: 2, n: 3}).doit()
        p**3 + 3*p**2*(1 - p)
        """
        _refuse_many(p)
        return self._model_.h(self._apart(probability(p, "The reliability p")))

    def survival(self, law: Law, t: Number) -> sp.Expr:
        """P(T > t) = h(Fbar(t)). The law is one that ``System.survival`` takes.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n, t = sp.Symbol("n", integer=True, positive=True), sp.Symbol("t", positive=True)
        >>> ss.parallel(n).survival(sp.exp(-t), t)
        1 - (1 - exp(-t))**n
        """
        _refuse_many(law, t)
        return self._model_.h(self._apart(_one_component().survival(law, t)))

    def density(self, law: Law, t: Number) -> sp.Expr:
        """The density of the lifetime, h'(Fbar(t)) f(t).

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> k, n = sp.symbols("k n", integer=True, positive=True)
        >>> t = sp.Symbol("t", positive=True)
        >>> ss.k_out_of_n(k, n).density(sp.exp(-t), t)
        k*(1 - exp(-t))**(-k + n)*exp(-k*t)*binomial(n, k)
        """
        _refuse_many(law, t)
        one = _one_component()
        product = self._model_.slope(self._apart(one.survival(law, t))) * one.density(law, t)
        return _with_one_exponential(product)

    def hazard(self, law: Law, t: Number) -> sp.Expr:
        """The failure rate, density over survival.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n, t = sp.Symbol("n", integer=True, positive=True), sp.Symbol("t", positive=True)
        >>> ss.series(n).hazard(sp.exp(-t**2), t)
        2*n*t
        """
        return _with_one_exponential(self.density(law, t) / self.survival(law, t))

    def mean_lifetime(self, law: Law, t: sp.Symbol | None = None) -> sp.Expr:
        """E(T): a sum for an exponential law, and otherwise or with redundancy an ``Integral``.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> from sympy.stats import Exponential
        >>> k, n = sp.symbols("k n", integer=True, positive=True)
        >>> ss.k_out_of_n(k, n).mean_lifetime(Exponential("X", sp.Symbol("lambda", positive=True)))
        Sum(1/j, (j, k, n))/lambda
        """
        _refuse_many(law)
        time = sp.Dummy(positive=True)
        survival = self._apart(lifetime_of(_one_component()._model_, law, t, None).survival(time))
        rate = sp.simplify(-survival.diff(time) / survival)
        if not rate.has(time) and rate != 0 and not survival.has(sp.Piecewise):
            return self._model_.mean() / rate
        named = sp.Symbol(fresh("tsu", survival, *self._model_.parameters()).name, positive=True)
        return sp.Integral(self._model_.h(survival.subs(time, named)), (named, 0, sp.oo))

    def _apart(self, value: sp.Expr) -> sp.Expr:
        """``value``, unless it has a symbol that would print as a different parameter does."""
        parameters = self._model_.parameters()
        names = {x.name for x in parameters}
        in_order([*parameters, *(x for x in value.atoms(sp.Symbol) if x.name in names)])
        return value

    def _document_(self) -> Sequence[Block]:
        return self._model_.definition(self._model_.name)

    def __eq__(self, other: object) -> bool:
        return self._model_ == other._model_ if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._model_)

    def __reduce__(self) -> Recipe:
        return recipe(family_from, self._model_)

    def __setstate__(self, state: tuple[None, dict[str, sp.Expr]]) -> None:
        """Opens a pickle of 0.1.0."""
        self._model_ = ClosedForm(**{name[1:]: value for name, value in state[1].items()})


def family_from(model: FamilyModel) -> Family:
    family = object.__new__(Family)
    family._model_ = model
    return family


def _one_component() -> Signature:
    return Signature([1])


def _refuse_many(*given: object) -> None:
    if any(isinstance(x, Mapping) or is_array(x) for x in given):
        raise SymsigError(
            "A family gives formulas for identical components, so it takes neither a mapping nor "
            "an array. Choose a member first, with subs."
        )


def _with_one_exponential(product: sp.Expr) -> sp.Expr:
    """With exp(-t) exp(-(k - 1) t) written as exp(-k t)."""
    factors = sp.Mul.make_args(product)
    power = sp.Add(*(x.exp for x in factors if isinstance(x, sp.exp)))
    return sp.Mul(sp.exp(sp.factor(power)), *(x for x in factors if not isinstance(x, sp.exp)))
