"""EXPLAIN."""

from ...kb.result import Result, rows_result
from ...kb.store.clauses import DIALECT
from ...kb.store.session import Session
from ..language.statements import Explain
from .find import SEARCHES, compile_find
from .search import _compile, _plan


def run_explain(session: Session, statement: Explain) -> Result:
    """A FIND's SQL, which runs as printed."""
    find = statement.find
    if find.view in SEARCHES:
        sql = _compile(_plan(session, find), find)
    else:
        sql = compile_find(session, find).sql(DIALECT, pretty=True)
    session.execute(f"EXPLAIN {sql}")
    result = rows_result("sql", [(sql,)])
    result.drawing = sql
    return result
