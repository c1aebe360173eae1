"""The checker from a system's gates, beside the same claim from its signature."""

import networkx as nx
from timing import DATA, report, timed

import symsig as ss

MOST_SECONDS = 60


def race(title, system):
    claim = ss.k_out_of_n(2, 3)
    verdict, proving = timed(lambda: ss.prove_order(system, claim, "hr"))
    certificate, writing = timed(lambda: verdict.certificate)
    accepted, checking = timed(lambda: ss.check(certificate))
    bare = ss.prove_order(system.signature(), claim, "hr").certificate
    _, from_signature = timed(lambda: ss.check(bare))
    assert accepted and "structure" in certificate["claim"]["a"] and checking < MOST_SECONDS
    report(f"{title}: proof", proving)
    report("  certificate", writing)
    report("  checker, from the gates", checking)
    report("  checker, from the signature", from_signature)


if __name__ == "__main__":
    race("baobab1", ss.read_fault_tree(DATA / "aralia" / "baobab1.xml").system)
    for n in (5, 6):
        corners = [(0, 0), (n - 1, n - 1)]
        race(f"{n}x{n} grid", ss.System.from_graph(nx.grid_2d_graph(n, n), corners))
    race("lattice(2, 2, 10, 10)", ss.lattice(2, 2, 10, 10))
