"""A certificate's proof of the sign of an elementary function, and a witness, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import TypeVar

import sympy as sp
from flint import fmpq
from sympy.core.function import UndefinedFunction

from symsig.errors import SymsigError, shown
from symsig.notation.algebra import inequality, polynomial, ranges_wording
from symsig.notation.blocks import Block, Display, Math, Text, approximately, math, series_of, text
from symsig.proofs.reductions.claim import Evidence
from symsig.proofs.reductions.functions import ElementaryClaim, FunctionClaim
from symsig.proofs.reductions.special import SpecialClaim
from symsig.proofs.translation import to_sympy
from symsig.proofs.wording import calculus, signs
from symsig.proofs.wording.base import Wording, for_all
from symsig.signs.elementary.enclosures import nearly
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import UNITY, Function, Unknown
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof, Slack
from symsig.signs.elementary.substitution import polynomial_goal
from symsig.signs.roots import UNIT, Range

E = TypeVar("E", bound=ElementaryClaim)
_TERMS = 10
"""A function with more terms than this is not written out."""
_LENGTH = 160
"""Nor is a side of a relation that takes this many characters."""


class Teller:
    def __init__(self, symbols: Sequence[sp.Symbol], laws: Sequence[UndefinedFunction]) -> None:
        self.symbols, self.laws = tuple(symbols), tuple(laws)
        self.numbers = count(1)
        self.reserved: tuple[sp.Symbol, ...] = ()
        """Letters to which the proof has given another meaning."""

    def function_name(self) -> Math:
        """One that this proof has not used."""
        return math("g_{#}", next(self.numbers))

    def renamed(self, axis: int) -> Teller:
        """With a new name for one variable."""
        new = next(self.fresh(chain("uvw", (f"u{i}" for i in count(1)))))
        teller = Teller((*self.symbols[:axis], new, *self.symbols[axis + 1 :]), self.laws)
        teller.numbers, teller.reserved = self.numbers, self.reserved
        return teller

    def written(self, f: Function) -> sp.Expr:
        return to_sympy(f, self.symbols, self.laws)

    def short(self, f: Function) -> sp.Expr | None:
        """The function written out, unless that is too long to read."""
        size = sum(
            len(atom.inner().terms) > 1 and len(atom.inner().terms) for atom in f.all_atoms()
        )
        if len(f.terms) + size > _TERMS:
            return None
        expanded = self.written(f)
        factored = sp.factor_terms(expanded)
        return factored if len(str(factored)) < 0.8 * len(str(expanded)) else expanded

    def fresh(self, names: Iterator[str]) -> Iterator[sp.Symbol]:
        taken = {x.name for x in (*self.symbols, *self.laws, *self.reserved)}
        return (sp.Symbol(name) for name in names if name not in taken)

    def tell(self, subject: Math, goal: FunctionGoal, proof: FunctionProof) -> list[Block]:
        """Why the goal's function, called ``subject``, has its sign."""
        if proof["rule"] == "slack":
            return self._slack(subject, goal, proof)
        if proof["rule"] == "substitute":
            return self._substitution(subject, goal, proof)
        if proof["rule"] in calculus.STEPS:
            return calculus.STEPS[proof["rule"]](self, subject, goal, proof)
        if goal.f.is_zero():
            return [text("Multiplied out, $#$ is 0.", subject)]
        if proof["rule"] == "enclosure":
            value = approximately(nearly(goal.f, []))
            return [text("By interval arithmetic, $#$ is about $#$, so positive.", subject, value)]
        if (formula := self.short(goal.f)) is None:
            return [text("Multiplied out, every term of $#$ is positive.", subject)]
        shown = Display(math("# = #,", subject, formula))
        return [text("We have"), shown, text("which is positive."), *self._rates([goal.f])]

    def _slack(self, subject: Math, goal: FunctionGoal, proof: FunctionProof) -> list[Block]:
        index, axis = proof["assumption"], proof["variable"]
        options = goal.region.substitutions(index)
        change = next(Slack(index, *option) for option in options if option[0] == axis)
        teller = self.renamed(axis)
        new = teller.symbols[axis]
        value = math("# = #", self.symbols[axis], polynomial(change.value, teller.symbols))
        if goal.region.assumptions[index].relation == "=":
            step = text("Substitute $#$.", value)
        else:
            assumed = inequality(goal.region.assumptions[index], self.symbols)
            where = ranges_wording([new], [change.region.box[axis]])
            step = text("As $#$, write $#$ with #.", assumed, value, where)
        return [step, *teller.tell(subject, goal.changed(change), proof["proof"])]

    def _substitution(self, subject: Math, goal: FunctionGoal, step: FunctionProof) -> list[Block]:
        read, inner = Reader(goal.variables), polynomial_goal(goal, step)
        values = [read(new["value"]) for new in step["values"]]
        sides = inner.region.box[len(self.symbols) :]
        letters = list(map(_letter, values, sides))
        pools = {x: self.fresh(chain([x] * (letters.count(x) == 1), _numbered(x))) for x in letters}
        new = [next(pools[letter]) for letter in letters]
        symbols, blocks = (*self.symbols, *new), list[Block]()
        if new:
            pairs = [math("# = #", x, self.written(f)) for x, f in zip(new, values, strict=True)]
            facts = inner.region.assumptions[len(goal.region.assumptions) :]
            known = [
                ranges_wording(new, sides),
                *(text("$#$", inequality(x, symbols)) for x in facts),
            ]
            blocks.append(text("Put #, so that #.", series_of(pairs), series_of(known)))
        if (factor := read(step["factor"])) != UNITY:
            name, formula = math("Q"), self.short(factor)
            multiple = (
                text("a positive function")
                if formula is None
                else text("$#$, which is positive,", formula)
            )
            blocks.append(text("Now $#$ is # times a polynomial $Q$.", subject, multiple))
            subject = name
        blocks += self._rates([factor, *values])
        return blocks + signs.explain(subject, inner, step["sign"], symbols)

    def _rates(self, functions: Sequence[Function]) -> list[Block]:
        """What the hazard rates that occur are called."""
        atoms = set().union(*(f.all_atoms() for f in functions))
        indices = sorted({x.index for x in atoms if isinstance(x, Unknown) and x.order})
        if not indices:
            return []
        names = series_of(sp.Symbol(f"r_{self.laws[i].name}") for i in indices)
        verb = "is the hazard rate" if len(indices) == 1 else "are the hazard rates"
        return [text(f"Here # {verb} of #.", names, law_names([self.laws[i] for i in indices]))]


