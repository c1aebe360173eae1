"""Orders between two families of signatures, for all values of their integer parameters."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import NotRational, in_order, to_expression, to_fmpq, to_rational
from symsig._pickles import lasting
from symsig.errors import SymsigError, choose, shown
from symsig.notation import algebra
from symsig.notation.blocks import Block, Display, Math, Text, joined, math, series_of, text
from symsig.notation.plain import plain, render
from symsig.proofs import explanation
from symsig.proofs.claims import Claim, Evidence, Outcome, heading, subscripts, undecided
from symsig.proofs.domain import Domain, inequality
from symsig.proofs.hypergeometric import Term, linear, within
from symsig.proofs.instances import instances
from symsig.proofs.relations import conditions_of
from symsig.proofs.signature_orders import SignatureClaim, slacks
from symsig.proofs.verdict import Verdict
from symsig.signatures.family import Family, family_from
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


def prove_family(a: Family, b: Family, order: str = "lr", *, assuming: Any = None) -> Verdict:
    """Prove or refute that ``a`` is below ``b``, as signatures, for all integer parameters.

    The lifetimes are then in the same order. A proof needs hypergeometric terms (products of
    binomials, factorials, powers and polynomials) and one order of system, and always goes
    through the likelihood ratio order, which implies the others. Failing that, instances are
    tried by increasing order of system; if none fails, the claim is undecided.

    That the closed forms sum to 1 is a premise, checked only on the smallest instances.

    Parameters
    ----------
    order
        ``"st"``, ``"hr"``, ``"rh"`` or ``"lr"``.
    assuming
        Linear constraints on the parameters: one, a list, or several joined by ``&``.

    Examples
    --------
    Theorem 9 of Kochar, Mukerjee and Samaniego (1999), from their Theorems 7 and 8:

    >>> import symsig as ss
    >>> from sympy import binomial as C, symbols
    >>> n, k, r = symbols("n k r")
    >>> common = C(n - 1, k - 1) / C(2*n - 1, 2*k - 2 - r)
    >>> a, b = (ss.Family(common * own, (r, 0, k - 1), order=2*n, position=2*n - 2*k + 2 + r)
    ...         for own in (C(n, k - 1 - r), C(k - 1, r) * 2**r))
    >>> ss.prove_family(a, b, "lr", assuming=[k >= 1, k <= n]).holds
    True
    >>> ss.prove_family(b, a, "lr", assuming=[k >= 1, k <= n]).witness
    {k: 2, n: 2}
    """
    choose(order, ("st", "hr", "rh", "lr"), "order of families")
    for family in (a, b):
        if not isinstance(family, Family):
            raise SymsigError(f"prove_family takes two Family objects, not {shown(family)}.")
    conditions = conditions_of(assuming)
    own = {*a._model_.parameters(), *b._model_.parameters()}
    parameters = in_order(own.union(*(g.free_symbols for g, _ in conditions)))
    if {x.name for x in parameters} & {a._model_.index.name, b._model_.index.name}:
        raise SymsigError("The index of a family may be neither constrained nor a parameter.")
    constraints = []
    for g, relation in conditions:
        whole = sp.expand(g * sp.denom(sp.together(g))) if g.is_polynomial() else g
        constraints += {">=": [whole], ">": [whole - 1], "=": [whole, -whole]}[relation]
    for x in parameters:  # SymPy has already turned k >= 1 into True for a positive integer k.
        signed = x.is_nonnegative or x.is_nonpositive
        special = (x.is_even, x.is_odd, x.is_prime, x.is_composite, x.is_integer is False)
        if any(special) or (x.is_zero is False and not signed):
            raise SymsigError(
                f"The parameter {x} may be declared an integer, and of one sign, but no more. "
                "For an even order, write 2*m."
            )
        if signed:
            constraints.append((x if x.is_nonnegative else -x) - int(x.is_zero is False))
    try:
        for g in constraints:
            linear(g, parameters)
    except NotRational as error:
        raise SymsigError(f"A constraint on a family must be linear. {error}") from None
    labels = subscripts([a._model_.name, b._model_.name])
    unique = tuple(dict.fromkeys(constraints))
    return Verdict(
        FamilyClaim(
            order, a, family_from(b._model_.indexed_as(a._model_)), labels, parameters, unique
        )
    )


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

    def _members(self, point: Any) -> list[Signature]:
        return [x.subs(dict(zip(self.parameters, point, strict=True))) for x in (self.a, self.b)]

    def _tried(self) -> Iterator[tuple[tuple[int, ...], bool]]:
        """Instances, and whether the order holds at each, while the budget lasts."""
        left = _SEARCHED if isinstance(self.terms, list) else _SEARCHED // 10
        for point in self.points:
            at = dict(zip(self.parameters, point, strict=True))
            if any(
                sp.S(x._model_.order.xreplace(at) - _LARGEST).is_positive for x in (self.a, self.b)
            ):
                return
            a, b = self._instance(point)
            yield point, all(x >= 0 for x in slacks(self.order, a, b, True).values())
            if (left := left - len(a)) < 0:
                return

    def _goals(self, a: Term, b: Term) -> list[Goal]:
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
        for goal in self._goals(*self.terms):
            proofs.append(decide(goal))
            if not isinstance(proofs[-1], dict):
                short = algebra.is_short(goal.sign.polynomial, 8)
                needed = plain(inequality(goal.sign, self.symbols)) if short else "a monotone ratio"
                return f"A proof through the likelihood ratio needs {needed}, which was not shown."
        return {"premises": [], "proofs": proofs}

    def settle(self) -> Outcome:
        tried, count = self._tried(), 0
        proof: Evidence | str = ""
        for stage in (islice(tried, _VALIDATED), tried):
            for point, holds in stage:
                count += 1
                if not holds:
                    return Outcome(False, {"witness": list(point)})
            if not proof and isinstance(proof := self._prove(), dict):
                return Outcome(True, proof)
        return undecided(
            f"{proof} The claim holds in the {count} smallest instances that were tried."
        )

    def _at_instance(self, evidence: Evidence) -> SignatureClaim:
        a, b = self._members(evidence["witness"])
        return SignatureClaim(self.order, a, b, self.labels, Domain((), ()))

    def certified(self, outcome: Outcome) -> tuple[dict[str, Any], Evidence]:
        if outcome.holds is False and isinstance(self.terms, str):
            # The format cannot state these closed forms, so the certificate is the instance's.
            instance = self._at_instance(outcome.evidence)
            return instance.data(), instance.settle().evidence
        return super().certified(outcome)

    def data(self) -> dict[str, Any]:
        if isinstance(self.terms, str):
            return {"kind": "unreduced", "text": render([*self.preface(), self.statement()])}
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

    def headline(self) -> Math:
        return heading("s", self.order, self.labels)

    def statement(self) -> Text:
        scope = (
            text("for all integers $#$", joined(", ", self.parameters))
            if self.parameters
            else text("here")
        )
        if self.constraints:
            limits = series_of(inequality(sign, self.symbols) for sign in self.region.assumptions)
            scope = text("# with #", scope, limits)
        return text("# we have $#$", scope, self.headline())

    def preface(self) -> list[Block]:
        definitions = [
            *self.a._model_.definition(self.labels[0]),
            *self.b._model_.definition(self.labels[1]),
        ]
        return [*definitions, text("These closed forms are premises.")]

    def witness(self, evidence: Evidence) -> dict[sp.Symbol, sp.Expr]:
        return dict(zip(self.parameters, map(to_rational, evidence["witness"]), strict=True))

    def refutation(self, evidence: Evidence) -> list[Block]:
        instance = self._at_instance(evidence)
        blocks = instance.refutation(instance.settle().evidence)
        if not self.parameters:
            return blocks
        place = series_of(math("# = #", *pair) for pair in self.witness(evidence).items())
        return [text("Among instances by increasing order, it first fails at #.", place), *blocks]

    def proof(self, evidence: Evidence) -> list[Block]:
        assert isinstance(self.terms, list)
        ranges = [
            math(
                "# <= # <= #",
                to_expression(t.first, *self.symbols),
                self.a._model_.index,
                to_expression(t.last, *self.symbols),
            )
            for t in self.terms
        ]
        supports = text(
            "The entries of $s_{#}$ are positive just for $#$, and those of $s_{#}$ for $#$: by "
            "the constraints, on these ranges no factorial has a negative argument and every "
            "other factor is positive. The second range neither begins nor ends before the first.",
            self.labels[0],
            ranges[0],
            self.labels[1],
            ranges[1],
        )
        implied = "" if self.order == "lr" else f", which implies the {self.order} order"
        closing = text(
            f"So $s_{{#}} <=_{{lr}} s_{{#}}${implied}. By the preservation theorems of Kochar, "
            f"Mukerjee and Samaniego, $T_{{#}} <=_{{{self.order}}} T_{{#}}$ for every continuous "
            "law of independent, identically distributed components.",
            *self.labels * 2,
        )
        return [supports, *self._ratio(*self.terms), closing]

    def _ratio(self, a: Term, b: Term) -> list[Block]:
        """Why the ratio of the entries does not decrease where both are positive."""
        (top_a, bottom_a), (top_b, bottom_b) = a.step(), b.step()
        top, bottom, common = top_b * bottom_a, top_a * bottom_b, self._goals(a, b)[-1].region
        if isinstance(decide(Goal(Sign(-(top**0), ">="), common)), dict):
            return [text("The ranges share at most one point, so there is no ratio to compare.")]
        shared = top.gcd(bottom)
        shared *= abs((bottom / shared).factor()[0])
        for unit in (shared, -shared):  # Cancel, if the denominator is then seen to be positive.
            if isinstance(decide(Goal(Sign(bottom / unit, ">"), common)), dict):
                top, bottom = top / unit, bottom / unit
                break
        goal, r = Goal(Sign(top - bottom, ">="), common), self.a._model_.index
        fraction = sp.factor(
            to_expression(top, *self.symbols) / to_expression(bottom, *self.symbols)
        )
        blocks: list[Block] = [
            text("Where both are positive, let $q(#)$ be the second entry over the first. Then", r),
            Display(math("q(# + 1) / q(#) = #.", r, r, fraction)),
        ]
        if not isinstance(proof := decide(goal), dict):
            return [*blocks, text("This is at least 1; the certificate gives the proof in full.")]
        below = algebra.polynomial(bottom, self.symbols)
        lead = text(
            "This is at least 1 if $Delta$, its numerator minus its positive denominator#, is not "
            "negative.",
            text(" $#$", below) if algebra.is_short(bottom, 4) else text(""),
        )
        return [*blocks, lead, *explanation.explain(math("Delta"), goal, proof, self.symbols)]
