"""The standard systems."""

from __future__ import annotations

import numbers
import re
import warnings
from collections.abc import Iterable
from typing import TypeAlias, TypeGuard, overload

import sympy as sp

from symsig._exact import in_order, integer
from symsig.errors import SymsigError, choose, shown
from symsig.guards.limits import require
from symsig.kernel.circuit import Builder
from symsig.signatures.family import Family, family_from
from symsig.signatures.standard_families import Run, Sized, Vote
from symsig.systems.assembly import assemble
from symsig.systems.labels import component
from symsig.systems.system import Part, System, system_from, voted

_SMALL_GRID = 16
"""Up to this many cells any order of gates will do, and row by row prints best."""
_SIZE = re.compile(r"[kmn](_?[0-9]+)?|size|order|count", re.IGNORECASE)

_Concrete: TypeAlias = System | str | int | Iterable[Part]
"""What cannot be a symbolic size."""


def _reads_like_a_size(part: object) -> bool:
    if not isinstance(part, sp.Symbol) or part.is_zero is not None:
        return False
    return bool(part.is_integer or _SIZE.fullmatch(part.name))


def _has_symbols(size: object) -> TypeGuard[sp.Expr]:
    return isinstance(size, sp.Expr) and bool(size.free_symbols)


def _is_symbolic(size: object) -> bool:
    """Whether this is meant as a size with symbols. A symbol that may be 0 is a component."""
    if not _has_symbols(size):
        return False
    if size.is_Symbol:
        return bool(size.is_integer and size.is_positive)
    return all(x.is_integer or _SIZE.fullmatch(str(x)) for x in size.free_symbols)


def _size(value: object, what: str) -> sp.Expr:
    if not _has_symbols(value):
        return sp.Integer(integer(value, what, 1))
    if not (_is_symbolic(value) and value.is_integer):
        raise SymsigError(
            f"{what} must be an integer, not {shown(value)}. For a family of systems, write it "
            "with whole coefficients, in symbols that are declared integer=True, positive=True."
        )
    return value


def _family(model: Sized) -> Family:
    model.parameters()  # Two symbols may not share a name.
    if any(x.is_negative for x in model.conditions()):
        raise SymsigError(f"No system has k = {model.k} and n = {model.order}: 1 <= k <= n fails.")
    return family_from(model)


def _vote(k: object, n: object) -> Family:
    order = _size(n, "The number of components")
    return _family(Vote(_size(k, "In k-out-of-n, k"), order))


def _numbered(n: object) -> range:
    count = integer(n, "The number of components", 1)
    require("components", count, "The system has {} components")
    return range(1, count + 1)


def _parts(parts: tuple[Part | Iterable[Part], ...]) -> list[Part]:
    if len(parts) == 1 and isinstance(parts[0], numbers.Number):
        return list(_numbered(parts[0]))
    if len(parts) == 1 and _reads_like_a_size(parts[0]):
        warnings.warn(
            f"The symbol {parts[0]} is taken as one component called {parts[0]}, not as a number "
            f"of components. For a size, give an integer, or declare the symbol integer=True, "
            f"positive=True; for the component, write [{parts[0]}].",
            stacklevel=3,
        )
    if len(parts) == 1 and isinstance(parts[0], set | frozenset):
        parts = in_order(map(component, parts[0]))
    elif len(parts) == 1 and isinstance(parts[0], Iterable) and not isinstance(parts[0], str):
        parts = tuple(parts[0])
    if not parts:
        raise SymsigError("Give the number of components, or at least one part.")
    return [
        component(x) if isinstance(x, numbers.Integral) and not isinstance(x, bool) else x
        for x in parts
    ]


@overload
def series(*parts: _Concrete) -> System: ...
@overload
def series(*parts: Part | Iterable[Part] | sp.Expr) -> System | Family: ...
def series(*parts: Part | Iterable[Part]) -> System | Family:
    """The system that works when all its parts work.

    Give one integer n, for components x1 to xn, or the parts: labels, symbols, Boolean
    expressions or systems. A component that occurs in two parts is one shared component.
    A size in symbols that are declared ``integer=True, positive=True`` gives a ``Family``.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.series("valve", ss.parallel("pump1", "pump2"))
    System(valve & (pump1 | pump2))
    """
    if len(parts) == 1 and _is_symbolic(parts[0]):
        return _vote(parts[0], parts[0])
    given = _parts(parts)
    return voted(len(given), given)


@overload
def parallel(*parts: _Concrete) -> System: ...
@overload
def parallel(*parts: Part | Iterable[Part] | sp.Expr) -> System | Family: ...
def parallel(*parts: Part | Iterable[Part]) -> System | Family:
    """The system that works when any of its parts works. The parts are as in ``series``.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.parallel(3)
    System(x1 | x2 | x3)
    """
    if len(parts) == 1 and _is_symbolic(parts[0]):
        return _vote(1, parts[0])
    return voted(1, _parts(parts))


