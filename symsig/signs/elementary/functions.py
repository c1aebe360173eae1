"""Functions built from rational operations, exp, log and real powers, in a normal form.

A function is a sum of rational multiples of monomials, and a monomial is a product of rational
powers of atoms. So exp(-2t) is the atom exp(t) to the power -2, and 1/(a + b) is the atom a + b
to the power -1. The checker has the same normal form, and the two must stay alike.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import floor, prod
from typing import TypeAlias

from flint import fmpq

from symsig.guards.limits import require
from symsig.signs.roots import Range

Exponent: TypeAlias = int | Fraction
Scalar: TypeAlias = "int | Fraction | fmpq"
Monomial: TypeAlias = "frozenset[tuple[Atom, Exponent]]"
Values: TypeAlias = "Mapping[int, Function]"
"""What to put in place of some variables, by axis."""

ONE: Monomial = frozenset()
_SMALL_FACTORS = 1000


@dataclass(frozen=True, slots=True)
class Variable:
    axis: int
    positive: bool

    def derivative(self, axis: int) -> Function:
        return constant(int(axis == self.axis))

    def put(self, values: Values) -> Function:
        return values.get(self.axis, alone(self))

    def inner(self) -> Function:
        return constant(0)


@dataclass(frozen=True, slots=True)
class Radical:
    """An integer above 1, which has an exponent between 0 and 1."""

    base: int
    positive = True

    def derivative(self, axis: int) -> Function:
        return constant(0)

    def put(self, values: Values) -> Function:
        return constant(self.base)

    def inner(self) -> Function:
        return constant(0)


@dataclass(frozen=True, slots=True)
class Base:
    """A positive function that is not a positive monomial. Its exponent is below 1."""

    value: Function
    positive = True

    def derivative(self, axis: int) -> Function:
        return self.value.derivative(axis)

    def put(self, values: Values) -> Function:
        return self.value.put(values)

    def inner(self) -> Function:
        return self.value


@dataclass(frozen=True, slots=True)
class Exp:
    power: Monomial
    positive = True

    def derivative(self, axis: int) -> Function:
        return alone(self) * self.inner().derivative(axis)

    def put(self, values: Values) -> Function:
        return self.inner().put(values).exp()

    def inner(self) -> Function:
        return Function({self.power: fmpq(1)})


@dataclass(frozen=True, slots=True)
class Log:
    of: Atom
    """A positive one."""

    @property
    def positive(self) -> bool:
        return isinstance(self.of, Radical)

    def derivative(self, axis: int) -> Function:
        return self.of.derivative(axis) * alone(self.of, -1)

    def put(self, values: Values) -> Function:
        return self.of.put(values).log()

    def inner(self) -> Function:
        return alone(self.of)


@dataclass(frozen=True, slots=True)
class Unknown:
    """A derivative of the function numbered ``index``, which is 0 at 0 and has a positive slope."""

    index: int
    order: int
    at: Function

    @property
    def positive(self) -> bool:
        return self.order < 2

    def derivative(self, axis: int) -> Function:
        return unknown(self.index, self.order + 1, self.at) * self.at.derivative(axis)

    def put(self, values: Values) -> Function:
        return unknown(self.index, self.order, self.at.put(values))

    def inner(self) -> Function:
        return self.at


Atom: TypeAlias = Variable | Radical | Base | Exp | Log | Unknown


class Undefined(ArithmeticError):
    """A root or a logarithm of a number that is not positive, or a division by zero."""


class Function:
    """Immutable. A logarithm, and a power that is not natural, assume a positive function."""

    __slots__ = ("_hash", "terms")

    def __init__(self, terms: Mapping[Monomial, fmpq]) -> None:
        self.terms = {monomial: c for monomial, c in terms.items() if c}
        self._hash: int | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and self.terms == other.terms

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(frozenset((m, int(c.p), int(c.q)) for m, c in self.terms.items()))
        return self._hash

    def __add__(self, other: Function | Scalar) -> Function:
        return total([self, _lifted(other)])

    def __neg__(self) -> Function:
        return self * -1

    def __sub__(self, other: Function | Scalar) -> Function:
        return self + -_lifted(other)

    def __rsub__(self, other: Scalar) -> Function:
        return -self + other

    def __mul__(self, other: Function | Scalar) -> Function:
        factor = _lifted(other)
        pairs = len(self.terms) * len(factor.terms)
        require("terms", pairs // 10, "A function may have {} terms")
        terms: dict[Monomial, fmpq] = {}
        for left, a in self.terms.items():
            powers = dict(left)
            for right, b in factor.terms.items():
                for monomial, c in _product(powers, right):
                    terms[monomial] = terms.get(monomial, 0) + a * b * c
        return Function(terms)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Function | Scalar) -> Function:
        return self * _lifted(other) ** -1

    def __pow__(self, power: Exponent) -> Function:
        if power.denominator == 1 and power >= 0:
            return self._natural_power(int(power))
        if not self.terms and power > 0:
            return self
        if (value := self.rational()) is not None and value and power.denominator == 1:
            return constant(value ** int(power))
        number, atoms = self._split()
        parts = [alone(Radical(base), e * power) for base, e in _factored(number)]
        return prod((alone(atom, e * power) for atom, e in atoms), start=prod(parts, start=UNITY))

    def _natural_power(self, power: int) -> Function:
        if power < 2:
            return self if power else UNITY
        half = self._natural_power(power // 2)
        return half * half * self if power % 2 else half * half

    def _split(self) -> tuple[fmpq, Monomial]:
        """A positive function as a positive number times powers of positive atoms."""
        if (value := self.rational()) is not None and value <= 0:
            raise Undefined
        if len(self.terms) == 1 and self.is_positive():
            ((monomial, c),) = self.terms.items()
            return c, monomial
        return fmpq(1), frozenset([(Base(self), 1)])

    def is_positive(self) -> bool:
        """Whether it is a sum of positive terms."""
        coefficients = self.terms.values()
        return min(coefficients, default=0) > 0 and all(atom.positive for atom in self.atoms())

    def exp(self) -> Function:
        result = UNITY
        for monomial, c in self.terms.items():
            atom, power = next(iter(monomial)) if len(monomial) == 1 else (None, 0)
            base = atom.of if isinstance(atom, Log) and power == 1 else Exp(monomial)
            result *= alone(base, as_exponent(c))
        return result

    def log(self) -> Function:
        number, atoms = self._split()
        powers = [*((Radical(base), e) for base, e in _factored(number)), *atoms]
        return total((x.inner() if isinstance(x, Exp) else alone(Log(x))) * e for x, e in powers)

    def derivative(self, axis: int) -> Function:
        """Each atom's share is its exponent, times its derivative, times the rest."""
        lowered: dict[Atom, dict[Monomial, fmpq]] = {}
        for monomial, c in self.terms.items():
            for atom, power in monomial:
                rest = monomial - {(atom, power)} | ({(atom, power - 1)} if power != 1 else set())
                lowered.setdefault(atom, {})[rest] = c * _fmpq(power)
        return total(Function(rest) * atom.derivative(axis) for atom, rest in lowered.items())

    def put(self, values: Values) -> Function:
        images = {atom: atom.put(values) for atom in self.atoms()}
        return total(
            prod((images[atom] ** power for atom, power in monomial), start=constant(c))
            for monomial, c in self.terms.items()
        )

    def atoms(self) -> set[Atom]:
        return {atom for monomial in self.terms for atom, _ in monomial}

    def all_atoms(self) -> set[Atom]:
        """The atoms, and those inside them."""
        own = self.atoms()
        return own.union(*(atom.inner().all_atoms() for atom in own))

    def axes(self) -> list[int]:
        return sorted(atom.axis for atom in self.all_atoms() if isinstance(atom, Variable))

    def rational(self) -> fmpq | None:
        """The value, if the function is a rational number."""
        return self.terms.get(ONE, fmpq(0)) if set(self.terms) <= {ONE} else None

    def cleared(self) -> tuple[Function, Function]:
        """The function as a positive monomial times one that divides by no ``Base``."""
        factor, rest = UNITY, self
        while lows := [x for m in rest.terms for x in m if isinstance(x[0], Base) and x[1] < 0]:
            atom, power = min(lows, key=lambda low: (-len(low[0].inner().all_atoms()), low[1]))
            lift = -floor(min(e for x, e in lows if x == atom))
            # As a bare monomial, so that it cancels before it is multiplied out.
            rest *= Function({frozenset([(atom, lift)]): fmpq(1)})
            factor *= alone(atom, -lift)
        return factor, rest

    def common(self) -> tuple[Function, Function]:
        """The powers of positive atoms that all terms share, and what is left."""
        shared = frozenset.intersection(*self.terms) if self.terms else ONE
        factor = frozenset(power for power in shared if power[0].positive)
        return Function({factor: _UNIT}), Function({m - factor: c for m, c in self.terms.items()})

    def simplest(self) -> Function:
        """The same function, as a monomial if it is seen to equal one: (x + x^2)/(1 + x) is x."""
        struck = (frozenset(x for x in m if not isinstance(x[0], Base)) for m in self.terms)
        guesses = (Function({monomial: _UNIT}) for monomial in set(struck))
        return next((guess for guess in guesses if (self - guess).is_zero()), self)

    def is_zero(self) -> bool:
        """True only if the function vanishes. A few that do, such as log(a b + a) - log(a) -
        log(b + 1), are not seen to."""
        return not self.cleared()[1].terms


