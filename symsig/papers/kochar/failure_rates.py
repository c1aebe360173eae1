"""The end of Section 3: the function ψ, tested on actual laws."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from math import comb

import symsig as ss
from symsig.papers.checks import (
    every,
    fact,
    premise,
)
from symsig.papers.claims import Checks, Claims
from symsig.papers.instances import (
    SMALL,
    small_systems,
)
from symsig.papers.laws import (
    FOUR_LAWS,
    FOUR_PAIRS,
    IFR_LAWS,
    RATE_PAIRS,
    UNIFORM,
    Law,
    Ratio,
    lifetime,
    rates_are_ordered,
)

CLAIMS = Claims()


def psi(s: ss.Signature, law: Law = UNIFORM) -> Ratio:
    """The two sums of (25) at u = F/Fbar, each multiplied by Fbar^(n-1)."""
    n, failed = len(s), 1 - law.survival
    powers = [comb(n, i) * failed**i * law.survival ** (n - 1 - i) for i in range(n)]
    return Ratio(
        sum((n - i) * power * s[i] for i, power in enumerate(powers)),
        sum(power * sum(s[i:]) for i, power in enumerate(powers)),
    )


@cache
def _psi_increases(s: ss.Signature) -> bool | None:
    return psi(s).increases()


def _all(results: Iterable[bool | None]) -> bool | None:
    found = set(results)
    return None if None in found else found == {True}


@CLAIMS.add(
    "Equations (25) and (26)",
    "the system's failure rate is $psi(F/Fbar)$ times a component's, and the system is IFR for "
    "every IFR law of its components exactly when $psi$ increases",
    SMALL + ", with " + FOUR_LAWS,
    reading="the second $F$ in (26) has a bar, which is not visible in our copy; and the "
    "criterion is about all IFR laws at once, as in the closure theorem that the paper cites",
)
def failure_rate() -> Checks:
    """differentiate each system's survival function under each law, to get its failure rate.
    Compare that with (26), and decide whether it increases."""

    def agree(system: ss.System, law: Law) -> bool:
        own, factor = lifetime(system, law).rate, psi(system.signature(), law)
        difference = (
            own.top * factor.bottom * law.rate.bottom - own.bottom * factor.top * law.rate.top
        )
        return bool(difference.is_zero)

    laws = list(enumerate(IFR_LAWS, 1))
    rates = (((x.signature(), i), agree(x, law), True) for x in small_systems() for i, law in laws)
    yield every("the rate is as in (26)", rates)
    yield premise(every("the laws are IFR", ((i, law.rate.increases(), True) for i, law in laws)))
    cases = (
        (
            x.signature(),
            _all(lifetime(x, law).rate.increases() for law in IFR_LAWS),
            _psi_increases(x.signature()),
        )
        for x in small_systems()
    )
    yield every("the system is IFR under all four just when $psi$ increases", cases)


@failure_rate.read_otherwise(
    "for any one IFR law, the system is IFR only if $psi$ increases", "one system and one law"
)
def _one_law() -> Checks:
    """give $x_1 | (x_2 & x_3)$ components that are uniform on $(0, 1)$."""
    system = ss.System("x1 | (x2 & x3)")
    yield premise(fact("the system is IFR", lifetime(system, UNIFORM).rate.increases()))
    yield fact("$psi$ increases", _psi_increases(system.signature()))


@CLAIMS.add(
    "Theorem 6",
    "if $psi$ increases, components with the lower failure rate at all times give the system "
    "the lower failure rate at all times",
    "those coherent systems of orders 1 to 4 whose $psi$ increases, with " + FOUR_PAIRS,
)
def theorem_6() -> Checks:
    """differentiate the system's survival function under each law, and compare the two rates
    at all times."""
    yield rates_are_ordered()
    cases = (
        ((x.signature(), i), lifetime(x, low).rate.at_most(lifetime(x, high).rate), True)
        for x in small_systems()
        if _psi_increases(x.signature())
        for i, (low, high) in enumerate(RATE_PAIRS, 1)
    )
    yield every("the system's rates are ordered", cases)