@overload
def k_out_of_n(k: int, *parts: _Concrete) -> System: ...
@overload
def k_out_of_n(k: int | sp.Expr, *parts: Part | Iterable[Part] | sp.Expr) -> System | Family: ...
def k_out_of_n(k: int | sp.Expr, *parts: Part | Iterable[Part]) -> System | Family:
    """The k-out-of-n:G system, which works when at least ``k`` parts work.

    The parts are as in ``series``. With symbolic sizes, the ``Family`` is for 1 <= k <= n.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.k_out_of_n(3, 4).signature()
    Signature((0, 1, 0, 0))
    """
    if _is_symbolic(k) and len(parts) != 1:
        raise SymsigError("With a symbolic k, give the number of components and not the parts.")
    if len(parts) == 1 and (_has_symbols(k) or _is_symbolic(parts[0])):
        return _vote(k, parts[0])
    given = _parts(parts)
    return voted(integer(k, f"In k-out-of-n with n = {len(given)}, k", 1, len(given)), given)


@overload
def consecutive(k: int, n: int, kind: str = "F", circular: bool = False) -> System: ...
@overload
def consecutive(
    k: int | sp.Expr, n: int | sp.Expr, kind: str = "F", circular: bool = False
) -> System | Family: ...
def consecutive(
    k: int | sp.Expr, n: int | sp.Expr, kind: str = "F", circular: bool = False
) -> System | Family:
    """Components x1 to xn in a line or a circle.

    Of kind ``"F"``, the system fails when ``k`` neighbours have all failed; of kind ``"G"``,
    it works when ``k`` neighbours all work. Symbolic sizes give a ``Family``, as in ``series``.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.consecutive(2, 4, "G")
    System((x1 & x2) | (x2 & x3) | (x3 & x4))
    """
    if _has_symbols(k) or _has_symbols(n):
        sizes = _size(k, "In consecutive-k-out-of-n, k"), _size(n, "The number of components")
        run = Run(*sizes, choose(kind, ("F", "G"), "kind"), bool(circular))
        if run.k not in (1, run.order):
            return _family(run)
        vote = Vote(*sizes)  # A run of one component, or of all, makes a series or parallel system.
        return _family(vote if kind == "G" else vote.dual())
    builder = Builder()
    line = [builder.variable(component(i)) for i in _numbered(n)]
    k = integer(k, f"In consecutive-k-out-of-n with n = {n}, k", 1, len(line))
    inner, outer = (builder.any_of, builder.all_of)[
        :: 1 if choose(kind, ("F", "G"), "kind") == "F" else -1
    ]
    line += line[: k - 1] if circular and k < n else []
    require("nodes", k * (len(line) - k + 1), "The gates of this system have {} inputs")
    root = outer([inner(line[start : start + k]) for start in range(len(line) - k + 1)])
    return system_from(assemble(builder, root))


def lattice(r: int, s: int, m: int, n: int) -> System:
    """The grid of ``m`` rows and ``n`` columns that fails when some r × s block has all failed.

    A block has ``r`` neighbouring rows and ``s`` neighbouring columns. The components are x1
    to x(mn), row by row. This is the connected-(r, s)-out-of-(m, n):F lattice system.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.lattice(2, 2, 2, 3)
    System((x1 | x2 | x4 | x5) & (x2 | x3 | x5 | x6))
    >>> ss.lattice(2, 2, 4, 4).reliability("1/2")
    659/1024
    """
    m, n = integer(m, "The number of rows m", 1), integer(n, "The number of columns n", 1)
    r = integer(r, f"In a grid of {m} rows, the block's height r", 1, m)
    s = integer(s, f"In a grid of {n} columns, the block's width s", 1, n)
    builder = Builder()
    cells = [builder.variable(component(i)) for i in _numbered(m * n)]
    corners = [i * n + j for i in range(m - r + 1) for j in range(n - s + 1)]
    require("nodes", r * s * len(corners), "The gates of this system have {} inputs")
    block = [i * n + j for i in range(r) for j in range(s)]
    # The diagram follows the gates. Row by row, it must remember for each place along a row how
    # many rows have failed there; column by column may leave less to remember.
    if s ** (m - r + 1) < r ** (n - s + 1) and len(cells) > _SMALL_GRID:
        corners.sort(key=lambda at: at % n)
        block.sort(key=lambda at: at % n)
    root = builder.all_of([builder.any_of(cells[at + x] for x in block) for at in corners])
    return system_from(assemble(builder, root))


def bridge() -> System:
    """The bridge, with minimal cuts {1, 2}, {4, 5}, {1, 3, 5} and {2, 3, 4}.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.bridge().signature()
    Signature((0, 1/5, 3/5, 1/5, 0))
    """
    return System.from_cuts([(1, 2), (4, 5), (1, 3, 5), (2, 3, 4)])
