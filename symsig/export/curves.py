"""The points of curves, and where two cross."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from flint import fmpq, fmpq_poly

from symsig._exact import NotRational, to_polynomial
from symsig.errors import SymsigError
from symsig.kernel.chances import Floats
from symsig.lifetimes import Distribution
from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.distribution import distribution_from
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.origins import Assembled, Design, Origin, walk
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import Claim
from symsig.proofs.reductions.distributions import DistributionClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.statements.copulas import lifetime_claim
from symsig.proofs.validity import is_proper
from symsig.signatures import Signature
from symsig.signs.polynomials import lowered
from symsig.signs.roots import UNIT, Root, isolate, square_free
from symsig.systems import System

Curve = tuple[Floats, Floats]
_FOR_EVER = 1e100
_COMPONENTS, _LAWS = 30, 6
"""Past these, in two lifetimes with unlike laws or a copula, crossings would hold up a plot."""
_NO_SYMBOLS = Domain((), ())


def no_parameters(what: str) -> SymsigError:
    return SymsigError(f"A plot needs numbers, but {what} has parameters. Give them values first.")


def as_float(x: fmpq) -> float:
    try:
        return int(x.p) / int(x.q)
    except OverflowError:
        return float("inf")


def polynomial(design: Design) -> fmpq_poly:
    p = sp.Dummy("p")
    try:
        return lowered(to_polynomial(design._model_.h(p), [p]), 0)
    except NotRational:
        raise no_parameters("a signature") from None


def sampled(f: Callable[[Floats], Floats], start: float, end: float) -> Curve:
    """Points of a curve: evenly spaced, and closer where it is steep."""
    import numpy as np

    xs = np.linspace(start, end, 257)
    ys = f(xs)
    finite = ys[np.isfinite(ys)]
    step = max(np.ptp(finite) / 64, 1e-9 * finite.max()) if finite.size else np.inf
    for _ in range(8):
        with np.errstate(invalid="ignore"):
            steep = np.flatnonzero(np.abs(np.diff(ys)) > step)[:200]
        if not steep.size:
            break
        middles = (xs[steep] + xs[steep + 1]) / 2
        xs, ys = np.insert(xs, steep + 1, middles), np.insert(ys, steep + 1, f(middles))
    return xs, ys


def crossings(a: fmpq_poly, b: fmpq_poly) -> list[Root]:
    """Where the two change places in (0, 1), each to well within a float's precision."""
    if a == b:
        return []
    roots = isolate(square_free((a - b).numer(), odd_only=True), UNIT)[0]
    roots = [root.minimal() if root.polynomial.degree() <= 60 else root for root in roots]
    return [root.within(fmpq(1, 2**56)) for root in roots]


def crossings_in_time(a: Distribution, b: Distribution, kind: str) -> list[tuple[float, float]]:
    """Where two "survival" or "hazard" curves cross, as far as that can be found exactly."""
    import numpy as np

    x, y = a._origin_, b._origin_
    if kind == "survival" and _are_alike(x, y):
        assert isinstance(x, Assembled) and isinstance(y, Assembled)
        return _of_like_components(x, y)
    nodes = [node for origin in (x, y) for node in walk(origin)]
    sizes = [len(node.model.members) for node in nodes if isinstance(node, Assembled)]
    laws = [node for node in nodes if isinstance(node, ComponentLaw)]
    if sum(sizes) > _COMPONENTS or len(set(laws)) > _LAWS or not all(map(is_proper, laws)):
        return []
    order = "st" if kind == "survival" else "hr"
    times = np.array(_isolated(DistributionClaim(order, (x, y), ("1", "2"), _NO_SYMBOLS)))
    return list(zip(times.tolist(), getattr(a, kind)(times).tolist(), strict=True))


def crossings_under(copula: Copula, a: System | Signature, b: System | Signature) -> list[float]:
    """Where two distortion functions cross."""
    if a.order + b.order > _COMPONENTS:
        return []
    return _isolated(lifetime_claim(LifetimeClaim("st", a, b, ("1", "2"), _NO_SYMBOLS, copula)))


def _isolated(claim: Claim) -> list[float]:
    """None at all, if a law has no elementary formula or the search ends without them."""
    try:
        return [float(point) for point in claim.crossings()]
    except SymsigError:
        return []


def _are_alike(x: Origin, y: Origin) -> bool:
    """Whether two systems have independent components, all with one law."""
    if not (isinstance(x, Assembled) and isinstance(y, Assembled)) or x.copula or y.copula:
        return False
    return x.children == y.children and not isinstance(x.children, tuple)


def _of_like_components(x: Assembled, y: Assembled) -> list[tuple[float, float]]:
    import numpy as np

    assert not isinstance(x.children, tuple)
    h, component, found = polynomial(x.design), distribution_from(x.children), []
    for root in crossings(h, polynomial(y.design)):
        failed = as_float(1 - root.low)
        t = component.quantile(np.array([failed]))
        # A law may jump past that level, or never reach it.
        if np.isfinite(t[0]) and np.isclose(component.cdf(t)[0], failed, rtol=1e-6, atol=0):
            found.append((float(t[0]), as_float(h(root.low))))
    return found


def horizon(lifetimes: Sequence[Distribution]) -> float:
    """A time by which nearly every failure has come, short of the far end of a heavy tail."""
    import numpy as np

    ends = []
    for lifetime in lifetimes:
        first, last = lifetime.cdf(np.array([0, _FOR_EVER]))
        if last > first:
            median, most = lifetime.quantile(first + (last - first) * np.array([0.5, 0.99]))
            ends.append(min(most, 10 * median))
    if not 0 < (end := max(ends, default=0)) < _FOR_EVER:
        raise SymsigError("The survival function does not fall, so it sets no range. Pass until=.")
    return float(end)
