"""Integrals of sums of terms c x^k exp(r x)."""

from __future__ import annotations

from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import Exp, Function, Variable, alone, total


class NoClosedForm(ArithmeticError):
    """The integrand has some other form."""


def antiderivative(f: Function, axis: int, reader: Reader, decaying: bool) -> Function:
    """In a positive variable. If ``decaying``, it is the one that tends to 0 at infinity.

    The reader is told what must be positive for the result to be right.
    """
    atom = Variable(axis, True)
    x, terms = alone(atom), []
    for monomial, c in f.terms.items():
        k = dict(monomial).get(atom, 0)
        others = Function({monomial - {(atom, k)}: c})
        rate = total(y.inner().derivative(axis) * e for y, e in monomial if isinstance(y, Exp))
        rest = others * (-rate * x).exp()
        if not isinstance(k, int) or not 0 <= k <= 1000 or axis in rate.axes() + rest.axes():
            raise NoClosedForm
        if rate.is_zero():
            if decaying:
                raise NoClosedForm
            terms.append(others * x ** (k + 1) / (k + 1))
            continue
        if decaying or (-rate).is_positive():
            reciprocal = -(reader.base(-rate) ** -1)
        else:
            reciprocal = rate * reader.base(rate * rate) ** -1
        weight = reciprocal
        for power in reversed(range(k + 1)):  # By parts.
            terms.append(others * x**power * weight)
            weight = weight * reciprocal * -power
    return total(terms)
