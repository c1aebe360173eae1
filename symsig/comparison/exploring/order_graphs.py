"""The order among many systems, as a graph of verdicts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import TYPE_CHECKING

from flint import fmpq

from symsig._exact import listed, to_fmpq
from symsig.errors import SymsigError, choose
from symsig.guards.progress import Progress
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.lifetimes.distribution import Distribution
from symsig.notation.blocks import Text, text
from symsig.notation.labels import subscripts
from symsig.proofs.curves import PolynomialCurve
from symsig.proofs.domain import Domain
from symsig.proofs.orders import ORDERS, order_named
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.statements.orders import Side, as_sides, labels_of, order_verdict
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.verdicts import wording_of
from symsig.signatures.integrals import polynomial_of
from symsig.signatures.signature import Signature
from symsig.signs import one_variable
from symsig.signs.polynomials import lifted, lowered, ring
from symsig.signs.roots import UNIT
from symsig.systems.mixtures import SystemLike, as_design, as_signature
from symsig.systems.system import System

if TYPE_CHECKING:
    import networkx as nx


def order_graph(
    systems: Iterable[SystemLike | Distribution],
    order: str = "st",
    of: str = "lifetime",
    *,
    copula: Copula | None = None,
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
    systems
        Systems and signatures; or distributions, whose nodes have no ``signature``.
    order
        As in ``prove_order``.
    of
        ``"lifetime"``, or ``"signature"`` to compare signatures at the largest order.
    copula
        The survival copula of each system's components.

    Raises
    ------
    UndecidedError
        If a pair is undecided, since a missing path would then say something that is not known.

    Examples
    --------
    >>> import symsig as ss
    >>> graph = ss.order_graph(ss.coherent_systems(3), "st")
    >>> list(graph.edges)
    [(0, 1), (1, 2), (2, 3), (3, 4)]
    >>> graph.edges[0, 1]["verdict"]
    <Verdict: proved: T_1 <=_st T_2 for i.i.d. continuous components>
    """
    order_named(order, choose(of, ("lifetime", "signature"), "value of of="))
    given = listed(systems, "The systems")
    if copula is not None or any(isinstance(x, Distribution) for x in given):
        sides = [as_sides(x, given[0])[0] for x in given]
        joining = None if copula is None else as_copula(copula)
        if joining is not None and of != "lifetime":
            raise SymsigError(f"A {of} does not depend on a copula; only lifetimes do.")
        return _by_verdicts(sides, order, of, joining)
    designs = [as_design(x) for x in given]
    own = [as_signature(design) for design in designs]
    if not all(x.is_Rational for s in own for x in s):
        raise SymsigError("An order graph needs signatures of rationals; see solve_order.")
    labels, n = subscripts([x.name for x in designs]), max(map(len, own), default=0)
    extended = {s: s.extend(n) for s in own}
    by_law: dict[Signature, list[int]] = {}
    for i, s in enumerate(own):
        by_law.setdefault(extended[s], []).append(i)
    laws = list(by_law)
    means = [
        sum(to_fmpq(a) / i for i, a in enumerate(s.minimal(), 1)) * ORDERS[order].orders_means
        for s in laws
    ]

    def verdict(u: int, v: int) -> Verdict:
        names = labels[u], labels[v]
        if of == "lifetime":
            return order_verdict(designs[u], designs[v], order, of, names)
        pair, sources = (extended[own[u]], extended[own[v]]), (designs[u], designs[v])
        return Verdict(SignatureClaim(order, *pair, names, Domain((), ()), sources))

    members, edges = _arranged(list(by_law.values()), _test(laws, order, of), order, means)
    return _graph(designs, labels, members, edges, verdict, order=order, of=of)


def _by_verdicts(sides: Sequence[Side], order: str, of: str, copula: Copula | None) -> nx.DiGraph:
    """With a proof for each pair that transitivity does not settle."""
    labels = labels_of(*sides)

    @cache
    def verdict(u: int, v: int) -> Verdict:
        return order_verdict(sides[u], sides[v], order, of, (labels[u], labels[v]), copula)

    if len(sides) == 1:
        verdict(0, 0)  # It refuses what a longer list would be refused for.
    groups, level = [[i] for i in range(len(sides))], [fmpq(0)] * len(sides)
    members, edges = _arranged(groups, lambda u, v: bool(verdict(u, v)), order, level)
    if copula is None:
        setting = text("Each lifetime has its stated laws.")
    else:
        setting = text(
            f"Components have any one {ORDERS[order].law} law, and are joined by #.",
            copula._model_.description(),
        )
    if any(wording_of(verdict(u, v)._answer_.claim).scope().parts for u, v in edges):
        setting = text(
            "# Each arrow holds for all values and laws that its verdict names.", setting
        )
    return _graph(sides, labels, members, edges, verdict, order=order, of=of, setting=setting)


def _arranged(
    groups: list[list[int]], below: Callable[[int, int], bool], order: str, means: Sequence[fmpq]
) -> tuple[dict[int, list[int]], list[tuple[int, int]]]:
    """From groups of equal lifetimes: the nodes, each with its members, and the edges."""
    if order == "sp":
        pairs = combinations(range(len(groups)), 2)
        edges = [edge for a, b in pairs for edge in ((a, b), (b, a)) if below(*edge)]
        return dict(enumerate(groups)), edges
    classes, edges = _hasse(_closure(means, below))
    return {a: sorted(i for b in same for i in groups[b]) for a, same in classes.items()}, edges


def _graph(
    sides: Sequence[Side],
    labels: Sequence[str],
    members: dict[int, list[int]],
    edges: list[tuple[int, int]],
    verdict: Callable[[int, int], Verdict],
    **attributes: str | Text,
) -> nx.DiGraph:
    from symsig.comparison.exploring.drawn_graph import OrderGraph

    graph = OrderGraph(**attributes)
    for first, *rest in members.values():
        together = tuple(sides[i] for i in (first, *rest))
        label = ", ".join(labels[i] for i in (first, *rest))
        own = sides[first]
        signature = {"signature": as_signature(own)} if isinstance(own, System | Signature) else {}
        graph.add_node(first, systems=together, **signature, label=label)
    for u, v in sorted((members[a][0], members[b][0]) for a, b in edges):
        graph.add_edge(u, v, verdict=verdict(u, v))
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


def _closure(means: Sequence[fmpq], below: Callable[[int, int], bool]) -> list[int]:
    """For each law, the laws at or above it, as a bit mask. None is below one of smaller mean."""
    ranked = sorted(range(len(means)), key=means.__getitem__)
    above = [1 << a for a in range(len(means))]
    with Progress("Comparing systems", len(means)) as progress:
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
