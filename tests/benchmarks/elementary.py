"""Claims beyond polynomials: the published rows, all small pairs under copulas, and cvc5.

Name the parts to run, from those in ``PARTS``. Times are of the processor.
"""

import random
import statistics
import sys
import time
from collections import Counter
from itertools import permutations
from pathlib import Path

import sympy as sp

import symsig as ss

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import random_copulas
import random_functions
import random_lifetimes
from published_claims import NAMED, PART_B

LIMIT = 2
"""The seconds that cvc5 has for each claim."""


def clocked(job):
    start = time.process_time()
    return job(), time.process_time() - start


def rows():
    for name, (expected, claim) in PART_B.items():
        verdict, seconds = clocked(claim)
        valid, checking = clocked(lambda verdict=verdict: ss.check(verdict))
        assert verdict.holds is expected and valid
        print(f"{name:<24} {verdict.holds!s:<6} {seconds:6.3f} s, checked in {checking:.3f} s")


def signatures():
    """Of the coherent systems of order up to 4. Those with one law are taken once."""
    own = (system.signature() for n in (4, 3, 2, 1) for system in ss.coherent_systems(n))
    return list({s.extend(4): s for s in own}.values())


def pairs(name):
    """Every tenth certificate is checked."""
    tally, times, proofs = Counter(), [], []
    for order in ("st", "hr", "rh", "lr"):
        for a, b in permutations(signatures(), 2):
            verdict, seconds = clocked(
                lambda a=a, b=b, order=order: ss.prove_order(a, b, order, copula=NAMED[name])
            )
            tally[verdict.holds] += 1
            times.append(seconds)
            proofs += [seconds] * (verdict.holds is True)
            assert verdict.holds is None or len(times) % 10 or ss.check(verdict), (a, b, order)
            if verdict.holds is None:
                print(f"    undecided: {a} <=_{order} {b}", flush=True)
    print(
        f"{name}(2): {len(times)} claims, {tally[True]} proved, {tally[False]} refuted, "
        f"{tally[None]} undecided; median {statistics.median(times):.3f} s, of proofs "
        f"{statistics.median(proofs):.3f} s, longest {max(times):.2f} s"
    )


def by_cvc5(f, x, side, strict):
    """Whether f has its sign, or None. A root or a logarithm is a new variable with an equation."""
    import cvc5
    from cvc5 import Kind

    terms = cvc5.TermManager()
    solver, known = cvc5.Solver(terms), {}
    solver.setOption("tlimit-per", str(LIMIT * 1000))
    solver.setLogic("QF_NRAT")

    def require(kind, *sides):
        solver.assertFormula(terms.mkTerm(kind, *map(term, sides)))

    def term(e):
        if e not in known:
            known[e] = made(e)
        return known[e]

    def made(e):
        if e.is_Rational:
            return terms.mkReal(str(e))
        if e.is_Symbol:
            return terms.mkConst(terms.getRealSort(), str(len(known)))
        if e.is_Add or e.is_Mul:
            return terms.mkTerm(Kind.ADD if e.is_Add else Kind.MULT, *map(term, e.args))
        if isinstance(e, sp.exp) or e is sp.E:
            return terms.mkTerm(Kind.EXPONENTIAL, term(e.as_base_exp()[1]))
        if e.is_Pow and e.exp.is_Integer and e.exp > 0:
            return terms.mkTerm(Kind.MULT, *[term(e.base)] * int(e.exp))
        if e.is_Pow and e.exp.is_Rational and e.exp.p not in (1, -1):
            return term(
                sp.Pow(
                    sp.Pow(e.base, sp.sign(e.exp) / e.exp.q, evaluate=False),
                    abs(e.exp.p),
                    evaluate=False,
                )
            )
        y = sp.Dummy()
        if isinstance(e, sp.log):
            require(Kind.EQUAL, sp.exp(y), e.args[0])
        elif e.exp.is_Rational:
            require(Kind.GT, y, sp.S.Zero)
            require(
                Kind.EQUAL,
                *((y**e.exp.q, e.base) if e.exp > 0 else (y**e.exp.q * e.base, sp.S.One)),
            )
        else:
            return term(sp.exp(e.exp * sp.log(e.base), evaluate=False))
        return term(y)

    for end, kind in ((side.start, Kind.GT), (side.end, Kind.LT)):
        if end.is_finite:
            require(kind, x, end)
    require(Kind.LEQ if strict else Kind.LT, f, sp.S.Zero)
    result = solver.checkSat()
    return True if result.isUnsat() else False if result.isSat() else None


