"""Re-check a symsig certificate: ``python checker.py proof.json``.

This file needs only the standard library, and can be copied anywhere. It rebuilds from the
claim the polynomials whose signs decide it, and then follows the certificate's proofs or
evaluates its witness. The format is described in docs/certificates.md.

Exit status: 0 proved, 1 refuted, 2 rejected or unreadable, 3 the certificate says undecided.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, combinations, pairwise, product
from math import comb, factorial, lcm, prod
from operator import add
from typing import Any, NamedTuple

__all__ = ["check"]

MAX_DEGREE = 100_000
MAX_WORK = 10**8  # Terms that one step may touch.
MAX_EFFORT = 10**13  # Bit operations in one change of basis: a few minutes.
MAX_BITS = 10**7  # In one value of a polynomial.
MAX_NODES = 10**7  # Remembered steps in a decision diagram.


class Rejected(Exception):
    """The certificate does not establish what it states."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


# Reading JSON, strictly.


def fields(data: Any, *names: str) -> list[Any]:
    need(isinstance(data, dict) and set(data) == set(names), f"expected the fields {names}")
    return [data[name] for name in names]


def items(data: Any, length: int | None = None) -> list[Any]:
    need(isinstance(data, list), "expected a list")
    need(length in (None, len(data)), f"expected a list of {length}")
    return list(data)


def integer(data: Any, low: int, high: int) -> int:
    need(type(data) is int and low <= data <= high, f"expected an integer from {low} to {high}")
    return int(data)


