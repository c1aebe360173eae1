"""A lifetime under stated laws, as a certificate describes it and as a function of time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import sympy as sp
from flint import fmpq

from symsig.kernel import counting
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.joining import joined
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.model import Model
from symsig.lifetimes.origins import Assembled, Origin, Standby, Used, parts
from symsig.lifetimes.powers import substituted
from symsig.proofs.curves import Ratio, TimedCurve
from symsig.proofs.dependence import NAMED, Joiner, by_products
from symsig.proofs.designs import by_gates, is_affordable_by_laws, unchecked
from symsig.proofs.domain import Domain
from symsig.proofs.translation import NotElementary, Translator
from symsig.signatures.survival_table import SurvivalTable
from symsig.signs.elementary.expressions import Expression, Reader, composed, expression
from symsig.signs.elementary.functions import UNITY, Function, constant, variable, variables
from symsig.signs.elementary.goals import FunctionGoal
from symsig.signs.elementary.integrals import antiderivative
from symsig.signs.elementary.prover import Search
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.polynomials import written
from symsig.signs.roots import UNIT
from symsig.systems.structure import Structure
from symsig.systems.typed import table_of

_FOLDED = 40
"""A larger system's laws are put into its polynomial, which is quicker than folding its diagram."""

_ZERO = constant(0)

NOT_BUILT_FROM_LAWS = (
    "In a proof, each undefined function is a survival function, and a law is 1 at time 0. Write "
    "Fbar(t) for 1 - F(t), and Fbar(t)**c for exp(-c*H(t))."
)


class Life:
    """The time is the first variable. ``data`` and ``survival`` follow the checker."""

    def data(self) -> dict[str, object]:
        raise NotImplementedError

    def survival(self, reader: Reader) -> Function:
        raise NotImplementedError

    def basic_components(self) -> list[Life]:
        """What is left when structure functions are taken apart."""
        return [self]

    def note(self, reader: Reader) -> None:
        """Tell the reader what the laws and ages need, without working out the lifetime."""
        raise NotImplementedError


class LawLife(Life):
    def __init__(self, expression: Expression) -> None:
        self.expression = expression

    def data(self) -> dict[str, object]:
        return {"kind": "law", "survival": self.expression}

    def survival(self, reader: Reader) -> Function:
        return reader(self.expression)

    def note(self, reader: Reader) -> None:
        reader(self.expression)


class SystemLife(Life):
    def __init__(
        self,
        design: object,
        laws: list[Life],
        reliability: Callable[[list[Function], Reader], Function],
    ) -> None:
        self.design, self.laws, self.reliability = design, laws, reliability

    def data(self) -> dict[str, object]:
        return {"kind": "system", "design": self.design, "laws": [x.data() for x in self.laws]}

    def survival(self, reader: Reader) -> Function:
        return self.reliability([law.survival(reader) for law in self.laws], reader)

    def basic_components(self) -> list[Life]:
        if isinstance(self.design, dict) and "structure" in self.design:
            return [basic for law in self.laws for basic in law.basic_components()]
        return [self]

    def note(self, reader: Reader) -> None:
        for law in self.laws:
            law.note(reader)


@dataclass(frozen=True)
class JoinedLife(Life):
    """A system under a named copula: when new, or from an age at which every component works."""

    system: SystemLife
    name: str
    parameter: Expression
    age: Expression | None = None
    has_own_law: bool = False
    """Whether the components have ``Joiner.law``, whatever the system says."""

    def under_own_law(self) -> JoinedLife:
        return replace(self, has_own_law=True)

    def data(self) -> dict[str, object]:
        copula = {"name": self.name, "parameter": self.parameter}
        return {**self.system.data(), "kind": "joined", "copula": copula, "age": self.age}

    def joiner(self, reader: Reader) -> Joiner:
        return Joiner(self.name, reader(self.parameter), sum(_sizes(self.system.design)))

    def survival(self, reader: Reader) -> Function:
        joiner, t, sizes = self.joiner(reader), reader.variables[0], _sizes(self.system.design)
        now = [joiner.law(t) if self.has_own_law else x.survival(reader) for x in self.system.laws]
        before: list[Function] = []
        if self.age is not None:
            age = reader(self.age)
            now, before = ([u.put({0: time}) for u in now] for time in (age + t, age))

        def chance(counts: list[int]) -> Function:
            others = (size - k for size, k in zip(sizes, counts, strict=True))
            return joiner.joint(
                [*zip(now, counts, strict=True), *zip(before, others, strict=False)]
            )

        def independent(chances: list[Function]) -> Function:
            return self.system.reliability(chances, reader)

        whole = by_products(independent, len(now), len(reader.variables), chance)
        return whole / chance([0] * len(now))

    def note(self, reader: Reader) -> None:
        self.system.note(reader)
        reader(self.parameter)
        if self.age is not None:
            reader.base(reader(self.age))


