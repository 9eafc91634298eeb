"""Give disk space back. DuckDB reuses freed blocks but keeps them, so the file is written anew."""

import shutil
from contextlib import closing
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from . import temporary
from .engine import READ_WRITE, Engine
from .file_names import log_files
from .sql import SqlFile, literal

SQL = SqlFile(__file__)


def checkpoint_folder(path: Path) -> Path:
    """Where unfinished inductions keep their stages."""
    return Path(f"{path}.checkpoints")


def disk_usage(path: Path) -> int:
    """The bytes of the database, its log and its checkpoints."""
    files = [path, *log_files(path), *checkpoint_folder(path).rglob("*")]
    return sum(file.stat().st_size for file in files if file.is_file())


def compact_file(path: Path, place: str) -> None:
    """Swap the file for a tight copy in one rename, holding the write locks of both."""
    # DuckDB cannot write in a folder with a question mark in its name.
    folder = path.with_name(f"{path.name.replace('?', '%3F')}.compacting")
    with closing(Engine()) as engine, engine.attach(path, READ_WRITE, place) as connection:
        # With the lock held, whatever is in these folders was left by a run that has ended.
        for leftover in (folder, checkpoint_folder(path)):
            shutil.rmtree(leftover, ignore_errors=True)
        # An old log must not be replayed over the new file.
        connection.execute("CHECKPOINT kb")
        temporary.register(folder).mkdir(mode=0o700)
        try:
            copy = folder / "copy.duckdb"
            _copy(connection, copy)
            if copy.stat().st_size < path.stat().st_size:
                shutil.copymode(path, copy)
                copy.replace(path)
            # The old file goes first: closing it removes the log of that name, which must
            # happen before anyone can write to the new one.
            connection.execute("USE memory; DETACH kb; DETACH compacted")
        finally:
            temporary.remove(folder)


def _copy(connection: DuckDBPyConnection, copy: Path) -> None:
    [(version,)] = connection.execute(SQL("storage_version")).fetchall()
    connection.execute(
        f"ATTACH {literal(str(copy))} AS compacted (STORAGE_VERSION {literal(version)})"
    )
    _copy_content(connection)
    for kind, names, comment in connection.execute(SQL("lost_comments")).fetchall():
        connection.execute(f"COMMENT ON {kind} compacted.{_quoted(*names)} IS {literal(comment)}")
    connection.execute("CHECKPOINT compacted")


def _copy_content(connection: DuckDBPyConnection) -> None:
    parents = {
        (schema, table): [(schema, parent) for parent in named]
        for schema, table, named in connection.execute(SQL("parents")).fetchall()
    }
    if not (duckdb.__version__.startswith("1.") and any(parents.values())):
        connection.execute("COPY FROM DATABASE kb TO compacted")
        return
    # DuckDB 1 may fill a user's table before the one that its foreign key names.
    connection.execute("COPY FROM DATABASE kb TO compacted (SCHEMA)")
    for table in filter(parents.__contains__, TopologicalSorter(parents).static_order()):
        connection.execute(f"INSERT INTO compacted.{_quoted(*table)} FROM kb.{_quoted(*table)}")


def _quoted(*names: str) -> str:
    return ".".join('"' + name.replace('"', '""') + '"' for name in names)
