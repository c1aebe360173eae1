"""A witness has the smallest numbers that it can."""

from fractions import Fraction
from itertools import count

import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import symsig as ss

p = sp.Symbol("p")
ends = st.fractions(Fraction(1, 500), Fraction(499, 500), max_denominator=500)


@given(st.lists(ends, min_size=2, max_size=2, unique=True).map(sorted))
def test_no_fraction_with_a_smaller_denominator_is_a_witness(gap):
    low, high = gap
    least = next(q for q in count(1) if Fraction(int(low * q) + 1, q) < high)
    assert ss.prove((p - sp.S(low)) * (p - sp.S(high)) >= 0).witness[p].q == least


def test_a_later_stretch_may_have_the_simpler_witness():
    roots = [sp.Rational(x, 1000) for x in (11, 12, 790, 810)]
    assert ss.prove(sp.prod(p - x for x in roots) >= 0).witness == {p: sp.Rational(4, 5)}
