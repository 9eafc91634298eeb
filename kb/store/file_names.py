"""The files that DuckDB keeps for a database, and the paths that it cannot handle."""

import os
from contextlib import suppress
from pathlib import Path

import duckdb

from ..errors import StoreError
from .spelling import typed_path

_LOG_ENDINGS = (".wal", ".wal.checkpoint", ".wal.recovery")


def database_path(place: str) -> Path:
    """The absolute path, in which DuckDB sees no prefix such as `md:`."""
    try:
        place.encode()
        path = typed_path(place).resolve()
        str(path).encode()
    except (OSError, RuntimeError, ValueError) as error:
        raise StoreError(f"{place!r} cannot be the path of a database: {error}.") from error
    if os.sep == "/" and "\\" in str(path) and not duckdb.__version__.startswith("1."):
        raise StoreError(
            f"Cannot use {path}: DuckDB reads a backslash as a slash. Choose a path without one."
        )
    return path


def log_files(path: Path) -> list[Path]:
    """Where DuckDB may log changes, the usual place first. It takes a `?` to end the name."""
    text = str(path)
    cut = text.find("?") if "?" in text and not text.startswith("\\\\?\\") else len(text)
    return [Path(text[:cut] + ending + text[cut:]) for ending in _LOG_ENDINGS]


def check_loggable(path: Path) -> None:
    """Refuse a database that DuckDB could open, but not change."""
    logs = log_files(path)
    if logs[0].parent != path.parent:
        raise StoreError(
            f"Cannot write {path}: DuckDB cannot write in a folder whose path holds a question"
            " mark. Rename the folder, or choose another."
        )
    with suppress(AttributeError, OSError):
        longest = os.pathconf(path.parent, "PC_NAME_MAX")
        if 0 < longest < max(len(os.fsencode(log.name)) for log in logs):
            raise StoreError(f"Cannot write {path}: its name is too long. Choose a shorter one.")
