"""Validate a file by loading it into memory."""

from collections.abc import Mapping

from ..kb.errors import InputError
from ..kb.options import Value
from ..kb.reporting import SilentReporter
from ..kb.result import Result, rows_result
from ..kb.store import scratch_session
from .load import format_of, run_load
from .statements import Load


def check_path(path: str, options: Mapping[str, Value]) -> Result:
    """Rows of (severity, source, line, message). All of a corpus's bad sentences are listed."""
    reporter = SilentReporter()
    problems: list[tuple[str, str, int | None, str]] = []
    statement = Load(path, "checked", options=options)
    try:
        if format_of(statement) is None:
            statement = Load(
                path, "checked", options={"tagger": "none", **options, "on_error": "skip"}
            )
        with scratch_session(reporter) as session:
            run_load(session, statement)
            rejected = session.rows("SELECT source, line, reason FROM rejected ORDER BY 1, 2")
        problems = [("error", source, line, reason) for source, line, reason in rejected]
    except InputError as error:
        problems = [("error", e.source, e.line, e.cause) for e in error.all_errors]
    notes = [note for note in reporter.notes if "FIND rejected" not in note]
    return rows_result(
        "severity source line message", problems + [("warning", path, None, note) for note in notes]
    )
