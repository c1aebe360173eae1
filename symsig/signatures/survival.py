"""The survival signature, for components of several types."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypedDict

import sympy as sp

from symsig._exact import Number, integer, listed, probability
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown
from symsig.lifetimes.methods import HasLifetime
from symsig.notation.blocks import Block, Table, text
from symsig.notation.frames import data_frame
from symsig.notation.spreadsheets import csv_text
from symsig.signatures.signature import checked_name
from symsig.signatures.survival_table import Counts, SurvivalTable, grid

if TYPE_CHECKING:
    import pandas


class _Pickled(TypedDict):
    """The slots of a survival signature in 0.1.0."""

    _table: dict[Counts, sp.Rational]
    _types: tuple[Hashable, ...]
    _sizes: tuple[int, ...]
    _name: str | None


class SurvivalSignature(HasLifetime, Mapping[Counts, sp.Rational]):
    """Φ(l_1, ..., l_K): the probability that the system works with l_k of type k working.

    It maps tuples of counts to rationals. ``System.survival_signature`` computes one. Its
    ``reliability``, ``survival``, ``density``, ``hazard`` and ``mean_lifetime`` take a mapping
    by type, and ``prove_order`` and ``compare`` take two of them.

    Parameters
    ----------
    table
        A value for every tuple of counts.
    types
        The names of the types, in the order of the counts.
    name
        What proofs and tables call it.

    References
    ----------
    Coolen and Coolen-Maturi, Generalizing the signature to systems with multiple types of
    components, in Complex Systems and Dependability (2012).

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> table = ss.System("a & (b | c)").survival_signature({"new": ["a", "b"], "old": ["c"]})
    >>> table[1, 1]
    1/2
    >>> table.reliability({"new": sp.Symbol("p"), "old": sp.Symbol("q")})
    -p**2*q + p**2 + p*q
    """

    __slots__ = ("_model_",)
    _model_: SurvivalTable

    def __init__(
        self, table: Mapping[Counts, Number], types: Iterable[Hashable], *, name: str | None = None
    ) -> None:
        names = tuple(types if isinstance(types, Mapping) else listed(types, "types"))
        count = len(names)
        if not count or len({str(x) for x in names}) < count:
            raise SymsigError("The types need distinct names, and there must be at least one.")
        if not (
            isinstance(table, Mapping)
            and table
            and all(isinstance(key, tuple) and len(key) == count for key in table)
        ):
            raise SymsigError(f"The table must map tuples of {count} counts to probabilities.")
        sizes = tuple(
            max(integer(x, "A count", 0) for x in axis) for axis in zip(*table, strict=True)
        )
        values: dict[Counts, sp.Rational] = {}
        for key in grid(sizes):
            if key not in table:
                raise SymsigError(f"The table has no entry for {key}.")
            value = values[key] = probability(table[key], f"The entry for {key}")
            if not value.is_Rational:
                raise SymsigError(f"The entry for {key} must be rational, not {shown(value)}.")
            for axis in range(count):
                fewer = (*key[:axis], key[axis] - 1, *key[axis + 1 :])
                if key[axis] and values[fewer] > value:
                    raise SymsigError(f"The table is not monotone: it falls from {fewer} to {key}.")
        if (values[(0,) * count], values[sizes]) != (0, 1):
            raise SymsigError("The table must be 0 when nothing works, and 1 when everything does.")
        self._model_ = SurvivalTable(values, names, sizes, checked_name(name))

    @property
    def types(self) -> dict[Hashable, int]:
        """The number of components of each type, in the order of the counts."""
        return dict(zip(self._model_.types, self._model_.sizes, strict=True))

    @property
    def name(self) -> str | None:
        """What proofs and tables call it."""
        return self._model_.name

    def to_csv(self) -> str:
        """The table as CSV text: the counts, then each probability as numerator and denominator.

        Examples
        --------
        >>> import symsig as ss
        >>> print(ss.series(2).survival_signature({"pump": [1, 2]}).to_csv())
        pump,numerator,denominator
        0,0,1
        1,0,1
        2,1,1
        """
        rows = ((*key, value.p, value.q) for key, value in self.items())
        return csv_text([(*map(str, self._model_.types), "numerator", "denominator"), *rows])

    def to_pandas(self) -> pandas.DataFrame:
        """The table as a pandas ``DataFrame``, with a row for each tuple of counts.

        It has a column of counts for each type, then ``"probability"`` in floats, and
        ``"exact"`` in SymPy's rationals. pandas must be installed.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.System("a & (b | c)").survival_signature({"pump": ["a", "b", "c"]}).to_pandas()
           pump  probability exact
        0     0     0.000000     0
        1     1     0.000000     0
        2     2     0.666667   2/3
        3     3     1.000000     1
        """
        names = [*self._model_.types, "probability", "exact"]
        if clash := set(names[:-2]) & set(names[-2:]):
            raise SymsigError(f"A type called {clash.pop()!r} would hide a column. Rename it.")
        return data_frame(names, [(*key, float(value), value) for key, value in self.items()])

    def __getitem__(self, counts: Counts | int) -> sp.Rational:
        return self._model_.values[(counts,) if isinstance(counts, int) else counts]

    def __iter__(self) -> Iterator[Counts]:
        return iter(self._model_.values)

    def __len__(self) -> int:
        return len(self._model_.values)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SurvivalSignature) and self._model_.types != other._model_.types:
            return False
        return self._model_.values == dict(other) if isinstance(other, Mapping) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._model_)

    def __reduce__(self) -> Recipe:
        return recipe(survival_signature_from, self._model_)

    def __setstate__(self, state: tuple[None, _Pickled]) -> None:
        """Opens a pickle of 0.1.0."""
        old = state[1]
        self._model_ = SurvivalTable(old["_table"], old["_types"], old["_sizes"], old["_name"])

    def _document_(self) -> Sequence[Block]:
        header = [*(text("#", str(name)) for name in self._model_.types), text("$Phi$")]
        return [
            Table(header, [[text("$#$", x) for x in (*key, value)] for key, value in self.items()])
        ]

    def __repr__(self) -> str:
        return str(self) if len(self) <= 60 else f"<SurvivalSignature for the types {self.types}>"


def survival_signature_from(model: SurvivalTable) -> SurvivalSignature:
    table = object.__new__(SurvivalSignature)
    table._model_ = model
    return table
