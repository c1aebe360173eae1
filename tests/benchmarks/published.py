"""Published kinds of claim, beside Z3 on the finished polynomial; then random claims of each kind.

``python tests/benchmarks/published.py [COUNT]`` stops at the first disagreement with a definition.
"""

import random
import sys
import time
from collections import Counter
from pathlib import Path

import z3

import symsig as ss
from symsig.proofs.reductions.functions import ElementaryClaim
from symsig.signs.elementary import substitution
from symsig.signs.elementary.goals import slacks


def finished(verdict):
    """The polynomial goal that the claim itself comes to."""
    claim = verdict._answer_.claim
    if not isinstance(claim, ElementaryClaim):
        return claim.goals[0]
    own = next(x for x in claim.arguments() if x.by in (None, getattr(claim, "name", None)))
    goal = own.goals[0]
    for change in slacks(goal.region):
        goal = goal.changed(change)
    return substitution.relaxed(goal, 5000).goal


def z3_answer(goal, seconds):
    (f, _), (box, assumptions) = goal
    x = [z3.Real(f"x{i}") for i in range(len(box))]

    def term(g):
        parts = (
            z3.Product(
                z3.RealVal(str(c)), *(v for v, e in zip(x, key, strict=True) for _ in range(e))
            )
            for key, c in g.terms()
        )
        return z3.Sum(z3.RealVal(0), *parts)

    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=1000 * seconds)
    for v, (low, high, has_low, has_high) in zip(x, box, strict=True):
        if low is not None:
            solver.add(v >= z3.RealVal(str(low)) if has_low else v > z3.RealVal(str(low)))
        if high is not None:
            solver.add(v <= z3.RealVal(str(high)) if has_high else v < z3.RealVal(str(high)))
    for g, relation in assumptions:
        solver.add({">": term(g) > 0, ">=": term(g) >= 0, "=": term(g) == 0}[relation])
    solver.add(term(f) < 0)
    start = time.process_time()
    return solver.check(), time.process_time() - start


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parent.parent))
    from published_claims import PART_A
    from random_lifetimes import KINDS, altered_trial, cold_standby, trial

    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    for row, (expected, claim) in PART_A.items():
        start = time.process_time()
        verdict = claim()
        assert verdict.holds is expected and ss.check(verdict.certificate)
        ours = time.process_time() - start
        answer, theirs = z3_answer(finished(verdict), 5)
        peer = f"Z3 {answer} in {theirs:.3f} s"
        print(f"{row:<20} {expected!s:<6} {ours:6.3f} s with its check; {peer}", flush=True)
    for kind in KINDS if count else ():
        outcomes = Counter(trial(random.Random(seed), kind) for seed in range(count))
        seeds = range(count // 10 * (kind is not cold_standby))
        changed = sum((altered_trial(random.Random(seed), kind) for seed in seeds), Counter())
        print(kind.__name__, dict(outcomes), "altered:", dict(changed), flush=True)
