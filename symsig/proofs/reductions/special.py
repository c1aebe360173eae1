"""Relations with special functions, such as erfc, each of which stands as one more variable."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import sympy as sp
from flint import arb, ctx

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.balls import Compiled, NotReal
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import ByName, Evidence
from symsig.proofs.reductions.functions import FunctionClaim
from symsig.signs.elementary import witnesses
from symsig.signs.elementary.enclosures import PRECISIONS, midpoint, summands
from symsig.signs.elementary.functions import Function
from symsig.signs.elementary.prover import Search


@lasting
@dataclass(frozen=True)
class SpecialClaim(FunctionClaim):
    """A proof covers every value of the last variables. A witness needs their true ones."""

    meanings: tuple[tuple[sp.Symbol, sp.Expr], ...]

    @cached_property
    def stated(self) -> Domain:
        """The domain of the user's own symbols."""
        own = len(self.domain.symbols) - len(self.meanings)
        return Domain(self.domain.symbols[:own], self.domain.box[:own], self.domain.conditions)

    def counterexample(
        self, free: int, effort: int, searches: dict[Function, Search] | None
    ) -> Evidence | None:
        if self.laws or searches is None:
            return None
        reader, stated = self.reader(), self.stated
        gaps = self.gaps(reader)
        defined = [-f for f in reader.positive]
        specials = [Compiled(value, *stated.symbols) for _, value in self.meanings]
        for point in islice(witnesses.samples(stated.box, range(len(stated.box))), 300):
            if not stated.region().holds(point):
                continue
            with ctx.workprec(256):
                balls = [arb(x) for x in point]
                try:
                    values = [special.ball(*balls) for special in specials]
                except NotReal:
                    continue
                failing = [f for f in gaps if sum(summands(f, balls + values), arb(0)) < 0]
            for near in witnesses.approximations(map(midpoint, values), 10**12) if failing else ():
                if self.domain.region().holds(point + near) and (
                    found := witnesses.failure(failing, False, point + near, PRECISIONS, defined)
                ):
                    return self.written(found)
        return None

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        values = super().witness(evidence)
        return ByName((symbol, values[symbol]) for symbol in self.stated.symbols)

    def crossings(self) -> tuple[sp.Expr, ...]:
        raise SymsigError("Crossing points are not found for claims with special functions.")
