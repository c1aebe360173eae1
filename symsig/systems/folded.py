"""An exact probability whose formula would be too long to write."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import sha256

import sympy as sp
from flint import arb, ctx
from mpmath.libmp import prec_to_dps
from sympy.printing.printer import Printer

from symsig._pickles import Recipe, recipe
from symsig.kernel.circuit import Circuit
from symsig.kernel.counting import both_ways
from symsig.lifetimes.balls import Compiled, to_float


def _digest(tree: Circuit) -> str:
    digest = sha256(repr((tree.size, tree.root)).encode())
    for rule, inputs in tree.gates:
        layers = rule if isinstance(rule, int) else rule.diagram().layers
        digest.update(repr((layers, inputs)).encode())
    return digest.hexdigest()


class FoldedProbability(sp.AtomicExpr):
    """P(``tree`` is true) at probabilities that are numbers, as a SymPy number like ``pi``.

    ``float`` and ``evalf`` fold the tree in balls, at any precision. It prints its first digits.
    """

    __slots__ = ("_digest", "_digits", "_tree", "_values")
    is_number = is_commutative = is_real = is_nonnegative = True

    def __new__(cls, tree: Circuit, values: Sequence[sp.Expr]) -> FoldedProbability:
        return super().__new__(cls)

    def __init__(self, tree: Circuit, values: Sequence[sp.Expr]) -> None:
        self._tree, self._values = tree, tuple(values)
        self._digest = _digest(tree)  # SymPy sorts by what it compares, and trees have no order.
        self._digits: tuple[int, arb] | None = None

    def __reduce_ex__(self, protocol: object) -> Recipe:
        return recipe(FoldedProbability, self._tree, self._values)

    def _hashable_content(self) -> tuple[sp.Tuple, str]:
        return sp.Tuple(*self._values), self._digest

    def _eval_evalf(self, prec: int) -> sp.Expr:
        if self._digits is None or self._digits[0] < prec:
            bits = max(2 * prec, 128)  # SymPy asks again for a few bits more.
            self._digits = bits, self._ball(bits + 32)
        return to_float(self._digits[1], prec)

    def _ball(self, bits: int) -> arb:
        pairs = {x: (Compiled(x)(bits), Compiled(1 - x)(bits)) for x in set(self._values)}
        with ctx.workprec(bits):
            return both_ways(self._tree, [pairs[x] for x in self._values], arb(0), arb(1))[0]

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return sp.S.Zero

    def _shown(self) -> tuple[str, int]:
        mantissa, _, exponent = f"{self.evalf(20):.16e}".partition("e")
        return mantissa[:13], int(exponent)

    def __format__(self, style: str) -> str:
        return format(self.evalf(40), style) if style else str(self)

    def _sympystr(self, printer: Printer) -> str:
        return "{}...e{}".format(*self._shown())

    def _latex(self, printer: Printer) -> str:
        return r"\left({}\ldots \cdot 10^{{{}}}\right)".format(*self._shown())

    def _pythoncode(self, printer: Printer) -> str:
        return printer._print(self.evalf(prec_to_dps(64)))

    _numpycode = _mpmathcode = _pythoncode
