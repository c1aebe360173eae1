"""Whole papers and talks, through pdflatex; and the certificates beside them."""

import json
import re
import subprocess
import sys

import published_claims
import pytest
import sympy as sp
import whole_paper
from environment import ROOT, needs_tex
from test_latex import C, D, compiled

import symsig as ss
from symsig.export.layouts import PREAMBLE


def words_of(pdf):
    """The text of each page."""
    found = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, check=True).stdout
    return found.decode().split("\f")[:-1]


@pytest.mark.slow
@needs_tex
@pytest.mark.parametrize("layout", whole_paper.LAYOUTS)
def test_a_paper_with_every_kind_of_object(layout, tmp_path):
    source = whole_paper.paper(layout, tmp_path)
    pages = words_of(compiled(source, tmp_path))
    assert "AtLeast" not in source and str(tmp_path) not in source
    if layout == "beamer":  # The title has no frame, and beamer had to break none.
        assert len(pages) == 1 + source.count(r"\begin{frame}")
    last = max(int(x.stem.split("-")[1]) for x in tmp_path.glob("certificates/proposition-*"))
    assert " ".join(pages).count(f"Proposition {last}") == 2  # Itself, and in the appendix.
    assert f"Proposition {last + 1}" not in " ".join(pages)


@pytest.mark.slow
@needs_tex
def test_the_script_in_the_manual(tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "latex.md").read_text(encoding="utf-8")
    (script,) = re.findall(r"```python\n(import .*?)```", manual, re.DOTALL)
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)
    for layout in whole_paper.LAYOUTS:
        compiled((tmp_path / f"{layout}.tex").read_text(encoding="utf-8"), tmp_path)


@pytest.mark.slow
@needs_tex
def test_every_kind_of_published_claim(tmp_path):
    parts = [x for name, x in vars(published_claims).items() if name.startswith("PART")]
    quick = (row for part in parts for name, row in part.items() if not re.search("n=[68]", name))
    verdicts = [decide() for _, decide in quick]
    for layout in whole_paper.LAYOUTS:
        compiled(ss.latex_document(verdicts, layout=layout, digits=3), tmp_path)


def fragments(layout):
    wide = ss.consecutive(3, 12).named("K")
    formulas = (wide, wide.signature(), wide.reliability(sp.Symbol("p")))
    return [
        ss.latex(ss.prove_order(D, C, "lr"), layout=layout),
        ss.latex(ss.prove_preserves(ss.bridge(), "IFR"), layout=layout, digits=3),
        ss.latex(ss.compare(D, ss.bridge()), layout=layout),
        ss.latex_table(ss.coherent_systems(4), layout=layout),
        ss.latex_table([C, D, ss.bridge()], layout=layout, caption="Three systems"),
        ss.tikz(ss.order_graph(ss.coherent_systems(4)), layout=layout),
        ss.tikz(ss.series(14), layout=layout),
        *(rf"\[ {ss.latex(x, layout=layout)} \]" for x in formulas),
    ]


@pytest.mark.slow
@needs_tex
@pytest.mark.parametrize(
    "opening", [r"\documentclass[conference]{IEEEtran}", r"\documentclass[twocolumn]{article}"]
)
def test_fragments_fit_an_authors_two_columns(opening, tmp_path):
    fonts = r"\usepackage{lmodern}" * ("article" in opening)
    body = "\n\n".join(fragments("twocolumn"))
    compiled(f"{opening}{fonts}{PREAMBLE}\\begin{{document}}\n{body}\n\\end{{document}}", tmp_path)


@pytest.mark.slow
@needs_tex
@pytest.mark.parametrize(
    ("options", "frame"), [("", ""), ("aspectratio=169, handout", ""), ("", "[allowframebreaks]")]
)
def test_fragments_fit_an_authors_frames(options, frame, tmp_path):
    frames = (f"\\begin{{frame}}{frame}{{Title}}\n{x}\n\\end{{frame}}" for x in fragments("beamer"))
    opening = rf"\documentclass[{options}]{{beamer}}\usepackage{{lmodern}}\usetheme{{Madrid}}"
    source = "\n".join([opening, PREAMBLE, r"\begin{document}", *frames, r"\end{document}"])
    text = " ".join(words_of(compiled(source, tmp_path)))
    # No slide is lost, and none is shown twice.
    assert text.count("(continued)") == source.count("(continued)") > 2
    assert text.count("refuted") == source.count("refuted")


def test_certificates_are_written_beside_the_paper(tmp_path):
    folder = tmp_path / "supplement" / "proofs"
    proved, refuted, table = (
        ss.prove_order(D, C),
        ss.prove_order(C, D),
        ss.compare(D, C, orders=["hr"]),
    )
    source = ss.latex_document(
        refuted, ss.latex(proved), ss.latex_table(table), certificates=folder
    )
    expected = {
        "counterexample-1.json": refuted,
        "proposition-1.json": proved,
        "comparison-1-lifetime-hr-ab.json": table["hr"][0],
        "comparison-1-lifetime-hr-ba.json": table["hr"][1],
    }
    assert {x.name for x in folder.iterdir()} == {*expected, "checker.py"}
    assert all(json.loads((folder / x).read_text()) == v.certificate for x, v in expected.items())
    command = re.search(r"python \\texttt\{(.*?)\} \\texttt\{(.*?)\}", source).groups()
    run = subprocess.run([sys.executable, "-I", "-S", *command], cwd=folder, capture_output=True)
    assert run.returncode == 1 and b"the claim is refuted" in run.stdout
    assert ss.latex_document(proved, certificates=folder)  # It may be run again.


def test_no_file_of_the_authors_is_replaced(tmp_path):
    (tmp_path / "checker.py").write_text("mine")
    with pytest.raises(ss.SymsigError, match="not replaced"):
        ss.latex_document(ss.prove_order(D, C), certificates=tmp_path)
    assert [x.read_text() for x in tmp_path.iterdir()] == ["mine"]
    assert "appendix" not in ss.latex_document(C, certificates=tmp_path / "none")
