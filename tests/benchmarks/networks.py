"""Networks, beside Graphillion: ``python tests/benchmarks/networks.py``.

Our time runs from the graph to the exact signature; Graphillion's from the list of links to
the reliability at p = 0.9, as one float. Both are process times, on one thread.
"""

import csv
import os
import sys
from math import comb
from time import process_time

os.environ["OMP_NUM_THREADS"] = "1"  # Graphillion's idle threads would add to its time.

import networkx as nx
from flint import fmpz_mat
from graphillion import GraphSet
from timing import DATA, report

import symsig as ss
from symsig.kernel.vertex_order import narrow_order

MOST_FOR_GRIDS = 1.5
MOST_FOR_KDL = 20  # About 5 s, on the machine of the manual's figures.


def timed(job):
    start = process_time()
    return job(), process_time() - start


def signature(graph, terminals=None, fails="edges"):
    return timed(lambda: ss.System.from_graph(graph, terminals, fails).signature())


def graphillion(links, terminals, **order):
    def job():
        GraphSet.set_universe(list(links), **order)
        return GraphSet.reliability(links, terminals)

    return timed(job)


def grid_ratio(n, orders):
    grid, ends = nx.convert_node_labels_to_integers(nx.grid_2d_graph(n, n), 1), [1, n * n]
    ours, seconds = signature(grid, ends)
    links = dict.fromkeys(grid.edges, 0.9)
    results = [graphillion(links, ends, traversal=order, source=1) for order in orders]
    value, peer = min(results, key=lambda result: result[1])
    assert abs(ours.reliability(0.9) - value) < 1e-10
    note = f"Graphillion in its better order {peer:.3f} s, ratio {seconds / peer:.2f}"
    report(f"{n} by {n} grid, corner to corner", seconds, note)
    return seconds / peer


def spanning_trees(graph, signature):
    nodes, links = len(graph), graph.number_of_edges()
    return signature.tail()[links - nodes + 1] * comb(links, nodes - 1)


def kdl_ratio():
    """Graphillion is given our order, and parallel links as one; neither counts in its time."""
    graph = nx.convert_node_labels_to_integers(ss.read_network(DATA / "large" / "Kdl.gml"))
    ours, seconds = signature(graph)
    rest = list(graph)[1:]
    laplacian = [
        [graph.degree(u) if u == v else -graph.number_of_edges(u, v) for v in rest] for u in rest
    ]
    assert spanning_trees(graph, ours) == int(fmpz_mat(laplacian).det())
    value, peer = 1, 0
    for block in nx.biconnected_components(graph):
        part = nx.convert_node_labels_to_integers(graph.subgraph(block))
        order = narrow_order([sorted(part[v]) for v in range(len(part))], 0, anywhere=True)
        part = nx.relabel_nodes(part, {v: i for i, v in enumerate(order, 1)})
        pairs = sorted({(max(link), min(link)) for link in part.edges()})
        links = {pair: 1 - 0.1 ** part.number_of_edges(*pair) for pair in pairs}
        chance, spent = graphillion(links, list(part), traversal="as-is")
        value, peer = value * chance, peer + spent
    assert abs(ours.reliability(0.9) / value - 1) < 1e-10
    note = f"Graphillion in our order {peer:.3f} s, ratio {seconds / peer:.2f}"
    report(f"Kdl, all {len(graph)} nodes, {graph.number_of_edges()} links", seconds, note)
    return seconds / peer


def main():
    signature(nx.complete_graph(4))  # Loads symsig, but not NumPy, which the first grid pays for.
    # The order "as-is" takes four times as long as "bfs", so only one grid tries it.
    grids = [grid_ratio(9, ["bfs", "as-is"]), grid_ratio(10, ["bfs"])]
    kdl = kdl_ratio()
    grid = nx.grid_2d_graph(7, 7)
    for fails in ("nodes", "both"):
        report(f"7 by 7 grid, fails={fails}", signature(grid, [(0, 0), (6, 6)], fails)[1])
    grid = nx.grid_2d_graph(5, 5).to_directed()
    report("5 by 5 grid, a link each way", signature(grid, [(0, 0), (4, 4)])[1])
    with open(DATA / "networks" / "expected.csv") as file:
        for row in csv.DictReader(file):
            graph = ss.read_network(DATA / "networks" / f"{row['network']}.gml")
            ours, seconds = signature(graph)
            assert spanning_trees(graph, ours) == int(row["spanning_trees"]), row
            size = f"all {len(graph)} nodes, {graph.number_of_edges()} links"
            report(f"{row['network']}, {size}", seconds)
    return max(grids) > MOST_FOR_GRIDS or kdl > MOST_FOR_KDL


if __name__ == "__main__":
    sys.exit(main())
