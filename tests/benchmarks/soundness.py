"""Random claims against Z3: ``python tests/benchmarks/soundness.py [COUNT ...]``.

The counts are for the kinds of claim, in the order of the table in docs/performance.md.

It stops at the first disagreement, or certificate that does not check.
"""

import random
import sys
from collections import Counter
from pathlib import Path

import symsig as ss

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parent.parent))
    from random_claims import STRUCTURED, in_one_variable, in_several_variables, trial

    ss.limits.boxes = 300
    counts = [int(x) for x in sys.argv[1:]] or [20_000, 1000, 600, 150, 1000, 400]
    kinds = in_one_variable, in_several_variables, *STRUCTURED
    for make, count in zip(kinds, counts, strict=False):
        tally = sum((trial(random.Random(seed), make) for seed in range(count)), Counter())
        print(make.__name__, count, dict(tally), flush=True)
