"""The rules of a proof about families, in words. What is printed is read from what is checked."""

from __future__ import annotations

from collections.abc import Callable

from symsig.notation.blocks import Block, Display, Items, Math, Text, math, series_of, text
from symsig.notation.brevity import said_once
from symsig.notation.labels import heading
from symsig.proofs.properties import KEPT_CLASSES, PRESERVED
from symsig.proofs.reductions.family_rules import FamilyGoal, cut
from symsig.proofs.reductions.family_shapes import Shape, read_run
from symsig.proofs.wording.sums import SumTeller
from symsig.signs.integers.products import Product, Sum, TooLarge, at_index, similar, times
from symsig.signs.integers.steps import Step, pieces

_MEMBERS = 6
"""More members than this are counted, and not listed."""


class FamilyTeller:
    def __init__(self, sums: SumTeller, labels: tuple[str, ...]) -> None:
        self.sums, self.labels, self.i = sums, labels, sums.position

    def tell(self, goal: FamilyGoal, proof: Step) -> list[Block]:
        cases = list(pieces(goal.region, proof))
        if len(cases) == 1:
            return self._step(goal._replace(region=cases[0][0]), cases[0][1])
        members = [part for part, step in cases if step["rule"] == "member"]
        items = [
            [
                text("Suppose that #.", self.sums.beyond(part, goal.region)),
                *self._step(goal._replace(region=part), step),
            ]
            for part, step in cases
            if step["rule"] != "member"
        ]
        if members:
            places = [text("for #", self.sums.beyond(part, goal.region)) for part in members[::-1]]
            which = (
                series_of(places) if len(places) <= _MEMBERS else text("for # values", len(places))
            )
            said = "The members # are taken one by one. For each, the certificate has a proof."
            items.append([text(said, which)])
        return [text("There are these cases."), Items(items)]

    def _step(self, goal: FamilyGoal, step: Step) -> list[Block]:
        rules: dict[str, Callable[[FamilyGoal, Step], list[Block]]] = {
            "apart": self._apart,
            "ratio": self._ratio,
            "gap": self._gap,
            "tails": self._tails,
            "hazards": self._hazards,
            "runs": self._runs,
            "induction": self._induction,
            "through": self._through,
            "dual": self._dual,
        }
        sentences = {
            "same": "The two are the same family.",
            "member": "There is only one member, and the certificate has a proof for it.",
            "coherent": f"Every coherent system preserves {goal.name} (Barlow and Proschan, "
            "Statistical Theory of Reliability and Life Testing, 1981).",
        }
        rule = step["rule"]
        return [text(sentences[rule])] if rule in sentences else rules[rule](goal, step)

    def _heading(self, goal: FamilyGoal, order: str | None = None) -> Math:
        return heading("s" if goal.of == "signature" else "T", order or goal.name, self.labels)

    def _dual(self, goal: FamilyGoal, step: Step) -> list[Block]:
        dual = goal.dual()
        inner = FamilyTeller(self.sums, tuple(f"{label}D" for label in self.labels[::-1]))
        if goal.of == "preserves":
            said = text(
                "A system preserves rh exactly when its dual, whose signature is the reverse, "
                "preserves hr. So consider the dual."
            )
        else:
            exchange = ", and exchanges hr and rh" if dual.name != goal.name else ""
            said = text(
                "Let systems # and # be the duals, whose signatures are the reverses. Duality "
                f"reverses each order{exchange}, so it is enough that $#$.",
                *inner.labels[::-1],
                heading("s" if goal.of == "signature" else "T", dual.name, inner.labels),
            )
        return [said, *inner.tell(dual, step["proof"])]

    def _implied(self, goal: FamilyGoal) -> Text:
        return text("" if goal.name == "lr" else f", which implies the {goal.name} order")

    def _apart(self, goal: FamilyGoal, step: Step) -> list[Block]:
        (a, b), form, expression = goal.shapes, self.sums.form, self.sums.expression
        later, fewer = goal.apart()
        if goal.of == "lifetime" and a.first == a.last and b.first == b.last:
            p = self.sums.unused("p")
            ratio = (1 - p) ** expression(later) / p ** expression(fewer)
            return [
                text(
                    "System # ends with failure number $#$ of $#$, and system # with number $#$ of "
                    "$#$. So, with $# = Fbar(t)$, the second density over the first is a constant "
                    "times",
                    *(self.labels[0], form(a.last), form(a.size)),
                    *(self.labels[1], form(b.first), form(b.size)),
                    p,
                ),
                Display(math("#.", ratio)),
                text(
                    "By the constraints this does not fall as $#$ does. So $#$#.",
                    p,
                    self._heading(goal, "lr"),
                    self._implied(goal),
                ),
            ]
        return [
            text(
                "System # ends no later than failure number $#$ of $#$, and system # no earlier "
                "than number $#$ of $#$. By the constraints, the first thus ends after no more "
                "failures than the second, and with no fewer components left. Two such order "
                "statistics are in the lr order, and so are their mixtures. So $#$#.",
                *(self.labels[0], form(a.last), form(a.size)),
                *(self.labels[1], form(b.first), form(b.size)),
                self._heading(goal, "lr"),
                self._implied(goal),
            )
        ]

    def _at_one_order(self, goal: FamilyGoal, step: Step) -> tuple[Shape, Shape, list[Block]]:
        a, b = goal.at_one_order(step["width"])
        blocks: list[Block] = []
        for own, label in zip(goal.shapes, self.labels, strict=True):
            blocks += self._derived(goal, own, label)
            if not goal.region.implies(own.size - a.size):
                said = "Extend $s_{#}$ to order $#$ by irrelevant components, keeping its lifetime."
                blocks.append(text(said, label, self.sums.form(a.size)))
        return a, b, blocks

    def _derived(self, goal: FamilyGoal, shape: Shape, label: str) -> list[Block]:
        """The signature of a vote with spares."""
        data = shape.data
        while isinstance(inner := data.get("of"), dict):
            data = inner
        if data["kind"] != "doubled":
            return []
        method = (
            "Differentiate the reliability of system # by the chain rule, expand it by the "
            "binomial theorem, and compare with the densities of order statistics."
        )
        said = text(
            "# For $# <= # <= #$ its signature has",
            said_once(text(method, label), text("Treat system # in the same way.", label), method),
            self.sums.form(shape.first),
            self.i,
            self.sums.form(shape.last),
        )
        (term,) = shape.entries or []
        return [said, Display(math("s_{#}(#) = #.", label, self.i, self.sums.product(term)))]

    def _concluded(self, goal: FamilyGoal, order: str) -> Text:
        implied = self._implied(goal) if order == "lr" else text("")
        said = text("So $#$#.", heading("s", order, self.labels), implied)
        if goal.of == "signature":
            return said
        return text(
            "# By the preservation theorems of Kochar, Mukerjee and Samaniego, $#$.",
            said,
            self._heading(goal),
        )

    def _ratio(self, goal: FamilyGoal, step: Step) -> list[Block]:
        a, b, blocks = self._at_one_order(goal, step)
        i, form = self.i, self.sums.form
        blocks.append(
            text(
                "Entry $#$ of $s_{#}$ is positive just for $#$, and that of $s_{#}$ just for $#$. "
                "The second range neither begins nor ends before the first.",
                i,
                *(self.labels[0], math("# <= # <= #", form(a.first), i, form(a.last))),
                *(self.labels[1], math("# <= # <= #", form(b.first), i, form(b.last))),
            )
        )
        common = goal.region.between(b.first, a.last - 1)
        if common.is_empty():
            blocks.append(text("They share at most one point, so there is no ratio to compare."))
            return [*blocks, self._concluded(goal, "lr")]
        lead = "Where both are positive, let $q(#)$ be the second entry over the first."
        if (growth := self._growth(goal, a.entries or [], b.entries or [])) is not None:
            blocks += [text(lead + " Then", i), Display(math("q(# + 1) / q(#) = #.", i, i, growth))]
            if growth.parts == (1,):
                return [*blocks, self._concluded(goal, "lr")]
            blocks.append(
                text("This is at least 1 if the difference, cross-multiplied, is not negative.")
            )
        else:
            said = " It remains to show that $q(# + 1) - q(#)$, cross-multiplied, is not negative."
            blocks.append(text(lead + said, i, i, i))
        rising = goal.deciding([a.entries or [], b.entries or []], a.size)
        blocks += self.sums.sign(rising, common, step["proofs"][2])
        return [*blocks, self._concluded(goal, "lr")]

    def _growth(self, goal: FamilyGoal, u: Sum, v: Sum) -> Math | None:
        """q(i + 1) / q(i), if each entry is one term."""
        if len(u) > 1 or len(v) > 1:
            return None
        following = goal.region.index + 1
        pair = [*times(u, *at_index(v, following)), *times(at_index(u, following), *v)]
        try:
            (found,) = similar([x.changed(goal.region.reduced) for x in pair], goal.region.context)
        except (TooLarge, ZeroDivisionError):
            return None
        top, bottom = found.multiples.values()
        common = top.gcd(bottom)
        quotient = Product(factors=((top / common, 1), (bottom / common, -1)))
        return math("#", self.sums.product(quotient))

    def _closed(self, goal: FamilyGoal, name: Math, stated: Sum, shape: Shape) -> list[Block]:
        """A tail's formula, where one formula holds throughout the support."""
        inside = goal.region.between(shape.first + 1, shape.last)
        if (formula := self.sums.formula(stated, inside)) is None:
            return []
        ends = self.sums.form(shape.first), self.i, self.sums.form(shape.last)
        return [text("For $# < # <= #$,", *ends), Display(math("# = #.", name, formula))]

    def _stated(self, goal: FamilyGoal, step: Step) -> list[Sum]:
        size = goal.at_one_order(step["width"])[0].size if "width" in step else goal.shapes[0].size
        tails = ([Product.read(x, goal.region.context) for x in own] for own in step["tails"])
        return [cut(tail, size) for tail in tails]

    def _gap(self, goal: FamilyGoal, step: Step) -> list[Block]:
        a, b, blocks = self._at_one_order(goal, step)
        said = (
            "Let $D(#)$ be the sum of $s_{#} - s_{#}$ from position $#$ on. Gosper's method gives "
            "it in closed form, and it remains to show that it is never negative."
        )
        blocks.append(text(said, self.i, *self.labels[::-1], self.i))
        (gap,), name = self._stated(goal, step), math("D(#)", self.i)
        blocks += self._closed(goal, name, gap, a) or self._closed(goal, name, gap, b)
        blocks += self.sums.sign(gap, goal.region.between(1, a.size), step["proofs"][1])
        return [*blocks, self._concluded(goal, "st")]

    def _tails(self, goal: FamilyGoal, step: Step) -> list[Block]:
        (a, b, blocks), i = self._at_one_order(goal, step), self.i
        said = (
            "Let $U(#)$ and $V(#)$ be the sums of $s_{#}$ and of $s_{#}$ from position $#$ on. "
            "Gosper's method gives them in closed form."
        )
        blocks.append(text(said, i, i, *self.labels, i))
        for letter, stated, shape in zip("UV", self._stated(goal, step), (a, b), strict=True):
            blocks += self._closed(goal, math(letter + "(#)", i), stated, shape)
        said = "It remains to show that $U(#) V(# + 1) - U(# + 1) V(#)$ is never negative."
        blocks.append(text(said, i, i, i, i))
        rising = goal.deciding(self._stated(goal, step), a.size)
        blocks += self.sums.sign(rising, goal.region.between(1, a.size - 1), step["proofs"][2])
        return [*blocks, self._concluded(goal, "hr")]

    def _hazards(self, goal: FamilyGoal, step: Step) -> list[Block]:
        (shape,), i, p = goal.shapes, self.i, self.sums.unused("p")
        kept = PRESERVED["IFR" if goal.name in KEPT_CLASSES else goal.name]
        way = "rise" if goal.name == "DFR" else "fall"
        left = self.sums.form(shape.size - goal.region.index + 1)
        blocks: list[Block] = [
            text(f"{kept.factor} It is enough that this factor {kept.moves} in $#$.", *[p] * 5),
            text(
                "Let $V(#)$ be the sum of the signature $s$ from position $#$ on. The factor is a "
                "ratio of two polynomials in $(1 - #)/#$, whose coefficients have the ratios "
                f"$(#) s(#) / V(#)$. So it is enough that these do not {way} with $#$.",
                *(i, i, p, p, left, i, i, i),
            ),
        ]
        if shape.first == shape.last:
            said = "They are 0 before $# = #$, which is the last position where $V(#) > 0$."
            blocks.append(text(said, i, self.sums.form(shape.last), i))
        else:
            (tail,) = self._stated(goal, step)
            blocks += self._closed(goal, math("V(#)", i), tail, shape)
            blocks.append(text("Cross-multiply two neighbours, and subtract."))
            rising = goal.deciding([tail, shape.entries or []], shape.size)
            blocks += self.sums.sign(
                rising, goal.region.between(1, shape.size - 1), step["proofs"][1]
            )
        if goal.name in KEPT_CLASSES:
            said = f"So it is IFR, and hence {goal.name}, with exponential components, as it needs."
            blocks.append(text(said))
        return blocks

    def _runs(self, goal: FamilyGoal, step: Step) -> list[Block]:
        runs = goal.as_runs()
        assert runs is not None
        return [
            text(
                "Let the two systems share their first components. System # fails with a run of "
                "$#$ failed neighbours. By the constraints, any such run begins with $#$ that are "
                "neighbours in system # too, which has then failed. So $#$.",
                *(self.labels[1], self.sums.form(runs[1].k), self.sums.form(runs[0].k)),
                self.labels[0],
                self._heading(goal),
            )
        ]

    def _induction(self, goal: FamilyGoal, step: Step) -> list[Block]:
        k, start, shift = step["k"], step["start"], step["shift"]
        p, m = self.sums.unused("p"), self.sums.unused("m")
        terms = [math("# h_{#}", p * (1 - p) ** j, m - j - 1) for j in range(k)]
        terms = terms if k <= 4 else [*terms[:2], math("..."), terms[-1]]
        a, b = (shape.neighbours for shape in goal.shapes)
        falls = shift == 1 and a and b and a.circular == b.circular
        return [
            text(
                "Write $h_{#}$ for the reliability of a line or a circle of $#$ components that "
                "fails with # neighbours. For $# > #$, taking out one working component and the "
                "failed ones before it gives",
                *(m, m, k, m, k),
            ),
            Display(math("h_{#} = " + " + ".join("#" * len(terms)) + ".", m, *terms)),
            text(
                "Let $D_{#}$ be the reliability of system # with $#$ components, less that of "
                "system # with $#$. It obeys the same recurrence, whose coefficients are positive. "
                "The certificate proves that the polynomial $D_{#}$ is non-negative on $(0, 1)$ "
                "for $# <= # <= #$. By induction it is so for every larger $#$"
                + (": the reliability falls as the system grows" if falls else "")
                + ". So $#$.",
                *(m, self.labels[1], m, self.labels[0], m + shift, m, start, m, start + k - 1, m),
                self._heading(goal),
            ),
        ]

    def _through(self, goal: FamilyGoal, step: Step) -> list[Block]:
        (a, b), middle = goal.shapes, read_run(step["middle"], goal.region.context)
        assert middle.neighbours is not None
        k, circular, failing = middle.neighbours
        label = next(x for x in ("M", "M1", "M2") if x not in self.labels)
        rule = "fails with $#$ failed neighbours" if failing else "works when $#$ neighbours do"
        said = (
            f"Let system # be the {'circle' if circular else 'line'} of $#$ components that {rule}."
        )
        items = []
        halves = ((a, middle), (self.labels[0], label)), ((middle, b), (label, self.labels[1]))
        for (shapes, labels), proof in zip(halves, step["proofs"], strict=True):
            told = FamilyTeller(self.sums, labels).tell(goal._replace(shapes=shapes), proof)
            items.append([text("We have $#$.", heading("T", goal.name, labels)), *told])
        return [
            text(said, label, self.sums.form(middle.size), self.sums.form(k)),
            Items(items),
            text("The order is transitive."),
        ]
