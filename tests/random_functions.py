"""Random claims about elementary functions of one variable, judged by mpmath on a grid."""

from collections import Counter
from fractions import Fraction

import mpmath
import sympy as sp
from random_claims import altered, places

import symsig as ss

mp = mpmath.mp.clone()
mp.dps = 150
R = sp.Rational
x = sp.Symbol("x")


def rational(rng):
    return R(rng.randint(1, 7), rng.choice([1, 1, 2, 3, 5]))


def positive(rng, depth):
    """An expression that is positive for x > 0."""
    if not depth:
        return rng.choice([x, x, x * rational(rng), x**2, sp.sqrt(x), x ** R(47, 20), 1 / (1 + x)])
    u, c = positive(rng, depth - 1), rational(rng)
    return rng.choice(
        [
            lambda: sp.exp(-u),
            lambda: 1 - sp.exp(-u),
            lambda: sp.log(1 + u),
            lambda: (c + u) ** rng.choice([R(1, 2), R(-1, 3), R(5, 2), -1]),
            lambda: u + positive(rng, depth - 1),
            lambda: u * positive(rng, depth - 1),
        ]
    )()


def tiny(rng):
    return rng.choice([1, -1]) * R(1, 10 ** rng.choice([2, 9, 30]))


def unplanted(rng):
    low, high = rng.choice([(0, sp.oo), (0, sp.oo), (0, 1), (R(1, 3), 5), (2, sp.oo)])
    f = positive(rng, rng.randint(1, 2)) - positive(rng, rng.randint(1, 2)) * rational(rng)
    return f, sp.Interval.open(low, high)


def agreeing(rng):
    """A function against its own series at 0, with the last coefficient nudged or not."""
    c, n = rational(rng), rng.randint(1, 12)
    f, coefficient = rng.choice(
        [
            (sp.exp(-c * x), lambda k: (-c) ** k / sp.factorial(k)),
            (sp.log(1 + c * x), lambda k: -((-c) ** k) / k if k else 0),
            ((1 + x) ** (c + R(1, 7)), lambda k: sp.binomial(c + R(1, 7), k)),
        ]
    )
    last = coefficient(n + 1) * x ** (n + 1) * rng.choice([0, 1, 1 + tiny(rng)])
    gap = f - sum(coefficient(k) * x**k for k in range(n + 1)) - last
    weight = rng.choice([1, -1]) * rng.choice([1, sp.exp(-sp.sqrt(x)), sp.log(2 + x)])
    return gap * weight, sp.Interval.open(0, rng.choice([1, sp.oo]))


def dipping(rng):
    """A convex function against its tangent at an irrational point, moved a little."""
    c = rational(rng) + 1
    gap = rng.choice(
        [
            sp.exp(x) - c * (1 + x - sp.log(c)),
            x * sp.log(x / c) + c / sp.E,
            x**3 - 3 * c * x + 2 * c ** R(3, 2),
        ]
    )
    return gap + tiny(rng) * rng.choice([1, sp.exp(-x)]), sp.Interval.open(0, sp.oo)


def touching(rng):
    """Sides that meet at a rational point inside, with an even order or an odd one."""
    u = x / rational(rng)
    gap = rng.choice(
        [u - 1 - sp.log(u), sp.exp(u - 1) - u, u * sp.log(u) - u + 1, u - 1 / u - 2 * sp.log(u)]
    )
    return gap * positive(rng, 1), sp.Interval.open(0, sp.oo)


def crossing_far_out(rng):
    scale = R(10) ** rng.choice([-8, -5, 4, 7]) * rational(rng)
    gap = rng.choice(
        [
            sp.exp(-(x**2) / scale) - sp.exp(-x),
            sp.log(1 + x / scale) - sp.log(2) + sp.exp(-x) * x**2,
        ]
    )
    return gap * rng.choice([1, -1]), sp.Interval.open(0, sp.oo)


KINDS = [unplanted, agreeing, dipping, touching, crossing_far_out]


def number(text):
    value = Fraction(text)
    return mp.mpf(value.numerator) / value.denominator


def value(tree, at):
    """An expression of a certificate, read without symsig."""
    if isinstance(tree, str):
        return number(tree)
    if tree[0] == "x":
        return at
    parts = [value(part, at) for part in tree[1:]]
    operations = {"+": mp.fsum, "*": mp.fprod}
    if tree[0] in operations:
        return operations[tree[0]](parts)
    return {"^": mp.power, "exp": mp.exp, "log": mp.log}[tree[0]](*parts)


def grid(variable):
    low = number(variable["low"] or -(10**6))
    high = number(variable["high"]) if variable["high"] else low + 10**8
    shares = [mp.mpf(10) ** (-mp.mpf(k) / 3) for k in range(1, 52)]
    return [low + (high - low) * s for share in shares for s in (share, 1 - share)]


def gap_of(claim):
    way = 1 if ">" in claim["relation"] else -1
    return lambda at: way * (value(claim["left"], at) - value(claim["right"], at))


def agrees(certificate):
    """Whether mpmath sees what a certificate about one variable states."""
    claim = certificate["claim"]
    gap, [variable] = gap_of(claim), claim["variables"]
    if certificate["verdict"] == "refuted":
        return gap(number(certificate["evidence"]["witness"][0])) < mp.mpf(10) ** -140
    return all(gap(at) > -(mp.mpf(10) ** -120) for at in grid(variable))


def mutated(rng, certificate):
    """With one change to the claim."""
    options = []
    for path, old in places(certificate["claim"], ("claim",)):
        if path[-1] == "relation":
            options += [(path, "<="), (path, ">")]
        elif path[-1] in ("low", "high"):
            options += [(path, new) for new in (None, "0", "1/2", "3", "100")]
        elif isinstance(old, str) and old[-1].isdigit():
            factors = (-1, 2, Fraction(99, 100), 1 + Fraction(1, 10**9), 1 - Fraction(1, 10**9))
            options.append((path, str(Fraction(old) * rng.choice(factors))))
    return altered(certificate, *rng.choice(options))


def trial(rng, kind):
    """A tally for one claim. It raises if mpmath or the checker disagrees."""
    f, side = kind(rng)
    verdict = ss.prove((f, ">=", 0), {x: side})
    assert str(verdict) and sp.latex(verdict)
    certificate = verdict.certificate
    tally = Counter([certificate["verdict"]])
    if verdict.holds is None or certificate["claim"]["kind"] != "functions":
        return tally
    assert ss.check(certificate) and agrees(certificate), (f, side)
    for twin in (mutated(rng, certificate) for _ in range(3)):
        if twin != certificate:
            tally["altered"] += 1
            if ss.check(twin):
                tally["altered and still valid"] += 1
                assert agrees(twin), twin
    return tally
