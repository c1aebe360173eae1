"""SymPy expressions on arrays, with a small relative error at every point.

Floats carry a running bound on their relative error. The points at which it grows, as where
terms cancel, are done again on balls.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property, reduce
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import arb
from numpy.typing import NDArray

from symsig.guards.progress import Progress
from symsig.kernel.chances import Floats
from symsig.lifetimes.balls import Compiled
from symsig.lifetimes.powers import plain

_TOLERATED = 2.0**13
"""Roundings, so about 2e-12."""

_NUDGE = 2.0**-30
_SMALLEST = float(np.finfo(float).tiny)


class _Rounded(NamedTuple):
    value: Floats
    error: Floats
    """The relative error, in roundings."""


class Reliability(sp.Function):
    """From the chances of working and of failing. Near 1, only the second says what it is."""

    is_positive = True


class gammainc(sp.Function):
    """``lowergamma`` over ``gamma``, either of which overflows a float for a large shape."""


class gammaincc(sp.Function):
    """1 - ``gammainc``."""


class _NoFloats(Exception):
    """NumPy, and SciPy if it is there, lack a function."""


@cache
def _functions() -> dict[str, Callable[..., Floats]]:
    """By the name of the SymPy class. Only the last argument may vary."""
    names = ("exp", "expm1", "log", "log1p", "sin", "cos", "tan", "sinh", "cosh", "tanh")
    table = {name: getattr(np, name) for name in names}
    table |= {"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "Abs": np.abs}
    if find_spec("scipy") is not None:
        special = import_module("scipy.special")
        table |= {
            "erf": special.erf,
            "erfc": special.erfc,
            "besseli": special.iv,
            "besselk": special.kv,
            "gammaincc": special.gammaincc,
            "gammainc": special.gammainc,
            "betainc_regularized": lambda a, b, x, y: (
                special.betainc(a, b, y) - special.betainc(a, b, x)
            ),
        }
    return table


_RELATIONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


class OnArrays:
    """``expression`` as a function of arrays that broadcast. No code is generated."""

    def __init__(self, expression: sp.Expr, *variables: sp.Symbol) -> None:
        for own, regular in ((sp.lowergamma, gammainc), (sp.uppergamma, gammaincc)):
            found = (x for x in expression.atoms(own) if x.args[0].is_positive and not x.is_number)
            expression = expression.xreplace(
                {x: sp.gamma(x.args[0]) * regular(*x.args) for x in found}
            )
        self._expression, self._variables = expression, variables
        self._constants: dict[sp.Basic, _Rounded] = {}

    @cached_property
    def _on_balls(self) -> Compiled:
        return Compiled(self._expression, *self._variables)

    def __call__(self, *given: Floats) -> Floats:
        arrays = np.broadcast_arrays(*given)
        points = [x.ravel() for x in arrays]
        known = {x: _Rounded(y, np.zeros(())) for x, y in zip(self._variables, points, strict=True)}
        try:
            with np.errstate(all="ignore"):
                value, error = self._value(self._expression, known)
            values = np.broadcast_to(value, points[0].shape).copy()
            doubtful = ~(np.isfinite(values) & (error < _TOLERATED))
        except _NoFloats:
            values, doubtful = np.empty(points[0].shape), np.ones(points[0].shape, bool)
        if doubtful.any():
            values[doubtful] = self._carefully(np.stack([x[doubtful] for x in points], axis=1))
        return values.reshape(arrays[0].shape)

    def _carefully(self, points: Floats) -> Floats:
        distinct, places = np.unique(points, axis=0, return_inverse=True)
        values = np.empty(len(distinct))
        with Progress("Evaluating at each point", len(distinct)) as progress:
            for i in reversed(range(len(distinct))):  # The integral of a tail goes on from above.
                values[i] = float(self._on_balls(48, *map(arb, distinct[i].tolist())))
                progress.advance()
        return values[places.ravel()]

    def _value(self, part: sp.Basic, known: dict[sp.Basic, _Rounded]) -> _Rounded:
        if part in self._constants:
            return self._constants[part]
        if part not in known:
            if part.is_number:
                self._constants[part] = _constant(part)
                return self._constants[part]
            known[part] = self._computed(part, known)
        return known[part]

    def _computed(self, part: sp.Basic, known: dict[sp.Basic, _Rounded]) -> _Rounded:
        if isinstance(part, sp.Piecewise):
            holds = [self._holds(condition, known) for _, condition in part.args]
            values, errors = zip(*(self._value(x, known) for x, _ in part.args), strict=True)
            return _Rounded(np.select(holds, values, np.nan), np.select(holds, errors, np.nan))
        if isinstance(part, Reliability):
            return _Rounded(self._value(part.args[0], known).value, np.ones(()))
        name = type(part).__name__
        if name not in ("Add", "Mul", "Pow", "Min", "Max", *_functions()):
            raise _NoFloats
        args = [self._value(x, known) for x in part.args]
        if part.is_Add:
            total = reduce(np.add, (x.value for x in args))
            error = sum(np.abs(x.value) * (x.error + 0.5) for x in args)
            # A sum of zeros that underflowed is 0. One that has cancelled is unknown.
            return _Rounded(total, np.where(error == 0, 0, error / np.abs(total)))
        if part.is_Mul:
            return _product(args)
        if part.is_Pow:
            (x, x_error), (y, y_error) = args
            spread = 0 if plain(part.exp).is_Integer else np.abs(np.log(x)) * y_error
            return _underflowing(x**y, np.abs(y) * (x_error + np.where(x == 0, 0, spread)) + 1)
        if name in ("Min", "Max"):
            value = reduce(np.minimum if name == "Min" else np.maximum, (x.value for x in args))
            return _Rounded(value, reduce(np.maximum, (x.error for x in args)))
        if name == "exp":
            ((x, error),) = args
            return _underflowing(np.exp(x), np.abs(x) * error + 1)
        if not all(x.is_number for x in part.args[:-1]):
            raise _NoFloats
        *fixed, (x, error) = args
        value, nudged = (
            _functions()[name](*(a.value for a in fixed), y) for y in (x, x * (1 - _NUDGE))
        )
        growth = np.where(nudged == value, 0, np.abs(nudged / value - 1) / _NUDGE)
        exact = (value != 0) | (x == 0) | (name in ("erfc", "gammaincc", "gammainc"))
        return _underflowing(value, np.where(exact, growth * error + 4, np.inf))

    def _holds(self, condition: sp.Basic, known: dict[sp.Basic, _Rounded]) -> NDArray[np.bool_]:
        if condition == sp.true:
            return np.array(True)
        if isinstance(condition, sp.And | sp.Or):
            join = np.logical_and if isinstance(condition, sp.And) else np.logical_or
            return reduce(join, (self._holds(x, known) for x in condition.args))
        if getattr(condition, "rel_op", None) not in _RELATIONS:
            raise _NoFloats
        return _RELATIONS[condition.rel_op](*(self._value(x, known).value for x in condition.args))


def _constant(number: sp.Expr) -> _Rounded:
    value = float(Compiled(number)(56))
    if number.is_Rational and np.isfinite(value) and sp.Rational(value) == number:
        return _Rounded(np.array(value), np.zeros(()))
    is_lost = abs(value) < _SMALLEST and not number.is_zero
    return _Rounded(np.array(value), np.array(np.inf if is_lost else 0.5))


def _underflowing(value: Floats, error: Floats) -> _Rounded:
    """What is too small for a float counts as exactly 0, until a product shows that it matters."""
    return _Rounded(value, np.where((np.abs(value) < _SMALLEST) & (error < 2.0**40), 0, error))


def _product(factors: list[_Rounded]) -> _Rounded:
    value = reduce(np.multiply, (x.value for x in factors))
    error = reduce(np.add, (x.error for x in factors)) + len(factors) / 2
    sizes = [np.abs(x.value) for x in factors]
    if not any((size < _SMALLEST).any() for size in sizes):
        return _Rounded(value, error)
    # A factor that underflowed matters if the others are large enough to bring it back.
    bound = reduce(np.multiply, (np.maximum(size, _SMALLEST) for size in sizes))
    lost = reduce(np.logical_or, (size < _SMALLEST for size in sizes)) & ~(bound < 1e-290)
    return _Rounded(value, np.where(lost, np.inf, error))
