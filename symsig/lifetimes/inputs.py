"""What users give as a law, read and checked."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Protocol, TypeAlias, cast

import sympy as sp
from flint import arb, ctx
from sympy.core.function import AppliedUndef, UndefinedFunction

from symsig._exact import NUMBER, Number, exact, probability
from symsig.errors import SymsigError, shown
from symsig.lifetimes.balls import Compiled, NotReal
from symsig.lifetimes.breaks import beside, corners
from symsig.lifetimes.densities import from_density
from symsig.lifetimes.formulas import formula_of
from symsig.lifetimes.functions import lowergamma, uppergamma
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.model import Model
from symsig.lifetimes.named_laws import named_law
from symsig.lifetimes.origins import Children, Fixed, Frozen, Origin, SciPyLaw
from symsig.lifetimes.powers import substituted


class HasOrigin(Protocol):
    """A ``Distribution``."""

    _origin_: Origin


OneLaw: TypeAlias = sp.Expr | UndefinedFunction | HasOrigin | Frozen
"""A continuous ``sympy.stats`` variable, a survival expression, an undefined function, a
``Distribution``, or a frozen law of ``scipy.stats``."""

Law: TypeAlias = OneLaw | Mapping[Hashable, OneLaw | Number]
"""One law for all components, or a law or a fixed probability for each component or type."""

_FORMS = (
    "Give a sympy.stats variable such as Exponential('X', 2), a survival expression such as "
    "exp(-2*t), an undefined function such as Function('Fbar')(t), a Distribution, or a frozen "
    "SciPy law."
)


def as_time(t: Number) -> sp.Expr:
    if hasattr(t, "pspace") or hasattr(t, "_origin_"):
        raise SymsigError("The law comes first and the time second, as in survival(law, t).")
    if isinstance(t, list | tuple | range):
        raise SymsigError(f"Give many times as a NumPy array, as in numpy.array({shown(t)}).")
    value = exact(t, "The time")
    if value.is_extended_real is False:
        raise SymsigError(f"The time must be real, not {shown(t)}.")
    return value


def as_children(model: Model, law: object, t: sp.Expr | None) -> Children:
    """Read one law for all components, or a mapping."""
    if not isinstance(law, Mapping):
        return as_origin(law, t)
    given, known = model.by_component(law, "law"), {}
    for key, own in given.items():
        if id(own) not in known:
            fixed = _is_fixed(own, t)
            known[id(own)] = (
                Fixed(probability(own, f"The probability of {key}")) if fixed else as_origin(own, t)
            )
    return tuple((key, known[id(own)]) for key, own in given.items())


def _is_fixed(given: object, t: sp.Expr | None) -> bool:
    if not isinstance(given, sp.Expr):
        return isinstance(given, numbers.Real | Decimal) or bool(
            isinstance(given, str) and NUMBER.fullmatch(given)
        )
    symbols = given.free_symbols
    if isinstance(given, sp.Lambda) or _is_random(given) or t in symbols:
        return False
    # No polynomial is a survival function, so its symbols are not times.
    return not symbols or bool(given.is_polynomial() and all(x.name != "t" for x in symbols))


def as_law(law: object, t: sp.Expr | None) -> ComponentLaw:
    """One law, as a formula."""
    return formula_of(as_origin(law, t))


def as_origin(law: object, t: sp.Expr | None) -> Origin:
    """Read what a user gave as a law. ``t`` is the time at which it will be asked, if any."""
    if (origin := getattr(law, "_origin_", None)) is not None:
        return origin
    if any(str(base.__module__).startswith("scipy.stats") for base in type(law).__mro__):
        return _from_scipy(law)
    if isinstance(law, UndefinedFunction | sp.Lambda):
        if 1 not in law.nargs:
            raise SymsigError(f"A survival function takes one argument, the time. {_FORMS}")
        return _from_expression(exact(law(TIME), "A law"), TIME, law)
    if not isinstance(law, sp.Expr) or law.is_number:
        raise SymsigError(f"{shown(law)} is not a lifetime law. {_FORMS}")
    if hasattr(law, "pspace"):
        return getattr(law.pspace, "_origin_", None) or _from_variable(law)
    if _is_random(law):
        raise SymsigError(f"{shown(law)} is a function of a random variable. {_FORMS}")
    return _from_expression(exact(law, "A law"), _time_in(law, t), law)


def _from_scipy(law: object) -> SciPyLaw:
    family = getattr(law, "dist", None)
    if family is None or not hasattr(family, "pdf"):
        raise SymsigError(
            "A SciPy law must be continuous, and frozen with its parameters, as in "
            "scipy.stats.weibull_min(2, scale=100)."
        )
    frozen, args, keywords = cast(Frozen, law), vars(law)["args"], vars(law)["kwds"]
    words = [*map(str, args), *(f"{key}={value}" for key, value in sorted(keywords.items()))]
    description, start = f"{family.name}({', '.join(words)})", frozen.support()[0]
    if getattr(start, "ndim", 0) or start != start:
        raise SymsigError(f"The parameters of {description} do not give one law.")
    if start < 0:
        raise SymsigError(
            f"{description} can be negative, so it is not a lifetime. In a fit, pass floc=0."
        )
    is_named = type(getattr(sys.modules["scipy.stats"], str(family.name), None)) is type(family)
    return SciPyLaw(frozen, description, 0 if is_named else id(law))


def _is_random(expression: sp.Basic) -> bool:
    return any(hasattr(part, "pspace") for part in sp.preorder_traversal(expression))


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


def _from_expression(expression: sp.Expr, time: sp.Symbol, given: object) -> ComponentLaw:
    survival = substituted(expression, {time: TIME})
    survival = survival.replace(sp.lowergamma, lowergamma).replace(sp.uppergamma, uppergamma)
    law = ComponentLaw(survival, None)
    if fault := _fault(law):
        raise SymsigError(
            f"{shown(given)} is not a survival function, which is 1 at time 0 and then falls: "
            f"{fault}. For a distribution function F, pass 1 - F; use Piecewise where a formula "
            "holds only on part of the time axis."
        )
    return law


@lru_cache(maxsize=256)
def _fault(law: ComponentLaw) -> str | None:
    """Why an expression is certainly no law. Samples only ever refuse one."""
    survival = law.survival
    if (form := law.weibull()) is not None:
        wrong = form.rate.is_positive is False or form.shape.is_positive is False
        return "it does not fall" if wrong else None
    if survival.is_polynomial(TIME) and survival.subs(TIME, 0) == 1:
        return "it does not stay between 0 and 1"
    if survival.has(AppliedUndef):
        return _fault_in_symbols(law)
    try:
        first = beside(survival, TIME, sp.S.Zero, 1)
    except SymsigError:  # Its first branch depends on parameters.
        first = sp.nan
    if first.is_infinite or ((first - 1).is_zero is False and not first.has(sp.AccumBounds)):
        return f"it starts at {shown(first)}"
    return _fault_in_symbols(law) if law.parameters else _fault_in_numbers(law)


def _fault_in_symbols(law: ComponentLaw) -> str | None:
    """What the assumptions on the parameters show."""
    sizes = sorted((x for x in law.parameters if x.is_positive), key=str)[:4]
    times = [sp.Rational(1, 64), 1, 64, *(k * x**e for x in sizes for e in (1, -1) for k in (1, 2))]
    for time in times:
        try:
            value = substituted(law.survival, {TIME: time})
        except (ValueError, TypeError):  # A branch compares numbers that are not real.
            continue
        if value.is_negative or (value - 1).is_positive or value.is_extended_real is False:
            return f"at time {time} it is {shown(value)}"
    return "it rises" if law.density().is_negative else None


def _fault_in_numbers(law: ComponentLaw) -> str | None:
    if law.survival.has(sp.Integral, sp.Sum):
        return None
    survival, values = Compiled(law.survival, TIME), []
    with ctx.workprec(128):
        for time in _samples(law):
            try:
                value = survival.ball(time)
            except NotReal:
                return f"at time {float(time):.3g} it is not real"
            if value < 0 or value > 1:
                return f"at time {float(time):.3g} it is {float(value):.3g}"
            values.append((time, value))
    for (before, high), (after, low) in pairwise(sorted(values, key=lambda pair: pair[0])):
        if low > high:
            return f"it rises between the times {float(before):.3g} and {float(after):.3g}"
    return None


def _samples(law: ComponentLaw) -> Iterator[arb]:
    """Times of every size, outward from 1, and on both sides of each corner."""
    # SymPy, which evaluates what Arb lacks, may never finish with a vast argument.
    reach = 160 if Compiled(law.survival, TIME).is_native else 16
    for k in sorted(range(-reach, reach + 1), key=abs):
        yield arb(2.0 ** (k / 4))
    for corner in corners(law.survival, TIME):
        if corner.is_positive:
            yield from (arb(float(corner) * (1 + way * 2.0**-30)) for way in (-1, 1))


def _from_variable(variable: sp.Expr) -> ComponentLaw:
    space = variable.pspace
    if not space.is_Continuous or len(space.symbols) != 1:
        raise SymsigError(
            f"The law of {variable} is not continuous. Signatures need lifetimes that never "
            "tie: use a continuous law, such as Exponential or Weibull."
        )
    distribution = getattr(space, "distribution", None)
    if distribution is not None and _is_random(distribution):
        raise SymsigError(f"The parameters of {variable} are random. Use symbols or numbers.")
    law = None
    if distribution is not None and all(isinstance(x, sp.Expr) for x in distribution.args):
        family = type(distribution).__name__.removesuffix("Distribution")
        law = named_law(family, [exact(x, f"A parameter of {variable}") for x in distribution.args])
    if law is None:
        return _from_density(variable)
    _require_lifetime(variable, law.first)
    if sp.false in law.conditions:
        raise SymsigError(f"The parameters of {variable} give no law: {shown(distribution)}.")
    return law


def _require_lifetime(variable: sp.Expr, start: sp.Expr) -> None:
    if start.is_extended_negative:
        raise SymsigError(
            f"{variable} can be negative, so it is not a lifetime. Use a law on (0, oo), such "
            f"as LogNormal or Weibull, or truncate it with given({variable}, {variable} > 0)."
        )


@lru_cache(maxsize=256)
def _from_density(variable: sp.Expr) -> ComponentLaw:
    space = variable.pspace
    try:
        support = space.domain.set
    except (NotImplementedError, TypeError, sp.PolynomialError):
        support = None
    if not isinstance(support, sp.Interval) and support != sp.S.Reals:
        raise SymsigError(f"The values of {variable} are not seen to form one interval.")
    start, end = (x if x.is_infinite else exact(x, "An end") for x in (support.inf, support.sup))
    _require_lifetime(variable, start)
    # The divisor of a truncated law is an integral that SymPy may never finish.
    density, truncated = space.pdf, not hasattr(space, "distribution")
    if truncated:
        density = sp.Mul(*(x for x in sp.Mul.make_args(density) if x.has_free(variable.symbol)))
    density = substituted(exact(density, "A density"), {variable.symbol: TIME})
    law, mass = from_density(density, start, end)
    area = mass.evalf() if mass.is_number else sp.S.One
    if not (area.is_finite and area.is_positive and (truncated or abs(area - 1) < 1e-9)):
        raise SymsigError(f"The density of {variable} integrates to {area.evalf(6)}, not 1.")
    if law.is_numeric:
        _require_density(variable, law)
    return law


def _require_density(variable: sp.Expr, law: ComponentLaw) -> None:
    function = law.density()
    density = Compiled(function.xreplace(dict.fromkeys(function.atoms(sp.Integral), 1)), TIME)
    start, end = float(law.first), float(law.end)
    for k in range(-40, 41):
        step = 2.0 ** (k / 4)
        time = start + (step if law.end == sp.oo else (end - start) * step / (1 + step))
        if density(10, arb(time)) < 0:
            raise SymsigError(f"The density of {variable} is negative at {time:.3g}.")
