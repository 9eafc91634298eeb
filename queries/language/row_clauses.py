"""A FIND's WHERE, ORDER BY, LIMIT and OFFSET as SQL, for a view and for a search alike."""

import re
from collections.abc import Callable, Collection, Sequence

from ...kb.errors import QueryError
from ...kb.store.clauses import orders_by_all, parse_condition, parse_ordering, runnable
from ...kb.store.session import Session
from ...schema.public import View
from .scanning import pieces
from .slot_tests import SlotTests
from .statements import Clause, Find


def with_clauses(
    session: Session,
    select: str,
    statement: Find,
    columns: Collection[str],
    order: Sequence[str],
    view: View | None = None,
    conditions: Sequence[str] = (),
) -> str:
    """Add WHERE, ORDER BY and LIMIT. The natural `order` breaks ties, so results never vary."""

    def checked(clause: Clause, keyword: str, parse: Callable[[str], object]) -> str:
        def query_with(sql: str) -> str:
            return f"{select} {keyword} {_spelled_out(sql, clause, statement.view, view)}"

        sql = runnable(session, clause.sql, parse(clause.sql), statement.view, columns, query_with)
        return _spelled_out(sql, clause, statement.view, view).strip()

    if statement.where:
        conditions = [*conditions, f"({checked(statement.where, 'WHERE', parse_condition)})"]
    if statement.order:
        keys = checked(statement.order, "ORDER BY", parse_ordering)
        order = [keys] if orders_by_all(keys) else [keys.removesuffix(","), *order]
    clauses = {
        "WHERE": "\n  AND ".join(conditions),
        "ORDER BY": ", ".join(order),
        "LIMIT": "" if statement.limit is None else str(int(statement.limit)),
        "OFFSET": str(int(statement.offset)) if statement.offset else "",
    }
    return "\n".join([select, *(f"{keyword} {body}" for keyword, body in clauses.items() if body)])


def _spelled_out(sql: str, clause: Clause, name: str, view: View | None) -> str:
    """The SQL with a subquery for each of the clause's slot tests."""
    if not clause.tests:
        return sql
    if view is None:
        raise QueryError(f"Rows of {name} have no slots to test. Use the columns slot_1, slot_2...")
    on_view = SlotTests.on(view)
    tests = {str(i): f"({on_view.test(test)})" for i, test in enumerate(clause.tests)}
    unquoted = {piece.start for piece in pieces(sql) if piece.kind == "plain"}
    return re.sub(
        r"(?i)slot_test\((\d+)\)",
        lambda call: tests.get(call[1], call[0]) if call.start() in unquoted else call[0],
        sql,
    )
