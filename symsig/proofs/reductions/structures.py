"""The order between structure functions: one system works whenever the other does."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import sympy as sp

from symsig._pickles import lasting
from symsig.kernel import logic
from symsig.kernel.circuit import Circuit
from symsig.proofs.gates import circuit_data, levels_for
from symsig.proofs.reductions.claim import Claim, Data, Evidence, Outcome
from symsig.proofs.rehearsal import diagram_size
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

    def data(self) -> Data:
        components, *circuits = self.joint
        a, b = (
            {"gates": [[k, list(inputs)] for k, inputs in circuit.gates], "root": circuit.root}
            for circuit in map(logic.thresholds_only, circuits)
        )
        return {"kind": "structure", "components": [c.name for c in components], "a": a, "b": b}

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        """Networks and weights are stated as such, if the checker can afford that."""
        components, *circuits = self.joint
        evidence = outcome.evidence
        has_tables = [any(not isinstance(x, int) for x, _ in c.gates) for c in circuits]
        models = self.a._model_, self.b._model_
        if not any(has_tables) and all(model.parts.network is None for model in models):
            return data, evidence
        levels = [evidence["order"] if outcome.holds else levels_for(c) for c in circuits]
        a, b = (circuit_data(x.parts, components, y) for x, y in zip(models, levels, strict=True))
        state = None if outcome.holds else [int(x) for x in evidence["witness"]]
        if diagram_size([a, b], levels[0], state) is not None:
            return {**data, "a": a, "b": b}, evidence
        for side, model, has_table in zip("ab", models, has_tables, strict=True):
            if has_table or model.parts.network is not None:
                data = {**data, side: {**cast(Data, data[side]), "rewritten": True}}
        return data, evidence

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return dict(zip(self.joint[0], map(sp.Integer, evidence["witness"]), strict=True))
