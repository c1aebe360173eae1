"""LaTeX and notebook output."""

from symsig._document import RENDERERS
from symsig.export.latex import latex_of

RENDERERS["latex"] = latex_of
RENDERERS["notebook"] = lambda thing: {"text/plain": str(thing)}

__all__: list[str] = []
