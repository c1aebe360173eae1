"""The order in which a decision diagram tests its variables."""

from __future__ import annotations

from symsig.kernel.circuit import Circuit


def supports(circuit: Circuit) -> list[int]:
    """For each node, the variables under it as a bit mask."""
    masks = [1 << i for i in range(circuit.size)]
    for gate in circuit.gates:
        mask = 0
        for node in gate.inputs:
            mask |= masks[node]
        masks.append(mask)
    return masks


def variable_order(circuit: Circuit) -> list[int]:
    """The used variables, depth first, taking next the input that is nearest to complete.

    Finishing what was begun keeps the diagram narrow, whatever order the gates came in.
    """
    masks = supports(circuit)
    unplaced = masks[circuit.root]
    order: list[int] = []
    stack = [[circuit.root]]

    def remaining(node: int) -> tuple[bool, int]:
        left = masks[node] & unplaced
        return left == masks[node], left.bit_count()

    while stack:
        waiting = [node for node in stack.pop() if masks[node] & unplaced]
        if all(node < circuit.size for node in waiting):
            for node in dict.fromkeys(waiting):
                order.append(node)
                unplaced ^= masks[node]
            continue
        node = min(waiting, key=remaining)
        stack.append(waiting)
        if node < circuit.size:
            stack.append([node])
        elif isinstance((gate := circuit.gates[node - circuit.size]).rule, int):
            stack.append(list(gate.inputs))
        else:  # A table has chosen its own order.
            stack += [[i] for i in reversed(gate.inputs)]
    return order
