"""The SQL inside WHERE and ORDER BY: parsing it, and holding it to the public views.

The checks here give good messages. What keeps a clause away from files is that statements run
with DuckDB's external access switched off.
"""

import re
from collections.abc import Collection
from typing import Any

from sqlglot import exp
from sqlglot.dialects.duckdb import DuckDB
from sqlglot.errors import ParseError, SqlglotError

from ...schema.public import public_views
from ..errors import QueryError, did_you_mean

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
    return _parse(typed or sql, sql, exp.Condition)


def parse_ordering(sql: str, typed: str | None = None) -> list[Any]:
    """An ORDER BY clause as sqlglot sort keys."""
    return list(_parse(typed or sql, f"ORDER BY {sql}", exp.Order).expressions)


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
        raise ClauseError("expected an SQL expression") from None
    if parsed.find(exp.Placeholder, exp.Parameter, exp.Command):
        raise ClauseError("expected an SQL expression without parameters; is a --var missing?")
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
        return ClauseError(f"expected a value or column next to {token}", offset)
    misspelt_test = re.search(r"(?i)\b(has|slot)\b", sql)
    hint = " Slot tests are written HAS SLOT x and SLOT 1 IS x." if misspelt_test else ""
    return ClauseError(
        f"expected an operator or the clause's end, but found {token}.{hint}", offset
    )


def check_references(expression: Any, view: str, columns: Collection[str]) -> None:
    """Refuse tables other than the public views, and name the nearest column for a wrong one."""
    named_queries = {cte.alias.lower() for cte in expression.find_all(exp.CTE)}
    for table in expression.find_all(exp.Table):
        plain = isinstance(table.this, exp.Identifier) and not table.db
        if not plain or table.name.lower() not in {*public_views(), *named_queries}:
            raise QueryError(
                f"A clause can read the public views, but not files or {table.sql(DIALECT)}."
                + did_you_mean(table.name, public_views())
            )
    for column in expression.find_all(exp.Column):
        if column.table or column.find_ancestor(exp.Select, exp.Lambda, exp.Comprehension):
            continue
        if column.name.lower() not in columns:
            quoted = column.this.args.get("quoted")
            hint = f" Text takes single quotes: '{column.name}'." if quoted else ""
            raise QueryError(
                f"{view} has no column {column.name}.{did_you_mean(column.name, columns)}{hint}"
                f" Its columns are: {', '.join(columns)}."
            )
