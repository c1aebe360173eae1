"""Choosing among systems."""

from symsig.comparison.choosing.probabilities import (
    failure_order_probability,
    last_to_fail,
    precedence,
)
from symsig.comparison.choosing.selection import select
from symsig.comparison.exploring.order_graphs import order_graph
from symsig.comparison.exploring.search import find_counterexample
from symsig.comparison.shortcuts.cuts import most_likely_cuts, rank_by_cuts
from symsig.comparison.shortcuts.pseudo_signatures import rank_by_pseudo_signature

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
