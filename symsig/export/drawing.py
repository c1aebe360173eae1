"""A diagram that has been laid out, and its TikZ and SVG forms.

Lengths are in em, with y growing downwards.
"""

from __future__ import annotations

import html
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import hypot
from typing import NamedTuple

import sympy as sp

from symsig.export.boxes import Line
from symsig.export.breaking import width
from symsig.export.formulas import Formulas
from symsig.export.layouts import Layout
from symsig.export.names import visible
from symsig.export.prose import environment, phrase
from symsig.notation.blocks import Math, Name, Text, math, text
from symsig.notation.plain import plain

Point = tuple[float, float]
_MARGIN = 0.5
"""Pictures that follow one another must not touch."""
_PIXELS = 15
_LEADING = 1.25


class Node(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    lines: Sequence[Math]
    shape: str = "box"
    """A "box", a "round" one, a shaded "terminal", a "dot", or a bare "label"."""


class Wire(NamedTuple):
    points: Sequence[Point]
    arrow: bool = False
    curved: bool = False
    """Whether the points are the four of a Bézier curve."""


@dataclass
class Drawing:
    formulas: Formulas
    nodes: list[Node] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    """What a reader needs to know."""
    name: str | None = None

    @property
    def caption(self) -> list[Text]:
        return [text("System #.", self.name), *self.notes] if self.name else self.notes

    def sized(self, lines: Sequence[Math], shape: str = "box") -> Node:
        """A node at the origin, large enough for its text."""
        inside = max(width(self.formulas(line)) for line in lines)
        height = _LEADING * len(lines)
        if shape == "label":
            return Node(0, 0, inside + 0.2, height, lines, shape)
        least = 2.4 if shape == "box" else 1.7
        return Node(0, 0, max(least, inside + 0.9), height + 0.45, lines, shape)

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        points = [point for wire in self.wires for point in wire.points]
        for x, y, w, h, _, _ in self.nodes:
            points += [(x - w / 2, y - h / 2), (x + w / 2, y + h / 2)]
        xs, ys = zip(*points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)


def wrapped(words: str, letters: int = 22) -> list[Math]:
    """A user's text as the lines of a node."""
    lines = textwrap.wrap(words, letters, break_on_hyphens=False) if len(words) > letters else []
    return [math("#", line) for line in lines or [words]]


def border(node: Node, towards: Point) -> Point:
    """Where a line from the node's centre leaves it."""
    dx, dy = towards[0] - node.x, towards[1] - node.y
    reach = max(abs(dx) / node.width, abs(dy) / node.height) * 2
    if node.width == node.height:
        reach = 2 * hypot(dx, dy) / node.width
    return (node.x + dx / reach, node.y + dy / reach) if reach else towards


def _number(x: float) -> str:
    return f"{round(x, 2) + 0:g}"


def _pairs(points: Iterable[Point]) -> list[str]:
    return [f"{_number(x)},{_number(y)}" for x, y in points]


_STYLES = {
    "box": "draw, fill=white",
    "round": "draw, fill=white, rounded corners=0.84em",
    "terminal": "draw, fill=black!18, rounded corners=0.84em",
    "dot": "fill, circle",
    "label": "fill=white",
}


def as_tikz(drawing: Drawing, layout: Layout, page: float, captioned: bool) -> Line:
    """A ``tikzpicture`` that is no higher than the page and no wider than the line."""
    left, top, right, bottom = drawing.bounds()
    caption = " ".join(phrase(note, drawing.formulas, 12) for note in drawing.caption) * captioned
    below = (2 + 0.9 * width(caption, True) // 20) * bool(caption)
    scale = min(layout.zoom, layout.picture / (right - left), (page - below) / (bottom - top))
    options = ["x=1em", "y=-1em", f"line width={_number(0.5 * max(scale, 0.5))}pt"]
    options += ["line cap=rect", ">=stealth", "inner sep=0pt"]
    if scale != 1:
        options += [f"scale={scale:.3f}", "transform shape"]
    shapes = dict.fromkeys(node.shape for node in drawing.nodes)
    # TikZ does not scale the radius of a corner with the rest.
    options += [
        f"\n  {shape} node/.style={{{_STYLES[shape].replace('0.84', _number(0.84 * scale))}}}"
        for shape in shapes
    ]
    body = []
    for wire in drawing.wires:
        points = [f"({pair})" for pair in _pairs(wire.points)]
        path = (
            "{} .. controls {} and {} .. {}".format(*points) if wire.curved else " -- ".join(points)
        )
        body.append(rf"\draw{'[->]' * wire.arrow} {path};")
    for x, y, w, h, lines, shape in drawing.nodes:
        words = r"\\".join(f"${drawing.formulas(line)}$" for line in lines)
        size = f"minimum width={_number(w)}em, minimum height={_number(h)}em"
        size += ", align=center" * (len(lines) > 1)
        body.append(rf"\node[{shape} node, {size}] at ({_pairs([(x, y)])[0]}) {{{words}}};")
    span = (right - left) * scale
    if caption:
        span = max(span, 20)
        (place,) = _pairs([((left + right) / 2, bottom + 0.8 / scale)])
        body.append(
            rf"\node[below, text width={_number(span)}em, align=flush center, font=\footnotesize, "
            f"scale={1 / scale:.4g}]\n  at ({place}) "
            f"{{{caption}}};"
        )
    margin = _number(_MARGIN / scale)
    body.append(rf"\path (current bounding box.south) +(0,{margin})")
    body.append(rf"  (current bounding box.north) +(0,-{margin});")
    picture = environment("tikzpicture", "\n".join(body), f"[{', '.join(options)}]")
    picture = picture.replace(", \n", ",\n")
    tall = (bottom - top) * scale + below + 2 * _MARGIN
    if span <= 20:
        return Line(picture, tall)
    fit = r"\ifdim\width>\linewidth\linewidth\else\width\fi"
    return Line(f"\\noindent\\resizebox{{{fit}}}{{!}}{{%\n{picture}}}", tall)


def _spans(line: Math, formulas: Formulas) -> str:
    out = []
    for part in line.parts:
        if isinstance(part, sp.Symbol) and part.name in formulas.symbols:
            letter, index = formulas.symbols[part.name]
            out.append(f'<tspan font-style="italic">{letter}</tspan>')
            out.append(f'<tspan dy="0.2" font-size="0.7">{index}</tspan>' * bool(index))
        elif isinstance(part, Name | sp.Symbol):
            words = part.text if isinstance(part, Name) else part.name
            out.append(html.escape(visible(words)))
        else:
            out.append(html.escape(plain(Math((part,)), True)))
    return "".join(out)


def as_svg(drawing: Drawing, captioned: bool = True) -> str:
    """An SVG picture, on white so that it shows in a dark theme too."""
    left, top, right, bottom = drawing.bounds()
    sentences = " ".join(plain(note, True) for note in drawing.caption) * captioned
    middle, span = (left + right) / 2, max(right - left, 22 * bool(sentences)) + 1
    notes = textwrap.wrap(sentences, int(span * 2.2))
    height = bottom - top + 1 + (0.5 + 1.1 * len(notes)) * bool(notes)
    x0, y0 = middle - span / 2, top - 0.5

    def box(x: float, y: float, w: float, h: float) -> str:
        return f'x="{x:.2f}" y="{y:.2f}" width="{w:.2f}" height="{h:.2f}"'

    body = [f'<rect {box(x0, y0, span, height)} fill="white"/>']
    body.append('<g stroke="black" stroke-width="0.07" fill="none">')
    for wire in drawing.wires:
        first, *rest = _pairs(wire.points)
        body.append(f'<path d="M{first} {"C" if wire.curved else "L"}{" ".join(rest)}"/>')
        if wire.arrow:
            head = " ".join(_pairs(_arrowhead(*wire.points[-2:])))
            body.append(f'<polygon points="{head}" fill="black"/>')
    fills = {"terminal": "#d1d1d1", "dot": "black"}
    for x, y, w, h, _, shape in drawing.nodes:
        style = {"box": "", "label": ' stroke="none"'}.get(shape, ' rx="0.84"')
        fill = fills.get(shape, "white")
        body.append(f'<rect {box(x - w / 2, y - h / 2, w, h)} fill="{fill}"{style}/>')
    body.append('</g><g font-family="Times New Roman, Times, serif" text-anchor="middle">')
    for node in drawing.nodes:
        for i, line in enumerate(node.lines):
            y = node.y + 0.3 + _LEADING * (i - (len(node.lines) - 1) / 2)
            words = _spans(line, drawing.formulas)
            body.append(f'<text x="{node.x:.2f}" y="{y:.2f}" font-size="0.95">{words}</text>')
    for i, note in enumerate(notes):
        place = f'x="{middle:.2f}" y="{bottom + 1.5 + 1.1 * i:.2f}"'
        body.append(f'<text {place} font-size="0.8">{html.escape(note)}</text>')

    def in_pixels(match: re.Match[str]) -> str:
        # Browsers round tiny font sizes up, so the file holds pixels and not em.
        numbers = re.sub(r"-?[0-9.]+", lambda m: _number(float(m[0]) * _PIXELS), match[2])
        return f' {match[1]}="{numbers}"'

    picture = re.sub(
        r' (x|y|dy|d|rx|points|viewBox|width|height|font-size|stroke-width)="([^"]*)"',
        in_pixels,
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{span:.2f}" '
        f'height="{height:.2f}" viewBox="{x0:.2f} {y0:.2f} {span:.2f} {height:.2f}">\n'
        + "\n".join(body),
    )
    return picture + "\n</g></svg>"


def _arrowhead(start: Point, tip: Point) -> list[Point]:
    length = hypot(tip[0] - start[0], tip[1] - start[1]) or 1
    dx, dy = ((b - a) / length for a, b in zip(start, tip, strict=True))
    x, y = tip[0] - 0.5 * dx, tip[1] - 0.5 * dy
    return [tip, (x + 0.17 * dy, y - 0.17 * dx), (x - 0.17 * dy, y + 0.17 * dx)]
