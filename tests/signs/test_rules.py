"""Each condition that the checker puts on a rule of version 2, broken by hand."""

from math import prod

import pytest
import sympy as sp
from random_claims import altered, places

import symsig as ss

R = sp.Rational
x, y, z = sp.symbols("x y z")
LEAF = {"rule": "coefficients"}
CLOSED, OPEN = sp.Interval(0, 1), sp.Interval.open(0, 1)


def accepts(proof, relation, where=None, assuming=None):
    certificate = ss.prove(relation, where, assuming=assuming).certificate
    evidence = {"premises": [LEAF, LEAF], "proofs": [proof]}
    return ss.check({**certificate, "verdict": "proved", "evidence": evidence})


def assumed(index):
    return {"rule": "assumption", "assumption": index, "multiple": "1"}


def term(multiplier, assumptions, strict=False, proof=LEAF):
    return {"multiplier": multiplier, "assumptions": assumptions, "strict": strict, "proof": proof}


def combination(*terms):
    return {"rule": "combination", "terms": list(terms)}


def symmetry(tuples, proof):
    return {"rule": "symmetry", "tuples": tuples, "proof": proof}


def test_cases_cover_the_boundary_once():
    def cases(first, second):
        proofs = [combination(term("1", [0, 0], strict)) for strict in (first, second)]
        return {"rule": "cases", "polynomial": [["1", 1, 0], ["-1", 0, 1]], "proofs": proofs}

    assert accepts(cases(False, True), (x - y) ** 2 >= 0)
    assert not accepts(cases(True, True), (x - y) ** 2 > 0)
    assert not accepts({**cases(False, False), "proofs": [assumed(0)] * 2}, x >= y)
    assert not accepts({**cases(False, False), "proofs": [assumed(0)]}, x >= y)


def test_symmetry_needs_the_claim_the_box_and_the_assumptions():
    def square(index):
        return symmetry([[0], [1]], combination(term("1", [index, index])))

    claim = (x - y) ** 2 >= 0
    assert accepts(square(0), claim)
    assert accepts(square(2), claim, assuming=[x >= y**2, y >= x**2])
    assert not accepts(square(0), claim, {x: CLOSED, y: OPEN})
    assert not accepts(square(1), claim, assuming=x >= y**2)
    assert not accepts(square(2), claim, assuming=[x >= y**2, y > x**2])
    assert not accepts(symmetry([[0], [1]], assumed(0)), y >= x)
    assert not accepts(symmetry([[0], [1]], combination(term("1", [0, 0], True))), (x - y) ** 2 > 0)


@pytest.mark.parametrize(
    "tuples", [[], [[0]], [[], []], [[0], [0]], [[0], [1], [0]], [[0, 1], [1, 0]], [[0, 1], [2]]]
)
def test_tuples_are_disjoint_and_of_one_length(tuples):
    assert accepts(symmetry([[0], [1], [2]], LEAF), x + y + z >= 0)
    assert not accepts(symmetry(tuples, LEAF), x + y + z >= 0)


def corners(*strict):
    return {"rule": "corners", "variables": [0, 1], "strict": list(strict), "proofs": [LEAF] * 3}


@pytest.mark.parametrize("f", [x * y, (1 - x) * (1 - y), x + y, 2 - x - y, 1 - x - y + 2 * x * y])
@pytest.mark.parametrize("low_open", [False, True])
@pytest.mark.parametrize("high_open", [False, True])
def test_corners_show_a_strict_sign_just_when_it_holds(f, low_open, high_open):
    side = sp.Interval(0, 1, low_open, high_open)
    points = [t for t in (0, R(1, 2), 1) if t in side]
    holds = all(f.subs({x: s, y: t}) > 0 for s in points for t in points)
    best = [bool(f.subs({x: int(k > 0), y: int(k > 1)}) > 0) for k in range(3)]
    assert accepts(corners(*best), f > 0, {x: side, y: side}) == holds
    assert not accepts(corners(False, False, False), f > 0, {x: side, y: side})


def test_corners_need_degree_one_and_symmetry_and_drop_assumptions():
    weak = corners(False, False, False)
    assert accepts(weak, x + y >= 2 * x * y)
    assert not accepts(weak, x**2 + y**2 >= x + y)
    assert not accepts(weak, x >= y)
    assert not accepts({**weak, "proofs": [LEAF] * 2}, x + y <= 1)
    assert not accepts(weak, x + y >= 2 * x * y, dict.fromkeys((x, y), sp.Interval(0, sp.oo)))
    vacuous = {"rule": "empty", "assumption": 0, "proof": LEAF}
    assert not accepts({**weak, "proofs": [vacuous] * 3}, x + y >= 0, assuming=x * y >= -1)


def test_a_combination_adds_up_and_has_signs():
    both = combination(term("1", [0]), term("1", [1]))
    assert accepts(both, x >= z, assuming=[x >= y, y >= z])
    assert not accepts(both, x >= 2 * z, assuming=[x >= y, y >= z])
    assert not accepts(both, x > z, assuming=[x >= y, y >= z])
    strict = combination(term("1", [0], True), term("1", [1]))
    assert accepts(strict, x > z, assuming=[x > y, y >= z])
    assert not accepts(strict, x > z, assuming=[x >= y, y >= z])
    assert not accepts(combination(term("0", [], True), term("1", [0])), x > y, assuming=x >= y)


def test_only_an_equation_takes_any_multiplier():
    negative = combination(term("-1", [0], proof=None))
    assert accepts(negative, y >= x, assuming=sp.Eq(x, y))
    assert not accepts(negative, y >= x, assuming=x >= y)
    assert not accepts(combination(term("-1", [0])), y >= x, assuming=x >= y)
    assert not accepts(combination(term("1", [0], True, None)), x > y, assuming=sp.Eq(x, y))


@pytest.mark.parametrize(
    ("relation", "assuming"),
    [
        (x**3 + y**3 + z**3 >= 3 * x * y * z, None),
        (x**3 + y**3 + z**3 >= x**2 * y + y**2 * z + z**2 * x, None),
        (x >= z, [x >= y, y >= z]),
        (sum(sp.symbols("x1:6")) <= 4 + prod(sp.symbols("x1:6")), None),
    ],
)
def test_version_1_has_none_of_these_rules_and_no_field_can_be_spoilt(relation, assuming):
    certificate = ss.prove(relation, assuming=assuming).certificate
    assert certificate["version"] == 2 and ss.check(certificate)
    assert not ss.check({**certificate, "version": 1})
    for path, _ in places(certificate["evidence"]["proofs"], ("evidence", "proofs")):
        if path[-1] in ("tuples", "terms", "variables", "assumptions", "strict", "polynomial"):
            for junk in (None, "x", 7, [None], [[-1]], [99], {}):
                assert not ss.check(altered(certificate, path, junk)), (path, junk)
