"""What the LaTeX, the diagrams and the descriptions say. None of this needs TeX."""

import copy
import json
import pickle
import re
import subprocess
import sys
from itertools import combinations, islice, permutations
from xml.etree import ElementTree

import networkx as nx
import pytest
import sympy as sp
from environment import ROOT
from test_latex import AWKWARD, NAMES, C, D, Made, diagrams, every_result, named_system, undecided

import symsig as ss
from symsig.export import breaking
from symsig.export.block_diagrams import _Group, _structure, system_diagram
from symsig.export.description import Description
from symsig.export.graphs import graph_diagram, is_graph
from symsig.notation.blocks import math, text
from symsig.notation.plain import render

p = sp.Symbol("p")


def formula(expression):
    return sp.latex(Made(text("$#$", expression))).strip("$")


def test_systems_and_signatures_are_formulas_in_the_notation_of_the_field():
    assert sp.latex(C) == r"\varphi_{C}(x) = x_{2} \lor (x_{1} \land x_{3})"
    assert sp.latex(ss.Signature([0, "2/3", "1/3"])) == (r"\mathbf{s} = (0, 2/3, 1/3)")
    a, b = sp.symbols("a busbar")
    assert sp.latex(ss.AtLeast(2, a, ~b, p)) == r"\mathbf{1}\{a + \neg \mathrm{busbar} + p \ge 2\}"
    assert "$" not in sp.latex(ss.k_out_of_n(150, 300))


def test_lifetime_forms():
    systems = ["x1 & (x2 | x3)", ss.k_out_of_n(2, 5), "AtLeast(2, a, b, c) & pump"]
    table = ss.latex_table(systems, ["lifetime"]).replace(r"\allowbreak ", "")
    assert r"\min(X_{1}, \max(X_{2}, X_{3}))" in table
    assert "$X_{4{:}5}$" in table
    assert r"\min((X_{a}, X_{b}, X_{c})_{2{:}3}, X_{\mathrm{pump}})" in table


def test_a_proof_shows_both_polynomials_the_factors_and_their_signs():
    source = sp.latex(ss.prove_order(D, C))
    assert re.findall(r"\\begin\{(proposition|proof)\}", source) == ["proposition", "proof"]
    assert r"T_{D} \le_{\mathrm{st}} T_{C}" in source
    assert "h_{D}(p) &= 3p^{2} - 3p^{3} + p^{4}" in source
    assert "p(1 - p)(1 - p + p^{2})" in source
    assert r"\item" not in source and "discriminant $-3$" in source


def test_only_a_proved_claim_looks_like_a_theorem():
    refuted = ss.prove_order(C, D)
    assert sp.latex(refuted).startswith(r"\begin{counterexample}")
    assert f"p = {refuted.witness[p]}" in sp.latex(refuted)
    assert "Undecided" in sp.latex(undecided())
    for verdict in (refuted, undecided()):
        shown = sp.latex(verdict) + verdict._repr_mimebundle_()["text/markdown"]
        assert not re.search(r"(?i)proposition|\{proof\}|\*\*proof|qed|∎", shown)


def test_a_long_proof_refers_to_the_certificate():
    source = sp.latex(ss.prove_order(ss.consecutive(3, 40), ss.consecutive(4, 40)))
    assert "too long to print" in source and "certificate" in source
    assert len(source) < 4000


def test_a_result_inside_a_formula_is_a_formula():
    source = sp.latex([ss.prove_order(D, C), ss.compare(C, D)])
    assert "proved" in source and "$" not in source and r"\begin" not in source


@pytest.mark.slow
def test_pretty_keeps_the_lines_of_every_result_whole():
    for thing in every_result():
        lines = sp.pretty(thing, use_unicode=False, num_columns=40).splitlines()
        assert lines == [line.rstrip() for line in render(thing._document_()).splitlines()]
    assert "T_D ≤_st T_C" in sp.pretty(ss.prove_order(D, C), use_unicode=True)


def test_different_names_never_print_alike():
    names = NAMES + AWKWARD
    source = sp.latex(ss.parallel(*map(sp.Symbol, names))).replace(r"\allowbreak ", "")
    assert len(set(source.split("=")[1].strip().split(r" \lor "))) == len(names)
    assert formula(sp.Symbol("x1")) != formula(sp.Symbol("x_1"))
    document = ss.latex_document(sp.Symbol("a2"), sp.Symbol("a_2"))
    assert "a_{2}" in document and r"\mathrm{a\_2}" in document


@pytest.mark.parametrize(
    ("name", "expected"),
    [("beta", r"\beta"), ("lambda_2", r"\lambda_{2}"), ("p_new", r"p_{\mathrm{new}}"),
     ("busbar", r"\mathrm{busbar}"), ("泵", r"U+6CF5")],
)  # fmt: skip
def test_parameters_are_mathematics_and_words_are_not(name, expected):
    assert expected in formula(sp.Symbol(name))


