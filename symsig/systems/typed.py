"""A system's reliability when its components come in types."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence

import sympy as sp

from symsig._exact import listed
from symsig.errors import SymsigError, shown
from symsig.kernel.circuit import Circuit
from symsig.kernel.counting import probability
from symsig.lifetimes.model import K
from symsig.signatures.survival import SurvivalSignature, survival_signature_from
from symsig.signatures.survival_table import SurvivalTable, grid
from symsig.signs.polynomials import ring
from symsig.systems.labels import Label, Labels, few


def survival_signature(
    tree: Circuit,
    components: Sequence[sp.Symbol],
    labels: Labels,
    types: Mapping[K, Iterable[Label]],
    name: str | None,
) -> SurvivalSignature:
    if not isinstance(types, Mapping):
        raise SymsigError(
            "types must map each type's name to its components, as in "
            f"{{'pump': [1, 2], 'valve': [3]}}, not {shown(types)}."
        )
    names, axis_of = list(types), dict[sp.Symbol, int]()
    if len({str(x) for x in names}) < len(names):
        raise SymsigError(f"The types {names} need names that print differently.")
    for axis, members in enumerate(types.values()):
        for symbol in map(labels.find, listed(members, f"The components of type {names[axis]!r}")):
            if axis_of.setdefault(symbol, axis) != axis:
                both = f"{names[axis_of[symbol]]!r} and {names[axis]!r}"
                raise SymsigError(f"The component {symbol} has two types, {both}.")
    if missing := [c for c in components if c not in axis_of]:
        raise SymsigError(f"Every component needs a type, and there is no type for {few(missing)}.")
    return survival_signature_from(table_of(tree, [axis_of[c] for c in components], names, name))


def table_of(
    tree: Circuit, type_of: Sequence[int], types: Sequence[Hashable], name: str | None
) -> SurvivalTable:
    """Component ``i`` is of the type ``types[type_of[i]]``."""
    sizes = [list(type_of).count(axis) for axis in range(len(types))]
    grid(sizes)  # Refuses a table that is too large before the work starts.
    context = ring(len(types))
    h = probability(tree, [context.gen(axis) for axis in type_of], context.constant(1))
    return SurvivalTable.of(h, types, sizes, name)
