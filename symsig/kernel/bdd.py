"""Building decision diagrams with OxiDD, and bringing them back as plain data."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from symsig.guards import memory
from symsig.guards.limits import exceeded, limits
from symsig.guards.progress import BATCH, Progress, aside
from symsig.kernel.circuit import NOT, Circuit
from symsig.kernel.diagram import Diagram, Layer

T = TypeVar("T")
Manager = TypeVar("Manager", BDDManager, ZBDDManager)
Function = TypeVar("Function", BDDFunction, ZBDDFunction)

BUILDING = "Building a decision diagram"

_STACK = "OXIDD_STACK_SIZE"
_NODE_BYTES = 80
"""What OxiDD may take for a node, with its hash tables at their emptiest."""
_FEW = 1 << 16
_MOST = (1 << 32) - 2
"""OxiDD numbers its nodes in 32 bits."""


def on_deep_stack(levels: int, work: Callable[[], T]) -> T:
    """The result of ``work``, which may operate on diagrams with this many levels.

    OxiDD recurses once a level on the caller's stack, and cannot be interrupted.
    """
    return work() if levels <= 24 else aside(BUILDING, work, (8 + levels // 1024) << 20)


def affordable(nodes: int) -> int:
    """As many of ``nodes`` as the limit and the memory allow."""
    if nodes > _FEW:
        nodes = min(nodes, max(_FEW, (memory.room() - memory.RESERVE) // _NODE_BYTES))
    return min(nodes, limits.nodes, _MOST)


def new_manager(kind: type[Manager], variables: int, nodes: int, work: int) -> Manager:
    """A fresh OxiDD manager. None is kept, so threads and forked processes share nothing."""
    memory.before_threads(24 * nodes, BUILDING)
    # OxiDD reserves a gigabyte of address space for a worker thread that it never uses here.
    ours = _STACK not in os.environ
    if ours:
        os.putenv(_STACK, str(1 << 21))
    try:
        # Too small a cache repeats work, and a large one is slow to set up.
        bits = min(
            22 if work > 2000 else 20, 2 * work.bit_length() + 2, max(8, nodes.bit_length() - 2)
        )
        manager = kind(max(nodes, variables + 2), 1 << bits, 1)
    finally:
        if ours:
            os.unsetenv(_STACK)
    manager.add_vars(variables)
    return manager


@contextmanager
def workspace(kind: type[Manager], variables: int, work: int) -> Iterator[Manager]:
    """A manager with all the room that is allowed, and a clear error when that runs out."""
    # A diagram over few variables cannot be large, and a small manager starts faster.
    nodes = affordable(4096 + (work << min(variables, 32)))
    try:
        yield new_manager(kind, variables, nodes, work)
    except DDMemoryError:
        if nodes < limits.nodes:
            raise memory.exhausted(BUILDING) from None
        raise exceeded("nodes", "A decision diagram needs more nodes") from None


def work_of(circuit: Circuit) -> int:
    return sum(len(gate.inputs) for gate in circuit.gates) + 1


def manager_for(circuit: Circuit) -> AbstractContextManager[BDDManager]:
    """A workspace that suits ``circuit``."""
    return workspace(BDDManager, circuit.size, work_of(circuit))


def build(manager: BDDManager, circuit: Circuit, order: Sequence[int]) -> BDDFunction:
    """The function of ``circuit``, with variable ``order[i]`` at level ``i``."""

    def run() -> BDDFunction:
        steps = building(manager, circuit, order)
        with Progress(BUILDING, work_of(circuit)) as progress:
            while (function := next(steps)) is None:
                progress.advance()
        return function

    return on_deep_stack(len(order), run)


def building(
    manager: BDDManager, circuit: Circuit, order: Sequence[int]
) -> Iterator[BDDFunction | None]:
    """The work of ``build`` in steps: None for each input of each gate, then the function."""
    false, true = manager.false(), manager.true()
    values = dict.fromkeys(range(circuit.size), false)
    values.update((variable, manager.var(level)) for level, variable in enumerate(order))
    last_user = {i: node for node, gate in enumerate(circuit.gates) for i in gate.inputs}

    def ite(test: BDDFunction, high: BDDFunction, low: BDDFunction) -> BDDFunction:
        try:
            return test.ite(high, low)
        except DDMemoryError:
            manager.gc()
            return test.ite(high, low)

    def vote(k: int, inputs: list[BDDFunction]) -> Generator[None, None, BDDFunction]:
        # Bottom first, so that each step adds to the top of what is there.
        inputs.sort(key=lambda f: -(f.node_level() or 0))
        if k in (1, len(inputs)) and len(inputs) > 4 * circuit.size:
            # In a long list of sets, adding each to the whole would walk the whole each time.
            queue = deque(inputs)
            while len(queue) > 1:
                a, b = queue.popleft(), queue.popleft()
                queue.append(ite(a, true, b) if k == 1 else ite(a, b, false))
                yield None
            return queue[0]
        reached = [true] + [false] * k
        for done, function in enumerate(inputs, 1):
            lowest = max(1, k - (len(inputs) - done))
            for count in range(min(k, done), lowest - 1, -1):
                reached[count] = ite(function, reached[count - 1], reached[count])
            if lowest > 1:
                reached[lowest - 1] = false
            yield None
        return reached[k]

    def table(diagram: Diagram, inputs: list[BDDFunction]) -> BDDFunction:
        return diagram.fold(false, true, lambda i, low, high: ite(inputs[i], high, low))

    for node, (rule, sources) in enumerate(circuit.gates):
        inputs = [values[i] for i in sources]
        if rule == NOT:
            values[circuit.size + node] = ~inputs[0]
        elif isinstance(rule, int):
            values[circuit.size + node] = yield from vote(rule, inputs)
        else:
            values[circuit.size + node] = table(rule.diagram(), inputs)
        for i in sources:
            if last_user[i] == node:
                values.pop(i, None)
    yield values[circuit.root]


def extract(root: Function, zero: Function, one: Function, levels: int) -> Diagram:
    """A non-constant OxiDD function, ordinary or zero-suppressed, as plain data."""
    found: list[list[Function]] = [[] for _ in range(levels)]
    own: list[list[int]] = [[] for _ in range(levels)]
    top = root.node_level() or 0
    found[top].append(root)
    own[top].append(2)
    index = {zero: 0, one: 1, root: 2}
    count, look_up = 3, index.setdefault
    raw: list[list[int]] = []  # For each level, the high and the low child of each node in turn.
    with Progress("Reading a decision diagram", levels) as progress:
        for functions in found:
            children: list[int] = []
            for first in range(0, len(functions), BATCH):
                for function in functions[first : first + BATCH]:
                    for child in function.cofactors() or ():
                        children.append(known := look_up(child, count))
                        if known == count:
                            count += 1
                            found[level := child.node_level() or 0].append(child)
                            own[level].append(known)
                progress.advance(0)
            raw.append(children)
            progress.advance()
    del index, look_up, found
    number = [0, 1] + [0] * (count - 2)
    for new, old in enumerate((node for nodes in reversed(own) for node in nodes), 2):
        number[old] = new
    layers: list[Layer] = [
        ([number[i] for i in children[1::2]], [number[i] for i in children[::2]])
        for children in raw
    ]
    return Diagram(tuple(layers))
