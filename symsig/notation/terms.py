"""The one order in which the terms of a sum are printed.

Powers rise, as in the field's 3p^2 - 2p^3 and 2 exp(-t) - exp(-2t). A sum in counts falls, as in
n - k + 1. A sum of two terms, or a linear one, does not begin with a minus sign.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

import sympy as sp

T = TypeVar("T")

_GREEK = re.compile(r"(alpha|beta|gamma|delta|theta|lam(b?da)?|mu|nu|rho|tau|[α-ω])(?![a-z])")
_COUNT = re.compile(r"[i-n]_?[0-9]*|r")


class Summand(NamedTuple, Generic[T]):
    term: T
    degree: tuple[float, ...]
    negative: bool


def is_parameter(symbol: sp.Symbol) -> bool:
    """Whether it is named by a Greek letter."""
    return _GREEK.match(symbol.name) is not None


def in_order(summands: Sequence[Summand[T]], symbols: Iterable[sp.Basic]) -> list[T]:
    """The terms of a sum in these symbols. Those of one degree keep their order."""
    linear = all(sum(x.degree) <= 1 for x in summands)
    kinds = [x.is_integer or _COUNT.fullmatch(str(x)) for x in symbols]
    counts = any(kinds) if linear else all(kinds)
    ordered = sorted(summands, key=lambda x: x.degree, reverse=counts)
    if ordered and (len(ordered) == 2 or linear):
        first = next((i for i, x in enumerate(ordered) if not x.negative), 0)
        ordered.insert(0, ordered.pop(first))
    return [x.term for x in ordered]


def terms_of(total: sp.Add) -> list[sp.Expr]:
    """The terms of a SymPy sum, in the order in which they are printed."""
    terms = total.as_ordered_terms()
    if total.is_number:
        return terms
    summands = [Summand(x, _degree(x), bool(x.as_coeff_Mul()[0].is_negative)) for x in terms]
    return in_order(summands, total.free_symbols)


def _degree(term: sp.Expr) -> tuple[float, float]:
    """How fast it decays exponentially, and then its degree in everything else."""
    decay = degree = 0.0
    for factor in sp.Mul.make_args(term):
        if isinstance(factor, sp.exp):
            decay -= sum(_coefficient(x) for x in sp.Add.make_args(factor.exp) if not x.is_number)
        elif not factor.is_number:
            degree += abs(_coefficient(factor.exp)) if factor.is_Pow else 1
    return decay, degree


def _coefficient(exponent: sp.Expr) -> float:
    number = sp.Mul(*(x for x in sp.Mul.make_args(exponent) if x.is_number))
    return float(number) if number.is_comparable else 1.0
