"""How much each component matters."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import to_expression, to_fmpq, to_rational
from symsig._pickles import Recipe, recipe
from symsig.errors import SymsigError
from symsig.guards.limits import require
from symsig.kernel.circuit import Circuit
from symsig.kernel.gradients import completions, gradient
from symsig.lifetimes.functions import guarded
from symsig.notation.blocks import Block, Table, math, text
from symsig.notation.displayed import Displayed
from symsig.signs.polynomials import constant_value
from symsig.systems.evaluation import as_polynomials
from symsig.systems.labels import Label, Labels

_Value: TypeAlias = fmpq | fmpq_mpoly

FIXED = ("structural", "barlow_proschan")
"""The measures that depend on the structure alone."""

# Each measure as (numerator, denominator), from Birnbaum's measure b, the component's
# reliability p and the system's failure probability q.
_FROM_BIRNBAUM: dict[str, Callable[[_Value, _Value, _Value], tuple[_Value, _Value | None]]] = {
    "birnbaum": lambda b, p, q: (b, None),
    "structural": lambda b, p, q: (b, None),
    "barlow_proschan": lambda b, p, q: (b.integral(0).subs({0: 1}), None),
    "criticality": lambda b, p, q: (b * (1 - p), q),
    "improvement": lambda b, p, q: (b * (1 - p), None),
    "risk_achievement": lambda b, p, q: (q + p * b, q),
    "risk_reduction": lambda b, p, q: (q, q - (1 - p) * b),
}
KINDS = (*_FROM_BIRNBAUM, "fussell_vesely", "joint")
_RELATIVE = ("criticality", "risk_achievement", "risk_reduction", "fussell_vesely")
_HEADINGS = {
    "birnbaum": "Birnbaum importance",
    "structural": "structural importance",
    "barlow_proschan": "Barlow-Proschan importance",
    "criticality": "criticality importance",
    "improvement": "improvement potential",
    "risk_achievement": "risk achievement worth",
    "risk_reduction": "risk reduction worth",
    "fussell_vesely": "Fussell-Vesely importance",
    "joint": "joint importance",
}


class Importances(Displayed, dict[Label, sp.Expr]):
    """Values by component, or by pair. Labels work as keys, and a pair in either order."""

    def __init__(self, values: Mapping[Label, sp.Expr], kind: str, labels: Labels) -> None:
        super().__init__(values)
        self.kind, self.labels = kind, labels

    def __reduce__(self) -> Recipe:
        return recipe(Importances, dict(self), self.kind, self.labels)

    def __missing__(self, key: Label) -> sp.Expr:
        if self.kind != "joint":
            return self[self.labels.find(key)]
        pair = tuple(map(self.labels.find, key)) if isinstance(key, tuple | frozenset) else ()
        if len(pair) != 2 or pair[0] == pair[1]:
            raise SymsigError("Joint importance belongs to a pair of different components.")
        return self[pair if pair in self else pair[::-1]]

    def _document_(self) -> Sequence[Block]:
        names = (math("#, #", *key) if isinstance(key, tuple) else key for key in self)
        pairs = zip(names, self.values(), strict=True)
        rows = [[text("$#$", name), text("$#$", value)] for name, value in pairs]
        header = [text("pair" if self.kind == "joint" else "component"), text(_HEADINGS[self.kind])]
        return [Table(header, rows, [text("Components are independent.")])]

    def __repr__(self) -> str:
        return dict.__repr__(self)


def measure(
    kind: str, tree: Circuit, components: Sequence[sp.Symbol], given: Sequence[sp.Expr]
) -> Mapping[Label, sp.Expr]:
    """One measure for every component, where ``given`` holds the reliabilities."""
    values: list[_Value]
    values, unknowns = as_polynomials(given)
    one = values[0] ** 0 if unknowns else fmpq(1)
    if not unknowns:
        values = [to_fmpq(x) for x in given]

    def watch(value: _Value) -> _Value:
        if isinstance(value, fmpq_mpoly):
            advice = "Give rational values, or one symbol for components that are alike"
            require("terms", len(value), "A result would have {} terms or more", advice)
        return value

    def expression(top: _Value, bottom: _Value | None = None) -> sp.Expr:
        if bottom is not None and bottom == 0:
            return sp.oo
        if not unknowns:
            return to_rational(top if bottom is None else top / bottom)
        if bottom is None:
            return to_expression(top, *unknowns)
        common = top.gcd(bottom)
        common *= (bottom / common).coeffs()[-1]  # The lowest term of the denominator is then 1.
        if (bottom / common).is_constant():
            return to_expression(top / common / constant_value(bottom / common), *unknowns)
        return to_expression(top / common, *unknowns) / to_expression(bottom / common, *unknowns)

    if kind == "joint":
        require("terms", len(values) * (len(values) - 1) // 2, "There are {} pairs of components")
        found: dict[Label, sp.Expr] = {}
        for i, first in enumerate(components[:-1]):
            up, down = (
                gradient(tree, [*values[:i], state, *values[i + 1 :]], one, watch)[1]
                for state in (one, one - one)
            )
            for j in range(i + 1, len(components)):
                found[first, components[j]] = guarded(expression(up[j] - down[j]))
        return found
    if kind == "fussell_vesely":
        failure, rest = completions(tree.dual(), [one - p for p in values], one, watch)
        ratios = [((one - p) * x, failure) for p, x in zip(values, rest, strict=True)]
    else:
        h, slopes = gradient(tree, values, one, watch)
        failure = one - h
        ratios = [_FROM_BIRNBAUM[kind](b, p, failure) for b, p in zip(slopes, values, strict=True)]
    if kind in _RELATIVE and failure == 0:
        raise SymsigError(
            f"The {kind} importance is undefined here: it is relative to the system's failure "
            "probability, which is 0 at these reliabilities."
        )
    return {c: guarded(expression(*ratio)) for c, ratio in zip(components, ratios, strict=True)}
