"""Validate a file by loading it into memory, or a database by testing its invariants."""

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from ...kb.errors import Error, InputError
from ...kb.options import Options, Value
from ...kb.reporting import SilentReporter
from ...kb.result import Result, rows_result
from ...kb.store.database import Store, scratch_session
from ...kb.store.invariants import violations
from ...kb.store.lifecycle import split_options
from ...kb.store.locks import holding
from ...kb.store.spelling import typed_path
from ...loaders.formats import Problem
from ...schema import migrator
from ..language.statements import Load
from .load import format_of, run_load


def check_path(path: str, options: Mapping[str, Value]) -> Result:
    """Rows of (severity, source, line, message). All of a corpus's bad sentences are listed."""
    reporter = SilentReporter()
    if _is_database(Path(path)):
        Options.parse(options, "check of a database")
        return rows_result("severity source line message", _database_problems(path, reporter))
    statement = Load(path, "checked", options=options)
    try:
        format = format_of(statement)
        if format is None:
            lenient = {"tagger": "none", **options, "on_error": "skip"}
            problems = _load_problems(Load(path, "checked", options=lenient), reporter)
        elif format.check:
            _, chosen = split_options(options, format.options, "LOAD of this format")
            problems = format.check(path, chosen, reporter)
        else:
            problems = _load_problems(statement, reporter)
    except InputError as error:
        problems = [("error", e.source, e.line, e.cause) for e in error.all_errors]
    notes = [note for note in reporter.notes if "FIND rejected" not in note]
    return rows_result(
        "severity source line message", problems + [("warning", path, None, note) for note in notes]
    )


def _is_database(path: Path) -> bool:
    try:
        file = typed_path(path).resolve()
        if not file.is_file():
            return False
        with holding(file), file.open("rb") as stream:
            return stream.read(12)[8:] == b"DUCK" or path.suffix == ".duckdb"
    except (OSError, ValueError, RuntimeError):
        return False


def _database_problems(path: str, reporter: SilentReporter) -> list[Problem]:
    problems: list[Problem] = []
    try:
        with closing(Store(path)) as store, store.inspection(reporter) as session:
            if migrator.stored_version(session.connection) != migrator.latest_version():
                remedy = "Any other command upgrades it; check it then."
                return [("warning", path, None, f"Not checked: its format is older. {remedy}")]
            problems.extend(("error", path, None, message) for message in violations(session))
    except Error as error:
        problems.append(("error", path, None, str(error)))
    return problems


def _load_problems(statement: Load, reporter: SilentReporter) -> list[Problem]:
    with scratch_session(reporter) as session:
        run_load(session, statement)
        rejected = session.rows("SELECT source, line, reason FROM rejected ORDER BY 1, 2")
    return [("error", source, line, reason) for source, line, reason in rejected]
