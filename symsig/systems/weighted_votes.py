"""The weighted k-out-of-n system."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from math import gcd, lcm

import sympy as sp

from symsig._exact import Number, exact, listed, plainly, refuse_rounded
from symsig.errors import SymsigError, shown
from symsig.kernel.circuit import Builder
from symsig.kernel.weights import WeightedVote
from symsig.systems.assembly import assemble
from symsig.systems.labels import L, component
from symsig.systems.system import System, system_from

_ROUNDING = sp.Rational(1, 10**14)


def weighted(k: Number, weights: Iterable[Number] | Mapping[L, Number]) -> System:
    """The system that works when the weights of its working components add up to at least ``k``.

    Parameters
    ----------
    k
        The weight that is needed, such as a demand for power.
    weights
        A list, for components x1 to xn, or a mapping by component. They are rationals or
        decimals, and none is negative. A component too light ever to matter is irrelevant.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.weighted(100, {"coal": 80, "gas": 50, "wind": 20.5})
    System((coal & gas) | (coal & wind))
    >>> ss.weighted(4, [3, 2, 1, 1]).signature()
    Signature((0, 1/2, 1/2, 0))
    """
    if isinstance(weights, Set):
        raise SymsigError("The weights have an order: give a list or a mapping, not a set.")
    if isinstance(weights, Mapping):
        components, given = [component(x) for x in weights], list(weights.values())
    else:
        given = listed(weights, "The weights")
        components = [component(i) for i in range(1, len(given) + 1)]
    if len({c.name for c in components}) < len(components):
        raise SymsigError("The mapping gives one component more than one weight.")
    own = {c: _weight(x, f"The weight of {c}") for c, x in zip(components, given, strict=True)}
    need, total = _weight(k, "The weight k that is needed"), sum(own.values())
    _refuse_rounded_tie(need, own, [k, *given])
    if not 0 < need <= total:
        raise SymsigError(
            f"The weight k that is needed must be positive and at most the total, {shown(total)}, "
            f"not {shown(k)}. Otherwise the system always works, or never."
        )
    return _system(need, own)


def _weight(value: Number, what: str) -> sp.Rational:
    weight = plainly(exact(value, what))
    if not weight.is_Rational or weight < 0:
        raise SymsigError(f"{what} must be a rational or a decimal from 0 up, not {shown(value)}.")
    return weight


def _system(need: sp.Rational, weights: Mapping[sp.Symbol, sp.Rational]) -> System:
    builder = Builder()
    heaviest = sorted((c for c in weights if weights[c]), key=lambda c: -weights[c])
    sizes = [weights[c] for c in heaviest]
    unit = sp.Rational(gcd(*(x.p for x in sizes)), lcm(*(x.q for x in sizes)))
    units, whole = int(sp.ceiling(need / unit)), tuple(int(x / unit) for x in sizes)
    rule = units if whole[0] == 1 else WeightedVote(units, whole)
    root = builder.gate(rule, [builder.variable(c) for c in heaviest])
    return system_from(assemble(builder, root, list(weights)))


def _refuse_rounded_tie(
    need: sp.Rational, weights: Mapping[sp.Symbol, sp.Rational], given: Iterable[Number]
) -> None:
    """A float such as 1/3 is refused only if its last digits decide whether the system works."""
    try:
        refuse_rounded(*given)
    except SymsigError as error:
        total = sum(weights.values())
        margins = (need * (1 + way * _ROUNDING) for way in (-1, 1))
        chances = {
            _system(x, weights).reliability(sp.S.Half) if 0 < x <= total else 0 for x in margins
        }
        if len(chances) > 1:
            raise SymsigError(
                f"Some of the weights add up to k, to within rounding. {error}"
            ) from None
