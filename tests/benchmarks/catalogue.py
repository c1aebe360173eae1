"""The catalogue and its order graphs, beside one ``prove_order`` for every pair."""

import random

from timing import report, timed

import symsig as ss

if __name__ == "__main__":
    signatures, seconds = timed(lambda: [s.signature() for s in ss.coherent_systems(6)])
    distinct = list(dict.fromkeys(signatures))
    report(f"all {len(signatures):,} systems of order 6, with signatures", seconds)
    rng, total = random.Random(0), 0
    for order in ("st", "hr", "rh", "lr"):
        _, seconds = timed(lambda order=order: ss.order_graph(distinct, order))
        sample = [rng.sample(distinct, 2) for _ in range(1000)]
        _, each = timed(lambda o=order, pairs=sample: [ss.prove_order(*x, o) for x in pairs])
        naive = each / len(sample) * len(distinct) * (len(distinct) - 1)
        note = f"every pair, extrapolated from 1,000: {naive / seconds:.0f} times this"
        report(f"{order} graph of {len(distinct)} signatures", seconds, note)
        total += seconds
    report("all four graphs", total)
