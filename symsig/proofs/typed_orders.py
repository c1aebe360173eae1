"""Orders between two survival signatures."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from symsig._exact import to_fmpq
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.notation.blocks import Block, Math, Text, equation, joined, math, series_of, text
from symsig.proofs.claims import Claim, Evidence, Outcome, heading
from symsig.proofs.domain import Domain
from symsig.proofs.relations import RelationClaim
from symsig.signatures.survival import SurvivalSignature, survival_signature_from
from symsig.signatures.survival_table import SurvivalTable
from symsig.signs.polynomials import ring
from symsig.signs.roots import UNIT


def typed_claim(a: Any, b: Any, order: str, of: str, labels: tuple[str, ...]) -> Claim:
    if not (isinstance(a, SurvivalSignature) and isinstance(b, SurvivalSignature)):
        raise SymsigError("A survival signature can be compared only with another.")
    if order != "st" or of == "structure":
        raise SymsigError(
            "Survival signatures are compared in the order 'st', of='lifetime' (for all laws of "
            "the types) or of='signature' (entry by entry)."
        )
    types = list(dict.fromkeys([*map(str, a.types), *map(str, b.types)]))
    if len(types) == len(a.types) + len(b.types):
        raise SymsigError(f"The two tables have no type in common; together they have {types}.")
    if of == "signature":
        return TableClaim(a, b, tuple(types), labels)
    symbols = {name: sp.Symbol(f"p_{name}") for name in types}
    left, right = (s.reliability({x: symbols[str(x)] for x in s.types}) for s in (a, b))
    domain = Domain(tuple(symbols.values()), (UNIT,) * len(types))
    return TypedLifetimeClaim(left, "<=", right, domain, labels)


@lasting
@dataclass(frozen=True)
class TypedLifetimeClaim(RelationClaim):
    labels: tuple[str, ...]

    def headline(self) -> Math:
        return heading("T", "st", self.labels)

    def statement(self) -> Text:
        return text(
            "for independent components with any law for each type we have $#$; that is, in the "
            "types' reliabilities, #",
            self.headline(),
            RelationClaim(self.left, self.relation, self.right, self.domain).statement(),
        )


@lasting
@dataclass(frozen=True)
class TableClaim(Claim):
    a: SurvivalSignature
    b: SurvivalSignature
    types: tuple[str, ...]
    labels: tuple[str, ...]

    @cached_property
    def tables(self) -> list[SurvivalSignature]:
        """Both over the same types and sizes, by adding irrelevant components."""
        counts: list[dict[Hashable, int]] = [
            {str(x): m for x, m in s.types.items()} for s in (self.a, self.b)
        ]
        sizes = [max(own.get(name, 0) for own in counts) for name in self.types]
        context = ring(len(sizes))
        variable = dict[Hashable, Any](zip(self.types, context.gens(), strict=True))
        return [
            survival_signature_from(
                SurvivalTable.of(
                    s._model_.polynomial().compose(*(variable[x] for x in own), ctx=context),
                    self.types,
                    sizes,
                    None,
                )
            )
            for s, own in zip((self.a, self.b), counts, strict=True)
        ]

    def settle(self) -> Outcome:
        a, b = self.tables
        for index, key in enumerate(a):
            if a[key] > b[key]:
                return Outcome(False, {"premises": [], "goal": index, "witness": [], "root": None})
        return Outcome(True, {"premises": [], "proofs": [{"rule": "coefficients"}] * len(a)})

    def data(self) -> dict[str, Any]:
        a, b = ([str(to_fmpq(x)) for x in table.values()] for table in self.tables)
        types = [list(pair) for pair in self.tables[0].types.items()]
        return {"kind": "table", "variables": [], "assuming": [], "types": types, "a": a, "b": b}

    def headline(self) -> Math:
        return math("Phi_{#} <= Phi_{#}", *self.labels)

    def statement(self) -> Text:
        sizes = series_of(text("# of type #", m, name) for name, m in self.tables[0].types.items())
        return text(
            "the survival signatures, for components of which there are #, satisfy $#$",
            sizes,
            self.headline(),
        )

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        key = list(self.tables[0])[evidence["goal"]]
        return {sp.Symbol(name): sp.Integer(x) for name, x in zip(self.types, key, strict=True)}

    def proof(self, evidence: Evidence) -> list[Block]:
        return [
            text(
                "All # entries were compared exactly; the certificate lists both tables. Each "
                "reliability is the same average of its table, so $#$ for any laws of the types.",
                len(self.tables[0]),
                heading("T", "st", self.labels),
            )
        ]

    def refutation(self, evidence: Evidence) -> list[Block]:
        key = list(self.tables[0])[evidence["goal"]]
        a, b = (
            equation(math("Phi_{#}(#)", label, joined(", ", key)), table[key])
            for label, table in zip(self.labels, self.tables, strict=True)
        )
        return [text("We have #, but #.", a, b)]
