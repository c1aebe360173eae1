"""Relations between polynomials and rational functions."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import (
    NotRational,
    exact,
    in_order,
    listed,
    refuse_rounded,
    to_quotient,
    to_ranges,
)
from symsig._pickles import lasting
from symsig.errors import SymsigError, shown
from symsig.notation import algebra
from symsig.notation.blocks import Block, Math, Text, equation, math, text
from symsig.notation.plain import plain
from symsig.proofs import explanation
from symsig.proofs.claims import Evidence, SignClaim
from symsig.proofs.domain import Condition, Domain, declared_range, overlap
from symsig.proofs.verdict import Verdict
from symsig.signs.polynomials import axes, lowered, value_at, written
from symsig.signs.prover import Witness
from symsig.signs.regions import Goal, Sign, above
from symsig.signs.roots import UNIT, isolate, square_free

Quotient = tuple[fmpq_mpoly, fmpq_mpoly]
_ON_SIGHT = (
    "SymPy settled this relation before symsig saw it, so the verdict only repeats SymPy's. "
    "That is sound for identical sides, but SymPy compares floats by their binary values. To have "
    "the relation itself checked, write it as sympy.Eq(a, b, evaluate=False), or Lt, Le, Gt or Ge."
)
_RELATIONS = {"<": "<", "<=": "<=", "==": "=", ">=": ">=", ">": ">"}


def prove(
    relation: Any, where: Mapping[sp.Symbol, sp.Interval] | None = None, *, assuming: Any = None
) -> Verdict:
    """Prove or refute a relation between polynomials or rational functions, everywhere.

    A claim in one variable, and a multilinear claim on a box, is always decided. Any other
    may be undecided once ``symsig.limits.boxes`` boxes have been examined.

    Parameters
    ----------
    relation
        ``a < b``, ``a <= b``, ``a > b``, ``a >= b`` or ``sympy.Eq(a, b)``, with rational
        coefficients.
    where
        A ``sympy.Interval`` for any symbol that does not range over the open interval (0, 1).
    assuming
        Polynomial relations that restrict the claim: one, a list, or several joined by ``&``.

    Raises
    ------
    SymsigError
        If a side has a pole in the region, or the assumptions contradict each other.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> p, q = sp.symbols("p q")
    >>> ss.prove(p**2 < p).holds
    True
    >>> ss.prove(p**2 < p, where={p: sp.Interval(0, 1)}).witness
    {p: 0}
    >>> ss.prove(p * (2 - q) >= q * (2 - p), assuming=p >= q).holds
    True
    """
    given = to_ranges(where)
    left, sign, right = _sides(relation, "prove")
    conditions = conditions_of(assuming)
    used = in_order(
        set().union(*(x.free_symbols for x in (left, right, *(g for g, _ in conditions))))
    )
    # A symbol may have cancelled; one with the name of another is a slip.
    in_order([*used, *given])
    if used and not set(given) <= set(used) and not set(used) <= set(given):
        stray = in_order(set(given) - set(used))[0]
        raise SymsigError(f"where gives a range for {stray}, which does not occur in the claim.")
    ranges = {symbol: given.get(symbol, UNIT) for symbol in used}
    for symbol, side in {**given, **ranges}.items():
        if overlap(side, declared_range(symbol)) != side:
            raise SymsigError(
                f"The range {plain(algebra.interval(side))} contradicts the assumptions that "
                f"{symbol} was declared with, and SymPy may already have simplified the claim by "
                f"them. Make it with Symbol({symbol.name!r})."
            )
    kind = RelationClaim
    if relation is sp.true or relation is sp.false:
        warnings.warn(_ON_SIGHT, stacklevel=2)
        kind = _SettledOnSight
    try:
        return Verdict(kind(left, sign, right, Domain.of(ranges, conditions)))
    except NotRational as error:
        raise SymsigError(
            f"{error} To prove a claim for every law, put a symbol such as p in place of the "
            "survival function, or use prove_order."
        ) from None


def _sides(relation: Any, user: str) -> tuple[sp.Expr, str, sp.Expr]:
    if relation is sp.true or relation is sp.false:  # SymPy has settled it on sight.
        return sp.S.Zero, "=" if relation else "<", sp.S.Zero
    if isinstance(relation, bool):
        raise SymsigError(
            f"{user} was given Python's {relation}, not a relation. == compares the form of two "
            "expressions at once; write sympy.Eq(a, b) to claim that they are equal."
        )
    if not isinstance(relation, sp.core.relational.Relational) or relation.rel_op not in _RELATIONS:
        raise SymsigError(
            f"{user} takes one relation, such as a < b, a >= b or sympy.Eq(a, b), not "
            f"{shown(relation)}. To compare two systems, use prove_order(a, b)."
        )
    refuse_rounded(relation)
    left, right = (exact(side, "A side of the relation") for side in relation.args)
    return left, _RELATIONS[relation.rel_op], right


def conditions_of(assuming: Any) -> list[Condition]:
    if assuming is None:
        return []
    given = [assuming] if isinstance(assuming, sp.Basic | bool) else listed(assuming, "assuming")
    conditions = []
    for relation in (
        x for item in given for x in (item.args if isinstance(item, sp.And) else [item])
    ):
        if relation is not sp.true:
            left, sign, right = _sides(relation, "assuming")
            gap = right - left if "<" in sign else left - right
            conditions.append((sp.expand(gap), sign.replace("<", ">")))
    return conditions


def oriented(expression: sp.Expr, domain: Domain, point: list[fmpq]) -> Quotient:
    """As a quotient whose denominator is not negative at ``point``."""
    top, bottom = to_quotient(expression, domain.symbols)
    return (-top, -bottom) if value_at(bottom, point) < 0 else (top, bottom)


def quotient_data(quotient: Quotient) -> dict[str, Any]:
    return {"numerator": written(quotient[0]), "denominator": written(quotient[1])}


def quotient_notation(quotient: Quotient, symbols: tuple[sp.Symbol, ...]) -> Math | None:
    """The quotient written out, if it is short."""
    if not all(algebra.is_short(f) for f in quotient):
        return None
    if quotient[1].is_one():
        return algebra.polynomial(quotient[0], symbols)
    top, bottom = quotient
    above_bar = (
        algebra.polynomial(top, symbols) if top.is_constant() else algebra.factor(top, symbols)
    )
    return math("#/#", above_bar, algebra.factor(bottom, symbols))


def pole(goal: Goal, witness: Witness, symbols: tuple[sp.Symbol, ...]) -> SymsigError:
    """The error for a denominator that is not positive throughout."""
    f, present = goal.sign.polynomial, axes(goal.sign.polynomial)
    if (
        len(present) == 1
        and not goal.region.assumptions
        and witness.root is None
        and value_at(f, witness.point)
    ):
        root = isolate(square_free(lowered(f, present[0]).numer()), goal.region.box[present[0]])[0][
            0
        ]
        witness = Witness(witness.point, present[0], root)
    place = plain(explanation.place(symbols, witness))
    if witness.root is not None or not value_at(f, witness.point):
        problem = f"a denominator is zero at {place}"
    else:
        problem = f"a denominator changes sign inside the region; see {place}"
    return SymsigError(
        f"The claim has a pole: {problem}. Leave it out of the range with where=, or cancel "
        "a common factor with sympy.cancel."
    )


@lasting
@dataclass(frozen=True)
class RelationClaim(SignClaim):
    left: sp.Expr
    relation: str
    right: sp.Expr
    domain: Domain

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.domain.symbols

    @cached_property
    def sides(self) -> tuple[Quotient, Quotient]:
        point = self.domain.inner_point("No point of the range meets all the assumptions.")
        point = point or self.domain.region().middle()
        return oriented(self.left, self.domain, point), oriented(self.right, self.domain, point)

    def build(self) -> tuple[list[Goal], list[Goal]]:
        ((a, below_a), (b, below_b)), region = self.sides, self.domain.region()
        gap = a * below_b - b * below_a
        gaps = [gap, -gap] if self.relation == "=" else [gap if ">" in self.relation else -gap]
        premises = [Goal(Sign(below, ">"), region) for below in (below_a, below_b)]
        return premises, [Goal(above(f, "=" not in self.relation), region) for f in gaps]

    def failed_premise(self, goal: Goal, witness: Witness) -> SymsigError:
        return pole(goal, witness, self.symbols)

    def data(self) -> dict[str, Any]:
        left, right = map(quotient_data, self.sides)
        return {
            "kind": "relation",
            **self.domain.data(),
            "left": left,
            "relation": self.relation,
            "right": right,
        }

    def headline(self) -> Math:
        left, right = (quotient_notation(side, self.symbols) for side in self.sides)
        return math(f"# {self.relation} #", left or math("L"), right or math("R"))

    def statement(self) -> Text:
        if not self.symbols:
            return text("we have $#$", self.headline())
        long = any(quotient_notation(side, self.symbols) is None for side in self.sides)
        note = text(", with the two sides as the certificate gives them" if long else "")
        return text("# we have $#$#", self.domain.wording(), self.headline(), note)

    def _subject(self, goal: int) -> tuple[Math, Text]:
        """A name for a goal's polynomial, and its definition."""
        name = math("Delta(#)", self.symbols[0]) if len(self.symbols) == 1 else math("Delta")
        larger, smaller = ("right", "left") if goal or "<" in self.relation else ("left", "right")
        plain_sides = all(below.is_one() for _, below in self.sides)
        scaled = "" if plain_sides else ", times both denominators"
        return name, text(f"Let $#$ be the {larger} side minus the {smaller}{scaled}.", name)

    def _denominators(self, evidence: Evidence) -> list[Block]:
        blocks: list[Block] = []
        for side, goal, proof in zip(
            ("left", "right"), self.problem[0], evidence["premises"], strict=True
        ):
            if not goal.sign.polynomial.is_one():
                blocks.append(text(f"The denominator $Q$ on the {side} is positive."))
                blocks += explanation.explain(math("Q"), goal, proof, self.symbols)
        return blocks

    def proof(self, evidence: Evidence) -> list[Block]:
        blocks = self._denominators(evidence)
        if self.goals[0].sign.polynomial.is_zero():
            return [*blocks, text("The two sides are identical once they are multiplied out.")]
        for index, (goal, proof) in enumerate(zip(self.goals, evidence["proofs"], strict=True)):
            name, definition = self._subject(index)
            blocks += [definition, *explanation.explain(name, goal, proof, self.symbols)]
        return blocks

    def refutation(self, evidence: Evidence) -> list[Block]:
        if not self.symbols:
            return []
        goal, found = self.goals[evidence["goal"]], self.located(evidence)
        name, definition = self._subject(evidence["goal"])
        factors = explanation.factored(name, goal.sign.polynomial, self.symbols, goal.region)
        blocks = [
            definition,
            *([text("Then"), *factors] if factors else []),
            *self.failure(name, evidence),
        ]
        if found.root is None:
            values = [
                value_at(top, found.point) / value_at(below, found.point)
                for top, below in self.sides
            ]
            left, right = (
                equation(math(letter), x) for letter, x in zip("LR", values, strict=True)
            )
            blocks.append(text("There the left and right sides are # and #.", left, right))
        return blocks + self.changes(name)


@lasting
class _SettledOnSight(RelationClaim):
    """Stands for ``sympy.true`` as 0 = 0, and for ``sympy.false`` as 0 < 0."""

    def statement(self) -> Text:
        return text("we have $#$, which is all that SymPy left of the relation", self.headline())

    def proof(self, evidence: Evidence) -> list[Block]:
        return [text("#", _ON_SIGHT)]

    refutation = proof
