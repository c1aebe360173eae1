from itertools import combinations
from math import comb

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracles import Model, R, p, subsets, symbols, systems, vector

import symsig as ss

a, b, c, d = sp.symbols("a b c d")
x1, x2, x3, x4 = symbols(4)


@given(systems())
def test_signature_agrees_with_enumerated_orderings(pair):
    system, model = pair
    assert tuple(system.signature()) == model.signature()
    assert system.dual().signature() == system.signature().dual()


@given(systems(most=8), st.integers(0, 5))
def test_minimal_sets_agree_with_enumerated_states(pair, bound):
    system, model = pair
    for listed, count, expected in (
        (system.min_cuts, system.count_min_cuts, model.min_cuts()),
        (system.min_paths, system.count_min_paths, model.min_paths()),
    ):
        assert listed() == expected
        assert count() == len(expected)
        assert listed(max_order=bound) == [s for s in expected if len(s) <= bound]
        assert count(max_order=bound) == len(listed(max_order=bound))
    relevant = set().union(*model.min_paths())
    assert set(system.relevant().components) == relevant
    assert system.is_coherent == (len(relevant) == system.order)
    assert system.relevant().min_paths() == model.min_paths()


@given(systems(most=7))
def test_unequal_reliabilities_structure_and_lifetime(pair):
    system, model = pair
    values = {x: R(i + 1, 11) for i, x in enumerate(system.components)}
    assert system.reliability(values) == model.reliability(values)
    names = {x: sp.Symbol(f"r{x}") for x in values}
    formula = system.reliability(names)
    assert formula.subs({names[x]: values[x] for x in values}) == model.reliability(values)
    times = {x: (5 * i + 3) % 7 + 1 for i, x in enumerate(system.components)}
    ordering = sorted(times, key=times.get)
    assert system.lifetime(times) == times[ordering[model.killer(ordering)]]


@given(systems(most=4))
def test_every_way_of_writing_a_system_gives_the_same_one(pair):
    system, model = pair
    components = system.components
    twins = [
        ss.System(system.structure, components),
        ss.System.from_cuts(model.min_cuts(), components),
        ss.System.from_paths(model.min_paths(), components),
        ss.System(f"~~({system.structure}) & (x1 | ~x1)", components),
        system.dual().dual(),
    ]
    assert {system, *twins} == {system}
    times = {x: i + 1 for i, x in enumerate(components)}
    for twin in twins:
        assert twin.lifetime().subs(times) == system.lifetime(times)
        for up in subsets(components):
            assert bool(twin.structure.subs({x: x in up for x in components})) == model.works(up)


@given(st.integers(0, 2**8 - 1))
def test_any_function_of_three_variables_is_accepted_or_refused_rightly(table):
    states = list(subsets([a, b, c]))
    true = {up for i, up in enumerate(states) if table >> i & 1}
    text = " | ".join(
        "(" + " & ".join(f"{'' if x in up else '~'}{x}" for x in (a, b, c)) + ")" for up in true
    )
    if len(true) in (0, 8):
        with pytest.raises(ss.SymsigError, match="constant"):
            ss.System(text or "a & ~a")
    elif all(up | {x} in true for up in true for x in (a, b, c)):
        assert ss.System(text).signature() == Model([a, b, c], true.__contains__).signature()
    else:
        with pytest.raises(ss.SymsigError, match="not monotone") as error:
            ss.System(text)
        up = frozenset(error.value.up)
        assert up in true and up | {error.value.component} not in true


def test_other_connectives_and_the_two_states_of_a_non_monotone_function():
    assert ss.System(sp.Implies(~a, b)) == ss.parallel(a, b)
    assert ss.System(sp.ITE(a, b | c, b & c)) == ss.k_out_of_n(2, a, b, c)
    assert ss.System(sp.Xor(a, b, a & b)) == ss.parallel(a, b)
    assert ss.System(sp.Equivalent(a, b, True)) == ss.series(a, b)
    assert ss.System(~ss.AtLeast(2, ~a, ~b, ~c, ~d)) == ss.k_out_of_n(3, a, b, c, d)
    with pytest.raises(ss.SymsigError, match=r"are \{a\}, but fails when they are \{a, b\}"):
        ss.System(a & ~b)


@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize(("k", "n"), [(1, 3), (2, 5), (3, 6), (4, 4), (3, 4)])
def test_consecutive(k, n, circular):
    xs = symbols(n)
    runs = [{xs[(i + j) % n] for j in range(k)} for i in range(n if circular else n - k + 1)]
    f = Model(xs, lambda up: all(run & up for run in runs))
    g = Model(xs, lambda up: any(run <= up for run in runs))
    assert ss.consecutive(k, n, circular=circular).signature() == f.signature()
    assert ss.consecutive(k, n, "G", circular).min_paths() == g.min_paths()


def test_votes_over_unlike_modules():
    parts = [ss.series("a", "b"), ss.parallel("c", "d"), "e", "f", "g"]
    for k in range(1, 6):
        system = ss.k_out_of_n(k, *parts)

        def works(up, k=k):
            return ({a, b} <= up) + bool({c, d} & up) + len(up - {a, b, c, d}) >= k

        expected = Model(system.components, works).reliability(dict.fromkeys(system.components, p))
        assert system.reliability(p) == sp.expand(expected)


