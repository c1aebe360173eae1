"""The time to import symsig and to get a first result, beside the import of SymPy.

Give the folder of another version of symsig to time that as well.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import report

STEPS = {
    "import symsig": "",
    "and a first signature": "ss.bridge().signature()",
    "and a first proof": "ss.prove_order(ss.series(2), ss.bridge(), 'st')",
    "and every public name": "from symsig import *",
}
SCRIPT = """
import time
start = time.process_time()
import sympy
middle = time.process_time()
import symsig as ss
{}
print(middle - start, time.process_time() - middle)
"""


def best(folder, step, cache):
    """The least process times of SymPy and of symsig, with compiled files at hand."""
    env = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
    env["PYTHONPATH"] = str(folder)
    command = [sys.executable, "-c", SCRIPT.format(step)]
    runs = [subprocess.check_output(command, cwd=folder, env=env).split() for _ in range(6)]
    return [min(map(float, column)) for column in zip(*runs, strict=True)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        for folder in (Path(__file__).resolve().parents[2], *map(Path, sys.argv[1:])):
            print(folder.name)
            for case, step in STEPS.items():
                theirs, ours = best(folder.resolve(), step, cache)
                report(f"  {case}", ours, f"{ours / theirs:.2f} times SymPy's {theirs:.2f} s")
