"""What a sweep must remember about the part of a network that it has passed."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from symsig._pickles import lasting
from symsig.kernel.unfolding import Move, Plan


@lasting
class Graph(NamedTuple):
    """A graph whose vertices are numbered in the order of the sweep.

    A part is any number that stands for something that can fail, and None never fails.
    Terminals never fail. If the graph is directed, the first must reach the others.
    """

    vertices: tuple[int | None, ...]
    """The part of each vertex."""
    links: tuple[tuple[int, int, int | None], ...]
    """The tail, the head and the part of each link. There are no loops or lone vertices."""
    terminals: tuple[int, ...]
    directed: bool


def plan(graph: Graph) -> Plan[str] | Plan[_Rows]:
    """The first state and the moves, for the kind of state that suits the graph."""
    if is_partitioned(graph):
        return plan_of(changes(graph))
    return Plan(_NO_ROWS, _eliminations(graph) if _links_are_sure(graph) else _arcs(graph))


def is_partitioned(graph: Graph) -> bool:
    """Whether a state is a partition of the frontier, so that ``changes`` describes the sweep."""
    return not (graph.directed or _links_are_sure(graph))


def _links_are_sure(graph: Graph) -> bool:
    return all(part is None for _, _, part in graph.links)


def _schedule(graph: Graph) -> list[tuple[int, int, int | None]]:
    """Each vertex, written as a loop, followed by its links to earlier ones."""
    entries = [(v, v, part) for v, part in enumerate(graph.vertices)]
    return sorted([*entries, *graph.links], key=lambda x: (max(x[:2]), x[0] != x[1], min(x[:2])))


# Undirected links. A state has a letter for each vertex of the frontier, next to leave first.
# Connected vertices share the letter of the last of them to leave, so a state never needs
# renaming, and string methods do the work. An odd letter's block holds a terminal.

_FAILED = "\0"


class Change(NamedTuple):
    """A move on partitions. Without a link, ``part`` is that of the vertex that comes in."""

    part: int | None
    at: int
    new: str
    """The letter of a vertex that first comes in at place ``at``, if one does."""
    link: tuple[int, int] | None
    """The places of its ends."""
    closed: str
    """A letter for each vertex that then leaves: the one that strands a terminal."""
    complete: bool
    """Whether every terminal has come in."""
    frontier: tuple[int, ...]
    """The even letter of each vertex that is left, as a number."""


def changes(graph: Graph) -> Iterator[Change]:
    schedule, terminals = _schedule(graph), set(graph.terminals)
    last = {v: time for time, link in enumerate(schedule) for v in link[:2]}
    code = {v: 2 * rank for rank, v in enumerate(sorted(last, key=last.__getitem__), 1)}
    latest = max(terminals)
    frontier: list[int] = []
    at, new = 0, ""
    for time, (u, v, part) in enumerate(schedule):
        complete = max(u, v) >= latest
        if u == v:
            at, new = bisect(frontier, code[v]), chr(code[v] + (v in terminals))
            frontier.insert(at, code[v])
            # A vertex that cannot fail comes in with its first link, if that is next.
            if part is not None or v not in schedule[time + 1][:2]:
                yield Change(part, at, new, None, "", complete, tuple(frontier))
                new = ""
            continue
        leaving = sorted(code[x] for x in (u, v) if last[x] == time)
        ends = frontier.index(code[u]), frontier.index(code[v])
        closed = "".join(chr(x + 1) for x in leaving)
        del frontier[: len(leaving)]
        yield Change(part, at, new, ends, closed, complete, tuple(frontier))
        new = ""


def plan_of(sweep: Iterable[Change]) -> Plan[str]:
    return Plan("", (Move(change.part, _step(change)) for change in sweep))


def _enter(at: int, new: str, state: str) -> tuple[str, str]:
    return state[:at] + _FAILED + state[at:], state[:at] + new + state[at:]


def _step(change: Change) -> Callable[[str], tuple[str | bool, str | bool]]:
    _, at, new, link, closed, complete, _ = change
    if link is None:
        return partial(_enter, at, new)
    i, j = link
    gone = len(closed)

    def step(state: str) -> tuple[str | bool, str | bool]:
        if new:
            state = state[:at] + new + state[at:]
        low: str | bool = state
        if gone:
            low = False if state[0] in closed or state[gone - 1] in closed else state[gone:]
        a, b = state[i], state[j]
        if a == b or _FAILED in (a, b):
            return low, low
        x, y = ord(a), ord(b)
        both = chr(x | y & 1 if x > y else y | x & 1)
        state = state.replace(a, both).replace(b, both)
        if complete and x & y & 1 and not any(ord(c) & 1 for c in state.replace(both, "")):
            return low, True
        if gone and (state[0] in closed or state[gone - 1] in closed):
            return low, False
        return low, state[gone:]

    return step


# Directed links. A row is the set of vertices, as bits, that would pass the source's signal on
# to some vertex if they got it. A state has a row for each vertex with links still to leave
# it, and the rows of the terminals that are still waiting.

_REACHED = -1
_Rows = tuple[tuple[int, ...], frozenset[int]]
_NO_ROWS: _Rows = ((), frozenset())


def _state(rows: Iterable[int], needs: Iterable[int], complete: bool) -> _Rows | bool:
    waiting = {row for row in needs if row != _REACHED}
    if 0 in waiting or (complete and not waiting):
        return not waiting
    if len(waiting) > 1:  # A terminal that is served whenever another is need not be tracked.
        waiting = {a for a in waiting if not any(b != a and a & b == b for b in waiting)}
    return tuple(rows), frozenset(waiting)


def _arcs(graph: Graph) -> Iterator[Move[_Rows]]:
    schedule, (source, *targets) = _schedule(graph), graph.terminals
    last_out = {u: time for time, (u, _, _) in enumerate(schedule)}
    last_in = {v: time for time, (_, v, _) in enumerate(schedule)}
    waits, latest = set(targets), max(targets)
    frontier: list[int] = []
    for time, (u, v, part) in enumerate(schedule):
        complete, sends = max(u, v) >= latest, last_out[u] > time
        if u == v:
            row = _REACHED if v == source else (last_in[v] > time) << v
            yield Move(part, partial(_arrive, [row] * sends, [row] * (v in waits), complete))
            frontier += [v] * sends
        else:
            tail = frontier.index(u)
            yield Move(part, partial(_pass, tail, sends, v, last_in[v] > time, complete))
            if not sends:
                del frontier[tail]


def _arrive(
    row: list[int], need: list[int], complete: bool, state: _Rows
) -> tuple[_Rows | bool, _Rows | bool]:
    rows, needs = state
    return ((*rows, *[0] * len(row)), needs), _state((*rows, *row), (*needs, *need), complete)


def _pass(
    tail: int, sends: bool, head: int, receives: bool, complete: bool, state: _Rows
) -> tuple[_Rows | bool, _Rows | bool]:
    rows, needs = state
    sender, bit = rows[tail], 1 << head
    kept = -1 if receives else ~bit
    if not sends:
        rows = rows[:tail] + rows[tail + 1 :]

    def after(gain: int) -> _Rows | bool:
        changed = [
            (_REACHED if gain < 0 else (row | gain) & kept) if row > 0 and row & bit else row
            for row in (*rows, *needs)
        ]
        return _state(changed[: len(rows)], changed[len(rows) :], complete)

    return after(0), after(sender)


# Links that cannot fail. Each vertex is taken out in turn, and if it works, what led to it leads
# on to its successors. The rows are those of the vertices ahead, so a dense graph is cheap too.


def _eliminations(graph: Graph) -> Iterator[Move[_Rows]]:
    count, (source, *targets) = len(graph.vertices), graph.terminals
    before = [0] * count
    after: list[set[int]] = [set() for _ in range(count)]
    for u, v, _ in graph.links:
        for tail, head in ((u, v), (v, u))[: 2 - graph.directed]:
            if tail > head:
                before[head] |= 1 << tail
            else:
                after[tail].add(head)
    waits, latest = set(targets), max(targets)
    frontier: list[int] = []
    for v, part in enumerate(graph.vertices):
        place = {w: i for i, w in enumerate(frontier)}
        frontier = sorted({*frontier, *after[v]} - {v})
        ahead = [(place.get(w, -1), (w in after[v]) << v, ~(1 << w)) for w in frontier]
        own = _REACHED if v == source else before[v]
        step = partial(_eliminate, v, place.get(v, -1), own, ahead, v in waits, v >= latest)
        yield Move(part, step)


def _eliminate(
    vertex: int,
    place: int,
    own: int,
    ahead: list[tuple[int, int, int]],
    waits: bool,
    complete: bool,
    state: _Rows,
) -> tuple[_Rows | bool, _Rows | bool]:
    rows, needs, bit = (*state[0], 0), state[1], 1 << vertex
    sender = rows[place] | own
    linked = [(rows[i] | link, others) for i, link, others in ahead]
    linked += [(row, -1) for row in (*needs, *[bit] * waits)]

    def after(gain: int) -> _Rows | bool:
        changed = [
            (_REACHED if gain < 0 else (row ^ bit | gain) & others)
            if row > 0 and row & bit
            else row
            for row, others in linked
        ]
        return _state(changed[: len(ahead)], changed[len(ahead) :], complete)

    return after(0), after(sender)
