"""Roychowdhury (2012): comparing systems of different orders by pseudo-signatures."""

from __future__ import annotations

from itertools import pairwise, permutations
from math import prod

import sympy as sp

import symsig as ss
from symsig.papers.checks import (
    disproved,
    every,
    fact,
    premise,
    proved,
    same,
)
from symsig.papers.claims import Checks, Claims, Paper
from symsig.papers.instances import (
    numbers,
    p,
    small_signatures,
)

CLAIMS = Claims()

PAPER = Paper(
    "pseudo-signatures",
    "Roychowdhury, Reliability comparison of systems of different orders using pseudo-signatures "
    "(2012)",
    CLAIMS,
    left_out=[
        "the drawings, which our copy lacks: the systems are those with the printed cut sets",
        "Section 2, which recalls standard definitions and formulas",
        "the general remarks on dummy components in Section 3, beyond system A in Table 1",
    ],
)

CUTS = {
    "A": [{1}, {2, 3}],
    "B": [{1}, {2, 3}, {2, 4}],
    "C": [{1, 2}, {2, 3}],
    "D": [{1}, {2, 3, 4}],
    "E": [{1, 2}],
}
SYSTEMS = {name: ss.System.from_cuts(cuts) for name, cuts in CUTS.items()}
r1, r2, r3, r4 = UNEQUAL = sp.symbols("r1:5")
_STRICT = "$s'$ is the pseudo-signature of order 4, and $<_{st}$ means ordered and not equal"
_UNEQUAL = (
    "components may be unequal, each with a reliability in $(0, 1)$ that is the same in every "
    "system that has it"
)
_TERMS = f"{_STRICT}; {_UNEQUAL}"


def _pseudo(name: str) -> ss.Signature:
    return SYSTEMS[name].signature().pseudo(4)


def _h(name: str) -> sp.Expr:
    """The reliability with unequal components."""
    return SYSTEMS[name].reliability(dict(zip(SYSTEMS[name].components, UNEQUAL, strict=False)))


def _padded_chain(names: str) -> Checks:
    for a, b in pairwise(names):
        verdict = ss.prove_order(_pseudo(a), _pseudo(b), "st", "signature")
        yield proved(f"$s'_{a} <=_{{st}} s'_{b}$", verdict)
        if verdict.holds:
            yield fact("they differ", _pseudo(a) != _pseudo(b))


def _unequal_chain(names: str) -> Checks:
    for a, b in pairwise(names):
        yield proved(f"$h_{a} < h_{b}$ for unequal components", ss.prove(_h(a) < _h(b)))


def _identical_chain(names: str) -> Checks:
    for a, b in pairwise(names):
        verdict = ss.prove(SYSTEMS[a].reliability(p) < SYSTEMS[b].reliability(p))
        yield proved(f"$h_{a}(p) < h_{b}(p)$", verdict)


@CLAIMS.add(
    "Table 1",
    "system A with a failed dummy in parallel, as in Figure 2 or 3, stops at failure "
    "2, 3, 3, 2, 3 and 3 in the six orderings, so its pseudo-signature is $(0, 1/3, 2/3, 0)$",
    reading="our copy lacks the figures, so the dummy is placed as their captions say",
)
def table_1() -> Checks:
    """build the two systems from their captions, and evaluate the lifetime in each ordering."""
    orderings = [(4, 1, 2, 3), (4, 2, 1, 3), (4, 3, 2, 1), (4, 1, 3, 2), (4, 2, 3, 1), (4, 3, 1, 2)]
    for figure, structure in ((2, "x1 & (x2 | x3 | x4)"), (3, "(x1 | x4) & (x2 | x3)")):
        system = ss.System(structure)
        ends = [system.lifetime({c: i for i, c in enumerate(x, 1)}) for x in orderings]
        yield same(f"Figure {figure}", ends, (2, 3, 3, 2, 3, 3))
    yield same("pseudo-signature", _pseudo("A"), numbers("0 1/3 2/3 0"))


