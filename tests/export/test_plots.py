"""The numbers on the axes, against formulas that share nothing with the library."""

import io
import math
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import sympy as sp
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from scipy import stats
from sympy.stats import Exponential, Uniform, Weibull
from test_latex import NAMES, C, D

import symsig as ss


def plotted(*objects, **options):
    return ss.plot(*objects, ax=Figure().subplots(), **options)


def test_reliability_curves_stay_right_for_hundreds_of_components():
    vote, chain = plotted(ss.k_out_of_n(200, 400), ss.series(300)).lines
    p, h = vote.get_xydata().T
    assert h == pytest.approx(stats.binom.sf(199, 400, p), rel=1e-9, abs=1e-250)
    p, h = chain.get_xydata().T
    assert h == pytest.approx(p**300, rel=1e-9, abs=1e-250)
    assert max(h[1:] - h[:-1]) < 0.03


def test_survival_and_hazard_stay_right_for_hundreds_of_components():
    system, law = ss.k_out_of_n(150, 300), Weibull("X", 1000, 2)
    component = stats.weibull_min(2, scale=1000)
    t, survival = plotted(system, kind="survival", law=law).lines[0].get_xydata().T
    assert survival == pytest.approx(stats.binom.sf(149, 300, component.sf(t)), rel=1e-8)
    assert survival[-1] == pytest.approx(0.01)
    t, hazard = plotted(system, kind="hazard", law=law, until=1200).lines[0].get_xydata().T
    order_statistic = stats.beta(150, 151)
    density = order_statistic.pdf(component.sf(t)) * component.pdf(t)
    assert hazard == pytest.approx(density / order_statistic.cdf(component.sf(t)), rel=1e-8)


def test_laws_by_component_and_laws_that_end():
    laws = {1: Exponential("A", 1), 2: Exponential("B", 3)}
    assert plotted(ss.series(2), kind="hazard", law=laws).lines[0].get_ydata() == pytest.approx(4)
    line = plotted(ss.parallel(2), kind="survival", law=Uniform("U", 1, 2), until=3).lines[0]
    t, survival = line.get_xydata().T
    assert survival == pytest.approx(1 - (t - 1).clip(0, 1) ** 2)


def test_crossings_are_marked_where_the_verdict_has_them():
    (crossing,) = ss.prove_order(D, ss.bridge()).crossings
    height = float(D.reliability(crossing))
    ax = plotted(D, ss.bridge())
    assert list(ax.collections[0].get_offsets()[0]) == pytest.approx([float(crossing), height])
    assert [x.get_text() for x in ax.texts] == [f"$p = {sp.latex(crossing)}$"]
    (point,) = plotted(D, ss.bridge(), kind="survival").collections[0].get_offsets()
    assert list(point) == pytest.approx([-math.log(crossing), height])
    assert not plotted(C, D, C).collections


X = Exponential("X", 1)


@pytest.mark.parametrize(
    ("lifetime", "peer"),
    [
        (lambda: ss.standby(X, X, X), stats.gamma(3)),
        (
            lambda: ss.series(4).distribution(Weibull("W", 1, 0.5)),
            stats.weibull_min(0.5, 0, 1 / 16),
        ),
        (lambda: ss.k_out_of_n(200, 400).distribution(stats.uniform()), stats.beta(201, 200)),
        (lambda: ss.Distribution(X).residual(5), stats.expon()),
    ],
)
def test_distributions_are_plotted_against_time(lifetime, peer):
    for kind, expected in (
        ("reliability", peer.sf),
        ("density", peer.pdf),
        ("hazard", lambda t: peer.pdf(t) / peer.sf(t)),
    ):
        t, values = plotted(lifetime(), kind=kind).lines[0].get_xydata().T
        assert values == pytest.approx(expected(t), rel=1e-8, abs=1e-250)
        assert t[-1] == pytest.approx(min(peer.isf(0.01), 10 * peer.median()))


def test_systems_beside_distributions():
    ax = plotted([ss.series(2), D.distribution(X)], kind="density", law=Uniform("U", 0, 1), until=1)
    t, density = ax.lines[0].get_xydata().T
    assert density[:-1] == pytest.approx(2 * (1 - t[:-1]))
    assert [x.get_text() for x in ax.get_legend().get_texts()] == ["system 1", "D"]


def test_a_lifetime_that_may_be_zero_or_endless():
    for text, start, end in (("a & b", 0.25, 0.0025), ("a | b", 1, 0.2575)):
        ax = plotted(ss.System(text).distribution({"a": 0.25, "b": X}))
        assert ax.lines[0].get_ydata()[[0, -1]] == pytest.approx([start, end])
    with pytest.raises(ss.SymsigError, match="until"):
        plotted(ss.series(1).distribution({1: 0.5}))


def test_distributions_are_marked_only_where_they_cross():
    def marks(first, second, **options):
        ax = plotted(D.distribution(first, **options), ss.bridge().distribution(second), until=9)
        return [float(t) for points in ax.collections for t, _ in points.get_offsets()]

    assert marks(X, X) == pytest.approx([-math.log(1 - 0.5**0.5)])
    for second, options in ((Exponential("Y", 2), {}), (X, {"copula": ss.Copula.gumbel(2)})):
        [at] = marks(X, second, **options)
        heights = D.survival(X, at, **options), ss.bridge().survival(second, at)
        assert float(heights[0]) == pytest.approx(float(heights[1]), rel=1e-12)
    seldom_starts = ss.System("a & b").distribution({"a": 0.25, "b": X})
    assert not marks(seldom_starts, seldom_starts)


