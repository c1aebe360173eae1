"""The values of a parameter for which a function of time is negative near 0 or near infinity."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations
from math import prod

from flint import fmpq, fmpq_poly, fmpz_poly

from symsig.signs.elementary.expressions import as_polynomial
from symsig.signs.elementary.functions import Exp, Function, Undefined, constant, total
from symsig.signs.polynomials import lowered, ring
from symsig.signs.roots import square_free

_ORDERS = 40
"""How many derivatives at 0 are tried."""


class Ends:
    """For a function of the time, on axis 0, and one parameter, on axis 1."""

    def __init__(self, f: Function) -> None:
        cleared = f.cleared()[1]
        self.first = _first_term(cleared)
        """The first Taylor coefficient at 0, as a polynomial in the parameter; or 0 if unknown."""
        self._last = _last_terms(cleared)

    def critical(self) -> fmpz_poly:
        """Between its roots, ``fails`` gives one answer."""
        ties = [a - b for (a, _), (b, _) in combinations(self._last, 2)]
        parts = [self.first, *ties, *(weight for _, weight in self._last)]
        distinct = {str(g): g for f in parts if f.degree() > 0 for g, _ in f.numer().factor()[1]}
        return square_free(prod(distinct.values(), start=fmpz_poly([1])))

    def fails(self, value: fmpq) -> bool:
        """Whether the function is negative near an end, at a value that is not critical."""
        if self.first(value) < 0:
            return True
        return bool(self._last) and max(self._last, key=lambda term: term[0](value))[1](value) < 0


def _in_parameter(f: Function) -> fmpq_poly | None:
    polynomial = as_polynomial(f, ring(2))
    if polynomial is None or polynomial.degrees()[0] > 0:
        return None
    return fmpq_poly() if polynomial.is_zero() else lowered(polynomial, 1)


def _first_term(f: Function) -> fmpq_poly:
    for _ in range(_ORDERS):
        try:
            value = f.put({0: constant(0)})
        except Undefined:
            break
        if not value.is_zero():
            return _in_parameter(value.cleared()[1]) or fmpq_poly()
        f = f.derivative(0)
    return fmpq_poly()


def _last_terms(f: Function) -> list[tuple[fmpq_poly, fmpq_poly]]:
    """For each rate r, the leading coefficient of the polynomial that multiplies exp(r t).

    It is empty if the function has another form.
    """
    groups: dict[Function, list[Function]] = defaultdict(list)
    for monomial, c in f.terms.items():
        exponent = total(atom.inner() * e for atom, e in monomial if isinstance(atom, Exp))
        groups[exponent].append(Function({monomial: c}) * (-exponent).exp())
    terms = []
    for exponent, parts in groups.items():
        rate, polynomial = (
            _in_parameter(exponent.derivative(0)),
            as_polynomial(total(parts), ring(2)),
        )
        if rate is None or polynomial is None or exponent.put({0: constant(0)}).terms:
            return []
        top = {key: c for key, c in polynomial.terms() if key[0] == polynomial.degrees()[0]}
        terms.append((rate, lowered(ring(2).from_dict(top), 1)))
    return terms
