"""Claims, their reduction to questions of sign, verdicts and certificates."""

from symsig.proofs.statements.distributions import prove_ageing
from symsig.proofs.statements.families import prove_family
from symsig.proofs.statements.orders import prove_order
from symsig.proofs.statements.preservation import prove_preserves
from symsig.proofs.statements.relations import prove
from symsig.proofs.statements.solving import solve_order
from symsig.proofs.table import Comparison, compare
from symsig.proofs.verdict import Verdict

__all__ = [
    "Comparison",
    "Verdict",
    "compare",
    "prove",
    "prove_ageing",
    "prove_family",
    "prove_order",
    "prove_preserves",
    "solve_order",
]
