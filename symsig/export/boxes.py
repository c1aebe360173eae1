"""LaTeX with its height, which can be cut into slides or into the parts of a table.

Heights are in em. Like widths, they are estimates that err on the large side.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

BASELINE = 1.2
_PAGE = 10.0
"""The cost of one more page, by which the costs of breaks are measured."""


class Line(NamedTuple):
    """What no page may break inside."""

    tex: str
    height: float
    cost: float = 0
    """Of a break before it."""


def _bare(body: str, first: bool, last: bool) -> str:
    return body


@dataclass(frozen=True, eq=False)
class Group:
    parts: Sequence[Box]
    wrap: Callable[[str, bool, bool], str] = _bare
    """The LaTeX for what is on one page, given whether the group begins and ends there."""
    extra: float = 0
    """The height that ``wrap`` adds."""
    between: str = "\n"
    inside: float = 0
    """The cost of a break inside it."""
    cost: float = 0
    """Of a break before it."""


Box: TypeAlias = Line | Group


class _Leaf(NamedTuple):
    line: Line
    path: tuple[Group, ...]


def _leaves(box: Box, path: tuple[Group, ...] = ()) -> Iterator[_Leaf]:
    if isinstance(box, Line):
        yield _Leaf(box, path)
    else:
        for part in box.parts:
            yield from _leaves(part, (*path, box))


def _page(leaves: Sequence[_Leaf], start: int, stop: int, depth: int = 0) -> str:
    """The LaTeX of some leaves, which share their groups up to this depth."""
    if len(leaves[start].path) == depth:
        return leaves[start].line.tex
    group, parts, begin = leaves[start].path[depth], [], start
    for end in range(start + 1, stop + 1):
        inner = leaves[begin].path[depth + 1 : depth + 2]
        if end == stop or not inner or leaves[end].path[depth + 1 : depth + 2] != inner:
            parts.append(_page(leaves, begin, end, depth + 1))
            begin = end
    first = not start or group not in leaves[start - 1].path
    last = stop == len(leaves) or group not in leaves[stop].path
    return group.wrap(group.between.join(parts), first, last)


def whole(box: Box) -> Line:
    """All on one page."""
    leaves = list(_leaves(box))
    return Line(_page(leaves, 0, len(leaves)), _height(leaves)) if leaves else Line("", 0)


def _height(leaves: Sequence[_Leaf]) -> float:
    groups = dict.fromkeys(group for leaf in leaves for group in leaf.path)
    return sum(leaf.line.height for leaf in leaves) + sum(group.extra for group in groups)


def _cost(before: _Leaf, after: _Leaf) -> float:
    groups = (group.inside if group in before.path else group.cost for group in after.path)
    return after.line.cost + sum(groups)


def pages(box: Box, room: float) -> list[Line]:
    """Few pages of about one height, broken where that does least harm."""
    leaves = list(_leaves(box))
    if _height(leaves) <= room:
        return [whole(box)] if leaves else []
    costs = [0.0, *map(_cost, leaves, leaves[1:])]
    # For each place, the least cost of the pages before it, and where the last of those begins.
    best: list[tuple[float, int]] = [(0, 0)]
    for stop in range(1, len(leaves) + 1):
        used, seen, options = 0.0, set[Group](), list[tuple[float, int]]()
        for start in reversed(range(stop)):
            line, path = leaves[start]
            used += line.height + sum(group.extra for group in path if group not in seen)
            seen.update(path)
            if used > room and options:
                break
            slack = 6 * max(0, 1 - used / room) ** 2
            options.append((best[start][0] + costs[start] + _PAGE + slack, start))
        best.append(min(options))
    found, stop = [], len(leaves)
    while stop:
        start = best[stop][1]
        found.append(Line(_page(leaves, start, stop), _height(leaves[start:stop])))
        stop = start
    return found[::-1]
