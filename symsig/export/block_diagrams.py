"""The reliability block diagram of a system."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from symsig.errors import LimitError
from symsig.export.drawing import Drawing, Node, Wire, wrapped
from symsig.export.formulas import Formulas
from symsig.export.graphs import network_diagram
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.minimal_sets import fewest
from symsig.notation.blocks import Math, math, series_of, text
from symsig.systems import System
from symsig.systems.booleans import length

_BLOCKS = 240
"""More than this could not be read on a page."""
_BRANCHES = 20
"""A gate with more single components than this shows only its first and last."""
_TABLE = 30
"""The most inputs of a table whose minimal sets are looked for; beyond, that is real work."""
_DEPTH = 60
_GAP, _LEAD = 0.6, 1.0


class _Group(NamedTuple):
    """Works when ``k`` of its parts do. A part that is an ``int`` is a component."""

    k: int
    parts: tuple[_Group | int, ...]
    is_bridge: bool = False
    """Then ``k`` is 0, and the parts are the upper and lower left, the middle, and the upper and
    lower right."""

    @property
    def is_series(self) -> bool:
        return self.k == len(self.parts)


def _as_bridge(sets: Sequence[Sequence[int]], are_paths: bool) -> list[int] | None:
    """The five inputs in the order of a bridge's parts, if these are its minimal sets."""
    pairs = [members for members in sets if len(members) == 2]
    if len(sets) != 4 or len(pairs) != 2 or len(rest := {*range(5)} - {*pairs[0], *pairs[1]}) != 1:
        return None
    (a, b), (middle,), given = pairs[0], rest, set(map(frozenset, sets))
    for c, d in (pairs[1], pairs[1][::-1]):
        if given >= {frozenset((a, middle, d)), frozenset((b, middle, c))}:
            return [a, c, middle, b, d] if are_paths else [a, b, middle, c, d]
    return None


def _group(k: int, parts: Sequence[_Group | int]) -> _Group | int:
    """A gate, with series in series and parallel in parallel made one."""
    if len(parts) == 1:
        return parts[0]
    series, flat = k == len(parts), list[_Group | int]()
    for part in parts:
        same = isinstance(part, _Group) and (part.is_series if series else k == part.k == 1)
        flat += part.parts if same and isinstance(part, _Group) else [part]
    return _Group(len(flat) if series else k, tuple(flat))


def _leaves(part: _Group | int) -> Iterator[int]:
    if isinstance(part, int):
        yield part
    else:
        for inner in part.parts:
            yield from _leaves(inner)


def _is_elided(group: _Group) -> bool:
    most = _BLOCKS // 2 if group.is_series else _BRANCHES
    return len(group.parts) > most and all(isinstance(part, int) for part in group.parts)


def _nested(circuit: Circuit, through: set[str]) -> _Group | int | None:
    """The circuit as nested groups, unless too large. ``through`` gains "paths" or "cuts"."""

    class Part(NamedTuple):
        value: _Group | int
        blocks: int
        depth: int

    def made(k: int, parts: Sequence[Part]) -> Part:
        value = _group(k, [part.value for part in parts])
        if isinstance(value, _Group) and _is_elided(value):
            return Part(value, 5, 1)
        depth = max(part.depth + (isinstance(part.value, int) or not _same(part.value, value))
                    for part in parts)  # fmt: skip
        return Part(value, sum(part.blocks for part in parts), depth)

    def step(gate: Gate, given: list[Part | None]) -> Part | None:
        inputs = [part for part in given if part is not None]
        if len(inputs) < len(given):
            return None
        if isinstance(gate.rule, int):
            whole = made(gate.rule, inputs)
        elif len(inputs) > _TABLE:
            return None
        else:
            sets, are_paths = fewest(gate)
            if sets.count() > _BLOCKS // 2:
                return None
            first = [min(_leaves(part.value)) for part in inputs]
            listed = [sorted(members, key=first.__getitem__) for members in sets.listed()]
            listed.sort(key=lambda members: (len(members), [first[i] for i in members]))
            if len(inputs) == 5 and (order := _as_bridge(listed, are_paths)):
                bridge = _Group(0, tuple(inputs[i].value for i in order), is_bridge=True)
                whole = Part(
                    bridge, sum(x.blocks for x in inputs), max(x.depth for x in inputs) + 1
                )
            else:
                through.add("paths" if are_paths else "cuts")
                inner = [made(len(x) if are_paths else 1, [inputs[i] for i in x]) for x in listed]
                whole = made(1 if are_paths else len(inner), inner)
        return whole if whole.blocks <= _BLOCKS and whole.depth <= _DEPTH else None

    leaves: list[Part | None] = [Part(i, 1, 0) for i in range(circuit.size)]
    root = circuit.fold(leaves, step)
    return None if root is None else root.value