def _letter(value: Function, side: Range) -> str:
    """p for a chance, r for a hazard rate, and z for anything else."""
    if side[:2] == UNIT[:2]:
        return "p"
    return "r" if all(isinstance(x, Unknown) and x.order == 1 for x in value.atoms()) else "z"


def _numbered(letter: str) -> Iterator[str]:
    return (f"{letter}{i}" for i in count(1))


def law_names(laws: Sequence[UndefinedFunction]) -> Text:
    return series_of(sp.Symbol(law.name) for law in laws)


def for_every_law(laws: Sequence[UndefinedFunction], smooth: bool) -> Text:
    if not laws:
        return text("")
    many = len(laws) > 1
    every = "all" if many else "every"
    if smooth:
        kind = "smooth, positive densities" if many else "a smooth, positive density"
        return text(f"for {every} survival function{'s' * many} # with {kind}", law_names(laws))
    return text(f"for {every} continuous survival function{'s' * many} #", law_names(laws))


def all_of(phrases: Sequence[Text]) -> Text:
    """The phrases that are not empty, joined by "and"."""
    given = [phrase for phrase in phrases if phrase.parts]
    return text(" and ".join("#" * len(given)), *given)


class ElementaryWording(Wording[E]):
    @property
    def teller(self) -> Teller:
        return Teller(self.claim.scope.symbols, self.claim.laws)

    def place(self, evidence: Evidence) -> Text:
        """ "Take ... ." with the witness's laws and values."""
        t, phrases = self.claim.scope.unused("x"), []
        for key, value in self.claim.witness(evidence).items():
            is_law = isinstance(value, sp.Lambda)
            phrases.append(math("# = #", *((key(t), value(t)) if is_law else (key, value))))
        return text("Take #.", series_of(phrases)) if phrases else text("")

    def contrasted(
        self, names: Sequence[Math | Text], pair: Sequence[Function], point: Sequence[fmpq]
    ) -> Text:
        """Two values, with enough digits to tell them apart."""
        values = [nearly(f, point) for f in pair]
        enough = (n for n in (6, 10, 16, 30) if len({approximately(x, n) for x in values}) > 1)
        digits = next(enough, 6)
        rounded = (approximately(value, digits) for value in values)
        return series_of(text("# is about $#$", *x) for x in zip(names, rounded, strict=True))

    def summed(self, evidence: Evidence) -> list[Block]:
        """The sign of Delta, which needs integrals with no closed form."""
        point = [fmpq(x) for x in evidence.get("witness", ["1"])]
        found, sums = self.claim.enclosed_at(point), evidence["sums"]
        value = (
            text("") if found is None else text(" is about $#$, and", approximately(found.value, 3))
        )
        sign = "negative" if "witness" in evidence else "positive"
        said = text(
            "With no closed form for an integral, enclose it by Taylor's theorem on # pieces, and "
            f"bound the rest. This shows that $Delta$# is {sign}.",
            len(sums["points"]) - 1,
            value,
        )
        place = self.place(evidence) if "witness" in evidence else text("")
        return [place, said] if place.parts else [said]

    def premises(self, evidence: Evidence) -> list[Block]:
        if not evidence["defined"]:
            return []
        read = self.claim.reader()
        shown = [self.teller.short(read(x["function"])) for x in evidence["defined"]]
        bases = text("every base") if None in shown else series_of(shown)
        verb = "are" if shown[1:] and None not in shown else "is"
        return [text(f"All is defined, as the certificate shows that # {verb} positive.", bases)]