@CLAIMS.add("Pseudo-signatures and tails", "the vectors printed for systems A to E")
def vectors() -> Checks:
    """compute them from the minimal cut sets."""
    printed = {
        "A": ("0 1/3 2/3 0", "1 1 2/3 0"),
        "B": ("1/4 7/12 1/6 0", "1 3/4 1/6 0"),
        "C": ("0 0 2/3 1/3", "1 1 1 1/3"),
        "D": ("1/4 1/4 1/2 0", "1 3/4 1/2 0"),
        "E": ("0 0 0 1", "1 1 1 1"),
    }
    for name, rows in printed.items():
        yield same(name, (_pseudo(name), _pseudo(name).tail()), list(map(numbers, rows)))


@CLAIMS.add("Equations (5), (7), (8), (10), (11)", "the reliabilities of systems A, D and E")
def right_formulas() -> Checks:
    """compare the polynomials."""
    yield same("$h_A$", _h("A"), r1 * (r2 + r3 - r2 * r3))
    yield same("$h_D$", _h("D"), r1 * (r2 + r3 - r2 * r3 + r4 * (1 - r2) * (1 - r3)))
    yield same("$h_D$ again", _h("D"), r1 - r1 * (1 - r2) * (1 - r3) * (1 - r4))
    yield same("$h_E$", _h("E"), r1 + r2 * (1 - r1))


def _product_over_cuts(name: str) -> sp.Expr:
    return prod(1 - prod(1 - UNEQUAL[i - 1] for i in cut) for cut in CUTS[name])


@CLAIMS.add(
    "Equation (6), and h(C)",
    "the reliabilities of B and C are the products of their cut sets' reliabilities; with "
    "identical components $h_C = (2p - p^{2})^{2}$",
    note="Two cuts share component 2, so they are not independent. The conclusions about "
    "reliability that the proofs draw from these formulas still hold.",
)
def wrong_formulas() -> Checks:
    """compare the polynomials."""
    for name in "BC":
        verdict = ss.prove(sp.Eq(_h(name), _product_over_cuts(name)))
        yield proved(f"$h_{name}$ is that product", verdict)
    yield same("$h_C(p)$", SYSTEMS["C"].reliability(p), (2 * p - p**2) ** 2)


@wrong_formulas.corrected(
    "$h_B = r_1 (r_2 + (1 - r_2) r_3 r_4)$ and $h_C = r_2 + (1 - r_2) r_1 r_3$"
)
def _shared() -> Checks:
    """compare the polynomials."""
    yield same("$h_B$", _h("B"), r1 * (r2 + (1 - r2) * r3 * r4))
    yield same("$h_C$", _h("C"), r2 + (1 - r2) * r1 * r3)


@CLAIMS.add("Result 1", "$s'_B <_{st} s'_A$ and $h_B < h_A$", reading=_TERMS)
def result_1() -> Checks:
    """prove both, the second for all unequal reliabilities."""
    yield from _padded_chain("BA")
    yield from _unequal_chain("BA")


@CLAIMS.add(
    "Result 2",
    "$s'_A <_{st} s'_D$ and $h_A < h_D$",
    reading=_TERMS,
    note="The inequality for the reliabilities is right. The other is not a slip in the statement "
    "alone: the proof finds the tail of A to be the larger, and concludes that A is the smaller.",
)
def result_2() -> Checks:
    """decide both, the second for all unequal reliabilities."""
    yield from _padded_chain("AD")
    yield from _unequal_chain("AD")


@result_2.corrected("$s'_D <_{st} s'_A$, and yet $h_A < h_D$")
def _result_2() -> Checks:
    """prove both."""
    yield from _padded_chain("DA")
    yield from _unequal_chain("AD")


@CLAIMS.add("Result 3", "$s'_D <_{st} s'_E$ and $h_D < h_E$", reading=_TERMS)
def result_3() -> Checks:
    """prove both, the second for all unequal reliabilities."""
    yield from _padded_chain("DE")
    yield from _unequal_chain("DE")


@CLAIMS.add(
    "Result 4",
    "$s'_E <_{st} s'_C <_{st} s'_A <_{st} s'_B$ and $h_B < h_A < h_C < h_E$",
    reading=_TERMS,
    note="The proof reaches the first chain in the right direction; the statement reverses it.",
    fault="misprint",
)
def result_4() -> Checks:
    """decide each link, those of the second chain for all unequal reliabilities."""
    yield from _padded_chain("ECAB")
    yield from _unequal_chain("BACE")


