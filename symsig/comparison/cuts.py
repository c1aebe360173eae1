"""Most likely minimal cut sets, and the ranking of systems by them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symsig import _notation
from symsig._document import Block, Displayed, Math, joined, math, series_of, text
from symsig._exact import exact, in_order, to_polynomial
from symsig.comparison.candidates import (
    decimal,
    decimals,
    designs_of,
    located,
    rational_signatures,
)
from symsig.comparison.likeliest import Likeliest, likeliest
from symsig.comparison.ranking import Ranking, RankingAtTime, RankingForAnyLaw, preferences
from symsig.comparison.reals import order_of
from symsig.errors import SymsigError, shown
from symsig.kernel.limits import require
from symsig.lifetimes.laws import as_law
from symsig.proofs.claims import subscripts
from symsig.signatures.signature import Signature
from symsig.systems.mixtures import as_system
from symsig.systems.system import System

Cut = frozenset[sp.Symbol]
_SHOWN = 12


@dataclass(frozen=True, repr=False, eq=False)
class LikelyCuts(Displayed, Sequence[Cut]):
    """The result of ``most_likely_cuts``: a sequence that equals the list of the same sets."""

    _cuts: tuple[Cut, ...]
    probability: sp.Expr
    failure_probability: sp.Expr
    _name: str | None
    _time: sp.Expr | None

    def __getitem__(self, index: Any) -> Any:
        return self._cuts[index]

    def __len__(self) -> int:
        return len(self._cuts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LikelyCuts | tuple | list):
            return NotImplemented
        return self._cuts == tuple(other)

    def __hash__(self) -> int:
        return hash(self._cuts)

    def _document(self) -> Sequence[Block]:
        sets: list[Any] = [_set(cut) for cut in self._cuts[:_SHOWN]]
        sets += [text("# more", len(self) - _SHOWN)] * (len(self) > _SHOWN)
        owner = text(" of system #", self._name) if self._name else text("")
        noun, verb, each = ("set", "is", "it") if len(self) == 1 else ("sets", "are", "each")
        opening = text(f"The most likely minimal cut {noun}# {verb} #.", owner, series_of(sets))
        if self._time is not None:
            line = f"By time $#$, {each} has failed with probability about $#$, and the system "
            values = decimal(self.probability), decimal(self.failure_probability)
            return [opening, text(line + "with probability about $#$.", self._time, *values)]
        line = f"If components fail with probability $q$, {each} fails with probability $#$"
        if len(sp.Add.make_args(self.failure_probability)) > 8:
            return [opening, text(line + ".", self.probability)]
        line += ", and the system with probability $#$."
        return [opening, text(line, self.probability, _in_powers(self.failure_probability))]


def _set(cut: Iterable[sp.Symbol]) -> Math:
    return math("<{#}>", joined(", ", in_order(cut)))


def _in_powers(polynomial: sp.Expr) -> Math:
    (q,) = polynomial.free_symbols
    return _notation.polynomial(to_polynomial(polynomial, [q]), [q], rising=True)


def most_likely_cuts(system: Any, laws: Any = None, at: Any = None) -> LikelyCuts:
    """The minimal cut sets K with the largest probability Π_(j in K) F_j(t) of having failed.

    With identical components these are the smallest ones, at every time. The others are never
    listed.

    Parameters
    ----------
    system
        A system; a signature does not determine cut sets.
    laws
        One law for all components or a mapping by component, as in ``survival``.
    at
        The target time t. A mapping of laws needs it.

    Returns
    -------
    LikelyCuts
        A sequence of frozensets. ``probability`` is that of each having failed, and
        ``failure_probability`` the system's exact one; without ``at`` both are polynomials in
        ``Symbol("q")``, the probability that a component has failed.

    References
    ----------
    Roychowdhury, on most likely minimal cut sets: Lemma 1 and equation (11).

    Examples
    --------
    >>> import symsig as ss
    >>> from sympy.stats import Exponential
    >>> list(ss.most_likely_cuts("a & (b | c)"))
    [frozenset({a})]
    >>> laws = {"a": Exponential("A", 0.1), "b": Exponential("B", 1), "c": Exponential("C", 1)}
    >>> ss.most_likely_cuts("a & (b | c)", laws, at=1)
    The most likely minimal cut set is {b, c}.
    By time 1, it has failed with probability about 0.399576, and the system with
    probability about 0.456714.
    """
    design, time = as_system(system), _target(laws, at)
    if time is None:
        q, order = sp.Symbol("q"), design._cuts.smallest()
        cuts = tuple(design.min_cuts(order))
        return LikelyCuts(cuts, q**order, design.dual().reliability(q), design.name, None)
    working = _working(design, laws, time)
    found = _likeliest(design, working)
    if order_of(found.chance, sp.S.Zero):
        require("sets", found.number, "There are {} most likely cut sets to list")
        members = sorted(found.sets(), key=lambda cut: (len(cut), cut))
        cuts = tuple(frozenset(design.components[i] for i in cut) for cut in members)
    else:  # No cut can have failed yet, so all tie.
        cuts = tuple(design.min_cuts())
    return LikelyCuts(cuts, found.chance, 1 - design.reliability(working), design.name, time)


def rank_by_cuts(
    systems: Iterable[Any], laws: Any = None, at: Any = None, *, approximate: bool = False
) -> Ranking:
    """Rank systems by their most likely minimal cut sets, beside the exact comparison.

    The shortcut prefers the system whose most likely cut K has the smaller probability
    Π_(j in K) F_j(t) of having failed; with identical components, the one whose smallest cut
    is larger. It ignores all other cuts, so **it can be wrong**; ``prove_order`` never is.

    Parameters
    ----------
    systems
        At least two systems. Signatures and plain sequences do too, except with a law for each
        component: the smallest cut has the order N of the first entry that is not zero.
    laws
        One law for all components; or a list with, for each system, a law or a mapping of laws
        by component.
    at
        The target time t. A list of laws needs it.
    approximate
        Use exp(-N Fbar(t)) for F(t)^N, the published form for large cuts. It needs a target
        time, and one law within each system.

    Returns
    -------
    Ranking
        It prints both comparisons, and says where they disagree. Indices count from 0.

        ===================  ===================================================================
        ``scores``           The smallest cuts' orders; with ``at``, the cuts' probabilities
        ``preferences``      The pairs (i, j) in which the shortcut prefers i
        ``ranking``          Tuples of indices, best first: each is beaten only by earlier ones
        ``best``             The first of these
        ``exact_ranking``    The same by reliability: at every p, or at the target time
        ``disagreements``    The preferences (i, j) in which i is not strictly the more reliable
        ``agrees``           Whether there are none
        ``right_for``        The exact set of p where all preferences hold; ``None`` with ``at``
        ``reliabilities``    With ``at`` only: each system's exact reliability then
        ===================  ===================================================================

    References
    ----------
    Roychowdhury, on most likely minimal cut sets: Theorem 1 and equations (8), (10) and (12).

    Examples
    --------
    >>> import symsig as ss
    >>> result = ss.rank_by_cuts(["a & (b | c | d)", [0, "2/3", "1/3", 0]])
    >>> result.best, result.agrees, result.right_for
    ((1,), False, Interval.open(1/2, 1))
    """
    designs = designs_of(systems, 2)
    labels, time = subscripts([design.name for design in designs]), _target(laws, at)
    if time is None:
        if approximate:
            raise SymsigError("The approximation needs the laws and a target time, as at=.")
        signatures = rational_signatures(designs)
        orders = tuple(map(_smallest, signatures))
        return RankingForAnyLaw(
            orders,
            preferences(len(designs), lambda i, j: orders[i] > orders[j]),
            labels,
            text("The shortcut prefers the system whose smallest cut set is larger."),
            ((text("smallest cut"), orders),),
            signatures,
        )
    own = list(laws) if isinstance(laws, list | tuple) else [laws] * len(designs)
    if len(own) != len(designs):
        raise SymsigError(f"Give one law for each of the {len(designs)} systems, not {len(own)}.")
    rows = []
    for index, (design, law) in enumerate(zip(designs, own, strict=True)):
        with located(index):
            rows.append(_scored(design, law, time, approximate))
    cuts, scores, reliabilities = zip(*rows, strict=True)
    method = "The shortcut prefers the system whose most likely cut set is less likely to have "
    method += "failed by time $#$" + ", with $exp(-N Fbar(t))$ for $F(t)^{N}$" * bool(approximate)
    return RankingAtTime(
        scores,
        preferences(len(designs), lambda i, j: order_of(scores[i], scores[j]) < 0),
        labels,
        text(method + ".", time),
        (
            (text("cut"), cuts),
            (text("approximation" if approximate else "probability"), tuple(decimals(scores))),
        ),
        reliabilities,
        time,
    )


def _scored(
    design: System | Signature, law: Any, time: sp.Expr, approximate: bool
) -> tuple[Any, sp.Expr, sp.Expr]:
    """A most likely cut as it is shown, its probability, and the system's reliability."""
    working = _working(design, law, time)
    if not isinstance(working, dict):
        order = design._cuts.smallest() if isinstance(design, System) else _smallest(design)
        score = sp.exp(-order * working) if approximate else (1 - working) ** order
        return text("order #", order), score, design.reliability(working)
    if approximate:
        raise SymsigError("The approximation needs one law within each system, not a mapping.")
    system = as_system(design)
    found = _likeliest(system, working)
    cut = _set(system.components[i] for i in next(found.sets()))
    return cut, found.chance, system.reliability(working)


