"""Vectors for a corpus's words, from text that streams out of the database."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..corpus.stored import Corpus, sentence_count, sentence_pages
from ..reporting import Advance
from ..store.session import Session
from .options import DomainOptions

_CONTEXT_WORDS = 200


def word_counts(session: Session, corpus: Corpus) -> dict[str, int]:
    """Each word's frequency, commonest first, without punctuation."""
    return dict(
        session.rows(
            f"SELECT word, sum(frequency) FROM {corpus.types} WHERE NOT is_punctuation"
            " GROUP BY word ORDER BY 2 DESC, 1"
        )
    )


class _SentenceStream:
    """The corpus as lists of words, read afresh for each pass.

    gensim iterates in a thread of its own, where an exception would leave it waiting for ever,
    so a failure ends the pass and is kept for the caller. It silently cuts a sentence at 10,000
    words, which is also the most that a corpus can have in one (`MOST_WORDS`).
    """

    def __init__(self, session: Session, corpus: Corpus, advance: Advance) -> None:
        self._session = session
        self._corpus = corpus
        self._advance = advance
        words = session.arrays(f"SELECT word FROM {corpus.types} ORDER BY type_id")["word"]
        self._words = np.asarray(words, dtype=object)
        self._pages = list(sentence_pages(session, corpus))
        self.failure: Exception | None = None

    def __iter__(self) -> Iterator[list[str]]:
        try:
            for page in self._pages if self.failure is None else ():
                yield from self._read(page)
        except Exception as failure:
            self.failure = failure

    def _read(self, page: str) -> Iterator[list[str]]:
        found = self._session.arrays(
            f"SELECT word_no, type_id FROM {self._corpus.codes}"
            f" WHERE {page} AND word_no IS NOT NULL ORDER BY word_no"
        )
        words = self._words[found["type_id"]].tolist()
        ends = [*(np.flatnonzero(np.diff(found["word_no"]) > 1) + 1).tolist(), len(words)]
        for start, end in zip([0, *ends], ends, strict=False):
            yield words[start:end]
        self._advance(len(words))


def word2vec_vectors(
    session: Session, corpus: Corpus, vocabulary: dict[str, int], options: DomainOptions
) -> NDArray[np.float32]:
    """CBOW vectors in the vocabulary's order, less their mean.

    One worker makes them repeatable. gensim's manual asks for PYTHONHASHSEED too, but since
    version 4 the starting vectors come from the seed alone, and `hashfxn` is not called.
    """
    from gensim.models import Word2Vec

    model = Word2Vec(
        vector_size=options.dimensions, window=options.window, min_count=1, sg=0, alpha=0.05,
        workers=1, seed=options.seed,
    )  # fmt: skip
    model.build_vocab_from_freq(vocabulary, corpus_count=sentence_count(session, corpus))
    words = session.value(f"SELECT count(word_no) FROM {corpus.codes}")
    with session.reporter.task("Learning word vectors", words * options.iterations) as advance:
        stream = _SentenceStream(session, corpus, advance)
        model.train(stream, total_words=words, epochs=options.iterations)
    if stream.failure is not None:
        raise stream.failure
    vectors: NDArray[np.float32] = model.wv[list(vocabulary)]
    return np.asarray(vectors - vectors.mean(axis=0), np.float32)


def neighbour_vectors(
    session: Session, corpus: Corpus, vocabulary: dict[str, int], options: DomainOptions
) -> NDArray[np.float32]:
    """How often each common word, or a sentence's edge, stands at each distance from a word.

    Keeping the sides apart makes the classes syntactic, where word2vec's bag makes them topical.
    """
    from sklearn.utils.extmath import randomized_svd
    from threadpoolctl import threadpool_limits

    session.keep("vocabulary", {"word": list(vocabulary), "word_id": np.arange(len(vocabulary))})
    session.step(
        "running_words",
        f"SELECT t.word_no, t.sentence_id, coalesce(v.word_id, {len(vocabulary)}) AS word_id"
        f" FROM {corpus.codes} t JOIN {corpus.types} y USING (type_id)"
        " LEFT JOIN vocabulary v USING (word) WHERE t.word_no IS NOT NULL",
    )
    other, edge = _CONTEXT_WORDS, _CONTEXT_WORDS + 1
    blocks = []
    for distance in (sign * d for d in range(1, options.window + 1) for sign in (-1, 1)):
        found = session.arrays(
            f"SELECT w.word_id, CASE WHEN n.word_id IS NULL THEN {edge}"
            f" ELSE least(n.word_id, {other}) END AS context, count(*) AS n"
            " FROM running_words w LEFT JOIN running_words n"
            f" ON n.word_no = w.word_no + {distance} AND n.sentence_id = w.sentence_id"
            f" WHERE w.word_id < {len(vocabulary)} GROUP BY ALL"
        )
        block = np.zeros((len(vocabulary), edge + 1), np.float32)
        block[found["word_id"], found["context"]] = found["n"]
        blocks.append(np.sqrt(block / block.sum(axis=1, keepdims=True)) / abs(distance))
    session.discard("running_words", "vocabulary")
    profiles = np.hstack(blocks)
    rank = min(options.dimensions or 0, *profiles.shape)
    with threadpool_limits(1):
        left, strengths, _ = randomized_svd(
            profiles - profiles.mean(axis=0), rank, random_state=options.seed
        )
    return np.asarray(left * strengths, np.float32)
