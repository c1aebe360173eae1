"""Ordered signatures, given at which component failure each system fails."""

from __future__ import annotations

from collections.abc import Iterable, Set

from flint import fmpq, fmpq_poly

from symsig._exact import integer, listed, to_rational
from symsig.errors import SymsigError
from symsig.guards.limits import require
from symsig.signatures.integrals import order_statistic
from symsig.signatures.signature import Signature, signature_from


def conditional_ordered(counts: Iterable[int], i: int) -> Signature:
    """The signature of the i-th system to fail, given how many fail at each position.

    Entry j is the probability that the i-th system to fail is one of those that stop at their
    j-th component failure: l_j ∫ g_j'(p) P(just i - 1 of the others have failed) dp over
    (0, 1), where g_j is the reliability polynomial of the j-th order statistic.

    Parameters
    ----------
    counts
        (l_1, ..., l_m): l_j independent systems of m components stop at their j-th failure.
    i
        From 1, the first system to fail, to l_1 + ... + l_m.

    References
    ----------
    Balakrishnan and Volterman, Journal of Applied Probability (2014), equation (1).

    Examples
    --------
    >>> import symsig as ss
    >>> ss.conditional_ordered([1, 1, 0], 1)
    Signature((4/5, 1/5, 0))
    """
    if isinstance(counts, Set):
        raise SymsigError("The counts have an order: give a list, not a set.")
    given = [integer(x, f"Count {j}", 0) for j, x in enumerate(listed(counts, "The counts"), 1)]
    m, n = len(given), sum(given)
    if not n:
        raise SymsigError("The counts describe no system: at least one must be positive.")
    i = integer(i, f"The rank i among {n} systems", 1, n)
    require("degree", m * n, "The integrand has degree {}")
    curves = {j: order_statistic(j + 1, m) for j, count in enumerate(given) if count}
    # failed[r] is the probability that just r of all the systems have failed.
    failed = [fmpq_poly([1])] + [fmpq_poly()] * (i - 1)
    for j, g in curves.items():
        for _ in range(given[j]):
            before = [fmpq_poly(), *failed[:-1]]
            failed = [b + g * (a - b) for a, b in zip(failed, before, strict=True)]
    entries = [fmpq(0)] * m
    for j, g in curves.items():
        others = fmpq_poly()
        for chance in failed:  # Take one system out again; the division is exact.
            others = (chance - (1 - g) * others) // g
        entries[j] = given[j] * (g.derivative() * others).integral()(1)
    return signature_from(map(to_rational, entries))
