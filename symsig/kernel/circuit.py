"""Gate graphs: the one form into which expressions, graphs and files are turned."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from symsig._pickles import lasting
from symsig.guards.progress import Progress
from symsig.kernel.diagram import Diagram

T = TypeVar("T")

NOT = -1
"""The rule of a negated variable. A system's circuit has none: see ``logic.without_negations``."""


class Table(Protocol):
    """A monotone, non-constant function that can give its diagram. Hashable and picklable."""

    def diagram(self) -> Diagram: ...


@lasting
@dataclass(frozen=True)
class _Dual:
    table: Table

    def diagram(self) -> Diagram:
        return self.table.diagram().dual()


@lasting
class Gate(NamedTuple):
    """True when at least ``rule`` inputs are true, or when the table ``rule`` says so."""

    rule: int | Table
    inputs: tuple[int, ...]

    @property
    def is_and(self) -> bool:
        return self.rule == len(self.inputs)

    @property
    def is_or(self) -> bool:
        return self.rule == 1

    def dual(self) -> Gate:
        if isinstance(self.rule, int):
            return Gate(len(self.inputs) - self.rule + 1, self.inputs)
        return Gate(
            self.rule.table if isinstance(self.rule, _Dual) else _Dual(self.rule), self.inputs
        )

    def alone(self) -> Circuit:
        """The gate as a circuit whose variables are its inputs."""
        size = len(self.inputs)
        return Circuit(size, (Gate(self.rule, tuple(range(size))),), size)

    def fold(self, zero: T, one: T, step: Callable[[int, T, T], T]) -> T:
        """As ``Diagram.fold``; a vote is folded over the diagram that it would have."""
        if not isinstance(self.rule, int):
            return self.rule.diagram().fold(zero, one, step)
        k, n = self.rule, len(self.inputs)
        reached = [one] + [zero] * k  # By how many of the inputs so far must be true.
        for i in range(n):
            for j in range(min(i + 1, k), max(0, k - n + i), -1):
                reached[j] = step(i, reached[j], reached[j - 1])
        return reached[k]


@lasting
class Circuit(NamedTuple):
    """Nodes ``0 .. size - 1`` are variables; the gates follow, each after its inputs."""

    size: int
    gates: tuple[Gate, ...]
    root: int

    def dual(self) -> Circuit:
        return self._replace(gates=tuple(gate.dual() for gate in self.gates))

    def fold(self, leaves: Iterable[T], step: Callable[[Gate, list[T]], T]) -> T:
        """The root's value, where a gate's value is ``step(gate, values of its inputs)``."""
        values = dict(enumerate(leaves))
        last_user = {i: node for node, gate in enumerate(self.gates) for i in gate.inputs}
        with Progress("Working through the gates", len(self.gates)) as progress:
            for node, gate in enumerate(self.gates):
                values[self.size + node] = step(gate, [values[i] for i in gate.inputs])
                for i in gate.inputs:
                    if last_user[i] == node:
                        values.pop(i, None)
                progress.advance()
        return values[self.root]

    def used(self) -> set[int]:
        """The variables that the circuit mentions."""
        mentioned = {self.root}.union(*(gate.inputs for gate in self.gates))
        return {node for node in mentioned if node < self.size}


