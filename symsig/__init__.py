"""Exact signatures and checkable ordering proofs for coherent systems.

The public interface is ``__all__`` and ``symsig.papers.audit``. All else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from symsig.errors import LimitError, SymsigError, UndecidedError
from symsig.guards.limits import limits

if TYPE_CHECKING:
    from symsig.checker import check
    from symsig.comparison import (
        failure_order_probability,
        find_counterexample,
        last_to_fail,
        most_likely_cuts,
        order_graph,
        precedence,
        rank_by_cuts,
        rank_by_pseudo_signature,
        select,
    )
    from symsig.export import latex, latex_document, latex_table, plot, tikz
    from symsig.lifetimes import Copula, Distribution, standby
    from symsig.proofs import (
        Comparison,
        Verdict,
        compare,
        prove,
        prove_ageing,
        prove_family,
        prove_order,
        prove_preserves,
        solve_order,
    )
    from symsig.readers import FaultTree, read_fault_tree, read_network, read_sets
    from symsig.signatures import Family, Signature, SurvivalSignature, conditional_ordered
    from symsig.systems import (
        AtLeast,
        System,
        bridge,
        coherent_systems,
        consecutive,
        joint_signature,
        k_out_of_n,
        lattice,
        mixture,
        parallel,
        series,
        shared_precedence,
        systems_with_signature,
        weighted,
    )

__version__ = "0.2.0"

__all__ = [
    "AtLeast",
    "Comparison",
    "Copula",
    "Distribution",
    "Family",
    "FaultTree",
    "LimitError",
    "Signature",
    "SurvivalSignature",
    "SymsigError",
    "System",
    "UndecidedError",
    "Verdict",
    "bridge",
    "check",
    "coherent_systems",
    "compare",
    "conditional_ordered",
    "consecutive",
    "failure_order_probability",
    "find_counterexample",
    "joint_signature",
    "k_out_of_n",
    "last_to_fail",
    "latex",
    "latex_document",
    "latex_table",
    "lattice",
    "limits",
    "mixture",
    "most_likely_cuts",
    "order_graph",
    "parallel",
    "plot",
    "precedence",
    "prove",
    "prove_ageing",
    "prove_family",
    "prove_order",
    "prove_preserves",
    "rank_by_cuts",
    "rank_by_pseudo_signature",
    "read_fault_tree",
    "read_network",
    "read_sets",
    "select",
    "series",
    "shared_precedence",
    "solve_order",
    "standby",
    "systems_with_signature",
    "tikz",
    "weighted",
]

_LAYERS = ("systems", "signatures", "lifetimes", "proofs", "comparison", "readers", "export")


def _load(name: str) -> object:
    """A public name, imported when it is first used: who only derives never loads the prover."""
    if name == "check":
        return import_module("symsig.checker").check
    if name == "checker" or name in _LAYERS:
        return import_module(f"symsig.{name}")
    if name in __all__:
        for layer in _LAYERS:
            module = import_module(f"symsig.{layer}")
            if name in module.__all__:
                return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module 'symsig' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # A type checker would take any misspelt name for an attribute.
    __getattr__ = _load
