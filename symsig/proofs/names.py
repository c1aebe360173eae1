"""The field's names for orders and classes.

Names that differ by a letter are different theorems, so none is ever guessed from its spelling.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from symsig.errors import SymsigError, shown

_FIELD = {
    "st": "usual stochastic, stochastic, usual, fsd, first order stochastic dominance",
    "hr": "hazard rate, hazard, failure rate, fr, uniform stochastic",
    "rh": "reversed hazard rate, reversed hazard, reverse hazard rate, rhr, rfr",
    "lr": "likelihood ratio, likelihood, mlr",
    "sp": "stochastic precedence, precedence",
    "mrl": "mean residual life",
    "mit": "mean inactivity time, mpl, mean past lifetime",
    "icx": "increasing convex, stop loss",
    "disp": "dispersive",
    "hmrl": "harmonic mean residual life",
    "cx": "convex",
    "icv": "increasing concave, ssd",
    "star": "star-shaped, *",
    "c": "convex transform",
    "su": "superadditive",
    "lorenz": "Lorenz",
    "lt": "Laplace transform, Laplace",
    "ew": "excess wealth, right spread, rs",
    "ttt": "total time on test",
    "IFR": "increasing failure rate, IHR, increasing hazard rate",
    "DFR": "decreasing failure rate, DHR, decreasing hazard rate",
    "IFRA": "increasing failure rate average, IHRA",
    "DFRA": "decreasing failure rate average, DHRA",
    "NBU": "new better than used",
    "NWU": "new worse than used",
    "NBUE": "new better than used in expectation",
    "NWUE": "new worse than used in expectation",
    "HNBUE": "harmonic new better than used in expectation",
    "NBUC": "new better than used in the convex order",
    "DMRL": "decreasing mean residual life",
    "IMRL": "increasing mean residual life",
    "ILR": "increasing likelihood ratio, log-concave, PF2",
    "DLR": "decreasing likelihood ratio, log-convex",
    "DRHR": "decreasing reversed hazard rate, DRFR",
    "IMIT": "increasing mean inactivity time",
}
"""For each usual abbreviation, its name in full and then any others."""


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]|order$", "", name.lower()).replace("aging", "ageing")


def named(value: object, offered: Collection[str], what: str) -> str:
    """``value`` if it is offered. Otherwise the error says what the field means by it."""
    if isinstance(value, str) and value in offered:
        return value
    choices = ", ".join(map(repr, offered))
    problem = f"Unknown {what} {shown(value)}."
    for name in (*offered, *_FIELD) if isinstance(value, str) else ():
        others = _FIELD.get(name, name).split(", ")
        if _folded(str(value)) in map(_folded, (name, *others)):
            if name in offered:
                problem += f" Did you mean {name!r}?"
            else:
                problem = f"The {what} {shown(value)} ({others[0]}) is not offered."
            break
    raise SymsigError(f"{problem} Choose from {choices}.")
