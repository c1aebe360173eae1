"""The rows and columns of ``latex_table``."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

import sympy as sp

from symsig._exact import listed
from symsig.errors import SymsigError, choose, shown
from symsig.export.description import lifetime_form, minimal_sets, reliability_form
from symsig.export.distributions import name_of, number_form, survival_form, time_in
from symsig.export.evaluations import HasTopEvent
from symsig.lifetimes import Distribution
from symsig.lifetimes.descriptions import described
from symsig.lifetimes.origins import Assembled, has_scipy
from symsig.notation.algebra import vector
from symsig.notation.blocks import Math, Table, Text, math, series_of, text
from symsig.notation.brevity import in_full
from symsig.notation.displayed import Displayed
from symsig.signatures import Signature
from symsig.systems import System
from symsig.systems.mixtures import SystemLike, as_design, as_signature

Row: TypeAlias = System | Signature | Distribution

STRUCTURAL = ("cuts", "signature", "reliability")
"""The default columns, unless a row is a distribution."""
_IN_A_CELL = 200
"""The most occurrences of components in a formula or a list of sets."""


def _formula(formula: Math | None) -> Text:
    return text("too long to print") if formula is None else text("$#$", formula)


_OF_SYSTEMS: dict[str, tuple[str, Callable[[System], Text]]] = {
    "structure": ("$phi(x)$", lambda x: _formula(x._model_.formula(_IN_A_CELL))),
    "lifetime": ("$T$", lambda x: _formula(lifetime_form(x, _IN_A_CELL))),
    "cuts": ("Minimal cuts", lambda x: minimal_sets(x, "cuts", _IN_A_CELL)),
    "paths": ("Minimal paths", lambda x: minimal_sets(x, "paths", _IN_A_CELL)),
}
_OF_SIGNATURES: dict[str, tuple[str, Callable[[Signature], Text]]] = {
    "order": ("$n$", lambda s: text("$#$", s.order)),
    "signature": ("Signature $s$", lambda s: _formula(vector(s))),
    "reliability": ("$h(p)$", lambda s: _formula(reliability_form(s))),
    "minimal_signature": ("Minimal signature", lambda s: _formula(vector(s.minimal()))),
    "maximal_signature": ("Maximal signature", lambda s: _formula(vector(s.maximal()))),
}
_OF_LIFETIMES = {"survival": "$P(T > #)$", "mean": "$E(T)$", "variance": "$Var(T)$"}


def _column(name: object) -> str:
    if isinstance(name, str):  # A heading, such as "h(p)", will do for its column.
        name = {"h(p)": "reliability"}.get(name, name.replace(" ", "_"))
    return choose(name, [*_OF_SYSTEMS, *_OF_SIGNATURES, *_OF_LIFETIMES], "column")


def _heading(column: str, t: sp.Symbol) -> Text:
    if column in _OF_LIFETIMES:
        return text(_OF_LIFETIMES[column], t)
    return text({**_OF_SYSTEMS, **_OF_SIGNATURES}[column][0])


def _exponential_moment(signature: Signature, order: int) -> sp.Expr:
    """With exponential components of mean 1, for which E(X_(1:i)^r) is r!/i^r."""
    terms = (a / i**order for i, a in enumerate(signature.minimal(), 1))
    return sp.factorial(order) * sp.Add(*terms)


def _of_lifetime(row: Row, column: str, t: sp.Symbol) -> Math | None:
    if column == "survival":
        lifetime = row if isinstance(row, Distribution) else row.distribution(sp.exp(-t))
        return survival_form(lifetime, t)
    if isinstance(row, Distribution):
        return number_form(row.mean() if column == "mean" else row.variance())
    mean, square = (_exponential_moment(as_signature(row), r) for r in (1, 2))
    return math("#", mean if column == "mean" else sp.expand(square - mean**2))


def _cell(row: Row, column: str, t: sp.Symbol) -> Text:
    if column == "survival" and isinstance(row, Distribution) and has_scipy(row._origin_):
        return text("—")
    if column in _OF_LIFETIMES:
        return _formula(_of_lifetime(row, column, t))
    design: object = row
    if isinstance(row, Distribution) and isinstance(row._origin_, Assembled):
        design = row._origin_.design
    if column in _OF_SIGNATURES and isinstance(design, System | Signature):
        return _OF_SIGNATURES[column][1](as_signature(design))
    return _OF_SYSTEMS[column][1](design) if isinstance(design, System) else text("—")


def _own_table(result: Displayed, columns: Sequence[str]) -> Table:
    """The first table in a result."""
    if columns is not STRUCTURAL:
        raise SymsigError(
            "A result's table has its own columns. To choose the rows of a comparison, use "
            "compare(a, b, orders=[...])."
        )
    blocks = in_full(result._document_())
    table = next((block for block in blocks if isinstance(block, Table)), None)
    if table is None:
        raise SymsigError(f"There is no table in {shown(result)}. Use latex to typeset it.")
    return table


def table_of(
    systems: Iterable[SystemLike | Distribution] | Displayed, columns: Sequence[str]
) -> tuple[Table, list[System | Signature]]:
    """The table, with notes of what its columns assume; and the designs that it defines."""
    if isinstance(systems, Displayed) and not isinstance(systems, Row):
        if not (isinstance(systems, HasTopEvent) and columns is not STRUCTURAL):
            return _own_table(systems, columns), []
        systems = systems.system
    given = [systems] if isinstance(systems, Row) else listed(systems, "The systems")
    rows = [x if isinstance(x, Distribution) else as_design(x) for x in given]
    lifetimes = [row for row in rows if isinstance(row, Distribution)]
    if lifetimes and columns is STRUCTURAL:
        columns = list(_OF_LIFETIMES)
    chosen = [
        _column(x) for x in listed([columns] if isinstance(columns, str) else columns, "columns")
    ]
    if not rows or not chosen:
        raise SymsigError("A table needs at least one system and at least one column.")
    names = [name_of(row) if isinstance(row, Distribution) else row.name for row in rows]
    labels: list[str | int] = [name or i for i, name in enumerate(names, 1)]
    if lifetimes and len(set(labels)) < len(labels):  # The notes must tell them apart.
        labels = list(range(1, len(rows) + 1))
    t = time_in(lifetimes)
    header = [text("System"), *(_heading(column, t) for column in chosen)]
    cells = [
        [text("#", label), *(_cell(row, column, t) for column in chosen)]
        for label, row in zip(labels, rows, strict=True)
    ]
    notes = []
    for label, row in zip(labels, rows, strict=True):
        if isinstance(row, Distribution):
            notes.append(text("Row # is for #.", label, described(row._origin_)))
    timed = [_heading(column, t) for column in chosen if column in _OF_LIFETIMES]
    if timed and len(lifetimes) < len(rows):
        note = "In the other rows, " * bool(lifetimes) + ("# are" if timed[1:] else "# is")
        note += " for independent exponential components of mean 1."
        notes.append(text(note, series_of(timed)))
    if lifetimes and set(chosen) & (set(_OF_SIGNATURES) - {"order"}):
        notes.append(text("A signature or $h(p)$ is for independent, identical components."))
    designs = [row for row in rows if not isinstance(row, Distribution)]
    if not set(chosen) & set(_OF_SYSTEMS):
        designs = list(map(as_signature, designs)) if "signature" in chosen else []
    return Table(header, cells, notes), designs
