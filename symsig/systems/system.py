"""The system: a monotone structure function over named components."""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

import sympy as sp
from sympy.logic.boolalg import Boolean

from symsig._exact import Number, exact, integer, plainly, probability
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError, choose, shown
from symsig.kernel import bdd, logic
from symsig.kernel.circuit import Builder
from symsig.kernel.minimal_sets import MinimalSets
from symsig.lifetimes.methods import HasLifetime
from symsig.lifetimes.model import K
from symsig.notation.blocks import Block, math, text
from symsig.notation.plain import plain, quoted
from symsig.signatures.signature import Signature, checked_name
from symsig.signatures.survival import SurvivalSignature
from symsig.systems import assembly, booleans, evaluation, importance
from symsig.systems.assembly import Parts, Vote, assemble
from symsig.systems.labels import L, Label, component, few
from symsig.systems.parser import parse
from symsig.systems.structure import Structure, aligned
from symsig.systems.typed import survival_signature

if TYPE_CHECKING:
    import networkx as nx

_RANDOM_LIFETIMES = (
    "SymPy can give wrong probabilities for Min and Max of random variables, such as 0 for a "
    "parallel pair. Use system.distribution(laws), or its random_variable(name)."
)


class System(HasLifetime):
    """A system whose state is a monotone Boolean function of its components' states.

    Systems are immutable. Two are equal when they have the same components and the same
    structure function, however it was written.

    Parameters
    ----------
    structure
        A SymPy Boolean that is true when the system works, or text such as
        ``"a & (b | c)"`` or ``"AtLeast(2, a, b, 'pump 3')"``.
    components
        All the components, in the order wanted. The default is those that occur, in
        natural order. Irrelevant ones are kept, and count in the order.
    name
        What proofs and tables call it.

    References
    ----------
    Barlow and Proschan, Statistical Theory of Reliability and Life Testing (1981).

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> x1, x2, x3 = sp.symbols("x1:4")
    >>> system = ss.System(x2 | (x1 & x3))
    >>> system.signature()
    Signature((0, 2/3, 1/3))
    >>> system == ss.System("(x1 | x2) & (x2 | x3)")
    True
    """

    _model_: Structure

    def __init__(
        self,
        structure: Boolean | str | System,
        components: Iterable[Label] | None = None,
        *,
        name: str | None = None,
    ) -> None:
        builder = Builder()
        root = (
            parse(structure, builder) if isinstance(structure, str) else _node(structure, builder)
        )
        keys = structure._model_.parts.keys if isinstance(structure, System) else None
        self._model_ = Structure(assemble(builder, root, components, keys), checked_name(name))

    @staticmethod
    def _of(parts: Parts, name: str | None) -> System:
        """Opens a pickle of 0.1.0."""
        return system_from(parts, name)

    @classmethod
    def from_cuts(
        cls, sets: Iterable[Iterable[Label]], components: Iterable[Label] | None = None
    ) -> System:
        """The system that fails when all of some set have failed. Sets need not be minimal.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.System.from_cuts([{1}, {2, 3}])
        System(x1 & (x2 | x3))
        """
        return system_from(assembly.from_sets(sets, "cut", components))

    @classmethod
    def from_paths(
        cls, sets: Iterable[Iterable[Label]], components: Iterable[Label] | None = None
    ) -> System:
        """The system that works when all of some set work. Sets need not be minimal.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.System.from_paths([["mains"], ["battery", "inverter"]])
        System(mains | (battery & inverter))
        """
        return system_from(assembly.from_sets(sets, "path", components))

    @classmethod
    def from_graph(
        cls, G: nx.Graph, terminals: Iterable[Hashable] | None = None, fails: str = "edges"
    ) -> System:
        """The network that works when its terminals are connected.

        Each link or node that can fail is a component, and is a key for it in any mapping.

        Parameters
        ----------
        G
            A networkx graph of any kind. If it is directed, the first terminal must reach
            the others.
        terminals
            Two nodes or more; the default is all. Terminals never fail.
        fails
            ``"edges"``, ``"nodes"`` or ``"both"``.

        Examples
        --------
        >>> import symsig as ss, networkx as nx
        >>> ss.System.from_graph(nx.complete_graph(4)).signature()
        Signature((0, 0, 1/5, 4/5, 0, 0))
        >>> ring = ss.System.from_graph(nx.cycle_graph("sat"), ["s", "t"])
        >>> ring.reliability({("s", "t"): 0.5, ("s", "a"): 0.9, ("a", "t"): 1})
        19/20
        """
        from symsig.systems.networks import from_graph  # Importing networkx is slow.

        return system_from(from_graph(G, terminals, fails))

    @property
    def name(self) -> str | None:
        """What proofs and tables call it."""
        return self._model_.name

    @property
    def components(self) -> tuple[sp.Symbol, ...]:
        """The components, as symbols."""
        return self._model_.parts.components

    @property
    def graph_elements(self) -> dict[sp.Symbol, Hashable]:
        """The link or node that each component of a network stands for.

        Examples
        --------
        >>> import symsig as ss, networkx as nx
        >>> ss.System.from_graph(nx.path_graph(3), [0, 2], fails="both").graph_elements
        {0-1: (0, 1), 1-2: (1, 2), x1: 1}
        """
        first = {c: key for key, c in reversed(list(self._model_.parts.keys.items()))}
        return {c: first[c] for c in self.components if c in first}

    @property
    def order(self) -> int:
        """The number of components, irrelevant ones included."""
        return len(self.components)

    @property
    def structure(self) -> sp.Basic:
        """The structure function in ``And`` and ``Or`` alone, safe in all of SymPy's logic."""
        return booleans.expression(self._model_.parts.circuit, self.components, sp.And, sp.Or)

    @property
    def is_coherent(self) -> bool:
        """Whether every component is relevant."""
        return len(self._model_.tree.used()) == self.order

    def named(self, name: str) -> System:
        """The same system under another name.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.series(2).named("chain")
        System(x1 & x2, name='chain')
        """
        twin = object.__new__(System)
        twin._model_ = self._model_.named(checked_name(name))
        return twin

    def relevant(self) -> System:
        """The system without its irrelevant components.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.System("a | (a & b)").relevant()
        System(a)
        """
        used = self._model_.tree.used()
        idle = {c: False for i, c in enumerate(self.components) if i not in used}
        if not idle:
            return self
        # Any constant will do for a component that never matters.
        kept = [c for c in self.components if c not in idle]
        return system_from(self._substituted(idle, kept), self.name)

    def _listed(
        self, sets: MinimalSets, kind: str, max_order: int | None
    ) -> list[frozenset[sp.Symbol]]:
        return sets.named(self.components, kind, _bound(max_order))

    def min_cuts(self, max_order: int | None = None) -> list[frozenset[sp.Symbol]]:
        """The minimal sets whose failure stops the system, smallest first.

        Examples
        --------
        >>> import symsig as ss
        >>> [sorted(map(str, cut)) for cut in ss.bridge().min_cuts(max_order=2)]
        [['x1', 'x2'], ['x4', 'x5']]
        """
        return self._listed(self._model_.cuts, "cut", max_order)

    def min_paths(self, max_order: int | None = None) -> list[frozenset[sp.Symbol]]:
        """The minimal sets whose working keeps the system working, smallest first.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.parallel(2).min_paths()
        [frozenset({x1}), frozenset({x2})]
        """
        return self._listed(self._model_.paths, "path", max_order)

    def count_min_cuts(self, max_order: int | None = None) -> int:
        """The number of minimal cut sets, found without listing them.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.k_out_of_n(20, 40).count_min_cuts()
        131282408400
        """
        return self._model_.cuts.count(_bound(max_order))

    def count_min_paths(self, max_order: int | None = None) -> int:
        """The number of minimal path sets, found without listing them.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().count_min_paths()
        4
        """
        return self._model_.paths.count(_bound(max_order))

    def dual(self) -> System:
        """The system 1 - φ(1 - x), whose cuts are this one's paths.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.System("a & (b | c)").dual()
        System(a | (b & c))
        """
        return system_from(self._model_.parts.dual())

    def subs(self, mapping: Mapping[L, Part]) -> System:
        """Put modules, other components or the constants True and False in place of components.

        All are replaced at once. A symbol that then occurs twice is one shared component.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.series(3).subs({1: ss.parallel("a", "b"), 3: True})
        System((a | b) & x2)
        """
        return system_from(
            self._substituted(self._model_.labels.keyed(mapping, "replacement"), None)
        )

    def _substituted(
        self, values: Mapping[sp.Symbol, Part], components: Iterable[Label] | None
    ) -> Parts:
        builder = Builder()
        inputs = []
        for c in self.components:
            value = values.get(c, c)
            if isinstance(value, str) and "&" in value:  # A module is likelier here than a name.
                value = System(value)
            if isinstance(value, int | sp.Integer) and value not in (0, 1):
                raise SymsigError(f"A number in place of {c} must be 0 or 1, not {shown(value)}.")
            inputs.append(
                part(bool(value) if isinstance(value, int | sp.Integer) else value, builder)
            )
        systems = [self, *(x for x in values.values() if isinstance(x, System))]
        keys = assembly.merged_keys(system._model_.parts for system in systems)
        return assemble(
            builder, builder.include(self._model_.parts.circuit, inputs), components, keys
        )

    def with_redundancy(self, level: str, copies: int = 2) -> System:
        """``copies`` in parallel of each ``"component"``, or of the whole ``"system"``.

        The spares of ``a`` are ``a_2``, ``a_3`` and so on, at either level.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.System("a & b").with_redundancy("component")
        System((a | a_2) & (b | b_2))
        >>> ss.System("a & b").with_redundancy("system")
        System((a & b) | (a_2 & b_2))
        """
        choose(level, ("component", "system"), "level of redundancy")
        return system_from(
            assembly.redundant(self._model_.parts, level, integer(copies, "copies", 1))
        )

    def lifetime(self, mapping: Mapping[L, Number] | None = None) -> sp.Expr:
        """The lifetime in terms of the components' lifetimes, or its value at ``mapping``.

        Examples
        --------
        >>> import symsig as ss
        >>> system = ss.System("a & (b | c)")
        >>> system.lifetime()
        Min(a, Max(b, c))
        >>> system.lifetime({"a": 7, "b": 2, "c": 4.5})
        9/2
        """
        times: Sequence[sp.Expr] = self.components
        if mapping is not None:
            given = self._model_.by_component(mapping, "lifetime")
            own = {
                c: sp.oo if x == sp.oo else plainly(exact(x, f"The lifetime of {c}"))
                for c, x in given.items()
            }
            for c, x in own.items():
                if x.is_negative or x.is_extended_real is False:
                    raise SymsigError(f"The lifetime of {c} cannot be {shown(x)}.")
            if any(hasattr(s, "pspace") for x in own.values() for s in x.free_symbols):
                warnings.warn(_RANDOM_LIFETIMES, stacklevel=2)
            times = [own.get(c, sp.S.Zero) for c in self.components]
            if all(x.is_number for x in times):
                return evaluation.failure_time(self._model_.parts.circuit, times)
        # Min and Max compare every pair of arguments, which plain symbols cannot repay.
        least, most = (partial(f, evaluate=mapping is not None) for f in (sp.Min, sp.Max))
        return booleans.expression(self._model_.parts.circuit, times, least, most)

    def signature(self) -> Signature:
        """The signature: s_i is the probability that the i-th failure stops the system.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().signature()
        Signature((0, 1/5, 3/5, 1/5, 0))
        """
        return self._model_.signature

    def survival_signature(self, types: Mapping[K, Iterable[Label]]) -> SurvivalSignature:
        """The probability of working, by how many components of each type work.

        ``types`` maps each type's name to its components; every component has just one type.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().survival_signature({"outer": [1, 2, 4, 5], "middle": [3]})[2, 1]
        2/3
        """
        return survival_signature(
            self._model_.tree, self.components, self._model_.labels, types, self.name
        )

    def importance(
        self, kind: str, p: Number | Mapping[L, Number] | None = None
    ) -> dict[Label, sp.Expr]:
        """An importance measure of every component, for independent components.

        Write h(1_i) and h(0_i) for the reliability with component i working and failed, Q for
        1 - h, and B_i for h(1_i) - h(0_i).

        ======================  ==============================================================
        ``"birnbaum"``          B_i
        ``"structural"``        B_i when every reliability is 1/2
        ``"barlow_proschan"``   the integral of B_i(p) over (0, 1): P(i causes the failure)
        ``"criticality"``       B_i (1 - p_i) / Q
        ``"fussell_vesely"``    P(some minimal cut set that holds i has failed) / Q
        ``"improvement"``       h(1_i) - h
        ``"risk_achievement"``  (1 - h(0_i)) / Q
        ``"risk_reduction"``    Q / (1 - h(1_i)), which may be ``oo``
        ``"joint"``             by pair, the second derivative of h in p_i and p_j
        ======================  ==============================================================

        Parameters
        ----------
        p
            One reliability, or a mapping by component. The default is ``Symbol("p")``.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.bridge().importance("barlow_proschan")
        {x1: 7/30, x2: 7/30, x3: 1/15, x4: 7/30, x5: 7/30}
        >>> birnbaum = ss.bridge().importance("birnbaum")
        >>> ss.prove(birnbaum[1] > birnbaum[3]).holds
        True
        """
        if (
            choose(kind, importance.KINDS, "importance measure") in importance.FIXED
            and p is not None
        ):
            raise SymsigError(f"The {kind} importance depends on the structure alone: omit p.")
        if p is None:
            p = sp.S.Half if kind == "structural" else sp.Symbol("p")
        given = (
            self._model_.by_component(p, "reliability")
            if isinstance(p, Mapping)
            else dict.fromkeys(self.components, p)
        )
        values = [probability(given.get(c, 0), f"The reliability of {c}") for c in self.components]
        measure = partial(importance.measure, kind, self._model_.tree, self.components, values)
        levels = self.order if kind == "fussell_vesely" else 0  # It alone builds diagrams.
        return importance.Importances(bdd.on_deep_stack(levels, measure), kind, self._model_.labels)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, System):
            return NotImplemented
        if set(self.components) != set(other.components):
            return False
        a, b = aligned(self._model_, other._model_)[1:]
        return logic.equal(a, b)

    def __hash__(self) -> int:
        # A large system's diagram may be out of reach, and a hash must not wait for it.
        return self._model_.fingerprint if self.order <= 16 else hash(frozenset(self.components))

    def __reduce__(self) -> Recipe:
        return recipe(system_from, self._model_.parts, self.name)

    def __and__(self, other: Part) -> System:
        return voted(2, [self, other])

    def __or__(self, other: Part) -> System:
        return voted(1, [self, other])

    __rand__, __ror__ = __and__, __or__

    def _sympy_(self) -> sp.Basic:
        return self.structure

    def _document_(self) -> Sequence[Block]:
        phi = math("phi_{#}(x)", self.name) if self.name else math("phi(x)")
        formula = booleans.weighted_sum(self._model_.parts.circuit, self.components)
        if (formula := formula or self._model_.formula()) is None:
            return [text("$#$, a structure function of # components", phi, self.order)]
        return [text("$# = #$", phi, formula)]

    def __str__(self) -> str:
        formula = self._model_.formula()
        words = [f"<{self.order} components>" if formula is None else plain(formula)]
        if formula is not None and len(self._model_.parts.circuit.used()) < self.order:
            words.append(f"components=[{few([quoted(c.name) for c in self.components], 40)}]")
        return f"System({', '.join(words + [f'name={self.name!r}'] * bool(self.name))})"


