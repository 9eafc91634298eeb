"""PARSE with a constituent grammar: a bracketed sentence, or a corpus's phrases stored."""

import pyarrow as pa

from ...catalog import Stored
from ...corpus.stored import Corpus
from ...corpus.writing import temporary_corpus
from ...lifecycle import Draft
from ...result import Result
from ...session import Session
from ...sql import SqlFile
from ...tagging.typed import typed_sentence
from .bracketing import tag_column
from .evaluation import coverage_metrics, find_phrases

SQL = SqlFile(__file__)


def bracket_sentence(session: Session, grammar: Stored, text: str, tagger: str | None) -> Result:
    """One sentence's phrases, from left to right and outermost first."""
    tags = tag_column(session, grammar.id)
    sentence = typed_sentence(session, grammar, text, tags, tagger)
    corpus = temporary_corpus(session, "the sentence", [sentence])
    find_phrases(session, grammar.id, corpus)
    table = session.table(
        SQL("sentence", sentences=corpus.sentences, tokens=corpus.tokens, tags=tags, id=grammar.id)
    )
    return Result(table, drawing=_drawing(sentence.forms, table))


def store_phrases(session: Session, grammar: Stored, corpus: Corpus, draft: Draft) -> None:
    """Store every phrase of the corpus."""
    with session.reporter.task("Bracketing"):
        find_phrases(session, grammar.id, corpus)
        session.insert_select("_store.phrases", draft.id, "FROM found_phrases ORDER BY ALL")
    draft.metrics = coverage_metrics(session, corpus)
    draft.size = int(draft.metrics["phrases"] or 0)


def _drawing(forms: list[str], phrases: pa.Table) -> str:
    """Brackets as in the paper's example 3, each labelled with its head's tag."""
    pieces = list(forms)
    for row in reversed(phrases.to_pylist()):
        first, last = row["first_position"] - 1, row["last_position"] - 1
        pieces[first] = f"[{row['head_tag']} {pieces[first]}"
        pieces[last] += "]"
    return " ".join(pieces)
