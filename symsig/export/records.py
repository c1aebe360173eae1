"""Verdicts, comparisons and the catalogue as JSON-ready data, for the command."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypedDict

from symsig.notation.algebra import vector
from symsig.notation.blocks import Block, Math, Table, text
from symsig.notation.displayed import Displayed
from symsig.notation.plain import plain, render
from symsig.notation.spreadsheets import csv_text
from symsig.proofs import Comparison, Verdict
from symsig.proofs.verdict import Certificate
from symsig.proofs.wording.verdicts import wording_of
from symsig.systems import System, coherent_systems


class VerdictData(TypedDict):
    claim: str
    statement: str
    """The claim as a clause, with its hypotheses."""
    verdict: str
    holds: bool | None
    witness: dict[str, str] | None
    certificate: Certificate


class RowData(TypedDict):
    order: str
    of: str
    a_below_b: VerdictData
    b_below_a: VerdictData


class ComparisonData(TypedDict):
    rows: list[RowData]


class SystemData(TypedDict):
    system: int
    structure: str
    signature: list[str]


def verdict_data(verdict: Verdict) -> VerdictData:
    certificate, witness = verdict.certificate, verdict.witness
    words = wording_of(verdict._answer_.claim)
    return {
        "claim": plain(words.headline()),
        "statement": " ".join(render([*words.preface(), words.statement()]).split()),
        "verdict": certificate["verdict"],
        "holds": verdict.holds,
        "witness": witness and {symbol.name: str(value) for symbol, value in witness.items()},
        "certificate": certificate,
    }


def comparison_data(table: Comparison) -> ComparisonData:
    return {
        "rows": [
            {"order": order, "of": of, "a_below_b": verdict_data(ab), "b_below_a": verdict_data(ba)}
            for (order, of), (ab, ba) in table.items()
        ]
    }


class Catalogue(Displayed):
    """Every coherent system of one order, with its signature."""

    def __init__(self, order: int) -> None:
        self._order = order
        self._rows: list[tuple[int, Math, System]] = []
        for number, system in enumerate(coherent_systems(order), 1):
            formula = system._model_.formula()
            assert formula is not None  # A system of the catalogue is small.
            self._rows.append((number, formula, system))

    def _document_(self) -> Sequence[Block]:
        rows = [
            [text("#", number), text("#", formula), text("#", vector(system.signature()))]
            for number, formula, system in self._rows
        ]
        return [Table([text("system"), text("structure"), text("signature")], rows)]

    @property
    def data(self) -> list[SystemData]:
        return [
            {"system": i, "structure": plain(formula), "signature": list(map(str, x.signature()))}
            for i, formula, x in self._rows
        ]

    def csv(self) -> str:
        header = ["system", "structure", *(f"s{i + 1}" for i in range(self._order))]
        return csv_text(
            [header, *([x["system"], x["structure"], *x["signature"]] for x in self.data)]
        )
