"""Claims for all n of the kinds that the field publishes, each as one call, with its verdict."""

import sympy as sp
from sympy import binomial as C

import symsig as ss
from symsig import consecutive, k_out_of_n, parallel, prove_family, series

k, n, m = sp.symbols("k n m", integer=True, positive=True)
p, r = sp.symbols("p r")


def printed(own):
    """Equation (27) or (28) of Kochar, Mukerjee and Samaniego."""
    term = own * C(n - 1, k - 1) / C(2 * n - 1, 2 * k - 2 - r)
    return ss.Family(term, (r, 0, k - 1), order=2 * n, position=2 * n - 2 * k + 2 + r)


def doubled(level):
    return k_out_of_n(k, n).with_redundancy(level)


def shrinks(run, circular):
    longer, shorter = (consecutive(run, size, circular=circular) for size in (n + 1, n))
    return prove_family(longer, shorter, "st")


THEOREMS = {"7": ("system", C(n, k - 1 - r)), "8": ("component", C(k - 1, r) * 2**r)}

PART_C = {
    "C1 k": (True, lambda: prove_family(k_out_of_n(k + 1, n), k_out_of_n(k, n), "lr")),
    "C1 n": (True, lambda: prove_family(k_out_of_n(k, n), k_out_of_n(k, n + 1), "lr")),
    "C1 both": (True, lambda: prove_family(k_out_of_n(k + 1, n + 1), k_out_of_n(k, n), "lr")),
    "C2": (True, lambda: ss.prove_preserves(k_out_of_n(k, n), "IFR")),
    "C3": (False, lambda: prove_family(k_out_of_n(2 * k, 2 * n), k_out_of_n(k, n), "st")),
    "C4 lr": (True, lambda: prove_family(series(n), parallel(m), "lr")),
    "C4 relation": (True, lambda: ss.prove(1 - (1 - p) ** n >= p**n)),
    "C5": (True, lambda: shrinks(k, False)),
    **{f"C6 k={run}": (True, lambda run=run: shrinks(run, True)) for run in (2, 3, 4)},
    **{
        f"C7 Theorem {name} {side}": (
            True,
            lambda level=level, own=own, way=way: prove_family(
                *[doubled(level), printed(own)][::way]
            ),
        )
        for name, (level, own) in THEOREMS.items()
        for side, way in (("below", 1), ("above", -1))
    },
    "Theorem 9": (True, lambda: prove_family(doubled("system"), doubled("component"), "lr")),
}
