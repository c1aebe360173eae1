"""Survival signatures and importance, beside the ordinary signature of the same system."""

import networkx as nx
from timing import DATA, report, timed

import symsig as ss


def grid(side):
    corners = [(0, 0), (side - 1, side - 1)]
    return ss.System.from_graph(nx.grid_2d_graph(side, side), corners, fails="nodes")


def run(title, make, types):
    def table():
        system = make()
        return system.survival_signature({i: system.components[i::types] for i in range(types)})

    _, plain = timed(lambda: make().signature(), 3)
    for job, work in (
        (f"survival signature, {types} types", table),
        ("Birnbaum importance at 0.99", lambda: make().importance("birnbaum", 0.99)),
        ("Birnbaum importance in p", lambda: make().importance("birnbaum")),
    ):
        seconds = timed(work, 3)[1]
        report(f"{title}: {job}", seconds, f"{seconds / plain:.1f} times its signature")


if __name__ == "__main__":
    run("4x4 grid of nodes", lambda: grid(4), 2)
    run("7x7 grid of nodes", lambda: grid(7), 3)
    run("baobab1", lambda: ss.read_fault_tree(DATA / "aralia" / "baobab1.xml").system, 3)
