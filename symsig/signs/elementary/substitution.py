"""The sign of a function, from that of a polynomial in its atoms.

Each atom becomes a new variable, such as p = exp(-t) in (0, 1). The new variables are treated as
independent, apart from a few facts about their order. So the polynomial may fail where the
function does not, and a point at which it fails is only a hint.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import floor, gcd, lcm, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from symsig.signs import prover
from symsig.signs.elementary.enclosures import around, digits, enclosure, sign_at
from symsig.signs.elementary.expressions import expression, in_order
from symsig.signs.elementary.functions import (
    UNITY,
    Atom,
    Exp,
    Function,
    Log,
    Monomial,
    Unknown,
    Variable,
    alone,
    as_exponent,
    constant,
    unknown,
    variable,
)
from symsig.signs.elementary.goals import Fact, FunctionGoal, FunctionProof, NewVariable
from symsig.signs.level_curves import along_curve
from symsig.signs.polynomials import read, ring, written
from symsig.signs.regions import Goal, Region, Sign, above
from symsig.signs.roots import LINE, UNIT, Range
from symsig.signs.rules import Proof

POSITIVE = Range(fmpq(0), None)


class New(NamedTuple):
    """A new variable, its range, and the proofs that its value keeps to the finite ends."""

    value: Function
    side: Range
    proofs: tuple[FunctionProof | None, FunctionProof | None]

    def written(self) -> NewVariable:
        low, high, has_low, has_high = self.side
        return {
            "value": expression(self.value),
            "low": None if low is None else str(low),
            "high": None if high is None else str(high),
            "brackets": "(["[has_low] + ")]"[has_high],
            "proofs": list(self.proofs),
        }


class Relaxation(NamedTuple):
    """f is ``factor`` times the goal's polynomial, at the old variables and then the new ones."""

    factor: Function
    new: list[New]
    facts: list[Fact]
    goal: Goal

    def proof(self) -> FunctionProof | prover.Witness | None:
        found: Proof | prover.Witness | None
        equations = [fact["relation"] == "=" for fact in self.facts]
        if any(equations):
            first_fact = len(self.goal.region.assumptions) - len(self.facts)
            found = along_curve(self.goal, first_fact + equations.index(True))
        else:
            found = prover.decide(self.goal)
        if not isinstance(found, dict):
            return found
        return {
            "rule": "substitute",
            "factor": expression(self.factor),
            "values": [x.written() for x in self.new],
            "facts": self.facts,
            "polynomial": written(self.goal.sign.polynomial),
            "sign": found,
        }


def polynomial_goal(goal: FunctionGoal, step: FunctionProof) -> Goal:
    """What a "substitute" step leaves to be proved."""
    sides = list(map(_side, step["values"]))
    context = ring(len(goal.variables) + len(sides))
    facts = [Sign(read(x["polynomial"], context), x["relation"]) for x in step["facts"]]
    sign = above(read(step["polynomial"], context), goal.strict)
    return Goal(sign, widened(goal.region, sides, facts))


def _side(new: NewVariable) -> Range:
    low, high = (None if end is None else fmpq(end) for end in (new["low"], new["high"]))
    return Range(low, high, new["brackets"][0] == "[", new["brackets"][1] == "]")


def widened(region: Region, sides: Sequence[Range], facts: Sequence[Sign] = ()) -> Region:
    """With more variables, and more assumptions."""
    context = ring(len(region.box) + len(sides))
    kept = [
        Sign(context.from_dict({(*key, *[0] * len(sides)): c for key, c in g.terms()}), relation)
        for g, relation in region.assumptions
    ]
    return Region((*region.box, *sides), (*kept, *facts))


def evident(goal: FunctionGoal) -> FunctionProof | None:
    """A proof that needs no search."""
    if goal.f.is_positive() or (not goal.strict and goal.f.is_zero()):
        return {"rule": "terms"}
    if not goal.f.axes():
        sign, bits = sign_at(goal.f, []) or (0, 0)
        return {"rule": "enclosure", "digits": digits(bits)} if sign > 0 else None
    return None


def prove(goal: FunctionGoal, degree: int = 200) -> FunctionProof | None:
    """A proof through a polynomial of at most this degree in each new variable."""
    if (proof := evident(goal)) or not goal.f.axes():
        return proof
    relaxation = relaxed(goal, degree)
    found = relaxation and relaxation.proof()
    return found if isinstance(found, dict) else None