def test_names_deep_inside_an_expression_stay_text():
    name = r"\input{x}"
    x = sp.Symbol(name)
    deep = sp.binomial(x, 2) + sp.exp(sp.Dummy(name)) + sp.Function(name)(p).diff(p)
    source = ss.latex_document(deep, sp.Integral(x, (x, 0, 1)), name, C.named(name))
    assert r"\input" not in source and r"\textbackslash{}input\{x\}" in source


def test_markdown_holds_no_markup_of_a_user():
    name = "<script>$x$ | *a* [b](c)"
    markdown = ss.compare(C.named(name), D)._repr_mimebundle_()["text/markdown"]
    assert "<script" not in markdown and "*a*" not in markdown and "[b]" not in markdown
    assert {row.count("|") for row in markdown.splitlines() if row.startswith("|")} == {5}
    assert "<script" not in ss.series(sp.Symbol(name), "b")._repr_mimebundle_()["text/html"]


def test_breaking_a_formula_loses_nothing():
    tex = sp.latex(ss.consecutive(3, 60).reliability(p))
    lines = breaking.lines(tex, 30)
    assert len(lines) > 5 and all(line[0] in "+-" for line in lines[1:])
    assert max(map(breaking.width, lines)) <= 30
    assert "".join(lines).replace(" ", "") == tex.replace(" ", "")
    assert breaking.inline(tex, 8).replace(r"\allowbreak ", "") == tex


def test_numbers_too_long_for_python_are_printed():
    number = sp.Integer(7) ** 6000
    source = sp.latex(Made(text("$#$", math("#, #", number, number * p))))
    assert len(re.findall("[0-9]", source)) == 2 * 5071


@pytest.mark.slow
def test_table_columns_and_page_breaks():
    table = ss.latex_table([ss.bridge().named("bridge"), [0.5, 0.5]], ["h(p)", "mean", "cuts"])
    rows = [row.split(" & ") for row in table.splitlines() if " & " in row]
    assert rows[1][:3] == ["bridge", "$2p^{2} + 2p^{3} - 5p^{4} + 2p^{5}$", "$49/60$"]
    assert rows[2] == ["2", "$p$", "$1$", r"— \\"]
    assert r"\toprule" in table and "longtable" not in table
    assert r"\endhead" in ss.latex_table(ss.coherent_systems(5))
    assert table in ss.latex_document(pickle.loads(pickle.dumps(table)))
    assert table not in ss.latex_document(table + "")


def works(part, up):
    if isinstance(part, _Group) and part.is_bridge:
        a, b, middle, c, d = (works(inner, up) for inner in part.parts)
        return (a and (c or (middle and d))) or (b and (d or (middle and c)))
    if isinstance(part, _Group):
        return sum(works(inner, up) for inner in part.parts) >= part.k
    return part in up


def test_a_block_diagram_has_the_structure_function_of_its_system():
    systems = [x for n in range(1, 6) for x in ss.coherent_systems(n)]
    systems += [ss.System("AtLeast(2, a, a & b, c, d) | e"), ss.System("a | (a & b)")]
    systems += [
        ss.bridge().subs(dict(enumerate(x, 1))) for x in islice(permutations("abcde"), 0, 120, 7)
    ]
    systems += [ss.bridge().dual(), ss.bridge().subs({3: ss.parallel("a", "b")}) & "c"]
    for system in systems:
        root, _ = _structure(system)
        paths = [{system.components.index(c) for c in path} for path in system.min_paths()]
        for size in range(system.order + 1):
            for up in map(set, combinations(range(system.order), size)):
                assert works(root, up) == any(path <= up for path in paths)


def test_a_diagram_says_when_blocks_repeat_or_are_missing():
    assert "minimal paths, so blocks repeat" in ss.tikz(ss.consecutive(2, 5, "G"))
    assert "minimal cuts, so blocks repeat" in ss.tikz(ss.consecutive(2, 9))
    assert "repeat" not in ss.tikz(C) + ss.tikz(ss.k_out_of_n(2, 3))
    assert "not drawn: $c$" in ss.tikz(ss.System("a & b", components=["a", "b", "c"]))
    assert "296 more" in ss.tikz(ss.k_out_of_n(150, 300))


def test_no_two_boxes_of_a_diagram_overlap():
    for thing in diagrams():
        drawing = graph_diagram(thing) if is_graph(thing) else system_diagram(thing, 40)
        for a, b in combinations([x for x in drawing.nodes if x.shape != "label"], 2):
            apart = abs(a.x - b.x) - (a.width + b.width) / 2
            assert apart > 0 or abs(a.y - b.y) > (a.height + b.height) / 2