class Builder:
    """Collects gates over named variables, shares equal gates and removes constants."""

    FALSE, TRUE = 0, 1

    def __init__(self) -> None:
        self.variables: dict[Hashable, int] = {}
        self._nodes: list[Gate | None] = [None, None]
        self._known: dict[Gate, int] = {}
        self._negation = {self.FALSE: self.TRUE, self.TRUE: self.FALSE}

    def variable(self, key: Hashable) -> int:
        if key not in self.variables:
            self.variables[key] = len(self._nodes)
            self._nodes.append(None)
        return self.variables[key]

    def _add(self, gate: Gate) -> int:
        node = self._known.setdefault(gate, len(self._nodes))
        if node == len(self._nodes):
            self._nodes.append(gate)
        return node

    def at_least(self, k: int, inputs: Iterable[int]) -> int:
        given = tuple(inputs)
        k -= given.count(self.TRUE)
        free = tuple(node for node in given if node > self.TRUE)
        if k <= 0 or k > len(free):
            return self.TRUE if k <= 0 else self.FALSE
        if k in (1, len(free)):  # Repeated inputs count in a vote, but not in AND or OR.
            free = tuple(dict.fromkeys(free))
            k = min(k, len(free))
        return free[0] if len(free) == 1 else self._add(Gate(k, free))

    def all_of(self, inputs: Iterable[int]) -> int:
        given = tuple(inputs)
        return self.at_least(len(given), given)

    def any_of(self, inputs: Iterable[int]) -> int:
        return self.at_least(1, inputs)

    def gate(self, rule: int | Table, inputs: Sequence[int]) -> int:
        """A gate of any kind."""
        if rule == NOT:
            return self.negate(inputs[0])
        if isinstance(rule, int):
            return self.at_least(rule, inputs)
        fixed = {i: node == self.TRUE for i, node in enumerate(inputs) if node <= self.TRUE}
        if not fixed:
            return self._add(Gate(rule, tuple(inputs)))
        rest = rule.diagram().restricted(fixed)
        if isinstance(rest, bool):
            return self.TRUE if rest else self.FALSE
        return self.table(rest, inputs)

    def table(self, diagram: Diagram, inputs: Sequence[int]) -> int:
        """A diagram gate without its irrelevant inputs."""
        kept = [level for level, (lows, _) in enumerate(diagram.layers) if lows]
        if len(kept) == 1:
            return inputs[kept[0]]
        tight = Diagram(tuple(diagram.layers[level] for level in kept))
        return self.gate(tight, [inputs[level] for level in kept])

    def spell(self, diagram: Diagram, inputs: Sequence[int]) -> int:
        """A monotone diagram as AND and OR gates, two for each node."""
        return diagram.fold(
            self.FALSE,
            self.TRUE,
            lambda i, low, high: self.any_of((self.all_of((inputs[i], high)), low)),
        )

    def include(self, circuit: Circuit, inputs: Sequence[int]) -> int:
        """A copy of ``circuit`` with ``inputs`` in place of its variables."""
        nodes = list(inputs)
        for rule, sources in circuit.gates:
            nodes.append(self.gate(rule, [nodes[i] for i in sources]))
        return nodes[circuit.root]

    def absorb(self, other: Builder) -> list[int]:
        """A copy of all in ``other``: the node here for each node there."""
        keys = iter(other.variables)
        nodes = [self.FALSE, self.TRUE]
        for gate in other._nodes[2:]:
            if gate is None:
                nodes.append(self.variable(next(keys)))
            else:
                nodes.append(self.gate(gate.rule, [nodes[i] for i in gate.inputs]))
        return nodes

    @property
    def is_monotone(self) -> bool:
        """Whether nothing has been negated."""
        return len(self._negation) == 2

    def negate(self, node: int) -> int:
        """The negation, pushed down to the variables."""
        negation = self._negation
        for current in self._below(node, lambda i: i not in negation):
            gate = self._nodes[current]
            if gate is None:
                opposite = self._add(Gate(NOT, (current,)))
            else:
                opposite = self.gate(gate.dual().rule, [negation[i] for i in gate.inputs])
            negation[current] = opposite
            negation.setdefault(opposite, current)
        return negation[node]

    def differ(self, a: int, b: int) -> int:
        """Exclusive or."""
        return self.any_of((self.all_of((a, self.negate(b))), self.all_of((self.negate(a), b))))

    def _below(self, root: int, wanted: Callable[[int], bool]) -> list[int]:
        """The wanted nodes from ``root`` down, each after its inputs."""
        found: set[int] = set()
        stack = [root]
        while stack:
            node = stack.pop()
            if node not in found and wanted(node):
                found.add(node)
                if (gate := self._nodes[node]) is not None:
                    stack += gate.inputs
        return sorted(found)

    def finish(self, root: int, keys: Sequence[Hashable]) -> Circuit:
        """The circuit under a non-constant ``root``, with ``keys[i]`` as variable ``i``."""
        number = {self.variables[key]: i for i, key in enumerate(keys) if key in self.variables}
        gates: list[Gate] = []
        for node in self._below(root, lambda i: i not in number):
            gate = self._nodes[node]
            assert gate is not None, "every variable under the root needs a key"
            number[node] = len(keys) + len(gates)
            gates.append(Gate(gate.rule, tuple([number[i] for i in gate.inputs])))
        return Circuit(len(keys), tuple(gates), number[root])
