"""Orders between the lifetimes of two systems, for every component law."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import NotRational, to_fmpq
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import Copula
from symsig.notation.blocks import Block, Display, Math, Text, equation, math, text
from symsig.proofs import explanation
from symsig.proofs.claims import Evidence, SignClaim, function, heading
from symsig.proofs.domain import Domain
from symsig.proofs.parameters import varying
from symsig.proofs.relations import Quotient, oriented, pole, quotient_data, quotient_notation
from symsig.proofs.signature_orders import SignatureClaim, signature_data, signature_notation
from symsig.signatures.integrals import polynomial_of
from symsig.signatures.signature import Signature
from symsig.signs.polynomials import constant_value, lifted, ring, value_at
from symsig.signs.prover import Witness
from symsig.signs.regions import Goal, Sign
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System


class _Order(NamedTuple):
    meaning: str
    """What the order says, in a template about the two labels."""
    formula: str
    """The deciding function; ``a`` and ``b`` stand for the labels."""


ORDERS = {
    "st": _Order("$P(T_{a} > t) <= P(T_{b} > t)$ for all $t$", "h_{b} - h_{a}"),
    "hr": _Order("$P(T_{b} > t) / P(T_{a} > t)$ increases in $t$", "h_{a}' h_{b} - h_{a} h_{b}'"),
    "rh": _Order(
        "$P(T_{b} <= t) / P(T_{a} <= t)$ increases in $t$",
        "h_{b}' (1 - h_{a}) - h_{a}' (1 - h_{b})",
    ),
    "lr": _Order(
        "the ratio $f_{b} / f_{a}$ of the densities increases in $t$",
        "h_{a}'' h_{b}' - h_{a}' h_{b}''",
    ),
    "sp": _Order("$P(T_{a} < T_{b}) >= 1/2$ for independent systems", "P(T_{a} < T_{b}) - 1/2"),
    "mrl": _Order(
        "the mean residual life of $T_{a}$ never exceeds that of $T_{b}$",
        "h_{a} G_{b} - G_{a} h_{b}",
    ),
    "ageing-hr": _Order(
        "the ratio $r_{a} / r_{b}$ of the hazard rates increases in $t$",
        "(h_{b}' h_{a})' h_{a}' h_{b} - h_{b}' h_{a} (h_{a}' h_{b})'",
    ),
    "ageing-rh": _Order(
        "the ratio $r_{b} / r_{a}$ of the reversed hazard rates increases in $t$",
        "(h_{a}' (1 - h_{b}))' h_{b}' (1 - h_{a}) - h_{a}' (1 - h_{b}) (h_{b}' (1 - h_{a}))'",
    ),
}


def rising(top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq_mpoly:
    """A polynomial with the sign of the derivative of top / bottom in p."""
    return top.derivative(0) * bottom - top * bottom.derivative(0)


def deciding_polynomial(order: str, a: Quotient, b: Quotient) -> fmpq_mpoly:
    """It is non-negative on (0, 1) exactly when the lifetimes are in this order."""
    (f, d), (g, e) = a, b
    if order == "st":
        return g * d - f * e
    if order == "hr":
        return rising(f * e, g * d)
    if order == "rh":
        return rising((d - f) * e, (e - g) * d)
    if order == "sp":
        return (f.derivative(0) * g).integral(0).subs({0: 1}) - fmpq(1, 2)
    if order == "mrl":
        p = f.context().gen(0)
        return f * (g / p).integral(0) - (f / p).integral(0) * g
    df, dg = rising(f, d), rising(g, e)
    if order == "lr":
        return rising(df * e * e, dg * d * d)
    if order == "ageing-hr":
        return rising(dg * f * d, df * g * e)
    return rising(df * (e - g) * e, dg * (d - f) * d)


def reliability_of(signature: Signature, timed: Domain) -> fmpq_mpoly:
    if all(x.is_Rational for x in signature):
        return lifted(polynomial_of([to_fmpq(x) for x in signature]), 0, ring(len(timed.symbols)))
    return timed.polynomial(signature._model_.h(timed.symbols[0]))


def introduced(
    design: System | Signature, label: str | None, by_signature: bool = True, most: int = 40
) -> Text:
    """ "the structure ... and the signature ..."."""
    signature = signature_notation(as_signature(design), label)
    formula = design._model_.formula(most) if isinstance(design, System) else None
    if formula is None:
        return signature
    structure = text("the structure $#(x) = #$", function("phi", label), formula)
    return text("# and #", structure, signature) if by_signature else structure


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
    def sides(self) -> list[Quotient]:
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
            if self.order in ("sp", "mrl") and not bottom.is_constant():
                raise NotRational("This order needs integrals of the distortion functions.")
        return sides

    def build(self) -> tuple[list[Goal], list[Goal]]:
        region = self.timed.region(() if self.copula else varying(*self.signatures))
        premises = [Goal(Sign(below, ">"), region) for _, below in self.sides]
        return premises, [Goal(Sign(deciding_polynomial(self.order, *self.sides), ">="), region)]

    def failed_premise(self, goal: Goal, witness: Witness) -> SymsigError:
        return pole(goal, witness, self.symbols)

    def data(self) -> dict[str, Any]:
        a, b = (
            map(quotient_data, self.sides)
            if self.copula
            else (signature_data(s, self.domain) for s in self.signatures)
        )
        return {"kind": "lifetime", **self.domain.data(), "order": self.order, "a": a, "b": b}

    def headline(self) -> Math:
        return heading("T", self.order, self.labels)

    def statement(self) -> Text:
        law = "every exponential law" if self.order == "mrl" else "every continuous law"
        if self.copula is None:
            setting = text(f"{law} of independent, identically distributed components")
        else:
            setting = text(f"{law} of components joined by #", self.copula._model_.description())
        scope = text(", and #,", self.domain.wording()) if self.domain.symbols else text("")
        a, b = (
            introduced(x, label, not self.copula)
            for x, label in zip((self.a, self.b), self.labels, strict=True)
        )
        return text(
            "for ## we have $#$, where system # has #, and system # has #",
            setting,
            scope,
            self.headline(),
            self.labels[0],
            a,
            self.labels[1],
            b,
        )

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        values = super().witness(evidence)
        if self.order == "sp":  # An integral over p has no p to show.
            del values[self.symbols[0]]
        return values

    def signatures_suffice(self) -> bool | None:
        if self.copula is not None or self.order not in ("st", "hr", "rh", "lr"):
            return None
        return SignatureClaim(self.order, *self.signatures, self.labels, self.domain).settle().holds

    def _labelled(self, template: str) -> tuple[str, list[str]]:
        """A template about a and b as one about the labels, with its arguments."""
        pieces = template.split("_{")
        labels = [self.labels["ab".index(piece[0])] for piece in pieces[1:]]
        return "_{#".join([pieces[0], *(piece[1:] for piece in pieces[1:])]), labels

    def _reduction(self) -> tuple[Math, list[Block]]:
        """The name of the deciding polynomial, and how the claim comes down to its sign."""
        p, kind = (
            self.symbols[0],
            "distortion functions" if self.copula else "reliability polynomials",
        )
        shown = [quotient_notation(side, self.symbols) for side in self.sides]
        blocks: list[Block] = [text(f"Write $h_{{#}}$ and $h_{{#}}$ for the {kind}.", *self.labels)]
        if None not in shown:
            blocks = [text(f"The {kind} are")] + [
                Display(math(f"# = #{stop}", function("h", label, [p]), h))
                for label, h, stop in zip(self.labels, shown, ",.", strict=True)
            ]
        meaning, about = self._labelled(ORDERS[self.order].meaning)
        formula, labels = self._labelled(ORDERS[self.order].formula)
        blocks.append(text(f"The order means that {meaning}.", *about))
        if self.order == "sp":
            note = (
                "That probability is the integral of $h_{#}' h_{#}$ over $(0, 1)$, for every law."
            )
            return math(formula, *labels), [*blocks, text(note, *self.labels)]
        if self.order == "mrl":
            blocks.append(
                text(
                    "With unit rate and $# = exp(-t)$, the mean residual life is "
                    "$G(#) / h(#)$, where $G(#)$ is the integral of $h(u) / u$ over $(0, #)$. "
                    "So it holds exactly when",
                    *[p] * 5,
                )
            )
        else:
            blocks.append(
                text(
                    "As $P(T > t) = h(#)$, where $# = Fbar(t)$ falls from 1 to 0, it holds "
                    "for every law exactly when",
                    p,
                    p,
                )
            )
        name = function("Delta", None, [p])
        if all(below.is_one() for _, below in self.sides):
            return name, [
                *blocks,
                Display(math(f"Delta = {formula}", *labels)),
                text("is non-negative on $(0, 1)$."),
            ]
        ending = (
            "is non-negative on $(0, 1)$. Let $Delta$ be this times the powers of the denominators "
            "that clear it; they are positive there."
        )
        return name, [*blocks, Display(math(formula, *labels)), text(ending)]

    def _remark(self) -> list[Block]:
        enough = self.signatures_suffice()
        if enough is None:
            return []
        same = heading("s", self.order, self.labels)
        if enough:
            return [
                text("The signatures alone are enough here: $#$, which implies the claim.", same)
            ]
        return [text("The signatures alone are not enough here: $#$ fails.", same)]

    def _precedence(self, words: str) -> Text:
        chance = constant_value(self.goals[0].sign.polynomial) + fmpq(1, 2)
        return text(
            f"Here #, which is {words} $1/2$.",
            equation(math("P(T_{#} < T_{#})", *self.labels), chance),
        )

    def proof(self, evidence: Evidence) -> list[Block]:
        name, blocks = self._reduction()
        if self.order == "sp" and self.goals[0].sign.polynomial.is_constant():
            return [*blocks, self._precedence("at least")]
        told = explanation.explain(name, self.goals[0], evidence["proofs"][0], self.symbols)
        return blocks + told + self._remark()

    def refutation(self, evidence: Evidence) -> list[Block]:
        (name, blocks), goal = self._reduction(), self.goals[0]
        if self.order == "sp" and goal.sign.polynomial.is_constant():
            return [*blocks, self._precedence("less than")]
        factors = explanation.factored(name, goal.sign.polynomial, self.symbols, goal.region)
        blocks += [*([text("We have"), *factors] if factors else []), *self.failure(name, evidence)]
        if self.order == "st":
            point = self.located(evidence).point
            a, b = (
                equation(function("h", label, self.symbols[:1]), top(*point) / below(*point))
                for label, (top, below) in zip(self.labels, self.sides, strict=True)
            )
            blocks.append(text("There # and #.", a, b))
        return blocks + self.changes(name)
