"""A structure function as a certificate writes it: in a form that a referee can recognise."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NotRequired, TypeAlias, TypedDict

import sympy as sp

from symsig.kernel.circuit import Builder, Circuit, Gate
from symsig.kernel.frontiers import Graph
from symsig.kernel.ordering import variable_order
from symsig.kernel.sweep import Network
from symsig.kernel.weights import WeightedVote
from symsig.systems.assembly import Parts


class WeightsData(TypedDict):
    needed: str
    weights: list[str]
    inputs: list[int]


class NetworkData(TypedDict):
    nodes: list[tuple[str, int | None]]
    links: list[tuple[int, int, int | None]]
    terminals: list[int]
    directed: bool


class DualData(TypedDict):
    dual: GateData


GateData: TypeAlias = tuple[int, tuple[int, ...]] | WeightsData | NetworkData | DualData


class CircuitData(TypedDict):
    gates: list[GateData]
    root: int
    rewritten: NotRequired[bool]
    """The gates are not those that the system was given by."""


def levels_for(circuit: Circuit) -> list[int]:
    """Each variable's level in a diagram."""
    order = dict.fromkeys([*variable_order(circuit), *range(circuit.size)])
    level = {variable: i for i, variable in enumerate(order)}
    return [level[i] for i in range(circuit.size)]


def circuit_data(parts: Parts, components: Sequence[sp.Symbol], levels: list[int]) -> CircuitData:
    """Over ``components``, which include the system's own, for a diagram with these levels."""
    if parts.network is not None:
        place = {c: i for i, c in enumerate(components)}
        inputs = {i: place[c] for i, c in enumerate(parts.components)}
        return {"gates": [_network(*parts.network, inputs, levels)], "root": len(components)}
    circuit = _without_diagrams(parts, components)
    gates: list[GateData] = []
    tops = list(levels)  # The first level under each node.
    for gate in circuit.gates:
        gates.append(_gate(gate, tops))
        tops.append(min(tops[i] for i in gate.inputs))
    data: CircuitData = {"gates": gates, "root": circuit.root}
    # A network among other gates has lost its series and parallel parts to those.
    if any(_is_diagram(gate) or _is(gate, Network) for gate in parts.circuit.gates):
        data["rewritten"] = True
    return data


def _is(gate: Gate, kind: type) -> bool:
    """Whether its rule, or the dual of that, is of this kind."""
    return isinstance(gate.rule, kind) or isinstance(gate.dual().rule, kind)


def _is_diagram(gate: Gate) -> bool:
    return not any(_is(gate, kind) for kind in (int, Network, WeightedVote))


def _without_diagrams(parts: Parts, components: Sequence[sp.Symbol]) -> Circuit:
    builder = Builder()
    nodes = [builder.variable(c) for c in parts.components]
    for gate in parts.circuit.gates:
        inputs = [nodes[i] for i in gate.inputs]
        if not isinstance(gate.rule, int) and _is_diagram(gate):
            nodes.append(builder.spell(gate.rule.diagram(), inputs))
        else:
            nodes.append(builder.gate(gate.rule, inputs))
    return builder.finish(nodes[parts.circuit.root], components)


def _gate(gate: Gate, tops: list[int]) -> GateData:
    match gate.rule:
        case int(k):
            return k, gate.inputs
        case WeightedVote(need, weights):
            written = [str(weight) for weight in weights]
            return {"needed": str(need), "weights": written, "inputs": list(gate.inputs)}
        case Network(graph) as network:
            names = [f"v{i + 1}" for i in range(len(graph.vertices))]
            return _network(
                names, graph, dict(zip(network.parts(), gate.inputs, strict=True)), tops
            )
    return {"dual": _gate(gate.dual(), tops)}


def _network(
    names: Sequence[str], graph: Graph, inputs: dict[int, int], tops: list[int]
) -> NetworkData:
    """The checker bypasses the nodes as they are listed, and from the bottom up is cheapest."""
    vertices = [None if part is None else inputs[part] for part in graph.vertices]
    links = [(u, v, None if part is None else inputs[part]) for u, v, part in graph.links]
    levels = [[] if own is None else [tops[own]] for own in vertices]
    for u, v, own in links:
        if own is not None:
            levels[u].append(tops[own])
            levels[v].append(tops[own])
    order = sorted(range(len(vertices)), key=lambda v: -min(levels[v], default=-1))
    place = {v: i for i, v in enumerate(order)}
    return {
        "nodes": [(names[v], vertices[v]) for v in order],
        "links": [(place[u], place[v], own) for u, v, own in links],
        "terminals": [place[v] for v in graph.terminals],
        "directed": graph.directed,
    }
