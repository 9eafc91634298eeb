"""A corpus's lemmas, or its words where it has no parts of speech to tell lemmas apart by."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..corpus.stored import FIRST_WORD, Corpus, tag_columns
from ..store.session import Session
from ..store.sql import SqlFile

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Vectors = NDArray[np.float32]

_SQL = SqlFile(__file__)
# The contexts of a larger corpus are counted in a sample of its sentences.
_MOST_TOKENS = 5_000_000


@dataclass(frozen=True)
class Lexicon:
    """Columns by `lemma_id`, the commonest lemma first. A missing tag is the empty string."""

    word: NDArray[np.object_]
    upos: NDArray[np.object_]
    xpos: NDArray[np.object_]
    frequency: Ints
    inside: Ints
    """Its tokens that do not begin a sentence."""
    capitalised: Ints
    """Those of them that begin with a capital."""
    is_word: Flags
    may_be_content: Flags
    """Whether it has letters, and no digits, features or relations that mark a function word."""
    is_tagged: bool
    has_lemmas: bool

    @property
    def tokens(self) -> int:
        """The corpus's words."""
        return int(self.frequency[self.is_word].sum())


@contextmanager
def read_lexicon(session: Session, corpus: Corpus) -> Iterator[Lexicon]:
    """The lexicon, and for the while the temporary table `lemma_tokens` of the text in its ids."""
    is_tagged = "upos" in tag_columns(session, corpus)
    has_lemmas = is_tagged and bool(session.value(f"SELECT count(lemma) FROM {corpus.types}"))
    typed = _SQL(
        "type_lemmas",
        word="coalesce(t.folded_lemma, t.word)" if is_tagged else "t.word",
        upos="coalesce(t.upos, '')" if is_tagged else "''",
        types=corpus.types,
        codes=corpus.codes,
        relations=corpus.relations,
        first_word=FIRST_WORD,
    )
    session.step("type_lemmas", typed)
    session.step("lemmas", _SQL("lemmas"))
    columns = session.arrays("SELECT * EXCLUDE (lemma_id) FROM lemmas ORDER BY lemma_id")
    every = max(1, math.ceil(columns["frequency"].sum() / _MOST_TOKENS))
    session.step("lemma_tokens", _SQL("lemma_tokens", codes=corpus.codes, every=every))
    session.discard("type_lemmas", "lemmas")
    yield Lexicon(**columns, is_tagged=is_tagged, has_lemmas=has_lemmas)
    session.discard("lemma_tokens")
