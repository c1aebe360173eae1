"""What the inside of every family has, and that of a family which is given by a closed form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, count

import sympy as sp

from symsig._exact import in_order, integer
from symsig._pickles import lasting
from symsig.errors import SymsigError
from symsig.guards.limits import require
from symsig.notation.blocks import Block, Display, math, text
from symsig.signatures.signature import Signature

Values = Mapping[sp.Symbol, sp.Integer]


def fresh(letters: str, *taken: sp.Expr) -> sp.Symbol:
    """An index whose name occurs in none of these expressions, bound or free."""
    names = {x.name for expression in taken for x in expression.atoms(sp.Symbol)}
    choices = chain(letters, (f"{letters[0]}{i}" for i in count(1)))
    return sp.Symbol(next(name for name in choices if name not in names), integer=True)


def declared_sign(x: sp.Symbol) -> list[sp.Expr]:
    """What is not negative because of the sign that an integer was declared to have."""
    if not (x.is_nonnegative or x.is_nonpositive):
        return []
    return [(x if x.is_nonnegative else -x) - int(x.is_zero is False)]


def whole(size: sp.Expr, at: Values, what: str, low: int, high: int | None = None) -> int:
    return integer(size.subs(at), what, low, high)


class FamilyModel:
    """A ``Family``'s inside, which is its ``_model_``. Components are independent and alike."""

    name: str | None
    order: sp.Expr

    def parameters(self) -> tuple[sp.Symbol, ...]:
        raise NotImplementedError

    def conditions(self) -> tuple[sp.Expr, ...]:
        """What must not be negative for the parameters to give a member."""
        return ()

    def signature(self, at: Values) -> Signature:
        raise NotImplementedError

    def dual(self) -> FamilyModel:
        raise NotImplementedError

    def h(self, p: sp.Expr) -> sp.Expr:
        raise NotImplementedError

    def slope(self, p: sp.Expr) -> sp.Expr:
        """h'(p), in a form that every member can evaluate at 0 and 1."""
        raise NotImplementedError

    def mean(self) -> sp.Expr:
        """The mean lifetime with exponential components of rate 1."""
        u = sp.Symbol(fresh("uvw", *self.parameters()).name, positive=True)
        return sp.Integral(self.h(u) / u, (u, 0, 1))

    def definition(self, label: str | None) -> list[Block]:
        raise NotImplementedError

    def member(self, values: Mapping[sp.Symbol, int]) -> Signature:
        needed = self.parameters()
        if not isinstance(values, Mapping) or not set(needed) <= set(values):
            raise SymsigError(f"Give a mapping with a value for each of {list(needed)}.")
        at = {x: sp.Integer(integer(values[x], str(x), -(10**9))) for x in needed}
        try:
            size = whole(self.order, at, "The order", 1)
            require("components", size, "The signature has {} entries")
            return self.signature(at)
        except SymsigError as error:
            raise SymsigError(f"At {at} the family is not a signature. {error}") from None


@lasting
@dataclass(frozen=True)
class ClosedForm(FamilyModel):
    """Entry ``offset + index`` is ``term`` from ``first`` to ``last``."""

    term: sp.Expr
    first: sp.Expr
    last: sp.Expr
    order: sp.Expr
    offset: sp.Expr
    index: sp.Symbol
    name: str | None = field(compare=False)

    @property
    def expressions(self) -> tuple[sp.Expr, ...]:
        return self.term, self.first, self.last, self.order, self.offset, self.index

    def parameters(self) -> tuple[sp.Symbol, ...]:
        symbols = in_order(set().union(*(x.free_symbols for x in self.expressions)))
        return tuple(symbol for symbol in symbols if symbol != self.index)

    def signature(self, at: Values) -> Signature:
        offset = whole(self.offset, at, "The shift", -(10**9))
        first = whole(self.first, at, "The first index", -(10**9))
        last = whole(self.last, at, "The last index", -(10**9))
        term = self.term.subs(at)
        indices = range(1 - offset, int(self.order.subs(at)) + 1 - offset)
        entries = [term.subs(self.index, r).doit() if first <= r <= last else 0 for r in indices]
        return Signature(entries, name=self.name)

    def dual(self) -> ClosedForm:
        """The entries in reverse, with the index running over the same range."""
        ends = self.first + self.last
        term = self.term.subs(self.index, ends - self.index)
        offset = sp.expand(self.order + 1 - self.offset - ends)
        return replace(self, term=term, offset=offset, name=None)

    def _mixed(self, value: sp.Expr, i: sp.Symbol) -> sp.Expr:
        """The mean, by the signature, of a function of the position ``i``."""
        low = sp.Max(self.first, 1 - self.offset)
        high = sp.Min(self.last, self.order - self.offset)
        r = fresh(self.index.name[0] + "rs", value, *self.parameters())
        summand = self.term.subs(self.index, r) * value.subs(i, r + self.offset)
        return sp.Sum(summand, (r, low, high))

    def h(self, p: sp.Expr) -> sp.Expr:
        """By inclusion and exclusion, so that no limit of one sum is the index of the other."""
        i, j, n = sp.Dummy(), fresh("jl", p, *self.expressions), self.order
        ways = (-1) ** (j - n + i - 1) * sp.binomial(j - 1, n - i) * sp.binomial(n, j)
        return self._mixed(sp.Sum(ways * p**j, (j, 1, n)), i)

    def slope(self, p: sp.Expr) -> sp.Expr:
        i, n = sp.Dummy(), self.order
        return self._mixed(i * sp.binomial(n, i) * (1 - p) ** (i - 1) * p ** (n - i), i)

    def mean(self) -> sp.Expr:
        i = sp.Dummy()
        return self._mixed(sp.harmonic(self.order) - sp.harmonic(self.order - i), i)

    def definition(self, label: str | None) -> list[Block]:
        name = math("s") if label is None else math("s_{#}", label)
        r, at = self.index, math("#(#)", name, self.index + self.offset)
        if self.first == self.last:
            span = text("at $# = #$", r, self.first)
        else:
            span = text("for $# <= # <= #$", self.first, r, self.last)
        return [
            text("Let $#$ be the signature of order $#$ with the entries", name, self.order),
            Display(math("# = #", at, self.term)),
            text("#, and 0 elsewhere.", span),
        ]
