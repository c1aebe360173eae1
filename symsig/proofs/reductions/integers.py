"""Relations in which some symbols range over the integers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice, product

import sympy as sp
from flint import fmpq

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import Data, Evidence, Outcome, undecided
from symsig.proofs.reductions.functions import FunctionClaim
from symsig.signs.elementary.enclosures import PRECISIONS, digits
from symsig.signs.elementary.witnesses import failure
from symsig.signs.integers.induction import Induction

_FIRST = 4
"""This many values of the integers are tried before a proof is."""
_TRIED = 24


@lasting
@dataclass(frozen=True)
class IntegerClaim(FunctionClaim):
    """The range of each of ``integers`` has whole ends, which it includes, and a low one."""

    integers: tuple[sp.Symbol, ...]

    @property
    def axes(self) -> list[int]:
        return [self.domain.symbols.index(x) for x in self.integers]

    def data(self) -> Data:
        return {**super().data(), "kind": "integers", "integers": self.axes}

    def settle(self) -> Outcome:
        if self.undefined:
            raise self.undefined
        values = self._values()
        if evidence := self._refuted(islice(values, _FIRST)):
            return Outcome(False, evidence)
        ((_, goals, reader),) = self.arguments()
        if (premises := self._premises(reader)) is not None:
            proofs = [Induction(self.axes).prove(goal) for goal in goals]
            if None not in proofs:
                return Outcome(True, {"defined": premises, "steps": [x for x in proofs if x]})
        evidence = self._refuted(islice(values, _TRIED - _FIRST)) or self._refuted(self._rounded())
        if evidence:
            return Outcome(False, evidence)
        return undecided(
            "No proof was found, for all real values or by induction; and the claim did not fail "
            "at any of the integers that were tried."
        )

    def _values(self) -> Iterator[list[int]]:
        """Values of the integers that the assumptions may allow, the smallest first."""
        lows = [int(fmpq(self.domain.box[axis].low).p) for axis in self.axes]
        for total in islice(count(), int(20_000 ** (1 / (1 + len(lows))))):
            for steps in product(range(total + 1), repeat=len(lows)):
                values = [low + step for low, step in zip(lows, steps, strict=True)]
                if sum(steps) == total and self._instance(values) is not None:
                    yield values

    def _rounded(self) -> Iterator[list[int]]:
        """The integers around a point at which the claim fails for real values."""
        real = FunctionClaim(self.left, self.relation, self.right, self.domain, self.unknowns)
        holds, evidence = real.settle()
        if holds is False:
            point = [fmpq(evidence["witness"][axis]) for axis in self.axes]
            around = (sorted({int(x.floor()), int(x.ceil())}) for x in point)
            yield from map(list, product(*around))

    def _instance(self, values: Sequence[int]) -> FunctionClaim | None:
        """The claim at these integers, which keep their places but no longer occur."""
        domain, at = self.domain, dict(zip(self.integers, map(sp.Integer, values), strict=True))
        if not all(domain.box[i].holds(fmpq(x)) for i, x in zip(self.axes, values, strict=True)):
            return None
        conditions = [(sp.expand(g.xreplace(at)), relation) for g, relation in domain.conditions]
        signs = Domain(domain.symbols, domain.box, tuple(conditions)).region().assumptions
        if any(x.polynomial.is_constant() and not x.holds_at([]) for x in signs):
            return None
        left, right = self.left.xreplace(at), self.right.xreplace(at)
        rest = Domain(domain.symbols, domain.box, tuple(x for x in conditions if x[0].free_symbols))
        return FunctionClaim(left, self.relation, right, rest, self.unknowns)

    def _refuted(self, tried: Iterable[Sequence[int]]) -> Evidence | None:
        for values in tried:
            if (instance := self._instance(values)) is None:
                continue
            holds, evidence = instance.settle()
            if holds is not False:
                continue
            reader, point = self.at_witness(evidence)
            for axis, value in zip(self.axes, values, strict=True):
                point[axis] = fmpq(value)
            for gap in self.gaps(reader):
                defined = [-f for f in reader.positive]
                if found := failure([gap], self.strict, point, PRECISIONS, defined):
                    witness = [str(x) for x in point]
                    return {**evidence, "witness": witness, "digits": digits(found.bits)}
        return None

    def crossings(self) -> tuple[sp.Expr, ...]:
        raise SymsigError("Crossing points are not defined for a claim about integers.")
