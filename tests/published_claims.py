"""Claims of the kinds that the field publishes, each as one call, with its verdict."""

from itertools import accumulate, combinations

import sympy as sp
from sympy.stats import Exponential

import symsig as ss

t, lam, age, a, b, c = sp.symbols("t lambda age a b c", positive=True)
Fbar = sp.Function("Fbar")
F = [sp.Function(f"F{i}")(t) for i in range(1, 7)]
positive = sp.Interval.open(0, sp.oo)


def exponentials(system, *rates):
    laws = [Exponential("X", rate) for rate in rates]
    return system.distribution(dict(zip(system.components, laws, strict=True)))


def P(*rates):
    return exponentials(ss.parallel(len(rates)), *rates)


def arbitrary(system):
    return system.distribution(dict(zip(system.components, F, strict=False)))


def survivals(law):
    return ss.prove(ss.series(2).survival(law, t) <= ss.parallel(2).survival(law, t))


def two_of_three(rate):
    vote = ss.k_out_of_n(2, 3)
    return ss.prove_order(exponentials(vote, *[rate] * 3), exponentials(vote, 1, 1, 13), "hr")


def votes(k, n):
    return ss.prove_order(arbitrary(ss.k_out_of_n(k + 1, n)), arbitrary(ss.k_out_of_n(k, n)), "hr")


def redundancy(n, matching):
    laws = {f"x{i + 1}": F[i] for i in range(n)}
    laws |= {f"x{i + 1}_2": F[i if matching else n + i] for i in range(n)}
    levels = (ss.series(n).with_redundancy(level) for level in ("system", "component"))
    return ss.prove_order(*(system.distribution(laws) for system in levels), "hr")


def triples():
    system = ss.System("(a & b & c) | (d & e & f)")
    laws = {"X": Fbar(t), "Y": Fbar(t) ** 2}
    mixed, apart = (
        system.distribution({x: laws[kind] for x, kind in zip("abcdef", kinds, strict=True)})
        for kinds in ("XXYXYY", "XXXYYY")
    )
    return ss.prove_order(mixed, apart, "hr")


def equal_reliabilities(make, n):
    p, system = sp.symbols(f"p1:{n + 1}"), make(n)
    unequal, equal = system.reliability(dict(enumerate(p, 1))), system.reliability(sum(p) / n)
    return ss.prove(unequal <= equal if make is ss.series else unequal >= equal)


def means():
    m = (a + b + c) / 3
    return ss.prove(P(m, m, m).mean() <= P(a, b, c).mean(), dict.fromkeys((a, b, c), positive))


def used():
    T = ss.k_out_of_n(2, 3).distribution(Fbar(t))
    return ss.prove_order(T.residual(age), T.residual(age, all_working=True), "lr")


def cold_spares():
    chain, laws = ss.series(3), [Exponential("X", rate) for rate in (a, b, c)]
    whole = chain.distribution(dict(enumerate(laws, 1)))
    each = chain.distribution({i: ss.standby(law, law) for i, law in enumerate(laws, 1)})
    return ss.prove_order(ss.standby(whole, whole), each, "lr")


def every_mixed_system(order, n):
    s, r = ([*x, 1 - sum(x)] for x in (sp.symbols(f"s1:{n}"), sp.symbols(f"r1:{n}")))
    u, v = (x if order == "lr" else list(accumulate(x[::-1]))[::-1] for x in (s, r))
    if order == "st":
        ordered = [(u[i], "<=", v[i]) for i in range(1, n)]
    else:
        ordered = [(u[j] * v[i], "<=", u[i] * v[j]) for i, j in combinations(range(n), 2)]
    return ss.prove_order(s, r, order, assuming=ordered)


def ageing(system, name):
    return ss.prove_ageing(system.distribution(sp.exp(-t)), name)