def test_a_hasse_diagram_has_the_covering_pairs_with_the_greater_above():
    graph = ss.order_graph(ss.coherent_systems(4), "st")
    drawing = graph_diagram(nx.transitive_closure(graph))
    height = {node: -box.y for node, box in zip(graph, drawing.nodes, strict=True)}
    assert len(drawing.wires) == graph.number_of_edges()
    assert all(height[u] < height[v] for u, v in graph.edges)


def test_a_cycle_of_precedence_keeps_its_arrows():
    cycle = nx.DiGraph([(0, 1), (1, 2), (2, 0)], order="sp")
    assert ss.tikz(cycle).count(r"\draw[->]") == 3


def test_the_svg_of_a_system_holds_its_names_as_text():
    names = [*NAMES, "<b>", "泵", '" x="1']
    picture = ElementTree.fromstring(named_system(names)._repr_mimebundle_()["image/svg+xml"])
    labels = ["".join(x.itertext()) for x in picture.iter("{http://www.w3.org/2000/svg}text")]
    assert sorted(labels) == sorted(names)


def test_a_system_too_large_to_draw_still_shows_in_a_notebook():
    system = ss.consecutive(3, 300)
    assert set(system._repr_mimebundle_()) == {"text/plain", "text/latex"}
    with pytest.raises(ss.LimitError, match="too large to read"):
        ss.tikz(system)


def test_a_description_is_short_and_its_data_whole():
    system = ss.consecutive(3, 300)
    description = Description(system)
    assert len(str(description)) < 600 and "298 sets" in str(description)
    data = json.loads(json.dumps(description.data))
    assert ss.Signature(data["signature"]) == system.signature()
    assert ss.System.from_cuts(data["min_cuts"]) == ss.System(data["structure"]) == system
    assert data["min_paths"] is None and data["count_min_paths"] == system.count_min_paths()
    assert "s_151 = 1, and the other entries are 0" in str(Description(ss.k_out_of_n(150, 300)))
    assert "not coherent" in str(Description("a | (a & b)"))
    assert "2/3 P(X_{2:3} > t) + 1/3 P(X_{3:3} > t)" in str(Description([0, "2/3", "1/3"]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.latex_table([C], ["signatur"]), "Did you mean 'signature'"),
        (lambda: ss.latex_table([]), "at least one system"),
        (lambda: ss.latex_table("a & b"), "must be a list"),
        (lambda: ss.latex_document(None), "cannot hold None"),
        (lambda: ss.tikz([0.5, 0.5]), "does not determine a structure"),
        (lambda: ss.tikz(nx.Graph()), "no nodes"),
        (lambda: ss.tikz(nx.path_graph(300)), "300 nodes"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()


@pytest.mark.slow
def test_importing_and_typesetting_load_no_heavy_package():
    code = (
        "import sys, symsig as ss; ss.latex_document(ss.tikz(ss.bridge()));"
        "print({'matplotlib', 'networkx', 'numpy', 'IPython'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "set()"


@pytest.mark.slow
def test_printing_loads_the_layer_that_it_needs():
    code = "import symsig as ss, sympy as sp; print(sp.latex(ss.series(1)))"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == r"\varphi(x) = x_{1}"


def test_the_manual_gives_the_preamble_that_documents_use():
    manual = (ROOT / "docs" / "latex.md").read_text(encoding="utf-8")
    (preamble,) = re.findall(r"```latex\n(.*?)```", manual, re.DOTALL)
    assert preamble + r"\begin{document}" in ss.latex_document()


def test_an_order_graph_draws_itself_and_stays_a_digraph():
    graph = ss.order_graph(ss.coherent_systems(3), "hr")
    picture = ss.tikz(graph).bundle["image/svg+xml"]
    assert isinstance(graph, nx.DiGraph) and nx.has_path(graph, 0, 4)
    assert list(graph.edges) == [(0, 1), (1, 2), (2, 3), (3, 4)]
    for twin in (graph, graph.copy(), copy.deepcopy(graph), pickle.loads(pickle.dumps(graph))):
        assert twin._repr_mimebundle_()["image/svg+xml"] == picture
        twin.add_edge(0, 4)
        assert len(twin.edges) == 5 and 0 in twin.pred[4]
        twin.remove_edge(0, 4)
    assert "image/svg+xml" in graph.subgraph([0, 1])._repr_mimebundle_()
    assert "nothing to draw" in ss.order_graph([])._repr_mimebundle_()["text/plain"]
    graph.add_nodes_from(range(300))
    assert set(graph._repr_mimebundle_()) == {"text/plain"}
