"""What a release promises, recorded by running this file on it: ``python pinning.py FOLDER``.

It writes the public interface and a pickle of each kind of object. Saved files are never edited.
"""

import argparse
import inspect
import json
import os
import pickle
import sys
from pathlib import Path

import networkx as nx
import sympy as sp
from sympy.stats import Exponential, Gamma, LogNormal, Uniform, Weibull

import symsig as ss
from symsig import cli, papers

TREE = Path(os.path.relpath(Path(__file__).resolve().parents[1] / "samples" / "cooling.xml"))
p, q, n, i, t = sp.symbols("p q n i t")
bridge, vote = ss.bridge().named("bridge"), ss.k_out_of_n(2, 3)
unit, half = Exponential("X", 1), sp.Rational(1, 2)
size, fitted = sp.Symbol("n", integer=True, positive=True), Weibull("W", 1200, 2.35)


def arbitrary(system):
    return system.distribution(sp.Function("F"))


def table():
    return bridge.survival_signature({"A": [1, 2], "B": [3, 4, 5]})


def family():
    return ss.Family(1 / n, (i, 1, n), n, name="flat")


def rising():
    return ss.Family(2 * i / (n * (n + 1)), (i, 1, n), n)


def network(**options):
    return ss.System.from_graph(nx.wheel_graph(6), [1, 3], **options)


def used(thing):
    """After its results have been looked at, when it holds whatever it caches."""
    str(thing), getattr(thing, "crossings", None), getattr(thing, "signatures_suffice", None)
    return thing


def error_of(text):
    try:
        ss.System(text)
    except ss.SymsigError as error:
        return error


OBJECTS = {
    "system": lambda: bridge,
    "system-nested": lambda: ss.series(ss.parallel("a", "b"), vote),
    "system-table": lambda: ss.System("~(~a & ~b) & (c | ~c | a)"),
    "system-diagram": lambda: network().subs({(0, 1): True}),
    "network": network,
    "network-dual": lambda: network(fails="both").dual(),
    "gate": lambda: ss.AtLeast(2, p, q, n),
    "signature": lambda: bridge.signature(),
    "mixture": lambda: ss.mixture([(q, bridge), (1 - q, vote)]),
    "survival-signature": table,
    "family": family,
    "copula": lambda: ss.Copula.fgm(q),
    "copula-clayton": lambda: ss.Copula.clayton(2),
    "copula-own": lambda: ss.Copula(p * q * (1 + t * (1 - p) * (1 - q)), [p, q]),
    "fault-tree": lambda: ss.read_fault_tree(TREE),
    "importance": lambda: bridge.importance("birnbaum"),
    "verdict-relation": lambda: ss.prove(p * q <= p, assuming=p >= q),
    "verdict-root": lambda: ss.prove((2 * p**2 - 1) ** 2 > 0),
    "verdict-on-sight": lambda: ss.prove(sp.true),
    "verdict-lifetime": lambda: ss.prove_order(ss.series(3), bridge, "lr"),
    "verdict-refuted": lambda: used(ss.prove_order(bridge, vote)),
    "verdict-parameter": lambda: ss.prove_order([q, 1 - q], [0, 1], "hr"),
    "verdict-signature": lambda: ss.prove_order(bridge, vote, "hr", "signature"),
    "verdict-structure": lambda: ss.prove_order(bridge, vote, of="structure"),
    "verdict-copula": lambda: ss.prove_order(ss.series(3), vote, copula=ss.Copula.fgm(q)),
    "verdict-undecided": lambda: ss.prove_order(bridge, vote, "sp", copula=ss.Copula.gumbel(2)),
    "verdict-typed": lambda: ss.prove_order(table(), table()),
    "verdict-table": lambda: ss.prove_order(table(), table(), of="signature"),
    "verdict-preserves": lambda: ss.prove_preserves(bridge, "IFR"),
    "verdict-family": lambda: ss.prove_family(family(), rising(), assuming=n >= 1),
    "verdict-family-refuted": lambda: ss.prove_family(rising(), family(), assuming=n >= 1),
    "comparison": lambda: ss.compare(bridge, vote),
    "order-graph": lambda: ss.order_graph(ss.coherent_systems(3)),
    "search": lambda: ss.find_counterexample(lambda s: ss.prove_preserves(s, "IFR"), 3),
    "selection": lambda: ss.select([bridge, vote, ss.series(2)]),
    "ranking-cuts": lambda: used(ss.rank_by_cuts([bridge, ss.series(2)])),
    "ranking-at-time": lambda: ss.rank_by_cuts([bridge, vote], unit, at=1),
    "ranking-pseudo": lambda: ss.rank_by_pseudo_signature([bridge, vote]),
    "likely-cuts": lambda: ss.most_likely_cuts(bridge, unit, at=half),
    "survival-piecewise": lambda: vote.survival(Uniform("U", 0, 2), t),
    "survival-gamma": lambda: vote.survival(Gamma("G", half * 5, 1), 2),
    "survival-guarded": lambda: ss.k_out_of_n(80, 160).survival(unit, 1),
    "mean-integral": lambda: vote.mean_lifetime(LogNormal("L", 0, 1)),
    "precedence-integral": lambda: ss.precedence(vote, vote, [unit, Weibull("W", 1, 2)]),
    "latex-fragment": lambda: ss.tikz(vote),
    "error": lambda: error_of("a & ~b"),
    "error-constant": lambda: error_of("a | ~a"),
    "audit": lambda: papers.audit("pseudo-signatures"),
    "limits": lambda: ss.limits,
    # From 0.2.0 on.
    "weighted": lambda: ss.weighted(4, [3, 2, 2]),
    "family-standard": lambda: ss.k_out_of_n(2, size),
    "copula-exchangeable": lambda: ss.Copula.exchangeable(),
    "distribution": lambda: vote.distribution(fitted).residual(100),
    "distribution-mixed": lambda: ss.parallel(2).distribution({1: ss.standby(unit, unit), 2: half}),
    "distribution-joined": lambda: vote.distribution(unit, copula=ss.Copula.frank(2)),
    "quantile": lambda: bridge.distribution(Gamma("G", 2, 1)).quantile(half / 5),
    "crossing": lambda: ss.prove(sp.exp(t) >= 3 * t).crossings[0],
    "verdict-distributions": lambda: ss.prove_order(arbitrary(ss.series(2)), arbitrary(vote), "hr"),
    "verdict-fitted": lambda: ss.prove_ageing(vote.distribution(fitted), "IFR"),
    "verdict-functions": lambda: ss.prove(sp.exp(t) >= 1 + t),
    "verdict-touching": lambda: ss.prove(sp.exp(t) >= 2 + 2 * (t - sp.log(2))),
    "verdict-keeps": lambda: ss.prove_preserves(vote, "NBU"),
    "verdict-gumbel": lambda: ss.prove_order(ss.series(1), vote, copula=ss.Copula.gumbel(2)),
    "verdict-families": lambda: ss.prove_family(ss.series(size), ss.parallel(size)),
    "verdict-integers": lambda: ss.prove(1 - (1 - p) ** size >= p**size),
}