def _sizes(design: object) -> list[int]:
    """How many components have each law, in a design as a certificate states it."""
    match design:
        case {"unchecked": stated}:
            return _sizes(stated)
        case {"sizes": list(sizes)}:
            return sizes
        case {"laws": list(law_of)}:
            return [law_of.count(law) for law in range(max(law_of) + 1)]
    assert isinstance(design, list)
    return [len(design)]


class UsedLife(Life):
    def __init__(self, new: Life, age: Expression) -> None:
        self.new, self.age = new, age

    def data(self) -> dict[str, object]:
        return {"kind": "used", "age": self.age, "of": self.new.data()}

    def survival(self, reader: Reader) -> Function:
        new, age = self.new.survival(reader), reader(self.age)
        return new.put({0: age + reader.variables[0]}) / new.put({0: age})

    def note(self, reader: Reader) -> None:
        self.new.note(reader)
        reader.base(reader(self.age))


class StandbyLife(Life):
    def __init__(self, first: Life, second: Life) -> None:
        self.first, self.second = first, second

    def data(self) -> dict[str, object]:
        return {"kind": "standby", "parts": [self.first.data(), self.second.data()]}

    def survival(self, reader: Reader) -> Function:
        first, second = self.first.survival(reader), self.second.survival(reader)
        t, axis = reader.variables[0], 1 + max([len(reader.variables), *(first + second).axes()])
        u = variable(axis, POSITIVE)
        integrand = -first.derivative(0).put({0: u}) * second.put({0: t - u})
        whole = antiderivative(integrand, axis, reader, decaying=False)
        return first + whole.put({axis: t}) - whole.put({axis: _ZERO})

    def note(self, reader: Reader) -> None:
        self.first.note(reader)
        self.second.note(reader)


