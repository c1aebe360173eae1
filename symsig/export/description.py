"""The facts about one system: what ``symsig describe`` prints and a table's columns hold."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TypedDict

import sympy as sp
from flint import fmpq

from symsig._exact import Number, exact, probability, to_fmpq
from symsig.errors import SymsigError
from symsig.export.evaluations import HasTopEvent, TopProbability, decimal, number
from symsig.kernel.circuit import Gate
from symsig.notation.algebra import signed_sum, vector
from symsig.notation.blocks import Block, Display, Math, Text, joined, math, text
from symsig.notation.displayed import Displayed
from symsig.notation.labels import function
from symsig.notation.plain import plain
from symsig.signatures import Signature
from symsig.systems import System
from symsig.systems.booleans import weighted_sum, without_tables
from symsig.systems.mixtures import SystemLike, as_design, as_signature

P = sp.Symbol("p")
_IN_DATA = 10_000
"""The most minimal sets, or occurrences of components in a formula, that ``data`` lists."""
_ASSUMED = "independent components with one continuous law"


def lifetime_form(system: System, most: int) -> Math | None:
    """Such as min(X_1, max(X_2, X_3)), unless components would occur more than ``most`` times."""
    if system._model_.formula(most) is None:
        return None
    circuit = without_tables(system._model_.parts.circuit, most)
    assert circuit is not None
    names = [c.name for c in system.components]
    numbered = all(x[:1] == "x" and x[1:].isascii() and x[1:].isdigit() for x in names)
    times = [math("X_{#}", c.name[1:] if numbered else c) for c in system.components]

    def step(gate: Gate, inputs: list[tuple[str, Math]]) -> tuple[str, Math]:
        assert isinstance(gate.rule, int)
        if gate.is_and or gate.is_or:
            name = "min" if gate.is_and else "max"
            return name, joined(", ", (x[1] if x[0] == name else whole(x) for x in inputs))
        n = len(inputs)
        of_all = sorted(gate.inputs) == list(range(system.order))
        sample = math("X") if of_all else math("(#)", joined(", ", map(whole, inputs)))
        return "", math("#_{#:#}", sample, n - gate.rule + 1, n)

    def whole(part: tuple[str, Math]) -> Math:
        return math(part[0] + "(#)", part[1]) if part[0] else part[1]

    return whole(circuit.fold([("", time) for time in times], step))


def reliability_form(signature: Signature) -> Math:
    """h(p), in rising powers."""
    coefficients = signature.minimal()
    if all(a.is_Rational for a in coefficients):
        return signed_sum((to_fmpq(a), [(P, i)]) for i, a in enumerate(coefficients, 1) if a)
    return math("#", sp.Add(*(a * P**i for i, a in enumerate(coefficients, 1))))


def _sets(system: System, kind: str, most: int) -> tuple[int, list[list[sp.Symbol]] | None]:
    """How many minimal "cuts" or "paths" there are, and the sets if there are at most ``most``."""
    sets = system._model_.cuts if kind == "cuts" else system._model_.paths
    if (count := sets.count()) > most:
        return count, None
    return count, [[system.components[i] for i in members] for members in sets.listed()]


def minimal_sets(system: System, kind: str, most: int) -> Text:
    """The minimal "cuts" or "paths", or their number if they have over ``most`` members in all."""
    count, sets = _sets(system, kind, most)
    if sets is None or sum(map(len, sets)) > most:
        if count >= 10**24:
            return text("a #-digit number of sets", len(str(fmpq(count))))
        return text("# set" + "s" * (count > 1), count)
    return text(", ".join("#" * count), *(math("<{#}>", joined(", ", x)) for x in sets))


def _is_short(formula: Math) -> bool:
    return len(formula.parts) < 400 and len(plain(formula)) <= 330


def _extent(values: Sequence[sp.Expr], letter: str) -> Text:
    """A vector; or, if it is long, where its non-zero entries are."""
    if _is_short(whole := vector(values)):
        return text("$#$", whole)
    present = [i for i, value in enumerate(values, 1) if value != 0]
    entries = joined(", ", (math(letter + "_{#} = #", i, values[i - 1]) for i in present))
    if _is_short(entries):
        return text("$#$, and the other entries are 0", entries)
    return text(
        f"too long to print; # entries are not 0, from ${letter}_{{#}}$ to ${letter}_{{#}}$",
        len(present), present[0], present[-1],
    )  # fmt: skip


class Formulae(Displayed):
    """A system's structure function and its lifetime, as a document shows them."""

    def __init__(self, system: System) -> None:
        self._system = system

    def _document_(self) -> Sequence[Block]:
        system = self._system
        owner = text("System #", system.name) if system.name else text("The system")
        is_weighted = weighted_sum(system._model_.parts.circuit, system.components) is not None
        if is_weighted or (lifetime := lifetime_form(system, 200)) is None:
            return [text("# has #.", owner, *system._document_())]
        return [
            text("# has the structure function and the lifetime", owner),
            Display(math("#(x) = #,", function("phi", system.name), system._model_.formula())),
            Display(math("# = #.", function("T", system.name), lifetime)),
        ]


class DescriptionData(TypedDict, total=False):
    """The entries from ``components`` to ``min_paths`` are for a system only, and those
    from ``p`` on are for a given reliability and for a fault tree."""

    name: str | None
    order: int
    components: list[str]
    structure: str | None
    coherent: bool
    count_min_cuts: int
    min_cuts: list[list[str]] | None
    count_min_paths: int
    min_paths: list[list[str]] | None
    signature: list[str]
    minimal_signature: list[str]
    reliability: str
    assumed: str
    p: str
    reliability_at_p: str
    unreliability_at_p: str
    at: str | None
    top_probability: str | None


