"""Re-check a symsig certificate: ``python checker.py proof.json``.

This file needs only the standard library, and can be copied anywhere. It rebuilds from the
claim the polynomials whose signs decide it, and then follows the certificate's proofs or
evaluates its witness. All arithmetic is exact, or is on intervals that are rounded outwards.
The format is described in docs/certificates.md.

Exit status: 0 proved, 1 refuted, 2 rejected or unreadable, 3 the certificate says undecided.

The parts, each of which rests only on those before it:

1. Reading JSON. What comes from a certificate has the type ``object`` until a reader narrows it.
2. Polynomials: ``Poly``.
3. Goals. A ``Goal`` says that a polynomial is positive, or non-negative, on a region.
4. Proofs and witnesses. ``follow`` checks a proof of a goal by the ``RULES``; ``refute`` checks
   a witness against one.
5. Structure functions: ``Diagrams``, the kinds of ``Gate``, and claims that compare two systems.
6. Claims that come down to goals: relations, signatures, lifetimes, preservation and tables.
7. Claims about families, for all integer parameters: ``check_sum``, ``check_total`` and the
   ``FAMILY_RULES``.
8. Functions built from rational operations, exp, log and powers: ``Function``; its ``Enclosures``
   and ``Taylor`` series; and its ``Expansions`` at an end.
9. Goals about those, and ``follow_function``, which checks a proof by the ``FUNCTION_RULES``.
10. Claims about those: relations, and the lifetimes of systems under stated laws or copulas.
11. Certificates: the ``KINDS`` of claim, and ``verify``, ``check`` and ``main``.

A check that succeeds returns; one that fails raises ``Rejected``. A new rule is a function and
a row of ``RULES``. A new kind of claim is a function and a row of ``KINDS``.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache, reduce
from itertools import accumulate, combinations, pairwise, product, zip_longest
from math import comb, factorial, floor, gcd, lcm, prod
from operator import add
from typing import NamedTuple, Protocol, Self, TypeVar

__all__ = ["check"]

# These bound the work that a certificate can ask for. Soundness does not depend on them.
MAX_DEGREE = 100_000
MAX_WORK = 10**8  # Terms that one step may touch.
MAX_EFFORT = 10**13  # Bit operations in one change of basis: a few minutes.
MAX_BITS = 10**7  # In one value of a polynomial.
MAX_PAIRS = 10**7  # Pairs of terms in one product of functions.
MAX_DIGITS = 5000  # In an enclosure.
MAX_ORDER = 100  # Of a series.
MAX_NODES = 10**7  # Remembered steps in a decision diagram.

Number = int | Fraction
Record = dict[str, object]  # A JSON object whose field names are checked, and whose values are not.
Exponents = tuple[int, ...]  # One for each variable. A variable's place is called its axis.
Row = list[int]  # The coefficients of 1, x, x^2, ... in a polynomial of one variable.


class Rejected(Exception):
    """The certificate does not establish what it states."""


def need(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


# 1. Reading JSON, strictly.


def fields(data: object, *names: str, optional: Iterable[str] = ()) -> Record:
    """An object with these fields, perhaps some optional ones, and no others."""
    if not isinstance(data, dict) or set(data).difference(optional) != set(names):
        raise Rejected(f"expected the fields {names}")
    return data


def items(data: object, length: int | None = None) -> list[object]:
    if not isinstance(data, list):
        raise Rejected("expected a list")
    if length is not None and len(data) != length:
        raise Rejected(f"expected a list of {length}")
    return data


def integer(data: object, low: int, high: int) -> int:
    # Not isinstance, which would take true and false for integers.
    if type(data) is not int or not low <= data <= high:
        raise Rejected(f"expected an integer from {low} to {high}")
    return data


def position(data: object, length: int) -> int:
    """An index, from 0, into something of this length."""
    return integer(data, 0, length - 1)


def flag(data: object) -> bool:
    if not isinstance(data, bool):
        raise Rejected("expected true or false")
    return data


def one_of(data: object, choices: Iterable[str], reason: str) -> str:
    if not isinstance(data, str) or data not in choices:
        raise Rejected(reason)
    return data


def number(data: object) -> Fraction:
    if not isinstance(data, str) or len(data) >= 10**6:
        raise Rejected("expected a number, written as text")
    if not re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", data):
        raise Rejected("expected a number such as -2/3")
    top, slash, bottom = data.partition("/")
    # Decimal has no cap on digits, as int() has.
    numerator = int(Decimal(top))
    denominator = int(Decimal(bottom)) if slash else 1
    return Fraction(numerator, denominator)


def numbers(data: object, length: int | None = None) -> list[Fraction]:
    return [number(x) for x in items(data, length)]


def distinct(data: list[object]) -> list[str]:
    """Different names, ready to print. An odd one is quoted, so it cannot pass for a formula."""
    names = [name for name in data if isinstance(name, str)]
    need(len(set(names)) == len(data), "bad names")
    return [name if name.isidentifier() else json.dumps(name) for name in names]


def unrepeated(pairs: list[tuple[str, object]]) -> Record:
    """A JSON object, unless a repeated field could show a reader one value and us another."""
    record = dict(pairs)
    need(len(record) == len(pairs), "a field is repeated")
    return record


# 2. Polynomials.


def spelt(x: Number) -> str:
    """A number as text, however long it is."""
    if x.denominator == 1:
        return f"{Decimal(x.numerator)}"
    return f"{Decimal(x.numerator)}/{Decimal(x.denominator)}"


def bits(x: Number) -> int:
    """Roughly the bits in a number, with none for 0 or 1."""
    return max(x.numerator.bit_length() + x.denominator.bit_length() - 2, 0)


def with_exponent(key: Exponents, axis: int, exponent: int) -> Exponents:
    changed = list(key)
    changed[axis] = exponent
    return tuple(changed)


class Poly:
    """A polynomial in ``n`` variables: its non-zero rational coefficients, by their exponents."""

    def __init__(self, n: int, terms: Iterable[tuple[Exponents, Number]] = ()) -> None:
        """The sum of the terms."""
        totals: dict[Exponents, Number] = {}
        for key, c in terms:
            totals[key] = totals.get(key, 0) + c
        self.n = n
        self.terms: dict[Exponents, Number] = {}
        for key, c in totals.items():
            if c != 0:  # Whole numbers are kept as ints, which are much faster.
                self.terms[key] = c.numerator if c.denominator == 1 else c

    @staticmethod
    def of(n: int, value: Number) -> Poly:
        """A constant."""
        return Poly(n, [((0,) * n, value)])

    @staticmethod
    def read(data: object, n: int, unlisted: int = 0) -> Poly:
        """A number, or a list of terms [coefficient, exponent, ...].

        The first ``unlisted`` variables do not occur, and have no exponents in the list.
        """
        if isinstance(data, str):
            return Poly.of(n, number(data))
        terms = []
        for term in items(data):
            coefficient, *listed = items(term, 1 + n - unlisted)
            exponents = [0] * unlisted + [integer(e, 0, MAX_DEGREE) for e in listed]
            terms.append((tuple(exponents), number(coefficient)))
        return Poly(n, terms)

    def variable(self, axis: int) -> Poly:
        """One of this polynomial's variables, as a polynomial."""
        key = with_exponent((0,) * self.n, axis, 1)
        return Poly(self.n, [(key, 1)])

    def degree(self, axis: int) -> int:
        return max((key[axis] for key in self.terms), default=0)

    def is_zero(self) -> bool:
        return not self.terms

    def is_constant(self) -> bool:
        return all(sum(key) == 0 for key in self.terms)

    def constant(self) -> Fraction:
        """The value of a polynomial that has to be constant."""
        need(self.is_constant(), "expected a constant")
        return Fraction(sum(self.terms.values()))

    def whole(self) -> tuple[list[tuple[Exponents, int]], int]:
        """Integer terms, and the positive number by which the terms were multiplied."""
        scale = lcm(*(c.denominator for c in self.terms.values()))
        terms = [(key, int(c * scale)) for key, c in self.terms.items()]
        return terms, scale

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __add__(self, other: Poly | Number) -> Poly:
        if not isinstance(other, Poly):
            other = Poly.of(self.n, other)
        return Poly(self.n, [*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Poly:
        return self * -1

    def __sub__(self, other: Poly | Number) -> Poly:
        return self + (-other)

    def __mul__(self, other: Poly | Number) -> Poly:
        if not isinstance(other, Poly):
            return Poly(self.n, [(key, c * other) for key, c in self.terms.items()])
        need(len(self.terms) * len(other.terms) <= MAX_WORK, "a product is too large to check")
        left, left_scale = self.whole()
        right, right_scale = other.whole()
        # a x^i times b x^j is a b x^(i + j).
        products = ((tuple(map(add, i, j)), a * b) for i, a in left for j, b in right)
        return Poly(self.n, products) / (left_scale * right_scale)

    def __truediv__(self, divisor: Number) -> Poly:
        if divisor == 1:
            return self
        return self * Fraction(1, divisor)

    def __pow__(self, power: int) -> Poly:
        """A power from 0 up, by repeated squaring."""
        if power == 0:
            return Poly.of(self.n, 1)
        if power == 1:
            return self
        half = self ** (power // 2)
        square = half * half
        return square if power % 2 == 0 else square * self

    def shifted(self, axis: int, by: int, weight: Callable[[int], Number]) -> Poly:
        """Each term c x^e, along ``axis``, replaced by c weight(e) x^(e + by)."""
        terms = []
        for key, c in self.terms.items():
            e = key[axis]
            terms.append((with_exponent(key, axis, e + by), c * weight(e)))
        return Poly(self.n, terms)

    def derivative(self, axis: int = 0) -> Poly:
        return self.shifted(axis, -1, lambda e: e)

    def integral(self) -> Poly:
        """The integral from 0, in the first variable."""
        return self.shifted(0, 1, lambda e: Fraction(1, e + 1))

    def put(self, axis: int, value: Poly | Number) -> Poly:
        """The polynomial with a number or another polynomial in place of a variable x."""
        degree = self.degree(axis)
        if isinstance(value, Poly):
            need(len(value.terms) < 2 or degree <= 1000, "a substitution is too large to check")
        else:
            need(bits(value) * degree <= MAX_BITS, "a value is too large to check")
        # layers[e] holds the terms of the coefficient of x^e.
        layers: dict[int, list[tuple[Exponents, Number]]] = {0: []}
        for key, c in self.terms.items():
            layer = layers.setdefault(key[axis], [])
            layer.append((with_exponent(key, axis, 0), c))
        # Horner's rule, from the highest power down, passing over those that do not occur.
        result = Poly(self.n)
        previous = degree
        for e in sorted(layers, reverse=True):
            result = result * value ** (previous - e) + Poly(self.n, layers[e])
            previous = e
        return result

    def renamed(self, axes: Sequence[int]) -> Poly:
        """The polynomial with its variables permuted: axis i takes the exponents of axes[i]."""
        terms = ((tuple(key[axis] for axis in axes), c) for key, c in self.terms.items())
        return Poly(self.n, terms)

    def at(self, point: Sequence[Number]) -> Fraction:
        result = self
        for axis, x in enumerate(point):
            result = result.put(axis, x)
        return result.constant()

    def along(self, axis: int, degree: int, change: Callable[[Row], Row]) -> Poly:
        """Apply a linear ``change`` to the coefficients of 1, x, ..., x^degree in one variable.

        There is one such row of coefficients for each monomial in the other variables.
        """
        terms, scale = self.whole()
        length = degree + 1
        need(len(terms) * length <= 4 * MAX_WORK, "a polynomial is too large to check")
        rows: dict[Exponents, Row] = {}
        for key, c in terms:
            others = with_exponent(key, axis, 0)
            if others not in rows:
                rows[others] = [0] * length
                need(len(rows) * length**2 <= 16 * MAX_WORK, "too large to check")
                need(len(rows) * length <= MAX_WORK // 20, "too large to check")
            rows[others][key[axis]] = c
        changed = (
            (with_exponent(others, axis, e), c)
            for others, row in rows.items()
            for e, c in enumerate(change(row))
        )
        return Poly(self.n, changed) / scale

    def text(self, names: Sequence[str]) -> str:
        if self.is_zero():
            return "0"
        words = []
        for key, c in sorted(self.terms.items(), reverse=True):
            factors = []
            for name, e in zip(names, key, strict=True):
                if e == 1:
                    factors.append(name)
                elif e > 1:
                    factors.append(f"{name}^{e}")
            magnitude = -c if c < 0 else c
            if magnitude != 1 or not factors:
                factors.insert(0, spelt(magnitude))
            words.append("-" if c < 0 else "+")
            words.append("*".join(factors))
        return " ".join(words).removeprefix("+ ")


def multiplied(n: int, factors: Iterable[Poly]) -> Poly:
    return prod(factors, start=Poly.of(n, 1))


def backwards(row: Row) -> Row:
    """x^d f(1/x), where the row of f ends at x^d."""
    return list(reversed(row))


def stretched(row: Row, by: Number) -> Row:
    """f(by x) times q^d, where q > 0 is the denominator of ``by`` and the row ends at x^d."""
    d = len(row) - 1
    return [c * by.numerator**e * by.denominator ** (d - e) for e, c in enumerate(row)]


def plus_one(row: Row) -> Row:
    """f(x + 1). Its coefficients are the remainders as f is divided again and again by x - 1."""
    result = []
    quotient = backwards(row)
    while quotient:
        # Running sums from the highest power down are the next quotient, and then the remainder.
        quotient = list(accumulate(quotient))
        remainder = quotient.pop()
        result.append(remainder)
    return result


# 3. Goals: signs on regions.


class Side(NamedTuple):
    """An interval of more than one point. An end that is None is infinite, and never included."""

    low: Fraction | None
    high: Fraction | None
    has_low: bool = False
    has_high: bool = False

    def holds(self, x: Fraction) -> bool:
        if x == self.low:
            return self.has_low
        if x == self.high:
            return self.has_high
        above_low = self.low is None or self.low < x
        below_high = self.high is None or x < self.high
        return above_low and below_high

    def cut(self, points: list[Fraction]) -> list[Side]:
        """The pieces between increasing inner points. Each point belongs to both its pieces."""
        finite = [x for x in (self.low, *points, self.high) if x is not None]
        need(all(a < b for a, b in pairwise(finite)), "bad breakpoints")
        pieces = []
        rest = self
        for point in points:
            pieces.append(rest._replace(high=point, has_high=True))
            rest = rest._replace(low=point, has_low=True)
        return [*pieces, rest]

    def bernstein(self, row: Row) -> Row:
        """The coefficients of f, whose row ends at x^d, in a basis suited to this interval.

        For k from 0 to d, the basis is a positive multiple of

            (x - low)^k (high - x)^(d - k)   on a bounded interval (Bernstein's basis),
            (x - low)^k                      if high is infinite,
            (high - x)^(d - k)               if low is infinite.

        The multiples do not depend on f. All these are positive inside the interval. At a finite
        low end only the first is not 0, and at a finite high end only the last.
        """
        if self.low is not None and self.high is not None:
            g = moved(row, self.low, self.high - self.low)
            # If g(u) is the sum of b_k u^k (1 - u)^(d - k), then (1 + x)^d g(1/(1 + x)) is the
            # sum of b_k x^(d - k).
            return backwards(plus_one(backwards(g)))
        if self.low is not None:
            return moved(row, self.low, Fraction(1))
        if self.high is not None:
            return backwards(moved(row, self.high, Fraction(-1)))
        raise Rejected("the whole line must be split")


def moved(row: Row, start: Fraction, step: Fraction) -> Row:
    """f(start + step u), times a positive number that does not depend on the coefficients."""
    longest = max(c.bit_length() for c in row)
    growth = len(row) * (1 + bits(start) + bits(step))
    need(len(row) ** 2 * (longest + growth) <= MAX_EFFORT, "a polynomial is too large to check")
    if start == 0:
        return stretched(row, step)
    scaled = stretched(row, start)  # f(start u)
    shifted = plus_one(scaled)  # f(start + start u)
    return stretched(shifted, step / start)


class Condition(NamedTuple):
    """g > 0, g >= 0 or g = 0."""

    g: Poly
    relation: str

    def holds(self, point: Sequence[Number]) -> bool:
        value = self.g.at(point)
        if self.relation == ">":
            return value > 0
        if self.relation == ">=":
            return value >= 0
        return value == 0


def always(n: int) -> Condition:
    """1 > 0. It stands in for an assumption that is dropped, so the rest keep their numbers."""
    return Condition(Poly.of(n, 1), ">")


class Goal(NamedTuple):
    """f > 0 (if strict) or f >= 0, at each point of a box where all that is ``given`` holds."""

    f: Poly
    strict: bool
    box: list[Side]
    given: list[Condition]

    def on(self, axis: int, side: Side) -> Goal:
        """The same goal, with another range for one variable."""
        box = list(self.box)
        box[axis] = side
        return self._replace(box=box)

    def assuming(self, *more: Condition) -> Goal:
        """The same goal, with more that is given. What was given keeps its numbers."""
        return self._replace(given=[*self.given, *more])


# 4. Proofs and witnesses. A rule gets a goal and one step of a proof, and returns only if the
# goal is true.


def by_coefficients(goal: Goal, step: Record) -> None:
    """No coefficient of f is negative, in the basis of ``Side.bernstein`` for each variable.

    Every product of basis functions is non-negative on the box, so f >= 0.

    For f > 0, take a point of the box. A product is positive there if its index is first for each
    variable that is at its low end, and last for each that is at its high end. So it is enough
    that, however an included end is chosen for every variable that has one, some term with those
    indices has a positive coefficient. A variable that does not occur in f plays no part.
    """
    f = goal.f
    included: dict[int, list[int]] = {}  # By variable, the indices of its included ends.
    for axis, side in enumerate(goal.box):
        degree = goal.f.degree(axis)
        if degree == 0:
            continue
        f = f.along(axis, degree, side.bernstein)
        if side.has_low:
            included.setdefault(axis, []).append(0)
        if side.has_high:
            included.setdefault(axis, []).append(degree)
    # A Poly keeps no zero coefficients.
    need(all(c > 0 for c in f.terms.values()), "a Bernstein coefficient is negative")
    if goal.strict:
        positive = {tuple(key[axis] for axis in included) for key in f.terms}
        for choice in product(*included.values()):
            need(choice in positive, "a strict sign is not shown")


def by_split(goal: Goal, step: Record) -> None:
    """The range of one variable is cut into pieces. They cover it, and each has a proof."""
    axis = position(step["variable"], goal.f.n)
    pieces = goal.box[axis].cut(numbers(step["breakpoints"]))
    proofs = items(step["proofs"], len(pieces))
    for piece, proof in zip(pieces, proofs, strict=True):
        follow(goal.on(axis, piece), proof)


def same_product(f: Poly, factors: list[tuple[Poly, int]]) -> None:
    """f is the product of these powers. The first two tests spare us huge, hopeless products."""
    mismatch = "the factors do not multiply to the polynomial of the claim"
    for g, power in factors:
        need(power == 1 or not g.is_constant(), "a constant has a power")
    for axis in range(f.n):
        degree = sum(g.degree(axis) * power for g, power in factors)
        need(degree == f.degree(axis), mismatch)
    need(multiplied(f.n, (g**power for g, power in factors)) == f, mismatch)


def by_factors(goal: Goal, step: Record) -> None:
    """f is a constant times powers of factors, and they all have the sign that f should have.

    A product of positive numbers is positive, and one of non-negative numbers is non-negative.
    An even power is non-negative anyway, so for f >= 0 its proof may be left out.
    """
    n = goal.f.n
    constant = number(step["constant"])
    has_sign = constant > 0 if goal.strict else constant >= 0
    need(has_sign, "the constant has the wrong sign")
    factors = []
    proofs = []
    for data in items(step["factors"]):
        factor = fields(data, "polynomial", "power", "proof")
        g = Poly.read(factor["polynomial"], n)
        power = integer(factor["power"], 1, MAX_DEGREE)
        factors.append((g, power))
        proofs.append(factor["proof"])
    same_product(goal.f, [(Poly.of(n, constant), 1), *factors])
    for (g, power), proof in zip(factors, proofs, strict=True):
        may_go_without = power % 2 == 0 and not goal.strict
        if proof is None and may_go_without:
            continue
        follow(goal._replace(f=g), proof)


def at_low_end(f: Poly, axis: int, side: Side) -> Poly:
    """The value of f there or, if that end is infinite, its slope towards it."""
    return -f.derivative(axis) if side.low is None else f.put(axis, side.low)


def at_high_end(f: Poly, axis: int, side: Side) -> Poly:
    return f.derivative(axis) if side.high is None else f.put(axis, side.high)


def by_ends(goal: Goal, step: Record) -> None:
    """f has degree at most one in a variable x, and has the right sign at both ends of its range.

    At an infinite end, the slope of f towards that end takes the place of its value. For x inside
    the range, f is a sum of these two quantities with positive weights. So f >= 0 if both are,
    and f > 0 if one is positive too. At an included end f is its value there, so for f > 0 that
    value must be positive. The step says which of the two are shown to be positive.

    An assumption that involves x need not hold at the ends, so it is dropped.
    """
    f = goal.f
    axis = position(step["variable"], f.n)
    side = goal.box[axis]
    strict_low, strict_high = [flag(x) for x in items(step["strict"], 2)]
    has_finite_end = side.low is not None or side.high is not None
    need(f.degree(axis) <= 1 and has_finite_end, "the ends do not settle this")
    if goal.strict:
        need(strict_low or strict_high, "a strict sign is not shown")
        need(strict_low or not side.has_low, "a strict sign is not shown")
        need(strict_high or not side.has_high, "a strict sign is not shown")
    given = [kept if kept.g.degree(axis) == 0 else always(f.n) for kept in goal.given]
    low_proof, high_proof = items(step["proofs"], 2)
    follow(Goal(at_low_end(f, axis, side), strict_low, goal.box, given), low_proof)
    follow(Goal(at_high_end(f, axis, side), strict_high, goal.box, given), high_proof)


class Change(NamedTuple):
    """A change of variable: the old variable on ``axis`` is ``value``, over a new region."""

    axis: int
    value: Poly
    box: list[Side]
    given: list[Condition]


def slack_change(box: list[Side], given: list[Condition], step: Record) -> Change:
    """An assumption bounds a variable x, and a change of variable builds that bound into the box.

    The assumed g is slope (x - bound), with a constant slope and a bound that is free of x. So x
    lies between the bound and one end of its range, the far end: the high one if the slope is
    positive. A new variable u, which takes the axis of x, says where:

        x = bound                                 if the assumption is g = 0,
        x = bound + u or bound - u, with u >= 0   if the far end is infinite,
        x = far + (bound - far) u, 0 <= u <= 1    otherwise.

    An end of the range of u is included when x may take the value that it stands for. So each
    point of the old region comes from a point of the new one, where the assumptions have the
    same values. Two more facts hold at such a point, and are assumed: the bound is not
    beyond the far end, and x is not beyond the other, near, end.
    """
    index = position(step["assumption"], len(given))
    axis = position(step["variable"], len(box))
    g, relation = given[index]
    side = box[axis]
    slope = g.derivative(axis).constant()
    need(slope != 0, "the assumption does not bound this variable")
    x = g.variable(axis)
    bound = x - g / slope
    has_bound = relation != ">"
    if slope > 0:
        direction = 1  # From the near end to the far end.
        near, has_near = side.low, side.has_low
        far, has_far = side.high, side.has_high
    else:
        direction = -1
        near, has_near = side.high, side.has_high
        far, has_far = side.low, side.has_low

    u = g.variable(axis)
    if relation == "=":
        value = bound
        new_side = side  # Nothing depends on u, so any range would do.
    elif far is None:
        value = bound + u * direction
        new_side = Side(Fraction(0), None, has_low=has_bound)
    else:
        value = (bound - far) * u + far
        new_side = Side(Fraction(0), Fraction(1), has_low=has_far, has_high=has_bound)

    new_given = [Condition(old.g.put(axis, value), old.relation) for old in given]
    if far is None:
        new_given[index] = always(len(box))
    else:
        room = (-bound + far) * direction
        new_given[index] = Condition(room, ">=" if has_bound and has_far else ">")
    if near is not None:
        past_near = (value - near) * direction
        new_given.append(Condition(past_near, ">=" if has_near else ">"))
    new_box = list(box)
    new_box[axis] = new_side
    return Change(axis, value, new_box, new_given)


def by_slack(goal: Goal, step: Record) -> None:
    """f has the sign after ``slack_change``, whose new region reaches every point of the old."""
    axis, value, box, given = slack_change(goal.box, goal.given, step)
    follow(Goal(goal.f.put(axis, value), goal.strict, box, given), step["proof"])


def by_assumption(goal: Goal, step: Record) -> None:
    """f is a positive multiple of an assumed g. Any assumption gives f >= 0; g > 0 gives f > 0."""
    index = position(step["assumption"], len(goal.given))
    g, relation = goal.given[index]
    multiple = number(step["multiple"])
    need(multiple > 0 and g * multiple == goal.f, "not assumed")
    if goal.strict:
        need(relation == ">", "a strict sign is not shown")


def by_emptiness(goal: Goal, step: Record) -> None:
    """An assumption fails at every point of the region. So there is no point, and any goal holds.

    g > 0 fails where -g >= 0. Both g >= 0 and g = 0 fail where -g > 0.
    """
    index = position(step["assumption"], len(goal.given))
    g, relation = goal.given[index]
    opposite = goal._replace(f=-g, strict=relation != ">")
    follow(opposite, step["proof"])


def sign_changes(f: Poly, axis: int, side: Side) -> int:
    """An upper bound on the roots inside an interval, for a non-zero f in one variable.

    This is Descartes' rule of signs, after the change of variable that takes the interval to
    the positive half-line.
    """
    coefficients = f.along(axis, f.degree(axis), side.bernstein)
    positive = [c > 0 for _, c in sorted(coefficients.terms.items())]
    return sum(1 for this, following in pairwise(positive) if this != following)


def separating_points(whole: Poly, y: int, side: Side, step: Record) -> list[Fraction]:
    """Breakpoints with at most one root of ``whole`` between two, and none outside them.

    The step writes it as a product of non-zero "critical" polynomials in y alone.
    """
    critical = []
    for data in items(step["critical"]):
        polynomial, power = items(data, 2)
        critical.append((Poly.read(polynomial, whole.n), integer(power, 1, MAX_DEGREE)))
    for g, _ in critical:
        only_in_y = all(sum(key) == key[y] for key in g.terms)
        need(only_in_y and not g.is_zero(), "bad critical polynomial")
    same_product(whole, critical)

    without_powers = multiplied(whole.n, (g for g, _ in critical))
    points = numbers(step["breakpoints"])
    need(len(points) > 0, "bad breakpoints")
    for i, piece in enumerate(side.cut(points)):
        is_outer = i == 0 or i == len(points)
        allowed = 0 if is_outer else 1
        need(sign_changes(without_powers, y, piece) <= allowed, "too many roots")
    return points


def by_discriminant(goal: Goal, step: Record) -> None:
    """f >= 0, because its least value over x cannot get below 0 as y moves.

    Fix any other variables, and let m(y) be the least value of f for low <= x <= high. It is
    continuous. If m(y) = 0, then f is 0 at an end, or f and its derivative f_x are both 0 at an
    inner point. Either way, whatever the multipliers u and v are,

        (u f + v f_x) f(low) f(high)

    is 0 there. The step writes this as a product of non-zero "critical" polynomials in y alone,
    so each zero of m is a root of one of them. (Good multipliers give the discriminant in x.)

    The step proves that m is positive at each breakpoint. To be negative between two of them, m
    would need two zeros there; to be negative beyond the outer ones, it would need one. The
    critical polynomials have too few roots for that. No assumption is used.
    """
    f = goal.f
    x, y = [position(axis, f.n) for axis in items(step["variables"], 2)]
    low = goal.box[x].low
    high = goal.box[x].high
    if x == y or low is None or high is None or goal.strict:
        raise Rejected("a sweep does not apply")

    u, v = [Poly.read(g, f.n) for g in items(step["multipliers"], 2)]
    inner = u * f + v * f.derivative(x)
    points = separating_points(inner * f.put(x, low) * f.put(x, high), y, goal.box[y], step)

    closed_box = goal.on(x, Side(low, high, has_low=True, has_high=True)).box
    proofs = items(step["proofs"], len(points))
    for point, proof in zip(points, proofs, strict=True):
        follow(Goal(f.put(y, point), strict=True, box=closed_box, given=[]), proof)


def by_curve(goal: Goal, step: Record) -> None:
    """f >= 0 on a curve g = 0, because it cannot get below 0 as x moves along it.

    Fix any other variables. Three proofs show that g rises with y, from below 0 at the low end of
    its range to above 0 at the high end. So the curve is the graph of a continuous y(x), and
    m(x) = f(x, y(x)) is continuous. Where m is 0, so is u g + v f, whatever the multipliers are.
    (Good ones give the resultant in y.) The other proofs show that m is positive at each
    breakpoint. As in ``by_discriminant``, there are then too few zeros for it to be negative.
    """
    f = goal.f
    equation, relation = goal.given[position(step["assumption"], len(goal.given))]
    g = equation * number(step["multiple"])
    x, y = [position(axis, f.n) for axis in items(step["variables"], 2)]
    low = goal.box[y].low
    high = goal.box[y].high
    if relation != "=" or x == y or low is None or high is None or goal.strict:
        raise Rejected("a curve does not apply")

    u, v = [Poly.read(h, f.n) for h in items(step["multipliers"], 2)]
    points = separating_points(u * g + v * f, x, goal.box[x], step)

    rising = [g.derivative(y), -g.put(y, low), g.put(y, high)]
    goals = [Goal(h, strict=True, box=goal.box, given=[]) for h in rising]
    for point in points:
        level = g.put(x, point)
        on_curve = [Condition(level, ">="), Condition(-level, ">=")]
        goals.append(Goal(f.put(x, point), strict=True, box=goal.box, given=on_curve))
    follow_all(goals, step["proofs"])


def by_cases(goal: Goal, step: Record) -> None:
    """At every point g >= 0 or -g > 0, and the goal has a proof under each of the two."""
    g = Poly.read(step["polynomial"], len(goal.box))
    first, second = items(step["proofs"], 2)
    follow(goal.assuming(Condition(g, ">=")), first)
    follow(goal.assuming(Condition(-g, ">")), second)


def need_symmetry(goal: Goal, tuples: list[list[int]]) -> None:
    """Permuting these tuples of variables changes neither f, the box nor the set of assumptions.

    It is enough to exchange neighbours, since every permutation is a product of such exchanges.
    """
    listed = [axis for members in tuples for axis in members]
    need(len(tuples) >= 2 and len(tuples[0]) >= 1, "there is nothing to permute")
    need(len(set(listed)) == len(listed), "a variable is repeated")
    for first, second in pairwise(tuples):
        need(len(first) == len(second), "the tuples differ in length")
        axes = list(range(len(goal.box)))
        for a, b in zip(first, second, strict=True):
            need(goal.box[a] == goal.box[b], "the box is not symmetric")
            axes[a], axes[b] = b, a
        need(goal.f.renamed(axes) == goal.f, "the claim is not symmetric")
        for g, relation in goal.given:
            image = Condition(g.renamed(axes), relation)
            need(image in goal.given, "the assumptions are not symmetric")


def by_symmetry(goal: Goal, step: Record) -> None:
    """The goal is symmetric in some tuples of variables, so their first members may be in order.

    Take a point of the region, and sort its tuples by their first members. The new point is in
    the region too, f has the same value there, and the first members increase.
    """
    n = len(goal.box)
    tuples = [[position(axis, n) for axis in items(data)] for data in items(step["tuples"])]
    need_symmetry(goal, tuples)
    firsts = [Poly(n).variable(members[0]) for members in tuples]
    in_order = [Condition(larger - smaller, ">=") for smaller, larger in pairwise(firsts)]
    follow(goal.assuming(*in_order), step["proof"])


def by_corners(goal: Goal, step: Record) -> None:
    """f is symmetric in m variables, of degree at most one in each, and has the sign at corners.

    Apply the argument of ``by_ends`` to each of them in turn: f is a sum, with non-negative
    weights, of what it comes to at the 2^m corners. By symmetry, that depends only on the number
    k of variables at the high end. So there is one proof for each k from 0 to m.

    For f > 0, a corner must be positive whose weight is. If no end is included, all weights are
    positive. If only the low end is, the weight for k = 0 is; if only the high end, that for
    k = m. If both are, any corner may have all the weight.

    An assumption that involves these variables is dropped.
    """
    n = goal.f.n
    axes = [position(axis, n) for axis in items(step["variables"])]
    need_symmetry(goal._replace(given=[]), [[axis] for axis in axes])
    side = goal.box[axes[0]]
    has_finite_end = side.low is not None or side.high is not None
    need(goal.f.degree(axes[0]) <= 1 and has_finite_end, "the corners do not settle this")
    strict = [flag(x) for x in items(step["strict"], len(axes) + 1)]
    if goal.strict:
        need(any(strict), "a strict sign is not shown")
        need(strict[0] or not side.has_low, "a strict sign is not shown")
        need(strict[-1] or not side.has_high, "a strict sign is not shown")
        need(all(strict) or not (side.has_low and side.has_high), "a strict sign is not shown")
    given = []
    for kept in goal.given:
        is_free = all(kept.g.degree(axis) == 0 for axis in axes)
        given.append(kept if is_free else always(n))
    raised = goal.f  # With the first k variables at the high end.
    for k, proof in enumerate(items(step["proofs"], len(axes) + 1)):
        corner = raised
        for axis in axes[k:]:
            corner = at_low_end(corner, axis, side)
        follow(Goal(corner, strict[k], goal.box, given), proof)
        if k < len(axes):
            raised = at_high_end(raised, axes[k], side)


def by_combination(goal: Goal, step: Record) -> None:
    """f is a sum of terms, each a multiplier times some of the assumed polynomials, or none.

    A term with an equation among its assumptions is 0, whatever its multiplier. In any other, the
    multiplier has a proof, so the term is not negative. For f > 0, one term is marked as strict:
    its multiplier and all its assumptions are positive.
    """
    n = goal.f.n
    total = Poly(n)
    has_positive_term = False
    for data in items(step["terms"]):
        term = fields(data, "multiplier", "assumptions", "strict", "proof")
        multiplier = Poly.read(term["multiplier"], n)
        used = [goal.given[position(i, len(goal.given))] for i in items(term["assumptions"])]
        relations = {condition.relation for condition in used}
        strict = flag(term["strict"])
        if strict:
            need(relations <= {">"}, "a strict sign is not shown")
            has_positive_term = True
        if "=" in relations:
            need(term["proof"] is None, "a multiple of an equation has no proof")
        else:
            follow(goal._replace(f=multiplier, strict=strict), term["proof"])
        total += multiplier * multiplied(n, (condition.g for condition in used))
    need(total == goal.f, "the terms do not add up to the polynomial of the claim")
    need(has_positive_term or not goal.strict, "a strict sign is not shown")


class Rule(NamedTuple):
    check: Callable[[Goal, Record], None]
    fields: tuple[str, ...]  # Those of a step, besides "rule".
    since: int = 1  # The first version of the format that has it.


RULES: dict[str, Rule] = {
    "coefficients": Rule(by_coefficients, ()),
    "split": Rule(by_split, ("variable", "breakpoints", "proofs")),
    "factors": Rule(by_factors, ("constant", "factors")),
    "ends": Rule(by_ends, ("variable", "strict", "proofs")),
    "slack": Rule(by_slack, ("assumption", "variable", "proof")),
    "assumption": Rule(by_assumption, ("assumption", "multiple")),
    "empty": Rule(by_emptiness, ("assumption", "proof")),
    "sweep": Rule(
        by_discriminant, ("variables", "multipliers", "critical", "breakpoints", "proofs")
    ),
    "curve": Rule(
        by_curve,
        ("assumption", "multiple", "variables", "multipliers", "critical", "breakpoints", "proofs"),
        since=2,
    ),
    "cases": Rule(by_cases, ("polynomial", "proofs"), since=2),
    "symmetry": Rule(by_symmetry, ("tuples", "proof"), since=2),
    "corners": Rule(by_corners, ("variables", "strict", "proofs"), since=2),
    "combination": Rule(by_combination, ("terms",), since=2),
}


def follow(goal: Goal, proof: object) -> None:
    """Return only if the proof shows that the goal is true."""
    if not isinstance(proof, dict):
        raise Rejected("a proof is missing")
    name = one_of(proof.get("rule"), RULES, "a proof is missing")
    rule = RULES[name]
    rule.check(goal, fields(proof, "rule", *rule.fields))


def follow_all(goals: list[Goal], proofs: object) -> None:
    for goal, proof in zip(goals, items(proofs, len(goals)), strict=True):
        follow(goal, proof)


def refute(goal: Goal, witness: object, root: object) -> None:
    """Return only if the goal is false: at the witness, or at a root on a line through it."""
    point = numbers(witness, goal.f.n)
    for side, x in zip(goal.box, point, strict=True):
        need(side.holds(x), "the witness is outside")
    if root is None:
        refute_at_point(goal, point)
    else:
        refute_at_root(goal, point, fields(root, "variable", "factor", "cofactor", "between"))


def refute_at_point(goal: Goal, point: list[Fraction]) -> None:
    """A point of the box meets every assumption, and f has the wrong sign there."""
    for condition in goal.given:
        need(condition.holds(point), "it is excluded")
    value = goal.f.at(point)
    fails = value <= 0 if goal.strict else value < 0
    need(fails, "it holds there")


def refute_at_root(goal: Goal, point: list[Fraction], root: Record) -> None:
    """f > 0 is false because f has a zero, which may be irrational.

    On the line through the point along one variable, f has a factor with opposite signs at two
    points of the box. That factor, and so f, is 0 between them. The goal may have no
    assumptions, since they could exclude that zero.
    """
    n = goal.f.n
    axis = position(root["variable"], n)
    first, second = numbers(root["between"], 2)
    need(goal.strict and not goal.given, "a zero does not refute this claim")
    side = goal.box[axis]
    need(side.holds(first) and side.holds(second), "the witness is outside")
    factor = Poly.read(root["factor"], n)
    on_line = goal.f
    for other, x in enumerate(point):
        if other != axis:
            on_line = on_line.put(other, x)
    cofactor = Poly.read(root["cofactor"], n)
    need(factor * cofactor == on_line, "the factor does not divide")
    at_first = factor.put(axis, first).constant()
    at_second = factor.put(axis, second).constant()
    need(at_first * at_second < 0, "the factor keeps its sign")


# 5. Structure functions.

FALSE = 0
TRUE = 1
Choice = tuple[int, int, int]  # Three functions, for "if the first then the second else the third".


class Node(NamedTuple):
    """The function that is ``low`` if the variable at this level is false, and else ``high``."""

    level: int
    low: int
    high: int


class Chance(Protocol):
    """A probability: a polynomial or a function."""

    def __add__(self, other: Self, /) -> Self: ...

    def __sub__(self, other: Self, /) -> Self: ...

    def __mul__(self, other: Self, /) -> Self: ...


ChanceT = TypeVar("ChanceT", bound=Chance)


class Diagrams:
    """Boolean functions as reduced ordered decision diagrams. A function is the number of a node.

    Levels increase along every path, no node has equal branches, and no node is made twice.
    So each function has just one number, and one that is always true has the number TRUE.
    """

    def __init__(self, variables: int) -> None:
        self.nodes = [Node(variables, FALSE, FALSE), Node(variables, TRUE, TRUE)]
        self.numbers: dict[Node, int] = {}
        self.memory: dict[Choice, int] = {}

    def node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        node = Node(level, low, high)
        if node not in self.numbers:
            self.numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self.numbers[node]

    def level(self, f: int) -> int:
        return self.nodes[f].level

    def branches(self, f: int, level: int) -> tuple[int, int]:
        """f with a variable false, and with it true. No earlier variable may occur in f."""
        node = self.nodes[f]
        if node.level == level:
            return node.low, node.high
        return f, f

    def known(self, choice: Choice) -> int | None:
        """The result of a choice, if it is obvious or has been worked out."""
        test, then, otherwise = choice
        if test == TRUE or then == otherwise:
            return then
        if test == FALSE:
            return otherwise
        if then == TRUE and otherwise == FALSE:
            return test
        return self.memory.get(choice)

    def choose(self, test: int, then: int, otherwise: int) -> int:
        """If ``test`` then ``then``, else ``otherwise``: by cases on the earliest variable.

        A stack takes the place of recursion, which would be as deep as there are variables.
        """
        wanted = (test, then, otherwise)
        stack = [wanted]
        while (answer := self.known(wanted)) is None:
            need(len(self.memory) < MAX_NODES, "the structures are too large to check")
            f, g, h = stack[-1]
            level = min(self.level(f), self.level(g), self.level(h))
            f_low, f_high = self.branches(f, level)
            g_low, g_high = self.branches(g, level)
            h_low, h_high = self.branches(h, level)
            low = self.known((f_low, g_low, h_low))
            high = self.known((f_high, g_high, h_high))
            if low is None:
                stack.append((f_low, g_low, h_low))
            elif high is None:
                stack.append((f_high, g_high, h_high))
            else:
                self.memory[f, g, h] = self.node(level, low, high)
                stack.pop()
        return answer

    def both(self, f: int, g: int) -> int:
        return self.choose(f, g, FALSE)

    def either(self, f: int, g: int) -> int:
        return self.choose(f, TRUE, g)

    def negation(self, f: int) -> int:
        return self.choose(f, FALSE, TRUE)

    def chance(self, f: int, by_level: dict[int, ChanceT], one: ChanceT) -> ChanceT:
        """The chance that f is true, if its variables are independent and have these chances.

        The variables pick a path down from f. A node passes on to its branches the chance that
        the path reaches it. It has a higher number than they, so its own chance is complete.
        """
        zero = one - one
        reached = {f: one}
        for node in reversed(range(TRUE + 1, f + 1)):
            if node in reached:
                level, low, high = self.nodes[node]
                whole = reached.pop(node)
                share = whole * by_level[level]
                reached[high] = reached.get(high, zero) + share
                reached[low] = reached.get(low, zero) + (whole - share)
        return reached.get(TRUE, zero)


# The components of a circuit are numbered from 0, and its gates after them. A gate's inputs are
# such numbers, each below its own. Every kind of gate is monotone: a repair never stops it.

Inputs = Callable[[int], int]  # The function that each of those numbers stands for.
Names = Callable[[int], str]  # And its name, or its formula.


class Gate(Protocol):
    def function(self, diagrams: Diagrams, of: Inputs) -> int:
        """The function "it works"."""

    def text(self, name: Names) -> str:
        """A formula in brackets, from the name of each input."""


class Vote(NamedTuple):
    """It works when at least k of its inputs do."""

    k: int
    inputs: list[int]

    @staticmethod
    def read(data: object, earlier: int) -> Vote:
        k, listed = items(data, 2)
        inputs = [position(i, earlier) for i in items(listed)]
        return Vote(integer(k, 1, len(inputs)), inputs)

    def function(self, diagrams: Diagrams, of: Inputs) -> int:
        # reached[j] is "at least j of the inputs so far are true". It is kept up only for the j
        # from which k can still be reached.
        reached = [TRUE] + [FALSE] * self.k
        # The order matters only for speed.
        deepest_first = sorted(map(of, self.inputs), key=diagrams.level, reverse=True)
        for done, f in enumerate(deepest_first, start=1):
            remaining = len(self.inputs) - done
            least = max(1, self.k - remaining)
            most = min(self.k, done)
            for j in reversed(range(least, most + 1)):
                reached[j] = diagrams.choose(f, reached[j - 1], reached[j])
        return reached[self.k]

    def text(self, name: Names) -> str:
        inputs = [name(i) for i in self.inputs]
        if self.k == len(inputs):
            return f"({' & '.join(inputs)})"
        if self.k == 1:
            return f"({' | '.join(inputs)})"
        return f"(at least {self.k} of {', '.join(inputs)})"


class WeightedVote(NamedTuple):
    """It works when the weights of its working inputs add up to at least ``needed``."""

    needed: Fraction
    weights: list[Fraction]
    inputs: list[int]

    @staticmethod
    def read(data: object, earlier: int) -> WeightedVote:
        gate = fields(data, "needed", "weights", "inputs")
        inputs = [position(i, earlier) for i in items(gate["inputs"])]
        weights = numbers(gate["weights"], len(inputs))
        needed = number(gate["needed"])
        need(all(w > 0 for w in weights) and 0 < needed <= sum(weights), "bad weights")
        return WeightedVote(needed, weights, inputs)

    def function(self, diagrams: Diagrams, of: Inputs) -> int:
        # lacking[i] holds each weight that may be lacking after i inputs, if the rest can make it.
        lacking = [{self.needed}]
        rest = sum(self.weights)
        count = 0
        for weight in self.weights:
            rest -= weight
            after = lacking[-1] | {x - weight for x in lacking[-1]}
            lacking.append({x for x in after if 0 < x <= rest})
            count += len(lacking[-1])
            need(count <= MAX_NODES, "the structures are too large to check")
        # From the last input back, makes[x] is "those from here on that work weigh at least x".
        makes: dict[Fraction, int] = {}
        for i, weight in reversed(list(enumerate(self.weights))):
            later = makes
            makes = {}
            for x in lacking[i]:
                with_it = TRUE if x <= weight else later.get(x - weight, FALSE)
                makes[x] = diagrams.choose(of(self.inputs[i]), with_it, later.get(x, FALSE))
        return makes[self.needed]

    def text(self, name: Names) -> str:
        pairs = zip(self.weights, self.inputs, strict=True)
        weights = ", ".join(f"{spelt(weight)} for {name(i)}" for weight, i in pairs)
        return f"(a working weight of at least {spelt(self.needed)}, with {weights})"


class Network(NamedTuple):
    """It works when working links and nodes lead from its first terminal to each of the others.

    A link or a node works when its input does, and always if it has None. A terminal has None.
    """

    names: list[str]
    nodes: list[int | None]  # The input of each.
    links: list[tuple[int, int, int | None]]  # From a node, to a node, with an input.
    terminals: list[int]
    directed: bool

    @staticmethod
    def read(data: object, earlier: int) -> Network:
        def read_input(i: object) -> int | None:
            return None if i is None else position(i, earlier)

        gate = fields(data, "nodes", "links", "terminals", "directed")
        pairs = [items(pair, 2) for pair in items(gate["nodes"])]
        names = distinct([name for name, _ in pairs])
        nodes = [read_input(i) for _, i in pairs]
        links = []
        for link in items(gate["links"]):
            u, v, i = items(link, 3)
            links.append((position(u, len(nodes)), position(v, len(nodes)), read_input(i)))
        terminals = [position(v, len(nodes)) for v in items(gate["terminals"])]
        need(len(set(terminals)) == len(terminals) >= 2, "bad terminals")
        need(all(nodes[v] is None for v in terminals), "a terminal may fail")
        return Network(names, nodes, links, terminals, flag(gate["directed"]))

    def function(self, diagrams: Diagrams, of: Inputs) -> int:
        """The nodes other than the first terminal are bypassed in turn, as in Warshall's algorithm.

        way[u][w] is "a working path leads from u to w, and its inner nodes have been bypassed".
        Once v has been bypassed, no way from it is of use, nor any to it unless it is a terminal.
        """
        source, *targets = self.terminals
        way: dict[int, dict[int, int]] = {u: {} for u in range(len(self.nodes))}

        def works(i: int | None) -> int:
            return TRUE if i is None else of(i)

        def add_way(u: int, w: int, f: int) -> None:
            if w not in (u, source):  # A path has no need to come back.
                way[u][w] = diagrams.either(f, way[u].get(w, FALSE))

        for u, w, i in self.links:
            add_way(u, w, works(i))
            if not self.directed:
                add_way(w, u, works(i))
        steps = 0
        for v in [v for v in way if v != source]:
            onward = way.pop(v)
            before = [u for u in way if v in way[u]]
            steps += len(way) + len(before) * len(onward)
            need(steps <= MAX_WORK, "a network is too large to check")
            for u in before:
                into = way[u][v] if v in targets else way[u].pop(v)
                through = diagrams.both(into, works(self.nodes[v]))
                for w, f in onward.items():
                    if w != u:
                        add_way(u, w, diagrams.both(through, f))
        reaches_all = TRUE
        for w in targets:
            reaches_all = diagrams.both(reaches_all, way[source].get(w, FALSE))
        return reaches_all

    def text(self, name: Names) -> str:
        source, *targets = (self.names[v] for v in self.terminals)
        arrow = "->" if self.directed else "--"
        links = ", ".join(
            f"{self.names[u]} {arrow} {self.names[w]}" + ("" if i is None else f" by {name(i)}")
            for u, w, i in self.links
        )
        failing = zip(self.names, self.nodes, strict=True)
        nodes = "".join(f", node {v} by {name(i)}" for v, i in failing if i is not None)
        return (
            f"(working paths lead from {source} to {' and '.join(targets)} in the network of "
            f"{links}{nodes}, where 'by' names what a part needs in order to work)"
        )


class Dual(NamedTuple):
    """It fails when the other gate would work, had each input the opposite state."""

    other: Gate

    def function(self, diagrams: Diagrams, of: Inputs) -> int:
        opposite = self.other.function(diagrams, lambda i: diagrams.negation(of(i)))
        return diagrams.negation(opposite)

    def text(self, name: Names) -> str:
        # "The dual of" a formula would take in the gates below this one as well.
        opposite = self.other.text(lambda i: f"(not {name(i)})")
        return f"(not {opposite})"


def read_gate(data: object, earlier: int) -> Gate:
    match data:
        case {"weights": _}:
            return WeightedVote.read(data, earlier)
        case {"links": _}:
            return Network.read(data, earlier)
        case {"dual": _}:
            return Dual(read_gate(fields(data, "dual")["dual"], earlier))
    return Vote.read(data, earlier)


SHORT = 300  # The characters in a formula that is printed whole.
LEGEND = " In a structure function, & is 'and', | is 'or', and a name with # is a gate."


class Circuit(NamedTuple):
    """A structure function: that of the component or gate whose number is ``root``."""

    gates: list[Gate]
    root: int
    rewritten: bool  # Whether the prover says that it was not given the system in this form.

    @staticmethod
    def read(data: object, components: int) -> Circuit:
        circuit = fields(data, "gates", "root", optional=["rewritten"])
        gates: list[Gate] = []
        for gate in items(circuit["gates"]):
            gates.append(read_gate(gate, components + len(gates)))
        root = position(circuit["root"], components + len(gates))
        return Circuit(gates, root, flag(circuit.get("rewritten", False)))

    def function(self, diagrams: Diagrams, components: list[int]) -> int:
        """The root's function, from a function for each component."""
        functions = list(components)
        for gate in self.gates:
            functions.append(gate.function(diagrams, functions.__getitem__))
        return functions[self.root]

    def formula(self, components: list[str]) -> str | None:
        """All in one formula, if that is short."""
        formulas = list(components)
        for gate in self.gates:
            formulas.append(gate.text(formulas.__getitem__))
            if len(formulas[-1]) > SHORT:
                return None
        return unbracketed(formulas[self.root])

    def definitions(self, letter: str, components: list[str]) -> str:
        """Gate by gate."""
        names = list(components)
        definitions = []
        for count, gate in enumerate(self.gates, start=1):
            formula = unbracketed(gate.text(names.__getitem__))
            definitions.append(f"#{letter}{count} = {formula}")
            names.append(f"#{letter}{count}")
        return "; ".join([names[self.root], *definitions])

    def text(self, letter: str, components: list[str]) -> str:
        text = f"[{self.formula(components) or self.definitions(letter, components)}]"
        if self.rewritten:
            text += " (as the prover has rewritten it, which is not checked)"
        return text


def unbracketed(formula: str) -> str:
    """A name never starts with a bracket, and a gate's formula always has its own pair."""
    return formula[1:-1] if formula.startswith("(") else formula


def read_levels(data: object, size: int) -> list[int]:
    """Each component's level in a diagram. That affects the work, and not the answer."""
    levels = [position(level, size) for level in items(data, size)]
    need(len(set(levels)) == size, "the order repeats a level")
    return levels


class Structure(NamedTuple):
    """A system, given by its gates."""

    components: list[str]
    circuit: Circuit
    levels: list[int]

    @staticmethod
    def read(record: Record) -> Structure:
        components = distinct(items(record["components"]))
        circuit = Circuit.read(record["structure"], len(components))
        return Structure(components, circuit, read_levels(record["levels"], len(components)))

    def reliability(self, chances: list[ChanceT], one: ChanceT) -> ChanceT:
        """The chance that it works, from those of its components, which are independent."""
        diagrams = Diagrams(len(self.levels))
        variables = [diagrams.node(level, FALSE, TRUE) for level in self.levels]
        works = self.circuit.function(diagrams, variables)
        need(works not in (FALSE, TRUE), "a structure function is constant")
        return diagrams.chance(works, dict(zip(self.levels, chances, strict=True)), one)

    def text(self, letter: str) -> str:
        function = self.circuit.text(letter, self.components)
        return (
            f"the components ({', '.join(self.components)}) and the structure function {function}"
        )


class StructureClaim(NamedTuple):
    """System b works in every state of the components in which system a works."""

    text: str
    size: int  # The number of components.
    a: Circuit
    b: Circuit

    def implication(self, diagrams: Diagrams, components: list[int]) -> int:
        """The function "if a works then b works"."""
        a_works = self.a.function(diagrams, components)
        b_works = self.b.function(diagrams, components)
        return diagrams.choose(a_works, b_works, TRUE)

    def check_proof(self, data: object) -> None:
        """With a variable for each component, the implication is always true."""
        levels = read_levels(fields(data, "order")["order"], self.size)
        diagrams = Diagrams(self.size)
        variables = [diagrams.node(level, FALSE, TRUE) for level in levels]
        need(self.implication(diagrams, variables) == TRUE, "the structure functions say otherwise")

    def check_refutation(self, data: object) -> None:
        """With each component set to working or failed by the witness, the implication is false."""
        evidence = fields(data, "witness")
        state = [integer(x, FALSE, TRUE) for x in items(evidence["witness"], self.size)]
        diagrams = Diagrams(self.size)
        need(self.implication(diagrams, state) == FALSE, "the structure functions say otherwise")


def structure_claim(claim: Record) -> StructureClaim:
    names = distinct(items(claim["components"]))
    a = Circuit.read(claim["a"], len(names))
    b = Circuit.read(claim["b"], len(names))
    text = (
        f"system b works in every state of the components ({', '.join(names)}) in which system a "
        f"works, where system a has the structure function {a.text('a', names)}, and system b has "
        f"{b.text('b', names)}.{LEGEND}"
    )
    return StructureClaim(text, len(names), a, b)


# 6. Claims that come down to goals.


class Claim(NamedTuple):
    """Provided that all the premises hold, the text is true exactly when all the goals are.

    So a refutation has to prove the premises too.
    """

    text: str
    premises: list[Goal]
    goals: list[Goal]

    def check_proof(self, data: object) -> None:
        evidence = fields(data, "premises", "proofs")
        follow_all(self.goals, evidence["proofs"])
        follow_all(self.premises, evidence["premises"])

    def check_refutation(self, data: object) -> None:
        evidence = fields(data, "premises", "goal", "witness", "root")
        index = position(evidence["goal"], len(self.goals))
        refute(self.goals[index], evidence["witness"], evidence["root"])
        follow_all(self.premises, evidence["premises"])


class Scope(NamedTuple):
    """The variables of a claim, and the region over which they range."""

    names: list[str]
    box: list[Side]
    given: list[Condition]
    unlisted: int  # How many variables come before those that the claim lists.
    ranges: list[str]  # The box, in words.
    provisos: list[str]  # What is given, in words.

    def goal(self, f: Poly, *, strict: bool) -> Goal:
        return Goal(f, strict, self.box, self.given)

    def where_valid(self, conditions: list[Condition]) -> Scope:
        """The part of the region in which these entries of signatures are not negative."""
        if not conditions:
            return self
        proviso = "no entry of a signature is negative"
        return self._replace(given=self.given + conditions, provisos=[*self.provisos, proviso])

    def text(self) -> str:
        """The end of a sentence. It is empty if there are no variables and no assumptions."""
        ranges = ", ".join(self.ranges)
        provisos = " and ".join(self.provisos)
        if ranges and provisos:
            return f", for all {ranges} such that {provisos}"
        if ranges:
            return f", for all {ranges}"
        if provisos:
            return f", provided that {provisos}"
        return ""


def read_side(variable: Record) -> tuple[Side, str]:
    """The range of a variable, and its wording."""
    low = None if variable["low"] is None else number(variable["low"])
    high = None if variable["high"] is None else number(variable["high"])
    brackets = one_of(variable["brackets"], ("()", "[)", "(]", "[]"), "bad brackets")
    opening, closing = brackets[0], brackets[1]
    if low is not None and high is not None:
        need(low < high, "an interval is empty")
    need(low is not None or opening == "(", "bad end")
    need(high is not None or closing == ")", "bad end")
    low_text = "-oo" if low is None else variable["low"]
    high_text = "oo" if high is None else variable["high"]
    side = Side(low, high, has_low=opening == "[", has_high=closing == "]")
    return side, f"{opening}{low_text}, {high_text}{closing}"


def unused(name: str, taken: list[str]) -> str:
    while name in taken:
        name += "_"
    return name


def read_scope(claim: Record, *, timed: bool = False) -> Scope:
    """In a ``timed`` claim, p in (0, 1) is an unlisted first variable.

    It stands for the chance that a component still works, which falls as time goes on.
    """
    variables = [fields(v, "name", "low", "high", "brackets") for v in items(claim["variables"])]
    names = distinct([variable["name"] for variable in variables])
    box = []
    ranges = []
    for name, variable in zip(names, variables, strict=True):
        side, side_text = read_side(variable)
        box.append(side)
        ranges.append(f"{name} in {side_text}")
    unlisted = 0
    if timed:
        unlisted = 1
        names.insert(0, unused("p", names))
        box.insert(0, Side(Fraction(0), Fraction(1)))
    given = []
    for data in items(claim["assuming"]):
        assumption = fields(data, "polynomial", "relation")
        g = Poly.read(assumption["polynomial"], len(names), unlisted)
        relation = one_of(assumption["relation"], (">", ">=", "="), "unknown relation")
        given.append(Condition(g, relation))
    provisos = [f"{g.text(names)} {relation} 0" for g, relation in given]
    return Scope(names, box, given, unlisted, ranges, provisos)


class Quotient(NamedTuple):
    top: Poly
    bottom: Poly

    @staticmethod
    def read(data: object, n: int) -> Quotient:
        parts = fields(data, "numerator", "denominator")
        return Quotient(Poly.read(parts["numerator"], n), Poly.read(parts["denominator"], n))

    def text(self, names: list[str]) -> str:
        if self.bottom == Poly.of(len(names), 1):
            return self.top.text(names)
        return f"({self.top.text(names)})/({self.bottom.text(names)})"


def relation_claim(claim: Record) -> Claim:
    """Two quotients are in a relation throughout a region.

    The premises are that both denominators are positive. Multiplying left - right by them then
    keeps its sign. An equation is two weak inequalities.
    """
    scope = read_scope(claim)
    left = Quotient.read(claim["left"], len(scope.names))
    right = Quotient.read(claim["right"], len(scope.names))
    relation = one_of(claim["relation"], ("<", "<=", "=", ">=", ">"), "unknown relation")
    gap = left.top * right.bottom - right.top * left.bottom
    goals = []
    if relation in (">", ">=", "="):
        goals.append(scope.goal(gap, strict=relation == ">"))
    if relation in ("<", "<=", "="):
        goals.append(scope.goal(-gap, strict=relation == "<"))
    premises = [scope.goal(left.bottom, strict=True), scope.goal(right.bottom, strict=True)]
    text = f"{left.text(scope.names)} {relation} {right.text(scope.names)}{scope.text()}"
    return Claim(text, premises, goals)


class Signature(NamedTuple):
    """s_1, ..., s_n: the chances that the first, ..., n-th component failure ends a system."""

    entries: list[Poly]

    @staticmethod
    def read(data: object, n: int, unlisted: int = 0) -> Signature:
        entries = [Poly.read(entry, n, unlisted) for entry in items(data)]
        need(sum(entries, Poly(n)) == Poly.of(n, 1), "a signature does not sum to 1")
        for entry in entries:
            if entry.is_constant():
                need(entry.constant() >= 0, "a signature has a negative entry")
        return Signature(entries)

    @staticmethod
    def of(structure: Structure, n: int) -> Signature:
        """That of a system, from its h(p): ``reliability`` in reverse. Entries have n variables."""
        size = len(structure.components)
        one = Poly.of(1, 1)
        h = structure.reliability([one.variable(0)] * size, one)
        # As in Side.bernstein, h is the sum of c_k p^k (1 - p)^(size - k). So c_k of the states
        # with k working components keep the system working.
        counts = h.along(0, size, lambda row: backwards(plus_one(backwards(row))))
        shares = [Fraction(counts.terms.get((k,), 0), comb(size, k)) for k in range(size + 1)]
        tails = reversed(shares)  # The chances of outlasting 0, 1, ..., size failures.
        return Signature([Poly.of(n, before - after) for before, after in pairwise(tails)])

    def conditions(self) -> list[Condition]:
        """What the parameters must satisfy for this to be a signature."""
        return [Condition(entry, ">=") for entry in self.entries if not entry.is_constant()]

    def heads(self) -> list[Poly]:
        """s_1 + ... + s_i, for i from 1 to n."""
        return list(accumulate(self.entries))

    def tails(self) -> list[Poly]:
        """s_i + ... + s_n, for i from 1 to n."""
        from_the_end = list(accumulate(reversed(self.entries)))
        return list(reversed(from_the_end))

    def extended(self, size: int) -> Signature:
        """The signature after irrelevant components are added, until there are ``size`` in all.

        Add one to n. It is among the first i of the n + 1 failures with chance i/(n + 1). So
        failure i + 1 ends the system with chance s_i i/(n + 1) + s_(i+1) (n - i)/(n + 1).
        """
        entries = self.entries
        zero = Poly(entries[0].n)
        while len(entries) < size:
            n = len(entries)
            s = [zero, *entries, zero]
            entries = [
                s[i] * Fraction(i, n + 1) + s[i + 1] * Fraction(n - i, n + 1) for i in range(n + 1)
            ]
        return Signature(entries)

    def reliability(self) -> Poly:
        """h(p), the chance that the system works if each component does so with chance p.

        For independent components, exactly i have failed with chance C(n, i) p^(n - i) (1 - p)^i,
        and the system then works with chance s_(i+1) + ... + s_n. Here p is the first variable.
        """
        n = len(self.entries)
        terms = []  # Those of h, with the powers of 1 - p left out for now.
        for failed, tail in enumerate(self.tails()):
            for key, c in tail.terms.items():
                terms.append((with_exponent(key, 0, n - failed), c * comb(n, failed)))
        return Poly(self.entries[0].n, terms).along(0, n, with_failures)

    def text(self, names: list[str]) -> str:
        return "(" + ", ".join(entry.text(names) for entry in self.entries) + ")"


def with_failures(row: Row) -> Row:
    """From c_0, ..., c_n, the sum of c_k p^k (1 - p)^(n - k)."""
    g = backwards(row)  # g(x) is the sum of c_k x^(n - k).
    mirrored = stretched(g, -1)  # g(-x)
    shifted = plus_one(mirrored)  # g(-x - 1)
    mirrored_back = stretched(shifted, -1)  # g(x - 1)
    return backwards(mirrored_back)  # p^n g(1/p - 1)


TOO_LARGE = "is past the checker's limits, so it is assumed, and not checked,"


def gives_signature(data: object) -> bool:
    """Whether it has one of the forms that ``read_signature`` takes."""
    return not isinstance(data, dict) or "structure" in data or "unchecked" in data


def read_signature(data: object, letter: str, scope: Scope) -> tuple[Signature, str]:
    """A signature, and sentences on the system that it comes from, if it comes from one."""
    n = len(scope.names)
    match data:
        case {"structure": _}:
            structure = Structure.read(fields(data, "components", "structure", "levels"))
            source = (
                f" System {letter} has {structure.text(letter)}, from which the checker has "
                "derived its signature."
            )
            return Signature.of(structure, n), source
        case {"unchecked": _}:
            entries = fields(data, "unchecked")["unchecked"]
            source = f" The structure of system {letter} {TOO_LARGE} that it has this signature."
            return Signature.read(entries, n, scope.unlisted), source
    return Signature.read(data, n, scope.unlisted), ""


def legend_for(*systems: object) -> str:
    return LEGEND if any(isinstance(x, dict) and "structure" in x for x in systems) else ""


def cross_differences(u: list[Poly], v: list[Poly]) -> list[Poly]:
    """u_i v_j - u_j v_i for i < j. All are >= 0 exactly when v / u never falls, zeros allowed.

    A place where u and v are both 0 gives only zeros, and is passed over. If the entries are
    numbers, the other (u_i, v_i) are non-zero vectors in the first quadrant, and each difference
    compares two of their angles. That is transitive, so neighbours suffice.
    """
    kept = [i for i in range(len(u)) if not (u[i].is_zero() and v[i].is_zero())]
    numeric = all(entry.is_constant() for entry in u + v)
    pairs = pairwise(kept) if numeric else combinations(kept, 2)
    return [u[i] * v[j] - u[j] * v[i] for i, j in pairs]


# Each function below takes two signatures of one length, as the distributions of A and B on
# 1, ..., n. It gives quantities that are all >= 0 exactly when A is below B: the definition of
# its order.


def tail_differences(a: Signature, b: Signature) -> list[Poly]:
    return [of_b - of_a for of_a, of_b in zip(a.tails(), b.tails(), strict=True)]


def tail_ratios(a: Signature, b: Signature) -> list[Poly]:
    return cross_differences(a.tails(), b.tails())


def head_ratios(a: Signature, b: Signature) -> list[Poly]:
    return cross_differences(a.heads(), b.heads())


def entry_ratios(a: Signature, b: Signature) -> list[Poly]:
    return cross_differences(a.entries, b.entries)


def precedence_difference(a: Signature, b: Signature) -> list[Poly]:
    """P(A <= B) - P(B <= A), for independent A and B. The chance of a tie cancels."""
    difference = Poly(a.entries[0].n)
    for entry, tail in zip(a.entries, b.tails(), strict=True):
        difference += entry * tail
    for entry, tail in zip(b.entries, a.tails(), strict=True):
        difference -= entry * tail
    return [difference]


class SignatureOrder(NamedTuple):
    deciding: Callable[[Signature, Signature], list[Poly]]
    meaning: str


SIGNATURE_ORDERS: dict[str, SignatureOrder] = {
    "st": SignatureOrder(
        tail_differences,
        "no tail sum of the first exceeds that of the second",
    ),
    "hr": SignatureOrder(
        tail_ratios,
        "the ratio of the second's tail sums to the first's never falls (cross-multiplied)",
    ),
    "rh": SignatureOrder(
        head_ratios,
        "the ratio of the second's cumulative sums to the first's never falls (cross-multiplied)",
    ),
    "lr": SignatureOrder(
        entry_ratios,
        "the ratio of the second's entries to the first's never falls (cross-multiplied)",
    ),
    "sp": SignatureOrder(
        precedence_difference,
        "a draw from the first is at least as likely to be below an independent draw from the "
        "second as above it",
    ),
}


def signature_claim(claim: Record) -> Claim:
    """Two signatures are ordered, wherever the parameters make both of them signatures.

    The goals are the inequalities that define the order: see ``SIGNATURE_ORDERS``. The shorter
    signature is first extended to the length of the longer.
    """
    scope = read_scope(claim)
    a, source_a = read_signature(claim["a"], "a", scope)
    b, source_b = read_signature(claim["b"], "b", scope)
    name = one_of(claim["order"], SIGNATURE_ORDERS, "unknown order")
    order = SIGNATURE_ORDERS[name]
    scope = scope.where_valid(a.conditions() + b.conditions())
    size = max(len(a.entries), len(b.entries))
    quantities = order.deciding(a.extended(size), b.extended(size))
    goals = [scope.goal(f, strict=False) for f in quantities]
    text = (
        f"{a.text(scope.names)} <=_{name} {b.text(scope.names)} as signatures of order {size}"
        f"{scope.text()}. The order means that {order.meaning}."
    )
    if len(a.entries) != len(b.entries):
        text += " The shorter signature is first extended by adding irrelevant components."
    if source_a or source_b:
        text += f" The first is that of system a, and the second of system b.{source_a}{source_b}"
        text += legend_for(claim["a"], claim["b"])
    return Claim(text, [], goals)


def rising(top: Poly, bottom: Poly) -> Poly:
    """The derivative of top / bottom in p, times bottom^2: it has the sign of that derivative."""
    return top.derivative() * bottom - top * bottom.derivative()


class Distortion(NamedTuple):
    """h = top / bottom. A system outlives t with chance h(p), if a component does with chance p."""

    top: Poly
    bottom: Poly
    slope: Poly  # h' = slope / bottom^2.

    @staticmethod
    def of(top: Poly, bottom: Poly) -> Distortion:
        return Distortion(top, bottom, rising(top, bottom))

    def failed(self) -> Poly:
        """1 - h = failed / bottom."""
        return self.bottom - self.top

    def polynomial(self) -> Poly:
        """h itself, which has to be a polynomial."""
        return self.top / self.bottom.constant()


# Each function below is >= 0 for all p in (0, 1) exactly when T_a is below T_b in its order.
# Remember that a ratio rises with t when it falls with p.


def usual_order(a: Distortion, b: Distortion) -> Poly:
    """h_a <= h_b."""
    return b.top * a.bottom - a.top * b.bottom


def hazard_order(a: Distortion, b: Distortion) -> Poly:
    """The ratio h_a / h_b of the survival functions rises with p."""
    return rising(a.top * b.bottom, b.top * a.bottom)


def reversed_hazard_order(a: Distortion, b: Distortion) -> Poly:
    """The ratio (1 - h_a) / (1 - h_b) of the distribution functions rises with p."""
    return rising(a.failed() * b.bottom, b.failed() * a.bottom)


def likelihood_order(a: Distortion, b: Distortion) -> Poly:
    """The ratio h_a' / h_b' of the densities rises with p. The components' density cancels."""
    return rising(a.slope * b.bottom * b.bottom, b.slope * a.bottom * a.bottom)


def hazard_ageing(a: Distortion, b: Distortion) -> Poly:
    """The ratio (h_b' / h_b) / (h_a' / h_a) of the hazard rates rises with p."""
    return rising(b.slope * a.top * a.bottom, a.slope * b.top * b.bottom)


def reversed_hazard_ageing(a: Distortion, b: Distortion) -> Poly:
    """The ratio (h_a' / (1 - h_a)) / (h_b' / (1 - h_b)) of reversed hazard rates rises with p."""
    return rising(a.slope * b.failed() * b.bottom, b.slope * a.failed() * a.bottom)


def residual_life_order(a: Distortion, b: Distortion) -> Poly:
    """G_a / h_a <= G_b / h_b, where G(p) is the integral of h(u) / u from 0 to p.

    For exponential components p = exp(-rate t), so the mean residual life is G / (rate h).
    """
    h_a = a.polynomial()
    h_b = b.polynomial()
    # Term by term, p^e gives p^e / e. There is no constant term, because h(0) = 0.
    integral_a = h_a.shifted(0, 0, lambda e: Fraction(1, e))
    integral_b = h_b.shifted(0, 0, lambda e: Fraction(1, e))
    return h_a * integral_b - integral_a * h_b


def precedence_order(a: Distortion, b: Distortion) -> Poly:
    """P(T_a < T_b) >= 1/2. For independent systems it is the integral of h_a' h_b over (0, 1)."""
    integrand = a.polynomial().derivative() * b.polynomial()
    chance = integrand.integral().put(0, 1)
    return chance - Fraction(1, 2)


class LifetimeOrder(NamedTuple):
    deciding: Callable[[Distortion, Distortion], Poly]
    law: str  # The kind of component law that a claim is about.
    meaning: str


LIFETIME_ORDERS: dict[str, LifetimeOrder] = {
    "st": LifetimeOrder(
        usual_order,
        "continuous",
        "the survival function of T_a never exceeds that of T_b",
    ),
    "hr": LifetimeOrder(
        hazard_order,
        "continuous",
        "the ratio of the survival function of T_b to that of T_a never falls, where defined",
    ),
    "rh": LifetimeOrder(
        reversed_hazard_order,
        "continuous",
        "the ratio of the distribution function of T_b to that of T_a never falls, where defined",
    ),
    "lr": LifetimeOrder(
        likelihood_order,
        "absolutely continuous",
        "the ratio of the density of T_b to that of T_a never falls, where defined",
    ),
    "ageing-hr": LifetimeOrder(
        hazard_ageing,
        "absolutely continuous",
        "the ratio of the hazard rate of T_a to that of T_b never falls, where defined",
    ),
    "ageing-rh": LifetimeOrder(
        reversed_hazard_ageing,
        "absolutely continuous",
        "the ratio of the reversed hazard rate of T_b to that of T_a never falls, where defined",
    ),
    "mrl": LifetimeOrder(
        residual_life_order,
        "exponential",
        "the mean residual life of T_a never exceeds that of T_b",
    ),
    "sp": LifetimeOrder(
        precedence_order,
        "continuous",
        "P(T_a < T_b) >= 1/2 when T_a and T_b are independent",
    ),
}

IID = "independent and identically distributed components"
STRICTLY = ". It is strictly smaller wherever a component's is strictly between 0 and 1"


class System(NamedTuple):
    """One side of a claim about lifetimes."""

    h: Distortion
    conditions: list[Condition]
    text: str
    unchecked: str  # Sentences on where h comes from, and on anything that is taken on trust.


def read_system(data: object, letter: str, scope: Scope) -> System:
    """It has a signature. Otherwise h is given, as a quotient."""
    n = len(scope.names)
    if gives_signature(data):
        signature, source = read_signature(data, letter, scope)
        h = Distortion.of(signature.reliability(), Poly.of(n, 1))
        text = f"system {letter} has {IID} and signature {signature.text(scope.names)}"
        return System(h, signature.conditions(), text, source)
    quotient = Quotient.read(data, n)
    top, bottom = quotient
    need(top.put(0, 0).is_zero(), "not a distortion")
    need((top - bottom).put(0, 1).is_zero(), "not a distortion")
    p = scope.names[0]
    text = (
        f"system {letter} has survival function h_{letter}({p}) = {quotient.text(scope.names)} "
        f"when each component has survival function {p}"
    )
    always_so = " for all these values of the parameters" if scope.ranges else ""
    unchecked = (
        f" It is assumed, and not checked, that h_{letter} is a distortion function{always_so}: "
        "that it is non-decreasing on (0, 1), with limits 0 and 1 at the ends."
    )
    return System(Distortion.of(top, bottom), [], text, unchecked)


def lifetime_claim(claim: Record) -> Claim:
    """The lifetimes of two systems are ordered, for every component law of some class.

    P(T > t) = h(p), where p is the chance that a component outlives t. Under a continuous law p
    passes down through all of (0, 1), whichever law it is. So the order comes down to the sign
    of one function of p: see ``LIFETIME_ORDERS``. The premises are that both denominators are
    positive, so that they can be cleared.

    The h of a signature rises from 0 to 1. That a stated quotient does so is not checked.
    """
    scope = read_scope(claim, timed=True)
    a = read_system(claim["a"], "a", scope)
    b = read_system(claim["b"], "b", scope)
    name = one_of(claim["order"], LIFETIME_ORDERS, "unknown order")
    order = LIFETIME_ORDERS[name]
    scope = scope.where_valid(a.conditions + b.conditions)
    premises = [scope.goal(a.h.bottom, strict=True), scope.goal(b.h.bottom, strict=True)]
    strict = flag(claim.get("strictly", False))
    need(name == "st" or not strict, "only the order st can be strict")
    goal = scope.goal(order.deciding(a.h, b.h), strict=strict)
    strictly = STRICTLY if strict else ""
    text = (
        f"T_a <=_{name} T_b for every {order.law} component law, the same in both systems, "
        f"where {a.text}, and {b.text}{scope.text()}. T_a and T_b are the systems' lifetimes, "
        f"and the order means that {order.meaning}{strictly}.{a.unchecked}{b.unchecked}"
    )
    text += legend_for(claim["a"], claim["b"])
    return Claim(text, premises, [goal])


# What it means for a system to preserve each property.
PROPERTIES = {
    "IFR": "if the component law is continuous and IFR, then the system's lifetime is IFR",
    "DFR": "if the component law is continuous and DFR, then the system's lifetime is DFR",
    "hr": "if two continuous component laws are in the hazard rate order, then so are the "
    "system's lifetimes under them",
    "rh": "if two continuous component laws are in the reversed hazard rate order, then so are "
    "the system's lifetimes under them",
}


def preserves_claim(claim: Record) -> Claim:
    """A system of independent, identically distributed components keeps a property of theirs.

    The system's hazard rate is the components' times p h'/h, and p falls with time. So IFR is
    kept if that factor falls with p, and DFR if it rises. Exponential components, which are both,
    show the converses.

    Of two laws in the order hr, the smaller has the larger hazard rate and the smaller p. So hr
    is kept if the factor falls with p. Two such laws can have equal hazard rates at a time when
    they have any two values of p, which shows the converse. Likewise for rh, with reversed hazard
    rates, whose factor (1 - p) h'/(1 - h) must rise with p.
    """
    scope = read_scope(claim, timed=True)
    signature, source = read_signature(claim["system"], "a", scope)
    h = signature.reliability()
    name = one_of(claim["property"], PROPERTIES, "unknown property")
    p = h.variable(0)
    slope = h.derivative()
    if name == "rh":
        f = rising((p - 1) * slope, h - 1)
    elif name == "DFR":
        f = rising(p * slope, h)
    else:
        f = -rising(p * slope, h)
    scope = scope.where_valid(signature.conditions())
    goal = scope.goal(f, strict=False)
    text = (
        f"a system with {IID} and signature {signature.text(scope.names)} preserves {name}"
        f"{scope.text()}. That is, {PROPERTIES[name]}."
    )
    if source:
        text += f" Call it system a.{source}{legend_for(claim['system'])}"
    return Claim(text, [], [goal])


def table_claim(claim: Record) -> Claim:
    """One table of numbers is at most another. Each goal is the difference of two entries."""
    types = [items(pair, 2) for pair in items(claim["types"])]
    names = distinct([name for name, _ in types])
    sizes = [integer(size, 0, MAX_DEGREE) for _, size in types]
    length = prod(size + 1 for size in sizes)
    a = numbers(claim["a"], length)
    b = numbers(claim["b"], length)
    need(claim["variables"] == [] and claim["assuming"] == [], "a table has no variables")
    goals = []
    for of_a, of_b in zip(a, b, strict=True):
        goals.append(Goal(Poly.of(0, of_b - of_a), strict=False, box=[], given=[]))
    a_text = ", ".join(spelt(x) for x in a)
    b_text = ", ".join(spelt(x) for x in b)
    counts = ", ".join(f"0 to {m} of type {name}" for name, m in zip(names, sizes, strict=True))
    text = (
        f"({a_text}) <= ({b_text}) entry by entry. The entries are listed by the numbers of "
        f"working components ({counts}), the last changing fastest. It is not checked that "
        "these tables are survival signatures."
    )
    return Claim(text, [], goals)


# 7. Families of signatures. The variables are integer parameters and, last, an index r.


def linear(data: object, n: int) -> Poly:
    """A polynomial of degree at most one with integer coefficients, so with integer values."""
    f = Poly.read(data, n)
    for key, c in f.terms.items():
        need(sum(key) <= 1 and c.denominator == 1, "not integer linear")
    return f


def jump(f: Poly) -> int:
    """By how much an integer linear f grows when r grows by 1."""
    slope = f.derivative(f.n - 1).constant()
    return integer(int(slope), -50, 50)


class Term(NamedTuple):
    """A closed form: the product of its parts for first <= r <= last, and otherwise 0."""

    first: Poly
    last: Poly
    factorials: list[tuple[Poly, int]]  # (f, e) stands for (f!)^e.
    exponentials: list[tuple[Fraction, Poly]]  # (base, f) stands for base^f.
    factors: list[tuple[Poly, int]]  # (f, e) stands for f^e.

    @staticmethod
    def read(data: object, n: int) -> Term:
        term = fields(data, "first", "last", "factorials", "exponentials", "factors")
        first = linear(term["first"], n)
        last = linear(term["last"], n)
        factorials = []
        for pair in items(term["factorials"]):
            f, power = items(pair, 2)
            factorials.append((linear(f, n), integer(power, -50, 50)))
        exponentials = []
        for pair in items(term["exponentials"]):
            base, f = items(pair, 2)
            exponentials.append((number(base), linear(f, n)))
        factors = []
        for pair in items(term["factors"]):
            f, power = items(pair, 2)
            factors.append((Poly.read(f, n), integer(power, -50, 50)))
        need(all(base > 0 for base, _ in exponentials), "a base is not positive")
        return Term(first, last, factorials, exponentials, factors)

    def step(self) -> Quotient:
        """term(r + 1) / term(r), with a top and bottom that are positive where both terms are."""
        n = self.first.n
        r = self.first.variable(n - 1)
        parts = []  # (f, e) stands for f^e.
        for f, e in self.factors:
            parts.append((f.put(n - 1, r + 1), e))
        for f, e in self.factors:
            parts.append((f, -e))
        for base, f in self.exponentials:
            parts.append((Poly.of(n, base), jump(f)))
        for f, e in self.factorials:
            j = jump(f)
            if j >= 0:  # (f + j)! / f! = (f + 1) ... (f + j)
                parts += [(f + i, e) for i in range(1, j + 1)]
            else:  # (f + j)! / f! = 1 / (f (f - 1) ... (f + j + 1))
                parts += [(f - i, -e) for i in range(-j)]
        total_power = sum(abs(e) for f, e in parts if not f.is_constant())
        need(total_power <= 60, "too large to check")
        top = multiplied(n, (f**e for f, e in parts if e > 0))
        bottom = multiplied(n, (f ** abs(e) for f, e in parts if e < 0))
        return Quotient(top, bottom)

    def at(self, parameters: list[int], r: int) -> Fraction:
        point = [*parameters, r]
        if not self.first.at(point) <= r <= self.last.at(point):
            return Fraction(0)
        value = Fraction(1)
        for f, e in self.factors:
            value *= f.at(point) ** e
        for base, f in self.exponentials:
            value *= base ** integer(int(f.at(point)), -10_000, 10_000)
        for f, e in self.factorials:
            # For a negative m, 1/m! is 0 and m! itself is undefined.
            least = -10_000 if e < 0 else 0
            m = integer(int(f.at(point)), least, 10_000)
            if m < 0:
                value = Fraction(0)
            else:
                value *= Fraction(factorial(m)) ** e
        return value

    def text(self, names: list[str]) -> str:
        parts = [f"({f.text(names)})!^{e}" for f, e in self.factorials]
        parts += [f"({spelt(base)})^({f.text(names)})" for base, f in self.exponentials]
        parts += [f"({f.text(names)})^{e}" for f, e in self.factors]
        formula = " * ".join(parts) if parts else "1"
        return f"{formula} for {self.first.text(names)} <= {names[-1]} <= {self.last.text(names)}"


class FamilyClaim(NamedTuple):
    """Two vectors, whose entries number offset + r have closed forms, are always ordered.

    The claim is conditional: it takes for granted that both closed forms sum to 1.
    """

    text: str
    order: str
    given: list[Condition]
    size: Poly
    offset: Poly
    a: Term
    b: Term

    def check_proof(self, data: object) -> None:
        """A proof shows the order lr, which implies hr, rh and st if a and b both sum to 1.

        That they do is not checked. The goals show that each term is positive from its first
        index to its last, and that these are positions from 1 to size; that b starts and ends no
        earlier than a; and that b / a does not fall where both are positive. So b / a never
        falls: it is 0 before that stretch, and infinite after it.

        The goals are proved for real values of the variables, which include the integers.
        """
        a, b = self.a, self.b
        n = self.size.n
        r = self.size.variable(n - 1)
        box = [Side(None, None)] * n

        def for_indices(low: Poly, high: Poly) -> list[Condition]:
            return [*self.given, Condition(r - low, ">="), Condition(high - r, ">=")]

        def at_most(smaller: Poly, larger: Poly) -> Goal:
            return Goal(larger - smaller, strict=False, box=box, given=self.given)

        goals = []
        for term in (a, b):
            goals.append(at_most(term.first, term.last))
            goals.append(at_most(Poly.of(n, 1), self.offset + term.first))
            goals.append(at_most(self.offset + term.last, self.size))
            support = for_indices(term.first, term.last)
            goals += [Goal(f, strict=False, box=box, given=support) for f, _ in term.factorials]
            goals += [Goal(f, strict=True, box=box, given=support) for f, _ in term.factors]
        goals.append(at_most(a.first, b.first))
        goals.append(at_most(a.last, b.last))
        step_a = a.step()
        step_b = b.step()
        growth = step_b.top * step_a.bottom - step_a.top * step_b.bottom
        common = for_indices(b.first, a.last - 1)  # Both terms are positive at r and r + 1.
        goals.append(Goal(growth, strict=False, box=box, given=common))
        Claim(self.text, [], goals).check_proof(data)

    def check_refutation(self, data: object) -> None:
        """At admitted values of the parameters, a and b are signatures and are not in order."""
        evidence = fields(data, "witness")
        witness = items(evidence["witness"], self.size.n - 1)
        parameters = [integer(x, -10_000, 10_000) for x in witness]
        point = [*parameters, 0]  # Any r would do: only the terms depend on it.
        for condition in self.given:
            need(condition.holds(point), "the witness is outside")
        offset = int(self.offset.at(point))
        size = integer(int(self.size.at(point)), 1, 4000)
        indices = [place - offset for place in range(1, size + 1)]
        a_entries = [spelt(self.a.at(parameters, r)) for r in indices]
        b_entries = [spelt(self.b.at(parameters, r)) for r in indices]
        # Reading them checks that they sum to 1, and that no entry is negative.
        a = Signature.read(a_entries, 0)
        b = Signature.read(b_entries, 0)
        quantities = SIGNATURE_ORDERS[self.order].deciding(a, b)
        need(any(f.constant() < 0 for f in quantities), "it holds there")


def family_claim(claim: Record) -> FamilyClaim:
    names = distinct(items(claim["variables"]))
    n = len(names)
    need(n > 0, "a family needs an index")
    order = one_of(claim["order"], ("st", "hr", "rh", "lr"), "unknown order")
    size = linear(claim["size"], n)
    offset = linear(claim["offset"], n)
    a = Term.read(claim["a"], n)
    b = Term.read(claim["b"], n)
    constraints = [linear(g, n) for g in items(claim["constraints"])]
    for f in (size, offset, a.first, a.last, b.first, b.last, *constraints):
        need(f.degree(n - 1) == 0, "the index stands where it may not")
    given = [Condition(g, ">=") for g in constraints]
    text = family_text(names, constraints, order, size, offset, a, b)
    return FamilyClaim(text, order, given, size, offset, a, b)


def family_text(
    names: list[str],
    constraints: list[Poly],
    order: str,
    size: Poly,
    offset: Poly,
    a: Term,
    b: Term,
) -> str:
    *parameters, index = names
    first = unused("a", names)
    second = unused("b", names)
    scope = ""
    if parameters:
        scope += " for all integers " + ", ".join(parameters)
    if constraints:
        scope += " such that " if parameters else " provided that "
        scope += " and ".join(f"{g.text(names)} >= 0" for g in constraints)
    place = offset + offset.variable(len(names) - 1)
    text = (
        f"{first} <=_{order} {second} as signatures of order {size.text(names)}{scope}. "
        "This is conditional on both closed forms summing to 1 in every such case, which a proof "
        f"does not check. For an integer {index}, entry number {place.text(names)} of {first} is "
        f"{a.text(names)}, and that of {second} is {b.text(names)}. All other entries are 0."
    )
    if a.factorials or b.factorials:
        text += " The reciprocal of the factorial of a negative integer is 0."
    return f"{text} The order means that {SIGNATURE_ORDERS[order].meaning}."


# That is the kind "family" of version 1. The rest of this part is the kind "families", which rests
# on sums of hypergeometric terms at the integer points of a polyhedron.

Form = tuple[int, ...]  # A linear polynomial: its slope in each variable, and then its constant.


def form_of(f: Poly) -> Form:
    """A polynomial of degree at most one, times the least positive number that makes it whole."""
    form = [0] * (f.n + 1)
    for key, c in f.whole()[0]:
        need(sum(key) <= 1, "not integer linear")
        form[key.index(1) if 1 in key else -1] = c
    return tuple(form)


def strongest(forms: Iterable[Form]) -> list[Form]:
    """Forms that are all >= 0 at just the same integer points. Each constant is rounded down."""
    least: dict[Form, int] = {}
    for *slopes, constant in forms:
        divisor = gcd(*slopes) or 1
        key = tuple(x // divisor for x in slopes)
        least[key] = min(constant // divisor, least.get(key, constant // divisor))
    return [(*key, constant) for key, constant in least.items()]


@lru_cache(maxsize=1 << 14)
def contradict(forms: frozenset[Form], n: int) -> bool:
    """If true, these are never all >= 0 at an integer point: Fourier and Motzkin's elimination.

    Positive combinations of the forms remove one variable after another, until only constants
    are left. Wherever the forms are all >= 0, so are those.
    """
    left = strongest(forms)
    for axis in reversed(range(n)):
        lower = [form for form in left if form[axis] > 0]
        upper = [form for form in left if form[axis] < 0]
        if len(lower) * len(upper) > 10_000:
            return False
        left = [form for form in left if form[axis] == 0]
        for a, b in product(lower, upper):
            left.append(tuple(x * -b[axis] + y * a[axis] for x, y in zip(a, b, strict=True)))
        left = strongest(left)
    return any(form[-1] < 0 for form in left)


class Points(NamedTuple):
    """The integer points at which no constraint is negative. The last variable is the index r."""

    r: Poly
    constraints: tuple[Poly, ...] = ()
    forms: frozenset[Form] = frozenset()  # The same.

    def assuming(self, *more: Poly) -> Points:
        return Points(self.r, self.constraints + more, self.forms.union(map(form_of, more)))

    def between(self, low: Poly | int, high: Poly) -> Points:
        return self.assuming(self.r - low, high - self.r)

    def are_none(self) -> bool:
        return contradict(self.forms, self.r.n)

    def imply(self, *claimed: Poly, strict: bool = False) -> bool:
        """If true, each f is >= 0, or > 0: a whole f that is not would be <= -1, or <= 0."""
        for *slopes, constant in map(form_of, claimed):
            denial = (*(-x for x in slopes), -constant if strict else -constant - 1)
            if not contradict(self.forms | {denial}, self.r.n):
                return False
        return True

    def parameter(self, data: object) -> Poly:
        """An integer linear polynomial in the parameters alone."""
        f = linear(data, self.r.n)
        need(f.degree(self.r.n - 1) == 0, "the index stands where it may not")
        return f

    def cases(self, proof: object, *, indexed: bool = False) -> list[tuple[Points, Record]]:
        """Parts that cover these points, each with the step of the proof that is about it.

        The rule "cases" divides them by a whole g, which is >= 0 or <= -1. It may involve r only
        if the goal is ``indexed``. The rule "empty" disposes of a part that has no point.
        """
        match proof:
            case {"rule": "empty"}:
                fields(proof, "rule")
                need(self.are_none(), "a case is not seen to be empty")
                return []
            case {"rule": "cases"}:
                step = fields(proof, "rule", "polynomial", "proofs")
                data = step["polynomial"]
                g = linear(data, self.r.n) if indexed else self.parameter(data)
                first, second = items(step["proofs"], 2)
                parts = self.assuming(g).cases(first, indexed=indexed)
                return parts + self.assuming(-g - 1).cases(second, indexed=indexed)
            case dict():
                return [(self, proof)]
        raise Rejected("a proof is missing")


@dataclass(frozen=True)
class Product:
    """The product of its parts, as in ``Term``. It is 0 wherever a condition is negative."""

    guards: tuple[Poly, ...] = ()
    factorials: tuple[tuple[Poly, int], ...] = ()
    exponentials: tuple[tuple[Fraction, Poly], ...] = ()
    factors: tuple[tuple[Poly, int], ...] = ()

    @staticmethod
    def read(data: object, n: int) -> Product:
        record = dict(fields(data, "guards", "factorials", "exponentials", "factors"))
        guards = tuple(linear(g, n) for g in items(record.pop("guards")))
        return Product.of(Term.read({**record, "first": "0", "last": "0"}, n), *guards)

    @staticmethod
    def of(term: Term, *guards: Poly) -> Product:
        return Product(
            guards, tuple(term.factorials), tuple(term.exponentials), tuple(term.factors)
        )

    def conditions(self) -> list[Poly]:
        return [*self.guards, *(f for f, _ in self.factorials)]

    def __mul__(self, other: Product) -> Product:
        return Product(
            self.guards + other.guards,
            self.factorials + other.factorials,
            self.exponentials + other.exponentials,
            self.factors + other.factors,
        )

    def put(self, axis: int, value: Poly) -> Product:
        return Product(
            tuple(g.put(axis, value) for g in self.guards),
            tuple((f.put(axis, value), e) for f, e in self.factorials),
            tuple((base, f.put(axis, value)) for base, f in self.exponentials),
            tuple((f.put(axis, value), e) for f, e in self.factors),
        )

    def involves(self, axis: int) -> bool:
        parts = self.conditions() + [f for _, f in self.exponentials] + [f for f, _ in self.factors]
        return any(f.degree(axis) > 0 for f in parts)

    def at(self, parameters: list[int], r: int) -> Fraction:
        """Its value, by ``Term.at``. So a factorial in the numerator has to be defined."""
        if any(g.at([*parameters, r]) < 0 for g in self.guards):
            return Fraction(0)
        here = Poly.of(len(parameters) + 1, r)
        parts = list(self.factorials), list(self.exponentials), list(self.factors)
        return Term(here, here, *parts).at(parameters, r)


Sum = list[Product]


def where(*guards: Poly) -> Product:
    return Product(guards)


def just(f: Poly) -> Product:
    return Product(factors=((f, 1),))


def binomial(m: Poly, j: Poly, power: int = 1) -> Product:
    return Product(factorials=((m, power), (j, -power), (m - j, -power)))


def times(terms: Sum, *others: Product) -> Sum:
    need(len(terms) * len(others) <= MAX_DEGREE, "a product is too large to check")
    return [x * y for x in terms for y in others]


def at_index(terms: Sum, value: Poly) -> Sum:
    return [term.put(value.n - 1, value) for term in terms]


def minus(terms: Sum, others: Sum, points: Points) -> Sum:
    return terms + times(others, just(Poly.of(points.r.n, -1)))


def read_sum(data: object, points: Points) -> Sum:
    return [Product.read(term, points.r.n) for term in items(data)]


def small_power(base: Fraction, exponent: int) -> Fraction:
    need(bits(base) * abs(exponent) <= MAX_BITS, "a value is too large to check")
    return base**exponent


def anchors_of(terms: Sum) -> dict[Form, Form]:
    """For the argument of each factorial, the least in a chain of near ones with its slopes."""
    anchors: dict[Form, Form] = {}
    previous = None
    for form in sorted({form_of(f) for term in terms for f, _ in term.factorials}):
        if previous is not None and previous[:-1] == form[:-1] and form[-1] - previous[-1] <= 30:
            anchors[form] = anchors[previous]
        else:
            anchors[form] = form
        previous = form
    return anchors


def class_of(term: Product, anchors: dict[Form, Form], n: int) -> object:
    """Terms of one class have the same exponentials and factorials, but for constant shifts."""
    growth = [Fraction(1)] * n
    for base, f in term.exponentials:
        for axis, slope in enumerate(form_of(f)[:-1]):
            growth[axis] *= small_power(base, slope)
    totals: Counter[Form] = Counter()
    for f, e in term.factorials:
        if not f.is_constant():
            totals[anchors[form_of(f)]] += e
    return tuple(growth), frozenset((anchor, e) for anchor, e in totals.items() if e != 0)


def collected(terms: Sum, anchors: dict[Form, Form], n: int) -> Poly:
    """The sum of terms of one class, divided by something positive.

    No denominator may be 0 or less, and no anchor g negative. A factorial f! is g! times the
    positive factors f, f - 1, ..., g + 1, and every term has the same power of each g!. Those
    powers are left out. So are the exponentials' varying parts, and the power of each positive
    factor that all the terms share.
    """
    positive = set()  # Here and below, a polynomial is given by the set of its terms.
    products = []
    for term in terms:
        scale = prod(small_power(base, form_of(f)[-1]) for base, f in term.exponentials)
        parts = [(f, e, e < 0) for f, e in term.factors]  # Each says whether f is positive.
        for f, e in term.factorials:
            form = form_of(f)
            if f.is_constant():
                scale *= small_power(Fraction(factorial(integer(form[-1], 0, 10_000))), e)
            else:
                steps = integer(form[-1] - anchors[form][-1], 0, 200)
                parts += [(f - i, e, True) for i in range(steps)]
        powers: Counter[frozenset[tuple[Exponents, Number]]] = Counter()
        for f, e, is_positive in parts:
            if f.is_constant():
                scale *= small_power(f.constant(), e)
                continue
            powers[frozenset(f.terms.items())] += e
            if is_positive:
                positive.add(frozenset(f.terms.items()))
        products.append((scale, powers))
    shared = {f: min(powers[f] for _, powers in products) for f in positive}
    total = Poly(n)
    for scale, powers in products:
        powers.subtract(shared)
        need(powers.total() <= 200, "too large to check")
        total += multiplied(n, (Poly(n, f) ** e for f, e in powers.items())) * scale
    return total


def check_sum(terms: Sum, relation: str, points: Points, proof: object) -> None:
    """Return only if the sum is defined, and is > 0, >= 0 or = 0, at each of the points."""
    for part, step in points.cases(proof, indexed=True):
        need(step.get("rule") == "similar", "a proof is missing")
        by_similar(terms, relation, part, fields(step, "rule", "values", "facts"))


def checked_fact(data: object, points: Points) -> tuple[Poly, bool]:
    """A polynomial that is not negative at the points, and whether it is positive.

    The proof is for all real values, under some consequences of the constraints. If r lies
    ``between`` two bounds, it may be about a variable in [0, 1] that says how far along r is.
    """
    n = points.r.n
    fact = fields(data, "polynomial", "strict", "assuming", "between", "proof")
    f, strict = Poly.read(fact["polynomial"], n), flag(fact["strict"])
    assumed = [linear(g, n) for g in items(fact["assuming"])]
    need(points.imply(*assumed), "an assumption does not follow")
    goal = Goal(f, strict, [Side(None, None)] * n, [Condition(g, ">=") for g in assumed])
    if fact["between"] is not None:
        low, high = [points.parameter(end) for end in items(fact["between"], 2)]
        need(points.imply(points.r - low, high - points.r), "r may be outside those bounds")
        need(all(g.degree(n - 1) == 0 for g in assumed), "the index stands where it may not")
        goal = goal._replace(f=f.put(n - 1, (high - low) * points.r + low))
        goal = goal.on(n - 1, Side(Fraction(0), Fraction(1), has_low=True, has_high=True))
    follow(goal, fact["proof"])
    return f, strict


def by_similar(terms: Sum, relation: str, points: Points, step: Record) -> None:
    """Each term is 0 throughout, or is nowhere cut off. The latter, class by class, have the sign.

    Variables that the others determine are first replaced by their ``values``. The sign of a
    linear polynomial follows from the constraints. Any other is among the ``facts``.
    """
    n = points.r.n
    live = [term for term in terms if not points.assuming(*term.conditions()).are_none()]
    need(all(points.imply(*term.conditions()) for term in live), "a term may be cut off")
    for pair in items(step["values"]):
        listed, data = items(pair, 2)
        axis, value = position(listed, n), linear(data, n)
        gap = value.variable(axis) - value
        need(points.imply(gap, -gap), "a variable may have another value")
        live = [term.put(axis, value) for term in live]

    facts = [checked_fact(data, points) for data in items(step["facts"])]

    def need_sign(f: Poly, strict: bool) -> None:
        is_linear = all(sum(key) <= 1 for key in f.terms)
        shown = points.imply(f, strict=strict) if is_linear else (f, strict) in facts
        need(shown, "a sign is not shown")

    anchors = anchors_of(live)
    classes: dict[object, Sum] = {}
    for term in live:
        classes.setdefault(class_of(term, anchors, n), []).append(term)
        for f, e in term.factors:
            if e < 0:
                need_sign(f, strict=True)
    need(bool(classes) or relation != ">", "a strict sign is not shown")
    for members in classes.values():
        if relation == "=":
            need(collected(members, anchors, n).is_zero(), "the terms do not cancel")
        else:
            need_sign(collected(members, anchors, n), strict=relation == ">")


def by_telescope(terms: Sum, total: int, points: Points, data: object) -> None:
    """The sum of F(r) over all r is ``total``: Gosper's method.

    For low <= r < high, F(r) is V(r) - V(r + 1), so those add up to V(low) - V(high). The rest of
    F is within a margin of those two ends, and is added one by one.
    """
    step = fields(data, "rule", "low", "high", "margin", "partial", "proofs")
    need(step["rule"] == "telescope", "a proof is missing")
    r = points.r
    low, high = points.parameter(step["low"]), points.parameter(step["high"])
    margin = integer(step["margin"], 0, 50)
    partial = read_sum(step["partial"], points)
    need(points.imply(high - low), "the ends are not in order")
    for term in terms:
        live = points.assuming(*term.conditions())
        need(live.imply(r - low + margin, high + margin - r), "a term reaches past the margin")
    inside, ends = items(step["proofs"], 2)
    gap = minus(terms + at_index(partial, r + 1), partial, points)
    check_sum(gap, "=", points.between(low, high - 1), inside)
    added = at_index(partial, low) + at_index(terms, high)
    for j in range(1, margin + 1):
        added += at_index(terms, low - j) + at_index(terms, high + j)
    gap = minus(added, [*at_index(partial, high), just(Poly.of(r.n, total))], points)
    check_sum(gap, "=", points, ends)


def by_recurrence(terms: Sum, points: Points, step: Record) -> None:
    """The sum S(x) over all r is 1, by induction on the parameters x: Zeilberger's method.

    Take a direction v, and weights that are free of r and add up to 0. Wherever x + J v is among
    the points, and so all between, the step shows that w_0 > 0 and that
    w_0 S(x) + w_1 S(x + v) + ... + w_J S(x + J v) = 0. So S(x) is 1 if those others are. Some
    constraint falls along v, so this cannot go on for ever. It ends where one such fails at
    x + J v, and each of those cases has its own proof.
    """
    n = points.r.n
    direction = [integer(x, -50, 50) for x in items(step["direction"], n - 1)]
    weights = [Poly.read(w, n) for w in items(step["weights"])]
    need(2 <= len(weights) <= 50 and sum(weights, Poly(n)).is_zero(), "bad weights")
    need(all(w.degree(n - 1) == 0 for w in weights), "the index stands where it may not")
    combined = []
    moved = terms
    for w in weights:
        combined += times(moved, just(w))
        for axis, way in enumerate(direction):
            moved = [term.put(axis, w.variable(axis) + way) for term in moved]
    inner = points
    bases = []
    for g in points.constraints:
        change = int(g.at([*direction, 0]) - g.at([0] * n)) * (len(weights) - 1)
        inner = inner.assuming(g + change)
        if change < 0:
            bases.append(points.assuming(-(g + change) - 1))
    need(len(bases) > 0, "the induction may never end")
    positive, summed = items(step["proofs"], 2)
    check_sum([just(weights[0])], ">", inner, positive)
    by_telescope(combined, 0, inner, summed)
    for base, proof in zip(bases, items(step["bases"], len(bases)), strict=True):
        check_total(terms, base, proof)


def check_total(terms: Sum, points: Points, proof: object) -> None:
    """Return only if the sum over all r is 1, for each value of the parameters."""
    for part, step in points.cases(proof):
        if step.get("rule") == "recurrence":
            by_recurrence(
                terms, part, fields(step, "rule", "direction", "weights", "proofs", "bases")
            )
        else:
            by_telescope(terms, 1, part, step)


class Run(NamedTuple):
    """A system fails when k neighbours have. Unless ``failing``, it works when k neighbours do."""

    k: Poly
    circular: bool
    failing: bool = True

    def signature(self, k: int, n: int) -> list[Fraction]:
        """From the numbers of working states, by how many components have failed.

        Up to k components, every state works unless all have failed, in a circle or in a line of
        k. Beyond k, a working state has a block of j < k failed components and then a working
        one: at the start of a line, or next after the block of a circle that has component 1.
        Taking it out leaves any working state of n - j - 1. So, with q = 1 - p,

            h_n = p h_(n-1) + p q h_(n-2) + ... + p q^(k-1) h_(n-k).
        """
        need(k * n * n <= 100 * MAX_WORK, "too large to check")
        counts = [[1]]
        for m in range(1, n + 1):
            if m <= k:
                row = [comb(m, j) for j in range(m)] + [0 if self.circular or m == k else 1]
            else:
                row = [0] * (m + 1)
                for j in range(k):
                    for failed, count in enumerate(counts[m - j - 1], start=j):
                        row[failed] += count
            counts.append(row)
        tails = [Fraction(count, comb(n, j)) for j, count in enumerate(counts[n])]
        entries = [this - following for this, following in pairwise(tails)]
        return entries if self.failing else list(reversed(entries))


class Family(NamedTuple):
    """A signature s_1, ..., s_size for each value of the parameters.

    With g_i for the density of the i-th failure, in terms of p, the system's is h' = sum s_i g_i:

        g_i = c(i, n) q^(i-1) p^(n-i),  where c(i, n) = n! / ((i - 1)! (n - i)!) and q = 1 - p.
    """

    size: Poly
    first: Poly  # Every entry before this one is 0,
    last: Poly  # and so is every entry after this one.
    entries: Sum | None  # s_r, for every integer r.
    run: Run | None
    text: str
    coherent: bool = True  # Whether it is known to be that of a structure function.
    sums: str = "known"  # For a closed form, that it sums to 1 is "claimed" or "assumed".

    def dual(self) -> Family:
        """The dual has the reliability 1 - h(q), so its entries are these in reverse."""
        end = self.size + 1
        r = end.variable(end.n - 1)
        return self._replace(
            first=end - self.last,
            last=end - self.first,
            entries=None if self.entries is None else at_index(self.entries, end - r),
            run=None if self.run is None else self.run._replace(failing=not self.run.failing),
            text=f"the dual of ({self.text}), which has its signature in reverse",
        )

    def involves(self, axis: int) -> bool:
        sizes = [self.size] if self.run is None else [self.size, self.run.k]
        in_entries = any(term.involves(axis) for term in self.entries or [])
        return in_entries or any(f.degree(axis) > 0 for f in sizes)

    def member(self, parameters: list[int]) -> list[str]:
        """Its entries, as a certificate would state them."""
        n = integer(int(self.size.at([*parameters, 0])), 1, 4000)
        if self.run is not None:
            k = integer(int(self.run.k.at([*parameters, 0])), 1, n)
            return [spelt(x) for x in self.run.signature(k, n)]
        terms = self.formula()
        return [spelt(sum(x.at(parameters, r) for x in terms)) for r in range(1, n + 1)]

    def formula(self) -> Sum:
        if self.entries is None:
            raise Rejected("the entries have no closed form")
        return self.entries

    def extended(self, size: Poly, width: int, points: Points) -> Family:
        """With irrelevant components, up to ``size`` in all. That leaves the lifetime as it is.

        Failure i of n is then failure r of N with chance C(r-1, i-1) C(N-r, n-i) / C(N, n). This
        is 0 unless r - (N - n) <= i <= r. So if N - n is at most ``width``, only that many values
        of i before r matter; and likewise if the entries lie within that width.
        """
        n, r = self.size, points.r
        if points.imply(n - size):
            return self
        if points.imply(n - size + width):
            places = [r - j for j in range(width + 1)]
        else:
            need(points.imply(self.first + width - self.last), "the signature is too wide")
            places = [self.first + j for j in range(width + 1)]
        entries = []
        for i in places:
            chance = binomial(r - 1, i - 1) * binomial(size - r, n - i) * binomial(size, n, -1)
            entries += times(at_index(self.formula(), i), chance)
        return self._replace(size=size, last=self.last + size - n, entries=entries)


def doubled_vote(i: Poly, n: Poly, level: str, r: Poly) -> Product:
    """Entry r for the i-th failure of n, with one spare for the system or for each component.

    With a spare system, 1 - h is the square of sum C(n, j) q^j p^(n-j) over j >= i. So

        h' = 2 g_i sum C(n, j) q^j p^(n-j).

    With spare components, p is replaced by 1 - q^2 = p (p + 2q). By the binomial theorem,

        h' = 2q c(i, n) q^(2i-2) p^(n-i) sum C(n-i, j) 2^j q^j p^(n-i-j).

    Term j is a multiple of g_r among 2n components, with r = i + j and r = 2i + j respectively.
    """

    def c(i: Poly, n: Poly, power: int) -> Product:
        return Product(factorials=((n, power), (i - 1, -power), (n - i, -power)))

    if level == "system":
        ways = binomial(n, r - i)
    else:
        ways = binomial(n - i, r - i * 2) * Product(exponentials=((Fraction(2), r - i * 2),))
    return just(Poly.of(r.n, 2)) * c(i, n, 1) * ways * c(r, n * 2, -1) * where(r - i * 2, n + i - r)


def read_standard(data: Record, points: Points, names: list[str]) -> Family:
    """A system that has a k and an n, with 1 <= k <= n."""
    k, n, r = points.parameter(data.get("k")), points.parameter(data.get("n")), points.r
    need(points.imply(k - 1, n - k), "k may be outside 1 to n")
    components = f"{n.text(names)} components"
    if data["kind"] == "run":
        circular = flag(fields(data, "kind", "k", "n", "circular")["circular"])
        text = (
            f"a {'circle' if circular else 'line'} of {components} that fails when "
            f"{k.text(names)} neighbours have all failed"
        )
        return Family(n, k, k if k == Poly.of(r.n, 1) else n, None, Run(k, circular), text)
    i = n - k + 1  # The failure that ends it.
    text = f"a system that works when at least {k.text(names)} of its {components} do"
    if data["kind"] == "vote":
        fields(data, "kind", "k", "n")
        return Family(n, i, i, [where(r - i, i - r)], None, text)
    levels = {"system": "the whole system", "component": "each component"}
    level = one_of(fields(data, "kind", "k", "n", "level")["level"], levels, "unknown level")
    text += f", with a second copy of {levels[level]} in parallel"
    return Family(n * 2, i * 2, n + i, [doubled_vote(i, n, level, r)], None, text)


def read_closed_form(data: Record, points: Points, names: list[str]) -> Family:
    r = points.r
    size, offset = points.parameter(data["size"]), points.parameter(data["offset"])
    term = Term.read(data["term"], r.n)
    need(term.first.degree(r.n - 1) == term.last.degree(r.n - 1) == 0, "bad ends")
    stated = Product.of(term, r - term.first, term.last - r)
    entries = times(at_index([stated], r - offset), where(r - 1, size - r))
    text = (
        f"a mixed system whose signature has {size.text(names)} entries: for an integer "
        f"{names[-1]}, entry number {(offset + r).text(names)} is {term.text(names)}, and all "
        "others are 0"
    )
    if term.factorials:
        text += " (the reciprocal of the factorial of a negative integer is 0)"
    sums = "assumed" if flag(data["assumed"]) else "claimed"
    return Family(size, term.first + offset, term.last + offset, entries, None, text, False, sums)


def read_fixed(data: object, letter: str, points: Points) -> Family:
    """One signature, whatever the parameters."""
    signature, source = read_signature(data, letter, read_scope({"variables": [], "assuming": []}))
    r = points.r
    values = {i: x.constant() for i, x in enumerate(signature.entries, 1) if not x.is_zero()}
    entries = [where(r - i, -r + i) * just(Poly.of(r.n, x)) for i, x in values.items()]
    size, first, last = (
        Poly.of(r.n, x) for x in (len(signature.entries), min(values), max(values))
    )
    text = f"a system with signature {signature.text([])}.{source}{legend_for(data)}"
    return Family(size, first, last, entries, None, text.removesuffix("."), coherent=False)


def read_family(data: object, letter: str, points: Points, names: list[str]) -> Family:
    match data:
        case {"kind": "vote" | "run" | "doubled"} if isinstance(data, dict):
            return read_standard(data, points, names)
        case {"kind": "dual"}:
            inner = fields(data, "kind", "of")["of"]  # Another system, so it has another name.
            return read_family(inner, f"{letter}'", points, names).dual()
        case {"kind": "fixed"}:
            return read_fixed(fields(data, "kind", "system")["system"], letter, points)
        case {"kind": "term"}:
            closed = fields(data, "kind", "size", "offset", "term", "assumed")
            return read_closed_form(closed, points, names)
    raise Rejected("expected a family")


class FamilyGoal(NamedTuple):
    """At each of the points, two families are in the order ``name``, or one preserves it.

    The order is ``of`` their signatures, at the larger size, or of their lifetimes. Each family is
    known to be a signature at each of the points.
    """

    of: str
    name: str
    families: list[Family]
    points: Points

    def pair(self) -> tuple[Family, Family]:
        need(self.of != "preserves", "the rule is for orders")
        return self.families[0], self.families[1]

    def about(self, members: list[list[str]]) -> Claim:
        """The same claim, for these signatures."""
        bare: Record = {"variables": [], "assuming": []}
        if self.of == "preserves":
            return preserves_claim({**bare, "property": self.name, "system": members[0]})
        read = signature_claim if self.of == "signature" else lifetime_claim
        return read({**bare, "order": self.name, "a": members[0], "b": members[1]})

    def at_one_size(self, data: object) -> tuple[Family, Family]:
        """Signatures of one size, if they are in an order, give lifetimes in that order.

        This is Theorems 3 to 5 of Kochar, Mukerjee and Samaniego. For lr: when p < p', the
        difference h_a'(p') h_b'(p) - h_a'(p) h_b'(p') is the sum over i < j of

            (a_i b_j - a_j b_i) (g_i(p') g_j(p) - g_i(p) g_j(p')),

        and g_j / g_i is a multiple of (q/p)^(j-i), which falls. For hr it is the same with h, the
        tails, and the chances C(n, j) q^j p^(n-j). For st, h is a positive combination of tails.
        """
        a, b = self.pair()
        width = integer(data, 0, 50)
        size = b.size if self.points.imply(b.size - a.size) else a.size
        need(self.points.imply(size - a.size, size - b.size), "neither is always the larger")
        return a.extended(size, width, self.points), b.extended(size, width, self.points)

    def tail(self, data: object, terms: Sum, size: Poly, proof: object) -> Sum:
        """The sum of the terms from r to ``size``: it is 0 beyond, and grows by each in turn."""
        r = self.points.r
        tail = times(read_sum(data, self.points), where(size - r))
        gap = minus(tail, at_index(tail, r + 1) + terms, self.points)
        check_sum(gap, "=", self.points.between(1, size), proof)
        return tail

    def need_rising(self, u: Sum, v: Sum, low: Poly | int, high: Poly, proof: object) -> None:
        """From ``low`` to ``high``, v / u never falls from one r to the next (cross-multiplied)."""
        following = self.points.r + 1
        rising = times(u, *at_index(v, following))
        falling = times(at_index(u, following), *v)
        steps = self.points.between(low, high - 1)
        check_sum(minus(rising, falling, self.points), ">=", steps, proof)


def by_member(goal: FamilyGoal, step: Record) -> None:
    """The parameters that matter have only one value, and the claim has a proof there."""
    r = goal.points.r
    point = [integer(x, -10_000, 10_000) for x in items(step["point"], r.n - 1)]
    for axis, value in enumerate(point):
        if any(family.involves(axis) for family in goal.families):
            gap = r.variable(axis) - value
            need(goal.points.imply(gap, -gap), "a parameter may have another value")
    [evidence] = items(step["members"], 1)
    goal.about([family.member(point) for family in goal.families]).check_proof(evidence)


def by_same(goal: FamilyGoal, step: Record) -> None:
    """The two are one family."""
    a, b = goal.pair()
    need((a.size, a.entries, a.run) == (b.size, b.entries, b.run), "the families differ")


def by_dual(goal: FamilyGoal, step: Record) -> None:
    """Duality reverses positions, and p. So it reverses each order, and exchanges hr and rh."""
    need(goal.of != "preserves" or goal.name in ("hr", "rh"), "the property has no dual")
    name = {"hr": "rh", "rh": "hr"}.get(goal.name, goal.name)
    duals = [family.dual() for family in reversed(goal.families)]
    follow_family(goal._replace(name=name, families=duals), step["proof"])


def by_apart(goal: FamilyGoal, step: Record) -> None:
    """Wherever a has an entry i of m, and b an entry j of n, i <= j and m - i >= n - j.

    Then g_j / g_i, a multiple of q^(j-i) / p^((m-i)-(n-j)), rises with time. So does the ratio of
    any mixtures of such, and lr implies the other orders. As signatures of one size N, the ratio
    C(r-1, j-1) C(N-r, n-j) / (C(r-1, i-1) C(N-r, m-i)) rises with r in the same way.
    """
    a, b = goal.pair()
    left = (a.size - a.last) - (b.size - b.first)
    need(goal.points.imply(b.first - a.last, left), "the signatures are not apart")


def by_ratio(goal: FamilyGoal, step: Record) -> None:
    """At one size, each is positive just from its first position to its last, b starts and ends
    no earlier than a, and b / a does not fall where both are positive.

    So b / a never falls: it is 0 before that stretch, and infinite after it. That is lr, which
    implies the other orders.
    """
    a, b = goal.at_one_size(step["width"])
    need(goal.points.imply(b.first - a.first, b.last - a.last), "the ends are not in order")
    of_a, of_b, rising = items(step["proofs"], 3)
    check_sum(a.formula(), ">", goal.points.between(a.first, a.last), of_a)
    check_sum(b.formula(), ">", goal.points.between(b.first, b.last), of_b)
    goal.need_rising(a.formula(), b.formula(), b.first, a.last, rising)


def by_gap(goal: FamilyGoal, step: Record) -> None:
    """At one size, no tail of b - a is negative. That is st."""
    need(goal.name == "st", "the rule is for st")
    a, b = goal.at_one_size(step["width"])
    [stated] = items(step["tails"], 1)
    is_tail, sign = items(step["proofs"], 2)
    gap = goal.tail(stated, minus(b.formula(), a.formula(), goal.points), a.size, is_tail)
    check_sum(gap, ">=", goal.points.between(1, a.size), sign)


def by_tails(goal: FamilyGoal, step: Record) -> None:
    """At one size, the ratio of the tails does not fall between neighbours. That is hr.

    Neighbours suffice, because a tail is positive up to some position and 0 from then on.
    """
    need(goal.name == "hr", "the rule is for hr")
    a, b = goal.at_one_size(step["width"])
    stated_a, stated_b = items(step["tails"], 2)
    of_a, of_b, rising = items(step["proofs"], 3)
    tail_a = goal.tail(stated_a, a.formula(), a.size, of_a)
    tail_b = goal.tail(stated_b, b.formula(), a.size, of_b)
    goal.need_rising(tail_a, tail_b, 1, a.size, rising)


def as_run(family: Family, points: Points) -> Run:
    """A series system is a line that fails with one component, and a parallel one with all."""
    if family.run is not None and family.run.failing:
        return family.run
    if points.imply(-family.last + 1):
        return Run(Poly.of(points.r.n, 1), circular=False)
    need(points.imply(family.first - family.size), "the system does not fail with a run")
    return Run(family.size, circular=False)


def by_runs(goal: FamilyGoal, step: Record) -> None:
    """Let the two share their first components. Then a has failed whenever b has, which is st.

    A run that fails b begins with one that fails a, if a's runs are no longer and may start at
    any place where b's do. They may if b is a line with no more such places than a line of a's
    size has, or if both are circles of one size.
    """
    need(goal.name == "st", "the rule is for st")
    a, b = goal.pair()
    run_a, run_b = as_run(a, goal.points), as_run(b, goal.points)
    if run_b.circular:
        fits = run_a.circular and goal.points.imply(a.size - b.size, b.size - a.size)
    else:
        fits = goal.points.imply((a.size - run_a.k) - (b.size - run_b.k))
    need(fits and goal.points.imply(run_b.k - run_a.k), "a run may not contain the other")


def by_induction(goal: FamilyGoal, step: Record) -> None:
    """Both fail with k neighbours, for one number k, and a has ``shift`` more components than b.

    By ``Run.signature``, beyond k components both reliabilities obey one recurrence of order k,
    whose coefficients are positive. So does their difference. If that is not negative for k sizes
    of b from ``start`` on, it never is again. If they are of one kind and the shift is 1, this
    says that the reliability falls with the size, and so any larger shift will do as well.
    """
    a, b = goal.pair()
    need(goal.of == "lifetime" and goal.name == "st", "the rule is for st of lifetimes")
    if a.run is None or b.run is None or not (a.run.failing and b.run.failing):
        raise Rejected("the system does not fail with a run")
    k = integer(step["k"], 1, 100)
    start = integer(step["start"], k, 1000)
    shift = integer(step["shift"], k - start, 1000)
    for own in (a.run.k, b.run.k):
        need(goal.points.imply(own - k, -own + k), "k may have another value")
    need(goal.points.imply(b.size - start), "the induction starts too late")
    more = a.size - b.size
    if shift == 1 and a.run.circular == b.run.circular:
        need(goal.points.imply(more), "the sizes do not differ so")
    else:
        need(goal.points.imply(more - shift, -more + shift), "the sizes do not differ so")
    for n, evidence in enumerate(items(step["members"], k), start=start):
        members = [a.run.signature(k, n + shift), b.run.signature(k, n)]
        goal.about([[spelt(x) for x in member] for member in members]).check_proof(evidence)


def by_through(goal: FamilyGoal, step: Record) -> None:
    """a is below a third family, which is below b. Orders of lifetimes are transitive."""
    a, b = goal.pair()
    middle = read_family(step["middle"], "c", goal.points, [""] * goal.points.r.n)
    need(goal.of == "lifetime" and middle.sums == "known", "that family cannot stand between")
    first, second = items(step["proofs"], 2)
    follow_family(goal._replace(families=[a, middle]), first)
    follow_family(goal._replace(families=[middle, b]), second)


def by_hazards(goal: FamilyGoal, step: Record) -> None:
    """With T_r for the tail, (n - r + 1) s_r / T_r does not fall with r; or, for DFR, not rise.

    In the odds u = q / p, the factor p h'/h of ``preserves_claim`` is the ratio of

        sum (n - r + 1) s_r C(n, r-1) u^(r-1)   to   sum T_r C(n, r-1) u^(r-1).

    A ratio of two such sums moves with u as that of their coefficients does with r. So IFR and hr
    are kept. Then the system is IFR with exponential components, and keeps IFRA and NBU as well:
    see ``keeps_claim``.
    """
    need(goal.of == "preserves" and goal.name != "rh", "the rule is not for this claim")
    [family] = goal.families
    [stated] = items(step["tails"], 1)
    is_tail, rising = items(step["proofs"], 2)
    tail = goal.tail(stated, family.formula(), family.size, is_tail)
    rates = times(family.formula(), just(family.size - goal.points.r + 1))
    u, v = (rates, tail) if goal.name == "DFR" else (tail, rates)
    goal.need_rising(u, v, 1, family.size, rising)


def by_coherence(goal: FamilyGoal, step: Record) -> None:
    """Every coherent system keeps IFRA and NBU. This is cited: see ``FAMILIES_CITED``."""
    is_kept = goal.of == "preserves" and goal.name in KEPT_BY_ALL
    need(is_kept and goal.families[0].coherent, "the rule is not for this claim")


class FamilyRule(NamedTuple):
    check: Callable[[FamilyGoal, Record], None]
    fields: tuple[str, ...]  # Those of a step, besides "rule".


FAMILY_RULES: dict[str, FamilyRule] = {
    "member": FamilyRule(by_member, ("point", "members")),
    "same": FamilyRule(by_same, ()),
    "dual": FamilyRule(by_dual, ("proof",)),
    "apart": FamilyRule(by_apart, ()),
    "ratio": FamilyRule(by_ratio, ("width", "proofs")),
    "gap": FamilyRule(by_gap, ("width", "tails", "proofs")),
    "tails": FamilyRule(by_tails, ("width", "tails", "proofs")),
    "runs": FamilyRule(by_runs, ()),
    "induction": FamilyRule(by_induction, ("k", "start", "shift", "members")),
    "through": FamilyRule(by_through, ("middle", "proofs")),
    "hazards": FamilyRule(by_hazards, ("tails", "proofs")),
    "coherent": FamilyRule(by_coherence, ()),
}


def follow_family(goal: FamilyGoal, proof: object) -> None:
    """Return only if the proof shows that the goal is true."""
    for points, step in goal.points.cases(proof):
        rule = FAMILY_RULES[one_of(step.get("rule"), FAMILY_RULES, "a proof is missing")]
        rule.check(goal._replace(points=points), fields(step, "rule", *rule.fields))


def check_closed_form(family: Family, points: Points, data: object) -> None:
    """Its entries are defined and are not negative; and, unless that is assumed, they sum to 1.

    A reader may grant that because the formula sums to 1 over its range. So then the formula has
    to be 0 outside the positions of the signature.
    """
    evidence = fields(data, "defined", "signs", "total")
    [term] = family.formula()
    numerators = [f for f, e in term.factorials if e >= 0]
    need(points.assuming(*term.guards).imply(*numerators), "a factorial may be undefined")
    divisors = Product(term.guards, factors=tuple((f, e) for f, e in term.factors if e < 0))
    check_sum([divisors], ">=", points, evidence["defined"])
    check_sum([term], ">=", points, evidence["signs"])
    if family.sums == "assumed":
        need(evidence["total"] is None, "what is assumed has no proof")
        live = points.between(family.first, family.last).assuming(*(f for f, _ in term.factorials))
        need(live.imply(points.r - 1, family.size - points.r), "an entry may have no position")
    else:
        check_total([term], points, evidence["total"])


class FamiliesClaim(NamedTuple):
    text: str
    goal: FamilyGoal

    def check_proof(self, data: object) -> None:
        evidence = fields(data, "closed", "proof")
        closed = [family for family in self.goal.families if family.sums != "known"]
        for family, own in zip(closed, items(evidence["closed"], len(closed)), strict=True):
            check_closed_form(family, self.goal.points, own)
        follow_family(self.goal, evidence["proof"])

    def check_refutation(self, data: object) -> None:
        """At admitted parameters, the members are signatures and the claim about them is false."""
        evidence = fields(data, "witness", "member")
        listed = items(evidence["witness"], self.goal.points.r.n - 1)
        point = [integer(x, -(10**9), 10**9) for x in listed]
        for g in self.goal.points.constraints:
            need(g.at([*point, 0]) >= 0, "the witness is outside")
        members = [family.member(point) for family in self.goal.families]
        self.goal.about(members).check_refutation(evidence["member"])


KEPT_BY_ALL = {
    name: f"if the component law is {name}, then the system's lifetime is {name}"
    for name in ("IFRA", "NBU")
}

FAMILIES_CITED = {
    "lifetime": "A proof may use that signatures in an order give lifetimes in that order (Kochar, "
    "Mukerjee and Samaniego, Naval Research Logistics 46, 1999, Theorems 3 to 5), of which the "
    "checker's source has a proof.",
    "coherent": "A proof may rest on the theorems that every coherent system preserves IFRA and "
    "NBU (Barlow and Proschan, Statistical Theory of Reliability and Life Testing, 1981).",
}


def families_claim(claim: Record) -> FamiliesClaim:
    names = distinct(items(claim["variables"]))
    need(len(names) > 0, "a family needs an index")
    everywhere = Points(Poly(len(names)).variable(len(names) - 1))
    points = everywhere.assuming(*map(everywhere.parameter, items(claim["constraints"])))
    of = one_of(claim["of"], ("signature", "lifetime", "preserves"), "unknown subject")
    offered = [*PROPERTIES, *KEPT_BY_ALL] if of == "preserves" else ["st", "hr", "rh", "lr"]
    name = one_of(claim["property"], offered, "unknown property")
    listed = items(claim["families"], 1 if of == "preserves" else 2)
    families = [
        read_family(x, letter, points, names) for letter, x in zip("ab", listed, strict=False)
    ]

    scope = f"For all integers {', '.join(names[:-1])}" if len(names) > 1 else "Here"
    if points.constraints:
        scope += " such that " + " and ".join(f"{g.text(names)} >= 0" for g in points.constraints)
    if of == "preserves":
        meaning = {**PROPERTIES, **KEPT_BY_ALL}[name]
        text = f"{scope}, system a, of {IID}, preserves {name}. That is, {meaning}."
    elif of == "lifetime":
        text = (
            f"{scope}, T_a <=_{name} T_b for every {LIFETIME_ORDERS[name].law} component law, the "
            f"same in both systems, which have {IID}. T_a and T_b are their lifetimes, and the "
            f"order means that {LIFETIME_ORDERS[name].meaning}."
        )
    else:
        text = (
            f"{scope}, the signature of system a is <=_{name} that of system b, once a shorter one "
            "is extended by adding irrelevant components. The order means that "
            f"{SIGNATURE_ORDERS[name].meaning}."
        )
    for letter, family in zip("ab", families, strict=False):
        text += f" System {letter} is {family.text}."
        if family.sums == "assumed":
            text += " It is assumed, and a proof does not check, that these entries sum to 1."
    cited = FAMILIES_CITED.get("coherent" if name in KEPT_BY_ALL else of)
    goal = FamilyGoal(of, name, families, points)
    return FamiliesClaim(text if cited is None else f"{text} {cited}", goal)


# 8. Functions built from rational operations, exp, log and real powers.
#
# A function is a sum of rational multiples of monomials. A monomial is a product of rational
# powers of atoms, of the six kinds below. An atom that is not known to be positive only ever has
# a natural exponent. So exp(-2t) is Exp(t)^-2, and 1/(a + b) is Base(a + b)^-1.


@dataclass(frozen=True)
class Variable:
    axis: int
    positive: bool  # Whether its whole range is.


@dataclass(frozen=True)
class Radical:
    """An integer above 1. Its exponent is kept between 0 and 1."""

    base: int
    positive = True


@dataclass(frozen=True)
class Base:
    """A positive function, other than a positive monomial. Its exponent is kept below 1."""

    value: Function
    positive = True


@dataclass(frozen=True)
class Exp:
    power: Monomial
    positive = True


@dataclass(frozen=True)
class Log:
    of: Atom  # A positive one.

    @property
    def positive(self) -> bool:
        return isinstance(self.of, Radical)


@dataclass(frozen=True)
class Hazard:
    """H(at), or a derivative of H there, for a positive ``at``.

    H is the cumulative hazard of an arbitrary law, whose survival function is exp(-H). It is
    smooth, has a positive slope, and rises from 0 without bound.
    """

    law: int
    order: int
    at: Function

    @property
    def positive(self) -> bool:
        return self.order < 2


Atom = Variable | Radical | Base | Exp | Log | Hazard
Monomial = frozenset[tuple[Atom, Number]]


class Function:
    """Every operation is an identity wherever the functions given to ``log`` and ``power`` are
    positive. A ``Reader`` keeps track of those."""

    def __init__(self, terms: Iterable[tuple[Monomial, Number]] = ()) -> None:
        """The sum of the terms."""
        totals: dict[Monomial, Number] = {}
        for monomial, c in terms:
            totals[monomial] = totals.get(monomial, 0) + c
        self.terms = {monomial: tidy(c) for monomial, c in totals.items() if c != 0}

    @staticmethod
    def of(value: Function | Number) -> Function:
        if isinstance(value, Function):
            return value
        return Function([(frozenset(), value)])

    @staticmethod
    def monomial(powers: Iterable[tuple[Atom, Number]]) -> Function:
        """The product of these powers. Whole powers of radicals and bases are multiplied out."""
        totals: dict[Atom, Number] = {}
        for atom, e in powers:
            totals[atom] = totals.get(atom, 0) + e
        kept = []
        whole_parts = []
        for atom, e in totals.items():
            too_high = isinstance(atom, Radical | Base) and e >= 1
            too_low = isinstance(atom, Radical) and e < 0
            if too_high or too_low:
                whole_parts.append(inside(atom).power(floor(e)))
                e -= floor(e)
            if e != 0:
                kept.append((atom, tidy(e)))
        return prod(whole_parts, start=Function([(frozenset(kept), 1)]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and self.terms == other.terms

    @cached_property
    def key(self) -> frozenset[tuple[Monomial, Number]]:
        return frozenset(self.terms.items())

    def __hash__(self) -> int:
        return hash(self.key)

    def __add__(self, other: Function | Number) -> Function:
        return Function([*self.terms.items(), *Function.of(other).terms.items()])

    def __neg__(self) -> Function:
        return Function((monomial, -c) for monomial, c in self.terms.items())

    def __sub__(self, other: Function | Number) -> Function:
        return self + (-other)

    def __mul__(self, other: Function | Number) -> Function:
        factor = Function.of(other)
        need(len(self.terms) * len(factor.terms) <= MAX_PAIRS, "a product is too large to check")
        terms = []
        for left, a in self.terms.items():
            for right, b in factor.terms.items():
                for monomial, c in Function.monomial([*left, *right]).terms.items():
                    terms.append((monomial, a * b * c))
        return Function(terms)

    def rational(self) -> Fraction | None:
        """The value of a function that is a rational number."""
        if any(self.terms):  # Some monomial is not empty.
            return None
        return Fraction(sum(self.terms.values()))

    def atoms(self) -> set[Atom]:
        return {atom for monomial in self.terms for atom, _ in monomial}

    def involves(self, axis: int) -> bool:
        for atom in self.atoms():
            if atom.axis == axis if isinstance(atom, Variable) else inside(atom).involves(axis):
                return True
        return False

    def is_positive(self) -> bool:
        """Whether it is a sum of positive terms, and so is plainly positive."""
        coefficients_are = bool(self.terms) and all(c > 0 for c in self.terms.values())
        return coefficients_are and all(atom.positive for atom in self.atoms())

    def is_zero(self) -> bool:
        """Whether no term is left once it is multiplied by each base that it divides by."""
        rest = self
        while True:
            divisors = [
                (atom, e)
                for monomial in rest.terms
                for atom, e in monomial
                if isinstance(atom, Base) and e < 0
            ]
            if not divisors:
                return not rest.terms
            base, e = min(divisors, key=lambda divisor: divisor[1])
            # Not by Function.monomial: the base must cancel before it is multiplied out.
            rest = rest * Function([(frozenset([(base, -floor(e))]), 1)])

    def simplest(self) -> Function:
        """The same function, as a monomial if it is seen to equal one: (x + x^2)/(1 + x) is x."""
        for monomial in self.terms:
            guess = Function.monomial(x for x in monomial if not isinstance(x[0], Base))
            if (self - guess).is_zero():
                return guess
        return self

    def as_powers(self) -> list[tuple[Atom, Number]]:
        """A positive function, as a product of powers of positive atoms."""
        if len(self.terms) == 1 and self.is_positive():
            [(monomial, c)] = self.terms.items()
            above = radicals(c.numerator)
            below = [(atom, -e) for atom, e in radicals(c.denominator)]
            return [*above, *below, *monomial]
        need(self.rational() is None, "a function is undefined")
        return [(Base(self), 1)]

    def power(self, e: Number) -> Function:
        """The function must be positive, unless the exponent is a natural number."""
        value = self.rational()
        if value is not None and e.denominator == 1:
            need(bits(value) * abs(int(e)) <= MAX_BITS, "a value is too large to check")
            return Function.of(value ** int(e))
        if value == 0 and e > 0:
            return self
        if e.denominator != 1 or e < 0:
            return Function.monomial((atom, own * e) for atom, own in self.as_powers())
        if e == 0:
            return Function.of(1)
        need(len(self.terms) == 1 or e <= MAX_DEGREE, "a power is too large to check")
        half = self.power(e // 2)
        square = half * half
        return square if e % 2 == 0 else square * self

    def exp(self) -> Function:
        """exp(c m + ...) is Exp(m)^c ..., except that exp(c log x) is x^c."""
        powers: list[tuple[Atom, Number]] = []
        for monomial, c in self.terms.items():
            match list(monomial):
                case [(Log(of), 1)]:
                    powers.append((of, c))
                case _:
                    powers.append((Exp(monomial), c))
        return Function.monomial(powers)

    def log(self) -> Function:
        """The function must be positive."""
        result = Function()
        for atom, e in self.as_powers():
            logarithm = inside(atom) if isinstance(atom, Exp) else alone(Log(atom))
            result += logarithm * e
        return result

    def derivative(self, axis: int) -> Function:
        """By the product rule, a factor x^e gives e x^(e - 1) x' times the other factors."""
        slopes = {atom: slope_of(atom, axis) for atom in self.atoms()}
        terms: list[tuple[Monomial, Number]] = []
        for monomial, c in self.terms.items():
            for atom, e in monomial:
                lowered = Function.monomial([*monomial, (atom, -1)])
                terms += (lowered * (slopes[atom] * (c * e))).terms.items()
        return Function(terms)

    def put(self, values: dict[int, Function]) -> Function:
        """The function with these values in place of the variables on these axes, all at once."""
        images = {atom: image_of(atom, values) for atom in self.atoms()}
        terms: list[tuple[Monomial, Number]] = []
        for monomial, c in self.terms.items():
            factors = [images[atom].power(e) for atom, e in monomial]
            terms += prod(factors, start=Function.of(c)).terms.items()
        return Function(terms)


def tidy(x: Number) -> Number:
    """Whole numbers are kept as ints, which are much faster."""
    return x.numerator if x.denominator == 1 else x


def alone(atom: Atom) -> Function:
    return Function.monomial([(atom, 1)])


def radicals(n: int) -> list[tuple[Atom, Number]]:
    """A positive integer as a product of its prime factors up to 1000, and what is left."""
    factors: list[tuple[Atom, Number]] = []
    for divisor in range(2, min(n, 1000) + 1):
        while n % divisor == 0:
            factors.append((Radical(divisor), 1))
            n //= divisor
    if n > 1:
        factors.append((Radical(n), 1))
    return factors


def hazard(law: int, order: int, at: Function) -> Function:
    if at.rational() == 0:
        need(order == 0, "a function is undefined")
        return Function()
    return alone(Hazard(law, order, at))


def inside(atom: Atom) -> Function:
    """The function that an atom is made from."""
    match atom:
        case Variable():
            return alone(atom)
        case Radical(base):
            return Function.of(base)
        case Base(value):
            return value
        case Exp(power):
            return Function([(power, 1)])
        case Log(of):
            return alone(of)
        case Hazard(_, _, at):
            return at


def slope_of(atom: Atom, axis: int) -> Function:
    """The derivative of an atom, by the chain rule."""
    if isinstance(atom, Variable):
        return Function.of(1 if atom.axis == axis else 0)
    inner_slope = inside(atom).derivative(axis)
    match atom:
        case Exp():
            return alone(atom) * inner_slope
        case Log(of):
            return Function.monomial([(of, -1)]) * inner_slope
        case Hazard(law, order, at):
            return hazard(law, order + 1, at) * inner_slope
        case Radical() | Base():
            return inner_slope


def image_of(atom: Atom, values: dict[int, Function]) -> Function:
    """An atom with values in place of variables."""
    if isinstance(atom, Variable):
        return values.get(atom.axis, alone(atom))
    inner = inside(atom).put(values)
    match atom:
        case Exp():
            return inner.exp()
        case Log():
            return inner.log()
        case Hazard(law, order, _):
            return hazard(law, order, inner)
        case Radical() | Base():
            return inner


def variable_in(axis: int, side: Side) -> Function:
    positive = side.low is not None and side.low >= 0 and not side.holds(Fraction(0))
    return alone(Variable(axis, positive))


def composed(f: Poly, values: Sequence[Function]) -> Function:
    """A polynomial, with these functions for its variables."""
    terms: list[tuple[Monomial, Number]] = []
    for key, c in f.terms.items():
        factors = [x.power(e) for x, e in zip(values, key, strict=True) if e > 0]
        terms += prod(factors, start=Function.of(c)).terms.items()
    return Function(terms)


class Weibull(NamedTuple):
    """The law with cumulative hazard scale x^shape. A witness puts one for an arbitrary law."""

    scale: Fraction
    shape: Fraction

    def hazard(self, order: int, at: Function) -> Function:
        falling = prod(self.shape - i for i in range(order))
        return at.power(self.shape - order) * (self.scale * falling)


class Reader:
    """Reads expressions, and lists what must be ``positive`` for them to be defined.

    An expression is a number, ["x", axis], ["+", ...], ["*", ...], ["^", base, exponent],
    ["exp", x], ["log", x], or ["H", law, order, x] for a derivative of a cumulative hazard.
    """

    def __init__(self, variables: list[Function], laws: Sequence[Weibull | None]) -> None:
        self.variables = variables
        self.laws = laws  # None stands for an arbitrary law.
        self.positive: list[Function] = []

    def base(self, f: Function) -> Function:
        if not f.is_positive() and f not in self.positive:
            self.positive.append(f)
        return f

    def read(self, data: object) -> Function:
        match data:
            case str():
                return Function.of(number(data))
            case ["x", axis]:
                return self.variables[position(axis, len(self.variables))]
            case ["+", *terms]:
                return Function(term for x in terms for term in self.read(x).terms.items())
            case ["*", *factors]:
                return prod(map(self.read, factors), start=Function.of(1))
            case ["^", base, exponent]:
                e = number(exponent)
                is_natural = e.denominator == 1 and e >= 0
                f = self.read(base) if is_natural else self.base(self.read(base))
                return f.power(e)
            case ["exp", x]:
                return self.read(x).exp()
            case ["log", x]:
                return self.base(self.read(x)).log()
            case ["H", law, order, x]:
                index = position(law, len(self.laws))
                times = integer(order, 0, 20)
                at = self.base(self.read(x))
                chosen = self.laws[index]
                return hazard(index, times, at) if chosen is None else chosen.hazard(times, at)
        raise Rejected("expected an expression")


def expression_text(data: object, names: Sequence[str], laws: Sequence[str]) -> str:
    """An expression that has been read without complaint."""

    def text(part: object) -> str:
        match part:
            case ["x", int(axis)]:
                return names[axis]
            case ["+", *terms]:
                return "(" + (" + ".join(map(text, terms)) or "0") + ")"
            case ["*", *factors]:
                return "*".join(map(text, factors)) or "1"
            case ["^", base, exponent]:
                return f"({text(base)})^({exponent})"
            case ["H", int(law), int(order), x]:
                return f"H_{laws[law]}" + "'" * order + f"({text(x)})"
            case [name, x]:
                return f"{name}({text(x)})"
        return f"{part}" if f"{part}".isdigit() else f"({part})"

    return text(data)


class Interval(NamedTuple):
    low: Decimal
    high: Decimal

    @property
    def size(self) -> Decimal:
        return max(self.low.copy_abs(), self.high.copy_abs())


ZERO = Interval(Decimal(0), Decimal(0))


def within(radius: Decimal) -> Interval:
    return Interval(radius.copy_negate(), radius)


class Enclosures:
    """Interval arithmetic with some number of digits. Each result holds the true value.

    Sums, products and quotients are rounded outwards. Python's exp and ln are correctly rounded
    to the nearest, so their true values lie between the two neighbours of their results.
    """

    def __init__(self, digits: object) -> None:
        precision = integer(digits, 1, MAX_DIGITS)
        self.down = Context(precision, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
        self.up = Context(precision, ROUND_CEILING, MIN_EMIN, MAX_EMAX)

    def number(self, x: Number) -> Interval:
        low = self.down.divide(x.numerator, x.denominator)
        high = self.up.divide(x.numerator, x.denominator)
        return Interval(low, high)

    def add(self, a: Interval, b: Interval) -> Interval:
        return Interval(self.down.add(a.low, b.low), self.up.add(a.high, b.high))

    def multiply(self, a: Interval, b: Interval) -> Interval:
        low = min(self.down.multiply(x, y) for x in a for y in b)
        high = max(self.up.multiply(x, y) for x in a for y in b)
        return Interval(low, high)

    def exp(self, a: Interval) -> Interval:
        low = self.down.next_minus(self.down.exp(a.low))
        high = self.up.next_plus(self.up.exp(a.high))
        return Interval(low, high)

    def log(self, a: Interval) -> Interval:
        need(a.low > 0, "an enclosure is too wide")
        low = self.down.next_minus(self.down.ln(a.low))
        high = self.up.next_plus(self.up.ln(a.high))
        return Interval(low, high)

    def reciprocal(self, a: Interval) -> Interval:
        need(a.low > 0, "an enclosure is too wide")
        return Interval(self.down.divide(1, a.high), self.up.divide(1, a.low))

    def total(self, intervals: Iterable[Interval]) -> Interval:
        return reduce(self.add, intervals, ZERO)

    def between(self, low: Number, high: Number) -> Interval:
        return Interval(self.number(low).low, self.number(high).high)

    def coefficients(self, f: Function, axis: int, low: Number, high: Number, n: int) -> Series:
        """The Taylor coefficients up to the n-th, at every point from ``low`` to ``high``."""
        return Taylor(self, {axis: [self.between(low, high), self.number(1)]}, n).of(f) + [ZERO] * n

    def of(self, f: Function, box: Sequence[Interval]) -> Interval:
        """The values of f on a box, which has an interval for each variable that occurs."""
        return Taylor(self, {axis: [x] for axis, x in enumerate(box)}, 0).of(f)[0]


Series = list[Interval]  # f(x), f'(x), f''(x)/2!, ... Those past the end of the list are 0.


class Taylor:
    """Encloses the Taylor coefficients of functions up to some order, from those of the variables.

    With the order 0, it encloses their values.
    """

    def __init__(self, enclosures: Enclosures, variables: dict[int, Series], order: int) -> None:
        self.enclosures = enclosures
        self.variables = variables
        self.order = order
        self.logarithm = cache(self.logarithm_of)

    def add(self, a: Series, b: Series) -> Series:
        return [self.enclosures.add(x, y) for x, y in zip_longest(a, b, fillvalue=ZERO)]

    def coefficient(self, a: Series, b: Series, k: int) -> Interval:
        """That of x^k in the product."""
        places = range(max(0, k + 1 - len(b)), min(k + 1, len(a)))
        return self.enclosures.total(self.enclosures.multiply(a[i], b[k - i]) for i in places)

    def multiply(self, a: Series, b: Series) -> Series:
        length = min(len(a) + len(b) - 1, self.order + 1)
        return [self.coefficient(a, b, k) for k in range(length)]

    def times(self, x: Interval, by: Number) -> Interval:
        return self.enclosures.multiply(x, self.enclosures.number(by))

    def exp(self, a: Series) -> Series:
        """b = exp(a) has b' = a' b, which gives each coefficient from those before it."""
        slope = [self.times(x, k) for k, x in enumerate(a[1:], 1)]
        b = [self.enclosures.exp(a[0])]
        for k in range(1, self.order + 1 if slope else 1):
            b.append(self.times(self.coefficient(slope, b, k - 1), Fraction(1, k)))
        return b

    def log(self, a: Series) -> Series:
        """b = log(a) has a b' = a', which gives each coefficient of b' from those before it."""
        reciprocal = self.enclosures.reciprocal(a[0])
        slope: Series = []
        for k in range(1, self.order + 1 if a[1:] else 1):
            own = self.times(a[k], k) if k < len(a) else ZERO
            known = self.times(self.coefficient(a, slope, k - 1), -1)
            slope.append(self.enclosures.multiply(self.enclosures.add(own, known), reciprocal))
        rest = [self.times(x, Fraction(1, k)) for k, x in enumerate(slope, 1)]
        return [self.enclosures.log(a[0]), *rest]

    def term(self, monomial: Monomial, c: Number) -> tuple[Series, Series]:
        """A factor and an exponent: the term is factor * exp(exponent)."""
        factors = []
        exponent = [ZERO]
        for atom, e in monomial:
            is_small_power = isinstance(atom, Variable) and e in range(1, 33)
            if atom.positive and not is_small_power:
                exponent = self.add(exponent, [self.times(x, e) for x in self.logarithm(atom)])
            else:
                factors += [(isinstance(atom, Log), self.signed(atom))] * integer(e, 1, MAX_DEGREE)
        # Any order would do. A fixed one gives the same enclosure on every run.
        in_order = [factor for _, factor in sorted(factors)]
        return reduce(self.multiply, in_order, [self.enclosures.number(c)]), exponent

    def scaled(self, f: Function) -> tuple[Series, Interval]:
        """A series and a shift: f is series * exp(shift). The series cannot overflow."""
        terms = [self.term(monomial, c) for monomial, c in f.terms.items()]
        largest = max((exponent[0].high for _, exponent in terms), default=Decimal(0))
        shift = Interval(largest, largest)
        total = [ZERO]
        for factor, exponent in terms:
            lowered = self.add(exponent, [self.times(shift, -1)])
            total = self.add(total, self.multiply(factor, self.exp(lowered)))
        return total, shift

    def of(self, f: Function) -> Series:
        series, shift = self.scaled(f)
        return self.multiply(series, self.exp([shift]))

    def logarithm_of(self, atom: Atom) -> Series:
        """The logarithm of a positive atom."""
        match atom:
            case Exp():
                return self.of(inside(atom))
            case Radical() | Base():
                series, shift = self.scaled(inside(atom))
                return self.add(self.log(series), [shift])
        return self.log(self.signed(atom))

    def signed(self, atom: Atom) -> Series:
        match atom:
            case Variable(axis, _) if axis in self.variables:
                return self.variables[axis]
            case Log(of):
                return self.logarithm(of)
        raise Rejected("a variable or an arbitrary law has no value")


Scale = Function  # A monomial in the positive variable y, such as y exp(-2y). It is positive.
UNIT_SCALE: Scale = Function.of(1)


class Expansion(NamedTuple):
    """The sum of c m over the terms, give or take the sum of r m over the errors."""

    terms: list[tuple[Scale, Function]]  # Each c is an exact constant.
    errors: list[tuple[Scale, Decimal]]


class Expansions:
    """The arithmetic of O(), with explicit constants that are valid for all y >= start > 0.

    Terms cancel exactly, so the leading one is found however closely two functions agree. Which
    scale counts as the larger affects only success: every bound rests on ``greatest``.
    """

    def __init__(self, enclosures: Enclosures, axis: int, start: Interval, order: int) -> None:
        need(start.low > 0, "an expansion starts too early")
        self.enclosures = enclosures
        self.axis = axis
        self.start = start
        self.order = order  # How many terms of each power series are kept.
        self.of = cache(self.expand)
        self.greatest = cache(self.greatest_value)
        self.exceeds = cache(self.grows_faster)
        self.value = cache(lambda c: enclosures.of(c, []))
        self.factored = cache(self.factor)

    def varies(self, atom: Atom) -> bool:
        return inside(atom).involves(self.axis)

    def exact(self, f: Function) -> Expansion:
        """A function whose monomials are scales times constants."""
        terms = []
        for monomial, c in f.terms.items():
            moving = frozenset(power for power in monomial if self.varies(power[0]))
            need(all(atom.positive for atom, _ in moving), "a scale may be negative")
            terms.append((Function([(moving, 1)]), Function([(monomial - moving, c)])))
        return self.tidied(terms, [])

    def slope(self, scale: Scale) -> Expansion:
        """The derivative of its logarithm."""
        return self.exact(scale.log().derivative(self.axis))

    def grows_faster(self, m: Scale, n: Scale) -> bool:
        slope = self.slope(m * n.power(-1))
        return bool(slope.terms) and self.value(self.leading(slope)[1]).low > 0

    def largest(self, scales: Iterable[Scale]) -> Scale:
        return reduce(lambda m, n: n if self.exceeds(n, m) else m, scales)

    def leading(self, a: Expansion) -> tuple[Scale, Function]:
        need(bool(a.terms), "an expansion has no leading term")
        scale = self.largest(m for m, _ in a.terms)
        return scale, dict(a.terms)[scale]

    def greatest_value(self, m: Scale, n: Scale) -> Decimal:
        """A bound on m / n. That ratio is shown to fall, so it is greatest at the start."""
        if m == n:
            return Decimal(1)
        ratio = m * n.power(-1)
        slope = self.slope(ratio)
        need(self.over(slope, self.leading(slope)[0]).high < 0, "a scale is not seen to fall")
        return Taylor(self.enclosures, {self.axis: [self.start]}, 0).of(ratio)[0].high

    def over(self, a: Expansion, scale: Scale) -> Interval:
        """The values of the function divided by a scale."""
        parts = []
        for m, c in a.terms:
            least = Decimal(1 if m == scale else 0)
            ratio = Interval(least, self.greatest(m, scale))
            parts.append(self.enclosures.multiply(self.value(c), ratio))
        for m, r in a.errors:
            parts.append(within(self.enclosures.up.multiply(r, self.greatest(m, scale))))
        return self.enclosures.total(parts)

    def tidied(
        self, terms: list[tuple[Scale, Function]], errors: list[tuple[Scale, Decimal]]
    ) -> Expansion:
        """Like terms are added. The largest error takes in the others, and the smaller terms."""
        sums: dict[Scale, Function] = {}
        for m, c in terms:
            sums[m] = c + sums.get(m, 0)
        terms = [(m, c) for m, c in sums.items() if not c.is_zero()]
        if not errors:
            return Expansion(terms, [])
        scale = self.largest(m for m, _ in errors)
        kept = [(m, c) for m, c in terms if self.exceeds(m, scale)]
        small = [(m, self.value(c).size) for m, c in terms if not self.exceeds(m, scale)]
        radius = self.over(Expansion([], errors + small), scale).size
        return Expansion(kept, [(scale, radius)])

    def add(self, *parts: Expansion) -> Expansion:
        terms = [term for part in parts for term in part.terms]
        return self.tidied(terms, [error for part in parts for error in part.errors])

    def multiply(self, a: Expansion, b: Expansion) -> Expansion:
        terms = [(m * n, c * d) for m, c in a.terms for n, d in b.terms]
        sizes_a = [(m, self.value(c).size) for m, c in a.terms]
        sizes_b = [(m, self.value(c).size) for m, c in b.terms]
        pairs = [*product(a.errors, sizes_b + b.errors), *product(sizes_a, b.errors)]
        errors = [(m * n, self.enclosures.up.multiply(r, s)) for (m, r), (n, s) in pairs]
        return self.tidied(terms, errors)

    def series(self, z: Expansion, coefficients: list[Fraction], growth: Number) -> Expansion:
        """The power series a_0 + a_1 z + ..., by Horner's rule, from a_0, ..., a_n.

        From a_n on, each coefficient is at most ``growth`` times the one before in size. So
        a_n + a_(n+1) z + ... is at most |a_n| / (1 - growth |z|) in size.
        """
        arithmetic = self.enclosures
        ratio = arithmetic.multiply(
            within(self.over(z, UNIT_SCALE).size), arithmetic.number(growth)
        )
        geometric = arithmetic.reciprocal(arithmetic.add(arithmetic.number(1), ratio))
        tail = arithmetic.multiply(arithmetic.number(coefficients[-1]), geometric)
        result = Expansion([], [(UNIT_SCALE, tail.size)])
        for a in reversed(coefficients[:-1]):
            result = self.add(self.multiply(result, z), self.exact(Function.of(a)))
        return result

    def exp(self, a: Expansion) -> Expansion:
        """exp(large + z) is exp(large), which is exact, times the series of exp(z)."""
        small = [(m, c) for m, c in a.terms if self.exceeds(UNIT_SCALE, m)]
        large = sum((m * c for m, c in a.terms if not self.exceeds(UNIT_SCALE, m)), Function())
        coefficients = [Fraction(1, factorial(k)) for k in range(self.order + 1)]
        series = self.series(Expansion(small, a.errors), coefficients, 1)
        return self.multiply(self.exact(large.exp()), series)

    def factor(self, f: Function) -> tuple[Function, Scale, Expansion]:
        """c > 0, m and z such that f = c m (1 + z)."""
        a = self.of(f)
        m, c = self.leading(a)
        need(self.value(c).low > 0, "a function may be undefined")
        c = c.simplest()
        rest = Expansion([term for term in a.terms if term[0] != m], a.errors)
        return c, m, self.multiply(rest, self.exact(c.power(-1) * m.power(-1)))

    def log(self, f: Function) -> Expansion:
        c, m, z = self.factored(f)
        coefficients = [Fraction(-((-1) ** k), k) for k in range(1, self.order + 1)]
        series = self.series(z, [Fraction(0), *coefficients], 1)
        return self.add(self.exact(c.log() + m.log()), series)

    def power(self, f: Function, e: Number) -> Expansion:
        """By the binomial series, in which a_(k+1) / a_k is (e - k) / (k + 1)."""
        c, m, z = self.factored(f)
        coefficients = [Fraction(1)]
        for k in range(self.order):
            coefficients.append(coefficients[-1] * (e - k) / (k + 1))
        series = self.series(z, coefficients, 1 + Fraction(max(e, -e), self.order + 1))
        return self.multiply(self.exact(c.power(e) * m.power(e)), series)

    def term(self, monomial: Monomial, c: Number) -> Expansion:
        kept = []
        factors = []
        exponent = Function()
        for atom, e in monomial:
            if isinstance(atom, Variable) or not self.varies(atom):
                kept.append((atom, e))
            elif isinstance(atom, Exp):
                exponent += inside(atom) * e
            elif isinstance(atom, Base):
                factors.append(self.power(inside(atom), e))
            else:
                need(isinstance(atom, Log), "an arbitrary law has no expansion")
                factors += [self.log(inside(atom))] * integer(e, 1, MAX_DEGREE)
        if exponent.terms:
            factors.append(self.exp(self.of(exponent)))
        # Any order would do. A fixed one gives the same bounds on every run.
        factors.sort(key=lambda factor: [r for _, r in factor.errors])
        return reduce(self.multiply, [*factors, self.exact(Function([(frozenset(kept), c)]))])

    def expand(self, f: Function) -> Expansion:
        return self.add(*(self.term(monomial, c) for monomial, c in f.terms.items()))


# 9. Goals about functions, and their proofs.


class FunctionGoal(NamedTuple):
    """f > 0 (if strict) or f >= 0, on a region as in ``Goal``, wherever all of ``zeros`` vanish.

    It is about every choice of the arbitrary laws. On that region f is defined: each base, and
    the argument of each logarithm and each hazard in it, is positive.
    """

    f: Function
    strict: bool
    box: list[Side]
    given: list[Condition]
    variables: list[Function]
    laws: int  # How many arbitrary laws there are.
    zeros: tuple[Function, ...] = ()

    def about(self, f: Function, *, strict: bool) -> FunctionGoal:
        """A goal for another function, on the same region."""
        return self._replace(f=f, strict=strict)

    def free_axis(self, data: object) -> int:
        """A variable that no assumption involves. So it moves freely, and f stays defined."""
        axis = position(data, len(self.box))
        need(all(g.degree(axis) == 0 for g, _ in self.given), "an assumption involves the variable")
        return axis

    def end(self, axis: int, data: object) -> tuple[Fraction | None, Fraction | None, int]:
        """The "low" or "high" end of a range, the other end, and the direction inwards."""
        side = self.box[axis]
        if one_of(data, ("low", "high"), "expected an end") == "low":
            return side.low, side.high, 1
        return side.high, side.low, -1

    def read(self, data: object, more: Sequence[Function] = ()) -> Function:
        """An expression in a proof, which may use ``more`` variables. It must be defined here."""
        reader = Reader([*self.variables, *more], [None] * self.laws)
        result = reader.read(data)
        known = positive_parts(self.f).union(*map(positive_parts, self.zeros))
        need(known.issuperset(reader.positive), "an expression may be undefined")
        return result


def positive_parts(f: Function) -> set[Function]:
    """What is positive wherever f is defined."""
    parts = set()
    for atom in f.atoms():
        if isinstance(atom, Base | Log | Hazard):
            parts.add(inside(atom))
        if not isinstance(atom, Variable):
            parts |= positive_parts(inside(atom))
    return parts


def by_terms(goal: FunctionGoal, step: Record) -> None:
    """Every term of f is positive. Or f is 0, which is enough for f >= 0."""
    if not goal.f.is_positive():
        need(not goal.strict and goal.f.is_zero(), "a term may be negative")


def by_enclosure(goal: FunctionGoal, step: Record) -> None:
    """f is a constant, and interval arithmetic shows that it is positive."""
    values = Enclosures(step["digits"]).of(goal.f, [])
    need(values.low > 0, "the enclosure is not positive")


def by_increasing(goal: FunctionGoal, step: Record) -> None:
    """f is g(larger) - g(smaller) for a g with a positive slope, so it has the sign of their gap.

    The variable of g is one more than the goal has. If both arguments are positive, then so is
    all between them, and g need only be defined and increasing for positive values.
    """
    larger = goal.read(step["larger"])
    smaller = goal.read(step["smaller"])
    axis = len(goal.variables)
    both_positive = larger.is_positive() and smaller.is_positive()
    g = goal.read(step["function"], [alone(Variable(axis, both_positive))])
    need(g.derivative(axis).is_positive(), "the function is not seen to increase")
    difference = g.put({axis: larger}) - g.put({axis: smaller})
    need((difference - goal.f).is_zero(), "the difference is not the function of the claim")
    follow_function(goal.about(larger - smaller, strict=goal.strict), step["proof"])


def by_function_slack(goal: FunctionGoal, step: Record) -> None:
    """The change of variable of ``by_slack``, which is sound for any function."""
    axis, value, box, given = slack_change(goal.box, goal.given, step)
    variables = list(goal.variables)
    variables[axis] = variable_in(axis, box[axis])
    change = {axis: composed(value, variables)}
    zeros = tuple(g.put(change) for g in goal.zeros)
    inner = FunctionGoal(goal.f.put(change), goal.strict, box, given, variables, goal.laws, zeros)
    follow_function(inner, step["proof"])


def by_substitution(goal: FunctionGoal, step: Record) -> None:
    """f is a positive factor times a polynomial, in the variables and in some new ones.

    Each new variable stands for a function, such as p for exp(-t). The step proves that each
    keeps to a range, and perhaps some facts about them: polynomial inequalities, or equations
    that restate the goal's zeros. So every point of the region gives a point of a new region.
    There the polynomial has a proof of its sign, whether or not the new variables are related.
    """
    values = list(goal.variables)
    box = list(goal.box)
    for data in items(step["values"]):
        new = fields(data, "value", "low", "high", "brackets", "proofs")
        value = goal.read(new["value"])
        side, _ = read_side(new)
        low_proof, high_proof = items(new["proofs"], 2)
        if side.low is not None:
            follow_function(goal.about(value - side.low, strict=not side.has_low), low_proof)
        if side.high is not None:
            follow_function(goal.about(-value + side.high, strict=not side.has_high), high_proof)
        values.append(value)
        box.append(side)
    n = len(values)

    given = []
    for old in goal.given:
        terms = [(key + (0,) * (n - old.g.n), c) for key, c in old.g.terms.items()]
        given.append(Condition(Poly(n, terms), old.relation))
    for data in items(step["facts"]):
        fact = fields(data, "polynomial", "relation", "proof")
        g = Poly.read(fact["polynomial"], n)
        relation = one_of(fact["relation"], (">=", "="), "unknown relation")
        if relation == "=":
            need(composed(g, values) in goal.zeros, "an equation is not assumed")
        else:
            follow_function(goal.about(composed(g, values), strict=False), fact["proof"])
        given.append(Condition(g, relation))

    factor = goal.read(step["factor"])
    need(factor.is_positive(), "the factor is not seen to be positive")
    polynomial = Poly.read(step["polynomial"], n)
    remainder = factor * composed(polynomial, values) - goal.f
    need(remainder.is_zero(), "the substitution does not give the function of the claim")
    follow(Goal(polynomial, goal.strict, box, given), step["sign"])


def by_function_split(goal: FunctionGoal, step: Record) -> None:
    """As ``by_split``: the pieces cover the range of one variable, and each has a proof."""
    axis = position(step["variable"], len(goal.box))
    pieces = goal.box[axis].cut(numbers(step["breakpoints"]))
    for piece, proof in zip(pieces, items(step["proofs"], len(pieces)), strict=True):
        box = [piece if other == axis else side for other, side in enumerate(goal.box)]
        follow_function(goal._replace(box=box), proof)


def by_function_cases(goal: FunctionGoal, step: Record) -> None:
    """As ``by_cases``: at every point g >= 0 or -g > 0, and each case has a proof."""
    g = Poly.read(step["polynomial"], len(goal.box))
    cases = [Condition(g, ">="), Condition(-g, ">")]
    for case, proof in zip(cases, items(step["proofs"], 2), strict=True):
        follow_function(goal._replace(given=[*goal.given, case]), proof)


def by_division(goal: FunctionGoal, step: Record) -> None:
    """Dividing by a positive function keeps the sign."""
    factor = goal.read(step["factor"])
    need(factor.is_positive(), "the factor is not seen to be positive")
    follow_function(goal._replace(f=goal.f * factor.power(-1)), step["proof"])


def by_rescaling(goal: FunctionGoal, step: Record) -> None:
    """x ranges over (0, oo), and so does c x^k, for any positive c and k that are free of x."""
    axis = goal.free_axis(step["variable"])
    need(goal.box[axis] == Side(Fraction(0), None), "the variable does not range over (0, oo)")
    c, k = goal.read(step["scale"]), goal.read(step["power"])
    need(all(g.is_positive() and not g.involves(axis) for g in (c, k)), "bad change of scale")
    value = c * (k * goal.variables[axis].log()).exp()
    follow_function(goal._replace(f=goal.f.put({axis: value}), zeros=()), step["proof"])


def by_monotony(goal: FunctionGoal, step: Record) -> None:
    """f is not negative at an end of the range of x, and does not fall as x moves away from it.

    It is continuous up to that end, as whatever must be positive in it is so there too. For f > 0
    the slope is positive, and so is the value at the end if the range includes that.
    """
    axis = goal.free_axis(step["variable"])
    end, _, inwards = goal.end(axis, step["end"])
    if end is None:
        raise Rejected("the end is infinite")
    at_end = {axis: Function.of(end)}
    for part in positive_parts(goal.f):
        if part.involves(axis) and not (value := part.put(at_end)).is_positive():
            need(Enclosures(60).of(value, []).low > 0, "the function may jump at the end")
    everywhere = goal._replace(zeros=())
    at_start, slope = items(step["proofs"], 2)
    strict_at_end = goal.strict and goal.box[axis].holds(end)
    follow_function(everywhere.about(goal.f.put(at_end), strict=strict_at_end), at_start)
    follow_function(everywhere._replace(f=goal.f.derivative(axis) * inwards), slope)


def by_taylor(goal: FunctionGoal, step: Record) -> None:
    """f is a function of one variable on a bounded range, and Taylor's theorem shows f > 0.

    With h = x - centre, f(x) is a_0 + a_1 h + ... + a_n h^n, where a_k is the k-th Taylor
    coefficient at the centre, except that a_n is taken at some point of the range. Horner's rule
    encloses this sum on each side of the centre.
    """
    axis = position(step["variable"], len(goal.box))
    low, high = goal.box[axis].low, goal.box[axis].high
    centre = number(step["centre"])
    if low is None or high is None or not low <= centre <= high:
        raise Rejected("Taylor's theorem needs a bounded range about the centre")
    n = integer(step["order"], 0, MAX_ORDER)
    arithmetic = Enclosures(step["digits"])
    at_centre = arithmetic.coefficients(goal.f, axis, centre, centre, n)
    last = arithmetic.coefficients(goal.f, axis, low, high, n)[n]
    for h in (arithmetic.between(low - centre, 0), arithmetic.between(0, high - centre)):
        value = last
        for a in reversed(at_centre[:n]):
            value = arithmetic.add(a, arithmetic.multiply(value, h))
        need(value.low > 0, "the enclosure is not positive")


def by_expansion(goal: FunctionGoal, step: Record) -> None:
    """f is a function of one variable x, and its leading term at one end outweighs the rest.

    Put x = exp(y) or -exp(y) if that end is infinite, and otherwise x = end + unit exp(-y) or
    end - unit exp(-y). As y runs from a start to infinity, x runs from the other end to this one.
    So f > 0, except perhaps at the end itself. If the range includes that, f is continuous there,
    so f >= 0.
    """
    axis = position(step["variable"], len(goal.box))
    end, other, inwards = goal.end(axis, step["end"])
    if other is None:
        raise Rejected("the other end is infinite")
    y = alone(Variable(axis, positive=True))
    if end is None:
        x = y.exp() * -inwards
        start = other * -inwards
    else:
        need(not (goal.strict and goal.box[axis].holds(end)), "a strict sign is not shown")
        width = (other - end) * inwards
        unit = max(Fraction(1), 2 * width)  # Any positive number would do.
        x = (-y).exp() * (unit * inwards) + end
        start = unit / width
    arithmetic = Enclosures(step["digits"])
    order = integer(step["order"], 1, MAX_ORDER)
    expansions = Expansions(arithmetic, axis, arithmetic.log(arithmetic.number(start)), order)
    expansion = expansions.of(goal.f.put({axis: x}))
    scale, _ = expansions.leading(expansion)
    need(expansions.over(expansion, scale).low > 0, "the leading term does not decide the sign")


class FunctionRule(NamedTuple):
    check: Callable[[FunctionGoal, Record], None]
    fields: tuple[str, ...]  # Those of a step, besides "rule".


FUNCTION_RULES: dict[str, FunctionRule] = {
    "terms": FunctionRule(by_terms, ()),
    "enclosure": FunctionRule(by_enclosure, ("digits",)),
    "increasing": FunctionRule(by_increasing, ("function", "larger", "smaller", "proof")),
    "slack": FunctionRule(by_function_slack, ("assumption", "variable", "proof")),
    "substitute": FunctionRule(
        by_substitution, ("factor", "values", "facts", "polynomial", "sign")
    ),
    "split": FunctionRule(by_function_split, ("variable", "breakpoints", "proofs")),
    "cases": FunctionRule(by_function_cases, ("polynomial", "proofs")),
    "divide": FunctionRule(by_division, ("factor", "proof")),
    "rescale": FunctionRule(by_rescaling, ("variable", "scale", "power", "proof")),
    "monotone": FunctionRule(by_monotony, ("variable", "end", "proofs")),
    "taylor": FunctionRule(by_taylor, ("variable", "centre", "order", "digits")),
    "expansion": FunctionRule(by_expansion, ("variable", "end", "order", "digits")),
}


def follow_function(goal: FunctionGoal, proof: object) -> None:
    """Return only if the proof shows that the goal is true."""
    if not isinstance(proof, dict):
        raise Rejected("a proof is missing")
    name = one_of(proof.get("rule"), FUNCTION_RULES, "a proof is missing")
    rule = FUNCTION_RULES[name]
    rule.check(goal, fields(proof, "rule", *rule.fields))


class Setting(NamedTuple):
    """The variables of a claim about functions, and the names of its arbitrary laws."""

    scope: Scope
    laws: list[str]

    @staticmethod
    def read(claim: Record) -> Setting:
        return Setting(read_scope(claim), distinct(items(claim["laws"])))

    def reader(self) -> Reader:
        variables = [variable_in(axis, side) for axis, side in enumerate(self.scope.box)]
        return Reader(variables, [None] * len(self.laws))

    def goal(self, f: Function, *, strict: bool) -> FunctionGoal:
        variables = self.reader().variables
        return FunctionGoal(f, strict, self.scope.box, self.scope.given, variables, len(self.laws))

    def check_defined(self, reader: Reader, premises: object) -> None:
        """All that the reader needs to be positive has a proof, in whatever order.

        Such a proof takes for granted only the parts of its own function, which are listed too.
        """
        proofs = {}
        for data in items(premises):
            premise = fields(data, "function", "proof")
            proofs[self.reader().read(premise["function"])] = premise["proof"]
        for f in reader.positive:
            follow_function(self.goal(f, strict=True), proofs.get(f))

    def text(self, expression: object) -> str:
        return expression_text(expression, self.scope.names, self.laws)

    def law_text(self) -> str:
        if not self.laws:
            return ""
        hazards = ", ".join(f"H_{name}" for name in self.laws)
        return (
            f" This is claimed for every choice of {hazards}, each the cumulative hazard of a law "
            "with a smooth, positive density on (0, oo)."
        )


class Witness:
    """A point of a claim's region, and a Weibull law in place of each arbitrary one."""

    def __init__(self, setting: Setting, data: object, optional: Iterable[str] = ()) -> None:
        evidence = fields(data, "witness", "laws", "digits", optional=optional)
        self.sums = evidence.get("sums")
        point = numbers(evidence["witness"], len(setting.scope.box))
        for side, x in zip(setting.scope.box, point, strict=True):
            need(side.holds(x), "the witness is outside")
        for condition in setting.scope.given:
            need(condition.holds(point), "it is excluded")
        self.point = point
        self.values = [Function.of(x) for x in point]
        self.laws = [
            Weibull(*numbers(law, 2)) for law in items(evidence["laws"], len(setting.laws))
        ]
        need(all(law.scale > 0 and law.shape > 0 for law in self.laws), "not a Weibull law")
        self.enclosures = Enclosures(evidence["digits"])
        self.box = [self.enclosures.number(x) for x in point]

    def is_negative(self, f: Function) -> bool:
        values = Taylor(self.enclosures, {axis: [x] for axis, x in enumerate(self.box)}, 0)
        [value], _ = values.scaled(f)
        return value.high < 0

    def check_defined(self, reader: Reader) -> None:
        for f in reader.positive:
            need(self.is_negative(-f), "a function may be undefined at the witness")


# 10. Claims about functions: relations, and the lifetimes of systems under stated laws.


class FunctionClaim(NamedTuple):
    """Two expressions are defined, and in a relation, throughout a region."""

    text: str
    setting: Setting
    left: object
    relation: str
    right: object

    def gaps(self, reader: Reader) -> list[Function]:
        """The functions that must be positive, or non-negative. An equation has two."""
        gap = reader.read(self.left) - reader.read(self.right)
        if self.relation == "=":
            return [gap, -gap]
        return [gap] if self.relation in (">", ">=") else [-gap]

    def check_proof(self, data: object) -> None:
        evidence = fields(data, "defined", "steps")
        reader = self.setting.reader()
        gaps = self.gaps(reader)
        self.setting.check_defined(reader, evidence["defined"])
        strict = self.relation in ("<", ">")
        for f, proof in zip(gaps, items(evidence["steps"], len(gaps)), strict=True):
            follow_function(self.setting.goal(f, strict=strict), proof)

    def check_refutation(self, data: object) -> None:
        """At the witness a gap is negative, or it is exactly 0 in a strict claim."""
        witness = Witness(self.setting, data)
        reader = Reader(self.setting.reader().variables, witness.laws)
        gaps = self.gaps(reader)
        witness.check_defined(reader)
        if not any(map(witness.is_negative, gaps)):
            need(self.relation in ("<", ">"), "it holds there")
            need(gaps[0].put(dict(enumerate(witness.values))).is_zero(), "it holds there")


def function_claim(claim: Record) -> FunctionClaim:
    setting = Setting.read(claim)
    relation = one_of(claim["relation"], ("<", "<=", "=", ">=", ">"), "unknown relation")
    for side in ("left", "right"):
        setting.reader().read(claim[side])
    text = (
        f"{setting.text(claim['left'])} {relation} {setting.text(claim['right'])}"
        f"{setting.scope.text()}.{setting.law_text()}"
    )
    return FunctionClaim(text, setting, claim["left"], relation, claim["right"])


def follow_integers(goal: FunctionGoal, integers: list[int], proof: object) -> None:
    """Return only if the goal is true wherever the variables on these axes are integers.

    A proof for all real values will do. So will "induction" on such a variable n, from the whole
    number at which its range starts: f has the sign there, and f(n + 1) - m f(n) >= 0 for a
    positive m. Without an m, f(n + 1) itself has the sign. Either way, n + 1 is in the range.
    """
    if not isinstance(proof, dict) or proof.get("rule") != "induction":
        follow_function(goal, proof)
        return
    step = fields(proof, "rule", "variable", "multiplier", "proofs")
    axis = goal.free_axis(step["variable"])
    low, high, has_low, has_high = goal.box[axis]
    if axis not in integers or low is None or low.denominator != 1 or not has_low:
        raise Rejected("the induction has no start")
    start = {axis: Function.of(low)}
    later = goal.about(goal.f.put({axis: goal.variables[axis] + 1}), strict=goal.strict)
    others = []
    if step["multiplier"] is not None:
        m = goal.read(step["multiplier"])
        later = goal.about(later.f - m * goal.f, strict=False)
        others.append(goal.about(m, strict=True))
    if high is not None:
        need(high.denominator == 1 and has_high, "the induction has no end")
        if high - 1 == low:
            later = later._replace(f=later.f.put(start))
        else:
            box = list(goal.box)
            box[axis] = Side(low, high - 1, has_low=True, has_high=True)
            later = later._replace(box=box)
    goals = [goal.about(goal.f.put(start), strict=goal.strict), later, *others]
    for part, own in zip(goals, items(step["proofs"], len(goals)), strict=True):
        follow_integers(part, integers, own)


class IntegerClaim(NamedTuple):
    """A ``FunctionClaim``, but only for the points at which some variables are integers."""

    text: str
    real: FunctionClaim
    integers: list[int]

    def check_proof(self, data: object) -> None:
        evidence = fields(data, "defined", "steps")
        setting = self.real.setting
        reader = setting.reader()
        gaps = self.real.gaps(reader)
        setting.check_defined(reader, evidence["defined"])
        strict = self.real.relation in ("<", ">")
        for f, proof in zip(gaps, items(evidence["steps"], len(gaps)), strict=True):
            follow_integers(setting.goal(f, strict=strict), self.integers, proof)

    def check_refutation(self, data: object) -> None:
        self.real.check_refutation(data)
        point = numbers(fields(data, "witness", "laws", "digits")["witness"])
        need(all(point[axis].denominator == 1 for axis in self.integers), "the witness is outside")


def integer_claim(claim: Record) -> IntegerClaim:
    real = function_claim(claim)
    names = real.setting.scope.names
    integers = [position(axis, len(names)) for axis in items(claim["integers"])]
    listed = ", ".join(names[axis] for axis in integers)
    return IntegerClaim(f"{real.text} Only integer values of {listed} are meant.", real, integers)


def antiderivative(f: Function, axis: int, reader: Reader, *, decaying: bool) -> Function:
    """Of a sum of terms c x^k exp(r x), in the positive variable x on this axis.

    By parts, such a term gives c exp(r x) (x^k/r - k x^(k-1)/r^2 + k (k - 1) x^(k-2)/r^3 - ...).
    If ``decaying``, every r must be negative, so that the result tends to 0 at infinity.
    Otherwise r must vanish either everywhere or nowhere.
    """
    x = Variable(axis, positive=True)
    result = Function()
    for monomial, c in f.terms.items():
        k = integer(dict(monomial).get(x, 0), 0, 1000)
        others = Function.monomial([*monomial, (x, -k)])  # This is exp(r x), times a constant.
        rate = Function()
        for atom, e in monomial:
            if isinstance(atom, Exp):
                rate += inside(atom).derivative(axis) * e
        constant = others * (-rate * alone(x)).exp()
        need(not rate.involves(axis) and not constant.involves(axis), "an integral is not known")
        if decaying:
            reciprocal = -reader.base(-rate).power(-1)
        elif rate.is_zero():
            result += others * alone(x).power(k + 1) * Fraction(c, k + 1)
            continue
        elif (-rate).is_positive():
            reciprocal = -(-rate).power(-1)
        else:
            reciprocal = rate * reader.base(rate * rate).power(-1)
        weight = reciprocal * c
        for power in reversed(range(k + 1)):
            result += others * alone(x).power(power) * weight
            weight = weight * reciprocal * -power
    return result


class Design(Protocol):
    """How a system is made of independent components, which have some number of laws."""

    @property
    def sizes(self) -> list[int]:
        """How many components have each law."""

    def reliability(self, chances: list[Function], variables: list[Function]) -> Function:
        """The chance that it works, from that of a component of each law."""

    def text(self, names: list[str]) -> str: ...


class GateDesign(NamedTuple):
    structure: Structure
    law_of: list[int]  # For each component.

    @property
    def sizes(self) -> list[int]:
        return [self.law_of.count(law) for law in range(max(self.law_of) + 1)]

    def reliability(self, chances: list[Function], variables: list[Function]) -> Function:
        return self.structure.reliability([chances[law] for law in self.law_of], Function.of(1))

    def text(self, names: list[str]) -> str:
        pairs = zip(self.structure.components, self.law_of, strict=True)
        laws = ", ".join(f"{name} has law {law + 1}" for name, law in pairs)
        if len(self.sizes) == 1:
            laws = "all have law 1"
        return f"{self.structure.text('g')}, in which {laws}"


class UncheckedDesign(NamedTuple):
    """A signature or a table that stands in for gates."""

    stated: Design

    @property
    def sizes(self) -> list[int]:
        return self.stated.sizes

    def reliability(self, chances: list[Function], variables: list[Function]) -> Function:
        return self.stated.reliability(chances, variables)

    def text(self, names: list[str]) -> str:
        return f"a structure that {TOO_LARGE} that it has {self.stated.text(names)}"


class SignatureDesign(NamedTuple):
    signature: Signature

    @property
    def sizes(self) -> list[int]:
        return [len(self.signature.entries)]

    def reliability(self, chances: list[Function], variables: list[Function]) -> Function:
        """The first variable of h is p. In the claim it is the time, which no entry involves."""
        return composed(self.signature.reliability(), [chances[0], *variables[1:]])

    def text(self, names: list[str]) -> str:
        return f"the signature {self.signature.text(names)}"


class TableDesign(NamedTuple):
    """A survival signature: the chance of working, by how many components of each law work."""

    sizes: list[int]
    table: list[Fraction]

    def reliability(self, chances: list[Function], variables: list[Function]) -> Function:
        """Exactly k of m components work with chance C(m, k) p^k (1 - p)^(m - k)."""
        counts = product(*(range(m + 1) for m in self.sizes))
        terms = []
        for key, chance in zip(counts, self.table, strict=True):
            terms.append((key, chance * prod(map(comb, self.sizes, key))))
        h = Poly(len(self.sizes), terms)
        for axis, size in enumerate(self.sizes):
            h = h.along(axis, size, with_failures)
        return composed(h, chances)

    def text(self, names: list[str]) -> str:
        entries = ", ".join(map(spelt, self.table))
        return (
            f"the survival signature ({entries}), for {self.sizes} components of the laws in turn "
            "and with the last count changing fastest"
        )


def read_design(data: object, n: int, times: int) -> Design:
    """The first ``times`` of the n variables are times, which may not occur in a signature."""
    if isinstance(data, list):
        return SignatureDesign(Signature.read(data, n, times))
    if isinstance(data, dict) and "table" in data:
        design = fields(data, "sizes", "table")
        sizes = [integer(size, 0, MAX_DEGREE) for size in items(design["sizes"])]
        return TableDesign(sizes, numbers(design["table"], prod(size + 1 for size in sizes)))
    if isinstance(data, dict) and "unchecked" in data:
        return UncheckedDesign(read_design(fields(data, "unchecked")["unchecked"], n, times))
    design = fields(data, "components", "structure", "laws", "levels")
    structure = Structure.read(design)
    count = len(structure.components)
    return GateDesign(structure, [position(law, count) for law in items(design["laws"], count)])


class CopulaFamily(NamedTuple):
    """A named family of copulas K(u_1, ..., u_n)."""

    formula: str
    side: Side  # The parameters that give a copula in every dimension.


COPULAS: dict[str, CopulaFamily] = {
    "Clayton": CopulaFamily("(1 + sum (u_i^-theta - 1))^(-1/theta)", Side(Fraction(0), None)),
    "Gumbel": CopulaFamily("exp(-(sum (-log u_i)^theta)^(1/theta))", Side(Fraction(1), None, True)),
    "Frank": CopulaFamily(
        "-log(1 - prod (1 - exp(-theta u_i)) / (1 - exp(-theta))^(n - 1)) / theta",
        Side(Fraction(0), None),
    ),
    "AMH": CopulaFamily(
        "(1 - theta) / (prod ((1 - theta + theta u_i) / u_i) - theta)",
        Side(Fraction(0), Fraction(1), True),
    ),
    "FGM": CopulaFamily(
        "prod u_i (1 + theta prod (1 - u_i))", Side(Fraction(-1), Fraction(1), True, True)
    ),
}


def raised(f: Function, power: Function) -> Function:
    """A positive function to any power. What all its terms share is taken out first."""
    shared = frozenset.intersection(*f.terms) if f.terms else frozenset()
    factor = Function.monomial(x for x in shared if x[0].positive)
    return (power * (factor.log() + (f * factor.power(-1)).log())).exp()


class Copula:
    """A member of one of the ``COPULAS``, which are all exchangeable.

    Its arguments lie strictly between 0 and 1. So, since it is a copula, whatever its formula
    divides by, or takes a logarithm or a root of, is positive.
    """

    def __init__(self, data: object, reader: Reader, times: int) -> None:
        copula = fields(data, "name", "parameter")
        self.name = one_of(copula["name"], COPULAS, "unknown copula")
        self.parameter = copula["parameter"]
        self.theta = reader.read(self.parameter)
        need(not any(map(self.theta.involves, range(times))), "a copula involves a time")
        self.sign = -1 if (-self.theta).is_positive() else 1
        is_plain = (self.theta * self.sign).is_positive()
        need(is_plain or self.name in ("AMH", "FGM"), "the parameter has no plain sign")

    def is_regular(self, box: list[Side]) -> bool:
        """Whether the parameter, a variable or a constant, keeps to the side of its family."""
        side = COPULAS[self.name].side
        match self.parameter:
            case ["x", int(axis)]:
                low, high, has_low, has_high = box[axis]
                return all(
                    (end == own and not has_end) or (end is not None and side.holds(end))
                    for end, has_end, own in ((low, has_low, side.low), (high, has_high, side.high))
                )
        value = self.theta.rational()
        ends = Enclosures(60).of(self.theta, []) if value is None else (value,)
        return all(side.holds(Fraction(end)) for end in ends)

    def text(self, setting: Setting, size: int) -> str:
        said = (
            f"the {self.name} survival copula K = {COPULAS[self.name].formula}, with n = {size} "
            f"and theta = {setting.text(self.parameter)}"
        )
        if self.is_regular(setting.scope.box):
            return said
        need(self.name in ("Frank", "AMH") and self.sign < 0, "the parameter is out of range")
        return f"{said} (it is assumed, and not checked, that so many components allow that theta)"

    def over_theta(self) -> Function:
        return (self.theta * self.sign).power(-1) * self.sign

    def generator(self, s: Function) -> Function:
        """Clayton's, Gumbel's and Frank's K is the generator at the sum of ``inverse``."""
        if self.name == "Clayton":
            return (-self.over_theta() * (s + 1).log()).exp()
        if self.name == "Gumbel":
            return (-raised(s, self.over_theta())).exp()
        return -(((-self.theta).exp() - 1) * (-s).exp() + 1).log() * self.over_theta()

    def inverse(self, u: Function) -> Function:
        if self.name == "Clayton":
            return (-self.theta * u.log()).exp() - 1
        if self.name == "Gumbel":
            return raised(-u.log(), self.theta)
        top = ((-self.theta * u).exp() - 1) * -self.sign
        bottom = ((-self.theta).exp() - 1) * -self.sign
        ratio = (top * bottom.power(-1)).simplest()
        # These are equal. With the second, a product of ratios is not multiplied out.
        return -ratio.log() if len(ratio.terms) == 1 else (bottom * top.power(-1)).log()

    def joint(self, arguments: list[tuple[Function, int]], size: int) -> Function:
        """K in ``size`` dimensions, with k arguments u for each (u, k), and the others 1."""

        def over_all(f: Callable[[Function], Function]) -> Function:
            return prod((f(u).power(k) for u, k in arguments), start=Function.of(1))

        theta = self.theta
        count = sum(k for _, k in arguments)
        independent = over_all(lambda u: u) if count <= 1 or self.name in ("AMH", "FGM") else None
        if independent is None:
            return self.generator(sum((self.inverse(u) * k for u, k in arguments if k), Function()))
        if count <= 1 or (self.name == "FGM" and count < size):
            return independent
        if self.name == "FGM":
            return independent * (theta * over_all(lambda u: -u + 1) + 1)
        below = over_all(lambda u: theta * u - theta + 1) - theta * independent
        return (-theta + 1) * independent * below.power(-1)

    def law(self, t: Function) -> Function:
        """A survival function under which the formulas for like components are simplest."""
        return self.generator(t) if self.name in ("Clayton", "Frank") else (-t).exp()

    def time(self, p: Function) -> Function:
        """The inverse of ``law``."""
        return self.inverse(p) if self.name in ("Clayton", "Frank") else -p.log()


def by_products(
    design: Design, variables: list[Function], chance: Callable[[list[int]], Function]
) -> Function:
    """The chance that a system works, when its components are exchangeably dependent.

    The structure function is a sum of products of states, and for independent components each
    product gives that of their reliabilities. So each product in that polynomial stands for the
    event that so many given components of each law all work, whose ``chance`` is put in its place.
    """
    marks = [Variable(len(variables) + i, positive=True) for i in range(len(design.sizes))]
    terms: list[tuple[Monomial, Number]] = []
    for monomial, c in design.reliability([alone(x) for x in marks], variables).terms.items():
        powers = dict(monomial)
        counts = [int(powers.pop(mark, 0)) for mark in marks]
        terms += (Function([(frozenset(powers.items()), c)]) * chance(counts)).terms.items()
    return Function(terms)


class Lifetime:
    """A lifetime as a certificate describes it. Its functions are of t, the first variable.

    It is taken for granted that each stated law has a positive survival function. Then so has
    every lifetime that is made from them, and we may divide by it and take its logarithm.
    """

    def __init__(self, reader: Reader, parts: list[Lifetime]) -> None:
        self.reader = reader
        self.parts = parts  # The lifetimes that it is made from.
        self.t = reader.variables[0]

    def derive(self) -> Function:
        """The survival function."""
        raise NotImplementedError

    def text(self, setting: Setting) -> str:
        raise NotImplementedError

    @cached_property
    def survival(self) -> Function:
        return self.derive()

    @cached_property
    def density(self) -> Function:
        return -self.survival.derivative(0)

    @property
    def failure(self) -> Function:
        return -self.survival + 1

    def survival_at(self, time: Function) -> Function:
        return self.survival.put({0: time})

    def beyond(self, f: Function) -> Function:
        """The integral of f from t to infinity."""
        return -antiderivative(f, 0, self.reader, decaying=True)

    def so_far(self, f: Function) -> Function:
        """The integral of f from 0 to t."""
        whole = antiderivative(f, 0, self.reader, decaying=False)
        return whole - whole.put({0: Function()})

    def remaining(self) -> Function:
        return self.beyond(self.survival)

    def inactive(self) -> Function:
        return self.so_far(self.failure)

    def mean(self) -> Function:
        return self.remaining().put({0: Function()})

    def precedes(self, other: Lifetime) -> Function:
        """The chance that it is the shorter of two independent lifetimes."""
        return self.beyond(self.density * other.survival).put({0: Function()})


class LawLifetime(Lifetime):
    def __init__(self, reader: Reader, expression: object, times: int) -> None:
        super().__init__(reader, [])
        self.expression = expression
        self.stated = reader.read(expression)
        need(not any(map(self.stated.involves, range(1, times))), "a law involves another time")

    def derive(self) -> Function:
        return self.stated

    def text(self, setting: Setting) -> str:
        return f"a component with survival function {setting.text(self.expression)}"


class SystemLifetime(Lifetime):
    def __init__(self, reader: Reader, parts: list[Lifetime], design: Design) -> None:
        super().__init__(reader, parts)
        self.design = design

    def derive(self) -> Function:
        chances = [part.survival for part in self.parts]
        return self.design.reliability(chances, self.reader.variables)

    def text(self, setting: Setting) -> str:
        laws = "; ".join(
            f"law {i} is that of ({part.text(setting)})" for i, part in enumerate(self.parts, 1)
        )
        design = self.design.text(setting.scope.names)
        return f"a system of independent components with {design}, where {laws}"


class JoinedLifetime(Lifetime):
    """A system whose components a copula joins: when new, or from an age at which all work."""

    def __init__(self, reader: Reader, system: Record, times: int) -> None:
        self.design = read_design(system["design"], len(reader.variables), times)
        laws = items(system["laws"], len(self.design.sizes))
        super().__init__(reader, [read_lifetime(x, reader, times) for x in laws])
        self.copula = Copula(system["copula"], reader, times)
        self.expression = system["age"]
        self.age = None if self.expression is None else reader.base(reader.read(self.expression))
        need(not (self.age and any(map(self.age.involves, range(times)))), "an age involves a time")

    def chance(self, counts: list[int]) -> Function:
        """That so many given components of each law work at t, and that all did at the age."""
        arguments = []
        for part, k, size in zip(self.parts, counts, self.design.sizes, strict=True):
            if self.age is None:
                arguments.append((part.survival, k))
            else:
                arguments.append((part.survival_at(self.age + self.t), k))
                arguments.append((part.survival_at(self.age), size - k))
        return self.copula.joint(arguments, sum(self.design.sizes))

    def derive(self) -> Function:
        at_the_start = self.chance([0] * len(self.parts))
        return by_products(self.design, self.reader.variables, self.chance) * at_the_start.power(-1)

    def text(self, setting: Setting) -> str:
        laws = "; ".join(
            f"law {i} is that of ({part.text(setting)})" for i, part in enumerate(self.parts, 1)
        )
        design = self.design.text(setting.scope.names)
        copula = self.copula.text(setting, sum(self.design.sizes))
        said = f"a system with {design}, whose components are joined by {copula}, where {laws}"
        if self.age is None:
            return said
        age = setting.text(self.expression)
        return f"({said}), given that every component works at age {age}, from then on"


class UsedLifetime(Lifetime):
    """What is left of a lifetime at a positive age, given that it has not ended."""

    def __init__(self, reader: Reader, new: Lifetime, expression: object, times: int) -> None:
        super().__init__(reader, [new])
        self.expression = expression
        self.age = reader.base(reader.read(expression))
        need(not any(map(self.age.involves, range(times))), "an age involves a time")

    def derive(self) -> Function:
        [new] = self.parts
        return new.survival_at(self.age + self.t) * new.survival_at(self.age).power(-1)

    def text(self, setting: Setting) -> str:
        age = setting.text(self.expression)
        return f"({self.parts[0].text(setting)}), given that it works at age {age}, from then on"


class StandbyLifetime(Lifetime):
    """The sum of two independent lifetimes."""

    def derive(self) -> Function:
        """The first outlasts t, or it ends at some u < t and the second outlasts t - u."""
        first, second = self.parts
        need((first.survival_at(Function()) - 1).is_zero(), "a lifetime may be 0")
        axis = len(self.reader.variables)
        u = alone(Variable(axis, positive=True))
        integrand = first.density.put({0: u}) * second.survival_at(self.t - u)
        whole = antiderivative(integrand, axis, self.reader, decaying=False)
        return first.survival + whole.put({axis: self.t}) - whole.put({axis: Function()})

    def text(self, setting: Setting) -> str:
        first, second = (part.text(setting) for part in self.parts)
        return f"({first}), followed by an independent cold spare ({second})"


def read_lifetime(data: object, reader: Reader, times: int) -> Lifetime:
    """The first ``times`` variables are times. The others are parameters."""
    match data:
        case {"kind": "law"}:
            return LawLifetime(reader, fields(data, "kind", "survival")["survival"], times)
        case {"kind": "system"}:
            system = fields(data, "kind", "design", "laws")
            design = read_design(system["design"], len(reader.variables), times)
            laws = items(system["laws"], len(design.sizes))
            return SystemLifetime(reader, [read_lifetime(x, reader, times) for x in laws], design)
        case {"kind": "joined"}:
            system = fields(data, "kind", "design", "laws", "copula", "age")
            return JoinedLifetime(reader, system, times)
        case {"kind": "used"}:
            used = fields(data, "kind", "age", "of")
            new = read_lifetime(used["of"], reader, times)
            return UsedLifetime(reader, new, used["age"], times)
        case {"kind": "standby"}:
            pair = items(fields(data, "kind", "parts")["parts"], 2)
            return StandbyLifetime(reader, [read_lifetime(x, reader, times) for x in pair])
    raise Rejected("expected a lifetime")


class Sums:
    """Encloses integrals of functions of the time alone, on the pieces between some points."""

    def __init__(self, data: object, enclosures: Enclosures, box: list[Interval]) -> None:
        sums = fields(data, "points", "order", "tails")
        self.points = numbers(sums["points"])
        need(
            bool(self.points) and all(a < b for a, b in pairwise([Fraction(0), *self.points])),
            "bad points",
        )
        self.order = integer(sums["order"], 0, MAX_ORDER)
        need(self.order % 2 == 0, "the order of an integral must be even")
        self.tails = items(sums["tails"])
        self.enclosures = enclosures
        self.box = box

    def value(self, f: Function, t: Fraction) -> Interval:
        return self.enclosures.of(f, [self.enclosures.number(t)])

    def integral(self, f: Function, start: Fraction, stop: Fraction) -> Interval:
        """Between two of the points. On each piece, Taylor's theorem is integrated term by term.

        Odd powers of h give nothing. The remainder has an even power, which is never negative, so
        its coefficient may be replaced by all the values that it takes on the piece.
        """
        need(start in self.points and stop in self.points, "the time is not one of the points")
        arithmetic, n = self.enclosures, self.order
        terms = []
        for a, b in pairwise(x for x in self.points if start <= x <= stop):
            centre, radius = (a + b) / 2, (b - a) / 2
            at_centre = arithmetic.coefficients(f, 0, centre, centre, n)
            series = [*at_centre[:n], arithmetic.coefficients(f, 0, a, b, n)[n]]
            for k in range(0, n + 1, 2):
                weight = arithmetic.number(2 * radius ** (k + 1) / (k + 1))
                terms.append(arithmetic.multiply(series[k], weight))
        return arithmetic.total(terms)

    def variable(self, *parts: Interval) -> Function:
        """A new variable, whose interval in the box is the sum of these."""
        self.box.append(self.enclosures.total(parts))
        return alone(Variable(len(self.box) - 1, positive=False))


class SummedLifetime(Lifetime):
    """With no parameters, at one time. Each integral is a variable in an interval that holds it."""

    def __init__(self, of: Lifetime, sums: Sums, index: int, time: Fraction) -> None:
        super().__init__(of.reader, [of])
        self.sums = sums
        self.index = index
        self.time = time
        self.first = sums.points[0]
        self.last = sums.points[-1]

    def derive(self) -> Function:
        return self.parts[0].survival

    def tail(self) -> Interval:
        """If t^2 S(t) <= c from the last point on, the integral of S there is at most c / last."""
        tail = fields(self.sums.tails[position(self.index, len(self.sums.tails))], "bound", "proof")
        c = number(tail["bound"])
        box = [Side(self.last, None, has_low=True)]
        gap = -self.t * self.t * self.survival + c
        follow_function(FunctionGoal(gap, False, box, [], [self.t], 0), tail["proof"])
        return Interval(Decimal(0), self.sums.enclosures.number(c / self.last).high)

    def remaining(self) -> Function:
        middle = self.sums.integral(self.survival, self.time, self.last)
        return self.sums.variable(middle, self.tail())

    def inactive(self) -> Function:
        """Up to the first point, the chance of having failed is at most what it is there."""
        most = self.sums.value(self.failure * self.first, self.first).high
        middle = self.sums.integral(self.failure, self.first, self.time)
        return self.sums.variable(Interval(Decimal(0), most), middle)

    def mean(self) -> Function:
        """Up to the first point, the survival function is between 1 and what it is there."""
        least = self.sums.value(self.survival * self.first, self.first).low
        head = Interval(least, self.sums.enclosures.number(self.first).high)
        middle = self.sums.integral(self.survival, self.first, self.last)
        return self.sums.variable(head, middle, self.tail())

    def precedes(self, other: Lifetime) -> Function:
        """What is left out is at most the chance of failing outside the points."""
        early = Interval(Decimal(0), self.sums.value(self.failure, self.first).high)
        late = Interval(Decimal(0), self.sums.value(self.survival, self.last).high)
        middle = self.sums.integral(self.density * other.survival, self.first, self.last)
        return self.sums.variable(early, middle, late)


def at_witness(lifetimes: list[Lifetime], witness: Witness) -> list[Lifetime]:
    """If the witness has sums, the integrals are enclosed, and not worked out."""
    if witness.sums is None:
        return lifetimes
    sums = Sums(witness.sums, witness.enclosures, witness.box)
    return [SummedLifetime(x, sums, i, witness.point[0]) for i, x in enumerate(lifetimes)]


def check_precedence(lifetimes: list[Lifetime], data: object) -> None:
    """The order sp is about one number, so with no parameters an enclosure can prove it."""
    evidence = fields(data, "by", "sums", "digits")
    enclosures = Enclosures(evidence["digits"])
    sums = Sums(evidence["sums"], enclosures, [])
    a, b = lifetimes
    chance = SummedLifetime(a, sums, 0, Fraction(0)).precedes(b)
    need(enclosures.of(chance, sums.box).low > Fraction(1, 2), "the enclosure is not above 1/2")


def growth(top: Function, bottom: Function) -> Function:
    """The derivative of top / bottom in t, times bottom^2."""
    return top.derivative(0) * bottom - top * bottom.derivative(0)


# Each function below is never negative exactly when its lifetimes have its property: it is the
# definition, differentiated where that says that something increases.


def survival_gap(a: Lifetime, b: Lifetime) -> Function:
    return b.survival - a.survival


def survival_ratio(a: Lifetime, b: Lifetime) -> Function:
    return growth(b.survival, a.survival)


def failure_ratio(a: Lifetime, b: Lifetime) -> Function:
    return growth(b.failure, a.failure)


def density_ratio(a: Lifetime, b: Lifetime) -> Function:
    return growth(b.density, a.density)


def hazard_ratio(a: Lifetime, b: Lifetime) -> Function:
    return growth(a.density * b.survival, b.density * a.survival)


def reversed_hazard_ratio(a: Lifetime, b: Lifetime) -> Function:
    return growth(b.density * a.failure, a.density * b.failure)


def precedence_gap(a: Lifetime, b: Lifetime) -> Function:
    return a.precedes(b) - Fraction(1, 2)


def residual_life_gap(a: Lifetime, b: Lifetime) -> Function:
    return b.remaining() * a.survival - a.remaining() * b.survival


def inactivity_gap(a: Lifetime, b: Lifetime) -> Function:
    return a.inactive() * b.failure - b.inactive() * a.failure


def stop_loss_gap(a: Lifetime, b: Lifetime) -> Function:
    return b.remaining() - a.remaining()


def rising_hazard(a: Lifetime) -> Function:
    return growth(a.density, a.survival)


def falling_hazard(a: Lifetime) -> Function:
    return -rising_hazard(a)


def falling_reversed_hazard(a: Lifetime) -> Function:
    return -growth(a.density, a.failure)


def concave_log_density(a: Lifetime) -> Function:
    return -growth(a.density.derivative(0), a.density)


def rising_average_hazard(a: Lifetime) -> Function:
    return a.t * a.density + a.survival * a.survival.log()


def falling_residual_life(a: Lifetime) -> Function:
    return a.survival * a.survival - a.density * a.remaining()


def mean_gap(a: Lifetime) -> Function:
    return a.mean() * a.survival - a.remaining()


def used_gap(a: Lifetime) -> Function:
    s = a.reader.variables[1]
    return a.survival * a.survival_at(s) - a.survival_at(a.t + s)


class Property(NamedTuple):
    """An order between two lifetimes, or an ageing class of one."""

    lifetimes: int
    deciding: Callable[..., Function] | None  # The dispersive order has a method of its own.
    meaning: str
    follows_from: tuple[str, ...] = ()  # Trivially, or by theorems that CITED names.
    times: int = 1


LIFETIME_PROPERTIES: dict[str, Property] = {
    "st": Property(2, survival_gap, LIFETIME_ORDERS["st"].meaning, ("hr", "rh", "lr")),
    "hr": Property(2, survival_ratio, LIFETIME_ORDERS["hr"].meaning, ("lr",)),
    "rh": Property(2, failure_ratio, LIFETIME_ORDERS["rh"].meaning, ("lr",)),
    "lr": Property(2, density_ratio, LIFETIME_ORDERS["lr"].meaning),
    "ageing-hr": Property(2, hazard_ratio, LIFETIME_ORDERS["ageing-hr"].meaning),
    "ageing-rh": Property(2, reversed_hazard_ratio, LIFETIME_ORDERS["ageing-rh"].meaning),
    "sp": Property(2, precedence_gap, LIFETIME_ORDERS["sp"].meaning, ("st",)),
    "mrl": Property(2, residual_life_gap, LIFETIME_ORDERS["mrl"].meaning, ("hr",)),
    "mit": Property(
        2, inactivity_gap, "the mean inactivity time of T_a is never below that of T_b", ("rh",)
    ),
    "icx": Property(2, stop_loss_gap, "E max(T_a - t, 0) <= E max(T_b - t, 0) for all t", ("st",)),
    "disp": Property(
        2,
        None,
        "any two quantiles of T_a are at most as far apart as those of T_b",
        ("equal", "hr, DFR a", "hr, DFR b"),
        times=3,
    ),
    "IFR": Property(1, rising_hazard, "the hazard rate never falls", ("ILR",)),
    "DFR": Property(1, falling_hazard, "the hazard rate never rises"),
    "DRHR": Property(1, falling_reversed_hazard, "the reversed hazard rate never rises", ("ILR",)),
    "ILR": Property(1, concave_log_density, "the logarithm of the density is concave"),
    "IFRA": Property(
        1, rising_average_hazard, "-log P(T_a > t) / t never falls", ("IFR components", "IFR")
    ),
    "DMRL": Property(1, falling_residual_life, "the mean residual life never rises", ("IFR",)),
    "NBU": Property(
        1,
        used_gap,
        "P(T_a > s + t) <= P(T_a > s) P(T_a > t) for all s and t",
        ("IFR components", "IFR"),
        times=2,
    ),
    "NBUE": Property(
        1, mean_gap, "the mean residual life never exceeds the mean", ("IFR components", "IFR")
    ),
}

CITED = (
    "A proof may rest on the standard implications between orders (Shaked and Shanthikumar, "
    "Stochastic Orders, 2007) and between ageing classes, and on the theorem that a coherent "
    "system of independent IFR components is IFRA (Barlow and Proschan, Statistical Theory of "
    "Reliability and Life Testing, 1981)."
)


def basic_components(a: Lifetime) -> list[Lifetime]:
    """What is left when structure functions are taken apart. A mixed system is not one."""
    if isinstance(a, SystemLifetime) and isinstance(a.design, GateDesign):
        return [basic for part in a.parts for basic in basic_components(part)]
    return [a]


class DistributionClaim(NamedTuple):
    """Lifetimes under stated laws have a property, for all values of the parameters."""

    text: str
    setting: Setting
    name: str
    lifetimes: list[object]

    def read(self, reader: Reader) -> list[Lifetime]:
        times = LIFETIME_PROPERTIES[self.name].times
        return [read_lifetime(data, reader, times) for data in self.lifetimes]

    def goals(self, by: str, lifetimes: list[Lifetime]) -> list[FunctionGoal]:
        """What shows the property ``by``, or the sufficient condition of that name."""
        a, b = lifetimes[0], lifetimes[-1]
        if by == "disp":
            # The time s at which b is as likely to work as a is at t grows at the rate
            # f_a(t) / f_b(s). The order says that this is at least 1.
            s = a.reader.variables[1]
            goal = self.setting.goal(a.density - b.density.put({0: s}), strict=False)
            return [goal._replace(zeros=(a.survival - b.survival_at(s),))]
        if by == "ILR":
            # Beside a zero of the density its logarithm may be concave, but not across it.
            concave = self.setting.goal(concave_log_density(a), strict=False)
            return [concave, self.setting.goal(a.density, strict=True)]
        if by == "equal":
            functions = [survival_gap(a, b), survival_gap(b, a)]
        elif by in ("hr, DFR a", "hr, DFR b"):
            functions = [survival_ratio(a, b), falling_hazard(a if by == "hr, DFR a" else b)]
        elif by == "IFR components":
            functions = [rising_hazard(part) for part in basic_components(a)]
        else:
            deciding = LIFETIME_PROPERTIES[by].deciding
            assert deciding is not None
            functions = [deciding(*lifetimes)]
        return [self.setting.goal(f, strict=False) for f in functions]

    def check_proof(self, data: object) -> None:
        if self.name == "sp" and isinstance(data, dict) and data.get("by") == "sums":
            check_precedence(self.read(self.setting.reader()), data)
            return
        evidence = fields(data, "defined", "by", "steps")
        allowed = (self.name, *LIFETIME_PROPERTIES[self.name].follows_from)
        by = one_of(evidence["by"], allowed, "that does not imply the claim")
        reader = self.setting.reader()
        goals = self.goals(by, self.read(reader))
        self.setting.check_defined(reader, evidence["defined"])
        for goal, proof in zip(goals, items(evidence["steps"], len(goals)), strict=True):
            follow_function(goal, proof)

    def check_refutation(self, data: object) -> None:
        """With the witness's parameters and laws, the property itself fails at its times.

        For the dispersive order: a is less likely to work at t than b is at s, and yet a time d
        later it is the more likely. So b has passed between two quantiles sooner than a.
        """
        witness = Witness(self.setting, data, optional=("sums",))
        wanted = LIFETIME_PROPERTIES[self.name]
        times = self.setting.reader().variables[: wanted.times]
        reader = Reader(times + witness.values[wanted.times :], witness.laws)
        lifetimes = at_witness(self.read(reader), witness)
        if wanted.deciding is not None:
            failing = [wanted.deciding(*lifetimes)]
        else:
            a, b = lifetimes
            t, s, d = times
            failing = [a.survival - b.survival_at(s), b.survival_at(s + d) - a.survival_at(t + d)]
        witness.check_defined(reader)
        need(all(map(witness.is_negative, failing)), "it holds there")


def distribution_claim(claim: Record) -> DistributionClaim:
    """The first variables are times, which range over (0, oo) whatever the parameters are."""
    setting = Setting.read(claim)
    name = one_of(claim["property"], LIFETIME_PROPERTIES, "unknown property")
    wanted = LIFETIME_PROPERTIES[name]
    need(setting.scope.box[: wanted.times] == [Side(Fraction(0), None)] * wanted.times, "bad times")
    for condition in setting.scope.given:
        timed = any(condition.g.degree(axis) > 0 for axis in range(wanted.times))
        need(not timed, "an assumption involves a time")
    listed = items(claim["lifetimes"], wanted.lifetimes)
    lifetimes = [read_lifetime(data, setting.reader(), wanted.times) for data in listed]
    described = "; and ".join(
        f"T_{letter} is the lifetime of {lifetime.text(setting)}"
        for letter, lifetime in zip("ab", lifetimes, strict=False)
    )
    headline = f"T_a is {name}" if wanted.lifetimes == 1 else f"T_a <=_{name} T_b"
    text = (
        f"{headline}{setting.scope.text()}, where {described}. The time is "
        f"{setting.scope.names[0]}. The claim means that {wanted.meaning}.{setting.law_text()} It "
        f"is assumed, and not checked, that each stated survival function is positive and falls "
        "continuously from 1 at time 0 to 0, and that each signature is one. So a proof covers the "
        "values and laws for which that is so, and a refutation takes its witness to be among them."
    )
    if name in ("mrl", "icx"):
        text += " The means are assumed to be finite."
    if setting.laws and name in ("st", "hr", "rh", "lr"):
        text += (
            " This order passes to limits, so it then holds for every continuous law under which "
            "each age can be reached."
        )
    if wanted.follows_from:
        text += f" {CITED}"
    return DistributionClaim(text, setting, name, listed)


def keeps_claim(claim: Record) -> DistributionClaim:
    """A system keeps IFRA, or NBU, exactly when it has it with exponential components.

    Those have both properties, which shows one direction. With them, IFRA says that
    h(p^c) >= h(p)^c for 0 < c < 1, and NBU that h(p q) <= h(p) h(q). As h increases, these carry
    the components' own inequalities, F(c t) >= F(t)^c and F(s + t) <= F(s) F(t), to the system.
    """
    name = one_of(claim["property"], ("IFRA", "NBU"), "unknown property")
    exponential = {"kind": "law", "survival": ["exp", ["*", "-1", ["x", 0]]]}
    system = {"kind": "system", "design": claim["design"], "laws": [exponential]}
    special = distribution_claim({**claim, "laws": [], "lifetimes": [system]})
    text = (
        f"a system with {IID} is {name} whenever they are. That holds exactly when it holds for "
        f"exponential components: {special.text}"
    )
    return special._replace(text=text)


class LikeComponents(Lifetime):
    """A system with a signature, whose components a copula joins, and all have one law."""

    def __init__(self, reader: Reader, signature: Signature, copula: Copula, law: Function) -> None:
        super().__init__(reader, [])
        self.signature = signature
        self.copula = copula
        self.law = law

    def derive(self) -> Function:
        def chance(counts: list[int]) -> Function:
            return self.copula.joint([(self.law, counts[0])], len(self.signature.entries))

        return by_products(SignatureDesign(self.signature), self.reader.variables, chance)


class CopulaClaim(NamedTuple):
    """Two systems of like components under a copula are ordered, for every component law.

    The "copula" is named, or is "exchangeable" for every such one. If it is null, then a and b are
    stated lifetimes, with exponential components. Every order here but mrl is unchanged by a change
    of the time scale, so it holds for every law exactly when it holds for ``Copula.law``.
    """

    text: str
    claim: Record
    order: str
    scope: Scope  # Its first variable is p.
    signatures: list[Signature]

    @property
    def setting(self) -> Setting:
        """With the time in place of p."""
        return Setting(self.scope._replace(box=[Side(Fraction(0), None), *self.scope.box[1:]]), [])

    @property
    def copula(self) -> Copula:
        return Copula(self.claim["copula"], self.setting.reader(), 1)

    def related(self, order: str, a: object, b: object) -> Record:
        """The fields of a "lifetime" or "signature" claim, over the same parameters."""
        shared = {name: self.claim[name] for name in ("variables", "assuming")}
        return {**shared, "order": order, "a": a, "b": b}

    def lifetimes(self, reader: Reader) -> list[Lifetime]:
        need(self.order != "mrl", "this order depends on the law")
        if self.claim["copula"] is None:
            return [read_lifetime(self.claim[x], reader, 1) for x in "ab"]
        copula = Copula(self.claim["copula"], reader, 1)
        law = copula.law(reader.variables[0])
        return [LikeComponents(reader, s, copula, law) for s in self.signatures]

    def deciding(self, order: str, lifetimes: list[Lifetime]) -> Function:
        function = LIFETIME_PROPERTIES[order].deciding
        assert function is not None
        return function(*lifetimes)

    def by_quotients(self, data: object) -> tuple[Claim, object]:
        """The survival functions are these quotients in p, so the claim is a "lifetime" one."""
        evidence = fields(data, "by", "quotients", "inner")
        quotients = items(evidence["quotients"], 2)
        reader = self.setting.reader()
        t, *parameters = reader.variables
        values = [(-t).exp(), *parameters]
        for signature, quotient in zip(self.signatures, quotients, strict=True):
            top, bottom = (composed(f, values) for f in Quotient.read(quotient, len(values)))
            survival = LikeComponents(reader, signature, self.copula, values[0]).survival
            need((survival * bottom - top).is_zero(), "a quotient is not the survival function")
        return lifetime_claim(self.related(self.order, *quotients)), evidence["inner"]

    def check_in_general(self, by: str, data: object) -> None:
        """The theorems that COPULAS_CITED states. Each shows st, and so sp; equality shows all."""
        is_every = self.claim["copula"] == "exchangeable"
        need(is_every or self.copula.name != "FGM", "the margins of FGM are not FGM")
        if by == "equal":
            fields(data, "by")
            size = max(len(s.entries) for s in self.signatures)
            a, b = (s.extended(size) for s in self.signatures)
            need(a == b, "the signatures differ")
            return
        need(self.order in ("st", "sp"), "that does not imply the claim")
        inner = fields(data, "by", "inner")["inner"]
        usual = self.related("st", self.claim["a"], self.claim["b"])
        if by == "signatures":
            signature_claim(usual).check_proof(inner)
        else:
            need(self.copula.is_regular(self.scope.box), "the copula need not be a mixture")
            lifetime_claim(usual).check_proof(inner)

    def check_proof(self, data: object) -> None:
        by = data.get("by") if isinstance(data, dict) else None
        if by == "quotients":
            claim, inner = self.by_quotients(data)
            claim.check_proof(inner)
        elif by in ("equal", "signatures", "mixture"):
            self.check_in_general(str(by), data)
        elif by == "sums" and self.order == "sp":
            check_precedence(self.lifetimes(self.setting.reader()), data)
        else:
            evidence = fields(data, "defined", "by", "steps")
            allowed = (self.order, *LIFETIME_PROPERTIES[self.order].follows_from)
            reader = self.setting.reader()
            by = one_of(by, allowed, "that does not imply the claim")
            f = self.deciding(by, self.lifetimes(reader))
            self.setting.check_defined(reader, evidence["defined"])
            follow_function(self.setting.goal(f, strict=False), items(evidence["steps"], 1)[0])

    def check_example(self, by: str, data: object) -> None:
        """One exchangeable copula refutes a claim about all. Cut (0, 1) into equal parts.

        "latin": there are as many parts as components, which take them in a random order, each
        uniformly. The i-th failure is then in the i-th part, so the lifetimes are in st, or in sp,
        exactly when the signatures are.

        "blocks": there are three parts. One is chosen at random, and the components are independent
        within it. So the survival functions agree at the ends of each part, and between them are
        copies of those for independent components. If their ratio is monotone, or that of the
        distribution functions or densities, then they agree throughout. So they do if the ratio of
        the hazard rates, or the reversed ones, is: it cannot pass 1 in two parts running.
        """
        need(self.claim["copula"] == "exchangeable", "the claim is about another copula")
        if by == "latin":
            need(self.order in ("st", "sp"), "this copula does not refute the claim")
            ordered = signature_claim(self.related(self.order, self.claim["a"], self.claim["b"]))
            ordered.check_refutation(fields(data, "by", "inner")["inner"])
            return
        need(self.order not in ("st", "sp", "mrl"), "this copula does not refute the claim")
        a, b = (s.reliability() for s in self.signatures)
        agree = self.scope.goal(-(a - b) * (a - b), strict=False)
        refute(agree, fields(data, "by", "witness")["witness"], None)

    def check_refutation(self, data: object) -> None:
        by = data.get("by") if isinstance(data, dict) else None
        if by == "quotients":
            claim, inner = self.by_quotients(data)
            claim.check_refutation(inner)
        elif by in ("latin", "blocks"):
            self.check_example(str(by), data)
        else:
            self.check_witness(data)

    def check_witness(self, data: object) -> None:
        """The order fails at the time when a component works with the witness's chance p."""
        in_p = Setting(self.scope, [])
        witness = Witness(in_p, data, optional=("sums",) if self.order == "sp" else ())
        p = in_p.reader().variables[0]
        time = -p.log() if self.claim["copula"] is None else self.copula.time(p)
        witness.box[0] = witness.enclosures.of(time, witness.box)
        reader = self.setting.reader()
        if witness.sums is not None:
            reader.variables[1:] = witness.values[1:]
        f = self.deciding(self.order, at_witness(self.lifetimes(reader), witness))
        witness.check_defined(reader)
        need(witness.is_negative(f), "it holds there")


COPULAS_CITED = (
    "A proof may rest on the standard implications between orders, and on two theorems. Under an "
    "exchangeable copula, a lifetime is a mixture of the ordered component lifetimes with its "
    "signature as weights (Navarro, Samaniego, Balakrishnan and Bhattacharya, Naval Research "
    "Logistics 55, 2008). Under Clayton's or Frank's copula with theta > 0, Gumbel's with "
    "theta >= 1, or AMH with 0 <= theta < 1, like components are independent and identically "
    "distributed given one random variable (Marshall and Olkin, JASA 83, 1988)."
)


def copula_claim(claim: Record) -> CopulaClaim:
    scope = read_scope(claim, timed=True)
    name = one_of(claim["order"], LIFETIME_ORDERS, "unknown order")
    order = LIFETIME_ORDERS[name]
    result = CopulaClaim("", claim, name, scope, [])
    systems = []
    sources = ""
    for letter in "ab":
        if claim["copula"] is None:
            timed = Setting(scope._replace(names=[unused("t", scope.names), *scope.names[1:]]), [])
            stated = read_lifetime(claim[letter], result.setting.reader(), 1).text(timed)
            systems.append(
                f"it is assumed, and not checked, that with exponential components system {letter} "
                f"has the lifetime of {stated}, which falls from 1 to 0"
            )
            continue
        signature, source = read_signature(claim[letter], letter, scope)
        if claim["copula"] == "exchangeable":
            copula = "any exchangeable survival copula, the same in both systems up to margins"
        else:
            copula = result.copula.text(Setting(scope, []), len(signature.entries))
        systems.append(f"system {letter} has signature {signature.text(scope.names)} and {copula}")
        sources += source
        result.signatures.append(signature)
    if any(signature.conditions() for signature in result.signatures):
        sources += " It is assumed, and not checked, that no entry of a signature is negative."
    text = (
        f"T_a <=_{name} T_b for every {order.law} law of identically distributed components, where "
        f"{systems[0]}; and {systems[1]}{scope.text()}. T_a and T_b are the systems' lifetimes, "
        f"and the order means that {order.meaning}.{sources} {COPULAS_CITED}"
    )
    return result._replace(text=text + legend_for(claim["a"], claim["b"]))


# 11. Certificates.


class UnreducedClaim(NamedTuple):
    """A claim in words alone. No evidence can prove or refute it."""

    text: str

    def check_proof(self, data: object) -> None:
        raise Rejected("this claim cannot be checked")

    def check_refutation(self, data: object) -> None:
        raise Rejected("this claim cannot be checked")


def unreduced_claim(claim: Record) -> UnreducedClaim:
    return UnreducedClaim(json.dumps(str(claim["text"])))


class Checkable(Protocol):
    """What every kind of claim is read into."""

    @property
    def text(self) -> str:
        """The claim, as it is printed."""

    def check_proof(self, data: object) -> None:
        """Return only if this evidence shows that the claim is true."""

    def check_refutation(self, data: object) -> None:
        """Return only if this evidence shows that the claim is false."""


class PiecesClaim(NamedTuple):
    """Each of several claims holds. So one that fails refutes it."""

    text: str
    claims: list[Checkable]

    def check_proof(self, data: object) -> None:
        evidence = items(fields(data, "pieces")["pieces"], len(self.claims))
        for claim, own in zip(self.claims, evidence, strict=True):
            claim.check_proof(own)

    def check_refutation(self, data: object) -> None:
        evidence = fields(data, "piece", "pieces")
        [own] = items(evidence["pieces"], 1)
        self.claims[position(evidence["piece"], len(self.claims))].check_refutation(own)


def pieces_claim(claim: Record) -> PiecesClaim:
    claims = [read_claim(data, 2) for data in items(claim["claims"])]
    listed = " ".join(f"({i}) {own.text.rstrip('.')}." for i, own in enumerate(claims, 1))
    return PiecesClaim(f"each of these holds. {listed}", claims)


class Kind(NamedTuple):
    read: Callable[[Record], Checkable]
    fields: tuple[str, ...]  # Those of a claim, besides "kind".
    since: int = 1  # The first version of the format that has it.
    optional: tuple[str, ...] = ()


KINDS: dict[str, Kind] = {
    "relation": Kind(relation_claim, ("variables", "assuming", "left", "relation", "right")),
    "signature": Kind(signature_claim, ("variables", "assuming", "order", "a", "b")),
    "lifetime": Kind(
        lifetime_claim, ("variables", "assuming", "order", "a", "b"), optional=("strictly",)
    ),
    "preserves": Kind(preserves_claim, ("variables", "assuming", "property", "system")),
    "table": Kind(table_claim, ("variables", "assuming", "types", "a", "b")),
    "family": Kind(family_claim, ("variables", "constraints", "order", "size", "offset", "a", "b")),
    "families": Kind(families_claim, ("variables", "constraints", "of", "property", "families"), 2),
    "structure": Kind(structure_claim, ("components", "a", "b")),
    "functions": Kind(
        function_claim, ("variables", "assuming", "laws", "left", "relation", "right"), 2
    ),
    "integers": Kind(
        integer_claim, ("variables", "assuming", "laws", "left", "relation", "right", "integers"), 2
    ),
    "distributions": Kind(
        distribution_claim, ("variables", "assuming", "laws", "property", "lifetimes"), 2
    ),
    "keeps": Kind(keeps_claim, ("variables", "assuming", "property", "design"), 2),
    "copula": Kind(copula_claim, ("variables", "assuming", "order", "copula", "a", "b"), 2),
    "pieces": Kind(pieces_claim, ("claims",), 2),
    "unreduced": Kind(unreduced_claim, ("text",)),
}


def read_claim(data: object, version: object) -> Checkable:
    if not isinstance(data, dict):
        raise Rejected("the claim is missing")
    name = one_of(data.get("kind"), KINDS, "unknown kind of claim")
    kind = KINDS[name]
    need(kind.since <= integer(version, 1, 2), f"version {version} has no claim of kind {name}")
    return kind.read(fields(data, "kind", *kind.fields, optional=kind.optional))


# The fields that version 2 added to the kinds of claim that version 1 had.
NEW_FIELDS = {"structure", "unchecked", "rewritten", "weights", "links", "dual", "strictly"}


def need_version(version: int, certificate: object) -> None:
    """No part, however deep, uses a rule or a field that is newer than this version."""
    waiting = [certificate]
    while waiting:
        data = waiting.pop()
        if isinstance(data, list):
            waiting += data
        elif isinstance(data, dict):
            waiting += data.values()
            need(version >= 2 or NEW_FIELDS.isdisjoint(data), "version 1 has no such field")
            name = data.get("rule")
            if isinstance(name, str) and name in RULES:
                need(RULES[name].since <= version, f"version {version} has no rule {name}")


def read_certificate(data: object) -> Record:
    if isinstance(data, str | bytes):
        data = json.loads(data, object_pairs_hook=unrepeated)
    if not isinstance(data, dict) or data.get("format") != "symsig-certificate":
        raise Rejected("this is not a symsig certificate")
    version = data.get("version")
    if type(version) is not int or version not in (1, 2):
        raise Rejected("this checker reads format versions 1 and 2 only")
    need_version(version, data)
    return fields(data, "format", "version", "claim", "verdict", "evidence")


def verify(certificate: object, say: Callable[[str], object] = lambda text: None) -> str:
    """The verdict that holds up, after passing the claim to ``say``; or raise ``Rejected``."""
    try:
        record = read_certificate(certificate)
        verdict = one_of(record["verdict"], ("proved", "refuted", "undecided"), "unknown verdict")
        claim = read_claim(record["claim"], record["version"])
        say(claim.text)
        if verdict == "proved":
            claim.check_proof(record["evidence"])
        elif verdict == "refuted":
            claim.check_refutation(record["evidence"])
    except (json.JSONDecodeError, UnicodeError) as error:
        raise Rejected("this is not JSON, so it is not a certificate") from error
    except (ValueError, ArithmeticError, RecursionError, MemoryError) as error:
        raise Rejected(f"it cannot be read or evaluated ({type(error).__name__})") from error
    return verdict


def check(certificate: object) -> bool:
    """Whether a certificate establishes the verdict that it states, for the claim that it states.

    A sound refutation gives ``True``, as a sound proof does. An undecided, altered or
    malformed certificate gives ``False``; the command ``symsig check FILE`` says why.

    Parameters
    ----------
    certificate
        ``Verdict.certificate``, its JSON text, or the verdict itself.

    Examples
    --------
    >>> import symsig as ss
    >>> certificate = ss.prove_order(ss.series(2), ss.parallel(2), "lr").certificate
    >>> ss.check(certificate)
    True
    >>> ss.check({**certificate, "verdict": "refuted"})
    False
    """
    try:
        return verify(getattr(certificate, "certificate", certificate)) != "undecided"
    except Rejected:
        return False


def main(arguments: Sequence[str]) -> int:
    def say(text: str) -> None:
        print("Claim:", text.encode("ascii", "backslashreplace").decode())

    try:
        need(len(arguments) == 1, "name one file: python checker.py proof.json")
        with open(arguments[0], "rb") as file:
            verdict = verify(file.read(), say)
    except (OSError, Rejected) as error:
        print(f"Rejected: {error}.", file=sys.stderr)
        return 2
    if verdict == "undecided":
        print("Undecided: the certificate establishes nothing.")
        return 3
    print(f"Checked: the certificate is valid, and the claim is {verdict}.")
    return 0 if verdict == "proved" else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
