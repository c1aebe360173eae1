"""Every kind of object, through pdflatex."""

import re
import shutil
import subprocess
from functools import cache

import networkx as nx
import pytest
import sympy as sp
from claims_for_all_n import PART_C
from environment import needs_tex
from sympy.stats import Exponential

import symsig as ss
from symsig.export.description import Description
from symsig.notation.blocks import Display, Items, Table, math, text
from symsig.notation.displayed import Displayed
from symsig.papers.report import PAPERS, audit

p, q, t, beta = sp.symbols("p q t beta")
NAMES = ["busbar", "valve1", "valve_1", "50%", "A&B", "_x", "pump A", "Kühler", r"\input{x}"]
AWKWARD = [
    "x1", "x_1", "a2", "a_2", "beta", "β", "$x^2$", "~#", "[a]*", "a--b", "a–b", "<b>", "a|b",
    "`q'", '"q"', "pump  A", " pump A", "泵", "阀", "Насос", "🙂", "a\nb", "}", "^^5c", "@@0@@",
]  # fmt: skip
C = ss.System("x2 | (x1 & x3)", name="C")
D = ss.System("x1 & (x2 | x3 | x4)", name="D")


def named_system(names):
    thirds = [[sp.Symbol(name) for name in names[i::3]] for i in range(3)]
    return ss.series(*(ss.parallel(*third) for third in thirds))


def undecided():
    return ss.prove_order(ss.series(2), ss.bridge(), "mrl", copula=ss.Copula.exchangeable())


class Made(Displayed):
    def __init__(self, *blocks):
        self.blocks = blocks

    def _document_(self):
        return self.blocks


def verdicts():
    wide = ss.consecutive(3, 14)
    mixed = ss.Signature([0.2, beta, 0.5 - beta, 0.3], name="mixed & 50%")
    a, b = (sp.Symbol(name) for name in ("valve1", "valve_1"))
    n, k, r = sp.symbols("n k r")
    common = sp.binomial(n - 1, k - 1) / sp.binomial(2 * n - 1, 2 * k - 2 - r)
    families = [
        ss.Family(common * own, (r, 0, k - 1), order=2 * n, position=2 * n - 2 * k + 2 + r)
        for own in (sp.binomial(n, k - 1 - r), sp.binomial(k - 1, r) * 2**r)
    ]
    types = {"new": [1, 2], "old_1": [3]}
    tables = [x.survival_signature(types) for x in (ss.series(3), C)]
    return [
        *(ss.prove_order(D, C, order) for order in ("st", "lr", "sp", "mrl", "ageing-rh")),
        ss.prove_order(C, D, "hr"),
        ss.prove_order(ss.bridge(), ss.k_out_of_n(2, 3)),
        ss.prove_order(D, C, "hr", of="signature"),
        ss.prove_order(ss.series(5), ss.bridge(), of="structure"),
        ss.prove_order(named_system(NAMES).named(NAMES[-1]), ss.parallel(9).named("泵_1")),
        ss.prove_order(wide, ss.consecutive(4, 14), "hr"),
        ss.prove_order(ss.k_out_of_n(31, 60), ss.consecutive(9, 60), "rh"),
        ss.prove_order([0.25] * 4, mixed),
        ss.prove_order(ss.series(2), ss.parallel(2), "hr", copula=ss.Copula.clayton(1)),
        ss.prove_order(*tables),
        ss.prove(a * (2 - b) >= b * (2 - a), assuming=a >= b),
        ss.prove(wide.reliability(p) < ss.consecutive(4, 14).reliability(p)),
        ss.prove(p**2 + q**2 + sp.Rational(1, 9) > p * q + p / 2),
        ss.prove_preserves(ss.bridge(), "IFR"),
        ss.prove_preserves(ss.k_out_of_n(2, 3), "IFR"),
        ss.prove_family(*families, "lr", assuming=[k >= 1, k <= n]),
        ss.prove_family(*families[::-1], "lr", assuming=[k >= 1, k <= n]),
        families[0],
        *(claim() for _, claim in PART_C.values()),
        undecided(),
    ]


