"""The stochastic orders: one record for each, which everything else reads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from typing import Protocol, TypeAlias, TypeVar

from flint import fmpq_mpoly

from symsig.errors import choose
from symsig.proofs.curves import Curve, F, Ratio, Ring, excess
from symsig.proofs.names import named

Entry = TypeVar("Entry", bound=Ring)
Slacks: TypeAlias = dict[tuple[int, ...], Entry]
"""By positions, quantities that are all non-negative exactly when a is below b."""


class Decider(Protocol):
    def __call__(self, a: Curve[F], b: Curve[F], /) -> F: ...


@dataclass(frozen=True)
class SignatureTest:
    """How an order compares two signatures, as distributions on 1, ..., n."""

    what: str
    """The sequences that are compared."""
    sequence: Callable[[Sequence[fmpq_mpoly]], list[fmpq_mpoly]]
    how: str
    """By "size", entry by entry; by the "ratio" of the entries; or by "precedence"."""

    def slacks(self, a: Sequence[Entry], b: Sequence[Entry], numeric: bool) -> Slacks[Entry]:
        u, v = self.sequence(a), self.sequence(b)
        if self.how == "size":
            return {(i,): y - x for i, (x, y) in enumerate(zip(u, v, strict=True))}
        if self.how == "precedence":
            terms = [a[i] * v[i] - b[i] * u[i] for i in range(len(a))]
            return {(): sum(terms[1:], terms[0])}
        kept = [i for i in range(len(u)) if u[i] != 0 or v[i] != 0]
        # Cross-multiplying needs no convention for zeros. For numbers, neighbours suffice: the
        # non-zero pairs (u_i, v_i) are ordered by their angles.
        pairs = pairwise(kept) if numeric else combinations(kept, 2)
        return {(i, j): u[i] * v[j] - u[j] * v[i] for i, j in pairs}


def _tails(s: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    return list(accumulate(s[::-1]))[::-1]


class Quantity(Protocol):
    def __call__(self, curve: Curve[F], /) -> Ratio[F]: ...


@dataclass(frozen=True)
class Order:
    """In the templates, the subscripts ``a`` and ``b`` stand for the two lifetimes."""

    name: str
    title: str
    meaning: str
    decide: Decider | None
    """A function that is never negative exactly when a is below b, if one of time alone is."""
    general: str
    """That function, in the survival functions S and what is made from them."""
    formula: str | None = None
    """The same in the reliability polynomials, if it comes to a polynomial in p."""
    signatures: SignatureTest | None = None
    law: str = "continuous"
    """The component laws that a claim about bare systems covers. Densities need an "absolutely
    continuous" law, and an order that depends on the law is decided for an "exponential" one."""
    follows_from: tuple[str, ...] = ()
    """Sufficient conditions that are tried when its own function has no proof."""
    compares: tuple[str, str, Quantity] | None = None
    """What a counterexample shows of each lifetime: its name, its letter and its value."""
    times: int = 1
    """How many times a witness has."""
    integral: bool = False
    """Whether it is decided by an integral, for which a quotient of polynomials will not do."""
    orders_means: bool = True
    """Whether it implies that the means are ordered, with exponential components."""

    def function(self, a: Curve[F], b: Curve[F]) -> F:
        assert self.decide is not None
        return self.decide(a, b)

    @property
    def passes_to_lifetimes(self) -> bool:
        """Whether signatures in this order are known to give lifetimes in it."""
        return self.signatures is not None and self.signatures.how != "precedence"


