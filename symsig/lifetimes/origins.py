"""How a lifetime was made: a tree of frozen records, with nothing simplified.

A leaf is a ``ComponentLaw``, a ``Fixed`` probability or a ``SciPyLaw``. Each occurrence of a
child is a copy of its own, independent of the others unless a copula joins them.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Protocol, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symsig._pickles import lasting
from symsig.lifetimes.copulas import CopulaModel
from symsig.lifetimes.laws import ComponentLaw
from symsig.lifetimes.model import Model

if TYPE_CHECKING:
    from symsig.kernel.chances import Floats


class Design(Protocol):
    """A system, a signature or a survival signature."""

    @property
    def _model_(self) -> Model: ...


class Frozen(Protocol):
    """A continuous law of ``scipy.stats``, with its parameters given."""

    def sf(self, x: Floats) -> Floats: ...
    def cdf(self, x: Floats) -> Floats: ...
    def pdf(self, x: Floats) -> Floats: ...
    def logsf(self, x: Floats) -> Floats: ...
    def logcdf(self, x: Floats) -> Floats: ...
    def logpdf(self, x: Floats) -> Floats: ...
    def support(self) -> tuple[float, float]: ...


@lasting
@dataclass(frozen=True)
class Fixed:
    """Works for ever with this probability, and otherwise has failed at time 0."""

    probability: sp.Expr


@lasting
@dataclass(frozen=True)
class SciPyLaw:
    """A law that is known only in floats."""

    frozen: Frozen = field(compare=False)
    description: str
    """The call that makes it, such as ``weibull_min(2, scale=3)``."""
    identity: int = 0
    """Tells apart laws that are not SciPy's own, whose descriptions may agree."""


@lasting
@dataclass(frozen=True)
class Assembled:
    """A system, with one child for all components, or with children by component or type."""

    design: Design
    children: Children
    copula: CopulaModel | None = None

    @property
    def model(self) -> Model:
        return self.design._model_

    @property
    def name(self) -> str | None:
        return self.model.name

    def __eq__(self, other: object) -> bool:
        # Equal systems may list their components in different orders, which a copula can see.
        if not isinstance(other, Assembled):
            return NotImplemented
        ordered = self.copula is not None and not self.copula.exchangeable
        return (
            (self.copula, _unordered(self.children)) == (other.copula, _unordered(other.children))
            and type(self.design) is type(other.design)
            and self.design == other.design
            and (not ordered or self.model.members == other.model.members)
        )

    def __hash__(self) -> int:
        return hash((self.copula, _unordered(self.children)))


@lasting
@dataclass(frozen=True)
class Used:
    """What is left of ``new`` at this age, given that it works.

    ``all_working`` is set only when ``new`` is a system under a copula, and says that every
    component works. Independent components are each ``Used`` instead.
    """

    new: Origin
    age: sp.Expr
    all_working: bool = False


@lasting
@dataclass(frozen=True)
class Standby:
    """Cold spares, used one after another: the sum of their lifetimes."""

    spares: tuple[Origin, ...]


Origin: TypeAlias = ComponentLaw | Fixed | SciPyLaw | Assembled | Used | Standby

Children: TypeAlias = Origin | tuple[tuple[Hashable, Origin], ...]
"""One for all components, or pairs in the order and with the keys of ``Model.by_component``."""


def _unordered(children: Children) -> Hashable:
    return frozenset(children) if isinstance(children, tuple) else children


def parts(origin: Origin) -> tuple[Origin, ...]:
    """The distinct children of a node."""
    match origin:
        case Assembled(children=tuple() as pairs):
            return tuple(dict.fromkeys(child for _, child in pairs))
        case Assembled(children=child) | Used(new=child):
            assert not isinstance(child, tuple)
            return (child,)
        case Standby(spares):
            return tuple(dict.fromkeys(spares))
    return ()


def walk(origin: Origin) -> Iterator[Origin]:
    """A node and all below it."""
    yield origin
    for part in parts(origin):
        yield from walk(part)


def with_laws(origin: Origin, laws: Mapping[Origin, Origin]) -> Origin:
    """The same lifetime, with other laws in place of some."""
    match origin:
        case Assembled(children=tuple() as pairs):
            return replace(origin, children=tuple((key, with_laws(x, laws)) for key, x in pairs))
        case Assembled():
            return replace(origin, children=with_laws(parts(origin)[0], laws))
        case Used(new):
            return replace(origin, new=with_laws(new, laws))
        case Standby(spares):
            return Standby(tuple(with_laws(spare, laws) for spare in spares))
    return laws.get(origin, origin)


def has_scipy(origin: Origin) -> bool:
    return any(isinstance(node, SciPyLaw) for node in walk(origin))


def unknowns(origin: Origin) -> set[sp.Expr]:
    """The parameters and undefined functions."""
    found: set[sp.Expr] = set()
    for node in walk(origin):
        match node:
            case ComponentLaw():
                found |= node.parameters | {f.func for f in node.survival.atoms(AppliedUndef)}
            case Fixed(value) | Used(age=value):
                found |= value.free_symbols
            case Assembled(copula=copula):
                found |= {x for x, _ in copula.ranges} if copula else set()
                entries = getattr(node.model, "values", ())  # A signature's may have parameters.
                found |= sp.Tuple(*entries).free_symbols if isinstance(entries, tuple) else set()
    return found


def validity(origin: Origin) -> tuple[Boolean, ...] | None:
    """What laws, fixed probabilities and ages ask of their symbols; ``None`` if not known.

    A used unit must also be able to reach its age. A copula and a signature keep their own ranges.
    """
    found: list[Boolean] = []
    for node in walk(origin):
        match node:
            case ComponentLaw():
                if (own := node.validity()) is None:
                    return None
                found += own
            case Fixed(p):
                found += [p >= 0, p <= 1]
            case Used(age=age):
                found.append(age >= 0)
    return tuple(dict.fromkeys(x for x in found if x != sp.true))
