"""A shortcut's ranking of systems, beside the exact comparison."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations

import sympy as sp
from flint import fmpq_poly

from symsig._pickles import lasting
from symsig.comparison.candidates import decimals
from symsig.comparison.shortcuts.at_time import AtTime
from symsig.comparison.shortcuts.positive_set import PositiveSet, positive_set
from symsig.comparison.shortcuts.reals import nearly
from symsig.notation.blocks import Block, Items, Phrase, Table, Text, series_of, text
from symsig.notation.displayed import Displayed
from symsig.signatures.integrals import Curves
from symsig.signatures.signature import Signature

Pair = tuple[int, int]
Tiers = tuple[tuple[int, ...], ...]


def preferences(count: int, better: Callable[[int, int], bool]) -> frozenset[Pair]:
    """The pairs (i, j) in which i is strictly the better."""
    return frozenset(pair for pair in permutations(range(count), 2) if better(*pair))


def _tiers(count: int, better: frozenset[Pair]) -> Tiers:
    """Those that none beats, then those that only these beat, and so on."""
    left, found = list(range(count)), []
    while left:
        found.append(tuple(j for j in left if not any((i, j) in better for i in left)))
        left = [j for j in left if j not in found[-1]]
    return tuple(found)


@dataclass(frozen=True, repr=False)
class Ranking(Displayed):
    """What both kinds of exact comparison share. ``rank_by_cuts`` describes the attributes."""

    scores: tuple[int | sp.Expr | tuple[sp.Expr, ...], ...]
    preferences: frozenset[Pair]
    _labels: tuple[str, ...]
    _method: Text
    _columns: tuple[tuple[Text, tuple[Phrase, ...]], ...]

    @property
    def ranking(self) -> Tiers:
        return _tiers(len(self._labels), self.preferences)

    @property
    def best(self) -> tuple[int, ...]:
        return self.ranking[0]

    @property
    def exact_ranking(self) -> Tiers:
        return _tiers(len(self._labels), self._exact)

    @property
    def agrees(self) -> bool:
        return not self.disagreements

    @property
    def disagreements(self) -> tuple[Pair, ...]:
        return tuple(sorted(self.preferences - self._exact))

    @property
    def right_for(self) -> sp.Set | None:
        return None

    @cached_property
    def _exact(self) -> frozenset[Pair]:
        return preferences(len(self._labels), self._is_better)

    def _is_better(self, i: int, j: int) -> bool:
        raise NotImplementedError

    def _truth(self, i: int, j: int) -> Text:
        """How i and j really compare."""
        raise NotImplementedError

    def _exact_columns(self) -> list[tuple[Text, Sequence[Phrase]]]:
        return []

    def _scope(self) -> Text:
        raise NotImplementedError

    def _setting(self) -> Text:
        """What both comparisons assume."""
        raise NotImplementedError

    def _closing(self) -> list[Block]:
        return []

    def _names(self, group: Iterable[int]) -> Text:
        return series_of(self._labels[i] for i in group)

    def _document_(self) -> Sequence[Block]:
        labels = self._labels
        ranks = [
            tuple(
                next(r for r, tier in enumerate(tiers, 1) if i in tier) for i in range(len(labels))
            )
            for tiers in (self.ranking, self.exact_ranking)
        ]
        columns = [
            (text("system"), labels),
            *self._columns,
            (text("shortcut rank"), ranks[0]),
            *self._exact_columns(),
            (text("exact rank"), ranks[1]),
        ]
        rows = [[text("#", cells[i]) for _, cells in columns] for i in range(len(labels))]
        blocks: list[Block] = [
            self._setting(),
            self._method,
            Table([title for title, _ in columns], rows, [self._setting()]),
        ]
        if self.disagreements:
            wrong = [
                [text("It prefers system # to #, but #.", labels[i], labels[j], self._truth(i, j))]
                for i, j in self.disagreements
            ]
            blocks += [text("The shortcut and the exact comparison disagree."), Items(wrong)]
        elif self.preferences:
            agree = "The exact comparison confirms every preference of the shortcut, #."
            blocks.append(text(agree, self._scope()))
        open_pairs = [
            [text("Of systems # and #, #.", labels[i], labels[j], self._truth(i, j))]
            for i, j in combinations(range(len(labels)), 2)
            if not {(i, j), (j, i)} & self.preferences
        ]
        if open_pairs:
            blocks += [text("Where the shortcut has no preference:"), Items(open_pairs)]
        return blocks + self._closing()


@lasting
@dataclass(frozen=True, repr=False)
class RankingForAnyLaw(Ranking):
    """For identical components: one system is better if it is so at every reliability p."""

    _signatures: tuple[Signature, ...]

    @cached_property
    def _h(self) -> list[fmpq_poly]:
        return Curves(self._signatures).h

    @cached_property
    def _ahead(self) -> dict[Pair, PositiveSet]:
        pairs = permutations(range(len(self._h)), 2)
        return {(i, j): positive_set([self._h[i] - self._h[j]]) for i, j in pairs}

    @cached_property
    def _right(self) -> PositiveSet:
        return positive_set([self._h[i] - self._h[j] for i, j in self._unimplied()])

    def _unimplied(self) -> list[Pair]:
        """The preferences that can fail, less those that follow from two others."""
        stated, everyone = self.preferences, range(len(self._labels))
        return [
            (i, j)
            for i, j in self.disagreements
            if not any((i, k) in stated and (k, j) in stated for k in everyone)
        ]

    @property
    def right_for(self) -> sp.Set:
        return self._right.as_set()

    def _is_better(self, i: int, j: int) -> bool:
        return self._ahead[i, j].is_everything

    def _truth(self, i: int, j: int) -> Text:
        if self._h[i] == self._h[j]:
            return text("the two are equally reliable for every $p$")
        parts = [
            text("# is the more reliable #", self._labels[a], self._ahead[a, b].wording())
            for a, b in ((i, j), (j, i))
            if self._ahead[a, b].pieces
        ]
        return parts[0] if len(parts) == 1 else text("#, and #", *parts)

    def _setting(self) -> Text:
        return text("Components are independent, and all have the same reliability $p$.")

    def _scope(self) -> Text:
        return text("for every component reliability $p$ in $(0, 1)$")

    def _closing(self) -> list[Block]:
        if self.agrees:
            return []
        line = "With component reliability $p$, the shortcut's ranking is right #."
        return [text(line, self._right.wording())]


@lasting
@dataclass(frozen=True, repr=False)
class RankingAtTime(Ranking):
    """For given laws: one system is better if it is more likely to work at the target time."""

    _states: tuple[AtTime, ...]
    _time: sp.Expr

    @property
    def reliabilities(self) -> tuple[sp.Expr, ...]:
        return tuple(state.expression() for state in self._states)

    def _is_better(self, i: int, j: int) -> bool:
        return self._states[i].exceeds(self._states[j])

    def _truth(self, i: int, j: int) -> Text:
        for a, b in ((i, j), (j, i)):
            if (a, b) in self._exact:
                return text("# is the more reliable #", self._labels[a], self._scope())
        return text("the two are equally reliable #", self._scope())

    def _exact_columns(self) -> list[tuple[Text, Sequence[Phrase]]]:
        return [(text("reliability"), decimals([nearly(x.reliability) for x in self._states]))]

    def _setting(self) -> Text:
        return text("Components are independent, and have the given laws.")

    def _scope(self) -> Text:
        return text("at time $#$", self._time)
