"""How much more memory the process can have. OxiDD and FLINT abort when they are denied any."""

from __future__ import annotations

import mmap
import os
import re
import sys
from functools import cache

from symsig.errors import LimitError

RESERVE = 64 << 20
"""A job stops when fewer bytes than this are left, or half of what it began with."""
LEAST = 12 << 20
"""No job starts with fewer bytes than this."""
_PRESUMED = 16 << 30
"""The memory of a machine that does not tell."""


def _number(file: str, pattern: str) -> int | None:
    try:
        with open(file) as source:
            match = re.search(pattern, source.read())
    except OSError:
        return None
    return int(match[1]) if match else None


def before_threads(needed: int, what: str) -> None:
    """Under a cap from ``ulimit``, make sure that new threads can have ``needed`` bytes."""
    if _caps():
        _share_one_arena()
        if room() < needed + LEAST:
            raise exhausted(what)


@cache
def _share_one_arena() -> None:
    """glibc gives each thread 64 MB of address space for good, which would use up the cap."""
    import ctypes

    arena_max = -8
    getattr(ctypes.CDLL(None), "mallopt", lambda *_: None)(arena_max, 1)


def _caps() -> list[tuple[int, int]]:
    """Each cap, with the field of ``statm`` that counts against it."""
    if sys.platform != "linux":
        return []
    import resource

    kinds = ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5))
    caps = [(resource.getrlimit(kind)[0], field) for kind, field in kinds]
    return [(cap, field) for cap, field in caps if cap != resource.RLIM_INFINITY]


def _used(field: int) -> int:
    return (_number("/proc/self/statm", rf"(?:\d+ ){{{field}}}(\d+)") or 0) * mmap.PAGESIZE


def _installed() -> int:
    try:
        pages = os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):  # Windows has no sysconf.
        return _PRESUMED
    return pages * mmap.PAGESIZE if pages > 0 else _PRESUMED


def room() -> int:
    """The bytes left under the tightest of the machine, the container and ``ulimit``.

    Only Linux says how much is left. Elsewhere this is the size of the machine, which keeps a
    diagram from asking for more than there could be.
    """
    bounds = [cap - _used(field) for cap, field in _caps()]
    free = _number("/proc/meminfo", r"MemAvailable:\s*(\d+)")
    bounds.append(_installed() if free is None else free * 1024 - 2 * RESERVE)
    if (share := _number("/sys/fs/cgroup/memory.max", r"(\d+)")) is not None:
        bounds.append(share - _used(1) - RESERVE)
    return min(bounds)


def require(needed: int, what: str) -> None:
    """Refuse a large allocation beforehand: Linux may grant it, and kill the process later."""
    if needed > LEAST and room() < needed + LEAST:
        raise exhausted(what)


def allows_numpy() -> bool:
    """Whether NumPy is safe to import. Its BLAS ends the process if a cap denies it buffers."""
    if "numpy" in sys.modules or not _caps():
        return True
    return room() > RESERVE * (4 + (os.cpu_count() or 1))


def exhausted(what: str) -> LimitError:
    return LimitError(
        f"{what} needs more memory than this process can have, so it was stopped. "
        "Free some memory, raise the cap on it, or simplify the system."
    )