def test_sharing_absorption_and_counting_without_listing():
    assert ss.series(a | b, a | c).reliability("9/10") == 1 - R(19, 1000)
    absorbed = ss.parallel(x1, ss.series(9))
    assert (absorbed.min_paths(), absorbed.order, absorbed.is_coherent) == ([{x1}], 9, False)
    assert absorbed.reliability({1: p}) == p
    wide = ss.parallel(*(ss.series(f"a{i}", f"b{i}") for i in range(40)))
    assert wide.count_min_cuts() == 2**40
    assert wide.reliability(0.5) == 1 - R(3, 4) ** 40
    assert wide.min_cuts(max_order=39) == []
    with pytest.raises(ss.LimitError, match="1,099,511,627,776 minimal cut sets"):
        wide.min_cuts()
    values = {x: sp.Symbol(f"p_{x}") for x in wide.components}
    assert (
        wide.reliability(values).subs(dict.fromkeys(values.values(), R(1, 2))) == 1 - R(3, 4) ** 40
    )


def test_large_families():
    assert ss.k_out_of_n(500, 1000).signature()[500] == 1
    assert ss.k_out_of_n(500, 1000).count_min_paths() == comb(1000, 500)
    # A line with no two failed neighbours has C(n - j + 1, j) states with j failed.
    tail = ss.consecutive(2, 200).signature().tail()
    assert tail == tuple(R(comb(201 - j, j), comb(200, j)) for j in range(200))
    shuffled = sorted(([i, i + 1] for i in range(1, 200)), key=lambda cut: cut[0] * 37 % 199)
    assert ss.System.from_cuts(shuffled).signature().tail() == tail


def test_subs_and_redundancy():
    assert ss.series(3).subs({1: a | b, "x2": x3}) == ss.System(x3 & (a | b))
    assert ss.System(a & (b | c)).subs({a: b, b: a}) == ss.System(b & (a | c))
    assert ss.bridge().subs({3: 0}) == ss.System("x1 & x4 | x2 & x5")
    with pytest.raises(ss.SymsigError, match="never works"):
        ss.series(2).subs({1: False})
    two = ss.k_out_of_n(2, 3)
    assert two.with_redundancy("system").signature() == vector("0 0 0 3/5 2/5 0")
    assert two.with_redundancy("component").signature() == vector("0 0 0 1/5 4/5 0")
    clash = ss.series("a", "a_2").with_redundancy("component", 3)
    assert clash.reliability(p) == sp.expand((1 - (1 - p) ** 3) ** 2)


def test_labels_and_natural_order():
    assert [x.name for x in ss.series("x10", 2, "pump").components] == ["pump", "x2", "x10"]
    assert ss.System("b & a", components=["b", "a", "c"]).components == (b, a, c)
    assert ss.System("1 & (2 | 'pump A')") == ss.series(1, ss.parallel(2, "pump A"))
    assert [x.name for x in ss.System("E1 | S & N & I & lambda").components] == [
        "E1",
        "I",
        "N",
        "S",
        "lambda",
    ]


@given(st.lists(st.text(min_size=1).filter(str.strip), min_size=2, max_size=3, unique=True))
def test_a_printed_system_reads_back(names):
    system = ss.System.from_cuts([names[:1], names[1:]])
    assert ss.System(str(system).removeprefix("System")) == system


def test_voting_gate():
    gate = ss.AtLeast(2, a, b, c, d)
    assert ss.AtLeast(2, a, a, b) == a
    assert ss.System(ss.AtLeast(3, a, a, b, c)) == ss.System(a & (b | c))
    assert gate.func(*gate.args) == gate
    spelt = sp.Or(*(x & y for x, y in combinations([a, b, c, d], 2)))
    assert gate.rewrite(sp.Or) == ss.System(gate).structure == spelt
    assert not sp.satisfiable(ss.System(gate).structure & ~a & ~b & ~c)
    assert not sp.satisfiable(sp.Xor(sp.to_nnf(gate), spelt))
    for modules in ("math", "numpy", "mpmath"):
        function = sp.lambdify([a, b, c, d], gate, modules)
        for up in subsets([a, b, c, d]):
            assert bool(function(*(x in up for x in (a, b, c, d)))) == (len(up) >= 2)


def test_labels_and_formulas_as_parts():
    assert ss.AtLeast(2, "a", "b", 3) == ss.AtLeast(2, a, b, x3)
    assert ss.series("a|b", "R&D") == ss.System((a | b) & sp.Symbol("R&D"))
    assert ss.series(2).subs({1: "a&b"}) == ss.series(a, b, x2)
    assert ss.parallel(2).lifetime({1: 1, 2: float("inf")}) == sp.oo


def test_text_is_never_run(tmp_path):
    with pytest.raises(ss.SymsigError):
        ss.System(f"open({str(tmp_path / 'made')!r}, 'w')")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("make", [ss.series, ss.parallel, lambda n: ss.k_out_of_n(1, n)])
@pytest.mark.parametrize("n", [*sp.symbols("n N m n_1"), sp.Symbol("r", integer=True)])
def test_a_symbol_that_reads_like_a_size_is_one_component_with_a_warning(make, n):
    with pytest.warns(UserWarning, match="not as a number of components") as caught:
        assert make(n).components == (n,)
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_other_lone_components_give_no_warning():
    n, m, pump = sp.symbols("n m pump")
    assert [ss.parallel(*x).order for x in ([pump], [[n]], ["n"], [n, m])] == [1, 1, 1, 2]


def test_a_lifetime_of_random_variables_warns():
    from sympy.stats import Exponential

    x, y = Exponential("X", 1), Exponential("Y", 2)
    with pytest.warns(UserWarning, match="random_variable"):
        assert ss.parallel(2).lifetime({1: x, 2: y}) == sp.Max(x, y)
