"""Proofs about sums of hypergeometric terms, in words."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from flint import fmpq_mpoly

from symsig._exact import to_expression, to_rational
from symsig.notation import algebra
from symsig.notation.blocks import Block, Display, Math, Text, math, series_of, text
from symsig.notation.brevity import said_once
from symsig.proofs.wording import signs
from symsig.signatures.family_models import fresh
from symsig.signs.integers.polyhedra import Polyhedron, primitive
from symsig.signs.integers.products import Product, Sum, possible, similar
from symsig.signs.integers.steps import Fact, Step, pieces
from symsig.signs.integers.sums import fact_goal, totals
from symsig.signs.polynomials import read
from symsig.signs.regions import Sign

_LENGTH = 240
"""A formula that takes more characters than this is left to the certificate."""
_FACTS = 2
"""How many polynomials have their signs argued in print."""


class SumTeller:
    def __init__(self, symbols: Sequence[sp.Symbol]) -> None:
        """The parameters, and then the position."""
        self.symbols, self.position = tuple(symbols), symbols[-1]

    def unused(self, name: str) -> sp.Symbol:
        return sp.Symbol(fresh(name, *self.symbols).name)

    def expression(self, f: fmpq_mpoly) -> sp.Expr:
        return to_expression(f, *self.symbols)

    def form(self, f: fmpq_mpoly) -> Math:
        return algebra.polynomial(f, self.symbols)

    def inequality(self, g: fmpq_mpoly) -> Math:
        if all(c < 0 for exponents, c in g.terms() if any(exponents)):
            bound = g(*[0] * len(self.symbols))
            return math("# <= #", self.form(bound - g), bound)
        return algebra.inequality(Sign(g, ">="), self.symbols)

    def factored(self, f: fmpq_mpoly) -> sp.Expr:
        constant, factors = f.factor()
        parts = (self.expression(g) ** int(power) for g, power in factors)
        return _times(to_rational(constant), *parts)

    def product(self, term: Product) -> sp.Expr:
        parts = [sp.factorial(self.expression(f)) ** e for f, e in term.factorials]
        parts += [to_rational(base) ** self.expression(f) for base, f in term.exponentials]
        return _times(*parts, *(self.factored(f) ** e for f, e in term.factors))

    def formula(self, terms: Sum, region: Polyhedron) -> sp.Expr | None:
        """The sum on a region, if no term is cut off there and it is short."""
        live = possible(terms, region)
        if region.is_empty() or not all(region.implies(*term.conditions) for term in live):
            return None
        try:
            classes = similar([term.changed(region.reduced) for term in live], region.context)
        except ZeroDivisionError:
            return None
        total = sp.Add(*(_times(self.product(x.base), self.factored(x.total())) for x in classes))
        return total if len(str(total)) <= _LENGTH else None

    def beyond(self, part: Polyhedron, whole: Polyhedron) -> Text:
        """What holds on a part of a region, and not on all of it."""
        said = [
            math("# = #", self.symbols[axis], self.form(value))
            for axis, value in part.values
            if whole.reduced(value) != whole.reduced(whole.context.gen(axis))
        ]
        known = whole.assuming(
            *(w * (whole.context.gen(a) - v) for a, v in part.values for w in (1, -1))
        )
        said += [self.inequality(g) for g in part.essential() if not known.implies(g)]
        return series_of(said) if said else text("the constraints hold")

    def sign(self, terms: Sum, region: Polyhedron, proof: Step) -> list[Block]:
        """Why a sum is not negative."""
        cases = list(pieces(region, proof))
        facts = [(part, x) for part, step in cases for x in step["facts"] if not x["strict"]]
        short = [x for x in facts if algebra.is_short(read(x[1]["polynomial"], region.context), 30)]
        blocks: list[Block] = []
        for part, fact in short[:_FACTS]:
            lead = text("Where #, c", self.beyond(part, region)) if len(cases) > 1 else text("C")
            blocks.append(text("#ollecting similar terms leaves a positive multiple of $Q$.", lead))
            blocks += self._fact(fact, region)
        if blocks:
            rest = len(cases) > 1 or len(facts) > 1
            return blocks + [text("The certificate has the remaining signs and cases.")] * rest
        if facts or len(cases) != 1:
            count = f" in each of {len(cases)} cases" * (len(cases) > 1)
            return [text(f"The certificate collects similar terms{count}, and proves their signs.")]
        part = cases[0][0]
        left = [f for f in totals(possible(terms, part), part) if not f.is_zero()]
        if not left:
            return [text("Similar terms cancel, and leave 0.")]
        if all(f.is_constant() for f in left):
            return [text("Collecting similar terms leaves only what is positive.")]
        said = "Collecting similar terms leaves #, which the constraints keep from being negative."
        multiples = (text("a positive multiple of $#$", self.form(primitive(f))) for f in left)
        return [text(said, series_of(multiples))]

    def _fact(self, fact: Fact, region: Polyhedron) -> list[Block]:
        f = read(fact["polynomial"], region.context)
        assuming, between = (
            [read(g, region.context) for g in own]
            for own in (fact["assuming"], fact["between"] or ())
        )
        goal, symbols, blocks = fact_goal(f, False, assuming, between), self.symbols, list[Block]()
        if between:
            symbols = (*symbols[:-1], x := self.unused("xyz"))
            low, high = map(self.expression, between)
            value = low + _times(high - low, x)
            blocks.append(text("Write $# = #$ with $# in [0, 1]$.", self.position, value, x))
        return blocks + signs.explain(math("Q"), goal, fact["proof"], symbols)

    def total(self, name: Math, region: Polyhedron, proof: Step) -> list[Block]:
        """Why the entries of a signature sum to 1."""
        cases = list(pieces(region, proof))
        part, step = max(
            cases, key=lambda case: ("weights" in case[1], bool(case[1].get("partial")))
        )
        lead = text("The entries of $#$ sum to 1", name)
        if len(cases) > 1:
            where = self.beyond(part, region)
            lead = text("#. Of # cases, that where # is shown", lead, len(cases), where)
        if step["rule"] == "recurrence":
            moves = [
                math("# " + ("+" if way > 0 else "-") + " #", x, abs(way))
                for x, way in zip(self.symbols, step["direction"], strict=False)
                if way
            ]
            moved = [x for x, way in zip(self.symbols, step["direction"], strict=False) if way]
            account = text(
                ". The certificate gives a recurrence of order # for the sum, in steps from # to "
                "#, which constants satisfy; and the sum is 1 where the constraints end those "
                "steps",
                len(step["weights"]) - 1,
                series_of(moved),
                series_of(moves),
            )
            account = said_once(account, text(", as before"), account)
            return [text("# by Zeilberger's method#.", lead, account)]
        partial = [Product.read(term, region.context) for term in step["partial"]]
        if not partial:
            return [text("# by adding them.", lead)]
        formula = sp.Add(*map(self.product, partial))
        i = self.position
        said = text("# by Gosper's method: inside their range, entry $#$ is", lead, i)
        difference = math("V(#) - V(# + 1)", i, i)
        if len(str(formula)) > _LENGTH:
            return [text("# $#$, for a $V$ that the certificate gives.", said, difference)]
        return [text("# $#$, where", said, difference), Display(math("V(#) = #.", i, formula))]


def _times(*factors: sp.Expr) -> sp.Expr:
    """The product, without a number being multiplied into a sum."""
    numbers, rests = zip(*(x.as_coeff_Mul() for x in (sp.S.One, *factors)), strict=True)
    number, rest = sp.Mul(*numbers), sp.Mul(*rests)
    return (
        sp.Mul(number, rest, evaluate=False)
        if rest.is_Add and number not in (0, 1)
        else number * rest
    )
