"""Which domain a token is in: by its lemma and part of speech, or else by its word form."""

from ..corpus.stored import Corpus
from ..store.catalog import metrics_of
from ..store.session import Session
from ..store.sql import SqlFile

_SQL = SqlFile(__file__)
_NOTICEABLE_SHARE = 0.1


def with_domain(types: str, dictionary_id: int | None, column: str = "domain") -> str:
    """A relation of token types, with one more column for the number of each one's domain."""
    if dictionary_id is None:
        return f"(SELECT *, CAST(NULL AS INTEGER) AS {column} FROM {types})"
    return f"({_SQL('with_domain', types=types, dictionary=dictionary_id, column=column)})"


def holds_lemmas(session: Session, dictionary_id: int | None) -> bool:
    """Whether any member has a part of speech."""
    query = "SELECT 1 FROM _store.domains WHERE object_id = ? AND upos IS NOT NULL LIMIT 1"
    return dictionary_id is not None and bool(session.rows(query, dictionary_id))


def note_missing_annotation(session: Session, dictionary_id: int | None, corpus: Corpus) -> None:
    """Say how a dictionary of lemmas is read in a corpus that lacks lemmas or parts of speech."""
    if dictionary_id is None or not holds_lemmas(session, dictionary_id):
        return
    [(no_lemma, no_tag)] = session.rows(_SQL("lacking", types=corpus.types))
    is_of_forms = metrics_of(session, dictionary_id).get("lemmatised") == 0
    if no_lemma > _NOTICEABLE_SHARE and not is_of_forms:
        session.reporter.note(
            f"The domains hold lemmas, which {no_lemma:.0%} of the words of {corpus.name} lack."
            " Such a word is taken for its own lemma, so inflected forms miss their domains."
        )
    elif is_of_forms and no_lemma < _NOTICEABLE_SHARE:
        session.reporter.note(
            f"The domains come from a corpus without lemmas, and {corpus.name} has them. Each word"
            " takes the domain of its lemma's own form."
        )
    if no_tag > _NOTICEABLE_SHARE:
        session.reporter.note(
            f"The domains go by UPOS tags, which {no_tag:.0%} of the words of {corpus.name} lack."
            " Such a word is taken in its commonest part of speech. LOAD it WITH tagger = NAME."
        )


def token_coverage(session: Session, dictionary_id: int, corpus: Corpus) -> float:
    """The share of a corpus's words that have a domain."""
    share = session.value(
        "SELECT sum(frequency) FILTER (domain IS NOT NULL) / sum(frequency)"
        f" FROM {with_domain(corpus.types, dictionary_id)} WHERE NOT is_punctuation"
    )
    return float(share or 0)
