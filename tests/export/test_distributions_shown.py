"""Distributions in notebooks, documents and tables."""

import pytest
import sympy as sp
from environment import needs_tex
from scipy import stats
from sympy.stats import Exponential, Gamma, Uniform, Weibull
from test_latex import compiled

import symsig as ss

X = Exponential("X", 1)
PAIR = ss.parallel(2).named("A")


def rows(table):
    lines = table.bundle["text/markdown"].split("\n")
    return [[cell.strip(" $") for cell in x.split("|")[1:-1]] for x in lines[2:] if "|" in x]


def test_a_distribution_shows_its_survival_function_and_mean():
    T = PAIR.distribution(X)
    for shown in (T._repr_mimebundle_()["text/markdown"], sp.latex(T), ss.latex_document(T)):
        assert "2 independent components" in shown
        assert "2 e^{- t} - e^{- 2 t}" in shown and "E(T_{A}) = 3/2" in shown


def test_a_parameter_called_t_is_not_the_time():
    shown = sp.latex(ss.Distribution(Exponential("X", sp.Symbol("t", positive=True))))
    assert "P(T > x) = e^{- t x}" in shown


def test_what_has_no_short_formula_is_described_only():
    for T in (ss.k_out_of_n(500, 1000).distribution(X), PAIR.distribution(stats.lognorm(1))):
        assert T._repr_mimebundle_()["text/plain"] == str(T)


def test_a_table_of_distributions():
    lifetimes = [ss.standby(X, X), ss.Distribution(stats.gamma(7 / 3)), PAIR]
    table = ss.latex_table(lifetimes)
    assert rows(table) == [
        ["1", r"\left(1 + t\right) e^{- t}", "2", "2"],
        ["2", "—", r"\approx 2.33333", r"\approx 2.33333"],
        ["A", "2 e^{- t} - e^{- 2 t}", "3/2", "5/4"],
    ]
    assert "cold standby" in table and "In the other rows" in table


def test_a_row_has_the_structure_of_its_system_and_its_own_mean():
    joined = PAIR.distribution(X, copula=ss.Copula.fgm(1))
    table = ss.latex_table([joined, PAIR, ss.Distribution(X)], ["signature", "mean"])
    assert rows(table) == [["1", "(0, 1)", "17/12"], ["2", "(0, 1)", "3/2"], ["3", "—", "1"]]
    assert "copula" in table


@pytest.mark.slow
@needs_tex
def test_distributions_compile(tmp_path):
    laws = [X, Weibull("W", 1200, 2.35), Uniform("U", 1, 2), Gamma("G", 2.5, 9), sp.Function("G")]
    lifetimes = [ss.bridge().named("50% & $").distribution(law) for law in laws]
    lifetimes += [ss.standby(*laws[:2]), PAIR.distribution({1: 0.5, 2: X}).residual(1)]
    tables = ss.latex_table(lifetimes), ss.latex_table(lifetimes[:4], ["mean", "variance"])
    assert compiled(ss.latex_document(*lifetimes, *tables), tmp_path).stat().st_size
