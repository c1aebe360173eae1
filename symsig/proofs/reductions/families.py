"""An order between two families, or a property that one preserves, for all their parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, islice

import sympy as sp
from flint import fmpq

from symsig._exact import NotRational, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.guards.limits import limits
from symsig.proofs.designs import stated
from symsig.proofs.domain import Domain
from symsig.proofs.orders import ORDERS
from symsig.proofs.properties import KEPT_CLASSES
from symsig.proofs.reductions.claim import (
    ByName,
    Claim,
    Data,
    Evidence,
    Outcome,
    Validity,
    undecided,
)
from symsig.proofs.reductions.distributions import kept_class_claim
from symsig.proofs.reductions.family_rules import FamilyGoal, Search, member_claim
from symsig.proofs.reductions.family_shapes import Shape, shape_of
from symsig.proofs.reductions.hypergeometric import linear
from symsig.proofs.reductions.instances import instances, value
from symsig.signatures.entries import entries_of
from symsig.signatures.family import Family
from symsig.signatures.family_models import ClosedForm, FamilyModel, fresh
from symsig.signatures.integrals import polynomial_of
from symsig.signatures.signature import Signature, signature_from
from symsig.signs.integers.polyhedra import Polyhedron, row_of
from symsig.signs.integers.products import Product
from symsig.signs.integers.steps import Step
from symsig.signs.integers.summation import Total
from symsig.signs.integers.sums import prove_sum
from symsig.signs.polynomials import ring, written
from symsig.systems.mixtures import as_signature
from symsig.systems.system import System

Subject = Family | System | Signature
Point = tuple[int, ...]

_FIRST = 12
"""This many instances are tried before a proof is."""
_VALIDATED = 40
"""With a closed form it is this many, each of which is seen to be a signature."""
_LARGEST = 4_000
"""No instance of a larger order is tried."""
_SEARCHED = 40_000
"""The search for a counterexample ends after this many entries, or work like theirs."""

_NO_PROOF = "None of the rules for families gave a proof."
_NO_SIGN = "It was not shown that every entry of a closed form is defined and not negative."
_OVERHANG = (
    "A closed form reaches outside the positions from 1 to its order, and it was not shown that "
    "the entries inside sum to 1. Narrow its support, or add constraints with assuming=."
)


@lasting
@dataclass(frozen=True)
class FamilyClaim(Claim):
    """Without ``b``, it says that ``a`` preserves the property called ``order``."""

    order: str
    a: Subject
    b: Subject | None
    labels: tuple[str, ...]
    parameters: tuple[sp.Symbol, ...]
    constraints: tuple[sp.Expr, ...]
    conditional: bool = True
    """Whether a sum that is not proved is a premise. A refutation checks those that it uses."""

    @property
    def subjects(self) -> tuple[Subject, ...]:
        return (self.a,) if self.b is None else (self.a, self.b)

    @cached_property
    def models(self) -> list[FamilyModel | Signature]:
        return [x._model_ if isinstance(x, Family) else as_signature(x) for x in self.subjects]

    @property
    def of(self) -> str:
        if self.b is None:
            return "preserves"
        return "signature" if all(isinstance(x, ClosedForm) for x in self.models) else "lifetime"

    @cached_property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        """The parameters, and the index."""
        own = (x.index for x in self.models if isinstance(x, ClosedForm))
        return (*self.parameters, next(own, fresh("ijr", *self.parameters)))

    @cached_property
    def region(self) -> Polyhedron:
        forms = (linear(g, self.symbols) for g in self.constraints)
        return Polyhedron(ring(len(self.symbols))).assuming(*forms)

    @cached_property
    def points(self) -> list[Point]:
        """Instances, by increasing order of system."""
        found = instances(self.region)
        if not found:
            raise SymsigError(
                "No small integers meet the constraints. Do they contradict each other?"
            )
        try:
            sizes = [row_of(linear(sp.S(x.order), self.symbols)) for x in self.models]
        except NotRational:
            return sorted(found, key=lambda point: sum(map(abs, point)))
        first, second = sizes[0], sizes[-1]
        return sorted(
            found, key=lambda x: (max(value(first, x), value(second, x)), sum(map(abs, x)))
        )

    @cached_property
    def shapes(self) -> list[Shape | str]:
        """Each family, or why a certificate cannot state it."""
        shapes: list[Shape | str] = []
        for model in self.models:
            try:
                shapes.append(shape_of(model, self.parameters, self.region, self.points[0]))
            except NotRational as error:
                shapes.append(str(error))
        return shapes

    @cached_property
    def goal(self) -> FamilyGoal | str:
        """Or why a certificate cannot state the claim."""
        shapes = tuple(x for x in self.shapes if isinstance(x, Shape))
        reasons = (x for x in self.shapes if isinstance(x, str))
        return next(reasons, FamilyGoal(self.of, self.order, shapes, self.region))

    @property
    def closed(self) -> list[int]:
        """The places of the closed forms."""
        return [i for i, x in enumerate(self.models) if isinstance(x, ClosedForm)]

    @cached_property
    def totals(self) -> dict[int, Step | None]:
        """For each closed form by its place, a proof that it sums to 1, if one is found."""
        return {
            i: None if isinstance(shape, str) else Total(shape.entries or []).prove(self.region)
            for i, shape in enumerate(self.shapes)
            if i in self.closed
        }

    @property
    def assumed(self) -> list[int]:
        """The closed forms of which it is a premise that they sum to 1."""
        return [i for i in self.closed if self.conditional and self.totals[i] is None]

    def _rows(self, point: Point) -> list[list[fmpq]]:
        """The signatures of the members."""
        at = dict(zip(self.parameters, point, strict=True))
        if not isinstance(self.goal, str):
            try:
                rows = [shape.member(point) for shape in self.goal.shapes]
            except ZeroDivisionError:
                raise SymsigError(
                    f"At {at} a closed form divides by zero, or takes a factorial or binomial of a "
                    "negative number. Narrow its support, or add constraints with assuming=."
                ) from None
            if all(sum(row) == 1 and min(row) >= 0 for row in rows):
                return rows
        # This says what is wrong with the rows, if anything.
        members = [x if isinstance(x, Signature) else x.member(at) for x in self.models]
        if not all(x.is_Rational for s in members for x in s):
            raise SymsigError("The entries of a family must be rational at integer parameters.")
        return [[to_fmpq(x) for x in s] for s in members]

    def at_instance(self, point: Sequence[int]) -> Claim:
        return self._about(self._rows(tuple(point)))

    def _about(self, rows: list[list[fmpq]]) -> Claim:
        if self.order in KEPT_CLASSES:
            member = signature_from(map(to_rational, rows[0]))
            return kept_class_claim(self.order, member, Domain((), ()))
        return member_claim(self.of, self.order, rows, self.labels)

    def _holds(self, point: Point) -> tuple[bool | None, int]:
        """Whether the claim holds at an instance, and what it cost to learn."""
        rows = self._rows(point)
        n = max(map(len, rows))
        if self.b is not None:
            test = ORDERS[self.order].signatures
            assert test is not None
            a, b = (x if len(x) == n else entries_of(polynomial_of(x), n) for x in rows)
            ordered = all(x >= 0 for x in test.slacks(a, b, True).values())
            if ordered or self.of == "signature":
                return ordered, n
        cost = 200 * n if self.order in KEPT_CLASSES else 40 + n * (4 + n // 4)
        return self._about(rows).settle().holds, cost

    def _tried(self) -> Iterator[tuple[Point, bool]]:
        """Instances, and whether the claim holds at each, while the budget lasts."""
        left, evident = _SEARCHED, None
        if isinstance(self.goal, str):
            left //= 10
        elif self.b is not None and not self.closed:
            evident = [row_of(g) for g in self.goal.apart()]
        own = {y for x in self.models if isinstance(x, FamilyModel) for y in x.parameters()}
        matters = [x in own for x in self.parameters]
        distinct: dict[Point, Point] = {}
        for point in self.points:
            distinct.setdefault(tuple(compress(point, matters)), point)
        for number, point in enumerate(distinct.values()):
            if evident and all(value(row, point) >= 0 for row in evident):
                yield point, True
                continue
            at = dict(zip(self.parameters, map(sp.Integer, point), strict=True))
            # However large the first instances are, they must be seen to be signatures.
            largest = max(_LARGEST, limits.components) if number < 3 else _LARGEST
            largest = largest if self.of == "signature" else _LARGEST // 2
            if any((sp.S(x.order).xreplace(at) - largest).is_positive for x in self.models):
                return
            holds, cost = self._holds(point)
            if holds is None:
                return
            yield point, holds
            if (left := left - cost) < 0 and (number >= 2 or self.of != "signature"):
                return

    def _validity(self, shape: Shape, total: Step | None) -> Validity | None:
        (term,) = shape.entries or []
        support = self.region.assuming(*term.guards)
        if not support.implies(*(f for f, e in term.factorials if e > 0)):
            return None
        divisors = Product(term.guards, factors=tuple(x for x in term.factors if x[1] < 0))
        defined = prove_sum([divisors], ">=", self.region)
        if defined is None or (signs := prove_sum([term], ">=", self.region)) is None:
            return None
        return {"defined": defined, "signs": signs, "total": total}

    def _overhangs(self) -> list[Polyhedron]:
        """Where a formula is cut off, so that the premise on its sum is not what it seems."""
        shapes = (self.shapes[i] for i in self.assumed)
        return [part for x in shapes if isinstance(x, Shape) for part in x.overhangs(self.region)]

    def _prove(self) -> Evidence | str:
        """The evidence, or what stood in the way."""
        if isinstance(self.goal, str):
            return self.goal
        valid = [self._validity(self.goal.shapes[i], total) for i, total in self.totals.items()]
        if None in valid:
            return _NO_SIGN
        if self._overhangs():
            return _OVERHANG
        if (proof := Search().prove(self.goal)) is None:
            is_stronger = self.b is not None and self.order != "st"
            weaker = is_stronger and Search().prove(self.goal._replace(name="st"))
            return _NO_PROOF + (" They do give one for the order st." if weaker else "")
        return {"closed": [x for x in valid if x], "proof": proof}

    def settle(self) -> Outcome:
        tried, count = self._tried(), 0

        def failure(most: int | None) -> Outcome | None:
            nonlocal count
            for point, holds in islice(tried, most):
                count += 1
                if not holds:
                    member = self.at_instance(point).settle().evidence
                    return Outcome(False, {"witness": list(point), "member": member})
            return None

        if refuted := failure(_VALIDATED if self.closed else _FIRST):
            return refuted
        if not count and self.assumed:
            return undecided("No instance is small enough to check that it is a signature.")
        if isinstance(proof := self._prove(), dict):
            return Outcome(True, proof)
        if refuted := failure(None):
            return refuted
        held = f"The claim holds in the {count} smallest instances that were tried."
        return undecided(f"{proof} {held if count else 'No instance is small enough to try.'}")

    def is_smallest(self, witness: Sequence[int]) -> bool:
        """Whether every instance of a lower order is among the ``points``, and so was tried."""
        try:
            sizes = [linear(sp.S(x.order), self.symbols) for x in self.models]
        except NotRational:
            return False
        order = max(value(row_of(size), witness) for size in sizes)
        lower = self.region.assuming(*(order - 1 - size for size in sizes))
        columns = zip(self.region.context.gens(), zip(*self.points, strict=True), strict=False)
        return all(lower.implies(x - min(own), max(own) - x) for x, own in columns)

    def reopened(self, outcome: Outcome) -> Outcome:
        return self.settle()

    def certified(self, outcome: Outcome) -> tuple[Data | None, Evidence]:
        if outcome.holds is False and (isinstance(self.goal, str) or self.order in KEPT_CLASSES):
            # The format cannot state the families, or their members' claim.
            instance = self.at_instance([int(x) for x in outcome.evidence["witness"]])
            return instance.certified(Outcome(False, outcome.evidence["member"]))
        if not outcome.holds:
            return super().certified(outcome)
        # The premises are those of this proof, whatever a later release could do without.
        closed = zip(self.closed, outcome.evidence["closed"], strict=True)
        return self._data([i for i, valid in closed if valid["total"] is None]), outcome.evidence

    def from_gates(self, data: Data, outcome: Outcome) -> tuple[Data, Evidence]:
        if isinstance(listed := data.get("families"), list):
            families = [
                {**own, "system": stated(x, own["system"])} if isinstance(x, System) else own
                for x, own in zip(self.subjects, listed, strict=True)
            ]
            data = {**data, "families": families}
        return data, outcome.evidence

    def data(self) -> Data | None:
        return self._data(self.assumed)

    def _data(self, assumed: Sequence[int]) -> Data | None:
        if isinstance(self.goal, str):
            return None
        return {
            "kind": "families",
            "variables": [symbol.name for symbol in self.symbols],
            "constraints": [written(g) for g in self.region.forms],
            "of": self.of,
            "property": self.order,
            "families": [
                {**shape.data, "assumed": i in assumed} if i in self.closed else shape.data
                for i, shape in enumerate(self.goal.shapes)
            ],
        }

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return ByName(zip(self.parameters, map(sp.Integer, evidence["witness"]), strict=True))
