"""A polynomial as a sum of products of assumptions, with multipliers that are not negative.

The multipliers are built from the distances to the ends of the box, so that finding them is a
linear programme (Handelman's representation).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from math import comb
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from symsig.signs.polynomials import axes
from symsig.signs.regions import Region, Sign, coefficients
from symsig.signs.roots import Range
from symsig.signs.simplex import Simplex, Vector

_COLUMNS = 1500
"""The most products that one linear programme may choose from."""
_DEGREE = 16
"""The highest degree of those products."""
_POWERS = Range(fmpq(0), None)
"""The range whose basis is the powers of the variable."""


class Part(NamedTuple):
    """A multiplier times the assumptions with these indices."""

    assumptions: tuple[int, ...]
    multiplier: fmpq_mpoly


class _Known(NamedTuple):
    """A part that is not negative on the region, and its value."""

    part: Part
    value: fmpq_mpoly
    strict: bool

    def times(self, other: _Known) -> _Known:
        indices = tuple(sorted(self.part.assumptions + other.part.assumptions))
        part = Part(indices, self.part.multiplier * other.part.multiplier)
        return _Known(part, self.value * other.value, self.strict and other.strict)


def _plain(g: fmpq_mpoly, strict: bool) -> _Known:
    return _Known(Part((), g), g, strict)


class Combiner:
    """Looks for parts that add up to the polynomial of a sign."""

    def __init__(self, sign: Sign, region: Region, binding: list[int], solver: Simplex) -> None:
        self.sign, self.box, self.solver = sign, region.box, solver
        self.context = sign.polynomial.context()
        self.one = _plain(self.context.constant(1), True)
        assumed = {i: region.assumptions[i] for i in binding}
        tied = {axis for g, _ in assumed.values() for axis in axes(g)}
        tied |= {a for a in axes(sign.polynomial) if self.box[a][:2] == (None, None)}
        self.tied = sorted(tied)
        self.free = [axis for axis in axes(sign.polynomial) if axis not in tied]
        self.equations, self.inequalities = list[_Known](), list[_Known]()
        for i, (g, relation) in assumed.items():
            known = _Known(Part((i,), self.one.value), g, relation == ">")
            if not g.is_constant():
                (self.equations if relation == "=" else self.inequalities).append(known)
        for axis in self.tied:
            (low, high, has_low, has_high), x = self.box[axis], self.context.gen(axis)
            if low is not None:
                self.inequalities.append(_plain(x - low, not has_low))
            if high is not None:
                self.inequalities.append(_plain(high - x, not has_high))
        self.degree = int(sign.polynomial.subs(_generic(self.free)).total_degree())

    def linear(self) -> list[Part] | None:
        """Parts with one assumption each, and multipliers free of the assumptions' variables."""
        known = [self.one, *self.inequalities, *self._vanishing([self.one])]
        if self.degree > max(x.value.total_degree() for x in known):
            return None
        return self._among(known, self.box) or self._unsigned()

    def _unsigned(self) -> list[Part] | None:
        """Multipliers by linear algebra alone. They may be non-negative in a less plain way."""
        if not self.free:
            return None
        known = [self.one, *(x for x in self.inequalities if x.part.assumptions), *self.equations]
        negated = [x.times(_plain(-self.one.value, False)) for x in known]
        return self._among(known + negated, [_POWERS] * len(self.box))

    def with_products(self) -> list[Part] | None:
        """Parts with any number of assumptions, of the lowest degree that is found to do."""
        if self.degree > _DEGREE:
            return None
        factors = self._essential()
        gens = [self.context.gen(axis) for axis in self.tied]
        variables = [_plain(x, False) for x in gens]
        squares = [x * x for x, a in zip(gens, self.tied, strict=True) if None in self.box[a][:1]]
        squares += [(x - y) ** 2 for x, y in combinations(gens, 2)]
        lowest = max(self.degree, 2)
        for degree in range(lowest, min(lowest + 1, _DEGREE) + 1):
            # Squares of differences often help, but only a few can be afforded.
            extra = [_plain(g, False) for g in squares if degree <= 3]
            known = list(islice(_products(self.one, factors + extra, degree), _COLUMNS + 1))
            for equation in self.equations:
                room = degree - int(equation.value.total_degree())
                monomials = islice(_products(self.one, variables, room), _COLUMNS)
                known += self._vanishing(monomials, [equation])
            if len(known) > _COLUMNS or self.solver.work < 0:
                return None
            if (parts := self._among(known, self.box)) is not None:
                return parts
        return None

    def _vanishing(
        self, multipliers: Iterable[_Known], equations: Sequence[_Known] | None = None
    ) -> list[_Known]:
        """Multiples of equations, with either sign."""
        minus = _plain(-self.one.value, False)
        plus = [m.times(equation) for m in multipliers for equation in equations or self.equations]
        return plus + [x.times(minus) for x in plus]

    def _essential(self) -> list[_Known]:
        """The inequalities, without the linear ones that follow from other linear ones."""
        linear = [x for x in self.inequalities if x.value.total_degree() == 1]
        for x in linear[::-1]:
            others = [y for y in linear if y is not x]
            if self._weights([self.one, *others], x.value.to_dict(), x.strict) is not None:
                linear = others
        return linear + [x for x in self.inequalities if x.value.total_degree() > 1]

    def _among(self, known: Sequence[_Known], ranges: Sequence[Range]) -> list[Part] | None:
        """Solve for each Bernstein coefficient in the variables that no assumption involves."""
        box = [side if axis in self.free else _POWERS for axis, side in enumerate(ranges)]
        if (table := coefficients(self.sign.polynomial, box)) is None:
            return None
        targets: dict[tuple[int, ...], dict[Hashable, fmpq]] = {}
        for key, c in table.items():
            monomial = tuple(0 if axis in self.free else e for axis, e in enumerate(key))
            targets.setdefault(tuple(key[axis] for axis in self.free), {})[monomial] = c
        parts = []
        for index, target in targets.items():
            weights = self._weights(known, target, True) if self.sign.strict else None
            if weights is None and (self.free or not self.sign.strict):
                weights = self._weights(known, target, False)
            if weights is None:
                return None
            basis = self._basis(index, box)
            for j, weight in weights.items():
                indices, multiplier = known[j].part
                parts.append(Part(indices, weight * basis * multiplier))
        return parts

    def _basis(self, index: tuple[int, ...], box: Sequence[Range]) -> fmpq_mpoly:
        """What an entry of ``coefficients`` multiplies."""
        result, degrees = self.one.value, self.sign.polynomial.degrees()
        for axis, k in zip(self.free, index, strict=True):
            (low, high, _, _), x = box[axis], self.context.gen(axis)
            width = 1 if low is None or high is None else high - low
            if low is not None:
                result *= ((x - low) / width) ** k
            if high is not None:
                result *= ((high - x) / width) ** (degrees[axis] - k)
        return result

    def _weights(
        self, known: Sequence[_Known], target: Vector, strict: bool
    ) -> dict[int, fmpq] | None:
        columns = [x.value.to_dict() for x in known]
        if not strict:
            return self.solver.weights(columns, target)
        # Some multiple of the target is a sum in which the strict parts weigh 1 in all.
        for column, x in zip(columns, known, strict=True):
            column["strict"] = fmpq(x.strict)
        negated = {name: -c for name, c in target.items()}
        weights = self.solver.weights([*columns, negated], {"strict": fmpq(1)})
        if weights is None or (multiple := weights.pop(len(known), None)) is None:
            return None
        return {j: weight / multiple for j, weight in weights.items()}