def _same(part: _Group, whole: _Group | int) -> bool:
    """Whether the part was merged into the whole."""
    return isinstance(whole, _Group) and all(part is not x for x in whole.parts)


def _structure(system: System) -> tuple[_Group | int, set[str]]:
    """As it was written if no block repeats in that; otherwise by modules and minimal sets."""
    circuit, through = system._model_.parts.circuit, set[str]()
    tables = [len(gate.inputs) for gate in circuit.gates if not isinstance(gate.rule, int)]
    written = None if tables else _nested(circuit, through)
    if written is not None and length(circuit) == len(circuit.used()):
        return written, set()
    if max(tables, default=0) <= _TABLE and len(circuit.used()) <= _BLOCKS // 2:
        modular = _nested(system._model_.tree, through)
        if modular is not None and (
            written is None or sum(1 for _ in _leaves(modular)) <= 2 * length(circuit)
        ):
            return modular, through
    if written is None:
        raise LimitError(
            f"The block diagram of this system of {system.order} components would be too large to "
            f"read: over {_BLOCKS} blocks, or {_DEPTH} levels. Draw its modules one at a time, or "
            "the graph of a network."
        )
    return written, set()


class _Piece(NamedTuple):
    """Part of a diagram that is entered at (0, 0) and left at (width, exit)."""

    width: float
    top: float
    bottom: float
    nodes: list[Node]
    wires: list[Wire]
    exit: float = 0


def _put(piece: _Piece, x: float, y: float, nodes: list[Node], wires: list[Wire]) -> None:
    nodes += [node._replace(x=node.x + x, y=node.y + y) for node in piece.nodes]
    wires += [w._replace(points=[(a + x, b + y) for a, b in w.points]) for w in piece.wires]


def _single(node: Node) -> _Piece:
    half = node.height / 2
    return _Piece(node.width, -half, half, [node._replace(x=node.width / 2)], [])


def _in_series(pieces: Sequence[_Piece]) -> _Piece:
    nodes: list[Node] = []
    wires: list[Wire] = []
    x = 0.0
    for i, piece in enumerate(pieces):
        if i:
            wires.append(Wire([(x, 0), (x + _LEAD, 0)]))
            x += _LEAD
        _put(piece, x, 0, nodes, wires)
        x += piece.width
    return _Piece(x, min(p.top for p in pieces), max(p.bottom for p in pieces), nodes, wires)


