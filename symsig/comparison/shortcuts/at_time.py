"""A system's reliability at a target time, which can be compared without being written out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp
from flint import arb, arb_poly, ctx

from symsig._pickles import lasting
from symsig.comparison.shortcuts.reals import PRECISIONS, enclosure, order_of, separated
from symsig.errors import SymsigError, shown
from symsig.kernel.counting import probability
from symsig.lifetimes.inputs import Law, as_law
from symsig.signatures.integrals import Curves
from symsig.signatures.signature import Signature
from symsig.systems.system import System


@lasting
@dataclass(frozen=True)
class AtTime:
    """With many different laws the exact value is a vast expression, but a cheap enclosure."""

    design: System | Signature
    working: sp.Expr | tuple[sp.Expr, ...]
    """The reliability of every component, or of each in the system's order."""

    @classmethod
    def of(cls, design: System | Signature, laws: Law, time: sp.Expr) -> AtTime:
        if not isinstance(laws, Mapping):
            return cls(design, _survival(laws, time))
        working = {}
        for component, law in design._model_.by_component(laws, "law").items():
            try:
                working[component] = _survival(law, time)
            except SymsigError as error:
                raise type(error)(f"The law of {component}: {error}") from None
        assert isinstance(design, System)  # A signature has refused the mapping.
        return cls(design, tuple(working.get(c, sp.S.One) for c in design.components))

    def expression(self) -> sp.Expr:
        if isinstance(self.design, System) and isinstance(self.working, tuple):
            pairs = zip(self.design.components, self.working, strict=True)
            return self.design.reliability(dict(pairs))
        return self.design.reliability(self.working)

    def failure(self, bits: int) -> arb:
        """A ball that holds the probability of having failed."""
        with ctx.workprec(bits):
            return 1 - self.reliability(bits)

    def reliability(self, bits: int) -> arb:
        with ctx.workprec(bits):
            if isinstance(self.design, Signature):
                (h,) = Curves([self.design]).h
                return arb_poly(h.coeffs())(enclosure(self.working, bits))
            own = self.working if isinstance(self.working, tuple) else None
            values = [enclosure(x, bits) for x in own or [self.working] * self.design.order]
            return probability(self.design._model_.tree, values, arb(1))

    def exceeds(self, other: AtTime) -> bool:
        if self == other:
            return False
        sign = separated(self.reliability, other.reliability, PRECISIONS[:3])
        return (sign or order_of(self.expression(), other.expression())) > 0


def _survival(given: Law, time: sp.Expr) -> sp.Expr:
    law = as_law(given, None)
    value = law.piecewise(law.survival, 1, 0, time)
    if not value.is_number:
        raise SymsigError(
            f"At time {time} the law {shown(given)} gives {shown(value)}, which is not a number. "
            "Give its parameters values."
        )
    if order_of(value, sp.S.Zero) < 0 or order_of(value, sp.S.One) > 0:
        raise SymsigError(f"At time {time} the law {shown(given)} is not between 0 and 1.")
    return value
