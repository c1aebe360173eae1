"""Orders between two systems of like components that a copula joins, for every law."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

import sympy as sp
from flint import arb, ctx, fmpq
from sympy.core.function import UndefinedFunction

from symsig._exact import to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.lifetimes.copulas import Copula, CopulaModel, copula_from
from symsig.lifetimes.distribution import distribution_from
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.origins import Assembled, Origin, has_scipy, unknowns
from symsig.proofs.dependence import NAMED, Joiner
from symsig.proofs.domain import Domain
from symsig.proofs.lives import JoinedLife, Life, LifeCurve, LifeMaker
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.claim import ByName, Claim, Data, Evidence, Outcome, undecided
from symsig.proofs.reductions.composite import Restated
from symsig.proofs.reductions.functions import Argument, ElementaryClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.translation import to_sympy
from symsig.signatures.signature import Signature
from symsig.signs.elementary.enclosures import PRECISIONS, digits, nearly, summands
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import Function, variables
from symsig.signs.elementary.integrals import NoClosedForm
from symsig.signs.elementary.prover import Search
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.elementary.witnesses import approximations, samples
from symsig.systems.system import System

BLOCKS = 3
"""The counterexample to a ratio order under every exchangeable copula has so many blocks."""


@dataclass(frozen=True)
class _Joined:
    order: str
    a: System | Signature
    b: System | Signature
    labels: tuple[str, ...]
    domain: Domain
    copula: Copula

    @cached_property
    def plainly(self) -> LifetimeClaim:
        """The same claim, as it is worded and as a certificate states it."""
        return LifetimeClaim(self.order, self.a, self.b, self.labels, self.domain, self.copula)

    @property
    def size(self) -> int:
        return max(self.a.order, self.b.order)

    def of_signatures(self, order: str = "st") -> SignatureClaim:
        return SignatureClaim(order, *self.plainly.signatures, self.labels, self.domain)

    @cached_property
    def if_independent(self) -> LifetimeClaim:
        return replace(self.plainly, order="st", copula=None)

    def in_general(self) -> Evidence | None:
        """A proof that does not need the copula's formula."""
        model, (a, b) = self.copula._model_, self.plainly.signatures
        if model.kind is None or model.kind == "FGM":  # The larger one's margins are not FGM.
            return None
        if a.extend(self.size) == b.extend(self.size):
            return {"by": "equal"}
        if self.order not in ("st", "sp"):
            return None
        if (outcome := self.of_signatures().settle()).holds:
            return {"by": "signatures", "inner": outcome.evidence}
        is_mixture = model.kind in NAMED and not (
            model.expression.is_number and model.expression < 0
        )
        if is_mixture and (outcome := self.if_independent.settle()).holds:
            return {"by": "mixture", "inner": outcome.evidence}
        return None


@lasting
@dataclass(frozen=True)
class ExchangeableClaim(_Joined, Claim):
    """For every exchangeable copula. Only st and sp can hold between different signatures."""

    def data(self) -> Data:
        return self.plainly.under_copula(gates=False)

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        return self.plainly.under_copula(gates=True), outcome.evidence

    def settle(self) -> Outcome:
        if evidence := self.in_general():
            return Outcome(True, evidence)
        if self.order in ("st", "sp"):
            if (outcome := self.of_signatures(self.order).settle()).holds is False:
                return Outcome(False, {"by": "latin", "inner": outcome.evidence})
            if self.order == "st":
                return outcome
            return undecided(
                "The signatures are in the order sp, which is needed, but they were not shown to "
                "be in st, which is enough."
            )
        claim = self.if_independent
        for either in (claim, replace(claim, a=self.b, b=self.a)):
            if (outcome := either.settle()).holds is False:
                return Outcome(False, {"by": "blocks", "witness": outcome.evidence["witness"]})
        return undecided("The two signatures were not shown to be equal, nor to differ.")

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        """It has the copula itself, as ``K``."""
        p, *parameters = self.plainly.symbols
        if evidence["by"] == "blocks":
            x, *point = map(sp.Rational, evidence["witness"])
            model, where = _example("block", BLOCKS), {p: (1 + x) / BLOCKS}
        else:
            inner, model = evidence["inner"], _example("Latin hypercube", self.size)
            point = list(map(sp.Rational, inner["witness"]))
            # The goal numbered i is about the chance of outlasting i failures.
            where = {p: 1 - sp.Rational(inner["goal"], self.size)} if self.order == "st" else {}
        values = ByName({**where, **dict(zip(parameters, point, strict=True))})
        values[self.domain.unused("K")] = copula_from(model)
        return values

    def crossings(self) -> tuple[sp.Expr, ...]:
        raise SymsigError("Crossing points depend on the copula. Name one.")


def _example(kind: str, parameter: int) -> CopulaModel:
    return CopulaModel(kind, sp.Integer(parameter), (), (), True)


