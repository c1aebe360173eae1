"""Section 1, from Definition 1.3: stochastic precedence between two systems."""

from __future__ import annotations

from itertools import combinations, permutations, product
from math import comb

import sympy as sp
from flint import fmpq_mpoly_ctx
from sympy.stats import Uniform

import symsig as ss
from symsig.notation.blocks import text
from symsig.papers.checks import (
    checked,
    disproved,
    every,
    fact,
    premise,
    proved,
    same,
    sufficient,
)
from symsig.papers.claims import Checks, Claims, UpTo
from symsig.papers.instances import (
    by_orderings,
    numbers,
    order_statistic,
    p,
    small_signatures,
)
from symsig.papers.symbolic import (
    by_all_orderings,
    by_states,
    general,
    orders,
    outlasting,
    structure,
)

CLAIMS = Claims()

EXAMPLE_1_1 = (
    ss.System.from_cuts([{1}, {2, 3, 4}]),
    ss.System.from_cuts([{1, 2}, {1, 3}, {1, 4}, {2, 3}]),
)
COHERENT_CYCLE = (
    "x1 & (x2 | (x3 & x4 & (x5 | x6)))",
    "(x1 & ((x2 & x3) | (x4 & (x2 | x3) & (x5 | x6)))) | (x2 & x3 & x4 & x5)",
    "x1 & ((x2 & (x3 | x4 | x5 | x6)) | (x3 & x4))",
)


def _two_way(i: int, n: int, j: int, m: int) -> sp.Rational:
    """The inner sum of (1.3)."""
    return sum(
        sp.Rational(comb(n, s) * comb(m, j) * j, comb(n + m, s + j) * (s + j))
        for s in range(i, n + 1)
    )


@CLAIMS.add(
    "After Definition 1.3, the cases",
    "the second of two systems is the better when $P(T_1 <= T_2) < 1/2$, and the worse when "
    "$P(T_1 <= T_2) > 1/2$",
    "two components in series and in parallel",
    reading="the three verdicts go with the three cases in the order printed, and better means "
    "longer-lived",
    note="The phrases less than and greater than are exchanged. Example 1.1 applies the rule the "
    "right way round.",
    fault="misprint",
)
def better_or_worse() -> Checks:
    """take two components in series as the first system, and two in parallel as the second."""
    first, second = ss.series(2), ss.parallel(2)
    verdict = ss.prove(first.reliability(p) < second.reliability(p))
    yield premise(proved("the second is the more reliable for all $p$", verdict))
    chance = ss.precedence(first, second)
    yield fact(text("$P(T_1 <= T_2)$, which is $#$, is below $1/2$", chance), chance < sp.S.Half)


@better_or_worse.corrected(
    "the second is the better when $P(T_1 <= T_2) > 1/2$, and the worse when it is below $1/2$",
    "all pairs of independent coherent systems of order 3",
)
def _exchanged() -> Checks:
    """decide which system is the more reliable for all $p$, and compare with the rule."""
    cases = (
        (
            (a.signature(), b.signature()),
            bool(ss.precedence(a, b) > sp.S.Half),
            checked(ss.prove(a.reliability(p) < b.reliability(p))),
        )
        for a, b in permutations(ss.coherent_systems(3), 2)
    )
    yield every("they agree", cases)


@CLAIMS.add(
    "After Definition 1.3",
    "stochastic precedence is a total ordering of any collection of coherent systems",
    "three coherent systems of order 6",
    reading="a total ordering is transitive, as in the usual sense of the term",
    note="The authors do not rely on that: their Example 2.1 is a cycle among mixed systems, and "
    "is their reason for a new criterion. They evidently mean that any two are comparable.",
    fault="loose wording",
)
def total_ordering() -> Checks:
    """test transitivity on three coherent systems of order 6."""
    a, b, c = COHERENT_CYCLE
    for name, written in zip("abc", COHERENT_CYCLE, strict=True):
        formula = written.replace("x", "x_")
        yield premise(fact(f"${name} = {formula}$ is coherent", ss.System(written).is_coherent))
    for claim, (x, y) in {"ab": (a, b), "bc": (b, c), "ac": (a, c)}.items():
        chance = ss.precedence(x, y)
        line = text("$T_{#} <=_{sp} T_{#}$, with $P(T_{#} < T_{#}) = #$", *claim, *claim, chance)
        link = proved(line, ss.prove_order(x, y, "sp"))
        yield link if claim == "ac" else premise(link)


@total_ordering.corrected(
    "any two systems are comparable, but the relation is not transitive",
    "all pairs of coherent systems of orders 1 to 3, and the three systems above",
)
def _comparable() -> Checks:
    """show that the two probabilities of a pair sum to 1, and find the cycle."""
    pairs = combinations([s for s in small_signatures() if len(s) < 4], 2)
    yield every(
        "they sum to 1", (((a, b), ss.precedence(a, b) + ss.precedence(b, a), 1) for a, b in pairs)
    )
    yield fact("there is a cycle", bool(ss.select(COHERENT_CYCLE).cycles))


