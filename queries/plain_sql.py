"""Plain SQL, for analysts."""

import re

import duckdb
import pyarrow as pa

from ..kb.errors import QueryError
from ..kb.result import Result
from ..kb.session import Session

# CREATE is here for temporary tables; DuckDB itself refuses a lasting one in a read-only file.
_READING = {"SELECT", "EXPLAIN", "CREATE", "CREATE_FUNC"}
_NEEDS_WRITE = "SQL is read-only unless you add --write (write=True in Python)."


def run_sql(session: Session, sql: str, write: bool) -> list[Result]:
    """The results of those statements in `sql` that return rows."""
    if re.search("[\0\ud800-\udfff]", sql):
        raise QueryError("The SQL holds a zero byte or bytes that are not valid text.")
    try:
        parsed = session.connection.extract_statements(sql)
        for statement in parsed:
            _check_allowed(statement.type.name, write)
        relations = (session.connection.sql(statement.query) for statement in parsed)
        results = [Result(rows.to_arrow_table()) for rows in relations if rows is not None]
    except duckdb.Error as error:
        if "read-only mode" in str(error):
            raise QueryError(_NEEDS_WRITE) from error
        if isinstance(error, duckdb.InterruptException):
            raise
        raise QueryError(str(error)) from error
    return results or [Result(pa.table({}))]


def _check_allowed(kind: str, write: bool) -> None:
    if kind in ("LOAD", "UPDATE_EXTENSIONS"):
        raise QueryError("gramkb never installs or loads DuckDB extensions.")
    if kind == "TRANSACTION":
        raise QueryError("Leave out BEGIN and COMMIT: the whole text runs as one transaction.")
    if not write and kind not in _READING:
        raise QueryError(_NEEDS_WRITE)