@lasting
@dataclass(frozen=True)
class CopulaClaim(_Joined, ElementaryClaim):
    """No change of the time scale affects the order, so one law will do: see ``Joiner.law``.

    Its goals are in the time under that law, and a witness is a component reliability.
    """

    @cached_property
    def scope(self) -> Domain:
        symbols, box = (self.domain.unused("t"), *self.domain.symbols), (POSITIVE, *self.domain.box)
        return Domain(symbols, box, self.domain.conditions)

    @property
    def laws(self) -> tuple[UndefinedFunction, ...]:
        return ()

    @cached_property
    def lives(self) -> list[Life]:
        """Raises ``NotElementary`` if the copula has no formula of the right kind."""
        make, model = LifeMaker(self.scope, 1, self.translate, {}, False), self.copula._model_
        designs = self.plainly.signatures if model.exchangeable else (self.a, self.b)
        lives = [make(Assembled(x, ComponentLaw(sp.exp(-TIME)), model)) for x in designs]
        return [x.under_own_law() if isinstance(x, JoinedLife) else x for x in lives]

    @cached_property
    def joiner(self) -> Joiner:
        """For a user's own copula, one whose law is exponential."""
        life = self.lives[0]
        if isinstance(life, JoinedLife):
            return life.joiner(self.reader())
        return Joiner("FGM", Function({}), self.size)

    def data(self) -> Data:
        if self.copula._model_.kind is not None:
            return self.plainly.under_copula(gates=False)
        a, b = (life.data() for life in self.lives)
        stated = {"order": self.order, "copula": None, "a": a, "b": b}
        return {"kind": "copula", **self.domain.data(), **stated}

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        is_named = self.copula._model_.kind is not None
        return self.plainly.under_copula(gates=True) if is_named else data, outcome.evidence

    def settle(self) -> Outcome:
        evidence = self.in_general()
        return super().settle() if evidence is None else Outcome(True, evidence)

    def curves(self, reader: Reader) -> list[LifeCurve]:
        return [LifeCurve(life, reader) for life in self.lives]

    def argument(self, by: str) -> Argument:
        reader = self.reader()
        return Argument(by, [self.goal(ORDERS[by].function(*self.curves(reader)))], reader)

    def arguments(self) -> Iterator[Argument]:
        for by in (self.order, *ORDERS[self.order].follows_from):
            try:
                yield self.argument(by)
            except NoClosedForm:
                continue

    def is_own(self, by: str | None) -> bool:
        return by == self.order

    def failures(self, reader: Reader) -> list[list[Function]]:
        return [[ORDERS[self.order].function(*self.curves(reader))]]

    def integrated(self, reader: Reader) -> tuple[str, list[Function]]:
        return self.order, [life.survival(reader) for life in self.lives]

    def counterexample(
        self, free: int, effort: int, searches: dict[Function, Search] | None
    ) -> Evidence | None:
        """From a time at which the claim fails, to a rational p."""
        if (found := super().counterexample(free, effort, searches)) is None:
            return None
        t, *rest = map(fmpq, found["witness"])
        reader, box = self.reader(), self.plainly.timed.box
        ((f,),) = self.failures(reader)
        near = nearly(self.joiner.law(reader.variables[0]), [t, *rest])
        simple = (point[:1] for point in islice(samples(box, [0]), 12))
        for (p,) in chain(simple, approximations([near]), [[near]]):
            for bits in PRECISIONS[1:3] if 0 < p < 1 else ():
                with ctx.workprec(bits):
                    at = [self.time_at([p, *rest]), *map(arb, rest)]
                    failing = (f, *(-base for base in reader.positive))
                    if all(sum(summands(g, at), arb(0)) < 0 for g in failing):
                        point = [str(x) for x in (p, *rest)]
                        return {"witness": point, "laws": [], "digits": digits(bits)}
        return None

    @cached_property
    def _time(self) -> Function:
        return self.joiner.time(variables(self.plainly.timed.box)[0])

    def time_at(self, point: list[fmpq]) -> arb:
        """For a component reliability and the parameters."""
        return sum(summands(self._time, [arb(x) for x in point]), arb(0))

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        point = (to_rational(fmpq(x)) for x in evidence["witness"])
        values = ByName(zip(self.plainly.symbols, point, strict=True))
        if self.order == "sp":  # An integral over p has no p to show.
            del values[self.plainly.symbols[0]]
        return values

    def crossings(self) -> tuple[sp.Expr, ...]:
        points = super().crossings()
        if not self.varies_with_time():
            return points
        law = to_sympy(self.joiner.law(self.reader().variables[0]), self.scope.symbols)
        return tuple(law.xreplace({self.scope.symbols[0]: t}) for t in reversed(points))

    def varies_with_time(self) -> bool:
        """Whether the deciding function does. If not, any crossings are values of a parameter."""
        ((f,),) = self.failures(self.reader())
        return 0 in f.axes()


@lasting
@dataclass(frozen=True)
class ForOneLaw(Restated):
    """A claim about distributions, through one for every law. Each p becomes a time."""

    law: Origin

    def _time(self, p: sp.Expr) -> sp.Expr:
        return distribution_from(self.law).quantile(1 - p)

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        assert isinstance(self.inner, CopulaClaim | ExchangeableClaim | LifetimeClaim)
        values, domain = ByName(super().witness(evidence)), self.inner.domain
        is_known = all(isinstance(x, sp.Symbol) for x in unknowns(self.law))
        if (p := domain.unused("p")) in values and is_known and not has_scipy(self.law):
            fixed = {x: values[x] for x in domain.symbols}
            values[domain.unused("t")] = self._time(values.pop(p)).subs(fixed)
        return values

    def crossings(self) -> tuple[sp.Expr, ...]:
        if not (points := super().crossings()):
            return ()
        assert isinstance(self.inner, CopulaClaim | LifetimeClaim)
        return tuple(map(self._time, reversed(points))) if self.inner.varies_with_time() else points
