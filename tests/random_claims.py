"""Random claims, and Z3's opinion of what their certificates state."""

import copy
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations
from math import prod

import sympy as sp
import z3

import symsig as ss

R = sp.Rational
SYMBOLS = sp.symbols("x y z")
ENDS = [-sp.oo, -2, 0, R(1, 3), R(1, 2), 1, 3, sp.oo]


def interval(rng):
    low, high = (0, 1) if rng.random() < 0.6 else sorted(rng.sample(ENDS, 2))
    return sp.Interval(low, high, rng.random() < 0.6, rng.random() < 0.6)


def tiny(rng):
    return rng.choice([0, 0, 1, -1]) * R(1, 10 ** rng.choice([1, 3, 9, 30]))


def dense(rng, symbols, degree):
    monomials = (
        prod(x ** rng.randint(0, degree) for x in symbols) for _ in range(rng.randint(2, 5))
    )
    return sum(rng.randint(-3, 5) * monomial for monomial in monomials) + rng.randint(0, 3)


def in_one_variable(rng):
    """Planted double roots, roots that nearly touch, and roots at the ends."""
    x, side = SYMBOLS[0], interval(rng)
    points = [end for end in side.args[:2] if end.is_finite] + [R(1, 2), R(rng.randint(-3, 12), 9)]

    def factor():
        root = rng.choice(points)
        return rng.choice(
            [
                (x - root) ** rng.randint(1, 3),
                (x - root) ** 2 + tiny(rng),
                (x - root) * (x - root - tiny(rng)),
                (rng.randint(2, 7) * x ** rng.randint(2, 3) - 1) ** 2 + tiny(rng),
                dense(rng, [x], 6) ** rng.randint(1, 2),
            ]
        )

    f = rng.choice([1, 1, 1, -1]) * prod(factor() for _ in range(rng.randint(1, 4)))
    f += tiny(rng) * rng.choice([0, 0, 1])
    return f / rng.choice([1, 1, 1, x**2 + 1, -2 - x**2 - x]), {x: side}, []


def in_several_variables(rng):
    symbols = SYMBOLS[: rng.choice([2, 2, 3])]
    x, y, z = rng.choices(symbols, k=3) if rng.random() < 0.3 else (*symbols, symbols[0])[:3]

    def factor():
        return rng.choice(
            [
                dense(rng, symbols, 1),
                dense(rng, symbols, 2),
                x - y,
                1 - z,
                x + y - x * y * z,
                (x - y) ** 2 + tiny(rng),
                (3 * x - 1) ** 2 + (2 * y - z) ** 2 + tiny(rng),
                (x**2 + y**2 - R(1, 2)) ** 2,
            ]
        )

    f = prod(factor() for _ in range(rng.randint(1, 2))) + tiny(rng) * rng.choice([0, 0, 1])
    gaps = [
        x - y,
        y - z,
        1 - x - y,
        x + y - R(3, 2),
        x - y**2,
        2 * z - 1,
        1 - x**2 - y**2,
        4 * x * y - 1,
    ]
    relations = rng.choices(
        [sp.Ge, sp.Ge, sp.Ge, sp.Gt, sp.Gt, sp.Eq], k=rng.choice([0, 0, 1, 1, 2])
    )
    return f, {s: interval(rng) for s in symbols}, [r(rng.choice(gaps), 0) for r in relations]


def same_range(rng, symbols):
    """One range for all, though now and then one differs, which spoils a symmetry."""
    side = rng.choice([interval(rng), sp.Interval.open(0, 1), sp.Interval.open(0, sp.oo)])
    return {s: interval(rng) if rng.random() < 0.05 else side for s in symbols}


def nudged(rng, f, symbols):
    """Often as it is, and otherwise a little smaller or larger."""
    return f + tiny(rng) * rng.choice([0, 1, symbols[0], prod(symbols)])


def mean_of(symbols, powers, orders=permutations):
    """The monomial with these powers, averaged over some orders of the symbols."""
    terms = [prod(map(pow, order, powers)) for order in orders(symbols)]
    return sum(terms) / len(terms)


def exponents(rng, degree):
    cuts = sorted(rng.randint(0, degree) for _ in range(2))
    return [cuts[0], cuts[1] - cuts[0], degree - cuts[1]]


