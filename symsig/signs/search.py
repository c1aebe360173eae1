"""The rules that work a goal down to boxes: factors, substitutions, ends and subdivision.

The search may guess freely where a claim fails: a guess counts only once the goal is evaluated
there exactly.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Literal

from flint import fmpq, fmpq_mpoly

from symsig.guards.limits import limits
from symsig.signs import cylinders, one_variable, symmetry
from symsig.signs.guesses import Point, Witness, approach
from symsig.signs.polynomials import axes, in_factors, lifted, lowered, on_line, replaced, written
from symsig.signs.regions import Goal, Region, Sign, above, at_end, coefficients, evident, shows
from symsig.signs.roots import Range, Root
from symsig.signs.rules import Proof, ProvedFactor, leaf, split

Back = Callable[[Point], Iterator[Point]]
"""Turns a point of a subproblem into points of the goal that are worth trying."""

DEPTH = 100
"""The deepest nesting of rules, which keeps a certificate within what JSON readers take."""


class Found(Exception):
    """Ends a search, from any depth."""

    def __init__(self, witness: Witness) -> None:
        self.witness = witness


class Search(ABC):
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.boxes = limits.boxes
        self.plain = False
        """Whether to keep to the rules of this class."""

    def offer(self, point: Point) -> None:
        """End the search if the goal fails at ``point``."""
        if self.goal.region.holds(point) and not self.goal.sign.holds_at(point):
            raise Found(Witness(point))

    def along(self, point: Point, axis: int) -> None:
        """End the search if the goal fails on the line through ``point``."""
        sign, region = self.goal
        line = on_line(sign.polynomial, point, axis)
        result = one_variable.decide(line, region.box[axis], sign.strict)
        if isinstance(result, Root):
            if not region.assumptions:
                raise Found(Witness(point, axis, result))
        elif not isinstance(result, one_variable.Product):
            self.offer([*point[:axis], result, *point[axis + 1 :]])

    def fails(self, sign: Sign, region: Region, back: Back, point: Point) -> bool:
        """Whether a subproblem fails at ``point``; if so, try the goal there too."""
        if sign.holds_at(point) or not region.holds(point):
            return False
        for candidate in back(point):
            self.offer(candidate)
        return True

    @abstractmethod
    def prove(self, sign: Sign, region: Region, back: Back, depth: int) -> Proof | None:
        """A proof of a subproblem, by whichever rule suits it."""

    def price(self, sign: Sign, region: Region) -> int:
        """What one box of a subdivision takes from ``boxes``."""
        return 1

    def directly(
        self, sign: Sign, region: Region, back: Back, depth: int, binding: list[int]
    ) -> Proof | None:
        """Absorb the assumptions, take linear variables to their ends, and subdivide the rest."""
        if binding and (proof := self.by_substitution(sign, region, back, depth, binding)):
            return proof
        present = axes(sign.polynomial)
        bound = {axis for i in binding for axis in axes(region.assumptions[i].polynomial)}
        linear = [a for a in present if sign.polynomial.degrees()[a] == 1 and a not in bound]
        if linear:
            # Included ends first: only then may a strict sign be weak at one open end.
            axis = max(linear, key=lambda a: len(region.box[a].included_ends()) > 0)
            proof = self.by_ends(sign, region, back, depth, axis)
            if proof is not None or not sign.strict or len(linear) == len(present):
                return proof
        finite = [axis for axis in present if None not in region.box[axis][:2]]
        if len(present) != 2 or binding or not finite:
            return self.by_subdivision(sign, region, back, depth, sorted({*present, *bound}))
        # A discriminant settles what is left in two variables, but a few boxes read better.
        spare = 0 if sign.strict else max(0, self.boxes - 200)
        self.boxes -= spare
        proof = self.by_subdivision(sign, region, back, depth, present)
        self.boxes += spare
        return proof or self.by_discriminant(
            sign, region, back, depth, finite[0], sum(present) - finite[0]
        )

    def by_discriminant(
        self, sign: Sign, region: Region, back: Back, depth: int, x: int, y: int
    ) -> Proof | None:
        """Follow the least value over x as y moves: see ``cylinders``."""
        f, side = sign.polynomial, region.box[x]
        if f.degrees()[x] ** 2 * f.degrees()[y] > 4 * max(self.boxes, 0):
            return None
        points = cylinders.separators(cylinders.critical(f, x, y, side), region.box[y])
        closed = Region(region.with_side(x, Range(side.low, side.high, True, True)).box)
        point = region.middle()
        for point[y] in points:
            found = one_variable.decide(on_line(f, point, x), side, sign.strict)
            if isinstance(found, fmpq):
                self.fails(sign, region, back, [*point[:x], found, *point[x + 1 :]])
                return None
        if sign.strict or [power for _, power in f.factor()[1]] != [1]:
            return None
        lines = (Sign(f.subs({y: at}), ">") for at in points)
        tried = [self.prove(line, closed, lambda _: iter(()), depth + 1) for line in lines]
        proofs = [proof for proof in tried if proof is not None]
        if len(proofs) < len(points):
            return None
        u, v = cylinders.bezout(f, f.derivative(x), x, y)
        whole = (u * f + v * f.derivative(x)) * f.subs({x: side.low}) * f.subs({x: side.high})
        constant, factors = whole.factor_squarefree()
        return {
            "rule": "sweep",
            "variables": [x, y],
            "multipliers": [written(u), written(v)],
            "critical": [[str(constant), 1], *([written(g), int(e)] for g, e in factors)],
            "breakpoints": [str(at) for at in points],
            "proofs": proofs,
        }

    def in_one_variable(
        self, sign: Sign, region: Region, back: Back, axis: int
    ) -> Proof | Literal[False] | None:
        """A proof, ``None`` if the sign fails, or ``False`` if assumptions may yet save it."""
        context = sign.polynomial.context()
        result = one_variable.decide(lowered(sign.polynomial, axis), region.box[axis], sign.strict)
        if isinstance(result, one_variable.Product):
            factors: list[ProvedFactor] = [
                {
                    "polynomial": written(lifted(factor, axis, context)),
                    "power": int(power),
                    "proof": None if points is None else split(axis, points),
                }
                for factor, power, points in result.factors
            ]
            return {"rule": "factors", "constant": str(result.constant), "factors": factors}
        point = region.middle()
        if isinstance(result, Root):
            if region.assumptions:
                return False
            for candidate in back(point):
                self.along(candidate, axis)
            return None
        point[axis] = result
        return None if self.fails(sign, region, back, point) else False

    def by_factors(self, sign: Sign, region: Region, back: Back, depth: int) -> Proof | None:
        constant, factors = in_factors(sign.polynomial)
        if [power for _, power in factors] == [1]:
            return None
        middle, parts = region.middle(), list[ProvedFactor]()
        factors.sort(key=lambda f: (len(f[0]), axes(f[0]), str(f[0])))
        last_odd = next((factor for factor, power in factors[::-1] if power % 2), None)
        for factor, power in factors:
            way = -1 if factor(*middle) < 0 else 1
            # The middle may be outside the region, but the last sign follows from the others.
            ways = [way, -way] if region.assumptions else [way]
            if region.assumptions and factor is last_odd:
                ways = [1 if constant > 0 else -1]
            proof = None
            if sign.strict or power % 2:
                for way in ways:
                    proof = self.prove(Sign(way * factor, sign.relation), region, back, depth + 1)
                    if proof is not None:
                        break
                else:
                    return None
            constant *= way ** int(power)
            parts.append({"polynomial": written(way * factor), "power": int(power), "proof": proof})
        if constant < 0:
            return None
        return {"rule": "factors", "constant": str(constant), "factors": parts}

    def by_substitution(
        self, sign: Sign, region: Region, back: Back, depth: int, binding: list[int]
    ) -> Proof | None:
        needed = [i for i in binding if not symmetry.follows(region, i)]
        options = [(i, *option) for i in needed for option in region.substitutions(i)]
        if not options or depth > 3 * len(region.box) + 6:
            return None

        def left_over(option: tuple[int, int, fmpq_mpoly, Region]) -> tuple[int, int, int]:
            index, _, value, inner = option
            rest = [inner.assumptions[i].polynomial.total_degree() for i in inner.binding()]
            return region.assumptions[index].relation != "=", sum(rest), value.total_degree()

        index, axis, value, inner = min(options, key=left_over)
        # An inequality that is absorbed leaves no symmetry, and raises the degree.
        was_plain = self.plain
        self.plain |= region.assumptions[index].relation != "="
        proof = self.prove(
            Sign(replaced(sign.polynomial, axis, value), sign.relation),
            inner,
            lambda point: back([*point[:axis], value(*point), *point[axis + 1 :]]),
            depth + 1,
        )
        self.plain = was_plain
        if proof is None:
            return None
        return {"rule": "slack", "assumption": index, "variable": axis, "proof": proof}

    def by_ends(
        self, sign: Sign, region: Region, back: Back, depth: int, axis: int
    ) -> Proof | None:
        """A polynomial of degree one in a variable takes its extremes at that variable's ends."""
        side, polynomial = region.box[axis], sign.polynomial
        if side.low is None and side.high is None:
            halves = [region.with_side(axis, half) for half in side.halves()]
            low, high = (self.by_ends(sign, half, back, depth + 1, axis) for half in halves)
            return split(axis, [side.middle()], [low, high]) if low and high else None
        inner = region.forgetting([axis])
        at_ends = [at_end(polynomial, axis, side, end) for end in (0, 1)]
        plans = [(False, False)]
        if sign.strict and side.included_ends():
            plans = [(side.has_low, side.has_high)]
        elif sign.strict:
            plans = [(True, False), (False, True)]
            if at_ends[0].is_zero():
                plans.reverse()

        def toward(end: int) -> Back:
            def first_failing(point: Point) -> Iterator[Point]:
                for x in approach(side, end):
                    moved = [*point[:axis], x, *point[axis + 1 :]]
                    if not sign.holds_at(moved):
                        yield from back(moved)
                        return

            return first_failing

        for plan in plans:
            proofs = []
            for end in (0, 1):
                claim = above(at_ends[end], plan[end])
                proof = self.prove(claim, inner, toward(end), depth + 1)
                if proof is None:
                    break
                proofs.append(proof)
            else:
                return {"rule": "ends", "variable": axis, "strict": list(plan), "proofs": proofs}
        return None

    def by_subdivision(
        self, sign: Sign, region: Region, back: Back, depth: int, present: list[int]
    ) -> Proof | None:
        """Halve boxes, the largest first, until the coefficients on each settle it."""
        root = leaf()
        queue = deque([(root, region, 0)])
        binding, price = region.binding(), self.price(sign, region)
        while queue:
            node, piece, level = queue.popleft()
            self.boxes -= price
            if self.boxes < 0 or depth + level > DEPTH or not present:
                return None
            table = coefficients(sign.polynomial, piece.box)
            done = leaf() if shows(sign, piece.box, table) else empty(piece, binding)
            if done is not None:
                node.update(done)
                continue
            whole = [axis for axis in present if piece.box[axis][:2] == (None, None)]
            if table is None and not whole:
                return None
            if any(self.fails(sign, piece, back, x) for x in _suspects(sign, piece, table)):
                return None
            axis = whole[0] if whole else present[level % len(present)]
            halves = [leaf(), leaf()]
            node.update(split(axis, [piece.box[axis].middle()], halves))
            for child, half in zip(halves, piece.box[axis].halves(), strict=True):
                queue.append((child, piece.with_side(axis, half), level + 1))
        return root


