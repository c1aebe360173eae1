"""A paper with every kind of object. Run it with a folder, to write it there in each layout."""

import sys
from functools import cache
from pathlib import Path

import networkx as nx
import sympy as sp
from sympy.stats import Exponential, Gamma, Uniform, Weibull

import symsig as ss

LAYOUTS = ("article", "twocolumn", "beamer")
SAMPLES = Path(__file__).parent.parent / "samples"

p, q, beta = sp.symbols("p q beta")
t, a, b, age, theta = sp.symbols("t a b u theta", positive=True)
k, n = sp.symbols("k n", integer=True, positive=True)

C = ss.System("x2 | (x1 & x3)", name="C")
D = ss.System("x1 & (x2 | x3 | x4)", name="D")
B = ss.bridge().named("B")
V = ss.k_out_of_n(2, 3).named("V")
PLANT = ss.System("pump & AtLeast(2, a, b & c, d | e)", name="R&D plant")
X, WEAR = Exponential("X", 1), Weibull("W", 1200, 2.35)


def spares(*rates):
    return ss.parallel(len(rates)).distribution({i: sp.exp(-r * t) for i, r in enumerate(rates, 1)})


def any_laws(system):
    return system.distribution(
        {c: sp.Function(f"F{i}")(t) for i, c in enumerate(system.components, 1)}
    )


def systems():
    ring = ss.System.from_graph(nx.Graph(["sa", "sb", "ab", "ac", "bt", "ct"]), ["s", "t"]).named(
        "N"
    )
    power = ss.weighted(100, {"coal": 80, "gas": 50, "wind": 30, "sun": 20}).named("W")
    return [
        "We compare a few small systems. All results are exact, & 100% checkable.",
        ss.latex_table([C, D, B, V], caption="The systems of this paper"),
        ss.tikz(B, caption="The bridge system"),
        ss.tikz(ring, caption="A two-terminal network"),
        ss.tikz(PLANT),
        PLANT,
        power,
        ss.lattice(2, 2, 3, 3).named("L"),
        ss.consecutive(2, 12).named("K").signature(),
        ss.latex_table(
            ss.coherent_systems(4),
            ["structure", "signature", "mean"],
            caption="The coherent systems of order 4",
        ),
        ss.latex_table(B.importance("birnbaum", 0.95), caption="Importance in the bridge at 95%"),
        ss.latex_table(
            B.survival_signature({"outer": [1, 2, 4, 5], "middle": [3]}),
            caption="The survival signature of the bridge",
        ),
        ss.read_fault_tree(SAMPLES / "cooling.xml"),
    ]


def orders():
    mixed = ss.Signature([0.2, beta, 0.5 - beta, 0.3], name="M")
    return [
        ss.prove_order(D, C),
        ss.prove_order(D, C, "lr"),
        ss.prove_order(B, V),
        ss.prove_order(D, C, "hr", of="signature"),
        ss.prove_order(ss.Signature([0.25] * 4, name="U"), mixed),
        ss.compare(D, B),
        ss.latex_table(
            ss.compare(C, V, orders=["st", "hr", "lr"]), caption="Three orders between C and V"
        ),
        ss.tikz(ss.order_graph([C, D, B, V], "hr"), caption="The hazard rate order"),
        ss.prove_preserves(B, "IFR"),
        ss.prove(V.reliability(p) * V.reliability(q) >= V.reliability(p * q)),
        ss.select([C, D, B]),
        ss.rank_by_cuts([C, D, B]),
    ]


def lifetimes():
    worn, gamma = V.distribution(WEAR), ss.Distribution(Gamma("G", 2, 300))
    ended = C.distribution({1: Uniform("U", 0, 2), 2: X, 3: X})
    return [
        worn,
        ended,
        ss.standby(WEAR, gamma),
        ss.latex_table([worn, gamma, ss.standby(X, X)], caption="Three lifetimes"),
        "The median, the hazard rate, and a variance under any law are",
        worn.quantile(0.5),
        worn.hazard(t),
        ss.series(2).distribution(sp.Function("Fbar")(t)).variance(),
    ]


def laws():
    used = V.distribution(sp.Function("Fbar")(t))
    return [
        ss.prove_order(spares(2, 2, 2), spares(1, 2, 3), "hr"),
        ss.prove_order(spares(2, 3), spares(1, 6), "lr"),
        ss.prove_order(spares((a + b) / 2, (a + b) / 2), spares(a, b)),
        ss.prove_order(any_laws(ss.series(3).named("S")), any_laws(V), "hr"),
        ss.prove_order(used.residual(age), used.residual(age, all_working=True), "lr"),
        ss.prove_ageing(B.distribution(X), "DMRL"),
        ss.prove_ageing(worn := V.distribution(WEAR), "IFR"),
        ss.prove(ss.series(2).survival(Uniform("U", 1, 2), t) <= V.survival(Uniform("U", 1, 2), t)),
        ss.prove_order(V.distribution(X), ss.standby(X, X), "hr"),
        ss.prove(sp.exp(-t) <= 1 - t + t**2 / 2),
        ss.prove(sp.log(1 + t) * sp.exp(-t) < sp.Rational(3, 10)),
        ss.compare(worn, C.distribution(WEAR), orders=["st", "hr"]),
    ]


def dependence():
    return [
        ss.Copula.fgm(sp.Symbol("theta")),
        ss.prove_order(D, C, copula=ss.Copula.clayton(1)),
        ss.prove_order(D, B, "hr", copula=ss.Copula.gumbel(2)),
        ss.prove_order(V, C, "hr", copula=ss.Copula.clayton(2)),
        ss.prove_order(D, C, copula=ss.Copula.exchangeable()),
        ss.prove_order(B, V, copula=ss.Copula.exchangeable()),
        ss.prove_order(D, B, "mrl", copula=ss.Copula.exchangeable()),
        V.distribution(X, copula=ss.Copula.frank(theta)),
    ]


def families():
    r = sp.Symbol("r")
    common = sp.binomial(n - 1, k - 1) / sp.binomial(2 * n - 1, 2 * k - 2 - r)
    doubled = [
        ss.Family(common * own, (r, 0, k - 1), order=2 * n, position=2 * n - 2 * k + 2 + r)
        for own in (sp.binomial(n, k - 1 - r), sp.binomial(k - 1, r) * 2**r)
    ]
    vote = ss.k_out_of_n(k, n)
    return [
        vote,
        vote.reliability(p),
        ss.prove_family(vote, ss.k_out_of_n(k, n + 1), "lr"),
        ss.prove_family(ss.k_out_of_n(2 * k, 2 * n), vote, "st"),
        ss.prove_family(ss.consecutive(k, n + 1), ss.consecutive(k, n), "st"),
        ss.prove_family(vote.with_redundancy("system"), vote.with_redundancy("component")),
        ss.prove_family(*doubled, "lr", assuming=[k <= n]),
        ss.prove_preserves(vote, "IFR"),
        ss.prove(1 - (1 - p) ** n >= p**n),
    ]


@cache
def sections():
    return {
        "Systems": systems(),
        "Orders for every law": orders(),
        "Lifetimes": lifetimes(),
        "Stated laws": laws(),
        "Dependent components": dependence(),
        "Systems of any size": families(),
    }


def paper(layout, folder):
    return ss.latex_document(
        sections(),
        title="Comparing coherent systems",
        layout=layout,
        digits=4,
        brief=layout != "article",
        certificates=folder / "certificates",
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for layout in LAYOUTS:
        source = paper(layout, folder)
        (folder / f"{layout}.tex").write_text(source, encoding="utf-8")
