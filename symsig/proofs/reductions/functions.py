"""Claims that come down to the signs of elementary functions, for every choice of some laws."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import sympy as sp
from flint import fmpq
from sympy.core.function import UndefinedFunction

from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.proofs.crossings import crossings_of
from symsig.proofs.domain import Domain
from symsig.proofs.integrals import Enclosed, enclosed
from symsig.proofs.reductions.claim import ByName, Claim, Data, Evidence, Outcome, undecided
from symsig.proofs.translation import Translator
from symsig.signs.elementary import substitution
from symsig.signs.elementary.covers import is_of_one_variable
from symsig.signs.elementary.enclosures import PRECISIONS, digits, enclosure
from symsig.signs.elementary.expressions import Expression, Power, Reader, expression
from symsig.signs.elementary.functions import UNITY, Function, constant, variables
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof, Premise
from symsig.signs.elementary.integrals import NoClosedForm
from symsig.signs.elementary.prover import Search, first_failure
from symsig.signs.elementary.witnesses import Failure, failure, sample_points
from symsig.signs.regions import Region

_QUICK, _THOROUGH = 1500, 150_000
"""How many terms are evaluated in looking for a witness, before a proof is tried and after."""
_VALUES = 4
"""So many values of the parameters are tried where each needs an integral to be enclosed."""

NOT_FOUND = (
    "With each exponential taken as a variable of its own, no proof was found; and the claim "
    "itself did not fail at any point that was tried."
)
NOT_ENCLOSED = (
    "Enclosures did not settle the sign throughout the range, as happens where the two sides "
    "touch at an irrational point; and the claim did not fail at any point that was tried."
)
NO_WAY = "The sufficient conditions that are known here fail, and no counterexample was found."
OUT_OF_BUDGET = (
    "The search ended with neither a proof nor a counterexample. A larger symsig.limits.boxes "
    "may help."
)


class Argument(NamedTuple):
    """Goals that are enough for a claim, and the reader that made them."""

    by: str | None
    goals: list[FunctionGoal]
    reader: Reader


class Undefined(Exception):
    """A function that must be positive for the claim to have a meaning is not, at a point."""

    def __init__(self, base: Function, point: list[fmpq], claim: FunctionClaim) -> None:
        self.base, self.point, self.claim = base, point, claim


def _why_not(search: Search) -> str:
    if search.decision.is_spent:
        return OUT_OF_BUDGET
    is_single = is_of_one_variable(search.goal.f) and not search.has_failed
    return NOT_ENCLOSED if is_single else NO_WAY if search.has_failed else NOT_FOUND


@dataclass(frozen=True)
class ElementaryClaim(Claim):
    """Each of ``laws`` is an arbitrary survival function. A witness gives it a Weibull law."""

    @property
    def scope(self) -> Domain:
        """All the variables, times included."""
        raise NotImplementedError

    @property
    def laws(self) -> tuple[UndefinedFunction, ...]:
        raise NotImplementedError

    @property
    def strict(self) -> bool:
        return False

    @property
    def has_shortcut(self) -> bool:
        """Whether the first argument needs no formula for the whole, which a witness does."""
        return False

    def arguments(self) -> Iterator[Argument]:
        """The claim's own goals, and then any that imply it."""
        raise NotImplementedError

    def is_own(self, by: str | None) -> bool:
        """Whether an argument is the claim itself, and not only enough for it."""
        return by is None

    def failures(self, reader: Reader) -> list[list[Function]]:
        """The claim fails at a point where all the functions of any one list are negative."""
        raise NotImplementedError

    def guesses(self, reader: Reader, region: Region, effort: int) -> Iterable[list[fmpq]]:
        """Points to try after the simple ones, for a claim that fails only on a thin set."""
        return ()

    def is_admissible(self, evidence: Evidence) -> bool:
        """Whether a point at which the functions fail is one that the claim is about."""
        return True

    @cached_property
    def translate(self) -> Translator:
        return Translator(self.scope, self.laws)

    def reader(self, powers: Sequence[Power] | None = None) -> Reader:
        return Reader(variables(self.scope.box), powers)

    def goal(self, f: Function, strict: bool = False) -> FunctionGoal:
        return FunctionGoal.of(f, self.scope.region(), strict)

    def setting(self) -> Data:
        return {**self.scope.data(), "laws": [law.name for law in self.laws]}

    def settle(self) -> Outcome:
        searches: dict[Function, Search] = {}
        if not self.has_shortcut and (evidence := self.counterexample(1, _QUICK, None)):
            return Outcome(False, evidence)
        reason = ""
        for by, goals, reader in self.arguments():
            premises = self._premises(reader)
            if premises is None:
                reason = reason or "It could not be shown that every denominator is positive."
                continue
            proofs: list[FunctionProof] = []
            for goal in goals:
                search = searches.setdefault(goal.f, Search(goal))
                if (proof := search.proof()) is None:
                    break
                proofs.append(proof)
            else:
                found: Evidence = {"defined": premises, "steps": proofs}
                return Outcome(True, found if by is None else {"by": by, **found})
            reason = reason or _why_not(search)
            is_false = search.has_failed and self.is_own(by)
            if is_false and (evidence := self.counterexample(1, _QUICK, searches)):
                return Outcome(False, evidence)
        for free in (1, 2) if self.laws else (1,):
            if evidence := self.counterexample(free, _THOROUGH, searches):
                return Outcome(False, evidence)
        reason = reason or "A proof needs a formula for each law and each integral."
        return self.by_sums() or undecided(reason)

    def integrated(self, reader: Reader) -> tuple[str, list[Function]] | None:
        """The order or class and the survival functions, if it is one that needs an integral."""
        return None

    def enclosed_at(self, point: Sequence[fmpq]) -> Enclosed | None:
        """With these values of the parameters, and exponential laws for arbitrary ones."""
        values = [variables(self.scope.box)[0], *map(constant, point[1:])]
        reader = Reader(values, [(UNITY, UNITY)] * len(self.laws))
        wanted = self.integrated(reader)
        if not all(f.axes() or enclosure(f, [], 64) > 0 for f in reader.positive):
            return None  # These values give no lifetime, as when an age is negative.
        return wanted and enclosed(*wanted)

    def by_sums(self) -> Outcome | None:
        """Where an integral has no closed form, it is enclosed."""
        try:
            self.failures(self.reader([(UNITY, UNITY)] * len(self.laws)))
            return None
        except NoClosedForm:
            parameters = range(1, len(self.scope.box))
        for point in islice(sample_points(self.scope.region(), parameters), _VALUES):
            try:
                found = self.enclosed_at(point)
            except ArithmeticError:  # A cold spare has no formula, or these values give none.
                return None
            if found and found.value > 0 and not (parameters or self.laws):
                return Outcome(True, {"by": "sums", "sums": found.sums, "digits": found.digits})
            if found and found.value < 0:
                evidence: Evidence = {
                    "witness": [str(x) for x in (found.time, *point[1:])],
                    "laws": [["1", "1"]] * len(self.laws),
                    "digits": found.digits,
                    "sums": found.sums,
                }
                if self.is_admissible(evidence):
                    return Outcome(False, evidence)
        return None

    def _premises(self, reader: Reader) -> list[Premise] | None:
        premises: list[Premise] = []
        for f in reader.positive:
            if (proof := Search(self.goal(f, True)).proof()) is None:
                return None
            premises.append({"function": expression(f), "proof": proof})
        return premises

    def counterexample(
        self, free: int, effort: int, searches: dict[Function, Search] | None
    ) -> Evidence | None:
        """With ``free`` parameters for each law, which is then exponential or Weibull.

        Given the ``searches`` for proofs so far, it also looks where those went wrong.
        """
        n, count = len(self.scope.symbols), len(self.laws)
        region = substitution.widened(self.scope.region(), [substitution.POSITIVE] * count * free)
        every = variables(region.box)
        scales, shapes = every[n : n + count], every[n + count :] or [UNITY] * count
        reader = Reader(every[:n], list(zip(scales, shapes, strict=True)))
        try:
            alternatives = self.failures(reader)
        except NoClosedForm:
            return None
        defined = [-f for f in reader.positive]
        for functions in alternatives:
            found = first_failure(functions, self.strict, region, effort, defined)
            if found is None and searches is not None:
                points = filter(region.holds, self.guesses(reader, region, effort))
                tried = (
                    failure(functions, self.strict, x, PRECISIONS[:2], defined) for x in points
                )
                found = next(filter(None, tried), None)
            if found is None and searches is not None and len(functions) == 1 and free == 1:
                search = searches.get(functions[0])
                search = search or Search(FunctionGoal.of(functions[0], region, self.strict))
                found = search.hinted(defined)
            if found and self.is_admissible(evidence := self.written(found)):
                return evidence
        return None

    def written(self, found: Failure) -> Evidence:
        n, count = len(self.scope.symbols), len(self.laws)
        values = [str(x) for x in found.point]
        pairs = zip(values[n : n + count], values[n + count :] or ["1"] * count, strict=True)
        return {"witness": values[:n], "laws": list(map(list, pairs)), "digits": digits(found.bits)}

    def at_witness(self, evidence: Evidence) -> tuple[Reader, list[fmpq]]:
        """A reader with the witness's laws, and its point."""
        powers = [(constant(fmpq(c)), constant(fmpq(k))) for c, k in evidence["laws"]]
        return self.reader(powers), [fmpq(x) for x in evidence["witness"]]

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        values = ByName(zip(self.scope.symbols, map(sp.Rational, evidence["witness"]), strict=True))
        t = sp.Symbol("t", positive=True)
        for law, (scale, shape) in zip(self.laws, evidence["laws"], strict=True):
            values[law] = sp.Lambda(t, sp.exp(-sp.Rational(scale) * t ** sp.Rational(shape)))
        return values

    def crossings(self) -> tuple[sp.Expr, ...]:
        try:
            alternatives = [] if self.laws else self.failures(self.reader())
        except NoClosedForm:
            raise SymsigError("Crossing points need a closed form for each integral.") from None
        if not alternatives or len(alternatives[0]) > 1 or len(alternatives[0][0].axes()) > 1:
            raise SymsigError("Crossing points are defined for claims in one variable only.")
        return crossings_of(self.goal(alternatives[0][0]), self.scope.symbols)


