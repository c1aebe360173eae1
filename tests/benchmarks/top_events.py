"""Top probabilities beside signatures: ``python tests/benchmarks/top_events.py [TREE ...]``.

Each event of an Aralia tree gets its own exponential rate. Both times run from opening the file.
"""

import csv
import math
import re
import sys
import tempfile
from itertools import count
from pathlib import Path

import numpy as np
from timing import DATA, report, spent

import symsig as ss

MOST_RATIO, TIME = 2, 1000


def with_rates(source):
    numbers = count(1)

    def law(match):
        rate = f'<float value="{100_000 + 37 * next(numbers)}e-10"/>'
        return f"<exponential>{rate}<system-mission-time/></exponential>"

    return re.sub(r"<float [^>]*/>", law, source)


def prepared(name, folder):
    path = Path(folder, f"{name}.xml")
    path.write_text(with_rates((DATA / "aralia" / path.name).read_text()))
    return path


def times_of(path):
    def top():
        tree = ss.read_fault_tree(path)
        return tree, float(tree.probability(TIME))

    (tree, value), ours = spent(top)
    curve, many = spent(lambda: tree.probability(np.linspace(0, TIME, 100)))
    assert 0 < value <= 1 and math.isclose(curve[-1], value, rel_tol=1e-10), path
    return ours, spent(lambda: ss.read_fault_tree(path).system.signature())[1], many


def main():
    with open(DATA / "aralia" / "expected.csv") as file:
        rows = [x for x in csv.DictReader(file) if x["monotone"] == "true" and x["top_probability"]]

    def show(case, ours, signature, many):
        note = (
            f"signature {signature:6.3f} s, ratio {ours / signature:4.1f}; 100 times {many:.3f} s"
        )
        report(case, ours, note)

    totals = np.zeros(3)
    names = sys.argv[1:] or [row["tree"] for row in rows]
    with tempfile.TemporaryDirectory() as folder:
        times_of(prepared("chinese", folder))  # Finishes the import.
        for name in names:
            seconds = times_of(prepared(name, folder))
            show(name, *seconds)
            totals += seconds
    show(f"all {len(names)}", *totals)
    return bool(totals[0] > MOST_RATIO * totals[1])


if __name__ == "__main__":
    sys.exit(main())
