"""The search for a box to which a supposed copula gives a negative probability."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product

import sympy as sp
from flint import arb, ctx
from sympy.core.function import AppliedUndef

from symsig._exact import to_fmpq
from symsig.lifetimes.balls import Compiled, NotReal
from symsig.lifetimes.powers import substituted

_STEPS = {1: 1, 2: 16, 3: 8, 4: 4, 5: 3, 6: 2, 7: 2}
"""Steps along each axis, by dimension. Past these, the margins of three variables are searched."""

Box = Mapping[sp.Symbol, tuple[sp.Rational, sp.Rational]]


def negative_box(copula: sp.Expr, variables: Sequence[sp.Symbol]) -> Box | None:
    """A cell of a grid whose probability is certainly negative."""
    if copula.has(AppliedUndef):
        return None
    if (n := len(variables)) not in _STEPS:
        for i in range(n - 2):
            kept = variables[i : i + 3]
            margin = substituted(copula, {u: 1 for u in variables if u not in kept})
            if box := negative_box(margin, kept):
                return box
        return None
    steps, function = _STEPS[n], Compiled(copula, *variables)
    if not function.is_native:
        steps = min(steps, 3)
    # The marks are closer near 0 and 1.
    marks = [x**2 * (3 - 2 * x) for x in (sp.Rational(k, steps) for k in range(steps + 1))]

    def box_below(corner: Sequence[int]) -> Box:
        return {u: (marks[k - 1], marks[k]) for u, k in zip(variables, corner, strict=True)}

    with ctx.workprec(100):
        points, volumes = [arb(to_fmpq(x)) for x in marks], {}
        for corner in product(range(1, steps + 1), repeat=n):
            try:
                volumes[corner] = function.ball(*(points[k] for k in corner))
            except NotReal:  # SymPy may only have failed to evaluate it.
                volumes[corner] = arb.nan()
        for axis in range(n):  # A copula is 0 where a variable is, so those corners are left out.
            volumes = {
                at: x - volumes.get((*at[:axis], at[axis] - 1, *at[axis + 1 :]), 0)
                for at, x in volumes.items()
            }
    return next((box_below(corner) for corner, x in volumes.items() if x < 0), None)
