"""The values that the parameters of Open-PSA's laws may take."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from flint import arb

from symsig.errors import SymsigError, shown
from symsig.lifetimes.balls import Compiled, NotReal
from symsig.readers.markup import Element


class _Range(NamedTuple):
    demand: str
    excludes: Callable[[sp.Expr], bool | None]


_ANY = _Range("", lambda x: False)
_NOT_NEGATIVE = _Range("cannot be negative", lambda x: x.is_negative)
_POSITIVE = _Range("must be positive", lambda x: x.is_nonpositive)
_PROBABILITY = _Range("must lie between 0 and 1", lambda x: x.is_negative or (1 - x).is_negative)

_RATE, _TIME = {"failure rate": _NOT_NEGATIVE}, {"time": _NOT_NEGATIVE}
_PARAMETERS: dict[tuple[str, int], dict[str, _Range]] = {
    ("exponential", 2): _RATE | _TIME,
    ("Weibull", 4): {"scale": _POSITIVE, "shape": _POSITIVE, "shift": _ANY, **_TIME},
    ("GLM", 4): {
        "probability of failure on demand (gamma)": _PROBABILITY,
        **_RATE,
        "repair rate": _NOT_NEGATIVE,
        **_TIME,
    },
    ("periodic-test", 4): {
        **_RATE,
        "time between tests": _POSITIVE,
        "time of the first test": _NOT_NEGATIVE,
        **_TIME,
    },
    ("lognormal-deviate", 2): {"mu": _ANY, "sigma": _NOT_NEGATIVE},
    ("gamma-deviate", 2): {"shape": _POSITIVE, "scale": _POSITIVE},
    ("beta-deviate", 2): {"first shape": _POSITIVE, "second shape": _POSITIVE},
}
_EARLY = arb(2) ** -30


def refuse_bad_arguments(element: Element, values: Sequence[sp.Expr]) -> None:
    """Check those that are numbers. One that varies may be right wherever it is used."""
    owner, ranges = f"<{element.tag}>", _PARAMETERS.get((element.tag, len(values)), {})
    if element.tag.endswith(" group"):
        owner, values = f"this {element.tag}", values[2:]
        factors = (f"factor number {i}" for i in range(1, len(values)))
        ranges = dict.fromkeys(("distribution", *factors), _PROBABILITY)
    for (name, allowed), value in zip(ranges.items(), values, strict=False):
        if value.is_number and allowed.excludes(value):
            raise element.error(f"the {name} of {owner} {allowed.demand}, but is {_short(value)}.")
    if element.tag == "phi-factor group":
        total = sp.Add(*values[1:])
        if total.is_number and abs(total - 1) > sp.Rational(1, 10_000):
            raise element.error(f"the factors of {owner} must add up to 1, not {_short(total)}.")
    if (element.tag, len(values)) == ("lognormal-deviate", 2):
        _refuse_mean_and_error_factor(element, *values)


def _refuse_mean_and_error_factor(element: Element, mu: sp.Expr, sigma: sp.Expr) -> None:
    """A small mean, taken for the mean of the logarithm, would give a rate above 1."""
    if mu.is_Rational and sigma.is_Rational and 0 < mu < 1 and (sigma > 1 or 10 * mu < 1):
        raise element.error(
            f"with two arguments <{element.tag}> takes the logarithm's mean and deviation, "
            f"but {_short(mu)} looks like the mean of the value itself. If it is, add a confidence "
            "level such as 0.95 as a third argument. If not, write the mean as <exp>."
        )


def refuse_bad_start(formula: sp.Expr, t: sp.Symbol, what: str) -> None:
    """Refuse a function of time that is no probability from the start.

    One such as rate * t is right for short missions, and is checked at each time that is given.
    """
    if problem := _at_the_start(formula, t):
        raise SymsigError(
            f"{what} must lie between 0 and 1, but just after time 0 it is {problem}."
        )


@lru_cache(maxsize=1024)
def _at_the_start(formula: sp.Expr, t: sp.Symbol) -> str | None:
    try:
        value = Compiled(formula, t)(16, _EARLY)
        if value < 0:
            return "negative"
        is_above = not value < 1 and Compiled(1 - formula, t)(16, _EARLY) < 0
    except NotReal:
        return "not real"
    return "above 1" if is_above else None


def _short(value: sp.Expr) -> str:
    return str(value) if value.is_Integer and abs(value) < 10**9 else shown(float(value.evalf(15)))
