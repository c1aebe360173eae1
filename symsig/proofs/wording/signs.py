"""A certificate's proof of a sign, in words. What is printed is read from what is checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count, pairwise

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import to_algebraic
from symsig.notation import algebra
from symsig.notation.algebra import inequality, ranges_wording
from symsig.notation.blocks import (
    Block,
    Display,
    Items,
    Math,
    Text,
    approximately,
    math,
    series_of,
    text,
)
from symsig.signs.polynomials import axes, lifted, lowered, read, replaced, ring
from symsig.signs.prover import Proof, Witness
from symsig.signs.regions import Goal, Region, Sign, above, coefficients
from symsig.signs.roots import Range, Root

_STEPS = 24
"""A proof with more rules than this is summarised."""


class _TooLong(Exception):
    pass


def explain(subject: Math, goal: Goal, proof: Proof, symbols: Sequence[sp.Symbol]) -> list[Block]:
    """Why the goal's polynomial, called ``subject``, has its sign."""
    try:
        rules = [node["rule"] for node in _rules(proof)]
        if len(rules) <= _STEPS and rules.count("split") <= 2:
            return _Teller(tuple(symbols)).tell(subject, goal, proof)
    except _TooLong:
        pass
    return _summary(subject, goal, proof, symbols)


def factored(
    subject: Math, f: fmpq_mpoly, symbols: Sequence[sp.Symbol], region: Region
) -> list[Block]:
    """The polynomial in factors, if that is short."""
    if f.total_degree() > 60 or len(f) > 500:
        return []
    constant, factors = f.factor()
    point = [side.at(fmpq(618, 1009)) for side in region.box]
    ways = [-1 if g(*point) < 0 else 1 for g, _ in factors]
    for way, (_, power) in zip(ways, factors, strict=True):
        constant *= way ** int(power)
    factors = [(g * way, power) for way, (g, power) in zip(ways, factors, strict=True)]
    factors.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), str(pair[0])))
    if len(factors) > 8 or not all(algebra.is_short(g) for g, _ in factors):
        return []
    return [Display(math("# = #.", subject, algebra.product(constant, factors, symbols)))]


def _rules(proof: Proof | None) -> Iterator[Proof]:
    stack = [proof]
    while stack:
        if (node := stack.pop()) is not None:
            yield node
            stack += [node.get("proof"), *node.get("proofs", ())]
            stack += [factor["proof"] for factor in node.get("factors", ())]


def _word(sign: Sign) -> Text:
    return text("positive" if sign.strict else "non-negative")


def _summary(subject: Math, goal: Goal, proof: Proof, symbols: Sequence[sp.Symbol]) -> list[Block]:
    f = goal.sign.polynomial
    blocks: list[Block] = [
        text("The polynomial $#$ has degree # and # terms.", subject, int(f.total_degree()), len(f))
    ]
    if proof["rule"] == "factors" and len(proof["factors"]) <= 12:
        shown, long = [], 0
        for row in proof["factors"]:
            g = read(row["polynomial"], f.context())
            long += not algebra.is_short(g, 6)
            name = math("g_{#}", long)
            shown.append(
                (algebra.factor(g, symbols) if algebra.is_short(g, 6) else name, row["power"])
            )
        blocks += [
            text("With $c > 0$" + (" and long factors written as $g_{i}$," if long else ",")),
            Display(math("# = c #.", subject, algebra.signed_sum([(fmpq(1), shown)]))),
        ]
    if any(node["rule"] == "sweep" for node in _rules(proof)):
        method = "As one variable moves, a discriminant shows where roots in the other can appear."
        blocks.append(text(method))
    pieces = sum(node["rule"] == "coefficients" for node in _rules(proof))
    return [
        *blocks,
        text(
            "That it is # follows from the signs of exact Bernstein coefficients, in # "
            + ("case" if pieces == 1 else "cases")
            + ". This part of the proof is too long to print; the certificate gives it in full.",
            _word(goal.sign),
            pieces,
        ),
    ]


