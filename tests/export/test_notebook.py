"""The tour, run in a real kernel."""

import importlib.util

import pytest
from environment import ROOT, STRICT

pytestmark = pytest.mark.skipif(
    not (STRICT or all(map(importlib.util.find_spec, ("nbclient", "ipykernel")))),
    reason="needs nbclient and ipykernel",
)

SHOWN = {
    "C": {"text/html", "image/svg+xml", "text/latex"},
    "C.signature()": {"text/latex"},
    "ss.prove_order(D, C)": {"text/markdown"},
    "ss.compare(D, C)": {"text/markdown"},
    "C.importance('birnbaum')": {"text/markdown"},
    "ss.latex_table([C, D])": {"text/markdown"},
    "C.distribution(sp.exp(-sp.Symbol('t')))": {"text/markdown"},
    "ss.order_graph([C, D])": {"image/svg+xml"},
    "ss.tikz(ss.order_graph([C, D]))": {"image/svg+xml"},
}


@pytest.mark.slow
def test_the_tour_runs_and_results_show_alike_after_init_printing():
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    tour = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in tour), "Save the tour without its outputs."
    new = nbformat.v4.new_code_cell
    before, after = ([new(source) for source in SHOWN] for _ in range(2))
    mixed = new("[C, ss.prove_order(D, C)]")
    notebook.cells += [*before, new("sp.init_printing()"), *after, mixed]
    nbclient.NotebookClient(notebook, timeout=300, kernel_name="python3").execute()

    outputs = [output for cell in tour for output in cell.outputs]
    assert any("image/png" in output.get("data", ()) for output in outputs)
    assert not any(output.output_type == "error" for output in outputs)
    for plain, initialised, kinds in zip(before, after, SHOWN.values(), strict=True):
        (output,) = plain.outputs
        assert set(output.data) == {"text/plain", *kinds}
        assert [x.data for x in initialised.outputs] == [output.data]
    formula = mixed.outputs[0].data["text/latex"]
    assert "proved" in formula and formula.count("$") == 2 and r"\begin" not in formula
