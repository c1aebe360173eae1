"""Plots on matplotlib axes."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import combinations, cycle
from typing import TYPE_CHECKING, TypeAlias

import sympy as sp

from symsig._exact import Number, exact, to_algebraic
from symsig.errors import SymsigError, choose, shown
from symsig.export import curves
from symsig.export.distributions import name_of
from symsig.export.drawing import Drawing
from symsig.export.graphs import graph_diagram, is_graph
from symsig.export.names import visible
from symsig.export.placing import CROSSING, fit_xlabel, place_labels, place_legend
from symsig.lifetimes import Distribution
from symsig.lifetimes.copulas import Copula, as_copula
from symsig.lifetimes.inputs import Law
from symsig.lifetimes.origins import unknowns
from symsig.notation.blocks import Math, Name
from symsig.notation.labels import subscripts
from symsig.notation.plain import plain
from symsig.signatures import Signature, SurvivalSignature
from symsig.signs.roots import Root
from symsig.systems import System
from symsig.systems.mixtures import SystemLike, as_design, as_signature

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

Design: TypeAlias = System | Signature | SurvivalSignature
Plotted: TypeAlias = Design | Distribution

_IN_TIME = {
    "survival": "survival $P(T > t)$",
    "density": "density $f(t)$",
    "hazard": "hazard rate $r(t)$",
}
"""The kinds that are methods of a distribution, with their labels."""
_KINDS = ("reliability", "signature", *_IN_TIME)
_DASHES = (
    *("-", "--", "-.", ":"),
    *((0, dashes) for dashes in ((9, 2), (5, 1.5, 1, 1.5, 1, 1.5), (1, 4), (9, 2, 3, 2))),
)
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----", "++++", "oo", "||||", "**")
"""With these, curves and bars differ in print too."""
_LABELLED = 6
"""The most crossing points that get their values written beside them."""


def _literal(words: str) -> str:
    """Text that matplotlib neither reads as mathematics nor drops from a legend."""
    return "\u200b" * words.startswith("_") + visible(words).replace("$", r"\$")


def _designs(objects: Iterable[object]) -> list[Plotted]:
    found: list[Plotted] = []
    for thing in objects:
        if isinstance(thing, Plotted):
            found.append(thing)
        elif isinstance(thing, Iterable) and not isinstance(thing, str | Mapping):
            items = list(thing)
            several = not items or any(map(_is_design, items))
            found += _designs(items) if several else [as_design(items)]
        else:
            found.append(as_design(thing))
    return found


def _is_design(item: object) -> bool:
    """Whether an item of a list is a system, and not an entry of a signature."""
    if isinstance(item, str):
        return any(c.isalpha() or c == "," for c in item)
    boolean = isinstance(item, sp.logic.boolalg.BooleanFunction)
    return boolean or isinstance(item, Plotted | Iterable)


def _axes(ax: Axes | None) -> Axes:
    try:
        from matplotlib.axes import Axes
    except ImportError:
        raise SymsigError("Plots need the extra symsig[plot]: pip install matplotlib.") from None
    if ax is None:
        import matplotlib.pyplot as plt

        return plt.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise SymsigError(f"ax must be matplotlib axes, not {shown(ax)}.")
    return ax


def plot(
    *objects: SystemLike | Plotted | Iterable[SystemLike | Plotted] | nx.Graph,
    kind: str = "reliability",
    law: Law | None = None,
    until: Number | None = None,
    ax: Axes | None = None,
    copula: Copula | None = None,
) -> Axes:
    """Plot systems, signatures or distributions, or draw one graph. Needs matplotlib.

    No point is found by subtraction, so curves stay right at any order.

    Parameters
    ----------
    objects
        Systems, signatures and distributions, or lists of them; or one networkx graph.
    kind
        ``"reliability"`` for h(p), ``"signature"`` for bars, or ``"survival"``, ``"density"`` or
        ``"hazard"`` against time. With a distribution, ``"reliability"`` means ``"survival"``.
        Crossings of reliability, survival and hazard curves are isolated rigorously and marked.
        With unlike laws or a copula, that needs elementary formulas and small systems.
    law
        Against time: the components' law in systems and signatures, or a mapping by component,
        as in ``System.survival``. The default is exponential with mean 1.
    until
        The end of the time axis.
    ax
        The axes to draw on. The default is those of a new figure.
    copula
        The survival copula of the components in systems and signatures.

    Returns
    -------
    The axes.

    Examples
    --------
    >>> import symsig as ss
    >>> from matplotlib.figure import Figure
    >>> ax = ss.plot(ss.bridge(), ss.series(1), ax=Figure().subplots())
    >>> [label.get_text() for label in ax.texts]
    ['$p = 1/2$']
    """
    choose(kind, _KINDS, "kind of plot")
    is_diagram = any(map(is_graph, objects))
    things = [] if is_diagram else _designs(objects)
    designs = [x for x in things if not isinstance(x, Distribution)]
    if len(designs) < len(things):
        if kind == "signature":
            raise SymsigError("A distribution has no bars. Plot its system or signature.")
        if law is not None and not designs:
            raise SymsigError("A distribution has its laws already, so leave out law=.")
        kind = "survival" if kind == "reliability" else kind
    if kind not in _IN_TIME and (law is not None or until is not None):
        raise SymsigError('law and until belong to kind="survival", "density" and "hazard".')
    if copula is not None:
        copula = as_copula(copula)
        if kind == "signature" or not designs:
            raise SymsigError("copula= is for the curves of systems and signatures.")
        if copula._model_.ranges:
            raise curves.no_parameters("the copula")
    if is_diagram:
        if len(objects) > 1 or kind != "reliability":
            raise SymsigError(
                "A graph is drawn alone and has no kind. For a network's curves, plot "
                "System.from_graph(graph)."
            )
        return _diagram(graph_diagram(objects[0], web=True), ax)
    if not things:
        raise SymsigError("There is nothing to plot: give a system, signature or distribution.")
    own = [name_of(x) if isinstance(x, Distribution) else x.name for x in things]
    nouns = ["lifetime" if isinstance(x, Distribution) else "system" for x in things]
    labels = [
        _literal(name if name == given else f"{noun} {name}")
        for name, given, noun in zip(subscripts(own), own, nouns, strict=True)
    ]
    if kind == "signature":
        axes = _bars(designs, labels, ax)
    elif kind == "reliability" and copula is not None:
        axes = _distortions(designs, labels, copula, ax)
    elif kind == "reliability":
        axes = _reliability(designs, labels, ax)
    else:
        axes = _in_time(things, labels, kind, law, copula, until, ax)
    fit_xlabel(axes)
    if len(things) > 1 or own[0]:
        place_legend(axes, may_rise=kind not in ("reliability", "survival"))
    if kind == "signature":  # The legend may have raised the axis past any probability.
        axes.set_yticks([y for y in axes.get_yticks() if y <= min(1, axes.get_ylim()[1])])
    place_labels(axes)
    return axes


def _lines(ax: Axes, points: Sequence[curves.Curve], labels: list[str]) -> None:
    for curve, label, dashes in zip(points, labels, cycle(_DASHES)):
        ax.plot(*curve, linestyle=dashes, label=label)


def _mark(ax: Axes, marks: dict[tuple[float, float], str]) -> None:
    if marks:
        xs, ys = zip(*marks, strict=True)
        ax.scatter(xs, ys, s=22, color="black", zorder=3, clip_on=False)
    for point, words in marks.items() if len(marks) <= _LABELLED else ():
        ax.annotate(
            words, point, (0, 0), textcoords="offset points", ha="center", va="center",
            arrowprops={"arrowstyle": "-", "linewidth": 0.5, "color": "0.3"}, gid=CROSSING,
            in_layout=False,
        )  # fmt: skip


def _place(root: Root) -> str:
    """A crossing point: exactly if it is a short rational or surd, and otherwise in decimals."""
    if root.low == root.high and root.low.q < 10**6:
        return f"$p = {root.low}$"
    if root.polynomial.degree() == 2 and root.polynomial.height_bits() < 10:
        return f"$p = {sp.latex(to_algebraic(root))}$"
    return rf"$p \approx {curves.as_float(root.low):.6f}$"


def _reliability(designs: list[Design], labels: list[str], given: Axes | None) -> Axes:
    polynomials = [curves.polynomial(design) for design in designs]
    marks = {}
    for a, b in combinations(polynomials, 2):
        for root in curves.crossings(a, b):
            p = curves.as_float(root.low)
            marks[round(p, 14), round(curves.as_float(a(root.low)), 14)] = _place(root)
    ax = _axes(given)
    _lines(ax, [curves.sampled(design.reliability, 0, 1) for design in designs], labels)
    ax.set(
        xlim=(0, 1),
        xlabel="reliability $p$ of each independent component",
        ylabel="system reliability $h(p)$",
    )
    _mark(ax, marks)
    return ax


def _distortions(
    designs: list[Design], labels: list[str], copula: Copula, given: Axes | None
) -> Axes:
    import numpy as np

    functions = [partial(design.reliability, copula=copula) for design in designs]
    points = [curves.sampled(h, 0, 1) for h in functions]
    plain_designs = [x for x in designs if isinstance(x, System | Signature)]
    marks = {
        (
            round(p, 14),
            float(a.reliability(np.array([p]), copula=copula)[0]),
        ): rf"$p \approx {p:.6g}$"
        for a, b in combinations(plain_designs, 2)
        for p in curves.crossings_under(copula, a, b)
    }
    ax = _axes(given)
    _lines(ax, points, labels)
    ax.set(xlim=(0, 1), ylabel="system reliability $h(p)$")
    ax.set_xlabel(f"reliability $p$ of each component, with {_joined_by(copula)}")
    _mark(ax, marks)
    return ax


def _joined_by(copula: Copula) -> str:
    return _literal(plain(copula._model_.description(), True))


def _lifetime(thing: Plotted, law: Law | None, copula: Copula | None) -> Distribution:
    if isinstance(thing, Signature) and not all(x.is_number for x in thing):
        raise curves.no_parameters("a signature")
    if not isinstance(thing, Distribution):
        own = sp.exp(-sp.Symbol("t", positive=True)) if law is None else law
        thing = thing.distribution(own, copula=copula)
    if unknowns(thing._origin_):
        raise curves.no_parameters("the law")
    return thing


def _time_label(things: list[Plotted], law: Law | None, copula: Copula | None) -> str:
    """It says what the plot itself has assumed."""
    bare = sum(not isinstance(x, Distribution) for x in things)
    if not bare:
        return "time $t$"
    whose = "systems: " * (bare < len(things))
    components = "exponential components of mean 1" if law is None else "components"
    if copula is not None:
        return f"time $t$ ({whose}{components}, with {_joined_by(copula)})"
    return f"time $t$ ({whose}independent {components})"


def _in_time(
    things: list[Plotted],
    labels: list[str],
    kind: str,
    law: Law | None,
    copula: Copula | None,
    until: Number | None,
    given: Axes | None,
) -> Axes:
    lifetimes = [_lifetime(thing, law, copula) for thing in things]
    last = None if until is None else exact(until, "until")
    if last is not None and not (last.is_number and last.is_positive and last < 10**300):
        raise SymsigError(f"until must be a positive number, not {shown(until)}.")
    end = curves.horizon(lifetimes) if last is None else float(last)
    start = 0 if kind == "survival" else end / 1000  # At time 0 a density may be infinite.
    points = [curves.sampled(getattr(x, kind), start, end) for x in lifetimes]
    marks = {
        (t, height): rf"$t \approx {t:.4g}$"
        for pair in (combinations(lifetimes, 2) if kind != "density" else ())
        for t, height in curves.crossings_in_time(*pair, kind)
        if t <= end
    }
    ax = _axes(given)
    _lines(ax, points, labels)
    ax.set(xlim=(0, end), xlabel=_time_label(things, law, copula), ylabel=_IN_TIME[kind])
    if kind != "survival":
        ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    _mark(ax, marks)
    return ax


def _bars(designs: list[Design], labels: list[str], given: Axes | None) -> Axes:
    if not all(isinstance(design, System | Signature) for design in designs):
        raise SymsigError("A survival signature has no bars. Plot the System itself.")
    signatures = [as_signature(design) for design in designs]
    if not all(x.is_number for s in signatures for x in s):
        raise curves.no_parameters("a signature")
    n, share = max(map(len, signatures)), 0.8 / len(signatures)
    ax = _axes(given)
    from matplotlib.colors import to_rgb

    for j, (s, label) in enumerate(zip(signatures, labels, strict=True)):
        # Positions can be compared only at a common order.
        label += f" (extended to order {n})" * (len(s) < n)
        places = [i - 0.4 + share * (j + 0.5) for i in range(1, n + 1)]
        heights = [float(x) for x in s.extend(n)]
        hatch = _HATCHES[j % len(_HATCHES)]
        for bar in ax.bar(places, heights, share, label=label, snap=False, hatch=hatch):
            # The first is solid. The others are pale, so that their hatching shows.
            colour = bar.get_facecolor()
            pale = tuple(1 - 0.3 * (1 - x) for x in to_rgb(colour))
            bar.set(facecolor=pale if hatch else colour, edgecolor=colour, linewidth=0.6)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1, nbins=10)
    ax.set(xlim=(0.4, n + 0.6), xlabel="failure $i$", ylabel="$s_i = P(T = X_{i:n})$")
    return ax


def _words(line: Math) -> str:
    return "".join(
        _literal(part.text if isinstance(part, Name) else part.name)
        if isinstance(part, Name | sp.Symbol)
        else plain(Math((part,)), True)
        for part in line.parts
    )


def _diagram(drawing: Drawing, given: Axes | None) -> Axes:
    ax = _axes(given)
    from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
    from matplotlib.path import Path

    left, top, right, bottom = drawing.bounds()
    across, down = right - left + 1, bottom - top + 1
    figure = ax.figure
    if given is None:
        inches = min(0.19, 16 / max(across, down))
        size = max(4.5, across * inches + 0.2), down * inches + 0.6
        figure.set_size_inches(size)  # type: ignore[union-attr]
        figure.draw_without_rendering()  # type: ignore[union-attr]
    ax.set(xlim=(left - 0.5, right + 0.5), ylim=(bottom + 0.5, top - 0.5), xticks=[], yticks=[])
    frame = ax.get_position(original=True).transformed(figure.transSubfigure)
    em = min(frame.width / across, frame.height / down) * 72 / figure.dpi
    ax.set(aspect="equal", frame_on=False)
    for points, arrow, curved in drawing.wires:
        codes = [Path.MOVETO] + [Path.CURVE4 if curved else Path.LINETO] * (len(points) - 1)
        style = "-|>" if arrow else "-"
        path = Path(points, codes)
        wire = FancyArrowPatch(path=path, arrowstyle=style, mutation_scale=em, color="black")
        wire.set_linewidth(0.8)
        ax.add_patch(wire)
    for x, y, w, h, lines, shape in drawing.nodes:
        ax.add_patch(
            FancyBboxPatch(
                (x - w / 2, y - h / 2), w, h, "square,pad=0" if shape in ("box", "label")
                else "round,pad=0,rounding_size=0.84", linewidth=0.8 * (shape != "label"),
                facecolor="0.82" if shape == "terminal" else "white", edgecolor="black",
            )
        )  # fmt: skip
        words = "\n".join(map(_words, lines))
        ax.text(x, y, words, ha="center", va="center", fontsize=0.75 * em, usetex=False)
    notes = " ".join(plain(note, True) for note in drawing.notes)
    ax.set_xlabel(textwrap.fill(notes, 56), fontsize="small", usetex=False)
    return ax
