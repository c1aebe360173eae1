"""Functions as a certificate writes them: the grammar is in ``docs/certificates.md``."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import TypeAlias, cast

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from symsig.signs.elementary.functions import (
    UNITY,
    Atom,
    Base,
    Exp,
    Function,
    Log,
    Monomial,
    Radical,
    Unknown,
    Variable,
    as_exponent,
    constant,
    total,
    unknown,
)

Expression: TypeAlias = "str | list[Expression | int]"
"""A number as text, or an operator and its arguments."""

Power = tuple[Function, Function]
"""c and k, for the function c x^k."""


class Reader:
    """Turns expressions into functions, and notes what must be ``positive`` for them to be defined.

    With ``powers``, each unknown function is the power that stands at its index.
    """

    def __init__(
        self, variables: Sequence[Function], powers: Sequence[Power] | None = None
    ) -> None:
        self.variables, self.powers = variables, powers
        self.positive: dict[Function, None] = {}

    def base(self, f: Function) -> Function:
        if not f.is_positive():
            self.positive[f] = None
        return f

    def __call__(self, expression: Expression | int) -> Function:
        if not isinstance(expression, list):
            return constant(fmpq(expression))
        operator, *arguments = expression
        if operator == "x":
            return self.variables[cast(int, arguments[0])]
        if operator == "+":
            return total(map(self, arguments))
        if operator == "*":
            return prod(map(self, arguments), start=UNITY)
        if operator == "^":
            f, power = self(arguments[0]), as_exponent(Fraction(cast(str, arguments[1])))
            return (f if isinstance(power, int) and power >= 0 else self.base(f)) ** power
        if operator == "exp":
            return self(arguments[0]).exp()
        if operator == "log":
            return self.base(self(arguments[0])).log()
        index, order = cast("list[int]", arguments[:2])
        at = self.base(self(arguments[2]))
        if self.powers is None:
            return unknown(index, order, at)
        scale, shape = self.powers[index]
        falling = prod((shape - i for i in range(order)), start=UNITY)
        return scale * falling * ((shape - order) * at.log()).exp()


def expression(f: Function) -> Expression:
    """The inverse of reading. The order of terms and factors is the same on every run."""
    terms = sorted((_term(monomial, c) for monomial, c in f.terms.items()), key=str)
    return terms[0] if len(terms) == 1 else ["+", *terms] if terms else "0"


def _term(monomial: Monomial, c: fmpq) -> Expression:
    exponent = total(atom.inner() * e for atom, e in monomial if isinstance(atom, Exp))
    factors: list[Expression] = [
        _atom(atom) if e == 1 else ["^", _atom(atom), str(e)]
        for atom, e in monomial
        if not isinstance(atom, Exp)
    ]
    factors.sort(key=str)
    if exponent.terms:
        factors.append(["exp", expression(exponent)])
    if c != 1 or not factors:
        factors.insert(0, str(c))
    return factors[0] if len(factors) == 1 else ["*", *factors]


def _atom(atom: Atom) -> Expression:
    match atom:
        case Variable(axis):
            return ["x", axis]
        case Radical(base):
            return str(base)
        case Base(value):
            return expression(value)
        case Log(of):
            return ["log", _atom(of)]
        case Unknown(index, order, at):
            return ["H", index, order, expression(at)]
    return ["exp", expression(atom.inner())]


def in_order(atoms: set[Atom]) -> list[Atom]:
    return sorted(atoms, key=lambda atom: str(_atom(atom)))


def composed(polynomial: fmpq_mpoly, values: Sequence[Function]) -> Function:
    """A polynomial at these values of its variables."""
    return total(
        prod((x ** int(e) for x, e in zip(values, powers, strict=True) if e), start=constant(c))
        for powers, c in polynomial.terms()
    )


def as_polynomial(f: Function, context: fmpq_mpoly_ctx) -> fmpq_mpoly | None:
    terms = {}
    for monomial, c in f.terms.items():
        powers = [0] * context.nvars()
        for atom, power in monomial:
            if not (isinstance(atom, Variable) and isinstance(power, int) and power > 0):
                return None
            powers[atom.axis] = power
        terms[tuple(powers)] = c
    return context.from_dict(terms)
