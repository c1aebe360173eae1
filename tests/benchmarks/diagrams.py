"""Long diagrams and wide ones, in process time: ``python tests/benchmarks/diagrams.py``."""

import sys

import sympy as sp
from timing import DATA, report, spent

import symsig as ss

MOST_GROWTH, MOST_PASSES = 150, 10


def growth():
    def line(n):
        return spent(lambda: ss.consecutive(5, n).signature())[1]

    short, long = min(line(500) for _ in range(5)), line(5000)
    report("signature of consecutive-5-out-of-500:F", short)
    report("signature of consecutive-5-out-of-5000:F", long, f"ratio {long / short:.0f}")
    return long / short


def fussell_vesely(p):
    def measure(kind):
        path = DATA / "aralia" / "edfpa14q.xml"
        return spent(lambda: ss.read_fault_tree(path).system.importance(kind, p))

    (values, ours), (least, peer) = measure("fussell_vesely"), measure("criticality")
    if p.is_number:
        assert all(least[c] <= values[c] <= 1 for c in values)
    note = f"criticality {peer:.1f} s, ratio {ours / peer:.1f}"
    report(f"Fussell-Vesely of edfpa14q at {p}", ours, note)
    return ours / peer


def main():
    grown = growth()
    passes = max(fussell_vesely(p) for p in (sp.Rational(99, 100), sp.Symbol("p")))
    return grown > MOST_GROWTH or passes > MOST_PASSES


if __name__ == "__main__":
    sys.exit(main())
