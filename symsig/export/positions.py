"""Positions for the nodes of a graph.

Those of networkx need NumPy, and SciPy for the good ones; diagrams must not.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from math import atan2, cos, sin
from statistics import fmean

_MOVES = 5000


def by_distance(distances: Sequence[Sequence[float]]) -> list[complex]:
    """Points about these distances apart, by stress majorisation, lying along the x axis."""
    n = len(distances)
    a = max(range(n), key=lambda i: distances[0][i])
    b = max(range(n), key=lambda i: distances[a][i])
    c = max(range(n), key=lambda i: (min(distances[a][i], distances[b][i]), i))
    # The small turns part nodes that the three landmarks cannot tell apart.
    points = [
        complex(distances[a][i] - distances[b][i], distances[c][i]) + complex(cos(i), sin(i)) / 4
        for i in range(n)
    ]
    for _ in range(min(300, _MOVES // n)):
        for i, row in enumerate(distances):
            total, weight = 0j, 0.0
            for j, d in enumerate(row):
                if i != j:
                    apart = points[i] - points[j]
                    total += (points[j] + d * apart / (abs(apart) or 1)) / d**2
                    weight += 1 / d**2
            points[i] = total / weight if weight else points[i]
    centre = sum(points) / n
    spread = sum((z - centre) ** 2 for z in points)
    axis = points[b] - points[a] if abs(spread) < 1e-3 * n else spread**0.5
    angle = -atan2(axis.imag, axis.real)
    turned = [(z - centre) * complex(cos(angle), sin(angle)) for z in points]
    return [-z for z in turned] if turned[0].real > 0 else turned


def untangled(layers: list[list[int]], links: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The layers reordered to have few crossings, by the barycentres of neighbours."""
    near = _neighbours(layers, links)
    level = {node: i for i, layer in enumerate(layers) for node in layer}
    between: dict[int, list[tuple[int, int]]] = {}
    for link in links:
        between.setdefault(level[link[0]], []).append(link)
    place = {node: float(i) for layer in layers for i, node in enumerate(layer)}

    def crossings() -> int:
        return sum(
            (place[a] - place[c]) * (place[b] - place[d]) < 0
            for group in between.values()
            for (a, b), (c, d) in combinations(group, 2)
        )

    best, fewest = [list(layer) for layer in layers], crossings()
    for turn in range(12):
        way = -1 if turn % 2 else 1
        for layer in layers[::way]:
            keys = {
                node: fmean(
                    [place[x] for x in near[node] if level[x] == level[node] - way] or [place[node]]
                )
                for node in layer
            }
            layer.sort(key=keys.__getitem__)
            place.update((node, i) for i, node in enumerate(layer))
        if (count := crossings()) < fewest:
            best, fewest = [list(layer) for layer in layers], count
    return best


def _neighbours(
    layers: Sequence[Sequence[int]], links: Sequence[tuple[int, int]]
) -> dict[int, list[int]]:
    near: dict[int, list[int]] = {node: [] for layer in layers for node in layer}
    for a, b in links:
        near[a].append(b)
        near[b].append(a)
    return near


def across(
    layers: Sequence[Sequence[int]], links: Sequence[tuple[int, int]], widths: Mapping[int, float]
) -> dict[int, float]:
    """Each node's x: near its neighbours, in order, and clear of the others in its layer."""
    near, xs = _neighbours(layers, links), dict.fromkeys(widths, 0.0)
    for _ in range(max(20, min(300, 20_000 // len(xs)))):
        centre = fmean(xs.values())
        xs = {node: x - centre for node, x in xs.items()}
        for layer in layers:
            offsets = [0.0]
            for a, b in pairwise(layer):
                offsets.append(offsets[-1] + (widths[a] + widths[b]) / 2)
            # Runs of nodes that would overlap move as one, to the mean of their wishes.
            runs: list[list[float]] = []
            for node, offset in zip(layer, offsets, strict=True):
                runs.append([fmean([xs[x] for x in near[node]] or [xs[node]]) - offset])
                while len(runs) > 1 and fmean(runs[-2]) > fmean(runs[-1]):
                    runs[-2:] = [runs[-2] + runs[-1]]
            shifts = [shift for run in runs for shift in [fmean(run)] * len(run)]
            xs.update((node, a + b) for node, a, b in zip(layer, offsets, shifts, strict=True))
    return xs
