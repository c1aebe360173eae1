"""The order between structure functions: one system works whenever the other does."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from symsig._pickles import lasting
from symsig.kernel import logic
from symsig.kernel.circuit import Circuit
from symsig.notation.blocks import Block, Math, Text, joined, math, series_of, text
from symsig.proofs.claims import Claim, Evidence, Outcome, function
from symsig.systems.structure import aligned
from symsig.systems.system import System


@lasting
@dataclass(frozen=True)
class StructureClaim(Claim):
    a: System
    b: System
    labels: tuple[str, ...]

    @cached_property
    def joint(self) -> tuple[tuple[sp.Symbol, ...], Circuit, Circuit]:
        return aligned(self.a._model_, self.b._model_)

    def settle(self) -> Outcome:
        components, a, b = self.joint
        up, order = logic.exception(a, b)
        if up is not None:
            return Outcome(False, {"witness": [int(i in up) for i in range(len(components))]})
        unused = sorted(set(range(len(components))) - set(order))
        level = {variable: i for i, variable in enumerate(order + unused)}
        return Outcome(True, {"order": [level[i] for i in range(len(components))]})

    def data(self) -> dict[str, Any]:
        components, *circuits = self.joint
        a, b = (
            {"gates": [[k, list(inputs)] for k, inputs in circuit.gates], "root": circuit.root}
            for circuit in map(logic.thresholds_only, circuits)
        )
        return {"kind": "structure", "components": [c.name for c in components], "a": a, "b": b}

    def headline(self) -> Math:
        return math("phi_{#}(x) <= phi_{#}(x)", *self.labels)

    def statement(self) -> Text:
        claim = text("in every state $x$ of the components we have $#$", self.headline())
        formulas = [system._model_.formula(40) for system in (self.a, self.b)]
        if None in formulas:
            return text("#, for the structure functions given in the certificate", claim)
        a, b = (
            math("#(x) = #", function("phi", x), f)
            for x, f in zip(self.labels, formulas, strict=True)
        )
        return text("#, where $#$ and $#$", claim, a, b)

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return dict(zip(self.joint[0], map(sp.Integer, evidence["witness"]), strict=True))

    def proof(self, evidence: Evidence) -> list[Block]:
        ending = text(
            "So system # is at least as reliable whatever the reliabilities of the components.",
            self.labels[1],
        )
        if max(self.a.order, self.b.order) > 12 or self.a.count_min_paths() > 12:
            reason = text(
                "The decision diagram of the states in which system # works and system # does not "
                "is empty. It is too long to print; the checker rebuilds it from the certificate.",
                *self.labels,
            )
            return [reason, ending]
        paths = series_of(self._set(path) for path in self.a.min_paths())
        reason = text(
            "The minimal paths of system # are #. System # works when just the components of any "
            "one of these work, and both systems are monotone.",
            self.labels[0], paths, self.labels[1],
        )  # fmt: skip
        return [reason, ending]

    def _set(self, members: Any) -> Math:
        return math("<{#}>", joined(", ", (c for c in self.joint[0] if c in members)))

    def refutation(self, evidence: Evidence) -> list[Block]:
        up = {c for c, state in self.witness(evidence).items() if state}
        state = text("just $#$ work", self._set(up)) if len(up) <= 40 else text(
            "just the # components of the witness work", len(up))  # fmt: skip
        return [text("When #, system # works and system # does not.", state, *self.labels)]
