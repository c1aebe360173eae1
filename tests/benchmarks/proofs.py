"""Signatures and likelihood ratio proofs, beside Z3 on the finished polynomial."""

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


if __name__ == "__main__":
    base = ss.k_out_of_n(50, 100)
    doubled = [base.with_redundancy(level).signature() for level in ("system", "component")]
    race("lr, redundancy for 50-out-of-100", *doubled, repeats=5)
    lines = ss.consecutive(3, 1000).signature(), ss.consecutive(4, 993).signature()
    race("lr, consecutive-3-out-of-1000:F and 4-out-of-993:F", *lines, repeats=1)
    report("signature of 500-out-of-1000", timed(lambda: ss.k_out_of_n(500, 1000).signature())[1])
    report(
        "signature of consecutive-5-out-of-1000:F",
        timed(lambda: ss.consecutive(5, 1000).signature())[1],
    )
