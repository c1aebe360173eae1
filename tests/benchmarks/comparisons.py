"""Ordered signatures and failure orders, beside the papers' sums and SymPy's polynomials."""

from fractions import Fraction
from itertools import product
from math import comb, factorial, prod

import sympy as sp
from timing import report, timed

import symsig as ss
from symsig.papers import audit

p = sp.Symbol("p")


def sum_2_10(a, b, c):
    """P(T_a < T_b < T_c) by the five-fold sum of Hollander, McAssey and Samaniego."""
    n, m, q = len(a), len(b), len(c)
    weights = [[(i, Fraction(x.p, x.q)) for i, x in enumerate(s, 1) if x] for s in (a, b, c)]
    total = Fraction(0)
    for (i, x), (j, y), (k, z) in product(*weights):
        for s in range(i, n + 1):
            first = Fraction(comb(n, s) * comb(m, j) * j, comb(n + m, j + s) * (s + j))
            total += x * y * z * first * sum(
                Fraction(comb(m + n, t) * comb(q, k) * k, comb(m + n + q, k + t) * (k + t))
                for t in range(j + s, n + m + 1)
            )  # fmt: skip
    return sp.Rational(total)


def equation_1(s, i, n):
    """The mixture of Balakrishnan and Volterman, given symsig's conditional probabilities."""
    total = sp.zeros(len(s), 1)
    for counts in product(*(range(n + 1 if x else 1) for x in s)):
        if sum(counts) == n:
            chance = factorial(n) * prod(
                x**c / factorial(c) for x, c in zip(s, counts, strict=True)
            )
            total += chance * sp.Matrix(list(ss.conditional_ordered(counts, i)))
    return tuple(total)


def polynomial(s):
    return sp.Poly(s.reliability(p), p, domain=sp.QQ)


def ordered_by_sympy(s, n):
    h, m = polynomial(s), len(s)
    slopes = [polynomial(ss.k_out_of_n(m - j, m)).diff(p) for j in range(m)]
    weights = (n * comb(n - 1, i) * (1 - h) ** i * h ** (n - 1 - i) for i in range(n))
    return [
        [x * (g * w).integrate().eval(1) for x, g in zip(s, slopes, strict=True)] for w in weights
    ]


def last_by_sympy(signatures):
    curves = list(map(polynomial, signatures))
    return tuple(
        (h.diff(p) * prod(1 - g for g in curves if g is not h)).integrate().eval(1) for h in curves
    )


def race(title, ours, name, theirs):
    (answer, fast), (expected, slow) = timed(ours, 3), timed(theirs)
    assert answer == expected
    report(title, fast, f"{1000 * fast:.2f} ms")
    report(f"  {name}", slow, f"{slow / fast:.1f} times ours")


if __name__ == "__main__":
    line = ss.consecutive(3, 20).signature()
    race(
        "all 30 ordered signatures of consecutive-3-out-of-20:F",
        lambda: [line.ordered(i, 30) for i in range(1, 31)],
        "the same integrals with sympy.Poly",
        lambda: ordered_by_sympy(line, 30),
    )
    short = ss.consecutive(2, 8).signature()
    race(
        "the 4th of 8 ordered signatures of consecutive-2-out-of-8:F",
        lambda: short.ordered(4, 8),
        "the published mixture (1)",
        lambda: equation_1(short, 4, 8),
    )
    ten = [ss.consecutive(k, 50).signature() for k in range(2, 12)]
    race(
        "last_to_fail, ten consecutive systems of order 50",
        lambda: ss.last_to_fail(ten),
        "the same integrals with sympy.Poly",
        lambda: last_by_sympy(ten),
    )
    three = [ss.consecutive(k, 20).signature() for k in (2, 3, 4)]
    race(
        "failure_order_probability, three consecutive systems of order 20",
        lambda: ss.failure_order_probability(three),
        "the published sum (2.10)",
        lambda: sum_2_10(*three),
    )
    report("the whole audit", timed(audit)[1])
