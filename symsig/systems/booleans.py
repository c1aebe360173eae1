"""From SymPy Booleans to gates, and from gates back to expressions."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations
from math import comb

import sympy as sp
from sympy.logic import boolalg

from symsig.errors import LimitError, SymsigError, shown
from symsig.guards.limits import exceeded, limits, require
from symsig.kernel.circuit import Builder, Circuit, Gate
from symsig.kernel.minimal_sets import fewest
from symsig.kernel.weights import WeightedVote
from symsig.notation.blocks import Math, joined, math
from symsig.notation.votes import indicator
from symsig.signatures.family import Family
from symsig.systems.labels import component
from symsig.systems.voting import AtLeast

_WEIGHTS = 200
"""The most that are printed."""
_DEPTH = 100
"""SymPy walks expressions recursively, so it gets none that is nested deeper than this."""

_CONNECTIVES: dict[type, Callable[[Builder, list[int]], int]] = {
    sp.And: Builder.all_of,
    sp.Or: Builder.any_of,
    sp.Not: lambda b, x: b.negate(x[0]),
    sp.Nand: lambda b, x: b.negate(b.all_of(x)),
    sp.Nor: lambda b, x: b.negate(b.any_of(x)),
    sp.Xor: lambda b, x: reduce(b.differ, x),
    boolalg.Xnor: lambda b, x: b.negate(reduce(b.differ, x)),
    sp.Implies: lambda b, x: b.any_of([b.negate(x[0]), x[1]]),
    sp.Equivalent: lambda b, x: b.any_of([b.all_of(x), b.negate(b.any_of(x))]),
    sp.ITE: lambda b, x: b.any_of([b.all_of(x[:2]), b.all_of([b.negate(x[0]), x[2]])]),
}


def read_boolean(expression: boolalg.Boolean | bool, builder: Builder) -> int:
    """The builder's node for a SymPy Boolean. Shared parts are visited once."""
    done: dict[int, int] = {}
    stack = [expression]
    while stack:
        part = stack[-1]
        if id(part) in done:
            stack.pop()
        elif isinstance(part, bool | boolalg.BooleanAtom):
            done[id(part)] = Builder.TRUE if part else Builder.FALSE
        elif isinstance(part, sp.Symbol):
            done[id(part)] = builder.variable(component(part))
        elif isinstance(part, AtLeast) or type(part) in _CONNECTIVES:
            sources = part.args[isinstance(part, AtLeast) :]
            waiting = [x for x in sources if id(x) not in done]
            stack += reversed(waiting)
            if not waiting:
                inputs = [done[id(x)] for x in sources]
                if isinstance(part, AtLeast):
                    done[id(part)] = builder.at_least(int(part.args[0]), inputs)
                else:
                    done[id(part)] = _CONNECTIVES[type(part)](builder, inputs)
        elif isinstance(part, Family):
            raise SymsigError(
                "A Family stands for many systems, and one is needed here. Give numbers for its "
                "sizes, or take a member's signature with subs; or use prove_family."
            )
        else:
            raise SymsigError(
                f"{shown(part)} is not a Boolean expression in components. {_advice(part)}"
            )
    return done[id(expression)]


def _advice(part: object) -> str:
    if (
        isinstance(part, numbers.Real)
        and not isinstance(part, numbers.Integral)
        and 0 < float(part) < 1
    ):
        return "A component works or fails; to give it a probability, use reliability()."
    if isinstance(part, sp.Expr):
        return "Write a & b for a series pair and a | b for a parallel one, not a*b or a + b."
    if isinstance(part, list | tuple | set | frozenset):
        return "For sets of components use System.from_cuts or from_paths; for numbers, Signature."
    if hasattr(part, "edges"):
        return "For a network, use System.from_graph."
    return "Join symbols with & and |, or give text such as 'a & (b | c)'."


