"""Random claims against Z3: ``python tests/benchmarks/soundness.py [ONE SEVERAL STRUCTURED]``.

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
    one, several, structured = [int(x) for x in sys.argv[1:]] or [20_000, 10_000, 500]
    counts = {in_one_variable: one, in_several_variables: several}
    for make, count in (counts | dict.fromkeys(STRUCTURED, structured)).items():
        tally = sum((trial(random.Random(seed), make) for seed in range(count)), Counter())
        print(make.__name__, count, dict(tally), flush=True)
