"""The values of a parameter of the laws for which two distributions are in an order."""

from __future__ import annotations

from itertools import groupby

import sympy as sp

from symsig._exact import to_algebraic, to_rational
from symsig.errors import SymsigError, UndecidedError, shown
from symsig.lifetimes.distribution import Distribution
from symsig.proofs.reductions.distributions import DistributionClaim
from symsig.proofs.statements.distributions import verdict_on
from symsig.proofs.statements.parameters import domain_of
from symsig.proofs.translation import NotElementary
from symsig.signs import cylinders
from symsig.signs.elementary.asymptotics import Ends
from symsig.signs.elementary.functions import UNITY, constant
from symsig.signs.elementary.integrals import NoClosedForm

_LABELS = ("1", "2")


def solve_for_rate(a: Distribution, b: Distribution, order: str, parameter: sp.Symbol) -> sp.Set:
    """Values at which the order fails for early or late times are left out, and the rest proved."""
    origins = (a._origin_, b._origin_)
    domain, doubtful = domain_of(origins, None, None)
    if domain.symbols != (parameter,):
        raise SymsigError(
            f"solve_order needs the Symbol that is the one parameter of the laws. It was given "
            f"{shown(parameter)}, and they have {', '.join(map(str, domain.symbols)) or 'none'}."
        )
    if doubtful or domain.conditions:
        raise UndecidedError(f"The valid values of {parameter} are not known to be an interval.")
    ends, (side,) = _ends(DistributionClaim(order, origins, _LABELS, domain)), domain.box
    critical = ends.critical()
    roots, samples = cylinders.cells(critical, side)
    kept = [not ends.fails(x) for x in samples]
    low = -sp.oo if side.low is None else to_rational(side.low)
    high = sp.oo if side.high is None else to_rational(side.high)
    borders = [low, *map(to_algebraic, roots), high]
    included = [side.has_low, *[True] * len(roots), side.has_high]

    def holds(piece: sp.Set) -> bool:
        if not all(end.is_Rational or end.is_infinite for end in (piece.inf, piece.sup)):
            raise UndecidedError(f"The order could not be decided for {parameter} in {piece}.")
        point = piece.is_FiniteSet
        where, assuming = (
            (None, sp.Eq(parameter, piece.inf)) if point else ({parameter: piece}, None)
        )
        verdict = verdict_on(order, origins, _LABELS, where, assuming)
        if verdict.holds is None or not (verdict.holds or point):
            raise UndecidedError(
                f"For {parameter} in {piece} the order holds at early and late times, but it could "
                "not be proved throughout. Use prove_order with where= on parts of that."
            )
        return verdict.holds

    pieces = []
    for is_kept, run in groupby(range(len(kept)), kept.__getitem__):
        cells = list(run)
        start, end = cells[0], cells[-1] + 1
        if is_kept:
            pieces.append(
                sp.Interval(borders[start], borders[end], not included[start], not included[end])
            )
            continue
        # A border with no kept cell beside it is a value of its own.
        outer = [i for i in (start, end) if i in (0, len(kept)) and included[i]]
        inner = [
            i
            for i in cells[1:]
            if ends.first.is_zero() or roots[i - 1].sign_of(ends.first.numer()) >= 0
        ]
        pieces += [sp.FiniteSet(borders[i]) for i in outer + inner]
    return sp.Union(*filter(holds, pieces))


def _ends(claim: DistributionClaim) -> Ends:
    """With exponential laws for arbitrary ones, since what fails for those fails."""
    try:
        alternatives = claim.failures(claim.reader([(UNITY, UNITY)] * len(claim.laws)))
    except (NotElementary, NoClosedForm):
        alternatives = []
    usable = alternatives and claim.record.times == 1
    return Ends(alternatives[0][0] if usable else constant(0))