def assumed(sign: Sign, region: Region, binding: list[int]) -> Proof | None:
    """The proof that the sign is a positive multiple of an assumption, if it is."""
    for index in binding:
        known = region.assumptions[index]
        if sign.polynomial.is_zero() or known.polynomial.is_zero():
            continue
        ratio = sign.polynomial.leading_coefficient() / known.polynomial.leading_coefficient()
        strong_enough = ratio > 0 and (known.strict or not sign.strict)
        if strong_enough and sign.polynomial == ratio * known.polynomial:
            return {"rule": "assumption", "assumption": index, "multiple": str(ratio)}
    return None


def empty(region: Region, binding: list[int]) -> Proof | None:
    """The proof that an assumption fails on the whole box, if it evidently does."""
    for index in binding:
        denial = region.assumptions[index].denial()
        proof = leaf() if evident(denial, region.box) else assumed(denial, region, binding)
        if proof is not None:
            return {"rule": "empty", "assumption": index, "proof": proof}
    return None


def _suspects(
    sign: Sign, region: Region, table: dict[tuple[int, ...], fmpq] | None
) -> Iterator[Point]:
    """The middle of the box, and points near the corner with the lowest coefficient."""
    yield region.middle()
    degrees, present = sign.polynomial.degrees(), axes(sign.polynomial)
    corners = [
        (c, index)
        for index, c in (table or {}).items()
        if c < 0 and all(index[a] in (0, degrees[a]) for a in present)
    ]
    if corners:
        corner = min(corners)[1]
        # The last steps have long numbers, whose high powers are slow.
        steps = 14 if sign.polynomial.total_degree() <= 100 else 7
        ways = [
            list(islice(approach(side, int(corner[a] > 0)), steps))
            if a in present
            else [side.middle()]
            for a, side in enumerate(region.box)
        ]
        for step in range(max(map(len, ways))):
            yield [way[min(step, len(way) - 1)] for way in ways]
