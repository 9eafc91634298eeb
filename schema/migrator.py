"""Bring a database up to this release's format.

A file's format version is the number of the last migration applied to it. A released migration
is never edited: any change to tables or views is a new numbered file, even an empty one, because
the views are made afresh only after a migration.

A line `-- if: QUERY` in a migration makes what follows, up to the next such line, run only if the
query gives a row. If the first such query gives none, the migration ends there. A change to stored
rows then costs little where there are none to change.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from .public import public_views


@dataclass(frozen=True)
class Migration:
    """One numbered step of the schema."""

    version: int
    name: str
    sql: str

    def apply(self, connection: DuckDBPyConnection) -> None:
        """Run the parts whose conditions hold."""
        start, *parts = re.split(r"(?m)^-- if: (.+)$", self.sql)
        connection.execute(start)
        for number, (condition, sql) in enumerate(zip(parts[::2], parts[1::2], strict=True)):
            if connection.execute(f"SELECT 1 FROM ({condition}) LIMIT 1").fetchall():
                connection.execute(sql)
            elif not number:
                return


@cache
def migrations() -> tuple[Migration, ...]:
    """This release's migrations, oldest first."""
    files = sorted((Path(__file__).parent / "migrations").glob("*.sql"))
    return tuple(
        Migration(int(file.stem[:4]), file.stem[5:], file.read_text(encoding="utf-8"))
        for file in files
    )


def latest_version() -> int:
    """The format version that this release writes."""
    return migrations()[-1].version


def stored_version(connection: DuckDBPyConnection) -> int | None:
    """The current database's format version: 0 if it is empty, None if it is someone else's."""
    tables = connection.execute(
        "SELECT schema_name, table_name FROM duckdb_tables()"
        " WHERE database_name = current_database()"
    ).fetchall()
    if ("_store", "migrations") in tables:
        return int(
            connection.execute("SELECT max(version) FROM _store.migrations").fetchall()[0][0]
        )
    views = connection.execute(
        "SELECT 1 FROM duckdb_views() WHERE database_name = current_database() AND NOT internal"
    ).fetchall()
    return None if tables or views else 0


def migrate(connection: DuckDBPyConnection, steps: Sequence[Migration] | None = None) -> None:
    """Apply the missing migrations and remake the views, all in one transaction."""
    version = stored_version(connection) or 0
    missing = [step for step in steps or migrations() if step.version > version]
    if not missing:
        return
    connection.begin()
    try:
        if version:
            for name in reversed(public_views()):
                connection.execute(f"DROP VIEW IF EXISTS {name}")
        for step in missing:
            step.apply(connection)
            connection.execute(
                "INSERT INTO _store.migrations VALUES (?, ?)", [step.version, step.name]
            )
        for view in public_views().values():
            connection.execute(";\n".join(view.statements()))
    except BaseException:
        connection.rollback()
        raise
    connection.commit()
