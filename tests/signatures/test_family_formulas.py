"""The formulas of a family agree with those of each member."""

import pickle

import pytest
import sympy as sp
from sympy.stats import Exponential, Uniform

import symsig as ss

k, n = sp.symbols("k n", integer=True, positive=True)
t, rate = sp.symbols("t lambda", positive=True)
p, i = sp.symbols("p i")
Fbar = sp.Function("Fbar")

MAKERS = {
    "vote": ss.k_out_of_n,
    "series": lambda k, n: ss.series(n),
    "parallel": lambda k, n: ss.parallel(n + k),
    "dual vote": lambda k, n: ss.k_out_of_n(k, n + 1).dual(),
    **{
        f"{kind} {circular}": lambda k, n, options=(kind, circular): ss.consecutive(k, n, *options)
        for kind in "FG"
        for circular in (False, True)
    },
    "spare system": lambda k, n: ss.k_out_of_n(k, n).with_redundancy("system"),
    "spare components": lambda k, n: ss.consecutive(k, n).with_redundancy("component", 3).dual(),
}


def at(formula, values):
    return formula.subs(values).doit()


def check_formulas(family, member, values):
    assert sp.expand(at(family.reliability(p), values) - member.reliability(p)) == 0
    assert [at(family.reliability(end), values) for end in (0, 1)] == [0, 1]
    for name in ("survival", "density"):
        own, expected = (getattr(x, name)(sp.exp(-t), t) for x in (family, member))
        assert sp.expand(at(own, values) - expected) == 0
    assert at(family.density(Exponential("X", 2), 0), values) == member.density(
        Exponential("X", 2), 0
    )


@pytest.mark.sampled
@pytest.mark.parametrize("name", MAKERS)
@pytest.mark.parametrize(
    "sizes",
    [(2, 4), *(pytest.param(x, marks=pytest.mark.slow) for x in [(1, 1), (1, 3), (3, 3), (2, 7)])],
)
def test_formulas_agree_with_the_member(name, sizes):
    if name == "spare components":
        sizes = min(sizes, (2, 3))
    family, member = MAKERS[name](k, n), MAKERS[name](*sizes)
    values = dict(zip((k, n), sizes, strict=True))
    assert family.subs(values) == member.signature()
    check_formulas(family, member, values)
    law = Exponential("X", rate)
    assert sp.simplify(at(family.mean_lifetime(law), values) - member.mean_lifetime(law)) == 0
    assert pickle.loads(pickle.dumps(family)) == family and str(family) and sp.latex(family)


@pytest.mark.slow
@pytest.mark.parametrize("first", [1, 0])
def test_a_closed_form_has_the_formulas_too(first):
    family = ss.Family(2 * (n + 1 - i) / (n * (n + 1)), (i, first, n), n)
    for own in (family, family.dual()):
        member = own.subs({n: 3})
        check_formulas(own, member, {n: 3})
        assert at(own.mean_lifetime(sp.exp(-t)), {n: 3}) == member.mean_lifetime(sp.exp(-t))
    assert family.dual().subs({n: 4}) == family.subs({n: 4}).dual()


def test_formulas_read_as_in_a_textbook():
    vote, law = ss.k_out_of_n(k, n), Exponential("X", rate)
    assert sp.latex(vote.mean_lifetime(law)) == r"\frac{\sum_{j=k}^{n} \frac{1}{j}}{\lambda}"
    expected = k * sp.binomial(n, k) * Fbar(t) ** (k - 1) * (1 - Fbar(t)) ** (n - k)
    assert vote.density(Fbar(t), t) == -expected * Fbar(t).diff(t)
    assert ss.series(n).reliability(p) == p**n
    assert ss.parallel(n).reliability(0.9) == 1 - sp.Rational(1, 10) ** n
    assert ss.series(n).mean_lifetime(law) == 1 / (n * rate)
    assert " ".join(str(vote).split()).endswith("for all positive integers k, n with n >= k.")


@pytest.mark.slow
def test_other_laws_give_an_integral():
    mean = ss.parallel(n).mean_lifetime(Uniform("U", 0, 1))
    assert at(mean, {n: 3}) == sp.Rational(3, 4)
    assert at(ss.series(n).mean_lifetime(sp.exp(-(t**2))), {n: 4}) == sp.sqrt(sp.pi) / 4


def test_an_index_never_captures_a_symbol():
    j = sp.Symbol("j", integer=True, positive=True)
    h = ss.k_out_of_n(j, n).reliability(i)
    assert sp.expand(at(h, {j: 2, n: 3})) == 3 * i**2 - 2 * i**3


def test_a_plain_symbol_stays_a_component():
    pump = sp.Symbol("pump")
    assert ss.series(pump).components == (pump,)
    assert isinstance(ss.k_out_of_n(2, n), ss.Family) and isinstance(ss.k_out_of_n(k, 5), ss.Family)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ss.k_out_of_n(sp.Symbol("k"), n), "declared integer=True, positive=True"),
        (lambda: ss.consecutive(2, sp.Symbol("n")), "declared integer=True, positive=True"),
        (lambda: ss.series(sp.Symbol("n") + 1), "declared integer=True, positive=True"),
        (lambda: ss.series(n / 2), "whole coefficients"),
        (lambda: ss.k_out_of_n(n + 1, n), "1 <= k <= n fails"),
        (lambda: ss.k_out_of_n(0, n), "at least 1"),
        (lambda: ss.k_out_of_n(k, "a", "b"), "number of components"),
        (lambda: ss.k_out_of_n(k, n).subs({k: 3, n: 2}), "k must be from 1 to 2"),
        (lambda: ss.k_out_of_n(k, n).subs({n: 2}), "a value for each"),
        (lambda: ss.series(n).reliability(2), "between 0 and 1"),
        (lambda: ss.series(n).reliability({1: p}), "neither a mapping"),
        (lambda: ss.series(n).reliability(sp.Symbol("n")), "both called"),
        (lambda: ss.Family(1 / n, (i, 1, n), n).with_redundancy("system"), "closed form"),
        (lambda: ss.series(n).with_redundancy("both"), "level of redundancy"),
        (lambda: ss.series(ss.parallel(n), "a"), "Family"),
        (lambda: ss.compare(ss.series(n), ss.parallel(n)), "prove_family"),
        (lambda: ss.precedence(ss.series(n), ss.parallel(n)), "Family"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(ss.SymsigError, match=message):
        call()
