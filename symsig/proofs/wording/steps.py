"""The rules of ``signs.search`` in words, and the summary of a proof that is too long."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, count, pairwise

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig.notation import algebra
from symsig.notation.algebra import inequality, ranges_wording
from symsig.notation.blocks import (
    Block,
    Display,
    Items,
    Math,
    Text,
    math,
    series_of,
    text,
)
from symsig.signs.polynomials import axes, lowered, read, replaced
from symsig.signs.prover import Proof
from symsig.signs.regions import Goal, Sign, above, at_end, coefficients
from symsig.signs.roots import Range

STEPS = 24
"""A proof with more rules than this is summarised."""
_ROUND = 1000
"""The largest denominator at the end of a range about which a polynomial is expanded. Beyond,
the expansion would be all digits."""
ARGUMENTS = ("symmetry", "cases", "corners", "combination", "curve")
"""Rules that are worth telling, however long the proofs under them are."""


class TooLong(Exception):
    pass


def rules_in(proof: Proof | None, stop_at: Sequence[str] = ()) -> Iterator[str]:
    """The name of each rule in a proof, except under those that it stops at."""
    stack = [proof]
    while stack:
        if (node := stack.pop()) is not None:
            yield node["rule"]
            if node["rule"] not in stop_at:
                stack += [node.get("proof"), *node.get("proofs", ())]
                stack += [factor["proof"] for factor in node.get("factors", ())]
                stack += [term["proof"] for term in node.get("terms", ())]


def word(sign: Sign) -> Text:
    return text("positive" if sign.strict else "non-negative")


def is_obvious(f: fmpq_mpoly, proof: Proof | None, box: Sequence[Range]) -> bool:
    """Whether f needs no reason: a square, or a factor such as 1 - p or p + q."""
    if proof is None:
        return True
    if proof["rule"] == "factors":
        rows = [(read(x["polynomial"], f.context()), x["proof"]) for x in proof["factors"]]
        return len(rows) <= 1 and all(g == f and is_obvious(g, own, box) for g, own in rows)
    linear = len(axes(f)) <= 1 and f.total_degree() <= 1
    return proof["rule"] == "coefficients" and (linear or _all_positive(f, box))


def _all_positive(f: fmpq_mpoly, box: Sequence[Range]) -> bool:
    return all(c > 0 for c in f.coeffs()) and all(box[a].low == 0 for a in axes(f))


def _left_out(sign: Sign, proof: Proof) -> Text:
    pieces = sum(rule == "coefficients" for rule in rules_in(proof))
    return text(
        "That it is # follows from the signs of exact Bernstein coefficients, in # "
        + ("case" if pieces == 1 else "cases")
        + ". This part of the proof is too long to print; the certificate gives it in full.",
        word(sign),
        pieces,
    )


class Teller:
    def __init__(
        self, symbols: tuple[sp.Symbol, ...], numbers: Iterator[int] | None = None
    ) -> None:
        self.symbols = symbols
        self.numbers = numbers or count(1)
        """The subscripts that are still free for long factors."""

    def show(self, f: fmpq_mpoly) -> Math:
        if not algebra.is_short(f):
            raise TooLong
        return algebra.polynomial(f, self.symbols)

    def where(self, goal: Goal) -> Text:
        present = axes(goal.sign.polynomial)
        return ranges_wording(
            [self.symbols[a] for a in present], [goal.region.box[a] for a in present]
        )

    def explain(self, subject: Math | None, goal: Goal, proof: Proof) -> list[Block]:
        """The proof in full or, if that is too long, in summary."""
        rules = list(rules_in(proof, (*ARGUMENTS, "slack")))
        if len(rules) <= STEPS and rules.count("split") <= 2:
            with suppress(TooLong):
                return self.tell(subject, goal, proof)
        return self.summary(subject or self.show(goal.sign.polynomial), goal, proof)

    def summary(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        f, degree = goal.sign.polynomial, int(goal.sign.polynomial.total_degree())
        blocks: list[Block] = [
            text("The polynomial $#$ has degree # and # terms.", subject, degree, len(f))
        ]
        if proof["rule"] == "factors" and len(proof["factors"]) <= 12:
            shown, long, hard = [], 0, []
            for row in proof["factors"]:
                g = read(row["polynomial"], f.context())
                short = algebra.is_short(g, 6)
                long += not short
                name = (
                    algebra.factor(g, self.symbols) if short else math("g_{#}", next(self.numbers))
                )
                shown.append((name, row["power"]))
                if row["proof"] is not None and not is_obvious(g, row["proof"], goal.region.box):
                    own = goal._replace(sign=Sign(g, goal.sign.relation))
                    hard.append((None if short else name, own, row["proof"]))
            c = next(x for x in ("c", "C", "K", "c'") if x not in map(str, self.symbols))
            blocks += [
                text(
                    f"With ${c} > 0$" + (" and long factors written as $g_{i}$," if long else ",")
                ),
                Display(math(f"# = {c} #.", subject, algebra.signed_sum([(fmpq(1), shown)]))),
            ]
            if any(inner["rule"] in ARGUMENTS for _, _, inner in hard):
                reasons = Items([self.explain(*factor) for factor in hard])
                return [*blocks, reasons, text("So the product is #.", word(goal.sign))]
        if proof["rule"] == "coefficients":
            reason = "That it is # for # follows from the signs of its Bernstein coefficients."
            return [*blocks, text(reason, word(goal.sign), self.where(goal))]
        rules = set(rules_in(proof))
        if "sweep" in rules:
            method = "a discriminant shows where roots in the other can appear"
            blocks.append(text(f"As one variable moves, {method}."))
        if rules & set(ARGUMENTS):
            rest = "The proof that it is # is too long to print; the certificate gives it in full."
            return [*blocks, text(rest, word(goal.sign))]
        return [*blocks, _left_out(goal.sign, proof)]

    def tell(self, subject: Math | None, goal: Goal, proof: Proof) -> list[Block]:
        """``subject`` names the goal's polynomial; without a name it is written out."""
        f = goal.sign.polynomial
        if f.is_constant() and proof["rule"] in ("coefficients", "factors"):
            said = self.show(f) if subject is None else math("# = #", subject, self.show(f))
            return [text("Here $#$, which is #.", said, word(goal.sign))]
        if proof["rule"] == "factors":
            return self.factors(subject, goal, proof)
        told: list[Block] = getattr(self, proof["rule"])(subject or self.show(f), goal, proof)
        if subject is None or proof["rule"] in (*ARGUMENTS, "slack"):
            return told
        return [text("We have"), Display(math("# = #.", subject, self.show(f))), *told]

    def factors(self, subject: Math | None, goal: Goal, proof: Proof) -> list[Block]:
        context, constant = goal.sign.polynomial.context(), fmpq(proof["constant"])
        rows = [(read(x["polynomial"], context), x["power"], x["proof"]) for x in proof["factors"]]
        if constant.height_bits() > 110 or not all(algebra.is_short(g) for g, _, _ in rows):
            raise TooLong
        product = algebra.product(constant, [(g, e) for g, e, _ in rows], self.symbols)
        if subject is None and constant == 1 and [e for _, e, _ in rows] == [1] and rows[0][2]:
            return self.tell(None, goal, rows[0][2])
        reasons = [
            self.tell(None, goal._replace(sign=Sign(g, goal.sign.relation)), inner)
            for g, _, inner in rows
            if inner is not None and not is_obvious(g, inner, goal.region.box)
        ]
        whole = subject or self.show(goal.sign.polynomial)
        if not reasons:
            plainly = text("which is # for #.", word(goal.sign), self.where(goal))
            return [text("We have"), Display(math("# = #,", whole, product)), plainly]
        return [
            text("We have"),
            Display(math("# = #.", whole, product)),
            Items(reasons),
            text("So # is #.", text("the product") if rows[1:] else whole, word(goal.sign)),
        ]

    def coefficients(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        f, box = goal.sign.polynomial, goal.region.box
        present = axes(f)
        if len(present) == 1 and f.total_degree() == 1:
            ends = box[present[0]].included_ends()
            sign = ">" if all(lowered(f, present[0])(x) for x in ends) else ">="
            return [text(f"$# {sign} 0$ for #.", subject, self.where(goal))]
        if (reason := self.quadratic(subject, f)) is not None:
            return [reason]
        if _all_positive(f, box):
            return [
                text(
                    "$#$ is # for #, as it has no negative coefficient.",
                    subject,
                    word(goal.sign),
                    self.where(goal),
                )
            ]
        if any(x is not None and x.q > _ROUND for axis in present for x in box[axis][:2]):
            said = "For #, the signs of its Bernstein coefficients show that $#$ is #."
            return [text(said, self.where(goal), subject, word(goal.sign))]
        table = coefficients(f, box)
        if table is None or len(table) > 12 or any(c.height_bits() > 80 for c in table.values()):
            raise TooLong
        terms = []
        for index, c in sorted(table.items()):
            powers = []
            for axis in present:
                (low, high, _, _), x, degree = (
                    box[axis],
                    f.context().gen(axis),
                    int(f.degrees()[axis]),
                )
                if low is not None:
                    powers.append((algebra.factor(x - low, self.symbols), index[axis]))
                if high is not None:
                    powers.append((algebra.factor(high - x, self.symbols), degree - index[axis]))
                if low is not None and high is not None:
                    c /= (high - low) ** degree
            terms.append((c, powers))
        return [
            text("For #, the polynomial $#$ equals", self.where(goal), subject),
            Display(math("#,", algebra.signed_sum(terms))),
            text(
                "in which no term is negative"
                + (" and some term is positive." if goal.sign.strict else ".")
            ),
        ]

    def quadratic(self, subject: Math, f: fmpq_mpoly) -> Text | None:
        if len(axes(f)) != 1 or f.total_degree() != 2:
            return None
        c, b, a = lowered(f, axes(f)[0]).coeffs()
        if a < 0 or b * b >= 4 * a * c:
            return None
        return text("$# > 0$, as its discriminant $#$ is negative.", subject, b * b - 4 * a * c)

    def split(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        if (reason := self.quadratic(subject, goal.sign.polynomial)) is not None:
            return [reason]
        axis, points = proof["variable"], [fmpq(x) for x in proof["breakpoints"]]
        side, cases = goal.region.box[axis], []
        for i, (low, high) in enumerate(pairwise([side.low, *points, side.high])):
            piece = Range(low, high, i > 0 or side.has_low, i < len(points) or side.has_high)
            inner = goal._replace(region=goal.region.with_side(axis, piece))
            cases.append(self.tell(None, inner, proof["proofs"][i]))
        opening = text(
            "To find the sign of $#$, split the range of $#$ at #.",
            subject,
            self.symbols[axis],
            series_of(points),
        )
        return [opening, Items(cases)]

    def ends(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        axis, f = proof["variable"], goal.sign.polynomial
        x, cases = self.symbols[axis], []
        for end, way, strict, inner in zip(
            goal.region.box[axis][:2], (0, 1), proof["strict"], proof["proofs"], strict=True
        ):
            g = at_end(f, axis, goal.region.box[axis], way)
            lead = text("At $# = #$ it is $#$.", x, end, self.show(g)) if end is not None else text(
                "Its slope towards the infinite end is $#$.", self.show(g))  # fmt: skip
            told = (
                []
                if g.is_constant()
                else self.tell(None, Goal(above(g, strict), goal.region.forgetting([axis])), inner)
            )
            cases.append([lead, *told])
        return [
            text("As $#$ is linear in $#$, the ends of that range settle its sign.", subject, x),
            Items(cases),
        ]

    def slack(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        taken = {symbol.name for symbol in self.symbols}
        fresh = (x for x in chain("uvw", (f"u{i}" for i in count(1))) if x not in taken)
        teller, blocks = self, list[Block]()
        while proof["rule"] == "slack":
            index, axis, old = proof["assumption"], proof["variable"], teller.symbols
            value, region = next(rest for a, *rest in goal.region.substitutions(index) if a == axis)
            if axis in axes(value):
                renamed = (*old[:axis], sp.Symbol(next(fresh)), *old[axis + 1 :])
                teller = type(self)(renamed, self.numbers)
            assumed = inequality(goal.region.assumptions[index], old)
            change = math("# = #", old[axis], teller.show(value))
            if axis in axes(value):
                new = ranges_wording([teller.symbols[axis]], [region.box[axis]])
                blocks.append(text("As $#$, write $#$ with #.", assumed, change, new))
            else:
                blocks.append(text("Substitute $#$.", change))
            f = replaced(goal.sign.polynomial, axis, value)
            goal, proof = Goal(Sign(f, goal.sign.relation), region), proof["proof"]
        return blocks + teller.explain(subject, goal, proof)

    def sweep(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        raise TooLong

    def assumption(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        assumed = inequality(goal.region.assumptions[proof["assumption"]], self.symbols)
        return [text(f"$# {goal.sign.relation} 0$, because $#$.", subject, assumed)]

    def empty(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        assumption = goal.region.assumptions[proof["assumption"]]
        lead = text(
            "This case does not arise, as $#$ fails in it.", inequality(assumption, self.symbols)
        )
        return [lead, *self.tell(None, goal._replace(sign=assumption.denial()), proof["proof"])]
