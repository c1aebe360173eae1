"""Every order between two systems, in both directions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, shown
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.notation.blocks import Block, Table, Text, math, text
from symsig.notation.displayed import Displayed
from symsig.proofs import explanation
from symsig.proofs.claims import function, subscripts
from symsig.proofs.lifetime_orders import LifetimeClaim, introduced
from symsig.proofs.orders import ORDERS, order_claim
from symsig.proofs.verdict import Verdict
from symsig.signatures.signature import Signature
from symsig.signatures.survival import SurvivalSignature
from symsig.signs.prover import decide
from symsig.signs.regions import Goal, Sign
from symsig.systems.mixtures import as_design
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
        blocks: list[Block] = [
            text("System # has #.", label, introduced(design, label))
            for design, label in zip(self._designs, self._labels, strict=True)
            if not isinstance(design, SurvivalSignature)
        ]
        if self._copula is not None:
            blocks.append(
                text("The components of each have #.", self._copula._model_.description())
            )
        a, b = self._labels
        header = [
            text("compared"),
            text("order"),
            *(text("system # $<=$ #", *x) for x in ((a, b), (b, a))),
        ]
        rows = [
            [text(of), text("" if of == "structure" else order), *(_cell(v, of) for v in pair)]
            for (order, of), pair in self._rows.items()
        ]
        return [*blocks, Table(header, rows), *self._conclusion()]

    def _conclusion(self) -> list[Block]:
        forward, backward = self["st"]
        if forward.holds and backward.holds:
            return [text("The two lifetimes have the same law.")]
        best = backward if backward.holds else forward
        claim = best._claim_
        if None in (forward.holds, backward.holds) or not isinstance(claim, LifetimeClaim):
            return []
        (f, _), region = claim.goals[0]
        lower, upper = (function("h", label, claim.symbols[:1]) for label in claim.labels)
        gap = math("# - #", upper, lower)
        polynomial = all(below.is_one() for _, below in claim.sides)
        factors = explanation.factored(gap, f, claim.symbols, region) if polynomial else []
        if not best.holds:
            return [
                text("Neither system is always the more reliable."),
                *factors,
                *claim.changes(gap),
            ]
        strict = isinstance(decide(Goal(Sign(f, ">"), region)), dict)
        return [
            text(
                f"System # is the more reliable: $# {'<' if strict else '<='} #$ is proved #.",
                claim.labels[1], lower, upper, claim.timed.wording(),
            ),
            *factors,
        ]  # fmt: skip


def _cell(verdict: Verdict, of: str) -> Text:
    if verdict.holds is not False:
        return text("proved" if verdict.holds else "undecided")
    witness = verdict.witness if of == "lifetime" else None
    if (
        witness
        and len(witness) == 1
        and all(x.is_Rational and x.q < 10**6 for x in witness.values())
    ):
        return text("refuted at $# = #$", *next(iter(witness.items())))
    return text("refuted")


def compare(a: Any, b: Any, *, copula: Copula | None = None) -> Comparison:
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
        for order in (["st"] if isinstance(a, SurvivalSignature) else ORDERS[of])
    }
    return Comparison((a, b), labels, rows, None if copula is None else as_copula(copula))