def without_tables(circuit: Circuit, most: int) -> Circuit | None:
    """An equal circuit with each table as its minimal paths or cuts, if there are few enough."""
    if all(isinstance(gate.rule, int) for gate in circuit.gates):
        return circuit
    builder = Builder()
    nodes = [builder.variable(i) for i in range(circuit.size)]
    for rule, sources in circuit.gates:
        inputs = [nodes[i] for i in sources]
        if isinstance(rule, int):
            nodes.append(builder.at_least(rule, inputs))
            continue
        sets, are_paths = fewest(Gate(rule, sources))
        if sets.count() > most:
            return None
        inner, outer = (builder.all_of, builder.any_of)[:: 1 if are_paths else -1]
        nodes.append(outer([inner(inputs[i] for i in members) for members in sets.listed()]))
    return builder.finish(nodes[circuit.root], range(circuit.size))


def length(circuit: Circuit, spell_votes: bool = False) -> int:
    """How many times components occur when the circuit is written as a formula."""

    def step(gate: Gate, sizes: list[int]) -> int:
        if spell_votes and isinstance(gate.rule, int):
            return sum(sizes) * comb(len(sizes) - 1, gate.rule - 1)
        return sum(sizes)

    return circuit.fold([1] * circuit.size, step)


def expression(
    circuit: Circuit,
    leaves: Sequence[sp.Basic],
    both: Callable[..., sp.Basic],
    either: Callable[..., sp.Basic],
    vote: Callable[..., sp.Basic] | None = None,
) -> sp.Basic:
    """The circuit as a SymPy expression. Without ``vote``, votes are spelt out."""
    advice = "Use the system's methods, which need no formula"
    spelt = without_tables(circuit, limits.terms)
    if spelt is None:
        raise exceeded("terms", "As a formula, this system has more terms", advice)
    require("terms", length(spelt, vote is None), "As a formula, this system has {} terms", advice)
    if spelt.fold([0] * spelt.size, lambda _, depths: max(depths) + 1) > _DEPTH:
        raise LimitError(f"SymPy cannot hold a formula nested more than {_DEPTH} deep. {advice}.")

    def step(gate: Gate, inputs: list[sp.Basic]) -> sp.Basic:
        assert isinstance(gate.rule, int)
        if gate.is_and or gate.is_or:
            return both(*inputs) if gate.is_and else either(*inputs)
        if vote is not None:
            return vote(gate.rule, *inputs)
        return either(*(both(*chosen) for chosen in combinations(inputs, gate.rule)))

    return spelt.fold(leaves, step)


def weighted_sum(circuit: Circuit, components: Sequence[sp.Symbol]) -> Math | None:
    """A weighted vote of the components as an indicator, with its weights scaled to integers."""
    if len(circuit.gates) != 1 or not isinstance(rule := circuit.gates[0].rule, WeightedVote):
        return None
    pairs = sorted(zip(circuit.gates[0].inputs, rule.weights, strict=True))
    terms = [math("# #", w, components[i]) if w > 1 else math("#", components[i]) for i, w in pairs]
    return indicator(math("#", rule.need), terms) if len(terms) <= _WEIGHTS else None


def formula(circuit: Circuit, components: Sequence[sp.Symbol], most: int) -> Math | None:
    """The circuit in Boolean notation, unless components would occur more than ``most`` times."""
    # Finding the sets of a large table would be real work, which printing must not start.
    tables = [gate for gate in circuit.gates if not isinstance(gate.rule, int)]
    if length(circuit) > most or any(len(gate.inputs) > 14 for gate in tables):
        return None
    spelt = without_tables(circuit, most)
    if spelt is None or length(spelt) > most:
        return None

    def step(gate: Gate, inputs: list[tuple[Math, str]]) -> tuple[Math, str]:
        if not (gate.is_and or gate.is_or):
            return math("AtLeast(#, #)", gate.rule, joined(", ", (x for x, _ in inputs))), ""
        sign = " & " if gate.is_and else " | "
        return joined(sign, (x if own in ("", sign) else math("(#)", x) for x, own in inputs)), sign

    return spelt.fold([(math("#", symbol), "") for symbol in components], step)[0]