class Description(Displayed):
    """A short account of a system or a signature. ``data`` gives what is too long to print.

    Examples
    --------
    >>> from symsig.export.description import Description
    >>> print(Description("x1 & (x2 | x3)"))
    Structure: phi(x) = x1 & (x2 | x3)
    Lifetime: T = min(X_1, max(X_2, X_3))
    Order: 3, coherent
    Minimal cuts: {x1}, {x2, x3}
    Minimal paths: {x1, x2}, {x1, x3}
    Signature: (1/3, 2/3, 0)
    Reliability: h(p) = 2p^2 - p^3
    Minimal signature: (0, 2, -1)
    Assumed for the signature and h(p): independent components with one continuous law
    """

    def __init__(
        self, design: SystemLike, at: Number | None = None, p: Number | None = None
    ) -> None:
        """``at`` is a fault tree's mission time, and ``p`` the reliability of every component."""
        self._design = as_design(design)
        self._at = None if at is None else exact(at, "The mission time")
        self._p = None if p is None else probability(p, "The components' reliability")
        self._top = TopProbability(design, self._at) if isinstance(design, HasTopEvent) else None
        if at is not None and self._top is None:
            raise SymsigError(
                "Only a fault tree has a mission time. For any other system, give the components' "
                "reliability with --p."
            )

    def _document_(self) -> Sequence[Block]:
        return self._blocks

    @cached_property
    def _blocks(self) -> list[Block]:
        design, signature = self._design, as_signature(self._design)
        blocks: list[Block] = [text("Name: #", design.name)] if design.name else []
        if isinstance(design, System):
            formula, lifetime = design._model_.formula(60), lifetime_form(design, 60)
            if formula is None or lifetime is None:
                blocks.append(text("Structure: too long to print"))
            else:
                blocks += [text("Structure: $phi(x) = #$", formula)]
                blocks += [text("Lifetime: $T = #$", lifetime)]
            idle = design.order - len(design._model_.tree.used())
            state = text("not coherent (# irrelevant)", idle) if idle else text("coherent")
            blocks.append(text("Order: #, #", design.order, state))
            blocks += [
                text(f"Minimal {kind}: #", minimal_sets(design, kind, 60))
                for kind in ("cuts", "paths")
            ]
        else:
            law = math("P(T > t) = #", _mixture(signature))
            blocks += [text("Lifetime: $#$", law)] if _is_short(law) else []
            blocks.append(text("Order: #", design.order))
        h, minimal = reliability_form(signature), signature.minimal()
        degree = max(i for i, a in enumerate(minimal, 1) if a != 0)
        return [
            *blocks,
            text("Signature: #", _extent(signature, "s")),
            text("Reliability: $h(p) = #$", h)
            if _is_short(h)
            else text("Reliability: $h(p)$ has degree # and is too long to print", degree),
            text("Minimal signature: #", _extent(minimal, "a")),
            text(f"Assumed for the signature and $h(p)$: {_ASSUMED}"),
            *self._numbers(),
        ]

    def _numbers(self) -> list[Text]:
        lines = []
        if self._p is not None:
            works = self._design.reliability(self._p)
            lines.append(text("Reliability at $p = #$: #", self._p, number(works)))
            lines.append(text("Unreliability at $p = #$: #", self._p, number(1 - works)))
        return lines if self._top is None else [*lines, self._top.line]

    @property
    def data(self) -> DescriptionData:
        """The same as a JSON-ready dict, with each rational as exact text.

        The signatures and h(p) are always whole. The structure and the lists of minimal sets
        are ``None`` past 10,000 terms or sets; the counts of the sets are always there.

        Examples
        --------
        >>> from symsig.export.description import Description
        >>> Description("a | b").data["min_paths"]
        [['a'], ['b']]
        """
        design, signature = self._design, as_signature(self._design)
        data: DescriptionData = {"name": design.name, "order": design.order}
        if isinstance(design, System):
            formula = design._model_.formula(_IN_DATA)
            data["components"] = [c.name for c in design.components]
            data["structure"] = None if formula is None else plain(formula)
            data["coherent"] = design.is_coherent
            data["count_min_cuts"], data["min_cuts"] = _named_sets(design, "cuts")
            data["count_min_paths"], data["min_paths"] = _named_sets(design, "paths")
        data["signature"] = [plain(math("#", x)) for x in signature]
        data["minimal_signature"] = [plain(math("#", x)) for x in signature.minimal()]
        data["reliability"] = plain(reliability_form(signature))
        data["assumed"] = _ASSUMED
        if self._p is not None:
            works = design.reliability(self._p)
            data["p"] = str(self._p)
            data["reliability_at_p"], data["unreliability_at_p"] = str(works), str(1 - works)
        if self._top is not None:
            value = self._top.value
            data["at"] = None if self._at is None else str(self._at)
            data["top_probability"] = None if value is None else str(decimal(value, 15))
        return data


def _named_sets(system: System, kind: str) -> tuple[int, list[list[str]] | None]:
    count, sets = _sets(system, kind, _IN_DATA)
    return count, None if sets is None else [[c.name for c in members] for members in sets]


def _mixture(signature: Signature) -> Math:
    terms = [
        math(
            "P(X_{#:#} > t)" if s == 1 else ("(#)" if s.is_Add else "#") + " P(X_{#:#} > t)",
            *[s] * (s != 1), i, signature.order,
        )
        for i, s in enumerate(signature, 1)
        if s != 0
    ]  # fmt: skip
    return joined(" + ", terms)
