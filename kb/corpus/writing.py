"""Stream sentences into the database, a batch at a time."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..store.session import Session
from .sentence import Sentence
from .stored import FIRST_TOKEN, FIRST_WORD, LAST_TOKEN, LAST_WORD, STORED, TABLES, Corpus
from .tags import is_punctuation
from .words import fold_word

_BATCH_TOKENS = 250_000
_NEWDOC = re.compile(r"#\s*newdoc(?:\s+id\s*=\s*(.*))?$")
_RANGE = re.compile(r"\d+-(\d+)\t([^\t]*)")
_TYPE_FIELDS = ("lemmas", "upos", "xpos", "feats")
_OWN_FIELDS = {"head": "heads", "deps": "deps", "misc": "misc"}


class _Codes(dict[Any, int]):
    """Numbers each value on first sight, and counts them."""

    def __init__(self) -> None:
        super().__init__()
        self.frequencies = np.zeros(0, np.int64)

    def __missing__(self, value: Any) -> int:
        self[value] = len(self)
        return self[value]

    def encode(self, values: Iterable[Any], count: int) -> NDArray[np.int32]:
        codes = np.fromiter(map(self.__getitem__, values), np.int32, count)
        counts = np.bincount(codes, minlength=len(self))
        counts[: len(self.frequencies)] += self.frequencies
        self.frequencies = counts
        return codes


class CorpusWriter:
    """Writes one corpus, and counts what it wrote."""

    def __init__(self, session: Session, object_id: int, prefix: str = STORED) -> None:
        self._session = session
        self._id = object_id
        self._prefix = prefix
        self._types, self._relations = _Codes(), _Codes()
        self._punctuation = bytearray()
        self._source = self._document = ""
        self.sentences = self.tokens = self.words = 0

    def write(self, sentences: Iterable[Sentence]) -> None:
        """Store all the sentences."""
        for batch in _batches(sentences):
            self._write_batch(batch)
        types = [
            (number, form, fold_word(form), lemma, lemma and fold_word(lemma), *tags, bool(mark), n)
            for ((form, lemma, *tags), number), mark, n in zip(
                self._types.items(),
                self._punctuation,
                self._types.frequencies.tolist(),
                strict=True,
            )
        ]
        names = "type_id form word lemma folded_lemma upos xpos feats is_punctuation frequency"
        self._session.insert_rows(f"{self._prefix}word_types", self._id, names, types)
        counts = self._relations.frequencies.tolist()
        relations = [(number, name, counts[number]) for name, number in self._relations.items()]
        names = "relation_id deprel frequency"
        self._session.insert_rows(f"{self._prefix}relations", self._id, names, relations)

    def _write_batch(self, batch: list[Sentence]) -> None:
        forms = list(chain.from_iterable(sentence.forms for sentence in batch))
        absent = [None] * len(forms)
        keys = zip(forms, *(_joined(batch, field) or absent for field in _TYPE_FIELDS), strict=True)
        type_ids = self._types.encode(keys, len(forms))
        self._punctuation.extend(
            is_punctuation(form, upos, xpos)
            for form, _, upos, xpos, _ in islice(self._types, len(self._punctuation), None)
        )
        punctuation = np.array(self._punctuation, np.bool_)[type_ids]

        lengths = np.array([len(sentence.forms) for sentence in batch])
        offsets = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
        sentence_ids = np.arange(len(batch)) + self.sentences + 1
        sentence_of_token = np.repeat(sentence_ids, lengths)
        in_batch = np.arange(len(forms))
        form_array = pa.array(forms, pa.string())
        token_nos = self.tokens + in_batch + sentence_of_token
        tokens = {
            "sentence_id": sentence_of_token,
            "position": in_batch - np.repeat(offsets[:-1], lengths) + 1,
            "token_no": token_nos,
            "word_no": pa.array(
                self.words + np.cumsum(~punctuation) - 1 + sentence_of_token, mask=punctuation
            ),
            "type_id": type_ids,
            "relation_id": self._relations.encode(_joined(batch, "deprels") or absent, len(forms)),
            "edge": _edges(sentence_of_token, punctuation),
        } | {column: v for column, field in _OWN_FIELDS.items() if (v := _joined(batch, field))}
        self._session.insert(f"{self._prefix}token_codes", self._id, tokens)
        self._write_sentences(batch, pa.ListArray.from_arrays(offsets, form_array))
        multiwords = [
            (first + words_before, int(span[1]) - words_before, fold_word(span[2]))
            for sentence, first in zip(batch, token_nos[offsets[:-1]].tolist(), strict=True)
            for words_before, line in sentence.extra_lines
            if (span := _RANGE.match(line))
        ]
        names = "token_no width word"
        self._session.insert_rows(f"{self._prefix}multiwords", self._id, names, multiwords)
        self.sentences += len(batch)
        self.tokens += len(forms)
        self.words += len(forms) - int(punctuation.sum())

    def _write_sentences(self, batch: list[Sentence], forms: pa.Array) -> None:
        numbered = list(enumerate(batch, self.sentences + 1))
        columns = {
            "sentence_id": [number for number, _ in numbered],
            "source": [sentence.source for sentence in batch],
            "document": [self._document_of(sentence, number) for number, sentence in numbered],
            "text": [sentence.text or " ".join(sentence.forms) for sentence in batch],
            "length": [len(sentence.forms) for sentence in batch],
            "forms": forms,
            "comments": ["\n".join(sentence.comments) or None for sentence in batch],
            "tree": [sentence.tree for sentence in batch],
        }
        self._session.insert(f"{self._prefix}sentences", self._id, columns)
        extra_lines = [
            (number, position, words_before, line)
            for number, sentence in numbered
            for position, (words_before, line) in enumerate(sentence.extra_lines, 1)
        ]
        names = "sentence_id position words_before line"
        self._session.insert_rows(f"{self._prefix}extra_lines", self._id, names, extra_lines)

    def _document_of(self, sentence: Sentence, number: int) -> str:
        if sentence.source != self._source:
            self._source = self._document = sentence.source
        for comment in sentence.comments:
            if "newdoc" in comment and (found := _NEWDOC.match(comment)):
                self._document = (found[1] or "").strip() or f"{sentence.source}#{number}"
        return sentence.document or self._document


def temporary_corpus(session: Session, name: str, sentences: Iterable[Sentence]) -> Corpus:
    """A corpus that lasts for this statement, so that typed text is read as stored text is."""
    corpus = Corpus(0, name, prefix="typed_")
    for table in TABLES:
        session.step(corpus.prefix + table, f"SELECT * FROM {STORED}{table} LIMIT 0")
    CorpusWriter(session, corpus.id, corpus.prefix).write(sentences)
    return corpus


def _edges(
    sentence_of_token: NDArray[np.int64], punctuation: NDArray[np.bool_]
) -> NDArray[np.int8]:
    edges = np.zeros(len(punctuation), np.int8)
    for tokens, first, last in (
        (np.arange(len(edges)), FIRST_TOKEN, LAST_TOKEN),
        (np.flatnonzero(~punctuation), FIRST_WORD, LAST_WORD),
    ):
        changes = np.diff(sentence_of_token[tokens], prepend=0, append=0) != 0
        edges[tokens[changes[:-1]]] |= first
        edges[tokens[changes[1:]]] |= last
    return edges


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch: list[Sentence] = []
    tokens = 0
    for sentence in sentences:
        batch.append(sentence)
        tokens += len(sentence.forms)
        if tokens >= _BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    if batch:
        yield batch


def _joined(batch: list[Sentence], field: str) -> list[str | None] | None:
    """One annotation for all the batch's tokens, or None if no sentence has it."""
    columns = [getattr(sentence, field) for sentence in batch]
    if not any(columns):
        return None
    padded = (
        column or [None] * len(sentence.forms)
        for column, sentence in zip(columns, batch, strict=True)
    )
    return list(chain.from_iterable(padded))
