"""Random claims about dependent components and unlike laws, judged by the definitions in mpmath."""

from collections import Counter
from itertools import combinations
from math import comb

import sympy as sp
from random_lifetimes import (
    CLASSES,
    ORDERS,
    RATIO_ORDERS,
    SYSTEMS,
    mp,
    number,
    rate,
    shared,
    slack,
    spares,
    system_of,
    t,
    weibull,
)

import symsig as ss

R = sp.Rational
theta = sp.Symbol("theta")
PARAMETERS = {
    "clayton": [2, R(1, 2), R(7, 3), R("1.8734519")],
    "gumbel": [2, R(3, 2), 3, R("1.2345678")],
    "frank": [2, R(1, 3), R("5.73412"), R(-1, 10)],
    "amh": [R(1, 3), R(9, 10), R(-1, 20)],
    "fgm": [1, R(-1, 2)],
}


def copula_at(name, c, us):
    """K, from its definition, with 1 for each component that is left out."""
    if len(us) == 1:
        return us[0]
    if name == "clayton":
        return (1 + mp.fsum(u**-c - 1 for u in us)) ** (-1 / c)
    if name == "gumbel":
        return mp.exp(-(mp.fsum((-mp.log(u)) ** c for u in us) ** (1 / c)))
    if name == "frank":
        return -mp.log1p(mp.fprod(mp.expm1(-c * u) / mp.expm1(-c) for u in us) * mp.expm1(-c)) / c
    if name == "amh":
        return (1 - c) / (mp.fprod((1 - c + c * u) / u for u in us) - c)
    return mp.fprod(us) * (1 + c * mp.fprod(1 - u for u in us))


def joined(system, parts, name, parameter):
    """By inclusion and exclusion over the minimal paths."""
    paths = [frozenset(map(system.components.index, path)) for path in system.min_paths()]
    weights = Counter()
    for size in range(1, len(paths) + 1):
        for chosen in combinations(paths, size):
            weights[frozenset().union(*chosen)] -= (-1) ** size

    def survival(at):
        own, c = [part[1](at) for part in parts], number(parameter, at)

        def value(x):
            us = [f(x) for f in own]
            chosen = (
                (w, [u if i in s else mp.one for i, u in enumerate(us)]) for s, w in weights.items()
            )
            return mp.fsum(w * copula_at(name, c, arguments) for w, arguments in chosen)

        return value

    laws = {c: part[0] for c, part in zip(system.components, parts, strict=True)}
    return system.distribution(laws, copula=getattr(ss.Copula, name)(parameter)), survival


def member(rng):
    name = rng.choice(list(PARAMETERS))
    return name, rng.choice(PARAMETERS[name])


def dependent(rng):
    units, copula = [weibull(rate(rng)) for _ in range(2)], member(rng)
    own = [rng.choice(units) for _ in range(3)]
    copulas = [copula, rng.choice([copula, copula, member(rng)])]
    pair = zip(rng.choices(SYSTEMS, k=2), copulas, strict=True)
    return [joined(s, own[: s.order], *c) for s, c in pair], rng.choice(ORDERS), []


def dependent_ageing(rng):
    system, unit = rng.choice(SYSTEMS[1:]), weibull(1, rng.choice([1, 2]))
    return [joined(system, [unit] * system.order, *member(rng))], rng.choice(CLASSES), []


def unlike_shapes(rng):
    shapes = [1, 2, R(1, 2), R(47, 20), R("1.8734519283746")]
    units = [weibull(rate(rng), shape) for shape in rng.sample(shapes, 2)]
    return shared(rng, units), rng.choice([*RATIO_ORDERS, *ORDERS]), []


def fitted_rates(rng):
    units = [weibull(R(rng.randint(10**7, 5 * 10**7), 10**7)) for _ in range(3)]
    return shared(rng, units), rng.choice(ORDERS), []


def erlang(rng):
    def lifetime():
        system = rng.choice(SYSTEMS)
        return system_of(system, [spares([rng.choice([1, 2, R(6, 5)])] * 2)] * system.order)

    name = rng.choice([*RATIO_ORDERS, "mit", "IFR", "ILR", "DRHR"])
    return [lifetime() for _ in range(1 + (name in ORDERS))], name, []


KINDS = [dependent, dependent_ageing, unlike_shapes, fitted_rates, erlang]


def random_signature(rng):
    weights = [rng.choice([0, 0, 1, 1, 2, 5]) for _ in range(rng.randint(1, 4))]
    weights[rng.randrange(len(weights))] += 1
    return ss.Signature([R(w, sum(weights)) for w in weights])


def mixed(signature, name, c):
    """With exponential components, from the chance that exactly k of them work."""
    n = len(signature)

    def survival(x):
        K = [copula_at(name, c, [mp.exp(-x)] * j + [mp.one] * (n - j)) for j in range(n + 1)]
        exactly = [
            comb(n, k) * mp.fsum((-1) ** i * comb(n - k, i) * K[k + i] for i in range(n - k + 1))
            for k in range(n + 1)
        ]
        return mp.fsum(number(s, {}) * mp.fsum(exactly[n - i :]) for i, s in enumerate(signature))

    return survival


def bare_trial(rng, symbolic=False):
    """The outcome of one claim for every law. It raises if mpmath or the checker differs."""
    a, b = sorted((random_signature(rng) for _ in "ab"), key=lambda s: s.mean_lifetime(sp.exp(-t)))
    order, (name, parameter) = rng.choice([*RATIO_ORDERS * 2, *ORDERS[4:7]]), member(rng)
    verdict = ss.prove_order(
        a, b, order, copula=getattr(ss.Copula, name)(theta if symbolic else parameter)
    )
    assert str(verdict)
    if verdict.holds is None:
        return f"undecided {order}"
    certificate = verdict.certificate
    assert ss.check(certificate), verdict
    assert not ss.check({**certificate, "verdict": "refuted" if verdict.holds else "proved"})
    witness = {x.name: number(value, {}) for x, value in (verdict.witness or {}).items()}
    c = witness.get("theta", abs(number(parameter, {})) if symbolic else number(parameter, {}))
    functions = [mixed(s, name, c) for s in (a, b)]
    if not verdict.holds:
        assert slack(order, functions, -mp.log(witness.get("p", 1)), None, None) < 0, verdict
        return "refuted"
    for x in [1] if order == "sp" else [mp.mpf(2) ** k for k in range(-7, 4)]:
        assert slack(order, functions, x, None, None) > -1e-12, verdict
    return "proved"
