"""Arrays, and weighted and lattice systems: ``python tests/benchmarks/arrays.py``."""

from random import Random

import numpy as np
from scipy import stats
from timing import DATA, report, timed

import symsig as ss

POINTS = np.linspace(0, 1, 10_000)


def tree(name):
    return ss.read_fault_tree(DATA / "aralia" / f"{name}.xml").system


def apart(system):
    return {c: POINTS ** (1 + i / system.order) for i, c in enumerate(system.components)}


def arrays():
    ours, seconds = timed(lambda: ss.k_out_of_n(500, 1000).reliability(POINTS), 3)
    theirs, peer = timed(lambda: stats.binom.sf(499, 1000, POINTS), 3)
    normal = theirs > 1e-250
    gap = np.abs(ours[normal] / theirs[normal] - 1).max()
    report("500-out-of-1000, one array", seconds, f"SciPy {peer:.4f} s, relative gap {gap:.0e}")
    report("baobab1, one array", timed(lambda: tree("baobab1").reliability(POINTS), 3)[1])
    for name, system in (
        ("500-out-of-1000", ss.k_out_of_n(500, 1000)),
        ("baobab1", tree("baobab1")),
    ):
        given = apart(system)
        report(f"{name}, an array each", timed(lambda s=system, x=given: s.reliability(x))[1])
    clayton = ss.Copula.clayton(2)
    seconds = timed(lambda: ss.k_out_of_n(20, 40).reliability(POINTS, copula=clayton))[1]
    report("20-out-of-40 under Clayton's copula", seconds)


def signatures():
    weights = Random(1).choices(range(1, 101), k=100)
    seconds = timed(lambda: ss.weighted(sum(weights) // 2, weights).signature())[1]
    report("signature of 100 weights up to 100, half needed", seconds)
    for shape in ((2, 2, 10, 10), (3, 3, 10, 10), (2, 2, 6, 100)):
        report(f"signature of lattice{shape}", timed(lambda x=shape: ss.lattice(*x).signature())[1])


if __name__ == "__main__":
    arrays()
    signatures()
