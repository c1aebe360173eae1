"""Most likely minimal cut sets, and the ranking of systems by them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import overload

import sympy as sp

from symsig._exact import Number, exact, in_order, to_polynomial
from symsig._pickles import lasting
from symsig.comparison.candidates import (
    decimals,
    designs_of,
    located,
    rational_signatures,
    refuse_parameters,
)
from symsig.comparison.shortcuts.at_time import AtTime
from symsig.comparison.shortcuts.likeliest import Likeliest, likeliest
from symsig.comparison.shortcuts.ranking import (
    Ranking,
    RankingAtTime,
    RankingForAnyLaw,
    preferences,
)
from symsig.comparison.shortcuts.reals import nearly, order_of, real
from symsig.errors import SymsigError, shown
from symsig.guards.limits import require
from symsig.lifetimes.inputs import Law, as_law
from symsig.notation import algebra
from symsig.notation.blocks import Block, Math, Phrase, approximately, joined, math, series_of, text
from symsig.notation.displayed import Displayed
from symsig.notation.labels import subscripts
from symsig.signatures.signature import Signature
from symsig.systems.mixtures import SystemLike, as_system
from symsig.systems.system import System

Cut = frozenset[sp.Symbol]
_SHOWN = 12
_Q = sp.Symbol("q")


@lasting
@dataclass(frozen=True, repr=False, eq=False)
class LikelyCuts(Displayed, Sequence[Cut]):
    """The result of ``most_likely_cuts``: a sequence that equals the list of the same sets."""

    _cuts: tuple[Cut, ...]
    probability: sp.Expr
    _state: AtTime
    _time: sp.Expr | None

    @property
    def failure_probability(self) -> sp.Expr:
        if self._time is None:
            return as_system(self._state.design).dual().reliability(_Q)
        return 1 - self._state.expression()

    @overload
    def __getitem__(self, index: int) -> Cut: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Cut]: ...

    def __getitem__(self, index: int | slice) -> Cut | Sequence[Cut]:
        return self._cuts[index]

    def __len__(self) -> int:
        return len(self._cuts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LikelyCuts | tuple | list):
            return NotImplemented
        return self._cuts == tuple(other)

    def __hash__(self) -> int:
        return hash(self._cuts)

    def _document_(self) -> Sequence[Block]:
        sets: list[Phrase] = [_set(cut) for cut in self._cuts[:_SHOWN]]
        sets += [text("# more", len(self) - _SHOWN)] * (len(self) > _SHOWN)
        name = self._state.design.name
        owner = text(" of system #", name) if name else text("")
        noun, verb, each = ("set", "is", "it") if len(self) == 1 else ("sets", "are", "each")
        opening = text(f"The most likely minimal cut {noun}# {verb} #.", owner, series_of(sets))
        if self._time is not None:
            line = f"With independent components, by time $#$ {each} has failed with probability "
            line += "about $#$, and the system "
            values = (
                approximately(nearly(x)) for x in (real(self.probability), self._state.failure)
            )
            return [opening, text(line + "with probability about $#$.", self._time, *values)]
        line = "If components fail independently with probability $q$, "
        line += f"{each} fails with probability $#$"
        if self._state.design.order > 8:
            return [opening, text(line + ".", self.probability)]
        line += ", and the system with probability $#$."
        whole = algebra.polynomial(to_polynomial(self.failure_probability, [_Q]), [_Q])
        return [opening, text(line, self.probability, whole)]


def _set(cut: Iterable[sp.Symbol]) -> Math:
    return math("<{#}>", joined(", ", in_order(cut)))


def most_likely_cuts(
    system: SystemLike, laws: Law | None = None, at: Number | None = None
) -> LikelyCuts:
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
    With independent components, by time 1 it has failed with probability about 0.399576,
    and the system with probability about 0.456714.
    """
    design, time = as_system(system), _target(laws, at)
    if time is None:
        order = _smallest(design)
        return LikelyCuts(tuple(design.min_cuts(order)), _Q**order, AtTime(design, 1 - _Q), None)
    state = AtTime.of(design, laws, time)
    found = _likeliest(design, state.working)
    if order_of(found.chance, sp.S.Zero):
        require("sets", found.number, "There are {} most likely cut sets to list")
        members = sorted(found.sets(), key=lambda cut: (len(cut), cut))
        cuts = tuple(frozenset(design.components[i] for i in cut) for cut in members)
    else:  # No cut can have failed yet, so all tie.
        cuts = tuple(design.min_cuts())
    return LikelyCuts(cuts, found.chance, state, time)


def rank_by_cuts(
    systems: Iterable[SystemLike],
    laws: Law | Sequence[Law] | None = None,
    at: Number | None = None,
    *,
    approximate: bool = False,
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
    refuse_parameters(designs)
    rows = []
    for index, (design, law) in enumerate(zip(designs, own, strict=True)):
        with located(index):
            state = AtTime.of(design, law, time)
            rows.append((*_scored(state, approximate), state))
    cuts, scores, states = zip(*rows, strict=True)
    method = "The shortcut prefers the system whose most likely cut set is less likely to have "
    method += "failed by time $#$" + ", with $exp(-N Fbar(t))$ for $F(t)^{N}$" * bool(approximate)
    return RankingAtTime(
        scores,
        preferences(len(designs), lambda i, j: order_of(scores[i], scores[j]) < 0),
        labels,
        text(method + ".", time),
        (
            (text("cut"), cuts),
            (
                text("approximation" if approximate else "probability"),
                tuple(decimals([nearly(real(x)) for x in scores])),
            ),
        ),
        states,
        time,
    )


def _scored(state: AtTime, approximate: bool) -> tuple[Phrase, sp.Expr]:
    """A most likely cut as it is shown, and its probability."""
    design, working = state.design, state.working
    if not isinstance(working, tuple):
        order = _smallest(design)
        score = sp.exp(-order * working) if approximate else (1 - working) ** order
        return text("order #", order), score
    if approximate:
        raise SymsigError("The approximation needs one law within each system, not a mapping.")
    system = as_system(design)
    found = _likeliest(system, working)
    return _set(system.components[i] for i in next(found.sets())), found.chance


def _smallest(design: System | Signature) -> int:
    if isinstance(design, System):
        return design._model_.cuts.smallest()
    return next(i for i, entry in enumerate(design, 1) if entry != 0)


def _likeliest(system: System, working: sp.Expr | tuple[sp.Expr, ...]) -> Likeliest:
    each = working if isinstance(working, tuple) else [working] * system.order
    return likeliest(system._model_.tree.dual(), [1 - x for x in each])


def _target(laws: Law | Sequence[Law] | None, at: Number | None) -> sp.Expr | None:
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
