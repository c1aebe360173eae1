"""Shared by the benchmarks, which are scripts: ``python tests/benchmarks/NAME.py``."""

import os
import time
from pathlib import Path

DATA = Path(os.environ.get("SYMSIG_DATA", Path(__file__).resolve().parents[3] / "shared" / "data"))


def timed(job, repeats=1):
    """The job's result, and its best time in seconds."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = job()
        best = min(best, time.perf_counter() - start)
    return result, best


def spent(job, clock=time.process_time):
    """The job's result, and its process time, which other work disturbs less."""
    start = clock()
    return job(), clock() - start


def report(case, seconds, note=""):
    print(f"{case:<66} {seconds:>9.3f} s  {note}", flush=True)
