"""LOAD: a corpus, a grammar or a dictionary, in whatever format the path holds."""

from contextlib import AbstractContextManager
from dataclasses import astuple, replace

from ...kb.corpus.stored import Corpus, withheld_tokens
from ...kb.corpus.tagger.applying import Tagging
from ...kb.corpus.writing import CorpusWriter
from ...kb.errors import InputError, QueryError, did_you_mean
from ...kb.registry import formalism_named
from ...kb.reporting import SilentReporter
from ...kb.result import Result, rows_result
from ...kb.store.catalog import require
from ...kb.store.lifecycle import Draft, creating, split_options
from ...kb.store.session import Session
from ...loaders.corpus import CorpusOptions, CorpusReader
from ...loaders.files.paths import find_sources
from ...loaders.formats import CorpusFormat, Format, GrammarFormat, Loading, Sample, detect, formats
from ..language.statements import Load


def run_load(session: Session, statement: Load) -> Result:
    """Store the corpus, grammar or dictionary at a path."""
    format = format_of(statement)
    if format is None:
        return _load_corpus(session, statement)
    naming, options = split_options(statement.options, format.options, "LOAD of this format")

    def create(name: str) -> AbstractContextManager[Draft]:
        kind = formalism_named(name).kind
        return creating(session, statement.name, kind, name, str(statement), naming)

    draft = format.load(Loading(session, statement.path, create), options)
    stored = require(session, draft.name)
    return rows_result(
        f"{stored.kind} formalism size", [(draft.name, stored.formalism, draft.size)]
    )


def format_of(statement: Load) -> GrammarFormat | None:
    """The grammar format that is named or detected; None for a corpus."""
    name = str(statement.options.get("format", "auto")).lower()
    known = ["auto", *formats(CorpusFormat), *formats(GrammarFormat)]
    if name not in known:
        raise QueryError(
            f"There is no format {name}.{did_you_mean(name, known)} LOAD reads: {', '.join(known)}."
        )
    if name != "auto":
        return formats(GrammarFormat).get(name)
    encoding = statement.options.get("encoding")
    try:
        files = find_sources(statement.path, SilentReporter(), keep_binary=True)
        found = detect(Sample(files, str(encoding) if encoding else None), Format)
    except InputError:
        return None
    return found if isinstance(found, GrammarFormat) else None


def _load_corpus(session: Session, statement: Load) -> Result:
    naming, options = split_options(statement.options, CorpusOptions, "LOAD")
    reader = CorpusReader(statement.path, options, session.reporter)
    tagging = Tagging(session, options.tagger)
    with creating(session, statement.name, "corpus", None, str(statement), naming) as draft:
        writer = CorpusWriter(session, draft.id)
        writer.write(tagging.tag(reader))
        if not writer.sentences:
            raise _nothing_read(statement.path, reader)
        _store_rejected(session, draft, reader)
        if withheld := withheld_tokens(session, Corpus(draft.id, draft.name)):
            session.reporter.note(
                f"{withheld:,} tokens have _ for their form, as in a treebank whose text is"
                " withheld. They are no word to a search, but their tags and relations are."
            )
        draft.inputs = reader.inputs
        draft.options = replace(options, format=reader.format, tagger=tagging.applied).values()
        if tagging.stored is not None:
            draft.uses["tagger"] = tagging.stored.id
        return corpus_summary(draft, writer)


def corpus_summary(draft: Draft, writer: CorpusWriter) -> Result:
    """Record a new corpus's size, and report it."""
    draft.size = writer.tokens
    draft.metrics = {"sentences": writer.sentences, "tokens": writer.tokens, "words": writer.words}
    return rows_result("corpus sentences tokens", [(draft.name, writer.sentences, writer.tokens)])


def _store_rejected(session: Session, draft: Draft, reader: CorpusReader) -> None:
    rows = [astuple(rejected) for rejected in reader.rejected]
    session.insert_rows("_store.rejected", draft.id, "source line reason text", rows)
    if rows:
        session.reporter.note(
            f"Malformed sentences skipped: {len(rows):,}. FIND rejected IN {draft.name} lists them."
        )


def _nothing_read(path: str, reader: CorpusReader) -> InputError:
    if not reader.rejected:
        return InputError(path, None, "no sentences, since it is empty. Load a file with text.")
    faults = [InputError(bad.source, bad.line, bad.reason) for bad in reader.rejected]
    error = InputError(path, None, f"no sentences, since all are malformed. The first: {faults[0]}")
    error.all_errors = faults
    return error
