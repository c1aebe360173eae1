"""Orders between the lifetimes of two systems, as the sign of a polynomial in p."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import fmpq_mpoly

from symsig._exact import NotRational, to_fmpq
from symsig._pickles import lasting
from symsig.lifetimes.copulas import Copula
from symsig.proofs.curves import PolynomialCurve, Ratio
from symsig.proofs.dependence import NAMED
from symsig.proofs.designs import stated
from symsig.proofs.domain import Domain
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.claim import Data, Evidence, Outcome
from symsig.proofs.reductions.relations import oriented, quotient_data
from symsig.proofs.reductions.signatures import SignatureClaim, signature_data, varying
from symsig.proofs.reductions.signs import SignClaim
from symsig.proofs.translation import Translator
from symsig.signatures.integrals import polynomial_of
from symsig.signatures.signature import Signature
from symsig.signs.polynomials import axes, lifted, ring, value_at
from symsig.signs.prover import Witness, decide
from symsig.signs.regions import Goal, Sign
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System


def reliability_of(signature: Signature, timed: Domain) -> fmpq_mpoly:
    if all(x.is_Rational for x in signature):
        return lifted(polynomial_of([to_fmpq(x) for x in signature]), 0, ring(len(timed.symbols)))
    return timed.polynomial(signature._model_.h(timed.symbols[0]))


@lasting
@dataclass(frozen=True)
class LifetimeClaim(SignClaim):
    order: str
    a: System | Signature
    b: System | Signature
    labels: tuple[str, ...]
    domain: Domain
    copula: Copula | None = None

    @cached_property
    def timed(self) -> Domain:
        return self.domain.timed()

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.timed.symbols

    @property
    def signatures(self) -> tuple[Signature, Signature]:
        return as_signature(self.a), as_signature(self.b)

    @cached_property
    def sides(self) -> list[Ratio[fmpq_mpoly]]:
        """Both reliability functions. Raises ``NotRational`` if a copula makes them too hard."""
        if self.copula is None:
            one = ring(len(self.symbols)).constant(1)
            return [(reliability_of(s, self.timed), one) for s in self.signatures]
        sides = []
        for design in (self.a, self.b):
            distortion = design._model_.distortion(self.copula._model_, self.symbols[0])
            top, bottom = oriented(distortion, self.timed, self.timed.region().middle())
            common = top.gcd(bottom)
            common *= -1 if value_at(common, self.timed.region().middle()) < 0 else 1
            top, bottom = top / common, bottom / common
            sides.append((top / bottom, bottom / bottom) if bottom.is_constant() else (top, bottom))
            if ORDERS[self.order].integral and not bottom.is_constant():
                raise NotRational("This order needs integrals of the distortion functions.")
        return sides

    def build(self) -> tuple[list[Goal], list[Goal]]:
        region = self.timed.region(() if self.copula else varying(*self.signatures))
        premises = [Goal(Sign(below, ">"), region) for _, below in self.sides]
        a, b = map(PolynomialCurve, self.sides)
        return premises, [Goal(Sign(ORDERS[self.order].function(a, b), ">="), region)]

    def data(self) -> Data:
        a, b = (
            map(quotient_data, self.sides)
            if self.copula
            else (signature_data(s, self.domain) for s in self.signatures)
        )
        return {"kind": "lifetime", **self.domain.data(), "order": self.order, "a": a, "b": b}

    def under_copula(self, gates: bool) -> Data:
        """The claim with the name of its copula, from which the checker rebuilds the formula."""
        assert self.copula is not None
        model, named = self.copula._model_, {}
        if model.kind in NAMED:
            named = {"name": model.kind, "parameter": Translator(self.timed, ())(model.expression)}
        a, b = (signature_data(s, self.domain) for s in self.signatures)
        sides = {"a": stated(self.a, a), "b": stated(self.b, b)} if gates else {"a": a, "b": b}
        copula = {"order": self.order, "copula": named or model.kind}
        return {"kind": "copula", **self.domain.data(), **copula, **sides}

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        """A proof of st about a system shows that it is strict, if it is."""
        model = None if self.copula is None else self.copula._model_
        is_plain = model and (model.expression.is_Rational or model.expression.is_Symbol)
        if model and model.kind in NAMED and is_plain and outcome.holds is not None:
            quotients = [data["a"], data["b"]]
            evidence: Evidence = {
                "by": "quotients",
                "quotients": quotients,
                "inner": outcome.evidence,
            }
            return self.under_copula(gates=True), evidence
        if self.copula is not None or not any(isinstance(x, System) for x in (self.a, self.b)):
            return data, outcome.evidence
        data = {**data, "a": stated(self.a, data["a"]), "b": stated(self.b, data["b"])}
        if outcome.holds and self.order == "st" and not self.domain.symbols:
            [((gap, _), region)] = self.goals
            proof = decide(Goal(Sign(gap, ">"), region))
            if proof is not None and not isinstance(proof, Witness):
                return {**data, "strictly": True}, {**outcome.evidence, "proofs": [proof]}
        return data, outcome.evidence

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        values = super().witness(evidence)
        if self.order == "sp":  # An integral over p has no p to show.
            del values[self.symbols[0]]
        return values

    def varies_with_time(self) -> bool:
        """Whether the deciding function does. If not, any crossings are values of a parameter."""
        return 0 in axes(self.goals[0].sign.polynomial)

    def signatures_suffice(self) -> bool | None:
        if self.copula is not None or not ORDERS[self.order].passes_to_lifetimes:
            return None
        return SignatureClaim(self.order, *self.signatures, self.labels, self.domain).settle().holds
