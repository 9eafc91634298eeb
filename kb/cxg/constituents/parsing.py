"""PARSE with a constituent grammar: a bracketed sentence, or a corpus's phrases stored."""

from functools import partial

from ...corpus.excerpts import with_excerpts
from ...corpus.stored import Corpus
from ...corpus.tagger.typed import TypedOptions, typed_sentence
from ...corpus.writing import temporary_corpus
from ...patterns.phrases import tag_column
from ...pictures.columns import spans_picture
from ...result import Result
from ...store.catalog import Stored
from ...store.lifecycle import Draft
from ...store.session import Session
from ...store.sql import SqlFile
from .evaluation import coverage_metrics, find_phrases

SQL = SqlFile(__file__)


def bracket_sentence(session: Session, grammar: Stored, text: str, options: TypedOptions) -> Result:
    """One sentence's phrases, from left to right and outermost first."""
    tags = tag_column(session, grammar.id)
    sentence = typed_sentence(session, grammar, text, tags, options.tagger)
    corpus = temporary_corpus(session, "the sentence", [sentence])
    find_phrases(session, grammar.id, corpus)
    phrases = with_excerpts("FROM found_phrases", corpus)
    table = session.table(
        SQL("sentence", phrases=phrases, tokens=corpus.tokens, tags=tags, id=grammar.id)
    )
    spans = [(r["first_position"], r["last_position"], r["head_tag"]) for r in table.to_pylist()]
    pictures = partial(spans_picture, "Phrases", sentence.forms, spans)
    return Result(table, drawing=_drawing(sentence.forms, spans), pictures=pictures)


def store_phrases(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: TypedOptions
) -> None:
    """Store every phrase of the corpus."""
    find_phrases(session, grammar.id, corpus)
    with session.reporter.task("Storing phrases"):
        session.insert_select("_store.phrases", draft.id, "FROM found_phrases ORDER BY ALL")
        draft.metrics = coverage_metrics(session, corpus)
    draft.size = int(draft.metrics["phrases"] or 0)


def _drawing(forms: list[str], spans: list[tuple[int, int, str]]) -> str:
    """Brackets as in the paper's example 3, each labelled with its head's tag."""
    pieces = list(forms)
    for first, last, head_tag in reversed(spans):
        pieces[first - 1] = f"[{head_tag} {pieces[first - 1]}"
        pieces[last - 1] += "]"
    return " ".join(pieces)
