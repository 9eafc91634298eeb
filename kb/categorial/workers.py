"""Work through a corpus's sentences: with progress, and over the cores in a repeatable way."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ..corpus.sentence import Sentence
from ..corpus.stored import Corpus, read_sentences, sentence_count
from ..store.limits import current_limits
from ..store.session import Session

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
_CHUNK = 32


def map_chunks(
    work: Callable[[Sequence[Item]], Outcome], items: Sequence[Item]
) -> Iterator[Outcome]:
    """The outcome of each fixed chunk, in order. The compiled code lets other threads run."""
    chunks = [items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK)]
    if len(chunks) <= 1:
        yield from map(work, chunks)
        return
    pool = ThreadPoolExecutor(current_limits().threads)
    try:
        yield from pool.map(work, chunks)
    finally:
        # On Ctrl-C, wait only for the chunks that have begun.
        pool.shutdown(cancel_futures=True)


T = TypeVar("T")


def map_sentences(session: Session, corpus: Corpus, prepare: Callable[[Sentence], T]) -> list[T]:
    """What `prepare` makes of each sentence, in order."""
    prepared = []
    with session.reporter.task("Preparing sentences", sentence_count(session, corpus)) as advance:
        for sentence in read_sentences(session, corpus):
            prepared.append(prepare(sentence))
            advance(1)
    return prepared