def test_curves_that_touch_do_not_cross():
    p = sp.Symbol("p")
    touching = ss.Signature.from_reliability(p + p * (1 - p) * (2 * p - 1) ** 2 / 4, p)
    assert not plotted(touching, [1]).collections


def test_bars_are_signatures_at_a_common_order():
    ax = plotted([C, [0, 1]], kind="signature")
    assert [3 * bar.get_height() for bar in ax.patches] == pytest.approx([0, 2, 1, 0, 1, 2])
    assert "extended to order 3" in ax.get_legend().get_texts()[1].get_text()


def test_names_are_not_read_as_mathematics():
    names = [*NAMES, r"$\frac$", r"\$x$"]
    legend = plotted([ss.series(1).named(name) for name in names]).get_legend()
    network = plotted(nx.path_graph(names))
    for owner, texts in ((legend, legend.get_texts()), (network, network.texts)):
        owner.figure.savefig(io.BytesIO(), format="png")  # Bad mathematics would raise.
        assert [x.get_text().replace(r"\$", "$").lstrip("\u200b") for x in texts] == names


def test_an_order_graph_is_drawn_on_new_axes():
    import matplotlib.pyplot as plt

    ax = ss.plot(ss.order_graph([C, D], "st"))
    plt.close(ax.figure)
    heights = {x.get_text()[0]: ax.transData.transform(x.get_position())[1] for x in ax.texts}
    assert heights["D"] < heights["C"]


@pytest.mark.parametrize(
    ("objects", "options", "message"),
    [
        ([], {}, "nothing to plot"),
        ([C], {"kind": "hazzard"}, "Did you mean 'hazard'"),
        ([C], {"until": 3}, "belong to"),
        ([C], {"kind": "survival", "until": -1}, "positive"),
        (
            [C],
            {"kind": "survival", "law": Exponential("X", sp.Symbol("r", positive=True))},
            "law has",
        ),
        ([C], {"kind": "hazard", "law": sp.Function("Fbar")}, "law has"),
        ([[sp.Symbol("b"), 1 - sp.Symbol("b")]], {}, "signature has parameters"),
        ([C.distribution(X)], {"kind": "signature"}, "no bars"),
        ([C.distribution(X)], {"law": X}, "laws already"),
        ([C.distribution(sp.Function("Fbar"))], {}, "law has"),
        ([nx.path_graph(2), C], {}, "drawn alone"),
        ([C], {"ax": "left"}, "must be matplotlib axes"),
    ],
)
def test_bad_input_is_named(objects, options, message):
    with pytest.raises(ss.SymsigError, match=message):
        ss.plot(*objects, **options)


def test_a_missing_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    with pytest.raises(ss.SymsigError, match=r"symsig\[plot\]"):
        ss.plot(C)


def crowded_plots():
    alike = [ss.bridge(), ss.k_out_of_n(2, 3), ss.series(1)]
    yield [D, *alike], "reliability"
    yield [ss.consecutive(2, 6), ss.series(1), ss.k_out_of_n(4, 6)], "reliability"
    yield ss.coherent_systems(3), "reliability"
    yield [D, *alike], "survival"
    yield [C, D, *alike], "signature"
    yield [[0.25] * 4, [0.3, 0.2, 0.2, 0.3]], "signature"


@pytest.mark.slow
@pytest.mark.parametrize("inches", [(3.5, 2.8), (6.4, 4.8)])
@pytest.mark.parametrize(("systems", "kind"), [*crowded_plots()])
def test_no_legend_or_label_covers_the_data(systems, kind, inches):
    """By the pixels: with the words hidden, their places are blank."""
    figure = Figure(inches, layout="constrained")
    canvas, ax = FigureCanvasAgg(figure), ss.plot(systems, kind=kind, ax=figure.subplots())
    canvas.draw()
    words = [ax.get_legend(), *ax.texts]
    boxes = [words[0].get_window_extent(), *map(Text.get_window_extent, words[1:])]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    figure.set_layout_engine("none")
    for artist in words:
        artist.set_visible(False)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1, :, :3].astype(int)
    for left, bottom, right, top in (map(int, box.extents) for box in boxes):
        assert not np.ptp(pixels[bottom:top, left:right], axis=2).any()  # The data are in colour.


def test_bars_and_curves_differ_without_colour():
    systems = ss.coherent_systems(4)[:8]
    assert len({x[0].get_hatch() for x in plotted(systems, kind="signature").containers}) == 8
    assert len({str(line._unscaled_dash_pattern) for line in plotted(systems).lines}) == 8


def test_curves_under_a_copula_and_hazard_rates_are_marked():
    vote, gumbel = ss.k_out_of_n(2, 4), ss.Copula.gumbel(2)
    ax = plotted(ss.series(1), vote, copula=gumbel)
    [(p, height)] = ax.collections[0].get_offsets()
    assert height == pytest.approx(p) == float(vote.reliability(float(p), copula=gumbel))
    assert "Gumbel" in ax.get_xlabel() and "independent" not in ax.get_xlabel()
    t = sp.Symbol("t", positive=True)
    ax = plotted(ss.Distribution(sp.exp(-t)), ss.Distribution(sp.exp(-(t**3))), kind="hazard")
    assert ax.collections[0].get_offsets().tolist() == [pytest.approx([3**-0.5, 1])]
    with pytest.raises(ss.SymsigError, match="has parameters"):
        plotted(vote, copula=ss.Copula.gumbel(sp.Symbol("theta")))