class FunctionWording(ElementaryWording[FunctionClaim]):
    def shown_sides(self) -> tuple[sp.Expr, sp.Expr]:
        return self.claim.left, self.claim.right

    def headline(self) -> Math:
        claim = self.claim
        left, right = (
            math("#", side) if len(str(side)) < _LENGTH else math(letter)
            for side, letter in zip(self.shown_sides(), "LR", strict=True)
        )
        return math(f"# {claim.relation} #", left, right)

    def hypotheses(self) -> list[Text]:
        return [for_all(self.claim.domain), for_every_law(self.claim.laws, smooth=True)]

    def scope(self) -> Text:
        return all_of(self.hypotheses())

    def statement(self) -> Text:
        scope = self.scope()
        long = any(len(str(side)) >= _LENGTH for side in self.shown_sides())
        note = text(", with the two sides as the certificate gives them" if long else "")
        return text(
            "#, " * bool(scope.parts) + "we have $#$#",
            *[scope] * bool(scope.parts),
            self.headline(),
            note,
        )

    def proof(self, evidence: Evidence) -> list[Block]:
        blocks, (argument,) = self.premises(evidence), self.claim.arguments()
        if argument.goals[0].f.is_zero():
            return [*blocks, text("The two sides are identical once they are multiplied out.")]
        for index, (goal, proof) in enumerate(zip(argument.goals, evidence["steps"], strict=True)):
            flipped = index or "<" in self.claim.relation
            larger, smaller = ("right", "left") if flipped else ("left", "right")
            blocks.append(text(f"Let $Delta$ be the {larger} side minus the {smaller}."))
            blocks += self.teller.tell(math("Delta"), goal, proof)
        return blocks

    def refutation(self, evidence: Evidence) -> list[Block]:
        read, point = self.claim.at_witness(evidence)
        left, right = map(read, self.claim.sides)
        if not (gap := nearly(left - right, point)):
            return [self.place(evidence), text("Then the two sides are equal.")]
        values = self.contrasted([text("the left side"), text("the right")], [left, right], point)
        certain = "Interval arithmetic shows that their difference, about $#$, has that sign."
        return [self.place(evidence), text("Then #.", values), text(certain, approximately(gap))]


class SpecialWording(FunctionWording):
    claim: SpecialClaim

    def shown_sides(self) -> tuple[sp.Expr, sp.Expr]:
        meanings = dict(self.claim.meanings)
        return self.claim.left.xreplace(meanings), self.claim.right.xreplace(meanings)

    def hypotheses(self) -> list[Text]:
        return [for_all(self.claim.stated), for_every_law(self.claim.laws, smooth=True)]

    def _names(self) -> Text:
        return series_of(math("# = #", *pair) for pair in self.claim.meanings)

    def proof(self, evidence: Evidence) -> list[Block]:
        own, domain = len(self.claim.stated.symbols), self.claim.domain
        ranges = ranges_wording(domain.symbols[own:], domain.box[own:])
        lead = text("Write #. Then #, and nothing more is used of that.", self._names(), ranges)
        return [lead, *super().proof(evidence)]

    def refutation(self, evidence: Evidence) -> list[Block]:
        note = "The certificate has a variable for #, and a rational close to its value here."
        return [*super().refutation(evidence), text(note, self._names())]


def undefined(base: Function, point: Sequence[fmpq], claim: FunctionClaim) -> SymsigError:
    """The error for a denominator, or what is under a root or a logarithm, that is not positive."""
    formula = to_sympy(base, claim.scope.symbols, claim.laws)
    place = ", ".join(f"{claim.scope.symbols[axis]} = {point[axis]}" for axis in base.axes())
    return SymsigError(
        f"The claim has a pole, or a root or a logarithm that needs {shown(formula)} to be "
        f"positive, and it is not{' at ' * bool(place)}{place}. Narrow the range with where=."
    )
