"""An object as plain data, to leave one database and enter another whole."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import duckdb
import pyarrow as pa

from ..corpus.sentence import InputFile
from ..errors import Error, InputError
from ..registry import formalism_named
from .catalog import Stored, metrics_of, options_of, used_by
from .lifecycle import Draft, creating_helper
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
    tables = {
        table: session.table(
            f"SELECT * EXCLUDE (object_id) FROM _store.{table} WHERE object_id = ? ORDER BY ALL",
            stored.id,
        ).to_pydict()
        for table in formalism.tables
    }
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
        _restore_table(session, draft, table, columns, source)
    draft.size, draft.statement, draft.version = snapshot.size, snapshot.statement, snapshot.version
    draft.created, draft.seconds = snapshot.created, snapshot.seconds
    draft.options, draft.inputs, draft.metrics = snapshot.options, snapshot.inputs, snapshot.metrics
    try:
        formalism.verify(session, draft)
        formalism.finish_import(session, draft)
    except Error as error:
        raise InputError(source, None, str(error)) from error


def _restore_table(
    session: Session, draft: Draft, table: str, columns: dict[str, list[Any]], source: str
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
        session.insert(f"_store.{table}", draft.id, arrays)
    except duckdb.ConstraintException as error:
        raise InputError(source, None, f"a value is missing: {error}") from error
