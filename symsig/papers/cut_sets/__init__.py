"""Roychowdhury: comparing systems by their most likely minimal cut sets."""

from symsig.papers.claims import Paper
from symsig.papers.cut_sets import identical, unequal

PAPER = Paper(
    "cut-sets",
    "Roychowdhury, on comparing systems of different orders by most likely minimal cut sets",
    [*identical.CLAIMS, *unequal.CLAIMS],
    left_out=[
        "the drawings, which our copy lacks",
        "how the random samples were drawn, though the system lifetimes that they give are audited",
        "equations (1), (3) and (4), which are standard, and (11), which is a definition",
        "the limit that it cites for (10)",
    ],
)
