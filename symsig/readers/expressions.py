"""The stochastic layer of an Open-PSA model, as exact SymPy expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import sympy as sp
from sympy.logic.boolalg import Boolean

from symsig._exact import NUMBER, exact, probability
from symsig.errors import SymsigError, shown
from symsig.lifetimes.powers import power
from symsig.readers.common_causes import SHARES
from symsig.readers.markup import Element
from symsig.readers.model import Definition, Names, bottom_up, evaluate, truth
from symsig.readers.ranges import refuse_bad_arguments, refuse_bad_start

TIME = sp.Symbol("t")

# A few lines of XML can name a number that would not fit in memory.
_MOST_BITS, _MOST_TERMS, _DEEPEST = 40_000, 2_000, 40


def _bits(x: sp.Expr) -> int:
    return max((abs(r.p).bit_length() + r.q.bit_length() for r in x.atoms(sp.Rational)), default=1)


def _moderate(x: sp.Expr) -> sp.Expr:
    """``x``, if its exponential can be evaluated."""
    if x.is_number and abs(x.evalf(5)) > 10**9:
        raise OverflowError
    return x


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if _moderate(exponent).is_number and abs(exponent.evalf(5)) * _bits(base) > _MOST_BITS:
        raise OverflowError
    # SymPy would try to factor a long number to take its root.
    if exponent.is_Integer or _bits(base) < 500:
        return power(base, exponent)
    return sp.Pow(base, exponent, evaluate=False)


def failed_by(hazard: sp.Expr) -> sp.Expr:
    """1 - exp(-hazard)."""
    # SymPy takes long to find that exp(-c t) has no simpler form, and a tree has hundreds.
    is_plain = hazard.is_Mul and hazard.args[0].is_Rational and hazard.args[1:] == (TIME,)
    return 1 - sp.exp(-_moderate(hazard), evaluate=not is_plain)


def _weibull(scale: sp.Expr, shape: sp.Expr, shift: sp.Expr, t: sp.Expr) -> sp.Expr:
    return failed_by(_power((t if shift == 0 else sp.Max(t - shift, 0)) / scale, shape))


def _repairable(demand: sp.Expr, rate: sp.Expr, repair: sp.Expr, t: sp.Expr) -> sp.Expr:
    both = rate + repair
    return demand if both == 0 else demand + (rate / both - demand) * failed_by(both * t)


def _tested(rate: sp.Expr, period: sp.Expr, first: sp.Expr, t: sp.Expr) -> sp.Expr:
    last = first + period * (sp.ceiling((t - first) / period) - 1)
    return sp.Piecewise((failed_by(rate * t), t <= first), (failed_by(rate * (t - last)), True))


def _cause(model: str, n: sp.Expr, k: sp.Expr, member: sp.Expr, *factors: sp.Expr) -> sp.Expr:
    return SHARES[model](int(n), int(k), factors) * member


def _flag(condition: Boolean) -> sp.Expr:
    return sp.Piecewise((1, condition), (0, True))


def _choice(*x: sp.Expr) -> sp.Expr:
    """From conditions and values in turn, and then the default."""
    cases = [(value, sp.Ne(test, 0)) for test, value in zip(x[:-1:2], x[1::2], strict=True)]
    return sp.Piecewise(*cases, (x[-1], True))


_ANY = -1
_OPERATIONS: dict[tuple[str, int], Callable[..., sp.Expr]] = {
    ("system-mission-time", 0): lambda: TIME,
    ("mission-time", 0): lambda: TIME,  # XFTA's name for it.
    ("pi", 0): lambda: sp.pi,
    ("neg", 1): lambda x: -x,
    ("add", _ANY): sp.Add,
    ("sub", _ANY): lambda x, *rest: x - sp.Add(*rest),
    ("mul", _ANY): sp.Mul,
    ("div", _ANY): lambda x, *rest: x / sp.Mul(*rest),
    ("min", _ANY): sp.Min,
    ("max", _ANY): sp.Max,
    ("mean", _ANY): lambda *x: sp.Add(*x) / len(x),
    ("pow", 2): _power,
    ("mod", 2): lambda x, y: sp.sign(x) * sp.Mod(abs(x), abs(y)),
    ("sqrt", 1): lambda x: _power(x, sp.S.Half),
    ("abs", 1): sp.Abs,
    ("ceil", 1): lambda x: sp.ceiling(_moderate(x)),
    ("floor", 1): lambda x: sp.floor(_moderate(x)),
    ("log10", 1): lambda x: sp.log(x, 10),
    **{(name, 1): getattr(sp, name) for name in ("acos", "asin", "atan", "log")},
    **{
        (name, 1): lambda x, name=name: getattr(sp, name)(_moderate(x))
        for name in ("exp", "cos", "cosh", "sin", "sinh", "tan", "tanh")
    },
    **{
        (name, 2): lambda x, y, f=f: _flag(f(x, y))
        for name, f in zip(
            ("eq", "df", "lt", "gt", "leq", "geq"),
            (sp.Eq, sp.Ne, sp.Lt, sp.Gt, sp.Le, sp.Ge),
            strict=True,
        )
    },
    ("not", 1): lambda x: _flag(sp.Eq(x, 0)),
    ("and", _ANY): lambda *x: _flag(sp.And(*(sp.Ne(y, 0) for y in x))),
    ("or", _ANY): lambda *x: _flag(sp.Or(*(sp.Ne(y, 0) for y in x))),
    ("ite", 3): _choice,
    ("case", 2): sp.Tuple,
    ("switch", _ANY): lambda *x: _choice(*(part for case in x[:-1] for part in case), x[-1]),
    ("exponential", 2): lambda rate, t: failed_by(rate * t),
    ("GLM", 4): _repairable,
    ("Weibull", 4): _weibull,
    ("periodic-test", 4): _tested,
    **{(f"{model} group", _ANY): partial(_cause, model) for model in SHARES},
    # Outside a simulation, the format gives a random deviate its mean.
    ("uniform-deviate", 2): lambda low, high: (low + high) / 2,
    ("normal-deviate", 2): lambda mean, deviation: mean,
    ("lognormal-deviate", 3): lambda mean, factor, level: mean,
    ("lognormal-deviate", 2): lambda mu, sigma: sp.exp(_moderate(mu + sigma**2 / 2)),
    ("gamma-deviate", 2): lambda shape, scale: shape * scale,
    ("beta-deviate", 2): lambda a, b: a / (a + b),
}


class _Value(NamedTuple):
    expression: sp.Expr
    terms: int = 1
    depth: int = 0


class Expressions:
    """Works out the probabilities that are asked for, and the parameters that they use."""

    def __init__(self, parameters: Names) -> None:
        self._parameters = parameters
        self._known: dict[Definition, _Value] = {}

    def probability(self, event: Definition) -> sp.Expr:
        try:
            for definition in bottom_up([event], self._unknown):
                self._known[definition] = self._value(definition)
        except SymsigError as error:
            raise SymsigError(f"The probability of {event.name!r} is unknown. {error}") from None
        value = self._known[event].expression
        what = f"{event.element.place}: the probability of {event.name!r}"
        if not value.has(TIME):
            return probability(value, what)
        refuse_bad_start(value, TIME, what)
        return value

    def _parameter(self, reference: Element, user: Definition) -> Definition:
        name = reference.required("name")
        found = self._parameters.find(name, user.scope)
        if found is None:
            raise reference.error(f"the parameter {shown(name)} is not defined.")
        return found

    def _unknown(self, user: Definition) -> Iterator[Definition]:
        for x in user.body.walk() if user.body else ():
            if x.tag == "parameter" and (used := self._parameter(x, user)) not in self._known:
                yield used

    def _value(self, definition: Definition) -> _Value:
        def step(element: Element, inputs: list[_Value]) -> _Value:
            if element.tag == "parameter":
                return self._known[self._parameter(element, definition)]
            if element.tag == "bool":
                return _Value(sp.Integer(truth(element)))
            if element.tag.endswith("mission-time") and "value" in element.attributes:
                raise element.error(
                    f"<{element.tag}> takes no value. For a fixed time use <float>."
                )
            if element.tag in ("int", "float"):
                text = element.required("value")
                if len(text) > 1000 or "/" in text or not NUMBER.fullmatch(text):
                    raise element.error(f"{shown(text)} is not a number such as 0.25 or 1e-3.")
                return _Value(exact(text, "A value"))
            return _applied(element, inputs)

        if definition.body is None:
            raise definition.element.error(f"the {definition} has no value.")
        if definition.body.tag == "case":
            raise definition.body.error("<case> belongs in a <switch>.")
        return evaluate(definition.body, step)


def _applied(element: Element, inputs: list[_Value]) -> _Value:
    tag, count = element.tag, len(inputs)
    operation = _OPERATIONS.get((tag, count)) or (count and _OPERATIONS.get((tag, _ANY)))
    if not operation:
        known = any(tag == name for name, _ in _OPERATIONS)
        raise element.error(f"<{tag}>{f' with {count} arguments' * known} is not supported.")
    cases = [child.tag == "case" for child in element.children]
    if cases != [tag == "switch" and i < count - 1 for i in range(count)]:
        raise element.error("a <switch>, and nothing else, holds <case>s and then a default.")
    refuse_bad_arguments(element, [x.expression for x in inputs])
    terms = 1 + sum(x.terms for x in inputs)
    depth = 1 + max((x.depth for x in inputs), default=0)
    try:
        if terms > _MOST_TERMS or depth > _DEEPEST:
            raise OverflowError
        if sum(_bits(x.expression) for x in inputs) > 2 * _MOST_BITS:
            raise OverflowError
        value = operation(*(x.expression for x in inputs))
    except (OverflowError, RecursionError):
        raise element.error(f"the value of <{tag}> is too large to hold exactly.") from None
    except (ArithmeticError, TypeError, ValueError):
        value = sp.nan
    if tag != "case" and value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I):
        raise element.error(f"<{tag}> has no real value here, as after a division by zero.")
    return _Value(value) if value.is_Atom else _Value(value, terms, depth)
