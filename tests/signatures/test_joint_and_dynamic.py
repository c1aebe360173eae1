"""Signatures of systems that share components, and of used systems."""

from collections import Counter
from itertools import permutations
from math import factorial

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Model, R, systems

import symsig as ss


@settings(max_examples=40)
@given(systems(5), systems(5))
def test_the_joint_signature_agrees_with_enumerated_orderings(first, second):
    (a, f), (b, g) = first, second
    xs = max(a.components, b.components, key=len)
    f, g = Model(xs, f.works), Model(xs, g.works)
    counts, total = (
        Counter((f.killer(x), g.killer(x)) for x in permutations(xs)),
        factorial(len(xs)),
    )
    assert ss.joint_signature(a, b) == sp.Matrix(
        len(xs), len(xs), lambda i, j: R(counts[i, j], total)
    )
    chances = (
        sum(c for (i, j), c in counts.items() if sp.sign(i - j) == way) for way in (-1, 0, 1)
    )
    assert ss.shared_precedence(a, b) == tuple(R(c, total) for c in chances)


@given(systems(5), st.integers(0, 4))
def test_the_dynamic_signature_agrees_with_enumerated_orderings(pair, i):
    system, model = pair
    later = Counter(k for x in permutations(system.components) if (k := model.killer(x)) >= i)
    if later:
        assert system.signature().dynamic(i) == [
            R(later[k], later.total()) for k in range(i, system.order)
        ]
    else:
        with pytest.raises(ss.SymsigError):
            system.signature().dynamic(i)
