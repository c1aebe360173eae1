"""Random claims about lifetimes under stated laws, judged by the definitions in mpmath.

A lifetime here is a pair: symsig's ``Distribution``, and a function that shares nothing with it.
That takes values for the symbols and laws, and gives the survival function.
"""

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import mpmath
import sympy as sp
from random_claims import altered, places

import symsig as ss

mp = mpmath.mp.clone()
mp.dps = 120
STEP = mp.mpf(10) ** -25

t, a, b, age = sp.symbols("t a b age", positive=True)
LAWS = [sp.Function(name) for name in ("F", "G", "H")]
SYSTEMS = [system for n in (1, 2, 3) for system in ss.coherent_systems(n)]
RATIO_ORDERS = ["st", "hr", "rh", "lr"]
ORDERS = [*RATIO_ORDERS, "ageing-hr", "ageing-rh", "sp", "mrl", "mit", "icx", "disp"]
CLASSES = ["IFR", "DFR", "IFRA", "NBU", "NBUE", "DMRL", "ILR", "DRHR"]


def number(x, at):
    x = sp.S(x).xreplace({key: value for key, value in at.items() if isinstance(key, sp.Symbol)})
    return mp.mpf(x.p) / x.q


def weibull(rate, shape=1):
    def survival(at):
        c, k = number(rate, at), number(shape, at)
        return lambda x: mp.exp(-c * x**k)

    return ss.Distribution(sp.exp(-rate * t**shape)), survival


def arbitrary(law, power=1):
    def survival(at):
        scale, shape = (-sp.log(at[law](t)).expand(force=True)).as_coeff_exponent(t)
        return weibull(scale * power, shape)[1](at)

    return ss.Distribution(law(t) ** power), survival


def chance_of(states, chances):
    """That the components are in one of these states."""
    pairs = [(1 - p, p) for p in chances]
    return mp.fsum(mp.fprod(x[up] for x, up in zip(pairs, state, strict=True)) for state in states)


def system_of(system, parts):
    paths = [[system.components.index(c) for c in path] for path in system.min_paths()]
    states = [
        x for x in product((0, 1), repeat=system.order) if any(all(x[i] for i in p) for p in paths)
    ]

    def survival(at):
        own = [part[1](at) for part in parts]
        return lambda x: chance_of(states, [f(x) for f in own])

    laws = {c: part[0] for c, part in zip(system.components, parts, strict=True)}
    return system.distribution(laws), survival


def used(lifetime, since):
    def survival(at):
        new, start = lifetime[1](at), number(since, at)
        return lambda x: new(start + x) / new(start)

    return lifetime[0].residual(since), survival


def spares(rates):
    def survival(at):  # Equal rates are moved apart, by far less than any tolerance.
        r = [number(rate, at) + i * mp.mpf(10) ** -42 for i, rate in enumerate(rates)]
        weights = [mp.fprod(y / (y - x) for y in r if y != x) for x in r]
        return lambda x: mp.fsum(w * mp.exp(-y * x) for w, y in zip(weights, r, strict=True))

    return ss.standby(*(sp.exp(-rate * t) for rate in rates)), survival


def made_of(rng, unit):
    system = rng.choice(SYSTEMS)
    return system_of(system, [unit() for _ in system.components])


def rate(rng):
    return sp.Rational(rng.randint(1, 6), rng.choice([1, 1, 2, 3]))


def shared(rng, units):
    """Two systems whose components mostly have the same laws, so that many claims are true."""
    own = [rng.choice(units) for _ in range(3)]
    first, second = rng.choice(SYSTEMS), rng.choice(SYSTEMS)
    other = [x if rng.random() < 0.8 else rng.choice(units) for x in own]
    return [system_of(first, own[: first.order]), system_of(second, other[: second.order])]


def rational_rates(rng):
    return [made_of(rng, lambda: weibull(rate(rng))) for _ in "ab"], rng.choice(ORDERS), []