_ORDERS = (
    Order(
        "st",
        "usual stochastic",
        "$P(T_{a} > t) <= P(T_{b} > t)$ for all $t$",
        lambda a, b: excess(b.survival, a.survival),
        "S_{b} - S_{a}",
        "h_{b} - h_{a}",
        SignatureTest("tail sums", _tails, "size"),
        follows_from=("hr", "rh", "lr"),
        compares=("survival functions", "S", lambda x: x.survival),
    ),
    Order(
        "hr",
        "hazard rate",
        "$P(T_{b} > t) / P(T_{a} > t)$ increases in $t$",
        lambda a, b: a.increase(b.survival, a.survival),
        "f_{a} S_{b} - f_{b} S_{a}",
        "h_{a}' h_{b} - h_{a} h_{b}'",
        SignatureTest("tail sums", _tails, "ratio"),
        follows_from=("lr",),
        compares=("hazard rates", "r", lambda x: x.hazard),
    ),
    Order(
        "rh",
        "reversed hazard rate",
        "$P(T_{b} <= t) / P(T_{a} <= t)$ increases in $t$",
        lambda a, b: a.increase(b.failure, a.failure),
        "f_{b} F_{a} - f_{a} F_{b}",
        "h_{b}' (1 - h_{a}) - h_{a}' (1 - h_{b})",
        SignatureTest("cumulative sums", lambda s: list(accumulate(s)), "ratio"),
        follows_from=("lr",),
        compares=("reversed hazard rates", "r", lambda x: x.reversed_hazard),
    ),
    Order(
        "lr",
        "likelihood ratio",
        "the ratio $f_{b} / f_{a}$ of the densities increases in $t$",
        lambda a, b: a.increase(b.density, a.density),
        "f_{a} f_{b}' - f_{a}' f_{b}",
        "h_{a}'' h_{b}' - h_{a}' h_{b}''",
        SignatureTest("entries", list, "ratio"),
        law="absolutely continuous",
    ),
    Order(
        "sp",
        "stochastic precedence",
        "$P(T_{a} < T_{b}) >= 1/2$ for independent systems",
        lambda a, b: a.precedes(b),
        "P(T_{a} < T_{b}) - 1/2",
        "P(T_{a} < T_{b}) - 1/2",
        SignatureTest("tail sums", _tails, "precedence"),
        follows_from=("st",),
        integral=True,
    ),
    Order(
        "mrl",
        "mean residual life",
        "the mean residual life of $T_{a}$ never exceeds that of $T_{b}$",
        lambda a, b: excess(b.residual_life(), a.residual_life()),
        "S_{a} G_{b} - G_{a} S_{b}",
        "h_{a} G_{b} - G_{a} h_{b}",
        law="exponential",
        follows_from=("hr",),
        compares=("mean residual lives", "m", lambda x: x.residual_life()),
        integral=True,
    ),
    Order(
        "ageing-hr",
        "faster ageing in hazard rate",
        "the ratio $r_{a} / r_{b}$ of the hazard rates increases in $t$",
        lambda a, b: a.increase(a.hazard, b.hazard),
        "(f_{a} S_{b})' f_{b} S_{a} - f_{a} S_{b} (f_{b} S_{a})'",
        "(h_{b}' h_{a})' h_{a}' h_{b} - h_{b}' h_{a} (h_{a}' h_{b})'",
        law="absolutely continuous",
        orders_means=False,
    ),
    Order(
        "ageing-rh",
        "faster ageing in reversed hazard rate",
        "the ratio $r_{b} / r_{a}$ of the reversed hazard rates increases in $t$",
        lambda a, b: a.increase(b.reversed_hazard, a.reversed_hazard),
        "(f_{b} F_{a})' f_{a} F_{b} - f_{b} F_{a} (f_{a} F_{b})'",
        "(h_{a}' (1 - h_{b}))' h_{b}' (1 - h_{a}) - h_{a}' (1 - h_{b}) (h_{b}' (1 - h_{a}))'",
        law="absolutely continuous",
        orders_means=False,
    ),
    Order(
        "mit",
        "mean inactivity time",
        "the mean inactivity time of $T_{a}$ is never below that of $T_{b}$",
        lambda a, b: excess(a.inactivity(), b.inactivity()),
        "K_{a} F_{b} - F_{a} K_{b}",
        law="exponential",
        follows_from=("rh",),
        compares=("mean inactivity times", "m", lambda x: x.inactivity()),
    ),
    Order(
        "icx",
        "increasing convex",
        "$E max(T_{a} - t, 0) <= E max(T_{b} - t, 0)$ for all $t$",
        lambda a, b: excess(b.remaining(), a.remaining()),
        "G_{b} - G_{a}",
        law="exponential",
        follows_from=("st",),
        compares=("expected excesses", "G", lambda x: x.remaining()),
    ),
    Order(
        "disp",
        "dispersive",
        "any two quantiles of $T_{a}$ are at most as far apart as those of $T_{b}$",
        None,
        "f_{a}(t) - f_{b}(s)",
        law="exponential",
        follows_from=("equal", "hr, DFR a", "hr, DFR b"),
        times=3,
    ),
)

ORDERS = {order.name: order for order in _ORDERS}

OFFERED = {
    "lifetime": tuple(ORDERS),
    "signature": tuple(order.name for order in _ORDERS if order.signatures),
    "structure": ("st",),
}
"""The names of the orders, by what they compare."""


def order_named(name: object, of: str) -> Order:
    choose(of, OFFERED, "value of of=")
    return ORDERS[named(name, OFFERED[of], f"order of {of}s")]
