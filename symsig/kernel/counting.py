"""Probabilities and counts of working states, as folds over a decomposed circuit."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Sequence
from math import comb, prod
from operator import add, lshift

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly

from symsig.guards import memory
from symsig.guards.progress import Progress
from symsig.kernel import transfer
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.diagram import Diagram
from symsig.kernel.rings import R, S, Watch, unwatched

_LOADING, _EACH_LAYER = 150_000, 100
"""What arrays cost at first and at each layer, in nodes of a plain fold."""
_PACKED = 1000
"""A diagram with more nodes repays packing each polynomial into one integer."""
_SMALL = 50
"""A diagram with fewer nodes does not repay a change to dense polynomials."""


def probability(tree: Circuit, values: Sequence[R], one: R, watch: Watch[R] = unwatched) -> R:
    """P(true) when variable ``i`` is true with probability ``values[i]``, in any ring."""

    def step(gate: Gate, inputs: list[R]) -> R:
        if isinstance(one, fmpq):
            return watch(_over_rationals(gate, inputs))
        if isinstance(gate.rule, int):
            return at_least(gate.rule, inputs, one, watch)
        diagram = gate.rule.diagram()
        if isinstance(one, fmpq_mpoly) and diagram.size >= _SMALL and (dense := _dense(inputs)):
            terms = enumerate(_over_diagram(diagram, dense).coeffs())
            return watch(one.context().from_dict({(power,): c for power, c in terms}))
        return diagram.fold(
            one - one, one, lambda i, low, high: watch(low + inputs[i] * (high - low))
        )

    return tree.fold(values, step)


def _dense(values: list[fmpq_mpoly]) -> list[fmpz_poly] | None:
    """The same polynomials, if all vary with one variable and have integer coefficients."""
    if values[0].context().nvars() != 1 or any(x.is_constant() for x in values):
        return None
    dense = [fmpq_poly([x[(power,)] for power in range(x.total_degree() + 1)]) for x in values]
    return [x.numer() for x in dense] if all(x.denom() == 1 for x in dense) else None


def _over_rationals(gate: Gate, inputs: list[fmpq]) -> fmpq:
    """Over a common denominator, no step needs a gcd."""
    tops, bottoms = [x.p for x in inputs], [x.q for x in inputs]
    scale = prod(bottoms, start=fmpz(1))

    def pivot(i: int, low: fmpz, high: fmpz) -> fmpz:
        return low + (high - low) // bottoms[i] * tops[i]

    return fmpq(gate.fold(fmpz(0), scale, pivot), scale)


def at_least(k: int, values: Sequence[R], one: R, watch: Watch[R] = unwatched) -> R:
    """P(at least k of independent events with these probabilities happen)."""
    spare = len(values) - k
    if spare >= k:
        return one - at_least(spare + 1, [one - value for value in values], one, watch)
    missed = [one]  # missed[j] is P(exactly j of the events so far do not happen).
    with Progress("Counting a vote", len(values)) as progress:
        for value in values:
            miss = one - value
            kept = [chance * value for chance in missed]
            lost = [chance * miss for chance in missed[:spare]]
            missed = [
                watch(x) for x in (kept[0], *map(add, kept[1:], lost), *lost[len(kept) - 1 :])
            ]
            progress.advance()
    return sum(missed[1:], missed[0])


def both_ways(tree: Circuit, values: Sequence[tuple[S, S]], zero: S, one: S) -> tuple[S, S]:
    """P(true) and P(false), from both for each variable, with no subtraction."""

    def both(pairs: list[tuple[S, S]]) -> tuple[S, S]:
        if len(pairs) == 1:
            return pairs[0]
        half = len(pairs) // 2  # By halves, an expression stays shallow.
        (a, not_a), (b, not_b) = both(pairs[:half]), both(pairs[half:])
        return a * b, not_a + a * not_b

    def step(gate: Gate, inputs: list[tuple[S, S]]) -> tuple[S, S]:
        if gate.is_and:
            return both(inputs)
        if gate.is_or:
            return both([pair[::-1] for pair in inputs])[::-1]

        def pivot(i: int, low: tuple[S, S], high: tuple[S, S]) -> tuple[S, S]:
            yes, no = inputs[i]
            return yes * high[0] + no * low[0], yes * high[1] + no * low[1]

        return gate.fold((zero, one), (one, zero), pivot)

    return tree.fold(values, step)


def reliability_polynomial(tree: Circuit) -> fmpz_poly:
    """h(p), when every variable is true with probability p."""
    p = fmpz_poly([0, 1])

    def step(gate: Gate, inputs: list[fmpz_poly]) -> fmpz_poly:
        if isinstance(gate.rule, int):
            return _vote(gate.rule, inputs)
        return _over_diagram(gate.rule.diagram(), inputs)

    return tree.fold([p] * tree.size, step)


def _over_diagram(diagram: Diagram, inputs: list[fmpz_poly]) -> fmpz_poly:
    if transfer.is_narrow(diagram):
        return transfer.product(diagram, inputs)
    loading = _LOADING // 5 if "numpy" in sys.modules else _LOADING
    if diagram.size > loading + _EACH_LAYER * len(inputs) and memory.allows_numpy():
        from symsig.kernel.arrays import polynomials  # Importing NumPy is slow.

        if (found := polynomials.polynomial(diagram, inputs)) is not None:
            return found
    one, degree = fmpz_poly([1]), sum(value.degree() for value in inputs)
    # Most inputs are components or series of them, and p^k multiplies by a shift.
    shifts = [x.degree() * (x == one.left_shift(x.degree())) for x in inputs]
    if diagram.size <= _PACKED or degree > min(5 * len(inputs), 2000):
        return _shannon(diagram, one, inputs, shifts, fmpz_poly.left_shift)
    # The value at p = 2^width holds every coefficient, and one long integer is quicker than many.
    width = _coefficient_bound(diagram, inputs).bit_length() + 1
    base = fmpz(1) << width
    kind = int if width * degree < 40_000 else fmpz  # Python's are the quicker while short.
    values = [kind(x(base)) for x in inputs]
    rest = fmpz(_shannon(diagram, kind(1), values, [width * k for k in shifts], lshift))
    coefficients = []
    while rest:
        coefficients.append((rest + (base >> 1)) % base - (base >> 1))
        rest = (rest - coefficients[-1]) >> width
    return fmpz_poly(coefficients)


def _coefficient_bound(diagram: Diagram, inputs: list[fmpz_poly]) -> int:
    """At least the sum of the sizes of the coefficients, by the triangle inequality."""
    bounds = [0, 1]
    with Progress("Bounding the counts", len(inputs)) as progress:
        for i, lows, highs in diagram.upwards():
            false, true = (sum(map(abs, map(int, x.coeffs()))) for x in (1 - inputs[i], inputs[i]))
            pairs = zip(lows, highs, strict=True)
            bounds += [false * bounds[low] + true * bounds[high] for low, high in pairs]
            progress.advance()
    return bounds[-1]


def _shannon(
    diagram: Diagram, one: R, values: list[R], shifts: list[int], shifted: Callable[[R, int], R]
) -> R:
    def layer(i: int, lows: Iterable[R], highs: Iterable[R]) -> list[R]:
        pairs, value = zip(lows, highs, strict=True), values[i]
        if shift := shifts[i]:
            return [low + shifted(high - low, shift) for low, high in pairs]
        return [low + (high - low) * value for low, high in pairs]

    return diagram.fold_layers(one - one, one, layer)


def _vote(k: int, inputs: list[fmpz_poly]) -> fmpz_poly:
    """A vote over independent modules, with the commonest kind of module in closed form."""
    one = fmpz_poly([1])
    if k in (1, len(inputs)):
        factors = inputs if k > 1 else [one - value for value in inputs]
        while len(factors) > 1:  # A balanced product is far faster than a running one.
            pairs = zip(factors[::2], [*factors[1::2], one], strict=False)
            factors = [a * b for a, b in pairs]
        return factors[0] if k > 1 else one - factors[0]
    kinds: dict[tuple[fmpz, ...], list[fmpz_poly]] = {}
    for value in inputs:
        kinds.setdefault(tuple(value.coeffs()), []).append(value)
    *others, alike = sorted(kinds.values(), key=len)
    rest = [value for kind in others for value in kind]
    spare = len(inputs) - k
    if spare >= k:
        return one - _vote(spare + 1, [one - value for value in inputs])
    missed = [one]
    for value in rest:
        lost = [chance * (one - value) for chance in missed]
        kept = [chance - loss for chance, loss in zip(missed, lost, strict=True)]
        missed = [a + b for a, b in zip([*kept, 0], [0, *lost], strict=True)][: spare + 1]
    total = fmpz_poly()
    for j, chance in enumerate(missed):
        total += chance * _k_out_of_n(len(alike) - (spare - j), len(alike))(alike[0])
    return total


def _k_out_of_n(k: int, n: int) -> fmpz_poly:
    if k <= 0:
        return fmpz_poly([1])
    coefficients, term = [0] * k, comb(n, k)
    for j in range(k, n + 1):  # term is (-1)^(j-k) C(j-1, k-1) C(n, j).
        coefficients.append(term)
        term = -term * j * (n - j) // ((j - k + 1) * (j + 1))
    return fmpz_poly(coefficients)