RESULTS = ("fault-tree", "search", "selection", "ranking-cuts", "ranking-at-time", "likely-cuts")
"""Objects whose classes have no public name, or whose attributes are not on the class."""


def parameters(function):
    """[name, kind, default], where a parameter that is required has no default."""
    rows = inspect.signature(function).parameters.values()
    return [[x.name, x.kind.name, *[repr(x.default)] * (x.default is not x.empty)] for x in rows]


def commands():
    (subparsers,) = (x for x in cli._parser()._actions if isinstance(x, argparse._SubParsersAction))
    return {
        name: {
            flag: sorted(action.choices or ())
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in subparsers.choices.items()
    }


def interface():
    things = {name: getattr(ss, name) for name in ss.__all__}
    things |= {"papers.audit": papers.audit} | {name: OBJECTS[name]() for name in RESULTS}
    calls, attributes = {}, {}
    for name, thing in things.items():
        if inspect.isclass(thing) and issubclass(thing, Exception | sp.Basic):
            attributes[name] = []
            continue
        if callable(thing) and thing not in (ss.Verdict, ss.Comparison):
            calls[name] = parameters(thing)
        members = [] if inspect.isfunction(thing) else [x for x in dir(thing) if x[0] != "_"]
        attributes[name] = members
        for member in members:
            if inspect.isfunction(method := getattr(thing, member)) or inspect.ismethod(method):
                calls[f"{name}.{member}"] = parameters(method)
    return {"attributes": attributes, "calls": calls, "commands": commands()}


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (folder / "pickles").mkdir(parents=True, exist_ok=True)
    sections = (
        f'"{section}": {{\n'
        + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items())
        + "\n}"
        for section, rows in interface().items()
    )
    (folder / "interface.json").write_text("{" + ",\n".join(sections) + "}\n")
    for name, make in OBJECTS.items():
        (folder / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(make()))
