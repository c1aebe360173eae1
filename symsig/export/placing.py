"""Places for a plot's legend and labels at which they cover nothing."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from math import cos, pi, sin
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend
    from matplotlib.path import Path
    from matplotlib.text import Annotation
    from matplotlib.transforms import Bbox

CROSSING = "symsig-crossing"
"""The group id of the labels that are placed here."""

_ABOVE = ("upper left", "upper right", "upper center")
_CORNERS = (*_ABOVE[:2], "lower right", "lower left", "center right", "center left", _ABOVE[2])
_COMPACT = {"fontsize": "small", "labelspacing": 0.25, "borderpad": 0.2, "columnspacing": 1.0}
_DISTANCES = (5, 9, 16, 24, 34, 46, 60, 80)
"""From a point to its label, in points. Beyond the second, a line joins them."""


def _hits(ax: Axes, box: Bbox, taken: list[Bbox], clear: float = 2.5) -> int:
    """How many curves, bars and other labels a box in pixels touches."""
    box = box.padded(clear * ax.figure.dpi / 72)
    curves = (line.get_transform().transform_path(line.get_path()) for line in ax.lines)
    bars = (patch.get_window_extent() for patch in ax.patches)
    touched = sum(curve.intersects_bbox(box, filled=False) for curve in curves)
    return touched + sum(box.overlaps(other) for other in (*bars, *taken))


def _settle(ax: Axes) -> None:
    """Give the axes the size and the limits that they will be drawn with."""
    ax.get_ylim()
    figure = ax.figure.figure
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)


def _legend(ax: Axes, **options: Any) -> Legend:
    legend = ax.legend(frameon=False, **options)
    for entry in legend.get_texts():
        entry.set_usetex(False)
    return legend


def _inside(ax: Axes, places: Sequence[str], columns: int, style: Mapping[str, object]) -> bool:
    for place in places:
        box = _legend(ax, loc=place, ncols=columns, **style).get_window_extent()
        if ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max) and not _hits(ax, box, [], 5):
            return True
    return False


def place_legend(ax: Axes, may_rise: bool) -> None:
    """In a free corner; or over the data, if the axis ``may_rise``; or else above the axes."""
    _settle(ax)
    count = len(ax.get_legend_handles_labels()[1])
    columns, (low, high) = 1 + count // 13, ax.get_ylim()
    if any(_inside(ax, _CORNERS, columns, style) for style in ({}, _COMPACT)):
        return
    for growth in (1.2, 1.4, 1.7) if may_rise else ():
        ax.set_ylim(low, low + (high - low) * growth)
        if any(_inside(ax, _ABOVE, n, _COMPACT) for n in (columns, columns + 1)):
            return
    ax.set_ylim(low, high)
    for n in range(min(count, 6), 0, -1):
        legend = _legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=n, **_COMPACT)
        if (box := legend.get_window_extent()).width <= ax.bbox.width:
            break
    if ax.figure.figure.get_layout_engine() is None:  # Nothing else will make room for it.
        frame, share = ax.get_position(), box.height / ax.bbox.height
        ax.set_position((frame.x0, frame.y0, frame.width, frame.height * max(0.4, 1 - share)))


def fit_xlabel(ax: Axes) -> None:
    """On several lines, if it is wider than the axes, as it is in one column of a journal."""
    words = ax.get_xlabel()
    for share in (0.66, 0.45, 0.33):
        if ax.xaxis.label.get_window_extent().width > ax.bbox.width:
            ax.set_xlabel(textwrap.fill(words, max(12, int(share * len(words)))))


def _offsets(width: float, height: float) -> Iterator[tuple[float, float, float]]:
    """Centres for a label of this size, the nearest first, each with its distance."""
    for distance in _DISTANCES:
        for turn in (7, 3, 1, 5, 0, 4, 6, 2, 7.5, 3.5, 0.5, 4.5, 6.5, 2.5, 1.5, 5.5):
            x, y = cos(turn * pi / 4), sin(turn * pi / 4)
            across, up = (max(-1, min(1, 2 * z)) for z in (x, y))
            yield distance * x + across * width / 2, distance * y + up * height / 2, distance


def place_labels(ax: Axes) -> None:
    """Each crossing's label goes to the nearest place that is free."""
    from matplotlib.text import Annotation

    labels = [x for x in ax.texts if isinstance(x, Annotation) and x.get_gid() == CROSSING]
    if labels:
        _settle(ax)
    legend = ax.get_legend()
    taken = [] if legend is None else [legend.get_window_extent()]
    leaders: list[Path] = []
    for label in labels:
        box, leader = _placed(ax, label, taken, leaders)
        taken.append(box)
        leaders.append(leader)


def _placed(
    ax: Axes, label: Annotation, taken: list[Bbox], leaders: list[Path]
) -> tuple[Bbox, Path]:
    """The label's box, and the line to it from its point."""
    from matplotlib.path import Path
    from matplotlib.text import Text
    from matplotlib.transforms import Bbox

    pixels = ax.figure.dpi / 72
    width, height = Text.get_window_extent(label).size  # Without its line.
    (x, y), best = ax.transData.transform(label.xy), None
    for dx, dy, distance in _offsets(width / pixels, height / pixels):
        box = Bbox.from_bounds(
            x + dx * pixels - width / 2, y + dy * pixels - height / 2, width, height
        )
        inside = ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max)
        leader = Path([(x, y), (x + dx * pixels, y + dy * pixels)])
        hits = _hits(ax, box, taken) + 100 * (not inside)
        hits += sum(leader.intersects_bbox(other, filled=False) for other in taken)
        hits += sum(other.intersects_bbox(box, filled=False) for other in leaders)
        if best is None or hits < best[0]:
            best = hits, box, (dx, dy), distance, leader
        if not hits:
            break
    assert best is not None and label.arrow_patch is not None
    label.xyann = best[2]
    label.arrow_patch.set_visible(best[3] > _DISTANCES[1])
    return best[1], best[4]
