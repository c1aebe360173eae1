"""Networks, beside Graphillion: ``python tests/benchmarks/networks.py``.

Our time runs from the graph to the exact signature; Graphillion's from the list of links to
the reliability at p = 0.9, as one float.
"""

import csv
import sys
from math import comb

import networkx as nx
from graphillion import GraphSet
from timing import DATA, report, timed

import symsig as ss

MOST_RATIO = 3


def signature(graph, terminals=None, fails="edges"):
    return timed(lambda: ss.System.from_graph(graph, terminals, fails).signature())


def graphillion(graph, terminals, **order):
    def job():
        GraphSet.set_universe(list(graph.edges()), **order)
        return GraphSet.reliability(dict.fromkeys(graph.edges(), 0.9), terminals)

    return timed(job)


def main():
    for n in (7, 8, 10, 9):
        grid, ends = nx.convert_node_labels_to_integers(nx.grid_2d_graph(n, n), 1), [1, n * n]
        ours, seconds = signature(grid, ends)
        value, peer = min(
            (graphillion(grid, ends, traversal=order, source=1) for order in ("bfs", "as-is")),
            key=lambda result: result[1],
        )
        assert abs(ours.reliability(0.9) - value) < 1e-10
        note = f"Graphillion in its better order {peer:.3f} s, ratio {seconds / peer:.1f}"
        report(f"{n} by {n} grid, corner to corner", seconds, note)
    # Graphillion's default order of links takes minutes on some of the other grids.
    ratio = seconds / (peer := graphillion(grid, ends)[1])
    report("the same", seconds, f"Graphillion in its default order {peer:.3f} s, ratio {ratio:.1f}")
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
    return ratio > MOST_RATIO


if __name__ == "__main__":
    sys.exit(main())
