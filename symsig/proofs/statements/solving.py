"""The values of a parameter for which an order holds."""

from __future__ import annotations

from itertools import pairwise

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpz_poly

from symsig._exact import to_algebraic
from symsig.errors import SymsigError, UndecidedError, shown
from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.distribution import Distribution
from symsig.proofs.orders import order_named
from symsig.proofs.reductions.claim import Unreduced
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.statements.orders import as_sides, labels_of, system_claim
from symsig.proofs.statements.rates import solve_for_rate
from symsig.signatures.signature import Signature
from symsig.signs import cylinders
from symsig.signs.polynomials import lifted, lowered, ring
from symsig.signs.prover import decide
from symsig.signs.roots import UNIT, Range, Root, square_free
from symsig.systems.mixtures import SystemLike
from symsig.systems.system import System


def solve_order(
    a: SystemLike | Distribution,
    b: SystemLike | Distribution,
    order: str,
    parameter: sp.Symbol,
    of: str = "lifetime",
    *,
    copula: Copula | None = None,
) -> sp.Set:
    """The exact set of values of ``parameter`` for which the inputs are valid and a ≤ b.

    The parameter stands in a signature, a mixing weight or the copula, and is the only one.
    The other arguments are as in ``prove_order``. End points may be algebraic numbers.

    For two distributions it may stand in a law. The values that fail at early or at late times are
    then left out, and the order is proved for the rest.

    Raises
    ------
    UndecidedError
        If the copula's distortion functions are not rational in p and the parameter, or if
        two distributions are not proved to be in order on all that is left.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> beta = sp.Symbol("beta")
    >>> a, b = [0.25, 0.25, 0.25, 0.25], [0.2, beta, 0.5 - beta, 0.3]
    >>> ss.solve_order(a, b, "st", beta)
    Interval(0, 11/30)
    >>> ss.solve_order(a, b, "st", beta, of="signature")
    Interval(0, 3/10)
    """
    first, second = as_sides(a, b)
    if isinstance(first, Distribution) and isinstance(second, Distribution):
        if copula is not None or of != "lifetime":
            raise SymsigError("Two distributions are compared without copula= and of=.")
        return solve_for_rate(first, second, order_named(order, of).name, parameter)
    if not (isinstance(first, System | Signature) and isinstance(second, System | Signature)):
        raise SymsigError("solve_order takes two systems, signatures or distributions.")
    if order_named(order, of).formula is None:
        raise SymsigError(f"solve_order needs an order that comes to a polynomial, unlike {order}.")
    if copula is not None and of != "lifetime":
        raise SymsigError(f"A {of} does not depend on a copula; only lifetimes do.")
    claim = system_claim(first, second, order, of, labels_of(first, second), copula)
    if isinstance(claim, Unreduced):
        raise UndecidedError(f"The set cannot be found. {claim.reason}")
    symbols = claim.domain.symbols if isinstance(claim, LifetimeClaim | SignatureClaim) else ()
    if symbols != (parameter,):
        raise SymsigError(
            f"solve_order needs the Symbol that is the one parameter of the signatures and the "
            f"copula. It was given {shown(parameter)}, and they have "
            f"{', '.join(map(str, symbols)) or 'none'}."
        )
    assert isinstance(claim, LifetimeClaim | SignatureClaim)
    premises, goals = claim.problem
    if not all(isinstance(decide(goal), dict) for goal in premises):
        raise UndecidedError("It could not be shown that a denominator never vanishes.")
    valid = claim.domain.region()
    required = [sign.polynomial for sign in (*valid.assumptions, *(goal.sign for goal in goals))]
    in_two = [lifted(lowered(f, 0), 1, ring(2)) if len(f.degrees()) == 1 else f for f in required]
    return _solved(in_two, valid.box[0])


def _solved(required: list[fmpq_mpoly], side: Range) -> sp.Set:
    """The y in ``side`` for which each f(x, y) is non-negative for all x in (0, 1)."""
    required = list({str(f): f for f in required if not f.is_zero()}.values())
    critical = fmpz_poly([1])
    for f in required:
        critical = square_free(critical * cylinders.critical(f, 0, 1, UNIT))

    def holds(at: Root) -> bool:
        return all(cylinders.never_negative(f, 0, 1, UNIT, at.minimal()) for f in required)

    def rational(y: fmpq) -> Root:
        return Root(critical, y, y)

    samples = cylinders.separators(critical, side)
    roots = [Root(critical, a, b) for a, b in pairwise(samples) if critical(a) * critical(b) < 0]
    cells = [holds(rational(y)) for y in (samples[0], *(root.high for root in roots))]
    low, high = (None if end is None else rational(end) for end in side[:2])
    borders, included = [low, *roots, high], [side.has_low, *[True] * len(roots), side.has_high]

    def value(i: int) -> sp.Expr:
        border = borders[i]
        return to_algebraic(border) if border else sp.oo if i else -sp.oo

    # The set is closed in the range, so only a border with no true cell beside it needs a test.
    pieces, start = [], 0
    for i, (before, after) in enumerate(pairwise([False, *cells, False])):
        if after and not before:
            start = i
        elif before and not after:
            pieces.append(sp.Interval(value(start), value(i), not included[start], not included[i]))
        elif not before and included[i] and (border := borders[i]) and holds(border):
            pieces.append(sp.FiniteSet(value(i)))
    return sp.Union(*pieces)
