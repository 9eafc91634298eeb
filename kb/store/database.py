"""The database file: opening it safely, and one transaction for each statement.

The file is attached for one statement at a time, read-only unless the statement writes, so an
idle notebook or shell never keeps other programs out.
"""

import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from ...schema import migrator
from ..errors import Error, QueryError, StoreError
from ..reporting import Reporter
from .compaction import checkpoint_folder, compact_file, disk_usage
from .engine import READ_ONLY, READ_WRITE, Engine, cause_of
from .file_names import check_loggable, database_path, log_files
from .limits import Limits, current_limits, show_size
from .locks import holding
from .session import Session
from .temporary import temporary_folder

IN_MEMORY = ":memory:"
CLOSED = "This knowledge base is closed. Call gramkb.connect again."


class Store:
    """A knowledge base in a file, or in memory for as long as this object is open."""

    def __init__(self, path: str | os.PathLike[str], limits: Limits | None = None) -> None:
        self._limits = limits or current_limits()
        self.place = os.fspath(path)
        self.path = None if self.place == IN_MEMORY else database_path(self.place)
        self._turn = threading.RLock()
        self._closed = False
        self._memory: Engine | None = None
        # Starting DuckDB takes longer than most queries, so its instances are used again.
        self._idle: list[Engine] = []

    def close(self) -> None:
        """Let go of an in-memory knowledge base. A file is not held between statements."""
        with self._turn:
            for engine in filter(None, [self._memory, *self._idle]):
                engine.close()
            self._memory, self._idle, self._closed = None, [], True

    @contextmanager
    def _taking_turn(self) -> Iterator[None]:
        """Keep other threads out: two transactions at once would give out one object id."""
        # The file's lock comes first, as it may be shared with other stores.
        with holding(self.path), self._turn:
            yield

    @contextmanager
    def session(
        self, reporter: Reporter, *, write: bool, file_access: bool = False
    ) -> Iterator[Session]:
        """A transaction that commits if the block ends normally and otherwise leaves no trace.

        SQL cannot touch other files unless `file_access` is set.
        """
        with (
            self._taking_turn(),
            self._limits.applied(),
            self._translating_errors(),
            self._connection(write, file_access) as connection,
        ):
            # Only for users' SQL: in such a transaction DuckDB 1 will not alter a temporary table.
            guarded = file_access and not write
            connection.execute("BEGIN TRANSACTION READ ONLY" if guarded else "BEGIN")
            place = self.place if self._exists() else f"{self.place} (no such file yet)"
            session = Session(connection, reporter, place)
            session.checkpoint_folder = checkpoint_folder(self.path) if self.path else None
            yield session
            connection.execute("COMMIT")
            for action in session.after_commit:
                action()

    def compact(self) -> tuple[int, int]:
        """Give unused disk space back, and return the bytes in use before and after."""
        if self.path is None:
            return 0, 0
        with self._taking_turn(), self._limits.applied(), self._translating_errors():
            if not self._exists():
                raise StoreError(f"There is no database {self.place} to compact.")
            with self._attached(self.path, READ_ONLY) as connection:
                self._check_version(migrator.stored_version(connection))
                before = disk_usage(self.path)
            self._check_writable(self.path)
            compact_file(self.path, self.place)
            return before, disk_usage(self.path)

    @contextmanager
    def inspection(self, reporter: Reporter) -> Iterator[Session]:
        """A session on the file just as it is: it is never made, migrated or written."""
        assert self.path is not None
        with (
            self._taking_turn(),
            self._translating_errors(),
            self._attached(self.path, READ_ONLY) as connection,
        ):
            self._check_version(migrator.stored_version(connection))
            yield Session(connection, reporter, self.place)

    def _check_writable(self, path: Path) -> None:
        check_loggable(path)
        if is_read_only(path) or not os.access(path.parent, os.W_OK):
            raise StoreError(
                f"Cannot change {self.place}: it or its folder is read-only. Work on a copy."
            )

    def _exists(self) -> bool:
        return self.path is None or (self.path.exists() and self.path.stat().st_size > 0)

    @contextmanager
    def _connection(self, write: bool, file_access: bool) -> Iterator[DuckDBPyConnection]:
        if self.path is None:
            if self._closed:
                raise Error(CLOSED)
            self._memory = self._memory or blank_engine(confined=True)
            with self._memory.connect() as connection:
                yield connection
            return
        if not self._exists() and not write:
            with (
                closing(blank_engine(not file_access)) as empty,
                empty.connect() as connection,
            ):
                yield connection
            return
        if not self._exists():
            self._create(self.path)
        # Look before writing: opening for writing may already change a file that is not ours.
        with self._attached(self.path, READ_ONLY) as connection:
            version = migrator.stored_version(connection)
            if version == migrator.latest_version() and not write and not file_access:
                yield connection
                return
        self._check_version(version)
        if write or version != migrator.latest_version():
            self._check_writable(self.path)
        if version != migrator.latest_version():
            with (
                closing(Engine()) as engine,
                engine.attach(self.path, READ_WRITE, self.place) as old,
            ):
                migrator.migrate(old)
        mode = READ_WRITE if write else READ_ONLY
        if not file_access:
            with self._attached(self.path, mode) as connection:
                yield connection
            return
        with closing(Engine()) as engine, engine.attach(self.path, mode, self.place) as connection:
            yield connection

    @contextmanager
    def _attached(self, path: Path, mode: str) -> Iterator[DuckDBPyConnection]:
        """A connection that can reach no other file."""
        try:
            engine = self._idle.pop()
        except IndexError:
            engine = Engine()
            engine.confine(path, *log_files(path))
        try:
            with engine.attach(path, mode, self.place) as connection:
                yield connection
        except BaseException:
            engine.close()
            raise
        try:
            engine.detach()
        except duckdb.Error:
            # What was committed is safe in the log, even if there is no room to merge it.
            engine.close()
        else:
            self._idle.append(engine)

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
        check_loggable(path)
        with temporary_folder(".gramkb-", path.parent) as folder:
            draft = folder / "new.duckdb"
            write_blank(draft)
            # A link, unlike a rename, cannot replace a file that another process just made.
            with suppress(OSError):
                os.link(draft, path)
            if not self._exists():
                draft.replace(path)

    @contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except duckdb.InterruptException as error:
            raise KeyboardInterrupt from error
        except duckdb.OutOfMemoryException as error:
            raise Error(_out_of_memory(error, self._limits)) from error
        except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
            raise StoreError(f"{self.place}: {cause_of(error)}") from error
        except duckdb.Error as error:
            raise QueryError(cause_of(error)) from error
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


