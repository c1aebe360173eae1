"""The voting gate as a SymPy Boolean."""

from __future__ import annotations

from itertools import combinations
from math import comb

import sympy as sp
from sympy.logic.boolalg import Boolean, BooleanFunction
from sympy.printing.printer import Printer

from symsig._exact import integer
from symsig._pickles import lasting
from symsig.errors import SymsigError, shown
from symsig.guards.limits import require
from symsig.notation.displayed import renderers
from symsig.systems.labels import Label, component


def _as_boolean(value: object) -> object:
    """A system as its formula, with its votes kept."""
    model = getattr(value, "_model_", None)
    if model is not None and hasattr(model, "compact"):
        return model.compact()
    return sp.S(value) if isinstance(value, bool) else value


@lasting
class AtLeast(BooleanFunction):
    """True when at least ``k`` of the inputs are true. A repeated input counts each time.

    SymPy's ``satisfiable`` and ``to_cnf`` treat a gate that they do not know as one opaque
    variable. Give them ``expression.rewrite(Or)``, or ``System(expression).structure``.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> a, b, c = sp.symbols("a b c")
    >>> ss.AtLeast(2, a, b, c).rewrite(sp.Or)
    (a & b) | (a & c) | (b & c)
    >>> ss.AtLeast(2, a, b, c).subs(a, True)
    b | c
    """

    def __new__(cls, k: int, *inputs: Boolean | Label, **options: bool) -> Boolean:
        given = [_as_boolean(x) for x in inputs]
        # SymPy's subs passes 0 and 1 as its own integers; Python's integers are labels.
        given = [sp.S(bool(x)) if isinstance(x, sp.Integer) and x in (0, 1) else x for x in given]
        given = [component(x) if isinstance(x, str | int) else x for x in given]
        for x in given:
            if not isinstance(x, Boolean):
                raise SymsigError(
                    f"AtLeast takes Booleans, as in AtLeast(2, a, b, c), not {shown(x)}."
                )
            if x.is_Symbol:
                component(x)
        return super().__new__(cls, sp.Integer(integer(k, "k", 0)), *given, **options)

    @classmethod
    def eval(cls, k: sp.Integer, *inputs: Boolean) -> Boolean | None:
        free = [x for x in inputs if x not in (sp.true, sp.false)]
        need = int(k) - inputs.count(sp.true)
        if need <= 0 or need > len(free):
            return sp.S(need <= 0)
        if need in (1, len(free)):
            return sp.Or(*free) if need == 1 else sp.And(*free)
        for x in dict.fromkeys(free):  # AtLeast(2, a, a, b) is a.
            if len(free) - free.count(x) < need <= free.count(x):
                return x
        return cls(need, *free) if len(free) < len(inputs) else None

    def _eval_rewrite_as_Or(self, k: sp.Integer, *inputs: Boolean, **hints: object) -> Boolean:
        require("terms", int(k) * comb(len(inputs), int(k)), "Spelt out, the vote has {} terms")
        return sp.Or(*(sp.And(*chosen) for chosen in combinations(inputs, int(k))))

    def to_nnf(self, simplify: bool = True, **options: object) -> Boolean:
        """The negation normal form, in And and Or."""
        return sp.to_nnf(self._eval_rewrite_as_Or(*self.args), simplify)

    def _eval_simplify(self, **options: object) -> Boolean:
        return self.func(self.args[0], *(x.simplify(**options) for x in self.args[1:]))

    def _code(self, printer: Printer) -> str:
        # 1*x counts a bool and an array of bools alike.
        total = " + ".join(f"1*({printer._print(x)})" for x in self.args[1:])
        return f"({total} >= {self.args[0]})"

    _pythoncode = _numpycode = _mpmathcode = _code

    def _latex(self, printer: Printer, exp: str | None = None) -> str:
        return str(renderers()["latex"](self))
