"""What brief=, digits=, layout= and caption= do to the source. None of this needs TeX."""

import pickle
import re
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy.stats import Uniform, Weibull
from test_latex import C, D

import symsig as ss
from symsig.export.boxes import Group, Line, pages
from symsig.export.branches import branches

p, t = sp.Symbol("p"), sp.Symbol("t", positive=True)
B, V = ss.bridge().named("B"), ss.k_out_of_n(2, 3).named("V")


def definitions(source, name):
    return source.replace("&", "").count(rf"\varphi_{{{name}}}(x) =")


def test_without_options_it_is_sympy_latex():
    for thing in (C, C.signature(), ss.prove_order(D, C), ss.compare(D, C, orders=["hr"])):
        assert ss.latex(thing) == sp.latex(thing)
    for thing in (sp.Rational(1, 3), sp.sqrt(p), 0.25, sp.eye(2), [p, 1], {p: 2}):
        assert ss.latex(thing).split() == sp.latex(thing).split()
        assert ss.latex_document(ss.latex(thing)) == ss.latex_document(thing)
    assert r"\input" not in ss.latex([sp.Symbol(r"\input{x}"), r"\input{x}"]) + ss.latex(r"\input")


def test_brief_names_systems_and_keeps_hypotheses():
    law = sp.exp(-2 * t)
    for verdict, hypothesis in (
        (ss.prove_order(D, C, "lr"), "absolutely continuous law of independent"),
        (ss.prove_order(C, D, "hr", of="signature"), "false"),
        (ss.prove_order(D.named("D"), C, of="structure"), "every state"),
        (ss.prove_order(D, C, copula=ss.Copula.clayton(1)), "Clayton"),
        (ss.prove_order(C.distribution(law), V.distribution(sp.exp(-t))), "e^{- 2 t}"),
        (ss.prove_preserves(C, "IFR"), "independent components"),
        (ss.compare(D, C, orders=["st"]), "identically distributed"),
    ):
        brief = ss.latex(verdict, brief=True)
        assert r"\land" not in brief and "2/3, 1/3)" not in brief and hypothesis in brief
        assert len(brief) < len(ss.latex(verdict))


def test_brief_still_defines_a_system_that_has_no_name():
    source = ss.latex(ss.prove_order(ss.series(2), C), brief=True)
    assert (definitions(source, 1), definitions(source, "C")) == (1, 0)


@pytest.mark.parametrize("brief", [False, True])
def test_a_document_introduces_each_system_once(brief):
    results = [ss.prove_order(D, C), ss.prove_order(C, V, "hr"), ss.prove_order(D, C, "hr")]
    source = ss.latex_document(results, ss.compare(V, D, orders=["st"]), brief=brief)
    assert [definitions(source, name) for name in "CDV"] == [1, 1, 1]
    assert source.count("3p^{2} - 3p^{3} + p^{4}") == 1
    assert definitions(ss.latex_document(C, results[0], brief=brief), "C") == 1
    assert not definitions(ss.latex_document(ss.latex_table([C, D]), results[0]), "C")
    assert definitions(ss.latex_document(ss.latex_table([C, D], ["order"]), results[0]), "C")


@pytest.mark.parametrize("brief", [False, True])
def test_a_name_that_changes_its_meaning_is_defined_again(brief):
    results = [ss.prove_order(x, C) for x in (D, ss.series(2).named("D"), D)]
    source = ss.latex_document(results, brief=brief)
    assert (definitions(source, "D"), definitions(source, "C")) == (3, 1)


def test_a_number_stands_for_a_system_only_in_the_very_next_result():
    st_, hr = (ss.prove_order(ss.series(2), ss.parallel(2), order) for order in ("st", "hr"))
    assert definitions(ss.latex_document(st_, "And so:", hr), 1) == 1
    assert definitions(ss.latex_document(st_, ss.select([[1, 0], [0, 1]]), hr), 1) == 2
    assert definitions(ss.latex_document(st_, ss.prove_order(ss.series(3), [0, 1]), hr), 1) == 3


def test_one_order_of_terms():
    rising = "3p^{2}-3p^{3}+p^{4}"
    for source in (ss.latex_table([D]), ss.latex(ss.prove_order(D, C)), ss.latex(D.reliability(p))):
        assert rising in source.replace(" ", "")
    assert ss.latex(V.survival(sp.Function("Fbar")(t), t)) == r"3 \bar{F}(t)^{2} - 2 \bar{F}(t)^{3}"
    rates = sp.exp(-2 * t) + sp.exp(-sp.sqrt(3) * t) + sp.exp(t) - 1
    assert ss.latex(rates) == r"e^{t} - 1 + e^{- \sqrt{3} t} + e^{- 2 t}"
    k, n = sp.symbols("k n")
    assert [ss.latex(x) for x in (n - k + 1, 2 * p - 1)] == ["n - k + 1", "2 p - 1"]


