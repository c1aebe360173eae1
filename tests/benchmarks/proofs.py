"""Signatures and likelihood ratio proofs, beside Z3 on the finished polynomial."""

import random
from functools import partial

import sympy as sp
import z3
from timing import report, timed

import symsig as ss

p = sp.Symbol("p")


def z3_verdict(a, b, seconds):
    """Z3's answer to "is the lr polynomial ever negative?", and the time that it alone took."""
    f, g = (sp.Poly(s.reliability(p), p).diff(p) for s in (a, b))
    x, value = z3.Real("p"), z3.RealVal(0)
    for coefficient in (f.diff(p) * g - f * g.diff(p)).all_coeffs():
        value = value * x + z3.RealVal(str(coefficient))

    def solve():
        solver = z3.SolverFor("QF_NRA")
        solver.set(timeout=1000 * seconds)
        solver.add(x > 0, x < 1, value < 0)
        return solver.check()

    return timed(solve)


def race(title, a, b, repeats):
    certificate, ours = timed(lambda: ss.prove_order(a, b, "lr").certificate, repeats)
    accepted, checking = timed(lambda: ss.check(certificate))
    answer, theirs = z3_verdict(a, b, 20)
    assert accepted and certificate["verdict"] == "proved" and answer != z3.sat
    report(title, ours, "signatures to certificate")
    report("  checker", checking)
    report("  Z3", theirs, f"{answer}; {theirs / ours:.0f} times ours")


def at_degree_10000():
    base = ss.k_out_of_n(1250, 2501)
    doubled = [base.with_redundancy(level).signature() for level in ("system", "component")]
    lines = ss.consecutive(3, 5005).signature(), ss.consecutive(4, 5000).signature()
    for title, pair in (("redundancy for 1250-out-of-2501", doubled), ("two lines", lines)):
        certificate, ours = timed(lambda pair=pair: ss.prove_order(*pair, "lr").certificate)
        report(f"lr at degree 10,000, {title}", ours, certificate["verdict"])


def solving():
    """A weight in a mixed system of order 100, beside one proof at a value of the weight."""
    w, rng = sp.Symbol("w"), random.Random(1)
    counts = [[rng.randint(1, 9) for _ in range(100)] for _ in range(2)]
    drawn = [ss.Signature([sp.Rational(x, sum(row)) for x in row]) for row in counts]
    lines = [ss.consecutive(k, 100).signature() for k in (3, 5, 4)]
    for title, (x, y, b) in (("lines", lines), ("random", [ss.series(100), *drawn])):
        a, half = (ss.mixture([(share, x), (1 - share, y)]) for share in (w, sp.S.Half))
        for order in ("st", "hr", "lr"):
            region, ours = timed(partial(ss.solve_order, a, b, order, w))
            _, one = timed(partial(ss.prove_order, half, b, order))
            note = f"{ours / one:.0f} times one proof; {region}"
            report(f"solve_order at order 100, {title}, {order}", ours, note)


if __name__ == "__main__":
    base = ss.k_out_of_n(50, 100)
    doubled = [base.with_redundancy(level).signature() for level in ("system", "component")]
    race("lr, redundancy for 50-out-of-100", *doubled, repeats=5)
    lines = ss.consecutive(3, 1000).signature(), ss.consecutive(4, 993).signature()
    race("lr, consecutive-3-out-of-1000:F and 4-out-of-993:F", *lines, repeats=1)
    report("signature of 500-out-of-1000", timed(lambda: ss.k_out_of_n(500, 1000).signature())[1])
    solving()
    at_degree_10000()
