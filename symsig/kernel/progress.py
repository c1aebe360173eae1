"""Long work: a progress bar for someone who is watching, and a stop before memory runs out."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable
from time import monotonic
from traceback import clear_frames
from typing import Any, TypeVar

from symsig.kernel import memory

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


def _open_bar(what: str, total: int, done: int) -> Any:
    """A bar on a terminal or in a notebook, and None anywhere else."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    terminal = getattr(sys.stderr, "isatty", lambda: False)()
    if not (terminal or hasattr(shell, "kernel")):
        return None
    from tqdm import tqdm

    # Steps differ too much in cost for a rate or a time to go to mean anything.
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
    return tqdm(desc=what, total=total, initial=done, leave=False, miniters=0, bar_format=layout)


class Progress:
    """One stage of a job. Stages nest, and share the clock and the bar of the outermost."""

    def __init__(self, what: str, total: int) -> None:
        self.what, self.total, self.done = what, total, 0

    def __enter__(self) -> Progress:
        self._job: Progress = getattr(_running, "job", None) or self
        if self._job is self:
            self._started = self._checked = monotonic()
            self._bar: Any = None
            self._floor = 0
            self._stage, self._owner, self._abandoned = self, threading.get_ident(), False
            _running.job = self
        return self

    def advance(self, steps: int = 1) -> None:
        self.done += steps
        job, now = self._job, monotonic()
        if job._abandoned:
            raise KeyboardInterrupt
        if now - job._checked < _PULSE:
            return
        job._checked = now
        room = memory.room()
        job._floor = job._floor or max(memory.LEAST, min(memory.RESERVE, room // 2))
        if room < job._floor:
            raise memory.exhausted(self.what)
        job._stage = self
        if job._owner == threading.get_ident():
            job._show()

    def _show(self) -> None:
        stage = self._stage
        if self._bar is not None:
            self._bar.desc, self._bar.total = stage.what, stage.total
            self._bar.update(stage.done - self._bar.n)
        elif monotonic() - self._started >= QUIET:
            self._bar = _open_bar(stage.what, stage.total, stage.done)

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        if self._job is self:
            _running.job, self._abandoned = None, True
            if self._bar is not None:
                self._bar.close()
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
        _running.job, _running.stack = progress._job, stack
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
            progress._job._show()
        if errors:
            raise errors.pop()
    return results[0]
