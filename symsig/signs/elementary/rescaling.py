"""Parameters that only set the scale of a variable, as a common rate does for time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from symsig.signs.elementary.expressions import expression, in_order
from symsig.signs.elementary.functions import UNITY, Base, Exp, Function, Unknown
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof, divided
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.polynomials import axes


class Rescaling(NamedTuple):
    """With ``scale`` x^``power`` for x, the function is ``factor`` times that of the ``goal``."""

    axis: int
    scale: Function
    power: Function
    factor: Function
    goal: FunctionGoal

    @property
    def value(self) -> Function:
        return rescaled(self.goal.variables[self.axis], self.scale, self.power)

    def proof(self, inner: FunctionProof) -> FunctionProof:
        return {
            "rule": "rescale",
            "variable": self.axis,
            "scale": expression(self.scale),
            "power": expression(self.power),
            "proof": inner if self.factor == UNITY else divided(self.factor, inner),
        }


def rescaled(x: Function, scale: Function, power: Function) -> Function:
    return scale * (power * x.log()).exp()


def to_one_variable(goal: FunctionGoal) -> Rescaling | None:
    """A change of one variable after which the sign depends on no other."""
    f, bound = goal.f, {axis for g, _ in goal.region.assumptions for axis in axes(g)}
    if len(f.axes()) < 2 or any(isinstance(atom, Unknown) for atom in f.all_atoms()):
        return None
    free = [axis for axis in f.axes() if goal.region.box[axis] == POSITIVE and axis not in bound]
    for axis in free[:2]:
        x = goal.variables[axis]
        for scale, power in list(dict.fromkeys(_guesses(f, x, axis)))[:4]:
            factor, rest = f.put({axis: rescaled(x, scale, power)}).common()
            if rest.axes() == [axis]:
                return Rescaling(axis, scale, power, factor, goal.about(rest, goal.strict))
    return None


def _guesses(f: Function, x: Function, axis: int) -> Iterator[tuple[Function, Function]]:
    """For each term c x^k inside an exponential or a base, the change that makes it plain."""
    for atom in in_order({atom for atom in f.all_atoms() if isinstance(atom, Exp | Base)}):
        for monomial in atom.inner().terms:
            term = Function({monomial: fmpq(1)})
            if not term.is_positive() or axis not in term.axes():
                continue
            k = x * term.log().derivative(axis)
            if k.is_positive() and len(k.terms) == 1 and axis not in k.axes():
                scale = (-term.put({axis: UNITY}).log() / k).exp()
                if scale.is_positive():
                    yield scale, k**-1 if k.axes() else UNITY
