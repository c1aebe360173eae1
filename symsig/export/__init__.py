"""LaTeX, diagrams, plots and notebook display."""

from symsig.export.documents import latex_document
from symsig.export.fragments import latex, latex_of, latex_table, tikz
from symsig.export.notebook import bundle_of, graph_bundle
from symsig.export.plots import plot
from symsig.notation.displayed import RENDERERS

RENDERERS["latex"] = latex_of
RENDERERS["notebook"] = bundle_of
RENDERERS["graph"] = graph_bundle

__all__ = ["latex", "latex_document", "latex_table", "plot", "tikz"]
