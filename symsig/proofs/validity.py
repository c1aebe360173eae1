"""Whether what stands for a law is one. A witness that gives no law refutes nothing."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symsig.errors import SymsigError
from symsig.lifetimes.inputs import as_law
from symsig.lifetimes.laws import TIME, ComponentLaw
from symsig.lifetimes.powers import substituted
from symsig.proofs.domain import Domain
from symsig.proofs.translation import Translator
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import variables
from symsig.signs.elementary.goals import FunctionGoal
from symsig.signs.elementary.prover import Search
from symsig.signs.elementary.substitution import POSITIVE


def is_proper(law: ComponentLaw) -> bool:
    """Whether it is seen to run continuously from 1 to 0."""
    try:
        return not law.jumps() and law.never_fails() == 0
    except SymsigError:
        return False


def is_law_at(law: ComponentLaw, witness: Mapping[sp.Basic, sp.Expr]) -> bool:
    """Whether it is shown to be a law, with these values of its symbols and undefined functions."""
    numbers = {x: value for x, value in witness.items() if x in law.parameters}
    if (conditions := law.validity()) is not None:
        return all(_is_met(condition, numbers) for condition in conditions)
    t = sp.Symbol("t", positive=True)
    survival = substituted(law.survival, {**numbers, TIME: t})
    for function, value in witness.items():
        if isinstance(value, sp.Lambda):
            survival = survival.replace(function, value)
    try:
        return is_proper(as_law(survival, t)) and _never_rises(survival, t)
    except SymsigError:
        return False


def _is_met(condition: sp.Basic, numbers: Mapping[sp.Basic, sp.Expr]) -> bool:
    try:
        return condition.xreplace(numbers) is sp.true
    except TypeError:  # It compares a number that is not real.
        return False


def _never_rises(survival: sp.Expr, t: sp.Symbol) -> bool:
    domain = Domain((t,), (POSITIVE,))
    reader = Reader(variables(domain.box))
    density = -reader(Translator(domain, ())(survival)).derivative(0)
    return is_shown(reader, domain, FunctionGoal.of(density, domain.region(), False))


def is_shown(reader: Reader, domain: Domain, *goals: FunctionGoal) -> bool:
    """Whether each denominator and base that was read is proved positive, and then each goal."""
    bases = (FunctionGoal.of(f, domain.region(), True) for f in reader.positive)
    return all(Search(goal).proof() is not None for goal in (*bases, *goals))
