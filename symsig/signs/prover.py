"""The search for a proof of a sign on a region, or for a point where it fails.

A proof is a tree of the rules in ``docs/certificates.md``, as JSON. This file chooses among the
rules, and applies those that use the form of a claim: its symmetry, the order of its variables
and combinations of its assumptions. The rest are in ``search``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice

from flint import fmpq_mpoly

from symsig.guards.limits import limits, require
from symsig.signs import guesses, symmetry
from symsig.signs.combinations import Combiner, Part, homogeneous, weighted
from symsig.signs.guesses import Point, Witness
from symsig.signs.polynomials import axes, written
from symsig.signs.regions import Goal, Region, Sign, above, at_end, evident, table_size
from symsig.signs.rules import Proof, ProvedTerm, leaf
from symsig.signs.search import DEPTH, Back, Found, Search, assumed, empty
from symsig.signs.simplex import Simplex

__all__ = ["Proof", "Witness", "decide"]

_BRIEF = 24
"""The boxes, and the steps, that a first short attempt may take."""
_WORK_PER_BOX = 5000
"""Entries that linear programmes may update, for each box that the limits allow."""


def decide(goal: Goal) -> Proof | Witness | None:
    """A proof, a witness, or ``None`` when the search ends without either."""
    search = _Prover(goal)
    polynomial, (box, assumptions) = goal.sign.polynomial, goal.region
    plain = len(axes(polynomial)) <= 1 and not assumptions
    try:
        if not plain:
            for point in guesses.samples(box, 40):
                search.offer(point)
        if assumptions:
            for point in chain(guesses.equal_shares(box), islice(guesses.samples(box, 8), 8)):
                search.offer(guesses.on_equations(goal.region, point))
        proof = search.prove(goal.sign, goal.region, lambda point: iter([point]), 0)
        if proof is None:
            for point in guesses.samples(box, 12):
                for axis in axes(polynomial):
                    search.along(point, axis)
            if assumptions:
                for point in guesses.on_boundaries(goal.region, 600):
                    search.offer(point)
    except Found as found:
        if plain or found.witness.root is not None:
            return found.witness
        return Witness(guesses.simplified(goal, found.witness.point))
    return proof


def _nowhere(point: Point) -> Iterator[Point]:
    """The way back from a subproblem whose failure says nothing of the goal."""
    return iter(())


class _Prover(Search):
    def __init__(self, goal: Goal) -> None:
        super().__init__(goal)
        self.steps = 0
        self.last_step: int | None = None
        """Where a short attempt must stop."""
        self.reserve: int | None = limits.boxes // 4
        """Boxes for proofs by order, so that failing at one takes nothing from subdivision."""
        self.solver = Simplex(_WORK_PER_BOX * limits.boxes)
        self.hunted = False

    def prove(self, sign: Sign, region: Region, back: Back, depth: int) -> Proof | None:
        self.steps += 1
        require("terms", self.steps, "A proof needs {} cases or more")
        present = axes(sign.polynomial)
        if len(present) == 1:
            outcome = self.in_one_variable(sign, region, back, present[0])
            if outcome is not False:
                return outcome
        if (depth or not present) and evident(sign, region.box):
            return leaf()
        if depth > DEPTH or self.fails(sign, region, back, region.middle()):
            return None
        if self.last_step is not None and self.steps > self.last_step:
            return None
        binding = region.binding()
        proof = assumed(sign, region, binding) or empty(region, binding)
        if proof is None and present:
            proof = self.by_factors(sign, region, back, depth)
        if proof is None and len(present) > 3 and not binding:
            # These two lose nothing: if one applies and fails, so would any other rule.
            if len(block := self.linear_block(sign, region)) > 3:
                return self.by_corners(sign, region, back, depth, block)
            if not sign.strict and len(weights := weighted(sign.polynomial, region)) > 2:
                return self.by_weights(sign, region, back, depth, weights)
        if proof is None and not depth and evident(sign, region.box):
            proof = leaf()
        if proof is not None:
            return proof
        if self.plain or not (binding or self.curved(sign)):
            return self.directly(sign, region, back, depth, binding)
        for attempt in self.attempts(sign, region, back, depth, binding):
            if (proof := attempt()) is not None:
                return proof
        return None

    @staticmethod
    def curved(sign: Sign) -> bool:
        """Whether neither ends nor a discriminant can be counted on to settle the sign."""
        return len(axes(sign.polynomial)) > 2 and 1 not in sign.polynomial.degrees()

    def attempts(
        self, sign: Sign, region: Region, back: Back, depth: int, binding: list[int]
    ) -> Iterator[Callable[[], Proof | None]]:
        """Ways to a proof, the cheap and the likely first."""
        f, problem = sign.polynomial, (sign, region, back, depth)
        direct = partial(self.directly, *problem, binding)
        touching = symmetry.diagonal(f, region)
        # The sides may also come close on a diagonal without touching.
        few = axes(f) if len(axes(f)) in (3, 4) and not touching else []
        every_order = partial(self.by_order, *problem, few)
        if not binding and not touching:
            yield direct
            yield partial(self.by_symmetry, *problem)
            yield every_order
            return
        combiner = Combiner(sign, region, binding, self.solver)
        if binding:
            yield lambda: self.by_combination(sign, region, depth, combiner.linear())
        if len(binding) <= 8:
            yield partial(self.briefly, direct, table_size(f, region.box) + len(f))
        if binding:
            yield self.hunt
        yield partial(self.by_symmetry, *problem)
        equations = [i for i in binding if region.assumptions[i].relation == "="]
        for index in equations:
            yield partial(self.by_scaling, sign, region, depth, index)
        if not any(any(region.substitutions(i)) for i in equations):
            if binding:
                yield lambda: self.by_combination(sign, region, depth, combiner.with_products())
            yield partial(self.by_order, *problem, touching)
        yield direct
        yield every_order

    def price(self, sign: Sign, region: Region) -> int:
        """Putting variables in order raises the degree, so the reserve pays by the size."""
        return 1 if self.reserve is not None else 1 + table_size(sign.polynomial, region.box) // 200

    @contextmanager
    def short_of_time(self, boxes: int) -> Iterator[None]:
        saved = self.plain, self.boxes, self.last_step
        self.plain, self.boxes = True, min(self.boxes, boxes)
        self.last_step = self.steps + _BRIEF
        yield
        self.plain, self.boxes, self.last_step = saved

    def briefly(self, attempt: Callable[[], Proof | None], size: int = 1) -> Proof | None:
        """Make a short attempt, with fewer boxes if each has a table of a large ``size``."""
        with self.short_of_time(min(_BRIEF, 1 + 1000 // size)):
            return attempt()

    def on_reserve(self, attempt: Callable[[], Proof | None]) -> Proof | None:
        if self.reserve is None:  # It is in use already.
            return attempt()
        boxes, self.boxes, self.reserve = self.boxes, self.reserve, None
        proof = attempt()
        self.boxes, self.reserve = boxes, max(self.boxes, 0)
        return proof

    def hunt(self) -> None:
        """End the search if solving the assumptions leads to a witness."""
        if self.goal.region.assumptions and not self.hunted:
            self.hunted = True
            solver = Simplex(_WORK_PER_BOX * limits.boxes // 4)
            for point in guesses.solutions(self.goal, solver, 3 * len(self.goal.region.box)):
                self.offer(point)

    def by_symmetry(self, sign: Sign, region: Region, back: Back, depth: int) -> Proof | None:
        if not (tuples := symmetry.symmetric(Goal(sign, region))):
            return None
        ordered = symmetry.in_order(region, [members[0] for members in tuples], sign.polynomial)
        proof = self.on_reserve(partial(self.prove, sign, ordered, back, depth + 1))
        return None if proof is None else {"rule": "symmetry", "tuples": tuples, "proof": proof}

    def by_order(
        self, sign: Sign, region: Region, back: Back, depth: int, variables: Sequence[int]
    ) -> Proof | None:
        """One case for each order of these variables that the assumptions allow."""
        f = sign.polynomial

        def cases(part: Region, level: int) -> Proof | None:
            if (g := symmetry.unordered(part, variables, f)) is None:
                return self.prove(sign, part, back, level)
            first = cases(part.assuming(Sign(g, ">=")), level + 1)
            if first is None or (second := cases(part.assuming(Sign(-g, ">")), level + 1)) is None:
                return None
            return {"rule": "cases", "polynomial": written(g), "proofs": [first, second]}

        spent = (self.boxes if self.reserve is None else self.reserve) <= 0
        if spent or symmetry.unordered(region, variables, f) is None:
            return None
        return self.on_reserve(partial(cases, region, depth))

    @staticmethod
    def linear_block(sign: Sign, region: Region) -> list[int]:
        """The most variables of degree one that the polynomial is symmetric in."""
        degrees = enumerate(sign.polynomial.degrees())
        linear = [a for a, d in degrees if d == 1 and region.box[a][:2] != (None, None)]
        return symmetry.exchangeable(Goal(sign, Region(region.box)), linear if linear[3:] else [])

    def by_corners(
        self, sign: Sign, region: Region, back: Back, depth: int, block: list[int]
    ) -> Proof | None:
        """At a corner of the box, it matters only how many of these variables are high."""
        side, inner, n = region.box[block[0]], region.forgetting(block), len(block)

        def corner(k: int, strict: bool) -> Proof | None:
            ends, f = {axis: int(i < k) for i, axis in enumerate(block)}, sign.polynomial
            for axis, end in ends.items():
                f = at_end(f, axis, side, end)
            return self.prove(above(f, strict), inner, _near(sign, region, back, ends), depth + 1)

        closed = side.has_low and side.has_high
        included = [side.has_low, *[closed] * (n - 1), side.has_high]
        flags = [sign.strict and needed for needed in included]
        proofs = [leaf()] * (n + 1)
        for k in (n, *range(n)):  # The two outer corners give the simplest witnesses.
            if (proof := corner(k, flags[k])) is None:
                return None
            proofs[k] = proof
        if sign.strict and not any(flags):
            positive = ((k, found) for k in range(n + 1) if (found := corner(k, True)))
            if (first := next(positive, None)) is None:
                return None
            flags[first[0]], proofs[first[0]] = True, first[1]
        return {"rule": "corners", "variables": block, "strict": flags, "proofs": proofs}

    def by_weights(
        self, sign: Sign, region: Region, back: Back, depth: int, weights: list[int]
    ) -> Proof | None:
        """A sum with free weights has the sign just when each of its terms does."""
        f, terms = sign.polynomial, list[ProvedTerm]()
        for axis in weights:
            part = Part((), f.context().gen(axis) * f.derivative(axis))
            alone = _near(sign, region, back, {other: 0 for other in weights if other != axis})
            proof = self.prove(Sign(part.multiplier, ">="), region, alone, depth + 1)
            if proof is None:
                return None
            terms.append(_term(part, False, proof))
        return {"rule": "combination", "terms": terms}

    def by_scaling(self, sign: Sign, region: Region, depth: int, index: int) -> Proof | None:
        """Make the polynomial homogeneous by an equation, and then do without the equation."""
        f, g = sign.polynomial, region.assumptions[index].polynomial
        others = list(region.assumptions)
        others[index] = Sign(g**0, ">")
        inner = Region(region.box, tuple(others))
        for remainder in homogeneous(f, g, region.box):
            claim = Sign(remainder, sign.relation)
            attempt = partial(self.prove, claim, inner, _nowhere, depth + 1)
            if (proof := self.briefly(attempt, table_size(remainder, region.box))) is not None:
                multiple = _term(Part((index,), (f - remainder) / g), False, None)
                rest = _term(Part((), remainder), sign.strict, proof)
                return {"rule": "combination", "terms": [multiple, rest]}
        return None

    def by_combination(
        self, sign: Sign, region: Region, depth: int, parts: list[Part] | None
    ) -> Proof | None:
        """Prove the signs of the multipliers, after adding those of the same assumptions."""
        if parts is None:
            return None
        box_alone = region.forgetting(range(len(region.box)))
        groups: dict[tuple[int, ...], list[fmpq_mpoly]] = {}
        for indices, multiplier in sorted(parts, key=lambda part: (not part[0], part[0])):
            groups.setdefault(indices, []).append(multiplier)
        terms: list[ProvedTerm] = []

        def added(part: Part) -> bool:
            relations = {region.assumptions[i].relation for i in part.assumptions}
            if "=" in relations:
                terms.append(_term(part, False, None))
                return True
            wanted = sign.strict and relations <= {">"} and not any(t["strict"] for t in terms)
            for strict in (True, False) if wanted else (False,):
                claim = above(part.multiplier, strict)
                proof = self.briefly(partial(self.prove, claim, box_alone, _nowhere, depth + 1))
                if proof is not None:
                    terms.append(_term(part, strict, proof))
                    return True
            return False

        for indices, multipliers in groups.items():
            together = added(Part(indices, sum(multipliers[1:], multipliers[0])))
            if not together and not all(added(Part(indices, g)) for g in multipliers):
                return None
        if sign.strict and not any(term["strict"] for term in terms):
            return None
        return {"rule": "combination", "terms": terms}


def _term(part: Part, strict: bool, proof: Proof | None) -> ProvedTerm:
    return {
        "multiplier": written(part.multiplier),
        "assumptions": list(part.assumptions),
        "strict": strict,
        "proof": proof,
    }


def _near(sign: Sign, region: Region, back: Back, ends: dict[int, int]) -> Back:
    """The way back from a subproblem in which some variables are at ends of their ranges."""

    def first_failing(point: Point) -> Iterator[Point]:
        for moved in guesses.towards(point, region.box, ends):
            if not sign.holds_at(moved):
                yield from back(moved)
                return

    return first_failing
