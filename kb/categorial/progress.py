"""Progress through the sentences of a corpus."""

from collections.abc import Callable
from typing import TypeVar

from ..corpus.sentence import Sentence
from ..corpus.stored import Corpus, read_sentences, sentence_count
from ..store.session import Session

T = TypeVar("T")


def map_sentences(session: Session, corpus: Corpus, prepare: Callable[[Sentence], T]) -> list[T]:
    """What `prepare` makes of each sentence, in order."""
    prepared = []
    with session.reporter.task("Preparing sentences", sentence_count(session, corpus)) as advance:
        for sentence in read_sentences(session, corpus):
            prepared.append(prepare(sentence))
            advance(1)
    return prepared
