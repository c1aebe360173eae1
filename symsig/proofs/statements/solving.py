"""The values of a parameter for which an order holds."""

from __future__ import annotations

import sympy as sp

from symsig.errors import SymsigError, UndecidedError, shown
from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.distribution import Distribution
from symsig.proofs.orders import order_named
from symsig.proofs.reductions.claim import Unreduced
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.statements.orders import as_sides, labels_of, system_claim
from symsig.proofs.statements.rates import solve_for_rate
from symsig.proofs.thresholds import to_set
from symsig.signatures.signature import Signature
from symsig.signs.polynomials import lifted, lowered, ring
from symsig.signs.prover import decide
from symsig.signs.solutions import solve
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
    The other arguments are as in ``prove_order``. End points may be algebraic numbers; one
    of high degree prints as ``Threshold`` of its first digits, and ``evalf`` gives more.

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
    return to_set(solve(in_two, valid.box[0]))
