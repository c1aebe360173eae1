"""Relations between polynomials and rational functions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import to_quotient
from symsig._pickles import lasting
from symsig.proofs.curves import Ratio
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import Data
from symsig.proofs.reductions.signs import SignClaim
from symsig.signs.polynomials import value_at, written
from symsig.signs.regions import Goal, Sign, above


def oriented(expression: sp.Expr, domain: Domain, point: list[fmpq]) -> Ratio[fmpq_mpoly]:
    """As a quotient whose denominator is not negative at ``point``."""
    top, bottom = to_quotient(expression, domain.symbols)
    return (-top, -bottom) if value_at(bottom, point) < 0 else (top, bottom)


def quotient_data(quotient: Ratio[fmpq_mpoly]) -> Data:
    return {"numerator": written(quotient[0]), "denominator": written(quotient[1])}


@lasting
@dataclass(frozen=True)
class RelationClaim(SignClaim):
    left: sp.Expr
    relation: str
    right: sp.Expr
    domain: Domain

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.domain.symbols

    @cached_property
    def sides(self) -> tuple[Ratio[fmpq_mpoly], Ratio[fmpq_mpoly]]:
        point = self.domain.inner_point("No point of the range meets all the assumptions.")
        point = point or self.domain.region().middle()
        return oriented(self.left, self.domain, point), oriented(self.right, self.domain, point)

    def build(self) -> tuple[list[Goal], list[Goal]]:
        ((a, below_a), (b, below_b)), region = self.sides, self.domain.region()
        gap = a * below_b - b * below_a
        gaps = [gap, -gap] if self.relation == "=" else [gap if ">" in self.relation else -gap]
        premises = [Goal(Sign(below, ">"), region) for below in (below_a, below_b)]
        return premises, [Goal(above(f, "=" not in self.relation), region) for f in gaps]

    def data(self) -> Data:
        left, right = map(quotient_data, self.sides)
        return {
            "kind": "relation",
            **self.domain.data(),
            "left": left,
            "relation": self.relation,
            "right": right,
        }


@lasting
class SettledOnSight(RelationClaim):
    """Stands for ``sympy.true`` as 0 = 0, and for ``sympy.false`` as 0 < 0."""
