"""One statement's connection to the database, inside its transaction."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

import pyarrow as pa
from duckdb import DuckDBPyConnection

from ..reporting import Reporter

Row = tuple[Any, ...]


class Worker(Protocol):
    """What runs the steps of counting: a `Session`, or a cluster."""

    reporter: Reporter

    def step(self, name: str, select: str, /) -> None:
        """Keep a query's rows as a temporary table."""

    def value(self, sql: str, /) -> Any:
        """The first column of the first row."""

    def rows(self, sql: str, /) -> list[Row]:
        """A small result."""

    def keep(self, name: str, columns: Mapping[str, Any], /) -> None:
        """Keep columns from Python as a temporary table."""

    def discard(self, *names: str) -> None:
        """Free temporary tables, if they exist."""


class Session:
    """Runs SQL and moves tables in bulk. Its temporary tables end with the statement."""

    def __init__(self, connection: DuckDBPyConnection, reporter: Reporter, place: str) -> None:
        self.connection = connection
        self.reporter = reporter
        self.place = place
        """The database, as messages name it."""
        self.checkpoint_folder: Path | None = None
        """Where long work may keep its finished stages; None for a database in memory."""
        self.after_commit: list[Callable[[], None]] = []

    def execute(self, sql: str, *parameters: object) -> None:
        """Run SQL for its effect."""
        self.connection.execute(sql, parameters or None)

    def rows(self, sql: str, *parameters: object) -> list[Row]:
        """A small result, as tuples."""
        return self.connection.execute(sql, parameters or None).fetchall()

    def value(self, sql: str, *parameters: object) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, *parameters)
        return rows[0][0] if rows else None

    def table(self, sql: str, *parameters: object) -> pa.Table:
        """A result of any size."""
        return self.connection.sql(sql, params=parameters or None).to_arrow_table()

    def arrays(self, sql: str, *parameters: object) -> dict[str, Any]:
        """A result without NULLs, as one NumPy array for each column."""
        return dict(self.connection.execute(sql, parameters or None).fetchnumpy())

    def step(self, name: str, select: str, *parameters: object) -> None:
        """Keep a query's rows as a temporary table."""
        self.execute(f"CREATE OR REPLACE TEMP TABLE {name} AS {select}", *parameters)

    def keep(self, name: str, columns: Mapping[str, Any] | pa.Table) -> None:
        """Keep columns from Python as a temporary table."""
        with self._registered(columns) as incoming:
            self.step(name, f"SELECT * FROM {incoming}")

    def discard(self, *names: str) -> None:
        """Free temporary tables."""
        for name in names:
            self.execute(f"DROP TABLE IF EXISTS temp.main.{name}")

    def insert(self, table: str, object_id: int, columns: Mapping[str, Any] | pa.Table) -> None:
        """Append columns from Python to one object's rows of a table."""
        with self._registered(columns) as incoming:
            self.insert_select(table, object_id, f"SELECT * FROM {incoming}")

    def insert_rows(self, table: str, object_id: int, names: str, rows: Sequence[Row]) -> None:
        """Append tuples, whose fields `names` lists with spaces between, in one transfer."""
        if rows:
            columns = map(list, zip(*rows, strict=True))
            self.insert(table, object_id, dict(zip(names.split(), columns, strict=True)))

    def insert_select(self, table: str, object_id: int, select: str, *parameters: object) -> None:
        """Append a query's rows, by column name, to one object's rows of a table."""
        self.execute(
            f"INSERT INTO {table} BY NAME SELECT {object_id} AS object_id, * FROM ({select})",
            *parameters,
        )

    @contextmanager
    def _registered(self, columns: Mapping[str, Any] | pa.Table) -> Iterator[str]:
        table = columns if isinstance(columns, pa.Table) else pa.table(columns)
        self.connection.register("incoming", table)
        yield "incoming"
        # Not on failure: an aborted transaction would raise again and hide the cause.
        self.connection.unregister("incoming")
