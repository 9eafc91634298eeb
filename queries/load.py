"""LOAD."""

from dataclasses import astuple, replace

from ..kb.corpus.writing import CorpusWriter
from ..kb.errors import InputError
from ..kb.lifecycle import Draft, creating
from ..kb.result import Result, rows_result
from ..kb.session import Session
from ..kb.tagging.applying import Tagging
from ..loaders.corpus import CorpusOptions, CorpusReader
from .settings import split_options
from .statements import Load


def run_load(session: Session, statement: Load) -> Result:
    """Store the corpus at a path."""
    naming, options = split_options(statement.options, CorpusOptions, "LOAD")
    reader = CorpusReader(statement.path, options, session.reporter)
    tagging = Tagging(session, options.tagger)
    with creating(session, statement.name, "corpus", None, str(statement), naming) as draft:
        writer = CorpusWriter(session, draft.id)
        writer.write(tagging.tag(reader))
        if not writer.sentences:
            cause = (
                f"all {len(reader.rejected)} are malformed" if reader.rejected else "it is empty"
            )
            raise InputError(
                statement.path, None, f"no sentences, since {cause}. Load a file with text in it."
            )
        _store_rejected(session, draft, reader)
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
