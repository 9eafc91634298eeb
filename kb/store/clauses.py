"""The SQL inside WHERE and ORDER BY: parsing it, and holding it to the public views.

sqlglot only inspects a clause. What runs is the user's own text, since sqlglot's rewriting of it
can change its meaning. The checks here give good messages. What keeps a clause away from files is
that statements run with DuckDB's external access switched off.
"""

import json
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import closing
from typing import Any

import duckdb
from sqlglot import exp
from sqlglot.dialects.duckdb import DuckDB
from sqlglot.errors import ParseError, SqlglotError

from ...schema.public import public_views
from ..errors import QueryError, did_you_mean
from .engine import Engine
from .session import Session

DIALECT = "duckdb"
DEEPEST_EXPRESSION = 100
"""In operators above one another. A run of AND or of OR counts as one."""
MOST_CLAUSE_TOKENS = 50_000
MOST_ALTERNATIVES = 1000
"""The ANDs and ORs of one clause. DuckDB takes quadratic time to plan them."""

_TOO_DEEP = "this expression nests too deeply; write it with fewer levels"


class ClauseError(QueryError):
    """Faulty SQL in a clause, at an offset into the clause's text."""

    def __init__(self, cause: str, offset: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.offset = offset


class _UnknownSyntax(ClauseError):
    """What sqlglot cannot parse, though DuckDB may."""


class _BoundedParser(DuckDB.Parser):  # type: ignore[misc,valid-type,unused-ignore]
    """sqlglot reads ARRAY[ARRAY[...]] and the like twice at each level, so count its steps."""

    steps_left = 0

    def _advance(self, times: int = 1) -> None:
        self.steps_left -= 1
        if self.steps_left < 0:
            raise ClauseError(_TOO_DEEP)
        super()._advance(times)


def _bounded_parser(dialect: DuckDB, steps: int) -> Any:
    try:
        parser = _BoundedParser(dialect=dialect)
    except TypeError:
        # The compiled sqlglot[c] allows no subclass, but can count the nodes that it builds.
        return dialect.parser(max_nodes=steps)
    parser.steps_left = steps
    return parser


def parse_condition(sql: str, typed: str | None = None) -> Any:
    """A WHERE clause as a sqlglot expression. `typed` is its text before any rewriting."""
    try:
        return _parse(typed or sql, sql, exp.Condition)
    except _UnknownSyntax as error:
        return _outline(
            error, f"SELECT 1 WHERE {sql}", f"SELECT 1 WHERE CASE WHEN {sql} THEN 1 END"
        )


def parse_ordering(sql: str, typed: str | None = None) -> Any:
    """An ORDER BY clause as a sqlglot expression."""
    try:
        return _parse(typed or sql, f"ORDER BY {sql}", exp.Order)
    except _UnknownSyntax as error:
        return _outline(error, f"SELECT 1 ORDER BY {sql}", f"SELECT rank() OVER (ORDER BY {sql})")


def orders_by_all(sql: str) -> bool:
    """Whether an ORDER BY is by every column, and so takes no further keys."""
    return bool(re.fullmatch(r"(?i)\s*(all\b|\*)[\sa-z]*", sql))


def runnable(
    session: Session,
    sql: str,
    parsed: Any,
    view: str,
    columns: Collection[str],
    query_with: Callable[[str], str],
) -> str:
    """The text to run for a clause: its own, if DuckDB accepts the query that holds it.

    Otherwise it may be in another dialect, as `REGEXP` and `NVL` are, which sqlglot translates.
    """
    _check_tables(parsed)
    if _is_accepted(session, query_with(sql)):
        return sql
    _check_columns(parsed, view, columns)
    # Whether ~ matches part of a text or all of it varies by version, in sqlglot and in DuckDB.
    if parsed.meta.get("outline") or "~" in re.sub(r"'[^']*'|~~+", "", sql):
        return sql
    translated: str = parsed.sql(DIALECT, comments=False).removeprefix("ORDER BY ")
    return translated if _is_accepted(session, query_with(translated)) else sql


def _is_accepted(session: Session, query: str) -> bool:
    try:
        # A syntax error would end the session's transaction.
        with session.connection.cursor() as aside:
            aside.extract_statements(query)
        session.connection.sql(query)
    except (duckdb.ParserException, duckdb.BinderException, duckdb.CatalogException):
        return False
    return True


def _outline(error: ClauseError, query: str, nested: str) -> Any:
    """Just the tables of a clause that sqlglot cannot parse, if DuckDB can.

    Text that fits both queries can neither close a bracket nor go on to a further clause.
    """
    with closing(Engine()) as engine, engine.connect() as connection:
        serialize = "SELECT json_serialize_sql(?)"
        trees = [connection.execute(serialize, [q]).fetchall()[0][0] for q in (query, nested)]
    try:
        tree, other = map(json.loads, trees)
        nodes = list(_nodes(tree))
    except RecursionError:
        raise ClauseError(_TOO_DEEP) from None
    if tree["error"] or other["error"] or any(n.get("class") == "PARAMETER" for n in nodes):
        raise error
    named = {entry["key"].lower() for n in nodes for entry in n.get("cte_map", {}).get("map", ())}
    tables = [
        exp.table_(node["table_name"], db=node.get("schema_name") or None)
        for node in nodes
        if node.get("type") == "BASE_TABLE" and node["table_name"].lower() not in named
    ]
    tables += [
        exp.Table(this=exp.Anonymous(this=node["function"]["function_name"]))
        for node in nodes
        if node.get("type") == "TABLE_FUNCTION" and node["function"]["function_name"] != "unnest"
    ]
    outline = exp.Tuple(expressions=tables)
    outline.meta["outline"] = True
    return outline


def _nodes(tree: Any) -> Iterator[dict[str, Any]]:
    if isinstance(tree, dict):
        yield tree
        tree = list(tree.values())
    if isinstance(tree, list):
        for child in tree:
            yield from _nodes(child)


def _parse(typed: str, sql: str, into: Any) -> Any:
    try:
        parsed = _parse_within_limits(sql, into)
        parsed.sql(DIALECT)
    except ParseError as error:
        if isinstance(error.__cause__, RecursionError) or "AST nodes" in str(error.errors):
            raise ClauseError(_TOO_DEEP) from None
        detail = error.errors[0] if error.errors else {}
        raise _misplaced(typed, sql, detail.get("highlight") or "", detail) from None
    except RecursionError:
        raise ClauseError(_TOO_DEEP) from None
    # sqlglot's builders assume well-formed arguments, and fail in their own ways on others.
    except (SqlglotError, AttributeError, IndexError, TypeError, ValueError):
        raise _UnknownSyntax("expected an SQL expression") from None
    if parsed.find(exp.Placeholder, exp.Parameter, exp.Command):
        raise _UnknownSyntax("expected an SQL expression without parameters; is a --var missing?")
    return parsed


def _parse_within_limits(sql: str, into: Any) -> Any:
    dialect = DuckDB()
    tokens = dialect.tokenize(sql)
    if len(tokens) > MOST_CLAUSE_TOKENS:
        raise ClauseError(f"a clause has at most {MOST_CLAUSE_TOKENS:,} words and symbols")
    parser = _bounded_parser(dialect, 10_000 + 20 * len(tokens))
    parsed: Any = parser.parse_into(into, tokens, sql)[0]
    pending, connectors = [(parsed, 0)], 0
    while pending:
        node, depth = pending.pop()
        if depth > DEEPEST_EXPRESSION:
            raise ClauseError(f"operators nest more than {DEEPEST_EXPRESSION} deep")
        joins = isinstance(node, exp.Connector)
        connectors += joins
        if connectors > MOST_ALTERNATIVES:
            cause = f"a clause has at most {MOST_ALTERNATIVES:,} of AND and OR; use IN (...)"
            raise ClauseError(cause)
        for child in node.iter_expressions():
            pending.append((child, depth + (not joins or type(child) is not type(node))))
    return parsed


def _misplaced(typed: str, sql: str, token: str, detail: dict[str, Any]) -> ClauseError:
    """sqlglot points into the rewritten clause, so find the same token in the typed one."""
    places = [found.start() for found in re.finditer(re.escape(token), typed)]
    from_end = (detail.get("end_context") or "").count(token) + 1
    offset = places[-from_end] if token and len(places) >= from_end else 0
    if "Required keyword" in detail.get("description", ""):
        return _UnknownSyntax(f"expected a value or column next to {token}", offset)
    misspelt_test = re.search(r"(?i)\b(has|slot)\b", sql)
    hint = " Slot tests are written HAS SLOT x and SLOT 1 IS x." if misspelt_test else ""
    return _UnknownSyntax(
        f"expected an operator or the clause's end, but found {token}.{hint}", offset
    )


def _check_tables(expression: Any) -> None:
    named_queries = {cte.alias.lower() for cte in expression.find_all(exp.CTE)}
    for table in expression.find_all(exp.Table):
        plain = isinstance(table.this, exp.Identifier) and not table.db
        if not plain or table.name.lower() not in {*public_views(), *named_queries}:
            raise QueryError(
                f"A clause can read the public views, but not files or {table.sql(DIALECT)}."
                + did_you_mean(table.name, public_views())
            )


def _check_columns(expression: Any, view: str, columns: Collection[str]) -> None:
    """Name the nearest column for a wrong one."""
    for column in expression.find_all(exp.Column):
        if column.table or column.find_ancestor(exp.Select, exp.Lambda, exp.Comprehension):
            continue
        if column.name.lower() not in (*columns, "all"):
            quoted = column.this.args.get("quoted")
            hint = f" Text takes single quotes: '{column.name}'." if quoted else ""
            raise QueryError(
                f"{view} has no column {column.name}.{did_you_mean(column.name, columns)}{hint}"
                f" Its columns are: {', '.join(columns)}."
            )
