"""Orders between two survival signatures."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq_mpoly

from symsig._exact import to_fmpq
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import Claim, Data, Evidence, Outcome
from symsig.proofs.reductions.relations import RelationClaim
from symsig.signatures.survival import SurvivalSignature, survival_signature_from
from symsig.signatures.survival_table import SurvivalTable
from symsig.signs.polynomials import ring
from symsig.signs.roots import UNIT


def shared_types(a: SurvivalSignature, b: SurvivalSignature) -> list[str]:
    """The types of either table. Those of one name have one law."""
    types = list(dict.fromkeys([*map(str, a.types), *map(str, b.types)]))
    if len(types) == len(a.types) + len(b.types):
        raise SymsigError(f"The two tables have no type in common; together they have {types}.")
    return types


def typed_claim(
    a: SurvivalSignature, b: SurvivalSignature, order: str, of: str, labels: tuple[str, ...]
) -> Claim:
    if order != "st" or of == "structure":
        raise SymsigError(
            "Survival signatures are compared of='lifetime' (for all laws of the types), or "
            "of='signature' (entry by entry) in the order 'st'."
        )
    types = shared_types(a, b)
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
        variable = dict[Hashable, fmpq_mpoly](zip(self.types, context.gens(), strict=True))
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

    def data(self) -> Data:
        a, b = ([str(to_fmpq(x)) for x in table.values()] for table in self.tables)
        types = [list(pair) for pair in self.tables[0].types.items()]
        return {"kind": "table", "variables": [], "assuming": [], "types": types, "a": a, "b": b}

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        key = list(self.tables[0])[evidence["goal"]]
        return {sp.Symbol(name): sp.Integer(x) for name, x in zip(self.types, key, strict=True)}