def symbolic_rates(rng):
    units = [weibull(x) for x in (a, b, (a + b) / 2, a + b, 2 * a)]
    assuming = rng.choice([[], [], [a <= b], [2 * a <= b], [sp.Eq(b, 3 * a)]])
    return shared(rng, units), rng.choice([*RATIO_ORDERS, "mrl", "icx", "sp"]), assuming


def proportional_hazards(rng):
    lifetimes = [made_of(rng, lambda: arbitrary(LAWS[0], rate(rng))) for _ in "ab"]
    return lifetimes, rng.choice([*RATIO_ORDERS, "ageing-hr", "ageing-rh"]), []


def one_weibull_shape(rng):
    shape = rng.choice([2, sp.Rational(1, 2), sp.Rational(47, 20), a])
    lifetimes = [made_of(rng, lambda: weibull(rate(rng), shape)) for _ in "ab"]
    return lifetimes, rng.choice(RATIO_ORDERS), []


def arbitrary_laws(rng):
    return shared(rng, [arbitrary(law) for law in LAWS]), rng.choice(RATIO_ORDERS), []


def used_systems(rng):
    unit = rng.choice([arbitrary(LAWS[0]), weibull(1), weibull(a)])
    since = rng.choice([age, age, sp.Rational(1, 2)])

    def one(system):
        return rng.choice(
            [
                lambda: used(system_of(system, [unit] * system.order), since),
                lambda: system_of(system, [used(unit, since)] * system.order),
                lambda: system_of(system, [unit] * system.order),
            ]
        )()

    first = rng.choice(SYSTEMS)
    return [one(first), one(rng.choice([first, rng.choice(SYSTEMS)]))], rng.choice(RATIO_ORDERS), []


def cold_standby(rng):
    pool = rng.choice([[1, 1, 2], [a, a, 2 * a], [1, 2, 3]])

    def unit():
        return spares(rng.sample(pool, 2)) if rng.random() < 0.5 else weibull(rng.choice(pool))

    lifetimes = [
        system_of(s, [unit() for _ in s.components]) for s in rng.choices(SYSTEMS[:3], k=2)
    ]
    return lifetimes, rng.choice([*RATIO_ORDERS, "mrl", "icx"]), []


def ageing(rng):
    return [made_of(rng, lambda: weibull(rate(rng)))], rng.choice(CLASSES), []


KINDS = [
    rational_rates,
    symbolic_rates,
    proportional_hazards,
    one_weibull_shape,
    arbitrary_laws,
    used_systems,
    cold_standby,
    ageing,
]


def density(S):
    return lambda x: (S(x - x * STEP) - S(x + x * STEP)) / (2 * x * STEP)


def rise(f, x):
    """The relative growth of a positive function near x."""
    return (f(x + x * STEP * 1e10) / f(x - x * STEP * 1e10) - 1) / (STEP * 1e10)


def integral(f, low, high):
    """To 25 digits, from values at full precision."""
    rough, scale = mpmath.mp.clone(), f(low) if high == mp.inf else f(high)
    rough.dps = 25
    cuts = [low, low + 1, low + 8, high] if high == mp.inf else [low, high]
    return scale * rough.quad(lambda x: rough.mpf(f(mp.mpf(x)) / scale), cuts)


def quantile_time(S, level):
    low, high = mp.mpf(-40), mp.mpf(8)
    for _ in range(90):
        middle = (low + high) / 2
        low, high = (middle, high) if S(mp.exp(middle)) > level else (low, middle)
    return mp.exp(low)


