"""Whether a system keeps an ageing property, or an order, of its components."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq_mpoly

from symsig._pickles import lasting
from symsig.proofs.curves import PolynomialCurve
from symsig.proofs.designs import stated
from symsig.proofs.domain import Domain
from symsig.proofs.properties import PRESERVED
from symsig.proofs.reductions.claim import Data, Evidence, Outcome
from symsig.proofs.reductions.lifetimes import reliability_of
from symsig.proofs.reductions.signatures import signature_data, varying
from symsig.proofs.reductions.signs import SignClaim
from symsig.signatures.signature import Signature
from symsig.signs.regions import Goal, Sign
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System


@lasting
@dataclass(frozen=True)
class PreservationClaim(SignClaim):
    name: str
    design: System | Signature
    domain: Domain

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.domain.timed().symbols

    @cached_property
    def h(self) -> fmpq_mpoly:
        return reliability_of(as_signature(self.design), self.domain.timed())

    def build(self) -> tuple[list[Goal], list[Goal]]:
        p, one = self.h.context().gen(0), self.h**0
        f = PRESERVED[self.name].decide(PolynomialCurve((self.h, one)), PolynomialCurve((p, one)))
        region = self.domain.timed().region(varying(as_signature(self.design)))
        return [], [Goal(Sign(f, ">="), region)]

    def data(self) -> Data:
        system = signature_data(as_signature(self.design), self.domain)
        return {"kind": "preserves", **self.domain.data(), "property": self.name, "system": system}

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        return {**data, "system": stated(self.design, data["system"])}, outcome.evidence
