"""The sweep over undirected links, with all the states of a move in one array.

The states and the moves are those of ``frontiers``, and the diagram is that of ``unfolding``.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from symsig.guards import memory
from symsig.guards.progress import Progress
from symsig.kernel.diagram import Diagram, Layer
from symsig.kernel.frontiers import Change
from symsig.kernel.unfolding import require_states

_States: TypeAlias = NDArray[np.unsignedinteger]
"""A column of letters for each state, and a row for each vertex of the frontier."""
_Numbers: TypeAlias = NDArray[np.uintc]
"""Of states or of nodes, where 0 and 1 are false and true. It is the type of ``array("I")``."""

_OPEN = 2
"""The fate of a state that is not yet false or true."""
_KEYS = 1 << 63
"""How many keys an int64 has room for."""


def unfolded(changes: Sequence[Change], doing: str, subject: str) -> Diagram:
    """The diagram of a sweep. The words are for messages."""
    letters = 2 + max(code for change in changes for code in change.frontier)
    states, total = np.zeros((0, 1), np.min_scalar_type(letters)), 0
    successors = []
    with Progress(doing, 2 * len(changes)) as progress:
        for change in changes:
            memory.require(8 * states.nbytes + 128 * states.shape[1], doing)
            reached, fates = _branches(states, change)
            still_open = fates == _OPEN
            reached = reached.compress(still_open, axis=1)
            examples, kinds = _distinct(_keys(reached, change.frontier))
            require_states(total, len(examples), subject)
            states, total = reached.take(examples, axis=1), total + len(examples)
            fates[still_open] = 2 + kinds
            successors.append(fates)
            progress.advance()
        return _merged(changes, successors, progress)


def _branches(states: _States, change: Change) -> tuple[_States, _Numbers]:
    """What each state becomes if the part fails, and then each if it works, with their fates."""
    if change.new:
        states = np.insert(states, change.at, ord(change.new), axis=0)
    count = states.shape[1]
    reached = np.tile(states, 1 if change.part is None else 2)
    fates = np.full(reached.shape[1], _OPEN, np.uintc)
    low, high = reached[:, :-count], reached[:, -count:]
    if change.link is None:
        low[change.at] = 0
        return reached, fates
    a, b = states[list(change.link)]
    joins = (a != b) & (a != 0) & (b != 0)
    both = np.maximum(a, b) | (a | b) & 1
    high += (joins & ((high == a) | (high == b))) * (both - high)
    for row, letter in enumerate(change.closed):
        fates[reached[row] == ord(letter)] = False
    if change.complete:
        apart = ((high & 1 == 1) & (high != both)).any(axis=0)
        fates[-count:][joins & (a & b & 1 == 1) & ~apart] = True
    return reached[len(change.closed) :], fates


def _keys(states: _States, frontier: Sequence[int]) -> NDArray[np.int64]:
    """A number for each state, which only equal states share."""
    # A vertex has its own letter or a later one's, so the last rows need the fewest digits.
    digits = np.zeros(max(frontier, default=0) + 2, np.int64)
    for rank, code in enumerate(reversed(frontier)):
        digits[code : code + 2] = 2 * rank + 1, 2 * rank + 2
    keys, span = np.zeros(states.shape[1], np.int64), 1
    for rank, row in enumerate(states[::-1]):
        base = 2 * rank + 3
        if span * base > _KEYS:
            examples, kinds = _distinct(keys)
            keys, span = kinds.astype(np.int64), len(examples)
        keys *= base
        keys += digits.take(row)
        span *= base
    return keys


def _distinct(keys: NDArray[np.integer]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The place of one example of each key, and for each key the number of its example."""
    _, examples, kinds = np.unique(keys, return_index=True, return_inverse=True)
    return examples, kinds


def _merged(changes: Sequence[Change], successors: list[_Numbers], progress: Progress) -> Diagram:
    """Upwards, merge the states that have the same future."""
    layers: list[Layer] = []
    ends = np.arange(2, dtype=np.uintc)
    nodes, count = ends, 2
    for change in reversed(changes):
        children = nodes[successors.pop()]
        if change.part is not None:
            lows, highs = children.reshape(2, -1)
            children, tests = lows, lows != highs
            lows, highs = lows[tests], highs[tests]
            examples, kinds = _distinct(lows.astype(np.uint64) << np.uint64(32) | highs)
            children[tests] = count + kinds
            count += len(examples)
            lows, highs = lows[examples], highs[examples]
            layers.append((array("I", lows.tobytes()), array("I", highs.tobytes())))
        nodes = np.concatenate([ends, children])
        progress.advance()
    return Diagram(tuple(reversed(layers)))
