"""Whatever stands for a system or its signature, and mixtures of those."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterable
from typing import Protocol, TypeAlias

import sympy as sp
from sympy.logic.boolalg import Boolean

from symsig._exact import Number, listed, plainly, probability, refuse_rounded, total_of
from symsig.errors import SymsigError, shown
from symsig.signatures.signature import Signature, signature_from
from symsig.systems.system import System


class HasSystem(Protocol):
    """A fault tree."""

    @property
    def system(self) -> System: ...


SystemLike: TypeAlias = System | Signature | HasSystem | Boolean | str | Iterable[Number]
"""A system, a signature or a fault tree; or what ``System`` or ``Signature`` makes one from."""


def as_design(value: SystemLike) -> System | Signature:
    """A system if ``value`` gives a structure, and otherwise a signature."""
    if isinstance(value, System | Signature):
        return value
    if isinstance(system := getattr(value, "system", None), System):  # A fault tree.
        return system
    if isinstance(value, str):
        numeric = re.fullmatch(r"[\s(\[]*[-+.0-9][-+.,/0-9eE\s]*[\s)\]]*", value)
        return Signature(value) if numeric else System(value)
    if isinstance(value, Iterable) and not hasattr(value, "edges"):
        return Signature(value)
    if inspect.isroutine(value):
        raise SymsigError(f"{value.__name__} is a function: call it, as in {value.__name__}().")
    if isinstance(value, sp.Expr) and not value.is_Symbol and len(value.free_symbols) == 1:
        raise SymsigError(
            f"{shown(value)} is not a system. Pass the system itself, or turn a reliability "
            "polynomial into a signature with Signature.from_reliability."
        )
    return System(value)


def as_system(value: SystemLike) -> System:
    """A system; a signature is refused, as it does not determine a structure."""
    design = as_design(value)
    return design if isinstance(design, System) else System(design)


def as_signature(value: SystemLike) -> Signature:
    design = as_design(value)
    return design.signature() if isinstance(design, System) else design


def mixture(pairs: Iterable[tuple[Number, SystemLike]]) -> Signature:
    """The signature of a system chosen at random: Σ w_i s_i, at the largest order.

    Parameters
    ----------
    pairs
        (weight, system or signature) pairs. The weights sum to 1, and may hold parameters.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.mixture([(0.25, ss.series(3)), (0.75, ss.parallel(2))])
    Signature((1/4, 1/4, 1/2))
    """
    weights, signatures = [], []
    for i, pair in enumerate(listed(pairs, "The (weight, system) pairs"), 1):
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise SymsigError(f"Item {i} must be a (weight, system) pair, not {shown(pair)}.")
        weights.append(probability(pair[0], f"Weight {i}"))
        refuse_rounded(pair[0])
        signatures.append(as_signature(pair[1]))
    total = total_of(weights)
    if total != 1:
        raise SymsigError(f"The weights of a mixture must sum to 1, but these sum to {total}.")
    order = max(map(len, signatures))
    columns = zip(*(s.extend(order) for s in signatures), strict=True)
    return signature_from(
        (
            plainly(sp.expand(sp.Add(*(w * x for w, x in zip(weights, column, strict=True)))))
            for column in columns
        ),
        conditions=[*weights, *(x for s in signatures for x in s._model_.conditions)],
    )