def symmetric(rng):
    """Muirhead's and Schur's inequalities and their converses, and claims about pairs."""
    x, y, z = SYMBOLS
    if rng.random() < 0.15:
        r, s = sp.symbols("r s")
        k = rng.randint(2, 3)
        f = (r + s) ** (k - 1) * (r * x**k + s * y**k) - (r * x + s * y) ** k
        f += rng.choice([0, 1, -1]) * r * s * (x - y) ** 2 * (x + y)
        return nudged(rng, f, [x, y]), same_range(rng, [x, y]) | same_range(rng, [r, s]), []
    degree, over = rng.randint(2, 4), rng.choice([SYMBOLS, SYMBOLS, [1 - s for s in SYMBOLS]])
    powers = [exponents(rng, degree) for _ in range(3)]
    high, middle, low = (mean_of(over, e) for e in sorted(powers, key=max, reverse=True))
    schur = mean_of(over, [3, 0, 0]) + prod(over) - 2 * mean_of(over, [2, 1, 0])
    f = rng.choice([high - low, high - low, high + low - 2 * middle, schur + high - middle])
    total = x + y + z
    conditions = [sp.Eq(total, 1), sp.Eq(total, 2), total <= 1, x * y + y * z + z * x >= 1, x <= y]
    assuming = rng.sample(conditions, rng.choice([0, 0, 1]))
    if assuming and assuming[0].lhs == total and rng.random() < 0.5:
        f = rng.choice([1, -1]) * (high - high.subs(dict.fromkeys(SYMBOLS, assuming[0].rhs / 3)))
    return nudged(rng, f, SYMBOLS), same_range(rng, SYMBOLS), assuming


def multilinear(rng):
    """Symmetric in four or five variables, and often 0 at its lowest corner."""
    xs, y = sp.symbols(f"x1:{rng.randint(5, 6)}"), SYMBOLS[1]
    sizes = rng.sample(range(1, len(xs) + 1), 3)
    f = sum(rng.choice([-2, -1, 1, 2, y]) * sum(map(prod, combinations(xs, k))) for k in sizes)
    corners = [{x: int(i < k) for i, x in enumerate(xs)} for k in range(len(xs) + 1)]
    f -= min(f.subs(corner).subs(y, 0) for corner in corners)
    return nudged(rng, f, xs), same_range(rng, xs) | {y: interval(rng)}, []


def ordered(rng):
    """Sides that touch on the diagonal, with no symmetry or only a cyclic one."""
    x, y, z = SYMBOLS
    degree = rng.randint(2, 4)
    powers = exponents(rng, degree)

    def cyclic(e):
        return mean_of(SYMBOLS, e, lambda s: [s[i:] + s[:i] for i in range(3)])

    weighted = sum(e * s**degree for e, s in zip(powers, SYMBOLS, strict=True))
    f = rng.choice(
        [
            cyclic(sorted(exponents(rng, degree))) - cyclic(powers),
            weighted - degree * prod(map(pow, SYMBOLS, powers)),
            sum(rng.choice([1, 2, x, z, -y / 2]) * g**2 for g in (x - y, y - z, z - x)),
        ]
    )
    assuming = rng.sample([x <= y, y < z, z <= x], rng.choice([0, 0, 1]))
    return nudged(rng, f, SYMBOLS), same_range(rng, SYMBOLS), assuming


def from_assumptions(rng):
    """A combination of its assumptions, in which a multiplier may have the wrong sign."""
    symbols = (*SYMBOLS, sp.Symbol("w"))
    x, y, z, w = rng.sample(symbols, 4)
    gaps = [x - y, 1 - x - y, x * z - y**2, x * y - z * w, x + y - 2 * z, 1 - x**2 - y**2]
    gaps = rng.sample([*gaps, 4 * x * y - 1, 2 * x + y - z - R(1, 2)], rng.randint(2, 3))
    multipliers = [0, 1, 2, R(1, 3), w, 1 - w, w**2, z, gaps[0], -1, 2 * w - 1]
    f = sum(rng.choice(multipliers) * g for g in gaps) + rng.choice([0, 0, w, x * (1 - z)])
    relations = rng.choices([sp.Ge, sp.Ge, sp.Gt, sp.Gt, sp.Eq], k=len(gaps))
    assuming = [relation(g, 0) for relation, g in zip(relations, gaps, strict=True)]
    return nudged(rng, f, symbols), same_range(rng, symbols), assuming


STRUCTURED = (symmetric, multilinear, ordered, from_assumptions)