def slack(name, functions, x, s, d):
    """Negative just where the definition of the order or class is broken."""
    A, B = functions[0], functions[-1]
    f, g = density(A), density(B)

    def residual(S, y):
        return integral(S, y, mp.inf) / S(y)

    def inactive(S):
        return integral(lambda y: 1 - S(y), 0, x) / (1 - S(x))

    def spread():
        first, last = (quantile_time(B, A(y)) for y in (x, x + d))
        return (last - first) / d - 1

    return {
        "st": lambda: B(x) / A(x) - 1,
        "hr": lambda: rise(lambda y: B(y) / A(y), x),
        "rh": lambda: rise(lambda y: (1 - B(y)) / (1 - A(y)), x),
        "lr": lambda: rise(lambda y: g(y) / f(y), x),
        "ageing-hr": lambda: rise(lambda y: f(y) / A(y) * B(y) / g(y), x),
        "ageing-rh": lambda: rise(lambda y: g(y) / (1 - B(y)) * (1 - A(y)) / f(y), x),
        "sp": lambda: precedence(A, B),
        "mrl": lambda: residual(B, x) / residual(A, x) - 1,
        "mit": lambda: inactive(A) / inactive(B) - 1,
        "icx": lambda: integral(B, x, mp.inf) / integral(A, x, mp.inf) - 1,
        "disp": spread,
        "IFR": lambda: rise(lambda y: f(y) / A(y), x),
        "DFR": lambda: -rise(lambda y: f(y) / A(y), x),
        "IFRA": lambda: rise(lambda y: -mp.log(A(y)) / y, x),
        "NBU": lambda: A(x) * A(s) / A(x + s) - 1,
        "NBUE": lambda: residual(A, mp.zero) / residual(A, x) - 1,
        "DMRL": lambda: 1 - residual(A, x) * f(x) / A(x),
        "ILR": lambda: (f(x) ** 2 / (f(x - x * 1e-9) * f(x + x * 1e-9)) - 1) * 1e18,
        "DRHR": lambda: -rise(lambda y: f(y) / (1 - A(y)), x),
    }[name]()


def precedence(A, B):
    """P(T_a < T_b) - 1/2, by the trapezoidal rule in log-time, which converges very quickly."""
    f, times = density(A), (mp.exp(mp.mpf(k) / 9) for k in range(-390, 99))
    return mp.fsum(y * f(y) * B(y) for y in times) / 9 - mp.mpf(1) / 2


def some_values(rng, assuming):
    while True:
        at = {x: sp.Rational(rng.randint(1, 40), rng.choice([4, 10, 20])) for x in (a, b, age)}
        at |= {x.lhs: x.rhs.xreplace(at) for x in assuming if isinstance(x, sp.Eq)}
        shapes = [1, 2, 5, sp.Rational(1, 3)]
        at |= {law: sp.Lambda(t, sp.exp(-rate(rng) * t ** rng.choice(shapes))) for law in LAWS}
        if all(x.xreplace(at) for x in assuming):
            return at


def trial(rng, kind):
    """The outcome of one claim. It raises if the definition or the checker disagrees."""
    lifetimes, name, assuming = kind(rng)
    own = [lifetime for lifetime, _ in lifetimes]
    present = set().union(*(x.survival(t).free_symbols for x in own)) if assuming else set()
    assuming = assuming if {a, b} <= present else []
    prover = ss.prove_order if len(own) == 2 else ss.prove_ageing
    verdict = prover(*own, name, assuming=assuming)
    if verdict.holds is None:
        return f"undecided {name}"
    certificate = verdict.certificate
    assert ss.check(certificate), verdict
    assert not ss.check({**certificate, "verdict": "refuted" if verdict.holds else "proved"})
    if not verdict.holds:
        at = {**some_values(rng, []), **verdict.witness}
        times = {x.name: mp.mpf(v.p) / v.q for x, v in verdict.witness.items() if v.is_Rational}
        functions = [survival(at) for _, survival in lifetimes]
        assert all(x.xreplace(at) for x in assuming), verdict
        assert slack(name, functions, *map(times.get, "tsd")) < 0, verdict
        return "refuted"
    slow = name in ("sp", "mrl", "mit", "icx", "disp", "NBUE", "DMRL")
    for _ in range(1 if name == "sp" else 3 if slow else 12):
        at = some_values(rng, assuming)
        functions = [survival(at) for _, survival in lifetimes]
        x, s, d = (mp.exp(rng.uniform(math.log(0.01), math.log(5))) for _ in "tsd")
        assert slack(name, functions, x, s, d) > -1e-12, verdict
    return "proved"


