"""Plain SQL, for analysts."""

import re
from contextlib import suppress
from itertools import pairwise

import duckdb
import pyarrow as pa

from ...kb.errors import QueryError
from ...kb.result import Result
from ...kb.store.session import Session
from ...loaders.files.rows import distinct_names

# CREATE is here for temporary tables; a read-only transaction refuses a lasting one.
_READING = {"SELECT", "CREATE", "CREATE_FUNC"}
_QUERY_STARTS = {"SELECT", "WITH", "FROM", "PIVOT", "PIVOT_WIDER", "CREATE", "("}
_MOST_EXPLAIN_OPTIONS = 20
_NEEDS_WRITE = "SQL is read-only unless you add --write (write=True in Python)."


def run_sql(session: Session, sql: str, write: bool) -> list[Result]:
    """The results of those statements in `sql` that return rows."""
    if re.search("[\0\ud800-\udfff]", sql):
        raise QueryError("The SQL holds a zero byte or bytes that are not valid text.")
    try:
        # For a syntax error, with its line in the whole text.
        session.connection.extract_statements(sql)
        statements = _statements(sql)
        for tokens in statements:
            for kind in _kinds(session, tokens):
                _check_allowed(kind, write)
        relations = (session.connection.sql("".join(tokens)) for tokens in statements)
        tables = (rows.to_arrow_table() for rows in relations if rows is not None)
        results = [Result(t.rename_columns(distinct_names(t.column_names))) for t in tables]
    except duckdb.Error as error:
        if "read-only mode" in str(error):
            raise QueryError(_NEEDS_WRITE) from error
        if isinstance(error, duckdb.InterruptException):
            raise
        raise QueryError(str(error)) from error
    return results or [Result(pa.table({}))]


def _statements(sql: str) -> list[list[str]]:
    """Each statement's tokens, with the space after them. DuckDB 1 loses the text of a PIVOT."""
    encoded = sql.encode()
    starts = [start for start, _ in duckdb.tokenize(sql)]
    statements: list[list[str]] = [[]]
    for start, end in pairwise([*starts, len(encoded)]):
        token = encoded[start:end].decode()
        if token.startswith(";"):
            statements.append([])
        elif statements[-1] or not token.startswith(("--", "/*")):
            statements[-1].append(token)
    return [tokens for tokens in statements if tokens]


def _kinds(session: Session, tokens: list[str]) -> list[str]:
    """What a statement does. EXPLAIN ANALYZE runs the statement after it, and counts as that."""
    kinds = [part.type.name for part in session.connection.extract_statements("".join(tokens))]
    if "EXPLAIN" in kinds or _word(tokens[0]) == "EXPLAIN":
        for start in range(1, min(len(tokens), _MOST_EXPLAIN_OPTIONS)):
            if _word(tokens[start]) not in ("ANALYZE", "ANALYSE"):
                with suppress(duckdb.ParserException):
                    return _kinds(session, tokens[start:])
    # A PIVOT is several statements in one.
    return ["SELECT"] if kinds == ["MULTI"] and _word(tokens[0]) in _QUERY_STARTS else kinds


def _word(token: str) -> str:
    return re.split(r"[\s/-]", token)[0].upper()


def _check_allowed(kind: str, write: bool) -> None:
    if kind in ("LOAD", "UPDATE_EXTENSIONS"):
        raise QueryError("gramkb never installs or loads DuckDB extensions.")
    if kind == "TRANSACTION":
        raise QueryError("Leave out BEGIN and COMMIT: the whole text runs as one transaction.")
    if not write and kind not in _READING:
        raise QueryError(_NEEDS_WRITE)
