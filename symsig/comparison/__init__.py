"""Choosing among systems."""

from symsig.comparison.cuts import most_likely_cuts, rank_by_cuts
from symsig.comparison.order_graphs import order_graph
from symsig.comparison.probabilities import failure_order_probability, last_to_fail, precedence
from symsig.comparison.pseudo_signatures import rank_by_pseudo_signature
from symsig.comparison.search import find_counterexample
from symsig.comparison.selection import select

__all__ = [
    "failure_order_probability",
    "find_counterexample",
    "last_to_fail",
    "most_likely_cuts",
    "order_graph",
    "precedence",
    "rank_by_cuts",
    "rank_by_pseudo_signature",
    "select",
]
