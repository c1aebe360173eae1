"""A system as a certificate states it: by its gates, unless the checker could not afford them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, islice
from math import prod
from weakref import WeakKeyDictionary

import sympy as sp

from symsig.kernel.circuit import Circuit
from symsig.proofs.gates import circuit_data, levels_for
from symsig.proofs.rehearsal import diagram_size
from symsig.signatures.signature import Signature
from symsig.systems.structure import Structure
from symsig.systems.system import System

_FEW = 10
"""No diagram over this many components is large, so a few votes over them need no rehearsal."""
_NODES = 50_000
_NETWORK_NODES = 10_000
"""Past these sizes of a diagram, a rehearsal would most likely be wasted."""
_TERMS = 10_000_000
"""The nodes of a diagram times the terms that the checker carries through each: under a minute."""
_FUNCTION = 4
"""A term of a function costs the checker as much as this many of a polynomial."""

_sizes: WeakKeyDictionary[Structure, int | None] = WeakKeyDictionary()


def stated(design: System | Signature, entries: object) -> object:
    """A design in a claim about its signature, whose ``entries`` may be of a higher order."""
    if isinstance(design, Signature):
        return entries
    assert isinstance(entries, list)
    model = design._model_
    if not is_affordable(model, design.order + 1):
        return unchecked(entries)
    taken = {c.name for c in model.components}
    spare = (name for i in count(1) if (name := f"irrelevant{i}") not in taken)
    return by_gates(model, model.tree, list(islice(spare, len(entries) - design.order)))


def unchecked(design: object) -> dict[str, object]:
    """A signature or a table, marked as standing in for gates."""
    return {"unchecked": design}


def by_gates(model: Structure, guide: Circuit, irrelevant: Sequence[str] = ()) -> dict[str, object]:
    """``guide`` is an equal circuit, whose order of variables the checker is to follow."""
    components = [*model.components, *map(sp.Symbol, irrelevant)]
    levels = [*levels_for(guide), *range(guide.size, len(components))]
    return {
        "components": [c.name for c in components],
        "structure": circuit_data(model.parts, components, levels),
        "levels": levels,
    }


def is_affordable_by_laws(model: Structure, law_of: Sequence[int]) -> bool:
    """As ``is_affordable``, when the checker carries functions of the components' laws."""
    entries = prod(law_of.count(law) + 1 for law in set(law_of))
    # With many laws a table would be no cheaper, and the prover has the same terms to carry.
    return is_affordable(model, _FUNCTION * entries if entries <= 10_000 else 1)


def is_affordable(model: Structure, terms: int) -> bool:
    """Whether the checker can build the diagram, and take this many terms through each node."""
    circuit, most = model.parts.circuit, _TERMS // terms
    is_network = model.parts.network is not None
    votes = not is_network and all(isinstance(x, int) for x, _ in circuit.gates)
    if votes and circuit.size <= _FEW and _nodes(circuit) <= 1000:
        return True
    if _nodes(model.tree) > min(most, _NETWORK_NODES if is_network else _NODES):
        return False
    if model not in _sizes:
        levels = levels_for(model.tree)
        data = circuit_data(model.parts, model.components, levels)
        _sizes[model] = diagram_size([data], levels)
    size = _sizes[model]
    return size is not None and size <= most


def _nodes(circuit: Circuit) -> int:
    """In the diagrams of all its gates, each taken alone."""
    return sum(
        rule * (len(inputs) - rule + 1) if isinstance(rule, int) else rule.diagram().size
        for rule, inputs in circuit.gates
    )
