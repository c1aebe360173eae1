"""From the formulas that symsig returns to a claim: branches are chosen, derivatives taken, and
special functions named."""

from __future__ import annotations

import sympy as sp
from flint import ctx, fmpq
from sympy.core.function import AppliedUndef

from symsig._exact import NotRational, to_quotient
from symsig.errors import SymsigError, shown
from symsig.lifetimes.balls import Compiled
from symsig.lifetimes.functions import expm1
from symsig.proofs.domain import Domain
from symsig.proofs.reductions.claim import Claim
from symsig.proofs.reductions.functions import FunctionClaim
from symsig.proofs.reductions.relations import RelationClaim
from symsig.proofs.reductions.special import SpecialClaim
from symsig.proofs.translation import Translator, laws_in
from symsig.signs.enclosures import around
from symsig.signs.expressions import Reader
from symsig.signs.function_goals import FunctionGoal
from symsig.signs.function_prover import Search
from symsig.signs.functions import variables
from symsig.signs.roots import UNIT, Range
from symsig.signs.substitution import POSITIVE

_OF_TIME = (sp.exp, expm1, AppliedUndef, sp.erf, sp.erfc, sp.uppergamma, sp.lowergamma)


def timelike(*sides: sp.Expr) -> set[sp.Symbol]:
    """The symbols that stand inside an exponential or a law, as times and rates do."""
    return {x for side in sides for part in side.atoms(*_OF_TIME) for x in part.free_symbols}


def relation_claim(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Claim:
    """Raises ``NotElementary`` for a function that no proof can use."""
    left, right = (_worked_out(side, domain) for side in (left, right))
    try:
        for side in (left, right):
            to_quotient(side, domain.symbols)
    except NotRational:
        return _elementary(left, relation, right, domain)
    return RelationClaim(left, relation, right, domain)


def _elementary(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Claim:
    names = _Names(domain)
    plain_left, plain_right = names.within(left), names.within(right)
    laws = laws_in(left, right)
    if not names.meanings:
        claim = FunctionClaim(left, relation, right, domain, laws)
    else:
        meanings = tuple((symbol, value) for value, symbol in names.meanings.items())
        claim = SpecialClaim(plain_left, relation, plain_right, names.domain, laws, meanings)
    claim.sides  # noqa: B018 - written now, to learn whether they can be
    return claim


def _holds(relation: sp.Basic, domain: Domain) -> bool:
    """Whether an inequality is proved throughout the domain."""
    if not isinstance(relation, sp.Gt | sp.Ge | sp.Lt | sp.Le):
        return relation is sp.true
    laws, reader = laws_in(relation), Reader(variables(domain.box))
    gap = reader(Translator(domain, laws)(relation.gts - relation.lts))
    goal = FunctionGoal.of(gap, domain.region(), isinstance(relation, sp.Gt | sp.Lt))
    bases = [goal.about(f, True) for f in reader.positive]
    return all(Search(x).proof() is not None for x in (*bases, goal))


def _truth(condition: sp.Basic, domain: Domain) -> bool:
    def settled(relation: sp.Basic) -> sp.Basic:
        if _holds(relation, domain):
            return sp.true
        if _holds(relation.negated, domain):
            return sp.false
        raise SymsigError(
            f"The formula changes where {shown(relation)} does, and that is not settled on this "
            "range. Prove the claim for each piece with where=, or give two distributions to "
            "prove_order."
        )

    return bool(condition.replace(lambda part: part.is_Relational, settled))


def _worked_out(side: sp.Expr, domain: Domain) -> sp.Expr:
    """With the branch of each ``Piecewise`` that holds on the domain, and its derivatives taken."""
    if not side.has(sp.Piecewise, sp.Derivative):
        return side

    def branch(piecewise: sp.Expr) -> sp.Expr:
        return next((x for x, condition in piecewise.args if _truth(condition, domain)), sp.nan)

    chosen = side.replace(lambda part: isinstance(part, sp.Piecewise), branch)
    if chosen.has(sp.nan):
        raise SymsigError("A side of the relation is undefined on this range.")
    return chosen.replace(lambda x: isinstance(x, sp.Derivative), lambda x: x.doit(deep=False))


class _Names:
    """Gives each special function or constant a variable, in a range that surely holds it."""

    def __init__(self, domain: Domain) -> None:
        self._stated = self.domain = domain
        self.meanings: dict[sp.Expr, sp.Symbol] = {}

    def within(self, x: sp.Expr) -> sp.Expr:
        if x is sp.pi or (isinstance(x, sp.gamma) and self._are_positive(x.args)):
            return self._named(x, POSITIVE)
        if isinstance(x, sp.erf | sp.erfc):
            tail = self._named(sp.erfc(x.args[0], evaluate=False), Range(fmpq(0), fmpq(2)))
            return tail if isinstance(x, sp.erfc) else 1 - tail
        if isinstance(x, sp.uppergamma | sp.lowergamma) and self._are_positive(x.args):
            whole = sp.gamma(x.args[0])
            tail = self._named(sp.uppergamma(*x.args, evaluate=False) / whole, UNIT)
            return self.within(whole) * (tail if isinstance(x, sp.uppergamma) else 1 - tail)
        if not x.has(sp.pi, sp.gamma, sp.erf, sp.erfc, sp.uppergamma, sp.lowergamma):
            return x
        return x.func(*map(self.within, x.args))

    def _are_positive(self, values: tuple[sp.Expr, ...]) -> bool:
        return all(_holds(sp.Gt(x, 0, evaluate=False), self._stated) for x in values)

    def _named(self, value: sp.Expr, side: Range) -> sp.Symbol:
        if value not in self.meanings:
            if value.is_number:
                with ctx.workprec(128):
                    side = around(Compiled(value).ball()) or side
            symbol = self.meanings[value] = self.domain.unused(f"q{len(self.meanings) + 1}")
            old = self.domain
            self.domain = Domain((*old.symbols, symbol), (*old.box, side), old.conditions)
        return self.meanings[value]
