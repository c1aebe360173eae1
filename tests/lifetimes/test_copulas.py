from itertools import combinations
from math import prod

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import R, never_negative, p, subsets, systems
from sympy import stats

import symsig as ss

theta, u, v, w = sp.symbols("theta u v w")
t = sp.Symbol("t", positive=True)
FORMULAS = {
    "fgm": lambda x, a: prod(x) * (1 + a * prod(1 - y for y in x)),
    "clayton": lambda x, a: (sum(y**-a for y in x) - len(x) + 1) ** (-1 / a),
    "gumbel": lambda x, a: sp.exp(-(sum((-sp.log(y)) ** a for y in x) ** (1 / a))),
    "frank": lambda x, a: (
        -sp.log(1 + prod(sp.exp(-a * y) - 1 for y in x) / (sp.exp(-a) - 1) ** (len(x) - 1)) / a
    ),
    "amh": lambda x, a: (1 - a) / (prod((1 - a + a * y) / y for y in x) - a),
}
MEMBERS = [
    ("fgm", -R(1, 2)),
    ("clayton", R(3, 2)),
    ("gumbel", R(5, 2)),
    ("frank", 3),
    ("amh", R(1, 3)),
]


def by_states(model, copula, at):
    """Sum P(exactly these work) over working states, each by inclusion and exclusion."""
    total = 0
    for up in filter(model.works, subsets(model.components)):
        for more in subsets([c for c in model.components if c not in up]):
            total += (-1) ** len(more) * copula(
                [at if c in up | more else sp.S.One for c in model.components]
            )
    return total


@settings(max_examples=25)
@given(systems(4, 2), st.sampled_from(MEMBERS))
def test_families_agree_with_enumerated_states(pair, member):
    (system, model), (family, value) = pair, member
    expected = by_states(model, lambda x: FORMULAS[family](x, value), R(3, 5))
    symbolic = system.reliability(p, copula=getattr(ss.Copula, family)(theta))
    for ours in (
        symbolic.subs({p: R(3, 5), theta: value}),
        system.signature().reliability(0.6, copula=getattr(ss.Copula, family)(value)),
    ):
        assert abs((ours - expected).evalf(30, chop=True)) < 1e-25
    for independent in (ss.Copula.fgm(0), ss.Copula.gumbel(1)):
        assert system.reliability(p, copula=independent) == system.reliability(p)


@pytest.mark.slow
@given(systems(3, 3))
def test_a_copula_that_is_not_exchangeable_uses_the_structure(pair):
    system, model = pair
    formula = sp.Lambda((u, v, w), u * v * w * (1 + (1 - u) * (1 - v)))
    assert system.reliability(p, copula=formula) == sp.expand(
        by_states(model, lambda x: formula(*x), p)
    )
    with pytest.raises(ss.SymsigError, match="exchangeable"):
        system.signature().reliability(p, copula=formula)


def test_equal_signatures_differ_under_such_a_copula():
    copula = ss.Copula(u * v * w * (1 + (1 - u) * (1 - v)), [u, v, w])
    a, b = ss.System("x3 & (x1 | x2)"), ss.System("x1 & (x2 | x3)")
    assert [ss.prove_order(*pair, copula=copula).holds for pair in ((a, b), (b, a))] == [
        True,
        False,
    ]
    with pytest.raises(ss.SymsigError, match="exchangeable"):
        ss.prove_order(a.signature(), b, copula=copula)


@pytest.mark.slow
@pytest.mark.parametrize(
    "copula", [pytest.param(ss.Copula.clayton(1), marks=pytest.mark.slow), ss.Copula.fgm(-1)]
)
def test_orders_agree_with_root_counting(copula):
    for a, b in combinations([*ss.coherent_systems(3), ss.parallel(2)], 2):
        f, g = (x.reliability(p, copula=copula) for x in (a, b))
        falling = {"hr": g / f, "rh": (1 - g) / (1 - f), "lr": g.diff(p) / f.diff(p)}
        for order, function in {"st": g - f, **{o: -x.diff(p) for o, x in falling.items()}}.items():
            verdict = ss.prove_order(a, b, order, copula=copula)
            assert verdict.holds == never_negative(
                sp.Poly(sp.Mul(*sp.fraction(sp.cancel(function))), p)
            )
            assert ss.check(verdict.certificate)


@pytest.mark.slow
def test_orders_for_a_whole_family():
    fgm = ss.Copula.fgm(theta)
    for a, b in combinations(ss.coherent_systems(3), 2):
        for order in ("st", "hr", "lr"):
            verdict = ss.prove_order(a, b, order, copula=fgm)
            region = ss.solve_order(a, b, order, theta, copula=fgm)
            assert verdict.holds == (region == sp.Interval(-1, 1)) and ss.check(verdict.certificate)
            for value in (-1, 0, R(1, 2), 1):
                assert ss.prove_order(
                    a, b, order, copula=ss.Copula.fgm(value)
                ).holds == region.contains(value)
    amh = ss.Copula(u * v / (1 - theta * (1 - u) * (1 - v)), [u, v], {theta: sp.Interval(-1, 1)})
    verdict = ss.compare(ss.series(2), ss.parallel(2), copula=amh)["hr"][0]
    assert verdict.holds and ss.check(verdict.certificate)
    assert ss.prove_order(ss.series(2), ss.parallel(2), copula=ss.Copula.clayton(2)).holds


