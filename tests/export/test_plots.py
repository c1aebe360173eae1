"""The numbers on the axes, against formulas that share nothing with the library."""

import io
import math
import sys

import networkx as nx
import pytest
import sympy as sp
from matplotlib.figure import Figure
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
