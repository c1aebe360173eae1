"""A family of signatures, given by a closed form in integer parameters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from symsig._document import Block, Display, Displayed, math, text
from symsig._exact import exact, in_order, integer
from symsig.errors import SymsigError, shown
from symsig.kernel.limits import require
from symsig.signatures.signature import Signature, checked_name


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

    __slots__ = ("_first", "_index", "_last", "_name", "_offset", "_order", "_term")

    def __init__(
        self,
        term: Any,
        support: tuple[sp.Symbol, Any, Any],
        order: Any,
        position: Any = None,
        *,
        name: str | None = None,
    ) -> None:
        if not (
            isinstance(support, tuple | list | sp.Tuple)
            and len(support) == 3
            and isinstance(support[0], sp.Symbol)
        ):
            raise SymsigError(f"The support must be (index, first, last), not {shown(support)}.")
        self._index, self._term, self._name = (
            support[0],
            exact(term, "The term"),
            checked_name(name),
        )
        self._first, self._last = (exact(x, "An end of the support") for x in support[1:])
        self._order = exact(order, "The order")
        self._offset = sp.expand(
            exact(self._index if position is None else position, "The position") - self._index
        )
        if any(x.has(self._index) for x in (self._first, self._last, self._order, self._offset)):
            raise SymsigError(
                f"The position must be {self._index} plus a shift, and neither that shift, the "
                f"order nor the ends of the support may depend on {self._index}."
            )

    def _key(self) -> tuple[sp.Expr, ...]:
        return self._term, self._first, self._last, self._order, self._offset, self._index

    def _parameters(self) -> tuple[sp.Symbol, ...]:
        symbols = in_order(set().union(*(x.free_symbols for x in self._key())))
        return tuple(symbol for symbol in symbols if symbol != self._index)

    def _indexed_as(self, other: Family) -> Family:
        """The same family, in the other's index and shift."""
        shift = other._offset - self._offset
        if shift == 0 and self._index == other._index:
            return self
        term = self._term.as_dummy().subs(self._index, other._index + shift)
        support = (other._index, sp.expand(self._first - shift), sp.expand(self._last - shift))
        return Family(term, support, self._order, other._index + other._offset, name=self._name)

    def subs(self, values: Mapping[sp.Symbol, int]) -> Signature:
        """The member of the family at these values of the parameters.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> n, k, i = sp.symbols("n k i")
        >>> ss.Family(1, (i, n - k + 1, n - k + 1), order=n).subs({n: 4, k: 3})
        Signature((0, 1, 0, 0))
        """
        needed = self._parameters()
        if not isinstance(values, Mapping) or not set(needed) <= set(values):
            raise SymsigError(f"Give a mapping with a value for each of {list(needed)}.")
        at = {x: sp.Integer(integer(values[x], str(x), -(10**9))) for x in needed}
        term, first, last, order, offset, _ = (x.subs(at) for x in self._key())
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
                term.subs(self._index, r).doit() if first <= r <= last else 0 for r in indices
            ]
            return Signature(entries, name=self._name)
        except SymsigError as error:
            raise SymsigError(f"At {at} the family is not a signature. {error}") from None

    def _definition(self, label: str | None) -> list[Block]:
        name = math("s") if label is None else math("s_{#}", label)
        r, at = self._index, math("#(#)", name, self._index + self._offset)
        if self._first == self._last:
            span = text("at $# = #$", r, self._first)
        else:
            span = text("for $# <= # <= #$", self._first, r, self._last)
        return [
            text("Let $#$ be the signature of order $#$ with the entries", name, self._order),
            Display(math("# = #", at, self._term)),
            text("#, and 0 elsewhere.", span),
        ]

    def _document(self) -> Sequence[Block]:
        return self._definition(self._name)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())