@dataclass
class _Scale:
    """An atom's exponents are ``offset`` plus natural multiples of ``step``.

    The step is negative for the exponential of a function that is not, as in p = exp(-t).
    """

    atom: Atom
    offset: Fraction
    step: Fraction

    @classmethod
    def of(cls, atom: Atom, f: Function, goal: FunctionGoal) -> _Scale:
        if not atom.positive:
            return cls(atom, Fraction(0), Fraction(1))
        powers = [_exponent(monomial, atom) for monomial in f.terms] or [Fraction(0)]
        unshifted = [_exponent(monomial, atom) for g in goal.zeros for monomial in g.terms]
        falls = isinstance(atom, Exp) and prove(goal.about(atom.inner(), False)) is not None
        offset = max(powers) if falls else min(powers)
        step = _gcd(*(x - offset for x in powers), *unshifted)
        if step and step.denominator == 1 and isinstance(atom, Variable | Unknown):
            step = Fraction(1)
        return cls(atom, offset, -step if falls else step)

    @property
    def value(self) -> Function:
        return alone(self.atom, as_exponent(self.step))


def _exponent(monomial: Monomial, atom: Atom) -> Fraction:
    return Fraction(dict(monomial).get(atom, 0))


def _gcd(*values: Fraction) -> Fraction:
    below = lcm(*(x.denominator for x in values))
    return Fraction(gcd(*(int(x * below) for x in values)), below)


def relaxed(goal: FunctionGoal, degree: int) -> Relaxation | None:
    """``None`` if a new variable would have more than this degree."""
    factor, f = goal.f.cleared()
    atoms = in_order(f.atoms().union(*(g.atoms() for g in goal.zeros)))
    scales = [_Scale.of(atom, f, goal) for atom in atoms]
    factor *= prod((alone(x.atom, as_exponent(x.offset)) for x in scales), start=UNITY)
    scales = [x for x in scales if x.step]
    bounds = list(_bounds(goal, scales))
    wanted = [(small, large.step * ratio) for large, small, ratio in bounds if small.step < 0]
    for scale, step in wanted:  # So that a fact can be linear in one of its variables.
        scale.step = -_gcd(scale.step, step)
    fresh = [x for x in scales if not (isinstance(x.atom, Variable) and x.step == 1)]
    axes: dict[Atom, int] = {x.atom: x.atom.axis for x in scales if isinstance(x.atom, Variable)}
    axes |= {x.atom: axis for axis, x in enumerate(fresh, len(goal.variables))}
    context = ring(len(goal.variables) + len(fresh))

    def polynomial(g: Function, shifted: bool) -> fmpq_mpoly | None:
        terms = {}
        for monomial, c in g.terms.items():
            powers, key = dict(monomial), [0] * context.nvars()
            for x in scales:
                power = (powers.get(x.atom, 0) - x.offset * shifted) / x.step
                if not 0 <= power <= degree:
                    return None
                key[axes[x.atom]] = int(power)
            terms[tuple(key)] = c
        return context.from_dict(terms)

    main, *zeros = [polynomial(f, True), *(polynomial(g, False) for g in goal.zeros)]
    if main is None or any(g is None for g in zeros):
        return None
    facts: list[tuple[Sign, FunctionProof | None]] = [(Sign(g, "="), None) for g in zeros]
    for large, small, ratio in bounds:
        u, v = context.gen(axes[large.atom]), context.gen(axes[small.atom])
        if isinstance(large.atom, Unknown):
            gap = u - v
            proof = _increasing(goal, large.atom, large.atom.at, small.atom.inner(), False)
        else:
            a, b = (ratio * large.step / small.step).as_integer_ratio()
            if max(a, b) > degree:
                continue
            gap = v**a - u**b
            proof = _increasing(goal, "exp", (small.value**a).log(), (large.value**b).log(), False)
        if proof is not None:
            facts.append((Sign(gap, ">="), proof))
    new = [_ranged(goal, x) for x in fresh]
    region = widened(goal.region, [x.side for x in new], [sign for sign, _ in facts])
    stated: list[Fact] = [
        {"polynomial": written(g), "relation": relation, "proof": proof}
        for (g, relation), proof in facts
    ]
    return Relaxation(factor, new, stated, Goal(above(main, goal.strict), region))