def test_votes_are_indicators_on_paper_and_still_read_back_as_text():
    system = ss.System("AtLeast(2, a, b & (c | d), AtLeast(2, e, f, g))")
    assert sp.latex(system).replace(r"\allowbreak ", "") == (
        r"\varphi(x) = \mathbf{1}\{a + (b \land (c \lor d)) + \mathbf{1}\{e + f + g \ge 2\} \ge 2\}"
    )
    assert r"\mathbf{1}\{x_{1} + \cdots + x_{30} \ge 9\}" in sp.latex(ss.k_out_of_n(9, 30))
    shown = system._repr_mimebundle_()
    assert "AtLeast" not in shown["text/latex"] + shown["text/html"] + ss.latex_document(system)
    assert ss.System(repr(system).removeprefix("System(")[:-1]) == system


def test_a_weighted_system_shows_its_weights():
    system = ss.weighted(1, {"a": 0.75, "b": 0.5, "c": 0.25, "d": 0.25})
    assert sp.latex(system) == r"\varphi(x) = \mathbf{1}\{3 a + 2 b + c + d \ge 4\}"
    assert ss.System(repr(system).removeprefix("System(")[:-1]) == system


def test_formulas_of_lifetimes_read_as_what_they_are():
    q, G = sp.Symbol("q", positive=True), sp.Function("G")
    quantile = ss.latex(B.distribution(sp.exp(-t)).quantile(q))
    assert quantile.startswith(r"\inf\{t : 1 - 2 e^{- 2 t}") and quantile.endswith(r"\ge q\}")
    assert ss.latex(sp.log(2) ** q) == r"\left(\log{\left(2 \right)}\right)^{q}"
    assert ss.latex(ss.Distribution(G(t)).density(t)) == "- G'(t)"


@given(st.fractions(Fraction(1, 10**6), 10**6, max_denominator=10**12), st.integers(1, 12))
def test_a_rounded_number_is_right_to_its_last_digit(value, digits):
    mantissa, _, power = ss.latex(sp.S(value), digits=digits).partition(r" \times 10^")
    shown = Fraction(mantissa) * Fraction(10) ** int(power.strip("{}") or 0)
    assert abs(shown - value) <= value * Fraction(5, 10**digits)
    assert shown not in (1, Fraction(1, 2)) or shown == value


def test_digits_round_values_and_say_so():
    table = ss.latex(ss.bridge().importance("birnbaum", 0.95), digits=3)
    assert "$0.0520$" in table and "(rounded)" in table and "/" not in table
    assert ss.latex(C.signature(), digits=2) == r"\mathbf{s}_{C} \approx (0, 0.67, 0.33)"
    assert ss.latex(D.signature(), digits=2) == r"\mathbf{s}_{D} = (0.25, 0.25, 0.5, 0)"
    assert "(0, 2/3, 1/3)" in ss.latex_document(ss.latex_table([C]), digits=3)
    assert ss.latex(np.array([0.12345, 0.5]), digits=2) == r"\left( 0.12, \ 0.5\right)"
    assert ss.latex(sp.Eq(p, sp.Rational(1, 3)), digits=2) == r"p = \frac{1}{3}"
    mean = ss.Distribution(Weibull("W", 1, 2))
    assert r"\approx 0.886226925453" in ss.latex(mean, digits=12)


def test_digits_leave_a_proof_exact():
    verdict = ss.prove_order(ss.consecutive(2, 9), ss.k_out_of_n(7, 9))
    source, (witness,) = ss.latex(verdict, digits=1), verdict.witness.values()
    assert f"$p = {witness}$" in source and r"\Delta(p) \approx -" in source
    assert re.findall(r"h_\{\d\}\(p\) &= .*", source) == re.findall(
        r"h_\{\d\}\(p\) &= .*", ss.latex(verdict)
    )
    above, below = map(float, re.findall(r"h_\{\d\}\(p\) \\approx ([0-9.]+)", source))
    assert above > below


def test_fitted_numbers_print_as_they_were_typed():
    for scale in (1200, 1234.5678):
        survival = ss.Distribution(Weibull("W", scale, 2.35)).survival(t)
        assert ss.latex(survival) == rf"e^{{- \left(t/{scale}\right)^{{2.35}}}}"
    assert ss.latex(survival, digits=2) == r"e^{- \left(t/1200\right)^{2.4}}"


def test_an_enclosure_is_printed_in_decimals():
    source = ss.latex(ss.prove_order(ss.series(3), V, "hr", copula=ss.Copula.gumbel(2)))
    assert "(1.414213, 1.414214)" in source.replace(r"\allowbreak ", "") and "00000" not in source


def test_no_letter_of_a_proof_has_two_meanings():
    said = str(ss.prove_order(ss.series(3), V, "lr", copula=ss.Copula.frank(2)))
    assert " ".join(said.split()).count(" p = ") == 1 and "p1 = exp(-t)" in said


