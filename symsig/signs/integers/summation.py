"""Sums over the index: tails by Gosper's method, and totals by that or by Zeilberger's."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, product
from typing import NamedTuple

from flint import fmpq_mpoly

from symsig.signs.integers.gosper import telescoper
from symsig.signs.integers.polyhedra import Polyhedron, row_of
from symsig.signs.integers.products import (
    Product,
    Sum,
    at_index,
    minus,
    plain,
    possible,
    times,
    where,
)
from symsig.signs.integers.steps import Step, by_cases
from symsig.signs.integers.sums import prove_sum
from symsig.signs.polynomials import axes, written

_MARGIN = 20
"""The most terms at each end that are added one by one."""
_ORDER = 2
"""The highest order of a recurrence."""
_ATTEMPTS = 120
"""How many times a total may call on Gosper's algorithm."""


class Telescope(NamedTuple):
    """From ``low`` to ``high`` - 1, the weighted sums add up to V(r) - V(r + 1), where V is
    ``partial``. Beyond a ``margin`` on either side, they are 0."""

    weights: list[fmpq_mpoly]
    partial: Sum
    low: fmpq_mpoly
    high: fmpq_mpoly
    margin: int

    def edges(self) -> list[fmpq_mpoly]:
        before = [self.low - j for j in range(1, self.margin + 1)]
        return before + [self.high + j for j in range(self.margin + 1)]


def _bound(terms: Sum, way: int, region: Polyhedron) -> fmpq_mpoly | None:
    """The tightest of the guards on r: from below if ``way`` is 1, and from above if it is -1."""
    guards = [g for term in terms for g in term.guards if row_of(g)[region.axis] == way]
    tightest = (g for g in guards if region.implies(*(other - g for other in guards)))
    found = next(tightest, guards[0] if guards else None)
    return None if found is None else region.index - way * found


def _margin(terms: Sum, low: fmpq_mpoly, high: fmpq_mpoly, region: Polyhedron) -> int | None:
    r, widths = region.index, []
    for term in terms:
        widths += [region.assuming(*term.conditions).most(x, _MARGIN) for x in (low - r, r - high)]
    return None if None in widths else max(filter(None, widths), default=0)


def _tidied(term: Product, point: Sequence[int], region: Polyhedron) -> Product:
    """In lowest terms, with positive denominators, and none that a factorial can take in."""
    scale, powers, known = region.context.constant(1), Counter[str](), {}
    for f, e in term.factors:
        constant, factors = f.factor()
        scale *= constant**e
        for g, power in factors:
            way = -1 if g(*point) < 0 else 1
            scale *= way ** abs(int(power) * e)
            known[name := str(way * g)] = way * g
            powers[name] += int(power) * e
    factorials = []
    for f, e in term.factorials:
        while e < 0:  # 1/f! over f + 1 is 1/(f + 1)!, which also has a value at f = -1.
            constant, ((g, _),) = (f + 1).factor()
            name, way = (str(g), 1) if str(g) in known else (str(-g), -1)
            if powers[name] > e:
                break
            f, powers[name], scale = f + 1, powers[name] - e, scale * (constant * way) ** -e
        factorials.append((f, e))
    factors = tuple((known[name], e) for name, e in powers.items() if e)
    return Product(term.guards, tuple(factorials), term.exponentials, ((scale, 1), *factors))


def _telescope(sums: Sequence[Sum], region: Polyhedron) -> Telescope | None:
    """A candidate. One sum has the weight 1."""
    terms, one = list(chain(*sums)), region.context.constant(1)
    low, high = _bound(terms, 1, region), _bound(terms, -1, region)
    if low is None or high is None:
        return None
    found = None
    if not region.implies(low - high) or len(sums) > 1:
        found = telescoper([[x.changed(region.reduced) for x in own] for own in sums], region)
    point = region.between(low, high).point()
    if found is None or point is None:
        margin = _margin(terms, low, low, region) if len(sums) == 1 else None
        return None if margin is None else Telescope([one], [], low, low, margin)
    if (margin := _margin(terms, low, high, region)) is None:
        return None
    weights, partial = found
    if len(sums) == 1:
        weights, partial = [one], partial * Product(factors=((weights[0], -1),))
    elif weights[0](*point) < 0:
        weights, partial = [-w for w in weights], partial * plain(-one)
    vanishes = any(f.is_zero() for f, _ in partial.factors)
    return Telescope(weights, [_tidied(partial, point, region)] * (not vanishes), low, high, margin)


def tail(terms: Sum, region: Polyhedron) -> Sum | None:
    """A candidate for the sum from r up: term by term, or else of all at once."""
    terms, r = possible(terms, region), region.index

    def together(some: Sum) -> Sum | None:
        if (found := _telescope([some], region)) is None:
            return None
        _, partial, low, high, _ = found
        result = [x * where(at - r) for at in found.edges() for x in at_index(some, at)]
        result += times(at_index(partial, low), where(low - 1 - r))
        result += times(partial, where(r - low, high - r))
        result = minus(result, times(at_index(partial, high), where(high - r)), region.context)
        return possible(times(result, where(high - low)), region)

    apart = [together([term]) for term in terms]
    if None in apart:
        return together(terms) if len(terms) > 1 else None
    return [x for own in apart for x in own or ()]


