"""DROP."""

from ...kb.result import Result, rows_result
from ...kb.store import lifecycle
from ...kb.store.catalog import require
from ...kb.store.session import Session
from ..language.statements import Drop


def run_drop(session: Session, statement: Drop) -> Result:
    """Remove an object, and list all that went."""
    options = lifecycle.DropOptions.parse(statement.options, "DROP")
    dropped = lifecycle.drop(session, require(session, statement.name), options.cascade)
    return rows_result("dropped kind", [(stored.name, stored.kind) for stored in dropped])
