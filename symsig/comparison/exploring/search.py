"""The search for the smallest systems on which a conjecture fails."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import TypeAlias

import sympy as sp
from sympy.logic.boolalg import BooleanAtom

from symsig._pickles import lasting
from symsig.errors import SymsigError, UndecidedError, shown
from symsig.guards.progress import Progress
from symsig.notation.blocks import Block, text
from symsig.notation.displayed import Displayed
from symsig.proofs.verdict import Verdict
from symsig.proofs.wording.systems import introduced
from symsig.systems.catalogue import checked_order, coherent_systems
from symsig.systems.system import System

Case = tuple[System, ...]
Conjecture: TypeAlias = Callable[..., Verdict | bool | BooleanAtom | None]
"""A function of one system or of two."""


@lasting
@dataclass(frozen=True, repr=False)
class Search(Displayed):
    """The result of ``find_counterexample``, whose docstring describes the attributes."""

    systems: Case | None
    verdict: Verdict | None
    passed: int
    undecided: tuple[Case, ...]
    max_order: int
    _arity: int

    def __bool__(self) -> bool:
        return self.systems is not None

    def _document_(self) -> Sequence[Block]:
        tally = text("held in # and was undecided in #", self.passed, len(self.undecided))
        if self.systems is None:
            cases = "coherent systems" if self._arity == 1 else "ordered pairs of coherent systems"
            return [
                text(
                    f"No counterexample was found among the # {cases} of orders 1 to #, each "
                    "system under one labelling. The claim #. This says nothing of larger or "
                    "mixed systems.",
                    self.passed + len(self.undecided),
                    self.max_order,
                    tally,
                )
            ]
        blocks: list[Block] = [text("The claim fails. Of the cases before this one, it #.", tally)]
        for i, system in enumerate(self.systems, 1):
            blocks.append(text("System # has #.", i, introduced(system, str(i), most=200)))
        return blocks


def find_counterexample(claim: Conjecture, max_order: int) -> Search:
    """The smallest coherent system, or pair of them, on which ``claim`` fails.

    Cases are tried by their larger order and then by the smaller, with each system under
    the one labelling that ``coherent_systems`` gives it.

    Parameters
    ----------
    claim
        A function of one or two systems that returns ``True``, ``False`` or a ``Verdict``.
        A case is undecided if it returns ``None`` or uses an undecided verdict as a truth value.
    max_order
        At most 6. There are 43,264 pairs up to order 5, but 267 million up to order 6.

    Returns
    -------
    Search
        It is true when a counterexample was found, and prints what was searched. ``systems``
        holds the failing arguments, or is ``None``, and ``verdict`` the refutation if the claim
        returned one. ``passed`` counts the cases that held, and ``undecided`` lists those that
        were undecided.

    Examples
    --------
    >>> import symsig as ss
    >>> ss.find_counterexample(lambda s: ss.prove_preserves(s, "IFR"), 4).systems
    (System(x1 | (x2 & x3)),)
    """
    arity, largest = _arity(claim), checked_order(max_order)
    passed, undecided = 0, list[Case]()
    sizes = sorted(product(range(1, largest + 1), repeat=arity), key=lambda n: (max(n), min(n)))
    with Progress("Searching for a counterexample", 0) as progress:
        for orders in sizes:
            catalogues = [coherent_systems(n) for n in orders]
            progress.total += prod(map(len, catalogues))
            for case in product(*catalogues):
                holds, verdict = _answer(claim, case)
                if holds is False:
                    return Search(case, verdict, passed, tuple(undecided), largest, arity)
                if holds is None:
                    undecided.append(case)
                passed += bool(holds)
                progress.advance()
    return Search(None, None, passed, tuple(undecided), largest, arity)


def _arity(claim: Conjecture) -> int:
    try:
        signature = inspect.signature(claim)
    except (TypeError, ValueError):
        raise SymsigError(f"The claim must be a function, not {shown(claim)}.") from None
    for count in (1, 2):
        try:
            signature.bind(*range(count))
        except TypeError:
            continue
        return count
    raise SymsigError("The claim must be a function of one system or of two.")


def _answer(claim: Conjecture, case: Case) -> tuple[bool | None, Verdict | None]:
    try:
        answer = claim(*case)
    except UndecidedError:
        answer = None
    if isinstance(answer, Verdict):
        return answer.holds, answer
    if answer is None:
        return None, None
    if answer is sp.true or answer is sp.false or type(answer).__name__ in ("bool", "bool_"):
        return bool(answer), None
    raise SymsigError(
        f"The claim returned {shown(answer)}, not True, False or a Verdict. Pass a relation "
        "in p to prove, and return its verdict."
    )
