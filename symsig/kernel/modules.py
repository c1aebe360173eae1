"""Modular decomposition: a circuit becomes a tree of votes and diagrams over independent parts."""

from __future__ import annotations

from collections import Counter

from symsig.guards.progress import Progress
from symsig.kernel.circuit import Builder, Circuit, Gate
from symsig.kernel.ordering import supports
from symsig.kernel.race import diagram_of


def decompose(circuit: Circuit) -> Circuit:
    """An equal circuit that uses each node once, and mentions only relevant variables.

    Its rules are thresholds and ``Diagram`` objects, so every count is a fold over it.
    """
    circuit = _grouped(_twinned(_twinned(_merged(circuit))))
    with Progress("Solving modules", len(circuit.gates)) as progress:
        return _solved(circuit, progress)


def _solved(circuit: Circuit, progress: Progress) -> Circuit:
    private = _Privacy(circuit)
    masks = supports(circuit)
    builder = Builder()
    done = {i: builder.variable(i) for i in range(circuit.size)}
    for node, gate in enumerate(circuit.gates, circuit.size):
        progress.advance()
        if not all(private(node, i) for i in gate.inputs):
            continue
        if sum(masks[i].bit_count() for i in gate.inputs) > masks[node].bit_count():
            part, leaves = _part(circuit, node, done)
            diagram, order = diagram_of(part)
            done[node] = builder.table(diagram, [done[leaves[i]] for i in order])
        elif isinstance(gate.rule, int):
            done[node] = builder.at_least(gate.rule, [done[i] for i in gate.inputs])
        else:
            done[node] = builder.table(gate.rule.diagram(), [done[i] for i in gate.inputs])
    return builder.finish(done[circuit.root], range(circuit.size))


def _part(circuit: Circuit, root: int, done: dict[int, int]) -> tuple[Circuit, list[int]]:
    """The module at ``root`` as a circuit over the finished modules below it."""
    seen, stack = {root}, [root]
    while stack:
        for node in circuit.gates[stack.pop() - circuit.size].inputs:
            if node not in seen:
                seen.add(node)
                if node not in done:
                    stack.append(node)
    leaves = sorted(node for node in seen if node in done)
    inner = sorted(node for node in seen if node not in done)
    number = {node: i for i, node in enumerate(leaves + inner)}
    gates = (circuit.gates[node - circuit.size] for node in inner)
    renamed = tuple(Gate(rule, tuple(number[i] for i in inputs)) for rule, inputs in gates)
    return Circuit(len(leaves), renamed, number[root]), leaves


def _merged(circuit: Circuit) -> Circuit:
    """Merge an AND into the AND that alone uses it, and likewise OR."""
    uses = Counter(i for gate in circuit.gates for i in gate.inputs)
    builder = Builder()
    nodes = [builder.variable(i) for i in range(circuit.size)]
    absorbed = set()
    for gate in circuit.gates:
        for i in gate.inputs:
            if i >= circuit.size and uses[i] == 1:
                below = circuit.gates[i - circuit.size]
                if (gate.is_and and below.is_and) or (gate.is_or and below.is_or):
                    absorbed.add(i)
    for node, gate in enumerate(circuit.gates, circuit.size):
        inputs = []
        stack = [] if node in absorbed else list(reversed(gate.inputs))
        while stack:
            i = stack.pop()
            if i in absorbed:
                stack += reversed(circuit.gates[i - circuit.size].inputs)
            else:
                inputs.append(nodes[i])
        nodes.append(builder.gate(len(inputs) if gate.is_and else gate.rule, inputs))
    return builder.finish(nodes[circuit.root], range(circuit.size))


def _twinned(circuit: Circuit) -> Circuit:
    """Give a gate of their own to nodes that always occur together, in ANDs alone or ORs alone."""
    users: dict[int, list[int]] = {}
    for place, gate in enumerate(circuit.gates):
        for i in gate.inputs:
            users.setdefault(i, []).append(place)
    twins: dict[tuple[int, ...], list[int]] = {}
    for i, places in users.items():
        gates = [circuit.gates[place] for place in places]
        if len(gates) > 1 and (all(g.is_and for g in gates) or all(g.is_or for g in gates)):
            twins.setdefault(tuple(places), []).append(i)
    group_of = {i: group for group in twins.values() if len(group) > 1 for i in group}
    if not group_of:
        return circuit
    builder = Builder()
    nodes = [builder.variable(i) for i in range(circuit.size)]
    for gate in circuit.gates:
        if not (gate.is_and or gate.is_or):
            nodes.append(builder.gate(gate.rule, [nodes[i] for i in gate.inputs]))
            continue
        join = builder.all_of if gate.is_and else builder.any_of
        groups = [group for i in gate.inputs if (group := group_of.get(i, [i]))[0] == i]
        nodes.append(join([join([nodes[i] for i in group]) for group in groups]))
    return builder.finish(nodes[circuit.root], range(circuit.size))


def _grouped(circuit: Circuit) -> Circuit:
    """Give the independent groups of inputs of each AND and OR a gate of their own."""
    private = _Privacy(circuit)
    masks = supports(circuit)
    builder = Builder()
    nodes = [builder.variable(i) for i in range(circuit.size)]
    for node, gate in enumerate(circuit.gates, circuit.size):
        if not (gate.is_and or gate.is_or):
            nodes.append(builder.gate(gate.rule, [nodes[i] for i in gate.inputs]))
            continue
        join = builder.all_of if gate.is_and else builder.any_of
        own: list[int] = []
        shared: list[int] = []
        for group in _connected(gate.inputs, masks):
            if all(private(node, i) for i in group):
                own.append(join(nodes[i] for i in group))
            else:
                shared += [nodes[i] for i in group]
        nodes.append(join([*shared, join(own)]))
    return builder.finish(nodes[circuit.root], range(circuit.size))


def _connected(inputs: tuple[int, ...], masks: list[int]) -> list[list[int]]:
    """The inputs in groups that have no variable in common."""
    groups: dict[int, list[int]] = {}
    everything = 0
    for node in inputs:
        mask = masks[node]
        touched = [other for other in groups if other & mask] if mask & everything else []
        everything |= mask
        members = groups.pop(touched[0]) if touched else []
        for other in touched:
            mask |= other
            members += groups.pop(other, [])
        members.append(node)
        groups[mask] = members
    return list(groups.values())


class _Privacy:
    """Whether all that lies under an input of a gate is reached only through that gate.

    This is the visiting-time test of Dutuit and Rauzy (IEEE Trans. Reliab. 45, 1996).
    """

    def __init__(self, circuit: Circuit) -> None:
        count = circuit.size + len(circuit.gates)
        self.enter, self.leave, self.latest = [0] * count, [0] * count, [0] * count
        stack, time = [circuit.root], 0
        while stack:
            node = stack.pop()
            time += 1
            if node < 0:
                self.leave[~node] = time
                continue
            self.latest[node] = time
            if not self.enter[node]:
                self.enter[node] = time
                if node >= circuit.size:
                    stack += [~node, *circuit.gates[node - circuit.size].inputs]
        self.earliest = self.enter.copy()
        for node, gate in enumerate(circuit.gates, circuit.size):
            self.earliest[node] = min(self.earliest[i] for i in (node, *gate.inputs))
            self.latest[node] = max(self.latest[i] for i in (node, *gate.inputs))

    def __call__(self, gate: int, node: int) -> bool:
        return self.enter[gate] < self.earliest[node] and self.latest[node] < self.leave[gate]
