"""Fault trees in the Open-PSA Model Exchange Format."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TypeVar

import sympy as sp

from symsig._exact import Number
from symsig._pickles import Recipe, lasting, recipe
from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.kernel.circuit import Builder
from symsig.notation.blocks import Block, Table, Text, text
from symsig.notation.displayed import Displayed
from symsig.readers.expressions import TIME, Expressions
from symsig.readers.includes import load
from symsig.readers.markup import Element
from symsig.readers.model import EVENTS, Definition, Model, Names, bottom_up, evaluate, truth
from symsig.readers.text import as_path
from symsig.readers.top_event import top_probability
from symsig.systems.assembly import Constant, NotMonotone, assemble
from symsig.systems.labels import few
from symsig.systems.system import System, system_from

T = TypeVar("T")

_REFERENCES = ("event", *EVENTS)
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
_ARITY = {"not": 1, "imply": 2, "constant": 0, **dict.fromkeys(_REFERENCES, 0)}


class _Absent(SymsigError, KeyError):
    __str__ = SymsigError.__str__


class _ByEvent(Mapping[sp.Symbol, T]):
    """A read-only mapping that takes a name for its symbol."""

    def __init__(self, values: Mapping[str, T], what: str) -> None:
        self._values, self._what = values, what

    def __getitem__(self, key: sp.Symbol | str) -> T:
        if key not in self:
            raise _Absent(f"The fault tree gives no {self._what} for {shown(key)}.")
        return self._values[key if isinstance(key, str) else key.name]

    def __reduce__(self) -> Recipe:
        return recipe(labels_from, self._values)

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str | sp.Symbol) and getattr(key, "name", key) in self._values

    def __iter__(self) -> Iterator[sp.Symbol]:
        return map(sp.Symbol, self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name}: {self._shown(name)}" for name in self._values) + "}"

    def _shown(self, name: str) -> str:
        try:
            return repr(self[name])
        except SymsigError:
            return "<unknown>"


class _Probabilities(_ByEvent[sp.Expr]):
    """Each value is worked out when it is asked for, so one bad expression spoils no other."""

    def __init__(
        self, events: Mapping[str, Definition | sp.Expr | str], expressions: Expressions
    ) -> None:
        super().__init__(events, "probability")
        self._expressions = expressions

    def __getitem__(self, key: sp.Symbol | str) -> sp.Expr:
        value = super().__getitem__(key)
        if isinstance(value, str):
            raise SymsigError(value)
        return self._expressions.probability(value) if isinstance(value, Definition) else value

    def __reduce__(self) -> Recipe:
        values: dict[str, sp.Expr | str] = {}
        for name in self._values:
            try:
                values[name] = self[name]
            except SymsigError as reason:
                values[name] = str(reason)
        return recipe(probabilities_from, values)


def probabilities_from(values: dict[str, sp.Expr | str]) -> Mapping[sp.Symbol, sp.Expr]:
    """From each event's probability, or the reason that it has none."""
    return _Probabilities(values, Expressions(Names()))


def labels_from(labels: dict[str, str]) -> Mapping[sp.Symbol, str]:
    return _ByEvent(labels, "label")