def _smallest(signature: Signature) -> int:
    if not all(entry.is_number for entry in signature):
        raise SymsigError(f"The signature {signature} has parameters. Give them values.")
    return next(i for i, entry in enumerate(signature, 1) if order_of(entry, sp.S.Zero))


def _likeliest(system: System, working: Any) -> Likeliest:
    given = working if isinstance(working, dict) else dict.fromkeys(system.components, working)
    return likeliest(system._tree.dual(), [1 - given.get(c, sp.S.One) for c in system.components])


def _target(laws: Any, at: Any) -> sp.Expr | None:
    """The target time; ``None`` when all components are alike and none is given."""
    if at is None:
        if isinstance(laws, Mapping | list | tuple):
            raise SymsigError("With different laws the answer depends on the time: give at=.")
        if laws is not None:
            as_law(laws, None)
        return None
    if laws is None:
        raise SymsigError("A target time needs the components' laws: give laws=, or omit at.")
    time = exact(at, "The target time")
    if not (time.is_number and time.is_positive):
        raise SymsigError(f"The target time must be a positive number, not {shown(at)}.")
    return time


def _working(design: System | Signature, laws: Any, time: sp.Expr) -> Any:
    """The components' reliability at the time: one value, or a dict by component."""
    if not isinstance(laws, Mapping):
        return _survival(laws, time)
    working = {}
    for component, law in design._by_component(laws, "law").items():
        try:
            working[component] = _survival(law, time)
        except SymsigError as error:
            raise type(error)(f"The law of {component}: {error}") from None
    return working


def _survival(given: Any, time: sp.Expr) -> sp.Expr:
    law = as_law(given, None)
    value = law.piecewise(law.survival, 1, 0, time)
    if not value.is_number:
        raise SymsigError(
            f"At time {time} the law {shown(given)} gives {shown(value)}, which is not a number. "
            "Give its parameters values."
        )
    if order_of(value, sp.S.Zero) < 0 or order_of(value, sp.S.One) > 0:
        raise SymsigError(f"At time {time} the law {shown(given)} is not between 0 and 1.")
    return value
