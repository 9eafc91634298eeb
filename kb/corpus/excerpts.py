"""The tokens of many stretches of a corpus, at a cost that does not depend on sentence length."""

from ..store.sql import SqlFile
from .stored import Corpus

SQL = SqlFile(__file__)


def with_excerpts(spans: str, corpus: Corpus) -> str:
    """A query for the rows of the query `spans`, each with the list of its forms as `excerpt`.

    A row has `sentence_id`, `first_position` and `last_position`, which may be past the end.
    """
    return SQL("excerpts", spans=spans, tokens=corpus.tokens)
