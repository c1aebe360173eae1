"""An order between two systems whose components all have one stated law."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symsig._pickles import lasting
from symsig.lifetimes.distribution import distribution_from
from symsig.lifetimes.origins import Origin
from symsig.proofs.reductions.claim import ByName, Evidence
from symsig.proofs.reductions.lifetimes import LifetimeClaim


@lasting
@dataclass(frozen=True)
class OneLawClaim(LifetimeClaim):
    """A continuous law takes p through all of (0, 1). So an order that no change of the time
    scale affects holds for this law exactly when it holds for every one."""

    law: Origin | None = None

    def _time(self, p: sp.Expr) -> sp.Expr:
        assert self.law is not None
        return distribution_from(self.law).quantile(1 - p)

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        values = ByName(super().witness(evidence))
        if self.symbols[0] in values:
            values[self.domain.unused("t")] = self._time(values.pop(self.symbols[0]))
        return values

    def crossings(self) -> tuple[sp.Expr, ...]:
        points = super().crossings()
        return tuple(map(self._time, reversed(points))) if self.varies_with_time() else points