@result_4.corrected("$s'_B <_{st} s'_A <_{st} s'_C <_{st} s'_E$ and $h_B < h_A < h_C < h_E$")
def _result_4() -> Checks:
    """prove each link."""
    yield from _padded_chain("BACE")
    yield from _unequal_chain("BACE")


@CLAIMS.add(
    "Result 5",
    "with identical components, $s'_D <_{st} s'_C$ and $h_C < h_D$",
    reading=_STRICT,
    note="The proof reaches the right inequality; the statement reverses it. The paper rightly "
    "confines this result to identical components.",
    fault="misprint",
)
def result_5() -> Checks:
    """decide both."""
    yield from _padded_chain("DC")
    yield from _identical_chain("CD")


@result_5.corrected("$s'_D <_{st} s'_C$ and $h_D < h_C$, for identical components only")
def _result_5() -> Checks:
    """prove both, and find a state in which D works and C does not."""
    yield from _padded_chain("DC")
    yield from _identical_chain("DC")
    yield disproved("$phi_D <= phi_C$", ss.prove_order(SYSTEMS["D"], SYSTEMS["C"], of="structure"))


@CLAIMS.add(
    "Chains (9), (12), (13) and last",
    "$h_B < h_A < h_D < h_E$ and $h_B < h_A < h_C < h_E$; with identical components, "
    "$h_B < h_A < h_D < h_C < h_E$",
    reading="better means more reliable; in the first two chains " + _UNEQUAL,
)
def chains() -> Checks:
    """prove each link."""
    yield from _unequal_chain("BADE")
    yield from _unequal_chain("ACE")
    yield from _identical_chain("BADCE")


@CLAIMS.add(
    "Section 4, the method",
    "the order of pseudo-signatures gives the order of reliabilities",
    "systems A and D",
    reading="the systems may be of different orders, which is the purpose of the method, and the "
    "larger pseudo-signature is the better, as in Results 1, 3, 4 and 5",
    note="For systems of one order nothing is padded, and the method is Theorem 3 of Kochar, "
    "Mukerjee and Samaniego.",
)
def method() -> Checks:
    """rank systems A and D by pseudo-signature and exactly."""
    result = ss.rank_by_pseudo_signature([SYSTEMS["A"], SYSTEMS["D"]])
    yield premise(fact("the method prefers A", result.best == (0,)))
    yield from _identical_chain("DA")


@method.corrected(
    "the order of signatures extended to one order, with the lifetime law kept, gives the order "
    "of reliabilities; padding prefers the system with fewer components in 108 pairs of small "
    "signatures, and that system is always the better in 68, equally reliable in 1, better only "
    "for some $p$ in 16, and always the worse in 23",
    "all pairs of the distinct signatures of coherent systems of orders 1 to 4",
)
def _extended() -> Checks:
    """rank all the signatures by both methods, and compare each pair exactly."""
    signatures = small_signatures()
    tails = [s.extend(4).tail() for s in signatures]
    cases = (
        ((a, b), ss.prove_order(a, b).holds, True)
        for (a, v), (b, w) in permutations(zip(signatures, tails, strict=True), 2)
        if all(x <= y for x, y in zip(v, w, strict=True))
    )
    yield every("ordered extensions have ordered lifetimes", cases)
    result = ss.rank_by_pseudo_signature(signatures)
    smaller = {(i, j) for i, j in result.preferences if len(signatures[i]) < len(signatures[j])}
    wrong = smaller.intersection(result.disagreements)
    equal = {(i, j) for i, j in wrong if tails[i] == tails[j]}
    worse = {(i, j) for i, j in wrong - equal if ss.prove_order(signatures[i], signatures[j])}
    counts = list(map(len, (smaller, smaller - wrong, equal, wrong - equal - worse, worse)))
    yield same("preferred; better, equal, crossing and worse", counts, (108, 68, 1, 16, 23))
