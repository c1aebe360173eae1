"""The order in which a decision diagram tests its variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush

from symsig.kernel.circuit import Circuit


def bits(mask: int) -> Iterator[int]:
    """The places of the ones in ``mask``, highest first."""
    while mask:
        yield (place := mask.bit_length() - 1)
        mask ^= 1 << place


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

    def remaining(node: int) -> tuple[bool, int]:
        left = masks[node] & unplaced
        return left == masks[node], left.bit_count()

    def among_few(inputs: Sequence[int]) -> Iterator[int]:
        while inputs := [node for node in inputs if masks[node] & unplaced]:
            yield min(inputs, key=remaining)

    def among_many(inputs: Sequence[int]) -> Iterator[int]:
        """The same choices, looking again only at the inputs that the last one touched."""
        holders: dict[int, list[int]] = {}
        for i, node in enumerate(inputs):
            for variable in bits(masks[node] & unplaced):
                holders.setdefault(variable, []).append(i)
        heap = sorted((remaining(node), i) for i, node in enumerate(inputs))
        while heap:
            placed = len(order)
            yield inputs[heappop(heap)[1]]
            for i in {i for variable in order[placed:] for i in holders[variable]}:
                heappush(heap, (remaining(inputs[i]), i))

    stack = [iter([circuit.root])]
    while stack:
        if (node := next(stack[-1], None)) is None:
            stack.pop()
        elif not masks[node] & unplaced:
            continue
        elif node < circuit.size:
            order.append(node)
            unplaced ^= masks[node]
        else:
            rule, inputs = circuit.gates[node - circuit.size]
            if not isinstance(rule, int) or max(inputs) < circuit.size:
                stack.append(iter(inputs))  # A table has chosen its own order.
            else:
                stack.append(among_few(inputs) if len(inputs) < 32 else among_many(inputs))
    return order


def rival_orders(circuit: Circuit, first: list[int]) -> list[list[int]]:
    """``first`` and the orders by other rules, each as it is and pulled together."""
    sizes = [mask.bit_count() for mask in supports(circuit)]
    uses = Counter(i for gate in circuit.gates for i in gate.inputs)
    orders = [
        first,
        _depth_first(circuit, lambda node: (-uses[node], -sizes[node])),
        _depth_first(circuit, lambda node: (-sizes[node], -uses[node])),
    ]
    if circuit.size * uses.total() < 5_000_000:
        orders.append(_most_influential(circuit, _depth_first(circuit, lambda node: ())))
    orders += [_pulled_together(circuit, order) for order in orders]
    return [order for i, order in enumerate(orders) if order not in orders[:i]]


def _depth_first(circuit: Circuit, key: Callable[[int], tuple[int, ...]]) -> list[int]:
    seen: dict[int, None] = {}
    stack = [circuit.root]
    while stack:
        if (node := stack.pop()) not in seen:
            seen[node] = None
            if node >= circuit.size:
                stack += sorted(circuit.gates[node - circuit.size].inputs, key=key)[::-1]
    return [node for node in seen if node < circuit.size]


def _most_influential(circuit: Circuit, variables: list[int]) -> list[int]:
    """Share a weight evenly down from the root, take the heaviest variable out, and repeat.

    Minato, Ishiura and Yajima, Design Automation Conference (1990).
    """
    masks, order = supports(circuit), []
    left, unplaced = list(variables), masks[circuit.root]
    live = [(node, gate.inputs) for node, gate in enumerate(circuit.gates, circuit.size)][::-1]
    while left:
        weight = [0] * len(masks)
        weight[circuit.root] = 1 << 60
        for node, inputs in live:
            share = weight[node] // len(inputs)
            for i in inputs:
                weight[i] += share
        order.append(variable := max(left, key=weight.__getitem__))
        left.remove(variable)
        unplaced ^= (bit := masks[variable])
        live = [
            (
                node,
                tuple([i for i in inputs if masks[i] & unplaced]) if masks[node] & bit else inputs,
            )
            for node, inputs in live
            if masks[node] & unplaced
        ]
    return order


def _pulled_together(circuit: Circuit, start: list[int]) -> list[int]:
    """Move each node towards the centres of the gates that it belongs to, again and again.

    This is FORCE: Aloul, Markov and Sakallah, Great Lakes Symposium on VLSI (2003).
    """
    fine = 1 << 16
    place = [0] * circuit.size
    for rank, variable in enumerate(start):
        place[variable] = rank * fine
    for gate in circuit.gates:
        place.append(sum(place[i] for i in gate.inputs) // len(gate.inputs))
    groups = [(node, *gate.inputs) for node, gate in enumerate(circuit.gates, circuit.size)]
    ties = Counter(i for group in groups for i in group)
    for _ in range(30):
        pull, before = [0] * len(place), place.copy()
        for group in groups:
            centre = sum([place[i] for i in group]) // len(group)
            for i in group:
                pull[i] += centre
        for rank, (_, node) in enumerate(sorted((pull[i] // n, i) for i, n in ties.items())):
            place[node] = rank * fine
        if place == before:
            break
    return sorted(start, key=place.__getitem__)