def test_lifetimes_under_a_copula():
    law, pair = stats.Exponential("X", 1), ss.series(2)
    assert pair.mean_lifetime(law, copula=ss.Copula.fgm(theta)) == R(1, 2) + theta / 12
    assert float(pair.mean_lifetime(law, copula=ss.Copula.clayton(1)).evalf()) == pytest.approx(
        float(sp.log(2))
    )
    assert sp.simplify(pair.hazard(law, t, copula=ss.Copula.gumbel(2))) == sp.sqrt(2)
    survival = pair.survival(law, t, copula=ss.Copula.clayton(2))
    assert sp.simplify(survival.diff(t) + pair.density(law, t, copula=ss.Copula.clayton(2))) == 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ss.Copula.fgm(1.5), "from -1 to 1"),
        (lambda: ss.Copula.frank(0), "other than 0"),
        (lambda: ss.Copula.amh(1), "below 1"),
        (lambda: ss.Copula.clayton(0), "positive"),
        (lambda: ss.Copula.gumbel(0.5), "at least 1"),
        (lambda: ss.Copula.gumbel(sp.Symbol("a", negative=True)), "at least 1"),
        (lambda: ss.Copula(u * v**2, [u, v]), "not a copula"),
        (
            lambda: ss.Copula(u * v + (1 - u) * (1 - v) * (2 * u - 1) * (2 * v - 1) / 40, [u, v]),
            "not a copula",
        ),
        (lambda: ss.Copula(sp.sqrt(u * v), [u, v]), "not a copula"),
        (lambda: ss.Copula(u * v * (1 + 2 * (1 - u) * (1 - v)), [u, v]), "density is negative"),
        (lambda: ss.bridge().reliability(p, copula=ss.Copula(u * v, [u, v])), "joins 2"),
    ],
)
def test_what_is_no_copula_is_refused(make, message):
    with pytest.raises(ss.SymsigError, match=message):
        make()


@settings(max_examples=25)
@given(systems(3, 2), st.sampled_from([*MEMBERS, None]))
def test_a_copula_joins_different_laws(pair, member):
    system, model = pair
    names = sp.symbols(f"u:{len(model.components)}")
    if member is None:
        formula = sp.Lambda(names, prod(names) * (1 + (1 - names[0]) * (1 - names[1])))
        copula = formula
    else:
        formula = sp.Lambda(names, FORMULAS[member[0]](names, sp.S(member[1])))
        copula = getattr(ss.Copula, member[0])(member[1])
    laws = dict(
        zip(system.components, (1 / (1 + t), stats.Uniform("X", 0, 3), 1 / (1 + t)), strict=False)
    )
    working = dict(zip(system.components, (R(1, 2), R(2, 3), R(1, 2)), strict=False))
    expected = 0
    for up in filter(model.works, subsets(model.components)):
        for more in subsets([c for c in model.components if c not in up]):
            point = (working[c] if c in up | more else 1 for c in system.components)
            expected += (-1) ** len(more) * formula(*point)
    T = system.distribution(laws, copula=copula)
    assert float(T.survival(1)) == pytest.approx(float(expected))
    for time in (1, 4):  # At the second, the uniform component has failed.
        assert float(T.survival(t).subs(t, time)) == pytest.approx(float(T.survival(time)))
        slope = (T.survival(time - R(1, 10**9)) - T.survival(time + R(1, 10**9))) * 10**9 / 2
        assert float(T.density(time)) == pytest.approx(float(slope), abs=1e-12)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("family", "n", "good", "bad"),
    [
        ("amh", 3, -0.267, -0.269),
        ("amh", 4, -0.101, -0.102),
        ("frank", 3, -0.69, -0.7),
        ("frank", 4, -0.237, -0.238),
    ],
)
def test_a_negative_parameter_is_allowed_just_while_the_density_is_positive(family, n, good, bad):
    names = sp.symbols(f"u:{n}")
    density = FORMULAS[family](names, theta).diff(*names)
    corner = dict.fromkeys(names, 1 - R(1, 10**9))
    assert density.subs({**corner, theta: good}) > 0 > density.subs({**corner, theta: bad})
    make = getattr(ss.Copula, family)
    assert 0 < ss.series(n).reliability(0.5, copula=make(good)) < 0.5**n
    for call in (
        ss.series(n).reliability,
        lambda _, copula: ss.series(n).distribution(1 / (1 + t), copula=copula),
    ):
        with pytest.raises(ss.SymsigError, match=f"no copula of {n}"):
            call(0.5, copula=make(bad))