def shared_claims():
    """Inequalities in one variable: those of the published rows, near misses, and random ones."""
    x, exp, log, root = random_functions.x, sp.exp, sp.log, sp.sqrt
    unit, positive = sp.Interval.open(0, 1), sp.Interval.open(0, sp.oo)
    tiny, tangent = sp.Rational(1, 10**30), 2 * x + 2 - 2 * log(2)
    yield "B1 root", root(x) - x, unit
    yield "B1 exp", exp(x) - 1 - x - x**2 / 2, positive
    yield "B1 log", -log(x) - 1 + x, unit
    yield (
        "B4 Clayton",
        6 / root(1 + 2 * x) - 8 / root(1 + 3 * x) + 3 / root(1 + 4 * x) - 1 / root(1 + x),
        positive,
    )
    yield (
        "B4 Gumbel",
        6 * exp(-root(2) * x) - 8 * exp(-root(3) * x) + 3 * exp(-2 * x) - exp(-x),
        positive,
    )
    yield "B7", 2 * exp(2 * x) - exp(x) * (x**3 - x**2 + 4 * x + 4) + x**2 + 4 * x + 2, positive
    yield "B8", exp(x) - 1 - x, positive
    yield "B9 st", exp(-(x**2)) - exp(-(x**2) - x), positive
    yield "B9 hr", 1 - 2 * x + 2 * x * exp(-x), positive
    yield "a dip that stays above", exp(x) + tiny - tangent, positive
    yield "a dip that goes below", exp(x) - tiny - tangent, positive
    yield "a crossing at 1e-8", exp(x) - 1 - (1 + sp.Rational(1, 2 * 10**8)) * x, positive
    yield "a crossing at 1e4", exp(-(x**2) / 10**4) - exp(-x), positive
    yield "order 12", exp(x) - sum(x**k / sp.factorial(k) for k in range(13)), positive
    for seed in range(16):
        yield f"random {seed}", *random_functions.unplanted(random.Random(seed))


def beside_cvc5():
    x, decided, seconds = random_functions.x, Counter(), {"symsig": [], "cvc5": []}
    for name, f, side in shared_claims():
        ours = clocked(lambda f=f, side=side: ss.prove((f, ">=", 0), {x: side}).holds)
        theirs = clocked(lambda f=f, side=side: by_cvc5(f, x, side, strict=False))
        assert None in (ours[0], theirs[0]) or ours[0] == theirs[0], name
        for who, (holds, spent) in (("symsig", ours), ("cvc5", theirs)):
            decided[who, holds] += 1
            seconds[who] += [spent] * (holds is not None)
        print(
            f"{name:<24} symsig {ours[0]!s:<6} {ours[1]:.3f} s   "
            f"cvc5 {theirs[0]!s:<6} {theirs[1]:.3f} s",
            flush=True,
        )
    for who, spent in seconds.items():
        print(
            f"{who}: {decided[who, True]} proved, {decided[who, False]} refuted, "
            f"{decided[who, None]} undecided; median when decided {statistics.median(spent):.3f} s"
        )


def functions():
    """It raises if mpmath or the checker disagrees with a verdict."""
    seeds, kinds = range(100, 400), random_functions.KINDS
    tallies = (random_functions.trial(random.Random(x), kind) for kind in kinds for x in seeds)
    print(dict(sum(tallies, Counter())))


def lifetimes():
    """So does this."""
    stated = ((random.Random(seed), kind) for kind in random_copulas.KINDS for seed in range(64))
    print("distributions", dict(Counter(random_lifetimes.trial(*case) for case in stated)))
    bare = ((random.Random(seed), symbolic) for symbolic in (False, True) for seed in range(250))
    print("for every law", dict(Counter(random_copulas.bare_trial(*case) for case in bare)))


PARTS = {
    "rows": rows,
    **{name: lambda name=name: pairs(name) for name in ("Clayton", "Gumbel", "Frank")},
    "cvc5": beside_cvc5,
    "functions": functions,
    "lifetimes": lifetimes,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
