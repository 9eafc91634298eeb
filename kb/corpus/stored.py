"""A corpus in the database: its tables for SQL, and its sentences for Python."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import QueryError
from ..store.catalog import Stored
from ..store.session import Session
from .sentence import Sentence

STORED = "_store."
TABLES = ("sentences", "token_codes", "word_types", "relations", "multiwords", "extra_lines")
FIRST_TOKEN, LAST_TOKEN, FIRST_WORD, LAST_WORD = 1, 2, 4, 8
"""The bits of a token's `edge`: its place in its sentence, with punctuation and without."""
WITHHELD = "t.word = '_' AND NOT t.is_punctuation AND coalesce(t.upos, '') NOT IN ('SYM', 'X')"
"""Holds of a token type `t` whose form is withheld, as in treebanks of licensed text."""
_PAGE_SENTENCES = 10_000
# Stray tags do not make a tagged corpus.
_TAGGED_SHARE = 0.5


@dataclass(frozen=True)
class Corpus:
    """Where a corpus's rows are. Each table property is a relation to put after FROM."""

    id: int
    name: str
    prefix: str = STORED
    """What its tables' names begin with; a sentence typed in a query has temporary ones."""
    condition: str = ""
    """SQL over `sentence_id` that narrows it to a part."""

    @classmethod
    def of(cls, stored: Stored) -> "Corpus":
        """The whole of a stored corpus."""
        return cls(stored.id, stored.name)

    @property
    def sentences(self) -> str:
        """Its rows of the sentences table."""
        return self._rows("sentences", self.condition)

    @property
    def codes(self) -> str:
        """Its tokens, with a `type_id` and a `relation_id` in place of their text."""
        return self._rows("token_codes", self.condition)

    @property
    def tokens(self) -> str:
        """Its tokens with their text too, which takes longer to read."""
        return (
            "(SELECT c.*, form, lemma, upos, xpos, feats, deprel FROM"
            f" {self.codes} c JOIN {self.types} USING (type_id)"
            f" JOIN {self.relations} USING (relation_id))"
        )

    @property
    def types(self) -> str:
        """The distinct forms with their lemmas, tags and features, in the whole corpus."""
        return self._rows("word_types", "")

    @property
    def relations(self) -> str:
        """The dependency relations of the whole corpus."""
        return self._rows("relations", "")

    @property
    def multiwords(self) -> str:
        """The multiword tokens of the whole corpus."""
        return self._rows("multiwords", "")

    def _rows(self, table: str, condition: str) -> str:
        narrowed = f" AND ({condition})" if condition else ""
        return f"(SELECT * FROM {self.prefix}{table} WHERE object_id = {self.id}{narrowed})"


def sentence_count(session: Session, corpus: Corpus) -> int:
    """The number of sentences."""
    return int(session.value(f"SELECT count(*) FROM {corpus.sentences}"))


def withheld_tokens(session: Session, corpus: Corpus) -> int:
    """The number of tokens whose form is withheld."""
    return int(session.value(f"SELECT sum(frequency) FROM {corpus.types} t WHERE {WITHHELD}") or 0)


def tag_columns(session: Session, corpus: Corpus) -> list[str]:
    """Which of upos and xpos the corpus has, in that order."""
    shares = session.rows(
        "SELECT sum(frequency) FILTER (upos IS NOT NULL) / sum(frequency),"
        f" sum(frequency) FILTER (xpos IS NOT NULL) / sum(frequency) FROM {corpus.types}"
    )[0]
    pairs = zip(("upos", "xpos"), shares, strict=True)
    return [column for column, share in pairs if (share or 0) >= _TAGGED_SHARE]


def choose_tags(session: Session, corpus: Corpus, wanted: str | None) -> str:
    """The tag column to read: the one wanted, or else UPOS where the corpus has it."""
    present = tag_columns(session, corpus)
    if not present:
        raise QueryError(
            f"{corpus.name} has no tags. Load a tagged corpus, or load this one"
            " WITH tagger = english or a tagger made by INDUCE tagger."
        )
    if wanted is not None and wanted not in present:
        raise QueryError(
            f"{corpus.name} has no {wanted} tags, only {present[0]}. Use tags = {present[0]},"
            f" or load it again WITH tagger = a tagger that gives {wanted}."
        )
    return wanted or present[0]


def sentence_pages(session: Session, corpus: Corpus) -> Iterator[str]:
    """Conditions on `sentence_id` that walk the corpus a bounded piece at a time."""
    last = session.value(f"SELECT coalesce(max(sentence_id), 0) FROM {corpus.sentences}")
    for first in range(1, last + 1, _PAGE_SENTENCES):
        yield f"sentence_id BETWEEN {first} AND {first + _PAGE_SENTENCES - 1}"


def read_sentences(session: Session, corpus: Corpus) -> Iterator[Sentence]:
    """The sentences as they were loaded, in order."""
    for page in sentence_pages(session, corpus):
        tokens = session.table(
            "SELECT form, lemma, upos, xpos, feats, head, deprel, deps, misc"
            f" FROM {corpus.tokens} WHERE {page} ORDER BY token_no"
        )
        forms, *annotations = (column.to_pylist() for column in tokens.columns)
        extra_lines = defaultdict(list)
        for sentence_id, words_before, line in session.rows(
            f"SELECT sentence_id, words_before, line FROM {corpus.prefix}extra_lines"
            f" WHERE object_id = {corpus.id} AND {page} ORDER BY sentence_id, position"
        ):
            extra_lines[sentence_id].append((words_before, line))
        start = 0
        for sentence_id, source, document, text, length, comments, tree in session.rows(
            "SELECT sentence_id, source, document, text, length, comments, tree"
            f" FROM {corpus.sentences} WHERE {page} ORDER BY sentence_id"
        ):
            span = slice(start, start + length)
            start += length
            lemmas, upos, xpos, feats, heads, deprels, deps, misc = (
                _present(column[span]) for column in annotations
            )
            yield Sentence(
                forms[span], source, 0, text, lemmas, upos, xpos, feats, heads, deprels, deps, misc,
                comments=comments.split("\n") if comments else [],
                extra_lines=extra_lines[sentence_id], tree=tree, document=document,
                number=sentence_id,
            )  # fmt: skip


def _present(values: list[Any]) -> list[Any] | None:
    return None if values.count(None) == len(values) else values


@dataclass(frozen=True)
class ExternalCorpus:
    """Files with a row for each token, of which the knowledge base holds only a sample."""

    name: str
    files: tuple[Path, ...]
    columns: tuple[str, ...]
    sentences: int
