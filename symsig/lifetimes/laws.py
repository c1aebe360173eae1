"""The lifetime law of one component."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import UndefinedFunction

from symsig._exact import exact
from symsig.errors import SymsigError, shown
from symsig.lifetimes.functions import Piecewise, uppergamma

TIME = sp.Dummy("t", positive=True)


class Law(NamedTuple):
    """``survival``, in ``TIME``, holds from ``start`` to ``end``; it is 1 before and 0 after.

    A ``start`` of ``None`` says that the user's expression is to be taken as it stands.
    """

    survival: sp.Expr
    start: Any = sp.S.Zero
    end: sp.Expr = sp.oo

    def piecewise(self, inside: sp.Expr, before: Any, after: Any, t: sp.Expr) -> sp.Expr:
        """``inside`` at time ``t`` on the support, and the other two values off it."""
        pieces = []
        if self.start is not None:  # A formula in log(t) is undefined at the start itself.
            defined = self.survival.subs(TIME, self.start) == 1
            pieces.append((before, t < self.start if defined else t <= self.start))
        if self.end != sp.oo:
            pieces.append((after, t >= self.end))
        # Look before substituting: off the support the formula may be undefined.
        for value, condition in pieces:
            if condition == sp.true:
                return sp.S(value)
        return Piecewise(*pieces, (inside.subs(TIME, t), True))

    def hazard(self) -> sp.Expr:
        return sp.powsimp(-self.survival.diff(TIME) / self.survival)

    def weibull(self) -> tuple[sp.Expr, sp.Expr] | None:
        """(c, k) if the survival function is exp(-c t^k)."""
        if self.start not in (None, 0) or self.end != sp.oo:
            return None
        base, exponent = sp.powsimp(self.survival).as_base_exp()
        if base.has(TIME):
            return None
        split = sp.expand_power_base(sp.factor_terms(-exponent * sp.log(base)), force=True)
        rate, rest = split.as_independent(TIME, as_Add=False)
        time, shape = rest.as_base_exp()
        return (rate, shape) if time == TIME and not shape.has(TIME) else None


def time_symbol(expressions: Iterable[sp.Expr]) -> sp.Symbol:
    """A variable of integration: t, unless one of these has a parameter of that name."""
    taken = {x.name for expression in expressions for x in expression.free_symbols - {TIME}}
    return TIME if "t" in taken else sp.Symbol("t", positive=True)


# SymPy's own cdf integrates, which takes from seconds to for ever.
_KNOWN: dict[str, Callable[..., Law]] = {
    "Exponential": lambda rate: Law(sp.exp(-rate * TIME)),
    "Weibull": lambda scale, shape: Law(sp.exp(-((TIME / scale) ** shape))),
    "Rayleigh": lambda sigma: Law(sp.exp(-(TIME**2) / (2 * sigma**2))),
    "Gamma": lambda shape, scale: Law(uppergamma(shape, TIME / scale) / sp.gamma(shape)),
    "LogNormal": lambda mean, sd: Law(sp.erfc((sp.log(TIME) - mean) / (sp.sqrt(2) * sd)) / 2),
    "Uniform": lambda left, right: Law((right - TIME) / (right - left), left, right),
    "Pareto": lambda scale, shape: Law((scale / TIME) ** shape, scale),
    "Gompertz": lambda b, eta: Law(sp.exp(eta * (1 - sp.exp(b * TIME)))),
}

_FORMS = (
    "Give a sympy.stats variable such as Exponential('X', 2), a survival expression such as "
    "exp(-2*t), or an undefined function such as Function('Fbar')(t)."
)


def as_law(law: Any, t: sp.Expr | None) -> Law:
    """Read what a user gave as a law. ``t`` is the time at which it will be asked, if any."""
    if isinstance(law, UndefinedFunction | sp.Lambda):
        if 1 not in law.nargs:
            raise SymsigError(f"A survival function takes one argument, the time. {_FORMS}")
        return _from_expression(exact(law(TIME), "A law"), law)
    if not isinstance(law, sp.Expr) or law.is_number:
        raise SymsigError(f"{shown(law)} is not a lifetime law. {_FORMS}")
    if hasattr(law, "pspace"):
        return _from_variable(law)
    if any(hasattr(part, "pspace") for part in sp.preorder_traversal(law)):
        raise SymsigError(f"{shown(law)} is a function of a random variable. {_FORMS}")
    survival = exact(law, "A law").subs(_time_in(law, t), TIME)
    return _from_expression(survival, law)


def _time_in(law: sp.Expr, t: sp.Expr | None) -> sp.Symbol:
    symbols = law.free_symbols
    if t in symbols:
        return t
    named_t = [symbol for symbol in symbols if symbol.name == "t"]
    if len(named_t) == 1:
        return named_t[0]
    if len(symbols) == 1 and not isinstance(t, sp.Symbol):
        return next(iter(symbols))
    raise SymsigError(
        f"It is not clear which symbol is the time in the survival expression {shown(law)}. "
        "Write the law in the symbol that you pass as t."
    )


def _from_expression(survival: sp.Expr, given: Any) -> Law:
    # These values only ever refuse a law; they show a cdf or a density given by mistake.
    try:
        at_zero = survival.subs(TIME, 0)
    except (ValueError, TypeError):  # Min(1, 1/t) has only a limit there.
        at_zero = sp.nan
    values = [survival.subs(TIME, x) for x in (sp.Rational(1, 64), 1)]
    wrong_start = at_zero.is_infinite or (at_zero - 1).is_zero is False
    if wrong_start or any((x - 1).is_positive for x in values):
        raise SymsigError(
            f"{shown(given)} is not a survival function, which is 1 at time 0 and then falls. "
            "For a distribution function F, pass 1 - F; use Piecewise where a formula holds "
            "only on part of the time axis."
        )
    if survival.is_polynomial(TIME):
        raise SymsigError(
            f"{shown(given)} does not stay between 0 and 1. Use Piecewise to end it at 0."
        )
    return Law(_mended(survival), None)


def _mended(survival: sp.Expr) -> sp.Expr:
    survival = survival.replace(sp.lowergamma, lambda a, x: sp.gamma(a) - uppergamma(a, x))
    return survival.replace(sp.uppergamma, uppergamma)


def _from_variable(variable: Any) -> Law:
    distribution = getattr(variable.pspace, "distribution", None)
    if distribution is None or not variable.pspace.is_Continuous:
        raise SymsigError(
            f"The law of {variable} is not continuous. Signatures need lifetimes that never "
            "tie: use a continuous law, such as Exponential or Weibull."
        )
    family = type(distribution).__name__.removesuffix("Distribution")
    if any(hasattr(part, "pspace") for part in sp.preorder_traversal(distribution)):
        raise SymsigError(f"The parameters of {variable} are random. Use symbols or numbers.")
    if family in _KNOWN:
        law = _KNOWN[family](*(exact(x, f"A parameter of {variable}") for x in distribution.args))
    else:
        support = distribution.set
        law = Law(
            sp.S.One,
            *(x if x.is_infinite else exact(x, "An end") for x in (support.inf, support.sup)),
        )
    if sp.S(law.start).is_extended_negative:
        raise SymsigError(
            f"{variable} can be negative, so it is not a lifetime. Use a law on (0, oo), such "
            "as LogNormal or Weibull."
        )
    if family in _KNOWN:
        return law
    distribution = distribution.xreplace(
        {x: exact(x, "A law") for x in distribution.atoms(sp.Float)}
    )
    return law._replace(survival=_mended(1 - distribution.cdf(TIME)))