def results():
    cycle = [[0.2, 0.2, 0.2, 0, 0.2, 0.2], [0.2, 0.1, 0.2, 0.2, 0.2, 0.1]]
    cycle.append([0.3, 0.1, 0.1, 0.1, 0.2, 0.2])
    laws = {c: Exponential(f"X{i}", i) for i, c in enumerate(C.components, 1)}
    return [
        C,
        named_system(NAMES),
        named_system(AWKWARD),
        ss.k_out_of_n(150, 300),
        C.signature(),
        ss.consecutive(3, 40).signature(),
        ss.Signature([beta, 1 - beta]),
        ss.Copula.fgm(sp.Symbol("theta")),
        ss.compare(D, C),
        ss.compare(ss.bridge().named("main bridge"), ss.k_out_of_n(2, 3).named("two_of_three")),
        ss.bridge().survival_signature({"outer": [1, 2, 4, 5], "50%": [3]}),
        ss.bridge().importance("criticality"),
        named_system(NAMES).importance("risk_achievement"),
        ss.select(cycle),
        ss.rank_by_cuts([D, C, ss.bridge()]),
        ss.rank_by_pseudo_signature([D, C, ss.bridge()]),
        ss.most_likely_cuts(C, laws, at=1),
        ss.find_counterexample(lambda system: ss.prove_preserves(system, "IFR"), 3),
        Description(ss.bridge()),
        Description(C.signature()),
        Description(ss.consecutive(3, 200)),
    ]


def audits():
    return [audit(), *map(audit, PAPERS)]


def network():
    graph = nx.MultiGraph(terminals=["s", "t"])
    for i, (u, v) in enumerate(["sa", "sb", "ab", "at", "bt", "bt"], 1):
        graph.add_edge(u, v, label=f"x{i}")
    return graph


def diagrams():
    small = [x for n in range(1, 5) for x in ss.coherent_systems(n)]
    return [
        C,
        ss.bridge(),
        ss.bridge().subs({3: ss.parallel("a", "b"), 4: ss.series("c", "d")}) & "e",
        ss.System.from_graph(nx.grid_2d_graph(3, 3), [(0, 0), (2, 2)], fails="nodes"),
        ss.System.from_graph(nx.DiGraph(["sa", "sb", "ab", "at", "bt"]), ["s", "t"], fails="both"),
        ss.System("pump & AtLeast(2, a, b & c, d | e) & (f | (g & (h | i)))"),
        ss.System("a & b", components=["a", "b", "c"]),
        named_system(NAMES),
        named_system(AWKWARD),
        ss.consecutive(2, 9),
        ss.k_out_of_n(150, 300),
        ss.series(40),
        ss.parallel("a component with a name so long that it has to be broken", "b"),
        network(),
        ss.System.from_graph(network(), ["s", "t"]),
        nx.grid_2d_graph(3, 4),
        nx.DiGraph(zip(NAMES, [*NAMES[1:], NAMES[0]], strict=True)),
        nx.petersen_graph(),
        ss.order_graph([C, D, ss.bridge().named("bridge"), ss.k_out_of_n(2, 3), [1]], "st"),
        ss.order_graph(small, "hr"),
        ss.order_graph(small[:8], "sp"),
    ]


