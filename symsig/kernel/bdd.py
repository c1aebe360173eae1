"""Building decision diagrams with OxiDD, and bringing them back as plain data."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from symsig.kernel.circuit import NOT, Circuit, Gate
from symsig.kernel.diagram import Diagram, Layer
from symsig.kernel.limits import exceeded, limits

_STACK = "OXIDD_STACK_SIZE"


@contextmanager
def workspace(kind: Callable[[int, int, int], Any], variables: int, work: int) -> Iterator[Any]:
    """A fresh OxiDD manager. None is kept, so threads and forked processes share nothing."""
    # OxiDD reserves a gigabyte of address space for a worker thread that it never uses here.
    ours = _STACK not in os.environ
    if ours:
        os.putenv(_STACK, str(1 << 22))
    try:
        cache = 1 << min(20, 2 * work.bit_length() + 2)
        # A diagram over few variables cannot be large, and a small manager starts faster.
        manager = kind(min(limits.nodes, 4096 + (work << min(variables, 32))), cache, 1)
    finally:
        if ours:
            os.unsetenv(_STACK)
    try:
        manager.add_vars(variables)
        yield manager
    except DDMemoryError:
        raise exceeded("nodes", "A decision diagram needs more nodes") from None


def manager_for(circuit: Circuit) -> Any:
    """A workspace that suits ``circuit``."""
    work = sum(len(gate.inputs) for gate in circuit.gates) + 1
    return workspace(BDDManager, circuit.size, work)


def build(manager: BDDManager, circuit: Circuit, order: Sequence[int]) -> BDDFunction:
    """The function of ``circuit``, with variable ``order[i]`` at level ``i``."""
    leaves = [manager.false()] * circuit.size
    for level, variable in enumerate(order):
        leaves[variable] = manager.var(level)

    def step(gate: Gate, inputs: list[BDDFunction]) -> BDDFunction:
        if gate.rule == NOT:
            return ~inputs[0]
        if not isinstance(gate.rule, int):
            return gate.rule.diagram().fold(
                manager.false(), manager.true(), lambda i, low, high: inputs[i].ite(high, low)
            )
        # Bottom first, so that each step adds to the top of what is there.
        inputs.sort(key=lambda f: -(f.node_level() or 0))
        return _vote(manager, gate.rule, inputs)

    return circuit.fold(leaves, step)


def _vote(manager: BDDManager, k: int, inputs: list[BDDFunction]) -> BDDFunction:
    reached = [manager.true()] + [manager.false()] * k
    for done, function in enumerate(inputs, 1):
        lowest = max(1, k - (len(inputs) - done))
        for count in range(min(k, done), lowest - 1, -1):
            reached[count] = function.ite(reached[count - 1], reached[count])
    return reached[k]


def extract(root: Any, zero: Any, one: Any, levels: int) -> Diagram:
    """A non-constant OxiDD function, ordinary or zero-suppressed, as plain data."""
    found: list[list[Any]] = [[] for _ in range(levels)]
    found[root.node_level()].append(root)
    index = {zero: 0, one: 1, root: 2}
    raw: list[tuple[list[int], list[int], list[int]]] = []
    for functions in found:
        lows: list[int] = []
        highs: list[int] = []
        for function in functions:
            for child, side in zip(function.cofactors(), (highs, lows), strict=True):
                known = index.get(child)
                if known is None:
                    known = index[child] = len(index)
                    found[child.node_level()].append(child)
                side.append(known)
        raw.append(([index[function] for function in functions], lows, highs))
    number = [0, 1] + [0] * (len(index) - 2)
    upwards = (node for own, _, _ in reversed(raw) for node in own)
    for new, old in enumerate(upwards, 2):
        number[old] = new
    layers: list[Layer] = [
        ([number[i] for i in lows], [number[i] for i in highs]) for _, lows, highs in raw
    ]
    return Diagram(tuple(layers))
