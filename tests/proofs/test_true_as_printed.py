"""Every form of a verdict shows the hypotheses that it needs."""

import re

import pytest
import sympy as sp

import symsig as ss

p, u, v, w, n, i, x1, x2, x3 = sp.symbols("p u v w n i x1:4")
vote, one = ss.k_out_of_n(2, 3), ss.series(1)


def forms(verdict):
    """In full, on one line, inside a formula, and in a notebook."""
    shown = [
        str(verdict),
        repr(verdict),
        sp.latex(verdict),
        sp.latex([verdict]),
        sp.pretty(verdict),
    ]
    shown.append(verdict._repr_mimebundle_()["text/markdown"])
    return [" ".join(re.sub(r"\\ |\\mathrm|[{}]", " ", form).split()) for form in shown]


def test_mean_residual_life_is_for_exponential_components():
    assert all("exponential" in form for form in forms(ss.prove_order(vote, one, "mrl")))
    table = ss.compare(vote, one)
    for form in (str(table), sp.latex(table)):
        (row,) = [line for line in form.splitlines() if "mrl" in line]
        assert "exponential" in row
    assert "independent, identically distributed" in " ".join(str(table).split())


def test_the_range_is_always_shown():
    t = sp.Symbol("t", positive=True)
    verdict = ss.prove(1 / (t + 1) ** 2 > sp.Rational(1, 5))
    assert verdict.holds and all("(0, 1)" in form for form in forms(verdict))
    assert "with u >= v" in repr(ss.prove(u**2 >= v**2, assuming=u >= v))
    for of in ("lifetime", "signature"):
        half = ss.prove_order([w, 1 - w], [0.5, 0.5], of=of, where={w: sp.Interval(0.5, 1)})
        assert half.holds and "w in [1/2, 1]" in repr(half)
    assert "w in [0, 1]" in repr(ss.prove_preserves([w, 1 - w], "IFR"))
    assert "w in [0, 1]" in str(ss.compare([w, 1 - w], [0, 1]))


def test_a_copula_has_its_dimension_and_a_system_its_irrelevant_components():
    pair, padded = ss.System(x1 & x2), ss.System(x1 & x2, components=[x1, x2, x3])
    same, other = (ss.prove_order(pair, b, copula=ss.Copula.fgm(1)) for b in (pair, padded))
    assert same.holds and not other.holds
    assert all("dimension 2" in form and "dimension 3" not in form for form in forms(same))
    assert all("dimension 2" in form and "dimension 3" in form for form in forms(other))
    assert "irrelevant component x3" in forms(other)[0]
    assert "dimension 3" in " ".join(str(ss.compare(pair, padded, copula=ss.Copula.fgm(1))).split())


def test_a_lopsided_copula_says_which_variable_is_which():
    copula = ss.Copula(u * v * w * (1 + (1 - u) * (1 - v)), [u, v, w])
    a, b = (ss.System("x1 & (x2 | x3)", order) for order in ([1, 2, 3], [3, 2, 1]))
    said = forms(ss.prove_order(b, a, copula=copula))
    for form in said[:2]:
        assert "u for x3, v for x2 and w for x1" in form
        assert "u for x1, v for x2 and w for x3" in form


@pytest.mark.slow
def test_closed_forms_that_do_not_sum_to_one_prove_nothing():
    a, b = ss.Family(1, (i, 1, n), order=n), ss.Family(i, (i, 1, n), order=n)
    with pytest.raises(ss.SymsigError, match="must sum to 1"):
        ss.prove_family(a, b, assuming=n >= 5000)
    assert ss.prove_family(a, b, assuming=n >= 10**6).holds is None
    flat, rising = (ss.Family(x, (i, 1, n), order=n) for x in (1 / n, 2 * i / (n * (n + 1))))
    verdict = ss.prove_family(flat, rising, assuming=n >= 5000)
    assert verdict.holds and not any("given that" in form for form in forms(verdict))
    assert "n >= 5000" in repr(verdict)


def test_a_sum_that_is_not_proved_is_a_premise_in_every_form():
    # It sums to n/m, and the constraints make that 1 up to n = 98.
    m = sp.Symbol("m")
    late, limits = ss.Family(1 / m, (i, 1, n), order=n), [n >= 1, m >= n, 100 * n >= 99 * m]
    verdict = ss.prove_family(ss.Family(1, (i, 1, 1), n), late, assuming=limits)
    assert verdict.holds and ss.check(verdict)
    assert all("given that" in form and "sum to 1" in form for form in forms(verdict))
    assert [x["assumed"] for x in verdict.certificate["claim"]["families"]] == [False, True]


def test_a_standard_family_brings_its_constraints_to_every_form():
    k, m = sp.symbols("k m", integer=True, positive=True)
    verdict = ss.prove_family(ss.k_out_of_n(k + 1, m), ss.k_out_of_n(k, m))
    assert "k >= 1 and m >= k + 1" in repr(verdict)
    assert all("k + 1" in form and "absolutely" in form for form in forms(verdict))


@pytest.mark.parametrize("relation", [sp.Rational(81, 100) < 0.81, sp.Eq(p, p), sp.S(2) < 1])
def test_what_sympy_settled_is_not_called_proved(relation):
    with pytest.warns(UserWarning, match=r"prove\(\(a, '<', b\)\)"):
        verdict = ss.prove(relation)
    assert verdict.holds is bool(relation)
    for form in forms(verdict):
        assert "SymPy settled" in form
        assert not any(word in form.lower() for word in ("proved", "refuted", "proposition"))


def test_a_triple_is_exact():
    h = ss.series(2).reliability(0.9)
    verdicts = {sign: ss.prove((h, sign, 0.81)) for sign in ("<", "<=", "=", "==", ">=", ">")}
    assert [sign for sign, verdict in verdicts.items() if not verdict] == ["<", ">"]
    assert all(map(ss.check, verdicts.values()))
    assert ss.prove((p, "==", p)).holds and ss.prove((u**2, ">=", v**2), assuming=(u, ">", v)).holds
    for bad in [(p, "!=", 1), (0.1 + 0.2, "<", 1), ("p", "<", 1), (p, 1, "<")]:
        with pytest.raises(ss.SymsigError):
            ss.prove(bad)


@pytest.mark.parametrize("name", ["star", "cx", "icv", "hmrl", "lorenz", "DFRA", "NWU", "HNBUE"])
def test_another_theorem_is_never_suggested(name):
    for call in (lambda: ss.prove_order(vote, one, name), lambda: ss.prove_preserves(vote, name)):
        with pytest.raises(ss.SymsigError, match="is not offered") as error:
            call()
        assert "Did you mean" not in str(error.value)


@pytest.mark.parametrize(
    ("name", "meant"),
    [("HR", "hr"), ("hazard rate", "hr"), ("aging_hr", "ageing-hr"), ("sd", None)],
)
def test_only_another_name_for_the_same_order_is_suggested(name, meant):
    with pytest.raises(ss.SymsigError) as error:
        ss.prove_order(vote, one, name)
    assert (f"Did you mean {meant!r}" in str(error.value)) == ("Did you" in str(error.value))
    assert ("Did you" in str(error.value)) == bool(meant)
