"""Whatever is printed or drawn says what it assumes."""

import pytest
import sympy as sp
from matplotlib.figure import Figure
from sympy.stats import Weibull

import symsig as ss
from symsig.export.description import Description

PAIR = [ss.k_out_of_n(2, 3), ss.series(1)]
LAW = Weibull("W", 1, 10)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ss.select(PAIR),
        lambda: ss.rank_by_cuts(PAIR),
        lambda: ss.rank_by_cuts(PAIR, LAW, at=1),
        lambda: ss.rank_by_pseudo_signature(PAIR),
        lambda: ss.most_likely_cuts(PAIR[0]),
        lambda: ss.most_likely_cuts(ss.series(9)),
        lambda: ss.most_likely_cuts(PAIR[0], LAW, at=1),
        lambda: Description(PAIR[0]),
        lambda: Description([0, 1]),
    ],
)
def test_results_say_that_components_are_independent(make):
    result = make()
    assert "independent" in str(result) and "independent" in sp.latex(result)


@pytest.mark.parametrize("order", ["st", "sp", "mrl"])
def test_an_order_graph_names_its_laws(order):
    graph = ss.order_graph(PAIR, order)
    picture = ss.tikz(graph)
    caption = ss.plot(graph, ax=Figure().subplots()).get_xlabel()
    for shown in (picture, picture.bundle["image/svg+xml"], caption):
        assert "independent" in shown and ("exponential" in shown) == (order == "mrl")


@pytest.mark.parametrize("kind", ["survival", "hazard"])
def test_a_plot_names_the_law_that_it_chose(kind):
    for law in (None, LAW):
        label = ss.plot(PAIR[1], kind=kind, law=law, ax=Figure().subplots()).get_xlabel()
        assert "independent" in label and ("exponential" in label) == (law is None)