def is_read_only(path: Path) -> bool:
    """Whether a file may not be written. Its permissions bind even the superuser."""
    return not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)


def _out_of_memory(error: duckdb.Error, limits: Limits) -> str:
    if "max_temp_directory_size" in str(error):
        return (
            f"Out of disk space in {tempfile.gettempdir()}; nothing was stored. Set TMPDIR to a"
            " folder with more room, or raise --memory-limit."
        )
    return (
        f"Out of memory at the limit of {show_size(limits.memory)}; nothing was stored. Raise"
        " --memory-limit (memory_limit in connect), or lower --threads."
    )


# DuckDB 1.x clients cannot open files in the default format of later releases.
STORAGE_VERSION = "v1.2.0"


def write_blank(path: Path) -> None:
    """Write an empty knowledge base, all the way to the disk."""
    with path.open("wb") as stream:
        stream.write(_image(migrator.migrations()))
        stream.flush()
        os.fsync(stream.fileno())


def blank_engine(confined: bool) -> Engine:
    """An instance that holds an empty knowledge base in memory."""
    engine = Engine()
    with temporary_folder() as folder:
        path = folder / "blank.duckdb"
        path.write_bytes(_image(migrator.migrations()))
        with engine.attach(path, READ_ONLY, str(path)) as connection:
            connection.execute("COPY FROM DATABASE kb TO memory")
        engine.detach()
    if confined:
        engine.confine()
    return engine


@cache
def _image(steps: tuple[migrator.Migration, ...]) -> bytes:
    with temporary_folder() as folder:
        path, mode = folder / "blank.duckdb", f"STORAGE_VERSION '{STORAGE_VERSION}'"
        check_loggable(path)
        with closing(Engine()) as engine, engine.attach(path, mode, str(path)) as connection:
            migrator.migrate(connection, steps)
            connection.execute("CHECKPOINT")
        return path.read_bytes()
