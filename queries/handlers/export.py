"""EXPORT: an object or any result, to a file whose extension gives the format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa

from ...kb.categorial.cll.options import NotationOptions
from ...kb.corpus.arcs.stored import parsed_sentences
from ...kb.corpus.stored import Corpus, read_sentences
from ...kb.cxg.written import read_written
from ...kb.errors import QueryError, did_you_mean
from ...kb.options import Options, Value, option
from ...kb.registry import formalism_of
from ...kb.result import Result
from ...kb.store.catalog import Stored, require
from ...kb.store.session import Session
from ...kb.store.transfer import take_snapshot
from ...loaders.categorial.cll_lexicon import facts_text, in_notation, table_text
from ...loaders.categorial.derivations import auto_text, categorial_conllu, nltk_text
from ...loaders.cdg.cdg_text import CdgTextOptions, cdg_annotations
from ...loaders.corpora import conllu
from ...loaders.cxg import cxg_text
from ...loaders.ecg.format import grm_text
from ...loaders.exchange import grammar_json
from ...loaders.files import rows
from ...loaders.files.writing import whole_file, write_text
from ..executor import run_in
from ..language.statements import Export, Find, Operand, Report
from .output_path import destination, protect_named_files, quoted_texts, written

TABLE_FORMATS = ("csv", "tsv", "json", "parquet")


@dataclass(frozen=True)
class CxgTextOptions(Options):
    """The options of EXPORT for a construction grammar as text."""

    frequencies: bool = option(False, "write each construction's frequency after it")


@dataclass(frozen=True)
class TextWriter:
    """One way to write a stored object as text."""

    pieces: Callable[[Session, Stored, Any], Iterable[str]]
    options: type[Options] = Options


def _json(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return grammar_json.write(take_snapshot(session, stored))


def _cxg_text(session: Session, stored: Stored, options: CxgTextOptions) -> Iterable[str]:
    return cxg_text.write(read_written(session, stored), options.frequencies)


def _conllu(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return conllu.write(read_sentences(session, Corpus.of(stored)))


def _parses_conllu(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return conllu.write(parsed_sentences(session, stored))


def _lines(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return (f"{sentence.text}\n" for sentence in read_sentences(session, Corpus.of(stored)))


# By the object's kind and formalism, and then by format.
TEXT_WRITERS: dict[tuple[str, str | None], dict[str, TextWriter]] = {
    ("corpus", None): {
        "conllu": TextWriter(_conllu),
        "txt": TextWriter(_lines),
        "cdg": TextWriter(cdg_annotations, CdgTextOptions),
    },
    ("parses", "cdg"): {"conllu": TextWriter(_parses_conllu)},
    ("parses", "ccg"): {"auto": TextWriter(auto_text), "conllu": TextWriter(categorial_conllu)},
    ("grammar", "ccg"): dict.fromkeys(("ccg", "lex", "txt"), TextWriter(nltk_text)),
    ("parses", "cll"): {"auto": TextWriter(auto_text), "conllu": TextWriter(categorial_conllu)},
    ("grammar", "cll"): {
        "pl": TextWriter(facts_text, NotationOptions),
        "tsv": TextWriter(table_text, NotationOptions),
        "auto": TextWriter(auto_text),
    },
    ("grammar", "ecg"): dict.fromkeys(("grm", "ecg"), TextWriter(grm_text)),
    ("grammar", "cxg"): dict.fromkeys(("cxg", "txt"), TextWriter(_cxg_text, CxgTextOptions)),
}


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
    writers = dict(TEXT_WRITERS.get((stored.kind, stored.formalism), {}))
    if stored.kind in ("grammar", "dictionary"):
        writers["json"] = TextWriter(_json)
    _check_format(format, [*dict.fromkeys([*writers, *TABLE_FORMATS])], f"A {stored.description}")
    if format not in writers:
        return write_table(_table_of(session, stored, given), path, format)
    options = writers[format].options.parse(given, f"EXPORT as {format}")
    with session.reporter.task(f"Writing {path.name}"):
        write_text(path, writers[format].pieces(session, stored, options))
    return written(path, format)


def export_result(session: Session, result: Result, name: str, given: dict[str, Value]) -> Result:
    """Write rows that are already at hand."""
    path = destination(session, name)
    chosen = _format(path, given.pop("format", None))
    Options.parse(given, "EXPORT of a result")
    if chosen == "svg":
        write_text(path, [result.svg(), "\n"])
        return written(path, chosen)
    _check_format(chosen, [*TABLE_FORMATS, *["svg"] * bool(result.pictures)], "A result")
    return write_table(result.table, path, chosen)


def write_table(table: pa.Table, path: Path, format: str) -> Result:
    """Write rows as CSV, TSV, JSON or Parquet."""
    if format == "parquet":
        import pyarrow.parquet

        with whole_file(path) as stream:
            pyarrow.parquet.write_table(table, stream)
    else:
        write_text(path, rows.WRITERS[format](table))
    return written(path, format)


def _format(path: Path, given: Value | None) -> str:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix[1:]
    return str(given).lower() if given else suffix


def _check_format(format: str, known: Iterable[str], subject: str) -> None:
    if format not in known:
        raise QueryError(
            f"{subject} can be exported as {', '.join(known)}, but not as {format or 'that'}."
            f"{did_you_mean(format, known)} Change the extension, or add WITH format = ..."
        )


def _table_of(session: Session, stored: Stored, given: dict[str, Value]) -> pa.Table:
    if stored.kind == "parses":
        formalism = formalism_of(stored)
        options = formalism.parses_table_options.parse(given, "EXPORT of parses")
        return formalism.parses_table(session, stored, options)
    if stored.formalism == "cll":
        lexicon = run_in(session, Find("lexicon", scope=stored.name)).table
        return in_notation(lexicon, NotationOptions.parse(given, "EXPORT as a table"))
    Options.parse(given, "EXPORT as a table")
    view = "tokens" if stored.kind == "corpus" else formalism_of(stored).main_view
    return run_in(session, Find(view, scope=stored.name)).table
