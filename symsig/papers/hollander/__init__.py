"""Hollander, McAssey and Samaniego: stochastic precedence, and choosing among several systems."""

from symsig.papers.claims import Paper
from symsig.papers.hollander import orders, precedence, selection

PAPER = Paper(
    "hollander",
    "Hollander, McAssey and Samaniego, A signature-based approach to comparisons among multiple "
    "systems",
    [*orders.CLAIMS, *precedence.CLAIMS, *selection.CLAIMS],
    left_out=[
        "Definitions 1.1, 1.2(i), 1.2(iii), 1.3 and 2.1, and the remarks on Definition 2.1",
        "comparisons of systems whose components are dependent, after Definition 1.3",
        "the signature of a mixed system, and that $st$ order implies $sp$ order, in Section 2",
        "what it reports of other work, such as a misprint in Kvam and Samaniego (1993)",
        "the advice of Section 3 to compare in steps, and that the steps usually agree",
    ],
)
