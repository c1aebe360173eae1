"""The prover's functions and the checker's, against each other and against mpmath."""

from fractions import Fraction

import mpmath
import pytest
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

from symsig import checker
from symsig.signs.elementary.enclosures import nearly
from symsig.signs.elementary.expressions import Reader, expression
from symsig.signs.elementary.functions import Undefined, variables
from symsig.signs.roots import LINE, Range

mp = mpmath.mp.clone()
mp.dps = 60
POINT = [Fraction(3, 4), Fraction(-2, 3)]

leaves = st.sampled_from([["x", 0], ["x", 1], "2", "-1", "3/4", "12"])
expressions = st.recursive(
    leaves,
    lambda inner: st.one_of(
        st.tuples(st.sampled_from("+*"), inner, inner).map(list),
        st.tuples(st.just("^"), inner, st.sampled_from(["2", "-1", "1/2", "-3/2"])).map(list),
        st.tuples(st.sampled_from(["exp", "log"]), inner).map(list),
    ),
    max_leaves=6,
)


def value(tree, point):
    """Straight from the meaning of each operator; None outside its domain, or if it is huge."""
    if isinstance(tree, str):
        return mp.mpf(Fraction(tree).numerator) / Fraction(tree).denominator
    if tree[0] == "x":
        return point[tree[1]]
    x, *rest = parts = [value(part, point) for part in tree[1:]]
    needs_positive = tree[0] == "log" or (tree[0] == "^" and tree[2] != "2")
    if None in parts or abs(x) > 30 or (needs_positive and x < 1e-9):
        return None
    operators = {"+": mp.fadd, "*": mp.fmul, "^": mp.power, "exp": mp.exp, "log": mp.log}
    return operators[tree[0]](x, *rest)


def readers():
    sides = [checker.Side(Fraction(0), None), checker.Side(None, None)]
    theirs = checker.Reader([checker.variable_in(*pair) for pair in enumerate(sides)], [])
    return Reader(variables([Range(fmpq(0), None), LINE])), theirs


@given(expressions, st.sampled_from([None, 0, 1]))
def test_values_and_derivatives(tree, axis):
    point = [mp.mpf(x.numerator) / x.denominator for x in POINT]
    assume((expected := value(tree, point)) is not None)
    ours, theirs = readers()
    f, g = ours(tree), theirs.read(tree)
    assert theirs.read(expression(f)) == g
    if axis is not None:
        f, g = f.derivative(axis), g.derivative(axis)
        step = mp.mpf(10) ** -20
        after, before = (
            value(tree, [x + way * step * (i == axis) for i, x in enumerate(point)])
            for way in (1, -1)
        )
        assume(None not in (after, before))
        expected = (after - before) / (2 * step)
        assert (theirs.read(expression(f)) - g).is_zero()
    tolerance = (1 + abs(expected)) * 1e-20
    near = nearly(f, [fmpq(x.numerator, x.denominator) for x in POINT])
    assert abs(mp.mpf(int(near.p)) / int(near.q) - expected) < tolerance
    enclosures = checker.Enclosures(50)
    low, high = (mp.mpf(str(x)) for x in enclosures.of(g, [enclosures.number(x) for x in POINT]))
    assert low - tolerance <= expected <= high + tolerance and high - low < tolerance


def test_what_must_be_positive_is_noted():
    for reader in readers():
        read = getattr(reader, "read", reader)
        read(["^", ["+", "1", ["x", 0]], "1/2"])
        assert not reader.positive
        read(["^", ["^", ["x", 1], "2"], "1/2"])
        read(["log", ["+", "-1", ["x", 0]]])
        assert len(reader.positive) == 2


def test_what_is_undefined_is_refused():
    ours, theirs = readers()
    for tree in (["log", "0"], ["^", "-4", "1/2"], ["^", "0", "-1"]):
        with pytest.raises(Undefined):
            ours(tree)
        with pytest.raises((checker.Rejected, ZeroDivisionError)):
            theirs.read(tree)
