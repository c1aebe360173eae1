"""Orders between signatures, as distributions on 1, ..., n."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq_mpoly

from symsig._exact import to_fmpq
from symsig._pickles import lasting
from symsig.proofs.designs import stated
from symsig.proofs.domain import Domain
from symsig.proofs.orders import ORDERS, SignatureTest
from symsig.proofs.reductions.claim import Data, Evidence, Outcome
from symsig.proofs.reductions.signs import SignClaim
from symsig.signatures.signature import Signature
from symsig.signs.polynomials import Written, ring, written
from symsig.signs.regions import Goal, Sign
from symsig.systems.system import System


def entries(signature: Signature, domain: Domain) -> list[fmpq_mpoly]:
    context = ring(len(domain.symbols))
    return [
        context.constant(to_fmpq(x)) if x.is_Rational else domain.polynomial(x) for x in signature
    ]


def signature_data(signature: Signature, domain: Domain) -> list[Written]:
    return [str(to_fmpq(x)) if x.is_Rational else written(domain.polynomial(x)) for x in signature]


def varying(*signatures: Signature) -> list[sp.Expr]:
    """The entries that a certificate takes to be non-negative, in its order."""
    return [x for s in signatures for x in s if not x.is_Rational and not sp.expand(x).is_number]


@lasting
@dataclass(frozen=True)
class SignatureClaim(SignClaim):
    order: str
    a: Signature
    b: Signature
    labels: tuple[str, ...]
    domain: Domain
    designs: tuple[System | Signature, ...] = ()
    """What the two signatures come from, perhaps by adding irrelevant components."""

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.domain.symbols

    @property
    def test(self) -> SignatureTest:
        test = ORDERS[self.order].signatures
        assert test is not None
        return test

    @cached_property
    def rows(self) -> list[list[fmpq_mpoly]]:
        n = max(len(self.a), len(self.b))
        return [entries(s.extend(n), self.domain) for s in (self.a, self.b)]

    @cached_property
    def slacks(self) -> dict[tuple[int, ...], fmpq_mpoly]:
        numeric = all(x.is_constant() for row in self.rows for x in row)
        return self.test.slacks(self.rows[0], self.rows[1], numeric)

    def build(self) -> tuple[list[Goal], list[Goal]]:
        region = self.domain.region(varying(self.a, self.b))
        return [], [Goal(Sign(f, ">="), region) for f in self.slacks.values()]

    def data(self) -> Data:
        a, b = (signature_data(s, self.domain) for s in (self.a, self.b))
        return {"kind": "signature", **self.domain.data(), "order": self.order, "a": a, "b": b}

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        sides = zip("ab", self.designs, strict=False)
        return data | {side: stated(x, data[side]) for side, x in sides}, outcome.evidence

    def crossings(self) -> tuple[sp.Expr, ...]:
        return ()

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        positions = list(self.slacks)[evidence["goal"]]
        names = (self.domain.unused(letter) for letter in "ij")
        named = {x: sp.Integer(i + 1) for x, i in zip(names, positions, strict=False)}
        return {**named, **super().witness(evidence)}
