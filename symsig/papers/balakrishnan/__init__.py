"""Balakrishnan and Volterman (2014): the signature of the i-th of n systems to fail."""

from symsig.papers.balakrishnan import special, theorems
from symsig.papers.claims import Paper

PAPER = Paper(
    "balakrishnan",
    "Balakrishnan and Volterman, on ordered system signatures, Journal of Applied Probability "
    "(2014)",
    [*theorems.CLAIMS, *special.CLAIMS],
    left_out=[
        "Tables 3 and 4, the rest of Table 1, the last distribution of Table 2 and the printed "
        "denominators of Tables 2 and 5, which are garbled in our copy",
        "the standard facts that Section 1 recalls, and the second form of the definition",
        "Remark 1, and the remark after it on dependent or unlike modules",
        "the remarks on the uniform signature around (8), on how many probabilities had to be "
        "computed, and on counts that a coherent system cannot give",
    ],
)