@lasting
@dataclass(frozen=True)
class FunctionClaim(ElementaryClaim):
    """A relation between two expressions."""

    left: sp.Expr
    relation: str
    right: sp.Expr
    domain: Domain
    unknowns: tuple[UndefinedFunction, ...]

    @property
    def scope(self) -> Domain:
        return self.domain

    @property
    def laws(self) -> tuple[UndefinedFunction, ...]:
        return self.unknowns

    @property
    def strict(self) -> bool:
        return "=" not in self.relation

    @cached_property
    def sides(self) -> tuple[Expression, Expression]:
        return self.translate(self.left), self.translate(self.right)

    def data(self) -> Data:
        left, right = self.sides
        relation = {"left": left, "relation": self.relation, "right": right}
        return {"kind": "functions", **self.setting(), **relation}

    def gaps(self, reader: Reader) -> list[Function]:
        gap = reader(self.sides[0]) - reader(self.sides[1])
        return [gap, -gap] if self.relation == "=" else [gap if ">" in self.relation else -gap]

    def arguments(self) -> Iterator[Argument]:
        reader = self.reader()
        yield Argument(None, [self.goal(f, self.strict) for f in self.gaps(reader)], reader)

    def failures(self, reader: Reader) -> list[list[Function]]:
        return [[f] for f in self.gaps(reader)]

    @cached_property
    def undefined(self) -> Undefined | None:
        """A point at which a base is not positive, if one is found."""
        reader = self.reader([(UNITY, UNITY)] * len(self.laws))
        self.gaps(reader)
        for f in reader.positive:
            search = Search(self.goal(f, True))
            found = None if search.proof() else search.sampled(_THOROUGH) or search.hinted()
            if found is not None:
                return Undefined(f, found.point, self)
        return None

    def settle(self) -> Outcome:
        if self.undefined:
            raise self.undefined
        return super().settle()
