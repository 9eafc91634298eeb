"""EXPLAIN."""

from ...kb.result import Result, rows_result
from ...kb.store.session import Session
from ..language.statements import Explain
from .find import SEARCHES, compile_find
from .search import compile_search


def run_explain(session: Session, statement: Explain) -> Result:
    """A FIND's SQL, which runs as printed."""
    find = statement.find
    sql = (compile_search if find.view in SEARCHES else compile_find)(session, find)
    session.execute(f"EXPLAIN {sql}")
    result = rows_result("sql", [(sql,)])
    result.drawing = sql
    return result
