"""Every order between two systems, in both directions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from symsig._exact import Where, listed
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.lifetimes.distribution import Distribution
from symsig.notation.blocks import Block
from symsig.notation.displayed import Displayed
from symsig.notation.frames import data_frame
from symsig.notation.plain import plain
from symsig.proofs.orders import OFFERED, ORDERS
from symsig.proofs.statements.orders import Comparable, Side, as_sides, labels_of, order_verdict
from symsig.proofs.statements.relations import Assumptions
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.comparisons import ComparisonWording
from symsig.proofs.wording.verdicts import OUTCOMES, hypotheses_of
from symsig.signatures.survival import SurvivalSignature
from symsig.systems.system import System

if TYPE_CHECKING:
    import pandas

Pair = tuple[Verdict, Verdict]
Row = tuple[str, str]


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

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each order, with "proved", "refuted" or "undecided" for each direction.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.compare(ss.series(2), ss.parallel(2), orders=["st"]).to_pandas()
          order        of  1 <= 2   2 <= 1                      hypotheses
        0    st  lifetime  proved  refuted  for i.i.d. continuous components
        """
        a, b = self._labels
        rows = []
        for key, pair in self._rows.items():
            needs = (plain(x) for v in pair for x in hypotheses_of(v._answer_) if x.parts)
            rows.append([*key, *(OUTCOMES[v.holds] for v in pair), ", ".join(dict.fromkeys(needs))])
        return data_frame(["order", "of", f"{a} <= {b}", f"{b} <= {a}", "hypotheses"], rows)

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
    orders: Iterable[str | Row] | None = None,
    copula: Copula | None = None,
    where: Where | None = None,
    assuming: Assumptions | None = None,
) -> Comparison:
    """Decide the orders between ``a`` and ``b``, in both directions.

    The arguments are as in ``prove_order``. Two distributions are compared in every order. Bare
    systems are compared in those that come to a polynomial in p, and without a copula also as
    signatures and structures. Survival signatures are compared in st, hr and rh.

    ``orders`` chooses the rows, and only those are decided. Each is an order of lifetimes, such as
    ``"hr"``, or a pair such as ``("hr", "signature")``.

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
    for order, of in _rows(first, second, copula) if orders is None else _chosen(orders):
        scope = (None, None) if of == "structure" else (where, assuming)
        rows[order, of] = (
            order_verdict(first, second, order, of, labels, copula, *scope),
            order_verdict(second, first, order, of, labels[::-1], copula, *scope),
        )
    return Comparison((first, second), labels, rows, None if copula is None else as_copula(copula))


def _chosen(orders: Iterable[str | Row]) -> list[Row]:
    rows = []
    for given in [orders] if isinstance(orders, str) else listed(orders, "orders"):
        row = (given, "lifetime") if isinstance(given, str) else given
        if not isinstance(row, tuple | list) or [isinstance(x, str) for x in row] != [True, True]:
            raise SymsigError(
                f"A row is an order such as 'hr', or a pair such as ('hr', 'signature'), "
                f"not {shown(given)}."
            )
        rows.append((row[0], row[1]))
    if not rows:
        raise SymsigError("orders is empty. Name at least one, or leave it out for all.")
    return list(dict.fromkeys(rows))


def _rows(a: Side, b: Side, copula: Copula | None) -> list[tuple[str, str]]:
    if isinstance(a, Distribution):
        return [(order, "lifetime") for order in ORDERS]
    if isinstance(a, SurvivalSignature):
        return [*((order, "lifetime") for order in ("st", "hr", "rh")), ("st", "signature")]
    kinds = ["lifetime"]
    if copula is None:
        kinds += ["signature"] + ["structure"] * (isinstance(a, System) and isinstance(b, System))
    return [(order, of) for of in kinds for order in OFFERED[of] if ORDERS[order].formula]
