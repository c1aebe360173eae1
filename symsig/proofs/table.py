"""Every order between two systems, in both directions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.notation.blocks import Block
from symsig.notation.displayed import Displayed
from symsig.notation.labels import subscripts
from symsig.proofs.orders import OFFERED
from symsig.proofs.statements.orders import order_claim
from symsig.proofs.statements.parameters import valid_domain
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.comparisons import ComparisonWording
from symsig.signatures.signature import Signature
from symsig.signatures.survival import SurvivalSignature
from symsig.systems.mixtures import SystemLike, as_design, as_signature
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
        designs: tuple[System | Signature | SurvivalSignature, ...],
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
        signatures = [as_signature(x) for x in self._designs if isinstance(x, System | Signature)]
        domain = valid_domain(signatures, self._copula, None)
        return ComparisonWording(self._designs, self._labels, rows, self._copula, domain).blocks()


def compare(
    a: SystemLike | SurvivalSignature,
    b: SystemLike | SurvivalSignature,
    *,
    copula: Copula | None = None,
) -> Comparison:
    """Decide every order between ``a`` and ``b``, in both directions.

    The arguments are as in ``prove_order``. With a copula, only lifetimes are compared.

    Examples
    --------
    >>> import symsig as ss
    >>> table = ss.compare("x1 & (x2 | x3 | x4)", "x2 | (x1 & x3)")
    >>> [verdict.holds for verdict in table["lr"]]
    [True, False]
    >>> [verdict.holds for verdict in table["st", "structure"]]
    [False, False]
    """
    a, b = (x if isinstance(x, SurvivalSignature) else as_design(x) for x in (a, b))
    labels = subscripts([a.name, b.name])
    kinds = ["lifetime"]
    if copula is None:
        kinds += ["signature"] + ["structure"] * (isinstance(a, System) and isinstance(b, System))
    rows = {
        (order, of): (
            Verdict(order_claim(a, b, order, of, copula, None, labels)),
            Verdict(order_claim(b, a, order, of, copula, None, labels[::-1])),
        )
        for of in kinds
        for order in (["st"] if isinstance(a, SurvivalSignature) else OFFERED[of])
    }
    return Comparison((a, b), labels, rows, None if copula is None else as_copula(copula))
