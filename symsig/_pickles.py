"""The lasting names under which objects are pickled.

A pickle would otherwise name each class by its module, and no module could ever move. Ours name
only ``restore``, which looks a constructor up in ``_HOMES``. So a name there is never removed, and
its constructor keeps taking the arguments that it took; a new one needs a default.
"""

from __future__ import annotations

import copyreg
import dataclasses
import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import TypeVar

T = TypeVar("T")
Recipe = tuple[Callable[..., object], tuple[object, ...]]

_HOMES = {
    "guards.limits": "Limits",
    "kernel.circuit": "Circuit Gate _Dual",
    "kernel.diagram": "Diagram",
    "kernel.frontiers": "Graph",
    "kernel.sweep": "Network",
    "kernel.weights": "WeightedVote",
    "signs.roots": "Range",
    "notation.blocks": "Math Name Text",
    "lifetimes.copulas": "CopulaModel copula_from",
    "lifetimes.functions": (
        "Piecewise UnevaluatedExpr uppergamma lowergamma betainc_regularized expm1 log1p"
    ),
    "lifetimes.distribution": "distribution_from",
    "lifetimes.formulas": "Convolution",
    "lifetimes.laws": "ComponentLaw",
    "lifetimes.origins": "Assembled Fixed SciPyLaw Standby Used",
    "lifetimes.quantiles": "Quantile",
    "lifetimes.variables": "Held LifetimeDistribution LifetimeSpace SettledIntegral SettledNumber",
    "lifetimes.powers": "Exponent",
    "lifetimes.quadrature": "MeanIntegral",
    "signatures.family": "family_from",
    "signatures.family_models": "ClosedForm",
    "signatures.standard_families": "Dual Run Spared Vote",
    "signatures.signature": "signature_from",
    "signatures.survival": "survival_signature_from",
    "signatures.survival_table": "SurvivalTable",
    "signatures.entries": "Entries",
    "systems.assembly": "Constant NotMonotone Parts",
    "systems.folded": "FoldedProbability",
    "systems.importance": "Importances",
    "systems.labels": "Labels",
    "systems.structure": "Structure",
    "systems.system": "system_from",
    "systems.voting": "AtLeast",
    "proofs.crossings": "Crossing",
    "proofs.domain": "Domain",
    "proofs.reductions.claim": "Outcome Unreduced",
    "proofs.reductions.composite": "Pieces Restated",
    "proofs.reductions.copulas": "CopulaClaim ExchangeableClaim ForOneLaw",
    "proofs.reductions.distributions": "DistributionClaim KeptClassClaim",
    "proofs.reductions.functions": "FunctionClaim",
    "proofs.reductions.one_law": "OneLawClaim",
    "proofs.reductions.families": "FamilyClaim",
    "proofs.reductions.integers": "IntegerClaim",
    "proofs.reductions.lifetimes": "LifetimeClaim",
    "proofs.reductions.preservation": "PreservationClaim",
    "proofs.reductions.relations": "RelationClaim SettledOnSight",
    "proofs.reductions.signatures": "SignatureClaim",
    "proofs.reductions.special": "SpecialClaim",
    "proofs.reductions.structures": "StructureClaim",
    "proofs.reductions.tables": "TableClaim TypedLifetimeClaim",
    "proofs.table": "Comparison",
    "proofs.thresholds": "Threshold",
    "proofs.verdict": "Verdict",
    "comparison.choosing.precedence_integral": "PrecedenceIntegral",
    "comparison.choosing.selection": "Round Selection",
    "comparison.exploring.drawn_graph": "OrderGraph",
    "comparison.exploring.search": "Search",
    "comparison.shortcuts.at_time": "AtTime",
    "comparison.shortcuts.cuts": "LikelyCuts",
    "comparison.shortcuts.ranking": "RankingAtTime RankingForAnyLaw",
    "readers.fault_trees": "FaultTree labels_from probabilities_from",
    "export.fragments": "Fragment",
    "papers.claims": "Check",
    "papers.report": "Audit Finding",
}
"""By today's module, the constructors that a pickle may name."""

_RENAMED = {"_SettledOnSight": "SettledOnSight", "RaceIntegral": "PrecedenceIntegral"}

_GONE = (
    "_document",
    "comparison.at_time",
    "comparison.cuts",
    "comparison.race_integral",
    "comparison.ranking",
    "comparison.search",
    "comparison.selection",
    "kernel.limits",
    "kernel.roots",
    "proofs.claims",
    "proofs.families",
    "proofs.lifetime_orders",
    "proofs.preservation",
    "proofs.relations",
    "proofs.signature_orders",
    "proofs.structures",
    "proofs.typed_orders",
)
"""The modules that pickles of 0.1.0 name, and that no longer exist."""


def _constructor(name: str) -> Callable[..., object]:
    name = _RENAMED.get(name, name)
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"symsig.{module}"), name)
    raise AttributeError(f"This version of symsig cannot restore {name!r}. Is the pickle newer?")


def restore(name: str, *arguments: object) -> object:
    return _constructor(name)(*arguments)


def recipe(constructor: Callable[..., object], *arguments: object) -> Recipe:
    """What ``__reduce__`` returns for the object that ``constructor(*arguments)`` makes."""
    return restore, (constructor.__name__, *arguments)


def _by_fields(record: object) -> Recipe:
    if isinstance(record, tuple):
        return recipe(type(record), *record)
    if dataclasses.is_dataclass(record):
        return recipe(type(record), *(getattr(record, x.name) for x in dataclasses.fields(record)))
    return recipe(type(record), *record.args)  # type: ignore[attr-defined]


def lasting(cls: type[T]) -> type[T]:
    """Pickle a named tuple or a dataclass by its fields, or a SymPy object by its ``args``."""
    copyreg.pickle(cls, _by_fields)  # type: ignore[arg-type]
    return cls


for _module in _GONE:
    _stand_in = sys.modules[f"symsig.{_module}"] = ModuleType(f"symsig.{_module}")
    vars(_stand_in)["__getattr__"] = _constructor
