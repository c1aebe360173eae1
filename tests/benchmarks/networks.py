"""Networks, beside Graphillion: ``python tests/benchmarks/networks.py``.

Our time runs from the graph to the exact signature; Graphillion's from the list of links to
the reliability at p = 0.9, as one float.
"""

import csv
import os
import sys
from math import comb
from pathlib import Path

import networkx as nx
from graphillion import GraphSet
from timing import report, timed

import symsig as ss

DATA = Path(os.environ.get("SYMSIG_DATA", Path(__file__).resolve().parents[3] / "shared" / "data"))
MOST_RATIO = 3


def signature(graph, terminals=None, fails="edges"):
    return timed(lambda: ss.System.from_graph(graph, terminals, fails).signature())


def graphillion(graph, terminals):
    """The value, and the times with Graphillion's default order of links and with its best."""
    links = list(graph.edges())

    def job(**order):
        GraphSet.set_universe(links, **order)
        return GraphSet.reliability(dict.fromkeys(links, 0.9), terminals)

    value, default = timed(job)
    others = [timed(lambda x=x: job(traversal=x, source=terminals[0]))[1] for x in ("bfs", "as-is")]
    return value, default, min(default, *others)


def main():
    ratios = {}
    for n in (7, 8, 9, 10):
        grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(n, n), 1)
        ours, seconds = signature(grid, [1, n * n])
        value, default, best = graphillion(grid, [1, n * n])
        assert abs(ours.reliability(0.9) - value) < 1e-10
        ratios[n] = seconds / default
        note = f"Graphillion {default:.3f} s, ratio {ratios[n]:.1f}; in its best order {best:.3f} s"
        report(f"{n} by {n} grid, corner to corner", seconds, note)
    grid = nx.grid_2d_graph(7, 7)
    for fails in ("nodes", "both"):
        report(f"7 by 7 grid, fails={fails}", signature(grid, [(0, 0), (6, 6)], fails)[1])
    grid = nx.grid_2d_graph(5, 5).to_directed()
    report("5 by 5 grid, a link each way", signature(grid, [(0, 0), (4, 4)])[1])
    with open(DATA / "networks" / "expected.csv") as file:
        for row in csv.DictReader(file):
            graph = ss.read_network(DATA / "networks" / f"{row['network']}.gml")
            ours, seconds = signature(graph)
            nodes, links = len(graph), graph.number_of_edges()
            trees = ours.tail()[links - nodes + 1] * comb(links, nodes - 1)
            assert trees == int(row["spanning_trees"]), row
            report(f"{row['network']}, all {nodes} nodes, {links} links", seconds)
    return ratios[9] > MOST_RATIO


if __name__ == "__main__":
    sys.exit(main())
