"""Whether a system keeps an ageing property, or an order, of its components."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp
from flint import fmpq_mpoly

from symsig._pickles import lasting
from symsig.errors import choose
from symsig.notation import algebra
from symsig.notation.blocks import Block, Display, Math, Text, math, text
from symsig.proofs import explanation
from symsig.proofs.claims import Evidence, SignClaim, function
from symsig.proofs.domain import Domain
from symsig.proofs.lifetime_orders import introduced, reliability_of, rising
from symsig.proofs.parameters import valid_domain, varying
from symsig.proofs.signature_orders import signature_data
from symsig.proofs.verdict import Verdict
from symsig.signatures.signature import Signature
from symsig.signs.regions import Goal, Sign
from symsig.systems.mixtures import as_design, as_signature
from symsig.systems.system import System

_HAZARD = "The system's hazard rate is the components' times $# h'(#) / h(#)$, at $# = Fbar(t)$."
_REVERSED = (
    "The system's reversed hazard rate is the components' times $(1 - #) h'(#) / (1 - h(#))$, "
    "at $# = Fbar(t)$."
)
# The claim, the factor that decides it, how that must move in p, and its derivative's sign.
_PROPERTIES = {
    "IFR": (
        "is IFR whenever its components are",
        _HAZARD,
        "decreases",
        "# (h')^{2} - h (h' + # h'')",
    ),
    "DFR": (
        "is DFR whenever its components are",
        _HAZARD,
        "increases",
        "h (h' + # h'') - # (h')^{2}",
    ),
    "hr": (
        "keeps the hazard rate order of two component laws",
        _HAZARD,
        "decreases",
        "# (h')^{2} - h (h' + # h'')",
    ),
    "rh": (
        "keeps the reversed hazard rate order of two component laws",
        _REVERSED,
        "increases",
        "((1 - #) h'' - h') (1 - h) + (1 - #) (h')^{2}",
    ),
}


def prove_preserves(system: Any, property: str) -> Verdict:
    """Prove or refute that a system of identical, independent components keeps a property.

    Parameters
    ----------
    property
        ``"IFR"`` or ``"DFR"``: the system's failure rate increases, or decreases, whenever
        its components' does. ``"hr"`` or ``"rh"``: two component laws in that order give
        two system lifetimes in that order.

    Notes
    -----
    IFR and hr are kept exactly when p h'(p) / h(p) decreases in p, and DFR when it increases.
    The rh order is kept exactly when (1 - p) h'(p) / (1 - h(p)) increases in p.

    References
    ----------
    Kochar, Mukerjee and Samaniego, Naval Research Logistics 46 (1999), (25) and Theorem 6.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.prove_preserves(ss.k_out_of_n(2, 3), "IFR").holds
    True
    >>> ss.prove_preserves("a | (b & c)", "IFR").holds
    False
    """
    design = as_design(system)
    domain = valid_domain([as_signature(design)], None, None)
    return Verdict(PreservationClaim(choose(property, _PROPERTIES, "property"), design, domain))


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
        h, p = self.h, self.h.context().gen(0)
        slope = h.derivative(0)
        f = rising((1 - p) * slope, 1 - h) if self.name == "rh" else rising(h, p * slope)
        region = self.domain.timed().region(varying(as_signature(self.design)))
        return [], [Goal(Sign(-f if self.name == "DFR" else f, ">="), region)]

    def data(self) -> dict[str, Any]:
        system = signature_data(as_signature(self.design), self.domain)
        return {"kind": "preserves", **self.domain.data(), "property": self.name, "system": system}

    def headline(self) -> Text:
        return text(f"the system preserves {self.name}")

    def statement(self) -> Text:
        scope = text(", #", self.domain.wording()) if self.domain.symbols else text("")
        return text(
            f"a system of independent, identical components {_PROPERTIES[self.name][0]}, if it "
            "has ##",
            introduced(self.design, self.design.name),
            scope,
        )

    def _reduction(self) -> tuple[Math, list[Block]]:
        (_, factor, moves, formula), p = _PROPERTIES[self.name], self.symbols[0]
        blocks: list[Block] = [text("Write $h$ for the reliability polynomial.")]
        if algebra.is_short(self.h):
            h = math("h(#) = #.", p, algebra.polynomial(self.h, self.symbols))
            blocks = [text("The reliability polynomial is"), Display(h)]
        return function("Delta", None, [p]), [
            *blocks,
            text(
                f"{factor} The claim holds exactly when this factor {moves} in $#$, that is, when",
                *[p] * 5,
            ),
            Display(math(f"Delta = {formula}", p, p)),
            text("is non-negative on $(0, 1)$."),
        ]

    def proof(self, evidence: Evidence) -> list[Block]:
        name, blocks = self._reduction()
        return blocks + explanation.explain(
            name, self.goals[0], evidence["proofs"][0], self.symbols
        )

    def refutation(self, evidence: Evidence) -> list[Block]:
        (name, blocks), (sign, region) = self._reduction(), self.goals[0]
        factors = explanation.factored(name, sign.polynomial, self.symbols, region)
        blocks += [text("We have"), *factors] if factors else []
        return [*blocks, *self.failure(name, evidence), *self.changes(name)]