class Total:
    """The search for a proof that a sum over all r is 1."""

    def __init__(self, terms: Sum) -> None:
        self.terms, self.attempts = terms, _ATTEMPTS

    def prove(self, region: Polyhedron, depth: int = 8) -> Step | None:
        if region.is_empty():
            return {"rule": "empty"}
        for direction, order in self._recurrences(region) if depth else ():
            self.attempts -= 1
            if self.attempts < 0:
                return None
            if (proof := self._by(direction, order, region, depth)) is not None:
                return proof
        if depth and (g := region.layer(3)) is not None:
            return by_cases(region, g, lambda part: self.prove(part, depth - 1))
        return None

    def _recurrences(self, region: Polyhedron) -> Iterator[tuple[list[int], int]]:
        """Steps in the parameters, with how many of them; first none, for Gosper's method."""
        yield [0] * region.axis, 0
        polynomials = (region.reduced(f) for term in self.terms for f in term.polynomials)
        used = {axis for f in polynomials for axis in axes(f)}
        # A parameter that the others determine has to move with them.
        rows = [row_of(region.reduced(x)) for x in region.context.gens()[:-1]]
        for order, moved in product(range(1, _ORDER + 1), (1, 2)):
            for chosen in combinations(sorted(used - {region.axis}), moved):
                for ways in product((-1, 1), repeat=moved):
                    steps = list(zip(chosen, ways, strict=True))
                    direction = [sum(row[axis] * way for axis, way in steps) for row in rows]
                    if _falling(region, direction):
                        yield direction, order

    def _by(self, direction: list[int], order: int, region: Polyhedron, depth: int) -> Step | None:
        inner = region.assuming(*(_moved(g, direction, order) for g in region.forms))
        if inner.is_empty():
            return None
        shifts = (functools.partial(_moved, direction=direction, steps=j) for j in range(order + 1))
        sums = [[term.changed(shift) for term in self.terms] for shift in shifts]
        if (found := _telescope(sums, inner)) is None:
            return None
        if (g := _doubt(found, inner)) is not None:
            return by_cases(region, g, lambda part: self.prove(part, depth - 1))
        terms = [x * plain(w) for own, w in zip(sums, found.weights, strict=True) for x in own]
        if not order:
            return _summed(self.terms, found, 1, region)
        if (summed := _summed(terms, found, 0, inner)) is None:
            return None
        if (positive := prove_sum([plain(found.weights[0])], ">", inner)) is None:
            return None
        bases = []
        for g in _falling(region, direction):
            base = self.prove(region.assuming(-_moved(g, direction, order) - 1), depth - 1)
            if base is None:
                return None
            bases.append(base)
        return {
            "rule": "recurrence",
            "direction": direction,
            "weights": [written(w) for w in found.weights],
            "proofs": [positive, summed],
            "bases": bases,
        }


def _moved(f: fmpq_mpoly, direction: Sequence[int], steps: int) -> fmpq_mpoly:
    shifts = zip(f.context().gens(), (*direction, 0), strict=True)
    return f.compose(*(x + steps * way for x, way in shifts))


def _falling(region: Polyhedron, direction: Sequence[int]) -> list[fmpq_mpoly]:
    rows = zip(region.rows, region.forms, strict=True)
    return [g for row, g in rows if sum(map(int.__mul__, row, direction)) < 0]


def _doubt(found: Telescope, region: Polyhedron) -> fmpq_mpoly | None:
    """A condition on the parameters that the candidate needs, and that only sometimes holds."""
    divisors = [f for term in found.partial for f, e in term.factors if e < 0]
    divisors += [f for f, _ in found.weights[0].factor()[1]]
    needed = [found.high - found.low]
    for f in divisors:
        if f.total_degree() == 1 and region.axis not in axes(f):
            needed += [f - 1, -f - 1]
    return next((g for g in needed if not (region.implies(g) or region.implies(-g - 1))), None)


def _summed(terms: Sum, found: Telescope, total: int, region: Polyhedron) -> Step | None:
    _, partial, low, high, margin = found
    context, r = region.context, region.index
    if not region.implies(high - low):
        return None
    gap = minus([*terms, *at_index(partial, r + 1)], partial, context)
    if (inside := prove_sum(gap, "=", region.between(low, high - 1))) is None:
        return None
    added = [x for at in found.edges() for x in at_index(terms, at)] + at_index(partial, low)
    gap = minus(added, [*at_index(partial, high), plain(context.constant(total))], context)
    if (ends := prove_sum(gap, "=", region)) is None:
        return None
    return {
        "rule": "telescope",
        "low": written(low),
        "high": written(high),
        "margin": margin,
        "partial": [term.data() for term in partial],
        "proofs": [inside, ends],
    }
