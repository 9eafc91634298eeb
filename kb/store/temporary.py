"""Temporary files and folders, listed so that a process that must exit at once can remove them."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_live: set[Path] = set()


def register(path: str | Path) -> Path:
    """List a path that must not outlive the process."""
    _live.add(Path(path))
    return Path(path)


def remove(path: Path) -> None:
    """Remove a listed file or folder, if it is still there."""
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
    _live.discard(path)


def remove_all() -> None:
    """Remove everything that is listed."""
    for path in _live.copy():
        remove(path)


@contextmanager
def temporary_folder(prefix: str = "gramkb-", parent: str | Path | None = None) -> Iterator[Path]:
    """A private folder for the length of the block."""
    folder = register(tempfile.mkdtemp(prefix=prefix, dir=parent))
    try:
        yield folder
    finally:
        remove(folder)
