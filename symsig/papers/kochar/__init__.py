"""Kochar, Mukerjee and Samaniego (1999): signatures, and what their order says of lifetimes."""

from symsig.papers.claims import Paper
from symsig.papers.kochar import failure_rates, orders, redundancy, signatures
from symsig.papers.kochar.redundancy import BY_COMPONENT, BY_SYSTEM, k, n

__all__ = ["BY_COMPONENT", "BY_SYSTEM", "PAPER", "k", "n"]

PAPER = Paper(
    "kochar",
    "Kochar, Mukerjee and Samaniego, The signature of a coherent system and its application to "
    "comparisons among systems, Naval Research Logistics 46 (1999), 507-523",
    [*signatures.CLAIMS, *orders.CLAIMS, *failure_rates.CLAIMS, *redundancy.CLAIMS],
    left_out=[
        "the drawings, which our copy lacks, and so the pair of systems in Figure 4",
        "the standard facts that it recalls: (9), (11), and those on duals before Theorem 2",
        "the remark that (14) extends to exchangeable components",
        "the remark on how fast the number of coherent systems grows",
        "the results of Boland and El-Neweihi and of Singh and Singh, as Section 4 reports them",
    ],
)
