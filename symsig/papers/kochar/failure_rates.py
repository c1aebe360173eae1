"""The end of Section 3: the function ψ, tested on actual laws."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import comb

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    checked,
    every,
    fact,
    premise,
    proved,
    sufficient,
)
from symsig.papers.claims import Check, Checks, Claims, UpTo
from symsig.papers.instances import (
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
from symsig.papers.symbolic import general, orders

CLAIMS = Claims()

_HALF_LINE = sp.Interval(0, sp.oo)
ANY_LAW = UpTo(
    8, "every mixed system of orders 1 to 8, with symbolic entries, and every law with a rate"
)


def psi(s: ss.Signature, law: Law = UNIFORM) -> Ratio:
    """The two sums of (25) at u = F/Fbar, each multiplied by Fbar^(n-1)."""
    n, failed = len(s), 1 - law.survival
    powers = [comb(n, i) * failed**i * law.survival ** (n - 1 - i) for i in range(n)]
    return Ratio(
        sum((n - i) * power * s[i] for i, power in enumerate(powers)),
        sum(power * sum(s[i:]) for i, power in enumerate(powers)),
    )


@cache
def _factorises(n: int) -> bool | None:
    """Whether (26) holds for any signature and law, with neither sum of (25) negative."""
    s, t, u = general("s", n), sp.Symbol("t", positive=True), sp.Symbol("u")
    law, working = sp.Function("Fbar")(t), sp.Symbol("p")

    def sums(entries: Sequence[sp.Expr], odds: sp.Expr) -> list[sp.Expr]:
        powers = [comb(n, i) * odds**i for i in range(n)]
        top = sum((n - i) * power * entries[i] for i, power in enumerate(powers))
        return [top, sum(power * sum(entries[i:]) for i, power in enumerate(powers))]

    # Both rates have the components' density as a factor, so take that to be 1.
    survival = s.survival(law, t)
    density = -survival.diff(t).subs(law.diff(t), -1)
    own = [sp.Poly(x.subs(law, working), working) for x in (density, survival)]
    scaled = (sp.expand(x * working ** (n - 1)) for x in sums(s, (1 - working) / working))
    top, bottom = (sp.Poly(x, working) for x in scaled)
    if not (own[0] * bottom * working - own[1] * top).is_zero:
        return False
    free = sp.symbols(f"w1:{n + 1}")
    signs = (
        ss.prove((x, ">=", 0), dict.fromkeys(x.free_symbols, _HALF_LINE)) for x in sums(free, u)
    )
    return all(map(checked, signs))


def _for_any_law() -> Iterator[Check]:
    """The rate is psi, at the odds, times a component's. So it rises with each of those."""
    sizes = ((n, _factorises(n), True) for n in orders(ANY_LAW.order))
    yield sufficient(every("(26) holds for symbols and any law, with $psi >= 0$, by order", sizes))
    p, q, a, b, x, y = sp.symbols("p q a b x y")
    odds = ss.prove((1 - p) / p <= (1 - q) / q, assuming=q <= p)
    yield sufficient(proved("the odds $F/Fbar$ rise as $Fbar$ falls", odds))
    ranges = dict.fromkeys((a, b, x, y), _HALF_LINE)
    product = ss.prove(a * x <= b * y, ranges, assuming=[a <= b, x <= y])
    yield sufficient(proved("a product of non-negative factors rises with each", product))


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
    ANY_LAW,
    note="The coherent systems up to order 4 are first tested with " + FOUR_LAWS + ".",
    reading="the second $F$ in (26) has a bar, which is not visible in our copy; and the "
    "criterion is about all IFR laws at once, as in the closure theorem that the paper cites",
)
def failure_rate() -> Checks:
    """differentiate each system's survival function under each law, to get its failure rate.
    Compare that with (26), and decide whether it increases. Then verify (26) for a symbolic
    signature and an arbitrary law. The rate is thus a product of two factors that both rise if
    $psi$ and the law's rate do; and for an exponential law it is a multiple of $psi$ alone."""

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
    yield from _for_any_law()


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
    ANY_LAW,
    note="The coherent systems up to order 4 are first tested with " + FOUR_PAIRS + ".",
)
def theorem_6() -> Checks:
    """differentiate the system's survival function under each law, and compare the two rates
    at all times. Then verify (26) for a symbolic signature and an arbitrary law. By integration,
    the lower rate has the higher $Fbar$, and so both factors of (26) are lower for it."""
    yield rates_are_ordered()
    cases = (
        ((x.signature(), i), lifetime(x, low).rate.at_most(lifetime(x, high).rate), True)
        for x in small_systems()
        if _psi_increases(x.signature())
        for i, (low, high) in enumerate(RATE_PAIRS, 1)
    )
    yield every("the system's rates are ordered", cases)
    yield from _for_any_law()
