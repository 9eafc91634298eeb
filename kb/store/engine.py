"""DuckDB instances, to which a database file is attached for one statement at a time."""

import re
import tempfile
import time
import weakref
from os import getpid
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from ..errors import StoreError
from . import temporary
from .limits import current_limits
from .sql import literal

LOCK_WAIT_SECONDS = 3.0
READ_ONLY, READ_WRITE = "READ_ONLY", "READ_WRITE"


class Engine:
    """An instance that never fetches extensions, with a private folder to spill into."""

    def __init__(self) -> None:
        folder = temporary.register(tempfile.mkdtemp(prefix="gramkb-"))
        limits = current_limits()
        self._instance = duckdb.connect(
            config={
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "temp_directory": str(folder),
                "threads": limits.database_threads,
                "memory_limit": f"{limits.memory}B",
            }
        )
        self.close = weakref.finalize(self, _release, self._instance, folder)

    def connect(self) -> DuckDBPyConnection:
        """A new connection. Its temporary tables end with it."""
        connection = self._instance.cursor()
        connection.execute(
            "SET enable_progress_bar = false; SET python_enable_replacements = false"
        )
        return connection

    def confine(self, *allowed: Path) -> None:
        """From now on, SQL can touch no file but these and what is already attached."""
        listed = ", ".join(literal(str(path)) for path in allowed)
        self._instance.execute(
            f"SET allowed_paths = [{listed}]; SET enable_external_access = false"
        )

    def attach(self, path: Path, mode: str, place: str) -> DuckDBPyConnection:
        """A connection to the file, after a short wait if it is locked. `place` names it."""
        deadline = time.monotonic() + LOCK_WAIT_SECONDS
        while True:
            identity = _identity(path)
            try:
                self._instance.execute(f"ATTACH {literal(str(path))} AS kb (TYPE duckdb, {mode})")
                if identity in (None, _identity(path)):
                    break
                # A compaction swapped the file meanwhile, so this may be the discarded one.
                self.detach()
            except duckdb.Error as error:
                holder = _lock_holder(str(error))
                if holder is None or time.monotonic() > deadline:
                    raise StoreError(_refusal(error, holder, place)) from error
                time.sleep(0.05)
        connection = self.connect()
        connection.execute("USE kb")
        return connection

    def detach(self) -> None:
        """Let go of the file."""
        self._instance.execute("DETACH kb")


def cause_of(error: duckdb.Error) -> str:
    """DuckDB's message without its excerpt of SQL that the user never wrote."""
    return re.split(r"\n+LINE \d+:", str(error))[0].strip().removeprefix("Invalid Input Error: ")


def _release(instance: DuckDBPyConnection, folder: Path) -> None:
    instance.close()
    temporary.remove(folder)


def _identity(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except OSError:
        return None


def _lock_holder(message: str) -> str | None:
    """Who holds the file, if DuckDB's message is about a lock."""
    if found := re.search(r"(?:held|open) in\s+(.*?\(PID \d+\))", message):
        return found[1]
    if "file handle conflict" in message:
        return f"another connection in this process (PID {getpid()})"
    return "another process" if "Could not set lock" in message else None


def _refusal(error: duckdb.Error, holder: str | None, place: str) -> str:
    if holder is not None:
        return f"{place} is in use by {holder}. Try again when that has finished."
    if "not a valid DuckDB database" in str(error):
        remedy = "Choose another file with --db."
        return f"{place} is not a DuckDB database, so it was left untouched. {remedy}"
    return f"Cannot open {place}: {cause_of(error)}"
