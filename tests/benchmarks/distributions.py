"""A distribution on arrays and its samples, beside RePyability on the same systems and laws."""

import xml.etree.ElementTree as ElementTree

import numpy as np
import surpyval
from repyability import FaultTree, NonRepairableRBD
from sympy.stats import Exponential, Weibull
from timing import DATA, report, timed

import symsig as ss

BAOBAB = DATA / "aralia" / "baobab1.xml"


def beside(case, ours, theirs, agreement):
    """Both jobs build their model from nothing."""
    (mine, seconds), (other, peer_seconds) = timed(ours, 3), timed(theirs)
    report(case, seconds, f"{seconds / peer_seconds:.2g} times RePyability's {peer_seconds:.3f} s")
    print(f"    {agreement(mine, other)}")


def largest_gap(mine, other):
    visible = other > 1e-300
    return f"largest relative difference {np.abs(mine[visible] / other[visible] - 1).max():.1e}"


def vote(k, n):
    times, law = np.linspace(0, 2, 10_000), surpyval.Exponential.from_params([1])
    names = [f"x{i}" for i in range(n)]
    beside(
        f"survival of {k}-out-of-{n} at 10,000 times",
        lambda: ss.k_out_of_n(k, n).distribution(Exponential("X", 1)).survival(times),
        lambda: NonRepairableRBD(
            [edge for x in names for edge in (("s", x), (x, "t"))],
            dict.fromkeys(names, law),
            k={"t": k},
        ).sf(times),
        largest_gap,
    )


def gates_of(path):
    gates = {}
    for gate in ElementTree.parse(path).iter("define-gate"):
        (formula,) = gate
        inputs = [x.get("name") for x in formula]
        is_vote = formula.tag == "atleast"
        kind = ("vote", int(formula.get("min"))) if is_vote else (formula.tag,)
        gates[gate.get("name")] = (*kind, inputs)
    return gates


def baobab():
    times = np.linspace(0.001, 10, 10_000)
    events = ss.read_fault_tree(BAOBAB).system.components
    rates = {event.name: (i + 1) / 1000 for i, event in enumerate(events)}

    def ours():
        laws = {name: Exponential("X", rate) for name, rate in rates.items()}
        return ss.read_fault_tree(BAOBAB).system.distribution(laws).survival(times)

    def theirs():
        laws = {name: surpyval.Exponential.from_params([rate]) for name, rate in rates.items()}
        return FaultTree(gates_of(BAOBAB), laws).sf(times)

    beside("survival of baobab1, a rate for each event, at 10,000 times", ours, theirs, largest_gap)


def bridge():
    # A block diagram has no cycle, so the middle component is drawn once for each way.
    paths = (["s", 1, 4, "t"], ["s", 2, 5, "t"], [1, 3, 5], [2, "back", 4])
    edges = [edge for path in paths for edge in zip(path, path[1:], strict=False)]
    laws = dict.fromkeys(range(1, 6), surpyval.Weibull.from_params([1200, 2.35])) | {"back": 3}
    law = Weibull("X", 1200, 2.35)
    exact = float(ss.bridge().mean_lifetime(law))
    beside(
        "a million samples of the bridge, Weibull components",
        lambda: ss.bridge().distribution(law).sample(10**6, seed=1),
        lambda: NonRepairableRBD(edges, laws).random(10**6, seed=1),
        lambda mine, other: f"means {mine.mean():.1f} and {other.mean():.1f}; exactly {exact:.1f}",
    )


if __name__ == "__main__":
    bridge()
    baobab()
    vote(500, 1000)
