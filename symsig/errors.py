"""The exceptions that symsig raises."""

from __future__ import annotations

import difflib
import reprlib
from collections.abc import Collection
from numbers import Rational

__all__ = ["LimitError", "SymsigError", "UndecidedError"]


class SymsigError(ValueError):
    """Input that symsig cannot use. The message names the cause and the place."""


class LimitError(SymsigError):
    """A job would outgrow one of the size limits in ``symsig.limits``."""


class UndecidedError(SymsigError):
    """A claim that was neither proved nor refuted was used as true or false."""


def shown(value: object) -> str:
    """A user's value, short enough to quote in a message."""
    short = reprlib.Repr()
    short.maxstring = short.maxother = 70
    try:
        if isinstance(value, Rational):
            str(value)  # reprlib would swallow the error of a SymPy number, and show its address.
        return short.repr(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a number of thousands of digits"


def choose(value: object, options: Collection[str], what: str) -> str:
    """Return ``value`` if it is one of ``options``; otherwise say what it could be."""
    if isinstance(value, str) and value in options:
        return value
    folded = {option.lower(): option for option in options}
    close = difflib.get_close_matches(value.lower(), folded, 1) if isinstance(value, str) else []
    hint = f" Did you mean {folded[close[0]]!r}?" if close else ""
    listed = ", ".join(map(repr, options))
    raise SymsigError(f"Unknown {what} {shown(value)}.{hint} Choose from {listed}.")
