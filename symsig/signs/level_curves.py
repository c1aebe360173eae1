"""The sign of a polynomial along a curve that an equation gives as a graph over one variable."""

from __future__ import annotations

from flint import fmpq_mpoly

from symsig.guards.limits import limits
from symsig.signs import cylinders
from symsig.signs.polynomials import axes, lowered, written
from symsig.signs.prover import decide
from symsig.signs.regions import Goal, Region, Sign
from symsig.signs.roots import square_free
from symsig.signs.rules import Proof


def along_curve(goal: Goal, index: int) -> Proof | None:
    """By the rule "curve", for the equation that is assumption number ``index``."""
    (f, relation), (box, assumptions) = goal
    equation = assumptions[index].polynomial
    if relation != ">=" or len(present := axes(equation)) != 2 or not set(axes(f)) <= set(present):
        return None
    y, x = sorted(present, key=lambda axis: equation.degrees()[axis])
    degree = f.degrees()[y] * equation.degrees()[x] + equation.degrees()[y] * f.degrees()[x]
    low, high = box[y][:2]
    if low is None or high is None or not f.degrees()[y] or degree > limits.boxes // 8:
        return None
    way = 1 if equation.derivative(y)(*goal.region.middle()) > 0 else -1
    g = way * equation
    rising = [g.derivative(y), -g.subs({y: low}), g.subs({y: high})]
    graph = [_positive(h, Region(box)) for h in rising]
    resultant = lowered(g.resultant(f, y), x).numer()
    if None in graph or resultant.is_zero():
        return None
    points, proofs = cylinders.separators(square_free(resultant), box[x]), []
    for point in points:
        level = g.subs({x: point})
        proofs.append(
            _positive(f.subs({x: point}), Region(box, (Sign(level, ">="), Sign(-level, ">="))))
        )
        if proofs[-1] is None:
            return None
    u, v = cylinders.bezout(g, f, y, x)
    constant, factors = (u * g + v * f).factor_squarefree()
    return {
        "rule": "curve",
        "assumption": index,
        "multiple": str(way),
        "variables": [x, y],
        "multipliers": [written(u), written(v)],
        "critical": [[str(constant), 1], *([written(h), int(e)] for h, e in factors)],
        "breakpoints": [str(point) for point in points],
        "proofs": [proof for proof in graph + proofs if proof is not None],
    }


def _positive(f: fmpq_mpoly, region: Region) -> Proof | None:
    found = decide(Goal(Sign(f, ">"), region))
    return found if isinstance(found, dict) else None
