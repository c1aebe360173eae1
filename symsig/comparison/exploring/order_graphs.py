"""The order among many systems, as a graph of verdicts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from symsig._exact import listed, to_fmpq
from symsig.errors import SymsigError, choose
from symsig.guards.progress import Progress
from symsig.notation.labels import subscripts
from symsig.proofs.curves import PolynomialCurve
from symsig.proofs.domain import Domain
from symsig.proofs.orders import ORDERS, order_named
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.statements.orders import order_verdict
from symsig.proofs.verdict import Verdict
from symsig.signatures.integrals import polynomial_of
from symsig.signatures.signature import Signature
from symsig.signs import one_variable
from symsig.signs.polynomials import lifted, lowered, ring
from symsig.signs.roots import UNIT
from symsig.systems.mixtures import SystemLike, as_design, as_signature

if TYPE_CHECKING:
    import networkx as nx


def order_graph(
    systems: Iterable[SystemLike], order: str = "st", of: str = "lifetime"
) -> nx.DiGraph:
    """The Hasse diagram of an order: an edge u -> v says that u ≤ v, with nothing between.

    One system is below another exactly when a path leads from it to the other. Equivalent
    systems share a node, which is numbered by the position of the first of them in
    ``systems``. A node has the attributes ``systems``, ``signature`` and ``label``, and an
    edge has its ``verdict``. A notebook draws the graph.

    Stochastic precedence is not transitive, so for ``"sp"`` every pair has its edge, and a
    tie has both.

    Parameters
    ----------
    order
        As in ``prove_order``.
    of
        ``"lifetime"``, or ``"signature"`` to compare signatures at the largest order.

    Examples
    --------
    >>> import symsig as ss
    >>> graph = ss.order_graph(ss.coherent_systems(3), "st")
    >>> list(graph.edges)
    [(0, 1), (1, 2), (2, 3), (3, 4)]
    >>> graph.edges[0, 1]["verdict"]
    <Verdict: proved: T_1 <=_st T_2 for i.i.d. continuous components>
    """
    from symsig.comparison.exploring.drawn_graph import OrderGraph

    order_named(order, choose(of, ("lifetime", "signature"), "value of of="))
    designs = [as_design(x) for x in listed(systems, "The systems")]
    own = [as_signature(design) for design in designs]
    if not all(x.is_Rational for s in own for x in s):
        raise SymsigError("An order graph needs signatures of rationals; see solve_order.")
    labels, n = subscripts([x.name for x in designs]), max(map(len, own), default=0)
    extended = {s: s.extend(n) for s in own}
    by_law: dict[Signature, list[int]] = {}
    for i, s in enumerate(own):
        by_law.setdefault(extended[s], []).append(i)
    laws, groups = list(by_law), list(by_law.values())
    below = _test(laws, order, of)
    if order == "sp":
        pairs = combinations(range(len(laws)), 2)
        edges = [edge for a, b in pairs for edge in ((a, b), (b, a)) if below(*edge)]
        members = dict(enumerate(groups))
    else:
        classes, edges = _hasse(_closure(laws, below, order))
        members = {a: sorted(i for b in same for i in groups[b]) for a, same in classes.items()}

    graph = OrderGraph(order=order, of=of)
    for first, *rest in members.values():
        together = tuple(designs[i] for i in (first, *rest))
        label = ", ".join(labels[i] for i in (first, *rest))
        graph.add_node(first, systems=together, signature=own[first], label=label)
    for u, v in sorted((members[a][0], members[b][0]) for a, b in edges):
        names = labels[u], labels[v]
        if of == "lifetime":
            verdict = order_verdict(designs[u], designs[v], order, of, names)
        else:
            pair, sources = (extended[own[u]], extended[own[v]]), (designs[u], designs[v])
            verdict = Verdict(SignatureClaim(order, *pair, names, Domain((), ()), sources))
        graph.add_edge(u, v, verdict=verdict)
    return graph


def _test(laws: Sequence[Signature], order: str, of: str) -> Callable[[int, int], bool]:
    """Decides a ≤ b as ``prove_order`` does, without writing out the evidence."""
    rows = [[to_fmpq(x) for x in s] for s in laws]
    if of == "signature" and (test := ORDERS[order].signatures):
        return lambda a, b: all(x >= 0 for x in test.slacks(rows[a], rows[b], True).values())
    if ORDERS[order].formula is None:
        return lambda a, b: bool(order_verdict(laws[a], laws[b], order, of, ("1", "2")))
    sides = [
        PolynomialCurve((lifted(polynomial_of(row), 0, ring(1)), ring(1).constant(1)))
        for row in rows
    ]

    def below(a: int, b: int) -> bool:
        f = lowered(ORDERS[order].function(sides[a], sides[b]), 0)
        return isinstance(one_variable.decide(f, UNIT, strict=False), one_variable.Product)

    return below


def _closure(laws: Sequence[Signature], below: Callable[[int, int], bool], order: str) -> list[int]:
    """For each law, the laws at or above it, as a bit mask."""
    means = [
        0
        if not ORDERS[order].orders_means
        else sum(to_fmpq(a) / i for i, a in enumerate(s.minimal(), 1))
        for s in laws
    ]
    ranked = sorted(range(len(laws)), key=means.__getitem__)
    above = [1 << a for a in range(len(laws))]
    with Progress("Comparing systems", len(laws)) as progress:
        for a in reversed(ranked):
            for b in ranked:
                if not above[a] >> b & 1 and means[a] <= means[b] and below(a, b):
                    above[a] |= above[b]
            progress.advance()
    return above


def _bits(mask: int) -> Iterator[int]:
    return (i for i in range(mask.bit_length()) if mask >> i & 1)


def _hasse(above: Sequence[int]) -> tuple[dict[int, list[int]], list[tuple[int, int]]]:
    """The classes of equivalent laws by their first members, and the covering pairs of those."""
    same: dict[int, list[int]] = {}
    for a, mask in enumerate(above):
        same.setdefault(mask, []).append(a)
    classes = {members[0]: members for members in same.values()}
    firsts = sum(1 << a for a in classes)
    higher = {a: above[a] & firsts & ~(1 << a) for a in classes}
    edges = []
    for a, mask in higher.items():
        covers = mask
        for b in _bits(mask):
            covers &= ~higher[b]
        edges += [(a, b) for b in _bits(covers)]
    return classes, edges
