"""The adjustable bounds on the size of a job."""

from __future__ import annotations

from dataclasses import dataclass

from symsig._pickles import lasting
from symsig.errors import LimitError, SymsigError, shown


@lasting
@dataclass(slots=True)
class Limits:
    """Size limits. Assign to an attribute of ``symsig.limits`` to change one.

    Attributes
    ----------
    components
        Components in one system, and entries in one signature.
    nodes
        Nodes in one decision diagram, or states in one sweep over a network. On Linux, a job
        also stops when the memory that it may have is nearly gone.
    sets
        Minimal cut or path sets in one list.
    terms
        Terms in one SymPy expression, polynomial or table.
    degree
        Degree of a polynomial in a claim.
    boxes
        Steps that a proof in several variables, or about an elementary function, may take before
        it is undecided.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.limits.sets
    1000000
    """

    components: int = 20_000
    nodes: int = 20_000_000
    sets: int = 1_000_000
    terms: int = 200_000
    degree: int = 40_000
    boxes: int = 4_000

    def __setattr__(self, name: str, value: int) -> None:
        if name not in self.__dataclass_fields__:
            known = ", ".join(self.__dataclass_fields__)
            raise SymsigError(f"There is no limit called {name!r}. The limits are {known}.")
        if type(value) is not int or value < 1:
            raise SymsigError(f"limits.{name} must be a positive integer, not {shown(value)}.")
        object.__setattr__(self, name, value)


limits = Limits()


def exceeded(name: str, what: str, advice: str = "") -> LimitError:
    """The error for a job that passes the limit ``name``."""
    return LimitError(
        f"{what}, which is past the limit symsig.limits.{name} = {getattr(limits, name):,}. "
        + (f"{advice}, or raise the limit." if advice else "Raise the limit to go on.")
    )


def require(name: str, amount: int, what: str, advice: str = "") -> None:
    """Refuse ``amount`` if it passes a limit; ``{}`` in ``what`` stands for the amount."""
    if amount > getattr(limits, name):
        size = f"{amount:,}" if amount < 10**18 else f"more than 2^{amount.bit_length() - 1}"
        raise exceeded(name, what.replace("{}", size), advice)