m = (a + b) / 2
PART_A = {
    "A1": (True, lambda: survivals(sp.exp(-t))),
    "A1 with a rate": (True, lambda: survivals(sp.exp(-lam * t))),
    "A1 with any law": (True, lambda: survivals(Fbar(t))),
    "A2 hr": (True, lambda: ss.prove_order(P(2, 2, 2), P(1, 2, 3), "hr")),
    "A2 lr": (True, lambda: ss.prove_order(P(2, 2, 2), P(1, 2, 3), "lr")),
    "A3 hr": (True, lambda: ss.prove_order(P(2, 3), P(1, 6), "hr")),
    "A3 lr": (False, lambda: ss.prove_order(P(2, 3), P(1, 6), "lr")),
    "A4 mrl": (True, lambda: ss.prove_order(P(2, 2), P(1, 6), "mrl")),
    "A4 st": (False, lambda: ss.prove_order(P(2, 2), P(1, 6), "st")),
    "A5 at 3": (True, lambda: two_of_three(3)),
    "A5 at 2.9": (False, lambda: two_of_three(2.9)),
    **{
        f"A6 k={k} n={n}": (True, lambda k=k, n=n: votes(k, n)) for k, n in ((1, 3), (2, 4), (3, 6))
    },
    "A7": (False, lambda: ss.prove_order(arbitrary(ss.series(1)), arbitrary(ss.parallel(2)), "hr")),
    "A8 matching": (True, lambda: redundancy(3, True)),
    "A8 not matching": (False, lambda: redundancy(2, False)),
    "A9": (True, triples),
    "A10": (True, lambda: ss.prove_order(P(m, m), P(a, b))),
    **{
        f"A11 {make.__name__} of {n}": (True, lambda make=make, n=n: equal_reliabilities(make, n))
        for make in (ss.series, ss.parallel)
        for n in (3, 4)
    },
    "A12": (True, means),
    "A13": (True, used),
    **{
        f"A14 {name}": (name in ("NBU", "DRHR"), lambda name=name: ageing(ss.bridge(), name))
        for name in ("IFR", "ILR", "DMRL", "NBU", "DRHR")
    },
    "A15 IFR": (True, lambda: ageing(ss.k_out_of_n(2, 4), "IFR")),
    "A15 ILR": (True, lambda: ageing(ss.k_out_of_n(2, 4), "ILR")),
    "A15 P(1,2)": (False, lambda: ss.prove_ageing(P(1, 2), "IFR")),
    "A16": (True, cold_spares),
    **{
        f"A17 {order} n={n}": (True, lambda order=order, n=n: every_mixed_system(order, n))
        for order in ("st", "hr", "lr")
        for n in (4, 8)
    },
    "A18": (True, lambda: ss.prove_order(P(2, 2, 2), P(1, 2, 3), "disp")),
}


p, theta = sp.symbols("p theta")
Copula, unit, vote = ss.Copula, sp.exp(-t), ss.k_out_of_n
one = ss.series(1)
GENERAL = {
    "exchangeable": Copula.exchangeable(),
    "Clayton": Copula.clayton(theta),
    "Gumbel": Copula.gumbel(theta),
}
NAMED = {
    "Clayton": Copula.clayton(2),
    "Gumbel": Copula.gumbel(2),
    "Frank": Copula.frank(2),
    "AMH": Copula.amh("1/3"),
}
CONTRAST = {"Clayton": NAMED["Clayton"], "Gumbel": NAMED["Gumbel"], "independent": None}


def under(first, second, order, copula):
    return lambda: ss.prove_order(first, second, order, copula=copula)


def spared():
    by_component = ss.parallel(2).distribution(ss.standby(unit, unit))
    return ss.prove_order(by_component, ss.standby(P(1, 1), P(1, 1)), "lr")


def two_shapes(order):
    larger = ss.parallel(2).distribution({1: unit, 2: sp.exp(-(t**2))})
    return ss.prove_order(one.distribution(unit), larger, order)


PART_B = {
    "B1 root": (True, lambda: ss.prove(sp.sqrt(p) >= p)),
    "B1 exp": (True, lambda: ss.prove(sp.exp(t) >= 1 + t + t**2 / 2)),
    "B1 log": (True, lambda: ss.prove(-sp.log(p) >= 1 - p)),
    **{
        f"B2 {size} {name}": (True, under(*pair, "st", copula))
        for size, pair in (
            ("two", (ss.series(2), ss.parallel(2))),
            ("four", ("x1 & (x2 | x3 | x4)", "(x1 | x2) & (x3 | x4)")),
        )
        for name, copula in GENERAL.items()
    },
    **{
        f"B3 {order} {name}": (True, under(vote(3, 3), vote(2, 3), order, copula))
        for order in ("hr", "lr")
        for name, copula in NAMED.items()
    },
    **{
        f"B4 {name}": (name == "Clayton", under(one, vote(2, 4), "st", copula))
        for name, copula in CONTRAST.items()
    },
    **{
        f"B5 {name}": (name == "Clayton", under("a | (b & c & d)", "a | (b & c)", "hr", copula))
        for name, copula in CONTRAST.items()
    },
    **{f"B6 at {x}": (x == 3, under("a & (b | c)", one, "lr", Copula.gumbel(x))) for x in (3, 2)},
    "B7": (True, spared),
    "B8": (True, lambda: ss.prove_order(P(1, 1), ss.standby(unit, unit), "lr")),
    "B9 st": (True, lambda: two_shapes("st")),
    "B9 hr": (False, lambda: two_shapes("hr")),
    "B10 bridge": (True, lambda: ageing(ss.bridge(), "IFRA")),
    "B10 P(1,2)": (True, lambda: ss.prove_ageing(P(1, 2), "IFRA")),
    "B11": (True, lambda: ss.prove_order(P(m, m), P(a, b), "hr")),
    "B12 Frank": (True, under(vote(3, 3), vote(2, 3), "lr", Copula.frank(theta))),
    "B12 Clayton": (True, under(vote(3, 3), vote(2, 3), "lr", Copula.clayton(theta))),
}
