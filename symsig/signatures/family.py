"""A family of signatures, given by a closed form in integer parameters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import sympy as sp

from symsig._exact import Number, exact, in_order, integer
from symsig._pickles import Recipe, lasting, recipe
from symsig.errors import SymsigError, shown
from symsig.guards.limits import require
from symsig.notation.blocks import Block, Display, math, text
from symsig.notation.displayed import Displayed
from symsig.signatures.signature import Signature, checked_name


@lasting
@dataclass(frozen=True)
class ClosedForm:
    """A ``Family``'s inside: entry ``offset + index`` is ``term`` from ``first`` to ``last``."""

    term: sp.Expr
    first: sp.Expr
    last: sp.Expr
    order: sp.Expr
    offset: sp.Expr
    index: sp.Symbol
    name: str | None = field(compare=False)

    @property
    def expressions(self) -> tuple[sp.Expr, ...]:
        return self.term, self.first, self.last, self.order, self.offset, self.index

    def parameters(self) -> tuple[sp.Symbol, ...]:
        symbols = in_order(set().union(*(x.free_symbols for x in self.expressions)))
        return tuple(symbol for symbol in symbols if symbol != self.index)

    def indexed_as(self, other: ClosedForm) -> ClosedForm:
        """The same family, in the other's index and shift."""
        shift = other.offset - self.offset
        if shift == 0 and self.index == other.index:
            return self
        term = self.term.as_dummy().subs(self.index, other.index + shift)
        first, last = sp.expand(self.first - shift), sp.expand(self.last - shift)
        return ClosedForm(term, first, last, self.order, other.offset, other.index, self.name)

    def member(self, values: Mapping[sp.Symbol, int]) -> Signature:
        needed = self.parameters()
        if not isinstance(values, Mapping) or not set(needed) <= set(values):
            raise SymsigError(f"Give a mapping with a value for each of {list(needed)}.")
        at = {x: sp.Integer(integer(values[x], str(x), -(10**9))) for x in needed}
        term, first, last, order, offset, _ = (x.subs(at) for x in self.expressions)
        try:
            require("components", integer(order, "The order", 1), "The signature has {} entries")
            for value, what in (
                (offset, "The shift"),
                (first, "The first index"),
                (last, "The last index"),
            ):
                integer(value, what, -(10**9))
            indices = (position - offset for position in range(1, order + 1))
            entries = [
                term.subs(self.index, r).doit() if first <= r <= last else 0 for r in indices
            ]
            return Signature(entries, name=self.name)
        except SymsigError as error:
            raise SymsigError(f"At {at} the family is not a signature. {error}") from None

    def definition(self, label: str | None) -> list[Block]:
        name = math("s") if label is None else math("s_{#}", label)
        r, at = self.index, math("#(#)", name, self.index + self.offset)
        if self.first == self.last:
            span = text("at $# = #$", r, self.first)
        else:
            span = text("for $# <= # <= #$", self.first, r, self.last)
        return [
            text("Let $#$ be the signature of order $#$ with the entries", name, self.order),
            Display(math("# = #", at, self.term)),
            text("#, and 0 elsewhere.", span),
        ]


class Family(Displayed):
    """The signatures whose entry at ``position`` is ``term``, and whose other entries are 0.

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
        """The member of the family at these values of the parameters.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n, k, i = sp.symbols("n k i")
        >>> ss.Family(1, (i, n - k + 1, n - k + 1), order=n).subs({n: 4, k: 3})
        Signature((0, 1, 0, 0))
        """
        return self._model_.member(values)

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


def family_from(model: ClosedForm) -> Family:
    family = object.__new__(Family)
    family._model_ = model
    return family
