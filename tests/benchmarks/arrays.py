"""Arrays, rare events, and weighted and lattice systems: ``python tests/benchmarks/arrays.py``."""

import csv
import sys
from random import Random

import numpy as np
import sympy as sp
from scipy import stats
from timing import DATA, report, timed

import symsig as ss

MOST_RATIO = 2
"""A top probability with a rate for each event, over the signature of the same trees."""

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


def top_probability(name):
    system = tree(name)
    rates = (sp.Rational(1000 + 7 * i, 10**6) for i in range(system.order))
    failed = {c: 1 - sp.exp(-x) for c, x in zip(system.components, rates, strict=True)}
    return system, failed, float(system.unreliability(failed))


def rare_events():
    with open(DATA / "aralia" / "expected.csv") as file:
        rows = [x for x in csv.DictReader(file) if x["monotone"] == "true" and x["top_probability"]]
    ours = signatures = 0
    for name in (row["tree"] for row in rows):
        sp.core.cache.clear_cache()
        (system, failed, top), seconds = timed(lambda name=name: top_probability(name))
        in_floats = system.unreliability({c: np.array(float(x)) for c, x in failed.items()})
        assert abs(in_floats / top - 1) < 1e-12, name
        ours, signatures = ours + seconds, signatures + timed(lambda x=name: tree(x).signature())[1]
    note = f"their signatures {signatures:.1f} s, ratio {ours / signatures:.1f}"
    report(f"{len(rows)} Aralia trees, a rate for each event", ours, note)
    return ours / signatures


def signatures():
    weights = Random(1).choices(range(1, 101), k=100)
    seconds = timed(lambda: ss.weighted(sum(weights) // 2, weights).signature())[1]
    report("signature of 100 weights up to 100, half needed", seconds)
    for shape in ((2, 2, 10, 10), (3, 3, 10, 10), (2, 2, 6, 100)):
        report(f"signature of lattice{shape}", timed(lambda x=shape: ss.lattice(*x).signature())[1])


if __name__ == "__main__":
    arrays()
    signatures()
    sys.exit(rare_events() > MOST_RATIO)