def strains():
    """What is hard to fit on a page."""
    nested = text("The innermost case has $#$.", ss.consecutive(2, 12).reliability(p))
    for _ in range(6):
        nested = Items([[text("A case."), nested]])
    prose = text(
        "A claim in words, with $P(T > t) = h(p)$ and a_long_file_name_of_a_paper.tex. " * 3
    )
    every = ["structure", "lifetime", "order", "cuts", "paths", "signature", "reliability"]
    every += ["minimal_signature", "maximal_signature", "mean"]
    return [
        ss.latex_table([C, D, ss.bridge(), [0.5, 0.5]]),
        ss.latex_table(
            [*ss.coherent_systems(4), ss.bridge(), ss.consecutive(2, 8)],
            ["cuts", "signature", "h(p)", "minimal_signature", "mean"],
        ),
        ss.latex_table([named_system(NAMES).named("[1] *"), ss.consecutive(3, 20)]),
        ss.latex_table([C, ss.bridge()], every),
        ss.latex_table([ss.consecutive(4, 90)], ["cuts", "h(p)", "mean"]),
        Made(nested),
        Made(Table([text("claim"), text("found"), text("note")], [[prose, text("no"), prose]] * 4)),
        Made(Display(math("# = #", p, sp.Rational(7**200, 3**300)))),
        ss.consecutive(2, 12).hazard(sp.exp(-(t**2)), t),
        ss.bridge().survival(sp.Function("Fbar")(t), t),
        ss.bridge().survival(Exponential("X", sp.Symbol("lambda", positive=True)), t),
        sp.sqrt(ss.consecutive(2, 20).reliability(p)),
        ss.AtLeast(2, *map(sp.Symbol, NAMES)),
        ss.solve_order([0.25] * 4, [0.2, beta, 0.5 - beta, 0.3], "st", beta),
        ss.last_to_fail([C, D, ss.bridge()]),
        ss.joint_signature(C, D),
        ss.prove_order(ss.consecutive(2, 7), ss.k_out_of_n(5, 7)).crossings,
        " ".join(map(chr, [*range(0x220), *range(0x391, 0x3CA), *range(0x2010, 0x2035)])),
        "Plain text: " + " ".join(NAMES + AWKWARD) + " " + "long" * 40,
    ]


@cache
def every_result():
    return [*verdicts(), *results()]


def compiled(source, folder):
    """The PDF's text, once it has compiled with no error, overfull box or missing glyph."""
    (folder / "paper.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, timeout=300)
    log = (folder / "paper.log").read_text(errors="replace")
    trouble = re.findall(
        r"^(?:!|Overfull|Missing character|LaTeX Warning: Command).*\n.*\n.*", log, re.M
    )
    assert not trouble, "\n".join(trouble)
    assert run.returncode == 0
    return folder / "paper.pdf"


@pytest.mark.slow
@needs_tex
def test_every_kind_of_object_compiles_without_an_overfull_line(tmp_path):
    (tmp_path / "lamp.xml").write_text(
        '<opsa-mef><define-fault-tree name="Lamp"><define-gate name="no_light"><or>'
        '<event name="bulb_1"/><event name="mains"/></or></define-gate></define-fault-tree>'
        "</opsa-mef>"
    )
    tree = ss.read_fault_tree(tmp_path / "lamp.xml")
    contents = [
        tree,
        ss.tikz(tree),
        *every_result(),
        *map(ss.tikz, diagrams()),
        *strains(),
        *audits(),
    ]
    source = ss.latex_document(*contents)
    assert compiled(source, tmp_path).stat().st_size
    for layout in ("twocolumn", "beamer"):
        compiled(ss.latex_document(*contents, layout=layout), tmp_path)
    # The standard classes have a narrower line than latex_document's page.
    narrow = re.sub(r".*\{geometry\}\n.*parindent.*\n", "", source).replace("[11pt]", "[12pt]")
    assert "geometry" not in narrow
    compiled(narrow, tmp_path)


@pytest.mark.slow
@needs_tex
def test_names_are_printed_as_the_text_they_are(tmp_path):
    system = named_system(NAMES)
    for thing in (system, ss.tikz(system), ss.latex_table([system], ["cuts"])):
        pdf = compiled(ss.latex_document(thing), tmp_path)
        assert shutil.which("pdftotext"), "poppler-utils is needed beside TeX"
        found = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, check=True).stdout
        assert [name for name in NAMES if name not in found.decode()] == []