class _Teller:
    def __init__(self, symbols: tuple[sp.Symbol, ...]) -> None:
        self.symbols = symbols

    def show(self, f: fmpq_mpoly) -> Math:
        if not algebra.is_short(f):
            raise _TooLong
        return algebra.polynomial(f, self.symbols)

    def where(self, goal: Goal) -> Text:
        present = axes(goal.sign.polynomial)
        return ranges_wording(
            [self.symbols[a] for a in present], [goal.region.box[a] for a in present]
        )

    def tell(self, subject: Math | None, goal: Goal, proof: Proof) -> list[Block]:
        """``subject`` names the goal's polynomial; without a name it is written out."""
        f = goal.sign.polynomial
        if f.is_constant() and proof["rule"] in ("coefficients", "factors"):
            said = self.show(f) if subject is None else math("# = #", subject, self.show(f))
            return [text("Here $#$, which is #.", said, _word(goal.sign))]
        if proof["rule"] == "factors":
            return self.factors(subject, goal, proof)
        told: list[Block] = getattr(self, proof["rule"])(subject or self.show(f), goal, proof)
        if subject is None or (proof["rule"] == "slack" and not algebra.is_short(f)):
            return told
        return [text("We have"), Display(math("# = #.", subject, self.show(f))), *told]

    def factors(self, subject: Math | None, goal: Goal, proof: Proof) -> list[Block]:
        context, constant = goal.sign.polynomial.context(), fmpq(proof["constant"])
        rows = [(read(x["polynomial"], context), x["power"], x["proof"]) for x in proof["factors"]]
        if constant.height_bits() > 110 or not all(algebra.is_short(g) for g, _, _ in rows):
            raise _TooLong
        product = algebra.product(constant, [(g, e) for g, e, _ in rows], self.symbols)
        reasons: list[list[Block]] = []
        for g, _, inner in rows:
            own = goal._replace(sign=Sign(g, goal.sign.relation))
            if inner is None:
                reasons.append(
                    [text("$#$ has an even power, which is never negative.", self.show(g))]
                )
            else:
                reasons.append(self.tell(None, own, inner))
        if subject is None and constant == 1 and [e for _, e, _ in rows] == [1]:
            return reasons[0]
        whole = subject or self.show(goal.sign.polynomial)
        return [
            text("We have"),
            Display(math("# = #.", whole, product)),
            Items(reasons),
            text("So # is #.", text("the product") if rows[1:] else whole, _word(goal.sign)),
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
        if all(c > 0 for c in f.coeffs()) and all(box[a].low == 0 for a in present):
            return [
                text(
                    "$#$ is # for #, as it has no negative coefficient.",
                    subject,
                    _word(goal.sign),
                    self.where(goal),
                )
            ]
        table = coefficients(f, box)
        if table is None or len(table) > 12 or any(c.height_bits() > 80 for c in table.values()):
            raise _TooLong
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
            goal.region.box[axis][:2], (-1, 1), proof["strict"], proof["proofs"], strict=True
        ):
            g = way * f.derivative(axis) if end is None else f.subs({axis: end})
            lead = text("At $# = #$ it is $#$.", x, end, self.show(g)) if end is not None else text(
                "Its slope towards the infinite end is $#$.", self.show(g))  # fmt: skip
            told = (
                []
                if g.is_constant()
                else self.tell(None, Goal(above(g, strict), goal.region), inner)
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
            teller = _Teller((*old[:axis], sp.Symbol(next(fresh)), *old[axis + 1 :]))
            assumed = inequality(goal.region.assumptions[index], old)
            change = math("# = #", old[axis], teller.show(value))
            if axis in axes(value):
                new = ranges_wording([teller.symbols[axis]], [region.box[axis]])
                blocks.append(text("As $#$, write $#$ with #.", assumed, change, new))
            else:
                blocks.append(text("Substitute $#$.", change))
            f = replaced(goal.sign.polynomial, axis, value)
            goal, proof = Goal(Sign(f, goal.sign.relation), region), proof["proof"]
        return blocks + teller.tell(subject, goal, proof)

    def sweep(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        raise _TooLong

    def assumption(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        assumed = inequality(goal.region.assumptions[proof["assumption"]], self.symbols)
        return [text(f"$# {goal.sign.relation} 0$, because $#$.", subject, assumed)]

    def empty(self, subject: Math, goal: Goal, proof: Proof) -> list[Block]:
        assumption = goal.region.assumptions[proof["assumption"]]
        lead = text(
            "This case does not arise, as $#$ fails in it.", inequality(assumption, self.symbols)
        )
        return [lead, *self.tell(None, goal._replace(sign=assumption.denial()), proof["proof"])]


def _root(symbol: sp.Symbol, root: Root) -> Text:
    """ "p = 1/2", a square root, or a root with an interval that isolates it."""
    if root.polynomial.degree() <= 60:
        root = root.minimal()
    if root.low == root.high:
        return text("$# = #$", symbol, root.low)
    close = root.within(fmpq(1, 2**24))
    while close.high - close.low > abs(close.low) / 2**24 and close.low != close.high:
        close = close.halved()
    about = approximately(close.low)
    f = lifted(root.polynomial, 0, ring(1))
    if not algebra.is_short(f, 8):
        return text("$#$ near $#$", symbol, about)
    if f.total_degree() == 2:
        return text("$# = #$ (about $#$)", symbol, to_algebraic(root), about)
    between = algebra.interval(Range(root.low, root.high))
    return text(
        "the root of $#$ in $#$ (about $#$)", algebra.polynomial(f, [symbol]), between, about
    )


def place(symbols: Sequence[sp.Symbol], witness: Witness) -> Text:
    """ "p = 1/2 and q = 1/3"."""
    return series_of(
        _root(symbol, witness.root)
        if witness.root and axis == witness.axis
        else math("# = #", symbol, x)
        for axis, (symbol, x) in enumerate(zip(symbols, witness.point, strict=True))
    )


def crossings(subject: Math, symbol: sp.Symbol, roots: Sequence[Root]) -> Text:
    if len(roots) > 6:
        return text("The sign of $#$ changes # times.", subject, len(roots))
    return text(
        "The sign of $#$ changes at #.", subject, series_of(_root(symbol, x) for x in roots)
    )
