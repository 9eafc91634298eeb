"""How many threads and how much memory a statement may use."""

import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..errors import Error

DEFAULT_MEMORY = 2 * 10**9
LEAST_MEMORY = 32 * 10**6
MOST_MEMORY = 10**15
MOST_THREADS = 1024
# Each of DuckDB's threads needs about this much for a join that spills.
_THREAD_MEMORY = 125 * 10**6
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@dataclass(frozen=True)
class Limits:
    """What the user asked for. None leaves the choice to us."""

    asked_threads: int | None = None
    asked_memory: int | None = None

    @classmethod
    def parse(cls, threads: int | None, memory_limit: str | int | None) -> "Limits":
        """Check the two options as a user gives them."""
        if threads is not None and (type(threads) is not int or not 1 <= threads <= MOST_THREADS):
            raise Error(
                f"Threads must be a whole number from 1 to {MOST_THREADS}, not {threads!r}."
            )
        return cls(threads, None if memory_limit is None else _parse_size(memory_limit))

    @property
    def threads(self) -> int:
        """The size of our own thread pools."""
        return self.asked_threads or _usable_cores()

    @property
    def memory(self) -> int:
        """DuckDB's share in bytes. Python needs about as much again."""
        return self.asked_memory or min(DEFAULT_MEMORY, _machine_memory() // 2)

    @property
    def database_threads(self) -> int:
        """Unless told otherwise, no more threads than the memory can feed."""
        return self.asked_threads or max(1, min(self.threads, self.memory // _THREAD_MEMORY))

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Hold the engines and thread pools that start in this block to these limits."""
        outer = _CURRENT.get()
        _CURRENT.set(self)
        try:
            with _arrow_threads(self.asked_threads) if self.asked_threads else nullcontext():
                yield
        finally:
            _CURRENT.set(outer)


_arrow_lock = threading.Lock()
_arrow_counts: list[int] = []
"""While statements limit Arrow's threads: the number before, then what each asked for."""


@contextmanager
def _arrow_threads(count: int) -> Iterator[None]:
    """Arrow has one pool for the whole process, so statements that overlap share the least."""
    import pyarrow as pa

    with _arrow_lock:
        _arrow_counts.extend([count] if _arrow_counts else [pa.cpu_count(), count])
        pa.set_cpu_count(min(_arrow_counts[1:]))
    try:
        yield
    finally:
        with _arrow_lock:
            del _arrow_counts[_arrow_counts.index(count, 1)]
            pa.set_cpu_count(min(_arrow_counts[1:] or [_arrow_counts.pop()]))


_CURRENT: ContextVar[Limits | None] = ContextVar("limits", default=None)


def current_limits() -> Limits:
    """The limits of the statement that is running."""
    return _CURRENT.get() or Limits()


def show_size(size: float) -> str:
    """Bytes as --memory-limit reads them."""
    power = next((power for power in (4, 3, 2) if size >= 1000**power), 1)
    return f"{round(size / 1000**power, 1):g}{'KMGT'[power - 1]}B"


def _parse_size(given: str | int) -> int:
    found = re.fullmatch(r"(?i)\s*(\d{1,18}(?:\.\d+)?)\s*([kmgt])(i?)b?\s*", str(given))
    if found:
        base = 1024 if found[3] else 1000
        size = int(float(found[1]) * base ** ("kmgt".index(found[2].lower()) + 1))
    elif type(given) is int:
        size = given
    else:
        raise Error(f"The memory limit is a size with a unit, such as 500MB or 4GB, not {given!r}.")
    if not LEAST_MEMORY <= size <= MOST_MEMORY:
        bounds = f"from {show_size(LEAST_MEMORY)} to {show_size(MOST_MEMORY)}"
        raise Error(f"The memory limit must be {bounds}, not {given!r}.")
    return size


def _usable_cores() -> int:
    # A batch scheduler may grant only some of the machine's.
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def _machine_memory() -> int:
    sizes = []
    with suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            sizes.append(int(Path(path).read_text()))
    return min((size for size in sizes if size > 0), default=MOST_MEMORY)
