"""The laws of ``sympy.stats``, each with a survival function that keeps its digits in the tail.

SymPy's own ``cdf`` integrates, which takes from seconds to for ever, and ``1 - cdf`` cancels.
Its supports for the Davis, Frechet and Kumaraswamy laws are wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import sympy as sp
from sympy.logic.boolalg import Boolean

from symsig.lifetimes.functions import (
    Piecewise,
    betainc_regularized,
    expm1,
    log1p,
    lowergamma,
    uppergamma,
)
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.powers import substituted
from symsig.lifetimes.quadrature import MeanIntegral

t, _ONE, _ZERO = TIME, sp.S.One, sp.S.Zero
_X = sp.Dummy("x", dummy_index=-2, positive=True)


def _gamma(shape: sp.Expr, x: sp.Expr) -> ComponentLaw:
    return ComponentLaw(uppergamma(shape, x) / sp.gamma(shape))


def _beta(a: sp.Expr, b: sp.Expr, x: sp.Expr, end: sp.Expr = sp.oo) -> ComponentLaw:
    return ComponentLaw(betainc_regularized(a, b, 0, x), _ZERO, end)


def _normal(x: sp.Expr, end: sp.Expr = sp.oo) -> ComponentLaw:
    return ComponentLaw(sp.erfc(x / sp.sqrt(2)) / 2, _ZERO, end)


def by_density(density: sp.Expr, start: sp.Expr = _ZERO, end: sp.Expr = sp.oo) -> ComponentLaw:
    """A law whose survival function is only known as an integral."""
    tail = MeanIntegral(density.xreplace({t: _X}), (_X, t, end))
    return ComponentLaw(tail, start, end, known_density=density)


def _inverse_gaussian(mean: sp.Expr, shape: sp.Expr) -> ComponentLaw:
    below, above = (sp.erfc(sp.sqrt(shape / (2 * t)) * (t / mean + way)) for way in (-1, 1))
    bell = sp.exp(-shape * (t - mean) ** 2 / (2 * t * mean**2))
    density = bell * sp.sqrt(shape / (2 * sp.pi * t**3))
    return ComponentLaw((below - sp.exp(2 * shape / mean) * above) / 2, known_density=density)


def _noncentral_beta(a: sp.Expr, b: sp.Expr, shift: sp.Expr) -> ComponentLaw:
    central = t ** (a - 1) * (1 - t) ** (b - 1) * sp.gamma(a + b) / (sp.gamma(a) * sp.gamma(b))
    return by_density(
        central * sp.exp(-shift / 2) * sp.hyper([a + b], [a], shift * t / 2), end=_ONE
    )


def _noncentral_chi(k: sp.Expr, shift: sp.Expr) -> ComponentLaw:
    bell = sp.exp(-(t**2 + shift**2) / 2)
    return by_density(bell * shift * (t / shift) ** (k / 2) * sp.besseli(k / 2 - 1, shift * t))


def _davis(b: sp.Expr, n: sp.Expr, start: sp.Expr) -> ComponentLaw:
    x = b / (t - start)
    return by_density(x ** (n + 1) / (b * expm1(x) * sp.gamma(n) * sp.zeta(n)), start)


def _shifted_gompertz(b: sp.Expr, eta: sp.Expr) -> ComponentLaw:
    x = sp.exp(-b * t)
    density = b * x * sp.exp(-eta * x) * (1 + eta * (1 - x))
    return ComponentLaw(x * sp.exp(-eta * x) - expm1(-eta * x), known_density=density)


def _dagum(p: sp.Expr, a: sp.Expr, b: sp.Expr) -> ComponentLaw:
    density = a * p / b * (t / b) ** (a * p - 1) / (1 + (t / b) ** a) ** (p + 1)
    return ComponentLaw(-expm1(-p * log1p((b / t) ** a)), known_density=density)


def _trapezoid(a: sp.Expr, b: sp.Expr, c: sp.Expr, d: sp.Expr) -> ComponentLaw:
    width = d + c - a - b
    rising, level = 1 - (t - a) ** 2 / ((b - a) * width), (c + d - 2 * t) / width
    falling = (d - t) ** 2 / ((d - c) * width)
    return ComponentLaw(Piecewise((rising, t < b), (level, t < c), (falling, True)), a, d)


def _triangle(a: sp.Expr, b: sp.Expr, c: sp.Expr) -> ComponentLaw:
    rising, falling = 1 - (t - a) ** 2 / ((b - a) * (c - a)), (b - t) ** 2 / ((b - a) * (b - c))
    return ComponentLaw(Piecewise((rising, t < c), (falling, True)), a, b)


def _raised_cosine(middle: sp.Expr, s: sp.Expr) -> ComponentLaw:
    x = (t - middle) / s
    return ComponentLaw((1 - x - sp.sin(sp.pi * x) / sp.pi) / 2, middle - s, middle + s)


def _uniform_sum(n: sp.Expr) -> ComponentLaw:
    k = sp.Dummy("k", integer=True)
    terms = [
        (-1) ** k
        * sp.binomial(n, k)
        * Piecewise(((n - k - t) ** m, t < n - k), (0, True))
        / sp.factorial(m)
        for m in (n, n - 1)
    ]
    survival, density = (sp.Sum(term, (k, 0, n - 1)) for term in terms)
    return ComponentLaw(survival, _ZERO, n, known_density=density)


_LAWS: dict[str, Callable[..., ComponentLaw]] = {
    "Arcsin": lambda a, b: ComponentLaw(2 * sp.asin(sp.sqrt((b - t) / (b - a))) / sp.pi, a, b),
    "Benini": lambda a, b, start: ComponentLaw(
        sp.exp(-a * sp.log(t / start) - b * sp.log(t / start) ** 2), start
    ),
    "Beta": lambda a, b: _beta(b, a, 1 - t, _ONE),
    "BetaNoncentral": _noncentral_beta,
    "BetaPrime": lambda a, b: _beta(b, a, 1 / (1 + t)),
    "BoundedPareto": lambda shape, a, b: ComponentLaw(
        ((a / t) ** shape - (a / b) ** shape) / (1 - (a / b) ** shape), a, b
    ),
    "Chi": lambda k: _gamma(k / 2, t**2 / 2),
    "ChiNoncentral": _noncentral_chi,
    "ChiSquared": lambda k: _gamma(k / 2, t / 2),
    "Dagum": _dagum,
    "Davis": _davis,
    "Exponential": lambda rate: ComponentLaw(sp.exp(-rate * t)),
    "FDistribution": lambda m, n: _beta(n / 2, m / 2, n / (n + m * t)),
    "Frechet": lambda shape, scale, start: ComponentLaw(
        -expm1(-((scale / (t - start)) ** shape)), start
    ),
    "Gamma": lambda shape, scale: _gamma(shape, t / scale),
    "GammaInverse": lambda shape, scale: ComponentLaw(
        lowergamma(shape, scale / t) / sp.gamma(shape)
    ),
    "GaussianInverse": _inverse_gaussian,
    "Gompertz": lambda b, eta: ComponentLaw(sp.exp(eta * (1 - sp.exp(b * t)))),
    "Kumaraswamy": lambda a, b: ComponentLaw((1 - t**a) ** b, _ZERO, _ONE),
    "Levy": lambda start, c: ComponentLaw(sp.erf(sp.sqrt(c / (2 * (t - start)))), start),
    "LogCauchy": lambda mu, s: ComponentLaw(sp.S.Half - sp.atan((sp.log(t) - mu) / s) / sp.pi),
    "LogLogistic": lambda scale, shape: ComponentLaw(1 / (1 + (t / scale) ** shape)),
    "LogNormal": lambda mean, sd: _normal((sp.log(t) - mean) / sd),
    "LogitNormal": lambda mean, sd: _normal((sp.log(t / (1 - t)) - mean) / abs(sd), _ONE),
    "Lomax": lambda shape, scale: ComponentLaw((1 + t / scale) ** -shape),
    "Maxwell": lambda a: _gamma(sp.Rational(3, 2), t**2 / (2 * a**2)),
    "Nakagami": lambda mu, omega: _gamma(mu, mu * t**2 / omega),
    "Pareto": lambda start, shape: ComponentLaw(
        (start / t) ** shape, start, known_density=shape * (start / t) ** shape / t
    ),
    "PowerFunction": lambda shape, a, b: ComponentLaw(1 - ((t - a) / (b - a)) ** shape, a, b),
    "QuadraticU": lambda a, b: ComponentLaw((1 - ((2 * t - a - b) / (b - a)) ** 3) / 2, a, b),
    "RaisedCosine": _raised_cosine,
    "Rayleigh": lambda sigma: ComponentLaw(sp.exp(-(t**2) / (2 * sigma**2))),
    "Reciprocal": lambda a, b: ComponentLaw(sp.log(b / t) / sp.log(b / a), a, b),
    "ShiftedGompertz": _shifted_gompertz,
    "Trapezoidal": _trapezoid,
    "Triangular": _triangle,
    "Uniform": lambda a, b: ComponentLaw((b - t) / (b - a), a, b),
    "UniformSum": _uniform_sum,
    "VonMises": lambda mu, k: by_density(
        sp.exp(k * sp.cos(t - mu)) / (2 * sp.pi * sp.besseli(0, k)), end=2 * sp.pi
    ),
    "Weibull": lambda scale, shape: ComponentLaw(sp.exp(-((t / scale) ** shape))),
}

_CONDITIONS: dict[str, Callable[..., list[Boolean]]] = {
    "Arcsin": lambda a, b: [],
    "BetaNoncentral": lambda a, b, shift: [a > 0, b > 0, shift >= 0],
    "Davis": lambda b, n, start: [b > 0, n > 1, start > 0],
    "Frechet": lambda shape, scale, start: [shape > 0, scale > 0],
    "Levy": lambda start, c: [c > 0],
    "LogCauchy": lambda mu, s: [s > 0],
    "LogNormal": lambda mean, sd: [sd > 0],
    "LogitNormal": lambda mean, sd: [sp.Ne(sd, 0)],
    "Nakagami": lambda mu, omega: [2 * mu >= 1, omega > 0],
    "PowerFunction": lambda shape, a, b: [shape > 0],
    "QuadraticU": lambda a, b: [],
    "RaisedCosine": lambda middle, s: [s > 0],
    "Trapezoidal": lambda a, b, c, d: [a <= b, b < c, c <= d],
    "Triangular": lambda a, b, c: [a <= c, c <= b],
    "Uniform": lambda a, b: [],
    "VonMises": lambda mu, k: [k > 0],
}
"""For any other law, every parameter is positive. All need 0 <= start < end besides."""


@cache
def _template(family: str, count: int) -> tuple[tuple[sp.Symbol, ...], ComponentLaw]:
    """The law in symbols, in which form the derivative is at its simplest."""
    symbols = sp.symbols(f"a:{count}", cls=sp.Dummy, real=True)
    law = _LAWS[family](*symbols)
    return symbols, replace(law, known_density=law.density())


def named_law(family: str, parameters: Sequence[sp.Expr]) -> ComponentLaw | None:
    """The law of that name in ``sympy.stats``, if it is here. Its conditions may be false."""
    if family not in _LAWS:
        return None
    symbols, law = _template(family, len(parameters))
    values = dict(zip(symbols, parameters, strict=True))
    start, end = (substituted(x, values) for x in (law.first, law.end))
    own = _CONDITIONS[family](*parameters) if family in _CONDITIONS else [x > 0 for x in parameters]
    conditions = [*own, start >= 0, *([start < end] if end != sp.oo else [])]
    open_ones = tuple(dict.fromkeys(c for c in conditions if c != sp.true))
    if sp.false in open_ones:
        return ComponentLaw(sp.nan, start, end, open_ones)
    survival, density = (_tidied(substituted(x, values)) for x in (law.survival, law.density()))
    return ComponentLaw(survival, start, end, open_ones, density)


def _tidied(formula: sp.Expr) -> sp.Expr:
    """Sums written out, and no branch of width 0, such as the rising side of a right triangle."""
    if isinstance(formula, sp.Piecewise):
        *pieces, (last, _) = (x for x in formula.args if not x.expr.has(sp.zoo, sp.nan))
        return Piecewise(*pieces, (last, True))
    if isinstance(formula, sp.Sum) and (n := formula.limits[0][2]).is_Integer:
        k = formula.variables[0]
        return sp.Add(*(formula.function.xreplace({k: sp.S(i)}) for i in range(n + 1)))
    return formula
