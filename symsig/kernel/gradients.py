"""How the probability of a decomposed circuit depends on each of its variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import comb, isqrt
from operator import mul

from oxidd.bdd import BDDFunction, BDDManager

from symsig.guards.progress import Progress
from symsig.kernel import bdd
from symsig.kernel.circuit import Circuit, Gate
from symsig.kernel.counting import at_least, probability
from symsig.kernel.diagram import Diagram
from symsig.kernel.minimal_sets import set_diagram
from symsig.kernel.rings import R, Watch
from symsig.kernel.sifting import sifted


def _chain(
    tree: Circuit,
    values: Sequence[R],
    one: R,
    watch: Watch[R],
    local: Callable[[Gate, list[R], R, Watch[R]], list[R]],
) -> tuple[R, list[R]]:
    """P(true), and for each variable the product of ``local`` along its way to the root."""
    chance = list(values)
    for gate in tree.gates:
        chance.append(probability(gate.alone(), [chance[i] for i in gate.inputs], one, watch))
    weight = [one - one] * len(chance)
    weight[tree.root] = one
    for node, gate in reversed(list(enumerate(tree.gates, tree.size))):
        factors = local(gate, [chance[i] for i in gate.inputs], one, watch)
        for i, factor in zip(gate.inputs, factors, strict=True):
            weight[i] = watch(weight[node] * factor)
    return chance[tree.root], weight[: tree.size]


def gradient(tree: Circuit, values: Sequence[R], one: R, watch: Watch[R]) -> tuple[R, list[R]]:
    """P(true) and all its partial derivatives, in one pass up and one pass down."""
    return _chain(tree, values, one, watch, _slopes)


def _slopes(gate: Gate, inputs: list[R], one: R, watch: Watch[R]) -> list[R]:
    if not isinstance(gate.rule, int):
        diagram = gate.rule.diagram()
        with Progress("Finding importances", 3 * diagram.size) as progress:
            return _diagram_slopes(diagram, inputs, one, watch, progress)
    k, n, zero = gate.rule, len(inputs), one - one
    if all(value == inputs[0] for value in inputs):
        return [comb(n - 1, k - 1) * inputs[0] ** (k - 1) * (one - inputs[0]) ** (n - k)] * n
    if n - k >= k:
        k, inputs = n - k + 1, [one - value for value in inputs]

    # An input decides the vote when exactly n - k of the others are false.
    def include(missed: list[R], value: R) -> list[R]:
        kept = [chance * value for chance in missed]
        lost = [chance - stays for chance, stays in zip(missed, kept, strict=True)]
        return [watch(a + b) for a, b in zip(kept, [zero, *lost], strict=False)]

    nothing = [one] + [zero] * (n - k)
    before = accumulate(inputs[:-1], include, initial=nothing)
    after = list(accumulate(inputs[:0:-1], include, initial=nothing))[::-1]
    return [watch(sum(map(mul, a, reversed(b)), zero)) for a, b in zip(before, after, strict=True)]


def _diagram_slopes(
    diagram: Diagram, inputs: list[R], one: R, watch: Watch[R], progress: Progress
) -> list[R]:
    """Sum, over each layer, the chance of reaching a node times what its variable changes."""
    nodes, zero = diagram.nodes(), one - one
    last_use = {child: node for node, (_, *pair) in enumerate(nodes) for child in pair}

    def extend(known: dict[int, R], span: range) -> dict[int, R]:
        for node in span:
            level, low, high = nodes[node]
            known[node] = watch(known[low] + inputs[level] * (known[high] - known[low]))
            progress.advance()
        return known

    # Every node's polynomial at once would not fit in memory: keep those that are live at
    # a few checkpoints, and recompute the rest on the way down.
    step = max(2000, len(nodes) // isqrt(len(inputs)) // 2)
    spans = [range(start, min(start + step, len(nodes))) for start in range(2, len(nodes), step)]
    checkpoints = [{0: zero, 1: one}]
    for span in spans[:-1]:
        known = extend(dict(checkpoints[-1]), span)
        checkpoints.append({i: x for i, x in known.items() if last_use[i] >= span.stop})
    slopes, reach = [zero] * len(inputs), {len(nodes) - 1: one}
    for span in reversed(spans):
        known = extend(checkpoints.pop(), span)
        for node in reversed(span):
            (level, low, high), chance = nodes[node], reach.pop(node)
            slopes[level] = watch(slopes[level] + chance * (known[high] - known[low]))
            up = chance * inputs[level]
            progress.advance()
            for child, share in ((high, up), (low, chance - up)):
                if child > 1:
                    reach[child] = watch(reach.get(child, zero) + share)
    return slopes


def completions(tree: Circuit, values: Sequence[R], one: R, watch: Watch[R]) -> tuple[R, list[R]]:
    """P(true), and for each variable P(the rest of some minimal solution with it is true)."""
    return _chain(tree, values, one, watch, _completions)


def _completions(gate: Gate, inputs: list[R], one: R, watch: Watch[R]) -> list[R]:
    count = len(inputs)
    if gate.is_or:
        return [one] * count
    if gate.is_and:
        return _slopes(gate, inputs, one, watch)
    if isinstance(gate.rule, int):
        first = [inputs.index(value) for value in inputs]
        found = {
            i: at_least(gate.rule - 1, inputs[:i] + inputs[i + 1 :], one, watch) for i in set(first)
        }
        return [found[i] for i in first]
    # Each input has a diagram of its own, and a poor order swells those most of all.
    diagram, order = sifted(gate.rule.diagram())
    by_level = [inputs[i] for i in order]
    chances = bdd.on_deep_stack(count, lambda: _diagram_completions(diagram, by_level, one, watch))
    return [chances[level] for level in sorted(range(count), key=order.__getitem__)]


def _diagram_completions(diagram: Diagram, inputs: list[R], one: R, watch: Watch[R]) -> list[R]:
    count, sets, results = len(inputs), set_diagram(diagram), []
    nodes, progress = sets.nodes(), Progress("Following cut sets", count)
    with progress, bdd.workspace(BDDManager, count, len(nodes)) as manager:
        false, true = manager.false(), manager.true()
        variables = [manager.var(level) for level in range(count)]

        def extended(covers: list[BDDFunction]) -> list[BDDFunction]:
            """For each node, the states that contain one of its sets, given the first few."""
            for level, low, high in nodes[len(covers) :]:
                covers.append(variables[level].ite(covers[low] | covers[high], covers[low]))
                progress.advance(0)
            return covers

        covers, below = extended([false, true]), len(nodes)
        for _, highs in sets.layers:
            below -= len(highs)
            # Only the sets that have this layer's input count, and without it.
            rest = extended([false] * below + [covers[high] for high in highs])[-1]
            if rest == true:
                results.append(one)
            else:
                table = Gate(bdd.extract(rest, false, true, count), tuple(range(count)))
                results.append(probability(table.alone(), inputs, one, watch))
            progress.advance()
    return results
