"""The stepwise choice among several systems."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from symsig._pickles import lasting
from symsig.comparison.candidates import decimals, designs_of, fraction, rational_signatures
from symsig.comparison.choosing.probabilities import outlasting
from symsig.guards.limits import require
from symsig.notation.blocks import Block, Items, Table, Text, joined, math, series_of, text
from symsig.notation.displayed import Displayed
from symsig.notation.labels import subscripts
from symsig.signatures.integrals import Curves
from symsig.systems.mixtures import SystemLike

Group = tuple[int, ...]
_SETTING = text("The components of all the systems are independent, with one continuous law.")


@lasting
class Round(NamedTuple):
    """The comparisons in groups of one size."""

    size: int
    defeats: tuple[tuple[Group, int] | None, ...]
    """For each system, a group in which it is beaten and the winner there; or ``None``."""

    @property
    def unbeaten(self) -> Group:
        return tuple(i for i, defeat in enumerate(self.defeats) if defeat is None)


@lasting
@dataclass(frozen=True, repr=False)
class Selection(Displayed):
    """The result of ``select``, whose docstring describes the attributes."""

    precedence: tuple[tuple[sp.Rational, ...], ...]
    _labels: tuple[str, ...]
    _rounds: tuple[Round, ...]
    _chances: tuple[sp.Rational, ...]
    """The probabilities of failing last, if more than two systems were compared all at once."""

    @property
    def best(self) -> Group:
        return self._rounds[-1].unbeaten

    @property
    def level(self) -> int:
        return self._rounds[-1].size

    @property
    def ties(self) -> tuple[tuple[int, int], ...]:
        pairs = combinations(range(len(self._labels)), 2)
        return tuple((i, j) for i, j in pairs if self.precedence[i][j] == sp.S.Half)

    @property
    def cycles(self) -> tuple[Group, ...]:
        import networkx as nx

        pairs = permutations(range(len(self._labels)), 2)
        graph = nx.DiGraph([(i, j) for i, j in pairs if self.precedence[i][j] > sp.S.Half])
        found = []
        for part in nx.strongly_connected_components(graph):
            if len(part) > 1:
                paths = nx.single_source_shortest_path(graph, min(part))
                closing = (paths[i] for i in graph.predecessors(min(part)) if i in part)
                found.append(tuple(min(closing, key=lambda path: (len(path), path))))
        return tuple(sorted(found))

    def _names(self, group: Iterable[int]) -> Text:
        return series_of(self._labels[i] for i in group)

    def _document_(self) -> Sequence[Block]:
        best, names = self.best, self._names
        if len(best) == 1:
            choice = text("Choose system #.", names(best))
        else:
            choice = text("Choose any of systems #, which tie.", names(best))
        blocks = [choice, _SETTING, *self._pairs()]
        for step in self._rounds:
            blocks += self._reason(step)
        if len(best) == 1 and (
            rivals := [j for j, x in enumerate(self.precedence[best[0]]) if x > sp.S.Half]
        ):
            warning = "In a pair with #, however, system # is the more likely to fail first."
            blocks.append(
                text(warning, series_of((self._labels[j] for j in rivals), "or"), names(best))
            )
        return blocks

    def _pairs(self) -> list[Block]:
        labels, rows = self._labels, []
        for i, j in combinations(range(len(labels)), 2):
            chance = self.precedence[i][j]
            rounded = decimals([chance, sp.S.Half])[0]
            winner = text("tie") if 2 * chance == 1 else self._names([j if 2 * chance > 1 else i])
            cells = (labels[i], labels[j], fraction(chance, rounded), rounded, winner)
            rows.append([text("#", cell) for cell in cells])
        header = ["$a$", "$b$", "$P(T_a < T_b)$", "about", "tends to last longer"]
        blocks: list[Block] = [Table([text(x) for x in header], rows, [_SETTING])]
        for cycle in self.cycles:
            chain = joined(" <_{sp} ", (math("T_{#}", labels[i]) for i in (*cycle, cycle[0])))
            blocks.append(text("The pairs form a cycle: $#$.", chain))
        return blocks

    def _reason(self, step: Round) -> list[Block]:
        unbeaten, names = step.unbeaten, self._names
        if step.size == len(self._chances):
            rows = [
                [text("#", label), text("#", fraction(chance, rounded)), text("#", rounded)]
                for label, chance, rounded in zip(
                    self._labels, self._chances, decimals(self._chances), strict=True
                )
            ]
            most = "system # is the" if len(unbeaten) == 1 else "systems # are jointly the"
            return [
                text(f"With all # together, {most} most likely to fail last.", step.size,
                     names(unbeaten)),
                Table([text("system"), text("fails last"), text("about")], rows),
            ]  # fmt: skip
        where = text("In pairs") if step.size == 2 else text("In groups of #", step.size)
        if len(unbeaten) == 1:
            return [text("#, system # alone is never beaten.", where, names(unbeaten))]
        if unbeaten:
            settled = step is self._rounds[-1]
            ending = "no larger group can part them" if settled else "this settles nothing"
            return [text(f"#, systems # are never beaten, and {ending}.", where, names(unbeaten))]
        blocks: list[Block] = [text("#, every system is beaten at least once.", where)]
        if step.size > 2:
            items = [
                [text("Among #, system # beats #.", names(lost[0]), names([lost[1]]), names([i]))]
                for i, lost in enumerate(step.defeats)
                if lost
            ]
            blocks.append(Items(items))
        return blocks


def select(systems: Iterable[SystemLike]) -> Selection:
    """Choose among independent systems by the smallest comparisons that give an answer.

    A system is beaten in a group when another member has a larger P(T is the largest); in a
    pair, that is stochastic precedence. Groups of 2, 3, ... are tried in turn, until just one
    system is beaten in none, or those that are all have the same lifetime law. The group of
    all k systems always gives an answer, which may be a tie.

    Parameters
    ----------
    systems
        At least two systems, signatures or plain sequences, of any sizes. All components have
        one continuous law.

    Returns
    -------
    Selection
        It prints the reasons for the choice. ``best`` is a tuple of indices, counted from 0;
        ``level`` is the size of the groups that settled it; ``precedence[i][j]`` is
        P(T_i < T_j); ``ties`` holds the pairs where that is 1/2; and ``cycles`` holds one
        cycle, each system tending to fail before the next, for each set of systems that
        cycles join.

    References
    ----------
    Hollander, McAssey and Samaniego, A signature-based approach to comparisons among multiple
    systems, Definition 2.1 and Section 3.

    Examples
    --------
    >>> import symsig as ss
    >>> choice = ss.select([
    ...     [0.2, 0.2, 0.2, 0.0, 0.2, 0.2],
    ...     [0.2, 0.1, 0.2, 0.2, 0.2, 0.1],
    ...     [0.3, 0.1, 0.1, 0.1, 0.2, 0.2],
    ... ])
    >>> choice.best, choice.level, choice.cycles
    ((2,), 3, ((0, 1, 2),))
    """
    designs = designs_of(systems, 2)
    curves, k = Curves(rational_signatures(designs)), len(designs)
    known: dict[Group, list[fmpq]] = {}

    def chances(group: Group) -> list[fmpq]:
        if group not in known:
            require("terms", len(known) + 1, "The choice needs {} groups or more")
            known[group] = outlasting(curves, group)
        return known[group]

    rounds = []
    for size in range(2, k + 1):
        rounds.append(Round(size, tuple(_defeat(i, k, size, chances) for i in range(k))))
        unbeaten = rounds[-1].unbeaten
        if unbeaten and all(curves.h[i] == curves.h[unbeaten[0]] for i in unbeaten):
            break

    def before(i: int, j: int) -> sp.Rational:
        pair = min(i, j), max(i, j)
        return sp.S.Half if i == j else curves.expression(chances(pair)[pair.index(j)])

    together = chances(tuple(range(k))) if rounds[-1].size == k > 2 else []
    return Selection(
        tuple(tuple(before(i, j) for j in range(k)) for i in range(k)),
        subscripts([design.name for design in designs]),
        tuple(rounds),
        tuple(map(curves.expression, together)),
    )


def _defeat(
    i: int, k: int, size: int, chances: Callable[[Group], list[fmpq]]
) -> tuple[Group, int] | None:
    """The first group in which system ``i`` is beaten, and its winner."""
    for others in combinations([j for j in range(k) if j != i], size - 1):
        group = tuple(sorted((i, *others)))
        values = chances(group)
        if values[group.index(i)] < max(values):
            return group, group[values.index(max(values))]
    return None