def _bounds(
    goal: FunctionGoal, scales: Sequence[_Scale]
) -> Iterator[tuple[_Scale, _Scale, Fraction]]:
    """Pairs in which what is inside the first atom is at least a multiple of that in the second."""
    for large, small in permutations(scales, 2):
        a, b = large.atom, small.atom
        if isinstance(a, Unknown) and isinstance(b, Unknown):
            alike = (a.index, a.order, large.step) == (b.index, b.order, small.step)
            ratio = Fraction(alike and (a.order, large.step) == (0, 1))
        elif large.step < 0 and small.step < 0 and a.inner().axes() and b.inner().axes():
            ratio = _least_ratio(goal, a.inner(), b.inner(), small.step / large.step)
        else:
            continue
        if ratio and prove(goal.about(a.inner() - b.inner() * ratio, False)):
            yield large, small, ratio


def _least_ratio(goal: FunctionGoal, a: Function, b: Function, even: Fraction) -> Fraction:
    """A guess at a simple lower bound on the ratio of two monomials; 0 if there is none.

    At the ratio ``even`` their two variables are equal. Nothing finer is said of an irrational one.
    """
    ((above_bar,), (below_bar,)) = a.terms, b.terms
    powers = {
        atom: _exponent(above_bar, atom) - _exponent(below_bar, atom) for atom in (a * b).atoms()
    }
    least = UNITY
    for atom, power in powers.items():
        if isinstance(atom, Variable) and power:
            side = goal.region.box[atom.axis]
            end = side.low if power > 0 else side.high
            if end is None or end <= 0:  # Only the assumptions can bound it.
                return Fraction(bool(goal.region.binding()))
            least *= constant(end) ** as_exponent(power)
        elif isinstance(atom, Unknown) and power:
            others = (x for x, e in powers.items() if isinstance(x, Unknown) and e == -power)
            if not any(x.index == atom.index for x in others):
                return Fraction(0)
        elif power and alone(atom).axes():
            return Fraction(0)
        elif power:
            least *= alone(atom, as_exponent(power))
    if (value := least.rational()) is None:
        return even * bool(enclosure(least - even, [], 128) > 0)
    size = Fraction(as_exponent(value))
    return size if size.denominator <= 4 else Fraction(floor(size * 4), 4)


def _increasing(
    goal: FunctionGoal, outer: str | Unknown | Fraction, x: Function, y: Function, strict: bool
) -> FunctionProof | None:
    """That outer(x) - outer(y) has its sign, for "exp", "log", an unknown function or a power."""
    inside = x.is_positive() and y.is_positive()
    argument = variable(len(goal.variables), POSITIVE if inside else LINE)
    if outer != "exp" and not inside:
        return None
    if isinstance(outer, Unknown):
        function = unknown(outer.index, 0, argument)
    elif isinstance(outer, Fraction):
        function = argument ** as_exponent(outer)
    else:
        function = argument.exp() if outer == "exp" else argument.log()
    proof = prove(goal.about(x - y, strict))
    return proof and {
        "rule": "increasing",
        "function": expression(function),
        "larger": expression(x),
        "smaller": expression(y),
        "proof": proof,
    }


def _ranged(goal: FunctionGoal, scale: _Scale) -> New:
    """A new variable, in as narrow a range as is easily shown."""
    atom, value = scale.atom, scale.value
    if not value.axes() and (side := around(enclosure(value, [], 128))):
        gaps = value - side.low, side.high - value
        above_low, below_high = (evident(goal.about(gap, True)) for gap in gaps)
        if above_low and below_high:
            return New(value, side, (above_low, below_high))
    if not atom.positive:
        if isinstance(atom, Log):
            if proof := _increasing(goal, "log", atom.inner(), UNITY, True):
                return New(value, POSITIVE, (proof, None))
            if proof := _increasing(goal, "log", UNITY, atom.inner(), True):
                return New(value, Range(None, fmpq(0)), (None, proof))
        return New(value, LINE, (None, None))
    for strict in (True, False):
        below_one = None
        if isinstance(atom, Exp):
            below_one = _increasing(goal, "exp", constant(0), value.log(), strict)
        elif isinstance(atom, Variable):
            below_one = _increasing(goal, scale.step, UNITY, alone(atom), strict)
        if below_one:
            return New(value, UNIT._replace(has_high=not strict), ({"rule": "terms"}, below_one))
    return New(value, POSITIVE, ({"rule": "terms"}, None))
