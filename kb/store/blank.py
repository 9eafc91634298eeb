"""Empty knowledge bases. The schema is built once in a process, and copied from then on."""

import os
from contextlib import closing
from functools import cache
from pathlib import Path

from ...schema import migrator
from .engine import READ_ONLY, Engine
from .temporary import temporary_folder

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
        with closing(Engine()) as engine, engine.attach(path, mode, str(path)) as connection:
            migrator.migrate(connection, steps)
            connection.execute("CHECKPOINT")
        return path.read_bytes()