def test_branches_agree_with_the_formula():
    laws = {1: Uniform("U", 1, 3), 2: Uniform("V", 0, 2), 3: sp.exp(-t)}
    formula = C.distribution(laws).survival(t)
    x, found = branches(formula)
    assert x == t and len(found) >= 3 and ss.latex(formula).count("cases") == 2
    for point in (sp.Rational(i, 2) for i in range(1, 9)):
        (value,) = (branch.value for branch in found if point in branch.where)
        assert sp.expand(value.subs(t, point) - formula.subs(t, point)) == 0


def test_the_rows_of_a_comparison_and_its_table_alone():
    table = ss.compare(D, C, orders=["hr", ("st", "signature")])
    assert list(table) == [("hr", "lifetime"), ("st", "signature")]
    source = ss.latex_table(table)
    assert source.count("proved") == 2 and r"\varphi" not in source and "independent" in source
    assert "independent" not in ss.latex_table(table, caption=False)
    joined = ss.compare(D, C, orders=["st"], copula=ss.Copula.clayton(1))
    assert "Clayton" in ss.latex_table(joined, brief=True)
    assert table.to_pandas()["D <= C"].tolist() == ["proved", "proved"]


def test_a_document_lays_a_fragment_out_for_its_own_page():
    table = ss.latex_table(ss.coherent_systems(4))
    assert r"\begin{longtable}" in table
    for layout in ("twocolumn", "beamer"):
        source = ss.latex_document(table, layout=layout)
        assert r"\begin{longtable}" not in source and "\n20 & " in source
    assert "lmodern" not in ss.latex_document(layout="twocolumn")
    formula = pickle.loads(pickle.dumps(ss.latex(C)))
    assert rf"\[ {formula} \]" in ss.latex_document(formula)


@given(st.lists(st.lists(st.integers(1, 6), min_size=1, max_size=6), min_size=1, max_size=6))
def test_pages_lose_nothing_and_fit(heights):
    numbers = iter(range(100))
    groups = [
        Group([Line(str(next(numbers)), x) for x in own], lambda body, *_: f"({body})", 1)
        for own in heights
    ]
    found = pages(Group(groups), 9)
    assert re.findall(r"\d+", " ".join(x.tex for x in found)) == [*map(str, range(next(numbers)))]
    assert all(x.height <= 9 and x.tex.count("(") == x.tex.count(")") > 0 for x in found)


def test_a_bridge_and_a_network_are_drawn_as_such():
    for bridge in (ss.bridge(), ss.System("(a & d) | (b & e) | (a & c & e) | (b & c & d)")):
        assert ss.tikz(bridge).count(r"\node[box node") == 5 and "repeat" not in ss.tikz(bridge)
    graph = nx.DiGraph(["sa", "sb", "at", "bt"])
    graph.add_edge("a", "b", two_way=True)
    system = ss.System.from_graph(graph, ["s", "t"])
    for twin in (graph, system.named("N"), pickle.loads(pickle.dumps(system))):
        picture = ss.tikz(twin)
        assert (picture.count(r"\draw"), picture.count(r"\draw[->]")) == (5, 4)
    assert "terminal node" not in ss.tikz(system.dual()) + ss.tikz(system & "pump")


def test_captions():
    assert "System $C$." in ss.tikz(C) and "System" not in ss.tikz(C, caption=False)
    figure = ss.tikz(ss.consecutive(2, 6).named("K"), caption="50% & more")
    assert re.search(r"\\caption\{50\\% \\& more\. Drawn .* blocks repeat", figure)
    assert "System" not in figure and figure.startswith(r"\begin{figure}")


def test_no_pair_in_a_name_becomes_a_ligature_on_the_web():
    shown = ss.series(sp.Symbol("a--b"), sp.Symbol("c---d''"))._repr_mimebundle_()["text/latex"]
    assert "--" not in shown and "''" not in shown and shown.count("-") == 5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.latex(C, layout="two-column"), "Did you mean 'twocolumn'"),
        (lambda: ss.latex(C, digits=0), "digits"),
        (lambda: ss.latex_table([C], digits=2.5), "digits"),
        (lambda: ss.latex_document(C, brief="no"), "True or False"),
        (lambda: ss.latex_document(C, title=3), "title must be text"),
        (lambda: ss.latex_document({1: C}), "heading"),
        (lambda: ss.latex_document(C, certificates=True), "path of a folder"),
        (lambda: ss.tikz(C, caption=3), "caption must be text"),
        (lambda: ss.latex_table(ss.prove_order(D, C)), "no table"),
        (lambda: ss.latex_table(ss.compare(D, C, orders=["st"]), ["st"]), "orders="),
        (lambda: ss.compare(D, C, orders=[]), "empty"),
        (lambda: ss.compare(D, C, orders=[3]), "A row is"),
        (lambda: ss.compare(D, C, orders=["hazard"]), "Did you mean 'hr'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()
