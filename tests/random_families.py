"""Random claims about families, with an oracle that builds each member from its definition."""

from collections import namedtuple
from functools import cache
from itertools import product

import sympy as sp
from oracles import h_of, lifetime_order, never_negative, p, signature_order
from sympy import binomial as C

import symsig as ss

k, n = sp.symbols("k n", integer=True, positive=True)
i = sp.Symbol("i")
ORDERS = ("st", "hr", "rh", "lr")
FIXED = ("a", "a | b", "a & (b | c)", "a | (b & c)", "(a | b) & (c | d)", "(a & b) | (c & d)")

Drawn = namedtuple("Drawn", "family member")
"""``member`` takes values for k and n, and gives a signature, or None if there is none."""


def _size(rng):
    return rng.choice([n, n, n, n + 1, n + 1, n + 2, 2 * n, n + k, sp.S(4)])


def standard(rng):
    size = _size(rng)
    run = rng.choice([k, k, k + 1, 2 * k, 1, 2, 2, 3, size, size - 1, size - k + 1])
    if not (sp.S(run) + 2 * size).free_symbols:
        size = n
    options = rng.choice([None, None, ("F", False), ("G", False), ("F", True), ("G", True)])
    spares = (
        [] if options and rng.random() < 0.8 else [("system",), ("component",), ("system", "dual")]
    )
    steps = rng.choice([(), (), (), ("dual",), *spares])

    def made(run, size):
        system = ss.consecutive(run, size, *options) if options else ss.k_out_of_n(run, size)
        for step in steps:
            system = system.dual() if step == "dual" else system.with_redundancy(step)
        return system

    @cache
    def built(own, count):
        return tuple(made(own, count).signature()) if 1 <= own <= count else None

    return Drawn(made(run, size), lambda at: built(*(int(sp.S(x).subs(at)) for x in (run, size))))


@cache
def _total(term, first, last):
    return sp.factor(sp.summation(term, (i, first, last)))


def closed(rng):
    size, (a, b, c) = rng.choice([n, n, n, n + 1]), (rng.randint(0, 3) for _ in range(3))
    first, last = rng.choice([(1, size), (1, size), (1, size), (k, size), (1, k)])
    term = rng.choice(
        [
            (i + a) ** b,
            i**a * (size + 1 - i + c) ** b,
            ((a + 2) * i - size) ** 2 + c * size + b + 1,
            i * ((a + 2) * size + 1 - (b % (a + 2) + 1) * i),
        ]
    )
    term = sp.S(term) / _total(sp.S(term), first, last)
    if (first, last) == (1, size) and rng.random() < 0.3:
        a, q = rng.choice([a, k]), sp.Rational(b + 1, 5)
        term = rng.choice(
            [
                C(i - 1 + a, a) * C(size - i + b, b) / C(size + a + b, a + b + 1),
                C(size - 1, i - 1) * q ** (i - 1) * (1 - q) ** (size - i),
            ]
        )
    way = rng.choice([1, 1, -1])

    def member(at):
        own, span = term.subs(at), range(sp.S(first).subs(at), sp.S(last).subs(at) + 1)
        return tuple(own.subs(i, j) if j in span else sp.S(0) for j in range(1, size.subs(at) + 1))[
            ::way
        ]

    family = ss.Family(term, (i, first, last), size)
    return Drawn(family if way == 1 else family.dual(), member)


def fixed(rng):
    system = ss.System(rng.choice(FIXED))
    return Drawn(system, lambda at: tuple(system.signature()))


def keeps(s, name):
    h, x = h_of(s), sp.Poly(p, p)
    top, bottom = ((1 - x) * h.diff(p), 1 - h) if name == "rh" else (x * h.diff(p), h)
    slope = top.diff(p) * bottom - top * bottom.diff(p)
    return never_negative(slope if name in ("rh", "DFR") else -slope)


def in_order(a, b, name, of):
    if of == "lifetime":
        return lifetime_order(a, b, name)
    size = max(len(a), len(b))
    return signature_order(*(tuple(ss.Signature(x).extend(size)) for x in (a, b)), name)


def tried(rng, most=5):
    """The verdict on a random claim, after comparing it with the members up to k, n = ``most``.

    It is None if the constraints leave no member.
    """
    makers = rng.choice(
        [(standard, standard)] * 4
        + [(closed, closed)] * 3
        + [(standard, closed), (standard, fixed), (closed, fixed), (standard,), (closed,)]
    )
    limits = [k <= n, *rng.choice([[], [], [], [n >= 3], [2 * k <= n], [k <= 2], [sp.Eq(k, 2)]])]
    try:
        drawn = [make(rng) for make in rng.sample(makers, len(makers))]
        if len(drawn) == 1:
            name = rng.choice(["IFR", "DFR", "hr", "rh"])
            verdict = ss.prove_preserves(drawn[0].family, name, assuming=limits)
        else:
            name = rng.choice([*ORDERS, "st"])
            verdict = ss.prove_family(drawn[0].family, drawn[1].family, name, assuming=limits)
            if verdict.holds is False and rng.random() < 0.8:  # Most random claims are false.
                drawn.reverse()
                verdict = ss.prove_family(drawn[0].family, drawn[1].family, name, assuming=limits)
    except ss.SymsigError as error:
        assert "No small integers" in str(error) or "No system has" in str(error), error
        return None
    of = "signature" if makers == (closed, closed) else "lifetime"

    def size_and_truth(at):
        members = [x.member(at) for x in drawn]
        if None in members or not all(limit.subs(at) for limit in limits):
            return None
        holds = keeps(members[0], name) if len(drawn) == 1 else in_order(*members, name, of)
        return max(map(len, members)), holds

    points = ({k: a, n: b} for b, a in product(range(1, most + 1), repeat=2) if a <= b)
    failing = [x[0] for x in map(size_and_truth, points) if x and not x[1]]
    if verdict.holds is False:
        size, holds = size_and_truth(verdict.witness)
        assert not holds and size <= min(failing, default=size), verdict
    else:
        assert not failing, verdict
    assert ss.check(verdict.certificate) == (verdict.holds is not None), verdict
    assert str(verdict) and sp.latex(verdict)
    return verdict