@lasting
@dataclass(frozen=True, eq=False, repr=False)
class FaultTree(Displayed):
    """What ``read_fault_tree`` returns.

    Attributes
    ----------
    system
        The system that works when the top event has not occurred. It has the top event's name,
        and a component for each basic event under it.
    probabilities
        The exact probability of *failure*, by component or by name, for each basic event
        that has one. An expression that is not supported raises only when it is looked up.
    labels
        The descriptions of the basic events and gates that have one, by symbol or by name.
    mission_time
        The symbol that stands for the mission time in the probabilities: ``Symbol("t")``.

    Examples
    --------
    >>> import symsig as ss, pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "lamp.xml")
    >>> _ = path.write_text('''<opsa-mef><define-fault-tree name="Lamp">
    ...   <define-gate name="dark"><event name="bulb"/></define-gate>
    ...   <define-basic-event name="bulb"><label>The bulb blows</label>
    ...     <exponential><float value="1e-3"/><system-mission-time/></exponential>
    ...   </define-basic-event></define-fault-tree></opsa-mef>''')
    >>> tree = ss.read_fault_tree(path)
    >>> tree.labels["bulb"], tree.probabilities["bulb"].subs(tree.mission_time, 500)
    ('The bulb blows', 1 - exp(-1/2))
    >>> folder.cleanup()
    """

    system: System
    probabilities: Mapping[sp.Symbol, sp.Expr]
    labels: Mapping[sp.Symbol, str]
    mission_time: sp.Symbol = TIME

    def probability(self, at: Number | Floats | None = None) -> sp.Expr | Floats:
        """The probability of the top event, with independent basic events.

        It is summed from the probabilities of failure and never taken from 1, so a rare event
        keeps its digits. There is no rare-event approximation, and no cut set is listed.

        Parameters
        ----------
        at
            The mission time. A number gives an exact number, which ``float`` and ``evalf``
            evaluate; a NumPy array gives an array of floats; and a symbol gives a formula, for a
            tree that is small enough. The default is the symbol ``mission_time``.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> t, (a, b) = sp.Symbol("t"), sp.symbols("a b")
        >>> tree = ss.FaultTree(ss.System(a | b), {a: 1 - sp.exp(-t), b: sp.Rational(1, 4)}, {})
        >>> tree.probability(1e-20).evalf(6)
        2.50000e-21
        """
        return top_probability(self.system, self.probabilities, self.mission_time, at)

    def _document_(self) -> Sequence[Block]:
        def chance(event: sp.Symbol) -> Text:
            try:
                return text("$#$", self.probabilities[event])
            except SymsigError:
                return text("unknown")

        rows = [
            [text("$#$", event), chance(event), text("#", self.labels.get(event, ""))]
            for event in self.system.components
        ]
        header = [text("basic event"), text("probability"), text("label")]
        return [*self.system._document_(), Table(header, rows)]

    def _key(self) -> tuple[System, str, str]:
        # As text, since looking up a probability that is not supported raises.
        return self.system, repr(self.probabilities), repr(self.labels)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, FaultTree) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.system)

    def __repr__(self) -> str:
        return f"FaultTree(top={self.system.name!r}, <{self.system.order} basic events>)"


def read_fault_tree(*paths: str | os.PathLike[str], top: str | None = None) -> FaultTree:
    """Read a static fault tree from the files of one Open-PSA model.

    In a fault tree true means failed, so the system is the dual of the top event's formula.

    Parameters
    ----------
    paths
        XML files. They may include others from their own folder or below it.
    top
        The gate to take as the top event. The default is the only one that no other uses.

    References
    ----------
    The Open-PSA Model Exchange Format, https://github.com/open-psa/mef.

    Examples
    --------
    >>> import symsig as ss, pathlib, tempfile
    >>> folder = tempfile.TemporaryDirectory()
    >>> path = pathlib.Path(folder.name, "lamp.xml")
    >>> _ = path.write_text('''<opsa-mef><define-fault-tree name="Lamp"><define-gate name="dark">
    ...   <or><event name="bulb"/><and><event name="battery"/><event name="mains"/></and></or>
    ... </define-gate></define-fault-tree></opsa-mef>''')
    >>> ss.read_fault_tree(path).system
    System(bulb & (battery | mains), name='dark')
    >>> folder.cleanup()
    """
    if not paths:
        raise SymsigError("Give the path of at least one Open-PSA file.")
    files = [as_path(path) for path in paths]
    model = Model(load(files))
    gates = [x for x in model.events.by_path.values() if x.kind == "gate"]
    if not gates:
        raise SymsigError(f"There is no gate in {few(files)}. Is the file with the tree missing?")
    inputs = {
        gate: {x: model.event(x, gate) for x in gate.body.walk() if x.tag in _REFERENCES}
        for gate in gates
        if gate.body is not None
    }

    def uses(event: Definition) -> Iterator[Definition]:
        return iter(inputs.get(event, {}).values())

    bottom_up(gates, uses)  # Refuses a cycle anywhere, as one can hide the true top event.
    used = {event for gate in gates for event in uses(gate)}
    events = bottom_up([_top(model, [x for x in gates if x not in used], top)], uses)
    system = _system(events, inputs)
    by_name = {event.name: event for event in events}
    valued = {c.name: by_name[c.name] for c in system.components if by_name[c.name].body}
    return FaultTree(
        system,
        _Probabilities(valued, Expressions(model.parameters)),
        labels_from({event.name: event.label for event in events if event.label}),
    )


def _top(model: Model, unused: list[Definition], top: object) -> Definition:
    names = few([repr(gate.name) for gate in unused], 20)
    if top is None:
        if len(unused) > 1:
            raise SymsigError(f"The model has several top events: {names}. Choose one as top.")
        return unused[0]
    name = top.name if isinstance(top, sp.Symbol) else top
    found = model.events.find(name, "") if isinstance(name, str) else None
    if found is None or found.kind != "gate":
        raise SymsigError(f"The model has no gate {shown(top)}. Its top events are {names}.")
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
        elif event.kind == "house-event" and event.body.tag != "constant":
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
    if element.tag == "constant":
        return Builder.TRUE if truth(element) else Builder.FALSE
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
