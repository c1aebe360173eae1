"""Answers by brute force from the definitions. Nothing here uses symsig's algorithms."""

from fractions import Fraction
from itertools import combinations, permutations, product
from math import comb, factorial, prod

import sympy as sp
from hypothesis import strategies as st

import symsig as ss

p = sp.Symbol("p")
R = sp.Rational


def vector(text):
    return tuple(R(x) for x in text.split())


def symbols(n):
    return sp.symbols(f"x1:{n + 1}")


def subsets(items):
    return (frozenset(c) for k in range(len(items) + 1) for c in combinations(items, k))


class Model:
    """A system as a plain predicate on the set of working components."""

    def __init__(self, components, works):
        self.components, self.works = tuple(components), works
        self.n = len(self.components)

    def killer(self, ordering):
        """The position, from 0, of the failure that stops the system."""
        return next(i for i in range(len(ordering)) if not self.works(frozenset(ordering[i + 1 :])))

    def signature(self):
        counts = [0] * self.n
        for ordering in permutations(self.components):
            counts[self.killer(ordering)] += 1
        return tuple(R(c, factorial(self.n)) for c in counts)

    def chance(self, up, values):
        return prod(values[c] if c in up else 1 - values[c] for c in self.components)

    def reliability(self, values):
        return sum(self.chance(up, values) for up in subsets(self.components) if self.works(up))

    def minimal(self, enough):
        found = (s for s in subsets(self.components) if enough(s))
        return [s for s in found if not any(enough(s - {c}) for c in s)]

    def min_paths(self):
        return self.minimal(self.works)

    def min_cuts(self):
        return self.minimal(lambda down: not self.works(frozenset(self.components) - down))


@st.composite
def systems(draw, most=6, least=1):
    """(System, Model): a random graph of votes with shared components and shared gates."""
    components = symbols(draw(st.integers(least, most)))
    gates, texts = [], [c.name for c in components]
    for _ in range(draw(st.integers(1, 6))):
        inputs = draw(st.lists(st.integers(0, len(texts) - 1), min_size=2, max_size=4))
        if gates and draw(st.booleans()):
            inputs[0] = len(texts) - 1
        k = draw(st.sampled_from([1, len(inputs), draw(st.integers(1, len(inputs)))]))
        gates.append((k, inputs))
        texts.append(f"AtLeast({k}, {', '.join(texts[i] for i in inputs)})")

    def works(up):
        values = [c in up for c in components]
        for k, inputs in gates:
            values.append(sum(values[i] for i in inputs) >= k)
        return values[-1]

    return ss.System(texts[-1], components), Model(components, works)


@st.composite
def signatures(draw, most=6, least=1):
    """A mixed signature, often with zeros, as a tuple."""
    entries = st.sampled_from([0, 0, 1, 2, 3, 7])
    weights = draw(st.lists(entries, min_size=least, max_size=most).filter(any))
    return tuple(R(w, sum(weights)) for w in weights)


def h_of(s):
    """The reliability polynomial of a signature, from the laws of order statistics."""
    n, x = len(s), sp.Poly(p, p, domain=sp.QQ)
    terms = (
        s[i] * comb(n, j) * (1 - x) ** j * x ** (n - j) for i in range(n) for j in range(i + 1)
    )
    return sum(terms, 0 * x)


def never_negative(f, low=0, high=1):
    """By Sturm's count of the roots of odd multiplicity in the open interval."""
    if f.is_zero:
        return True
    for factor, power in f.sqf_list()[1]:
        at_ends = sum(factor.eval(x) == 0 for x in (low, high))
        if power % 2 and factor.count_roots(low, high) > at_ends:
            return False
    values = (f.eval(low + (high - low) * R(1, k)) for k in range(2, f.degree() + 4))
    return next(value for value in values if value != 0) > 0


def lifetime_order(a, b, order):
    """From the definitions: a ratio increases in time when it decreases in p."""
    f, g = h_of(a), h_of(b)
    if order == "st":
        return never_negative(g - f)
    top, bottom = {"hr": (g, f), "rh": (1 - g, 1 - f), "lr": (g.diff(p), f.diff(p))}[order]
    return never_negative(top * bottom.diff(p) - top.diff(p) * bottom)


def signature_order(a, b, order):
    """For signatures of one order, over all pairs of positions."""
    n = len(a)
    if order == "st":
        return all(sum(a[i:]) <= sum(b[i:]) for i in range(n))
    if order == "sp":
        return sum(a[i] * b[j] * ((i < j) - (i > j)) for i in range(n) for j in range(n)) >= 0
    part = {
        "hr": lambda s, i: sum(s[i:]),
        "rh": lambda s, i: sum(s[: i + 1]),
        "lr": lambda s, i: s[i],
    }[order]
    return all(
        part(a, j) * part(b, i) <= part(a, i) * part(b, j) for i, j in combinations(range(n), 2)
    )


def coherent_models(n):
    """Every coherent system of order n ≤ 4 up to relabelling, from antichains of paths."""
    xs = symbols(n)
    sets = [s for s in subsets(xs) if s]
    seen, found = set(), []
    for chosen in product([False, True], repeat=len(sets)):
        paths = [s for s, take in zip(sets, chosen, strict=True) if take]
        if set().union(*paths) != set(xs) or any(a < b for a in paths for b in paths):
            continue
        if frozenset(paths) not in seen:
            for image in permutations(xs):
                move = dict(zip(xs, image, strict=True))
                seen.add(frozenset(frozenset(move[c] for c in s) for s in paths))
            found.append(Model(xs, lambda up, paths=paths: any(s <= up for s in paths)))
    return found


def fraction(x):
    return Fraction(int(x.p), int(x.q))
