"""Run statements, each in a transaction of its own."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from importlib import import_module

from ..kb.errors import Error
from ..kb.reporting import Advance, Reporter
from ..kb.result import Result
from ..kb.store.database import Store
from ..kb.store.session import Session
from .language.statements import Statement

_QUOTED_LENGTH = 80


class NoteKeeper(Reporter):
    """Passes everything on, and keeps the notes for the result."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self.notes: list[str] = []

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)
            self._reporter.note(message)

    def task(  # type: ignore[override]
        self, description: str, total: int | None = None
    ) -> AbstractContextManager[Advance]:
        return self._reporter.task(description, total)


def execute(store: Store, statement: Statement, reporter: Reporter) -> Result:
    """Run one statement. If it fails, the database is as it was."""
    keeper = NoteKeeper(reporter)
    with store.session(keeper, write=statement.writes) as session:
        result = run_in(session, statement)
    result.notes = keeper.notes
    return result


def run_in(session: Session, statement: Statement) -> Result:
    """Run one statement in a transaction that is already open."""
    # Found by name on first use, so that a FIND does not wait for the readers and learners to load.
    module = import_module(f".handlers.{statement.verb.split()[0].lower()}", __package__)
    function = "run" + re.sub("[A-Z]", r"_\g<0>", type(statement).__name__).lower()
    handler: Callable[[Session, Statement], Result] = getattr(module, function)
    return handler(session, statement)


def execute_all(
    store: Store, script: Sequence[Statement], reporter: Reporter, source: str | None = None
) -> Iterator[Result]:
    """Run statements in order. A failure names its statement, and those before it stay done."""
    for number, statement in enumerate(script, 1):
        try:
            yield execute(store, statement, reporter)
        except Error as error:
            if len(script) > 1 or source:
                text = " ".join(str(statement).split())
                shown = text if len(text) <= _QUOTED_LENGTH else text[:_QUOTED_LENGTH] + "..."
                place = f"{source}, line {statement.line}" if source else f"line {statement.line}"
                kept = " Those before it are done." if number > 1 else ""
                error.context = f"In statement {number} ({place}): {shown}.{kept}"
            raise
