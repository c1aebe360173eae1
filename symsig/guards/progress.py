"""Long work: a progress bar for someone who is watching, and a stop before memory runs out."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable
from time import monotonic
from traceback import clear_frames
from typing import TYPE_CHECKING, TypeVar

from symsig.guards import memory

if TYPE_CHECKING:
    from tqdm import tqdm

T = TypeVar("T")

QUIET = 3.0
"""The seconds for which a job runs before it shows a bar."""

BATCH = 512
"""How many nodes or states to work on between two calls of ``advance``."""

_PULSE = 0.02
_running = threading.local()
_stack_lock = threading.Lock()  # The stack size of new threads is one setting for the process.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_stack_lock.acquire,
        after_in_parent=_stack_lock.release,
        after_in_child=_stack_lock.release,
    )


def _open_bar(what: str, total: int, done: int) -> tqdm | None:
    """A bar on a terminal or in a notebook, and None anywhere else."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    terminal = getattr(sys.stderr, "isatty", lambda: False)()
    if not (terminal or hasattr(shell, "kernel")):
        return None
    from tqdm import tqdm

    # Steps differ too much in cost for a rate or a time to go to mean anything.
    template = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
    return tqdm(desc=what, total=total, initial=done, leave=False, miniters=0, bar_format=template)


class _Job:
    """What the stages of one job share: the clock, the bar and the watch on memory."""

    def __init__(self, stage: Progress) -> None:
        self.stage, self.abandoned = stage, False
        self._started = self._checked = monotonic()
        self._bar: tqdm | None = None
        self._floor, self._owner = 0, threading.get_ident()

    def pulse(self, stage: Progress) -> None:
        if self.abandoned:
            raise KeyboardInterrupt
        if (now := monotonic()) - self._checked < _PULSE:
            return
        self._checked = now
        room = memory.room()
        self._floor = self._floor or max(memory.LEAST, min(memory.RESERVE, room // 2))
        if room < self._floor:
            raise memory.exhausted(stage.what)
        self.stage = stage
        if self._owner == threading.get_ident():
            self.show()

    def show(self) -> None:
        stage = self.stage
        if self._bar is not None:
            self._bar.desc, self._bar.total = stage.what, stage.total
            self._bar.update(stage.done - self._bar.n)
        elif monotonic() - self._started >= QUIET:
            self._bar = _open_bar(stage.what, stage.total, stage.done)

    def end(self) -> None:
        self.abandoned = True
        if self._bar is not None:
            self._bar.close()


class Progress:
    """One stage of a job. Stages nest, and share the clock and the bar of the outermost."""

    def __init__(self, what: str, total: int) -> None:
        self.what, self.total, self.done = what, total, 0

    def __enter__(self) -> Progress:
        running = getattr(_running, "job", None)
        self._outermost = running is None
        self.job: _Job = running or _Job(self)
        _running.job = self.job
        return self

    def advance(self, steps: int = 1) -> None:
        self.done += steps
        self.job.pulse(self)

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        if self._outermost:
            _running.job = None
            self.job.end()
        if kind is MemoryError:
            raise memory.exhausted(self.what) from None


def aside(what: str, work: Callable[[], T], stack: int) -> T:
    """The result of ``work``, run on a thread with ``stack`` bytes of stack.

    The caller stays free to draw the bar and to take Ctrl-C while native code runs. Work that
    is abandoned so ends at its next ``advance``.
    """
    if getattr(_running, "stack", 0) >= stack:
        return work()
    memory.before_threads(stack, what)
    results: list[T] = []
    errors: list[BaseException] = []
    finished = threading.Event()

    def run() -> None:
        _running.job, _running.stack = progress.job, stack
        try:
            results.append(work())
        except BaseException as error:
            clear_frames(error.__traceback__)  # Or the error would keep the diagrams alive.
            errors.append(error)
        finished.set()

    with Progress(what, 1) as progress:
        with _stack_lock:
            before = threading.stack_size(stack)
            try:
                threading.Thread(target=run, name="symsig", daemon=True).start()
            except RuntimeError:
                raise memory.exhausted(what) from None
            finally:
                threading.stack_size(before)
        while not finished.wait(0.1):
            progress.job.show()
        if errors:
            raise errors.pop()
    return results[0]