def _joint_law_is_a_mixture(n: int, m: int) -> bool:
    """For symbolic structures, whose components outlast two times with any chances p and q."""
    p, q, *values = fmpq_mpoly_ctx.get(("x", 2**n + 2**m - 2), "lex").gens()
    first, second = structure(n, values[: 2**n - 2], p**0), structure(m, values[2**n - 2 :], p**0)
    pairs = product(enumerate(by_all_orderings(first), 1), enumerate(by_all_orderings(second), 1))
    mixture = sum(x * outlasting(i, n, p) * (y * outlasting(j, m, q)) for (i, x), (j, y) in pairs)
    return bool(by_states(first, [p] * n) * by_states(second, [q] * m) == mixture)


@CLAIMS.add(
    "Theorem 1.3",
    "with a law for each system, $P(T_1 <= T_2)$ is the sum of "
    "$s_{1i} s_{2j} P(X_{i:n} <= Y_{j:m})$",
    UpTo(
        5,
        "every pair of coherent or mixed systems of orders 1 to 5, by a symbol for each one's "
        "value in each state, and any two continuous laws",
    ),
    reading="the two systems are independent",
)
def theorem_1_3() -> Checks:
    """for the systems of Example 1.1, with exponential laws of any two rates and with two uniform
    laws, integrate the left side from the reliabilities; on the right, count the signatures over
    all orderings. Then show that two symbolic structures have a joint survival function that is
    this mixture of those of order statistics. So any event has that mixture of probabilities."""
    t, rate = sp.symbols("t lambda", positive=True)
    a, b = map(by_orderings, EXAMPLE_1_1)

    def total(*laws: sp.Expr) -> sp.Expr:
        return sum(
            x * y * ss.precedence(order_statistic(i, 4), order_statistic(j, 4), laws)
            for (i, x), (j, y) in product(enumerate(a, 1), enumerate(b, 1))
            if x * y
        )

    # In both integrals p is the reliability of a component of the first system.
    first, second = (sp.Poly(system.reliability(p), p, domain="QQ") for system in EXAMPLE_1_1)
    # The second's is p^rate,
    terms = product(first.terms(), second.terms())
    exponential = sum(i * c * d / (i + j * rate) for ((i,), c), ((j,), d) in terms)
    # or p + 1/2 once it has begun to fail.
    half = sp.S.Half
    uniform = 1 - first.eval(half) + (first.diff() * second.shift(half)).integrate().eval(half)
    cases = [
        (1, exponential, total(sp.exp(-t), sp.exp(-rate * t))),
        (2, uniform, total(Uniform("X", 0, 2), Uniform("Y", 1, 3))),
    ]
    yield every("they are equal", cases)
    sizes = ((x, _joint_law_is_a_mixture(*x), True) for x in product(orders(5), repeat=2))
    yield sufficient(every("the joint law is the mixture, for each two orders", sizes))


@CLAIMS.add(
    "Theorems 1.4 and 1.5",
    "with one law, $P(T_1 <= T_2)$ is the sum $W$ of (1.3), which therefore decides precedence",
    UpTo(7, "every pair of mixed systems of orders 1 to 7, with symbolic entries"),
    reading="the two systems are independent, and the law is continuous",
)
def theorem_1_4() -> Checks:
    """compare the sum with the integral of $h_1' h_2$, as polynomials in the entries."""

    def sides(n: int, m: int) -> tuple[sp.Expr, sp.Expr]:
        a, b = general("a", n), general("b", m)
        pairs = product(enumerate(a, 1), enumerate(b, 1))
        total = sp.Add(*(x * y * _two_way(i, n, j, m) for (i, x), (j, y) in pairs))
        return sp.expand(ss.precedence(a, b)), sp.expand(total)

    cases = ((sizes, *sides(*sizes)) for sizes in product(orders(7), repeat=2))
    yield every("they are equal", cases)


@CLAIMS.add(
    "Example 1.1",
    "two systems with signatures $(1/4, 1/4, 1/2, 0)$ and $(0, 2/3, 1/3, 0)$ are not ordered in "
    "$st$, and $P(T_1 <= T_2) = 109/210$",
)
def example_1_1() -> Checks:
    """build both from their cut sets; compute the six terms and their sum."""
    a, b = EXAMPLE_1_1
    yield same("$s_1$", a.signature(), numbers("1/4 1/4 1/2 0"))
    yield same("$s_2$", b.signature(), numbers("0 2/3 1/3 0"))
    yield disproved("$T_1 <=_{st} T_2$", ss.prove_order(a, b))
    yield disproved("$T_2 <=_{st} T_1$", ss.prove_order(b, a))
    pairs = product((1, 2, 3), (2, 3))
    terms = [ss.precedence(order_statistic(i, 4), order_statistic(j, 4)) for i, j in pairs]
    yield same("$P(X_{i:4} <= Y_{j:4})$", terms, numbers("11/14 13/14 1/2 53/70 17/70 1/2"))
    yield same("$P(T_1 <= T_2)$", ss.precedence(a, b), sp.Rational(109, 210))
