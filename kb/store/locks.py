"""Keep DuckDB's lock on a file, which other processes rely on.

On POSIX the lock belongs to the process, and closing any handle on the file releases it. So
threads take turns with a database, and no reader of corpora may open one that is in use.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_turns: dict[Path, threading.RLock] = {}
_held: list[Path] = []


@contextmanager
def holding(path: Path | None) -> Iterator[None]:
    """Be the only thread that opens this file, which is given by its resolved path."""
    if path is None:
        yield
        return
    with _turns.setdefault(path, threading.RLock()):
        _held.append(path)
        try:
            yield
        finally:
            _held.remove(path)


def is_held(path: Path) -> bool:
    """Whether the file is a database that this process is using, under whatever name."""
    for held in _held.copy():
        with suppress(OSError, ValueError):
            if path.samefile(held):
                return True
    return False
