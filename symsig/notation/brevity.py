"""Leaving out what a reader has been told already.

Wording marks a phrase with ``recap``, or some blocks with ``reminder``, and gives a short form.
A ``Reader`` goes through the results of a document, and picks the short form where it may.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from symsig.notation.blocks import (
    Block,
    Items,
    Math,
    Name,
    Recap,
    Reminder,
    Section,
    Table,
    Text,
    Topic,
)


def recap(full: Text, short: Text, *topics: Topic) -> Text:
    """A phrase that may be shortened for a reader who knows all the topics."""
    return replace(full, recaps=(Recap(0, len(full.parts), short, topics), *full.recaps))


def reminder(full: Sequence[Block], short: Sequence[Block], *topics: Topic) -> list[Block]:
    """The same for whole blocks."""
    return [Reminder(full, short, topics)]


def said_once(account: Text, again: Text, method: Hashable) -> Text:
    """The account of a method, which a result need not give twice."""
    return recap(account, again, Topic(method, frozenset([method]), fleeting=True))


def common_knowledge(*facts: Hashable) -> Topic:
    """Something that a document says once, and that a brief result leaves out."""
    return Topic(facts, frozenset(facts), assumed=True)


class Reader:
    """What a document has said so far."""

    def __init__(self) -> None:
        self._brief = False
        self.strangers: list[Topic] = []
        """The topics that the last result took for granted, although none had introduced them."""
        self._known: dict[Hashable, Topic] = {}
        self._mentioned: set[Hashable] = set()

    def learn(self, topics: Iterable[Topic]) -> None:
        for topic in topics:
            self._mentioned.add(topic.key)
            if not self._was_told(topic):
                self._known[topic.key] = topic

    def read(self, blocks: Sequence[Block], brief: bool) -> list[Block]:
        """One result, as short as it can be after those before it. If ``brief``, all that may be
        assumed is taken as known too."""
        self.strangers, self._mentioned, self._brief = [], set(), brief
        shortened = self._blocks(blocks)
        # "As above" reaches back one result, and no further.
        self._known = {
            key: topic
            for key, topic in self._known.items()
            if key in self._mentioned or not topic.fleeting
        }
        return shortened

    def _was_told(self, topic: Topic) -> bool:
        return topic.key in self._known and topic.facts <= self._known[topic.key].facts

    def _skips(self, topics: Sequence[Topic]) -> bool:
        new = [topic for topic in topics if not self._was_told(topic)]
        if not all(self._brief and topic.assumed for topic in new):
            return False
        self.strangers += new
        self.learn(topics)
        return True

    def _blocks(self, blocks: Sequence[Block]) -> list[Block]:
        out: list[Block] = []
        for block in blocks:
            match block:
                case Reminder(full, short, topics):
                    out += self._blocks(short if self._skips(topics) else full)
                    self.learn(topics)
                case Text():
                    parts = self._parts(block, 0, len(block.parts), block.recaps)
                    out += [Text(tuple(parts))] if parts else []
                case Items(items):
                    out.append(Items([self._blocks(item) for item in items]))
                case Section():
                    out.append(replace(block, body=self._blocks(block.body)))
                case Table():
                    notes = [x for x in self._blocks(block.notes) if isinstance(x, Text)]
                    out.append(replace(block, notes=notes))
                case _:
                    out.append(block)
        return out

    def _parts(
        self, line: Text, start: int, stop: int, recaps: Sequence[Recap]
    ) -> list[str | Name | Math]:
        """Part of a phrase. Each of the recaps comes before those inside it."""
        if not recaps:
            return list(line.parts[start:stop])
        first, *others = recaps
        inside = [x for x in others if x.start < first.stop]
        if self._skips(first.topics):
            middle = self._parts(first.short, 0, len(first.short.parts), first.short.recaps)
        else:
            middle = self._parts(line, first.start, first.stop, inside)
            self.learn(first.topics)
        rest = self._parts(line, first.stop, stop, others[len(inside) :])
        return [*line.parts[start : first.start], *middle, *rest]


def in_full(blocks: Sequence[Block]) -> list[Block]:
    """The blocks with each reminder spelt out."""
    out: list[Block] = []
    for block in blocks:
        match block:
            case Reminder(full):
                out += in_full(full)
            case Items(items):
                out.append(Items([in_full(item) for item in items]))
            case Section():
                out.append(replace(block, body=in_full(block.body)))
            case _:
                out.append(block)
    return out
