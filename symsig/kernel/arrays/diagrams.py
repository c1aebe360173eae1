"""A decision diagram's chances at many points, a layer at a time.

The density of a node that tests an input has the term f (P(high) - P(low)), and that difference
can cancel. As the function is monotone, it is P(high and not low), which has a diagram of its
own. So a state here is a pair of nodes (u, v), and stands for "u and not v". The chance of
working is that of (root, 0), and the chance of failing that of (1, root).
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from symsig.guards.limits import require
from symsig.guards.progress import Progress
from symsig.kernel.arrays.arithmetic import Arithmetic, in_pieces
from symsig.kernel.chances import Chances, Floats
from symsig.kernel.diagram import Diagram

Indices: TypeAlias = NDArray[np.intp]


class _Nodes(NamedTuple):
    """``Diagram.nodes`` as arrays."""

    level: Indices
    low: Indices
    high: Indices

    @classmethod
    def of(cls, diagram: Diagram) -> _Nodes:
        bottom = len(diagram.layers)
        layers = [([bottom] * 2, [0, 1], [0, 1])]
        layers += [([i] * len(low), [*low], [*high]) for i, low, high in diagram.upwards() if low]
        return cls(*(np.concatenate(column, dtype=np.intp) for column in zip(*layers, strict=True)))

    def branches(self, nodes: Indices, level: int) -> Indices:
        """Two rows: where each node leads when this input is false, and when it is true."""
        return np.where(self.level[nodes] == level, [self.low[nodes], self.high[nodes]], nodes)


class _Layer(NamedTuple):
    """For each state above an input, places among the states below it."""

    pairs: Indices
    """Two rows, as in ``branches``."""
    nodes: Indices
    """The same for single nodes, whose densities are wanted."""
    gaps: Indices
    """For each of those nodes, the pair of its high and its low branch."""


class _Schedule(NamedTuple):
    layers: list[_Layer]
    ends: NDArray[np.bool_]
    """Whether each pair below the last layer is true."""
    width: int


_SCHEDULES: WeakKeyDictionary[Diagram, dict[bool, _Schedule]] = WeakKeyDictionary()


def _scheduled(diagram: Diagram, has_density: bool) -> _Schedule:
    table = _Nodes.of(diagram)
    count = len(table.level)
    root = count - 1

    def paired(u: Indices, v: Indices) -> Indices:
        return np.where(u == v, 0, u * count + v)

    pairs = np.array([root * count, count + root])
    nodes = np.array([root] * has_density, dtype=np.intp)
    layers, total, width = [], 0, 2
    with Progress("Preparing a decision diagram", len(diagram.layers)) as progress:
        for level in range(len(diagram.layers)):
            u, v = (table.branches(x, level) for x in np.divmod(pairs, count))
            below = table.branches(nodes, level)
            wanted = np.concatenate([paired(u, v).ravel(), paired(below[1], below[0])])
            pairs, places = np.unique(wanted, return_inverse=True)
            nodes, own = np.unique(below.ravel(), return_inverse=True)
            layers.append(
                _Layer(
                    places[: u.size].reshape(u.shape), own.reshape(below.shape), places[u.size :]
                )
            )
            total, width = total + len(pairs), max(width, len(pairs))
            require("nodes", total, "Evaluating this diagram at arrays takes {} states or more")
            progress.advance()
    return _Schedule(layers, pairs != 0, width)


def chances(diagram: Diagram, inputs: Sequence[Chances], arithmetic: Arithmetic) -> Chances:
    """The chances of a monotone diagram, from those of its independent inputs."""
    has_density, known = inputs[0].density is not None, _SCHEDULES.setdefault(diagram, {})
    if has_density not in known:
        known[has_density] = _scheduled(diagram, has_density)
    schedule, add, times = known[has_density], arithmetic.add, arithmetic.times

    def scaled(values: Floats, rows: Indices, factor: Floats) -> Floats:
        chosen = values.take(rows, axis=0)
        return times(chosen, factor, out=chosen)

    def mixed(values: Floats, rows: Indices, x: Chances) -> Floats:
        low = scaled(values, rows[0], x.fails)
        return add(low, scaled(values, rows[1], x.works), out=low)

    def fold(some: list[Chances]) -> Chances:
        points = len(some[0].works)
        ends = np.where(schedule.ends, arithmetic.one, arithmetic.zero)
        values = np.repeat(ends[:, None], points, axis=1)
        densities = np.full((2, points), arithmetic.zero)
        for layer, x in zip(reversed(schedule.layers), reversed(some), strict=True):
            if x.density is not None:
                own = scaled(values, layer.gaps, x.density)
                densities = add(mixed(densities, layer.nodes, x), own, out=own)
            values = mixed(values, layer.pairs, x)
        return Chances(values[0], values[1], densities[0] if has_density else None)

    return in_pieces(fold, inputs, schedule.width)
