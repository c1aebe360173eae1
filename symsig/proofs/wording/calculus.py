"""The steps of a proof that use derivatives, expansions and enclosures, in words."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symsig.notation.algebra import inequality, interval
from symsig.notation.blocks import Block, Display, Items, Math, Text, math, series_of, text
from symsig.signs.elementary.covers import leading_term
from symsig.signs.elementary.expressions import Reader
from symsig.signs.elementary.functions import UNITY, Function, constant
from symsig.signs.elementary.goals import FunctionGoal, FunctionProof
from symsig.signs.elementary.rescaling import rescaled
from symsig.signs.polynomials import read, ring
from symsig.signs.regions import Sign
from symsig.signs.roots import Range

if TYPE_CHECKING:
    from symsig.proofs.wording.functions import Teller


def _undivided(goal: FunctionGoal, step: FunctionProof) -> tuple[Function, FunctionProof]:
    """What a step divides by, which may be 1, and the step that follows."""
    if step["rule"] != "divide":
        return UNITY, step
    return Reader(goal.variables)(step["factor"]), step["proof"]


def _introduced(teller: Teller, subject: Math, f: Function) -> list[Block]:
    formula = teller.short(f)
    return [] if formula is None else [text("We have"), Display(math("# = #.", subject, formula))]


class _Run(NamedTuple):
    """One division and some derivatives: each function's sign at the end, and the result."""

    factor: Function
    at_end: list[tuple[FunctionGoal, FunctionProof]]
    result: Function


def _by_slopes(
    teller: Teller, subject: Math, goal: FunctionGoal, step: FunctionProof
) -> list[Block]:
    """Successive steps from one end are told as one."""
    first = _undivided(goal, step)[1]
    axis, way = first["variable"], 1 if first["end"] == "low" else -1
    x, end = teller.symbols[axis], goal.region.box[axis][way < 0]
    f, runs = goal.f, list[_Run]()
    while (pair := _undivided(goal, step))[1].get("end") == first["end"]:
        factor, own = pair
        f, (start, step) = f / factor, own["proofs"]
        strict = goal.strict and goal.region.box[axis].holds(end)
        at_end = [(goal.about(f.put({axis: constant(end)}), strict), start)]
        f = f.derivative(axis) * way
        if factor == UNITY and runs and way > 0:
            runs[-1] = _Run(runs[-1].factor, runs[-1].at_end + at_end, f)
        else:
            runs.append(_Run(factor, at_end, f))

    blocks = [*_introduced(teller, subject, goal.f), text("With derivatives in $#$, put", x)]
    name = subject
    for number, run in enumerate(runs, 1):
        times = len(run.at_end)
        if run.factor != UNITY:
            name = math("(# * #)", teller.written(run.factor**-1), name)
        marks = "'" * times if times <= 3 else f"^{{({times})}}"
        derived, name = math("-" * (way < 0) + "#" + marks, name), teller.function_name()
        formula, stop = teller.short(run.result), ".,"[number < len(runs)]
        shown = math("") if formula is None else math(" = #", formula)
        blocks.append(Display(math(f"# = ##{stop}", name, derived, shown)))

    starts = [start for run in runs for start in run.at_end]
    values = [teller.short(own.f) for own, _ in starts]
    which = "each function that was differentiated" if starts[1:] else "what was differentiated"
    if all(value == 0 for value in values):
        blocks.append(text(f"At $# = #$, {which} is 0.", x, end))
    elif None in values:
        blocks.append(
            text(f"At $# = #$, the certificate shows that {which} is not negative.", x, end)
        )
    else:
        listed = series_of(value for value in values if value is not None)
        said = "the functions that were differentiated are in turn" if starts[1:] else f"{which} is"
        blocks.append(text(f"At $# = #$, {said} #.", x, end, listed))
        if any(own.f.axes() and proof["rule"] != "terms" for own, proof in starts):
            blocks.append(text("The certificate shows that none of these is negative."))
    sign = "positive" if goal.strict else "non-negative"
    blocks.append(text(f"So $#$ is {sign} if $#$ is.", subject, name))
    if step["rule"] == "terms":
        return [*blocks, text("And that is plain.")]
    return blocks + teller.tell(name, goal.about(f, goal.strict), step)


