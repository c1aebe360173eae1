"""The wording of relations in which some symbols are integers."""

from __future__ import annotations

from symsig.notation.blocks import Block, Items, Math, Text, math, series_of, text
from symsig.proofs.reductions.integers import IntegerClaim
from symsig.proofs.wording.functions import FunctionWording, Teller
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof
from symsig.signs.integers.induction import parts


class InductionTeller(Teller):
    def tell(self, subject: Math, goal: FunctionGoal, proof: FunctionProof) -> list[Block]:
        if proof["rule"] != "induction":
            return super().tell(subject, goal, proof)
        axis, stated = proof["variable"], proof["multiplier"]
        multiplier = None if stated is None else Reader(goal.variables)(stated)
        n, side = self.symbols[axis], goal.region.box[axis]
        low, high = side.low, side.high
        first, later = self.function_name(), self.function_name()
        step = text("Let $#$ be $#$ with $# + 1$ in place of $#$", later, subject, n, n)
        if multiplier is None:
            lead = text("Take the first value of $#$ apart from the rest.", n)
        elif (shown := self.written(multiplier)) == 1:
            lead = text("Use induction on $#$.", n)
            step = text("#, less $#$ itself", step, subject)
        else:
            lead = text("Use induction on $#$, with the positive factor $#$.", n, shown)
            step = text("#, less that factor times $#$", step, subject)
        if high is not None and high - 1 == low:  # There is only this one step.
            step = text("#, at $# = #$", step, n, low)
        base, following = parts(goal, axis, multiplier)
        start = text("Let $#$ be $#$ at $# = #$.", first, subject, n, low)
        items = [
            [start, *self.tell(first, base, proof["proofs"][0])],
            [text("#.", step), *self.tell(later, following, proof["proofs"][1])],
        ]
        return [lead, Items(items)]


class IntegerWording(FunctionWording):
    claim: IntegerClaim

    @property
    def teller(self) -> Teller:
        return InductionTeller(self.claim.scope.symbols, self.claim.laws)

    def hypotheses(self) -> list[Text]:
        ranges, *rest = super().hypotheses()
        integers = self.claim.integers
        kind = "are integers" if len(integers) > 1 else "is an integer"
        return [
            text(f"#, where # {kind}", ranges, series_of(math("#", x) for x in integers)),
            *rest,
        ]
