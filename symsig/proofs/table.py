"""Every order between two systems, in both directions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from symsig._exact import Where
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.lifetimes.distribution import Distribution
from symsig.notation.blocks import Block
from symsig.notation.displayed import Displayed
from symsig.proofs.orders import OFFERED, ORDERS
from symsig.proofs.statements.orders import Comparable, Side, as_sides, labels_of, order_verdict
from symsig.proofs.statements.relations import Assumptions
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.comparisons import ComparisonWording
from symsig.signatures.survival import SurvivalSignature
from symsig.systems.system import System

Pair = tuple[Verdict, Verdict]


class _NoSuchRow(SymsigError, KeyError):
    __str__ = SymsigError.__str__


class Comparison(Displayed, Mapping[tuple[str, str], Pair]):
    """The result of ``compare``: for each (order, of), the verdicts on a ≤ b and on b ≤ a.

    An order alone, as in ``table["hr"]``, means that order of lifetimes.
    """

    def __init__(
        self,
        designs: tuple[Side, ...],
        labels: tuple[str, ...],
        rows: dict[tuple[str, str], Pair],
        copula: Copula | None,
    ) -> None:
        self._designs, self._labels, self._rows, self._copula = designs, labels, rows, copula

    def __getitem__(self, key: str | tuple[str, str]) -> Pair:
        row = (key, "lifetime") if isinstance(key, str) else key
        if row not in self._rows:
            raise _NoSuchRow(f"There is no row {shown(key)}. The rows are {list(self._rows)}.")
        return self._rows[row]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __reduce__(self) -> Recipe:
        return recipe(Comparison, self._designs, self._labels, self._rows, self._copula)

    def __hash__(self) -> int:
        return hash(tuple(self._rows.items()))

    def _document_(self) -> Sequence[Block]:
        rows = {key: (a._answer_, b._answer_) for key, (a, b) in self._rows.items()}
        return ComparisonWording(self._designs, self._labels, rows, self._copula).blocks()


def compare(
    a: Comparable,
    b: Comparable,
    *,
    copula: Copula | None = None,
    where: Where | None = None,
    assuming: Assumptions | None = None,
) -> Comparison:
    """Decide the orders between ``a`` and ``b``, in both directions.

    The arguments are as in ``prove_order``. Two distributions are compared in every order. Bare
    systems are compared in those that come to a polynomial in p, and without a copula also as
    signatures and structures. Survival signatures are compared in st, hr and rh.

    Examples
    --------
    >>> import symsig as ss
    >>> table = ss.compare("x1 & (x2 | x3 | x4)", "x2 | (x1 & x3)")
    >>> [verdict.holds for verdict in table["lr"]]
    [True, False]
    >>> [verdict.holds for verdict in table["st", "structure"]]
    [False, False]
    """
    first, second = as_sides(a, b)
    labels = labels_of(first, second)
    rows = {}
    for order, of in _rows(first, second, copula):
        scope = (None, None) if of == "structure" else (where, assuming)
        rows[order, of] = (
            order_verdict(first, second, order, of, labels, copula, *scope),
            order_verdict(second, first, order, of, labels[::-1], copula, *scope),
        )
    return Comparison((first, second), labels, rows, None if copula is None else as_copula(copula))


def _rows(a: Side, b: Side, copula: Copula | None) -> list[tuple[str, str]]:
    if isinstance(a, Distribution):
        return [(order, "lifetime") for order in ORDERS]
    if isinstance(a, SurvivalSignature):
        return [*((order, "lifetime") for order in ("st", "hr", "rh")), ("st", "signature")]
    kinds = ["lifetime"]
    if copula is None:
        kinds += ["signature"] + ["structure"] * (isinstance(a, System) and isinstance(b, System))
    return [(order, of) for of in kinds for order in OFFERED[of] if ORDERS[order].formula]