def as_z3(expression):
    if expression.is_Rational:
        return z3.RealVal(str(expression))
    if expression.is_Symbol:
        return z3.Real(expression.name)
    if expression in (sp.true, sp.false):
        return z3.BoolVal(bool(expression))
    if expression.is_Pow:
        power = prod([as_z3(expression.base)] * abs(int(expression.exp)))
        return power if expression.exp > 0 else 1 / power
    parts = [as_z3(x) for x in expression.args]
    if expression.is_Relational:
        return COMPARE[expression.rel_op](*parts)
    return sum(parts) if expression.is_Add else prod(parts)


COMPARE = {
    "<": lambda a, b: a < b,
    "<=": lambda a, b: a <= b,
    ">": lambda a, b: a > b,
    ">=": lambda a, b: a >= b,
    "==": lambda a, b: a == b,
    "=": lambda a, b: a == b,
}


def z3_holds(relation, where, assuming):
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=3000)
    for symbol, side in where.items():
        for end, is_open, way in ((side.start, side.left_open, 1), (side.end, side.right_open, -1)):
            if end.is_finite:
                solver.add(COMPARE[">" if is_open else ">="](way * as_z3(symbol - end), 0))
    solver.add(*map(as_z3, assuming), z3.Not(as_z3(relation)))
    return {"unsat": True, "sat": False, "unknown": None}[str(solver.check())]


def stated(certificate):
    """The relation claim of a certificate, read without symsig."""
    claim = certificate["claim"]
    symbols = [sp.Symbol(v["name"]) for v in claim["variables"]]

    def polynomial(data):
        if isinstance(data, str):
            return R(data)
        return sp.Add(
            *(R(c) * prod(x**e for x, e in zip(symbols, es, strict=True)) for c, *es in data)
        )

    where = {
        x: sp.Interval(
            sp.S(v["low"] or -sp.oo),
            sp.S(v["high"] or sp.oo),
            v["brackets"][0] == "(",
            v["brackets"][1] == ")",
        )
        for x, v in zip(symbols, claim["variables"], strict=True)
    }
    left, right = (
        polynomial(claim[x]["numerator"]) / polynomial(claim[x]["denominator"])
        for x in ("left", "right")
    )
    signs = {"=": "=="}
    assuming = [
        sp.Rel(polynomial(a["polynomial"]), 0, signs.get(a["relation"], a["relation"]))
        for a in claim["assuming"]
    ]
    return sp.Rel(left, right, signs.get(claim["relation"], claim["relation"])), where, assuming


def places(node, path=()):
    yield path, node
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield from places(node[key], (*path, key))


def altered(certificate, path, value):
    twin = node = copy.deepcopy(certificate)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = value
    return twin


def mutated(rng, certificate):
    """The certificate with one plausible change, most often to the claim."""
    options = []
    for path, value in places(certificate["claim"], ("claim",)):
        if path[-1] == "relation":
            options += [(path, x) for x in (">", ">=", "=", "<", "<=")] * 3
        elif path[-1] == "brackets":
            options += [(path, x) for x in ("()", "[]", "[)", "(]")] * 2
        elif path[-1] in ("low", "high"):
            options += [(path, x) for x in (None, "-1", "0", "1", "2")]
        elif isinstance(value, str) and value[-1].isdigit() and path[-1] != "name":
            options.append((path, str(Fraction(value) * rng.choice([-1, 2, Fraction(1, 2)]))))
    return altered(certificate, *rng.choice(options))


def trial(rng, make):
    """One claim against Z3, then altered claims against the checker. Returns a tally."""
    f, where, assuming = make(rng)
    relation = rng.choice([sp.Ge, sp.Ge, sp.Ge, sp.Gt, sp.Gt, sp.Gt, sp.Le, sp.Eq])(f, 0)
    case = relation, where, assuming
    try:
        verdict = ss.prove(relation, where, assuming=assuming)
    except ss.SymsigError as error:
        assert "No point" in str(error), case
        assert z3_holds(sp.false, where, assuming) is not False, case
        return Counter(["empty region"])
    assert str(verdict)
    if verdict.holds is None:
        assert make is not in_one_variable, case
        assert assuming or not all(sp.degree(f, x) <= 1 for x in where), case
        return Counter(["undecided"])
    certificate, theirs = verdict.certificate, z3_holds(*case)
    assert theirs in (verdict.holds, None) and ss.check(certificate), case
    tally = Counter([certificate["verdict"]] + ["Z3 gave up"] * (theirs is None))
    for _ in range(3):
        twin = mutated(rng, certificate)
        if twin != certificate:
            tally["altered"] += 1
            if ss.check(twin):
                tally["altered and still valid"] += 1
                assert z3_holds(*stated(twin)) in (verdict.holds, None), twin
    return tally
