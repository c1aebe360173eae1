"""The probabilities that independent systems fail in a given order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from itertools import accumulate

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symsig._exact import listed
from symsig.comparison.candidates import designs_of, located
from symsig.comparison.choosing.two_laws import is_continuous, precedence_of
from symsig.errors import SymsigError, shown
from symsig.guards.limits import require
from symsig.lifetimes.inputs import Law
from symsig.lifetimes.methods import lifetime_of
from symsig.signatures.integrals import Curves
from symsig.systems.mixtures import SystemLike, as_signature


def precedence(a: SystemLike, b: SystemLike, laws: Sequence[Law] | None = None) -> sp.Expr:
    """P(T_a < T_b), the probability that ``a`` fails before ``b``.

    It always compares independent copies: each system has components of its own, even where
    their names are the same. For two systems that share components, use ``shared_precedence``.

    With one continuous law for all components it is ∫ h_a'(p) h_b(p) dp over (0, 1), whatever
    the law. With a law for each system it is -∫ S_a'(t) S_b(t) dt over the survival functions.
    A law that jumps, or that does not fall to 0, lets the two tie, and a tie counts for neither.

    Parameters
    ----------
    a, b
        Systems, signatures or plain sequences, of any sizes. Entries may hold parameters.
    laws
        A pair: the law of the components of ``a``, and of ``b``, each as in ``survival``.

    Returns
    -------
    sympy.Expr
        In closed form for laws with proportional hazard rates, such as exponential laws or
        Weibull laws of one shape, and for exponential, Erlang and uniform laws in systems of
        moderate size. Otherwise an ``Integral``, which ``evalf`` evaluates.

    References
    ----------
    Hollander, McAssey and Samaniego, A signature-based approach to comparisons among multiple
    systems, Theorems 1.3 and 1.4.

    Examples
    --------
    >>> import symsig as ss
    >>> from sympy.stats import Exponential
    >>> ss.precedence(["1/4", "1/4", "1/2", 0], [0, "2/3", "1/3", 0])
    109/210
    >>> ss.precedence(ss.series(2), ss.parallel(2), [Exponential("X", 1), Exponential("Y", 3)])
    11/20
    """
    designs = designs_of([a, b], 2)
    if laws is None:
        return failure_order_probability(designs)
    if isinstance(laws, Set) or len(pair := listed(laws, "The pair of laws")) != 2:
        raise SymsigError(f"Give two laws in order, one for each system, not {shown(laws)}.")
    lifetimes = []
    for index, (design, law) in enumerate(zip(designs, pair, strict=True)):
        with located(index):
            lifetimes.append(lifetime_of(design._model_, law, None, None))
    common, *others = {law for lifetime in lifetimes for law in lifetime.laws.values()}
    if not others and is_continuous(common):
        return failure_order_probability(designs)
    return precedence_of(*lifetimes)


def failure_order_probability(systems: Iterable[SystemLike]) -> sp.Expr:
    """P(T_1 < ... < T_k), for independent systems whose components have one continuous law.

    It is the integral of h_1'(p_1) ... h_k'(p_k) over 1 > p_1 > ... > p_k > 0.

    Parameters
    ----------
    systems
        Systems, signatures or plain sequences, of any sizes. Entries may hold parameters.

    References
    ----------
    Hollander, McAssey and Samaniego, A signature-based approach to comparisons among multiple
    systems, Theorem 2.2 and equation (2.10), which treat three systems.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.failure_order_probability([ss.series(3), ss.series(2), ss.series(1)])
    1/3
    """
    curves = _curves(systems)
    first, *rest = curves.h
    later = curves.p**0
    for h in reversed(rest):
        later = curves.integral(curves.times(curves.derivative(h), later))
    return curves.expression(curves.area(curves.times(curves.derivative(first), later)))


def last_to_fail(systems: Iterable[SystemLike]) -> tuple[sp.Expr, ...]:
    """For each of several independent systems, the probability that it outlasts the others.

    P(T_r is the largest) = ∫ h_r'(p) Π_(j≠r) (1 - h_j(p)) dp over (0, 1), when all components
    have one continuous law.

    Parameters
    ----------
    systems
        Systems, signatures or plain sequences, of any sizes. Entries may hold parameters.

    References
    ----------
    Hollander, McAssey and Samaniego, A signature-based approach to comparisons among multiple
    systems, Theorem 2.1.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.last_to_fail([ss.series(2), [1], ss.parallel(2)])
    (1/10, 3/10, 3/5)
    """
    curves = _curves(systems)
    return tuple(map(curves.expression, outlasting(curves, range(len(curves.h)))))


def outlasting(curves: Curves, group: Iterable[int]) -> list[fmpq | fmpq_mpoly]:
    """The probability that each member of a group is its last to fail, in FLINT."""
    members = [curves.h[i] for i in group]
    failed, one = [1 - h for h in members], curves.p**0
    before = accumulate(failed[:-1], curves.times, initial=one)
    after = list(accumulate(reversed(failed[1:]), curves.times, initial=one))[::-1]
    return [
        curves.area(curves.times(curves.times(curves.derivative(h), left), right))
        for h, left, right in zip(members, before, after, strict=True)
    ]


def _curves(systems: Iterable[SystemLike]) -> Curves:
    signatures = [as_signature(design) for design in designs_of(systems, 1)]
    require("degree", sum(map(len, signatures)), "The integrand has degree {}")
    return Curves(signatures)
