"""CREATE CORPUS."""

from ...kb.corpus.stored import Corpus, read_sentences
from ...kb.corpus.writing import CorpusWriter
from ...kb.errors import QueryError
from ...kb.options import Options
from ...kb.result import Result
from ...kb.store.catalog import options_of, require, used_by
from ...kb.store.lifecycle import creating, split_options
from ...kb.store.session import Session
from ..language.statements import CreateCorpus, Find
from .find import compile_find
from .load import corpus_summary


def run_create_corpus(session: Session, statement: CreateCorpus) -> Result:
    """Copy the sentences that a condition picks. They keep their order and are numbered anew."""
    naming, _ = split_options(statement.options, Options, "CREATE CORPUS")
    whole = require(session, statement.corpus, "corpus")
    picking = Find(
        "sentences", scope=whole.name, where=statement.where, order=statement.order,
        limit=statement.limit, offset=statement.offset,
    )  # fmt: skip
    session.step("picked", f"SELECT sentence_id FROM ({compile_find(session, picking)})")
    part = Corpus(whole.id, whole.name, condition="sentence_id IN (FROM picked)")
    with creating(session, statement.name, "corpus", None, str(statement), naming) as draft:
        writer = CorpusWriter(session, draft.id)
        with session.reporter.task("Copying sentences"):
            writer.write(read_sentences(session, part))
        if not writer.sentences:
            raise QueryError(f"No sentence of {whole.name} meets the condition. Loosen it.")
        draft.options = options_of(session, whole.id)
        draft.uses = {role: used.id for role, used in used_by(session, whole.id).items()}
        draft.uses["corpus"] = whole.id
        return corpus_summary(draft, writer)
