"""Fault trees from Open-PSA and Galileo files."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import sympy as sp

from symsig._exact import Number
from symsig._pickles import Recipe, lasting, recipe
from symsig.errors import SymsigError, shown
from symsig.kernel.chances import Floats
from symsig.notation.blocks import Block, Table, Text, text
from symsig.notation.displayed import Displayed
from symsig.readers.expressions import TIME, Expressions
from symsig.readers.formats import TREES, Format, Source, opened
from symsig.readers.galileo import galileo
from symsig.readers.includes import load
from symsig.readers.logic import system_of
from symsig.readers.model import Definition, Model, Names
from symsig.readers.top_event import top_probability
from symsig.systems.system import System

T = TypeVar("T")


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
    """Read a static fault tree from the files of one Open-PSA model, or from a Galileo file.

    In a fault tree true means failed, so the system is the dual of the top event's formula.
    A common-cause group is expanded: its causes, named as in ``[a]`` and ``[a b]``, are the
    components in place of its members.

    Parameters
    ----------
    paths
        XML files, which may include others from their own folder or below it; or one ``.dft`` file.
    top
        The gate to take as the top event. The default is Galileo's ``toplevel``, or else the only
        gate that no other uses.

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
        raise SymsigError("Give the path of an Open-PSA or a Galileo file.")
    return tree_in([opened(path) for path in paths], top)


def tree_in(sources: Sequence[Source], top: str | None) -> FaultTree:
    for source in sources:
        source.expect("a fault tree", *TREES)
        if source.format == Format.GALILEO and len(sources) > 1:
            raise SymsigError(f"{source.file} is a Galileo tree, which is one file. Give it alone.")
    values: Mapping[str, Definition | sp.Expr | str]
    if sources[0].format == Format.GALILEO:
        root, stated, values = galileo(sources[0].text, sources[0].file)
        model = Model([root])
    else:
        model, stated = Model(load(sources)), None
        values = {x.name: x for x in model.events.by_path.values() if x.body}
    system, events = system_of(model, top, stated, [source.file for source in sources])
    valued = {c.name: values[c.name] for c in system.components if c.name in values}
    return FaultTree(
        system,
        _Probabilities(valued, Expressions(model.parameters)),
        labels_from({event.name: event.label for event in events if event.label}),
    )