def _by_division(
    teller: Teller, subject: Math, goal: FunctionGoal, step: FunctionProof
) -> list[Block]:
    factor, inner = _undivided(goal, step)
    if inner["rule"] == "monotone":
        return _by_slopes(teller, subject, goal, step)
    name = teller.function_name()
    said = text("Now $#$ is $#$ times a function $#$.", subject, teller.written(factor), name)
    return [said, *teller.tell(name, goal.about(goal.f / factor, goal.strict), inner)]


def _by_rescaling(
    teller: Teller, subject: Math, goal: FunctionGoal, step: FunctionProof
) -> list[Block]:
    axis, reader = step["variable"], Reader(goal.variables)
    value = rescaled(goal.variables[axis], reader(step["scale"]), reader(step["power"]))
    new = teller.renamed(axis)
    said = text(
        "Substitute $# = #$, where $#$ too ranges over $(0, oo)$.",
        teller.symbols[axis], new.written(value), new.symbols[axis],
    )  # fmt: skip
    inner = goal.about(goal.f.put({axis: value}), goal.strict)
    return [said, *new.tell(subject, inner, step["proof"])]


def _by_cases(
    teller: Teller, subject: Math, goal: FunctionGoal, step: FunctionProof
) -> list[Block]:
    g = read(step["polynomial"], ring(len(goal.variables)))
    cases = [
        [
            text("Suppose that $#$.", inequality(case, teller.symbols)),
            *teller.tell(subject, goal._replace(region=goal.region.assuming(case)), proof),
        ]
        for case, proof in zip((Sign(g, ">="), Sign(-g, ">")), step["proofs"], strict=True)
    ]
    return [text("There are two cases."), Items(cases)]


def _by_pieces(
    teller: Teller, subject: Math, goal: FunctionGoal, step: FunctionProof
) -> list[Block]:
    """Neighbouring pieces that Taylor's theorem settles are told as one."""
    axis = step["variable"]
    whole, x = goal.region.box[axis], teller.symbols[axis]
    ends = [whole.low, *map(fmpq, step["breakpoints"]), whole.high]
    items: list[list[Block]] = []
    start = 0
    for index, proof in enumerate(step["proofs"]):
        low, high = ends[start], ends[index + 1]
        side = Range(low, high, *(end is not None and whole.holds(end) for end in (low, high)))
        following = step["proofs"][index + 1 : index + 2]
        if proof["rule"] == "expansion":
            items.append([_near_an_end(teller, subject, goal, side, proof)])
        elif following and following[0]["rule"] != "expansion":
            continue
        else:
            parts = f", in each of {index + 1 - start} parts," * (index > start)
            said = f"On $#$, Taylor's theorem and interval arithmetic show{parts} that $# > 0$."
            items.append([text(said, interval(side), subject)])
        start = index + 1
    lead = [*_introduced(teller, subject, goal.f), text("Take the range of $#$ in pieces.", x)]
    steps = zip(pairwise(ends), step["proofs"], strict=True)
    reached = (pair[x["end"] == "high"] for pair, x in steps if x["rule"] == "expansion")
    zeros = [
        math("# = #", x, end)
        for end in dict.fromkeys(reached)
        if end is not None and whole.holds(end)
    ]
    limits = [text("By continuity, $# >= 0$ at #.", subject, series_of(zeros))] if zeros else []
    return [*lead, Items(items), *limits]


def _near_an_end(
    teller: Teller, subject: Math, goal: FunctionGoal, side: Range, step: FunctionProof
) -> Text:
    axis, is_low = step["variable"], step["end"] == "low"
    end = side.low if is_low else side.high
    place = math("-oo" if is_low else "oo") if end is None else math("#", end)
    term = teller.short(leading_term(goal.f, goal.variables[axis], side, step))
    named = text("a positive leading term") if term is None else text("the leading term $#$", term)
    return text(
        "As $#$ tends to $#$, the expansion of $#$ has #. A bound on the rest shows that $# > 0$ "
        "on $#$.",
        teller.symbols[axis], place, subject, named, subject,
        interval(side._replace(has_low=False) if is_low else side._replace(has_high=False)),
    )  # fmt: skip


STEPS: dict[str, Callable[[Teller, Math, FunctionGoal, FunctionProof], list[Block]]] = {
    "monotone": _by_slopes,
    "divide": _by_division,
    "rescale": _by_rescaling,
    "cases": _by_cases,
    "split": _by_pieces,
}
