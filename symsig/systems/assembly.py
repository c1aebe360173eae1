"""Putting a system's gates together, and checking that they make a system."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from symsig._exact import in_order, listed
from symsig._pickles import lasting, recipe
from symsig.errors import SymsigError
from symsig.guards.limits import require
from symsig.kernel.circuit import Builder, Circuit
from symsig.kernel.frontiers import Graph
from symsig.kernel.logic import Harm, without_negations
from symsig.systems.labels import Label, component, few


@lasting
class Parts(NamedTuple):
    """All that defines a system. Variable ``i`` of the circuit is ``components[i]``."""

    components: tuple[sp.Symbol, ...]
    circuit: Circuit
    keys: Mapping[Hashable, sp.Symbol] = {}
    """Further labels for components: a network's own links and nodes."""
    network: tuple[tuple[str, ...], Graph] | None = None
    """If it is just a network: the names of its nodes, and the whole graph as it was given.

    The graph's parts are the variables. It is for certificates, and is never swept.
    """

    def dual(self) -> Parts:
        return Parts(self.components, self.circuit.dual(), self.keys)

    def add_to(self, builder: Builder) -> int:
        """The builder's node for this system, whose components it shares by symbol."""
        return builder.include(self.circuit, [builder.variable(c) for c in self.components])


@dataclass(eq=False, repr=False)
class _Ballot:
    k: int
    inputs: list[Parts | _Ballot | int]
    builder: Builder
    """Holds the inputs that are integers."""


class Vote(NamedTuple):
    """A vote over systems whose gates are not yet copied: nesting those would be quadratic."""

    ballot: _Ballot
    symbols: dict[str, sp.Symbol]

    @classmethod
    def of(cls, k: int, inputs: Sequence[Parts | Vote | int], builder: Builder) -> Vote:
        """``inputs`` are monotone and not constant; the integers are nodes of ``builder``."""
        own = [{c.name: c for c in in_order(builder.variables)}]
        own += [x.symbols for x in inputs if isinstance(x, Vote)]
        own += [{c.name: c for c in x.components} for x in inputs if isinstance(x, Parts)]
        own.sort(key=len)
        symbols = own.pop().copy()
        for more in own:
            for name, symbol in more.items():
                if symbols.setdefault(name, symbol) is not symbol:
                    in_order([symbols[name], symbol])  # Refuses two that differ.
        require("components", len(symbols), "The system has {} components")
        nested = [x.ballot if isinstance(x, Vote) else x for x in inputs]
        return cls(_Ballot(k, nested, builder), symbols)

    def flattened(self) -> Parts:
        builder, systems = Builder(), []
        done: dict[int, int] = {}
        stack: list[Parts | _Ballot] = [self.ballot]
        while stack:
            if id(top := stack[-1]) in done:
                stack.pop()
            elif isinstance(top, Parts):
                systems.append(top)
                done[id(top)] = top.add_to(builder)
            elif waiting := [x for x in top.inputs if not isinstance(x, int) and id(x) not in done]:
                stack += reversed(waiting)
            else:
                copied = builder.absorb(top.builder)
                nodes = [copied[x] if isinstance(x, int) else done[id(x)] for x in top.inputs]
                done[id(top)] = builder.at_least(top.k, nodes)
        return assemble(builder, done[id(self.ballot)], keys=merged_keys(systems))


class _NoSystem(SymsigError):
    def __reduce__(self) -> tuple[object, ...]:
        return *recipe(type(self), *self.args), vars(self)


class NotMonotone(_NoSystem):
    """The system works with just ``up`` working, and fails once ``component`` works too."""

    component: sp.Symbol
    up: tuple[sp.Symbol, ...]


class Constant(_NoSystem):
    """The system always works, or never."""

    works: bool


