"""The database file: opening it safely, and one transaction for each statement.

The file is attached for one statement at a time, read-only unless the statement writes, so an
idle notebook or shell never keeps other programs out.
"""

import os
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from ..schema import migrator
from .errors import Error, QueryError, StoreError
from .reporting import Reporter
from .session import Session
from .sql import literal

IN_MEMORY = ":memory:"
LOCK_WAIT_SECONDS = 3.0
# DuckDB 1.x clients cannot open files in the default format of later releases.
STORAGE_VERSION = "v1.2.0"


class Store:
    """A knowledge base in a file, or in memory for as long as this object is open."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.place = os.fspath(path)
        self.path = None if self.place == IN_MEMORY else Path(path).expanduser().absolute()
        self._memory: DuckDBPyConnection | None = None

    def close(self) -> None:
        """Let go of an in-memory knowledge base. A file is not held between statements."""
        if self._memory is not None:
            self._memory.close()
            self._memory = None

    @contextmanager
    def session(
        self, reporter: Reporter, *, write: bool, file_access: bool = False
    ) -> Iterator[Session]:
        """A transaction that commits if the block ends normally and otherwise leaves no trace.

        SQL cannot touch other files unless `file_access` is set.
        """
        with (
            tempfile.TemporaryDirectory(prefix="gramkb-") as spill_folder,
            self._translating_errors(),
            self._open(write, spill_folder) as connection,
        ):
            if self.path is not None and not file_access:
                connection.execute("SET enable_external_access = false")
            connection.execute("BEGIN")
            place = self.place if self._exists() or write else f"{self.place} (no such file yet)"
            yield Session(connection, reporter, place)
            connection.execute("COMMIT")

    def _exists(self) -> bool:
        return self.path is None or (self.path.exists() and self.path.stat().st_size > 0)

    def _open(self, write: bool, spill_folder: str) -> DuckDBPyConnection:
        if self.path is None:
            if self._memory is None:
                self._memory = _empty_knowledge_base()
            return self._memory.cursor()
        if not self._exists():
            if not write:
                return _empty_knowledge_base()
            self._create(self.path)
        # Look before writing: opening for writing may already change a file that is not ours.
        connection = self._attach(self.path, "READ_ONLY", spill_folder)
        version = migrator.stored_version(connection)
        if version == migrator.latest_version() and not write:
            return connection
        connection.close()
        self._check_version(version)
        connection = self._attach(self.path, "READ_WRITE", spill_folder)
        try:
            migrator.migrate(connection)
        except BaseException:
            connection.close()
            raise
        if write:
            return connection
        connection.close()
        return self._attach(self.path, "READ_ONLY", spill_folder)

    def _check_version(self, version: int | None) -> None:
        if version is None:
            raise StoreError(
                f"{self.place} is a DuckDB database that gramkb did not make, so it was left"
                " untouched. Choose another file with --db."
            )
        if version > migrator.latest_version():
            raise StoreError(
                f"{self.place} has format {version}, from a newer gramkb; this release reads up"
                f" to format {migrator.latest_version()}. Upgrade gramkb to open it."
            )

    def _create(self, path: Path) -> None:
        """Build the file under another name, so that a half-made one is never seen."""
        if not path.parent.is_dir():
            raise StoreError(f"Cannot create {self.place}: there is no folder {path.parent}.")
        target = path.resolve()
        with tempfile.TemporaryDirectory(prefix=".gramkb-", dir=target.parent) as folder:
            draft = Path(folder) / "new.duckdb"
            with self._attach(draft, f"STORAGE_VERSION '{STORAGE_VERSION}'", folder) as connection:
                migrator.migrate(connection)
                connection.execute("CHECKPOINT")
            # A link, unlike a rename, cannot replace a file that another process just made.
            with suppress(OSError):
                os.link(draft, target)
            if not self._exists():
                draft.replace(target)

    def _attach(self, path: Path, mode: str, spill_folder: str) -> DuckDBPyConnection:
        connection = _connect(temp_directory=spill_folder)
        deadline = time.monotonic() + LOCK_WAIT_SECONDS
        while True:
            try:
                connection.execute(f"ATTACH {literal(str(path))} AS kb (TYPE duckdb, {mode})")
                connection.execute("USE kb")
                return connection
            except duckdb.Error as error:
                holder = _lock_holder(str(error))
                if holder is not None and time.monotonic() < deadline:
                    time.sleep(0.05)
                    continue
                connection.close()
                if holder is not None:
                    raise StoreError(
                        f"{self.place} is in use by {holder}. Try again when that has finished."
                    ) from error
                if "not a valid DuckDB database" in str(error):
                    raise StoreError(
                        f"{self.place} is not a DuckDB database, so it was left untouched."
                        " Choose another file with --db."
                    ) from error
                raise StoreError(f"Cannot open {self.place}: {_cause(error)}") from error

    @contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except duckdb.InterruptException as error:
            raise KeyboardInterrupt from error
        except duckdb.OutOfMemoryException as error:
            raise Error(f"Out of memory; nothing was stored. {_cause(error)}") from error
        except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
            raise StoreError(f"{self.place}: {_cause(error)}") from error
        except duckdb.Error as error:
            raise QueryError(_cause(error)) from error
        except OSError as error:
            raise StoreError(f"{error.filename or self.place}: {error.strerror}") from error
        except RuntimeError as error:
            # DuckDB reports Ctrl-C during a query in this way.
            if str(error) == "Query interrupted":
                raise KeyboardInterrupt from error
            raise


@contextmanager
def scratch_session(reporter: Reporter) -> Iterator[Session]:
    """A session on an empty knowledge base that is thrown away afterwards."""
    with closing(Store(IN_MEMORY)) as store, store.session(reporter, write=True) as session:
        yield session


def _connect(**settings: str) -> DuckDBPyConnection:
    connection = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            **settings,
        }
    )
    connection.execute("SET enable_progress_bar = false; SET python_enable_replacements = false")
    return connection


def _empty_knowledge_base() -> DuckDBPyConnection:
    connection = _connect(temp_directory="")
    migrator.migrate(connection)
    connection.execute("SET enable_external_access = false")
    return connection


def _lock_holder(message: str) -> str | None:
    """Who holds the file, if DuckDB's message is about a lock."""
    if found := re.search(r"(?:held|open) in\s+(.*?\(PID \d+\))", message):
        return found[1]
    if "file handle conflict" in message:
        return f"another connection in this process (PID {os.getpid()})"
    return "another process" if "Could not set lock" in message else None


def _cause(error: duckdb.Error) -> str:
    """DuckDB's message without its excerpt of SQL that the user never wrote."""
    return re.split(r"\n+LINE \d+:", str(error))[0].strip()
