"""The values of a parameter for which an order holds."""

from __future__ import annotations

import sympy as sp
from flint import fmpq_mpoly

from symsig.errors import SymsigError, UndecidedError, shown
from symsig.lifetimes.copulas import Copula
from symsig.lifetimes.distribution import Distribution
from symsig.proofs.orders import order_named
from symsig.proofs.reductions.claim import Unreduced
from symsig.proofs.reductions.copulas import CopulaClaim, ExchangeableClaim
from symsig.proofs.reductions.lifetimes import LifetimeClaim
from symsig.proofs.reductions.signatures import SignatureClaim
from symsig.proofs.statements.orders import as_sides, labels_of, system_claim
from symsig.proofs.statements.rates import solve_for_rate
from symsig.proofs.thresholds import to_set
from symsig.signatures.signature import Signature
from symsig.signs.elementary.functions import Function
from symsig.signs.elementary.integrals import NoClosedForm
from symsig.signs.elementary.substitution import POSITIVE, relaxed
from symsig.signs.polynomials import axes, lifted, lowered, ring
from symsig.signs.prover import decide
from symsig.signs.roots import UNIT
from symsig.signs.solutions import solve
from symsig.systems.mixtures import SystemLike
from symsig.systems.system import System

_DEGREE = 60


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
        If under the copula the order neither holds throughout nor comes to a rational function of
        the parameter, or if two distributions are not proved to be in order on all that is left.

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
    solvable = LifetimeClaim | SignatureClaim | CopulaClaim | ExchangeableClaim
    symbols = claim.domain.symbols if isinstance(claim, solvable) else ()
    if symbols != (parameter,):
        raise SymsigError(
            f"solve_order needs the Symbol that is the one parameter of the signatures and the "
            f"copula. It was given {shown(parameter)}, and they have "
            f"{', '.join(map(str, symbols)) or 'none'}."
        )
    if isinstance(claim, CopulaClaim):
        return _under_copula(claim)
    if isinstance(claim, ExchangeableClaim):
        if order == "sp":
            raise UndecidedError("The order sp is not decided for every exchangeable copula.")
        below = solve_order(first, second, "st", parameter, "signature")
        return (
            below
            if order == "st"
            else below & solve_order(second, first, "st", parameter, "signature")
        )
    assert isinstance(claim, LifetimeClaim | SignatureClaim)
    premises, goals = claim.problem
    if not all(isinstance(decide(goal), dict) for goal in premises):
        raise UndecidedError("It could not be shown that a denominator never vanishes.")
    valid = claim.domain.region()
    required = [sign.polynomial for sign in (*valid.assumptions, *(goal.sign for goal in goals))]
    in_two = [lifted(lowered(f, 0), 1, ring(2)) if len(f.degrees()) == 1 else f for f in required]
    return to_set(solve(in_two, valid.box[0]))


def _under_copula(claim: CopulaClaim) -> sp.Set:
    """If the order holds throughout, or a substitution makes it a polynomial in two variables."""
    valid = claim.domain.region()
    (side,), conditions = (
        valid.box,
        [lifted(lowered(g, 0), 1, ring(2)) for g, _ in valid.assumptions],
    )
    if claim.settle().holds:
        return to_set(solve(conditions, side))
    f, is_exponent = _in_two_variables(claim) or (None, False)
    if f is None or (is_exponent and (conditions or side != POSITIVE)):
        raise UndecidedError(
            "The order was not proved for all values, and under this copula it is not rational in "
            "the parameter. Use prove_order at some values, or with where=."
        )
    if not is_exponent:
        return to_set(solve([*conditions, f], side))
    found = to_set(solve([f], UNIT))
    return sp.Union(*map(_as_exponents, found.args if found.is_Union else [found]))


def _as_exponents(values: sp.Set) -> sp.Set:
    """The x with exp(-x) in an interval, or in a finite set."""
    if not isinstance(values, sp.Interval):
        return sp.FiniteSet(*(-sp.log(y) for y in values))
    high = sp.oo if values.start == 0 else -sp.log(values.start)
    return sp.Interval(-sp.log(values.end), high, values.right_open, values.left_open)


def _in_two_variables(claim: CopulaClaim) -> tuple[fmpq_mpoly, bool] | None:
    """A polynomial with the sign that decides the order, and whether y is exp(-parameter).

    Its x runs through (0, 1) as time goes on, and otherwise y is the parameter.
    """
    try:
        (goal,) = claim.argument(claim.order).goals
    except NoClosedForm:
        return None
    if claim.copula._model_.kind is None or (relaxation := relaxed(goal, _DEGREE)) is None:
        return None
    (t, parameter), (f, _) = goal.variables, relaxation.goal.sign
    values = [t, parameter, *(x.value for x in relaxation.new)]
    roles: dict[Function, int] = {t: 0, (-t).exp(): 0, parameter: 1, (-parameter).exp(): 1}
    present = [values[axis] for axis in axes(f)]
    if len({roles[value] for value in present if value in roles}) < len(present):
        return None
    x, y = ring(2).gens()
    f = f.compose(*((x, y)[roles.get(value, 0)] for value in values), ctx=ring(2))
    if t in present:  # Put t = x / (1 - x).
        degree = int(f.degrees()[0])
        terms = (
            c * x ** int(i) * (1 - x) ** int(degree - i) * y ** int(j) for (i, j), c in f.terms()
        )
        f = sum(terms, x * 0)
    return f, (-parameter).exp() in present