def number(data: Any) -> Fraction:
    need(isinstance(data, str) and len(data) < 10**6, "expected a number, written as text")
    need(re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", data), "expected a number such as -2/3")
    # Decimal has no cap on digits, as int() has.
    return Fraction(*[int(Decimal(part)) for part in (data + "/1").split("/")[:2]])


def spelt(x: Fraction | int) -> str:
    return f"{Decimal(x.numerator)}" + (f"/{Decimal(x.denominator)}" if x.denominator > 1 else "")


def bits(x: Fraction | int) -> int:
    """Roughly the bits in a number, with none for 0 or 1."""
    return max(abs(x.numerator).bit_length() + x.denominator.bit_length() - 2, 0)


def distinct(names: Iterable[Any]) -> list[str]:
    given = list(names)
    need(all(isinstance(n, str) for n in given) and len(set(given)) == len(given), "bad names")
    return [name if name.isidentifier() else json.dumps(name) for name in given]


# Polynomials.


class Poly:
    """A polynomial in ``n`` variables: rational coefficients by tuple of exponents."""

    def __init__(self, n: int, terms: Iterable[tuple[tuple[int, ...], Any]] = ()) -> None:
        total: dict[tuple[int, ...], Any] = {}
        for key, c in terms:
            total[key] = total.get(key, 0) + c
        # Whole numbers are kept as ints, which are much faster.
        self.n, self.terms = (
            n,
            {k: c if c.denominator > 1 else int(c) for k, c in total.items() if c},
        )

    @staticmethod
    def read(data: Any, n: int, skip: int = 0) -> Poly:
        if isinstance(data, str):
            return Poly(n) + number(data)
        rows = [items(row, 1 + n - skip) for row in items(data)]
        keys = [(0,) * skip + tuple(integer(e, 0, MAX_DEGREE) for e in row[1:]) for row in rows]
        return Poly(n, zip(keys, [number(row[0]) for row in rows], strict=True))

    def variable(self, axis: int) -> Poly:
        return Poly(self.n, [(tuple(int(i == axis) for i in range(self.n)), 1)])

    def degree(self, axis: int) -> int:
        return max((key[axis] for key in self.terms), default=0)

    def is_constant(self) -> bool:
        return not any(map(any, self.terms))

    def constant(self) -> Fraction:
        need(self.is_constant(), "expected a constant")
        return Fraction(sum(self.terms.values()))

    def whole(self) -> tuple[list[tuple[tuple[int, ...], int]], int]:
        """Integer terms, and the positive number by which the terms were multiplied."""
        scale = lcm(*(c.denominator for c in self.terms.values()))
        return [(key, int(c * scale)) for key, c in self.terms.items()], scale

    def __add__(self, other: Any) -> Poly:
        more = other.terms.items() if isinstance(other, Poly) else [((0,) * self.n, other)]
        return Poly(self.n, [*self.terms.items(), *more])

    def __sub__(self, other: Any) -> Poly:
        return self + other * -1

    def __mul__(self, other: Any) -> Poly:
        if not isinstance(other, Poly):
            return Poly(self.n, [(key, c * other) for key, c in self.terms.items()])
        need(len(self.terms) * len(other.terms) <= MAX_WORK, "a product is too large to check")
        (left, s), (right, t) = self.whole(), other.whole()
        pairs = ((tuple(map(add, i, j)), a * b) for i, a in left for j, b in right)
        return Poly(self.n, pairs) * Fraction(1, s * t)

    def __pow__(self, power: int) -> Poly:
        if power < 2:
            return self if power else Poly(self.n) + 1
        half = self ** (power // 2)
        return half * half * self ** (power % 2)

    def shifted(self, axis: int, by: int, weight: Callable[[int], Any]) -> Poly:
        """Each term c x^e, along ``axis``, replaced by c weight(e) x^(e + by)."""
        moved = [
            (k[:axis] + (k[axis] + by,) + k[axis + 1 :], k[axis], c) for k, c in self.terms.items()
        ]
        return Poly(self.n, [(key, c * weight(e)) for key, e, c in moved])

    def derivative(self, axis: int = 0) -> Poly:
        return self.shifted(axis, -1, lambda e: e)

    def integral(self) -> Poly:
        return self.shifted(0, 1, lambda e: Fraction(1, e + 1))

    def put(self, axis: int, value: Any) -> Poly:
        """The polynomial with a number or another polynomial in place of a variable."""
        layers: dict[int, list[Any]] = {0: []}
        for key, c in self.terms.items():
            layers.setdefault(key[axis], []).append((key[:axis] + (0,) + key[axis + 1 :], c))
        result, last = Poly(self.n), self.degree(axis)
        if isinstance(value, Poly):
            need(len(value.terms) < 2 or last <= 1000, "a substitution is too large to check")
        else:
            need(bits(value) * last <= MAX_BITS, "a value is too large to check")
        for e in sorted(layers, reverse=True):
            result, last = result * value ** (last - e) + Poly(self.n, layers[e]), e
        return result

    def at(self, point: Sequence[Any]) -> Fraction:
        result = self
        for axis, x in enumerate(point):
            result = result.put(axis, x)
        return result.constant()

    def along(self, axis: int, degree: int, change: Callable[[list[int]], list[Any]]) -> Poly:
        """Apply a linear ``change`` to each row of coefficients of powers of one variable."""
        terms, scale = self.whole()
        need(len(terms) * (degree + 1) <= 4 * MAX_WORK, "a polynomial is too large to check")
        rows: dict[tuple[int, ...], list[int]] = {}
        for key, c in terms:
            rest = key[:axis] + key[axis + 1 :]
            if rest not in rows:
                rows[rest] = [0] * (degree + 1)
                need(len(rows) * (degree + 1) ** 2 <= 16 * MAX_WORK, "too large to check")
                need(len(rows) * (degree + 1) <= MAX_WORK // 20, "too large to check")
            rows[rest][key[axis]] = c
        changed = ((k, e, c) for k, row in rows.items() for e, c in enumerate(change(row)))
        return Poly(self.n, ((k[:axis] + (e,) + k[axis:], c) for k, e, c in changed)) * Fraction(
            1, scale
        )

    def text(self, names: Sequence[str]) -> str:
        words = []
        for key, c in sorted(self.terms.items(), reverse=True):
            powers = [x if e == 1 else f"{x}^{e}" for x, e in zip(names, key, strict=True) if e]
            scale = [spelt(abs(c))] if abs(c) != 1 or not powers else []
            words += ["-" if c < 0 else "+", "*".join(scale + powers)]
        return " ".join(words).removeprefix("+ ") or "0"


def stretched(row: list[int], by: Fraction) -> list[int]:
    """A positive multiple of f(by x); it depends only on ``by`` and the length of the row."""
    top = len(row) - 1
    return [c * by.numerator**e * by.denominator ** (top - e) for e, c in enumerate(row)]


def plus_one(row: list[int]) -> list[int]:
    """f(x + 1), by Horner's rule."""
    rest, result = row[::-1], []
    while rest:
        rest = list(accumulate(rest))
        result.append(rest.pop())
    return result


# Signs on regions.


class Side(NamedTuple):
    """An interval. An end that is None is infinite."""

    low: Any
    high: Any
    has_low: bool = False
    has_high: bool = False

    def holds(self, x: Fraction) -> bool:
        above = self.low is None or self.low < x or (self.has_low and self.low == x)
        return above and (self.high is None or x < self.high or (self.has_high and self.high == x))

    def cut(self, points: list[Fraction]) -> list[Side]:
        ends = [self.low, *points, self.high]
        need(all(a < b for a, b in pairwise(x for x in ends if x is not None)), "bad breakpoints")
        return [
            Side(low, high, i > 0 or self.has_low, i < len(points) or self.has_high)
            for i, (low, high) in enumerate(pairwise(ends))
        ]

    def bernstein(self, row: list[int]) -> list[int]:
        """Positive multiples of the Bernstein coefficients here, from the low end to the high.

        On a half-line the basis is the powers of the distance from its end.
        """
        need(self.low is not None or self.high is not None, "the whole line must be split")
        start, step = (self.high, -1) if self.low is None else (self.low, 1)
        width = Fraction(step if None in self[:2] else self.high - self.low)
        length = max(map(int.bit_length, row)) + len(row) * (1 + bits(start) + bits(width))
        need(len(row) ** 2 * length <= MAX_EFFORT, "a polynomial is too large to check")
        if start:
            row, width = plus_one(stretched(row, start)), width / start
        row = stretched(row, width)  # A multiple of f(start + width x).
        if self.high is None:
            return row
        return row[::-1] if self.low is None else plus_one(row[::-1])[::-1]


class Goal(NamedTuple):
    """f > 0 (if strict) or f >= 0, on a box, wherever each (g, relation) in ``given`` holds."""

    f: Poly
    strict: bool
    box: list[Side]
    given: list[tuple[Poly, str]]

    def on(self, axis: int, side: Side) -> Goal:
        return self._replace(box=[*self.box[:axis], side, *self.box[axis + 1 :]])


def by_coefficients(goal: Goal) -> None:
    f, degrees = goal.f, [goal.f.degree(axis) for axis in range(goal.f.n)]
    present = [axis for axis, degree in enumerate(degrees) if degree]
    for axis in present:
        f = f.along(axis, degrees[axis], goal.box[axis].bernstein)
    need(all(c > 0 for c in f.terms.values()), "a Bernstein coefficient is negative")
    if goal.strict:  # Each face that belongs to the box needs a positive coefficient.
        closed = [a for a in present if goal.box[a].has_low or goal.box[a].has_high]
        ends = [[0] * goal.box[a].has_low + [degrees[a]] * goal.box[a].has_high for a in closed]
        positive = {tuple(key[a] for a in closed) for key in f.terms}
        need(all(face in positive for face in product(*ends)), "a strict sign is not shown")


def by_split(goal: Goal, variable: Any, breakpoints: Any, proofs: Any) -> None:
    axis = integer(variable, 0, goal.f.n - 1)
    pieces = goal.box[axis].cut([number(x) for x in items(breakpoints)])
    for piece, proof in zip(pieces, items(proofs, len(pieces)), strict=True):
        follow(goal.on(axis, piece), proof)


def same_product(f: Poly, factors: list[tuple[Poly, int]]) -> None:
    mismatch = "the factors do not multiply to the polynomial of the claim"
    need(all(e == 1 or not g.is_constant() for g, e in factors), "a constant has a power")
    need(all(sum(g.degree(a) * e for g, e in factors) == f.degree(a) for a in range(f.n)), mismatch)
    need(prod((g**e for g, e in factors), start=Poly(f.n) + 1).terms == f.terms, mismatch)


def by_factors(goal: Goal, constant: Any, factors: Any) -> None:
    n, scale = goal.f.n, number(constant)
    need(scale > 0 or (scale == 0 and not goal.strict), "the constant has the wrong sign")
    rows = [fields(factor, "polynomial", "power", "proof") for factor in items(factors)]
    rows = [[Poly.read(f, n), integer(e, 1, MAX_DEGREE), proof] for f, e, proof in rows]
    same_product(goal.f, [(Poly(n) + scale, 1), *((f, e) for f, e, _ in rows)])
    for f, power, proof in rows:
        if goal.strict or power % 2 or proof is not None:
            follow(goal._replace(f=f), proof)


def by_ends(goal: Goal, variable: Any, strict: Any, proofs: Any) -> None:
    """f, of degree one in a variable, is a positive mix of its values or slopes at the ends."""
    axis = integer(variable, 0, goal.f.n - 1)
    side, claims = goal.box[axis], items(strict, 2)
    need(all(isinstance(flag, bool) for flag in claims), "expected true or false")
    need(goal.f.degree(axis) <= 1 and side[:2] != (None, None), "the ends do not settle this")
    covered = any(claims) and claims[0] >= side.has_low and claims[1] >= side.has_high
    need(covered or not goal.strict, "a strict sign is not shown")
    given = [(Poly(g.n) + 1, ">") if g.degree(axis) else (g, r) for g, r in goal.given]
    for end, way, claim, proof in zip(side[:2], (-1, 1), claims, items(proofs, 2), strict=True):
        f = goal.f.derivative(axis) * way if end is None else goal.f.put(axis, end)
        follow(Goal(f, claim, goal.box, given), proof)


def by_slack(goal: Goal, assumption: Any, variable: Any, proof: Any) -> None:
    """x lies between an assumed bound and the far end of its range: a new x says where."""
    index, axis = integer(assumption, 0, len(goal.given) - 1), integer(variable, 0, goal.f.n - 1)
    (g, relation), side, x = goal.given[index], goal.box[axis], goal.f.variable(axis)
    slope = g.derivative(axis).constant()
    need(slope, "the assumption does not bound this variable")
    bound, way, weak = x - g * (1 / slope), 1 if slope > 0 else -1, relation != ">"
    (near, has_near), (far, has_far) = [side[::2], side[1::2]][::way]
    if relation == "=":
        value = bound
    elif far is None:
        value, side = bound + x * way, Side(Fraction(0), None, weak)
    else:
        value, side = (bound - far) * x + far, Side(Fraction(0), Fraction(1), has_far, weak)
    given = [(other.put(axis, value), r) for other, r in goal.given]
    given[index] = (Poly(g.n) + 1, ">")
    if far is not None:
        given[index] = ((bound - far) * -way, ">=" if weak and has_far else ">")
    if near is not None:
        given.append(((value - near) * way, ">=" if has_near else ">"))
    follow(goal.on(axis, side)._replace(f=goal.f.put(axis, value), given=given), proof)


def by_assumption(goal: Goal, assumption: Any, multiple: Any) -> None:
    g, relation = goal.given[integer(assumption, 0, len(goal.given) - 1)]
    need(number(multiple) > 0 and (g * number(multiple)).terms == goal.f.terms, "not assumed")
    need(relation == ">" or not goal.strict, "a strict sign is not shown")


def by_emptiness(goal: Goal, assumption: Any, proof: Any) -> None:
    g, relation = goal.given[integer(assumption, 0, len(goal.given) - 1)]
    follow(goal._replace(f=g * -1, strict=relation != ">"), proof)


def by_sweep(
    goal: Goal, variables: Any, multipliers: Any, critical: Any, breakpoints: Any, proofs: Any
) -> None:
    """The least value m(y) of f over x is 0 only where f is 0 at an end or has a double root.

    That is at roots of the critical polynomials. If m is positive at each breakpoint, and
    has at most one zero between two and none outside them, then it is never negative.
    """
    f, n = goal.f, goal.f.n
    x, y = [integer(axis, 0, n - 1) for axis in items(variables, 2)]
    (low, high, _, _), side = goal.box[x], goal.box[y]
    need(x != y and None not in (low, high) and not goal.strict, "a sweep does not apply")
    u, v = [Poly.read(g, n) for g in items(multipliers, 2)]
    rows = [
        (Poly.read(g, n), integer(e, 1, MAX_DEGREE))
        for g, e in (items(row, 2) for row in items(critical))
    ]
    need(
        all(g.terms and all(sum(k) == k[y] for k in g.terms) for g, _ in rows),
        "bad critical polynomial",
    )
    same_product((u * f + v * f.derivative(x)) * f.put(x, low) * f.put(x, high), rows)
    roots, points = (
        prod((g for g, _ in rows), start=Poly(n) + 1),
        [number(b) for b in items(breakpoints)],
    )
    need(points, "bad breakpoints")
    for i, piece in enumerate(side.cut(points)):  # Descartes' rule bounds the number of roots.
        signs = [
            c > 0 for _, c in sorted(roots.along(y, roots.degree(y), piece.bernstein).terms.items())
        ]
        need(sum(a != b for a, b in pairwise(signs)) <= (0 < i < len(points)), "too many roots")
    closed = goal.on(x, Side(low, high, True, True)).box
    for point, proof in zip(points, items(proofs, len(points)), strict=True):
        follow(Goal(f.put(y, point), True, closed, []), proof)


RULES: dict[str, tuple[Any, ...]] = {
    "coefficients": (by_coefficients,),
    "split": (by_split, "variable", "breakpoints", "proofs"),
    "factors": (by_factors, "constant", "factors"),
    "ends": (by_ends, "variable", "strict", "proofs"),
    "slack": (by_slack, "assumption", "variable", "proof"),
    "sweep": (by_sweep, "variables", "multipliers", "critical", "breakpoints", "proofs"),
    "assumption": (by_assumption, "assumption", "multiple"),
    "empty": (by_emptiness, "assumption", "proof"),
}


def follow(goal: Goal, proof: Any) -> None:
    need(isinstance(proof, dict) and str(proof.get("rule")) in RULES, "a proof is missing")
    rule, *names = RULES[proof["rule"]]
    rule(goal, *fields(proof, "rule", *names)[1:])


def refute(goal: Goal, point_data: Any, root: Any) -> None:
    point = [number(x) for x in items(point_data, goal.f.n)]
    need(all(s.holds(x) for s, x in zip(goal.box, point, strict=True)), "the witness is outside")
    if root is None:
        for g, relation in goal.given:
            value = g.at(point)
            need(relation != ">" if value == 0 else value > 0 and relation != "=", "it is excluded")
        need(goal.f.at(point) < 0 or (goal.strict and goal.f.at(point) == 0), "it holds there")
        return
    # On a line through the point, f has a factor with a zero in an interval.
    variable, factor, cofactor, between = fields(root, "variable", "factor", "cofactor", "between")
    axis, ends = integer(variable, 0, goal.f.n - 1), [number(x) for x in items(between, 2)]
    need(goal.strict and not goal.given, "a zero does not refute this claim")
    need(all(map(goal.box[axis].holds, ends)), "the witness is outside")
    line, g = goal.f, Poly.read(factor, goal.f.n)
    for other in set(range(goal.f.n)) - {axis}:
        line = line.put(other, point[other])
    need((g * Poly.read(cofactor, g.n)).terms == line.terms, "the factor does not divide")
    need(prod(g.put(axis, x).constant() for x in ends) < 0, "the factor keeps its sign")


# Claims. Each gives its wording, the goals that make it meaningful, and those that make it true.


class Claim(NamedTuple):
    text: str
    premises: list[Goal]
    goals: list[Goal]


class Scope(NamedTuple):
    names: list[str]
    box: list[Side]
    given: list[tuple[Poly, str]]
    text: str


def scope_of(variables: Any, assuming: Any, timed: bool = False) -> Scope:
    """Where a claim is made. In a ``timed`` claim, p in (0, 1) is an unlisted first variable."""
    rows = [fields(v, "name", "low", "high", "brackets") for v in items(variables)]
    names, box, words = distinct(row[0] for row in rows), [], []
    for name, (_, *ends, brackets) in zip(names, rows, strict=True):
        low, high = [None if end is None else number(end) for end in ends]
        need(brackets in ("()", "[)", "(]", "[]"), "bad brackets")
        need(None in ends or Fraction(low or 0) < Fraction(high or 0), "an interval is empty")
        need(
            all(x is not None or b in "()" for x, b in zip(ends, brackets, strict=True)), "bad end"
        )
        box.append(Side(low, high, brackets[0] == "[", brackets[1] == "]"))
        words.append(f"{name} in {brackets[0]}{ends[0] or '-oo'}, {ends[1] or 'oo'}{brackets[1]}")
    if timed:
        names.insert(0, next(p for k in range(len(rows) + 1) if (p := "p" + "_" * k) not in names))
        box.insert(0, Side(Fraction(0), Fraction(1)))
    rows = [fields(row, "polynomial", "relation") for row in items(assuming)]
    given = [(Poly.read(g, len(names), timed), r) for g, r in rows]
    need(all(r in (">", ">=", "=") for _, r in given), "unknown relation")
    words += [f"with {g.text(names)} {r} 0" for g, r in given]
    return Scope(names, box, given, " for all " + ", ".join(words) if words else "")


def quotient(data: Any, names: list[str]) -> tuple[Poly, Poly, str]:
    top, bottom = [Poly.read(f, len(names)) for f in fields(data, "numerator", "denominator")]
    plain = bottom.text(names) == "1"
    return top, bottom, top.text(names) if plain else f"({top.text(names)})/({bottom.text(names)})"


def relation_claim(variables: Any, assuming: Any, left: Any, relation: Any, right: Any) -> Claim:
    names, box, given, scope = scope_of(variables, assuming)
    (a, below_a, left_text), (b, below_b, right_text) = (
        quotient(left, names),
        quotient(right, names),
    )
    need(relation in ("<", "<=", "=", ">=", ">"), "unknown relation")
    gap = a * below_b - b * below_a
    ways = [1, -1] if relation == "=" else [1] if ">" in relation else [-1]
    return Claim(
        f"{left_text} {relation} {right_text}{scope}",
        [Goal(below, True, box, given) for below in (below_a, below_b)],
        [Goal(gap * way, "=" not in relation, box, given) for way in ways],
    )


def signature(data: Any, names: list[str], skip: int) -> tuple[list[Poly], list[Any], str]:
    """The entries, the conditions under which they are a signature, and their wording."""
    s = [Poly.read(entry, len(names), skip) for entry in items(data)]
    need(s and sum(s[1:], s[0]).text(names) == "1", "a signature does not sum to 1")
    need(all(x.constant() >= 0 for x in s if x.is_constant()), "a signature has a negative entry")
    given = [(x, ">=") for x in s if not x.is_constant()]
    return s, given, "(" + ", ".join(x.text(names) for x in s) + ")"


def tails(s: list[Poly]) -> list[Poly]:
    return list(accumulate(s[::-1]))[::-1]


def reliability(s: list[Poly]) -> Poly:
    """h(p), the sum over k of C(n, k) (s_(n-k+1) + ... + s_n) p^k (1 - p)^(n - k)."""
    n, minus = len(s), Fraction(-1)
    parts = [tail.shifted(0, n - i, lambda _: 1) * comb(n, i) for i, tail in enumerate(tails(s))]
    counts = Poly(s[0].n, [term for part in parts for term in part.terms.items()])
    return counts.along(0, n, lambda c: stretched(plus_one(stretched(c[::-1], minus)), minus)[::-1])


def rising(top: Poly, bottom: Poly) -> Poly:
    """Has the sign of the derivative of top / bottom."""
    return top.derivative() * bottom - top * bottom.derivative()


def lifetime_claim(variables: Any, assuming: Any, order: Any, a: Any, b: Any) -> Claim:
    names, box, given, scope = scope_of(variables, assuming, timed=True)
    sides, words = [], []
    for data in (a, b):
        if isinstance(data, list):
            s, conditions, text = signature(data, names, 1)
            sides.append((reliability(s), Poly(len(names)) + 1))
            given += conditions
            words.append(f"signature {text}")
        else:
            top, bottom, text = quotient(data, names)
            sides.append((top, bottom))
            need(not top.put(0, 0).terms and not (top - bottom).put(0, 1).terms, "not a distortion")
            words.append(f"distortion function {text} (taken to be one throughout)")
    (f, d), (g, e) = sides  # h_a = f / d and h_b = g / e; p falls as time goes on.
    df, dg = rising(f, d), rising(g, e)  # h_a' = df / d^2 and h_b' = dg / e^2.
    if order in ("mrl", "sp"):
        f, g = f * (1 / d.constant()), g * (1 / e.constant())
    formulas: dict[str, Callable[[], Poly]] = {
        "st": lambda: g * d - f * e,
        "hr": lambda: rising(f * e, g * d),
        "rh": lambda: rising((d - f) * e, (e - g) * d),
        "lr": lambda: rising(df * e * e, dg * d * d),
        "ageing-hr": lambda: rising(dg * f * d, df * g * e),
        "ageing-rh": lambda: rising(df * (e - g) * e, dg * (d - f) * d),
        "mrl": lambda: f * remaining(g) - remaining(f) * g,
        "sp": lambda: (f.derivative() * g).integral().put(0, 1) - Fraction(1, 2),
    }
    need(str(order) in formulas, "unknown order")
    law = "exponential components" if order == "mrl" else "every continuous component law"
    return Claim(
        f"T_a <=_{order} T_b for {law}, where a has {words[0]} and b has {words[1]}"
        + (f",{scope} at which no entry of a signature is negative" if scope else ""),
        [Goal(below, True, box, given) for below in (d, e)],
        [Goal(formulas[order](), False, box, given)],
    )


def remaining(h: Poly) -> Poly:
    """The integral of h(u) / u from 0 to p."""
    return h.shifted(0, 0, lambda e: Fraction(1, e))


def preserves_claim(variables: Any, assuming: Any, name: Any, system: Any) -> Claim:
    names, box, given, scope = scope_of(variables, assuming, timed=True)
    s, valid, text = signature(system, names, 1)
    h = reliability(s)
    p, slope = h.variable(0), h.derivative()
    need(name in ("IFR", "DFR", "hr", "rh"), "unknown property")
    f = rising((p - 1) * slope, h - 1) if name == "rh" else rising(h, p * slope)
    return Claim(
        f"the system with signature {text} preserves {name}"
        + (f",{scope} that make it valid" if scope else ""),
        [],
        [Goal(f * -1 if name == "DFR" else f, False, box, given + valid)],
    )


def ordered(order: Any, a: list[Poly], b: list[Poly]) -> list[Poly]:
    """Quantities that are all >= 0 exactly when signature a is below b, at their larger order."""
    for s in (a, b):
        for n in range(len(s), max(len(a), len(b))):  # Add an irrelevant component.
            pairs = enumerate(pairwise([s[0] * 0, *s, s[0] * 0]))
            s[:] = [x * Fraction(i, n + 1) + y * Fraction(n - i, n + 1) for i, (x, y) in pairs]
    need(order in ("st", "hr", "rh", "lr", "sp"), "unknown order")
    if order == "st":
        return [y - x for x, y in zip(tails(a), tails(b), strict=True)]
    if order == "sp":
        rows = zip(a, b, tails(a), tails(b), strict=True)
        return [sum((x * w - y * v for x, y, v, w in rows), a[0] * 0)]
    u, v = [{"hr": tails(s), "rh": list(accumulate(s)), "lr": s}[order] for s in (a, b)]
    kept = [i for i in range(len(u)) if u[i].terms or v[i].terms]
    # Non-zero vectors of a quadrant are ordered by their angles, so neighbours suffice.
    numeric = all(x.is_constant() for x in u + v)
    return [
        u[i] * v[j] - u[j] * v[i] for i, j in (pairwise(kept) if numeric else combinations(kept, 2))
    ]


def signature_claim(variables: Any, assuming: Any, order: Any, a: Any, b: Any) -> Claim:
    names, box, given, scope = scope_of(variables, assuming)
    (s, valid_s, s_text), (t, valid_t, t_text) = signature(a, names, 0), signature(b, names, 0)
    return Claim(
        f"{s_text} <=_{order} {t_text} as signatures of order {max(len(s), len(t))}"
        + (f",{scope} that make them valid" if scope else ""),
        [],
        [Goal(f, False, box, given + valid_s + valid_t) for f in ordered(order, s, t)],
    )


def check_signs(claim: Claim, verdict: str, evidence: Any) -> None:
    if verdict == "proved":
        premises, proofs = fields(evidence, "premises", "proofs")
        for goal, proof in zip(claim.goals, items(proofs, len(claim.goals)), strict=True):
            follow(goal, proof)
    else:
        premises, index, point, root = fields(evidence, "premises", "goal", "witness", "root")
        refute(claim.goals[integer(index, 0, len(claim.goals) - 1)], point, root)
    for goal, proof in zip(claim.premises, items(premises, len(claim.premises)), strict=True):
        follow(goal, proof)


# Families of signatures. The last variable is the index r of the entry at position offset + r.


def linear(data: Any, n: int) -> Poly:
    f = Poly.read(data, n)
    need(all(sum(k) <= 1 and c.denominator == 1 for k, c in f.terms.items()), "not integer linear")
    return f


class Term:
    """A product of factorials, exponentials and polynomials, for first <= r <= last."""

    def __init__(self, data: Any, names: list[str]) -> None:
        n = len(names)
        first, last, *parts = fields(data, "first", "last", "factorials", "exponentials", "factors")
        self.first, self.last = linear(first, n), linear(last, n)
        factorials, exponentials, factors = [[items(x, 2) for x in items(part)] for part in parts]
        self.factorials = [(linear(f, n), integer(e, -50, 50)) for f, e in factorials]
        self.exponentials = [(number(base), linear(f, n)) for base, f in exponentials]
        self.factors = [(Poly.read(f, n), integer(e, -50, 50)) for f, e in factors]
        need(all(base > 0 for base, _ in self.exponentials), "a base is not positive")
        words = [f"({f.text(names)})!^{e}" for f, e in self.factorials]
        words += [f"({spelt(base)})^({f.text(names)})" for base, f in self.exponentials]
        words += [f"({f.text(names)})^{e}" for f, e in self.factors]
        span = f"{self.first.text(names)} <= {names[-1]} <= {self.last.text(names)}"
        self.text = f"{' * '.join(words) or 1} for {span}"

    def step(self) -> tuple[Poly, Poly]:
        """term(r + 1) / term(r), as two polynomials that are positive where both terms are."""
        r, one = self.first.n - 1, Poly(self.first.n) + 1
        parts = [(f.put(r, one.variable(r) + 1), e) for f, e in self.factors]
        parts += [(f, -e) for f, e in self.factors]
        for base, f in self.exponentials:
            parts.append((one * base, integer(int(f.derivative(r).constant()), -50, 50)))
        for f, e in self.factorials:
            jump = integer(int(f.derivative(r).constant()), -50, 50)
            parts += [(f + i, e) for i in range(1, jump + 1)] + [(f - i, -e) for i in range(-jump)]
        need(sum(abs(e) for f, e in parts if not f.is_constant()) <= 60, "too large to check")
        top, bottom = [[f ** abs(e) for f, e in parts if e * way > 0] for way in (1, -1)]
        return prod(top, start=one), prod(bottom, start=one)

    def at(self, point: list[int]) -> Fraction:
        if not self.first.at(point) <= point[-1] <= self.last.at(point):
            return Fraction(0)
        value = prod((f.at(point) ** e for f, e in self.factors), start=Fraction(1))
        for base, f in self.exponentials:
            value *= base ** integer(int(f.at(point)), -10_000, 10_000)
        for f, e in self.factorials:  # 1/m! is 0 for a negative m; m! itself is undefined.
            m = integer(int(f.at(point)), -10_000 if e < 0 else 0, 10_000)
            value *= Fraction(factorial(m)) ** e if m >= 0 else 0
        return value


def check_family(data: Any, verdict: str, evidence: Any, say: Callable[[str], Any]) -> None:
    _, variables, constraints, order, size, offset, *terms = fields(
        data, "kind", "variables", "constraints", "order", "size", "offset", "a", "b"
    )
    names = distinct(items(variables))
    n, box = len(names), [Side(None, None)] * len(names)
    need(n > 0 and order in ("st", "hr", "rh", "lr"), "unknown order")
    size, offset, (a, b) = linear(size, n), linear(offset, n), [Term(t, names) for t in terms]
    given, r = [(linear(g, n), ">=") for g in items(constraints)], size.variable(n - 1)
    fixed = [size, offset, a.first, a.last, b.first, b.last, *(g for g, _ in given)]
    need(not any(f.degree(n - 1) for f in fixed), "the index stands where it may not")
    conditions = ", ".join(g.text(names) + " >= 0" for g, _ in given)
    say(
        f"a <=_{order} b for all integers with {conditions}"
        f", given that a and b are signatures of order {size.text(names)} whose entry number "
        f"{(offset + r).text(names)} is, for a, {a.text} and, for b, {b.text} (and otherwise 0)"
    )
    if verdict == "refuted":
        point = [integer(x, -10_000, 10_000) for x in items(fields(evidence, "witness")[0], n - 1)]
        need(all(g.at([*point, 0]) >= 0 for g, _ in given), "the witness is outside")
        start, length = int(offset.at([*point, 0])), integer(int(size.at([*point, 0])), 1, 4000)
        rows = [[spelt(t.at([*point, i + 1 - start])) for i in range(length)] for t in (a, b)]
        s, t = [signature(row, [], 0)[0] for row in rows]
        need(any(f.constant() < 0 for f in ordered(order, s, t)), "it holds there")
    elif verdict == "proved":  # The likelihood ratio order, which implies the others.
        goals = []
        for term in (a, b):
            span = [term.last - term.first, offset + term.first - 1, size - offset - term.last]
            inside = [*given, (r - term.first, ">="), (term.last - r, ">=")]
            goals += [Goal(f, False, box, given) for f in span]
            goals += [Goal(f, False, box, inside) for f, _ in term.factorials]
            goals += [Goal(f, True, box, inside) for f, _ in term.factors]
        goals += [Goal(f, False, box, given) for f in (b.first - a.first, b.last - a.last)]
        (top_a, bottom_a), (top_b, bottom_b) = a.step(), b.step()
        common = [*given, (r - b.first, ">="), (a.last - r - 1, ">=")]
        goals.append(Goal(top_b * bottom_a - top_a * bottom_b, False, box, common))
        check_signs(Claim("", [], goals), verdict, evidence)


# Structure functions. Gate number len(components) + i is [k, inputs]: at least k of them work.


class Diagrams:
    """Reduced ordered decision diagrams, with 0 for false and 1 for true."""

    def __init__(self, variables: int) -> None:
        self.nodes = [(variables, 0, 0), (variables, 1, 1)]
        self.numbers: dict[tuple[int, int, int], int] = {}
        self.memory: dict[tuple[int, int, int], int] = {}

    def node(self, level: int, low: int, high: int) -> int:
        if low != high and self.numbers.setdefault((level, low, high), len(self.nodes)) == len(
            self.nodes
        ):
            self.nodes.append((level, low, high))
        return low if low == high else self.numbers[level, low, high]

    def known(self, task: Any) -> int | None:
        test, then, otherwise = task
        if test < 2 or then == otherwise:
            return int(then if test else otherwise)
        return test if (then, otherwise) == (1, 0) else self.memory.get(task)

    def choose(self, *task: int) -> int:
        """If the first then the second, else the third."""
        stack: list[Any] = [task]
        while (answer := self.known(task)) is None:
            need(len(self.memory) < MAX_NODES, "the structures are too large to check")
            level = min(self.nodes[i][0] for i in stack[-1])
            halves = [
                tuple(self.nodes[i][side] if self.nodes[i][0] == level else i for i in stack[-1])
                for side in (1, 2)
            ]
            low, high = map(self.known, halves)
            if low is None or high is None:
                stack.append(halves[low is not None])
            else:
                self.memory[stack.pop()] = self.node(level, low, high)
        return answer

    def at_least(self, k: int, inputs: list[int]) -> int:
        reached = [1] + [0] * k
        for done, f in enumerate(sorted(inputs, key=lambda i: -self.nodes[i][0]), 1):
            for j in range(min(k, done), max(0, k - 1 - len(inputs) + done), -1):
                reached[j] = self.choose(f, reached[j - 1], reached[j])
        return reached[k]


def check_structure(data: Any, verdict: str, evidence: Any, say: Callable[[str], Any]) -> None:
    _, components, *systems = fields(data, "kind", "components", "a", "b")
    names, circuits, words = distinct(items(components)), [], []
    for letter, system in zip("ab", systems, strict=True):
        rows, root = fields(system, "gates", "root")
        gates, known, lines = [], list(names), []
        for k, inputs in (items(row, 2) for row in items(rows)):
            sources = [integer(i, 0, len(known) - 1) for i in items(inputs)]
            gates.append((integer(k, 1, len(sources)), sources))
            known.append(f"#{letter}{len(gates)}")
            lines.append(f"{known[-1]} = at least {k} of ({', '.join(known[i] for i in sources)})")
        circuits.append((gates, integer(root, 0, len(known) - 1)))
        words += [f"{letter} = {known[root]}", *lines]
    say("b works in every state in which a works, where " + "; ".join(words))
    if verdict == "undecided":
        return
    diagrams, (listed,) = (
        Diagrams(len(names)),
        fields(evidence, "order" if verdict == "proved" else "witness"),
    )
    if verdict == "proved":  # Any order of the variables is sound.
        levels = [integer(level, 0, len(names) - 1) for level in items(listed, len(names))]
        need(len(set(levels)) == len(levels), "the order repeats a level")
        leaves = [diagrams.node(level, 0, 1) for level in levels]
    else:
        leaves = [integer(state, 0, 1) for state in items(listed, len(names))]
    results = []
    for gates, root in circuits:
        values = list(leaves)
        for k, sources in gates:
            values.append(diagrams.at_least(k, [values[i] for i in sources]))
        results.append(values[root])
    implied = diagrams.choose(results[0], results[1], 1) == 1
    need(implied == (verdict == "proved"), "the structure functions say otherwise")


def table_claim(variables: Any, assuming: Any, types: Any, a: Any, b: Any) -> Claim:
    rows = [items(row, 2) for row in items(types)]
    sizes = dict(
        zip(distinct(x for x, _ in rows), (integer(m, 0, MAX_DEGREE) for _, m in rows), strict=True)
    )
    s, t = [
        [number(x) for x in items(table, prod(m + 1 for m in sizes.values()))] for table in (a, b)
    ]
    need(variables == assuming == [], "a table has no variables")
    return Claim(
        f"({', '.join(a)}) <= ({', '.join(b)}) entry by entry, as survival signatures for {sizes}",
        [],
        [Goal(Poly(0) + (y - x), False, [], []) for x, y in zip(s, t, strict=True)],
    )


KINDS: dict[str, tuple[Any, ...]] = {
    "relation": (relation_claim, "left", "relation", "right"),
    "lifetime": (lifetime_claim, "order", "a", "b"),
    "signature": (signature_claim, "order", "a", "b"),
    "table": (table_claim, "types", "a", "b"),
    "preserves": (preserves_claim, "property", "system"),
}


def verify(certificate: Any, say: Callable[[str], Any] = len) -> str:
    """The verdict that holds up, after passing the claim to ``say``; or raise ``Rejected``."""
    try:
        if isinstance(certificate, str | bytes):
            certificate = json.loads(certificate, object_pairs_hook=unrepeated)
        need(isinstance(certificate, dict), "this is not a symsig certificate")
        need(certificate.get("format") == "symsig-certificate", "this is not a symsig certificate")
        version = certificate.get("version")
        need(type(version) is int and version == 1, "this checker reads format version 1 only")
        _, _, data, verdict, evidence = fields(
            certificate, "format", "version", "claim", "verdict", "evidence"
        )
        need(verdict in ("proved", "refuted", "undecided"), "unknown verdict")
        need(isinstance(data, dict), "the claim is missing")
        kind = str(data.get("kind"))
        if kind in ("structure", "family"):
            (check_family if kind == "family" else check_structure)(data, verdict, evidence, say)
        elif kind == "unreduced":  # A claim that is not about polynomials can only be undecided.
            need(verdict == "undecided", "this claim cannot be checked")
            say(json.dumps(str(fields(data, "kind", "text")[1])))
        else:
            need(kind in KINDS, "unknown kind of claim")
            build, *names = KINDS[kind]
            claim = build(*fields(data, "kind", "variables", "assuming", *names)[1:])
            say(claim.text)
            if verdict != "undecided":
                check_signs(claim, verdict, evidence)
    except (json.JSONDecodeError, UnicodeError) as error:
        raise Rejected("this is not JSON, so it is not a certificate") from error
    except (ValueError, ZeroDivisionError, RecursionError, MemoryError) as error:
        raise Rejected(f"it cannot be read or evaluated ({type(error).__name__})") from error
    return str(verdict)


def unrepeated(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "a field is repeated")
    return dict(pairs)


def check(certificate: Any) -> bool:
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