class LifeMaker:
    """Makes a ``Life`` of an origin, in a domain whose first ``times`` symbols are times."""

    def __init__(
        self,
        domain: Domain,
        times: int,
        translate: Translator,
        stand_ins: Mapping[Origin, sp.Expr],
        always_gates: bool,
    ) -> None:
        self._domain, self._times, self._translate = domain, times, translate
        self._stand_ins, self._always_gates = stand_ins, always_gates

    def __call__(self, origin: Origin) -> Life:
        if origin in self._stand_ins:
            return self._law(self._stand_ins[origin])
        match origin:
            case ComponentLaw() if origin.first == 0 and origin.end == sp.oo:
                if not origin.is_built_from_laws():
                    raise NotElementary(NOT_BUILT_FROM_LAWS)
                return self._law(origin.survival)
            case Assembled(copula=None):
                return self._system(origin)
            case Assembled(copula=CopulaModel(kind=None) as copula):
                return self._stated(origin, copula)
            case Assembled(copula=CopulaModel(kind=str(name), expression=theta)) if name in NAMED:
                return JoinedLife(self._system(origin), name, self._parameter(name, theta))
            case Used(Assembled() as new, age, True) if isinstance(life := self(new), JoinedLife):
                # A component that has no law never fails, whereas a design gives it some law.
                by_key = new.children if isinstance(new.children, tuple) else new.model.members
                if len(by_key) >= len(set(new.model.members)):
                    return replace(life, age=self._translate(age)) if age != 0 else life
            case Used(new, age, False):
                return UsedLife(self(new), self._translate(age)) if age != 0 else self(new)
            case Standby(spares):
                life = self(spares[0])
                for spare in spares[1:]:
                    life = StandbyLife(life, self(spare))
                return life
        raise NotElementary("A law or a copula here has no formula that a proof can use.")

    def _law(self, survival: sp.Expr) -> Life:
        return LawLife(self._translate(substituted(survival, {TIME: self._domain.symbols[0]})))

    def _parameter(self, name: str, theta: sp.Expr) -> Expression:
        parameter = self._translate(theta)
        value = Reader(variables(self._domain.box))(parameter)
        if not (value.is_positive() or (-value).is_positive() or theta.is_Symbol or theta == 0):
            raise NotElementary(f"The parameter of the {name} copula has terms of both signs.")
        return parameter

    def _stated(self, origin: Assembled, copula: CopulaModel) -> Life:
        """Under a user's own copula, the survival function is stated as if it were a law."""
        domain, chances = self._domain, {child: sp.Dummy(positive=True) for child in parts(origin)}
        if isinstance(origin.children, tuple):
            values = {key: chances[child] for key, child in origin.children}
            formula = joined(origin.model, copula, values)
        else:
            formula = origin.model.distortion(copula, chances[origin.children])
        wider = Domain((*domain.symbols, *chances.values()), (*domain.box, *[UNIT] * len(chances)))
        reader, translate = Reader(variables(domain.box)), Translator(wider, ())
        read = Reader([*reader.variables, *(self(child).survival(reader) for child in chances)])

        def holds(large: sp.Expr, small: sp.Expr) -> bool:
            goal = FunctionGoal.of(read(translate(large - small)), domain.region())
            return Search(goal).proof() is not None

        def resolved(x: sp.Expr) -> sp.Expr:
            """The branch that holds at all times, if one does."""
            options = (x.args[0], -x.args[0]) if isinstance(x, sp.Abs) else x.args
            way = -1 if isinstance(x, sp.Min) else 1
            best = (a for a in options if all(holds(way * a, way * b) for b in options))
            return next(best, x)

        smooth = formula.replace(lambda x: isinstance(x, sp.Min | sp.Max | sp.Abs), resolved)
        if smooth.has(sp.Min, sp.Max, sp.Abs):
            raise NotElementary("This copula's formula may pass from one branch to another.")
        return LawLife(expression(read(translate(smooth))))

    def _system(self, origin: Assembled) -> SystemLife:
        model, children = origin.model, list(parts(origin))
        laws = [self(child) for child in children]
        own = dict(origin.children) if isinstance(origin.children, tuple) else {}
        law_of = {key: children.index(child) for key, child in own.items()}
        if isinstance(model, SurvivalTable):
            return _by_table(model, [laws[law_of.get(str(name), 0)] for name in model.types])
        if isinstance(model, Structure):
            return self._by_structure(model, [law_of.get(c, 0) for c in model.components], laws)
        return self._by_signature(model, laws)

    def _by_structure(self, model: Structure, law_of: list[int], laws: list[Life]) -> SystemLife:
        def folded(chances: list[Function], _: Reader) -> Function:
            return counting.probability(model.tree, [chances[i] for i in law_of], UNITY)

        def counted() -> SystemLife:
            if len(laws) == 1:
                return self._by_signature(model, laws)
            return _by_table(table_of(model.tree, law_of, range(len(laws)), None), laws)

        is_large = len(law_of) > _FOLDED
        if self._always_gates:  # A proof from the components alone needs no diagram.
            guide = model.parts.circuit if is_large else model.tree
            return SystemLife({**by_gates(model, guide), "laws": law_of}, laws, folded)
        if not is_affordable_by_laws(model, law_of):
            life = counted()
            return SystemLife(unchecked(life.design), laws, life.reliability)
        design = {**by_gates(model, model.tree), "laws": law_of}
        return SystemLife(design, laws, counted().reliability if is_large else folded)

    def _by_signature(self, model: Model, laws: list[Life]) -> SystemLife:
        tail = model.tail()
        entries = [a - b for a, b in zip(tail, [*tail[1:], 0], strict=True)]
        design = [written(self._domain.polynomial(x), self._times) for x in entries]
        h = self._domain.polynomial(model.h(self._domain.symbols[0]))
        return SystemLife(design, laws, lambda p, reader: composed(h, [*p, *reader.variables[1:]]))


def _by_table(table: SurvivalTable, laws: list[Life]) -> SystemLife:
    design = {"sizes": list(table.sizes), "table": [str(x) for x in table.values.values()]}
    return SystemLife(design, laws, lambda p, _: composed(table.polynomial(), p))


class LifeCurve(TimedCurve):
    """What the orders and classes ask of a life. An integral may raise ``NoClosedForm``."""

    def __init__(self, life: Life, reader: Reader) -> None:
        super().__init__((life.survival(reader), UNITY))
        self.reader, self.times = reader, reader.variables

    def _beyond(self, f: Function) -> Function:
        return -antiderivative(f, 0, self.reader, decaying=True)

    @cached_property
    def _remaining(self) -> Function:
        return self._beyond(self.survival[0])

    def remaining(self) -> Ratio[Function]:
        return self._remaining, UNITY

    def inactivity(self) -> Ratio[Function]:
        whole = antiderivative(self.failure[0], 0, self.reader, decaying=False)
        return whole - whole.put({0: _ZERO}), self.failure[0]

    def precedes(self, other: Self) -> Function:
        return self._beyond(self.density[0] * other.survival[0]).put({0: _ZERO}) - fmpq(1, 2)
