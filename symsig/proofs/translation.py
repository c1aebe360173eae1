"""Between SymPy's expressions and those of a certificate."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from symsig._exact import to_rational
from symsig.errors import SymsigError, shown
from symsig.lifetimes.functions import expm1, log1p
from symsig.lifetimes.powers import plain, power
from symsig.proofs.domain import Domain
from symsig.signs.elementary.enclosures import sign_at
from symsig.signs.elementary.expressions import Expression, Reader, expression
from symsig.signs.elementary.functions import (
    UNITY,
    Atom,
    Base,
    Exp,
    Function,
    Log,
    Monomial,
    Radical,
    Unknown,
    Variable,
    unknown,
    variable,
    variables,
)
from symsig.signs.elementary.substitution import POSITIVE


class NotElementary(SymsigError):
    """An expression is not built from rational operations, exp, log and powers."""


def laws_in(*expressions: sp.Basic) -> tuple[UndefinedFunction, ...]:
    """The undefined functions, each of which stands for an arbitrary survival function."""
    found = {call.func for x in expressions for call in x.atoms(AppliedUndef)}
    if len({law.name for law in found}) < len(found):
        raise SymsigError("Two different undefined functions have one name. Use one throughout.")
    return tuple(sorted(found, key=lambda law: law.name))


class Translator:
    """Writes SymPy's expressions in the symbols of a domain. An undefined function is exp(-H)."""

    def __init__(self, domain: Domain, laws: Sequence[UndefinedFunction]) -> None:
        self._domain, self._laws = domain, list(laws)
        self._known: dict[sp.Basic, Expression] = {
            symbol: ["x", axis] for axis, symbol in enumerate(domain.symbols)
        }

    def __call__(self, x: sp.Basic) -> Expression:
        if x not in self._known:
            self._known[x] = self._written(x)
        return self._known[x]

    def _written(self, x: sp.Basic) -> Expression:
        if x.is_Rational:
            return str(x)
        if x.is_Add or x.is_Mul:
            return ["+" if x.is_Add else "*", *map(self, x.args)]
        if x is sp.E:
            return ["exp", "1"]
        if isinstance(x, sp.exp | sp.log) and len(x.args) == 1:
            return [type(x).__name__, self(x.args[0])]
        if isinstance(x, expm1 | log1p):
            inner = x.args[0]
            return self(sp.exp(inner) - 1 if isinstance(x, expm1) else sp.log(1 + inner))
        if isinstance(x, sp.sinh | sp.cosh | sp.tanh):
            return self(x.rewrite(sp.exp))
        if isinstance(x, sp.UnevaluatedExpr):
            return self(x.args[0])
        if x.is_Pow:
            return self._power(x.base, plain(x.exp))
        if isinstance(x, AppliedUndef | sp.Derivative | sp.Subs):
            return self._law(x)
        raise NotElementary(
            f"{shown(x)} is not built from rational numbers by +, -, *, /, powers, exp and log."
        )

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Expression:
        if not exponent.is_Integer and base.is_number and base.is_positive is False:
            raise SymsigError(f"The base of a real power must be positive, unlike {shown(base)}.")
        if not exponent.is_Rational:
            return ["exp", ["*", self(exponent), ["log", self(base)]]]
        if exponent.is_Integer and exponent < 0 and self._looks_negative(base):
            # Only what is positive can be divided by.
            flipped: Expression = ["^", ["*", "-1", self(base)], str(exponent)]
            return ["*", "-1", flipped] if exponent % 2 else flipped
        return ["^", self(base), str(exponent)]

    def _looks_negative(self, x: sp.Expr) -> bool:
        reader = Reader(variables(self._domain.box), [(UNITY, UNITY)] * len(self._laws))
        point = self._domain.inner_point("No point of the range meets all the assumptions.")
        found = sign_at(reader(self(x)), point or self._domain.region().middle(), exactly=False)
        return found is not None and found[0] < 0

    def _law(self, x: sp.Basic) -> Expression:
        """A survival function or one of its derivatives, at some time."""
        at = bound = None
        if isinstance(x, sp.Subs) and len(x.point) == 1:
            x, at, bound = x.expr, x.point[0], x.variables
        call, order = (x.expr, x.derivative_count) if isinstance(x, sp.Derivative) else (x, 0)
        if not (isinstance(call, AppliedUndef) and len(call.args) == 1):
            raise NotElementary(f"{shown(x)} is not a survival function of one argument.")
        if (order and set(x.variables) != set(call.args)) or bound not in (None, call.args):
            raise NotElementary(f"{shown(x)} is not worked out. Call doit() on it.")
        f = (-unknown(self._laws.index(call.func), 0, variable(0, POSITIVE))).exp()
        for _ in range(order):
            f = f.derivative(0)
        return _replaced(expression(f), self(call.args[0] if at is None else at))