Part: TypeAlias = System | Boolean | bool | str | int
"""A part of a system: a system, a Boolean expression, text that is one, or a component."""


def system_from(source: Parts | Vote, name: str | None = None) -> System:
    system = object.__new__(System)
    system._model_ = Structure(source, name)
    return system


def _node(structure: Part, builder: Builder) -> int:
    if isinstance(structure, System):
        return structure._model_.parts.add_to(builder)
    if isinstance(structure, Signature):
        raise SymsigError("A signature does not determine a structure. Give a System here.")
    return booleans.read_boolean(structure, builder)


def part(value: Part, builder: Builder) -> int:
    """The builder's node for a label, a Boolean, a system, or text that is plainly a formula."""
    if isinstance(value, str) and re.search(r"\||\s&\s|^AtLeast\(", value):
        return parse(value, builder)
    if isinstance(value, str | int | sp.Integer) and not isinstance(value, bool):
        return builder.variable(component(value))
    return _node(value, builder)


def voted(k: int, parts: Sequence[Part]) -> System:
    """The system that works when at least ``k`` of the parts work."""
    builder = Builder()
    nodes = [-1 if isinstance(value, System) else part(value, builder) for value in parts]
    if -1 in nodes and builder.is_monotone and not {Builder.FALSE, Builder.TRUE} & {*nodes}:
        # The result is sure to be a system, so its gates can wait until they are needed.
        inputs = [
            x._model_.source if isinstance(x, System) else node
            for x, node in zip(parts, nodes, strict=True)
        ]
        return system_from(Vote.of(k, inputs, builder))
    root = builder.at_least(k, [part(value, builder) for value in parts])
    keys = assembly.merged_keys(x._model_.parts for x in parts if isinstance(x, System))
    return system_from(assemble(builder, root, keys=keys))


def _bound(max_order: int | None) -> int | None:
    return None if max_order is None else integer(max_order, "max_order", 0)
