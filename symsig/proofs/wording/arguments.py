"""Arguments by symmetry, by cases and by combining assumptions, in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig.notation import algebra
from symsig.notation.algebra import inequality
from symsig.notation.blocks import Block, Display, Items, Math, joined, math, series_of, text
from symsig.proofs.wording.steps import STEPS, Teller, TooLong, is_obvious, rules_in, word
from symsig.signs.polynomials import constant_value, read
from symsig.signs.regions import Goal, Sign, above, at_end
from symsig.signs.roots import Range
from symsig.signs.rules import Proof, ProvedTerm
from symsig.signs.symmetry import in_order

Powers = list[tuple[Math | sp.Symbol, int]]

_LISTED = 8
"""The most terms or corners that are set out one by one."""


def _chain(separator: str, items: Sequence[Math | sp.Symbol | fmpq]) -> Math:
    """With dots for the middle of a long list."""
    long = len(items) > _LISTED
    return joined(separator, [*items[:2], math("..."), items[-1]] if long else items)


def _cases(
    goal: Goal, proof: Proof, supposed: tuple[Sign, ...] = ()
) -> Iterator[tuple[tuple[Sign, ...], Goal, Proof]]:
    """Cases within cases as one list: what each supposes, its goal and its proof."""
    if proof["rule"] != "cases":
        yield supposed, goal, proof
        return
    g = read(proof["polynomial"], goal.sign.polynomial.context())
    for case, inner in zip((Sign(g, ">="), Sign(-g, ">")), proof["proofs"], strict=True):
        yield from _cases(Goal(goal.sign, goal.region.assuming(case)), inner, (*supposed, case))


class Arguer(Teller):
    def symmetry(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        tuples = [[self.symbols[axis] for axis in members] for members in proof["tuples"]]
        order = _chain(" <= ", [members[0] for members in tuples])
        if len(tuples[0]) == 1:
            opening = text("By symmetry we may assume $#$.", order)
        else:
            groups = _chain(", ", [algebra.vector(members) for members in tuples])
            opening = text("By symmetry in $#$ we may assume $#$.", groups, order)
        firsts = [members[0] for members in proof["tuples"]]
        ordered = Goal(goal.sign, in_order(goal.region, firsts, goal.sign.polynomial))
        return [opening, *self.explain(subject, ordered, proof["proof"])]

    def curve(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        x, y = (self.symbols[axis] for axis in proof["variables"])
        points = [fmpq(point) for point in proof["breakpoints"]]
        lead = (
            "The equation makes $#$ a continuous function of $#$. Along that curve, $#$ can be 0 "
            "only at a root of the resultant, a polynomial in $#$. It is positive at $# = #$, and "
            "the resultant has {}. So it is never negative."
        )
        roots = (
            "no root in the range"
            if len(points) == 1
            else "at most one root between two such points, and none outside"
        )
        return [text(lead.format(roots), y, x, subject, x, x, joined(", ", points))]

    def cases(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        cases = list(_cases(goal, proof))
        shown = cases if len(cases) <= 3 else cases[:1]
        told = [
            [
                text("Suppose #.", series_of(inequality(x, self.symbols) for x in supposed)),
                *self.explain(subject, own, inner),
            ]
            for supposed, own, inner in shown
        ]
        blocks: list[Block] = [text("We distinguish # cases.", len(cases)), Items(told)]
        if len(shown) < len(cases):
            blocks.append(text("The certificate gives the other # cases.", len(cases) - 1))
        return blocks

    def corners(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        block, side = proof["variables"], goal.region.box[proof["variables"][0]]
        values = []
        for high in range(len(block) + 1):
            f = goal.sign.polynomial
            for i, axis in enumerate(block):
                f = at_end(f, axis, side, int(i < high))
            values.append(f)
        k = next(name for name in ("k", "j", "k'") if name not in map(str, self.symbols))
        opening = text(
            "As $#$ is linear in each of $#$, the corners of the box settle its sign"
            + (", with the slope for the value at an infinite end" if None in side[:2] else "")
            + f". By symmetry, only the number ${k}$ of these variables at the upper end matters.",
            subject,
            _chain(", ", [self.symbols[axis] for axis in block]),
        )
        ending = "None of these is negative"
        if goal.sign.strict and side.has_low and side.has_high:
            ending = "All of these are positive"
        elif goal.sign.strict:
            ending += f", and that for ${k} = {proof['strict'].index(True)}$ is positive"
        if all(f.is_constant() and algebra.is_short(f) for f in values):
            numbers = series_of(constant_value(f) for f in values)
            listed = text(f"For ${k} = 0, ..., #$ we get #. {ending}.", len(block), numbers)
            return [opening, listed]
        if len(values) <= _LISTED and len(list(rules_in(proof))) <= STEPS:
            with suppress(TooLong):
                items: list[list[Block]] = []
                for i, (f, inner) in enumerate(zip(values, proof["proofs"], strict=True)):
                    own = Goal(above(f, proof["strict"][i]), goal.region.forgetting(block))
                    reason = [] if f.is_constant() else self.tell(None, own, inner)
                    items.append([text(f"For ${k} = #$ we get $#$.", i, self.show(f)), *reason])
                return [opening, Items(items), text(ending + ".")]
        return [
            opening,
            text("The certificate gives a proof for each of the # cases.", len(values)),
        ]

    def combination(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        assumptions, context = goal.region.assumptions, goal.sign.polynomial.context()
        terms = [term for term in proof["terms"] if term["proof"] is not None]
        used = sorted({i for term in proof["terms"] for i in term["assumptions"]})
        equations = [assumptions[i] for i in used if assumptions[i].relation == "="]
        blocks: list[Block] = []
        if equations:
            said = series_of(inequality(sign, self.symbols) for sign in equations)
            zero = series_of(algebra.polynomial(g, self.symbols) for g, _ in equations)
            blocks.append(text("As #, we may add multiples of # to $#$.", said, zero, subject))
        if not terms:
            return [*blocks, text("That leaves $# = 0$.", subject)]
        if len(terms) == 1 and not terms[0]["assumptions"] and terms[0]["proof"] is not None:
            rest = Sign(read(terms[0]["multiplier"], context), goal.sign.relation)
            if algebra.is_short(rest.polynomial):
                shown = math("# = #.", subject, self.show(rest.polynomial))
                blocks += [text("That gives"), Display(shown)]
            return blocks + self.explain(subject, Goal(rest, goal.region), terms[0]["proof"])
        if len(terms) <= _LISTED:
            with suppress(TooLong):
                return blocks + self._sum(subject, goal, terms)
        most = max(len(term["assumptions"]) for term in terms)
        shape = (
            "each of which is non-negative",
            "each a non-negative multiplier times at most one of the assumed quantities",
            "each a non-negative multiplier times a product of assumed quantities",
        )[min(most, 2)]
        return [
            *blocks,
            text(
                f"We can write $#$ as a sum of # terms, {shape}. "
                + ("One of them is positive. " if goal.sign.strict else "")
                + "They are too long to print; the certificate gives each with its proof.",
                subject,
                len(terms),
            ),
        ]

    def _sum(self, subject: Math, goal: Goal, terms: Sequence[ProvedTerm]) -> list[Block]:
        """The terms written out, and why none is negative."""
        assumptions, context = goal.region.assumptions, goal.sign.polynomial.context()
        summands, reasons = [], []
        for term in terms:
            multiplier, inner = read(term["multiplier"], context), term["proof"]
            assert inner is not None
            constant, powers, doubtful = self._factored(multiplier, inner, goal.region.box)
            for g, own in doubtful:
                if len(g) > 5 or len(list(rules_in(own))) > 3:
                    raise TooLong
                reasons.append(self.tell(None, Goal(above(g, term["strict"]), goal.region), own))
            for i, power in Counter(term["assumptions"]).items():
                powers.append((self._bracketed(assumptions[i].polynomial), power))
            summands.append((constant, powers))
        used = sorted({i for term in terms for i in term["assumptions"]})
        why = text("By the assumptions," if used else "So")
        if 0 < len(used) <= 3:
            why = text("As #,", series_of(inequality(assumptions[i], self.symbols) for i in used))
        if len(terms) == 1:
            ending = text("this is #", word(goal.sign))
        elif goal.sign.strict:
            place = next(i for i, term in enumerate(terms, 1) if term["strict"])
            ending = text("no term is negative, and term # is positive", place)
        else:
            ending = text("no term is negative")
        return [
            text("We have"),
            Display(math("# = #.", subject, algebra.signed_sum(summands))),
            *([Items(reasons)] if reasons else []),
            text("# #.", why, ending),
        ]

    def _bracketed(self, f: fmpq_mpoly) -> Math | sp.Symbol:
        if not algebra.is_short(f):
            raise TooLong
        return algebra.factor(f, self.symbols)

    def _factored(
        self, f: fmpq_mpoly, proof: Proof, box: Sequence[Range]
    ) -> tuple[fmpq, Powers, list[tuple[fmpq_mpoly, Proof]]]:
        """A multiplier as a constant and powers, and the factors whose sign needs a reason."""
        if len(f) == 1 and f.coeffs()[0] > 0 and proof["rule"] == "coefficients":
            exponents = zip(self.symbols, f.monoms()[0], strict=True)
            return f.coeffs()[0], [(x, int(e)) for x, e in exponents], []
        constant = fmpq(1)
        rows: list[tuple[fmpq_mpoly, int, Proof | None]] = [(f, 1, proof)]
        if proof["rule"] == "factors":
            constant = fmpq(proof["constant"])
            rows = [
                (read(x["polynomial"], f.context()), x["power"], x["proof"])
                for x in proof["factors"]
            ]
        doubtful = [(g, own) for g, _, own in rows if own and not is_obvious(g, own, box)]
        return constant, [(self._bracketed(g), power) for g, power, _ in rows], doubtful