def tally(rng, kind, count):
    return Counter(trial(rng, kind) for _ in range(count))


def stated(data, values, laws):
    """The survival function that a certificate describes, without a standby in it."""

    def of(tree, x):
        if isinstance(tree, str):
            return mp.fraction(*Fraction(tree).as_integer_ratio()) * 1
        if tree[0] == "x":
            return x if tree[1] == 0 else values[tree[1]]
        if tree[0] == "H":
            return laws[tree[1]][0] * of(tree[3], x) ** laws[tree[1]][1]
        parts = [of(part, x) for part in tree[1:]]
        functions = {"+": mp.fsum, "*": mp.fprod, "^": lambda pair: pair[0] ** pair[1]}
        return functions[tree[0]](parts) if tree[0] in functions else getattr(mp, tree[0])(*parts)

    if data["kind"] == "law":
        return lambda x: of(data["survival"], x)
    if data["kind"] == "used":
        new, start = stated(data["of"], values, laws), of(data["age"], None)
        return lambda x: new(start + x) / new(start)
    design, own = data["design"], [stated(law, values, laws) for law in data["laws"]]

    def works(state):
        nodes = list(state)
        for k, inputs in design["structure"]["gates"]:
            nodes.append(sum(nodes[i] for i in inputs) >= k)
        return nodes[design["structure"]["root"]]

    states = list(filter(works, product((0, 1), repeat=len(design["laws"]))))
    return lambda x: chance_of(states, [own[law](x) for law in design["laws"]])


def changes(rng, certificate):
    """Places in a claim, each with another value that keeps its laws laws."""
    claim = certificate["claim"]
    names = ORDERS[:-1] if len(claim["lifetimes"]) == 2 else [x for x in CLASSES if x != "NBU"]
    found = [(("claim", "property"), rng.choice(names))]
    found.append((("claim", "lifetimes"), claim["lifetimes"][::-1]))
    found.append((("claim", "assuming"), []))
    for path, value in places(claim["lifetimes"], ("claim", "lifetimes")):
        if path[-2] == "gates":
            found.append(((*path, 0), rng.randint(1, len(value[1]))))
        elif isinstance(value, str) and value.startswith("-"):
            found.append((path, str(sp.Rational(value) * rng.choice([2, sp.Rational(9, 10)]))))
    return found


def altered_trial(rng, kind):
    """The old evidence with a changed claim: whatever the checker accepts must be right."""
    lifetimes, name, _ = kind(rng)
    prover = ss.prove_order if len(lifetimes) == 2 else ss.prove_ageing
    verdict, outcomes = prover(*(x for x, _ in lifetimes), name), Counter()
    certificate = verdict.certificate
    usable = verdict.holds is not None and name not in ("disp", "NBU")
    for change in changes(rng, certificate) if usable else ():
        twin = altered(certificate, *change)
        if twin == certificate:
            continue
        outcomes["accepted" if (accepted := ss.check(twin)) else "rejected"] += 1
        claim, evidence = twin["claim"], twin["evidence"]
        for _ in range(4 if verdict.holds else 1) if accepted else ():
            point = evidence.get("witness") or [rate(rng) / 2 for _ in claim["variables"]]
            laws = evidence.get("laws") or [(rate(rng), rate(rng)) for _ in claim["laws"]]
            point, laws = (
                [number(x, {}) for x in point],
                [[number(x, {}) for x in law] for law in laws],
            )
            functions = [stated(data, point, laws) for data in claim["lifetimes"]]
            room = slack(claim["property"], functions, point[0], None, None)
            assert room > -1e-12 if verdict.holds else room < 0, twin
    return outcomes