def assemble(
    builder: Builder,
    root: int,
    components: Iterable[Label] | None = None,
    keys: Mapping[Hashable, sp.Symbol] | None = None,
) -> Parts:
    """The parts of the system at ``root``, for a builder whose variables are symbols."""
    mentioned = in_order(builder.variables)
    symbols = mentioned if components is None else _declared(components, mentioned)
    require("components", len(symbols), "The system has {} components")
    circuit: Circuit | Harm | bool = root == Builder.TRUE
    if root > Builder.TRUE:
        circuit = without_negations(builder.finish(root, symbols))
    if isinstance(circuit, bool):
        constant = Constant(
            f"The structure function is constant: the system {'always' if circuit else 'never'} "
            "works, whatever its components do."
            + ("" if mentioned else " If you wrote it in SymPy symbols, make them without "
               "assumptions: SymPy reads a positive symbol as true.")
        )  # fmt: skip
        constant.works = circuit
        raise constant
    if isinstance(circuit, Harm):
        up = tuple(symbols[i] for i in sorted(circuit.up))
        more = [symbols[i] for i in sorted({*circuit.up, circuit.variable})]
        error = NotMonotone(
            f"The structure function is not monotone in {symbols[circuit.variable]}: the system "
            f"works when the working components are {{{few(up, 60)}}}, but fails when they are "
            f"{{{few(more, 61)}}}. Repairing a component must never stop the system."
        )
        error.component, error.up = symbols[circuit.variable], up
        raise error
    present = set(symbols)
    return Parts(symbols, circuit, {key: c for key, c in (keys or {}).items() if c in present})


def _declared(components: Iterable[Label], mentioned: Sequence[sp.Symbol]) -> tuple[sp.Symbol, ...]:
    own = {symbol.name: symbol for symbol in mentioned}
    symbols = tuple(own.get(c.name, c) for c in map(component, listed(components, "components")))
    if isinstance(components, set | frozenset):
        symbols = in_order(symbols)
    if len(set(symbols)) < len(symbols):
        twice = next(c for c in symbols if symbols.count(c) > 1)
        raise SymsigError(f"components lists {twice} more than once.")
    if missing := in_order(set(mentioned) - set(in_order(symbols))):
        raise SymsigError(f"The structure uses {few(missing)}, which components does not list.")
    return symbols


def from_sets(
    sets: Iterable[Iterable[Label]], kind: str, components: Iterable[Label] | None
) -> Parts:
    """From "cut" or "path" sets, which need not be minimal."""
    builder = Builder()
    inner, outer = (builder.all_of, builder.any_of)[:: 1 if kind == "path" else -1]
    rows = listed(sets, f"The {kind} sets")
    if not rows:
        raise SymsigError(f"There are no {kind} sets, so the structure function is constant.")
    gates = []
    for i, row in enumerate(rows, 1):
        members = in_order(map(component, listed(row, f"{kind.capitalize()} set {i}")))
        if not members:
            raise SymsigError(
                f"{kind.capitalize()} set {i} is empty, so the structure function is constant."
            )
        gates.append(inner([builder.variable(c) for c in members]))
    return assemble(builder, outer(gates), components)


def merged_keys(parts: Iterable[Parts]) -> dict[Hashable, sp.Symbol]:
    """The further labels of several systems, without any that would be ambiguous."""
    meanings: dict[Hashable, set[sp.Symbol]] = {}
    for part in parts:
        for key, symbol in part.keys.items():
            meanings.setdefault(key, set()).add(symbol)
    return {key: symbols.pop() for key, symbols in meanings.items() if len(symbols) == 1}


def redundant(parts: Parts, level: str, copies: int) -> Parts:
    """Each component, or the whole system, in parallel with its spares."""
    require("components", copies * len(parts.components), "The system has {} components")
    taken, joint = {c.name for c in parts.components}, "_"
    while any(f"{name}{joint}{i}" in taken for name in taken for i in range(2, copies + 1)):
        joint += "_"
    builder = Builder()
    banks = [
        [
            builder.variable(c if i == 1 else sp.Symbol(f"{c.name}{joint}{i}"))
            for c in parts.components
        ]
        for i in range(1, copies + 1)
    ]
    if level == "system":
        root = builder.any_of([builder.include(parts.circuit, bank) for bank in banks])
    else:
        root = builder.include(parts.circuit, [builder.any_of(x) for x in zip(*banks, strict=True)])
    return assemble(builder, root, keys=parts.keys)