def _generic(variables: Sequence[int]) -> dict[int, fmpq]:
    """Values at which no term is likely to cancel."""
    return {axis: fmpq(101 + 37 * axis**2, 1009) for axis in variables}


def _products(start: _Known, factors: Sequence[_Known], degree: int) -> Iterator[_Known]:
    """``start`` times each product of factors, with repetition, of at most this degree."""
    if degree >= 0:
        yield start
        for i, factor in enumerate(factors):
            if (left := degree - int(factor.value.total_degree())) >= 0:
                yield from _products(start.times(factor), factors[i:], left)


def weighted(f: fmpq_mpoly, region: Region) -> list[int]:
    """Several variables r_i, with ranges from 0, such that f is a sum of r_i f_i free of them."""
    degrees = f.degrees()
    linear = [a for a in axes(f) if degrees[a] == 1 and region.box[a].low == 0]
    for candidates in (linear, linear[::-1]):
        chosen, rest = [], f
        for axis in candidates:
            if rest.derivative(axis) == f.derivative(axis):
                chosen.append(axis)
                rest = rest.subs({axis: 0})
        if rest.is_zero() and len(chosen) > 1:
            return sorted(chosen)
    return []


def homogeneous(f: fmpq_mpoly, g: fmpq_mpoly, box: Sequence[Range]) -> Iterator[fmpq_mpoly]:
    """Polynomials that equal f where a linear g is 0, and keep their sign on rays from a corner.

    So a claim about a given sum becomes one about the mean, for which the sum may be forgotten.
    """
    gens, variables = f.context().gens(), axes(g)
    highest = int(f.subs(_generic([a for a in axes(f) if a not in variables])).total_degree())
    if not 0 < highest <= _DEGREE or comb(highest + len(variables), highest) > 4 * _COLUMNS:
        return
    for end in (0, 1):
        corner = {axis: box[axis][end] for axis in variables}
        if g.total_degree() != 1 or None in corner.values() or g.subs(corner).is_zero():
            continue
        one = 1 - g / g.subs(corner)
        moved = f.compose(*(x + corner.get(axis, 0) for axis, x in enumerate(gens)))
        layers: dict[int, dict[tuple[int, ...], fmpq]] = {}
        for key, c in moved.terms():
            layers.setdefault(sum(key[axis] for axis in variables), {})[key] = c
        back = [x - corner.get(axis, 0) for axis, x in enumerate(gens)]
        parts = (
            f.context().from_dict(terms).compose(*back) * one ** (max(layers) - degree)
            for degree, terms in layers.items()
        )
        yield sum(parts, 0 * f)