def _fmpq(x: Scalar) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def as_exponent(x: Scalar) -> Exponent:
    top, bottom = int(x.numerator), int(x.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


def constant(x: Scalar) -> Function:
    return Function({ONE: _fmpq(x)})


UNITY = constant(1)


def _lifted(x: Function | Scalar) -> Function:
    return x if isinstance(x, Function) else constant(x)


def variable(axis: int, side: Range) -> Function:
    positive = side.low is not None and (side.low > 0 or (side.low == 0 and not side.has_low))
    return alone(Variable(axis, positive))


def variables(box: Iterable[Range]) -> tuple[Function, ...]:
    return tuple(variable(axis, side) for axis, side in enumerate(box))


def unknown(index: int, order: int, at: Function) -> Function:
    return alone(Unknown(index, order, at)) if at.terms or order else at


def total(functions: Iterable[Function]) -> Function:
    terms: dict[Monomial, fmpq] = {}
    for f in functions:
        for monomial, c in f.terms.items():
            terms[monomial] = terms.get(monomial, 0) + c
    return Function(terms)


def alone(atom: Atom, power: Exponent = 1) -> Function:
    """A power of one atom."""
    return Function(dict(_product({}, [(atom, power)])))


def _product(
    left: dict[Atom, Exponent], right: Iterable[tuple[Atom, Exponent]]
) -> Iterable[tuple[Monomial, fmpq | int]]:
    """A product of monomials, with whole powers of radicals and bases multiplied out."""
    powers, spilt = left.copy(), []
    for atom, power in right:
        power = power + powers.pop(atom, 0)
        if isinstance(atom, Radical) or (isinstance(atom, Base) and power >= 1):
            whole = floor(power)
            spilt.append(atom.put({}) ** whole if isinstance(atom, Radical) else atom.value**whole)
            power -= whole
        if power:
            powers[atom] = int(power) if power.denominator == 1 else power
    monomial = frozenset(powers.items())
    if not spilt:
        return ((monomial, _UNIT),)
    return prod(spilt, start=Function({monomial: _UNIT})).terms.items()


_UNIT = fmpq(1)


def _factored(x: fmpq) -> Iterator[tuple[int, int]]:
    """A positive rational as powers of small primes, and of whatever is left."""
    for whole, way in ((int(x.p), 1), (int(x.q), -1)):
        for divisor in range(2, min(whole, _SMALL_FACTORS) + 1):
            count = 0
            while whole % divisor == 0:
                whole, count = whole // divisor, count + 1
            if count:
                yield divisor, way * count
        if whole > 1:
            yield whole, way
