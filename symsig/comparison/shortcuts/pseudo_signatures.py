"""The ranking of systems of different sizes by their pseudo-signatures."""

from __future__ import annotations

from collections.abc import Iterable

from symsig.comparison.candidates import designs_of, rational_signatures
from symsig.comparison.shortcuts.ranking import Ranking, RankingForAnyLaw, preferences
from symsig.notation.algebra import vector
from symsig.notation.blocks import text
from symsig.notation.labels import subscripts
from symsig.systems.mixtures import SystemLike


def rank_by_pseudo_signature(systems: Iterable[SystemLike]) -> Ranking:
    """Rank systems by the tails of their pseudo-signatures, beside the exact comparison.

    Each signature is padded with leading zeros to the largest order. The shortcut prefers a to
    b when their tails differ and v_j(a) ≥ v_j(b) for every j. Padding favours the system with
    fewer components, so **the shortcut can be wrong**; ``prove_order`` never is.

    Parameters
    ----------
    systems
        At least two systems, signatures or plain sequences, with identical components.

    Returns
    -------
    Ranking
        As from ``rank_by_cuts``. ``scores`` holds the tails of the pseudo-signatures.

    References
    ----------
    Roychowdhury, Reliability comparison of systems of different orders using
    pseudo-signatures (2012), Section 3.

    Examples
    --------
    >>> import symsig as ss
    >>> result = ss.rank_by_pseudo_signature(["x1 & (x2 | x3)", "x1 & (x2 | x3 | x4)"])
    >>> result.ranking, result.exact_ranking, result.agrees
    (((0,), (1,)), ((1,), (0,)), False)
    """
    designs = designs_of(systems, 2)
    signatures = rational_signatures(designs)
    order = max(map(len, signatures))
    padded = [s.pseudo(order) for s in signatures]
    tails = tuple(s.tail() for s in padded)

    def better(i: int, j: int) -> bool:
        return tails[i] != tails[j] and all(a >= b for a, b in zip(tails[i], tails[j], strict=True))

    return RankingForAnyLaw(
        tails,
        preferences(len(designs), better),
        subscripts([design.name for design in designs]),
        text("The shortcut prefers the pseudo-signature of order # with the larger tail.", order),
        (
            (text("pseudo-signature"), tuple(vector(s, 8) for s in padded)),
            (text("tail"), tuple(vector(tail, 8) for tail in tails)),
        ),
        signatures,
    )
