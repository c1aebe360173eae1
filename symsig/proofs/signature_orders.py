"""Orders between signatures, as distributions on 1, ..., n."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from typing import Any

import sympy as sp
from flint import fmpq_mpoly

from symsig._exact import to_fmpq
from symsig._pickles import lasting
from symsig.notation import algebra
from symsig.notation.blocks import Block, Display, Math, Text, equation, math, text
from symsig.proofs import explanation
from symsig.proofs.claims import Evidence, SignClaim, function, heading
from symsig.proofs.domain import Domain
from symsig.proofs.parameters import varying
from symsig.signatures.signature import Signature
from symsig.signs.polynomials import constant_value, ring, value_at, written
from symsig.signs.regions import Goal, Sign

ORDERS = ("st", "hr", "rh", "lr", "sp")
_COMPARED = {"st": "tail sums", "hr": "tail sums", "rh": "cumulative sums", "lr": "entries"}


def entries(signature: Signature, domain: Domain) -> list[fmpq_mpoly]:
    context = ring(len(domain.symbols))
    return [
        context.constant(to_fmpq(x)) if x.is_Rational else domain.polynomial(x) for x in signature
    ]


def signature_data(signature: Signature, domain: Domain) -> list[Any]:
    return [str(to_fmpq(x)) if x.is_Rational else written(domain.polynomial(x)) for x in signature]


def signature_notation(signature: Signature, label: str | None) -> Text:
    """ "signature s_A = (...)", or its order when it is too long to read."""
    name = function("s", label)
    if len(signature) <= 16 and all(not x.is_Rational or x.q < 10**12 for x in signature):
        return text("the signature $# = #$", name, algebra.vector(signature))
    return text("a signature $#$ of order # (given in the certificate)", name, len(signature))


def compared(order: str, s: Sequence[Any]) -> list[Any]:
    """The sequence of a signature whose ratio, or for st whose size, the order is about."""
    if order == "lr":
        return list(s)
    return list(accumulate(s)) if order == "rh" else list(accumulate(s[::-1]))[::-1]


def slacks(
    order: str, a: Sequence[Any], b: Sequence[Any], numeric: bool
) -> dict[tuple[int, ...], Any]:
    """By positions, quantities that are all non-negative exactly when a is below b."""
    u, v = compared(order, a), compared(order, b)
    if order == "st":
        return {(i,): y - x for i, (x, y) in enumerate(zip(u, v, strict=True))}
    if order == "sp":
        return {(): sum(a[i] * v[i] - b[i] * u[i] for i in range(len(a)))}
    kept = [i for i in range(len(u)) if u[i] != 0 or v[i] != 0]
    # Cross-multiplying needs no convention for zeros. For numbers, neighbours suffice: the
    # non-zero pairs (u_i, v_i) are ordered by their angles.
    pairs = pairwise(kept) if numeric else combinations(kept, 2)
    return {(i, j): u[i] * v[j] - u[j] * v[i] for i, j in pairs}


@lasting
@dataclass(frozen=True)
class SignatureClaim(SignClaim):
    order: str
    a: Signature
    b: Signature
    labels: tuple[str, ...]
    domain: Domain

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.domain.symbols

    @cached_property
    def rows(self) -> list[list[fmpq_mpoly]]:
        n = max(len(self.a), len(self.b))
        return [entries(s.extend(n), self.domain) for s in (self.a, self.b)]

    @cached_property
    def slacks(self) -> dict[tuple[int, ...], fmpq_mpoly]:
        numeric = all(x.is_constant() for row in self.rows for x in row)
        return slacks(self.order, self.rows[0], self.rows[1], numeric)

    def build(self) -> tuple[list[Goal], list[Goal]]:
        region = self.domain.region(varying(self.a, self.b))
        return [], [Goal(Sign(f, ">="), region) for f in self.slacks.values()]

    def data(self) -> dict[str, Any]:
        a, b = (signature_data(s, self.domain) for s in (self.a, self.b))
        return {"kind": "signature", **self.domain.data(), "order": self.order, "a": a, "b": b}

    def headline(self) -> Math:
        return heading("s", self.order, self.labels)

    def statement(self) -> Text:
        a, b = map(signature_notation, (self.a, self.b), self.labels)
        scope = text(" #", self.domain.wording()) if self.symbols else text("")
        return text("# and # satisfy $#$#", a, b, self.headline(), scope)

    def crossings(self) -> tuple[sp.Expr, ...]:
        return ()

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        positions = list(self.slacks)[evidence["goal"]]
        names = (self.domain.unused(letter) for letter in "ij")
        named = {x: sp.Integer(i + 1) for x, i in zip(names, positions, strict=False)}
        return {**named, **super().witness(evidence)}

    def _setting(self) -> list[Block]:
        n, blocks = len(self.rows[0]), list[Block]()
        if len(self.a) != len(self.b):
            blocks.append(
                text("Extend the shorter signature to order #, keeping its lifetime law.", n)
            )
        if self.order == "sp":
            return [*blocks, text("Let $I$ and $J$ be independent, with these two distributions.")]
        u, v = (compared(self.order, row) for row in self.rows)
        blocks.append(
            text(
                f"Let $u$ and $v$ list the {_COMPARED[self.order]} of $s_{{#}}$ and $s_{{#}}$.",
                *self.labels,
            )
        )
        if n <= 16 and all(algebra.is_short(x, 4) for x in u + v):
            for letter, row, stop in (("u", u, ","), ("v", v, ".")):
                shown = algebra.vector(algebra.polynomial(x, self.symbols) for x in row)
                blocks.append(Display(math(f"{letter} = #{stop}", shown)))
        rule = (
            "u_{i} <= v_{i}$ for all $i"
            if self.order == "st"
            else "u_{j} v_{i} <= u_{i} v_{j}$ for all $i < j"
        )
        return [*blocks, text(f"The order means that ${rule}$.")]

    def _subject(self, positions: tuple[int, ...]) -> Math:
        if not positions:
            return math("P(I < J) - P(I > J)")
        i, j = positions[0] + 1, positions[-1] + 1
        if self.order == "st":
            return math("v_{#} - u_{#}", i, i)
        return math("u_{#} v_{#} - u_{#} v_{#}", i, j, j, i)

    def proof(self, evidence: Evidence) -> list[Block]:
        blocks = self._setting()
        cases = zip(self.slacks, self.goals, evidence["proofs"], strict=True)
        open_cases = [case for case in cases if not case[1].sign.polynomial.is_constant()]
        if self.order == "sp" and not open_cases:
            value = constant_value(self.goals[0].sign.polynomial)
            return [
                *blocks,
                text("Then #, which is not negative.", equation(self._subject(()), value)),
            ]
        if len(self.rows[0]) > 16 or len(open_cases) > 8:
            return [
                *blocks,
                text("Each case holds. They are too many to print; the certificate has them all."),
            ]
        for positions, goal, proof in open_cases:
            blocks += explanation.explain(self._subject(positions), goal, proof, self.symbols)
        if open_cases or self.order == "st" or not self.goals:
            rest = "The other cases hold" if open_cases else "This holds"
            return [*blocks, text(rest + " by inspection.")]
        slack = algebra.vector(constant_value(f) for f in self.slacks.values())
        lead = "It is enough to check neighbours, skipping any position where both are 0. There "
        lead += "$u_{i} v_{j} - u_{j} v_{i}$ takes the values"
        return [*blocks, text(lead), Display(math("#,", slack)), text("and none is negative.")]

    def refutation(self, evidence: Evidence) -> list[Block]:
        subject = self._subject(list(self.slacks)[evidence["goal"]])
        if self.symbols:
            return self._setting() + self.failure(subject, evidence)
        value = value_at(self.goals[evidence["goal"]].sign.polynomial, [])
        return [*self._setting(), text("But #, which is negative.", equation(subject, value))]
