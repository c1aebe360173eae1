"""An order between two families, through the ratio of consecutive entries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import NotRational, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.guards.limits import limits
from symsig.notation import algebra
from symsig.notation.algebra import inequality
from symsig.notation.plain import plain
from symsig.proofs.domain import Domain
from symsig.proofs.orders import ORDERS
from symsig.proofs.reductions.claim import Claim, Data, Evidence, Outcome, undecided
from symsig.proofs.reductions.hypergeometric import Term, linear, within
from symsig.proofs.reductions.instances import instances
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.signatures.family import Family
from symsig.signatures.signature import Signature
from symsig.signs.polynomials import written
from symsig.signs.prover import decide
from symsig.signs.regions import Goal, Region, Sign
from symsig.signs.roots import LINE

_VALIDATED = 40
"""The closed forms are premises, but this many instances are checked to be signatures."""
_LARGEST = 4_000
"""No instance of a larger order is tried."""
_SEARCHED = 40_000
"""The search for a counterexample ends after this many entries."""


def _sums_to_one(family: Family) -> bool:
    form = family._model_
    return bool(sp.simplify(sp.summation(form.term, (form.index, form.first, form.last))) == 1)


@lasting
@dataclass(frozen=True)
class FamilyClaim(Claim):
    order: str
    a: Family
    b: Family
    labels: tuple[str, ...]
    parameters: tuple[sp.Symbol, ...]
    constraints: tuple[sp.Expr, ...]

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return (*self.parameters, self.a._model_.index)

    @cached_property
    def region(self) -> Region:
        return within(Region((LINE,) * len(self.symbols)), *map(self._linear, self.constraints))

    def _linear(self, expression: sp.Expr) -> fmpq_mpoly:
        return linear(expression, self.symbols)

    @cached_property
    def points(self) -> list[tuple[int, ...]]:
        """Instances, by increasing order of system."""
        found = instances([f for f, _ in self.region.assumptions], len(self.parameters))
        if not found:
            raise SymsigError(
                "No small integers meet the constraints. Do they contradict each other?"
            )
        try:
            sizes = [self._linear(family._model_.order) for family in (self.a, self.b)]
        except NotRational:
            return sorted(found, key=lambda point: sum(map(abs, point)))
        return sorted(found, key=lambda x: (max(size(*x, 0) for size in sizes), sum(map(abs, x))))

    @cached_property
    def terms(self) -> list[Term] | str:
        """Both closed forms, or why a certificate cannot state them."""
        try:
            self._linear(self.a._model_.offset)
            if self._linear(self.a._model_.order) != self._linear(self.b._model_.order):
                return "The two families have different orders."
            terms = [
                Term.of(x._model_.term, x._model_.first, x._model_.last, self.symbols)
                for x in (self.a, self.b)
            ]
        except NotRational as error:
            return str(error)
        terms = [term.tightened(self.region) for term in terms]
        start = self.points[0]
        return [term.oriented([*start, term.first(*start, 0)]) for term in terms]

    def _instance(self, point: tuple[int, ...]) -> list[list[fmpq]]:
        """The entries of both members, at one order."""
        if isinstance(self.terms, list):
            size, offset = (
                int(self._linear(x)(*point, 0).p)
                for x in (self.a._model_.order, self.a._model_.offset)
            )
            try:
                rows = [[t.at([*point, i + 1 - offset]) for i in range(size)] for t in self.terms]
            except ZeroDivisionError:
                at = dict(zip(self.parameters, point, strict=True))
                raise SymsigError(
                    f"At {at} a closed form divides by zero, or takes a factorial or binomial of a "
                    "negative number. Narrow its support, or add constraints with assuming=."
                ) from None
            if all(sum(row) == 1 and min(row) >= 0 for row in rows):
                return rows
        members = self._members(point)  # This says what is wrong with the rows, if anything.
        if not all(x.is_Rational for s in members for x in s):
            raise SymsigError("The entries of a family must be rational at integer parameters.")
        return [[to_fmpq(x) for x in s.extend(max(map(len, members)))] for s in members]

    def _members(self, point: Sequence[int]) -> list[Signature]:
        return [x.subs(dict(zip(self.parameters, point, strict=True))) for x in (self.a, self.b)]

    def _tried(self) -> Iterator[tuple[tuple[int, ...], bool]]:
        """Instances, and whether the order holds at each, while the budget lasts."""
        test = ORDERS[self.order].signatures
        assert test is not None
        left = _SEARCHED if isinstance(self.terms, list) else _SEARCHED // 10
        for number, point in enumerate(self.points):
            at = dict(zip(self.parameters, point, strict=True))
            # However large the first instances are, they must be seen to be signatures.
            largest = max(_LARGEST, limits.components) if number < 3 else _LARGEST
            if any(
                sp.S(x._model_.order.xreplace(at) - largest).is_positive for x in (self.a, self.b)
            ):
                return
            a, b = self._instance(point)
            yield point, all(x >= 0 for x in test.slacks(a, b, True).values())
            if (left := left - len(a)) < 0 and number >= 2:
                return

    def goals(self, a: Term, b: Term) -> list[Goal]:
        """In the certificate's order; the last is about the ratio."""
        size, offset, region = (
            self._linear(self.a._model_.order),
            self._linear(self.a._model_.offset),
            self.region,
        )
        goals = []
        for term in (a, b):
            span = [term.last - term.first, offset + term.first - 1, size - offset - term.last]
            goals += [Goal(Sign(f, ">="), region) for f in span]
            goals += [Goal(Sign(f, ">="), term.support(region)) for f, _ in term.factorials]
            goals += [Goal(Sign(f, ">"), term.support(region)) for f, _ in term.factors]
        goals += [Goal(Sign(f, ">="), region) for f in (b.first - a.first, b.last - a.last)]
        (top_a, bottom_a), (top_b, bottom_b) = a.step(), b.step()
        common = within(region, a.index - b.first, a.last - a.index - 1)
        return [*goals, Goal(Sign(top_b * bottom_a - top_a * bottom_b, ">="), common)]

    def _prove(self) -> Evidence | str:
        """The evidence, or what stood in the way."""
        if isinstance(self.terms, str):
            return self.terms
        proofs = []
        for goal in self.goals(*self.terms):
            if not isinstance(proof := decide(goal), dict):
                short = algebra.is_short(goal.sign.polynomial, 8)
                needed = plain(inequality(goal.sign, self.symbols)) if short else "a monotone ratio"
                return f"A proof through the likelihood ratio needs {needed}, which was not shown."
            proofs.append(proof)
        return {"premises": [], "proofs": proofs}

    def settle(self) -> Outcome:
        tried, count = self._tried(), 0
        proof: Evidence | str = ""
        for stage in (islice(tried, _VALIDATED), tried):
            for point, holds in stage:
                count += 1
                if not holds:
                    return Outcome(False, {"witness": list(point)})
            if not count and not all(map(_sums_to_one, (self.a, self.b))):
                return undecided("No instance is small enough to check that it is a signature.")
            if not proof and isinstance(proof := self._prove(), dict):
                return Outcome(True, proof)
        return undecided(
            f"{proof} The claim holds in the {count} smallest instances that were tried."
        )

    def at_instance(self, evidence: Evidence) -> SignatureClaim:
        a, b = self._members([int(x) for x in evidence["witness"]])
        return SignatureClaim(self.order, a, b, self.labels, Domain((), ()))

    def certified(self, outcome: Outcome) -> tuple[Data | None, Evidence]:
        if outcome.holds is False and isinstance(self.terms, str):
            # The format cannot state these closed forms, so the certificate is the instance's.
            instance = self.at_instance(outcome.evidence)
            return instance.data(), instance.settle().evidence
        return super().certified(outcome)

    def data(self) -> Data | None:
        if isinstance(self.terms, str):
            return None
        return {
            "kind": "family",
            "variables": [symbol.name for symbol in self.symbols],
            "constraints": [written(f) for f, _ in self.region.assumptions],
            "order": self.order,
            "size": written(self._linear(self.a._model_.order)),
            "offset": written(self._linear(self.a._model_.offset)),
            "a": self.terms[0].data(),
            "b": self.terms[1].data(),
        }

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return dict(zip(self.parameters, map(to_rational, evidence["witness"]), strict=True))