def _replaced(tree: Expression, argument: Expression) -> Expression:
    if not isinstance(tree, list):
        return tree
    if tree[0] == "x":
        return argument
    return [x if isinstance(x, int) else _replaced(x, argument) for x in tree]


def _as_scaled_power(monomial: Monomial) -> tuple[int, Fraction, Fraction, Fraction] | None:
    """The axis of x, and c, k and d for d (c x)^k: a fitted k would leave c in surds otherwise."""
    others = [(atom, e) for atom, e in monomial if not isinstance(atom, Radical)]
    if len(others) != 1 or not isinstance(x := others[0][0], Variable) or len(monomial) == 1:
        return None
    shape, scale, number = Fraction(others[0][1]), Fraction(1), Fraction(1)
    for atom, e in monomial:
        if isinstance(atom, Radical):
            fits = (m for m in sorted(range(-16, 17), key=abs) if (e - m * shape).denominator == 1)
            if shape.denominator <= 10 or (m := next(fits, None)) is None:
                return None
            scale *= Fraction(atom.base) ** m
            number *= Fraction(atom.base) ** int(e - m * shape)
    return x.axis, scale, shape, number


def to_sympy(
    f: Function, symbols: Sequence[sp.Symbol], laws: Sequence[UndefinedFunction] = ()
) -> sp.Expr:
    """For reading. The hazard rate of a law ``Fbar`` is called ``r_Fbar``."""

    def of_atom(atom: Atom) -> sp.Expr:
        match atom:
            case Variable(axis, _):
                return symbols[axis]
            case Radical(base):
                return sp.Integer(base)
            case Base(value):
                return to_sympy(value, symbols, laws)
            case Log(of):
                return sp.log(of_atom(of))
            case Unknown(index, 0, at):
                return -sp.log(laws[index](to_sympy(at, symbols, laws)))
            case Unknown(index, order, at):
                name = f"r_{laws[index].name}" + "'" * (order - 1)
                return sp.Function(name)(to_sympy(at, symbols, laws))
        return sp.exp(to_sympy(atom.inner(), symbols, laws))

    def of_monomial(monomial: Monomial) -> sp.Expr:
        if (scaled := _as_scaled_power(monomial)) is not None:
            axis, scale, shape, number = scaled
            return to_rational(number) * power(
                to_rational(scale) * symbols[axis], to_rational(shape)
            )
        factors, exponent = [], sp.S.Zero
        for atom, e in monomial:
            if not isinstance(atom, Exp):
                factors.append(power(of_atom(atom), to_rational(e)))
                continue
            inner = to_rational(e) * to_sympy(atom.inner(), symbols, laws)
            times, rest = inner.as_independent(sp.log, as_Add=False)
            if isinstance(rest, sp.log):
                factors.append(power(rest.args[0], times))
            else:
                exponent += inner
        return sp.Mul(*factors, sp.exp(exponent))

    return sp.Add(*(to_rational(c) * of_monomial(m) for m, c in f.terms.items()))
