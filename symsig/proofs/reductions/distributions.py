"""Orders and ageing classes of lifetimes under stated laws."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import sympy as sp
from flint import fmpq
from sympy.core.function import UndefinedFunction

from symsig._pickles import lasting
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.origins import Origin, walk
from symsig.proofs.domain import Domain
from symsig.proofs.integrals import SUMMED
from symsig.proofs.lives import Life, LifeCurve, LifeMaker
from symsig.proofs.orders import ORDERS, Order
from symsig.proofs.properties import CLASSES, AgeingClass
from symsig.proofs.reductions.claim import Data, Evidence, Outcome
from symsig.proofs.reductions.dispersion import suspects
from symsig.proofs.reductions.functions import Argument, ElementaryClaim
from symsig.proofs.translation import laws_in
from symsig.proofs.validity import is_law_at
from symsig.signatures.signature import Signature
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import Function
from symsig.signs.elementary.goals import FunctionGoal
from symsig.signs.elementary.integrals import NoClosedForm
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.elementary.witnesses import approximations, sample_points
from symsig.signs.regions import Region
from symsig.systems.system import System


def component_laws(*origins: Origin) -> list[ComponentLaw]:
    nodes = (node for origin in origins for node in walk(origin))
    return list(dict.fromkeys(node for node in nodes if isinstance(node, ComponentLaw)))


@lasting
@dataclass(frozen=True)
class DistributionClaim(ElementaryClaim):
    """Two lifetimes are in an order, or one is in a class, for all values in the domain."""

    name: str
    origins: tuple[Origin, ...]
    labels: tuple[str, ...]
    domain: Domain
    replaced: tuple[Origin, ...] = ()
    """Laws that are taken as arbitrary. That claims more, so a failure then refutes nothing."""
    doubtful: bool = False
    """Whether some values in the domain may give no law."""

    @property
    def record(self) -> Order | AgeingClass:
        return ORDERS[self.name] if len(self.origins) == 2 else CLASSES[self.name]

    @property
    def has_shortcut(self) -> bool:
        return "IFR components" in self.record.follows_from

    @cached_property
    def scope(self) -> Domain:
        times = [self.domain.unused(name) for name in "tsd"[: self.record.times]]
        box = (*[POSITIVE] * len(times), *self.domain.box)
        return Domain((*times, *self.domain.symbols), box, self.domain.conditions)

    @cached_property
    def own_laws(self) -> tuple[UndefinedFunction, ...]:
        """The user's undefined functions."""
        kept = (law for law in component_laws(*self.origins) if law not in self.replaced)
        return laws_in(*(law.survival for law in kept))

    @cached_property
    def stand_ins(self) -> dict[Origin, UndefinedFunction]:
        stem = "G"
        while any(law.name.startswith(stem) for law in self.own_laws):
            stem += "G"
        numbered = len(self.replaced) > 1
        return {
            law: sp.Function(stem + str(i) * numbered) for i, law in enumerate(self.replaced, 1)
        }

    @property
    def laws(self) -> tuple[UndefinedFunction, ...]:
        return (*self.own_laws, *self.stand_ins.values())

    @cached_property
    def lives(self) -> list[Life]:
        """Raises ``NotElementary`` if a law has no formula of the right kind."""
        return self._made(always_gates=self.has_shortcut)

    def _made(self, always_gates: bool) -> list[Life]:
        stand_ins = {law: function(TIME) for law, function in self.stand_ins.items()}
        make = LifeMaker(self.scope, self.record.times, self.translate, stand_ins, always_gates)
        return list(map(make, self.origins))

    def data(self) -> Data:
        return self._stating(self.lives)

    def _stating(self, lives: list[Life]) -> Data:
        stated = {"property": self.name, "lifetimes": [life.data() for life in lives]}
        return {"kind": "distributions", **self.setting(), **stated}

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        """Only a proof from the components can keep gates whose diagram is past the checker."""
        if self.has_shortcut and outcome.evidence.get("by") != "IFR components":
            data = self._stating(self._made(always_gates=False))
        return data, outcome.evidence

    def curves(self, reader: Reader) -> list[LifeCurve]:
        return [LifeCurve(life, reader) for life in self.lives]

    def _noted(self, reader: Reader) -> Reader:
        for life in self.lives:
            life.note(reader)
        return reader

    def argument(self, by: str) -> Argument:
        """The goals that show the property ``by``, or the sufficient condition of that name."""
        reader = self._noted(self.reader())
        if by == "IFR components":
            curves = [LifeCurve(x, reader) for x in self.lives[0].basic_components()]
            return Argument(by, [self.goal(CLASSES["IFR"].decide(x)) for x in curves], reader)
        curves = self.curves(reader)
        a, b = curves[0], curves[-1]
        if by == "disp":
            return Argument(by, [self._dispersion(a, b)], reader)
        if by == "ILR":  # The logarithm needs a density that is nowhere 0.
            goals = [self.goal(CLASSES[by].decide(a)), self.goal(a.density[0], strict=True)]
            return Argument(by, goals, reader)
        if by == "equal":
            functions = [ORDERS["st"].function(a, b), ORDERS["st"].function(b, a)]
        elif by.startswith("hr, DFR"):
            functions = [
                ORDERS["hr"].function(a, b),
                CLASSES["DFR"].decide(a if by[-1] == "a" else b),
            ]
        else:
            functions = [ORDERS[by].function(a, b) if by in ORDERS else CLASSES[by].decide(a)]
        return Argument(by, list(map(self.goal, functions)), reader)

    def _dispersion(self, a: LifeCurve, b: LifeCurve) -> FunctionGoal:
        """Wherever the two are equally likely to work, a has the larger density."""
        s = a.times[1]
        goal = self.goal(a.density[0] - b.density[0].put({0: s}))
        return goal._replace(zeros=(a.survival[0] - b.at(s),))

    def arguments(self) -> Iterator[Argument]:
        ways = [self.name, *self.record.follows_from]
        if self.has_shortcut:
            by_components = ways.pop(1)
            if self.lives[0].basic_components() != self.lives:
                ways.insert(0, by_components)
        if self.replaced:  # Only these orders pass from smooth laws to their limits.
            ways = [by for by in ways if by in ORDERS and ORDERS[by].passes_to_lifetimes]
        for by in ways:
            try:
                yield self.argument(by)
            except NoClosedForm:
                continue

    def is_own(self, by: str | None) -> bool:
        return by == self.name

    def failures(self, reader: Reader) -> list[list[Function]]:
        if self.replaced:
            return []
        curves = self.curves(self._noted(reader))
        a, b = curves[0], curves[-1]
        if isinstance(self.record, AgeingClass):
            return [[self.record.decide(a)]]
        if self.record.decide is not None:
            return [[self.record.function(a, b)]]
        t, s, d = a.times[:3]
        return [[a.survival[0] - b.at(s), b.at(s + d) - a.at(t + d)]]

    def integrated(self, reader: Reader) -> tuple[str, list[Function]] | None:
        if self.name not in SUMMED:
            return None
        return self.name, [life.survival(self._noted(reader)) for life in self.lives]

    def guesses(self, reader: Reader, region: Region, effort: int) -> Iterable[list[fmpq]]:
        if self.name != "disp":
            return ()
        a, b = (curve.survival[0] for curve in self.curves(reader))
        parameters = range(self.record.times, len(region.box))
        count = 1 + effort // (3000 * (len(a.terms) + len(b.terms)))
        return (
            [*times, *point[3:]]
            for point in islice(sample_points(region, parameters), count)
            for exact in suspects(a, b, point)
            for times in approximations(exact)
        )

    def is_admissible(self, evidence: Evidence) -> bool:
        if not self.doubtful:
            return True
        witness = super().witness(evidence)
        return all(is_law_at(law, witness) for law in component_laws(*self.origins))

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        values = super().witness(evidence)
        if self.name == "sp":  # An integral over all time has no time to show.
            del values[self.scope.symbols[0]]
        return values


@lasting
@dataclass(frozen=True)
class KeptClassClaim(DistributionClaim):
    """A system keeps IFRA, or NBU, exactly when it has it with exponential components."""

    def _stating(self, lives: list[Life]) -> Data:
        design = lives[0].data()["design"]
        return {"kind": "keeps", **self.scope.data(), "property": self.name, "design": design}


def kept_class_claim(name: str, design: System | Signature, domain: Domain) -> KeptClassClaim:
    origin = design.distribution(sp.exp(-sp.Symbol("t", positive=True)))._origin_
    return KeptClassClaim(name, (origin,), (design.name or "",), domain)
