"""Survival copulas: dependence between components."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq

from symsig._exact import (
    NotRational,
    Number,
    exact,
    in_order,
    listed,
    refuse_rounded,
    to_quotient,
    to_ranges,
    to_rational,
)
from symsig._pickles import Recipe, lasting, recipe
from symsig.errors import SymsigError, shown
from symsig.lifetimes.named_copulas import KINDS, UNNAMED
from symsig.lifetimes.powers import power, substituted
from symsig.lifetimes.volumes import negative_box
from symsig.notation.blocks import Block, Text, text
from symsig.notation.displayed import Displayed
from symsig.notation.plain import plain
from symsig.signs.prover import Witness, decide
from symsig.signs.regions import Goal, Region, Sign
from symsig.signs.roots import UNIT, Range


@lasting
@dataclass(frozen=True)
class CopulaModel:
    """The inside of a ``Copula``."""

    kind: str | None
    """A named copula has one; ``expression`` is then its parameter."""
    expression: sp.Expr
    variables: tuple[sp.Symbol, ...]
    ranges: tuple[tuple[sp.Symbol, Range], ...]
    exchangeable: bool

    def at(self, values: Sequence[sp.Expr | int]) -> sp.Expr:
        return substituted(self.expression, dict(zip(self.variables, values, strict=True)))

    def check_margins(self) -> None:
        x = sp.Dummy("u", positive=True)
        inside = 1 / (1 + x)  # SymPy then knows that the value is between 0 and 1.
        for u in self.variables:
            margin = self.at([inside if v == u else 1 for v in self.variables])
            edge = self.at([0 if v == u else v for v in self.variables])
            if _differs(margin, inside) or _differs(edge, sp.S.Zero):
                raise SymsigError(
                    f"{shown(self.expression)} is not a copula: it must equal {u} when the "
                    f"other variables are 1, and be 0 when {u} is 0."
                )

    def check_density(self) -> None:
        symbols = (*self.variables, *dict(self.ranges))
        try:
            top, bottom = to_quotient(self.expression, symbols)
        except NotRational:
            return
        for axis in range(len(self.variables)):  # The denominator is bottom^(axis + 1).
            top = top.derivative(axis) * bottom - (axis + 1) * top * bottom.derivative(axis)
        density = top if len(self.variables) % 2 else top * bottom
        box = (*[UNIT] * len(self.variables), *dict(self.ranges).values())
        outcome = decide(Goal(Sign(density, ">="), Region(box)))
        if isinstance(outcome, Witness):
            place = ", ".join(f"{s} = {x}" for s, x in zip(symbols, outcome.point, strict=True))
            hint = " Give the range of each parameter in where=." if self.ranges else ""
            raise SymsigError(f"This is not a copula: its density is negative at {place}.{hint}")

    def check_volumes(self, declared: Set[sp.Symbol]) -> None:
        """Look for a box of negative probability, at a few values of the parameters."""
        for share in (fmpq(1, 16), fmpq(1, 2), fmpq(15, 16))[: 3 if declared else 1]:
            values = {x: _inside(side, share) for x, side in self.ranges if x in declared}
            # A parameter with no declared range may be meant to lie above 1.
            free = [x for x, _ in self.ranges if x not in declared]
            trials = [values | dict.fromkeys(free, x) for x in (sp.S(2), sp.S.Half)[not free :]]
            boxes = [negative_box(substituted(self.expression, x), self.variables) for x in trials]
            if all(boxes) and (box := boxes[-1]):
                sides = [f"{low} < {u} < {high}" for u, (low, high) in box.items()]
                place = ", ".join([*sides, *(f"{x} = {y}" for x, y in trials[-1].items())])
                raise SymsigError(f"This is not a copula: the probability of {place} is negative.")

    def require(self, n: int) -> None:
        if self.kind is None and len(self.variables) != n:
            raise SymsigError(
                f"The copula joins {len(self.variables)} components, but the system has {n}."
            )
        if self.kind == "Latin hypercube" and n > self.expression:
            raise SymsigError(f"The copula joins {self.expression} components, not {n}.")
        if (
            self.kind in KINDS
            and self.expression.is_number
            and not KINDS[self.kind].fits(self.expression, n)
        ):
            raise SymsigError(
                f"The {self.kind} copula with parameter {self.expression} is no copula of {n} "
                "components. The more there are, the nearer to 0 a negative parameter must be."
            )

    def joint(self, values: Sequence[sp.Expr]) -> sp.Expr:
        """K, at a value for each component."""
        inner = [x for x in values if x != 1]
        if len(inner) <= 1 or 0 in inner:
            return sp.Mul(*inner)
        if self.kind is None:
            return self.at(values)
        if len(set(inner)) == 1 and self.kind in ("Clayton", "Gumbel"):
            return self.series(len(inner), len(values), inner[0])
        formula = UNNAMED[self.kind][0] if self.kind in UNNAMED else KINDS[self.kind].formula
        return formula(self.expression, Counter(values))

    def series(self, k: int, n: int, p: sp.Expr) -> sp.Expr:
        """P(k given components of n all work), for an exchangeable copula."""
        theta = self.expression
        if self.kind is None:
            return self.at([p] * k + [1] * (n - k))
        if k == 1:
            return p
        if self.kind == "FGM":
            return p**k * (1 + theta * (1 - p) ** n) if k == n else p**k
        if self.kind == "Clayton":
            return p / power(k - (k - 1) * power(p, theta), 1 / theta)
        if self.kind == "Gumbel":
            return power(p, power(k, 1 / theta))
        return self.joint([p] * k + [sp.S.One] * (n - k))

    def description(self) -> Text:
        if self.kind is None:
            return text("the survival copula $#$", self.expression)
        if self.kind in UNNAMED:
            words = UNNAMED[self.kind][1]
            return text(words, *[int(self.expression)] * words.count("#"))
        return text(f"the {self.kind} survival copula with parameter $#$", self.expression)


class Copula(Displayed):
    """A survival copula K: P(X_1 > t_1, ..., X_n > t_n) = K(Fbar(t_1), ..., Fbar(t_n)).

    Parameters
    ----------
    expression
        K, in ``variables`` and any parameters.
    variables
        One symbol for each component, in the order of ``System.components``.
    where
        An ``Interval`` for each parameter; the default is the open interval (0, 1).

    Notes
    -----
    The margins are checked. A polynomial or rational K is also refused if its density is
    found negative, and any K if a box on a grid has a negative probability. Beyond that, that
    it is a distribution is the user's premise.

    Examples
    --------
    >>> import symsig as ss, sympy as sp
    >>> p, u, v = sp.symbols("p u v")
    >>> ss.series(2).reliability(p, copula=ss.Copula(sp.Min(u, v), [u, v]))
    p
    >>> ss.series(2).reliability(p, copula=ss.Copula.clayton(1))
    p/(2 - p)
    """

    __slots__ = ("_model_",)

    def __init__(
        self,
        expression: sp.Expr,
        variables: Iterable[sp.Symbol],
        where: Mapping[sp.Symbol, sp.Interval] | None = None,
    ) -> None:
        formula = exact(expression, "A copula")
        refuse_rounded(expression)
        u = tuple(listed(variables, "The variables of a copula"))
        symbols = {x for x in u if isinstance(x, sp.Symbol)}
        if not symbols or len(symbols) != len(u):
            raise SymsigError("The variables of a copula must be distinct symbols.")
        given, parameters = to_ranges(where), in_order(formula.free_symbols - symbols)
        if stray := set(given) - set(parameters):
            raise SymsigError(f"where names {in_order(stray)[0]}, which is not a parameter.")
        ranges = tuple((symbol, given.get(symbol, UNIT)) for symbol in parameters)
        model = CopulaModel(None, formula, u, ranges, False)
        model.check_margins()
        model.check_density()
        model.check_volumes(declared=set(given))
        # A swap and a rotation generate every permutation.
        moves = ((*u[:2][::-1], *u[2:]), (*u[1:], u[0]))
        symmetric = all(_same(model.at(moved), formula) for moved in moves)
        self._model_ = replace(model, exchangeable=symmetric)

    @classmethod
    def _member(cls, kind: str, theta: Number) -> Copula:
        value = exact(theta, f"The parameter of the {kind} copula")
        refuse_rounded(theta)
        _, allowed, words, side, _ = KINDS[kind]
        if not (value.is_Symbol or value.is_number):
            raise SymsigError(f"The parameter of the {kind} copula must be a number or a symbol.")
        if value.is_Symbol:
            high = sp.oo if side.high is None else to_rational(side.high)
            allowed = sp.Interval(to_rational(side.low), high, not side.has_low, not side.has_high)
        if allowed.contains(value) == sp.false:
            raise SymsigError(
                f"The parameter of the {kind} copula must be {words}, not {shown(theta)}."
            )
        ranges = ((value, side),) if value.is_Symbol else ()
        return copula_from(CopulaModel(kind, value, (), ranges, True))

    @classmethod
    def fgm(cls, theta: Number) -> Copula:
        """Farlie-Gumbel-Morgenstern: u_1 ... u_n (1 + θ (1 - u_1) ... (1 - u_n)), -1 ≤ θ ≤ 1.

        Here n is the order of the system that it is used with.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> ss.series(2).reliability(sp.Symbol("p"), copula=ss.Copula.fgm(1))
        p**4 - 2*p**3 + 2*p**2
        """
        return cls._member("FGM", theta)

    @classmethod
    def clayton(cls, theta: Number) -> Copula:
        """Clayton: (u_1^-θ + ... + u_n^-θ - n + 1)^(-1/θ), θ > 0.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.parallel(2).reliability(0.5, copula=ss.Copula.clayton(1))
        2/3
        """
        return cls._member("Clayton", theta)

    @classmethod
    def gumbel(cls, theta: Number) -> Copula:
        """Gumbel-Hougaard: exp(-((-log u_1)^θ + ... + (-log u_n)^θ)^(1/θ)), θ ≥ 1.

        Examples
        --------
        >>> import symsig as ss, sympy as sp
        >>> ss.series(4).reliability(sp.Symbol("p"), copula=ss.Copula.gumbel(2))
        p**2
        """
        return cls._member("Gumbel", theta)

    @classmethod
    def frank(cls, theta: Number) -> Copula:
        """Frank: -log(1 - (1 - e^-θu_1) ... (1 - e^-θu_n) / (1 - e^-θ)^(n-1)) / θ.

        Any θ > 0 will do, and a symbol stands for those. A negative θ is allowed for two
        components, down to -log 2 for three, and ever nearer to 0 for more.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.series(2).reliability(0.5, copula=ss.Copula.frank(2)).evalf(6)
        0.310057
        """
        return cls._member("Frank", theta)

    @classmethod
    def amh(cls, theta: Number) -> Copula:
        """Ali-Mikhail-Haq: (1 - θ) / (g(u_1) ... g(u_n) - θ), where g(u) = (1 - θ + θ u) / u.

        Any θ with 0 ≤ θ < 1 will do, and a symbol stands for those. A negative θ is allowed
        down to -1 for two components, to √3 - 2 for three, and ever nearer to 0 for more.

        Examples
        --------
        >>> import symsig as ss
        >>> ss.series(2).reliability(0.5, copula=ss.Copula.amh(-1))
        1/5
        """
        return cls._member("AMH", theta)

    @classmethod
    def exchangeable(cls) -> Copula:
        """Every copula that is symmetric in its variables, for a claim about them all.

        The order st then holds exactly when it holds between the signatures. A refutation has a
        copula in its witness, as ``K``. The smaller of two systems has a margin of the copula.

        Examples
        --------
        >>> import symsig as ss
        >>> every = ss.Copula.exchangeable()
        >>> ss.prove_order(ss.series(2), ss.parallel(2), copula=every).holds
        True
        >>> ss.prove_order(ss.k_out_of_n(2, 3), ss.series(1), copula=every).witness
        {p: 2/3, K: <Copula: the Latin hypercube survival copula of 3 components>}
        """
        return copula_from(CopulaModel("exchangeable", sp.S.Zero, (), (), True))

    def _document_(self) -> Sequence[Block]:
        return [self._model_.description()]

    def __repr__(self) -> str:
        model = self._model_
        if model.kind is None:
            return f"Copula({model.expression}, {list(model.variables)})"
        if model.kind == "exchangeable":
            return "Copula.exchangeable()"
        if model.kind in UNNAMED:
            return f"<Copula: {plain(model.description())}>"
        return f"Copula.{model.kind.lower()}({model.expression})"

    def __eq__(self, other: object) -> bool:
        return self._model_ == other._model_ if isinstance(other, Copula) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._model_)

    def __reduce__(self) -> Recipe:
        return recipe(copula_from, self._model_)

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """Opens a pickle of 0.1.0."""
        old = state[1]
        ranges = tuple(old["_ranges"].items())
        self._model_ = CopulaModel(
            old["_family"], old["_expression"], old["_variables"], ranges, old["_exchangeable"]
        )


CopulaLike: TypeAlias = Copula | sp.Lambda
"""A copula, or a ``sympy.Lambda`` with one variable for each component."""


def copula_from(model: CopulaModel) -> Copula:
    copula = object.__new__(Copula)
    copula._model_ = model
    return copula


def _inside(side: Range, share: fmpq) -> sp.Rational:
    """A point of a range, the farther up the nearer ``share`` is to 1."""
    if side.low is not None and side.high is not None:
        return to_rational(side.low + share * (side.high - side.low))
    above = 0 if side.high is not None else share / (1 - share)
    below = 0 if side.low is not None else (1 - share) / share
    return to_rational((side.low or side.high or fmpq(0)) + above - below)


def _same(a: sp.Expr, b: sp.Expr) -> bool:
    """True only if the two are certainly equal."""
    return bool(a == b or sp.cancel(a - b) == 0)


def _differs(a: sp.Expr, b: sp.Expr) -> bool:
    """True only if the two certainly differ."""
    gap = a - b
    if gap.has(sp.nan, sp.zoo):  # The formula has only a limit there.
        return False
    if gap.is_rational_function():
        return bool(sp.cancel(gap) != 0)
    symbols = sorted(gap.free_symbols, key=str)
    points = ({x: sp.Rational(k, 7 + i) for i, x in enumerate(symbols)} for k in (2, 5))
    values = (gap.subs(point).evalf(30, chop=True) for point in points)
    return any(value.is_finite and value.is_zero is False for value in values)


def as_copula(copula: object) -> Copula:
    if isinstance(copula, sp.Lambda):
        return Copula(copula.expr, copula.variables)
    if not isinstance(copula, Copula):
        raise SymsigError(
            f"{shown(copula)} is not a copula. Use Copula.fgm(theta), Copula.clayton(theta), "
            "Copula.gumbel(theta), Copula.frank(theta), Copula.amh(theta) or "
            "Copula(expression, variables)."
        )
    return copula
