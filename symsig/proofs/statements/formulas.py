"""From the formulas that symsig returns to a claim: branches are chosen, derivatives taken, and
special functions named."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from flint import ctx, fmpq
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symsig._exact import NotRational, to_quotient, to_range, to_rational
from symsig.errors import SymsigError, shown
from symsig.lifetimes.balls import Compiled
from symsig.lifetimes.functions import expm1
from symsig.notation.blocks import Text, text
from symsig.notation.plain import plain
from symsig.proofs.domain import Domain, polynomial_condition
from symsig.proofs.reductions.claim import Claim
from symsig.proofs.reductions.composite import Pieces, Restated
from symsig.proofs.reductions.functions import FunctionClaim
from symsig.proofs.reductions.relations import RelationClaim
from symsig.proofs.reductions.special import SpecialClaim
from symsig.proofs.translation import NotElementary, Translator, laws_in
from symsig.proofs.validity import is_shown
from symsig.proofs.wording.base import for_all
from symsig.proofs.wording.functions import FunctionWording
from symsig.signs.elementary.enclosures import around
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import variables
from symsig.signs.elementary.goals import FunctionGoal
from symsig.signs.elementary.substitution import POSITIVE
from symsig.signs.roots import UNIT, Range

_OF_TIME = (sp.exp, expm1, AppliedUndef, sp.erf, sp.erfc, sp.uppergamma, sp.lowergamma, Relational)

UNDEFINED = sp.Function("undefined")()
"""Stands for the nan in a branch, as of a hazard rate once failure is certain."""


def timelike(*sides: sp.Expr) -> set[sp.Symbol]:
    """The symbols inside an exponential, a law or the condition of a branch: times and rates."""
    free = set().union(*(side.free_symbols for side in sides))
    return {x for side in sides for part in side.atoms(*_OF_TIME) for x in part.free_symbols & free}


def relation_claim(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Claim:
    """Raises ``NotElementary`` for a function that no proof can use."""
    sides = sp.Tuple(left, right)
    if sides.has(sp.Integral):
        return _of_integrals(left, relation, right, domain)
    if not sides.has(sp.Piecewise, sp.Derivative):
        return _smooth(left, relation, right, domain)
    claims = [_smooth(a, relation, b, piece) for (a, b), piece in _pieces(sides, domain)]
    link = text("The formulas have branches, so take each range in turn.")
    if not claims[1:]:
        return claims[0]
    return _restated(left, relation, right, domain, Pieces(tuple(claims)), link, True)


def _restated(
    left: sp.Expr,
    relation: str,
    right: sp.Expr,
    domain: Domain,
    inner: Claim,
    link: Text,
    equivalent: bool,
) -> Restated:
    words = FunctionWording(FunctionClaim(left, relation, right, domain, laws_in(left, right)))
    return Restated(words.headline(), words.statement(), words.scope(), inner, link, equivalent)


def _of_integrals(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Claim:
    """Two means, such as ``mean_lifetime`` gives, through their survival functions."""
    gap = sp.expand_mul(left - right, deep=False)
    integrals = sorted(gap.atoms(sp.Integral), key=sp.default_sort_key)
    weights = [gap.coeff(integral) for integral in integrals]
    rest = gap - sp.Add(*(c * x for c, x in zip(weights, integrals, strict=True)))
    ranges = {tuple(limit[1:]) for integral in integrals for limit in integral.limits}
    simple = all(len(x.limits) == 1 and not x.function.has(sp.Integral) for x in integrals)
    if rest != 0 or len(ranges) != 1 or not simple or sp.Tuple(*weights).has(sp.Integral):
        raise NotElementary("Integrals can be compared only with integrals over the same range.")
    (ends,) = ranges
    if (
        len(ends) != 2
        or not all(end.is_Rational or end == sp.oo for end in ends)
        or ends[0] >= ends[1]
    ):
        raise NotElementary("The range of an integral must have rational ends, in order.")
    t = domain.unused("t")
    terms = (
        c * x.function.xreplace({x.variables[0]: t})
        for c, x in zip(weights, integrals, strict=True)
    )
    span = to_range(sp.Interval.open(*ends), t)
    wider = Domain((t, *domain.symbols), (span, *domain.box), domain.conditions)
    inner = relation_claim(sp.Add(*terms), relation, sp.S.Zero, wider)
    link = text(
        "It is enough that the integrands are so related, provided that the integrals are finite."
    )
    claim = _restated(left, relation, right, domain, inner, link, False)
    return replace(claim, whole=text("#, if these integrals are finite", claim.whole))


def _smooth(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Claim:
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
    is_closed = any(side.included_ends() for side in domain.box)
    return (is_closed and _with_an_end_apart(left, right, domain, claim)) or claim


def _with_an_end_apart(
    left: sp.Expr, right: sp.Expr, domain: Domain, claim: FunctionClaim
) -> Claim | None:
    """In two pieces, if what is under a root is 0 at an end that the range includes."""
    if (failure := claim.undefined) is None:
        return None
    for axis in (axis for axis in failure.base.axes() if axis < len(domain.box)):
        x, side, end = domain.symbols[axis], domain.box[axis], failure.point[axis]
        at_end = {x: to_rational(end)}
        values = [part.xreplace(at_end) for part in sp.Tuple(left, right).atoms(sp.Pow, sp.log)]
        if end not in side.included_ends() or any(
            value.has(sp.zoo, sp.nan, sp.I) or value.is_extended_real is False for value in values
        ):
            continue
        rest = side._replace(has_low=False) if end == side.low else side._replace(has_high=False)
        inside = replace(domain, box=(*domain.box[:axis], rest, *domain.box[axis + 1 :]))
        face = replace(domain, conditions=(*domain.conditions, (x - at_end[x], "=")))
        pieces = [
            _smooth(left.xreplace(at_end), claim.relation, right.xreplace(at_end), face),
            *(_smooth(value, "=", value, face) for value in _doubtful(left, right, at_end, face)),
            _smooth(left, claim.relation, right, inside),
        ]
        link = text("Take the end $# = #$ by itself.", x, end)
        return _restated(left, claim.relation, right, domain, Pieces(tuple(pieces)), link, True)
    return None


def _doubtful(
    left: sp.Expr, right: sp.Expr, at_end: dict[sp.Symbol, sp.Rational], face: Domain
) -> Iterator[sp.Expr]:
    """Quotients and logarithms that may have no value at an end, where a factor 0 hides them."""
    kept = sp.Tuple(left, right).xreplace(at_end)
    for part in sp.ordered(sp.Tuple(left, right).atoms(sp.Pow, sp.log)):
        value = part.xreplace(at_end)
        if (part.is_Pow and part.exp.is_positive) or value.is_number or kept.has(value):
            continue
        if not _is_defined(value, face):
            yield value


def _holds(relation: sp.Basic, domain: Domain) -> bool:
    """Whether an inequality is proved throughout the domain."""
    if not isinstance(relation, sp.Gt | sp.Ge | sp.Lt | sp.Le):
        return relation is sp.true
    laws, reader = laws_in(relation), Reader(variables(domain.box))
    gap = reader(Translator(domain, laws)(relation.gts - relation.lts))
    goal = FunctionGoal.of(gap, domain.region(), isinstance(relation, sp.Gt | sp.Lt))
    return is_shown(reader, domain, goal)


def _is_defined(x: sp.Expr, domain: Domain) -> bool:
    """Whether every denominator and every base in it is proved positive throughout the domain."""
    names = _Names(domain)
    named = names.within(x)
    reader = Reader(variables(names.domain.box))
    reader(Translator(names.domain, laws_in(named))(named))
    return is_shown(reader, names.domain)


def _pieces(sides: sp.Tuple, domain: Domain) -> Iterator[tuple[sp.Tuple, Domain]]:
    """Parts of the domain, each with the branches that hold on it and its derivatives taken."""
    for test in sorted(sides.atoms(Relational), key=sp.default_sort_key):
        if _holds(test, domain):
            yield from _pieces(sides.xreplace({test: sp.true}), domain)
        elif _holds(test.negated, domain):
            yield from _pieces(sides.xreplace({test: sp.false}), domain)
        elif any(x.has(test) for x in sides.atoms(sp.Derivative)):
            raise SymsigError(
                f"There may be no derivative where {shown(test)} changes. Leave that point out of "
                "the range with where=."
            )
        else:
            for case, truth in ((test, sp.true), (test.negated, sp.false)):
                if (piece := _narrowed(domain, case)) is not None:
                    yield from _pieces(sides.xreplace({test: truth}), piece)
        return
    if sides.has(UNDEFINED, sp.nan):
        raise SymsigError(
            f"A side of the relation is undefined {plain(for_all(domain))}. Leave that out of the "
            "range with where=."
        )
    yield (
        sides.replace(lambda x: isinstance(x, sp.Derivative), lambda x: x.doit(deep=False)),
        domain,
    )


def _narrowed(domain: Domain, test: sp.Basic) -> Domain | None:
    """The part on which an inequality holds, unless that is surely empty."""
    if (condition := polynomial_condition(test)) is None:
        raise NotElementary(
            f"The formula changes where {shown(test)} does, which is no polynomial."
        )
    ranges = dict(zip(domain.symbols, domain.box, strict=True))
    piece = Domain.of(ranges, [*domain.conditions, condition])
    return None if piece.is_empty() else piece


class _Names:
    """Gives each special function or constant a variable, in a range that surely holds it."""

    def __init__(self, domain: Domain) -> None:
        self._stated = self.domain = domain
        self.meanings: dict[sp.Expr, sp.Symbol] = {}

    def within(self, x: sp.Expr) -> sp.Expr:
        if x is sp.pi or (isinstance(x, sp.gamma) and self._are_positive(x.args)):
            return self._named(x, POSITIVE)
        if isinstance(x, sp.erf | sp.erfc):
            if not _is_defined(x.args[0], self._stated):
                raise SymsigError(
                    f"{shown(x)} is not seen to be defined and real {plain(for_all(self._stated))}."
                )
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
