"""EXPORT: an object or any result, to a file whose extension gives the format."""

from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa

from ...kb.errors import QueryError, did_you_mean
from ...kb.options import Value, divide_options
from ...kb.registry import formalism_of
from ...kb.result import Result
from ...kb.store.catalog import Stored, require
from ...kb.store.session import Session
from ...loaders.exchange.results import TABLE_FORMATS, TableOptions, write_table
from ...loaders.files.writing import write_text
from ...loaders.formats import writers
from ..executor import run_in
from ..language.statements import Export, Find, Operand, Report
from .output_path import destination, protect_named_files, quoted_texts, written


def run_export(session: Session, statement: Export) -> Result:
    """Write the file, and report its name and size."""
    given = dict(statement.options)
    if not isinstance(statement.subject, str):
        protect_named_files(statement.path, quoted_texts(repr(statement.subject)))
        return export_result(session, run_in(session, statement.subject), statement.path, given)
    path = destination(session, statement.path)
    format = _format(path, given.pop("format", None))
    if format == "html":
        report = Report((Operand(statement.subject, False),), statement.path, options=given)
        return run_in(session, report)
    stored = require(session, statement.subject, "corpus", "grammar", "dictionary", "parses")
    own = {name: writer for writer in writers() if writer.takes(stored) for name in writer.names}
    _check_format(format, [*dict.fromkeys([*own, *TABLE_FORMATS])], f"A {stored.description}")
    if format not in own:
        table, table_options = _table_of(session, stored, given)
        write_table(table, path, format, table_options)
        return written(path, format)
    options = own[format].options.parse(given, f"EXPORT as {format}")
    with session.reporter.task(f"Writing {path.name}"):
        write_text(path, own[format].pieces(session, stored, options))
    return written(path, format)


def export_result(session: Session, result: Result, name: str, given: dict[str, Value]) -> Result:
    """Write rows that are already at hand."""
    path = destination(session, name)
    chosen = _format(path, given.pop("format", None))
    options = TableOptions.parse(given, "EXPORT of a result")
    if chosen == "svg":
        write_text(path, [result.svg(), "\n"])
        return written(path, chosen)
    _check_format(chosen, [*TABLE_FORMATS, *["svg"] * bool(result.pictures)], "A result")
    write_table(result.table, path, chosen, options)
    return written(path, chosen)


def _format(path: Path, given: Value | None) -> str:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix[1:]
    return str(given).lower() if given else suffix


def _check_format(format: str, known: Iterable[str], subject: str) -> None:
    if format not in known:
        raise QueryError(
            f"{subject} can be exported as {', '.join(known)}, but not as {format or 'that'}."
            f"{did_you_mean(format, known)} Change the extension, or add WITH format = ..."
        )


def _table_of(
    session: Session, stored: Stored, given: dict[str, Value]
) -> tuple[pa.Table, TableOptions]:
    if stored.kind == "corpus":
        options = TableOptions.parse(given, "EXPORT as a table")
        return run_in(session, Find("tokens", scope=stored.name)).table, options
    formalism = formalism_of(stored)
    if stored.kind == "parses":
        options, own = divide_options(
            given, TableOptions, formalism.parses_table_options, "EXPORT of parses"
        )
        return formalism.parses_table(session, stored, own), options
    options, own = divide_options(
        given, TableOptions, formalism.main_view_options, "EXPORT as a table"
    )
    rows = run_in(session, Find(formalism.main_view, scope=stored.name)).table
    return formalism.spelled(rows, own), options
