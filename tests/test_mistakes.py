"""A newcomer's mistakes: each gets a message that says what to do."""

import networkx as nx
import pytest
import sympy as sp
from sympy import stats

import symsig as ss

x1, x2, x3, p, q, t = sp.symbols("x1 x2 x3 p q t")
positive = sp.Symbol("y", positive=True)
S = ss.System("x1 & (x2 | x3)")

MISTAKES = [
    (lambda: ss.System("x1 and x2"), "Write & for 'and'"),
    (lambda: ss.System("x1 OR x2"), "Write | for 'or'"),
    (lambda: ss.System("x1*x2"), "Write & for 'and'"),
    (lambda: ss.System(x1 * x2), "Write a & b for a series pair"),
    (lambda: ss.System(1 - (1 - x1) * (1 - x2)), "a | b for a parallel one"),
    (lambda: ss.System("pump A & valve"), "a name with spaces needs quotes"),
    (lambda: ss.System("pump-1 & valve"), "as in 'pump-1'"),
    (lambda: ss.System("a & (b | c"), "character 5 of 'a & (b | c'. This bracket is never closed"),
    (lambda: ss.System(""), "Expected a component"),
    (lambda: ss.System([[1, 2], [3]]), "System.from_cuts or from_paths"),
    (lambda: ss.System(nx.path_graph(3)), "System.from_graph"),
    (lambda: ss.System(positive | x1), "make them without assumptions"),
    (lambda: ss.series(positive, x1), "Make it with Symbol('y')"),
    (lambda: ss.System(x1 & sp.Symbol("x1", real=True)), "Use one symbol throughout"),
    (lambda: ss.System(x1 & x2, components=[1]), "uses x2, which components does not list"),
    (lambda: ss.System.from_cuts([1, 2]), "Cut set 1 must be a list"),
    (lambda: ss.System.from_paths(["ab", "c"]), "Path set 1 must be a list"),
    (lambda: ss.k_out_of_n(4, 3), "k must be from 1 to 3, not 4"),
    (lambda: ss.k_out_of_n(2), "Give the number of components"),
    (lambda: ss.consecutive(5, 3), "k must be from 1 to 3"),
    (lambda: ss.series(2.5), "must be an integer"),
    (lambda: ss.AtLeast(2, [x1, x2, x3]), "as in AtLeast(2, a, b, c)"),
    (lambda: S.reliability(1.2), "must lie between 0 and 1, not 1.2"),
    (lambda: S.reliability(95), "divide by 100"),
    (lambda: S.reliability("p"), "or a SymPy expression"),
    (lambda: S.reliability([0.9, 0.8, 0.7]), "dict(zip(system.components"),
    (lambda: S.reliability({1: 0.9, 2: 0.9}), "no reliability for x3"),
    (lambda: S.reliability({0: 0.9, 1: 0.9, 2: 0.9}), "whose components are x1, x2, x3"),
    (lambda: S.reliability(stats.Exponential("X", 1)), "use survival(law, t)"),
    (lambda: S.importance("birnbaum", stats.Exponential("X", 1)), "use survival(law, t)"),
    (lambda: ss.Signature([p, 1 - p]).subs({p: 2}), "is negative"),
    (lambda: S.signature().reliability({1: 0.9}), "Use the System itself"),
    (lambda: S.subs({1: 0.9}), "use reliability"),
    (lambda: S.with_redundancy("components"), "Did you mean 'component'"),
    (lambda: S.importance("Birnbaum"), "Did you mean 'birnbaum'"),
    (lambda: S.survival(stats.Poisson("N", 2), t), "use a continuous law"),
    (lambda: S.survival(stats.Die("D"), t), "use a continuous law"),
    (lambda: S.survival(stats.Normal("X", 5, 1), t), "Use a law on (0, oo)"),
    (lambda: S.survival(stats.Exponential, t), "such as Exponential('X', 2)"),
    (lambda: S.survival(0.5, t), "such as exp(-2*t)"),
    (lambda: S.survival(1 - sp.exp(-t), t), "pass 1 - F"),
    (lambda: S.survival(sp.exp(-q), t), "the symbol that you pass as t"),
    (lambda: S.survival(t, stats.Exponential("X", 1)), "The law comes first"),
    (lambda: ss.Signature([1 / 3, 1 / 3, 1 / 3]), "as text such as '1/3'"),
    (lambda: ss.Signature(S), "system.signature()"),
    (lambda: S.signature().extend(2), "at least 3"),
    (lambda: ss.mixture([(S, 0.5), (S, 0.5)]), "Weight 1 must be a number"),
    (lambda: ss.prove_order(S, S, "hazard"), "Choose from 'st', 'hr'"),
    (lambda: ss.prove_order(S, S, "ST"), "Did you mean 'st'"),
    (lambda: ss.prove_order(S, S, of="signatures"), "Did you mean 'signature'"),
    (lambda: ss.prove_order(S.reliability(p), S), "Signature.from_reliability"),
    (lambda: ss.prove_order(S.signature, S), "call it"),
    (lambda: S < S, "prove_order(a, b)"),
    (lambda: ss.prove(p == q), "write sympy.Eq(a, b)"),
    (lambda: ss.prove("p < 1"), "such as a < b"),
    (lambda: ss.prove(p - p**2), "such as a < b"),
    (lambda: ss.prove(sp.sin(t) < t), "is not built from rational numbers by"),
    (lambda: ss.prove(p < 2, where={p: (0, 2)}), "such as Interval(0, 1)"),
    (lambda: ss.prove(p < 2, where={q: sp.Interval(0, 3)}), "q, which does not occur"),
    (lambda: ss.prove(p < 2, where=p > q), "assuming="),
]


@pytest.mark.parametrize(("mistake", "advice"), MISTAKES, ids=range(len(MISTAKES)))
def test_the_message_says_what_to_do(mistake, advice):
    with pytest.raises(ss.SymsigError) as error:
        mistake()
    assert advice in str(error.value)
