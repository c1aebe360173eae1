"""Two systems built from the same components."""

from __future__ import annotations

import sympy as sp
from flint import fmpq, fmpq_poly

from symsig._exact import to_rational
from symsig.guards.limits import require
from symsig.kernel import bdd
from symsig.kernel.circuit import Builder, Circuit, Gate
from symsig.kernel.counting import probability
from symsig.kernel.ordering import variable_order
from symsig.signs.bernstein import to_bernstein
from symsig.signs.polynomials import ring
from symsig.systems.mixtures import SystemLike, as_system
from symsig.systems.structure import aligned


def _outlast(first: Circuit, second: Circuit) -> dict[tuple[int, int], fmpq]:
    """For i ≤ j, P(the first works after i failures and the second after j)."""
    n, builder = first.size, Builder()
    variables = [builder.variable(i) for i in range(2 * n)]
    # Component i works late if variable 2i is true, and early if that or 2i + 1 is.
    late = variables[::2]
    early = [builder.any_of(pair) for pair in zip(late, variables[1::2], strict=True)]
    both = builder.all_of([builder.include(first, early), builder.include(second, late)])
    circuit = builder.finish(both, range(2 * n))
    order = [
        2 * i + side
        for i in dict.fromkeys(v // 2 for v in variable_order(circuit))
        for side in (0, 1)
    ]
    with bdd.manager_for(circuit) as manager:
        function = bdd.build(manager, circuit, order)
        diagram = bdd.extract(function, manager.false(), manager.true(), len(order))
    tree = Circuit(2 * n, (Gate(diagram, tuple(order)),), 2 * n)
    chance = probability(tree, list(ring(2).gens()) * n, ring(2).constant(1))
    # In Bernstein form, index k counts those that work late, and m the others that work early.
    rows = [[fmpq(0)] * (n + 1) for _ in range(n + 1)]
    for (k, m), c in chance.terms():
        rows[m][k] = c
    columns = zip(*(to_bernstein(fmpq_poly(row), n) for row in rows), strict=True)
    return {
        (n - k - m, n - k): value
        for k, column in enumerate(columns)
        for m, value in enumerate(to_bernstein(fmpq_poly(list(column)), n - k))
    }


def joint_signature(a: SystemLike, b: SystemLike) -> sp.ImmutableMatrix:
    """The matrix of P(T_a = X_(i:n), T_b = X_(j:n)) for two systems that share components.

    A symbol that occurs in both is one component. The n components of either system are
    independent and identically distributed. Rows belong to ``a``, and count from 0.

    References
    ----------
    Navarro, Samaniego and Balakrishnan, Journal of Applied Probability 47 (2010), 235-253.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.joint_signature("x1 & x2", "x2 | x3").tolist()
    [[0, 1/6, 1/2], [0, 1/6, 1/6], [0, 0, 0]]
    """
    components, first, second = aligned(as_system(a)._model_, as_system(b)._model_)
    n = len(components)
    require("terms", n * n, "The joint signature has {} entries")
    tail = _outlast(first, second)
    tail.update({(j, i): value for (i, j), value in _outlast(second, first).items()})
    return sp.ImmutableMatrix(
        n,
        n,
        lambda i, j: to_rational(tail[i, j] - tail[i + 1, j] - tail[i, j + 1] + tail[i + 1, j + 1]),
    )


def shared_precedence(a: SystemLike, b: SystemLike) -> tuple[sp.Rational, sp.Rational, sp.Rational]:
    """P(T_a < T_b), P(T_a = T_b) and P(T_a > T_b) for two systems that share components.

    A symbol that occurs in both is one component, so the two can fail at once. This differs
    from ``precedence``, which always compares independent copies, whatever their symbols.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.shared_precedence("x1 & x2", "x2 | x3")
    (5/6, 1/6, 0)
    """
    joint = joint_signature(a, b)
    before, tie = sum(joint.upper_triangular(1), sp.S.Zero), joint.trace()
    return before, tie, 1 - before - tie
