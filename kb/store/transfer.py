"""An object as plain data, to leave one database and enter another whole."""

from contextlib import closing
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import duckdb
import pyarrow as pa

from ...schema.migrator import migrations
from ..corpus.sentence import InputFile
from ..errors import Error, InputError
from ..registry import formalism_named
from ..reporting import SilentReporter
from .catalog import Stored, metrics_of, options_of, used_by
from .engine import Engine, cause_of
from .lifecycle import Draft, creating_helper, object_tables
from .session import Session


@dataclass
class Snapshot:
    """A grammar or dictionary with its provenance, and the objects that it needs."""

    formalism: str
    size: int
    statement: str
    version: str
    created: datetime
    seconds: float
    options: dict[str, str]
    inputs: list[InputFile]
    metrics: dict[str, float | None]
    tables: dict[str, dict[str, list[Any]]]
    """Each table's columns."""
    uses: dict[str, "Snapshot"] = field(default_factory=dict)


def take_snapshot(session: Session, stored: Stored) -> Snapshot:
    """Everything but its name and its corpus, with rows in a fixed order."""
    formalism = formalism_named(stored.formalism or "")
    statement, version, created, seconds = session.rows(
        "SELECT statement, version, created, seconds FROM _store.objects WHERE object_id = ?",
        stored.id,
    )[0]
    inputs = session.rows(
        "SELECT path, size, sha256 FROM _store.inputs WHERE object_id = ? ORDER BY ALL", stored.id
    )
    tables = {table: _read_table(session, stored.id, table) for table in formalism.tables}
    uses = {
        role: take_snapshot(session, used)
        for role, used in used_by(session, stored.id).items()
        if role in formalism.needs
    }
    return Snapshot(
        formalism.name, stored.size, statement, version, created, seconds,
        options_of(session, stored.id), [InputFile(*row) for row in inputs],
        metrics_of(session, stored.id), tables, uses,
    )  # fmt: skip


def restore_snapshot(session: Session, draft: Draft, snapshot: Snapshot, source: str) -> None:
    """Fill a draft from a snapshot that was read from `source`, and check it."""
    formalism = formalism_named(snapshot.formalism)
    if set(snapshot.tables) != set(formalism.tables) or not formalism.tables:
        raise InputError(source, None, f"{formalism.name} needs the tables {formalism.tables}")
    for role, used in snapshot.uses.items():
        if formalism.needs.get(role) != used.formalism:
            raise InputError(
                source, None, f"{formalism.name} cannot use {used.formalism} as {role}"
            )
        kind = formalism_named(used.formalism).kind
        with creating_helper(session, draft, role, kind, used.formalism) as helper:
            restore_snapshot(session, helper, used, source)
    for table, columns in snapshot.tables.items():
        _restore_table(session, draft.id, table, columns, source)
    draft.size, draft.statement, draft.version = snapshot.size, snapshot.statement, snapshot.version
    draft.created, draft.seconds = snapshot.created, snapshot.seconds
    draft.options, draft.inputs, draft.metrics = snapshot.options, snapshot.inputs, snapshot.metrics
    try:
        formalism.verify(session, draft)
        formalism.finish_import(session, draft)
    except Error as error:
        raise InputError(source, None, str(error)) from error


def migrate_snapshot(snapshot: Snapshot, version: int, source: str) -> None:
    """Change a snapshot's rows as the migration of this number changes a database's.

    It runs in a database of the format before it, which holds this object alone. The objects that
    it uses are left as they are, and so are tables that the format lacks.
    """
    *earlier, step = migrations()[:version]
    with closing(Engine()) as engine, engine.connect() as connection:
        for migration in earlier:
            migration.apply(connection)
        session = Session(connection, SilentReporter(), source)
        tables = [table for table in object_tables(session) if table in snapshot.tables]
        session.insert_rows("_store.objects", 1, "kind formalism", [("", snapshot.formalism)])
        session.insert_rows("_store.options", 1, "name value", list(snapshot.options.items()))
        metrics = [(place, *metric) for place, metric in enumerate(snapshot.metrics.items(), 1)]
        session.insert_rows("_store.metrics", 1, "position metric value", metrics)
        for table in tables:
            _restore_table(session, 1, table, snapshot.tables[table], source)
        try:
            step.apply(connection)
        except (duckdb.DataError, duckdb.IntegrityError) as error:
            cause = f"its rows cannot be brought up to date: {cause_of(error)}"
            raise InputError(source, None, cause) from error
        snapshot.tables |= {table: _read_table(session, 1, table) for table in tables}
        snapshot.size = session.value("SELECT size FROM _store.objects") or snapshot.size
        snapshot.metrics = metrics_of(session, 1)


def _read_table(session: Session, object_id: int, table: str) -> dict[str, list[Any]]:
    select = f"SELECT * EXCLUDE (object_id) FROM _store.{table} WHERE object_id = ? ORDER BY ALL"
    return dict(session.table(select, object_id).to_pydict())


def _restore_table(
    session: Session, object_id: int, table: str, columns: dict[str, list[Any]], source: str
) -> None:
    schema = session.table(f"SELECT * EXCLUDE (object_id) FROM _store.{table} LIMIT 0").schema
    if set(columns) != set(schema.names):
        raise InputError(source, None, f"table {table} needs the columns {', '.join(schema.names)}")
    arrays = {}
    for name in schema.names:
        wanted = schema.field(name).type
        try:
            # Arrow would cut 1.5 down to an integer without a word.
            if pa.types.is_integer(wanted) and any(isinstance(v, float) for v in columns[name]):
                raise ValueError("expected whole numbers")
            arrays[name] = pa.array(columns[name], wanted)
        except (pa.ArrowException, ValueError, TypeError, OverflowError) as error:
            raise InputError(source, None, f"table {table}, column {name}: {error}") from error
    try:
        session.insert(f"_store.{table}", object_id, arrays)
    except duckdb.ConstraintException as error:
        raise InputError(source, None, f"a value is missing: {error}") from error
