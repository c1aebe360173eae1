"""The hooks through which SymPy's printers and notebooks show a result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, TypedDict

from sympy.printing.pretty.pretty_symbology import line_width
from sympy.printing.pretty.stringpict import prettyForm
from sympy.printing.printer import Printer

from symsig.notation.blocks import Block
from symsig.notation.plain import render

if TYPE_CHECKING:
    import networkx as nx


class Renderers(TypedDict, total=False):
    """Filled by ``symsig.export``, which the objects that it draws may not import."""

    latex: Callable[..., str]
    notebook: Callable[[Displayed], dict[str, str]]
    graph: Callable[[nx.Graph], dict[str, str]]


RENDERERS: Renderers = {}


def renderers() -> Renderers:
    """The layers load when they are first used, and printing is such a use."""
    import_module("symsig.export")
    return RENDERERS


class _Filled(prettyForm):
    """Text whose lines are already broken, which SymPy would cut again at the terminal's edge."""

    def render(self, *args: object, **settings: object) -> str:
        return "\n".join(line.rstrip() for line in self.picture)


def _publish(thing: Displayed) -> None:
    from IPython.display import display

    display(thing._repr_mimebundle_(), raw=True)


class Displayed:
    """Gives an object its hooks for SymPy's printers and for notebooks."""

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # After init_printing, IPython would set any built-in container as one formula.
        if issubclass(cls, dict | list | tuple):
            cls._ipython_display_ = _publish  # type: ignore[union-attr]

    def _document_(self) -> Sequence[Block]:
        raise NotImplementedError

    def __str__(self) -> str:
        return render(self._document_())

    def __repr__(self) -> str:
        return str(self)

    def _sympystr(self, printer: Printer) -> str:
        return str(self)

    def _pretty(self, printer: Printer) -> prettyForm:
        lines = render(self._document_(), printer._use_unicode).split("\n")
        widest = max(map(line_width, lines))  # SymPy would centre the shorter lines.
        return _Filled("\n".join(line + " " * (widest - line_width(line)) for line in lines))

    def _latex(self, printer: Printer) -> str:
        in_formula = printer._print_level > 1 or printer._settings["mode"] != "plain"
        return renderers()["latex"](self, in_formula)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return renderers()["notebook"](self)