def _in_rows(pieces: Sequence[_Piece], line: float) -> _Piece:
    """A series that goes on in the next row when one is full."""
    total = sum(piece.width + _LEAD for piece in pieces)
    height = max(piece.bottom - piece.top for piece in pieces) + 2
    room = max(1.15 * line - 3, (total * height) ** 0.5)
    room = min(room, total / -(-total // room) + max(piece.width for piece in pieces))
    room = max(room, *(piece.width for piece in pieces))
    rows: list[list[_Piece]] = [[]]
    for piece in pieces:
        if rows[-1] and sum(x.width + _LEAD for x in rows[-1]) + piece.width > room:
            rows.append([])
        rows[-1].append(piece)
    first, *rest = map(_in_series, rows)
    if not rest:
        return first
    right = max(row.width for row in (first, *rest)) + _LEAD
    nodes, wires, y, last = list(first.nodes), list(first.wires), 0.0, first
    for row in rest:
        between = y + last.bottom + _GAP + 0.2
        below = between + _GAP + 0.2 - row.top
        turn = [(last.width, y), (right, y), (right, between), (-_LEAD, between), (-_LEAD, below)]
        wires.append(Wire([*turn, (0, below)]))
        _put(row, 0, below, nodes, wires)
        y, last = below, row
    return _Piece(last.width, first.top, y + last.bottom, nodes, wires, y)


def _in_parallel(pieces: Sequence[_Piece], vote: Node | None) -> _Piece:
    nodes: list[Node] = []
    wires: list[Wire] = []
    levels = [0.0]
    for above, below in zip(pieces, pieces[1:], strict=False):
        levels.append(levels[-1] + above.bottom + _GAP - below.top)
    levels = [y - levels[-1] / 2 for y in levels]
    right = max(piece.width for piece in pieces) + 2 * _LEAD
    if vote is not None:
        vote = vote._replace(x=right + 0.8 + levels[-1] / 4 + vote.width / 2)
    for piece, y in zip(pieces, levels, strict=True):
        x = (right - piece.width) / 2
        _put(piece, x, y, nodes, wires)
        if piece.nodes[0].shape != "label" or len(piece.nodes) > 1:
            onward = [] if vote is None else [(vote.x, 0.0)]
            wires += [Wire([(0, y), (x, y)]), Wire([(x + piece.width, y), (right, y), *onward])]
    wires += [Wire([(x, levels[0]), (x, levels[-1])]) for x in ([0] if vote else [0, right])]
    if vote is not None:
        nodes.append(vote)
        right = vote.x + vote.width / 2
    return _Piece(right, levels[0] + pieces[0].top, levels[-1] + pieces[-1].bottom, nodes, wires)


def _in_bridge(pieces: Sequence[_Piece]) -> _Piece:
    """A single block in the middle stands on the cross link; anything larger lies along it."""
    a, b, middle, c, d = pieces
    nodes: list[Node] = []
    wires: list[Wire] = []
    upright = len(middle.nodes) == 1
    clear = _GAP if upright else 2 * _GAP
    upper = middle.top - clear - max(a.bottom, c.bottom)
    lower = middle.bottom + clear - min(b.top, d.top)
    left, right = max(a.width, b.width), max(c.width, d.width)
    start = _LEAD + left + (_GAP if upright else 2 * _LEAD)
    after = start + middle.width + (_GAP if upright else 2 * _LEAD)
    end = after + right + _LEAD
    for y, first, second in ((upper, a, c), (lower, b, d)):
        x, z = _LEAD + (left - first.width) / 2, after + (right - second.width) / 2
        _put(first, x, y, nodes, wires)
        _put(second, z, y, nodes, wires)
        stretches = ((0, x), (x + first.width, z), (z + second.width, end))
        wires += [Wire([(u, y), (v, y)]) for u, v in stretches]
    _put(middle, start, 0, nodes, wires)
    wires += [Wire([(x, upper), (x, lower)]) for x in (0, end)]
    if upright:
        x = start + middle.width / 2
        wires += [Wire([(x, upper), (x, middle.top)]), Wire([(x, middle.bottom), (x, lower)])]
    else:
        x, z = start - _LEAD, start + middle.width + _LEAD
        wires += [
            Wire([(x, upper), (x, 0), (start, 0)]),
            Wire([(z - _LEAD, 0), (z, 0), (z, lower)]),
        ]
    return _Piece(end, upper + min(a.top, c.top), lower + max(b.bottom, d.bottom), nodes, wires)


def _label(symbol: sp.Symbol) -> list[Math]:
    return wrapped(symbol.name) if len(symbol.name) > 22 else [math("#", symbol)]


def system_diagram(system: System, line: float, web: bool = False) -> Drawing:
    """As the network from which it was made, if that is small; and otherwise in blocks."""
    return network_diagram(system, web) or block_diagram(system, line, web)


def block_diagram(system: System, line: float, web: bool = False) -> Drawing:
    root, through = _structure(system)
    drawing = Drawing(Formulas((c.name for c in system.components), web), name=system.name)

    def parts_of(group: _Group) -> list[_Piece]:
        if not _is_elided(group):
            return [laid_out(part) for part in group.parts]
        more = drawing.sized([math("⋯ # ⋯", f"{len(group.parts) - 4} more")], "label")
        return [*map(laid_out, group.parts[:3]), _single(more), laid_out(group.parts[-1])]

    def laid_out(part: _Group | int) -> _Piece:
        if isinstance(part, int):
            return _single(drawing.sized(_label(system.components[part])))
        if part.is_bridge:
            return _in_bridge(parts_of(part))
        if part.is_series:
            return _in_series(parts_of(part))
        vote = drawing.sized([math("#/#", part.k, len(part.parts))], "round")
        return _in_parallel(parts_of(part), None if part.k == 1 else vote)

    if isinstance(root, _Group) and root.is_series:
        whole = _in_rows(parts_of(root), line)
    else:
        whole = laid_out(root)
    _put(whole, 0, 0, drawing.nodes, drawing.wires)
    for x, y, way in ((0.0, 0.0, -1), (whole.width, whole.exit, 1)):
        drawing.wires.append(Wire([(x, y), (x + 1.6 * way, y)]))
        drawing.nodes.append(Node(x + 1.6 * way, y, 0.35, 0.35, [], "dot"))
    counts = Counter(_leaves(root))
    if max(counts.values()) > 1:
        how = (
            f"Drawn through minimal {' and '.join(sorted(through))}, so blocks"
            if through
            else "Blocks"
        )
        drawing.notes.append(text(f"{how} repeat: those with the same label are one component."))
    idle = [c for i, c in enumerate(system.components) if i not in counts]
    if idle:
        which = series_of(idle) if len(idle) <= 5 else text("# components", len(idle))
        drawing.notes.append(text("Irrelevant, and not drawn: #.", which))
    return drawing
