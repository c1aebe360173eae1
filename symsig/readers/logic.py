"""From the gates of a fault tree to its system."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from pathlib import Path

import sympy as sp

from symsig.errors import SymsigError, shown
from symsig.kernel.circuit import Builder
from symsig.readers.markup import Element
from symsig.readers.model import EVENTS, MEMBER, Definition, Model, bottom_up, evaluate, truth
from symsig.systems.assembly import Constant, NotMonotone, assemble
from symsig.systems.labels import few
from symsig.systems.system import System, system_from

_REFERENCES = ("event", *EVENTS)
_CONSTANTS = ("constant", "true", "false")
"""The last two are XFTA's."""
_CONNECTIVES: dict[str, Callable[[Builder, list[int]], int]] = {
    "and": Builder.all_of,
    "or": Builder.any_of,
    "not": lambda b, x: b.negate(x[0]),
    "nand": lambda b, x: b.negate(b.all_of(x)),
    "nor": lambda b, x: b.negate(b.any_of(x)),
    "xor": lambda b, x: reduce(b.differ, x),
    "iff": lambda b, x: reduce(lambda f, g: b.negate(b.differ(f, g)), x),
    "imply": lambda b, x: b.any_of([b.negate(x[0]), x[1]]),
}
_ARITY = {"not": 1, "imply": 2, **dict.fromkeys((*_CONSTANTS, *_REFERENCES), 0)}


def system_of(
    model: Model, top: str | None, stated: str | None, files: Sequence[Path]
) -> tuple[System, list[Definition]]:
    """The system, and the events under its top. The user's ``top`` overrides a ``stated`` one."""
    defined = list(model.events.by_path.values())
    gates = [x for x in defined if x.kind == "gate"]
    if not gates and stated is None:
        raise SymsigError(f"There is no gate in {few(files)}. Is the file with the tree missing?")
    inputs = {
        user: {x: model.event(x, user) for x in user.body.walk() if x.tag in _REFERENCES}
        for user in defined
        if user.kind in ("gate", MEMBER) and user.body is not None
    }

    def uses(event: Definition) -> Iterator[Definition]:
        return iter(inputs.get(event, {}).values())

    bottom_up(gates, uses)  # Refuses a cycle anywhere, as one can hide the true top event.
    used = {event for gate in gates for event in uses(gate)}
    if stated is not None and top in (None, stated):
        chosen = model.events.public[stated]
    else:
        chosen = _top(model, [x for x in gates if x not in used], top)
    events = bottom_up([chosen], uses)
    return _system(events, inputs), events


def _top(model: Model, unused: list[Definition], top: object) -> Definition:
    names = few([repr(gate.name) for gate in unused], 20)
    if top is None:
        if len(unused) > 1:
            raise SymsigError(f"The model has several top events: {names}. Choose one as top.")
        return unused[0]
    name = top.name if isinstance(top, sp.Symbol) else top
    found = model.events.find(name, "") if isinstance(name, str) else None
    if found is None or found.kind != "gate":
        raise SymsigError(
            f"The model has no gate {shown(top)}. Its top events are {names or 'none'}."
        )
    return found


def _system(
    events: list[Definition], inputs: dict[Definition, dict[Element, Definition]]
) -> System:
    """The system whose failure is the last of ``events``."""
    builder = Builder()
    nodes: dict[Definition, int] = {}

    def step(element: Element, arguments: list[int]) -> int:
        if len(arguments) != _ARITY.get(element.tag, max(1, len(arguments))):
            wanted = _ARITY.get(element.tag, "at least 1")
            known = element.tag in (*_ARITY, *_CONNECTIVES, "atleast", "cardinality")
            problem = f"has {len(arguments)} arguments, but takes {wanted}"
            raise element.error(
                f"<{element.tag}> in the {event} {problem if known else 'is not implemented'}."
            )
        if element.tag in _REFERENCES:
            return nodes[inputs[event][element]]
        return _formula(builder, element, arguments, event)

    for event in events:
        if event.kind == "basic-event":
            nodes[event] = builder.variable(sp.Symbol(event.name))
        elif event.body is None:
            nodes[event] = Builder.FALSE
        elif event.kind == "house-event" and event.body.tag not in _CONSTANTS:
            raise event.body.error(f"the {event} takes a <constant>, not <{event.body.tag}>.")
        else:
            nodes[event] = evaluate(event.body, step)
    top = events[-1]
    try:
        failure = assemble(builder, nodes[top])
    except Constant as error:
        raise top.element.error(
            f"the top event {top.name!r} is constant: it {'always' if error.works else 'never'} "
            "occurs, whatever the basic events do."
        ) from None
    except NotMonotone as error:
        raise top.element.error(
            f"the tree is not monotone in the event {error.component.name!r}: {top.name!r} occurs "
            f"when the failed events are {{{few(error.up, 30)}}}, but not once "
            f"{error.component} has failed too. Only a monotone tree is a system with a signature."
        ) from None
    return system_from(failure._replace(circuit=failure.circuit.dual()), top.name)


def _formula(builder: Builder, element: Element, arguments: list[int], gate: Definition) -> int:
    if element.text:
        raise element.error(f"<{element.tag}> in the {gate} holds the text {shown(element.text)}.")
    if element.tag in _CONSTANTS:
        holds = truth(element) if element.tag == "constant" else element.tag == "true"
        return Builder.TRUE if holds else Builder.FALSE
    if element.tag in _CONNECTIVES:
        return _CONNECTIVES[element.tag](builder, arguments)
    if element.tag not in ("atleast", "cardinality"):
        raise element.error(f"<{element.tag}> in the {gate} is not implemented.")

    def bound(name: str, low: int, high: int) -> int:
        text = element.required(name)
        if not (re.fullmatch(r"\+?[0-9]{1,9}", text) and low <= int(text) <= high):
            raise element.error(
                f"<{element.tag}> in the {gate} has {len(arguments)} arguments, so its {name} "
                f"cannot be {shown(text)}."
            )
        return int(text)

    least = bound("min", 0, len(arguments))
    enough = builder.at_least(least, arguments)
    if element.tag == "atleast":
        return enough
    too_many = builder.at_least(bound("max", least, 10**9) + 1, arguments)
    return builder.all_of([enough, builder.negate(too_many)])
